//! The chains of all subjects, and a student's lines.

use proptest::prelude::*;

use super::check::{self, Change};
use super::*;
use crate::testing::{Calculator, check, on_deep_stack, seeded};

/// Problems in which `A`, `B` and `K` stand for different small numbers.
const PROBLEMS: [&str; 40] = [
    "(A/B - K/7*(A + 2)^2)",
    "(A + B*i)/(K - i)",
    "(sin(7*pi/6 + A*pi) + sqrt(4*B*K^2))",
    "comb(A + B + K, A)",
    "'(A*x - B)^2 - (x + K)*(x - A)' expand",
    "'(x - A)*(B*x + 1)*(x + K)' expand factor",
    "'(x^2 - A^2)/(x^2 + (A + B)*x + A*B)' simplify",
    "'A/(x - B) - K/(x + A)' together",
    "'(A*x^2*y)^3/(B*x*y^K)' simplify",
    "'sin(2*A*x)/cos(A*x) + B*sin(A*x)' simplify",
    "'(x + K)/((x + A)^2*(x - B))' x apart",
    "'A*(x - B) + K = x/2' x solve",
    "'A*x^2 - B*x = K' x solve",
    "'A/(x - B) = x' x solve",
    "'(x - A)/(x + B) >= K' x solve",
    "'log(x + A, 2) = K' x solve",
    "'abs(A*x - B) = x + K' x solve",
    "'sqrt(x + A*(A + 1)) = x' x solve",
    "'A*2^x > A*2^B' x solve",
    "'A*x^2 + B*x + K' x completesquare",
    "limit(ln(A*x + 1) - ln(B*x), x, inf)",
    "[[A, a], [B, K]] det",
    "('A*x + y = K', 'x - B*y = 1') (x, y) solve",
    "'x^A*sin(B*x)' x diff",
    "'(A*x + 1)/(x^2 + B)' x diff",
    "'x*exp(A*x) + B/x' x integrate",
    "'A*x*cos(x^2 + B)' x integrate",
    "'1/((x + A)*(x - B))' x integrate",
    "'exp(A*x)*sin(B*x)' x integrate",
    "limit((x^2 - A^2)/(x - A), x, A)",
    "limit((sqrt(x + A^2) - A)/(B*x), x, 0)",
    "limit((A*x^2 + 1)/(B*x^2 - K*x), x, inf)",
    "limit((1 - cos(A*x))/x^2, x, 0)",
    "sum(1, 20, A*k^2 - B, k)",
    "sum(0, inf, B/A^k, k)",
    "sum(1, n, 1/((k + A)*(k + A + 1)), k)",
    "taylor(exp(A*x)/B, x, 0, 3)",
    "[[A, 1, 2], [B, K, 0], [1, 3, A]] det",
    "[[A, B, 1], [K, 1, A]] rref",
    "[[A, B], [1, K]] [[K, 1], [A, -B]] *",
];

/// Judges every link anew, inner ones too, and counts them.
fn confirmed(parts: &[Part]) -> usize {
    let mut count = 0;
    for part in parts {
        assert!(!matches!(part, Part::Step { .. }), "a step outside a chain");
        let Part::Chain(chain) = part else { continue };
        let mut before = chain.start.written();
        for link in &chain.links {
            let after = link.line.written();

            let is_judged = match link.joint {
                Joint::Becomes => {
                    let reduced = |tree| linear::reduced(linear::rows(tree).unwrap()).unwrap();
                    reduced(&before) == reduced(&after)
                }
                // A line in the variable of a substitution is judged when that is put back.
                _ if has(&after, "u".into()) => continue,
                // These first lines have no value but the answer, which the end is compared with.
                _ if called(&before, "taylor").is_some()
                    || before.walk().any(is_matrix_product) =>
                {
                    true
                }
                Joint::Equal if matches!(after.node(), Node::List(..)) => {
                    meaning::entries(&before) == meaning::entries(&after)
                }
                Joint::Implies => {
                    matches!(
                        check::step(&before, &after),
                        Ok(Change::Gained { is_all_kept: true, .. })
                    )
                }
                _ => matches!(check::step(&before, &after), Ok(Change::Same)),
            };
            assert!(is_judged, "{} {} {}", shown(&before), link.joint.ascii(), shown(&after));
            count += 1 + confirmed(&link.working);
            before = after;
        }
    }
    count
}

fn is_matrix_product(tree: &Syntax) -> bool {
    tree.operands(Op::Times).is_some_and(|(a, _)| matches!(a.node(), Node::List(..)))
}

fn runs_to_the_answer(code: &str) {
    let calculator = Calculator::after(&format!("{code} why"));
    let [answer, Object::Explanation(why)] = calculator.stack() else { panic!("{code}") };
    assert!(confirmed(&why.parts) > 0, "{code} has no chain");
    let Some(Part::Chain(chain)) = why.parts.iter().find(|it| matches!(it, Part::Chain(_))) else {
        panic!()
    };
    let (start, end, answer) = (chain.start.written(), chain.end().written(), answer.written());
    let question = why.asked.as_ref().map_or(start.clone(), |(question, _)| question.written());
    let is_given = |part: &Syntax| {
        are_alike(&plainly(part), &start) || value(part).is_ok_and(|it| value(&start) == Ok(it))
    };
    let system =
        question.walk().find(|it| matches!(it.node(), Node::List(..))).map(check::lines_of);
    assert!(
        question.walk().any(is_given) || system == Some(vec![start.clone()]),
        "{code} starts elsewhere"
    );
    let is_reached = match (answer.node(), called(&start, "integrate")) {
        _ if check::is_statement(&end) => why.parts.iter().any(|part| {
            matches!(part, Part::Sentence(it) if it.contains(&shown(&answer)) || it.contains("no solution"))
        }),
        (Node::List(..), _) => meaning::entries(&end) == meaning::entries(&answer),
        (_, Some(_)) => calc!("diff(end - answer, x)", end, answer).and_then(|it| same(&it, &Expr::zero())) == Ok(true),
        _ => same(&value(&end).unwrap(), &value(&answer).unwrap()) == Ok(true),
    };
    assert!(is_reached, "{code} ends at {}", shown(&end));
}

proptest! {
    #![proptest_config(seeded(1))]

    #[test]
    fn every_step_is_confirmed_and_the_chain_runs_from_the_question_to_the_answer(
        numbers in Just(vec![2, 3, 4, 5, 6]).prop_shuffle(),
    ) {
        on_deep_stack(move || {
            for (place, problem) in PROBLEMS.into_iter().enumerate() {
                let letters = ["A", "B", "K"].into_iter().zip(numbers.iter().cycle().skip(place));
                runs_to_the_answer(&letters.fold(problem.to_string(), |code, (letter, n)| code.replace(letter, &n.to_string())));
            }
        });
    }
}

#[test]
fn a_line_that_does_not_follow_is_refused() {
    let refuses = |mut working: Working, line: &str| working.step("wrong", form!(line)).is_err();
    assert!(refuses(Working::new(&form!("(x + 1)^2")).unwrap(), "x^2 + 1"));
    assert!(refuses(Working::solving(&form!("x^2 = 3*x")), "x = 3"));
    assert!(refuses(
        Working::integrating(&form!("2*x"), "x".into(), None).unwrap(),
        "integrate(x, x)"
    ));
    assert!(refuses(Working::new(&form!("limit(sin(2*x)/x, x, 0)")).unwrap(), "1"));
}

#[test]
fn each_method_shows_its_working() {
    check(&[
        ("2+3*4^2 why", "~= 2 + 48    [multiply 3 by 16]"),
        ("'2+3*4' eval why", "~2 + 3*4 gives 14"),
        ("2+3*4 1 + why", "~14 + 1 gives 15"),
        ("(1+i)^8 why", "~de Moivre"),
        ("deg sin(210) why", "~= -sin(30)    [210 degrees"),
        ("12 18 lcm why", "~12 = 2^2*3 and 18 = 2*3^2"),
        ("'2x^2+3x-7=0' x solve why", "~x = (-3 ± sqrt(65))/4"),
        ("'sqrt(x+2)=x' x solve why", "~=> x + 2 = x^2    [square both sides]"),
        ("'1/(x*(x+1))' x apart why", "~x = -1 gives 1 = -B, so B = -1."),
        ("'exp(x)*sin(x)' x integrate why", "~2*I = exp(x)*sin(x) - exp(x)*cos(x)"),
        ("limit(x^2*sin(1/x), x, 0) why", "~squeeze"),
        ("'x^3-3x' x [0..3] extrema why", "~1 | derivative 0 | 1^3 - 3*1 = -2"),
        ("[[2 1] [1 3]] [3 5] linsolve why", "~[[2, 1 | 3], [1, 3 | 5]]"),
        ("[[2 1] [1 2]] eigenvalues why", "~(2 - lambda)*(2 - lambda) - 1*1"),
        ("'not p or q' truthtable why", "~p | q | not p | not p or q"),
        (
            "graph({1, 2, 3}, {(1, 2, 1), (2, 3, 1), (1, 3, 5)}) 1 3 shortestpath why",
            "~Queue: 2 (1) and 3 (5)",
        ),
        ("[[2 1] [1 3]] [3 5] linsolve why \"latex\" encode", r"~\\begin{array}{cc|c}"),
        ("'x^2-1' factor why \"html\" encode", "~<summary>how the program found it</summary>"),
    ]);
}

#[test]
fn equations_are_solved_as_in_a_course() {
    check(&[
        ("solve(log(x, 3) = 4, x) why", "~<=> x = 3^4    [by the definition"),
        ("'4^x - 6*2^x + 8 = 0' x solve why", "~<=> 2^x = 4 or 2^x = 2    [substitute t = 2^x"),
        ("'abs(x-1) + abs(x+2) < 5' x solve why", "~Within this range that leaves [-2..1)."),
        ("'ln(x-1) < 2' x solve why", "~<=> x - 1 > 0 & x - 1 < exp(2)"),
        ("'tan(2x) = 1' x solve why", "~<=> 2*x = pi/4 + pi*k"),
        ("deg '2cos(x) = 1 & 0 <= x < 360' x solve why", "~x = 60 (k = 0) and x = 300 (k = 1)"),
        ("diff(x^3*exp(-2*x), x) why", "~- 2*x^3*exp(-2*x)    [work out the products]"),
        ("diff(atan(2/x), x) why", "~least common denominator, x^2"),
        ("integrate(sqrt(9 - x^2), x) why", "~double angle: sin(2*t) = 2*sin(t)*cos(t)"),
        ("extrema(x - 2*sin(x), x, [0..2*pi]) why", "~| 6.968"),
        ("5 polygon 1 bfs why", "~Visit 3 from 2. Queue: 5 and 3."),
        ("5 polygon 1 dfs why", "~Visit 3 from 2. Stack: 1, 2 and 3."),
        ("'1000*1.05^t = 2000' t solve why", "~ln(2)/ln(1.05) is about 14.2066990829"),
        ("'z^3 = -8i' z csolve why", "~z = sqrt(3) - i, z = 2*i and z = -sqrt(3) - i"),
        ("'(1+i)*z = 3-i' z csolve why", "~conjugate"),
        ("solve((1/x + 1/y = 5, 1/x - 1/y = 1), (x, y)) why", "~u + v = 5 & u - v = 1"),
        ("solve((x + y = 2, 2x + 2y = 4), (x, y)) why", "~x = 2 - y, where y is free"),
    ]);
}

#[test]
fn calculus_and_matrices_are_worked_as_in_a_course() {
    check(&[
        ("1/(2+sqrt(3)) why", "~So it equals 2 - sqrt(3)"),
        ("limit(2^n/n!, n, inf) why", "~= limit(2/(n + 1), n, inf)"),
        ("integrate(1/(1 + sin(x)), x) why", "~= 2*integrate(1/(u + 1)^2, u)"),
        ("pi*int(0,1,x^4,x) why", "~F(1) - F(0), with F(x) = x^5/5"),
        ("sum(0, inf, x^k, k) why", "~= 1/(1 - x)"),
        ("converges(n/(n^2 + 1), n) why", "~Limit comparison test, with 1/n"),
        ("critical(x^3 - 3x^2, x) why", "~At x = 2 it is 6*2 - 6 = 6, which is positive"),
        ("implicitdiff(x*y = 2, y, x) why", "~=> y + x*dy/dx = 0"),
        ("'(x+3)/(x*(x-1)^2)' x apart why", "~The coefficients of x^2 give 0 = A + B, so B = -3."),
        ("[[1 a] [2 3]] rref why", "~R2 <- R2/(-2*a + 3), if -2*a + 3 != 0"),
        ("limit(x*cot(x), x, 0) why", "~[write it in sine and cosine]"),
        ("product(2, n, 1 - 1/k, k) why", "~(1/2)*(2/3)*(3/4)*...*((n - 1)/n)"),
        ("10!/8! why", "~= 10*9    [cancel 8!]"),
        ("'sin(x) > 1/2 & 0 <= x < 2pi' x solve why", "~pi/6   | 5*pi/6 | pi/2"),
        ("gcd(12, 18, 30) why", "~= 2*3    [take the lowest power"),
    ]);
}

#[test]
fn a_students_lines_are_marked() {
    check(&[
        ("('x^2 - 5x + 6 = 0', '(x-2)(x-3) = 0', 'x = 2 or x = 3') checkwork", "true"),
        ("\"x^2 = 4; x = ±2\" checkwork", "true"),
        ("('sin(x) = 0', 'x = pi*k') checkwork", "true"),
        ("('a*x + b = c', 'x = (c - b)/a') checkwork", "true"),
        ("'(x+1)^2 = (x+1)*(x+1) = x^2 + 2x + 1' checkwork", "true"),
        (r#""\\begin{align} 2x + 6 &= 10 \\\\ x &= 3 \\end{align}" checkwork"#, "false"),
        ("('x^2 = 3x', 'x = 3') checkwork why witness", "false  {(x, 0)}"),
        ("('x^2 = 3x', 'x = 3') checkwork why", "~divided by x, which may be zero"),
        ("('2x + 6 = 10', '2x = 16') checkwork why", "~changes its sign"),
        ("('(x+1)^2', 'x^2 + 1') checkwork why", "~double product"),
        ("('-2x < 6', 'x < -3') checkwork why", "~turned around"),
        ("('sqrt(x+2) = x', 'x + 2 = x^2') checkwork why", "~x = -1 is gained"),
        ("('ln(x^2)', '2*ln(x)') checkwork why", "~is not real"),
        ("('x^2 + 1 = 0', 'x = i') checkwork why", "~x = -i is lost"),
        ("('x^2 - 5x + 6 = 0', {2, 3}) checkwork", "true"),
        ("\"x + y = 3, x - y = 1; 2x = 4; x = 2; y = 1\" checkwork", "true"),
        (
            "\"x + y = 3, x - y = 1; x = 2; y = 2\" checkwork why",
            "~line 3, which does not follow from line 1",
        ),
        ("\"x^2 = 4; x1 = 2, x2 = -2\" checkwork", "true"),
        ("\"3x + 2 = 11; x = 3; 3*3 + 2 = 11\" checkwork", "true"),
        ("deg \"sin(x) = 1/2; x = 30 + 360k or x = 150 + 360k\" checkwork", "true"),
        ("('abs(x - 1000)', '1000 - x') checkwork", "false"),
        ("\"y = x^2; z = 2x\" checkwork", "!says nothing about z"),
        ("'(x-1)*(x+2) > 0' hint", "~make a table"),
        ("('x + 1', 'x = 2') checkwork", "!cannot decide whether line 2"),
        ("\"x = 1\\nx = )\" checkwork", "!cannot read line 2"),
        ("('x',) checkwork", "!at least two lines"),
        ("'x*(x+2)' hint", "\"multiply each term by x: x*x + x*2\""),
        ("'p => p' hint", "\"II\""),
    ]);
}
