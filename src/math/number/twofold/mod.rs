//! Real balls that need no heap: the midpoint is the sum of two floats, which holds about 30 digits.
//!
//! The operations on midpoints are those of Joldes, Muller and Popescu (2017), whose relative errors
//! are proved to be below 16·2^-106, and the root is that of Lefèvre and others (2023). Each gives
//! `None` where it cannot vouch for a result, and the caller then turns to `Ball`.

mod disc;
mod functions;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::ops::Neg;

pub use disc::Disc;

use super::{Ball, Integer, Magnitude, Rational};

/// The reals within `radius` of `high + low`, where `low` is below half a unit in the last place of `high`.
#[derive(Clone, Copy, Debug)]
pub struct Twofold {
    high: f64,
    low: f64,
    radius: f64,
}

const fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// Bounds the relative error of one operation on midpoints.
const ROUNDING: f64 = two_to(-101);
/// Covers the rounding of the few operations that compute a radius, and the `low` that they leave out.
const SLACK: f64 = 1.0 + two_to(-45);
/// With midpoints between these sizes, no product overflows and none underflows to any effect.
const RANGE: i64 = 400;
/// Covers what underflows in a radius.
const LEAST_RADIUS: f64 = two_to(-500);

/// `a + b` and its rounding error (Knuth).
#[inline(always)]
fn exact_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

/// The same where `a` is not the smaller (Dekker).
#[inline(always)]
fn ordered_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    (sum, b - (sum - a))
}

/// `a * b` and its rounding error, from halves of 26 bits (Veltkamp and Dekker).
#[inline(always)]
fn exact_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |x: f64| {
        let spread = x * (two_to(27) + 1.0);
        let upper = spread - (spread - x);
        (upper, x - upper)
    };
    let ((a1, a0), (b1, b0), product) = (halves(a), halves(b), a * b);
    (product, (((a1 * b1 - product) + a1 * b0) + a0 * b1) + a0 * b0)
}

/// The float as `mantissa * 2^exponent`.
fn dyadic(x: f64) -> (Integer, i64) {
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(x);
    ((mantissa as i64 * i64::from(sign)).into(), exponent.into())
}

impl Twofold {
    const ONE: Self = Self::exact(1.0);

    const fn exact(high: f64) -> Self {
        Self { high, low: 0.0, radius: 0.0 }
    }

    /// The result of one operation, whose operands' radii moved it by at most `spread`.
    #[inline(always)]
    fn rounded((high, low): (f64, f64), spread: f64) -> Option<Self> {
        let radius = (spread + high.abs() * ROUNDING) * SLACK + LEAST_RADIUS;
        let is_in_range = high == 0.0 || (two_to(-RANGE)..two_to(RANGE)).contains(&high.abs());
        (is_in_range && radius < two_to(RANGE)).then_some(Self { high, low, radius })
    }

    #[inline]
    pub fn of_integer(n: &Integer) -> Option<Self> {
        match *n {
            Integer::Small(n) if n.unsigned_abs() < 1 << 53 => Some(Self::exact(n as f64)),
            _ if n.bits() < 127 => Self::of_wide(n.to()?, 0, 0.0),
            _ => Self::of_ball(&Ball::from_integer(n.clone(), 126)),
        }
    }

    #[inline]
    pub fn of_rational(q: &Rational) -> Option<Self> {
        match q.as_words() {
            Some((above, below)) if (above.unsigned_abs() | below as u64) < 1 << 53 => {
                let (above, below) = (above as f64, below as f64);
                let high = above / below;
                let (product, error) = exact_product(high, below);
                Self::rounded(ordered_sum(high, ((above - product) - error) / below), 0.0)
            }
            _ => Self::of_long_rational(q),
        }
    }

    fn of_long_rational(q: &Rational) -> Option<Self> {
        if q.height() > 300 {
            return Self::of_ball(&Ball::from_rational(q, 126));
        }
        let above = Self::of_integer(q.numerator())?;
        if q.is_integer() { Some(above) } else { above.over(Self::of_integer(q.denominator())?) }
    }

    pub fn of_ball(ball: &Ball) -> Option<Self> {
        let short = ball.with_precision(126);
        let (mantissa, exponent) = short.parts();
        let radius = match short.radius().exponent() {
            ..-900 => 0.0,
            RANGE.. => return None,
            size => two_to(size),
        };
        Self::of_wide(mantissa.to()?, exponent, radius)
    }

    fn of_wide(mantissa: i128, exponent: i64, radius: f64) -> Option<Self> {
        let scale = (exponent.abs() < 2 * RANGE).then(|| two_to(exponent))?;
        let high = mantissa as f64;
        let low = (mantissa - high as i128) as f64;
        Self::rounded(ordered_sum(high * scale, low * scale), radius)
    }

    pub fn to_ball(self, precision: u32) -> Ball {
        let [high, low] = [self.high, self.low].map(|part| {
            let (mantissa, exponent) = dyadic(part);
            Ball::new(mantissa, exponent, Magnitude::ZERO, precision)
        });
        let (radius, exponent) = dyadic(self.radius);
        (high + low).widened(Magnitude::above(&radius, exponent))
    }

    /// No member is further from zero than this.
    #[inline(always)]
    fn upper(self) -> f64 {
        (self.high.abs() + self.radius) * SLACK
    }

    /// No member is closer to zero than this, which is `None` if zero may be one.
    #[inline(always)]
    fn lower(self) -> Option<f64> {
        let least = (self.high.abs() * (2.0 - SLACK) - self.radius) * (2.0 - SLACK);
        (least > self.high.abs() * two_to(-40)).then_some(least)
    }

    fn midpoint(self) -> Self {
        Self { radius: 0.0, ..self }
    }

    fn widened(self, error: f64) -> Option<Self> {
        Self::rounded((self.high, self.low), self.radius + error)
    }

    /// Whether this many leading bits are known.
    pub fn has_bits(self, bits: u32) -> bool {
        bits < 200 && self.radius * two_to(bits.into()) < self.high.abs()
    }

    /// The side of zero that all members are on.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        self.lower().map(|_| if self.high < 0.0 { Ordering::Less } else { Ordering::Greater })
    }

    /// The floor that all members have, if none of them is whole.
    pub fn floor(self) -> Option<i64> {
        let guess = (self.high.abs() < two_to(52)).then(|| self.high.floor())?;
        let is_above = |whole: f64| Some(self.minus(Self::exact(whole))?.sign()?.is_gt());
        (is_above(guess)? && !is_above(guess + 1.0)?).then_some(guess as i64)
    }

    /// Whether it is certain that no member is a decimal of at most 20 digits.
    pub fn holds_no_short_decimal(self) -> bool {
        let is_between_steps = || {
            let leading = self.lower()?.log10().floor() as i64;
            let scaled = self.times(Self::exact(10.0).pow(20 - leading)?)?;
            // At this size `high` is whole, so the fraction is that of `low`.
            Self { high: scaled.low, low: 0.0, radius: scaled.radius }.floor()
        };
        is_between_steps().is_some()
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Option<Self> {
        let (high, carry) = exact_sum(self.high, other.high);
        let (low, rest) = exact_sum(self.low, other.low);
        let (high, low) = ordered_sum(high, carry + low);
        Self::rounded(ordered_sum(high, rest + low), self.radius + other.radius)
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Option<Self> {
        self.plus(-other)
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Option<Self> {
        let (high, low) = exact_product(self.high, other.high);
        let cross = self.high * other.low + self.low * other.high;
        let spread = self.upper() * other.radius + other.high.abs() * self.radius;
        Self::rounded(ordered_sum(high, low + cross), spread)
    }

    pub fn over(self, divisor: Self) -> Option<Self> {
        let (least, guess) = (divisor.lower()?, self.high / divisor.high);
        let (high, low) = exact_product(divisor.high, guess);
        let (high, carry) = ordered_sum(high, divisor.low * guess);
        let (high, low) = ordered_sum(high, carry + low);
        let rest = ((self.high - high) + (self.low - low)) / divisor.high;
        // |a/b - m/n| <= (r + |m/n| s) / |b| for a = m ± r and b = n ± s.
        Self::rounded(
            ordered_sum(guess, rest),
            (self.radius + guess.abs() * divisor.radius) / least,
        )
    }

    pub fn sqrt(self) -> Option<Self> {
        let (least, guess) = (self.lower().filter(|_| self.high > 0.0)?, self.high.sqrt());
        let (high, low) = exact_product(guess, guess);
        let rest = (((self.high - high) - low) + self.low) / (2.0 * guess);
        Self::rounded(ordered_sum(guess, rest), self.radius / (2.0 * least.sqrt()))
    }

    pub fn pow(self, exponent: i64) -> Option<Self> {
        let (size, mut power) = (exponent.unsigned_abs(), self);
        let Some(length) = size.checked_ilog2() else { return Some(Self::ONE) };
        for position in (0..length).rev() {
            power = power.times(power)?;
            if size >> position & 1 == 1 {
                power = power.times(self)?;
            }
        }
        if exponent < 0 { Self::ONE.over(power) } else { Some(power) }
    }

    pub fn abs(self) -> Self {
        if self.high < 0.0 { -self } else { self }
    }
}

impl Neg for Twofold {
    type Output = Self;
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }
}
