//! The logarithms, and the exact values of the exponential.

use std::cmp::Ordering;

use super::Function::{self, *};
use super::Notation::{C, Latex, Maple, MathMl, OpenMath, Python, Typst};
use super::record::*;
use crate::math::Result;
use crate::math::expr::{ByForm, Constant, Expr, Node, Oracle, Relation, Signs, radical};
use crate::math::number::{Enclosure, Integer, Number, Rational, Span, factor};

pub const LN: Record = Record {
    name: "ln",
    aliases: &[],
    spellings: &[
        (&[Latex, Maple, MathMl, Typst], "ln"),
        (&[OpenMath], "transc1.ln"),
        (&[Python, C], "log"),
    ],
    entry: None,
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Rising,
    inverse: Inverse::None,
    plane: Plane::Cut(Axis::Real),
    domain: |u| requires(u[0].clone(), Relation::Greater, 0),
    breaks: Some(breaks_at_zero),
    signs: |u, oracle| oracle.gap(&u[0], &Expr::one()) & Signs::REAL,
    is_whole: not_known_whole,
    exact: logarithm,
    definition: None,
    branches: None,
    derivative: Derivative::Slope(Expr::recip),
    estimate: None,
    ball: |z| z[0].ln(),
    span: Some(|x, _, _| x.ln()),
};

pub const LOG: Record = Record {
    name: "log",
    spellings: &[(&[Maple, Python, C], "log10")],
    definition: Some(|u| Ln.of(&u[0])?.over(&Ln.of(&10.into())?)),
    derivative: Derivative::Slope(|u| u.times(&Ln.of(&10.into())?)?.recip()),
    ball: |z| z[0].ln()?.over(&z[0].integer(10).ln()?),
    span: Some(|x, _, _| x.ln().times(Enclosure::constant(Span::point(10.0).ln().recip()))),
    ..LN
};

pub const LOG2: Record = Record {
    name: "log2",
    spellings: &[(&[Maple, Python, C], "log2")],
    definition: Some(|u| Ln.of(&u[0])?.over(&Ln.of(&2.into())?)),
    derivative: Derivative::Slope(|u| u.times(&Ln.of(&2.into())?)?.recip()),
    ball: |z| z[0].ln()?.over(&z[0].integer(2).ln()?),
    span: Some(|x, _, _| x.ln().times(Enclosure::constant(Span::point(2.0).ln().recip()))),
    ..LN
};

/// `e^x`, where a term of `x` is a logarithm or an angle with a known sine.
pub fn exp(x: &Expr, oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (mut factors, mut rest) = (Vec::new(), Vec::new());
    for term in x.terms() {
        match exp_of_term(term, oracle)? {
            Some(value) => factors.push(value),
            None => rest.push(term.clone()),
        }
    }
    if factors.is_empty() {
        return Ok(None);
    }
    factors.push(Expr::sum(rest)?.exp()?);
    Expr::product(factors).map(Some)
}

fn exp_of_term(term: &Expr, oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (coefficient, [factor]) = term.split_coefficient() else { return Ok(None) };
    if let Some(inner) = factor.argument_of(Ln)
        && (coefficient.as_integer().is_some()
            || coefficient.as_rational().is_some() && oracle.is(inner, Signs::NONNEGATIVE))
    {
        return inner.pow(&coefficient.clone().into()).map(Some);
    }
    let (re, turns) = coefficient.parts();
    if !factor.is(Constant::Pi) || !re.is_zero() {
        return Ok(None);
    }
    let angle = factor.scaled(&turns)?;
    let value = Cos.of(&angle)?.plus(&Sin.of(&angle)?.times(&Expr::i())?)?;
    Ok((!value.any(&|part| matches!(part.node(), Node::Call(..)))).then_some(value))
}

fn logarithm(function: Function, arguments: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let x = &arguments[0];
    let radix = match function {
        Log => Expr::from(10),
        Log2 => Expr::from(2),
        _ => Expr::constant(Constant::E),
    };
    let (base, exponent) = x.split_power();
    if *base == radix && oracle.is(&exponent, Signs::REAL) {
        return Ok(Some(exponent));
    }
    let sign = if x.is_constant() { ByForm.sign(x) } else { None };
    match (sign, radix.as_integer()) {
        (Some(Ordering::Equal), _) => Err(function.pole("0")),
        _ if x.is_one() => Ok(Some(Expr::zero())),
        (Some(Ordering::Greater), _) if x.infinite_sign().is_some() => Ok(Some(x.clone())),
        (Some(Ordering::Greater), Some(radix)) => rational_logarithm(x, radix),
        (Some(Ordering::Less), _) if x.infinite_sign().is_some() => Ok(None),
        (_, None)
            if sign == Some(Ordering::Less)
                || matches!(x.as_number(), Some(Number::Complex(_))) =>
        {
            let angle = Arg.of(x)?.times(&Expr::i())?;
            Ln.of(&Abs.of(x)?)?.plus(&angle).map(Some)
        }
        _ => Ok(None),
    }
}

/// The logarithm of a product of rational powers of the radix, such as `1/100` or `4*sqrt(2)`.
fn rational_logarithm(x: &Expr, radix: &Integer) -> Result<Option<Expr>> {
    let mut total = Rational::ZERO;
    for part in x.factors() {
        let Some((base, exponent)) =
            radical::parts(part).or_else(|| Some((part.as_rational()?, Rational::ONE)))
        else {
            return Ok(None);
        };
        let (Some(up), Some(down)) = (
            factor::exponent_of(base.numerator(), radix)?,
            factor::exponent_of(base.denominator(), radix)?,
        ) else {
            return Ok(None);
        };
        total = total + exponent * Rational::from(up as i64 - down as i64);
    }
    Ok(Some(total.into()))
}
