//! The hyperbolic functions.

use std::cmp::Ordering;

use super::Function::{self, *};
use super::Notation::{C, Latex, Maple, MathMl, OpenMath, Python, Typst};
use super::record::*;
use crate::math::Result;
use crate::math::expr::{Expr, Oracle, Signs};

pub const SINH: Record = Record {
    name: "sinh",
    aliases: &[],
    spellings: &[
        (&[Latex, Maple, MathMl, Python, C, Typst], "sinh"),
        (&[OpenMath], "transc1.sinh"),
    ],
    entry: None,
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Odd,
    course: Course::Rising,
    inverse: Inverse::Is(Asinh),
    plane: Plane::Meromorphic,
    domain: everywhere,
    breaks: Some(smooth),
    signs: sign_of_argument,
    is_whole: not_known_whole,
    exact: value,
    definition: Some(|u| half(&u[0].exp()?.minus(&u[0].negated()?.exp()?)?)),
    branches: None,
    derivative: Derivative::Slope(|u| Cosh.of(u)),
    estimate: None,
    ball: |z| z[0].sinh(),
    span: Some(|x, _, _| x.sinh()),
};

pub const COSH: Record = Record {
    name: "cosh",
    spellings: &[
        (&[Latex, Maple, MathMl, Python, C, Typst], "cosh"),
        (&[OpenMath], "transc1.cosh"),
    ],
    parity: Parity::Even,
    course: Course::Other,
    inverse: Inverse::Is(Acosh),
    signs: |_, _| Signs::POSITIVE,
    definition: Some(|u| half(&u[0].exp()?.plus(&u[0].negated()?.exp()?)?)),
    derivative: Derivative::Slope(|u| Sinh.of(u)),
    ball: |z| z[0].cosh(),
    span: Some(|x, _, _| x.cosh()),
    ..SINH
};

pub const TANH: Record = Record {
    name: "tanh",
    spellings: &[
        (&[Latex, Maple, MathMl, Python, C, Typst], "tanh"),
        (&[OpenMath], "transc1.tanh"),
    ],
    inverse: Inverse::Is(Atanh),
    definition: Some(|u| Sinh.of(&u[0])?.over(&Cosh.of(&u[0])?)),
    derivative: Derivative::Slope(|u| Cosh.of(u)?.pow(&(-2).into())),
    ball: |z| z[0].tanh(),
    span: Some(|x, _, _| x.tanh()),
    ..SINH
};

pub const COTH: Record = Record {
    name: "coth",
    spellings: &[(&[Latex, Maple, MathMl, Typst], "coth"), (&[OpenMath], "transc1.coth")],
    course: Course::Other,
    inverse: Inverse::Is(Acoth),
    domain: off_zero,
    breaks: Some(breaks_at_zero),
    signs: |u, oracle| oracle.signs(&u[0]).without(Signs::ZERO),
    definition: Some(|u| Cosh.of(&u[0])?.over(&Sinh.of(&u[0])?)),
    derivative: Derivative::Slope(|u| Sinh.of(u)?.pow(&(-2).into())?.negated()),
    ball: |z| z[0].tanh()?.recip(),
    span: Some(|x, _, forks| x.tanh().recip(forks)),
    ..SINH
};

pub const SECH: Record = Record {
    name: "sech",
    spellings: &[(&[Maple, MathMl, Typst], "sech"), (&[OpenMath], "transc1.sech")],
    inverse: Inverse::Is(Asech),
    definition: Some(|u| Cosh.of(&u[0])?.recip()),
    derivative: Derivative::Slope(|u| Sech.of(u)?.times(&Tanh.of(u)?)?.negated()),
    ball: |z| z[0].cosh()?.recip(),
    span: Some(|x, _, forks| x.cosh().recip(forks)),
    ..COSH
};

pub const CSCH: Record = Record {
    name: "csch",
    spellings: &[(&[Maple, MathMl, Typst], "csch"), (&[OpenMath], "transc1.csch")],
    inverse: Inverse::Is(Acsch),
    definition: Some(|u| Sinh.of(&u[0])?.recip()),
    derivative: Derivative::Slope(|u| Csch.of(u)?.times(&Coth.of(u)?)?.negated()),
    ball: |z| z[0].sinh()?.recip(),
    span: Some(|x, _, forks| x.sinh().recip(forks)),
    ..COTH
};

/// The hyperbolic functions and their inverses at 0, 1 and infinity. Symmetry has removed a minus sign.
pub fn value(function: Function, arguments: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let x = &arguments[0];
    let infinity = Expr::infinity(Ordering::Greater);
    Ok(Some(match function {
        Sinh | Tanh | Asinh | Atanh if x.is_zero() => Expr::zero(),
        Cosh | Sech if x.is_zero() => Expr::one(),
        Coth | Csch | Asech | Acsch if x.is_zero() => return Err(function.pole("0")),
        Acosh | Acoth if x.is_zero() => Expr::product([Expr::i(), Expr::pi(), Expr::ratio(1, 2)])?,
        Acosh | Asech if x.is_one() => Expr::zero(),
        Atanh | Acoth if x.is_one() => return Err(function.pole("1 or -1")),
        Sinh | Cosh | Asinh | Acosh if *x == infinity => infinity,
        Tanh | Coth if *x == infinity => Expr::one(),
        Sech | Csch | Acoth | Acsch if *x == infinity => Expr::zero(),
        Asinh | Atanh
            if function.inverted().is_some_and(|inner| {
                x.argument_of(inner).is_some_and(|u| oracle.is(u, Signs::REAL))
            }) =>
        {
            return Ok(x.children().next().cloned());
        }
        _ => return Ok(None),
    }))
}
