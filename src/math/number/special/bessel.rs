//! Bessel's functions: by their power series, or far out by Hankel's.

use std::f64::consts::LOG2_E;

use super::hypergeometric::{asymptotic, is_far, series};
use super::{Solution, euler_gamma, settled, spread, too_far};
use crate::budget;
use crate::math::number::{ComplexBall, Magnitude};
use crate::math::{Error, Result};

/// A series that must first get past a negative order, or has a term for each unit of it, takes no larger one.
const LARGEST_ORDER: f64 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bessel {
    J,
    Y,
    I,
    K,
}

use Bessel::{I, J, K, Y};

/// Which series is summed, and about how many bits cancel in it.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    is_far: bool,
    pub cancelling: f64,
}

impl Plan {
    pub fn new(order: f64, size: f64, precision: u32) -> Self {
        let hump = 5.0 * order * order / size;
        let is_far = is_far(2.0 * size, f64::from(precision) + hump);
        // Below the order the terms fall from about `size²/(4 order)` on.
        let growth = size.min(size * size / order.max(1.0));
        Self { is_far, cancelling: if is_far { hump } else { 2.0 * growth * LOG2_E } }
    }

    pub fn value(self, kind: Bessel, order: &ComplexBall, z: &ComplexBall) -> Result<ComplexBall> {
        let is_real =
            order.im.is_zero() && z.im.is_zero() && (z.re.is_positive() || is_entire(kind, order));
        let value = if self.is_far { far(kind, order, z)? } else { near(kind, order, z)? };
        Ok(value.real_if(is_real))
    }
}

fn is_entire(kind: Bessel, order: &ComplexBall) -> bool {
    matches!(kind, J | I) && order.as_whole().is_some()
}

pub fn bessel(kind: Bessel, order: &ComplexBall, z: &ComplexBall) -> Result<ComplexBall> {
    let precision = z.precision().max(order.precision()).max(32);
    if z.is_zero() && !is_entire(kind, order) {
        return match matches!(kind, J | I) && order.re.is_positive() {
            true => Ok(z.integer(0)),
            false => Err(Error::undefined("this Bessel function of 0")),
        };
    }
    if !is_entire(kind, order) {
        z.check_off_cut()?;
    }
    let value = if matches!(kind, J | I) && z.upper_magnitude().exponent() <= 1 {
        let bits = precision + 24 + 2 * order.whole_bits() as u32;
        near(kind, &order.with_precision(bits), &z.with_precision(bits))?.with_precision(precision)
    } else {
        let value = at_point(kind, order, &z.centre(), precision)?;
        spread(z, value.clone(), &|| solution(kind, order, z, &value)?.secant(z.radius()))?
    };
    Ok(match order.as_whole() {
        Some(n) if is_entire(kind, order) && n % 2 != 0 => value.on_axis_of(z),
        Some(_) if is_entire(kind, order) => value.real_if(z.re.is_zero()),
        // K is even in its order.
        _ => value.real_if(kind == K && order.re.is_zero() && z.im.is_zero() && z.re.is_positive()),
    })
}

/// By `y' = order y/z ∓ y₊`, and by Bessel's equation.
fn solution(
    kind: Bessel,
    order: &ComplexBall,
    z: &ComplexBall,
    value: &ComplexBall,
) -> Result<Solution> {
    if !z.excludes_zero() {
        return Err(Error::Imprecise);
    }
    let next = at_point(kind, &(order + order.integer(1)), &z.centre(), 32)?;
    let own = (order * value).over(&z.centre())?;
    let friction = Magnitude::ONE.over(z.lower_magnitude());
    let ratio = order.upper_magnitude() * friction;
    Ok(Solution {
        value: value.upper_magnitude(),
        slope: if kind == I { own + next } else { own - next }.upper_magnitude(),
        friction,
        stiffness: Magnitude::ONE + ratio * ratio,
    })
}

fn at_point(
    kind: Bessel,
    order: &ComplexBall,
    z: &ComplexBall,
    precision: u32,
) -> Result<ComplexBall> {
    let plan = Plan::new(order.size(), z.size(), precision);
    let sensitivity = sensitivity(kind, order, z);
    let chosen = if sensitivity.is_some() { order.centre() } else { order.clone() };
    let cancelling = plan.cancelling + z.whole_bits() + 2.0 * order.whole_bits();
    let value = settled(precision, cancelling, &|bits| {
        plan.value(kind, &chosen.with_precision(bits), &z.with_precision(bits))
    })?;
    let scale = if kind == K { value.upper_magnitude() } else { Magnitude::ONE };
    Ok(value.widened(sensitivity.map_or(Magnitude::ZERO, |error| error * scale)))
}

/// What the radius of a real order can change at a positive `x`, where the series would magnify it.
///
/// Schläfli's integrals bound the slopes of J and Y in the order by 4 for `x >= |order| + 1`. That of `ln K` is at
/// most `K₊/K <= 1 + (2 |order| + 1)/x`.
fn sensitivity(kind: Bessel, order: &ComplexBall, z: &ComplexBall) -> Option<Magnitude> {
    let (order, x) = (order.as_real()?, z.as_real().filter(|x| x.is_positive())?.lower_magnitude());
    let reach = order.upper_magnitude() + Magnitude::ONE;
    match kind {
        J | Y if x >= reach => Some(order.radius().shifted(2)),
        K if x >= Magnitude::ONE => {
            let change = (Magnitude::ONE + reach.shifted(1).over(x)) * order.radius();
            (change < Magnitude::ONE).then(|| change.shifted(1))
        }
        _ => None,
    }
}

fn near(kind: Bessel, order: &ComplexBall, z: &ComplexBall) -> Result<ComplexBall> {
    if order.size() > LARGEST_ORDER && (matches!(kind, Y | K) || !order.re.is_positive()) {
        return Err(too_far());
    }
    let half = z.shifted(-1);
    let square = if matches!(kind, J | Y) { -&half.squared() } else { half.squared() };
    let first_kind = |order: &ComplexBall| {
        let next = order + z.integer(1);
        let scale = half.raised(order)?.over(&next.gamma()?)?;
        Ok::<_, Error>(series(&[], &[next, z.integer(1)], &square)? * scale)
    };
    match (kind, order.as_whole()) {
        (_, Some(n @ ..0)) => {
            let value = near(kind, &-order, z)?;
            Ok(if matches!(kind, J | Y) && n % 2 != 0 { -&value } else { value })
        }
        (J | I, _) => first_kind(order),
        (_, Some(n)) => {
            let (poles, logarithmic) = second_kind(n, &half, &square)?;
            match kind {
                Y => (poles + logarithmic).over(&-&z.pi()?),
                _ if n % 2 == 0 => Ok((poles + logarithmic).shifted(-1)),
                _ => Ok((poles - logarithmic).shifted(-1)),
            }
        }
        (_, None) => {
            let (own, mirrored) = (first_kind(order)?, first_kind(&-order)?);
            let angle = order * z.pi()?;
            match kind {
                Y => own * angle.cos()? - mirrored,
                _ => ((mirrored - own) * z.pi()?).shifted(-1),
            }
            .over(&angle.sin()?)
        }
    }
}

/// The two sums of which Y and K of a natural order are made (DLMF 10.8.1 and 10.31.1).
fn second_kind(
    n: i64,
    half: &ComplexBall,
    square: &ComplexBall,
) -> Result<(ComplexBall, ComplexBall)> {
    let whole = |k: i64| half.integer(k);
    let factorial = whole(n + 1).gamma()?;
    let power = half.pow(&n.into())?;
    let mut weight = -&(half.ln()? + ComplexBall::from(euler_gamma(half.precision())?)).shifted(1);
    let (mut poles, mut term) = (whole(0), factorial.over(&power)?);
    for k in 0..n {
        budget::poll()?;
        term = term.over(&whole((n - k) * k.max(1)))?;
        poles = poles + &term;
        term = -&(term * square);
        weight = weight + whole(k + 1).recip()?;
    }
    let (mut sum, mut term) = (whole(0), power.over(&factorial)?);
    let mut largest = term.upper_magnitude();
    for k in 1i64.. {
        budget::poll()?;
        let (size, divisor) = (term.upper_magnitude(), whole(k * (n + k)));
        largest = largest.max(size);
        let halves = square.upper_magnitude().shifted(1) <= divisor.lower_magnitude();
        if halves && size <= largest.shifted(-i64::from(half.precision())) {
            break;
        }
        sum = sum + &term * &weight;
        term = (term * square).over(&divisor)?;
        weight = weight + whole(n + 2 * k).over(&divisor)?;
    }
    // The terms halve, and the weights grow by at most 2 each.
    let weights = weight.upper_magnitude().shifted(1) + Magnitude::power_of_two(2);
    Ok((poles, sum.blurred(term.upper_magnitude() * weights)))
}

fn far(kind: Bessel, order: &ComplexBall, z: &ComplexBall) -> Result<ComplexBall> {
    let (p, q) = (z.ratio(1, 2) + order, z.ratio(1, 2) - order);
    let is_negative = |part: &crate::math::number::Ball| {
        part.sign().map(|sign| sign.is_lt()).ok_or(Error::Imprecise)
    };
    // The order, with the sign of the half plane that z lies in.
    let turned = || Ok::<_, Error>(if is_negative(&z.im)? { -order } else { order.clone() });
    match kind {
        K => {
            let scale = (-z).exp()? * z.pi()?.shifted(-1).sqrt()?;
            (asymptotic(&p, &q, &z.shifted(1))? * scale).over(&z.sqrt()?)
        }
        I => {
            let right = if is_negative(&z.im)? { z.times_i() } else { -&z.times_i() };
            Ok(far(J, order, &right)? * turned()?.shifted(-1).half_turns()?)
        }
        _ if is_negative(&z.re)? => {
            let (first, turn) = (far(J, order, &-z)?, turned()?.half_turns()?);
            if kind == J {
                return Ok(first * turn);
            }
            let jump = ((&turn + turn.recip()?) * first).times_i();
            let own = far(Y, order, &-z)?.over(&turn)?;
            Ok(if is_negative(&z.im)? { own - jump } else { own + jump })
        }
        _ => {
            let phase = (z - (p.shifted(-1) * z.pi()?)).times_i();
            let argument = z.times_i().shifted(1);
            let outgoing = asymptotic(&p, &q, &-&argument)? * phase.exp()?;
            let incoming = match z.im.is_zero() && order.im.is_zero() {
                true => outgoing.conj(),
                false => asymptotic(&p, &q, &argument)? * (-&phase).exp()?,
            };
            let sum = if kind == J { outgoing + incoming } else { (incoming - outgoing).times_i() };
            sum.over(&(z * z.pi()?).shifted(1).sqrt()?)
        }
    }
}
