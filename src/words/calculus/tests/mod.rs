mod corners;
mod course;

use crate::testing::{Calculator, check, on_deep_stack};

/// An answer is verified before it is given, so what is tested here is that there is one.
#[test]
fn each_method_finds_its_kind_of_integral() {
    let integrands = [
        "(x^3+1)/(x^2*(x^2+x+1)^2)",
        "1/(x^4+2)",
        "(x^4-3x^2+6)/(x^6-5x^4+5x^2+4)",
        "sin(x)^4*cos(x)^2",
        "tanh(x)^3",
        "sqrt(1-cos(x))",
        "1/((x^2+4)*sqrt(x^2+1))",
        "1/sqrt(x+sqrt(x^2+3))",
        "(x^3+1)^(1/3)/x^2",
        "(x^2-1)/((x^2+1)*sqrt(x^4+3x^2+1))",
        "x*asin(x)^2",
        "cos(ln(x))",
        "exp(x)*sin(exp(x))",
        "(2x^2+1)*exp(x^2)",
    ];
    let stays =
        |f: &&str| Calculator::after(&format!("integrate({f}, x)")).output().contains("integrate");
    assert_eq!(
        on_deep_stack(move || integrands.into_iter().filter(stays).collect::<Vec<_>>()),
        [""; 0]
    );
}

#[test]
fn antiderivatives_mind_signs_and_do_not_jump_needlessly() {
    check(&[
        ("integrate(1/x, x)", "'ln(abs(x))'"),
        ("integrate(sqrt(x^2), x)", "'x*abs(x)/2'"),
        ("integrate(1/sqrt(a^2-x^2), x)", "'asin(x/abs(a))'"),
        ("integrate(1/(5+3cos(x)), x)", "'x/4 - atan(sin(x)/(cos(x) + 3))/2'"),
        ("integrate(f(x), x)", "'integrate(f(x), x)'"),
        ("integrate(x*exp(x), x) why", "~integration by parts, with u = x"),
        ("integrate(x*cos(x^2), x) why", "~substitution u = x^2"),
        ("integrate(1/(x^2-x), x) why", "~partial fractions"),
    ]);
}

#[test]
fn definite_integrals_split_at_every_break() {
    check(&[
        ("int(-2, 3, abs(x^2-1), x)", "28/3"),
        ("int(0, 5, x*floor(x), x)", "35"),
        ("int(0, 2pi, sqrt(1-cos(x)), x)", "'4*sqrt(2)'"),
        ("int(-1, 8, x^(-1/3), x)", "9/2"),
        ("int(1, 0, ln(x), x)", "1"),
        ("int(-inf, inf, exp(-x^2), x)", "'sqrt(pi)'"),
        ("int(-1, 1, sin(x^3), x)", "0"),
        ("int(1, t, 1/x, x)", "'int(1, t, 1/x, x)'"),
        ("int(0, pi, tan(x), x)", "!diverges at x = pi/2"),
        ("int(0, 1, exp(x)/x, x)", "!diverges at x = 0"),
        ("int(0, inf, sin(x), x)", "!diverges as x goes to inf"),
        ("int(-1, 1, sqrt(x), x)", "!not real"),
        ("int(0, 3, t^2-1, t) why", "~shaded area"),
    ]);
}

#[test]
fn quadrature_proves_its_digits_or_says_that_it_cannot() {
    check(&[
        ("int(0, 10000, exp(-x^2), x) num", "0.886226925453"),
        ("int(100, 200, exp(-x^2), x) num", "5.67713549818e-4346"),
        ("40 digits int(0, 1, exp(-x^2), x) num", "0.7468241328124270253994674361318530053545"),
        ("int(0, inf, sin(x)/x, x) num", "1.57079632679"),
        ("int(-inf, inf, cos(x)/(1 + x^2), x) num", "1.15572734979"),
        ("int(0, inf, sin(x^2), x) num", "0.626657068658"),
        ("int(0, inf, x*sin(x)/(x + 1), x) num", "!diverges"),
        ("'1/(x^13 + x + 1)' x integrate", "~/(13*rootof(x^13 + x + 1, x, 1)^12 + 1)"),
        ("'x^n' x integrate why", "~assumes that n + 1 is not 0"),
        ("int(0, 1, sin(1/x), x) num", "0.504067061907"),
        ("int(1, inf, abs(sin(x))/x, x) num", "!no bound can be proved"),
    ]);
}

#[test]
fn limits() {
    check(&[
        ("limit((sin(tan(x))-tan(sin(x)))/x^7, x, 0)", "-1/30"),
        ("limit(exp(x)*(exp(1/x-exp(-x))-exp(1/x)), x, inf)", "-1"),
        ("limit((3^x+5^x)^(1/x), x, inf)", "5"),
        ("limit(x*sin(1/x), x, 0) limit(x^x, x, 0)", "0  1"),
        ("limit((a^x-1)/x, x, 0)", "'ln(a)'"),
        ("limit(n!^(1/n)/n, n, inf)", "'exp(-1)'"),
        ("limit(abs(x)/x, x, 0)", "!from the left it is -1, and from the right 1"),
        ("limit(sin(1/x), x, 0)", "!oscillating"),
        ("limit(exp(-x)/sin(x), x, inf)", "!cannot decide"),
        ("limit(a*x, x, inf)", "!depends on the sign"),
    ]);
}

#[test]
fn taylor_polynomials() {
    check(&[
        ("taylor(sin(x)/x, x, 0, 4)", "'x^4/120 - x^2/6 + 1'"),
        ("taylor(sqrt(x^2+1)-x, x, inf, 3)", "'1/(2*x) - 1/(8*x^3)'"),
        ("taylor(abs(x), x, 0, 2)", "!different series"),
        ("taylor(1/x, x, 0, 2)", "!unbounded"),
    ]);
}

#[test]
fn sums_and_products() {
    check(&[
        ("sum(1, n, k*k!, k)", "'(n + 1)! - 1'"),
        ("sum(1, n, ln(1+1/k), k)", "'ln(n + 1)'"),
        ("sum(1, 10^12, k, k)", "500000000000500000000000"),
        ("sum(3, 2, k, k) product(3, 2, k, k)", "0  1"),
        ("sum(0, 6, comb(6, k), k)", "64"),
        ("sum(1, 6, gcd(k, 6), k)", "15"),
        ("sum(1, 3, [k, 1], k)", "[6, 3]"),
        ("sum(1, inf, 1/k^2, k)", "'pi^2/6'"),
        ("sum(1, inf, 1/(k*2^k), k) num", "0.693147180560"),
        ("sum(-5, n, 1/(k*(k+1)), k)", "~sum("),
        ("sum(1, inf, 1/k, k)", "!diverges"),
        ("sum(0, inf, (-1)^k, k)", "!diverges"),
        ("sum(1, 5/2, k, k)", "!whole numbers"),
    ]);
}

#[test]
fn extrema_are_global() {
    check(&[
        ("extrema(abs(x-1), x, [0..3])", "((1, 0), (3, 2))"),
        ("extrema(1/x, x, [-1..1])", "((undefined, -inf), (undefined, inf))"),
        ("extrema(sqrt(1-x^2), x, [-5..5])", "((-1, 0), (0, 1))"),
        ("extrema(x*sin(x), x, [0..3])", "((0, 0), (2.02875783811, 1.81970574116))"),
    ]);
}
