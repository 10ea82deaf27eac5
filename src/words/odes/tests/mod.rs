//! One problem of each kind, and what is refused.

mod corners;
mod laws;

use crate::testing::check;

#[test]
fn a_prime_is_a_derivative_and_makes_its_name_a_function() {
    check(&[
        ("(y'' + y'(0)*y(1) = y)", "'y′′ + y(1)*y′(0) = y'"),
        ("'y′ = y' dsolve", "'y = C1*exp(x)'"),
        ("dsolve(diff(y, x) = y, y, x)", "'y = C1*exp(x)'"),
        ("dsolve(dy/dx = x*y)", "'y = C1*exp(x^2/2)'"),
        ("3 'x' sto 2 'y' sto dsolve((y' = x*y, y(0) = 1), y, x)", "'y = exp(x^2/2)'"),
        ("dsolve(y' = y + C1, y, x)", "'y = -C1 + C2*exp(x)'"),
        ("dsolve(y' = y(1 - y), y, x)", "!a product needs `*`"),
        ("dsolve(y' = k*y, y)", "!needs the variable"),
        ("dsolve(y' = z', y, x)", "!`z` is not an unknown"),
        ("solve(y' = 2y, y)", "!`dsolve`"),
    ]);
}

#[test]
fn equations_of_the_first_order_keep_their_special_solutions() {
    check(&[
        ("dsolve(y' = y*(1 - y))", "{y = 1, y = C1*exp(x)/(C1*exp(x) - 1)}"),
        ("dsolve(y' = sqrt(y))", "{y = 0, sqrt(y) = C1 + x/2}"),
        ("dsolve(y'*(x^2 + y^2) + 2x*y = 0)", "'3*x^2*y + y^3 = C1'"),
        ("dsolve(x*y' = y + x*exp(y/x))", "'y = -x*ln(C1 - ln(abs(x)))'"),
        ("dsolve(x^3*y' = y^2 + x^4)", "~{y = x^2, "),
        ("dsolve(y = x*y' + y'^2)", "{y = -x^2/4, y = C1^2 + C1*x}"),
        ("dsolve((y' = -x/y, y(0) = -2))", "'y = -sqrt(-x^2 + 4)'"),
        ("dsolve((y' = sqrt(y), y(0) = 0))", "{y = 0, y = x^2/4}"),
        ("dsolve(y' = tan(x*y))", "!no solution in closed form"),
    ]);
}

#[test]
fn linear_equations_meet_their_conditions() {
    check(&[
        ("dsolve(x^2*y'' + x*y' = 1)", "'y = C1 + C2*ln(x) + ln(x)^2/2'"),
        ("dsolve(y'' = x*y)", "'y = C1*airyai(x) + C2*airybi(x)'"),
        ("dsolve(x^2*y'' + x*y' + (x^2 - n^2)*y = 0)", "'y = C1*besselj(n, x) + C2*bessely(n, x)'"),
        ("dsolve(16x^2*y'' + (4x + 3)*y = 0)", "~x^(1/4)*sin(sqrt(x))"),
        ("dsolve((y'' + y = 0, y(0) = 0, y(pi) = 0))", "'y = C1*sin(x)'"),
        ("dsolve((y'' + y = 0, y(0) = 0, y(pi) = 1))", "{}"),
        ("dsolve((x*y' = 2y, y(-1) = 1, y(1) = 2))", "!singular between"),
        ("dsolve((y'' = y, y(0) = 1, y(inf) = 0))", "'y = exp(-x)'"),
        (
            "dsolve((y'' + k^2*y = 0, y(0) = 0, y'(1) = 0), y, x)",
            "'y = (cos(k) = 0 ? C1*sin(k*x) : 0)'",
        ),
        ("dsolve((y'' + y = 0, y(0) = y'(0) = 1))", "'y = sin(x) + cos(x)'"),
        ("dsolve((y'' = y'^2, y(0) = 0, y(1) = 1)) rhs x 1/2 subst 1 <", "true"),
        ("dsolve((x*y'' + y' + x*y = 0, y(0) = 1))", "'y = besselj(0, x)'"),
        ("dsolve((x' = x, y' = y))", "(x = C1*exp(t), y = C2*exp(t))"),
        ("dsolve((y'' = 2y^3, y(0) = 1, y'(0) = 1))", "'y = 1/(-x + 1)'"),
    ]);
}

#[test]
fn values_are_certain_or_refused() {
    check(&[
        ("odeat((y' = -y, y(0) = 1), y, x, 50)", "1.92874984796e-22"),
        ("30 digits odeat((y' = y, y(0) = 1), y, x, -1)", "0.367879441171442321595523770161"),
        ("odeat((y' = dirac(x - 1), y(0) = 0), y, x, 2) 1 - abs 10^-11 <", "true"),
        ("odeat((y' = y^2, y(0) = 1), y, x, 2)", "!cannot go past x = 1 "),
        ("odeat((y' = a*y, y(0) = 1), y, x, 2)", "!a value for `a`"),
        ("odeat((y'' = y, y(0) = 1), y, x, 2)", "!needs the value of y, y′"),
        ("odeseries(x*y'' + y' + x*y = 0, y, x, 2)", "~ln(x)"),
    ]);
}

#[test]
fn recurrences_have_closed_forms() {
    check(&[
        ("rsolve(r(n + 2) + r(n) = 0)", "'r = C1*cos(pi*n/2) + C2*sin(pi*n/2)'"),
        ("rsolve((r(n) = r(n - 1) + 1/(n*(n + 1)), r(0) = 0))", "'r = n/(n + 1)'"),
        ("rsolve((r(n) = (n - 1)*(r(n - 1) + r(n - 2)), r(0) = 1, r(1) = 0)) rhs n 5 subst", "44"),
        ("rsolve(r(n) = 2*r(n/2), r, n)", "!plus or minus a whole number"),
    ]);
}

#[test]
fn transforms_follow_their_rules() {
    check(&[
        ("laplace(sin(t)/t, t, s)", "'atan(1/s)'"),
        ("laplace(floor(t), t, s)", "'1/(s*(exp(s) - 1))'"),
        ("laplace(heaviside(t - a), t, s)", "'a >= 0 ? exp(-a*s)/s : 1/s'"),
        ("laplace(sum(1, inf, heaviside(t - n), n), t, s)", "'1/(s*(exp(s) - 1))'"),
        ("laplace(1/t, t, s)", "!pole at 0"),
        ("laplace((1 - cos(t))/t^2, t, s)", "~laplace("),
        ("invlaplace(1/sqrt(s^2 + 1), s, t)", "'besselj(0, t)'"),
        ("fourier(abs(x), x, [-1..1], 1)", "'-4*cos(pi*x)/pi^2 + 1/2'"),
        ("fouriertransform(1/(1 + x^2), x, k)", "'pi*exp(-2*pi*abs(k))'"),
        ("ztransform(n^2, n, z)", "'z*(z + 1)/(z - 1)^3'"),
        ("mellin(exp(-x^2), x, s)", "'gamma(s/2)/2'"),
    ]);
}
