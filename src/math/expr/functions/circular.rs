//! The circular functions.

use super::Function::*;
use super::Notation::{C, Latex, Maple, MathMl, OpenMath, Python, Typst};
use super::angles;
use super::record::*;
use crate::math::expr::Relation::Unequal;
use crate::math::expr::Signs;

pub const SIN: Record = Record {
    name: "sin",
    aliases: &[],
    spellings: &[(&[Latex, Maple, MathMl, Python, C, Typst], "sin"), (&[OpenMath], "transc1.sin")],
    entry: None,
    arity: 1,
    angles: Angles::Takes,
    parity: Parity::Odd,
    course: Course::Other,
    inverse: Inverse::Is(Asin),
    plane: Plane::Meromorphic,
    domain: everywhere,
    breaks: Some(smooth),
    signs: any_sign,
    is_whole: not_known_whole,
    exact: angles::value,
    definition: None,
    branches: None,
    derivative: Derivative::Slope(|u| Cos.of(u)),
    estimate: None,
    ball: |z| z[0].sin(),
    span: Some(|x, _, _| x.sin()),
};

pub const COS: Record = Record {
    name: "cos",
    spellings: &[(&[Latex, Maple, MathMl, Python, C, Typst], "cos"), (&[OpenMath], "transc1.cos")],
    parity: Parity::Even,
    inverse: Inverse::Is(Acos),
    derivative: Derivative::Slope(|u| Sin.of(u)?.negated()),
    ball: |z| z[0].cos(),
    span: Some(|x, _, _| x.cos()),
    ..SIN
};

pub const TAN: Record = Record {
    name: "tan",
    spellings: &[(&[Latex, Maple, MathMl, Python, C, Typst], "tan"), (&[OpenMath], "transc1.tan")],
    inverse: Inverse::Is(Atan),
    domain: |u| requires(Cos.of(&u[0])?, Unequal, 0),
    breaks: Some(|u| breaks_at_zero(&[Cos.of(&u[0])?])),
    definition: Some(|u| Sin.of(&u[0])?.over(&Cos.of(&u[0])?)),
    derivative: Derivative::Slope(|u| Cos.of(u)?.pow(&(-2).into())),
    ball: |z| z[0].tan(),
    span: Some(|x, _, forks| x.sin().times(x.cos().recip(forks))),
    ..SIN
};

pub const COT: Record = Record {
    name: "cot",
    spellings: &[(&[Latex, Maple, MathMl, Typst], "cot"), (&[OpenMath], "transc1.cot")],
    inverse: Inverse::Is(Acot),
    domain: |u| requires(Sin.of(&u[0])?, Unequal, 0),
    breaks: Some(|u| breaks_at_zero(&[Sin.of(&u[0])?])),
    definition: Some(|u| Cos.of(&u[0])?.over(&Sin.of(&u[0])?)),
    derivative: Derivative::Slope(|u| Sin.of(u)?.pow(&(-2).into())?.negated()),
    ball: |z| z[0].cos()?.over(&z[0].sin()?),
    span: Some(|x, _, forks| x.cos().times(x.sin().recip(forks))),
    ..SIN
};

pub const SEC: Record = Record {
    name: "sec",
    spellings: &[(&[Latex, Maple, MathMl, Typst], "sec"), (&[OpenMath], "transc1.sec")],
    parity: Parity::Even,
    inverse: Inverse::Is(Asec),
    signs: |_, _| Signs::SIGNED,
    definition: Some(|u| Cos.of(&u[0])?.recip()),
    derivative: Derivative::Slope(|u| Sec.of(u)?.times(&Tan.of(u)?)),
    ball: |z| z[0].cos()?.recip(),
    span: Some(|x, _, forks| x.cos().recip(forks)),
    ..TAN
};

pub const CSC: Record = Record {
    name: "csc",
    spellings: &[(&[Latex, Maple, MathMl, Typst], "csc"), (&[OpenMath], "transc1.csc")],
    inverse: Inverse::Is(Acsc),
    signs: |_, _| Signs::SIGNED,
    definition: Some(|u| Sin.of(&u[0])?.recip()),
    derivative: Derivative::Slope(|u| Csc.of(u)?.times(&Cot.of(u)?)?.negated()),
    ball: |z| z[0].sin()?.recip(),
    span: Some(|x, _, forks| x.sin().recip(forks)),
    ..COT
};
