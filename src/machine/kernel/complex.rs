//! The kernel on complex approximations, in twofold discs.
//!
//! An operand must have no exact part. A result then has none at any precision, so haste never hides
//! that one is real.

use std::sync::Arc;

use super::Quick;
use crate::math::number::{Disc, Number, Twofold};
use crate::object::Object;

fn inexact(z: &Number) -> Option<Disc> {
    if let Number::Approximate(z) = z { z.inexact_disc() } else { None }
}

fn disc(z: &Number) -> Option<Disc> {
    match z {
        Number::Complex(z) => {
            Some(Disc::around([Twofold::of_rational(&z.0.re)?, Twofold::of_rational(&z.0.im)?]))
        }
        _ => inexact(z).or_else(|| Some(Disc::around([z.twofold()?, Number::ZERO.twofold()?]))),
    }
}

fn object(disc: Disc) -> Object {
    Object::Number(Number::Approximate(Arc::new(disc.into())))
}

pub(super) fn arithmetic(quick: Quick, z: &Number, w: &Number) -> Option<Object> {
    let (z, w) = match inexact(z) {
        Some(z) => (z, disc(w)?),
        None => (disc(z)?, inexact(w)?),
    };
    let value = match quick {
        Quick::Add => z.plus(w),
        Quick::Subtract => z.plus(w.negated()),
        Quick::Multiply => z.times(w),
        Quick::Divide => z.times(w.recip()?),
        _ => None,
    };
    value.map(object)
}

/// A small positive power.
pub(super) fn power(z: &Number, count: i64) -> Option<Object> {
    let z = inexact(z).filter(|_| (2..=8).contains(&count))?;
    (1..count).try_fold(z, |power, _| power.times(z)).map(object)
}

/// The real part, the imaginary part, the size or the exponential.
pub(super) fn function(quick: Quick, z: &Number) -> Option<Object> {
    let value = match quick {
        // Off the real axis, both parts of the exponential of an exact number are irrational.
        Quick::Exp if matches!(z, Number::Complex(_)) && z.is_decimal() => {
            return disc(z)?.exp().map(object);
        }
        Quick::Exp => return inexact(z)?.exp().map(object),
        Quick::Re => inexact(z)?.parts()[0],
        Quick::Im => inexact(z)?.parts()[1],
        Quick::Abs => inexact(z)?.norm()?.sqrt()?,
        _ => return None,
    };
    Some(Object::Number(Number::Approximate(Arc::new(value.into()))))
}
