//! The error function, `erf(x) = 2/√π ∫ exp(-t²) dt` from 0 to x, and its relatives.

use super::Function::{self, Erf, Erfi, Erfinv};
use super::Notation::{C, Maple, Python};
use super::curve::Curve;
use super::estimates;
use super::record::*;
use crate::math::expr::{Expr, Oracle, Relation, Signs};
use crate::math::number::{Enclosure, Span, special};
use crate::math::{Error, Result};

pub const ERF: Record = Record {
    name: "erf",
    aliases: &[],
    spellings: &[(&[Maple, Python, C], "erf")],
    entry: Some(Entry {
        help: "The error function",
        meaning: "erf(x) is 2/sqrt(pi) times the integral of exp(-t^2) from 0 to x. It is odd, and tends to 1.",
        topics: "normal distribution, Gauss integral, bell curve",
        examples: &[("1.0 erf", "0.842700792950"), ("inf erf", "1"), ("[0..1] erf", "[0..erf(1)]")],
    }),
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Odd,
    course: Course::Rising,
    inverse: Inverse::Is(Erfinv),
    plane: Plane::Meromorphic,
    domain: everywhere,
    breaks: Some(smooth),
    signs: sign_of_argument,
    is_whole: not_known_whole,
    exact: |_, u, _| {
        Ok(if u[0].is_zero() {
            Some(Expr::zero())
        } else {
            u[0].infinite_sign().map(|sign| (sign as i32).into())
        })
    },
    definition: None,
    branches: None,
    derivative: Derivative::Slope(|u| bell(u)?.scaled(&2.into())),
    estimate: Some(estimates::erf),
    ball: |z| special::erf(&z[0]),
    span: Some(|x, _, _| on_span(x)),
};

pub const ERFC: Record = Record {
    name: "erfc",
    spellings: &[(&[Maple, Python, C], "erfc")],
    entry: Some(Entry {
        help: "The complementary error function, 1 - erf(x)",
        meaning: "erfc(x) is 2/sqrt(pi) times the integral of exp(-t^2) from x to inf, which is 1 - erf(x).",
        topics: "normal distribution, tail probability",
        examples: &[("10.0 erfc", "2.08848758376e-45"), ("-inf erfc", "2")],
    }),
    parity: Parity::Neither,
    course: Course::Falling,
    inverse: Inverse::None,
    signs: |_, _| Signs::POSITIVE,
    exact: |_, u, _| match u[0].is_zero() || u[0].infinite_sign().is_some() {
        true => complement(u).map(Some),
        false => Ok(None),
    },
    definition: Some(complement),
    derivative: Derivative::Slope(|u| bell(u)?.scaled(&(-2).into())),
    estimate: None,
    ball: |z| special::erfc(&z[0]),
    span: Some(|x, _, _| {
        let values = (-x.values).rising(|t| pxfm::f_erfc(-t), 0.0).narrowed(Span::new(0.0, 2.0));
        x.then(values, || -steepness(-x.values.pow(2)))
    }),
    ..ERF
};

pub const ERFI: Record = Record {
    name: "erfi",
    spellings: &[(&[Maple], "erfi")],
    entry: Some(Entry {
        help: "The imaginary error function, erf(i*x)/i",
        meaning: "erfi(x) is 2/sqrt(pi) times the integral of exp(t^2) from 0 to x.",
        topics: "Dawson's integral",
        examples: &[("1.0 erfi", "1.65042575880")],
    }),
    inverse: Inverse::None,
    exact: |_, u, _| Ok((u[0].is_zero() || u[0].infinite_sign().is_some()).then(|| u[0].clone())),
    derivative: Derivative::Slope(|u| {
        u.square()?.exp()?.scaled(&2.into())?.over(&Expr::pi().sqrt()?)
    }),
    estimate: Some(estimates::erf),
    ball: |z| special::erfi(&z[0]),
    span: Some(|x, _, _| x.then(Curve::of(Erfi).rising(x.values), || steepness(x.values.pow(2)))),
    ..ERF
};

pub const ERFINV: Record = Record {
    name: "erfinv",
    spellings: &[],
    entry: Some(Entry {
        help: "The inverse of the error function, between -1 and 1",
        meaning: "erfinv(y) is the x with erf(x) = y. Newton's method finds its digits, and a contraction proves them.",
        topics: "quantile, probit, normal distribution",
        examples: &[("0.5 erfinv", "0.476936276204"), ("'erf(x) = 1/2' x solve", "{erfinv(1/2)}")],
    }),
    inverse: Inverse::Of(Erf),
    plane: Plane::Cut(Axis::Real),
    domain: |u| {
        let bound = |relation, end: i32| Requirement::Compare(u[0].clone(), relation, end.into());
        Ok(vec![bound(Relation::Greater, -1), bound(Relation::Less, 1)])
    },
    breaks: Some(|u| at_units(&u[0], Break::sharp)),
    exact: inverse,
    derivative: Derivative::Slope(|u| half(&bell(&Erfinv.of(u)?)?.recip()?)),
    estimate: Some(estimates::erf),
    ball: |z| special::erfinv(&z[0]),
    span: Some(|x, _, _| {
        x.within(Span::UNIT, |x| {
            let values = Curve::of(Erfinv).rising(x.values);
            x.except_at(1.0).except_at(-1.0).then(values, || steepness(-values.pow(2)).recip())
        })
    }),
    ..ERF
};

fn complement(u: &[Expr]) -> Result<Expr> {
    Expr::one().minus(&Erf.of(&u[0])?)
}

fn inverse(function: Function, u: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let x = &u[0];
    if let Some(inner) = x.argument_of(Erf).filter(|inner| oracle.is(inner, Signs::REAL)) {
        return Ok(Some(inner.clone()));
    }
    let is_outside =
        || Ok::<_, Error>(oracle.is(&x.square()?.minus(&Expr::one())?, Signs::NONNEGATIVE));
    if x.is_constant() && x.infinite_sign().is_none() && (x.is_complex_constant() || is_outside()?)
    {
        return Err(function.pole("a number that is not between -1 and 1"));
    }
    Ok(x.is_zero().then(Expr::zero))
}

/// `2/√π exp(exponent)`.
fn steepness(exponent: Span) -> Span {
    Span::point(2.0) * Span::PI.sqrt().recip() * exponent.exp()
}

/// `exp(-u²)/√π`.
fn bell(u: &Expr) -> Result<Expr> {
    u.square()?.negated()?.exp()?.over(&Expr::pi().sqrt()?)
}

fn on_span(x: Enclosure) -> Enclosure {
    // pxfm's result is within one step of the truth.
    let values = x.values.rising(pxfm::f_erf, 0.0).narrowed(Span::UNIT);
    x.then(values, || steepness(-x.values.pow(2)))
}
