//! Large constants, late poles, branch cuts, and the rarer methods.

use crate::testing::check;

#[test]
fn what_underflows_at_the_samples_is_not_taken_for_zero() {
    check(&[
        ("dsolve(y'' + 10001y' + 10000y = 0)", "'y = C1*exp(-10000*x) + C2*exp(-x)'"),
        ("dsolve(y' = y^2*exp(-10000x))", "~{y = 0, "),
    ]);
}

#[test]
fn an_initial_value_is_met_through_the_half_angle() {
    check(&[("dsolve((y' = sin(y), y(0) = 1))", "'y = 2*atan(exp(x)*tan(1/2))'")]);
}

#[test]
fn algebraic_solutions_agree_with_taylors_method() {
    for last in ["y/48", "5y/576"] {
        let code = format!(
            "dsolve(x*(1 - x)*y'' + (1/2 - 7x/6)*y' + {last} = 0) rhs C1 1 subst C2 2 subst 'f' sto
             f x 1/4 subst num 'a' sto f x diff x 1/4 subst num 'b' sto
             odeat((x*(1 - x)*y'' + (1/2 - 7x/6)*y' + {last} = 0, y(1/4) = a, y'(1/4) = b), y, x, 1/3)
             f x 1/3 subst num - abs 1e-9 <"
        );
        check(&[(code.as_str(), "true")]);
    }
}

#[test]
fn a_recurrence_starts_at_its_earliest_condition_and_past_its_poles() {
    check(&[
        ("rsolve((a(n+2) = a(n) + 1/(n^2 + 1), a(1) = 1, a(0) = 0), a, n) rhs n 4 subst", "6/5"),
        ("rsolve(a(n+1) = a(n) + 1/(n - 20), a, n)", "'a = C1 + sum(21, n - 1, 1/(k - 20), k)'"),
        ("rsolve((a(n+1) = a(n) + 1/(n - 20), a(0) = 0), a, n)", "!should give a(21)"),
        ("rsolve(a(n+1) = (2^n - 8)*a(n) + 1, a, n)", "~C1*product(4, n - 1, 2^k - 8, k)"),
        ("rsolve((a(n+1) = (2^n - 8)*a(n) + 1, a(0) = 1), a, n)", "!no closed form"),
        ("rsolve((a(n+1) = (n - 5)*a(n), a(0) = 1), a, n) rhs n 7 subst", "0"),
    ]);
}

#[test]
fn transforms_mind_the_signs_of_parameters() {
    check(&[
        ("laplace(besselj(1/3, -t), t, s)", "'laplace(besselj(1/3, -t), t, s)'"),
        ("invlaplace(1/(s^2 + a^2)^(3/4), s, t)", "~besselj(1/4, t*abs(a))"),
        ("invlaplace(exp(-i*s)/s, s, t)", "~invlaplace("),
        ("fouriertransform(1/(x^2 + a^2), x, k)", "'pi*exp(-2*pi*abs(a)*abs(k))/abs(a)'"),
        ("laplace(1/(2t + 1), t, s)", "'-exp(s/2)*Ei(-s/2)/2'"),
        ("laplace(Ci(2t), t, s)", "'-ln(s^2/4 + 1)/(2*s)'"),
        ("invlaplace(laplace(ln(t), t, s), s, t)", "'ln(t)'"),
        ("invlaplace(laplace(besselj(0, 2*sqrt(t)), t, s), s, t)", "'besselj(0, 2*sqrt(t))'"),
    ]);
}
