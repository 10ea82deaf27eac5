//! A data set as an aligned table.

use unicode_width::UnicodeWidthStr;

use super::caption::size;
use super::{Block, Ink, Notation, Row, Style, brief, number};
use crate::math::Result;
use crate::object::Object;
use crate::object::dataset::{Cell, Column, Dataset};
use crate::syntax::inert;

pub const GAP: usize = 2;
/// A longer text is cut. A number never is.
const WIDEST_TEXT: usize = 28;

/// A packed decimal with all its digits, in a form that reads back as a decimal.
pub fn decimal(digits: i64, exponent: i8) -> String {
    let (sign, places) = (if digits < 0 { "-" } else { "" }, usize::from(exponent.unsigned_abs()));
    let figures = format!("{:0width$}", digits.unsigned_abs(), width = places + 1);
    match figures.split_at(figures.len() - places) {
        (whole, "") => format!("{sign}{whole}.0"),
        (whole, part) if exponent < 0 && (whole != "0" || !part.starts_with("000000")) => {
            format!("{sign}{whole}.{part}")
        }
        _ => format!("{digits}.0e{exponent}"),
    }
}

/// A cell for people, on one line and unable to steer a terminal. A missing value is empty.
pub fn cell_text(cell: Cell, style: &Style) -> Result<String> {
    if let Some(text) = cell.as_text() {
        return Ok(inert(text).replace(['\n', '\t'], " "));
    }
    // Searching asks this of millions of cells.
    if let (Cell::Decimal(digits, exponent), Notation::Standard) = (cell, style.notation)
        && let text = decimal(digits, exponent)
        && !text.contains('e')
    {
        return Ok(text.trim_end_matches('0').trim_end_matches('.').into());
    }
    Ok(match &cell.object() {
        _ if cell.is_missing() => String::new(),
        Object::Number(value) if value.is_decimal() || value.height() < 200 => {
            number::number(value, style)?
        }
        Object::Date(date) => date.to_string().replacen('T', " ", 1),
        Object::Quantity(it) if let Object::Number(value) = &it.value => {
            format!("{} {}", number::number(value, style)?, it.unit)
        }
        other => brief(other, style),
    })
}

/// The text in at most so many columns, with dots where it is cut.
pub fn shortened(text: &str, most: usize, style: &Style) -> String {
    if text.width() <= most {
        return text.into();
    }
    let (dots, mut row) = (style.pick("…", "..."), Row::default());
    row.push(text, Ink::Normal);
    let kept = row.cut(0..most.saturating_sub(dots.width()).max(1));
    kept.spans.iter().map(|span| span.text.as_str()).chain([dots]).collect()
}

/// Some rows of one column below its heading, all padded to one width.
pub struct Strip {
    pub heading: String,
    pub cells: Vec<(String, Ink)>,
    pub width: usize,
}

impl Strip {
    /// Numbers line up on their decimal points.
    pub fn new(
        name: &str,
        column: &Column,
        rows: &[usize],
        least: usize,
        style: &Style,
    ) -> Result<Self> {
        let is_numeric = column.content().is_numeric();
        let places = |text: &str| text[text.find(['.', ' ']).unwrap_or(text.len())..].width();
        let mut cells = Vec::new();
        for &row in rows {
            cells.push(match column.cell(row) {
                Cell::Missing => (style.pick("–", "-").into(), Ink::Dim),
                cell @ Cell::Text(_) => {
                    (shortened(&cell_text(cell, style)?, WIDEST_TEXT, style), Ink::Normal)
                }
                cell => (cell_text(cell, style)?, Ink::Normal),
            });
        }
        if is_numeric {
            let most = cells.iter().map(|(text, _)| places(text)).max().unwrap_or(0);
            for (text, _) in &mut cells {
                *text += &" ".repeat(most - places(text));
            }
        }
        let heading = shortened(&cell_text(Cell::Text(name), style)?, WIDEST_TEXT, style);
        let width =
            cells.iter().map(|(text, _)| text.width()).fold(heading.width().max(least), usize::max);
        let padded = |text: String| match " ".repeat(width - text.width()) {
            blanks if is_numeric => blanks + &text,
            blanks => text + &blanks,
        };
        let cells = cells.into_iter().map(|(text, ink)| (padded(text), ink)).collect();
        Ok(Self { heading: padded(heading), cells, width })
    }
}

fn dim(text: &str) -> Row {
    let mut row = Row::default();
    row.push(text, Ink::Dim);
    row
}

/// The columns from `first` on that fit side by side, and the place of the next.
fn band(data: &Dataset, rows: &[usize], first: usize, style: &Style) -> Result<(Vec<Row>, usize)> {
    let (mut lines, mut next) = (vec![Row::default(); rows.len() + 2], first);
    while let Some(column) = data.columns().get(next) {
        let strip = Strip::new(&data.names()[next], column, rows, 1, style)?;
        if next > first && lines[0].width() + GAP + strip.width > usize::from(style.room.0) {
            break;
        }
        let top =
            [(strip.heading, Ink::Strong), (style.pick("─", "-").repeat(strip.width), Ink::Dim)];
        for (line, (text, ink)) in lines.iter_mut().zip(top.into_iter().chain(strip.cells)) {
            line.push(&" ".repeat(if next > first { GAP } else { 0 }), Ink::Normal);
            line.push(&text, ink);
        }
        next += 1;
    }
    Ok((lines, next))
}

/// As many of the first and the last rows as there is room for. Columns that do not fit go on below, while room is left.
pub fn picture(data: &Dataset, style: &Style) -> Result<Block> {
    let (width, height) = (usize::from(style.room.0), usize::from(style.room.1).max(5));
    let (first, last) = match data.rows() {
        all if all + 3 <= height => (0..all, all..all),
        all => (0..height - 4 - (height - 4) / 3, all - (height - 4) / 3..all),
    };
    let rows = Vec::from_iter(first.clone().chain(last));
    let (mut lines, mut shown) = band(data, &rows, 0, style)?;
    if rows.len() < data.rows() {
        lines.insert(2 + first.len(), dim(style.pick("⋮", ":")));
    }
    while shown < data.columns().len() && lines.len() + rows.len() + 4 <= height {
        let (more, next) = band(data, &rows, shown, style)?;
        lines.extend([Row::default()].into_iter().chain(more));
        shown = next;
    }
    let mut caption = size(data);
    if shown < data.columns().len() {
        caption += &format!("; not shown: {}", data.names()[shown..].join(", "));
    }
    if shown < data.columns().len() || data.rows() > 5 || data.rows() == 0 {
        lines.push(dim(&shortened(&cell_text(Cell::Text(&caption), style)?, width, style)));
    }
    Ok(Block::from_rows(lines))
}
