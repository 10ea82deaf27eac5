//! Bessel's functions on spans. Where they are monotone the ends tell all, and elsewhere the equation bounds them.

use super::Function::{self, BesselI, BesselJ, BesselK, BesselY};
use super::curve::{self, Curve, by_equation};
use crate::math::number::{Enclosure, Span};

const HALF: Span = Span::point(0.5);

pub fn on_span(function: Function, order: Enclosure, x: Enclosure) -> Enclosure {
    let Some(order) = curve::fixed(order) else { return of_varying_order(function, order, x) };
    let on_right = |x: Enclosure| {
        x.then(values(function, order, x.values), || slopes(function, order, x.values))
    };
    let is_first_kind = matches!(function, BesselJ | BesselI);
    match order.lo.ceil() <= order.hi {
        true if is_first_kind && order.lo < order.hi && x.values.lo <= 0.0 => curve::unknown(x),
        true if is_first_kind && order.lo % 2.0 == 0.0 => on_right(x.abs()),
        true if is_first_kind => x.odd(on_right),
        _ => x.within(Span::NONNEGATIVE, |x| {
            match if is_first_kind && order.lo > 0.0 { x } else { x.except_at(0.0) } {
                x if x.is_undefined() => x,
                x => on_right(x),
            }
        }),
    }
}

/// Only the values are known, and those only on small boxes. K grows with the size of its order.
fn of_varying_order(function: Function, order: Enclosure, x: Enclosure) -> Enclosure {
    if x.values.lo <= 0.0 {
        return curve::unknown(x);
    }
    let size = order.values.abs();
    let values = match function {
        BesselK if size.is_bounded() => values(function, Span::point(size.lo), x.values)
            .hull(values(function, Span::point(size.hi), x.values)),
        _ => Curve::of_order(function, order.values).over(x.values),
    };
    Enclosure { values, slope: Span::ALL, ..x }.at_most(order.regularity)
}

fn slopes(function: Function, order: Span, x: Span) -> Span {
    let neighbour = |step: f64| values(function, order + Span::point(step), x);
    match function {
        BesselJ | BesselY if x.lo > 0.0 && order.lo >= 0.0 && order.hi < 1.0 => {
            order * x.recip() * neighbour(0.0) - neighbour(1.0)
        }
        BesselI => (neighbour(-1.0) + neighbour(1.0)) * HALF,
        BesselK => -(neighbour(-1.0) + neighbour(1.0)) * HALF,
        _ => (neighbour(-1.0) - neighbour(1.0)) * HALF,
    }
}

/// For `x >= 0`.
fn values(function: Function, order: Span, x: Span) -> Span {
    let curve = Curve::of_order(function, order);
    match function {
        BesselK => curve.falling(x).narrowed(Span::NONNEGATIVE),
        _ if order.hi < 0.0 => reflected(function, -order, x),
        _ if order.lo < 0.0 => curve.over(x),
        BesselI => curve.rising(x).narrowed(Span::NONNEGATIVE),
        _ => {
            // Neither J nor Y turns before this.
            let turn = match function {
                BesselJ if order == Span::ZERO => 3.8,
                BesselJ => order.lo.max(order.lo.sqrt().min(1.0)),
                _ => order.lo.max(2.0),
            };
            let slope = if function == BesselJ && order == Span::ZERO { -1.0 } else { 1.0 };
            let before = || curve.along(Span::new(x.lo, x.hi.min(turn)), Span::point(slope));
            let after = || waves(function, order, Span::new(x.lo.max(turn), x.hi));
            match () {
                () if x.hi <= turn => before(),
                () if x.lo >= turn => after(),
                () => before().hull(after()),
            }
        }
    }
}

/// Of minus this order.
fn reflected(function: Function, order: Span, x: Span) -> Span {
    let own = values(function, order, x);
    if order.lo == order.hi && order.lo.fract() == 0.0 {
        return if function != BesselI && order.lo % 2.0 != 0.0 { -own } else { own };
    }
    let (sin, cos) = ((Span::PI * order).sin(), (Span::PI * order).cos());
    match function {
        BesselJ => cos * own - sin * values(BesselY, order, x),
        BesselY => cos * own + sin * values(BesselJ, order, x),
        _ => own + (sin + sin) * Span::PI.recip() * values(BesselK, order, x),
    }
}

/// From about the order on. `J² + Y²` falls.
fn waves(function: Function, order: Span, x: Span) -> Span {
    let at = |function, order, x| Curve::of_order(function, order).at(x);
    if x.lo == x.hi {
        return at(function, order, x.lo);
    }
    if x.width() > 1.5 {
        let size = (at(BesselJ, order, x.lo).pow(2) + at(BesselY, order, x.lo).pow(2)).sqrt();
        return size * Span::UNIT;
    }
    let (middle, friction) = (x.middle(), Span::point(x.lo).recip());
    let value = at(function, order, middle);
    let slope =
        order * Span::point(middle).recip() * value - at(function, order + Span::ONE, middle);
    by_equation(x, (value, slope), friction.hi, (order * friction).hi.max(1.0)).0
}
