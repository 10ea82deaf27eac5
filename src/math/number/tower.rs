//! One type for every number, which falls to the simplest form that holds its value.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::approximation::fingerprint;
use super::{Approximation, Ball, ComplexBall, Integer, Rational, Twofold};
use crate::budget::{self, Limit};
use crate::math::{Error, Result};

pub type ComplexRational = num_complex::Complex<Rational>;

/// Exact numbers are equal when their values are: being decimal is only a wish about how results are shown.
#[derive(Clone, Debug)]
pub enum Number {
    Integer(Integer),
    /// Not an integer.
    Fraction(Arc<Rational>),
    /// Exact, and asks for decimal answers.
    Decimal(Arc<Rational>),
    /// Not real; the flag says whether it is decimal.
    Complex(Arc<(ComplexRational, bool)>),
    Approximate(Arc<Approximation>),
}

/// The binary exponent of a number with as many digits as the limit allows.
const LARGEST_EXPONENT: i64 = (Limit::Digits.most() as f64 * std::f64::consts::LOG2_10) as i64;

impl Number {
    pub const ZERO: Self = Self::Integer(Integer::ZERO);
    pub const ONE: Self = Self::Integer(Integer::ONE);
    pub const MINUS_ONE: Self = Self::Integer(Integer::Small(-1));

    pub fn i() -> Self {
        Self::complex(Rational::ZERO, Rational::ONE, false)
    }

    pub fn real(value: Rational, decimal: bool) -> Self {
        match value.as_integer() {
            _ if decimal => Self::Decimal(Arc::new(value)),
            Some(integer) => Self::Integer(integer.clone()),
            None => Self::Fraction(Arc::new(value)),
        }
    }

    pub fn complex(re: Rational, im: Rational, decimal: bool) -> Self {
        if im.is_zero() {
            Self::real(re, decimal)
        } else {
            Self::Complex(Arc::new((ComplexRational::new(re, im), decimal)))
        }
    }

    /// A ball as a number. One without error is an exact decimal.
    pub fn approximate(ball: ComplexBall) -> Result<Self> {
        Self::of_ball(ball, Approximation::unique)
    }

    /// The same for a value that the recipe determines, so that it cancels against its like.
    pub fn approximating(ball: ComplexBall, recipe: impl Hash) -> Result<Self> {
        let origin = fingerprint(recipe);
        Self::of_ball(ball, |ball| Approximation::computed(ball, origin))
    }

    /// What tells it from another number with the same ball; 0 if it is exact.
    pub fn origin(&self) -> u64 {
        if let Self::Approximate(z) = self { z.origin() } else { 0 }
    }

    fn fingerprint(&self) -> u64 {
        if self.is_exact() { fingerprint(self) } else { self.origin() }
    }

    fn of_ball(
        ball: ComplexBall,
        named: impl FnOnce(ComplexBall) -> Approximation,
    ) -> Result<Self> {
        let ball = ComplexBall {
            re: ball.re.within(LARGEST_EXPONENT)?,
            im: ball.im.within(LARGEST_EXPONENT)?,
        };
        if ball.radius().is_zero() {
            return Ok(Self::complex(
                ball.re.midpoint_rational()?,
                ball.im.midpoint_rational()?,
                true,
            ));
        }
        Ok(Self::Approximate(Arc::new(named(ball))))
    }

    /// The value, if it is exactly an integer, whether written as a decimal or not.
    pub fn as_integer(&self) -> Option<&Integer> {
        match self {
            Self::Integer(n) => Some(n),
            Self::Decimal(q) => q.as_integer(),
            _ => None,
        }
    }

    /// The value, if it is exact and real.
    pub fn as_rational(&self) -> Option<Cow<'_, Rational>> {
        match self {
            Self::Integer(n) => Some(Cow::Owned(n.clone().into())),
            Self::Fraction(q) | Self::Decimal(q) => Some(Cow::Borrowed(q)),
            _ => None,
        }
    }

    /// The value, if it is exact.
    pub fn as_exact(&self) -> Option<ComplexRational> {
        match self {
            Self::Complex(z) => Some(z.0.clone()),
            _ => Some(ComplexRational::new(self.as_rational()?.into_owned(), Rational::ZERO)),
        }
    }

    pub fn as_approximate(&self) -> Option<&ComplexBall> {
        if let Self::Approximate(ball) = self { Some(ball) } else { None }
    }

    /// A real number as a twofold ball, if it is in their range.
    #[inline]
    pub fn twofold(&self) -> Option<Twofold> {
        match self {
            Self::Integer(n) => Twofold::of_integer(n),
            Self::Fraction(q) | Self::Decimal(q) => Twofold::of_rational(q),
            Self::Complex(_) => None,
            Self::Approximate(z) => z.twofold(),
        }
    }

    pub fn to_ball(&self, precision: u32) -> ComplexBall {
        let ball = |q: &Rational| Ball::from_rational(q, precision);
        match self {
            Self::Integer(n) => Ball::from_integer(n.clone(), precision).into(),
            Self::Fraction(q) | Self::Decimal(q) => ball(q).into(),
            Self::Complex(z) => ComplexBall { re: ball(&z.0.re), im: ball(&z.0.im) },
            Self::Approximate(z) => z.with_precision(precision),
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self, Self::Approximate(_))
    }

    /// Whether results that involve this number are shown as decimals.
    pub fn is_decimal(&self) -> bool {
        match self {
            Self::Integer(_) | Self::Fraction(_) => false,
            Self::Complex(z) => z.1,
            Self::Decimal(_) | Self::Approximate(_) => true,
        }
    }

    pub fn with_decimal(&self, decimal: bool) -> Self {
        match self.as_exact() {
            Some(z) if decimal != self.is_decimal() => Self::complex(z.re, z.im, decimal),
            _ => self.clone(),
        }
    }

    pub fn is_real(&self) -> bool {
        match self {
            Self::Complex(_) => false,
            Self::Approximate(z) => z.im.is_zero(),
            _ => true,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.as_integer().is_some_and(Integer::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_integer().is_some_and(Integer::is_one)
    }

    /// How a real number compares with zero, where that is known.
    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Self::Integer(n) => Some(n.sign()),
            Self::Fraction(q) | Self::Decimal(q) => Some(q.sign()),
            Self::Complex(_) => None,
            Self::Approximate(z) => z.as_real()?.sign(),
        }
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    /// The length in bits of the longest integer that an exact number is written with.
    pub fn height(&self) -> u64 {
        match self {
            Self::Integer(n) => n.bits(),
            Self::Fraction(q) | Self::Decimal(q) => q.height(),
            Self::Complex(z) => z.0.re.height().max(z.0.im.height()),
            Self::Approximate(_) => 0,
        }
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> (Self, Self) {
        let part = |ball: &Ball| {
            Self::approximate(ball.clone().into()).unwrap_or_else(|_| {
                Self::Approximate(Arc::new(Approximation::unique(ball.clone().into())))
            })
        };
        match self {
            Self::Complex(z) => (Self::real(z.0.re.clone(), z.1), Self::real(z.0.im.clone(), z.1)),
            Self::Approximate(z) if !z.im.is_zero() => (part(&z.re), part(&z.im)),
            _ => (self.clone(), Self::ZERO),
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Integer(n) => Self::Integer(-n),
            Self::Fraction(q) | Self::Decimal(q) => Self::real(-q.as_ref(), self.is_decimal()),
            Self::Complex(z) => Self::complex(-&z.0.re, -&z.0.im, z.1),
            Self::Approximate(z) => Self::Approximate(Arc::new(z.negated())),
        }
    }

    /// Does an operation in the smallest field that holds both operands.
    fn combine(
        &self,
        other: &Self,
        symbol: char,
        real: fn(&Rational, &Rational) -> Rational,
        complex: fn(&ComplexRational, &ComplexRational) -> (Rational, Rational),
        approximate: fn(ComplexBall, ComplexBall) -> ComplexBall,
    ) -> Result<Self> {
        budget::poll()?;
        let decimal = self.is_decimal() || other.is_decimal();
        let result = if let (Some(a), Some(b)) = (self.as_rational(), other.as_rational()) {
            Self::real(real(&a, &b), decimal)
        } else if let (Some(a), Some(b)) = (self.as_exact(), other.as_exact()) {
            let (re, im) = complex(&a, &b);
            Self::complex(re, im, decimal)
        } else {
            let precision = self.precision().max(other.precision());
            let ball = approximate(self.to_ball(precision), other.to_ball(precision));
            // Both operations commute.
            let (a, b) = (self.fingerprint(), other.fingerprint());
            return Self::approximating(ball, (symbol, a.min(b), a.max(b)));
        };
        budget::check_magnitude(result.height() as f64 - 1.0)?;
        Ok(result)
    }

    /// The working precision of an approximation; 0 for an exact number.
    pub fn precision(&self) -> u32 {
        self.as_approximate().map_or(0, ComplexBall::precision)
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other)
            && a.bits().max(b.bits()) < LARGEST_EXPONENT as u64 - 2
        {
            return Ok(Self::Integer(a + b));
        }
        self.combine(other, '+', |a, b| a + b, |a, b| (&a.re + &b.re, &a.im + &b.im), |a, b| a + b)
    }

    /// Exact numbers are added in pairs, so that few sums have long denominators.
    pub fn sum(terms: &[&Self]) -> Result<Self> {
        if terms.len() <= 16 || !terms.iter().all(|term| term.is_exact()) {
            return terms.iter().try_fold(Self::ZERO, |total, term| total.plus(term));
        }
        budget::poll()?;
        let (front, back) = terms.split_at(terms.len() / 2);
        Self::sum(front)?.plus(&Self::sum(back)?)
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other) {
            if a.bits() + b.bits() > 128 {
                budget::check_magnitude(a.log2() + b.log2())?;
            }
            return Ok(Self::Integer(a.try_mul(b)?));
        }
        match (self, other) {
            (Self::Integer(Integer::Small(unit @ (1 | -1))), z @ Self::Approximate(_))
            | (z @ Self::Approximate(_), Self::Integer(Integer::Small(unit @ (1 | -1)))) => {
                return Ok(if *unit == 1 { z.clone() } else { z.negated() });
            }
            _ => {}
        }
        let complex = |a: &ComplexRational, b: &ComplexRational| {
            (&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re)
        };
        self.combine(other, '*', |a, b| a * b, complex, |a, b| a * b)
    }

    pub fn recip(&self) -> Result<Self> {
        match self {
            Self::Integer(n) => Ok(Rational::from(n.clone()).recip()?.into()),
            Self::Fraction(q) | Self::Decimal(q) => Ok(Self::real(q.recip()?, self.is_decimal())),
            Self::Complex(z) => {
                let (ComplexRational { re, im }, decimal) = z.as_ref();
                let norm = re * re + im * im;
                Ok(Self::complex(re.over(&norm)?, -im.over(&norm)?, *decimal))
            }
            Self::Approximate(z) => Self::approximating(z.recip()?, ('/', z.origin())),
        }
    }

    pub fn over(&self, divisor: &Self) -> Result<Self> {
        self.times(&divisor.recip()?)
    }

    pub fn pow(&self, exponent: &Integer) -> Result<Self> {
        if let Some(base) = self.as_rational() {
            return Ok(Self::real(base.pow(exponent)?, self.is_decimal()));
        }
        if let Some(base) = self.as_approximate() {
            return Self::approximating(base.pow(exponent)?, ('^', self.origin(), exponent));
        }
        let base = if exponent.is_negative() { self.recip()? } else { self.clone() };
        let exponent = exponent.abs();
        // The integers in a power grow as those in its norm's square root do, and stay put for the units ±i.
        let (re, im) = base.parts();
        let norm = re.times(&re)?.plus(&im.times(&im)?)?;
        let growth = (norm.height() - 1).max(base.height() - 1) as f64 / 2.0;
        if growth > 0.0 {
            budget::check_magnitude(growth * exponent.log2().exp2())?;
        }
        (0..exponent.bits()).rev().try_fold(Self::ONE, |power, position| -> Result<Self, Error> {
            budget::poll()?;
            let square = power.times(&power)?;
            if exponent.bit(position) { square.times(&base) } else { Ok(square) }
        })
    }
}

impl<T: Into<Rational>> From<T> for Number {
    fn from(value: T) -> Self {
        Self::real(value.into(), false)
    }
}

/// Exact reals ascending, then complex numbers by their parts, then approximations by their representation.
impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.cmp(b),
            (Self::Approximate(a), Self::Approximate(b)) => a.ball().cmp(b.ball()),
            (Self::Approximate(_), _) => Ordering::Greater,
            (_, Self::Approximate(_)) => Ordering::Less,
            (Self::Complex(a), Self::Complex(b)) => (&a.0.re, &a.0.im).cmp(&(&b.0.re, &b.0.im)),
            (Self::Complex(_), _) => Ordering::Greater,
            (_, Self::Complex(_)) => Ordering::Less,
            _ => self.as_rational().cmp(&other.as_rational()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.as_exact(), self.as_approximate()).hash(state);
    }
}
