//! What the records of the incomplete gamma and beta functions share: their enclosures in floating point.

use crate::math::Result;
use crate::math::expr::Expr;
use crate::math::number::incomplete::{Law, Side};
use crate::math::number::{Ball, ComplexBall, Enclosure, Regularity, Span};

/// The precision of a ball that is to become a span.
pub const SPAN_BITS: u32 = 56;
/// A closed form is written out if it has at most this many terms that are not fractions.
pub const MOST_TERMS: usize = 12;

/// A finite floating-point number.
pub fn ball(x: f64) -> Ball {
    Ball::from_rational(&Span::rational(x), 64)
}

pub fn span_or(found: Result<Ball>, anything: Span) -> Span {
    found.map_or(anything, |ball| Span::of_ball(&ball).narrowed(anything))
}

/// A whole number from 1 up to a bound.
pub fn small_count(n: &Expr, most: usize) -> Option<usize> {
    n.as_integer()?.to().filter(|count| (1..=most).contains(count))
}

/// Whether a decimal is asked of these constants. A closed form would then only lose digits to cancellation.
pub fn are_decimal(arguments: &[Expr]) -> bool {
    arguments.iter().all(Expr::is_constant) && arguments.iter().any(Expr::has_decimal)
}

/// Whether no ball is proved to be negative or not real. Only the last may reach off the axis.
pub fn may_be_real(arguments: &[&ComplexBall]) -> bool {
    let is_near = |z: &&ComplexBall| !z.re.is_negative() && z.im.lower_magnitude().is_zero();
    arguments.iter().all(is_near) && arguments.iter().rev().skip(1).all(|z| z.im.is_zero())
}

/// The law with these parameters, if they are positive and finite.
pub fn law(a: f64, b: Option<f64>) -> Option<Law> {
    let is_valid = [a].into_iter().chain(b).all(|it| it > 0.0 && it.is_finite());
    is_valid.then(|| Law { a: ball(a), b: b.map(ball) })
}

/// The logarithm of `gamma(a)` or `beta(a, b)`, from its value at one corner and a bound on its slope.
pub fn ln_whole(a: Span, b: Option<Span>) -> Span {
    let Some(law) = law(a.lo, b.map(|b| b.lo)) else { return Span::ALL };
    let both = b.map_or(Span::ZERO, |b| (a + b).digamma());
    let change = |it: Span| (it - Span::point(it.lo)) * (it.digamma() - both);
    span_or(law.ln_whole(SPAN_BITS), Span::ALL) + change(a) + b.map_or(Span::ZERO, change)
}

/// One tail of the gamma law, or with `b` of the beta law.
pub fn on_spans(a: Enclosure, b: Option<Enclosure>, x: Enclosure, side: Side) -> Enclosure {
    let (unit, parameters) = (Span::new(0.0, 1.0), || [a].into_iter().chain(b));
    let inside = x.values.intersection(if b.is_some() { unit } else { Span::NONNEGATIVE });
    let is_void = |it: Enclosure| it.is_undefined() || it.values.hi <= 0.0;
    let Some(inside) = inside.filter(|_| !x.is_undefined() && !parameters().any(is_void)) else {
        return Enclosure::UNDEFINED;
    };
    let (first, second) = (a.values, b.map(|b| b.values));
    let corner = |a: f64, b: Option<f64>, x: f64| match law(a, b) {
        Some(_) if x.is_infinite() => Span::point(if side == Side::Lower { 1.0 } else { 0.0 }),
        Some(law) => span_or(law.tail_at(&ball(x), side, SPAN_BITS), unit),
        None => unit,
    };
    let ends =
        [(first.hi, second.map(|b| b.lo), inside.lo), (first.lo, second.map(|b| b.hi), inside.hi)];
    let mut values = corner(ends[0].0, ends[0].1, ends[0].2);
    if ends[1] != ends[0] {
        values = values.hull(corner(ends[1].0, ends[1].1, ends[1].2));
    }
    let mut found = x.then(values, || {
        let rest = second.map_or(-inside, |b| (b - Span::ONE) * (Span::ONE - inside).ln());
        let density = ((first - Span::ONE) * inside.ln() + rest - ln_whole(first, second)).exp();
        if side == Side::Lower { density } else { -density }
    });
    for parameter in parameters() {
        found = found.at_most(parameter.regularity);
        if parameter.slope != Span::ZERO {
            found.slope = Span::ALL;
        }
    }
    let is_inside = inside == x.values && parameters().all(|it| it.values.lo > 0.0);
    if is_inside { found } else { found.at_most(Regularity::Partial) }
}
