//! Making, converting, defining and listing units.

use std::sync::Arc;

use super::conversion::{as_decimal, as_quantity, converted, in_mixed_units, with_unit};
use super::{dates, numerals};
use crate::formats::rates::Rates;
use crate::machine::{Error, Machine, Message, Result, Subject, Word, is, overload, unit_variable};
use crate::math::Name;
use crate::math::daily::unit;
use crate::math::daily::unit::{Unit, catalogue};
use crate::object::{Object, Quantity};
use crate::syntax::is_name;

pub static SUBJECT: Subject = Subject {
    title: "Units",
    words: &[
        Word::computes("withunit", "Give a value a unit; in a formula, `_` and the unit")
            .added()
            .does(&[overload!(|m, value: Object, unit: Arc<str>| attached(m, value, &unit))])
            .examples(&[("5 \"km/h\" withunit", "5_km/h"), ("[3, 4]_miles", "[3_mi, 4_mi]")])
            .topics("quantity, attach a unit, measurement"),
        Word::computes("convert", "The same in another unit, base or time zone; in a formula, `to`")
            .added()
            .does(&[
                overload!(|m, value: Object, unit: Arc<str>| convert(m, value, unit.trim())),
                overload!(|m, value: Object, like: Quantity| to_unit(m, &value, &like.unit)),
            ])
            .examples(&[
                ("1_mi \"km\" convert", "1.609344_km"),
                ("(20_degC to degF)", "68_degF"),
                ("(1.8_m to ft + in)", "'5_ft + 10.8661417323_in'"),
                ("(255 to hex)", "\"0xff\""),
                ("(0.125 to %)", "12.5%"),
            ])
            .topics("unit conversion, metric, imperial, miles, kilometres, celsius, fahrenheit, currency, exchange"),
        Word::computes("ubase", "A quantity in the base units of the SI")
            .added()
            .suits(&[(is::quantity, 5)])
            .does(&[overload!(|m, quantity: Quantity| {
                let base = m.measure(&quantity.unit)?.dimension;
                converted(m, &quantity.into(), &base)
            })])
            .examples(&[("1_kWh ubase", "3600000_kg*m^2/s^2")])
            .topics("SI, dimension, base units"),
        Word::computes("uval", "The value of a quantity, without its unit")
            .added()
            .suits(&[(is::quantity, 4)])
            .does(&[overload!(|m, quantity: Object| {
                m.say(|_| "The unit is dropped, and the value stays as it is.");
                value_alone(m, &quantity)
            })])
            .examples(&[("5.3_km uval", "5.3"), ("20% uval", "20")])
            .topics("strip the unit, magnitude"),
        Word::command("defunit", "Define a unit, or set the rate of a currency")
            .added()
            .does(&[overload!(|m, size: Object, name: Arc<str>| define(m, &size, &name))])
            .examples(&[
                ("1.7018_m \"smoot\" defunit (2_smoots to m)", "3.4036_m"),
                ("1.25_USD \"EUR\" defunit (10_USD to EUR)", "8_EUR"),
            ])
            .topics("new unit, exchange rate, currency"),
        Word::command("units", "List the units that match a name, a dimension or a remark; \"\" lists all")
            .noun()
            .does(&[overload!(|m, search: Arc<str>| list(m, search.trim()))])
            .examples(&[("\"gallon\" units", "~impgal"), ("\"pressure\" units", "~psi")])
            .topics("unit catalogue, find a unit"),
    ],
};

fn attached(machine: &mut Machine, value: Object, unit: &str) -> Result<Object> {
    let unit = machine.read_unit(unit)?;
    let dimension = machine.measure(&unit)?.dimension;
    machine.say(|_| format!("{unit} measures {}.", dimension.in_words()));
    if value.has_unit() {
        machine.compute("*", [value, with_unit(1i64.into(), &unit)?])
    } else {
        with_unit(value, &unit)
    }
}

fn value_alone(machine: &Machine, object: &Object) -> Result<Object> {
    match object {
        Object::Percentage(it) => Ok(it.0.clone()),
        _ => match object.map_entries(|entry| value_alone(machine, entry))? {
            Some(values) => Ok(values),
            None => Ok(as_quantity(machine, object)?.value),
        },
    }
}

/// A formula with quantities is worked out first, and waits if it has symbols.
fn to_unit(machine: &mut Machine, value: &Object, unit: &Unit) -> Result<Object> {
    let value = match value.as_formula().filter(|_| value.has_unit()) {
        Some(formula) => machine.unwatched(|m| m.evaluate_formula(formula))?,
        None => value.clone(),
    };
    if machine.is_open(&value) {
        machine.say(|_| "A symbol may stand for a quantity, so this waits until it has a value.");
        return machine.hold_as_typed("convert".into(), &[value, unit.to_string().into()]);
    }
    converted(machine, &value, unit)
}

fn convert(machine: &mut Machine, value: Object, target: &str) -> Result<Object> {
    if let Object::Date(date) = &value {
        return dates::in_zone(machine, date, target);
    }
    if let Some(shape) = numerals::reshaped(machine, &value, target)? {
        return Ok(shape);
    }
    if matches!(target, "%" | "percent") {
        machine.say(|_| "A percent is a hundredth, so the number is multiplied by 100.");
        let plain = converted(machine, &value, &Unit::default())?;
        let count = machine.compute("*", [plain, 100i64.into()])?;
        return machine.compute("percentage", [count]);
    }
    match &target.split('+').map(|part| machine.read_unit(part)).collect::<Result<Vec<_>>>()?[..] {
        [unit] => to_unit(machine, &value, unit),
        units => in_mixed_units(machine, &as_quantity(machine, &value)?, units),
    }
}

fn define(machine: &mut Machine, size: &Object, name: &str) -> Result<()> {
    let name = catalogue::symbol(name)
        .filter(|it| catalogue::is_currency(it.as_str()))
        .map_or(name, |it| it.as_str());
    if !is_name(name) || unit::first_name(name) != name {
        return Err(Error::new("a unit's name is a letter, and then letters or digits"));
    }
    let (name, mut size) = (Name::new(name), as_quantity(machine, size)?);
    super::arithmetic::refuse_point(&size.unit, "a multiple of it")?;
    let value = size
        .value
        .expr(machine.angle())?
        .filter(|it| it.is_constant() && it.infinite_sign().is_none());
    let value = value
        .filter(|it| it.is_proved_positive())
        .ok_or_else(|| Error::new("a unit needs a positive size"))?;
    size.value = value.clone().into();
    if size.unit.is_one() {
        // A definition is a quantity, so a plain number is kept in a unit without dimension.
        size = Quantity { value: value.times(&1_000_000.into())?.into(), unit: Unit::named("ppm") };
    }
    let own = Unit::named(name);
    let is_money = |unit: &Unit| {
        let dimension = machine.measure(unit).map(|it| it.dimension).unwrap_or_default();
        dimension.as_name().filter(|it| catalogue::is_currency(it.as_str()))
    };
    match (is_money(&own), is_money(&size.unit)) {
        (Some(root), Some(other)) if size.unit != own => {
            return set_rate(machine, name, &size, root == other);
        }
        _ if own.is_base() || own.zero_point().is_some() || own.is("ppm") => {
            return Err(Error::new(format!(
                "other units rest on {name}, so it cannot be defined anew"
            )));
        }
        _ => {}
    }
    // A new definition may use the old one.
    if leads_to(machine, &size.unit, name) {
        let measure = machine.measure(&size.unit)?;
        if measure.dimension.is_one() || measure.dimension.factors().iter().any(|it| it.0 == name) {
            return Err(Error::new(format!("{name} cannot be defined in terms of itself")));
        }
        size = Quantity { value: value.times(&measure.size)?.into(), unit: measure.dimension };
    }
    if catalogue::symbol(name.as_str()).is_some() {
        machine.send(Message::Warning(format!(
            "`{name}` now hides the built-in unit; '_{name}' purge brings that back"
        )))?;
    }
    machine.variables.set(unit_variable(name.as_str()), size.into());
    Ok(())
}

/// Whether the user's definitions take a unit through this name. They must be known to end.
fn leads_to(machine: &Machine, unit: &Unit, name: Name) -> bool {
    machine.measure(unit).is_ok()
        && unit.factors().iter().any(|(own, _)| {
            *own == name
                || machine.unit_definition(*own).is_some_and(|it| leads_to(machine, &it.1, name))
        })
}

/// Makes one `name` worth `price`. Every other rate that was set still holds, but for one that this contradicts.
fn set_rate(machine: &mut Machine, name: Name, price: &Quantity, are_tied: bool) -> Result<()> {
    let (own, other) = (machine.measure(&Unit::named(name))?, machine.measure(&price.unit)?);
    let value =
        price.value.expr(machine.angle())?.ok_or_else(|| Error::new("a rate is a number"))?;
    let (defined, size) = match (own.dimension.as_name(), price.unit.as_name()) {
        // The currency that has no rate yet is the one to get one.
        (Some(root), Some(paid)) if !are_tied && root != name && other.dimension == price.unit => {
            (paid, Quantity { value: value.recip()?.into(), unit: Unit::named(name) })
        }
        (Some(root), _) if !are_tied && root != name => (
            root,
            Quantity {
                value: value.times(&other.size)?.over(&own.size)?.into(),
                unit: other.dimension,
            },
        ),
        (_, Some(paid)) if leads_to(machine, &price.unit, name) => {
            (paid, Quantity { value: value.recip()?.into(), unit: Unit::named(name) })
        }
        _ if leads_to(machine, &price.unit, name) => {
            return Err(Error::new("a rate is given in one currency"));
        }
        _ => (name, price.clone()),
    };
    machine.variables.set(unit_variable(defined.as_str()), size.into());
    Ok(())
}

/// Sets the rates of the European Central Bank's file, and gives what a euro buys.
pub fn adopt_rates(machine: &mut Machine, rates: &Rates) -> Result<Object> {
    let euro = Unit::named("EUR");
    machine.variables.forget(unit_variable("EUR"));
    let mut prices = Vec::new();
    for (code, rate) in &rates.per_euro {
        let worth = Quantity { value: rate.recip()?.into(), unit: euro.clone() };
        machine.variables.set(unit_variable(code.as_str()), worth.into());
        let price = as_decimal(machine, rate.clone().into())?;
        prices.push(with_unit(price, &Unit::named(*code).over(&euro))?);
    }
    machine.send(Message::Warning(format!("the rates of {} are now in use", rates.day)))?;
    Ok(Object::tuple(prices)?)
}

fn list(machine: &mut Machine, search: &str) -> Result<()> {
    let (wanted, mut lines) = (search.to_lowercase(), Vec::new());
    let named = machine
        .unit_named(search)
        .map(|it| catalogue::find(it.as_str()).map_or(it.as_str(), |it| it.record.symbol));
    let mut offer = |symbol: &str, names: &str, definition: String, note: &str| -> Result<()> {
        let dimension = machine.measure(&Unit::named(symbol))?.dimension.in_words();
        let is_in = |text: &str| search.len() != 1 && text.to_lowercase().contains(&wanted);
        if named == Some(symbol)
            || [symbol, names, note].into_iter().any(is_in)
            || dimension == wanted
        {
            let name = names.split(' ').next().unwrap_or_default();
            let note = if note.is_empty() { String::new() } else { format!("; {note}") };
            lines.push(format!("{symbol:<10} {name:<14} {dimension}{definition}{note}"));
        }
        Ok(())
    };
    for it in catalogue::RECORDS.iter() {
        let definition = if it.size.is_empty() {
            String::new()
        } else {
            format!(", {} {}", it.size, it.in_terms_of).trim_end_matches(" 1").into()
        };
        offer(it.symbol, it.names, definition, it.note)?;
    }
    for (variable, value) in machine.variables.all() {
        if let Some(name) = variable
            .as_str()
            .strip_prefix('_')
            .filter(|&it| machine.unit_definition(it.into()).is_some())
        {
            offer(name, "", format!(", {}", machine.show(value.clone())), "yours")?;
        }
    }
    if ["", "money", "currency", "currencies"].contains(&wanted.as_str())
        || catalogue::is_currency(search)
    {
        lines.push(format!("Currencies, without built-in rates: {}", catalogue::CURRENCIES));
    }
    if lines.is_empty() {
        return Err(catalogue::unknown(&crate::syntax::inert(search)).into());
    }
    machine.send(Message::Print(lines.join("\n")))
}
