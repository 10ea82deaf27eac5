//! One cell of a column, in the form in which it is packed.

use std::cmp::Ordering;

use jiff::SignedDuration;
use jiff::civil::{self, DateTime};

use crate::math::daily::calendar::Date;
use crate::math::number::{Integer, Number, Rational};
use crate::object::{Object, Truth};

/// A packed decimal has a power of ten of at most this size.
pub const MOST_EXPONENT: i8 = 100;
pub const MICROSECONDS_A_DAY: i64 = 86_400_000_000;
const EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

#[derive(Clone, Copy, Debug)]
pub enum Cell<'a> {
    Missing,
    Whole(i64),
    /// The digits, and the power of ten that they are multiplied by.
    Decimal(i64, i8),
    Truth(bool),
    Text(&'a str),
    /// Its midnight, in microseconds since 1970.
    Day(i64),
    /// A reading of the clock, in microseconds since 1970.
    Clock(i64),
    /// What has no packed form: a fraction, a long number, a quantity, a formula.
    Other(&'a Object),
}

impl<'a> Cell<'a> {
    pub fn of(object: &'a Object) -> Self {
        let packed = match object {
            Object::Truth(Truth::Undefined) => Some(Self::Missing),
            Object::Truth(truth) => Some(Self::Truth(*truth == Truth::True)),
            Object::Text(text) => Some(Self::Text(text)),
            Object::Number(number) if number.is_decimal() => {
                number.as_rational().and_then(|value| Self::of_decimal(&value))
            }
            Object::Number(number) => number.as_integer().and_then(Integer::to).map(Self::Whole),
            Object::Date(date) => Self::of_date(date),
            _ => None,
        };
        packed.unwrap_or(Self::Other(object))
    }

    fn of_decimal(value: &Rational) -> Option<Self> {
        let (above, below) = (value.numerator().to::<i64>()?, value.denominator().to::<i64>()?);
        let places = (0..=18).find(|&places| 10i64.pow(places) % below == 0)?;
        Some(Self::Decimal(above.checked_mul(10i64.pow(places) / below)?, -(places as i8)))
    }

    /// `None` for a date in a zone, or one with parts of a microsecond.
    pub fn of_date(date: &Date) -> Option<Self> {
        let clock = date.clock();
        let count = i64::try_from(clock.duration_since(EPOCH).as_micros()).ok()?;
        match date {
            Date::Day(_) => Some(Self::Day(count)),
            Date::Clock(_) if clock.nanosecond() == 0 => Some(Self::Clock(count)),
            _ => None,
        }
    }

    pub fn is_missing(self) -> bool {
        matches!(self, Self::Missing)
    }

    pub fn as_text(self) -> Option<&'a str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// A missing value is `undefined`.
    pub fn object(self) -> Object {
        let date = |count, make: fn(DateTime) -> Date| match clock(count) {
            Some(clock) => make(clock).into(),
            None => Truth::Undefined.into(),
        };
        match self {
            Self::Missing => Truth::Undefined.into(),
            Self::Whole(value) => value.into(),
            Self::Decimal(digits, exponent) => {
                Number::real(scaled(digits.into(), exponent.into()), true).into()
            }
            Self::Truth(truth) => truth.into(),
            Self::Text(text) => text.into(),
            Self::Day(count) => date(count, |clock| Date::Day(clock.date())),
            Self::Clock(count) => date(count, Date::Clock),
            Self::Other(object) => object.clone(),
        }
    }

    /// The digits and the power of ten of a packed number.
    pub fn digits(self) -> Option<(i64, i8)> {
        match self {
            Self::Whole(value) => Some((value, 0)),
            Self::Decimal(digits, exponent) => Some((digits, exponent)),
            _ => None,
        }
    }

    /// Where a date lies, in nanoseconds since 1970. One without a zone counts as in UTC.
    pub fn moment(self) -> Option<i128> {
        match self {
            Self::Day(count) | Self::Clock(count) => Some(i128::from(count) * 1_000),
            Self::Other(Object::Date(date)) => date.since(&Date::from_unix(0).ok()?).ok(),
            _ => None,
        }
    }

    /// The order of objects, with missing values last, and dates by their moments alone.
    pub fn compare(self, other: Self) -> Ordering {
        if let (Some((a, left)), Some((b, right))) = (self.digits(), other.digits())
            && left.abs_diff(right) <= 18
        {
            let least = left.min(right);
            let aligned = |digits: i64, own: i8| {
                i128::from(digits) * i128::from(10i64.pow(own.abs_diff(least).into()))
            };
            return aligned(a, left).cmp(&aligned(b, right));
        }
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Missing, _) | (_, Self::Missing) => self.is_missing().cmp(&other.is_missing()),
            _ if let (Some(a), Some(b)) = (self.moment(), other.moment()) => a.cmp(&b),
            _ => self.object().cmp(&other.object()),
        }
    }
}

/// `None` outside the calendar.
pub fn clock(microseconds: i64) -> Option<DateTime> {
    EPOCH.checked_add(SignedDuration::from_micros(microseconds)).ok()
}

/// `digits * 10^exponent`.
pub fn scaled(digits: Integer, exponent: i32) -> Rational {
    let mut value = Rational::from(digits);
    let mut left = exponent.unsigned_abs();
    while left > 0 {
        let power = 10i64.pow(left.min(18));
        value = value * if exponent < 0 { Rational::of(1, power) } else { power.into() };
        left -= left.min(18);
    }
    value
}
