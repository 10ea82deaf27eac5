//! Gamma, the factorial, and the derivatives of their logarithm.

use std::cmp::Ordering;

use super::Function::{self, *};
use super::Notation::{C, Maple, OpenMath, Python, Typst};
use super::curve::{self, Curve};
use super::estimates;
use super::record::*;
use crate::math::expr::{Expr, Oracle, Signs};
use crate::math::number::{Enclosure, Forks, Rational, Span, combinatorics, special};
use crate::math::{Error, Result};

pub const GAMMA: Record = Record {
    name: "gamma",
    aliases: &[],
    spellings: &[
        (&[Maple], "GAMMA"),
        (&[OpenMath], "hypergeo0.gamma"),
        (&[Python], "gamma"),
        (&[C], "tgamma"),
        (&[Typst], "Gamma"),
    ],
    entry: None,
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Meromorphic,
    domain: |u| off_poles(&u[0]),
    breaks: Some(|u| Ok(vec![Break::GammaPole(u[0].clone())])),
    signs: |u, oracle| signs(&u[0], oracle),
    is_whole: |u, oracle| oracle.is_whole(&u[0]),
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Slope(|u| Gamma.of(u)?.times(&digamma(u.clone())?)),
    estimate: Some(estimates::gamma),
    ball: |z| z[0].gamma(),
    span: Some(|x, _, forks| x.gamma(forks)),
};

pub const FACTORIAL: Record = Record {
    name: "fact",
    spellings: &[],
    domain: |u| off_poles(&next(u)?),
    breaks: Some(|u| Ok(vec![Break::GammaPole(next(u)?)])),
    signs: |u, oracle| next(u).map_or(Signs::REAL, |u| signs(&u, oracle)),
    definition: Some(|u| Gamma.of(&next(u)?)),
    derivative: Derivative::Slope(|u| Factorial.of(u)?.times(&digamma(u.plus(&Expr::one())?)?)),
    estimate: None,
    ball: |z| (&z[0] + z[0].integer(1)).gamma(),
    span: Some(|x, _, forks| x.plus(Enclosure::number(1.0)).gamma(forks)),
    ..GAMMA
};

/// `polygamma(n, x)` is the derivative of order `n + 1` of `ln(gamma(x))`.
pub const POLYGAMMA: Record = Record {
    name: "polygamma",
    spellings: &[],
    arity: 2,
    domain: |pair| off_poles(&pair[1]),
    breaks: Some(|pair| Ok(vec![Break::GammaPole(pair[1].clone())])),
    signs: any_sign,
    is_whole: not_known_whole,
    exact: |function, pair, _| match pair[1].as_integer() {
        Some(whole) if !whole.is_positive() => Err(function.pole("0 or a negative integer")),
        _ => Ok(None),
    },
    derivative: Derivative::Rule(|function, pair, d| {
        by_last(pair, d, &|| function.call(vec![next(pair)?, pair[1].clone()]))
    }),
    estimate: Some(estimates::polygamma),
    ball: |z| special::polygamma(natural_order(Polygamma, &z[0])?, &z[1]),
    span: Some(polygamma_span),
    ..GAMMA
};

fn next(u: &[Expr]) -> Result<Expr> {
    u[0].plus(&Expr::one())
}

fn off_poles(u: &Expr) -> Result<Vec<Requirement>> {
    Ok(vec![Requirement::NotNatural(u.negated()?)])
}

fn signs(u: &Expr, oracle: &dyn Oracle) -> Signs {
    if oracle.is(u, Signs::NONNEGATIVE) { Signs::POSITIVE } else { Signs::SIGNED }
}

fn digamma(u: Expr) -> Result<Expr> {
    Polygamma.call(vec![Expr::zero(), u])
}

/// Between two poles, the derivatives of odd order are positive, so those of even order rise.
fn polygamma_on(order: f64, x: Span) -> Span {
    let curve = Curve::of_order(Polygamma, Span::point(order));
    match () {
        () if order == 0.0 && x.lo > 0.0 => x.digamma(),
        () if order % 2.0 == 0.0 => curve.rising(x),
        () if x.lo >= 0.0 => curve.falling(x).narrowed(Span::NONNEGATIVE),
        () => curve.along(x, polygamma_on(order + 1.0, x)).narrowed(Span::NONNEGATIVE),
    }
}

fn polygamma_span(order: Enclosure, x: Enclosure, _: &mut Forks) -> Enclosure {
    let (Span { lo, hi }, pole) = (x.values, x.values.hi.floor().min(0.0));
    match curve::natural(order) {
        Some(n) if pole <= lo || pole == hi && pole - 1.0 <= lo && lo > -1e15 => {
            x.except_at(pole).then(polygamma_on(n, x.values), || polygamma_on(n + 1.0, x.values))
        }
        _ => curve::unknown(x),
    }
}

/// Gamma and the factorial at whole and half numbers.
fn value(function: Function, arguments: &[Expr], _: &dyn Oracle) -> Result<Option<Expr>> {
    let x = &arguments[0];
    if x.infinite_sign() == Some(Ordering::Greater) {
        return Ok(Some(x.clone()));
    }
    let Some(value) = x.as_rational() else { return Ok(None) };
    let n = if function == Gamma { value - Rational::ONE } else { value };
    if let Some(whole) = n.as_integer() {
        return match whole.is_negative() {
            true if function == Gamma => Err(function.pole("0 or a negative integer")),
            true => Err(Error::undefined("the factorial of a negative integer")),
            false => Ok(Some(combinatorics::factorial(whole)?.into())),
        };
    }
    if *n.denominator() != 2.into() {
        return Ok(None);
    }
    // Γ(½ + k) = √π (2k)! / (4^k k!), and Γ(½ - k) = √π (-4)^k k! / (2k)!.
    let k = n.ceil();
    let size = k.abs();
    let ratio = Rational::from(combinatorics::falling_factorial(&(&size << 1), &size)?)
        .over(&Rational::from(4).pow(&size)?)?;
    let ratio = if k.is_negative() { Rational::from(-1).pow(&size)?.over(&ratio)? } else { ratio };
    Expr::pi().sqrt()?.scaled(&ratio.into()).map(Some)
}
