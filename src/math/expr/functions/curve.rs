//! Enclosures in floating point, from the values at single points.

use std::cell::RefCell;
use std::collections::HashMap;

use super::{Function, quick};
use crate::budget;
use crate::math::number::{Ball, ComplexBall, Enclosure, Magnitude, Regularity, Span};

const BITS: u32 = 60;
/// A monotone function that has no value in range further out is bounded by the one here.
const FAR: f64 = 1_000.0;
/// A value in floating point that is relatively less sharp than this is worked out again as a ball.
const SHARP: f64 = 4e-13;
/// Bisection comes back to the same ends, so values are kept.
const MOST_KEPT: usize = 1 << 15;

/// The function, whether floating point may do, and the ends of the order and of the argument.
type Key = (Function, bool, [u64; 4]);

thread_local! {
    static KEPT: RefCell<HashMap<Key, Span>> = RefCell::default();
}

/// A function of its last argument.
#[derive(Clone, Copy)]
pub struct Curve {
    function: Function,
    order: Span,
}

fn ball(x: Span) -> ComplexBall {
    let exactly = |x: f64| Ball::from_rational(&Span::rational(x), BITS);
    let middle = x.middle();
    let reach = match x.lo == x.hi {
        true => Magnitude::ZERO,
        false => exactly((x - Span::point(middle)).magnitude()).upper_magnitude(),
    };
    exactly(middle).widened(reach).into()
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
        self.remembered(x, true, &|| {
            quick::enclose(self.function, self.order, x).filter(is_good).or_else(|| self.ball(x))
        })
    }

    pub fn by_ball(self, x: Span) -> Span {
        self.remembered(x, false, &|| self.ball(x))
    }

    /// Where the method fails, nothing is known.
    fn remembered(self, x: Span, is_quick: bool, method: &dyn Fn() -> Option<Span>) -> Span {
        if !x.is_bounded() || !self.order.is_bounded() {
            return Span::ALL;
        }
        let key =
            (self.function, is_quick, [self.order.lo, self.order.hi, x.lo, x.hi].map(f64::to_bits));
        if let Some(known) = KEPT.with_borrow(|kept| kept.get(&key).copied()) {
            return known;
        }
        let values = method().unwrap_or(Span::ALL);
        // What was cut short by a cancellation is not kept.
        if budget::poll().is_ok() {
            KEPT.with_borrow_mut(|kept| {
                if kept.len() == MOST_KEPT {
                    kept.clear();
                }
                kept.insert(key, values);
            });
        }
        values
    }

    fn ball(self, x: Span) -> Option<Span> {
        let arguments = [ball(self.order), ball(x)];
        let value = self.function.enclose(&arguments[2 - self.function.arity()..]).ok()?;
        let (y, far) = (value.as_real()?, Span::new(f64::MAX, f64::INFINITY));
        Some(match y.lower_magnitude().exponent() > 1_024 {
            true if y.is_negative() => -far,
            true => far,
            false => Span::of_ball(y),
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
