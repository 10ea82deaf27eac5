//! Quotients of polynomials.

use super::{Dense, Field, Ring, Sparse, Variable};
use crate::budget::Limit;
use crate::math::{Error, Result};

/// A rational function in lowest terms. Its denominator has coprime integer coefficients, the first one positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub numerator: Sparse,
    pub denominator: Sparse,
}

impl Fraction {
    fn of_coprime(numerator: &Sparse, denominator: &Sparse) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let scale = denominator.content().recip()?;
        let denominator =
            if numerator.is_zero() { Sparse::one() } else { denominator.scaled(&scale) };
        Ok(Self { numerator: numerator.scaled(&scale), denominator })
    }

    /// Only a divisor of the denominators' gcd can cancel.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        let shared = self.denominator.gcd(&other.denominator)?;
        let (own, others) = (self.denominator.over(&shared)?, other.denominator.over(&shared)?);
        let numerator = self.numerator.times(&others)?.plus(&other.numerator.times(&own)?);
        let common = numerator.gcd(&shared)?;
        Self::of_coprime(&numerator.over(&common)?, &own.times(&other.denominator.over(&common)?)?)
    }

    pub fn negated(&self) -> Self {
        Self {
            numerator: Sparse::ZERO.minus(&self.numerator),
            denominator: self.denominator.clone(),
        }
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let (first, second) =
            (self.numerator.gcd(&other.denominator)?, other.numerator.gcd(&self.denominator)?);
        Self::of_coprime(
            &self.numerator.over(&first)?.times(&other.numerator.over(&second)?)?,
            &self.denominator.over(&second)?.times(&other.denominator.over(&first)?)?,
        )
    }

    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let size = exponent.unsigned_abs() as usize;
        let (above, below) = (self.numerator.pow(size)?, self.denominator.pow(size)?);
        if exponent < 0 {
            Self::of_coprime(&below, &above)
        } else {
            Self::of_coprime(&above, &below)
        }
    }
}

impl From<Sparse> for Fraction {
    fn from(numerator: Sparse) -> Self {
        Self { numerator, denominator: Sparse::one() }
    }
}

impl Ring for Fraction {
    fn whole(n: usize) -> Self {
        Sparse::one().scaled(&n.into()).into()
    }

    fn vanishes(&self) -> bool {
        self.numerator.is_zero()
    }

    fn add(&self, other: &Self) -> Result<Self> {
        if self.vanishes() { Ok(other.clone()) } else { self.plus(other) }
    }

    fn subtract(&self, other: &Self) -> Result<Self> {
        self.add(&other.negated())
    }

    fn multiply(&self, other: &Self) -> Result<Self> {
        self.times(other)
    }
}

impl Field for Fraction {
    fn invert(&self) -> Result<Self> {
        self.pow(-1)
    }
}

impl Dense<Fraction> {
    /// The polynomial in `x`, over the rational functions of the other variables.
    pub fn in_variable(polynomial: &Sparse, x: Variable) -> Result<Self> {
        Limit::Entries.check(polynomial.degree(x))?;
        let mut coefficients = vec![Sparse::ZERO.into(); polynomial.degree(x) + 1];
        polynomial.coefficients(x).into_iter().for_each(|(k, c)| coefficients[k] = c.into());
        Ok(Self::new(coefficients))
    }
}
