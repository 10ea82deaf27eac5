//! The parts of a complex number.

use super::Function::{self, *};
use super::Notation::{Latex, Maple, MathMl, OpenMath, Typst};
use super::record::*;
use crate::math::expr::{Expr, Oracle};
use crate::math::number::Enclosure;
use crate::math::{Error, Result};

pub const RE: Record = Record {
    name: "re",
    aliases: &[],
    spellings: &[(&[Maple], "Re"), (&[OpenMath], "complex1.real"), (&[MathMl], "real")],
    entry: None,
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::RealValued,
    domain: everywhere,
    breaks: None,
    signs: any_sign,
    is_whole: not_known_whole,
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Rule(|function, u, d| {
        Ok(Some(("differentiate each part", function.of(&d(&u[0])?)?)))
    }),
    estimate: None,
    ball: |z| Ok(z[0].re.clone().into()),
    span: Some(|x, _, _| x),
};

pub const IM: Record = Record {
    name: "im",
    spellings: &[(&[Maple], "Im"), (&[OpenMath], "complex1.imaginary"), (&[MathMl], "imaginary")],
    ball: |z| Ok(z[0].im.clone().into()),
    span: Some(|x, _, _| x.times(Enclosure::number(0.0))),
    ..RE
};

pub const CONJ: Record = Record {
    name: "conj",
    spellings: &[(&[Maple, MathMl], "conjugate"), (&[OpenMath], "complex1.conjugate")],
    plane: Plane::NotAnalytic,
    ball: |z| Ok(z[0].conj()),
    ..RE
};

pub const ARG: Record = Record {
    name: "arg",
    spellings: &[
        (&[Latex, MathMl, Typst], "arg"),
        (&[Maple], "argument"),
        (&[OpenMath], "complex1.argument"),
    ],
    angles: Angles::Gives,
    domain: off_zero,
    derivative: Derivative::Rule(|_, u, d| {
        Ok(Some(("derivative of the angle", Im.of(&d(&u[0])?.over(&u[0])?)?)))
    }),
    ball: |z| Ok(z[0].arg()?.into()),
    span: Some(|x, _, forks| Enclosure::number(0.0).atan2(x, forks)),
    ..RE
};

fn value(function: Function, arguments: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let z = &arguments[0];
    let Some((re, im)) = z.real_and_imaginary_under(oracle)? else { return Ok(None) };
    Ok(Some(match function {
        Re => re,
        Im => im,
        Conj => re.minus(&im.times(&Expr::i())?)?,
        _ if z.is_zero() => return Err(Error::undefined("the angle of 0")),
        _ if im.is_zero() && oracle.sign(&re).is_none() => return Ok(None),
        _ => Atan2.call_under(vec![im, re], oracle)?,
    }))
}
