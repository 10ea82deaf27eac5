//! Kovacic's third case for `u″ = r u`, where the solutions have the symmetry of a tetrahedron or an octahedron.
//!
//! A product `t` of six solutions, one for each vertex of the octahedron, then has a rational logarithmic derivative.
//! Klein's identity between `t`, its Hessian and their Jacobian gives two solutions in radicals. With the symmetry of
//! an icosahedron there are none.

use super::kovacic::{Choice, Place, combined, places};
use crate::math::calculus::basic::is_rational;
use crate::math::expr::Expr;
use crate::math::number::Rational;
use crate::math::ode::ansatz::weights;
use crate::math::ode::calc::calc;
use crate::math::ode::forms::{lowest, some_sqrt, vanishes};
use crate::math::ode::sample::seems_negative;
use crate::math::ode::solver::{Found, Solver};
use crate::math::{Name, Result};

const MOST_FORMS: usize = 16;

/// The exponents that `t` can have here. The polynomial makes up for whole differences, so the outermost will do.
fn exponents(place: &Place, gap: &Rational, x: Name) -> Result<Vec<Choice>> {
    let outward = if place.factor.is_some() { -gap.abs() } else { gap.abs() };
    let mut found: Vec<Rational> = Vec::new();
    for k in (-3..=3).rev() {
        let exponent = Rational::from(3) + &outward * Rational::from(k);
        if (&exponent + &exponent).is_integer()
            && found.iter().all(|known| !(known - &exponent).is_integer())
        {
            found.push(exponent);
        }
    }
    found.into_iter().map(|exponent| place.choice(exponent.into(), Expr::zero(), x)).collect()
}

/// A polynomial up to this degree that, times the exponential of `∫ rate`, is a sum of products of six solutions.
/// The poles of `r` are the roots of `poles`, whose powers keep Kovacic's recurrence free of fractions.
fn polynomial(degree: usize, rate: &Expr, r: &Expr, poles: &Expr, x: Name) -> Found<Expr> {
    let (drift, pull) = (poles.times(rate)?.cancel()?, poles.square()?.times(r)?.cancel()?);
    let (slope, mut columns) = (poles.derivative(x)?, Vec::new());
    for power in 0..=degree {
        let (mut before, mut own) = (Expr::zero(), calc(x).pow(power).done()?);
        for k in 0..=6 {
            let next = calc(&own).slope(x) * poles + (calc(&drift) - calc(&slope) * k) * &own
                - calc(&pull) * before * (k * (7 - k));
            before = std::mem::replace(&mut own, next.expanded()?);
        }
        let Some(column) = own.coefficients(x)? else { return Ok(None) };
        columns.push(column);
    }
    let found = weights(&columns, &[])?.and_then(|mut found| found.free.pop());
    found.map(|own| Expr::polynomial(own, &Expr::symbol(x))).transpose()
}

/// Two solutions, times the gauge whose logarithmic derivative is `drift`. They are proved by an identity between
/// rational functions.
pub(super) fn solutions(solver: &mut Solver, r: &Expr, drift: &Expr, x: Name) -> Found<Vec<Expr>> {
    let Some(places) = places(r, x)? else { return Ok(None) };
    let (mut choices, mut has_third) = (Vec::new(), false);
    for place in &places {
        let gap = if place.is_regular() { place.gap()? } else { None };
        let gap = gap.and_then(|gap| gap.as_rational());
        let Some(gap) = gap.filter(|gap| *gap.denominator() <= 4.into()) else { return Ok(None) };
        has_third |= *gap.denominator() == 3.into();
        choices.push(exponents(place, &gap, x)?);
    }
    let poles = Expr::product(places.iter().filter_map(|place| place.factor.clone()))?;
    for (degree, rate) in combined(&choices)?.into_iter().take(MOST_FORMS).filter(|_| has_third) {
        let Some(own) = polynomial(degree, &rate, r, &poles, x)? else { continue };
        let rate = lowest(&(calc(&own).slope(x) / &own + rate).done()?)?;
        if let Some(found) = from_sextic(solver, &rate, r, drift, x)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// From the logarithmic derivative of `t`. In a suitable basis, `u⁴ ± 2√3 u²v² - v⁴` are `t` times the cube roots of
/// `jacobian ± √square`.
fn from_sextic(
    solver: &mut Solver,
    rate: &Expr,
    r: &Expr,
    drift: &Expr,
    x: Name,
) -> Found<Vec<Expr>> {
    let hessian = lowest(&(calc(rate).slope(x) * 6 + calc(rate).pow(2) - calc(r) * 36).done()?)?;
    let jacobian = lowest(&(calc(&hessian).slope(x) * 6 + calc(rate) * &hessian * 4).done()?)?;
    let square = calc(&jacobian).pow(2) + calc(&hessian).pow(3) * Expr::ratio(64, 5);
    let square = lowest(&square.done()?)?;
    // Klein's identity says that the square is a constant over t².
    if square.is_zero() || !vanishes(&(calc(&square).slope(x) / &square + calc(rate) * 2).done()?)?
    {
        return Ok(None);
    }
    let w = some_sqrt(&jacobian.square()?.over(&square)?)?;
    let (below, mut ratio) = ((calc(&w) - 1).done()?, ((calc(&w) + 1) / (calc(&w) - 1)).done()?);
    let (mut rise, mut beside) = (calc(rate) / 6 + drift, calc(1));
    if is_rational(&w, x) {
        (rise, ratio) = (rise + calc(&below).slope(x) / below / 12, lowest(&ratio)?);
    } else {
        let sign = solver.local_sign(&below)?;
        let is_negative = sign.map_or_else(|| seems_negative(&below), |it| it.is_lt());
        beside = (calc(below) * if is_negative { -1 } else { 1 }).pow(Expr::ratio(1, 12));
    }
    let Some(size) = solver.growth(&rise.done()?, x)? else { return Ok(None) };
    let (size, ratio) = (beside * size, ratio.pow(&Expr::ratio(1, 3))?);
    let (sum, difference) =
        ((calc(&ratio).pow(2) + &ratio + 1).sqrt() * 2, (calc(&ratio) + 1) * calc(3).sqrt());
    solver.say(
        "Kovacic's algorithm, third case: all solutions are algebraic, and a product of six has the \
         logarithmic derivative {}. Klein's identity for the octahedron is proved for it, which \
         gives two solutions as radicals in {} and stands in for putting them into the equation.",
        &[rate, &ratio],
    );
    let solution = |sign: i32| {
        ((sum.clone() + difference.clone() * sign).pow(Expr::ratio(1, 4)) * size.clone()).done()
    };
    Ok(Some(vec![solution(1)?, solution(-1)?]))
}
