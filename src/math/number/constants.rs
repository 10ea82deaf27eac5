//! π and ln 2 to any precision, remembered once computed.

use std::sync::{Mutex, PoisonError};

use super::series::{Term, sum_split};
use super::{Ball, Integer, Magnitude};
use crate::budget;
use crate::math::Result;

static PI: Mutex<Ball> = Mutex::new(Ball::ZERO);
static LN_2: Mutex<Ball> = Mutex::new(Ball::ZERO);

/// The result depends on the precision alone, not on what was remembered, so `why` reproduces it to the bit.
pub(super) fn remembered(
    memory: &Mutex<Ball>,
    precision: u32,
    compute: fn(u32) -> Result<Ball>,
) -> Result<Ball> {
    let lock = || memory.lock().unwrap_or_else(PoisonError::into_inner);
    let mut known = lock().clone();
    if known.precision() < precision + 64 {
        known = compute(precision + 128)?;
        *lock() = known.clone();
    }
    let rounded = known.midpoint().with_precision(precision);
    Ok(rounded.midpoint().widened(Magnitude::power_of_two(3 - i64::from(precision))))
}

impl Ball {
    pub fn pi(precision: u32) -> Result<Self> {
        remembered(&PI, precision, chudnovsky)
    }

    pub fn ln_2(precision: u32) -> Result<Self> {
        remembered(&LN_2, precision, ln_2)
    }
}

/// `426880 √10005 / π = Σ (6k)! (13591409 + 545140134 k) / ((3k)! k!³ (-640320)^(3k))`; a term gains 47 bits.
fn chudnovsky(precision: u32) -> Result<Ball> {
    let count = u64::from(precision) / 47 + 2;
    let (t, q) = sum_split(count, 15, precision, |k| {
        let k = i128::from(k);
        Term {
            p: (-(6 * k - 5) * (2 * k - 1) * (6 * k - 1)).into(),
            // 640320³/24 = 333833583375 * 2^15.
            q: (k * k * k * 333_833_583_375).into(),
            weight: (13_591_409 + 545_140_134 * k).into(),
        }
    })?;
    let sum = t + &q * q.integer(13_591_409);
    let (root, ratio) =
        budget::both(precision.into(), &|| q.integer(10_005).sqrt(), &|| q.over(&sum));
    let pi = root? * q.integer(426_880) * ratio?;
    Ok(pi.widened(Magnitude::power_of_two(-i64::from(precision))))
}

/// `ln 2 = 3/4 Σ (-1)^k k!² / (2^k (2k+1)!)`; a term gains 3 bits.
fn ln_2(precision: u32) -> Result<Ball> {
    let term = |k: u64| Term { p: -Integer::from(k), q: (2 * k + 1).into(), weight: Integer::ONE };
    let (t, q) = sum_split(u64::from(precision) / 3 + 1, 2, precision, term)?;
    let sum = (t.over(&q)? + q.integer(1)).widened(Magnitude::power_of_two(-i64::from(precision)));
    Ok((sum * q.integer(3)).shifted(-2))
}
