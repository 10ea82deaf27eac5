//! The inverses of the circular functions.

use super::Function::{self, *};
use super::Notation::{C, Latex, Maple, MathMl, OpenMath, Python, Typst};
use super::angles;
use super::record::*;
use crate::math::expr::Relation::*;
use crate::math::expr::{Expr, Inner, Signs};
use crate::math::number::{Enclosure, Span};
use crate::math::{Error, Result};

pub const ASIN: Record = Record {
    name: "asin",
    aliases: &["arcsin"],
    spellings: &[
        (&[Latex, Maple, MathMl, Typst], "arcsin"),
        (&[OpenMath], "transc1.arcsin"),
        (&[Python, C], "asin"),
    ],
    entry: None,
    arity: 1,
    angles: Angles::Gives,
    parity: Parity::Odd,
    course: Course::Rising,
    inverse: Inverse::Of(Sin),
    plane: Plane::Cut(Axis::Real),
    domain: |u| requires(Abs.of(&u[0])?, AtMost, 1),
    breaks: Some(|u| at_units(&u[0], Break::mild)),
    signs: sign_of_argument,
    is_whole: not_known_whole,
    exact: angles::inverse_value,
    definition: Some(|u| {
        Atan.of(&u[0].over(&side(&u[0])?.plus(&Expr::one())?)?)?.scaled(&2.into())
    }),
    branches: None,
    derivative: Derivative::Slope(|u| side(u)?.recip()),
    estimate: None,
    ball: |z| z[0].asin(),
    span: Some(|x, _, _| x.asin()),
};

pub const ACOS: Record = Record {
    name: "acos",
    aliases: &["arccos"],
    spellings: &[
        (&[Latex, Maple, MathMl, Typst], "arccos"),
        (&[OpenMath], "transc1.arccos"),
        (&[Python, C], "acos"),
    ],
    parity: Parity::Neither,
    course: Course::Falling,
    inverse: Inverse::Of(Cos),
    signs: |u, oracle| oracle.gap(&Expr::one(), &u[0]) & Signs::NONNEGATIVE,
    definition: Some(|u| half(&Expr::pi())?.minus(&Asin.of(&u[0])?)),
    derivative: Derivative::Slope(|u| side(u)?.recip()?.negated()),
    ball: |z| z[0].acos(),
    span: Some(|x, _, _| x.acos()),
    ..ASIN
};

pub const ATAN: Record = Record {
    name: "atan",
    aliases: &["arctan"],
    spellings: &[
        (&[Latex, Maple, MathMl, Typst], "arctan"),
        (&[OpenMath], "transc1.arctan"),
        (&[Python, C], "atan"),
    ],
    inverse: Inverse::Of(Tan),
    plane: Plane::Cut(Axis::Imaginary),
    domain: everywhere,
    breaks: Some(smooth),
    definition: None,
    derivative: Derivative::Slope(atan_slope),
    ball: |z| z[0].atan(),
    span: Some(|x, _, _| x.atan()),
    ..ASIN
};

/// It is π/2 at 0, and so is odd only elsewhere.
pub const ACOT: Record = Record {
    name: "acot",
    aliases: &["arccot"],
    spellings: &[(&[OpenMath], "transc1.arccot"), (&[MathMl], "arccot")],
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::Of(Cot),
    breaks: Some(breaks_at_zero),
    signs: |u, oracle| {
        oracle.signs(&u[0]).map(|sign| if sign == Signs::ZERO { Signs::POSITIVE } else { sign })
    },
    definition: Some(|u| Atan.of(&u[0].recip()?)),
    derivative: Derivative::Slope(|u| atan_slope(u)?.negated()),
    ball: |z| z[0].recip()?.atan(),
    span: Some(|x, _, forks| {
        let (angle, at_zero) =
            (x.recip(forks).atan(), Enclosure::constant(Span::PI * Span::point(0.5)));
        x.cases([(0, angle), (1, at_zero), (0, angle)], forks)
    }),
    ..ATAN
};

pub const ASEC: Record = Record {
    name: "asec",
    aliases: &["arcsec"],
    spellings: &[(&[Maple, MathMl], "arcsec"), (&[OpenMath], "transc1.arcsec")],
    course: Course::Other,
    inverse: Inverse::Of(Sec),
    domain: |u| requires(Abs.of(&u[0])?, AtLeast, 1),
    breaks: Some(|u| Ok([at_units(&u[0], Break::mild)?, breaks_at_zero(u)?].concat())),
    signs: |_, _| Signs::NONNEGATIVE,
    definition: Some(|u| Acos.of(&u[0].recip()?)),
    derivative: Derivative::Slope(asec_slope),
    ball: |z| z[0].recip()?.acos(),
    span: Some(|x, _, forks| x.recip(forks).acos()),
    ..ACOS
};

pub const ACSC: Record = Record {
    name: "acsc",
    aliases: &["arccsc"],
    spellings: &[(&[Maple, MathMl], "arccsc"), (&[OpenMath], "transc1.arccsc")],
    parity: Parity::Odd,
    inverse: Inverse::Of(Csc),
    signs: sign_of_argument,
    definition: Some(|u| Asin.of(&u[0].recip()?)),
    derivative: Derivative::Slope(|u| asec_slope(u)?.negated()),
    ball: |z| z[0].recip()?.asin(),
    span: Some(|x, _, forks| x.recip(forks).asin()),
    ..ASEC
};

pub const ATAN2: Record = Record {
    name: "atan2",
    aliases: &[],
    spellings: &[(&[OpenMath], "transc2.arctan"), (&[Python, C], "atan2")],
    entry: None,
    arity: 2,
    angles: Angles::Gives,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::NotAnalytic,
    domain: |point| requires(squared_distance(point)?, Unequal, 0),
    breaks: Some(|point| {
        Ok(vec![Break::sharp(if point[0].is_zero() { &point[1] } else { &point[0] }.clone())])
    }),
    signs: any_sign,
    is_whole: not_known_whole,
    exact: |_, point, oracle| angles::atan2(&point[0], &point[1], oracle),
    definition: Some(by_half_angle),
    branches: None,
    derivative: Derivative::Rule(atan2_rule),
    estimate: None,
    ball: |z| match (z[0].as_real(), z[1].as_real()) {
        (Some(y), Some(x)) => Ok(y.atan2(x)?.into()),
        _ => Err(Error::Imprecise),
    },
    span: Some(Enclosure::atan2),
};

fn side(u: &Expr) -> Result<Expr> {
    Expr::one().minus(&u.square()?)?.sqrt()
}

fn atan_slope(u: &Expr) -> Result<Expr> {
    Expr::one().plus(&u.square()?)?.recip()
}

fn asec_slope(u: &Expr) -> Result<Expr> {
    u.square()?.minus(&Expr::one())?.sqrt()?.recip()?.over(&Abs.of(u)?)
}

fn squared_distance(point: &[Expr]) -> Result<Expr> {
    point[0].square()?.plus(&point[1].square()?)
}

/// This fails on the negative x-axis alone.
fn by_half_angle(point: &[Expr]) -> Result<Expr> {
    Atan.of(&point[0].over(&squared_distance(point)?.sqrt()?.plus(&point[1])?)?)?.scaled(&2.into())
}

fn atan2_rule(_: Function, point: &[Expr], d: Inner) -> Result<Option<(&'static str, Expr)>> {
    let (y, x) = (&point[0], &point[1]);
    let turning = d(y)?.times(x)?.minus(&y.times(&d(x)?)?)?;
    Ok(Some(("chain rule in both arguments", turning.over(&squared_distance(point)?)?)))
}
