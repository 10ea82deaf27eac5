//! Integers of any size, kept inline while they fit a machine word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Rem, Shl, Shr, Sub};
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer as _;
use num_traits::ToPrimitive;

use super::{half_gcd, huge, word};
use crate::budget::{self, Stop};
use crate::math::Result;

/// `Big` never holds a value that fits `Small`, so equal integers have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Integer {
    Small(i64),
    Big(Arc<BigInt>),
}

use Integer::{Big, Small};

impl Integer {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    /// Reads unsigned digits.
    pub fn parse(digits: &str, radix: u32) -> Option<Self> {
        if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
            return None;
        }
        i64::from_str_radix(digits, radix)
            .map(Small)
            .ok()
            .or_else(|| huge::parse(digits, radix).map(Self::from))
    }

    /// The digits of the absolute value.
    pub fn digits(&self, radix: u8) -> String {
        match self {
            Small(n) if radix == 10 => n.unsigned_abs().to_string(),
            _ => huge::digits(&self.big(), radix),
        }
    }

    pub fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(n) => Cow::Owned((*n).into()),
            Big(n) => Cow::Borrowed(n),
        }
    }

    /// The value as a machine integer, if it fits.
    pub fn to<T: TryFrom<i128>>(&self) -> Option<T> {
        let wide = match self {
            Small(n) => i128::from(*n),
            Big(n) => n.to_i128()?,
        };
        T::try_from(wide).ok()
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    /// How the integer compares with zero.
    pub fn sign(&self) -> Ordering {
        match self {
            Small(n) => n.cmp(&0),
            Big(n) if n.sign() == Sign::Minus => Ordering::Less,
            Big(_) => Ordering::Greater,
        }
    }

    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    pub fn is_even(&self) -> bool {
        match self {
            Small(n) => n % 2 == 0,
            Big(n) => n.is_even(),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of the absolute value in binary.
    pub fn bits(&self) -> u64 {
        match self {
            Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Big(n) => n.bits(),
        }
    }

    /// One binary digit of a nonnegative integer.
    pub fn bit(&self, position: u64) -> bool {
        match self {
            Small(n) => position < 63 && n >> position & 1 == 1,
            Big(n) => n.bit(position),
        }
    }

    /// How often 2 divides the integer; 0 for zero.
    pub fn trailing_zeros(&self) -> u64 {
        match self {
            Small(0) => 0,
            Small(n) => n.trailing_zeros().into(),
            Big(n) => n.trailing_zeros().unwrap_or(0),
        }
    }

    /// `(top, shift)` with `top * 2^shift <= |self| < (top + 1) * 2^shift`, where `top` is exact as an `f64`.
    pub fn leading_bits(&self) -> (u64, u64) {
        let shift = self.bits().saturating_sub(53);
        let top = match self {
            Small(n) => n.unsigned_abs() >> shift,
            Big(n) => {
                let mut digits = n.iter_u64_digits().skip((shift / 64) as usize).map(u128::from);
                let (low, high) = (digits.next().unwrap_or(0), digits.next().unwrap_or(0));
                ((high << 64 | low) >> (shift % 64)) as u64
            }
        };
        (top, shift)
    }

    /// An estimate of `log2 |self|`.
    pub fn log2(&self) -> f64 {
        let (top, shift) = self.leading_bits();
        (top as f64).log2() + shift as f64
    }

    /// The quotient rounded toward zero, and the remainder. The divisor must not be zero.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        match (self, divisor) {
            (_, Small(1)) => (self.clone(), Self::ZERO),
            (Small(a), Small(b)) if *b != -1 => (Small(a / b), Small(a % b)),
            _ => {
                let (a, b) = (self.big(), divisor.big());
                let is_huge = huge::suits_division(&a, &b);
                let (quotient, remainder) =
                    if is_huge { huge::divide(&a, &b) } else { a.div_rem(&b) };
                (quotient.into(), remainder.into())
            }
        }
    }

    /// The quotient rounded down, and a remainder with the divisor's sign. The divisor must not be zero.
    pub fn div_mod_floor(&self, divisor: &Self) -> (Self, Self) {
        floored(self.div_rem(divisor), divisor)
    }

    pub fn modulo(&self, divisor: &Self) -> Self {
        let remainder = self % divisor;
        if remainder.sign() == divisor.sign().reverse() { remainder + divisor } else { remainder }
    }

    /// If the work on two huge numbers is cancelled the answer is 1, which is a common divisor at least.
    pub fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => word::gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            (Small(0), n) | (n, Small(0)) => n.abs(),
            (Small(1), _) | (_, Small(1)) => Self::ONE,
            (small @ Small(_), big) | (big, small @ Small(_)) => small.gcd(&(big % small)),
            (Big(a), Big(b)) if a.bits().max(b.bits()) <= half_gcd::THRESHOLD_BITS => {
                huge::gcd(a, b).into()
            }
            (long, short) | (short, long) if short.bits() <= half_gcd::THRESHOLD_BITS => {
                long.try_div_rem(short).map_or(Self::ONE, |(_, rest)| short.gcd(&rest))
            }
            _ => half_gcd::shortened(self, other, half_gcd::THRESHOLD_BITS)
                .map_or(Self::ONE, |[a, b]| a.gcd(&b)),
        }
    }

    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (self / self.gcd(other) * other).abs() }
    }

    /// A power, refused beforehand if it would pass the limit on digits.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        if let (Small(base), Ok(exponent)) = (self, exponent.try_into())
            && let Some(power) = base.checked_pow(exponent)
        {
            return Ok(Small(power));
        }
        if self.bits() > 1 {
            budget::check_magnitude(self.log2() * exponent as f64)?;
        }
        let twos = self.trailing_zeros();
        let odd = self >> twos;
        let mut power = Self::ONE;
        for position in (0..64 - exponent.leading_zeros()).rev() {
            budget::poll()?;
            power = power.try_mul(&power)?;
            if exponent >> position & 1 == 1 {
                power = power.try_mul(&odd)?;
            }
        }
        Ok(&power << (twos * exponent))
    }

    /// The square root of the absolute value, rounded down.
    pub fn sqrt(&self) -> Self {
        match self {
            Small(n) => n.unsigned_abs().isqrt().into(),
            Big(n) => huge::sqrt(n).into(),
        }
    }
}

/// The operations that take a noticeable time on millions of digits, in a form that can be cancelled.
impl Integer {
    #[inline]
    pub fn try_mul(&self, other: &Self) -> Result<Self, Stop> {
        match (self, other) {
            (Big(a), Big(b)) if a.bits().min(b.bits()) > huge::THRESHOLD_BITS => {
                huge::try_multiply(a, b).map(Self::from)
            }
            _ => Ok(self * other),
        }
    }

    pub fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self), Stop> {
        match (self, divisor) {
            (Big(a), Big(b)) if huge::suits_division(a, b) => {
                huge::try_divide(a, b).map(|(quotient, rest)| (quotient.into(), rest.into()))
            }
            _ => Ok(self.div_rem(divisor)),
        }
    }

    pub fn try_div_mod_floor(&self, divisor: &Self) -> Result<(Self, Self), Stop> {
        Ok(floored(self.try_div_rem(divisor)?, divisor))
    }

    /// The `degree`th root of the absolute value, rounded down.
    pub fn root(&self, degree: u32) -> Result<Self, Stop> {
        Ok(match degree {
            2.. if self.bits() > huge::THRESHOLD_BITS => {
                huge::try_root(&self.big(), degree)?.into()
            }
            2 => self.sqrt(),
            _ => self.abs().big().nth_root(degree).into(),
        })
    }

    pub fn try_digits(&self, radix: u8) -> Result<String, Stop> {
        match self {
            Small(_) => Ok(self.digits(radix)),
            Big(n) => huge::try_digits(n, radix),
        }
    }
}

fn floored((quotient, remainder): (Integer, Integer), divisor: &Integer) -> (Integer, Integer) {
    if remainder.sign() == divisor.sign().reverse() {
        (quotient - Integer::ONE, remainder + divisor)
    } else {
        (quotient, remainder)
    }
}

#[inline(never)]
fn wide(n: i128) -> Integer {
    Big(Arc::new(n.into()))
}

macro_rules! from_machine_integers {
    ($($type:ty),+) => {$(
        impl From<$type> for Integer {
            #[inline]
            fn from(n: $type) -> Self {
                i64::try_from(i128::from(n)).map_or_else(|_| wide(n.into()), Small)
            }
        }
    )+};
}
from_machine_integers!(i32, u32, i64, u64, i128);

impl From<usize> for Integer {
    fn from(n: usize) -> Self {
        (n as u64).into()
    }
}

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Self {
        n.to_i64().map_or_else(|| Big(Arc::new(n)), Small)
    }
}

/// An operator that is done on `i128`, where it cannot overflow, whenever both operands are small.
macro_rules! widening {
    ($($trait:ident $method:ident),+) => {$(
        impl $trait for &Integer {
            type Output = Integer;
            fn $method(self, other: Self) -> Integer {
                match (self, other) {
                    (Small(a), Small(b)) => i128::from(*a).$method(i128::from(*b)).into(),
                    _ => self.big().as_ref().$method(other.big().as_ref()).into(),
                }
            }
        }
    )+};
}
widening!(BitAnd bitand, BitOr bitor, BitXor bitxor);

/// An operator whose case of two small operands is inlined, and which makes no big integer of a small one.
macro_rules! additive {
    ($($trait:ident $method:ident $checked:ident),+) => {$(
        impl $trait for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Self) -> Integer {
                #[inline(never)]
                fn in_general(a: &Integer, b: &Integer) -> Integer {
                    match (a, b) {
                        (Small(a), Small(b)) => i128::from(*a).$method(i128::from(*b)).into(),
                        (Small(a), Big(b)) => a.$method(b.as_ref()).into(),
                        (Big(a), Small(b)) => a.as_ref().$method(b).into(),
                        (Big(a), Big(b)) => a.as_ref().$method(b.as_ref()).into(),
                    }
                }
                match (self, other) {
                    (Small(a), Small(b)) if let Some(n) = a.$checked(*b) => Small(n),
                    _ => in_general(self, other),
                }
            }
        }
    )+};
}
additive!(Add add checked_add, Sub sub checked_sub);

impl Mul for &Integer {
    type Output = Integer;
    #[inline]
    fn mul(self, other: Self) -> Integer {
        match (self, other) {
            (Small(a), Small(b)) if let Some(n) = a.checked_mul(*b) => Small(n),
            _ => self.times_in_general(other),
        }
    }
}

impl Integer {
    #[inline(never)]
    fn times_in_general(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => (i128::from(*a) * i128::from(*b)).into(),
            (Small(0), _) | (_, Small(0)) => Self::ZERO,
            (Small(1), big) | (big, Small(1)) => big.clone(),
            (Small(a), Big(b)) | (Big(b), Small(a)) => (b.as_ref() * a).into(),
            (Big(a), Big(b)) if a.bits().min(b.bits()) > huge::THRESHOLD_BITS => {
                huge::multiply(a, b).into()
            }
            (Big(a), Big(b)) => (a.as_ref() * b.as_ref()).into(),
        }
    }
}

impl Div for &Integer {
    type Output = Integer;
    fn div(self, divisor: Self) -> Integer {
        self.div_rem(divisor).0
    }
}

impl Rem for &Integer {
    type Output = Integer;
    fn rem(self, divisor: Self) -> Integer {
        match (self, divisor) {
            (Big(a), Small(b)) if (1..1 << 62).contains(&b.unsigned_abs()) => {
                Small(self.sign() as i64 * remainder_by_word(a, b.unsigned_abs()))
            }
            _ => self.div_rem(divisor).1,
        }
    }
}

/// `|n| mod m` for `m < 2^62`, by Horner's rule on a two-word residue: two products a digit, and no division.
fn remainder_by_word(n: &BigInt, m: u64) -> i64 {
    let (m, word) = (u128::from(m), u128::from(m.wrapping_neg() % m));
    let double_word = word * word % m;
    let step = |residue: u128, digit| {
        (residue >> 64) * u128::from(double_word as u64)
            + u128::from(residue as u64) * u128::from(word as u64)
            + u128::from(digit)
    };
    (n.iter_u64_digits().rev().fold(0, step) % m) as i64
}

by_value!(Integer: Add add, Sub sub, Mul mul, Div div, Rem rem);

impl Neg for &Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        match self {
            Small(n) => (-i128::from(*n)).into(),
            Big(n) => (-n.as_ref()).into(),
        }
    }
}

impl Neg for Integer {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

impl Shl<u64> for &Integer {
    type Output = Integer;
    fn shl(self, places: u64) -> Integer {
        match self {
            _ if places == 0 => self.clone(),
            Small(n) if places < 64 => (i128::from(*n) << places).into(),
            _ => (self.big().as_ref() << places).into(),
        }
    }
}

/// Rounds down, as two's complement does.
impl Shr<u64> for &Integer {
    type Output = Integer;
    fn shr(self, places: u64) -> Integer {
        match self {
            _ if places == 0 => self.clone(),
            Small(n) => Small(n >> places.min(63)),
            Big(n) => (n.as_ref() >> places).into(),
        }
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(_), Small(_)) => self.sign(),
            (Small(_), Big(_)) => other.sign().reverse(),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.is_negative(), "", &self.digits(10))
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
