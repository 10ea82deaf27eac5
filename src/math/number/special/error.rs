//! The error functions and Fresnel's integrals.

use std::f64::consts::{FRAC_PI_2, LOG2_E};

use super::hypergeometric::{asymptotic, is_far, series};
use super::{exp_bound, settled, spread};
use crate::math::number::{Ball, ComplexBall, Magnitude};
use crate::math::{Error, Result};

/// `erfc z` for a large `z`: `exp(-z²) / (z √π)` times a series, and 2 more on the left.
fn far_complement(z: &ComplexBall) -> Result<ComplexBall> {
    let square = z.squared();
    let sum = asymptotic(&z.ratio(1, 2), &z.integer(1), &square)?;
    let tail = (sum * (-&square).exp()?).over(&(z * z.pi()?.sqrt()?))?;
    Ok(if z.re.sign().ok_or(Error::Imprecise)?.is_lt() { tail + z.integer(2) } else { tail })
}

/// Of Kummer's two series, the one in which less cancels.
fn near(z: &ComplexBall) -> Result<ComplexBall> {
    let square = z.squared();
    let sum = match square.re.is_positive() {
        true => series(&[], &[z.ratio(3, 2)], &square)? * (-&square).exp()?,
        false => series(&[z.ratio(1, 2)], &[z.ratio(3, 2), z.integer(1)], &-&square)?,
    };
    (sum * z).shifted(1).over(&z.pi()?.sqrt()?)
}

fn enclose(z: &ComplexBall, is_complement: bool) -> Result<ComplexBall> {
    let (centre, precision) = (z.centre(), z.precision().max(32));
    let size = centre.size().powi(2);
    let is_far = is_far(size, precision.into());
    let cancelling = match () {
        () if is_far => 2.0 * z.whole_bits(),
        () if is_complement || !z.re.is_zero() && !z.im.is_zero() => size * LOG2_E,
        () => 0.0,
    };
    let value = settled(precision, cancelling, &|bits| {
        let z = centre.with_precision(bits);
        let value = if is_far { far_complement(&z)? } else { near(&z)? };
        Ok(if is_far == is_complement { value } else { z.integer(1) - value })
    })?;
    let slope = || {
        let height = Ball::of_bound(z.im.upper_magnitude()).square();
        Ok(exp_bound(&(height - Ball::of_bound(z.re.lower_magnitude()).square()))?.shifted(1))
    };
    Ok(spread(z, value, &slope)?.real_if(z.im.is_zero()))
}

pub fn erf(z: &ComplexBall) -> Result<ComplexBall> {
    Ok(enclose(z, false)?.on_axis_of(z))
}

pub fn erfc(z: &ComplexBall) -> Result<ComplexBall> {
    if z.re.is_zero() { Ok(z.integer(1) - erf(z)?) } else { enclose(z, true) }
}

pub fn erfi(z: &ComplexBall) -> Result<ComplexBall> {
    Ok(-&erf(&z.times_i())?.times_i())
}

/// The integral from 0 of the sine, or else the cosine, of `πt²/2`.
pub fn fresnel(z: &ComplexBall, is_sine: bool) -> Result<ComplexBall> {
    let (centre, precision) = (z.centre(), z.precision().max(32));
    let size = FRAC_PI_2 * centre.size().powi(2);
    let is_far = is_far(size, precision.into());
    let cancelling = if is_far { 2.0 * z.whole_bits() } else { size * LOG2_E };
    let value = settled(precision, cancelling, &|bits| {
        let z = centre.with_precision(bits);
        if is_far { far_fresnel(&z, is_sine) } else { near_fresnel(&z, is_sine) }
    })?;
    let slope = || {
        let height = z.re.upper_magnitude() * z.im.upper_magnitude() * z.pi()?.upper_magnitude();
        let angle = (z.upper_magnitude() * z.upper_magnitude()).shifted(1);
        let factor = if is_sine { angle.min(Magnitude::ONE) } else { Magnitude::ONE };
        Ok(exp_bound(&Ball::of_bound(height))? * factor)
    };
    Ok(spread(z, value, &slope)?.on_axis_of(z))
}

fn near_fresnel(z: &ComplexBall, is_sine: bool) -> Result<ComplexBall> {
    let angle = (z.squared() * z.pi()?).shifted(-1);
    let (argument, odd) = (-&angle.squared().shifted(-2), if is_sine { 3 } else { 1 });
    let lower = [z.ratio(odd + 4, 4), z.ratio(odd, 2), z.integer(1)];
    let sum = series(&[z.ratio(odd, 4)], &lower, &argument)? * z;
    if is_sine { (sum * angle).over(&z.integer(3)) } else { Ok(sum) }
}

/// `C ± iS = (1 ± i)/2 erf(√π (1 ∓ i) z/2)`.
fn far_fresnel(z: &ComplexBall, is_sine: bool) -> Result<ComplexBall> {
    let scale = z.pi()?.sqrt()?.shifted(-1);
    let part = |unit: ComplexBall| -> Result<ComplexBall> {
        Ok((z.integer(1) - far_complement(&(z * unit.conj() * &scale))?) * unit)
    };
    let diagonal = z.integer(1) + z.integer(1).times_i();
    let (minus, plus) = (part(diagonal.conj())?, part(diagonal)?);
    Ok(if is_sine { (minus - plus).times_i() } else { plus + minus }.shifted(-2))
}
