//! Midpoint-radius arithmetic: each result contains every value that its operands allow.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Integer, Magnitude, Rational};
use crate::budget::{self, Limit, Stop};
use crate::math::{Error, Result};

/// The reals within `radius` of `mantissa * 2^exponent`. A result has the higher precision of its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ball {
    mantissa: Integer,
    exponent: i64,
    radius: Magnitude,
    precision: u32,
}

/// Binary exponents stay below this, so that sums of them cannot overflow.
pub(super) const EXPONENT_RANGE: i64 = 1 << 44;

impl Ball {
    pub const ZERO: Self =
        Self { mantissa: Integer::ZERO, exponent: 0, radius: Magnitude::ZERO, precision: 0 };

    /// Rounds the midpoint to `precision` bits, and widens the radius by what that lost.
    pub fn new(mantissa: Integer, exponent: i64, radius: Magnitude, precision: u32) -> Self {
        let excess = mantissa.bits().saturating_sub(precision.into());
        if excess == 0 {
            let exponent = if mantissa.is_zero() { 0 } else { exponent };
            return Self { mantissa, exponent, radius, precision };
        }
        let exponent = exponent + excess as i64;
        let lost = if mantissa.trailing_zeros() < excess {
            Magnitude::power_of_two(exponent)
        } else {
            Magnitude::ZERO
        };
        // Rounding toward zero cannot carry into a longer mantissa.
        let kept =
            if mantissa.is_negative() { -(&-mantissa >> excess) } else { &mantissa >> excess };
        Self { mantissa: kept, exponent, radius: radius + lost, precision }
    }

    /// A bound as a ball without a radius.
    pub fn of_bound(bound: Magnitude) -> Self {
        let (mantissa, exponent) = bound.parts();
        Self::new(mantissa, exponent, Magnitude::ZERO, 64)
    }

    pub fn from_integer(n: impl Into<Integer>, precision: u32) -> Self {
        Self::new(n.into(), 0, Magnitude::ZERO, precision)
    }

    pub fn from_rational(q: &Rational, precision: u32) -> Self {
        let numerator = Self::from_integer(q.numerator().clone(), precision);
        if q.is_integer() { numerator } else { numerator.over_integer(q.denominator().clone()) }
    }

    /// An exact ball near a finite `value`, as a first guess.
    pub(super) fn near(value: f64, precision: u32) -> Self {
        Self::new(((value * (1u64 << 50) as f64) as i128).into(), -50, Magnitude::ZERO, precision)
    }

    /// The reals within `radius` of zero.
    pub fn around_zero(radius: Magnitude, precision: u32) -> Self {
        Self { radius, precision, ..Self::ZERO }
    }

    /// An integer at this ball's precision.
    pub fn integer(&self, n: impl Into<Integer>) -> Self {
        Self::from_integer(n, self.precision.max(64))
    }

    /// The midpoint, as `mantissa * 2^exponent`.
    pub fn parts(&self) -> (&Integer, i64) {
        (&self.mantissa, self.exponent)
    }

    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    pub fn with_precision(&self, precision: u32) -> Self {
        Self::new(self.mantissa.clone(), self.exponent, self.radius, precision)
    }

    pub fn widened(&self, error: Magnitude) -> Self {
        Self { radius: self.radius + error, ..self.clone() }
    }

    pub fn midpoint(&self) -> Self {
        Self { radius: Magnitude::ZERO, ..self.clone() }
    }

    /// Times `2^places`.
    pub fn shifted(&self, places: i64) -> Self {
        Self::new(
            self.mantissa.clone(),
            self.exponent + places,
            self.radius.shifted(places),
            self.precision,
        )
    }

    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    /// Whether this is zero and nothing else.
    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero() && self.is_exact()
    }

    /// No member is further from zero than this.
    pub fn upper_magnitude(&self) -> Magnitude {
        self.midpoint_magnitude() + self.radius
    }

    /// No member is closer to zero than this.
    pub fn lower_magnitude(&self) -> Magnitude {
        Magnitude::below(&self.mantissa, self.exponent).minus_down(self.radius)
    }

    fn midpoint_magnitude(&self) -> Magnitude {
        Magnitude::above(&self.mantissa, self.exponent)
    }

    /// How the members compare with zero, if they agree.
    pub fn sign(&self) -> Option<Ordering> {
        (self.is_exact() || !self.lower_magnitude().is_zero()).then(|| self.mantissa.sign())
    }

    pub fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    /// The number of leading bits that are known: huge if the ball is exact, at most 0 if it holds zero.
    pub fn accuracy(&self) -> i64 {
        if self.is_exact() {
            i64::MAX
        } else {
            self.midpoint_magnitude().exponent() - self.radius.exponent() - 1
        }
    }

    /// Roughly the midpoint.
    pub fn to_f64(&self) -> f64 {
        let (top, shift) = self.mantissa.leading_bits();
        let exponent = (self.exponent + shift as i64).clamp(-2_000, 2_000) as i32;
        // Two steps, because one power of two could leave the range although the result does not.
        let size = top as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
        if self.mantissa.is_negative() { -size } else { size }
    }

    pub fn midpoint_rational(&self) -> Result<Rational> {
        if !self.mantissa.is_zero() {
            budget::check_magnitude(self.midpoint_magnitude().log2().abs())?;
        }
        Ok(Rational::dyadic(&self.mantissa, self.exponent))
    }

    /// The floors of a lower and an upper bound: equal if all members have the same floor.
    pub fn floors(&self) -> Result<(Integer, Integer)> {
        budget::check_magnitude(self.upper_magnitude().log2() - 64.0)?;
        // Bounds in fixed point, fine enough to lose nothing of the midpoint unless it is far below 1.
        let places = (-self.exponent).clamp(0, 2 * i64::from(self.precision)) + 64;
        let fixed = |n: &Integer, exponent: i64| match exponent + places {
            up @ 0.. => n << up.unsigned_abs(),
            down => n >> down.unsigned_abs(),
        };
        let (radius, radius_exponent) = self.radius.parts();
        let slack = -fixed(&-radius, radius_exponent);
        let low = fixed(&self.mantissa, self.exponent) - &slack;
        let high = slack - fixed(&-&self.mantissa, self.exponent);
        Ok((&low >> places.unsigned_abs(), &high >> places.unsigned_abs()))
    }

    pub fn abs(&self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self.clone() }
    }

    pub fn square(&self) -> Self {
        self * self
    }

    pub fn over(&self, divisor: &Self) -> Result<Self> {
        match divisor.sign() {
            Some(Ordering::Equal) => Err(Error::DivisionByZero),
            Some(_) => {
                let places = self.places_for(divisor);
                let division = (&self.mantissa << places).try_div_rem(&divisor.mantissa)?;
                Ok(self.quotient(divisor, places, division))
            }
            None => Err(Error::Imprecise),
        }
    }

    /// Division by an integer that is known not to be zero.
    pub fn over_integer(&self, divisor: impl Into<Integer>) -> Self {
        self.over_nonzero(&self.integer(divisor))
    }

    fn over_nonzero(&self, divisor: &Self) -> Self {
        let places = self.places_for(divisor);
        self.quotient(divisor, places, (&self.mantissa << places).div_rem(&divisor.mantissa))
    }

    /// How far the mantissa is shifted, so that its quotient has all the bits.
    fn places_for(&self, divisor: &Self) -> u64 {
        (u64::from(self.precision.max(divisor.precision)) + 2 + divisor.mantissa.bits())
            .saturating_sub(self.mantissa.bits())
    }

    fn quotient(&self, divisor: &Self, places: u64, division: (Integer, Integer)) -> Self {
        let ((quotient, remainder), precision) = (division, self.precision.max(divisor.precision));
        let exponent = self.exponent - divisor.exponent - places as i64;
        let lost =
            if remainder.is_zero() { Magnitude::ZERO } else { Magnitude::power_of_two(exponent) };
        // |a/b - m/n| <= (r + |m/n| s) / |b| for a = m ± r and b = n ± s.
        let spread = self.radius + (Magnitude::above(&quotient, exponent) + lost) * divisor.radius;
        Self::new(quotient, exponent, spread.over(divisor.lower_magnitude()) + lost, precision)
    }

    pub fn recip(&self) -> Result<Self> {
        self.integer(1).over(self)
    }

    /// The root of a ball that is zero or wholly positive.
    pub fn sqrt(&self) -> Result<Self> {
        match self.sign() {
            Some(Ordering::Equal) => return Ok(self.clone()),
            Some(Ordering::Less) => {
                return Err(Error::undefined("the real square root of a negative number"));
            }
            Some(Ordering::Greater) => {}
            None => return Err(Error::Imprecise),
        }
        let mut places = (2 * u64::from(self.precision) + 2).saturating_sub(self.mantissa.bits());
        places += u64::from((self.exponent - places as i64) % 2 != 0);
        let scaled = &self.mantissa << places;
        let (root, exponent) = (scaled.root(2)?, (self.exponent - places as i64) / 2);
        // A perfect square ends in as many zero bits as were shifted in, which spares squaring most roots.
        let is_exact = root.trailing_zeros() >= places / 2 && &root * &root == scaled;
        let lost = if is_exact { Magnitude::ZERO } else { Magnitude::power_of_two(exponent) };
        let spread = self.radius.over(self.lower_magnitude().sqrt_down()).shifted(-1);
        Ok(Self::new(root, exponent, spread + lost, self.precision))
    }

    /// The root of a value that is known not to be negative, though its ball may reach below zero.
    pub fn sqrt_nonnegative(&self) -> Result<Self> {
        if self.sign().is_some() {
            return self.sqrt();
        }
        let bound = Magnitude::power_of_two(self.upper_magnitude().exponent().div_euclid(2) + 1);
        Ok(Self::around_zero(bound, self.precision))
    }

    pub fn pow(&self, exponent: &Integer) -> Result<Self> {
        if exponent.is_negative() {
            return self.pow(&-exponent)?.recip();
        }
        let base = self.with_precision(self.precision + exponent.bits().min(1 << 20) as u32 + 4);
        let mut power = base.integer(1);
        for position in (0..exponent.bits()).rev() {
            budget::poll()?;
            power = power.square();
            if exponent.bit(position) {
                power = power * &base;
            }
            power = power.in_range()?;
        }
        Ok(power.with_precision(self.precision))
    }

    /// Keeps exponents from overflowing: what is too large is refused, and what is too small is blurred into zero.
    pub fn in_range(self) -> Result<Self> {
        self.within(EXPONENT_RANGE)
    }

    pub(super) fn within(self, range: i64) -> Result<Self> {
        let size = self.upper_magnitude();
        match size.exponent() {
            exponent if exponent > range && self.sign().is_none() => Err(Error::Imprecise),
            exponent if exponent > range => Err(Stop::Past(Limit::Digits).into()),
            exponent if exponent < -range && !size.is_zero() => {
                Ok(Self::around_zero(Magnitude::power_of_two(-range), self.precision))
            }
            _ => Ok(self),
        }
    }
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: Self) -> Ball {
        let precision = self.precision.max(other.precision);
        let radius = self.radius + other.radius;
        let (a, b) = (self.midpoint_magnitude(), other.midpoint_magnitude());
        let (large, negligible) = if a >= b { (self, b) } else { (other, a) };
        if negligible.exponent() < a.max(b).exponent() - i64::from(precision) - 2
            || negligible.is_zero()
        {
            return Ball::new(
                large.mantissa.clone(),
                large.exponent,
                radius + negligible,
                precision,
            );
        }
        let exponent = self.exponent.min(other.exponent);
        let aligned = |ball: &Ball| &ball.mantissa << (ball.exponent - exponent).unsigned_abs();
        Ball::new(aligned(self) + aligned(other), exponent, radius, precision)
    }
}

impl Sub for &Ball {
    type Output = Ball;
    fn sub(self, other: Self) -> Ball {
        self.add(&-other)
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: Self) -> Ball {
        let radius =
            self.upper_magnitude() * other.radius + other.midpoint_magnitude() * self.radius;
        let precision = self.precision.max(other.precision);
        Ball::new(
            &self.mantissa * &other.mantissa,
            self.exponent + other.exponent,
            radius,
            precision,
        )
    }
}

by_value!(Ball: Add add, Sub sub, Mul mul);

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { mantissa: -&self.mantissa, ..*self }
    }
}

impl Neg for Ball {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}
