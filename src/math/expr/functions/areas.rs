//! The inverses of the hyperbolic functions.

use super::Function::*;
use super::Notation::{C, Maple, MathMl, OpenMath, Python};
use super::hyperbolic;
use super::record::*;
use crate::math::Result;
use crate::math::expr::Relation::*;
use crate::math::expr::{Expr, Signs};

pub const ASINH: Record = Record {
    name: "asinh",
    aliases: &["arcsinh"],
    spellings: &[
        (&[Maple, MathMl], "arcsinh"),
        (&[OpenMath], "transc1.arcsinh"),
        (&[Python, C], "asinh"),
    ],
    entry: None,
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Odd,
    course: Course::Rising,
    inverse: Inverse::Of(Sinh),
    plane: Plane::Cut(Axis::Imaginary),
    domain: everywhere,
    breaks: Some(smooth),
    signs: sign_of_argument,
    is_whole: not_known_whole,
    exact: hyperbolic::value,
    definition: Some(|u| Ln.of(&u[0].plus(&root(&u[0], 1)?)?)),
    branches: None,
    derivative: Derivative::Slope(|u| root(u, 1)?.recip()),
    estimate: None,
    ball: |z| z[0].asinh(),
    span: Some(|x, _, _| x.asinh()),
};

pub const ACOSH: Record = Record {
    name: "acosh",
    aliases: &["arccosh"],
    spellings: &[
        (&[Maple, MathMl], "arccosh"),
        (&[OpenMath], "transc1.arccosh"),
        (&[Python, C], "acosh"),
    ],
    parity: Parity::Neither,
    inverse: Inverse::Of(Cosh),
    plane: Plane::Cut(Axis::Real),
    domain: |u| requires(u[0].clone(), AtLeast, 1),
    breaks: Some(|u| at_units(&u[0], Break::mild)),
    signs: |u, oracle| oracle.gap(&u[0], &Expr::one()),
    definition: Some(|u| Ln.of(&u[0].plus(&root(&u[0], -1)?)?)),
    derivative: Derivative::Slope(|u| root(u, -1)?.recip()),
    ball: |z| z[0].acosh(),
    span: Some(|x, _, _| x.acosh()),
    ..ASINH
};

pub const ATANH: Record = Record {
    name: "atanh",
    aliases: &["arctanh"],
    spellings: &[
        (&[Maple, MathMl], "arctanh"),
        (&[OpenMath], "transc1.arctanh"),
        (&[Python, C], "atanh"),
    ],
    inverse: Inverse::Of(Tanh),
    plane: Plane::Cut(Axis::Real),
    domain: |u| requires(Abs.of(&u[0])?, Less, 1),
    breaks: Some(|u| at_units(&u[0], Break::sharp)),
    definition: Some(|u| {
        half(&Ln.of(&Expr::one().plus(&u[0])?)?.minus(&Ln.of(&Expr::one().minus(&u[0])?)?)?)
    }),
    derivative: Derivative::Slope(|u| Expr::one().minus(&u.square()?)?.recip()),
    ball: |z| z[0].atanh(),
    span: Some(|x, _, _| x.atanh()),
    ..ASINH
};

pub const ACOTH: Record = Record {
    name: "acoth",
    aliases: &["arccoth"],
    spellings: &[(&[Maple, MathMl], "arccoth"), (&[OpenMath], "transc1.arccoth")],
    course: Course::Other,
    inverse: Inverse::Of(Coth),
    domain: |u| requires(Abs.of(&u[0])?, Greater, 1),
    breaks: Some(|u| Ok([at_units(&u[0], Break::sharp)?, breaks_at_zero(u)?].concat())),
    definition: Some(|u| Atanh.of(&u[0].recip()?)),
    ball: |z| z[0].recip()?.atanh(),
    span: Some(|x, _, forks| x.recip(forks).atanh()),
    ..ATANH
};

pub const ASECH: Record = Record {
    name: "asech",
    aliases: &["arcsech"],
    spellings: &[(&[Maple, MathMl], "arcsech"), (&[OpenMath], "transc1.arcsech")],
    course: Course::Falling,
    inverse: Inverse::Of(Sech),
    domain: |u| requires(u[0].recip()?, AtLeast, 1),
    breaks: Some(|u| Ok([at_units(&u[0], Break::mild)?, breaks_at_zero(u)?].concat())),
    signs: |_, _| Signs::NONNEGATIVE,
    definition: Some(|u| Acosh.of(&u[0].recip()?)),
    derivative: Derivative::Slope(|u| {
        Expr::one().minus(&u.square()?)?.sqrt()?.recip()?.over(u)?.negated()
    }),
    ball: |z| z[0].recip()?.acosh(),
    span: Some(|x, _, forks| x.recip(forks).acosh()),
    ..ACOSH
};

pub const ACSCH: Record = Record {
    name: "acsch",
    aliases: &["arccsch"],
    spellings: &[(&[Maple, MathMl], "arccsch"), (&[OpenMath], "transc1.arccsch")],
    course: Course::Other,
    inverse: Inverse::Of(Csch),
    domain: off_zero,
    breaks: Some(breaks_at_zero),
    definition: Some(|u| Asinh.of(&u[0].recip()?)),
    derivative: Derivative::Slope(|u| root(u, 1)?.recip()?.over(&Abs.of(u)?)?.negated()),
    ball: |z| z[0].recip()?.asinh(),
    span: Some(|x, _, forks| x.recip(forks).asinh()),
    ..ASINH
};

/// `√(u² + shift)`.
fn root(u: &Expr, shift: i32) -> Result<Expr> {
    u.square()?.plus(&shift.into())?.sqrt()
}
