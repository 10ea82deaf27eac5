//! Rewriting, elimination, and equations beyond algebra, as users meet them.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::testing::{Calculator, check, seeded};

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn reducing_undoes_expanding(a in 1..4, b in -2..3, function in prop::sample::select(vec!["sin", "cos", "cosh"])) {
        let calculator = Calculator::after(&format!("{function}({a}*x + ({b})*y) dup trigexpand trigreduce - simplify"));
        prop_assert_eq!(calculator.output(), "0");
    }

    #[test]
    fn the_root_of_a_square_is_denested(c in vec(1..6, 3)) {
        let root = format!("({} + {}*sqrt(2) + {}*sqrt(3))", c[0], c[1], c[2]);
        let calculator = Calculator::after(&format!("(denest(sqrt(expand({root}^2))) - {root})"));
        prop_assert_eq!(calculator.output(), "0");
    }

    #[test]
    fn modular_factors_multiply_back(c in vec(0..9, 6), p in prop::sample::select(vec![2, 3, 7, 65_537])) {
        let f = format!("(x^6 + {})", c.iter().zip(0..).map(|(c, k)| format!("{c}*x^{k}")).collect::<Vec<_>>().join(" + "));
        let calculator = Calculator::after(&format!("coeffs(expand(factormod({f}, {p}) - {f}), x) 'c |-> c mod {p}' map total"));
        prop_assert_eq!(calculator.output(), "0");
    }
}

#[test]
fn simplify_knows_more_rules() {
    check(&[
        ("(41 + 29*sqrt(2))^(1/5) simplify", "'sqrt(2) + 1'"),
        ("1/(sqrt(5 - sqrt(5))*sqrt(5 + sqrt(5))) simplify", "'sqrt(5)/10'"),
        ("(atan(tan(10)), asin(sin(3)), acos(cos(4))) simplify", "(10 - 3*pi, pi - 3, 2*pi - 4)"),
        ("atan(tan(x)) simplify", "'atan(tan(x))'"),
        ("(exp(x) - 1)/(exp(x/2) + 1) simplify", "'exp(x/2) - 1'"),
        ("sqrt(x)*sqrt(y) simplify", "'sqrt(x)*sqrt(y)'"),
        ("gamma(x)*gamma(1 - x) simplify", "'pi/sin(pi*x)'"),
        ("'n in Integer' assume (-1)^(n^2 + n) simplify", "1"),
        ("gcd(2*x^(n + 4) - x^(n + 2), 4*x^(n + 1) + 3*x^n)", "'x^n'"),
        ("resultant(x - 1, x^3 + 2, x) resultant(x^3 + 2, x - 1, x)", "3  -3"),
    ]);
}

#[test]
fn sign_charts_give_all_solutions_or_none() {
    check(&[
        ("'sin(x) > 0 & 0 <= x & x < 7' x solve", "((0..pi) union (2*pi..7))"),
        (
            "'tan(x) > 1' x solve",
            "{x in Real : exists k in Integer : pi*k + pi/4 < x & x < pi*k + pi/2}",
        ),
        ("'cos(x) = x' x solve", "{rootin(x - cos(x), x, 0, 1)}"),
        ("'x > cos(x)' x solve", "(rootin(x - cos(x), x, 0, 1)..inf)"),
        ("'sin(x) = x/2' x solve num", "{-1.89549426703, 0, 1.89549426703}"),
        ("'asin(x) = atan(x)' x solve", "{0}"),
        ("'tan(x) = x' x solve", "!cannot decide"),
        ("rootin(sin(x) - x/2, x, -2, 2)", "!more than one root"),
    ]);
}
