//! Data sets: making them, reshaping them, summing them up and drawing them.

mod formula;
mod groups;
mod make;
mod shapes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(super) use groups::partition;

use crate::machine::{Error, Machine, Message, Result, Subject, argument, listed};
use crate::math::daily::unit::Unit;
use crate::object::Object;
use crate::object::dataset::{Builder, Cell, Column, Content, Dataset};
use crate::render::grouped;
use crate::syntax::quote_text;

pub(super) use make::imported;

pub static SUBJECTS: &[&Subject] = &[&make::SUBJECT, &shapes::SUBJECT, &groups::SUBJECT];

pub(super) type Data = Arc<Dataset>;

/// One column.
pub(super) struct Which(pub Object);

/// One column, or several in a list.
struct Several(Vec<Object>);

fn names_column(object: &Object) -> bool {
    object.as_text().is_some() || object.as_symbol().is_some() || object.as_integer().is_some()
}

argument!(Data, "a data set", 4, Object::Dataset(data) => data.clone());
argument!(Which, "a column's name or number", 3, it if names_column(it) => Which(it.clone()));
argument!(Several, "a column's name or number, or a list of them", 3,
    it if one_or_all(it).iter().all(names_column) && !one_or_all(it).is_empty() => Several(one_or_all(it).to_vec()));

fn one_or_all(object: &Object) -> &[Object] {
    object.entries().unwrap_or(std::slice::from_ref(object))
}

/// A text, or the name of a symbol.
fn spelling(object: &Object) -> Option<&str> {
    object.as_text().map(|text| &**text).or_else(|| object.as_symbol().map(|name| name.as_str()))
}

/// How a heading is written in a formula: `Sepal.Length` is `Sepal_Length`.
fn as_symbol(heading: &str) -> String {
    let words = heading.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
    Vec::from_iter(words).join("_")
}

/// A heading without its unit, as a symbol.
fn bare(heading: &str) -> String {
    as_symbol(heading.split(['(', '[']).next().unwrap_or(heading))
}

/// The column with this heading. Failing that, the only one that has it as a symbol, without its unit, or in another case.
pub(super) fn named(data: &Dataset, name: &str) -> Option<usize> {
    let tests: [&dyn Fn(&str) -> bool; 4] = [
        &|heading| heading == name,
        &|heading| as_symbol(heading) == name,
        &|heading| bare(heading) == name,
        &|heading| name.len() > 1 && bare(heading).to_lowercase() == name.to_lowercase(),
    ];
    tests.iter().find_map(|test| {
        let mut places = (0..data.names().len()).filter(|&place| test(&data.names()[place]));
        places.next().filter(|_| places.next().is_none())
    })
}

fn no_column(data: &Dataset, wanted: &str) -> Error {
    const MOST: usize = 20;
    let names = data.names().iter().take(MOST).map(|name| quote_text(name));
    let more = (data.names().len() > MOST).then(|| format!("{} more", data.names().len() - MOST));
    Error::new(format!(
        "there is no column {wanted}; the data set has {}",
        listed(names.chain(more), "and")
    ))
}

pub(super) fn place(data: &Dataset, which: &Object) -> Result<usize> {
    match (spelling(which), which.as_integer()) {
        (Some(name), _) => named(data, name).ok_or_else(|| no_column(data, &quote_text(name))),
        (_, Some(number)) => (number.to::<usize>())
            .filter(|number| (1..=data.names().len()).contains(number))
            .map(|number| number - 1)
            .ok_or_else(|| no_column(data, &format!("number {number}, counted from 1"))),
        _ => Err(Error::new("a column goes by its name or its number")),
    }
}

fn places(data: &Dataset, several: &Several) -> Result<Vec<usize>> {
    several.0.iter().map(|which| place(data, which)).collect()
}

/// "1 row", "2,500 rows".
pub(super) fn many(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Warns, and tells `why` the same.
pub(super) fn warn(machine: &mut Machine, warning: String) -> Result<()> {
    machine.say(|_| format!("Note: {warning}."));
    machine.send(Message::Warning(warning))
}

pub(super) fn warn_of_missing(machine: &mut Machine, count: usize) -> Result<()> {
    match count {
        0 => Ok(()),
        1 => warn(machine, "1 missing value is passed over".into()),
        _ => warn(machine, format!("{} are passed over", many(count, "missing value"))),
    }
}

/// The rows without a missing value.
pub(super) fn complete(machine: &mut Machine, data: &Dataset) -> Result<Dataset> {
    if data.columns().iter().all(|column| column.missing() == 0) {
        return Ok(data.clone());
    }
    let rows = data.complete_rows();
    let count = data.rows() - rows.len();
    let verb = if count == 1 { "is" } else { "are" };
    warn(machine, format!("{} with a missing value {verb} passed over", many(count, "row")))?;
    Ok(data.pick(&rows))
}

/// Quantities as numbers in the unit of the first. Any other column stays as it is.
pub(super) fn magnitudes(machine: &mut Machine, column: &Column) -> Result<(Column, Unit)> {
    if column.content() != Content::Quantities {
        return Ok((column.clone(), Unit::default()));
    }
    let (values, unit) = super::daily::in_one_unit(machine, &column.without_missing().objects())?;
    let (mut builder, mut values) = (Builder::default(), values.iter());
    for cell in column.cells() {
        builder.push(if cell.is_missing() {
            cell
        } else {
            values.next().map_or(Cell::Missing, Cell::of)
        })?;
    }
    Ok((builder.finish(), unit))
}

/// The column in a form whose order is that of its values.
pub(super) fn orderable(machine: &mut Machine, column: &Column) -> Result<Column> {
    let is_unordered = |cell: &Cell| match cell {
        Cell::Other(object) if object.is_scalar() => {
            !matches!(object.expr(machine.angle()), Ok(Some(it)) if it.is_constant() && it.is_proved_real())
        }
        _ => false,
    };
    if let Some(odd) = column.cells().find(is_unordered) {
        return Err(Error::new(format!(
            "{} has no place in an order",
            machine.describe(&odd.object())
        )));
    }
    Ok(magnitudes(machine, column)?.0)
}
