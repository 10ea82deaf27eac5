//! The two real branches of Lambert's W, the inverse of `w exp(w)`.

use std::cmp::Ordering;

use super::Function::{self, LambertLower, LambertW, Ln};
use super::Notation::Maple;
use super::curve::Curve;
use super::estimates;
use super::record::*;
use crate::math::expr::{Constant, Expr, Oracle, Relation, Signs};
use crate::math::number::{Enclosure, Span, special};
use crate::math::{Result, attempt};

/// Just left of `-1/e`.
const EDGE: f64 = -0.367_879_441_171_442_33;
/// A value is looked for among the multiples of a logarithm by a fraction with this denominator.
const PARTS: i64 = 5_040;

pub const LAMBERTW: Record = Record {
    name: "lambertw",
    aliases: &[],
    spellings: &[(&[Maple], "LambertW")],
    entry: Some(Entry {
        help: "Lambert's W: the solution w >= -1 of w*exp(w) = x",
        meaning: "lambertw(x) is the w with w*exp(w) = x on the principal branch, which is real from x = -1/e on. Newton's method finds its digits, and a contraction proves them.",
        topics: "product log, omega constant",
        examples: &[("1.0 lambertw", "0.567143290410"), ("e lambertw", "1")],
    }),
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Rising,
    inverse: Inverse::None,
    plane: Plane::Cut(Axis::Real),
    domain: |u| Ok(vec![from_edge(&u[0])?]),
    breaks: Some(|u| Ok(vec![Break::mild(u[0].minus(&edge()?)?)])),
    signs: sign_of_argument,
    is_whole: not_known_whole,
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Slope(|u| u.plus(&LambertW.of(u)?.exp()?)?.recip()),
    estimate: Some(estimates::lambert),
    ball: |z| special::lambert(&z[0]),
    span: Some(|x, _, _| {
        x.within(Span::new(EDGE, f64::INFINITY), |x| {
            along(x, Curve::of(LambertW).rising(x.values).narrowed(Span::new(-1.0, f64::INFINITY)))
        })
    }),
};

pub const LAMBERTLOWER: Record = Record {
    name: "lambertlower",
    spellings: &[],
    entry: Some(Entry {
        help: "The lower branch of Lambert's W: the solution w <= -1 of w*exp(w) = x, for -1/e <= x < 0",
        meaning: "Between -1/e and 0, w*exp(w) = x has two solutions. This is the lower one, on the branch with the number -1.",
        topics: "product log, second branch",
        examples: &[("-0.1 lambertlower", "-3.57715206396")],
    }),
    course: Course::Falling,
    domain: |u| {
        Ok(vec![
            from_edge(&u[0])?,
            Requirement::Compare(u[0].clone(), Relation::Less, Expr::zero()),
        ])
    },
    breaks: Some(|u| Ok(vec![Break::mild(u[0].minus(&edge()?)?), Break::sharp(u[0].clone())])),
    signs: |_, _| Signs::NEGATIVE,
    derivative: Derivative::Slope(|u| u.plus(&LambertLower.of(u)?.exp()?)?.recip()),
    ball: |z| special::lambert_lower(&z[0]),
    span: Some(|x, _, _| {
        x.within(Span::new(EDGE, 0.0), |x| {
            let values = Curve::of(LambertLower).falling(x.values);
            along(x.except_at(0.0), values.narrowed(Span::new(f64::NEG_INFINITY, -1.0)))
        })
    }),
    ..LAMBERTW
};

fn edge() -> Result<Expr> {
    Expr::from(-1).exp()?.negated()
}

fn from_edge(u: &Expr) -> Result<Requirement> {
    Ok(Requirement::Compare(u.clone(), Relation::AtLeast, edge()?))
}

fn along(x: Enclosure, w: Span) -> Enclosure {
    x.except_at(EDGE).then(w, || match (w + Span::ONE) * w.exp() {
        Span::ZERO => Span::ALL,
        inverse => inverse.recip(),
    })
}

fn value(function: Function, u: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (x, is_lower) = (&u[0], function == LambertLower);
    if !is_lower && (x.is_zero() || x.infinite_sign() == Some(Ordering::Greater)) {
        return Ok(Some(x.clone()));
    }
    if x.infinite_sign().is_some() {
        return Ok(None);
    }
    if is_lower
        && x.is_constant()
        && (oracle.is(x, Signs::NONNEGATIVE | Signs::NONREAL)
            || oracle.gap(x, &edge()?) == Signs::NEGATIVE)
    {
        return Err(function.pole("a number outside [-1/e..0)"));
    }
    let side = if is_lower { Signs::NONPOSITIVE } else { Signs::NONNEGATIVE };
    for factor in x.factors() {
        let (base, exponent) = factor.split_power();
        let guess = match factor.argument_of(Ln) {
            _ if base.is(Constant::E) => Some(exponent),
            Some(_) if x.is_constant() && x.is_exact() => multiple(function, x, factor)?,
            Some(_) => Some(factor.clone()),
            None => None,
        };
        if let Some(w) = guess
            && attempt(w.exp().and_then(|power| power.times(&w)))?.as_ref() == Some(x)
            && oracle.is(&w.plus(&Expr::one())?, side)
        {
            return Ok(Some(w));
        }
    }
    Ok(None)
}

/// The multiple of a logarithm that the value seems to be.
fn multiple(function: Function, x: &Expr, logarithm: &Expr) -> Result<Option<Expr>> {
    let ratio = || function.enclose(&[x.enclose(96)?])?.over(&logarithm.enclose(96)?);
    let Some(ratio) = attempt(ratio())? else { return Ok(None) };
    let parts = ratio.re.to_f64() * PARTS as f64;
    if (parts - parts.round()).abs() > 1e-6 || parts.abs() > 1e8 {
        return Ok(None);
    }
    logarithm.times(&Expr::ratio(parts.round() as i64, PARTS)).map(Some)
}
