//! Arithmetic on every value of a bitmap or a sound.

use super::sounds::warn_of_rates;
use super::{Audio, Image, Real, real, tell_exactness};
use crate::budget::{self, room_for};
use crate::machine::{Argument, Error, Kind, Machine, Result, Subject, Word, argument, overload};
use crate::math::bitmap::Operation::{self, Add, Divide, Multiply, Subtract};
use crate::math::bitmap::{Bitmap, Enclosures, FEW, Values, span_of};
use crate::math::interval::Tape;
use crate::math::number::Number;
use crate::math::{Name, attempt};
use crate::object::Object;
use crate::object::real_form::real_formula;
use crate::render::caption::shape;
use crate::syntax::{Op, Tree};

/// A bitmap or a sound.
struct Medium(Object);

argument!(Medium, "a bitmap or a sound", 4, it @ (Object::Bitmap(_) | Object::Sound(_)) => Medium(it.clone()));

/// What can stand beside a medium in a sum or a product.
struct Operand(Object);

impl Argument for Operand {
    const KIND: Kind = Kind {
        description: "a real number or the like",
        accepts: |it| (Medium::KIND.accepts)(it) || (Real::KIND.accepts)(it),
        specificity: 2,
    };

    fn take(object: &Object, _: &Machine) -> Result<Self> {
        Ok(Self(object.clone()))
    }
}

macro_rules! binary {
    ($word:literal, $operation:ident, $help:literal, $($input:literal => $output:literal),+) => {
        Word::computes($word, $help)
            .does(&[
                overload!(|m, a: Medium, b: Operand| combine(m, $operation, &a.0, &b.0)),
                overload!(|m, a: Operand, b: Medium| combine(m, $operation, &a.0, &b.0)),
            ])
            .examples(&[$(($input, $output)),+])
    };
}

macro_rules! entrywise {
    ($word:literal, $help:literal, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .does(&[overload!(|m, x: Medium| each(m, $word, &x.0, None))])
            .examples(&[($input, $output)])
    };
}

macro_rules! with_number {
    ($word:literal, $help:literal, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .does(&[overload!(|m, x: Medium, y: crate::machine::Scalar| each(
                m,
                $word,
                &x.0,
                Some(y.0)
            ))])
            .examples(&[($input, $output)])
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Arithmetic on bitmaps and sounds",
    words: &[
        binary!("+", Add, "Add bitmaps cell by cell, or mix sounds",
            "[1 2] tobitmap 0.5 +" => "bitmap((2,), [1.5, 2.5])",
            "sound(8, [0.5]) sound(8, [0.25, 1]) +" => "sound(8, [0.75, 1])"),
        binary!("-", Subtract, "Subtract bitmaps or sounds value by value",
            "255 [0 55] tobitmap -" => "bitmap((2,), [255, 200])"),
        binary!("*", Multiply, "Multiply bitmaps or sounds value by value, or scale one",
            "[1 2] tobitmap dup *" => "bitmap((2,), [1, 4])"),
        binary!("/", Divide, "Divide bitmaps or sounds value by value",
            "[1 2] tobitmap 2 /" => "bitmap((2,), [1/2, 1])"),
        with_number!("^", "Raise each value of a bitmap or a sound to a power", "[2 3] tobitmap 2 ^" => "bitmap((2,), [4, 9])"),
        with_number!("mod", "The remainder of each value of a bitmap or a sound", "[2 7] tobitmap 4 mod" => "bitmap((2,), [2, 3])"),
        with_number!("min", "Clip the values of a bitmap or a sound from above", "[2 300] tobitmap 255 min" => "bitmap((2,), [2, 255])"),
        with_number!("max", "Clip the values of a bitmap or a sound from below", "[2 -3] tobitmap 0 max" => "bitmap((2,), [2, 0])"),
        entrywise!("neg", "Change the sign of each value of a bitmap or a sound", "[2 -3] tobitmap neg" => "bitmap((2,), [-2, 3])"),
        entrywise!("abs", "The size of each value of a bitmap or a sound", "[2 -3] tobitmap abs" => "bitmap((2,), [2, 3])"),
        entrywise!("sqrt", "The root of each value of a bitmap or a sound", "[4 9] tobitmap sqrt" => "bitmap((2,), [2, 3])"),
        entrywise!("round", "Round each value of a bitmap or a sound", "[0.4 2.5] tobitmap round" => "bitmap((2,), [0, 3])"),
        entrywise!("floor", "Round each value of a bitmap or a sound down", "[0.4 2.5] tobitmap floor" => "bitmap((2,), [0, 2])"),
        entrywise!("ceil", "Round each value of a bitmap or a sound up", "[0.4 2.5] tobitmap ceil" => "bitmap((2,), [1, 3])"),
        entrywise!("exp", "The exponential of each value of a bitmap or a sound", "[0 1] tobitmap exp" => "bitmap((2,), [1, 2.71828182846])"),
        entrywise!("ln", "The natural logarithm of each value of a bitmap or a sound", "[1 2] tobitmap ln" => "bitmap((2,), [0, 0.693147180560])"),
        entrywise!("log", "The logarithm to base 10 of each value of a bitmap or a sound", "[1 100] tobitmap log" => "bitmap((2,), [0, 2])"),
        Word::computes("map", "Apply a function to each value of a bitmap or a sound")
            .does(&[overload!(|m, x: Medium, f: Object| mapped(m, &x.0, &|m, value| m.apply(
                &f,
                None,
                vec![value]
            )))])
            .examples(&[("[1 2 1] tobitmap 'v |-> min(v, 1) + 6' map", "bitmap((3,), [7, 7, 7])")]),
    ],
};

fn with_values(machine: &mut Machine, medium: &Object, values: Values) -> Result<Object> {
    tell_exactness(machine, &values);
    Ok(match medium {
        Object::Bitmap(bitmap) => bitmap.with_values(values)?.into(),
        _ => Audio::take(medium, machine)?.with_values(values)?.into(),
    })
}

/// The smaller of two bitmaps with each value repeated along the last axes of the other, as a mask is for colours.
fn widened(small: &Bitmap, large: &Bitmap) -> Result<Values> {
    let repeats = large.values().count() / small.values().count();
    let column = small.clone().reshaped(vec![small.values().count(), 1])?;
    Ok(column.repeated(1, 0, repeats)?.values().clone())
}

fn combine(machine: &mut Machine, operation: Operation, a: &Object, b: &Object) -> Result<Object> {
    let number = |object: &Object, machine: &Machine| -> Result<Values> {
        Ok(Values::of_numbers(&[Real::take(object, machine)?.0])?)
    };
    let (like, values) = match (a, b, a.packed_values(), b.packed_values()) {
        (Object::Sound(a), Object::Sound(b), ..) => {
            warn_of_rates(machine, a, b)?;
            let sound = a.combined(operation, b)?;
            machine.say(|_| "The sounds start together and are combined sample by sample; the shorter goes on in silence.");
            tell_exactness(machine, sound.values());
            return Ok(sound.into());
        }
        (Object::Bitmap(x), Object::Bitmap(y), ..) => combine_bitmaps(operation, x, y)
            .map(|(is_first, values)| (if is_first { a } else { b }, values))?,
        (_, _, Some(values), None) => (a, values.combined(operation, &number(b, machine)?)?),
        (_, _, None, Some(values)) => (b, number(a, machine)?.combined(operation, values)?),
        _ => return Err(Error::new("a bitmap and a sound do not go together")),
    };
    machine.say(|_| "Each value is worked out by itself, and a number goes with every one.");
    with_values(machine, like, values)
}

/// The values, and whether they have the shape of the first.
fn combine_bitmaps(operation: Operation, a: &Image, b: &Image) -> Result<(bool, Values)> {
    Ok(match (a.shape(), b.shape()) {
        (x, y) if x == y => (true, a.values().combined(operation, b.values())?),
        (x, y) if x.starts_with(y) => (true, a.values().combined(operation, &widened(b, a)?)?),
        (x, y) if y.starts_with(x) => (false, widened(a, b)?.combined(operation, b.values())?),
        _ => {
            return Err(Error::new(format!(
                "the shapes differ: {} and {}; `crop` or `resize` changes one",
                shape(a, " by "),
                shape(b, " by ")
            )));
        }
    })
}

fn values_of(medium: &Object) -> Result<&Values> {
    medium.packed_values().ok_or_else(|| Error::new("needs a bitmap or a sound"))
}

type Change<'a> = &'a dyn Fn(&mut Machine, Object) -> Result<Object>;

fn each(
    machine: &mut Machine,
    word: &str,
    medium: &Object,
    second: Option<Object>,
) -> Result<Object> {
    let values = values_of(medium)?;
    let change: Change =
        &|m, value| m.compute(word, Vec::from_iter([value].into_iter().chain(second.clone())));
    let x = Name::new("x");
    let mut operands = vec![Tree::name(x)];
    if let Some(second) = &second {
        Real::take(second, machine)?;
        operands.push(machine.tree(second));
    }
    let tree = match (word, &operands[..]) {
        ("neg" | "abs", _) if let Some(changed) = values.negated(word == "abs")? => {
            machine.say(|_| "Only signs change.");
            return with_values(machine, medium, changed);
        }
        ("^", [base, exponent]) => Tree::infix(Op::Power, base.clone(), exponent.clone()),
        ("mod", [a, b]) => Tree::infix(Op::Mod, a.clone(), b.clone()),
        _ => Tree::call(word, operands),
    };
    let tape = || Tape::new(&real_formula(&tree, machine.angle())?, &[x]);
    let is_many = !values.has_numerators() && values.count() > FEW;
    let Some(mut tape) = attempt(is_many.then(tape).transpose())?.flatten() else {
        return mapped(machine, medium, change);
    };
    let mut results = Enclosures::new(values.count())?;
    for place in 0..values.count() {
        budget::step(place, values.count())?;
        let found = tape.enclose(&[values.span(place)]);
        let span = match found.is_defined() && found.is_continuous() {
            true => found.values,
            false => span_of(&changed(machine, values, place, change)?),
        };
        results.push(span.middle(), span)?;
    }
    machine.say(
        |_| "Each result is enclosed by interval arithmetic, and worked out as a number at a jump.",
    );
    with_values(machine, medium, results.finished()?)
}

fn changed(machine: &mut Machine, values: &Values, place: usize, change: Change) -> Result<Number> {
    let value = Object::from(values.number(place)?);
    let result = machine.unwatched(|m| change(m, value.clone()))?;
    real(&result, machine)?.ok_or_else(|| {
        let (value, result) = (machine.show(value), machine.describe(&result));
        Error::new(format!(
            "value {}, which is {value}, gives {result} and no real number",
            place + 1
        ))
    })
}

fn mapped(machine: &mut Machine, medium: &Object, change: Change) -> Result<Object> {
    let values = values_of(medium)?;
    let (firsts, numbers) = values.distinct()?;
    let mut results = room_for(firsts.len())?;
    for &place in &firsts {
        budget::progress(results.len(), firsts.len())?;
        results.push(changed(machine, values, place as usize, change)?);
    }
    machine.say(|_| {
        format!("The result is worked out once for each of the {} different values.", firsts.len())
    });
    with_values(machine, medium, Values::of_numbers(&results)?.at_places(&numbers)?)
}
