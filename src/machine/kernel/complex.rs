//! The kernel on complex approximations, as two twofold balls.
//!
//! An operand must have no exact part. A result then has none at any precision, so haste never hides
//! that one is real.

use std::sync::Arc;

use super::Quick;
use crate::math::number::{Number, Twofold};
use crate::object::Object;

type Parts = [Twofold; 2];

fn inexact_parts(z: &Number) -> Option<Parts> {
    if let Number::Approximate(z) = z { z.inexact_parts() } else { None }
}

fn parts(z: &Number) -> Option<Parts> {
    match z {
        Number::Complex(z) => {
            Some([Twofold::of_rational(&z.0.re)?, Twofold::of_rational(&z.0.im)?])
        }
        _ => inexact_parts(z).or_else(|| Some([z.twofold()?, Number::ZERO.twofold()?])),
    }
}

fn object(parts: Parts) -> Object {
    Object::Number(Number::Approximate(Arc::new(parts.into())))
}

fn times([a, b]: Parts, [c, d]: Parts) -> Option<Parts> {
    Some([a.times(c)?.minus(b.times(d)?)?, a.times(d)?.plus(b.times(c)?)?])
}

fn norm([a, b]: Parts) -> Option<Twofold> {
    a.times(a)?.plus(b.times(b)?)
}

pub(super) fn arithmetic(quick: Quick, z: &Number, w: &Number) -> Option<Object> {
    let (z @ [a, b], w @ [c, d]) = match inexact_parts(z) {
        Some(z) => (z, parts(w)?),
        None => (parts(z)?, inexact_parts(w)?),
    };
    Some(object(match quick {
        Quick::Add => [a.plus(c)?, b.plus(d)?],
        Quick::Subtract => [a.minus(c)?, b.minus(d)?],
        Quick::Multiply => times(z, w)?,
        Quick::Divide => {
            let ([re, im], below) = (times(z, [c, -d])?, norm(w)?);
            [re.over(below)?, im.over(below)?]
        }
        _ => return None,
    }))
}

/// A small positive power.
pub(super) fn power(z: &Number, count: i64) -> Option<Object> {
    let z = inexact_parts(z).filter(|_| (2..=8).contains(&count))?;
    (1..count).try_fold(z, |power, _| times(power, z)).map(object)
}

/// The real part, the imaginary part or the size.
pub(super) fn measure(quick: Quick, z: &Number) -> Option<Twofold> {
    match (quick, inexact_parts(z)?) {
        (Quick::Re, [re, _]) => Some(re),
        (Quick::Im, [_, im]) => Some(im),
        (Quick::Abs, parts) => norm(parts)?.sqrt(),
        _ => None,
    }
}
