//! The entries of vectors and matrices.

use std::sync::Arc;

use super::{enclosure, tidy};
use crate::budget;
use crate::math::expr::{Expr, Function};
use crate::math::interval::Interval;
use crate::math::number::{Integer, Number, Rational};
use crate::math::{Error, Result};

/// Arithmetic leaves a formula as one cancelled fraction, so that what is zero shows it.
#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Number(Number),
    /// Neither a number nor infinite.
    Formula(Expr),
    /// Some real in it. A result holds every value that it can have.
    Interval(Arc<Interval>),
}

impl Scalar {
    pub const ZERO: Self = Self::Number(Number::ZERO);
    pub const ONE: Self = Self::Number(Number::ONE);

    pub fn tidied(expr: &Expr) -> Result<Self> {
        tidy::tidied(expr).map(Self::from)
    }

    pub fn as_number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn as_rational(&self) -> Option<Rational> {
        Some(self.as_number()?.as_rational()?.into_owned())
    }

    pub fn as_formula(&self) -> Option<&Expr> {
        if let Self::Formula(expr) = self { Some(expr) } else { None }
    }

    /// `None` for an interval.
    pub fn expr(&self) -> Option<Expr> {
        self.as_formula().cloned().or_else(|| self.as_number().cloned().map(Expr::from))
    }

    /// For work that an interval cannot take part in.
    pub fn to_expr(&self) -> Result<Expr> {
        self.expr()
            .ok_or_else(|| Error::invalid("needs numbers or formulas here, but got an interval"))
    }

    /// Shortened by identities such as `sin(x)^2 + cos(x)^2 = 1`, which cost too much to try at every step.
    pub fn polished(&self) -> Result<Self> {
        self.as_formula().map_or_else(|| Ok(self.clone()), |expr| Ok(tidy::polished(expr)?.into()))
    }

    /// Whether it is written as 0. `vanishes` also sees through what only equals that.
    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Number::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_number().is_some_and(Number::is_one)
    }

    pub fn is_exact(&self) -> bool {
        self.as_number().is_some_and(Number::is_exact)
            || self.as_formula().is_some_and(Expr::is_exact)
    }

    pub fn is_constant(&self) -> bool {
        self.as_formula().is_none_or(Expr::is_constant)
    }

    /// Whether it is a number or a single term with a leading minus.
    pub fn looks_negative(&self) -> bool {
        self.expr().is_some_and(|expr| expr.terms().len() == 1 && expr.looks_negative())
    }

    /// Roughly the binary logarithm of its least possible size.
    pub(super) fn least_size(&self) -> f64 {
        let size =
            |expr: &Expr| expr.enclose(64).map_or(f64::MIN, |ball| ball.upper_magnitude().log2());
        match self {
            Self::Interval(interval) => {
                enclosure::ends(interval).map(size).fold(f64::MAX, f64::min)
            }
            _ => self.expr().filter(Expr::is_constant).as_ref().map_or(f64::MIN, size),
        }
    }

    /// Does an operation in the narrowest kind that holds both operands.
    fn combine(
        &self,
        other: &Self,
        numbers: fn(&Number, &Number) -> Result<Number>,
        formulas: fn(&Expr, &Expr) -> Result<Expr>,
        intervals: fn(&Interval, &Interval) -> Result<Interval>,
    ) -> Result<Self> {
        budget::poll()?;
        if let (Self::Number(a), Self::Number(b)) = (self, other) {
            return numbers(a, b).map(Self::Number);
        }
        match self.expr().zip(other.expr()) {
            Some((a, b)) => Self::tidied(&formulas(&a, &b)?),
            None => Ok(intervals(&as_interval(self)?, &as_interval(other)?)?.into()),
        }
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.combine(other, Number::plus, Expr::plus, enclosure::plus)
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.combine(other, Number::minus, Expr::minus, enclosure::minus)
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        self.combine(other, Number::times, Expr::times, enclosure::times)
    }

    /// The divisor must be known or assumed not to be zero.
    pub fn over(&self, divisor: &Self) -> Result<Self> {
        match (self, divisor) {
            _ if divisor.is_one() => Ok(self.clone()),
            // The divisions of fraction-free elimination come out even, and need no gcd.
            (Self::Number(Number::Integer(a)), Self::Number(Number::Integer(b)))
                if !b.is_zero()
                    && let (quotient, remainder) = a.div_rem(b)
                    && remainder.is_zero() =>
            {
                Ok(quotient.into())
            }
            _ => self.combine(divisor, Number::over, Expr::over, enclosure::over),
        }
    }

    pub fn negated(&self) -> Result<Self> {
        match self {
            Self::Number(number) => Ok(Self::Number(number.negated())),
            Self::Formula(expr) => Ok(expr.negated()?.into()),
            Self::Interval(_) => Self::ZERO.minus(self),
        }
    }

    pub fn sum(terms: &[Self]) -> Result<Self> {
        Self::sum_of_products(terms.iter().map(|term| (term, &Self::ONE)))
    }

    /// Cancels once, and not after every term.
    pub fn sum_of_products<'a>(
        pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>,
    ) -> Result<Self> {
        let (mut total, mut formulas) = (Self::ZERO, Vec::new());
        for (a, b) in pairs.into_iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
            match a.as_formula().or(b.as_formula()).and_then(|_| a.expr().zip(b.expr())) {
                Some((a, b)) => formulas.push(a.times(&b)?),
                None if total.is_zero() => total = a.times(b)?,
                None => total = total.plus(&a.times(b)?)?,
            }
        }
        if formulas.is_empty() { Ok(total) } else { total.plus(&Expr::sum(formulas)?.into()) }
    }

    pub fn conjugated(&self) -> Result<Self> {
        match self {
            Self::Number(number) if !number.is_real() => {
                Ok(Function::Conj.of(&number.clone().into())?.into())
            }
            Self::Formula(expr) if !expr.is_proved_real() => {
                Self::tidied(&Function::Conj.of(expr)?)
            }
            _ => Ok(self.clone()),
        }
    }

    pub fn real_part(&self) -> Result<Self> {
        match self.expr() {
            Some(expr) if !expr.is_proved_real() => Self::tidied(&Function::Re.of(&expr)?),
            _ => Ok(self.clone()),
        }
    }

    /// `|self|^2`.
    pub fn squared_size(&self) -> Result<Self> {
        match self {
            Self::Interval(interval) => Ok(enclosure::square(interval)?.into()),
            Self::Number(Number::Approximate(ball)) => {
                Ok(Self::Number(Number::approximate((ball.re.square() + ball.im.square()).into())?))
            }
            _ => self.times(&self.conjugated()?),
        }
    }

    pub fn sqrt(&self) -> Result<Self> {
        match self.expr() {
            Some(expr) => tidy::root(&expr).map(Self::from),
            None => Ok(enclosure::sqrt(&as_interval(self)?)?.into()),
        }
    }

    /// `self * sqrt(square)`, with the root left standing if it holds symbols or other roots.
    pub fn times_root(&self, square: &Self) -> Result<Self> {
        self.with_root(square, Self::times, Expr::times)
    }

    /// `self / sqrt(square)`, likewise.
    pub fn over_root(&self, square: &Self) -> Result<Self> {
        self.with_root(square, Self::over, Expr::over)
    }

    fn with_root(
        &self,
        square: &Self,
        tidy: fn(&Self, &Self) -> Result<Self>,
        plain: fn(&Expr, &Expr) -> Result<Expr>,
    ) -> Result<Self> {
        let root = square.sqrt()?;
        match self.expr().zip(root.as_formula()) {
            Some((expr, root)) if square.as_number().is_none() => Ok(plain(&expr, root)?.into()),
            _ => tidy(self, &root),
        }
    }

    /// The same value, as it is written with fractions.
    pub fn without_decimals(&self) -> Result<Self> {
        let exact = |part: Expr| {
            Ok(part.as_number().map_or_else(|| part.clone(), |n| n.with_decimal(false).into()))
        };
        self.expr().map_or_else(|| Ok(self.clone()), |expr| Ok(expr.rewrite(&exact)?.into()))
    }
}

impl From<Expr> for Scalar {
    fn from(expr: Expr) -> Self {
        expr.as_number().cloned().map_or(Self::Formula(expr), Self::Number)
    }
}

/// An interval of one point is that point.
impl From<Interval> for Scalar {
    fn from(interval: Interval) -> Self {
        match interval.pieces() {
            [only] if only.is_point() => only.lo.value.clone().into(),
            _ => Self::Interval(Arc::new(interval)),
        }
    }
}

macro_rules! from_exact_numbers {
    ($($type:ty),+) => {$(
        impl From<$type> for Scalar {
            fn from(value: $type) -> Self {
                Self::Number(value.into())
            }
        }
    )+};
}

from_exact_numbers!(i64, Integer, Rational);

/// A scalar that is to meet an interval.
fn as_interval(scalar: &Scalar) -> Result<Interval> {
    match (scalar, scalar.expr()) {
        (Scalar::Interval(interval), _) => Ok(interval.as_ref().clone()),
        (_, Some(expr)) if expr.is_constant() && expr.is_proved_real() => Interval::point(expr),
        _ => Err(Error::invalid(
            "intervals combine with real numbers, but not with symbols or complex numbers",
        )),
    }
}
