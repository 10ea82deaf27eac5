//! The lines of a data set as a table in Markdown, HTML or LaTeX. Every cell is text, whatever it holds.

use crate::budget::{self, Limit};
use crate::formats::Result;

use crate::object::dataset::{Cell, Dataset};
use crate::render::Style;
use crate::render::dataset::cell_text;

/// Writes the text of a cell, given whether its column is numeric.
type Writer<'a> = &'a dyn Fn(&str, bool) -> String;

/// The header, and each row.
pub fn lines(
    data: &Dataset,
    between: &str,
    style: &Style,
    write: Writer,
) -> Result<(String, Vec<String>)> {
    let line = |cells: Vec<Cell>| -> Result<String> {
        let mut written = Vec::new();
        for (cell, column) in cells.into_iter().zip(data.columns()) {
            written.push(write(&cell_text(cell, style)?, column.content().is_numeric()));
        }
        Ok(written.join(between))
    };
    let (mut rows, mut size) = (Vec::new(), 0);
    for row in 0..data.rows() {
        budget::progress(row, data.rows())?;
        size += rows.push_mut(line(data.columns().iter().map(|it| it.cell(row)).collect())?).len();
        Limit::FileBytes.check(size)?;
    }
    Ok((line(data.names().iter().map(|name| Cell::Text(name)).collect())?, rows))
}

pub fn alignments(data: &Dataset, left: &'static str, right: &'static str) -> Vec<&'static str> {
    data.columns().iter().map(|it| if it.content().is_numeric() { right } else { left }).collect()
}

pub fn is_numeral(text: &str) -> bool {
    text.bytes().any(|it| it.is_ascii_digit())
        && text.bytes().all(|it| b"0123456789.-/".contains(&it))
}
