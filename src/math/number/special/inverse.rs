//! Inverse functions: Newton's method finds a value, and a contraction proves it.

use std::f64::consts::{E, LN_2, PI};

use super::{erf, erfc, spread};
use crate::budget;
use crate::math::number::{Ball, ComplexBall, Magnitude};
use crate::math::{Error, Result};

type Map = fn(&ComplexBall) -> Result<ComplexBall>;

/// Encloses the solution of `f(w) = z` that Newton's method reaches from `guess`. Near a branch point the last
/// `delicate` bits of `z` are what tells the solutions apart.
fn solved(
    (f, slope): (Map, Map),
    z: &ComplexBall,
    guess: &ComplexBall,
    delicate: u32,
) -> Result<ComplexBall> {
    let (precision, centre) = (z.precision().max(32), z.centre());
    let spare = 32 + delicate + 2 * guess.whole_bits() as u32;
    let (mut w, mut bits) = (guess.centre(), precision.min(64));
    for _ in 0..200 {
        budget::poll()?;
        w = w.with_precision(bits + spare).centre();
        let step = (f(&w)? - &centre).over(&slope(&w)?)?.centre();
        w = (&w - &step).centre();
        let scale = w.upper_magnitude().min(Magnitude::power_of_two(-i64::from(delicate) / 2));
        if step.upper_magnitude() <= scale.shifted(-i64::from(bits) / 2 - 4) {
            if bits == precision {
                break;
            }
            bits = (2 * bits).min(precision);
        }
    }
    // If the slope varies by less than half within twice the next step, that disc holds just one solution.
    let steepness = slope(&w)?;
    let reach = (f(&w)? - z).over(&steepness)?.upper_magnitude().shifted(1);
    let variation = (slope(&w.blurred(reach))? - &steepness).over(&steepness)?;
    if variation.upper_magnitude() > Magnitude::power_of_two(-1) {
        return Err(Error::Imprecise);
    }
    Ok(w.blurred(reach).real_if(w.im.is_zero() && z.im.is_zero()).with_precision(precision))
}

/// Whether the ball is too wide, for its distance from a singular point, to be followed by a contraction.
fn is_wide(z: &ComplexBall, distance: Magnitude) -> bool {
    z.radius() > distance.shifted(-6)
}

const PRODUCT: (Map, Map) = (|w| Ok(w * w.exp()?), |w| Ok((w + w.integer(1)) * w.exp()?));

/// `-1 + p - p²/3` with `p = ±√(2 (ez + 1))`, and the bits that cancel under the root.
fn near_branch_point(z: &ComplexBall, is_lower: bool) -> Result<(ComplexBall, u32)> {
    let z = z.centre().with_precision(z.precision() + 64);
    let square = (&z * z.integer(1).exp()? + z.integer(1)).shifted(1);
    let p = if is_lower { -&square.sqrt()? } else { square.sqrt()? };
    let delicate = (-square.upper_magnitude().exponent()).max(0) as u32;
    Ok((p - z.integer(1) - square.over(&z.integer(3))?, delicate))
}

/// The principal branch of Lambert's W.
pub fn lambert(z: &ComplexBall) -> Result<ComplexBall> {
    if z.is_zero() {
        return Ok(z.clone());
    }
    // The slope is a mean of 1/(z + t) over t >= 1/e, and on the reals it is below 2/√(z + 1/e).
    let gap = &z.re + z.re.integer(-1).exp()?;
    if gap.is_positive() && z.re.is_negative() && is_wide(z, gap.lower_magnitude()) {
        let slope = || Ok(Magnitude::power_of_two(1).over(gap.lower_magnitude().sqrt_down()));
        return spread(z, lambert(&z.centre())?, &slope);
    }
    let (x, y, rough) =
        (z.re.to_f64(), z.im.to_f64().abs(), z.centre().with_precision(64).centre());
    let (guess, delicate) = if (x + 1.0 / E).hypot(y) < 0.3 || x < -0.2 && x.hypot(y) < 1.5 {
        near_branch_point(z, false)?
    } else if x >= -0.2 && x.hypot(y) < 3.0 {
        ((&rough * (&rough + z.integer(2))).over(&(&rough * z.integer(3) + z.integer(2)))?, 0)
    } else {
        let (first, second) = (rough.ln()?, rough.ln()?.ln()?);
        (&first - &second + second.over(&first)?, 0)
    };
    let w = solved(PRODUCT, z, &guess, delicate)?;
    // The range lies right of the curve -t cot t + it. Off the real axis it is where w + ln w is ln z itself.
    let is_low = w.im.upper_magnitude() < Magnitude::ONE;
    let is_principal = is_low
        && (&w.re + w.re.integer(1) - w.im.square().shifted(-1)).is_positive()
        || w.im.sign().is_some_and(|sign| sign.is_ne())
            && (&w.im + w.arg()? - z.arg()?).upper_magnitude() < Magnitude::power_of_two(2);
    if is_principal { Ok(w) } else { Err(Error::Imprecise) }
}

/// The real branch below -1, from `-1/e` up to 0.
pub fn lambert_lower(z: &ComplexBall) -> Result<ComplexBall> {
    let height = &z.re * z.integer(1).re.exp()? + z.integer(1).re;
    if z.im.lower_magnitude() > Magnitude::ZERO || height.is_negative() || z.re.is_positive() {
        return Err(Error::undefined("the lower branch of W outside [-1/e..0)"));
    }
    if !height.is_positive() || !z.re.is_negative() {
        return Err(Error::Imprecise);
    }
    let centre = ComplexBall::from(z.re.midpoint());
    let (guess, delicate) = if z.re.to_f64() < -0.25 {
        near_branch_point(&centre, true)?
    } else {
        let logarithm = (-&centre).with_precision(64).ln()?;
        (&logarithm - (-&logarithm).ln()?, 0)
    };
    let w = solved(PRODUCT, z, &guess, delicate)?;
    if (&w.re + w.re.integer(1)).is_negative() { Ok(w) } else { Err(Error::Imprecise) }
}

fn bell(w: &ComplexBall) -> Result<ComplexBall> {
    (-&w.squared()).exp()?.shifted(1).over(&w.pi()?.sqrt()?)
}

pub fn erfinv(z: &ComplexBall) -> Result<ComplexBall> {
    if z.re.is_negative() {
        return Ok(-&erfinv(&-z)?);
    }
    let rest = z.integer(1) - z;
    if z.im.lower_magnitude() > Magnitude::ZERO || rest.re.sign().is_some_and(|sign| sign.is_le()) {
        return Err(Error::undefined("`erfinv` outside (-1..1)"));
    }
    // Its Taylor coefficients are positive, so the slope is at most that at |z|, which is below 1/(1 - |z|).
    let gap = z.re.integer(1) - z.re.square() - z.im.square();
    if gap.is_positive() && is_wide(z, gap.lower_magnitude()) {
        let slope = || Ok(Magnitude::power_of_two(1).over(gap.lower_magnitude()));
        return spread(z, erfinv(&z.centre())?, &slope);
    }
    if z.re.to_f64() < 0.5 {
        let guess = match z.re.to_f64() {
            plain @ 1e-300.. => Ball::near(pxfm::f_erfinv(plain), 64),
            _ => z.re.midpoint(),
        };
        return solved((erf, bell), z, &guess.into(), 0);
    }
    if !rest.re.is_positive() {
        return Err(Error::Imprecise);
    }
    let depth = -rest.re.midpoint().upper_magnitude().log2() * LN_2;
    let guess = match rest.re.to_f64() {
        small @ 1e-300.. => pxfm::f_erfcinv(small),
        _ => (depth - 0.5 * (PI * depth).ln()).sqrt(),
    };
    let guess = Ball::near(guess, 64);
    // Near 1 most bits of z are gone from the rest.
    let known = rest.accuracy().clamp(32, rest.precision().max(32).into()) as u32;
    let rest = rest.with_precision(rest.precision().min(known + 16));
    solved((erfc, |w| Ok(-&bell(w)?)), &rest, &guess.into(), 0)
}
