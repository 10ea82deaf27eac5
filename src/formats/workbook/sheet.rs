//! The cells of one sheet. The reader of tables in text finds the layout, from a sketch of them.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use calamine::{Data, ExcelDateTime};
use jiff::{SignedDuration, civil};

use super::damaged;
use crate::budget::{self, Limit};
use crate::formats::table::dataset::{Layout, of_float, tidy_name, types};
use crate::formats::table::numeral::{DecimalSign, Evidence, Numeral, is_digits};
use crate::formats::table::{Given, records::Delimiter};
use crate::formats::{Error, Reading, Remarks, Result, excerpt};
use crate::math::daily::calendar::Date;
use crate::math::daily::unit::Unit;
use crate::math::number::{Number, Rational};
use crate::object::dataset::{Builder, Cell, Column, Dataset};
use crate::object::{Object, Quantity};
use crate::render::Style;
use crate::render::dataset::{cell_text, decimal};

/// The filled cells, and the row and the column of each.
#[derive(Default)]
pub struct Sheet {
    cells: Builder,
    places: Vec<(u32, u32)>,
}

/// A duration, or a time of day, is so many seconds.
fn seconds(milliseconds: i64) -> Object {
    let value = Number::real(Rational::of(milliseconds, 1_000), milliseconds % 1_000 != 0).into();
    Quantity { value, unit: Unit::named("s") }.into()
}

/// `None` for a day that the calendar lacks, such as Excel's 29 February 1900.
fn dated(serial: &ExcelDateTime) -> Option<Object> {
    let days = serial.as_f64();
    if serial.is_duration() || (0.0..1.0).contains(&days) {
        return Some(seconds((days * 86_400_000.0).round() as i64));
    }
    let (year, month, day, hour, minute, second, milli) = serial.to_ymd_hms_milli();
    let day = civil::Date::new(year as i16, month as i8, day as i8)
        .ok()
        .filter(|_| (1.0..2_958_466.0).contains(&days))?;
    let time =
        civil::Time::new(hour as i8, minute as i8, second as i8, i32::from(milli) * 1_000_000)
            .ok()?;
    Some(
        if time == civil::Time::midnight() {
            Date::Day(day)
        } else {
            Date::Clock(day.to_datetime(time))
        }
        .into(),
    )
}

impl Sheet {
    pub fn add(&mut self, place: (u32, u32), value: &Data) -> Result<()> {
        budget::poll()?;
        let cells = &mut self.cells;
        match value {
            Data::Empty => return Ok(()),
            Data::String(text) if text.trim().is_empty() => return Ok(()),
            Data::String(text) => cells.push(Cell::Text(text))?,
            Data::Int(value) => cells.push(Cell::Whole(*value))?,
            Data::Float(value) => of_float(*value, cells)?,
            Data::Bool(truth) => cells.push(Cell::Truth(*truth))?,
            Data::Error(error) => cells.push(Cell::Text(&error.to_string()))?,
            Data::DateTime(serial) => match dated(serial) {
                Some(date) => cells.push(Cell::of(&date))?,
                None => of_float(serial.as_f64(), cells)?,
            },
            Data::DateTimeIso(text) => cells.push(Cell::of(
                &Date::read(text).map_or_else(|_| text.as_str().into(), Object::from),
            ))?,
            Data::DurationIso(text) => {
                let length = text
                    .parse::<SignedDuration>()
                    .ok()
                    .and_then(|it| it.as_millis().try_into().ok());
                cells.push(Cell::of(&length.map_or_else(|| text.as_str().into(), seconds)))?
            }
        }
        if self.places.last().is_some_and(|last| *last >= place)
            || place.0 as usize >= Limit::Entries.most()
        {
            return Err(damaged(format_args!(
                "a cell of row {} is out of place",
                u64::from(place.0) + 1
            )));
        }
        self.places.push(place);
        Ok(())
    }

    pub fn table(self) -> Result<Reading<Dataset>> {
        let (cells, places) = (self.cells.finish(), self.places);
        let used = BTreeSet::from_iter(places.iter().map(|place| place.1));
        if used.is_empty() {
            return Err(Error::Refused("this sheet is empty".into()));
        }
        let used = Vec::from_iter(used);
        // Each filled row by its line, with the place of its first cell.
        let (mut rows, mut start) = (BTreeMap::new(), 0);
        for row in places.chunk_by(|a, b| a.0 == b.0) {
            rows.insert(row[0].0 as usize + 1, start..start + row.len());
            start += row.len();
        }
        Dataset::check_size(rows.len(), used.len())?;
        let at = |line: usize, column: usize| {
            let row = rows.get(&line)?.clone();
            Some(row.start + places[row].binary_search_by_key(used.get(column)?, |it| it.1).ok()?)
        };
        let (mut text, mut lines) = (String::new(), 1);
        for &line in rows.keys() {
            budget::poll()?;
            text += &"\n".repeat(line - std::mem::replace(&mut lines, line));
            for column in 0..used.len() {
                text += if column > 0 { "\t" } else { "" };
                at(line, column).into_iter().for_each(|place| sketch(cells.cell(place), &mut text));
            }
        }
        let given = Given {
            delimiter: Some(Delimiter::TAB),
            sign: Some(DecimalSign::Point),
            has_gaps: true,
        };
        let Reading { value: layout, mut remarks } = Layout::find(&text, Delimiter::TAB, given)?;
        // The sheet says itself what each cell is.
        remarks.withdraw(" in column ");
        let mut lines = Vec::new();
        layout.table.each_row(|row| {
            lines.extend(layout.is_data(row).then_some(row.line));
            Ok(())
        })?;
        let mut columns = Vec::new();
        for (number, source) in (1..).zip(&layout.table.columns) {
            let heading = layout.header_line.and_then(|line| at(line, source.place));
            let name = tidy_name(&cell_text(
                heading.map_or(Cell::Missing, |it| cells.cell(it)),
                &Style::default(),
            )?);
            let picks = Vec::from_iter(
                lines.iter().map(|&line| at(line, source.place).unwrap_or(usize::MAX)),
            );
            let called = if name.is_empty() { format!("column{number}") } else { name.clone() };
            columns.push((name, typed(&called, cells.pick(&picks), &mut remarks)?));
        }
        Ok(remarks.on(Dataset::with_free_names(columns)?))
    }
}

/// A cell as far as the layout depends on it.
fn sketch(cell: Cell, text: &mut String) {
    const LONGEST: usize = 80;
    // Writing to a text cannot fail.
    let _ = match cell {
        Cell::Whole(value) => write!(text, "{value}"),
        Cell::Decimal(digits, exponent) => write!(text, "{}", decimal(digits, exponent)),
        Cell::Truth(truth) => write!(text, "{truth}"),
        Cell::Text(own) if !is_digits(own) && Numeral::of(own.trim()).is_some() => {
            write!(text, "0.5")
        }
        Cell::Text(own) => {
            let start = own.trim_start();
            let start = start[..start.floor_char_boundary(LONGEST)]
                .replace(['\n', '\r', '\t', '"', '\\', '\''], " ");
            write!(text, "\"{}\"", if start.trim().is_empty() { "text" } else { &start })
        }
        _ if cell.moment().is_some() => write!(text, "2000-01-01"),
        _ => write!(text, "0.5"),
    };
}

/// The column with numbers for its numerals, if all its texts are such or mark a missing value. A code such as `007` is none.
fn with_numbers(column: &Column) -> Result<Option<Column>> {
    let (mut shown, mut is_ambiguous, mut has_numeral) = (None, false, false);
    for text in column.cells().filter_map(Cell::as_text).filter(|it| !types::is_marker(it)) {
        budget::poll()?;
        match Numeral::of(text.trim()).filter(|it| !it.looks_like_code()).map(|it| it.evidence) {
            None => return Ok(None),
            Some(Evidence::Shows(sign)) if *shown.get_or_insert(sign) != sign => return Ok(None),
            Some(evidence) => is_ambiguous |= matches!(evidence, Evidence::Ambiguous(_)),
        }
        has_numeral = true;
    }
    if !has_numeral || is_ambiguous && shown.is_none() {
        return Ok(None);
    }
    let mut builder = Builder::default();
    for cell in column.cells() {
        let numeral = cell.as_text().and_then(|text| Numeral::of(text.trim()));
        let number = numeral
            .and_then(|it| it.value(shown.unwrap_or(DecimalSign::Point)).ok())
            .map(Object::from);
        builder.push(number.as_ref().map_or(cell, Cell::of))?;
    }
    Ok(Some(builder.finish()))
}

/// People often type numbers and dates into cells of text.
fn typed(name: &str, column: Column, remarks: &mut Remarks) -> Result<Column> {
    let (converted, kind) = match with_numbers(&column)? {
        Some(numbers) => (Some(numbers), "numbers"),
        None => (types::as_dates(name, &column, None, remarks)?, "dates"),
    };
    if let Some(converted) = &converted {
        types::tell_markers(name, &column, converted, remarks);
        remarks.overall(format_args!(
            "the column {} has {kind} that are stored as texts; they are read as {kind}",
            excerpt(name)
        ));
    }
    types::without_markers(name, converted.unwrap_or(column), remarks)
}
