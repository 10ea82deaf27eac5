//! From one unit to another, and the reasons when that cannot be done.

use crate::machine::{Error, Machine, Result, listed};
use crate::math::daily::unit::{Unit, catalogue};
use crate::math::expr::Expr;
use crate::math::number::{Number, Rational};
use crate::object::{Angle, Object, Quantity};
use crate::syntax::{Op, Tree};

/// Any operand as a quantity. A plain number has the unit 1.
pub fn as_quantity(machine: &Machine, object: &Object) -> Result<Quantity> {
    let plain = |value| Ok(Quantity { value, unit: Unit::default() });
    match object.untagged() {
        Object::Quantity(it) => Ok(Quantity::clone(it)),
        Object::Percentage(it) => plain(it.fraction()?),
        it if it.is_magnitude() => plain(it.clone()),
        it => Err(Error::new(format!(
            "needs a number or a quantity, but got {}",
            machine.describe(it)
        ))),
    }
}

/// The value with the unit, which a collection hands to its entries.
pub fn with_unit(value: Object, unit: &Unit) -> Result<Object> {
    if unit.is_one() {
        return Ok(value);
    }
    if value.is_magnitude() {
        return Ok(Quantity { value, unit: unit.clone() }.into());
    }
    value.map_entries(|entry| with_unit(entry.clone(), unit))?.ok_or_else(|| {
        Error::new(format!(
            "only numbers, intervals and formulas can have a unit, not this {}",
            value.noun()
        ))
    })
}

pub fn decimal(value: Rational) -> Object {
    Number::real(value, true).into()
}

/// "length (km)".
pub fn described(machine: &Machine, unit: &Unit) -> Result<String> {
    let dimension = machine.measure(unit)?.dimension.in_words();
    Ok(if unit.is_one() { dimension } else { format!("{dimension} ({unit})") })
}

fn mismatch(machine: &Machine, from: &Unit, to: &Unit) -> Result<Error> {
    let rest = machine.measure(&from.over(to))?.dimension;
    if let [a, b] = rest.currencies()[..]
        && rest.factors().len() == 2
    {
        return Ok(Error::new(format!(
            "there is no rate between {a} and {b}\nset one as in `1.25_{a} \"{b}\" defunit`, or `import` the European Central Bank's file"
        )));
    }
    let notes = [from, to].into_iter().filter_map(|unit| {
        let record = catalogue::find(unit.as_name()?.as_str())?.record;
        (!record.note.is_empty()).then_some(record)
    });
    let mut notes: String = notes.map(|it| format!("\n{}: {}", it.symbol, it.note)).collect();
    if machine.measure(&from.times(to))?.dimension.is_one() {
        notes += "\nthe one is the reciprocal of the other, which `inv` gives";
    }
    let (to, from) = (described(machine, to)?, described(machine, from)?);
    Ok(Error::new(format!("the dimensions differ: {to} against {from}{notes}")))
}

/// How many of `to` make one of `from`.
pub fn factor(machine: &Machine, from: &Unit, to: &Unit) -> Result<Expr> {
    match from.factor_to(to, &|name| machine.unit_definition(name))? {
        Some(factor) => Ok(factor),
        None => Err(mismatch(machine, from, to)?),
    }
}

/// The value in another unit, where a temperature counts as a difference. It is as exact as it was.
pub fn rescaled(machine: &mut Machine, quantity: &Quantity, unit: &Unit) -> Result<Object> {
    if quantity.unit == *unit {
        return Ok(quantity.value.clone());
    }
    // A plain number is an angle in the unit of the mode.
    let is_in_degrees = quantity.unit.is_one()
        && machine.angle() == Angle::Degrees
        && machine.measure(unit)?.dimension.is("rad");
    if is_in_degrees {
        return rescaled(machine, &Quantity { unit: Unit::named("deg"), ..quantity.clone() }, unit);
    }
    let factor = factor(machine, &quantity.unit, unit)?;
    machine.say(|m| {
        let [one, other] =
            [(Expr::one(), &quantity.unit), (factor.clone(), unit)].map(|(value, unit)| {
                let value = value.as_number().map_or_else(|| value.clone().into(), shortest);
                with_unit(value, &unit.of_differences())
                    .map_or_else(|_| unit.to_string(), |it| m.show(it))
            });
        match quantity.unit.zero_point().or(unit.zero_point()) {
            Some(_) => format!(
                "A step of 1 {} is a step of {} {unit}.",
                quantity.unit,
                m.show(factor.clone())
            ),
            None => format!(
                "{one} is {other}, so their quotient is 1. Multiplying by it cancels {}.",
                quantity.unit
            ),
        }
    });
    machine.compute("*", [quantity.value.clone(), factor.into()])
}

/// A number as a decimal if that shows it whole, and else as a fraction.
fn shortest(number: &Number) -> Object {
    let is_whole =
        |it: &Rational| matches!(crate::math::number::decimal::Digits::whole(it, 30), Ok(Some(_)));
    number.with_decimal(number.as_rational().is_some_and(|it| is_whole(&it))).into()
}

/// The value in another unit, as exact as it was.
pub fn exactly_in(machine: &mut Machine, quantity: &Quantity, unit: &Unit) -> Result<Object> {
    if quantity.unit == *unit {
        return Ok(quantity.value.clone());
    }
    let mut absolute = quantity.clone();
    let tell = |machine: &mut Machine, unit: &Unit, zero: &Rational, what: &str| {
        machine.say(|m| {
            format!(
                "0 {unit} lies {} of its degrees above absolute zero, so that is {what}.",
                m.show(decimal(zero.clone()))
            )
        });
    };
    if let Some(zero) = quantity.unit.zero_point() {
        tell(machine, &quantity.unit, &zero, "added");
        absolute.value = machine.compute("+", [absolute.value, zero.into()])?;
    }
    let value = rescaled(machine, &absolute, unit)?;
    let Some(zero) = unit.zero_point() else { return Ok(value) };
    tell(machine, unit, &zero, "taken off");
    machine.compute("-", [value, zero.into()])
}

/// A change of unit asks for a decimal answer, as a typed decimal does.
pub fn as_decimal(machine: &mut Machine, value: Object) -> Result<Object> {
    machine.compute("*", [value, decimal(Rational::ONE)])
}

pub fn value_in(machine: &mut Machine, quantity: &Quantity, unit: &Unit) -> Result<Object> {
    let value = exactly_in(machine, quantity, unit)?;
    if quantity.unit == *unit { Ok(value) } else { as_decimal(machine, value) }
}

/// `convert`, on a quantity or on each entry of a collection.
pub fn converted(machine: &mut Machine, object: &Object, unit: &Unit) -> Result<Object> {
    if let Some(entries) = object.map_entries(|entry| converted(machine, entry, unit))? {
        return Ok(entries);
    }
    let quantity = as_quantity(machine, object)?;
    say_definitions(machine, &[&quantity.unit, unit])?;
    let value = exactly_in(machine, &quantity, unit)?;
    let result = with_unit(as_decimal(machine, value)?, unit)?;
    machine.explain(|_, why| {
        why.step("change the unit", object.clone(), result.clone());
        Ok(())
    })?;
    Ok(result)
}

/// Tells what each name comes to in the base units, and which unit of that name is meant.
fn say_definitions(machine: &mut Machine, units: &[&Unit]) -> Result<()> {
    machine.explain(|m, why| {
        let mut names: Vec<_> =
            units.iter().flat_map(|unit| unit.factors()).map(|it| it.0).collect();
        names.dedup();
        let mut facts = Vec::new();
        for name in names {
            let (unit, measure) = (Unit::named(name), m.measure(&Unit::named(name))?);
            if measure.dimension != unit && unit.zero_point().is_none() {
                let size =
                    measure.size.as_number().map_or_else(|| measure.size.clone().into(), shortest);
                let found =
                    catalogue::find(name.as_str()).filter(|_| m.unit_definition(name).is_none());
                let note = found.map(|it| it.record.note).filter(|note| !note.is_empty());
                let note = note.map(|note| format!(" ({note})")).unwrap_or_default();
                facts.push(format!(
                    "1_{name} = {}{note}",
                    m.show(with_unit(size, &measure.dimension)?)
                ));
            }
        }
        if !facts.is_empty() {
            why.say(format!("By definition {}.", listed(facts, "and")));
        }
        Ok(())
    })
}

/// A quantity as whole numbers of each unit, with the rest in the last: `5_ft + 3_in`.
pub fn in_mixed_units(
    machine: &mut Machine,
    quantity: &Quantity,
    units: &[Unit],
) -> Result<Object> {
    if units.iter().chain([&quantity.unit]).any(|unit| unit.zero_point().is_some()) {
        return Err(Error::new("a temperature on a scale is a point, and has no parts"));
    }
    let Object::Truth(truth) = machine.compute("<", [quantity.value.clone(), 0i64.into()])? else {
        return Err(Error::new("only a number can be split into units"));
    };
    let is_negative = truth == true.into();
    let mut rest = Quantity {
        value: machine.compute("abs", [quantity.value.clone()])?,
        unit: quantity.unit.clone(),
    };
    let mut parts = Vec::new();
    for (place, unit) in units.iter().enumerate() {
        let value = rescaled(machine, &rest, unit)?;
        let part = match place + 1 < units.len() {
            true => machine.compute("floor", [value.clone()])?,
            false => as_decimal(machine, value.clone())?,
        };
        parts.push(machine.tree(&with_unit(part.clone(), unit)?));
        rest = Quantity { value: machine.compute("-", [value, part])?, unit: unit.clone() };
    }
    machine.say(|_| "Each unit takes as many whole ones as fit, and hands the rest to the next.");
    let sum = Tree::chain(Op::Plus, parts).ok_or_else(|| Error::new("needs a unit"))?;
    Ok(Object::quoted(if is_negative { Tree::prefix(Op::Negate, sum) } else { sum })?)
}

pub fn first_unit(entries: &[Object]) -> Unit {
    let unit =
        |it: &Object| if let Object::Quantity(it) = it { Some(it.unit.clone()) } else { None };
    entries.iter().find_map(unit).unwrap_or_default()
}

/// An entry of a list whose unit is this, as a quantity. Nothing is nothing in any unit.
pub fn among(machine: &Machine, entry: &Object, unit: &Unit) -> Result<Quantity> {
    let own = as_quantity(machine, entry)?;
    let is_nothing = own.unit.is_one() && is_zero(&own.value) && unit.zero_point().is_none();
    Ok(if is_nothing { Quantity { unit: unit.clone(), ..own } } else { own })
}

/// The values of quantities in the unit of the first, and that unit.
pub fn in_one_unit(machine: &mut Machine, entries: &[Object]) -> Result<(Vec<Object>, Unit)> {
    let unit = first_unit(entries);
    let value = |entry: &Object| {
        let quantity = among(machine, entry, &unit)?;
        machine.unwatched(|m| value_in(m, &quantity, &unit))
    };
    let values = entries.iter().map(value).collect::<Result<_>>()?;
    if !unit.is_one() {
        machine.say(|_| format!("The values are taken in {unit}, the unit of the first."));
    }
    Ok((values, unit))
}

pub fn is_zero(value: &Object) -> bool {
    value.as_number().is_some_and(Number::is_zero)
}
