//! Answers that a guess would get wrong, and the laws that hold for all answers.

use proptest::prelude::*;
use proptest::sample::select;

use crate::testing::{Calculator, check, on_deep_stack, seeded};

#[test]
fn bound_variables_are_private() {
    check(&[
        ("(g := u |-> int(0, 2, u*s, s)) drop g(s) s 3 subst", "~6"),
        ("(g := u |-> (u*s where s is 2)) drop g(s)", "'2*s'"),
        ("(g := s |-> diff(s^3, s)) drop g(2)", "12"),
        ("'limit(u*s + s, s, 2)' u s subst", "'2*s + 2'"),
        ("(g := f |-> solve(diff(f, x) = 0, x)) drop g(x^3 - 12x)", "{-2, 2}"),
        ("(g := f |-> diff(diff(f, x), x)) drop g(x^4)", "'12*x^2'"),
        ("(g := (f, v) |-> int(0, 1, v*f, v)) drop g(s^2, s)", "1/4"),
        ("(g := (f, v) |-> diff(v*diff(f, v), v)) drop g(s^2, s)", "'4*s'"),
        ("2 4 'e^2' 'e' sum", "29"),
        ("solve(i^2 = 9, i)", "{-3, 3}"),
        ("csolve(i^2 = -4, i)", "{-2*i, 2*i}"),
        ("'int(0, 1, f(s), s)' 'int(0, 1, f(u), u)' same", "true"),
        ("sum(1, n, sum(4, k, 1, j), k) n 6 subst", "6"),
        ("(g := u |-> degree(u*s, s)) drop g(s)", "~1"),
        ("(g := x |-> x^2) drop diff(g, x)(4)", "8"),
        ("sum(1, n, degree((k - 1)*x + 1, x), k) n 3 subst", "2"),
    ]);
}

#[test]
fn domains_stay_with_formulas() {
    check(&[
        ("solve(x/x = 1, x) 0 swap in", "false"),
        ("'b*x > -1' x solve b 0 subst", "Real"),
        ("'b^x = 1' x solve", "{0}"),
        ("'x = ln(b) - ln(c)' x solve (b, c) (-1, -1) subst", "{}"),
        ("solve(cos(acos(x)) = 3, x)", "{}"),
        ("'sqrt(x^2*(x - 4)) = 0' x solve", "{0, 4}"),
        ("'abs(x - 2)' x 2 diffat", "!undefined"),
        ("(g := u |-> ln(u)) drop (-1 in dom(x |-> g(x)^2))", "false"),
        ("dom(x |-> int(0, x, 1/(s - 1), s))", "!cannot decide"),
        ("sum(1, 2, 3.0/k, k)", "4.5"),
        ("diff((floor(x) = 0 ? x^2 : 0), x) x 1/4 subst", "1/2"),
        ("diff(sum(1, inf, sin(k*x)/k, k), x)", "'diff(sum(1, inf, sin(k*x)/k, k), x)'"),
        ("limit(ln(1 + i*x)/x, x, 0)", "i"),
    ]);
}

#[test]
fn exceptions_among_integers_count() {
    check(&[
        ("sum(0, n, int(0, pi, cos(k*x), x), k) n 3 subst", "'pi'"),
        ("'n in Integer' assume int(0, pi, cos(n*x), x) n 0 subst", "'pi'"),
        (
            "'n in Natural & m in Natural' assume int(0, 2*pi, cos(n*x)*cos(m*x), x) (n, m) (2, 2) subst",
            "'pi'",
        ),
        ("sum(1, -n^2 - 1, k, k)", "0"),
        ("sum(1, n, 1/(k - n) - 1/(k - n + 1), k) n 3 subst", "!zero"),
        ("solve(rank([[b, 1], [1, b]]) = 1, b)", "!cannot decide"),
        ("'n in Integer' assume diff(sin(pi*n), n) n 0 subst", "'pi'"),
    ]);
}

#[test]
fn assumptions_are_facts() {
    check(&[
        ("'b < -2' assume abs(b + 1) b 0 <", "'-b - 1'  true"),
        ("'b in [0..1]' assume 'b > 2' assume", "!contradicts"),
        ("'b > c & c > d' assume 'd > b' assume", "!contradicts"),
        ("'b > 0' assume (b |-> sqrt(b^2)) simplify", "'b |-> abs(b)'"),
        ("'b > 0' assume 'x^2 < b' x solve b 9 subst", "(-3..3)"),
        ("'n in Integer' assume 'x^n = 1' x solve", "!even or odd"),
        ("'b = 1' assume", "!no equation"),
        ("'b > 0' assume 'b^2 = 1' b solve", "{-1, 1}"),
        ("'b > 0' assume taylor(abs(b), b, -1, 2)", "'-b'"),
        ("'b > 0' assume\nundo\nsqrt(b^2)", "'abs(b)'"),
        ("int(0, inf, exp(c*x), x) why", "~c < 0"),
    ]);
}

#[test]
fn values_decide_equality_and_order() {
    check(&[
        ("(1 - exp(-400), 1, 1 + exp(-300)) reverse sort 2 get", "1"),
        ("{(sqrt(3 + 2*sqrt(2)), 0), (1 + sqrt(2), 0)} size", "1"),
        ("((u |-> u/u) = (u |-> 1))", "false"),
        ("{(b + 1)^2} {b^2 + 2b + 1} without", "{}"),
        ("(tanh(10^5), 1) sort", "!cannot decide"),
        ("(b + 1, b, b - 1) sort", "(b - 1, b, b + 1)"),
        ("[[abs(b) - b 0] [0 1]] rank", "!cannot decide"),
        ("degree((abs(b) + b)*x^2 + x, x)", "!cannot decide"),
    ]);
}

#[test]
fn erf_has_all_that_its_record_says() {
    check(&[
        ("diff(erf(x), x)", "'2*exp(-x^2)/sqrt(pi)'"),
        ("limit(erf(x)/x, x, 0)", "'2/sqrt(pi)'"),
        ("erf(-x)", "'-erf(x)'"),
        ("erf(1 + i) num", "1.31615128170+0.190453469238*i"),
        ("int(0, 1, erf(x), x) num", "0.486064958112"),
    ]);
}

/// The top of the stack; `None` if the code fails.
fn answer(code: String) -> Option<String> {
    on_deep_stack(move || {
        let mut calculator = Calculator::new();
        calculator.session.run(&code).ok()?;
        Some(calculator.plain(calculator.stack().last()?))
    })
}

/// Of either sign, from 1e-30 to 1e30.
fn constants() -> impl Strategy<Value = String> {
    (select(&[-7, -4, -1, 1, 2, 9][..]), prop_oneof![Just(0), -30..=30])
        .prop_map(|(digit, exponent)| format!("({digit}*10^({exponent}))"))
}

const BODIES: [&str; 5] = ["U*V", "(U + V)^2", "U^2*V - V", "V^3 + U", "U*V*(V - U)"];
const BINDERS: [&str; 6] = [
    "int(0, 2, B, V)",
    "sum(1, 3, B, V)",
    "product(1, 2, B, V)",
    "limit(B, V, 2)",
    "diffat(B, V, 3)",
    "(B where V is 5)",
];

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn solving_and_substituting_commute(problem in select(&["x^2 = a & x > 0", "abs(x - 1) = a", "sqrt(x) = a", "a*x = 3 & x < 1", "exp(x) = a", "(x - a)*(x + 2) = 0 & x >= 0", "x = a or x^2 = -1"][..]), a in constants()) {
        let first = answer(format!("'{problem}' a {a} subst x solve"));
        prop_assert!(first.is_some());
        let reals = "<< Real in >> filter";
        let is_same = answer(format!("'{problem}' x solve a {a} subst {reals} '{problem}' a {a} subst x solve ="));
        prop_assert_eq!(is_same.as_deref(), Some("true"));
    }

    #[test]
    fn the_name_of_a_bound_variable_does_not_count(binder in select(&BINDERS[..]), body in select(&BODIES[..]), name in select(&["t", "i", "e"][..]), value in prop_oneof![constants(), Just("(2 - 3*sqrt(-1))".to_string())]) {
        let with = |name: &str| {
            let call = binder.replace('B', body).replace('U', "u").replace('V', name);
            answer(format!("(f := u |-> {call}) drop f(t + 1) t {value} subst expand"))
        };
        prop_assert!(with("w").is_some());
        prop_assert_eq!(with(name), with("w"));
    }

    #[test]
    fn quoting_changes_no_solution(equation in select(&["x^2/x = C - C", "sqrt(x)^2 = C", "exp(ln(x)) = C", "tan(atan(x)) = C", "(x - C)/(x - C) = 1", "sqrt(x - C)*x = 0"][..]), c in constants()) {
        let equation = equation.replace('C', &c);
        let quoted = answer(format!("'{equation}' x solve"));
        prop_assert!(quoted.is_some());
        prop_assert_eq!(answer(format!("solve({equation}, x)")), quoted);
    }

    #[test]
    fn the_angle_mode_changes_no_stored_value(body in select(&["sin(x)", "atan(x) + 1", "cos(2*atan(x))", "sin(degrees(x))*acot(x)"][..]), x in -9..9i32, (first, second) in select(&[("deg", "rad"), ("rad", "deg")][..])) {
        let defined = format!("{first} (f := x |-> {body}) drop");
        let before = answer(format!("{defined} f({x}) num"));
        prop_assert!(before.is_some());
        prop_assert_eq!(answer(format!("{defined} {second} f({x}) num")), before);
        prop_assert_eq!(answer(format!("{defined} {second} {first} 'f' rcl")), answer(format!("{defined} 'f' rcl")));
    }
}

#[test]
fn no_binder_captures_or_hides_an_exception() {
    check(&[
        ("int(0,1,exp(x*t^3),t) 't' 'x' sto eval t 0 subst", "1"),
        ("(f := x |-> polydiv(x + t, t, t)) drop f(t)", "(1, t)"),
        ("solve(sum(1,n,1,k) = -3, n)", "{}"),
        ("'diff(f(x), x) + 1' 'f(x)' 'x^3' subst eval", "'3*x^2 + 1'"),
        ("'sqrt(x*y*z^2)/(sqrt(x)*abs(z))' simplify", "'sqrt(x*y)/sqrt(x)'"),
        ("solve(sum(1,n,k,k) = 5050, n)", "{100}"),
        ("subst(solve(a*x = 0, x), a, 0)", "Real"),
        ("subst(int(0, pi, cos(n*x), x), n, 0)", "'pi'"),
        ("(f := g |-> polydiv(x^2, x + g, x)) drop f(x)", "(0, x^2)"),
        ("(f := x |-> diff(x*abs(x), x)) drop f(0)", "0"),
        ("subst(rank([[a, 1], [1, a]]), a, 1)", "1"),
        ("sum(1,n,x^(k/6),k)", "~sum("),
        ("'x*i = sqrt(a)' x solve a -4 subst", "{2}"),
        ("(f := x |-> diff(floor(x), x)) drop f(0)", "!undefined"),
        ("(f := x |-> diff(floor(x), x)) drop f(1/2)", "0"),
        ("deg '(sin/cos)(45)' rad eval", "1"),
        ("deg 'map([90], sin)' rad eval", "[1]"),
        ("deg (sin |-> sin(30)) 'f' sto rad f(x |-> x)", "30"),
        ("limit(a*x/(a*x + 1), x, inf) why", "~a != 0"),
        ("roots(abs(x) - 1, x, [-2..2])", "{-1, 1}"),
    ]);
}

#[test]
fn care_costs_no_answer_that_holds_everywhere() {
    check(&[
        ("[[floor(a) 0] [0 1]] inv", "[[1/floor(a), 0], [0, 1]]"),
        ("[[max(a,0) 1] [0 2]] inv", "[[1/max(a, 0), -1/(2*max(a, 0))], [0, 1/2]]"),
        ("[[max(a,0) 1] [0 2]] rank", "!cannot decide"),
        ("({x + 1} = {x + 2})", "false"),
        ("({x + 1, x} = {x + 2, x})", "false"),
        ("'ln(acos(asin(x^(2/3) - b)) - 1) + 2' x solve size", "2"),
    ]);
}

#[test]
fn a_prime_on_a_defined_function_is_its_derivative() {
    check(&[
        ("(f := x |-> x^3) drop (f'(2)) (f''(t)) (g'(2))", "12  '6*t'  'g′(2)'"),
        ("(f := i |-> i^2) drop (f'(3)) diff(f, i)", "6  'i |-> 2*i'"),
        ("(f := x |-> x*abs(x)) drop (f'(0))", "0"),
        ("(f := x |-> floor(x)) drop (f'(1))", "!"),
        ("(f := x |-> x^2/x) drop (f'(0))", "!division by zero"),
        ("(y := x |-> x^3) drop dsolve((y' = y, y(0) = 1), y, x)", "'y = exp(x)'"),
        ("(y := x |-> x^3) drop dsolve((y'' = 0, y(0) = 1, y'(0) = 2), y, x)", "'y = 2*x + 1'"),
    ]);
}
