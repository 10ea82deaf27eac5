//! The unit step, and the impulse that is its derivative.

use super::Function::{self, Dirac, Sign};
use super::Notation::Maple;
use super::record::*;
use crate::math::expr::Relation::{Equal, Greater, Less};
use crate::math::expr::{Condition, Expr, Oracle, Signs};
use crate::math::number::{Enclosure, Span};
use crate::math::{Error, Result};

pub const HEAVISIDE: Record = Record {
    name: "heaviside",
    aliases: &[],
    spellings: &[(&[Maple], "Heaviside")],
    entry: Some(Entry {
        help: "The unit step: 0 below 0, 1 above it, and 1/2 at 0",
        meaning: "heaviside(x) is 0 for negative x and 1 for positive x. At the jump it is the mean of the two.",
        topics: "step function, switch on, signal",
        examples: &[("3 heaviside", "1"), ("'heaviside(t - 1)' t diff", "'dirac(t - 1)'")],
    }),
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::NotAnalytic,
    domain: everywhere,
    breaks: Some(breaks_at_zero),
    signs: |_, _| Signs::NONNEGATIVE,
    is_whole: not_known_whole,
    exact: |function, u, oracle| {
        Ok(real_signs(function, &u[0], oracle)?.order().map(|sign| Expr::ratio(sign as i64 + 1, 2)))
    },
    definition: Some(|u| half(&Sign.of(&u[0])?.plus(&Expr::one())?)),
    branches: Some(|u| {
        let branch =
            |(relation, halves)| (Condition(u[0].clone(), relation), Expr::ratio(halves, 2));
        Ok([(Greater, 2), (Equal, 1), (Less, 0)].map(branch).into())
    }),
    derivative: Derivative::Slope(|u| Dirac.of(u)),
    estimate: None,
    ball: |z| {
        let sign = z[0].as_real().and_then(|x| x.sign()).ok_or(Error::Imprecise)?;
        Ok(z[0].integer(sign as i32 + 1).shifted(-1))
    },
    span: Some(|x, _, forks| {
        x.cases([0, 1, 2].map(|place| (place, Enclosure::number(place as f64 / 2.0))), forks)
    }),
};

/// It has no breaks to name, so nothing takes it for a function that is 0 but at one point.
pub const DIRAC: Record = Record {
    name: "dirac",
    spellings: &[(&[Maple], "Dirac")],
    entry: Some(Entry {
        help: "The unit impulse: 0 away from 0, with the integral 1",
        meaning: "dirac(x) is 0 except at 0, where it has no value. In an integral it picks out the value of the other factors there.",
        topics: "delta function, point mass, signal",
        examples: &[("2 dirac", "0")],
    }),
    parity: Parity::Even,
    domain: off_zero,
    breaks: None,
    signs: any_sign,
    exact: |function, u, oracle| match u[0].is_constant() {
        true => match real_signs(function, &u[0], oracle)? {
            Signs::ZERO => Err(function.pole("0")),
            signs => Ok(signs.is_within(Signs::SIGNED).then(Expr::zero)),
        },
        false => Ok(None),
    },
    definition: None,
    branches: None,
    derivative: Derivative::Rule(|_, _, _| Ok(None)),
    ball: |z| if z[0].excludes_zero() { Ok(z[0].integer(0)) } else { Err(Error::Imprecise) },
    span: Some(|x, _, _| {
        let values = if x.values.contains(0.0) { Span::NONNEGATIVE } else { Span::ZERO };
        x.except_at(0.0).then(values, || values)
    }),
    ..HEAVISIDE
};

fn real_signs(function: Function, x: &Expr, oracle: &dyn Oracle) -> Result<Signs> {
    if x.is_complex_constant() {
        Err(function.pole("a complex number"))
    } else {
        Ok(oracle.signs(x))
    }
}
