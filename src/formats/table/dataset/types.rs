//! What a column's texts stand for, seen together: dates, truth values, quantities, missing values.

use super::super::cell::Kind;
use super::super::numeral::{DecimalSign, Evidence, Fraction, Numeral};
use super::dates::{self, First};
use crate::budget;
use crate::formats::{Remarks, Result, excerpt};
use crate::math::daily::unit;
use crate::math::daily::unit::{Unit, catalogue};
use crate::object::dataset::{Builder, Cell, Column, Content};
use crate::object::{Object, Quantity};

/// What programs write for a missing value, also in a column of texts.
pub fn is_always_missing(text: &str) -> bool {
    matches!(text, "NA" | "<NA>" | "\\N" | "NULL" | "NaN" | "#N/A")
}

/// What stands for a missing value among numbers or dates.
pub fn is_marker(text: &str) -> bool {
    !text.starts_with(|it: char| it.is_ascii_digit()) && Kind::of(text) == Kind::Missing
}

/// Whether a column of such texts would be read as something else.
pub fn is_retyped(text: &str) -> bool {
    is_always_missing(text)
        || is_marker(text)
        || truth(text).is_some()
        || [First::Day, First::Month].into_iter().any(|first| dates::read(text, first).is_some())
        || quantity(text).is_some()
}

fn truth(text: &str) -> Option<bool> {
    match text {
        "TRUE" | "True" => Some(true),
        "FALSE" | "False" => Some(false),
        _ => None,
    }
}

/// `5 kg`, `5_kg` or `21.5°C`. In `5A` and `1st` the letters are no unit.
pub fn quantity(text: &str) -> Option<Quantity> {
    let (size, name) = text.rsplit_once([' ', '_', '\u{a0}', '\u{202f}']).or_else(|| {
        let (size, name) = text.split_at(text.find(|it: char| it.is_alphabetic() || it == '°')?);
        (name.starts_with('°') || size.contains(['.', ','])).then_some((size, name))
    })?;
    let value = match Numeral::of(size) {
        Some(it) if it.evidence == Evidence::Ambiguous(DecimalSign::Comma) => return None,
        Some(it) if it.currency.is_some() || size.ends_with(['%', '.']) => return None,
        Some(numeral) => numeral.value(DecimalSign::Point).ok()?.into(),
        None => Fraction::of(size)?.value()?.into(),
    };
    let unit = unit::read(name, &catalogue::symbol).ok().filter(|unit| !unit.is_one())?;
    Some(Quantity { value, unit })
}

/// The column with its texts converted, if that works for all but the markers of missing values.
fn converted(
    column: &Column,
    convert: &mut dyn FnMut(&str) -> Option<Object>,
) -> Result<Option<Column>> {
    let (mut builder, mut has_value) = (Builder::default(), false);
    for cell in column.cells() {
        budget::poll()?;
        match cell {
            Cell::Text(text) if let Some(value) = convert(text) => {
                builder.push(Cell::of(&value))?;
                has_value = true;
            }
            Cell::Text(text) if is_marker(text) => builder.push(Cell::Missing)?,
            Cell::Missing | Cell::Truth(_) | Cell::Day(_) | Cell::Clock(_) => builder.push(cell)?,
            _ => return Ok(None),
        }
    }
    Ok(Some(builder.finish()).filter(|it| has_value && it.content() != Content::Mixed))
}

/// Only ISO 8601, as JSON has it.
pub fn with_iso_dates(column: Column) -> Result<Column> {
    let is_iso = |text: &&str| text.as_bytes().get(4) == Some(&b'-');
    let dated = converted(&column, &mut |text| {
        Some(text).filter(is_iso).and_then(|it| dates::read(it, First::Day)).map(Object::from)
    })?;
    Ok(dated.filter(|it| it.missing() == column.missing()).unwrap_or(column))
}

pub fn as_dates(
    name: &str,
    column: &Column,
    declared: Option<First>,
    remarks: &mut Remarks,
) -> Result<Option<Column>> {
    let read = |first| converted(column, &mut |text| dates::read(text, first).map(Object::from));
    let Some(dated) = read(declared.unwrap_or(First::Day))? else {
        return if declared.is_none() { read(First::Month) } else { Ok(None) };
    };
    // The other order is ruled out by the first date that does not fit it.
    let mut doubtful = None;
    for (row, cell) in column.cells().enumerate().filter(|_| declared.is_none()) {
        let Some(text) =
            cell.as_text().filter(|it| it.bytes().take(3).any(|it| b"/-".contains(&it)))
        else {
            continue;
        };
        match dates::read(text, First::Month).map(Object::from) {
            None if !is_marker(text) => return Ok(Some(dated)),
            Some(other) if other != dated.cell(row).object() => doubtful = doubtful.or(Some(text)),
            _ => {}
        }
    }
    let Some(text) = doubtful else { return Ok(Some(dated)) };
    remarks.overall(format_args!(
        "the column {} is kept as texts, since {} may have the day or the month first; a line `# dates=dmy` or `# dates=mdy` above a table in text says which",
        excerpt(name),
        excerpt(text)
    ));
    Ok(None)
}

fn as_quantities(
    name: &str,
    column: &Column,
    has_commas: bool,
    remarks: &mut Remarks,
) -> Result<Option<Column>> {
    let texts = || column.cells().filter_map(|cell| cell.as_text());
    let unit_start =
        |text: &str| text.find(|it: char| it.is_alphabetic() || it == '°').unwrap_or(0);
    let is_grouped = |text: &&str| {
        let size = text[..unit_start(text)].trim_end_matches([' ', '_', '\u{a0}', '\u{202f}']);
        Numeral::of(size).is_some_and(|it| matches!(it.evidence, Evidence::Ambiguous(_)))
    };
    let Some(quantities) = in_one_dimension(column)? else { return Ok(None) };
    if let Some(text) = texts().filter(|_| has_commas).find(is_grouped) {
        remarks.overall(format_args!(
            "the column {} is kept as texts, since the point in {} may part thousands",
            excerpt(name),
            excerpt(text)
        ));
        return Ok(None);
    }
    // These units are also millions, billions, degrees and times of day.
    let is_loose =
        |text: &&str| ["M", "B", "K", "C", "F", "am", "pm"].contains(&&text[unit_start(text)..]);
    if let Some((text, read)) = texts().find(is_loose).and_then(|it| Some((it, quantity(it)?))) {
        remarks.overall(format_args!(
            "{} in the column {} is read as a quantity with the unit `{}`",
            excerpt(text),
            excerpt(name),
            read.unit
        ));
    }
    Ok(Some(quantities))
}

fn in_one_dimension(column: &Column) -> Result<Option<Column>> {
    let mut first: Option<Unit> = None;
    converted(column, &mut |text| {
        let quantity = quantity(text)?;
        let first = first.get_or_insert_with(|| quantity.unit.clone());
        let dimension = |unit: &Unit| unit.measure(&|_| None).ok().map(|it| it.dimension);
        (*first == quantity.unit || dimension(first)? == dimension(&quantity.unit)?)
            .then(|| quantity.into())
    })
}

/// Gives a column that was read from text its type, in a table that has decimal commas or not.
pub fn settled(
    name: &str,
    column: Column,
    declared: Option<First>,
    has_commas: bool,
    remarks: &mut Remarks,
) -> Result<Column> {
    if !matches!(column.content(), Content::Texts | Content::Mixed) {
        return Ok(column);
    }
    let mut typed = as_dates(name, &column, declared, remarks)?;
    if typed.is_none() {
        typed = converted(&column, &mut |text| truth(text).map(Object::from))?;
    }
    if typed.is_none() {
        typed = as_quantities(name, &column, has_commas, remarks)?;
    }
    match typed {
        Some(typed) => {
            tell_markers(name, &column, &typed, remarks);
            Ok(typed)
        }
        None => without_markers(name, column, remarks),
    }
}

/// Beside numbers and markers alone, or mostly, the markers are missing values. Other texts stay, with a remark.
pub fn without_markers(name: &str, column: Column, remarks: &mut Remarks) -> Result<Column> {
    if column.content() != Content::Mixed {
        return Ok(column);
    }
    let is_word = |cell: &Cell| match cell {
        Cell::Text(text) => !is_marker(text),
        cell => matches!(cell, Cell::Other(Object::Text(_))),
    };
    let words = column.cells().filter(is_word).count();
    let values = column
        .cells()
        .filter(|it| !is_word(it) && !matches!(it, Cell::Text(_) | Cell::Missing))
        .count();
    let mut builder = Builder::default();
    for cell in column.cells() {
        budget::poll()?;
        builder.push(match cell {
            Cell::Text(text) if values >= words.max(1) && is_marker(text) => Cell::Missing,
            Cell::Other(object) => Cell::of(object),
            cell => cell,
        })?;
    }
    let cleared = builder.finish();
    tell_markers(name, &column, &cleared, remarks);
    if values >= words
        && let Some((row, text)) =
            cleared.cells().enumerate().find_map(|(row, it)| Some((row, it.as_text()?)))
    {
        let others = if words > 1 { format!(", as {} more are", words - 1) } else { String::new() };
        remarks.overall(format_args!(
            "{} in row {} of the column {} is a text among other values{others}",
            excerpt(text),
            row + 1,
            excerpt(name)
        ));
    }
    Ok(cleared)
}

pub fn tell_markers(name: &str, before: &Column, after: &Column, remarks: &mut Remarks) {
    let mut told: Vec<&str> = Vec::new();
    for (old, new) in before.cells().zip(after.cells()) {
        if let Some(text) =
            old.as_text().filter(|it| new.is_missing() && told.len() < 3 && !told.contains(it))
        {
            told.push(text);
            tell_marker(name, text, remarks);
        }
    }
}

pub fn tell_marker(name: &str, marker: &str, remarks: &mut Remarks) {
    remarks.overall(format_args!(
        "{} in the column {} is read as a missing value",
        excerpt(marker),
        excerpt(name)
    ));
}
