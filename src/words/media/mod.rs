//! Bitmaps and sound.

mod arithmetic;
mod bitmaps;
mod filters;
mod playing;
mod sounds;
mod spectra;
#[cfg(test)]
mod tests;
mod volumes;

use std::sync::Arc;

use crate::machine::{Argument, Error, Kind, Machine, Message, Result, Subject, argument};
use crate::math::bitmap::{Bitmap, Values};
use crate::math::number::Number;
use crate::math::sound::Sound;
use crate::object::Object;
use crate::object::interval::is_real_constant;

pub static SUBJECTS: &[&Subject] = &[
    &bitmaps::SUBJECT,
    &filters::SUBJECT,
    &volumes::SUBJECT,
    &sounds::SUBJECT,
    &spectra::SUBJECT,
    &arithmetic::SUBJECT,
];

/// The digits to which an irrational number is known before it becomes a float.
const DIGITS: u32 = 20;

type Image = Arc<Bitmap>;
type Audio = Arc<Sound>;

argument!(Image, "a bitmap", 4, Object::Bitmap(bitmap) => bitmap.clone());
argument!(Audio, "a sound", 4, Object::Sound(sound) => sound.clone());

/// Values in brackets, which may be nested.
struct Array(Object);

argument!(Array, "a vector, matrix or tuple", 3, it @ (Object::Vector(_) | Object::Matrix(_) | Object::Tuple(_)) => Array(it.clone()));

/// An interval, or a list of them.
struct Ranges(Object);

argument!(Ranges, "intervals", 3, it @ (Object::Interval(_) | Object::Tuple(_) | Object::Vector(_)) => Ranges(it.clone()));

/// A number, with or without a unit.
struct Amount(Object);

argument!(Amount, "a number or a quantity", 2, it if matches!(it, Object::Quantity(_)) || it.is_scalar() && it.as_symbol().is_none() => Amount(it.clone()));

/// A real constant: exact if it is rational, and else enclosed.
struct Real(Number);

impl Argument for Real {
    const KIND: Kind = Kind {
        description: "a real number",
        accepts: |it| it.is_scalar() || matches!(it, Object::Percentage(_)),
        specificity: 2,
    };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        let refusal =
            || Error::new(format!("needs a real number, but got {}", machine.describe(object)));
        real(object, machine)?.map(Self).ok_or_else(refusal)
    }
}

fn real(object: &Object, machine: &Machine) -> Result<Option<Number>> {
    let expr = match object {
        Object::Number(number) => return Ok(number.is_real().then(|| number.clone())),
        Object::Truth(_) => return Ok(machine.holds(object)?.map(|it| i64::from(it).into())),
        Object::Percentage(share) => return real(&share.fraction()?, machine),
        _ => object.expr(machine.angle())?,
    };
    let Some(expr) = expr.filter(|it| is_real_constant(it) && it.infinite_sign().is_none()) else {
        return Ok(None);
    };
    Ok(Some(match expr.as_number() {
        Some(number) => number.clone(),
        None => Number::approximate(expr.approximate(DIGITS)?.ball.re.into())?,
    }))
}

fn packed(entries: &[Object], machine: &Machine) -> Result<Values> {
    let mut numbers = crate::budget::room_for(entries.len())?;
    for (entry, place) in entries.iter().zip(1..) {
        crate::budget::poll()?;
        numbers.push(real(entry, machine)?.ok_or_else(|| {
            Error::new(format!(
                "value {place} must be a real number, but is {}",
                machine.describe(entry)
            ))
        })?);
    }
    Ok(Values::of_numbers(&numbers)?)
}

fn unpacked(values: &Values) -> Result<Vec<Object>> {
    crate::budget::Limit::Entries.check(values.count())?;
    let mut all = crate::budget::room_for(values.count())?;
    for place in 0..values.count() {
        crate::budget::poll()?;
        all.push(values.number(place)?.into());
    }
    Ok(all)
}

/// A place from 0, for a number that counts from 1.
fn place(number: usize, count: usize, what: &str) -> Result<usize> {
    let refusal = || Error::new(format!("the {what} must be from 1 to {count}"));
    (1..=count).contains(&number).then(|| number - 1).ok_or_else(refusal)
}

/// The entries of a list, or else the object alone.
fn several(object: &Object) -> &[Object] {
    match object {
        Object::Tuple(entries) | Object::Vector(entries) => entries,
        _ => std::slice::from_ref(object),
    }
}

/// One natural number or a list of them. One that is too large saturates, and so meets a limit.
fn naturals(object: &Object, what: &str, machine: &Machine) -> Result<Vec<usize>> {
    let natural = |entry: &Object| {
        Some(entry.as_integer().filter(|it| !it.is_negative())?.to().unwrap_or(usize::MAX))
    };
    several(object).iter().map(natural).collect::<Option<_>>().ok_or_else(|| {
        Error::new(format!("{what} must be natural numbers, but got {}", machine.describe(object)))
    })
}

fn warn(machine: &Machine, warning: impl Into<String>) -> Result<()> {
    machine.send(Message::Warning(warning.into()))
}

fn tell_exactness(machine: &mut Machine, values: &Values) {
    machine.say(|_| match values.is_exact() {
        true => "Every value is exact.",
        false => "The values are floats with a bound on their error, and show only the digits that it leaves certain.",
    });
}
