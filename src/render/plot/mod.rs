//! The picture of a plot in the terminal: braille dots in a frame, with ticks and a legend.

mod drawing;
mod scales;

use unicode_width::UnicodeWidthStr;

pub use drawing::{Drawing, Mark, fitted};
pub use scales::{Tick, label, ticks};

use super::{Block, Canvas, Ink, Row, Style};
use crate::math::Result;
use crate::math::plot::{Effort, Pixel, Raster};
use crate::object::plot::Plot;

/// Without colours and braille, these tell the layers apart.
const LETTERS: [&str; 6] = ["*", "o", "x", "+", "#", "@"];
/// With braille, these stand on the curves here and there.
const BADGES: [&str; 6] = ["●", "□", "▲", "◇", "■", "○"];
const BADGE_DISTANCE: usize = 18;
const MOST_LEGEND_ROWS: usize = 3;

/// Where the dots lie within the picture, in character cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    pub left: usize,
    pub columns: usize,
    pub rows: usize,
}

impl Frame {
    pub fn new(plot: &Plot, style: &Style) -> Result<Self> {
        let room = (usize::from(style.room.0), usize::from(style.room.1));
        let rows = room.1.saturating_sub(2 + legend(plot, style).len()).max(2);
        let left = |rows: usize| -> Result<usize> {
            let ticks = scales::y_ticks(plot, rows / 2)?;
            Ok(ticks.iter().map(|tick| tick.label.len()).max().unwrap_or(0) + 1)
        };
        let columns = room.0.saturating_sub(left(rows)?).max(4);
        let (width, height) = fitted(plot, (2 * columns, 4 * rows))?;
        let rows = ((height + 2) / 4).max(2);
        Ok(Self {
            left: left(rows)?,
            columns: (width / 2).min(room.0.saturating_sub(left(rows)?)).max(4),
            rows,
        })
    }

    /// The width and the height in dots.
    pub fn size(self) -> (usize, usize) {
        (2 * self.columns, 4 * self.rows)
    }

    fn column(self, at: f64) -> usize {
        ((at * self.columns as f64) as usize).min(self.columns - 1)
    }

    fn row(self, at: f64) -> usize {
        self.rows - 1 - ((at * self.rows as f64) as usize).min(self.rows - 1)
    }
}

pub fn picture(plot: &Plot, style: &Style) -> Result<Block> {
    framed(plot, Frame::new(plot, style)?, Effort::Full, None, style)
}

/// The cursor is given as fractions of the window, from its bottom left.
pub fn framed(
    plot: &Plot,
    frame: Frame,
    effort: Effort,
    cursor: Option<(f64, Option<f64>)>,
    style: &Style,
) -> Result<Block> {
    let drawing = Drawing::new(plot, frame.size(), (2, 8), effort, style)?;
    let mut canvas = Canvas::new(frame.left + frame.columns, frame.rows + 2);
    paint(&mut canvas, &drawing, frame, style);
    if !style.ascii && plot.layers().len() > 1 {
        badge(&mut canvas, &drawing, frame);
    }
    rule(&mut canvas, &drawing, frame, style);
    if let Some((x, y)) = cursor.filter(|(x, _)| (0.0..=1.0).contains(x)) {
        // Without a height in the window, the mark points up from the axis.
        let (row, sign) = match y.filter(|y| (0.0..=1.0).contains(y)) {
            Some(y) => (frame.row(y), style.pick("✛", "X")),
            None => (frame.rows, "^"),
        };
        canvas.text((frame.left + frame.column(x)) as i64, row as i64, sign, Ink::Marked);
    }
    Ok(Block::from_rows([canvas.block(style).rows(), &legend(plot, style)].concat()))
}

/// A cell has one colour, so it is grey as soon as one of its dots is undecided.
fn paint(canvas: &mut Canvas, drawing: &Drawing, frame: Frame, style: &Style) {
    let layers = drawing.layers();
    let zero = |ticks: &[Tick]| ticks.iter().find(|tick| tick.is_zero).map(|tick| tick.at);
    let (y_axis, x_axis) = (
        zero(&drawing.x_ticks).map(|at| frame.column(at)),
        zero(&drawing.y_ticks).map(|at| frame.row(at)),
    );
    for (column, row) in
        (0..frame.rows).flat_map(|row| (0..frame.columns).map(move |column| (column, row)))
    {
        let dots = || (0..8).map(move |dot| (2 * column + dot % 2, 4 * row + dot / 2));
        let verdict = |(x, y): (usize, usize)| {
            layers.iter().map(|(.., raster)| raster.get(x, y)).max().unwrap_or(Pixel::Empty)
        };
        let top = layers
            .iter()
            .rev()
            .find(|(.., raster)| dots().any(|(x, y)| raster.get(x, y) == Pixel::Proved));
        let is_grey = dots().any(|dot| verdict(dot) == Pixel::Undecided);
        let ink =
            top.filter(|_| !is_grey).map_or(Ink::Dim, |(number, ..)| Ink::Colour(*number as u8));
        let letter = match top {
            None if is_grey => style.pick(None, Some("?")),
            None => match (y_axis == Some(column), x_axis == Some(row)) {
                (false, false) => continue,
                _ if style.ascii => continue,
                (true, true) => Some("┼"),
                (true, false) => Some("┊"),
                (false, true) => Some("┈"),
            },
            Some((number, mark, _)) if style.ascii && (layers.len() > 1 || *mark == Mark::Dots) => {
                Some(LETTERS[number % LETTERS.len()])
            }
            Some(_) => None,
        };
        match letter {
            Some(letter) => canvas.text((frame.left + column) as i64, row as i64, letter, ink),
            None => (dots().filter(|&dot| verdict(dot) != Pixel::Empty))
                .for_each(|(x, y)| canvas.dot((2 * frame.left + x) as i64, y as i64, ink)),
        }
    }
}

/// Puts each layer's badge in a few cells that hold proved dots of it and nothing else, so that colour is not needed.
fn badge(canvas: &mut Canvas, drawing: &Drawing, frame: Frame) {
    let layers = drawing.layers();
    let has = |raster: &Raster, (column, row): (usize, usize), kind: Pixel| {
        (0..8).any(|dot| raster.get(2 * column + dot % 2, 4 * row + dot / 2) == kind)
    };
    for &(number, mark, raster) in &layers {
        let is_own = |&cell: &(usize, usize)| {
            let is_clear = |&(other, kind, it): &(usize, Mark, &Raster)| {
                let is_under = other == number || kind.is_filled() && !mark.is_filled();
                !has(it, cell, Pixel::Undecided) && (is_under || !has(it, cell, Pixel::Proved))
            };
            has(raster, cell, Pixel::Proved) && layers.iter().all(is_clear)
        };
        let cells =
            (0..frame.columns).flat_map(|column| (0..frame.rows).map(move |row| (column, row)));
        let own: Vec<(usize, usize)> = cells.filter(is_own).collect();
        let count =
            if mark == Mark::Dots { own.len() } else { own.len().div_ceil(BADGE_DISTANCE).min(6) };
        for (column, row) in (0..count).map(|place| own[(2 * place + 1) * own.len() / (2 * count)])
        {
            let sign = BADGES[number % BADGES.len()];
            canvas.text((frame.left + column) as i64, row as i64, sign, Ink::Colour(number as u8));
        }
    }
}

fn rule(canvas: &mut Canvas, drawing: &Drawing, frame: Frame, style: &Style) {
    let (edge, bottom) = (frame.left as i64 - 1, frame.rows as i64);
    (0..bottom).for_each(|row| canvas.text(edge, row, style.pick("│", "|"), Ink::Dim));
    canvas.text(
        edge,
        bottom,
        &[style.pick("└", "+"), &style.pick("─", "-").repeat(frame.columns)].concat(),
        Ink::Dim,
    );
    let mut previous_row = None;
    for tick in &drawing.y_ticks {
        let row = frame.row(tick.at) as i64;
        if previous_row.replace(row) != Some(row) {
            canvas.text(
                edge - tick.label.len() as i64,
                row,
                &[tick.label.as_str(), style.pick("┤", "+")].concat(),
                Ink::Dim,
            );
        }
    }
    let mut free_from = 0;
    for tick in &drawing.x_ticks {
        let (column, length) = (frame.left + frame.column(tick.at), tick.label.width());
        canvas.text(column as i64, bottom, style.pick("┬", "+"), Ink::Dim);
        let start = column
            .saturating_sub(length / 2)
            .min((frame.left + frame.columns).saturating_sub(length));
        if start >= free_from && length <= frame.left + frame.columns {
            canvas.text(start as i64, bottom + 1, &tick.label, Ink::Dim);
            free_from = start + length + 1;
        }
    }
}

fn legend(plot: &Plot, style: &Style) -> Vec<Row> {
    let width = usize::from(style.room.0).max(16);
    let (mut rows, mut used) = (Vec::<Row>::new(), width);
    let mut names = Row::default();
    for (axis, sign) in [(0, style.pick("→", "x:")), (1, style.pick("↑", "y:"))] {
        let name = super::dataset::shortened(&scales::name(plot, axis), width / 2 - 5, style);
        if !name.is_empty() {
            names.push(&format!("  {sign} "), Ink::Dim);
            names.push(&name, Ink::Normal);
        }
    }
    for (number, label) in drawing::legend(plot, style).iter().enumerate() {
        let label = match label.width() + 6 > width {
            true => format!("{}...", label.chars().take(width / 2 - 5).collect::<String>()),
            false => label.clone(),
        };
        if used + label.width() + 4 > width {
            if rows.len() == MOST_LEGEND_ROWS {
                break;
            }
            rows.push(Row::default());
            used = 0;
        }
        used += label.width() + 4;
        if let Some(row) = rows.last_mut() {
            row.push(
                &format!(
                    "  {} ",
                    style.pick(BADGES[number % BADGES.len()], LETTERS[number % LETTERS.len()])
                ),
                Ink::Colour(number as u8),
            );
            row.push(&label, Ink::Normal);
        }
    }
    rows.splice(..0, Some(names).filter(|names| names.width() > 0));
    rows
}
