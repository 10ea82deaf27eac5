//! Enclosures in floating point, from the values at single points.

use super::{Function, by_ball, quick};
use crate::math::number::{Enclosure, Regularity, Span};

/// A monotone function that has no value in range further out is bounded by the one here.
const FAR: f64 = 1_000.0;
/// A value in floating point that is relatively less sharp than this is worked out again as a ball.
const SHARP: f64 = 4e-13;

/// A function of its last argument.
#[derive(Clone, Copy)]
pub struct Curve {
    function: Function,
    order: Span,
}

impl Curve {
    pub fn of(function: Function) -> Self {
        Self { function, order: Span::ZERO }
    }

    pub fn of_order(function: Function, order: Span) -> Self {
        Self { function, order }
    }

    /// In floating point if that is sharp, and else by a ball.
    pub fn over(self, x: Span) -> Span {
        let is_good = |values: &Span| {
            values.is_bounded() && (x.lo < x.hi || values.width() <= SHARP * values.magnitude())
        };
        by_ball::remembered(self.function, self.order, x, true, &|| {
            quick::enclose(self.function, self.order, x)
                .filter(is_good)
                .or_else(|| by_ball::enclose(self.function, self.order, x))
        })
    }

    pub fn at(self, x: f64) -> Span {
        self.over(Span::point(x))
    }

    /// The values at the two ends, or if there are none, at points outside.
    fn ends(self, x: Span) -> (Span, Span) {
        let at = |x: f64, outside: f64| match self.at(x) {
            Span::ALL if outside != x => self.at(outside),
            known => known,
        };
        (at(x.lo, x.lo.min(FAR)), at(x.hi, x.hi.max(-FAR)))
    }

    /// For a function that rises on `x`, and outward from 1000 if `x` lies beyond that.
    pub fn rising(self, x: Span) -> Span {
        let (first, last) = self.ends(x);
        Span::new(first.lo, last.hi)
    }

    pub fn falling(self, x: Span) -> Span {
        let (first, last) = self.ends(x);
        Span::new(last.lo, first.hi)
    }

    /// From an enclosure of its slope.
    pub fn along(self, x: Span, slope: Span) -> Span {
        match () {
            () if slope.lo >= 0.0 => Span::new(self.at(x.lo).lo, self.at(x.hi).hi),
            () if slope.hi <= 0.0 => Span::new(self.at(x.hi).lo, self.at(x.lo).hi),
            () if x.is_bounded() && slope.is_bounded() => {
                self.at(x.middle()) + slope * (x - Span::point(x.middle()))
            }
            () if x.lo == x.hi => self.at(x.lo),
            () => Span::ALL,
        }
    }
}

/// The values and the slopes on `x` of a solution of an equation with `|y''| <= friction |y'| + rate² |y|`, from
/// those at the middle. By Gronwall's lemma `rate |y| + |y'|` grows at most at the rate `rate + friction`.
pub fn by_equation(
    x: Span,
    (value, slope): (Span, Span),
    friction: f64,
    rate: f64,
) -> (Span, Span) {
    let (step, rate) = (x - Span::point(x.middle()), Span::point(rate));
    let growth = rate + Span::point(friction);
    let bend =
        (rate * value.abs() + slope.abs()) * (growth * step.abs()).exp() * growth * Span::UNIT;
    (value + slope * step + bend * step.pow(2) * Span::point(0.5), slope + bend * step)
}

/// The order of a function, if it is a constant but for rounding.
pub fn fixed(order: Enclosure) -> Option<Span> {
    let is_narrow = order.values.width() <= 1e-12 * order.values.magnitude();
    (order.is_continuous() && order.slope == Span::ZERO && order.values.is_bounded() && is_narrow)
        .then_some(order.values)
}

/// An order that is a natural number.
pub fn natural(order: Enclosure) -> Option<f64> {
    fixed(order).filter(|n| n.lo == n.hi && n.lo >= 0.0 && n.lo.fract() == 0.0).map(|n| n.lo)
}

/// What says nothing.
pub fn unknown(x: Enclosure) -> Enclosure {
    Enclosure { values: Span::ALL, slope: Span::ALL, ..x }.at_most(Regularity::Partial)
}
