//! Rounding to integers, and remainders.

use super::Function::{self, *};
use super::Notation::{C, Maple, MathMl, OpenMath, Python, Typst};
use super::piecewise::all_whole;
use super::record::*;
use crate::math::expr::Relation::Unequal;
use crate::math::expr::{ByForm, Expr, Inner, Node, Oracle, Signs};
use crate::math::number::{Ball, ComplexBall, Enclosure, Integer, Magnitude};
use crate::math::{Error, Result};

pub const FLOOR: Record = Record {
    name: "floor",
    aliases: &[],
    spellings: &[(&[Maple, MathMl, Python, C, Typst], "floor"), (&[OpenMath], "rounding1.floor")],
    entry: None,
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::NotAnalytic,
    domain: everywhere,
    breaks: Some(|u| Ok(vec![Break::Whole(u[0].clone())])),
    signs: |u, oracle| toward_zero(&u[0], Signs::POSITIVE, oracle),
    is_whole: |u, oracle| oracle.is(&u[0], Signs::REAL),
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Flat,
    estimate: None,
    ball: |z| by_parts(&z[0], floor_of_ball),
    span: Some(|x, _, forks| x.floor(forks)),
};

pub const CEIL: Record = Record {
    name: "ceil",
    spellings: &[
        (&[Maple, Python, C, Typst], "ceil"),
        (&[OpenMath], "rounding1.ceiling"),
        (&[MathMl], "ceiling"),
    ],
    signs: |u, oracle| toward_zero(&u[0], Signs::NEGATIVE, oracle),
    definition: Some(|u| Floor.of(&u[0].negated()?)?.negated()),
    ball: |z| by_parts(&z[0], |x| Ok(-floor_of_ball(&-x)?)),
    span: Some(|x, _, forks| x.negated().floor(forks).negated()),
    ..FLOOR
};

pub const ROUND: Record = Record {
    name: "round",
    spellings: &[(&[Maple, C], "round")],
    breaks: Some(|u| {
        Ok(vec![Break::Whole(u[0].plus(&Expr::ratio(1, 2))?), Break::mild(u[0].clone())])
    }),
    signs: |u, oracle| toward_zero(&u[0], Signs::SIGNED, oracle),
    definition: Some(|u| {
        Sign.of(&u[0])?.times(&Floor.of(&Abs.of(&u[0])?.plus(&Expr::ratio(1, 2))?)?)
    }),
    ball: |z| by_parts(&z[0], round_ball),
    span: Some(|x, _, forks| {
        let size = x.abs().plus(Enclosure::number(0.5)).floor(forks);
        x.cases([(0, size.negated()), (1, size), (1, size)], forks)
    }),
    ..FLOOR
};

pub const MOD: Record = Record {
    name: "mod",
    aliases: &[],
    spellings: &[],
    entry: None,
    arity: 2,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::NotAnalytic,
    domain: |pair| requires(pair[1].clone(), Unequal, 0),
    breaks: Some(|pair| {
        Ok(vec![Break::sharp(pair[1].clone()), Break::Whole(pair[0].over(&pair[1])?)])
    }),
    signs: |pair, oracle| oracle.signs(&pair[1]) | Signs::ZERO,
    is_whole: all_whole,
    exact: remainder,
    definition: Some(|pair| pair[0].minus(&pair[1].times(&Floor.of(&pair[0].over(&pair[1])?)?)?)),
    branches: None,
    derivative: Derivative::Rule(remainder_rule),
    estimate: None,
    ball: |z| {
        let (a, b) = z[0].as_real().zip(z[1].as_real()).ok_or(Error::Imprecise)?;
        Ok((a - b * floor_of_ball(&a.over(b)?)?).into())
    },
    span: Some(|a, b, forks| a.plus(a.times(b.recip(forks)).floor(forks).times(b).negated())),
};

/// The signs after rounding, which may take those of one side to 0.
fn toward_zero(x: &Expr, side: Signs, oracle: &dyn Oracle) -> Signs {
    let signs = oracle.signs(x);
    signs | Signs::ZERO.when(signs.meets(side))
}

fn value(function: Function, arguments: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let x = &arguments[0];
    if x.infinite_sign().is_some()
        || matches!(x.node(), Node::Call(Floor | Ceil | Round, _))
        || !x.is_constant() && oracle.is_whole(x)
    {
        return Ok(Some(x.clone()));
    }
    if x.is_complex_constant() {
        let imaginary = function.of(&Im.of(x)?)?.times(&Expr::i())?;
        return function.of(&Re.of(x)?)?.plus(&imaginary).map(Some);
    }
    Ok(rounded(function, x)?.map(Expr::from))
}

/// Floor, ceiling or nearest integer of a real constant, where it can be decided.
fn rounded(function: Function, x: &Expr) -> Result<Option<Integer>> {
    if let Some(value) = x.as_rational() {
        return Ok(Some(match function {
            Floor => value.floor(),
            Ceil => value.ceil(),
            _ => value.round(),
        }));
    }
    let mirrored = |function| Ok(rounded(function, &x.negated()?)?.map(|n| -n));
    match function {
        _ if !x.is_constant() => Ok(None),
        Ceil => mirrored(Floor),
        Round if ByForm.signs(x) == Signs::NEGATIVE => mirrored(Round),
        Round => rounded(Floor, &x.plus(&Expr::ratio(1, 2))?),
        _ => floor(x),
    }
}

fn floor(x: &Expr) -> Result<Option<Integer>> {
    let ball = match x.refine(64, |ball| ball.radius() < Magnitude::power_of_two(-8)) {
        Err(Error::Imprecise) => return Ok(None),
        refined => refined?.ball,
    };
    let Some(real) = ball.as_real() else { return Ok(None) };
    let (low, high) = real.floors()?;
    if low == high || &low + Integer::ONE != high {
        return Ok((low == high).then_some(low));
    }
    Ok(ByForm
        .gap(x, &high.clone().into())
        .order()
        .map(|sign| if sign.is_lt() { low } else { high }))
}

fn remainder(function: Function, pair: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    if pair.iter().any(Expr::is_complex_constant) {
        return Err(function.pole("a complex number"));
    }
    if pair.iter().any(|part| part.infinite_sign().is_some()) {
        return Ok(None);
    }
    let (a, b, quotient) = (&pair[0], &pair[1], pair[0].over(&pair[1])?);
    if !b.is_constant() {
        return Ok(None);
    }
    if !quotient.is_constant() && oracle.is_whole(&quotient) {
        return Ok(Some(Expr::zero()));
    }
    rounded(Floor, &quotient)?.map(|quotient| a.minus(&b.scaled(&quotient.into())?)).transpose()
}

fn remainder_rule(_: Function, pair: &[Expr], d: Inner) -> Result<Option<(&'static str, Expr)>> {
    let quotient = Floor.of(&pair[0].over(&pair[1])?)?;
    Ok(Some(("chain rule in both arguments", d(&pair[0])?.minus(&d(&pair[1])?.times(&quotient)?)?)))
}

fn by_parts(z: &ComplexBall, round: fn(&Ball) -> Result<Ball>) -> Result<ComplexBall> {
    Ok(ComplexBall { re: round(&z.re)?, im: round(&z.im)? })
}

fn floor_of_ball(x: &Ball) -> Result<Ball> {
    let (low, high) = x.floors()?;
    if low == high { Ok(x.integer(low)) } else { Err(Error::Imprecise) }
}

fn round_ball(x: &Ball) -> Result<Ball> {
    let size = floor_of_ball(&(x.abs() + x.integer(1).shifted(-1)))?;
    Ok(if x.is_negative() { -size } else { size })
}
