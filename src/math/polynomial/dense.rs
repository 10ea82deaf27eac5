//! Dense polynomials in one variable, over any ring.

use super::{Field, Ring};
use crate::budget::{self, Limit};
use crate::math::number::{Integer, Rational};
use crate::math::{Error, Result};

/// The coefficients from the constant term up. The last one is not zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dense<C>(Vec<C>);

/// A polynomial in one variable over the rationals.
pub type Polynomial = Dense<Rational>;

impl<C: Ring> Dense<C> {
    pub const ZERO: Self = Self(Vec::new());

    /// From canonical coefficients, the constant term first.
    pub fn new(mut coefficients: Vec<C>) -> Self {
        coefficients
            .truncate(coefficients.iter().rposition(|c| !c.vanishes()).map_or(0, |last| last + 1));
        Self(coefficients)
    }

    /// From coefficients as they are worked out.
    pub fn collect(coefficients: impl IntoIterator<Item = Result<C>>) -> Result<Self> {
        coefficients.into_iter().map(|c| c?.canonical()).collect::<Result<_>>().map(Self::new)
    }

    pub fn constant(value: C) -> Self {
        Self::new(vec![value])
    }

    pub fn one() -> Self {
        Self::constant(C::whole(1))
    }

    /// `coefficient * x^degree`.
    pub fn monomial(coefficient: &C, degree: usize) -> Result<Self> {
        Self::collect(std::iter::repeat_n(C::whole(0), degree).chain([coefficient.clone()]).map(Ok))
    }

    pub fn coefficients(&self) -> &[C] {
        &self.0
    }

    pub fn coefficient(&self, degree: usize) -> C {
        self.0.get(degree).cloned().unwrap_or_else(|| C::whole(0))
    }

    pub fn leading(&self) -> C {
        self.coefficient(self.degree())
    }

    /// The degree; 0 for every constant, zero too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn map<D: Ring>(&self, change: impl FnMut(&C) -> D) -> Dense<D> {
        Dense::new(self.0.iter().map(change).collect())
    }

    fn zip(&self, other: &Self, combine: fn(&C, &C) -> Result<C>) -> Result<Self> {
        let length = self.0.len().max(other.0.len());
        Self::collect((0..length).map(|k| combine(&self.coefficient(k), &other.coefficient(k))))
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.zip(other, C::add)
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.zip(other, C::subtract)
    }

    pub fn scaled(&self, factor: &C) -> Result<Self> {
        Self::collect(self.0.iter().map(|c| c.multiply(factor)))
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let length = (self.0.len() + other.0.len()).saturating_sub(1);
        Limit::Entries.check(length)?;
        Self::collect((0..length).map(|k| convolution(&self.0, &other.0, k)))
    }

    pub fn pow(&self, exponent: usize) -> Result<Self> {
        (0..exponent).try_fold(Self::one(), |power, _| power.times(self))
    }

    pub fn derivative(&self) -> Result<Self> {
        Self::collect(self.0.iter().enumerate().skip(1).map(|(k, c)| c.multiply(&C::whole(k))))
    }

    /// Long division, in which `digit` makes each term of the quotient from the leading coefficient of what is left.
    pub(super) fn long_division(
        &self,
        divisor: &Self,
        mut digit: impl FnMut(C) -> Result<Option<C>>,
    ) -> Result<Option<(Self, Self)>> {
        let degree = divisor.0.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
        let mut quotient = vec![C::whole(0); self.0.len().saturating_sub(degree)];
        let left = |quotient: &[C], k: usize| {
            self.coefficient(k).subtract(&convolution(quotient, &divisor.0, k)?)
        };
        for k in (0..quotient.len()).rev() {
            let Some(term) = digit(left(&quotient, k + degree)?)? else { return Ok(None) };
            quotient[k] = term;
        }
        let remainder = Self::collect((0..degree).map(|k| left(&quotient, k)))?;
        Ok(Some((Self::new(quotient), remainder)))
    }
}

impl<C: Field> Dense<C> {
    fn leading_inverse(&self) -> Result<C> {
        self.leading().invert()?.canonical()
    }

    /// Divided by its leading coefficient. Zero stays zero.
    pub fn monic(&self) -> Result<Self> {
        if self.is_zero() { Ok(Self::ZERO) } else { self.scaled(&self.leading_inverse()?) }
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let scale = divisor.leading_inverse()?;
        self.long_division(divisor, |top| top.multiply(&scale)?.canonical().map(Some))?
            .ok_or(Error::DivisionByZero)
    }

    pub fn quotient(&self, divisor: &Self) -> Result<Self> {
        Ok(self.div_rem(divisor)?.0)
    }

    pub fn modulo(&self, divisor: &Self) -> Result<Self> {
        Ok(self.div_rem(divisor)?.1)
    }

    /// The monic gcd `g`, and the `s` with `s * self = g` modulo `other`, by Euclid's algorithm.
    pub fn half_bezout(&self, other: &Self) -> Result<(Self, Self)> {
        let monic = |(remainder, factor): (Self, Self)| match remainder.is_zero() {
            true => Ok::<_, Error>((remainder, factor)),
            false => Ok((remainder.monic()?, factor.scaled(&remainder.leading_inverse()?)?)),
        };
        let (mut old, mut new) = ((self.clone(), Self::one()), (other.clone(), Self::ZERO));
        while !new.0.is_zero() {
            if new.0.0.iter().any(C::is_unwieldy) {
                return Err(Error::undecided("a common factor of two polynomials"));
            }
            let (quotient, remainder) = old.0.div_rem(&new.0)?;
            let next = monic((remainder, old.1.minus(&quotient.times(&new.1)?)?))?;
            old = std::mem::replace(&mut new, next);
        }
        monic(old)
    }

    /// The inverse modulo a coprime polynomial.
    pub fn inverse(&self, modulus: &Self) -> Result<Self> {
        let (gcd, inverse) = self.modulo(modulus)?.half_bezout(modulus)?;
        if gcd.degree() == 0 { Ok(inverse) } else { Err(Error::DivisionByZero) }
    }
}

/// The coefficient of `x^k` in a product.
fn convolution<C: Ring>(a: &[C], b: &[C], k: usize) -> Result<C> {
    budget::poll()?;
    let (start, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
    if start >= end {
        Ok(C::whole(0))
    } else {
        C::dot(a[start..end].iter().zip(b[..=k - start].iter().rev()))
    }
}

impl Dense<Integer> {
    /// Divided by the gcd of its coefficients, and with a positive leading one.
    pub fn primitive(&self) -> Self {
        let content = self.0.iter().fold(Integer::ZERO, |content, c| content.gcd(c));
        let content = if self.leading().is_negative() { -content } else { content };
        self.map(|c| c / &content)
    }

    /// The quotient, if nothing remains.
    pub fn exact_quotient(&self, divisor: &Self) -> Result<Option<Self>> {
        let leading = divisor.leading();
        let digit = |top: Integer| {
            let (quotient, remainder) = top.div_rem(&leading);
            Ok(remainder.is_zero().then_some(quotient))
        };
        let division = self.long_division(divisor, digit)?;
        Ok(division.filter(|(_, remainder)| remainder.is_zero()).map(|(quotient, _)| quotient))
    }

    /// The length in binary of the largest coefficient.
    pub fn height(&self) -> u64 {
        self.0.iter().map(Integer::bits).max().unwrap_or(0)
    }

    pub fn to_rational(&self) -> Polynomial {
        self.map(|c| c.clone().into())
    }
}

impl Polynomial {
    /// The multiple with coprime integer coefficients and a positive leading one.
    pub fn primitive(&self) -> Dense<Integer> {
        let common = self.0.iter().fold(Integer::ONE, |common, c| common.lcm(c.denominator()));
        self.map(|c| c.numerator() * (&common / c.denominator())).primitive()
    }
}
