//! Bessel's and Airy's functions by their Taylor series at the nearest point of a grid, where balls give the start.

use super::whole;
use crate::math::expr::functions::Function;
use crate::math::expr::functions::Function::*;
use crate::math::expr::functions::by_ball;
use crate::math::number::Span;

/// The grid is so fine that a step is at most an eighth of the radius on which the function is bounded.
const TERMS: usize = 22;

/// A solution of `|y''| <= friction |y'| + rate² |y|` on the disc of radius `reach` around a point of the grid.
struct Start {
    value: Span,
    slope: Span,
    reach: f64,
    friction: Span,
    rate: Span,
}

fn nearest(x: f64, reach: f64) -> f64 {
    (x * 4.0 / reach).round() * reach / 4.0
}

impl Start {
    /// The value and the slope a step further. `next` gives coefficient `k + 2` from those before it, the last first.
    fn advanced(&self, step: Span, next: &dyn Fn(Span, [Span; 4]) -> Span) -> (Span, Span) {
        let mut all = vec![Span::ZERO, Span::ZERO, self.value, self.slope];
        for k in 0..TERMS - 2 {
            all.push(next(whole(k), [all[k + 3], all[k + 2], all[k + 1], all[k]]));
        }
        let (mut value, mut slope) = (Span::ZERO, Span::ZERO);
        for &coefficient in all[2..].iter().rev() {
            (value, slope) = (value * step + coefficient, slope * step + value);
        }
        // Gronwall's lemma bounds the function on the disc, and Cauchy's estimate then bounds the tail.
        let growth = ((self.rate + self.friction) * Span::point(self.reach)).exp();
        let tail = (self.value.abs() + self.slope.abs() * self.rate.recip())
            * growth
            * Span::new(-1e-19, 1e-19);
        (value + tail, slope + tail * Span::point(64.0 / self.reach))
    }
}

/// The power series of J, or with the sign 1 of I, for `0 < x <= 1`.
fn first_kind(order: Span, x: Span, sign: Span) -> Span {
    let (half, mut next) = (x * Span::point(0.5), order + Span::ONE);
    let mut scale = (order * half.ln()).exp();
    while next.lo < 1.0 {
        (scale, next) = (scale * next, next + Span::ONE);
    }
    // From the last term on, each is at most half of the one before.
    let count = 10 + (-order.lo).max(0.0) as usize;
    let step = |rest: Span, k: usize| {
        Span::ONE + rest * sign * half.pow(2) * (whole(k) * (order + whole(k))).recip()
    };
    (1..=count).rev().fold(Span::new(0.0, 2.0), step) * scale * next.gamma().recip()
}

pub fn bessel(function: Function, order: Span, x: f64) -> Option<Span> {
    let sign = if matches!(function, BesselJ | BesselY) { Span::ONE } else { -Span::ONE };
    if x > 0.0 && x <= 1.0 && order.magnitude() < 100.0 {
        let (series, angle) = (|order| first_kind(order, Span::point(x), -sign), Span::PI * order);
        match function {
            BesselJ | BesselI if order.lo.ceil() > order.hi.min(-1.0) => {
                return Some(series(order));
            }
            _ if order.lo.ceil() <= order.hi => {}
            BesselY => {
                return Some((series(order) * angle.cos() - series(-order)) * angle.sin().recip());
            }
            _ => {
                return Some(
                    (series(-order) - series(order)) * Span::PI * (whole(2) * angle.sin()).recip(),
                );
            }
        }
    }
    let reach =
        [1.0, 0.5, 0.25, 0.125, 0.0625].into_iter().find(|reach| x >= 2.5 * reach && x < 1e6)?;
    let (centre, m) = (nearest(x, reach), Span::point(nearest(x, reach)));
    let at = |order: Span| by_ball::value(function, order, m);
    let (value, next) = (at(order), at(order + Span::ONE));
    let slope = order * m.recip() * value + if function == BesselI { next } else { -next };
    let friction = Span::point(centre - reach).recip();
    let start = Start { value, slope, reach, friction, rate: Span::ONE + order.abs() * friction };
    let (values, _) = start.advanced(Span::point(x) - m, &|k, [a, b, c, d]| {
        let (next, square) = (k + Span::ONE, m * m);
        let sum = m * next * (k + next) * a
            + (k * k - order.pow(2) + sign * square) * b
            + sign * ((m + m) * c + d);
        -sum * (square * next * (next + Span::ONE)).recip()
    });
    Some(values)
}

pub fn airy(function: Function, x: f64) -> Option<Span> {
    let reach = [1.0, 0.25].into_iter().find(|reach| x.abs() * reach * reach < 16.0)?;
    let m = Span::point(nearest(x, reach));
    let pair = if matches!(function, AiryAi | AiryAiPrime) {
        [AiryAi, AiryAiPrime]
    } else {
        [AiryBi, AiryBiPrime]
    };
    let [value, slope] = pair.map(|function| by_ball::value(function, Span::ZERO, m));
    let start =
        Start { value, slope, reach, friction: Span::ZERO, rate: (m.abs() + Span::ONE).sqrt() };
    let (values, slopes) = start.advanced(Span::point(x) - m, &|k, [_, b, c, _]| {
        (m * b + c) * ((k + Span::ONE) * (k + whole(2))).recip()
    });
    Some(if function == pair[0] { values } else { slopes })
}
