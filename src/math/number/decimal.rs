//! Decimal digits that are certain.

use std::cell::Cell;
use std::f64::consts::{LOG2_10, LOG10_2};

use super::{Ball, Integer, Number, Rational};
use crate::math::Result;

/// Bits that a computation carries beyond the digits shown, so that long chains of steps still show them all.
const GUARD_BITS: u32 = 128;
/// An exact decimal with at most this many significant digits is shown whole.
pub const WHOLE_DIGITS: u32 = 30;
/// An exact decimal with more significant digits than this may become an approximation.
pub const EXACT_DIGITS: u32 = 1_000;

thread_local! {
    static HAS_FALLEN_SHORT: Cell<bool> = const { Cell::new(false) };
}

/// Whether a ball has given fewer digits than were asked of it, on this thread, since this was last asked.
pub fn has_fallen_short() -> bool {
    HAS_FALLEN_SHORT.take()
}

pub fn bits_for(digits: u32) -> u32 {
    (f64::from(digits) * LOG2_10).ceil() as u32
}

pub fn working_precision(digits: u32) -> u32 {
    bits_for(digits) + GUARD_BITS
}

/// The value `significand * 10^place`, where every digit of the significand counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digits {
    pub significand: Integer,
    pub place: i64,
}

impl Digits {
    /// The digits of a fraction that ends within `most` significant ones, without trailing zeros.
    pub fn whole(value: &Rational, most: u32) -> Result<Option<Self>> {
        let mut digits = Real::Exact(value).significant(most)?;
        if Rational::from(digits.significand.clone()) * Rational::power_of_ten(digits.place)?
            != *value
        {
            return Ok(None);
        }
        while !digits.significand.is_zero() && (&digits.significand % Integer::from(10)).is_zero() {
            digits = Self {
                significand: digits.significand / Integer::from(10),
                place: digits.place + 1,
            };
        }
        Ok(Some(digits))
    }
}

/// A real number whose digits are wanted.
#[derive(Clone, Copy)]
pub enum Real<'a> {
    Exact(&'a Rational),
    Enclosed(&'a Ball),
}

impl Real<'_> {
    /// The least and the greatest integer that `|self| / 10^place` may round to. Halves round up.
    fn rounded(self, place: i64) -> Result<(Integer, Integer)> {
        match self {
            Self::Exact(value) => {
                let scale = Integer::from(10).pow(place.unsigned_abs())?;
                let (mut above, mut below) = (value.numerator().abs(), value.denominator().clone());
                if place < 0 {
                    above = above * scale
                } else {
                    below = below * scale
                }
                let nearest = ((&above << 1) + &below).try_div_rem(&(&below << 1))?.0;
                Ok((nearest.clone(), nearest))
            }
            Self::Enclosed(ball) => {
                let ball = ball.abs().with_precision(ball.precision() + 32);
                let scale = ball.integer(10).pow(&place.unsigned_abs().into())?;
                let scaled = if place < 0 { &ball * scale } else { ball.over(&scale)? };
                (scaled + ball.integer(1).shifted(-1)).floors()
            }
        }
    }

    fn signed(self, size: Integer, place: i64) -> Digits {
        let is_negative = match self {
            Self::Exact(value) => value.is_negative(),
            Self::Enclosed(ball) => ball.is_negative(),
        };
        Digits { significand: if is_negative { -size } else { size }, place }
    }

    /// The value rounded at the digit worth `10^place`, if that digit is certain.
    pub fn at_place(self, place: i64) -> Result<Option<Digits>> {
        let (low, high) = self.rounded(place)?;
        HAS_FALLEN_SHORT.set(HAS_FALLEN_SHORT.get() || low != high);
        Ok((low == high).then(|| self.signed(low, place)))
    }

    /// The value correctly rounded to `count` significant digits, or to as many as are certain.
    ///
    /// If none is, the result is a zero at the lowest place where the value certainly rounds to zero.
    pub fn significant(self, wanted: u32) -> Result<Digits> {
        let (log2, known) = match self {
            Self::Exact(value) if value.is_zero() => {
                return Ok(Digits { significand: Integer::ZERO, place: 0 });
            }
            Self::Enclosed(ball) if ball.is_zero() => {
                return Ok(Digits { significand: Integer::ZERO, place: 0 });
            }
            Self::Exact(value) => (value.log2(), f64::INFINITY),
            Self::Enclosed(ball) => {
                (ball.upper_magnitude().log2(), ball.accuracy() as f64 * LOG10_2 + 2.0)
            }
        };
        let mut count = f64::from(wanted).min(known).max(0.0) as i64;
        // The place of the leading digit: never too high, and raised below if too low.
        let mut leading = (log2 * LOG10_2 - 1e-6 - 1.0 / known.max(1.0).exp2()).floor() as i64;
        while count > 0 {
            let place = leading + 1 - count;
            let ((low, high), overflow) = (
                self.rounded(place)?,
                Integer::from(10).pow(count.unsigned_abs() - 1)? * Integer::from(10),
            );
            if low >= overflow {
                leading += 1;
            } else if low == high && !low.is_zero() {
                HAS_FALLEN_SHORT.set(HAS_FALLEN_SHORT.get() || count < wanted.into());
                return Ok(self.signed(low, place));
            } else {
                count -= 1;
            }
        }
        HAS_FALLEN_SHORT.set(true);
        Ok(Digits {
            significand: Integer::ZERO,
            place: ((log2 + 1.0) * LOG10_2 + 1e-6).ceil() as i64,
        })
    }
}

impl Number {
    /// Whether it is an approximation that cannot stand for a decimal which would be shown whole.
    pub fn holds_no_whole_decimal(&self) -> Result<bool> {
        let Self::Approximate(z) = self else { return Ok(false) };
        if let Some(value) = z.as_twofold() {
            return Ok(value.holds_no_short_decimal());
        }
        let Some(ball) = z.as_real() else { return Ok(false) };
        let Digits { significand, place } =
            Real::Enclosed(&ball.midpoint()).significant(WHOLE_DIGITS)?;
        let nearest = ball.integer(significand) * ball.integer(10).pow(&place.into())?;
        Ok((ball - nearest).sign().is_some())
    }

    /// Trades an exact decimal that has grown long for an approximation, so that iterations stay fast.
    pub fn shortened(self, digits: u32) -> Result<Self> {
        if !self.is_decimal() || self.height() <= EXACT_DIGITS.into() {
            return Ok(self);
        }
        let most = u64::from(bits_for(digits.max(EXACT_DIGITS))) + 4;
        if self.height() <= most {
            return Ok(self);
        }
        if let Some(value) = self.as_rational() {
            // A power of ten makes a number long without giving it significant digits.
            let tens = value.numerator().trailing_zeros() as i64
                - value.denominator().trailing_zeros() as i64;
            let is_mostly_tens =
                (value.height() as f64 - tens.abs() as f64 * LOG2_10).abs() <= most as f64;
            if is_mostly_tens && (value.as_ref() * Rational::power_of_ten(-tens)?).height() <= most
            {
                return Ok(self);
            }
        }
        Self::approximate(self.to_ball(working_precision(digits.max(EXACT_DIGITS))))
    }
}
