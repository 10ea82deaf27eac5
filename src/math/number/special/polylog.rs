//! The polylogarithm `Σ z^k / k^s`, continued to the plane that is cut from 1 on.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::hurwitz::hurwitz;
use super::{settled, spread, zeta};
use crate::budget;
use crate::math::number::{ComplexBall, Magnitude};
use crate::math::{Error, Result};

/// Up to this precision the values of zeta are kept, since quadrature asks for them again and again.
const MOST_KEPT_BITS: u32 = 1_024;

thread_local! {
    static ZETAS: RefCell<BTreeMap<i64, (u32, ComplexBall)>> = RefCell::default();
}

pub fn polylog(s: &ComplexBall, z: &ComplexBall) -> Result<ComplexBall> {
    let rest = z.integer(1) - z;
    if rest.is_zero() {
        return match (&s.re - s.re.integer(1)).sign() {
            Some(sign) if sign.is_gt() => zeta(0, s),
            Some(_) => Err(Error::undefined("`polylog` of 1 for an order up to 1")),
            None => Err(Error::Imprecise),
        };
    }
    rest.check_off_cut()?;
    if s.radius() > Magnitude::power_of_two(-2) {
        return Err(Error::Imprecise);
    }
    // For s > 0 the slope is a mean of 1/(1 - zu)² over u in (0, 1), and for s > 1 one of 1/(1 - zu).
    let distance = match rest.re.is_positive() {
        true => rest.re.lower_magnitude().min(Magnitude::ONE),
        false => z.im.lower_magnitude().over(z.upper_magnitude()).shifted(-1),
    };
    if s.im.is_zero() && s.re.is_positive() && !distance.is_zero() {
        let is_mild = (&s.re - s.re.integer(1)).is_positive();
        let slope =
            || Ok(Magnitude::ONE.over(if is_mild { distance } else { distance * distance }));
        return spread(z, directly(s, &z.centre())?, &slope);
    }
    directly(s, z)
}

fn directly(s: &ComplexBall, z: &ComplexBall) -> Result<ComplexBall> {
    let precision = z.precision().max(s.precision()).max(32);
    let is_real = s.im.is_zero() && z.im.is_zero() && (z.re.integer(1) - &z.re).is_positive();
    let size = z.abs()?.upper_magnitude();
    let is_small = size.log2() < if s.as_whole().is_some() { -0.2 } else { -1.0 };
    // With a high order a few dozen terms do on the unit circle too.
    let is_steep = |bits: u32| s.re.to_f64() > f64::from(bits) / 6.0 && size <= Magnitude::ONE;
    let is_near_one = (z.integer(1) - z).size() < 0.4;
    let cancelling = if is_small || is_steep(2 * precision) {
        0.0
    } else {
        (s.size() + 2.0) * f64::from(precision).log2()
    };
    settled(precision, cancelling, &|bits| {
        let (s, z) = (s.with_precision(bits), z.with_precision(bits));
        let value = match s.as_whole() {
            Some(0) => z.over(&(z.integer(1) - &z))?,
            Some(n @ 2..=32) if is_near_one && bits <= MOST_KEPT_BITS => near_one(n, &z)?,
            _ if is_small || is_steep(bits) => series(&s, &z, size)?,
            _ => by_hurwitz(&s, &z)?,
        };
        Ok(value.real_if(is_real))
    })
}

fn whole_zeta(n: i64, like: &ComplexBall) -> Result<ComplexBall> {
    let (bits, known) = (like.precision(), ZETAS.with_borrow(|known| known.get(&n).cloned()));
    if let Some((_, value)) = known.filter(|known| known.0 >= bits) {
        return Ok(value.with_precision(bits));
    }
    let value = zeta(0, &like.integer(n).with_precision(bits + bits / 2))?;
    ZETAS.with_borrow_mut(|known| known.insert(n, (bits + bits / 2, value.clone())));
    Ok(value.with_precision(bits))
}

/// In powers of `ln z`, which must be below 1 in size (DLMF 25.12.12). Past the order, the coefficient `ζ(n - k)/k!`
/// is below `4 (2π)^(n - k - 1)`.
fn near_one(n: i64, z: &ComplexBall) -> Result<ComplexBall> {
    let small = z.ln()?;
    let size = small.abs()?.upper_magnitude();
    if size > Magnitude::ONE {
        return Err(Error::Imprecise);
    }
    let (mut sum, mut power, mut bound) = (z.integer(0), z.integer(1), Magnitude::ONE);
    for k in 0i64.. {
        budget::poll()?;
        let error = bound.shifted(2 * (n - k) + 1);
        if k > n && error.exponent() < -i64::from(z.precision()) {
            return Ok(sum.blurred(error));
        }
        let coefficient = match n - k {
            1 => (1..n).fold(-&(-&small).ln()?, |sum, j| sum + z.ratio(1, j)),
            argument => whole_zeta(argument, z)?,
        };
        sum = sum + &power * coefficient;
        (power, bound) = ((power * &small).over(&z.integer(k + 1))?, bound * size);
    }
    Ok(sum)
}

/// For `|z| <= size <= 1`. The tail is bounded by a geometric series, or for a large order by an integral.
fn series(s: &ComplexBall, z: &ComplexBall, size: Magnitude) -> Result<ComplexBall> {
    let least = s.re.to_f64() - s.radius().log2().exp2();
    let (mut sum, mut power, mut bound) = (z.integer(0), z.clone(), size);
    for k in 1i64.. {
        budget::poll()?;
        let weight = z.integer(k).raised(&-s)?;
        let ratio = (size.log2() + (-least).max(0.0) * (1.0 + 1.0 / k as f64).log2()).exp2();
        let terms = match () {
            () if ratio < 0.97 => Some(Magnitude::power_of_two(6)),
            () if least > 2.5 => Some(z.integer(k + 1).upper_magnitude()),
            () => None,
        };
        if let Some(error) = terms.map(|terms| terms * bound * weight.upper_magnitude())
            && error <= size.shifted(-i64::from(z.precision()))
        {
            return Ok(sum.blurred(error));
        }
        sum = sum + &power * weight;
        // Squaring keeps the rectangles from growing with every turn.
        power = if z.im.is_zero() { power * z } else { z.pow(&(k + 1).into())? };
        bound = bound * size;
    }
    Ok(sum)
}

/// `Γ(t) (2π)^-t (i^t ζ(t, ½ + b) + i^-t ζ(t, ½ - b))` with `t = 1 - s` and `b = ln(-z)/(2πi)`, after Jonquière.
/// At a pole of gamma the bracket is zero, and its slope takes its place.
fn by_hurwitz(s: &ComplexBall, z: &ComplexBall) -> Result<ComplexBall> {
    let (t, tau) = (s.integer(1) - s, z.pi()?.shifted(1));
    let offset = -&(-z).ln()?.over(&tau)?.times_i();
    let pole = t.as_whole().filter(|&n| n <= 0);
    let mut bracket = z.integer(0);
    for side in [z.integer(1), z.integer(-1)] {
        let jet = hurwitz(&t, &(z.ratio(1, 2) + &offset * &side), 1 + usize::from(pole.is_some()))?;
        let value = match pole {
            Some(_) => &jet[1] + (&jet[0] * &side * &tau).shifted(-2).times_i(),
            None => jet[0].clone(),
        };
        bracket = bracket + value * (&t * side).shifted(-1).half_turns()?;
    }
    let gamma = match pole {
        Some(_) => t.half_turns()?.over(&s.gamma()?)?,
        None => t.gamma()?,
    };
    Ok(bracket * gamma * tau.raised(&-&t)?)
}
