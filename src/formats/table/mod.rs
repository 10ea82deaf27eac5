//! The one reader of tables in text.
//!
//! It goes over the whole file several times and keeps no more than its first rows: for the
//! delimiter, for what each column holds, for the decimal signs, and then to hand out the rows.

mod aligned;
mod body;
pub mod cell;
mod column;
pub mod dataset;
mod delimiter;
mod header;
mod headings;
pub mod numeral;
mod one_column;
mod profile;
pub mod records;
#[cfg(test)]
mod tests;

pub use cell::mixed_fraction;
pub use column::Column;

use body::Body;
use column::Census;
use numeral::DecimalSign;
use records::{Delimiter, Quotes, Records, Row};

use super::{Reading, Remarks, Result, excerpt};
use crate::budget;

/// How many rows may stand above the data, or below them.
const MOST_PREAMBLE: usize = 500;

/// What a caller knows of a table beforehand.
#[derive(Clone, Copy, Default)]
pub struct Given {
    pub delimiter: Option<Delimiter>,
    pub sign: Option<DecimalSign>,
    /// Whether a row may end before the header does.
    pub has_gaps: bool,
}

/// A table whose layout is settled: it has a row, and each row has a cell for each column.
pub struct Table<'a> {
    body: Body<'a>,
    /// Without a column that only numbers the rows, and without empty ones that have no name.
    pub columns: Vec<Column>,
    pub height: usize,
}

impl<'a> Table<'a> {
    /// `natural` is the delimiter that the format is named for; any other is found as well.
    pub fn find(text: &'a str, natural: Delimiter) -> Result<Reading<Self>> {
        Self::find_with(text, natural, Given::default())
    }

    fn find_with(text: &'a str, natural: Delimiter, given: Given) -> Result<Reading<Self>> {
        let (mut remarks, (records, declared)) = (Remarks::default(), Records::new(text));
        let delimiter = given
            .delimiter
            .or(declared)
            .map_or_else(|| delimiter::find(records, natural, &mut remarks), Ok)?;
        let mut body = Body::find(records.parted_by(delimiter), &mut remarks)?;
        let (censuses, height) = take_census(&mut body, given.has_gaps, &mut remarks)?;

        // A column that does not show its decimal sign has that of the others, if they agree.
        let mut shown = censuses.iter().filter_map(Census::shown_sign);
        let agreed = shown.next().filter(|&first| shown.all(|sign| sign == first));
        let elsewhere = given.sign.or(declared_sign(text, body.first.line)).or(agreed);
        // `sep=;` is also how to ask for a single column, which tells nothing of its numbers.
        let hint = if censuses.len() == 1 && delimiter == Delimiter::SEMICOLON {
            Delimiter::None
        } else {
            delimiter
        };
        let mut table = Self { body, columns: Vec::new(), height };
        table.check_header(censuses.len(), &mut remarks);
        for (place, census) in censuses.iter().enumerate() {
            let is_unnamed = table.name(place).is_none_or(|name| name == "Unnamed: 0");
            if place == 0 && is_unnamed && table.has_row_names() && census.filled() == height {
                if census.is_index() {
                    continue;
                } else if census.is_whole_numbers() {
                    remarks.at(table.body.first.line, "the first column has no heading, and is kept though it may only number the rows");
                }
            }
            let is_margin = table.columns.is_empty() || height > 1;
            if census.filled() > 0 || !is_unnamed || !is_margin {
                table.columns.push(census.settle(place, elsewhere, hint, &mut remarks)?);
            }
        }
        Ok(remarks.on(table))
    }

    fn shift(&self) -> usize {
        let Body { header, first, .. } = &self.body;
        header.as_ref().map_or(0, |header| header::is_shifted(header, first).into())
    }

    /// Whether a header names the columns from the second on.
    fn has_row_names(&self) -> bool {
        self.name(1).is_some() && self.body.first.width() > 1
    }

    /// The heading above the cells at this place.
    pub fn name(&self, place: usize) -> Option<&str> {
        let name = self.body.header.as_ref()?.text(place.checked_sub(self.shift())?);
        (!name.is_empty()).then_some(name)
    }

    /// More cells than headings is how a decimal comma without quotes shows.
    fn check_header(&self, width: usize, remarks: &mut Remarks) {
        let Some(header) = &self.body.header else { return };
        let names = header.cells.len() + self.shift();
        if names < width || header.width() > self.body.first.cells.len() {
            remarks.at(
                header.line,
                format_args!(
                    "the header has {names} cells, but {}",
                    match names < width {
                        true => format!("the rows have {width}"),
                        false => format!("the first row has {}", self.body.first.cells.len()),
                    }
                ),
            );
        }
    }

    /// Hands out the rows of data, one at a time.
    pub fn each_row(&self, mut visit: impl FnMut(&Row<'a>) -> Result<()>) -> Result<()> {
        let mut done = 0usize;
        self.body.each(|row| {
            if done.is_multiple_of(1 << 12) {
                budget::progress(done, self.height)?;
            }
            done += 1;
            visit(row)
        })
    }
}

/// Looks at every cell, and checks that the rows are equally long. Also gives the number of rows.
fn take_census(
    body: &mut Body,
    has_gaps: bool,
    remarks: &mut Remarks,
) -> Result<(Vec<Census>, usize)> {
    let (mut censuses, mut height) = (Vec::<Census>::new(), 0);
    // The line and the length of the row with the fewest cells, and of the one that is filled furthest.
    let (mut shortest, mut widest) = ((0, usize::MAX), (0, 0));
    // Between spaces one cannot tell which cell is absent.
    let header = body.header.as_ref().filter(|_| has_gaps && !body.records.delimiter.is_white());
    let full = header.map_or(0, Row::width);
    body.survey(remarks, |row, remarks| {
        if row.cells.len() < full {
            remarks.at(row.line, "this row is short, so its last values are missing");
        }
        let (length, width) = (row.cells.len().max(full), row.width().max(1));
        let clash = (length < widest.1)
            .then_some((length, widest))
            .or((width > shortest.1).then_some((width, shortest)));
        if let Some((own, (line, other))) = clash {
            let cells = if own == 1 { "cell" } else { "cells" };
            return Err(row.refuse(format!(
                "this row has {own} {cells}, but the one on line {line} has {other}"
            )));
        }
        if length < shortest.1 {
            shortest = (row.line, length);
        }
        if width > widest.1 {
            widest = (row.line, width);
            censuses.resize_with(width.max(full), Census::default);
        }
        for (census, cell) in censuses.iter_mut().zip(&row.cells).filter(|(_, it)| it.is_filled()) {
            census.add(row.line, cell.text());
            if cell.quotes == Quotes::Stray {
                remarks.at(
                    row.line,
                    format_args!(
                        "{} goes on after its closing quote, and is kept as it stands",
                        excerpt(cell.text())
                    ),
                );
            }
        }
        height += 1;
        Ok(())
    })?;
    Ok((censuses, height))
}

/// The sign that a comment `# decimal=,` above the first row of data names.
pub fn declared_sign(text: &str, first_line: usize) -> Option<DecimalSign> {
    text.lines().take(first_line).find_map(|line| {
        match line.strip_prefix('#')?.trim_start().strip_prefix("decimal=")?.bytes().next()? {
            b'.' => Some(DecimalSign::Point),
            b',' => Some(DecimalSign::Comma),
            _ => None,
        }
    })
}
