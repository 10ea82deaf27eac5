//! Laws that tie the solvers and the transforms to each other.

use proptest::prelude::*;

use crate::testing::{Calculator, on_deep_stack, seeded};

/// Whether the two numbers that the code leaves agree to ten places.
fn agree(code: String) -> bool {
    let code = format!("{code} - num abs 10^-10 <");
    on_deep_stack(move || Calculator::after(&code).output() == "true")
}

/// A polynomial times an exponential times a wave, in `t`.
fn wave() -> impl Strategy<Value = String> {
    (1..4, 0..3, -2..2, 0..3, prop::sample::select(vec!["sin", "cos"])).prop_map(
        |(c, power, rate, turn, kind)| format!("{c}*t^{power}*exp({rate}*t)*{kind}({turn}*t + 1)"),
    )
}

/// The slope of a separable, linear, Bernoulli or Riccati equation that is smooth up to 1/4 if `y(0) = 1/2`.
fn slope() -> impl Strategy<Value = String> {
    (0..4usize, -2..3, 1..3).prop_map(|(kind, a, b)| match kind {
        0 => format!("({a} + t)*({b} + y^2)"),
        1 => format!("{a}*y/(t + {b}) + t"),
        2 => format!("{a}*y - {b}*y^3"),
        _ => format!("(y + {b}*t + {a})^2"),
    })
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_solution_fits_its_equation(p in -3..4, q in -3..4, forcing in wave()) {
        let solution = format!("dsolve(y'' + {p}*y' + {q}*y = {forcing}, y, t) rhs 'f' sto");
        let at = "(t, C1, C2) (2/3, 5, -7) subst";
        let code = format!("{solution} (diff(f, t, 2) + {p}*diff(f, t) + {q}*f) {at} ({forcing}) {at}");
        prop_assert!(agree(code));
    }

    #[test]
    fn the_value_is_that_of_the_closed_form(slope in slope()) {
        let problem = format!("(y' = {slope}, y(0) = 1/2), y, t");
        let code = format!("dsolve({problem}) rhs t 1/4 subst odeat({problem}, 1/4)");
        prop_assert!(agree(code));
    }

    #[test]
    fn the_value_of_a_system_with_a_step_is_that_of_the_closed_form(a in -2..3, b in -2..3, c in 1..3) {
        let system = format!("(u' = {a}*u + v, v' = {b}*u - v + heaviside(t - 1), u(0) = {c}, v(0) = 0), (u, v), t");
        let code = format!("dsolve({system}) 1 get rhs t 2 subst odeat({system}, 2) 1 get");
        prop_assert!(agree(code));
    }

    #[test]
    fn the_inverse_undoes_the_laplace_transform(f in wave(), delay in 0..3) {
        let f = format!("({f}*heaviside(t - {delay}))");
        let code = format!("{f} t s laplace s t invlaplace t 5/2 subst {f} t 5/2 subst");
        prop_assert!(agree(code));
    }

    #[test]
    fn the_inverse_undoes_the_fourier_transform(power in 0..3, width in 1..4, is_bell in any::<bool>()) {
        let f = format!("(x^{power}*exp(-{width}*{}))", if is_bell { "x^2" } else { "abs(x)" });
        let code = format!("{f} x k fouriertransform k x invfourier x -2/3 subst {f} x -2/3 subst");
        prop_assert!(agree(code));
    }

    #[test]
    fn a_closed_form_gives_the_terms_of_its_recurrence(p in -3i64..4, q in 1i64..4, c in -2i64..3) {
        let last = (0..7).fold((1, 2), |(a, b), n| (b, p * b - q * a + c * n)).0;
        let problem = format!("(r(n + 2) = {p}*r(n + 1) - {q}*r(n) + {c}*n, r(0) = 1, r(1) = 2)");
        let code = format!("rsolve({problem}, r, n) rhs n 7 subst {last}");
        prop_assert!(agree(code));
    }
}
