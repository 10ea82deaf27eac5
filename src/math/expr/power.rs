//! Powers, on the principal branch except that an odd root of a negative real is real.

use std::cmp::Ordering;

use super::{ByForm, Constant, Expr, Function, Node, Oracle, Signs, radical};
use crate::budget;
use crate::math::number::{ComplexRational, Number, Rational};
use crate::math::{Error, Result};

impl Expr {
    pub fn recip(&self) -> Result<Self> {
        self.pow(&(-1).into())
    }

    pub fn square(&self) -> Result<Self> {
        self.pow(&2.into())
    }

    pub fn sqrt(&self) -> Result<Self> {
        self.pow(&Rational::HALF.into())
    }

    pub fn exp(&self) -> Result<Self> {
        Self::constant(Constant::E).pow(self)
    }

    pub fn pow(&self, exponent: &Self) -> Result<Self> {
        self.pow_under(exponent, &ByForm)
    }

    pub fn pow_under(&self, exponent: &Self, oracle: &dyn Oracle) -> Result<Self> {
        budget::descend()?;
        if let (Some(base), Some(whole)) = (self.as_number(), exponent.as_integer()) {
            let power = base.pow(whole)?;
            return Ok(if exponent.has_decimal() { power.with_decimal(true) } else { power }.into());
        }
        if self.infinite_sign().is_some() || exponent.infinite_sign().is_some() {
            return infinite_power(self, exponent, oracle);
        }
        if exponent.is_zero() || self.is_one() {
            return Ok(Self::one());
        }
        if exponent.is_one() {
            return Ok(self.clone());
        }
        let sign = if self.is_constant() { ByForm.sign(self) } else { None };
        let simpler = match (sign, exponent.as_rational()) {
            (Some(Ordering::Equal), _) => power_of_zero(exponent, oracle)?,
            _ if self.is(Constant::E) => super::functions::exact_exp(exponent, oracle)?,
            (Some(Ordering::Less), Some(ratio)) if !ratio.is_integer() => {
                Some(self.negated()?.pow(exponent)?.times(&power_of_minus_one(&ratio)?)?)
            }
            (_, Some(ratio)) => rational_power(self, &ratio, oracle)?,
            (Some(Ordering::Less), None) if oracle.is_whole(exponent) => {
                whole_power_of_negative(self, exponent, oracle)?
            }
            (_, None) => general_power(self, exponent, oracle)?,
        };
        simpler.map_or_else(|| Self::from_normal(Node::Power(self.clone(), exponent.clone())), Ok)
    }
}

/// The even terms of a whole exponent do not change the sign.
fn whole_power_of_negative(
    base: &Expr,
    exponent: &Expr,
    oracle: &dyn Oracle,
) -> Result<Option<Expr>> {
    let is_even = |term: &Expr| {
        term.as_number().is_none()
            && term.scaled(&Rational::HALF.into()).is_ok_and(|half| oracle.is_whole(&half))
    };
    let (even, rest): (Vec<Expr>, Vec<Expr>) = exponent.terms().iter().cloned().partition(is_even);
    if even.is_empty() {
        return Ok(None);
    }
    base.negated()?.pow(&Expr::sum(even)?)?.times(&base.pow(&Expr::sum(rest)?)?).map(Some)
}

fn power_of_zero(exponent: &Expr, oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let real_part =
        if exponent.is_constant() { Function::Re.of(exponent)? } else { exponent.clone() };
    match oracle.sign(&real_part) {
        Some(Ordering::Greater) => Ok(Some(Expr::zero())),
        Some(Ordering::Less) => Err(Error::DivisionByZero),
        Some(Ordering::Equal) if exponent.is_complex_constant() => {
            Err(Error::undefined("0 to an imaginary power"))
        }
        Some(Ordering::Equal) => Ok(Some(Expr::one())),
        None => Ok(None),
    }
}

fn power_of_minus_one(exponent: &Rational) -> Result<Expr> {
    if exponent.denominator().is_even() {
        Expr::product([Expr::i(), Expr::pi(), exponent.clone().into()])?.exp()
    } else {
        Ok(if exponent.numerator().is_even() { 1 } else { -1 }.into())
    }
}

fn rational_power(base: &Expr, ratio: &Rational, oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let exponent = Expr::from(ratio.clone());
    let is_odd_root = !ratio.denominator().is_even();
    match base.node() {
        Node::Number(number) => match number.as_exact() {
            Some(z) if z.im.is_zero() => {
                let (whole, radicals) = radical::multiply([(z.re, ratio.clone())])?;
                Expr::from_parts(
                    Number::real(whole, number.is_decimal() && radicals.is_empty()),
                    &radicals,
                )
                .map(Some)
            }
            Some(z) if *ratio.denominator() == 2.into() => complex_sqrt(&z)?
                .map(|root| root.pow(&ratio.numerator().clone().into()))
                .transpose(),
            _ => Ok(None),
        },
        Node::Power(inner, first) => match first.as_rational() {
            // The square of a sixth root of a negative number is not its real cube root.
            Some(first)
                if ratio.is_integer()
                    && !keeps_branch(&first, &(&first * ratio))
                    && oracle.signs(inner).meets(Signs::NEGATIVE) =>
            {
                Ok(None)
            }
            _ if ratio.is_integer() => inner.pow(&first.times(&exponent)?).map(Some),
            // For real x, x^first is |x|^first if the numerator is even; odd roots and powers keep the sign.
            Some(first) if oracle.is(inner, Signs::REAL) && !first.denominator().is_even() => {
                match first.numerator().is_even() {
                    true => Function::Abs.of(inner)?.pow(&(first * ratio).into()).map(Some),
                    false if is_odd_root => inner.pow(&(first * ratio).into()).map(Some),
                    false => general_power(base, &exponent, oracle),
                }
            }
            Some(first)
                if first.abs() < Rational::ONE
                    && (&first * ratio).denominator().is_even()
                    && first.denominator().is_even() =>
            {
                inner.pow(&(first * ratio).into()).map(Some)
            }
            _ => general_power(base, &exponent, oracle),
        },
        Node::Product(factors) => {
            // Where a factor is 0 the root is real whatever the others are, so it stays unless none is negative.
            let is_safe =
                is_odd_root || factors.iter().all(|factor| oracle.is(factor, Signs::NONNEGATIVE));
            let comes_out = |factor: &&Expr| {
                ratio.is_integer()
                    || oracle.is(
                        factor,
                        if is_safe || ratio.is_negative() {
                            Signs::NONNEGATIVE
                        } else {
                            Signs::POSITIVE
                        },
                    )
                    || is_odd_root
                        && !base.is_constant()
                        && oracle.is(base, Signs::REAL)
                        && oracle.is(factor, Signs::REAL)
            };
            let (coefficient, rest) = base.split_coefficient();
            if coefficient.is_negative() && *coefficient != Number::MINUS_ONE && !ratio.is_integer()
            {
                let size = Expr::from(coefficient.negated()).pow(&exponent)?;
                return size
                    .times(&Expr::from_parts(Number::MINUS_ONE, rest)?.pow(&exponent)?)
                    .map(Some);
            }
            let (outside, inside): (Vec<&Expr>, Vec<&Expr>) = factors.iter().partition(comes_out);
            if outside.is_empty() {
                return Ok(None);
            }
            let inside = Expr::product(inside.into_iter().cloned())?;
            let powers = outside.into_iter().chain([&inside]).map(|factor| factor.pow(&exponent));
            Expr::product(powers.collect::<Result<Vec<_>>>()?).map(Some)
        }
        Node::Call(Function::Abs, inner)
            if ratio.numerator().is_even() && oracle.is(&inner[0], Signs::REAL) =>
        {
            inner[0].pow(&exponent).map(Some)
        }
        _ => Ok(None),
    }
}

/// Whether a power with the second exponent lies on the branch of one with the first, for a negative base.
pub(super) fn keeps_branch(old: &Rational, new: &Rational) -> bool {
    new.is_integer() || old.denominator().is_even() == new.denominator().is_even()
}

fn general_power(base: &Expr, exponent: &Expr, oracle: &dyn Oracle) -> Result<Option<Expr>> {
    if let Node::Power(inner, first) = base.node()
        && oracle.is(inner, Signs::NONNEGATIVE)
        && oracle.is(first, Signs::REAL)
    {
        return inner.pow(&first.times(exponent)?).map(Some);
    }
    let logarithm = [(Function::Log, 10), (Function::Log2, 2)]
        .into_iter()
        .find(|&(_, radix)| *base == radix.into());
    Ok(logarithm.and_then(|(function, _)| exponent.argument_of(function)).cloned())
}

/// `√z = √((|z| + re)/2) ± i √((|z| - re)/2)`, where `|z|` is rational.
fn complex_sqrt(z: &ComplexRational) -> Result<Option<Expr>> {
    let Some(size) = Expr::from(&z.re * &z.re + &z.im * &z.im).sqrt()?.as_rational() else {
        return Ok(None);
    };
    let half_root = |twice: Rational| Expr::from(twice * Rational::HALF).sqrt();
    let unit = if z.im.is_negative() { Number::i().negated() } else { Number::i() };
    half_root(&size + &z.re)?.plus(&half_root(&size - &z.re)?.scaled(&unit)?).map(Some)
}

fn infinite_power(base: &Expr, exponent: &Expr, oracle: &dyn Oracle) -> Result<Expr> {
    let undefined = || Error::undefined("this power with infinity");
    let exponent_sign = oracle.sign(exponent).filter(|sign| sign.is_ne()).ok_or_else(undefined)?;
    let is_large = oracle
        .gap(&Function::Abs.of(base)?, &Expr::one())
        .order()
        .filter(|sign| sign.is_ne())
        .ok_or_else(undefined)?;
    if base.is_zero() && exponent_sign.is_lt() {
        return Err(Error::DivisionByZero);
    }
    if is_large != exponent_sign {
        return Ok(Expr::zero());
    }
    match (oracle.sign(base), exponent.as_rational()) {
        (Some(Ordering::Greater), _) => Ok(Expr::infinity(Ordering::Greater)),
        (Some(Ordering::Less), Some(ratio)) => {
            Expr::infinity(Ordering::Greater).times(&power_of_minus_one(&ratio)?)
        }
        _ => Err(undefined()),
    }
}
