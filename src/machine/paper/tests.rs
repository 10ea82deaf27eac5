//! Lines as on paper, the usual forms, and what is said about lines that fail or slip.

use std::sync::{Arc, Mutex};

use proptest::prelude::*;

use crate::machine::{Form, Message, Registry, Role, Subject, Word, overload};
use crate::math::number::Integer;
use crate::testing::{Calculator, check, on_deep_stack, seeded};
use crate::words::REGISTRY;

/// Runs each line in the `mixed` mode over a 7, which an expected output of RPN shows or uses.
#[track_caller]
fn check_mixed(cases: &[(&str, &str)]) {
    let cases: Vec<_> =
        cases.iter().map(|(line, output)| (format!("7 mixed\n{line}"), *output)).collect();
    check(&cases.iter().map(|(code, output)| (code.as_str(), *output)).collect::<Vec<_>>());
}

/// Each line gives its value, and leaves the stack below alone.
#[track_caller]
fn check_paper(cases: &[(&str, &str)]) {
    let cases: Vec<_> = cases.iter().map(|(line, value)| (*line, format!("7  {value}"))).collect();
    check_mixed(&cases.iter().map(|(line, output)| (*line, output.as_str())).collect::<Vec<_>>());
}

fn warnings_of(mut calculator: Calculator, code: &str) -> (String, String) {
    let warnings = Arc::new(Mutex::new(String::new()));
    let inbox = Arc::clone(&warnings);
    calculator.session.machine.output = Arc::new(move |message| {
        if let Message::Warning(text) = message {
            *inbox.lock().unwrap() += &text;
        }
        Ok(())
    });
    calculator.session.run(code).unwrap();
    let said = warnings.lock().unwrap().clone();
    (calculator.output(), said)
}

#[test]
fn a_formula_with_a_spaced_operator_is_read_as_on_paper() {
    check_paper(&[
        ("2 + 3 * 4", "14"),
        ("2+ 3", "5"),
        ("3 - -2  # a comment", "5"),
        ("(1 +\n2) * 3", "9"),
        ("10 mod 3", "1"),
        ("ans + 1", "8"),
        ("2 * pi", "'2*pi'"),
        ("sqrt 16 + 9", "13"),
        ("sq 3 + 1", "10"),
        ("sq * 2", "'2*sq'"),
        ("|2 - 5|", "3"),
        ("det [[1, 2], [3, 4]] + 1", "-1"),
        ("gcd (12, 18) + 1", "7"),
        ("depth := 2\ndepth * 3", "2  6"),
        ("f(x) := x^2\nf(3) + f 2", "'x |-> x^2'  13"),
    ]);
}

#[test]
fn a_word_may_stand_before_its_arguments() {
    check_paper(&[
        ("sqrt 16", "4"),
        ("sin pi/6", "1/2"),
        ("sqrt 1/4", "1/2"),
        ("sin x+cos(x)", "'sin(x) + cos(x)'"),
        ("ln x/ln(2)", "'ln(x)/ln(2)'"),
        ("integrate x^2dx from 0 to 3", "9"),
        ("integrate a*x*dx", "'a*x^2/2'"),
        ("integrate t from 0 to t", "'t^2/2'"),
        ("sum i^2 from 1 to 10", "385"),
        ("sum 1/2^k from 1 to infinity", "1"),
        ("limit exp(x) as x -> -oo", "0"),
        ("solve x + y = 3, x - y = 1 for y and x", "{(1, 2)}"),
        ("log 64, 2", "6"),
        ("gcd of 12 and 18", "6"),
        ("average of 1, 2, 6", "3"),
        ("isprime 2^31 - 1", "true"),
        ("factor x^2 - 1", "'(x - 1)*(x + 1)'"),
        ("solve x + y = 3, x - y = 1 for y, x", "{(1, 2)}"),
        ("solve |x - 1| = 3", "{-2, 4}"),
        ("derivative of x^2*y with respect to y", "'x^2'"),
        ("derivative of x^3 at x = 2", "12"),
        ("y := derivative of x^3 + x", "'3*x^2 + 1'"),
        ("integrate x*y dy from 0 to 1", "'x/2'"),
        ("integral of t^2 from -1 to 2", "3"),
        ("limit sin(x)/x as x->0", "1"),
        ("limit 1/x as x → 0 from the left", "'-inf'"),
        ("sum k^2 for k = 1 to 10", "385"),
        ("taylor sin x to degree 3", "'-x^3/6 + x'"),
        ("plot sin x from 0 to 3\n'sin(x)' plot 0..3 xrange same", "true"),
    ]);
    check_mixed(&[
        ("sqrt 2,25", "!decimal point"),
        ("gcd 1,000", "!decimal point"),
        ("solve 2x = 1,5", "!decimal point"),
        ("sum x^i from 0 to 3", "!which variable is meant: i or x"),
        ("integrate x^2 from 0", "!write `integrate f from a to b`"),
        ("solve 2 x = 4 for x", "!an operator such as `*` is missing"),
        ("solve for x 2x = 4", "!the formula comes first"),
        ("limit x*y as x -> 0 for y", "!named twice"),
    ]);
}

#[test]
fn every_other_line_is_rpn() {
    check_mixed(&[
        ("3 4 + 5", "7  7  5"),
        ("1 -2", "7  1  -2"),
        ("2 x", "7  2  'x'"),
        ("2 + 3 *", "27"),
        ("dup * 2", "49  2"),
        ("* 2", "!needs 2 arguments"),
        ("- 2", "!needs 2 arguments"),
        ("5 mod(7,3)", "7  5  1"),
        ("size 1 for k k next", "1"),
        ("<< 1 + >> 'up' sto\nup * 2", "!needs 2 arguments"),
        ("f(x) := x\nclear\nf f", "'x |-> x'  'x |-> x'"),
    ]);
}

#[test]
fn calls_have_their_usual_forms() {
    check(&[
        ("integrate(x^2, x, 0, 1) integrate(x^2, (x, 0, 1)) integrate(t^2, 0, 1)", "1/3  1/3  1/3"),
        ("int(sin(x), x, 0, pi) sum(k^2, k, 1, 10) sum([1, 2])", "2  385  3"),
        ("diff(x^4, x, 2) diff(exp(x), x, 10^30)", "'12*x^2'  'exp(x)'"),
        ("min(3, 1, 2) max([3, 9]) gcd(12, 18, 8) lcm(4, 6, 10) mean(1, 2, 6)", "1  9  2  60  3"),
        ("log(64, 2) log(4/9, 3/2) log(1, 5) log(10.0, 3)", "6  -2  0  2.09590327429"),
        ("log(5, 1)", "!undefined"),
        ("gcd(-4) lcm([-4]) max(3) min(pi) max({2, 5, 3})", "4  4  3  'pi'  5"),
        ("max(4 - x^2)", "!needs 2 arguments"),
        ("max([])", "!at least one"),
        ("round(pi, 1/2)", "!needs an integer"),
        ("round(pi, 2) nCr(5, 2) nCr subst(x^2, x = 3)", "3.14  10  'nCr'  9"),
        ("|-2| |-2|-1 ||x|-1| 2|x|", "2  1  'abs(abs(x) - 1)'  '2*abs(x)'"),
        ("solve(|x|>=2) 'p |- q'", "((-inf..-2] union [2..inf))  'p |- q'"),
        ("(f := 3) (f(x) := x + 1) (g(x, y) := x*y) clear f(1) g(2, 3)", "2  6"),
        ("5 'total' sto 2 'int' sto sum([1, 2]) integrate(x, x, 0, 2)", "3  2"),
        ("'log(x, 2)' x diff 'min(1, 2, 3)' num", "'1/(x*ln(2))'  1"),
        ("'diff(x^4, x, 2)' x diff eval", "'24*x'"),
    ]);
}

#[test]
fn the_only_variable_may_be_left_out() {
    check(&[
        ("9 'x^2=4' solve", "9  {-2, 2}"),
        ("9 ('x+y=3', 'x-y=1') solve", "9  {(2, 1)}"),
        ("'t^3' diff 'sin(x)/x' 0 limit 0 1 'x^2' int", "'3*t^2'  1  1/3"),
        ("'x^2*y' gradient [[x]] charpoly", "[2*x*y, x^2]  '-x + x1'"),
        ("'x^2-4' 'p' sto solve(p) 'y^2' diff(ans)", "{-2, 2}  'y^2'  '2*y'"),
        ("(f(t) := t^2 - 4) drop solve(f) integrate(f, 0, 3)", "{-2, 2}  -3"),
        ("(f(x) := x^2 - 4) (g(x) := 3x) clear solve(f = g) solve(f = 5, x)", "{-1, 4}  {-3, 3}"),
        ("(f(x) := x^2) drop sum(1, 2, 2*f) integrate(f + 1, 0, 3)", "10  12"),
        ("(f(x) := x^2) drop diff(f*x) subst(f, 3)", "'3*x^2'  9"),
        ("(g(x) := diff(x^3)) (h(t) := int(0, 1, x*t)) clear g(2) h(4)", "12  2"),
        ("(g(x) := diff(a*x^3)) drop g(2)", "!which variable is meant: a or x"),
        ("(x |-> x^2 - 4) solve(ans) swap drop", "{-2, 2}"),
        ("(f(t) := a*t^2) drop integrate(f, a)", "!function"),
        ("'a*x=b' solve", "!which variable is meant: a, b or x\nname it, as in 'a*x = b' x solve"),
        ("5 'x' sto diff(x^2)", "!`x` holds 5"),
        // Something else is missing in each of these.
        ("'sin(x)' x 5 taylor", "!needs 4 arguments"),
        ("taylor(sin(x), x, 5)", "!needs 4 arguments"),
        ("sum(a, b, c)", "!needs 4 arguments"),
        ("sum(2, 4, 5)", "!no variable"),
        ("'y+1' 'x' sto 'x^2' x diff", "!`x` holds y + 1"),
    ]);
}

#[test]
fn every_form_can_be_read_and_every_suggested_call_runs() {
    on_deep_stack(|| {
        for word in REGISTRY.words() {
            for form in word.forms {
                let (Form::Call(written, meaning) | Form::Phrase(written, meaning)) = form else {
                    continue;
                };
                let meaning = crate::machine::registry::template(meaning).unwrap();
                let called = meaning.walk().filter_map(|part| part.as_call());
                assert!(
                    called.into_iter().all(|(name, _)| REGISTRY.find(name).is_some()),
                    "{written}"
                );
                let machine = Calculator::new().session.machine;
                let is_read = match form {
                    Form::Call(..) => machine.parse(written).is_ok(),
                    _ => {
                        machine.read_on_paper(written).unwrap().is_some_and(|tree| tree == meaning)
                    }
                };
                assert!(is_read, "{written}");
            }
            if let Some(call) = word
                .call_example()
                .filter(|_| word.role == Role::Computes && crate::syntax::is_name(word.name))
            {
                let outcome = Calculator::new().session.run(&call);
                assert!(outcome.is_ok() || word.has_effects, "{call}: {outcome:?}");
            }
        }
    });
}

#[test]
fn an_error_names_the_argument_and_a_line_that_works() {
    check(&[
        (
            "'tan(x)' x 0 1/2 taylor",
            "!`taylor` needs a natural number for degree, but got the rational 1/2\n\
             write `f x point degree taylor`, as in 'tan(x)' x 0 5 taylor",
        ),
        (
            "taylor(x, x, 0, 1/2)",
            "!write `taylor(f, x, point, degree)`, as in taylor(tan(x), x, 0, 5)",
        ),
        ("int(x^2, x)", "!write `integrate(f, x)`"),
        ("5 a sto 6 a sto", "!`a` holds 5: write 'a' for its name, or forget it with 'a' purge"),
        ("2 + 3", "!write `2+3`"),
        ("solve a*x = b for x", "!write `solve(a*x = b, x)`"),
        ("mixed\ngcd 12 18", "!write `gcd 12, 18`"),
        ("mixed\nx^2 = 4 solve", "!`(x^2 = 4) solve`"),
        ("mixed\nlim 1/x as x -> 0+", "!`limit 1/x as x -> 0 from the right`"),
        ("mixed\nlimit 1/x as x -> 0^-", "!`limit 1/x as x -> 0 from the left`"),
        ("mixed\n5 comb 2", "!write `comb(5, 2)`"),
        ("mixed\n7\n/ 2", "!write `ans / 2`"),
        ("help solve", "!write `\"solve\" help`"),
    ]);
    for (line, fault) in
        [("1 + 2 * 3/0", "/"), ("1 + taylor(x, x, 0, 1/2)", "1/2"), ("2 * ln 0", "ln")]
    {
        let error = Calculator::after("mixed").session.run(line).unwrap_err();
        assert_eq!(&line[error.span().unwrap().clone()], fault);
    }
}

#[test]
fn likely_slips_get_a_warning() {
    on_deep_stack(|| {
        let said = |line| warnings_of(Calculator::after("7 mixed"), line).1;
        for (line, part) in [
            ("x^2 + 2xy + y^2", "`x*y`"),
            ("'2xy' y diff", "`x*y`"),
            ("sinx + 1", "`sin(x)`"),
            ("xsin(x)", "`x*sin`"),
            ("a(b + c)", "`a*(...)`"),
            ("nosuch(1)", "`nosuch` is an unknown function"),
            ("differentiate(x^2)", "`diff`"),
            ("2 plus 3", "`2 + 3`"),
            ("1/infinity", "`inf`"),
            ("d/dx(x^2)", "`diff(f, x)`"),
            ("sin 30", "30°"),
            ("sin pi/6 + 1", "sin(pi/6)"),
            ("x = 5", "`x := 5`"),
            ("f(x) = x^2", "`f(x) := ...`"),
            ("sum(k^2, k, 1, n)", "sum(1, n, k^2, k)"),
            ("x := 5\nplot x^2", "`x` holds 5"),
            ("x^2 -5x + 6", "`x^2 - 5x + 6`"),
            ("2 sin x", "`(2*sin x)`"),
            ("x^2 - 1 factor", "`(x^2 - 1) factor`"),
            ("sqrt 2 num", "`(sqrt 2) num`"),
            ("let a = 5", "`a := 5`"),
            ("10 % 3", "`10 mod 3`"),
            ("square root of 16", "`of` was pushed"),
            ("'x^2' 3 subst", "name the variable"),
            ("pi r^2", "`pi*r^2`"),
            ("1/2 m v^2", "`1/2*m*v^2`"),
            ("2 pi r", "`2*pi*r`"),
            ("x^2 +1", "`x^2 + 1`"),
            ("sin^2 x", "`sin(x)^2`"),
            ("sin^-1 0.5", "`asin(0.5)`"),
            ("5 gcd 2", "`gcd(5, 2)`"),
            ("1 000 + 1", "`1_000 + 1`"),
            ("3 + 4 5", "`+` took an argument from the stack"),
            ("sqrt 16+9", "this is sqrt(16+9)"),
            ("sin x/x", "sin(x)/x"),
            ("integrate sin x/2", "sin(x/2)"),
            ("sin 1/x + 1", "sin(1/x)"),
            ("1 10 k sum", "`k k sum`"),
            ("x := 3\nderivative of a*x^3", "the variable is `a`"),
            ("x := 3\nintegrate a*x from 0 to 1", "`x` holds 3"),
            ("width * height", "`width` is a built-in function"),
            ("solve sin = 1/2 for x", "`sin` is a built-in function"),
        ] {
            assert!(said(line).contains(part), "{line}: {}", said(line));
        }
        let sound = [
            "3 4 + 5",
            "1 -2",
            "2 x",
            "2 + 3 *",
            "2 sqrt 3 sqrt +",
            "m*mu + x*dx",
            "f(x) + g(x + 1)",
            "'forall x : human(x)'",
            "fib(n) := n < 2 ? n : fib(n - 1) + fib(n - 2)",
            "y = 2x + 1",
            "'xy'",
            "<< foo(1) >> eval",
            "sin x/x + 1",
            "sin pi/6",
            "ln 1/x",
            "sqrt 2^-1",
            "x^2 x",
            "0 pi",
            "1 n 1 k sum",
            "'x^2'\nx diff",
            "a := 2\nderivative of a*x^3",
            "(sin/cos)(x)",
        ];
        for line in sound {
            assert_eq!(said(line), "", "{line}");
        }
    });
}

#[test]
fn a_noun_is_a_symbol_without_its_arguments() {
    static NOUNS: Subject = Subject {
        title: "Nouns",
        words: &[Word::computes("double", "Twice an integer")
            .noun()
            .does(&[overload!(|_, n: Integer| Ok(&n + &n))])],
    };
    static ALONE: Registry = Registry::new(&[&[&NOUNS]]);
    let run = |code| {
        let mut calculator = Calculator::new();
        calculator.session.machine.registry = &ALONE;
        warnings_of(calculator, code)
    };
    assert_eq!(run("4 double double(1) [double]"), ("8  2  [double]".into(), String::new()));
    let (output, warning) = run("\"a\" Double if 1 then double end");
    assert_eq!(output, "\"a\"  'Double'  'double'");
    assert!(warning.contains("the word needs an integer"), "{warning}");
}

#[test]
fn added_words_leave_a_script_its_own_names() {
    check(&[
        ("5 sq sto sq << 6 chs sto chs >> eval", "5  6"),
        ("'(a, b) |-> a + b' \"sq\" overload 1 2 sq sq(3, 4)", "3  7"),
        ("'n in Natural |-> n + 1' \"sq\" overload 3 sq", "4"),
        ("'(a, b) |-> a + b' \"nCr\" overload nCr(5, 2)", "7"),
        ("sq*sq(1+x)", "'sq^2*(x + 1)'"),
        ("prefix\n+ sq 2", "'sq + 2'"),
        ("infix\nf = sq + 1\nf[2]", "3"),
    ]);
}

const OPERANDS: [&str; 14] = [
    "2", "-3", "1/2", "x", "x^2-1", "'y'", "(1 + 2)", "[1 2]", "pi", "ans", "of", "to", "12,",
    "|x|",
];
const WORDS: [&str; 20] = [
    "+", "-", "*", "/", "=", "<", "mod", "and", "not", "!", "4+", "√", "sqrt", "sin", "gcd",
    "diff", "solve", "sq", "dup", "swap",
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_line_that_ends_in_a_word_or_operator_means_the_same_as_in_rpn(
        tokens in prop::collection::vec(prop::sample::select([&OPERANDS[..], &WORDS].concat()), 0..6),
        last in prop::sample::select(&WORDS[..]),
    ) {
        // What follows the operator `to` is a target, even if it names a word.
        prop_assume!(!tokens.iter().skip(1).any(|token| *token == "to"));
        let line = [&tokens[..], &[last]].concat().join(" ");
        let [rpn, mixed] = ["rpn", "mixed"].map(|mode| {
            let line = line.clone();
            on_deep_stack(move || {
                let mut calculator = Calculator::after(&format!("5 6 7 {mode}"));
                (calculator.session.run(&line).is_ok(), calculator.output())
            })
        });
        prop_assert_eq!(rpn, mixed);
    }

    #[test]
    fn a_line_on_paper_leaves_the_stack_alone(
        tokens in prop::collection::vec(prop::sample::select([&OPERANDS[..], &WORDS, &["for", "from", "->", "|"]].concat()), 2..7),
    ) {
        let line = tokens.join(" ");
        let output = on_deep_stack(move || {
            let mut calculator = Calculator::after("5 6 7 mixed");
            let is_on_paper = matches!(calculator.session.machine.read_on_paper(&line), Ok(Some(_)));
            let has_run = calculator.session.run(&line).is_ok();
            (is_on_paper && has_run).then(|| (calculator.stack().len(), calculator.output()))
        });
        prop_assert!(output.as_ref().is_none_or(|(depth, all)| *depth == 4 && all.starts_with("5  6  7  ")), "{output:?}");
    }
}

#[test]
fn no_word_that_takes_arguments_ends_a_line_on_paper() {
    let machine = Calculator::after("mixed").session.machine;
    let words = REGISTRY.words().filter(|word| !word.overloads[0].parameters.is_empty());
    for word in words.flat_map(Word::spellings) {
        for start in ["2 +", "sqrt", "solve x =", "derivative of"] {
            assert!(
                matches!(machine.read_on_paper(&format!("{start} {word}")), Ok(None)),
                "{start} {word}"
            );
        }
    }
}

#[test]
fn slips_with_units_and_functions_are_named() {
    let said = |line: &str| warnings_of(Calculator::after("mixed"), line).1;
    for (line, part) in [
        ("1 h 30 min", "`1_h + 30_min`"),
        ("100 km/2 h", "`100_km/2_h`"),
        ("10 m/s*2 s", "`10_m/s*2_s`"),
        ("1h 30min to s", "`1_h + 30_min to s`"),
        ("5 km/h", "`5_km/h`"),
        ("sqrt(16 km^2)", "`sqrt(16_km^2)`"),
        ("100 km / h", "`h` is a symbol here"),
        ("2026-03-28T02:30[Europe/Amsterdam] + 1 d", "the clocks skip 02:30 on 2026-03-29"),
        ("x |-> x + 1\nans(3)", "`ans(...)` is a product"),
        ("(x, x) |-> x", "two parameters are named `x`"),
    ] {
        assert!(said(line).contains(part), "{line}: {}", said(line));
    }
    for line in ["2 m", "2 t * 3 s * +", "3 4 min 5 6 min", "2t+3s", "weekday 2026-12-21"] {
        assert_eq!(said(line), "", "{line}");
    }
    check_mixed(&[
        ("2 * 5 ft 3 in", "!write `2 * (5_ft + 3_in)`"),
        ("f(x, x) := x", "!two parameters named `x`"),
        ("subst(x^y, x=2, y=3)", "7  8"),
    ]);
}
