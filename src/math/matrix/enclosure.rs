//! Intervals as entries.

use crate::math::Result;
use crate::math::expr::Expr;
use crate::math::interval::{Arithmetic, Interval};

pub fn ends(interval: &Interval) -> impl Iterator<Item = &Expr> {
    interval
        .pieces()
        .iter()
        .flat_map(|piece| [&piece.lo, &piece.hi])
        .filter(|end| !end.is_infinite())
        .map(|end| &end.value)
}

/// Ends stay exact while they are short, and are otherwise rounded outward well past the digits that are commonly shown.
fn arithmetic() -> Arithmetic {
    Arithmetic::new(30)
}

pub fn plus(a: &Interval, b: &Interval) -> Result<Interval> {
    arithmetic().plus(a, b)
}

pub fn minus(a: &Interval, b: &Interval) -> Result<Interval> {
    arithmetic().minus(a, b)
}

pub fn times(a: &Interval, b: &Interval) -> Result<Interval> {
    arithmetic().times(a, b)
}

pub fn over(a: &Interval, b: &Interval) -> Result<Interval> {
    arithmetic().over(a, b)
}

/// Narrower than the product with itself, which forgets that both factors are one number.
pub fn square(a: &Interval) -> Result<Interval> {
    arithmetic().power(a, &Interval::point(2)?)
}

pub fn sqrt(a: &Interval) -> Result<Interval> {
    arithmetic().power(a, &Interval::point(Expr::ratio(1, 2))?)
}
