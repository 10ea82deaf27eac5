//! Intervals as entries.

use std::cmp::Ordering;

use super::Scalar;
use crate::math::algebra::Expr;
use crate::math::interval::Interval;
use crate::math::{Error, Result};

/// A scalar that is to meet an interval.
pub fn of(scalar: &Scalar) -> Result<Interval> {
    match (scalar, scalar.expr()) {
        (Scalar::Interval(interval), _) => Ok(interval.as_ref().clone()),
        (_, Some(expr)) if expr.is_constant() && expr.is_real() => Interval::point(expr),
        _ => Err(Error::invalid("intervals combine with real numbers, but not with symbols or complex numbers")),
    }
}

pub fn ends(interval: &Interval) -> impl Iterator<Item = &Expr> {
    interval
        .pieces()
        .iter()
        .flat_map(|piece| [&piece.lo, &piece.hi])
        .filter(|end| !end.is_infinite())
        .map(|end| &end.value)
}

pub fn holds_zero(interval: &Interval) -> Result<bool> {
    interval.contains(&Expr::zero())
}

/// The sign that all members have.
pub fn sign(interval: &Interval) -> Result<Option<Ordering>> {
    let Some(hull) = interval.hull() else { return Ok(None) };
    let (lowest, highest) = (hull.lo.value.sign()?, hull.hi.value.sign()?);
    Ok(lowest.filter(|_| lowest == highest))
}

fn later() -> Result<Interval> {
    Err(Error::invalid("there is no arithmetic on intervals"))
}
pub fn plus(_: &Interval, _: &Interval) -> Result<Interval> {
    later()
}
pub use {plus as minus, plus as times, plus as over, square as sqrt};
pub fn square(_: &Interval) -> Result<Interval> {
    later()
}
