//! Laws that tie each special function's balls, spans, slopes and estimates to one another.

use proptest::prelude::*;

use super::Function::{self, *};
use crate::math::Name;
use crate::math::expr::Expr;
use crate::math::number::{
    Ball, ComplexBall, Enclosure, Forks, Magnitude, Rational, Span, bernoulli,
};
use crate::testing::{check, seeded};

/// Each function with the orders to try, if it takes one.
fn calls() -> impl Strategy<Value = (Function, Vec<Expr>)> {
    let plain = [
        Erf,
        Erfc,
        Erfi,
        Erfinv,
        Si,
        Ci,
        Ei,
        FresnelS,
        FresnelC,
        Zeta,
        LambertW,
        LambertLower,
        AiryAi,
        AiryBi,
        AiryAiPrime,
        AiryBiPrime,
        EllipticK,
        EllipticE,
    ];
    let mut all: Vec<_> = plain.into_iter().map(|function| (function, Vec::new())).collect();
    for function in [BesselJ, BesselY, BesselI, BesselK] {
        all.extend(
            [(0, 1), (3, 1), (1, 3), (-5, 4)].map(|(a, b)| (function, vec![Expr::ratio(a, b)])),
        );
    }
    all.extend(
        [(Polygamma, 0), (Polygamma, 1), (ZetaDerivative, 1), (Polylog, 2), (Polylog, 3)]
            .map(|(function, n)| (function, vec![n.into()])),
    );
    prop::sample::select(all)
}

fn points() -> impl Strategy<Value = f64> {
    prop_oneof![-64..64, -800..800].prop_map(|n| (f64::from(n) + 0.5) / 64.0)
}

fn x() -> Name {
    Name::new("x")
}

fn formula(function: Function, orders: &[Expr]) -> Expr {
    function.call([orders, &[Expr::symbol(x())]].concat()).unwrap()
}

fn ball(value: f64) -> Ball {
    Ball::from_rational(&Span::rational(value), 128)
}

fn value(f: &Expr, at: ComplexBall) -> Option<ComplexBall> {
    f.enclose_at(&[(x(), at)], 128).ok()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_span_holds_the_values_and_the_slopes((function, orders) in calls(), at in points(), left in 0..12i32, right in 0..12i32) {
        let f = formula(function, &orders);
        let values = Span::new(at - 4f64.powi(1 - left), at + 4f64.powi(1 - right));
        let mut arguments: Vec<Enclosure> = orders.iter().map(|order| Enclosure::constant(Span::of(order).unwrap())).collect();
        arguments.push(Enclosure { slope: Span::ONE, ..Enclosure::constant(values) });
        let found = function.on_spans(&arguments, &mut Forks::default()).unwrap();
        let real = |f: &Expr| value(f, ball(at).into())?.as_real().map(Span::of_ball);
        match real(&f) {
            Some(own) => prop_assert!(!found.is_undefined() && found.values.intersection(own).is_some(), "{f:?} {found:?}"),
            None => prop_assert!(!found.is_defined(), "{f:?} {found:?}"),
        }
        if found.is_continuous() {
            prop_assert!(found.slope.intersection(real(&f.derivative(x())?).unwrap()).is_some(), "{f:?} {found:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_wide_ball_holds_the_values_in_it((function, orders) in calls(), re in points(), im in -3..4i32, size in 2..9i32) {
        let (f, reach) = (formula(function, &orders), Magnitude::power_of_two((-size).into()));
        let centre = ComplexBall { re: ball(re), im: ball(im.into()) };
        let wide = ComplexBall { re: centre.re.widened(reach), im: centre.im.widened(reach) };
        let corner = centre + ComplexBall { re: ball(0.5f64.powi(size)), im: ball(-(0.5f64.powi(size))) };
        if let Some((wide, corner)) = value(&f, wide).zip(value(&f, corner)) {
            prop_assert!(!(wide - corner).excludes_zero(), "{f:?}");
        }
    }

    #[test]
    fn the_derivative_is_the_slope((function, orders) in calls(), re in points(), im in -1..2i32) {
        let (f, at) = (formula(function, &orders), ComplexBall { re: ball(re), im: ball(im.into()) });
        let next = &at + at.integer(1).shifted(-50);
        if let Some((own, next)) = value(&f, at.clone()).zip(value(&f, next)) {
            let slope = value(&f.derivative(x())?, at).unwrap();
            let scale = slope.upper_magnitude() + own.upper_magnitude();
            prop_assert!(((next - own).shifted(50) - slope).upper_magnitude() < scale.shifted(-36), "{f:?}");
        }
    }

    #[test]
    fn an_estimate_is_within_its_error((function, orders) in calls()) {
        let (f, arguments) = (formula(function, &orders), [orders, vec![Expr::symbol(x())]].concat());
        let (far, edge) = (Expr::infinity(std::cmp::Ordering::Greater), Expr::from(-1).exp()?.negated()?);
        let places = [(far.negated()?, -200.5), (far, 200.5), (0.into(), 0.001), (1.into(), 0.999), (edge, -0.3678)];
        for (place, at) in places {
            let Some(estimate) = function.estimate(&arguments, &place, 4)? else { continue };
            let Some(own) = value(&f, ball(at).into()).filter(|own| own.im.is_zero()) else { continue };
            let [main, error] = [estimate.main, estimate.error].map(|part| value(&part, ball(at).into()).unwrap());
            prop_assert!((own - main).re.lower_magnitude() <= error.upper_magnitude(), "{f:?} at {at}");
        }
    }
}

#[test]
fn bernoulli_numbers_obey_their_recurrence() {
    let (n, table) = (161, bernoulli::even(80).unwrap());
    let (mut sum, mut binomial) = (Rational::ONE - Rational::of(n, 2), Rational::ONE);
    for (k, number) in (1..).zip(&table[..80]) {
        binomial = binomial * Rational::of((n - 2 * k + 2) * (n - 2 * k + 1), 2 * k * (2 * k - 1));
        sum = sum + &binomial * number;
    }
    assert!(sum.is_zero());
    assert_eq!(bernoulli::number(160).unwrap(), table[79]);
}

#[test]
fn gamma_at_a_fraction_agrees_with_stirling() {
    for (above, below) in [(2, 7), (100, 3), (-7, 5)] {
        let x = ComplexBall::from(Ball::from_rational(&Rational::of(above, below), 900));
        let nearby = (&x + x.integer(1).shifted(-700)).gamma().unwrap();
        let ratio = x.gamma().unwrap().over(&nearby).unwrap() - x.integer(1);
        assert!(ratio.excludes_zero() && ratio.upper_magnitude().exponent() < -690);
    }
}

/// The digits are mpmath's.
#[test]
fn values_far_out_and_off_the_axis() {
    check(&[
        ("(besselj(0, 10^20)) num", "6.69800904070e-12"),
        ("(bessely(3, 10^-10)) num", "-5.09295817894e30"),
        ("(besselk(1/3, 500)) num", "3.99276478235e-219"),
        ("(besseli(100, 1)) num", "8.47367400814e-189"),
        ("(airyai(-10^6)) num", "-0.00219126114134"),
        ("(Ci(10^30)) num", "-9.01169019121e-32"),
        ("(Ei(-300)) num", "-1.71038427680e-133"),
        ("(erfinv(1 - 10^-40)) num", "9.44878976672"),
        ("(zeta(-101/2)) num", "2.39909423814e24"),
        ("(lambertw(10^-30 - 1/e) + 1) num", "2.33164398160e-15"),
        ("(polylog(2, -10^6)) num", "-97.0790990555"),
        ("(im(polylog(3, 2))) num", "-0.754693829460"),
        ("(im(lambertw(-1))) num", "1.33723570143"),
        ("(re(zeta(1/2 + 100i))) num", "2.69261988568"),
        ("(im(elliptick(2))) num", "-1.31102877715"),
    ]);
}
