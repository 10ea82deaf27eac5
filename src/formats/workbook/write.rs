//! A data set or a matrix as an xlsx workbook. A text is stored as a text, and never as a formula.

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use crate::budget;
use crate::formats::{Error, Result};
use crate::math::daily::unit::Unit;
use crate::math::interval::Span;
use crate::object::dataset::{Cell, Column, MICROSECONDS_A_DAY};
use crate::object::{Angle, Object};
use crate::render::dataset::cell_text;
use crate::render::{self, Style};

const MOST_ROWS: usize = 1_048_576;
const MOST_COLUMNS: usize = 16_384;
/// The number of 1 January 1970, and of the first day after Excel's 29 February 1900.
const UNIX_EPOCH: f64 = 25_569.0;
const FIRST_TRUE_DAY: f64 = 61.0;

fn refused(error: XlsxError) -> Error {
    Error::Refused(format!("the xlsx format cannot hold this: {error}"))
}

/// The machine number that is nearest. A longer integer has none, since its digits would change.
fn float(cell: Cell) -> Option<f64> {
    match cell {
        Cell::Whole(value) => (value.unsigned_abs() < 10u64.pow(15)).then_some(value as f64),
        Cell::Decimal(digits, exponent) => format!("{digits}e{exponent}").parse().ok(),
        Cell::Other(Object::Percentage(it)) => float(Cell::of(&it.fraction().ok()?)),
        Cell::Other(object) if object.as_integer().is_none() || object.has_decimal() => {
            let value = object
                .expr(Angle::Radians)
                .ok()?
                .filter(|it| it.is_constant() && it.is_proved_real())?;
            Some(Span::of(&value).ok()?.middle()).filter(|it| it.is_normal())
        }
        _ => None,
    }
}

/// The unit that all values have, which then goes in the heading.
fn shared_unit(column: &Column) -> Option<&Unit> {
    let mut units = column.cells().filter(|it| !it.is_missing()).map(|cell| match cell {
        Cell::Other(Object::Quantity(it)) => Some(&it.unit),
        _ => None,
    });
    units.next()?.filter(|first| units.all(|unit| unit == Some(first)))
}

fn put(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    cell: Cell,
    dates: &[Format; 2],
    style: &Style,
) -> Result<()> {
    let serial = |count: i64| count as f64 / MICROSECONDS_A_DAY as f64 + UNIX_EPOCH;
    match cell {
        Cell::Missing => return Ok(()),
        Cell::Truth(truth) => sheet.write_boolean(row, column, truth),
        Cell::Text(text) => sheet.write_string(row, column, text),
        Cell::Day(count) | Cell::Clock(count) if serial(count) >= FIRST_TRUE_DAY => sheet
            .write_number_with_format(
                row,
                column,
                serial(count),
                &dates[usize::from(matches!(cell, Cell::Clock(_)))],
            ),
        _ if let Some(value) = float(cell) => sheet.write_number(row, column, value),
        _ => match cell.object() {
            Object::Date(_) | Object::Quantity(_) => {
                sheet.write_string(row, column, cell_text(cell, style)?)
            }
            other => sheet.write_string(row, column, render::plain(&other, style)?),
        },
    }
    .map(drop)
    .map_err(refused)
}

pub fn write(object: &Object, style: &Style) -> Result<Vec<u8>> {
    let (names, columns) = match (object, object.list()) {
        (Object::Dataset(data), _) => (data.names(), data.columns().to_vec()),
        (Object::Matrix(matrix), _) => {
            let column = |place: usize| {
                Column::of(&Vec::from_iter(matrix.rows().map(|row| row[place].clone())))
            };
            (&[][..], (0..matrix.columns()).map(column).collect::<Result<_, _>>()?)
        }
        (_, Some(list)) => (&[][..], vec![Column::of_list(list)?]),
        _ => return Err(Error::cannot_hold("xlsx", object)),
    };
    let top = usize::from(!names.is_empty());
    if top + columns[0].rows() > MOST_ROWS || columns.len() > MOST_COLUMNS {
        return Err(Error::Refused(
            "past the limit of 1,048,576 rows and 16,384 columns in a sheet; CSV has none".into(),
        ));
    }
    let (mut book, bold) = (Workbook::new(), Format::new().set_bold());
    let dates = ["yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss"].map(|it| Format::new().set_num_format(it));
    let sheet = book.add_worksheet();
    for (place, column) in columns.iter().enumerate() {
        budget::progress(place, columns.len())?;
        let (unit, mut width) = (shared_unit(column).filter(|_| top > 0), 8);
        if let Some(name) = names.get(place) {
            let heading = unit.map_or_else(|| name.to_string(), |unit| format!("{name} ({unit})"));
            width = width.max(heading.width());
            sheet.write_string_with_format(0, place as u16, heading, &bold).map_err(refused)?;
        }
        for (row, cell) in column.cells().enumerate() {
            budget::poll()?;
            let cell = match cell {
                Cell::Other(Object::Quantity(it)) if unit.is_some() => Cell::of(&it.value),
                cell => cell,
            };
            // A date without room shows as `####`.
            width = width.max(match cell {
                Cell::Text(text) => text.width(),
                Cell::Day(_) => 10,
                Cell::Clock(_) => 19,
                _ => 0,
            });
            put(sheet, ((top + row) as u32, place as u16), cell, &dates, style)?;
        }
        sheet.set_column_width(place as u16, width.min(50) as f64 + 2.0).map_err(refused)?;
    }
    sheet.set_freeze_panes(top as u32, 0).map_err(refused)?;
    book.save_to_buffer().map_err(refused)
}
