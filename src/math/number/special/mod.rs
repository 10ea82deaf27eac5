//! The special functions on balls, with the branches of mpmath.
//!
//! Most are computed at the exact centre, with as many further bits as cancel, and then widened by a bound on the
//! slope. A rectangle that reaches across a pole or a cut is `Imprecise`, so an enclosure proves analyticity.

mod airy;
mod bessel;
mod elliptic;
mod error;
mod hurwitz;
mod hypergeometric;
mod integrals;
mod inverse;
mod polylog;
mod zeta;

pub use airy::{Airy, airy};
pub use bessel::{Bessel, bessel};
pub use elliptic::elliptic;
pub use error::{erf, erfc, erfi, fresnel};
pub use integrals::{cosine_integral, euler_gamma, exponential_integral, sine_integral};
pub use inverse::{erfinv, lambert, lambert_lower};
pub use polylog::polylog;
pub use zeta::{polygamma, stieltjes, zeta};

use super::{Ball, ComplexBall, Magnitude, Rational};
use crate::budget::Stop;
use crate::math::{Error, Result};

/// No value is computed in which more bits than this would cancel.
const MOST_CANCELLING: f64 = 400_000.0;

fn too_far() -> Error {
    Error::invalid("no method here reaches a special function with such large arguments")
}

impl ComplexBall {
    fn centre(&self) -> Self {
        Self { re: self.re.midpoint(), im: self.im.midpoint() }
    }

    /// Roughly the absolute value.
    fn size(&self) -> f64 {
        self.re.to_f64().hypot(self.im.to_f64())
    }

    /// The bits before the point, which a phase loses.
    fn whole_bits(&self) -> f64 {
        self.upper_magnitude().exponent().max(0) as f64
    }

    /// No member is closer to zero than this.
    fn lower_magnitude(&self) -> Magnitude {
        self.re.lower_magnitude().max(self.im.lower_magnitude())
    }

    /// Widens both parts, also of a real ball.
    fn blurred(&self, error: Magnitude) -> Self {
        Self { re: self.re.widened(error), im: self.im.widened(error) }
    }

    /// A fraction at this ball's precision.
    fn ratio(&self, above: i64, below: i64) -> Self {
        Ball::from_rational(&Rational::of(above, below), self.precision().max(64)).into()
    }

    fn pi(&self) -> Result<Self> {
        Ok(Ball::pi(self.precision().max(64))?.into())
    }

    fn squared(&self) -> Self {
        self * self
    }

    fn real_if(self, is_real: bool) -> Self {
        if is_real { self.re.into() } else { self }
    }

    /// The value of an odd function that is real on the reals stays on the axis that `z` is on.
    fn on_axis_of(self, z: &Self) -> Self {
        if z.re.is_zero() { Self { re: Ball::ZERO, ..self } } else { self.real_if(z.im.is_zero()) }
    }

    /// Fails if the rectangle lies on both sides of the negative axis, or holds zero.
    fn check_off_cut(&self) -> Result<()> {
        let is_clear = self.excludes_zero() && (self.re.is_positive() || self.im.sign().is_some());
        if is_clear { Ok(()) } else { Err(Error::Imprecise) }
    }

    /// The integer that it is exactly, if that is below `2^50`.
    pub fn as_whole(&self) -> Option<i64> {
        let x = self.as_real().filter(|x| x.is_exact() && x.upper_magnitude().exponent() <= 50)?;
        let (mantissa, exponent) = x.parts();
        (x.is_zero() || mantissa.trailing_zeros() as i64 + exponent >= 0).then(|| x.to_f64() as i64)
    }

    /// The principal power.
    fn raised(&self, exponent: &Self) -> Result<Self> {
        match exponent.as_whole() {
            Some(n @ 0..) => self.pow(&n.into()),
            Some(n) => self.recip()?.pow(&(-n).into()),
            None => (self.ln()? * exponent).exp(),
        }
    }

    /// `exp(iπ self)`, exactly at multiples of ½.
    fn half_turns(&self) -> Result<Self> {
        match self.shifted(1).as_whole() {
            Some(quarters) => {
                Ok((0..quarters.rem_euclid(4)).fold(self.integer(1), |unit, _| unit.times_i()))
            }
            None => (self * self.pi()?).times_i().exp(),
        }
    }
}

/// A bound on the exponential of every member.
fn exp_bound(x: &Ball) -> Result<Magnitude> {
    match (x.midpoint() + Ball::of_bound(x.radius())).with_precision(64).exp() {
        Err(Error::Stopped(Stop::Past(_))) => Err(Error::Imprecise),
        value => Ok(value?.upper_magnitude()),
    }
}

/// Computes with `cancelling` further bits, and again with more for as long as that is needed and helps.
fn settled(
    precision: u32,
    cancelling: f64,
    compute: &dyn Fn(u32) -> Result<ComplexBall>,
) -> Result<ComplexBall> {
    if cancelling > MOST_CANCELLING {
        return Err(too_far());
    }
    let mut working = (precision + cancelling as u32 + 24).next_multiple_of(32);
    let mut best: Option<ComplexBall> = None;
    for _ in 0..4 {
        match compute(working) {
            Ok(value) => {
                let error = value.radius();
                let is_stuck = best.is_some_and(|before| error.shifted(8) > before.radius());
                if is_stuck || error.shifted(i64::from(precision) - 4) <= value.lower_magnitude() {
                    return Ok(value.with_precision(precision));
                }
                best = Some(value);
            }
            Err(Error::Imprecise) => {}
            Err(error) => return Err(error),
        }
        working *= 2;
    }
    best.map(|value| value.with_precision(precision)).ok_or(Error::Imprecise)
}

/// The `value` at the centre of `z`, widened by the radius times a bound on the slope.
fn spread(
    z: &ComplexBall,
    value: ComplexBall,
    slope: &dyn Fn() -> Result<Magnitude>,
) -> Result<ComplexBall> {
    if z.radius().is_zero() {
        return Ok(value);
    }
    Ok(value.blurred(slope()? * z.radius()).real_if(z.im.is_zero() && value.im.is_zero()))
}

/// A solution of an equation with `|y''| <= friction |y'| + stiffness |y|`, by its size and slope at a point.
struct Solution {
    value: Magnitude,
    slope: Magnitude,
    friction: Magnitude,
    /// Not zero.
    stiffness: Magnitude,
}

impl Solution {
    /// A bound on `|y''|` within `reach` of the point. By Gronwall's lemma `√stiffness |y| + |y'|` grows at most at
    /// the rate `√stiffness + friction`.
    fn bend(&self, reach: Magnitude) -> Result<Magnitude> {
        let root = self.stiffness.sqrt_down();
        let rate = self.stiffness.over(root) + self.friction;
        Ok((root * self.value + self.slope) * exp_bound(&Ball::of_bound(rate * reach))? * rate)
    }

    /// A bound on the difference quotients from the point.
    fn secant(&self, reach: Magnitude) -> Result<Magnitude> {
        Ok(self.slope + (self.bend(reach)? * reach).shifted(-1))
    }
}
