//! The rules of arithmetic on quantities and percentages.

use super::conversion::{
    as_decimal, as_quantity, described, exactly_in, factor, is_zero, rescaled, value_in, with_unit,
};
use super::dates;
use crate::machine::{Error, Machine, Result};
use crate::math::daily::unit::Unit;
use crate::math::number::Rational;
use crate::object::{Angle, Matrix, Object, Percentage, Quantity};

/// A binary word, where one operand at least is a quantity, a percentage or a date, or an array of quantities.
pub fn operate(machine: &mut Machine, word: &str, a: Object, b: Object) -> Result<Object> {
    if let Some(result) = on_arrays(machine, word, &a, &b)? {
        return Ok(result);
    }
    let is_percentage = |it: &Object| matches!(it, Object::Percentage(_));
    let waits = |it: &Object, other: &Object| {
        machine.is_open(it) && (!is_percentage(other) || !it.is_scalar())
    };
    if waits(&a, &b) || waits(&b, &a) {
        machine.say(
            |_| "A symbol may stand for a quantity, so this stays a formula until it has a value.",
        );
        return machine.hold_as_typed(word.into(), &[a, b]);
    }
    match (word, &a, &b) {
        (_, Object::Date(_), _) | (_, _, Object::Date(_)) => dates::operate(machine, word, &a, &b),
        ("+" | "-", Object::Percentage(a), Object::Percentage(b)) => {
            machine.say(
                |_| "Two percentages are hundredths of the same whole, so their numbers add up.",
            );
            Ok(Percentage(machine.compute(word, [a.0.clone(), b.0.clone()])?).into())
        }
        ("+" | "-" | "plusminus", whole, Object::Percentage(part)) => {
            let share = share(machine, part, whole)?;
            let share = if word == "plusminus" { machine.compute("abs", [share])? } else { share };
            machine.compute(word, [a.clone(), share])
        }
        ("+" | "-", Object::Percentage(part), whole) => {
            let share = share(machine, part, whole)?;
            machine.compute(word, [share, b.clone()])
        }
        _ => {
            if is_percentage(&a) || is_percentage(&b) {
                machine.say(|_| "A percent is a hundredth.");
            }
            on_quantities(machine, word, as_quantity(machine, &a)?, as_quantity(machine, &b)?)
        }
    }
}

/// So many percent of a whole.
pub fn share(machine: &mut Machine, part: &Percentage, whole: &Object) -> Result<Object> {
    let share = machine.compute("*", [whole.clone(), part.fraction()?])?;
    machine.say(|m| {
        let [count, whole, share] = [&part.0, whole, &share].map(|it| m.show(it.clone()));
        format!("The percentage is taken of {whole}: {count} hundredths of that is {share}.")
    });
    Ok(share)
}

fn is_array(object: &Object) -> bool {
    matches!(object, Object::Vector(_) | Object::Matrix(_))
}

fn on_arrays(machine: &mut Machine, word: &str, a: &Object, b: &Object) -> Result<Option<Object>> {
    if !is_array(a) && !is_array(b) {
        return Ok(None);
    }
    let is_relative = matches!(b, Object::Percentage(_));
    let refusal = |machine: &Machine| {
        Error::new(format!("does not work on {} and {}", machine.describe(a), machine.describe(b)))
    };
    machine.say(|_| "The operation is done entry by entry, each with its own unit.");
    match (word, a, b) {
        ("+" | "-", Object::Vector(a), Object::Vector(b)) if a.len() == b.len() => {
            let pairs =
                a.iter().zip(b.iter()).map(|(a, b)| machine.compute(word, [a.clone(), b.clone()]));
            Ok(Some(Object::vector(pairs.collect::<Result<Vec<_>>>()?)?))
        }
        ("+" | "-", Object::Matrix(a), Object::Matrix(b))
            if a.columns() == b.columns() && a.rows().len() == b.rows().len() =>
        {
            let pairs = a
                .entries()
                .iter()
                .zip(b.entries())
                .map(|(a, b)| machine.compute(word, [a.clone(), b.clone()]));
            Ok(Some(Matrix::new(a.columns(), pairs.collect::<Result<Vec<_>>>()?)?.into()))
        }
        ("*", Object::Matrix(a), Object::Vector(_)) => {
            let entry =
                |row: &[Object]| machine.compute("dot", [Object::vector(row.to_vec())?, b.clone()]);
            Ok(Some(Object::vector(a.rows().map(entry).collect::<Result<Vec<_>>>()?)?))
        }
        ("*", Object::Matrix(left), Object::Matrix(right))
            if left.columns() == right.rows().len() =>
        {
            let mut entries = Vec::new();
            for row in left.rows() {
                for place in 0..right.columns() {
                    let column = Object::vector(right.rows().map(|it| it[place].clone()))?;
                    entries.push(machine.compute("dot", [Object::vector(row.to_vec())?, column])?);
                }
            }
            Ok(Some(Matrix::new(right.columns(), entries)?.into()))
        }
        _ if !is_array(b)
            && (matches!(word, "*" | "/") || is_relative && matches!(word, "+" | "-")) =>
        {
            a.map_entries(|entry| machine.compute(word, [entry.clone(), b.clone()]))
        }
        ("*", ..) if !is_array(a) => {
            b.map_entries(|entry| machine.compute(word, [a.clone(), entry.clone()]))
        }
        _ => Err(refusal(machine)),
    }
}

pub fn refuse_point(unit: &Unit, what: &str) -> Result<()> {
    if unit.zero_point().is_none() {
        return Ok(());
    }
    let step = unit.of_differences();
    Err(Error::new(format!(
        "a temperature in {unit} is a point on a scale, so {what} has no meaning\nwrite a difference in {step}, or convert the temperature to {step} first"
    )))
}

fn on_quantities(
    machine: &mut Machine,
    word: &str,
    mut a: Quantity,
    mut b: Quantity,
) -> Result<Object> {
    let is_like_with_like = !matches!(word, "*" | "/" | "^" | "root" | "plusminus");
    if is_like_with_like
        && a.unit.is_one()
        && machine.angle() == Angle::Degrees
        && machine.measure(&b.unit)?.dimension.is("rad")
    {
        a.unit = Unit::named("deg");
    }
    match word {
        "*" | "/" => product(machine, word, a, b),
        "+" | "-" => sum(machine, word, a, b),
        "^" | "root" => {
            let exponent = exactly_in(machine, &b, &Unit::default())?;
            let exponent =
                if word == "^" { exponent } else { machine.compute("inv", [exponent])? };
            power(machine, a, exponent)
        }
        "plusminus" => {
            // In `5±0.1_m` the unit is meant for both.
            let unit = if a.unit.is_one() { b.unit.clone() } else { a.unit };
            let radius = rescaled(machine, &b, &unit)?;
            let radius = if b.unit == unit { radius } else { as_decimal(machine, radius)? };
            machine.say(|_| "The interval reaches equally far to both sides.");
            with_unit(machine.compute(word, [a.value, radius])?, &unit)
        }
        "mod" | "idiv" | "interval" | "%ch" => {
            if word != "interval" {
                refuse_point(&a.unit, "a quotient").and(refuse_point(&b.unit, "a quotient"))?;
            }
            let unit = if a.unit.is_one() && is_zero(&a.value) { b.unit.clone() } else { a.unit };
            machine.say(|_| format!("Both are taken in {unit}."));
            let other = value_in(machine, &b, &unit)?;
            let value = machine.compute(word, [a.value, other])?;
            if matches!(word, "idiv" | "%ch") { Ok(value) } else { with_unit(value, &unit) }
        }
        _ => {
            // Zero is the same in every unit that starts there.
            if b.unit.is_one() && is_zero(&b.value) && a.unit.zero_point().is_none() {
                b.unit = a.unit.clone();
            } else if a.unit.is_one() && is_zero(&a.value) && b.unit.zero_point().is_none() {
                a.unit = b.unit.clone();
            }
            let [left, right] = [a.value.clone(), exactly_in(machine, &b, &a.unit)?];
            machine.say(|m| {
                format!(
                    "In the same unit the values are {} and {}.",
                    m.show(left.clone()),
                    m.show(right.clone())
                )
            });
            let test = match word {
                "min" => "<=",
                "max" => ">=",
                _ => return machine.compute(word, [left, right]),
            };
            match machine.compute(test, [left.clone(), right.clone()])? {
                Object::Truth(truth) if truth == true.into() => with_unit(a.value, &a.unit),
                Object::Truth(truth) if truth == false.into() => with_unit(b.value, &b.unit),
                _ => with_unit(machine.compute(word, [left, right])?, &a.unit),
            }
        }
    }
}

fn sum(machine: &mut Machine, word: &str, a: Quantity, b: Quantity) -> Result<Object> {
    // A sum that starts from a plain 0, as that of a loop does, takes the unit of its first term.
    let is_nothing = |it: &Quantity| it.unit.is_one() && is_zero(&it.value);
    if (is_nothing(&a) || is_nothing(&b)) && b.unit.zero_point().is_none() {
        machine.say(|_| "Zero is the same in every unit.");
        let unit = if is_nothing(&a) { b.unit } else { a.unit };
        return with_unit(machine.compute(word, [a.value, b.value])?, &unit);
    }
    machine.unwatched(|m| factor(m, &b.unit, &a.unit))?;
    let (value, unit) = match (a.unit.zero_point(), b.unit.zero_point(), word) {
        (Some(_), Some(_), "+") => {
            return refuse_point(&a.unit, "the sum of two").map(|()| a.value);
        }
        (None, Some(_), "+") => return sum(machine, word, b, a),
        (_, Some(_), _) => {
            machine.say(
                |_| "Two temperatures are points, and what lies between them is a difference.",
            );
            (value_in(machine, &b, &a.unit)?, a.unit.of_differences())
        }
        _ => {
            machine.say(|_| format!("The result takes the left unit, {}.", a.unit));
            let value = rescaled(machine, &b, &a.unit)?;
            (if a.unit == b.unit { value } else { as_decimal(machine, value)? }, a.unit)
        }
    };
    with_unit(machine.compute(word, [a.value, value])?, &unit)
}

fn product(machine: &mut Machine, word: &str, a: Quantity, b: Quantity) -> Result<Object> {
    for unit in [&a.unit, &b.unit] {
        refuse_point(unit, if word == "*" { "a multiple of it" } else { "a quotient" })?;
    }
    let value = machine.compute(word, [a.value, b.value])?;
    if a.unit.is_one() && word == "*" || b.unit.is_one() {
        machine.say(|_| "A plain number changes the value, and leaves any unit as it is.");
        return with_unit(value, &a.unit.times(&b.unit));
    }
    let unit = if word == "*" { a.unit.times(&b.unit) } else { a.unit.over(&b.unit) };
    machine.say(|_| {
        format!("Units are worked out as the values are: ({}){word}({}) is {unit}.", a.unit, b.unit)
    });
    let kept = unit.cancelled(&|name| machine.unit_definition(name))?;
    if kept == unit {
        return with_unit(value, &unit.of_differences());
    }
    let value = rescaled(machine, &Quantity { value, unit }, &kept)?;
    with_unit(as_decimal(machine, value)?, &kept.of_differences())
}

pub fn power(machine: &mut Machine, base: Quantity, exponent: Object) -> Result<Object> {
    refuse_point(&base.unit, "a power of it")?;
    let rational = exponent.expr(machine.angle())?.and_then(|it| it.as_rational());
    let Some(rational) = rational.filter(|it| it.height() < 32) else {
        if !machine.measure(&base.unit)?.dimension.without_angle().is_one() {
            let kind = described(machine, &base.unit)?;
            return Err(Error::new(format!(
                "{kind} can only be raised to a whole number or a simple fraction"
            )));
        }
        let value = exactly_in(machine, &base, &Unit::default())?;
        return machine.compute("^", [value, exponent]);
    };
    // The root of a hectare is a length, and is given in the base units.
    let is_whole = |unit: &Unit| unit.pow(&rational).factors().iter().all(|it| it.1.is_integer());
    let dimension = machine.measure(&base.unit)?.dimension;
    let unit =
        if !is_whole(&base.unit) && is_whole(&dimension) { dimension } else { base.unit.clone() };
    let (value, raised) = (value_in(machine, &base, &unit)?, unit.pow(&rational).of_differences());
    machine.say(|_| {
        format!(
            "The value and the unit are both raised to the power {rational}, which leaves {raised}."
        )
    });
    with_unit(machine.compute("^", [value, exponent])?, &raised)
}

/// A word that works on the value and leaves the unit.
pub fn on_value(machine: &mut Machine, word: &str, quantity: Quantity) -> Result<Object> {
    machine.say(|_| format!("This works on the value in {}, and the unit stays.", quantity.unit));
    with_unit(machine.compute(word, [quantity.value])?, &quantity.unit)
}

/// A circular function of an angle, whatever the angle mode is.
pub fn of_angle(machine: &mut Machine, word: &str, angle: Quantity) -> Result<Object> {
    let unit = Unit::named(if machine.angle() == Angle::Degrees { "deg" } else { "rad" });
    machine.say(|_| "The angle's own unit counts, and not the angle mode.");
    let is_decimal = angle.value.has_decimal();
    let exact = Quantity {
        value: machine.compute("exact", [angle.value.clone()])?,
        unit: angle.unit.clone(),
    };
    // An exact decimal stays exact until the end, so that the sine of 180.0_deg is 0.
    let is_exact = angle.value.as_number().is_some_and(|it| it.is_exact());
    let value = exactly_in(machine, if is_exact { &exact } else { &angle }, &unit)?;
    let value = machine.compute(word, [value])?;
    if is_decimal { as_decimal(machine, value) } else { Ok(value) }
}

pub fn raised(machine: &mut Machine, base: Quantity, above: i64, below: i64) -> Result<Object> {
    power(machine, base, Rational::of(above, below).into())
}
