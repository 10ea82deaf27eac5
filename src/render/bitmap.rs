//! Bitmaps as coloured half blocks, and large masks as braille.

use std::ops::Range;

use super::caption::shape;
use super::plot::{Tick, ticks};
use super::{Block, Canvas, Ink, Row, Style, number};
use crate::math::Result;
use crate::math::bitmap::{Axes, Bitmap};
use crate::math::number::Rational;
use crate::math::plot::Extent;

/// A pixel that covers more cells than this along a side is the mean of so many, evenly spread.
const MOST_AVERAGED: usize = 12;
/// On the stack a cell is at most so many pixels wide.
const LARGEST_CELL: f64 = 2.0;

/// What the two axes of a spectrogram stand for: across, and up.
pub const AXIS_NAMES: [&str; 2] = ["time (s)", "frequency (Hz)"];
/// The columns for a frequency and its tick.
const MARGIN: usize = 7;

/// Two axes of a bitmap, at one index along each of the others.
pub struct Plane<'a> {
    bitmap: &'a Bitmap,
    start: usize,
    /// Down and across.
    pub size: [usize; 2],
    steps: [usize; 2],
    channels: usize,
    /// The values that are black and white.
    range: (f64, f64),
}

/// The part of a plane that is drawn. A pixel is one column wide and half a row high.
#[derive(Clone, Copy)]
pub struct Window {
    /// The first cell, down and across.
    pub origin: [usize; 2],
    pub cells_a_pixel: f64,
    /// Down and across.
    pub pixels: [usize; 2],
}

/// The axes that a picture shows at first: the last two that are not colour. A single axis runs across.
pub fn front_axes(bitmap: &Bitmap) -> [Option<usize>; 2] {
    [2, 1].map(|back| bitmap.spatial_axes().checked_sub(back))
}

/// The range of the usual file that the values fit, or else their own.
fn shown_range(bitmap: &Bitmap) -> (f64, f64) {
    let (least, greatest) = bitmap.values().range();
    let is_colour = bitmap.spatial_axes() < bitmap.shape().len();
    match (least >= 0.0, greatest) {
        (true, ..=1.0) if is_colour || least == greatest => (0.0, 1.0),
        (true, ..=255.0) if is_colour || least == greatest => (0.0, 255.0),
        _ if least == greatest => (least.min(0.0), greatest.max(0.0)),
        _ => (least, greatest),
    }
}

impl Window {
    /// The cells under a pixel, or under a dot where a pixel has `dots` of them a side.
    pub fn cells(&self, axis: usize, at: usize, dots: f64) -> Range<usize> {
        let border =
            |at: usize| self.origin[axis] + (at as f64 * self.cells_a_pixel / dots + 1e-9) as usize;
        border(at)..border(at + 1).max(border(at) + 1)
    }
}

impl<'a> Plane<'a> {
    pub fn new(bitmap: &'a Bitmap, axes: [Option<usize>; 2], index: &[usize]) -> Self {
        let (strides, spatial) = (bitmap.strides(), bitmap.spatial_axes());
        let others = (0..spatial).filter(|&axis| !axes.contains(&Some(axis)));
        Self {
            bitmap,
            start: others.map(|axis| index[axis] * strides[axis]).sum(),
            size: axes.map(|axis| axis.map_or(1, |axis| bitmap.shape()[axis])),
            steps: axes.map(|axis| axis.map_or(0, |axis| strides[axis])),
            channels: bitmap.shape().get(spatial).copied().unwrap_or(1),
            range: shown_range(bitmap),
        }
    }

    /// The fewest cells a pixel at which all of it fits. A magnified cell is a whole number of pixels.
    pub fn fitting(&self, pixels: [usize; 2]) -> f64 {
        let need = |axis: usize| self.size[axis] as f64 / pixels[axis].max(1) as f64;
        let cells = need(0).max(need(1));
        if cells >= 1.0 { cells } else { 1.0 / (1.0 / cells).floor() }
    }

    fn within(&self, axis: usize, cells: Range<usize>) -> Range<usize> {
        cells.start..cells.end.min(self.size[axis])
    }

    /// The mean colour of a block of cells. What is transparent shows grey.
    pub fn colour(&self, rows: Range<usize>, columns: Range<usize>) -> Option<[u8; 3]> {
        let spread = |cells: Range<usize>| {
            let count = cells.len().min(MOST_AVERAGED);
            (0..count).map(move |k| cells.start + (2 * k + 1) * cells.len() / (2 * count))
        };
        let (mut sums, mut count, (black, white)) = ([0.0; 4], 0.0, self.range);
        for row in spread(rows) {
            for column in spread(columns.clone()) {
                let place = self.start + row * self.steps[0] + column * self.steps[1];
                for (channel, sum) in sums[..self.channels].iter_mut().enumerate() {
                    *sum += (self.bitmap.values().rough(place + channel) - black) / (white - black);
                }
                count += 1.0;
            }
        }
        let [first, second, third, fourth] = sums.map(|sum| sum / count);
        let (colour, opacity) = match self.channels {
            1 => ([first; 3], 1.0),
            2 => ([first; 3], second),
            3 => ([first, second, third], 1.0),
            _ => ([first, second, third], fourth),
        };
        (count > 0.0)
            .then(|| colour.map(|part| (255.0 * (0.5 + (part - 0.5) * opacity)).round() as u8))
    }

    pub fn drawn(&self, window: &Window, style: &Style) -> Block {
        let pixels = [0, 1].map(|axis| {
            let left = self.size[axis].saturating_sub(window.origin[axis]) as f64;
            ((left / window.cells_a_pixel - 1e-9).ceil() as usize)
                .clamp(1, window.pixels[axis].max(1))
        });
        if window.cells_a_pixel > 1.0 && self.channels == 1 && self.bitmap.values().is_mask() {
            return self.dotted(window, pixels, style);
        }
        let shades = style.pick([" ", "░", "▒", "▓", "█"], [" ", ".", "+", "*", "#"]);
        let cells = |axis, at| self.within(axis, window.cells(axis, at, 1.0));
        let mut rows = Vec::new();
        for y in (0..pixels[0]).step_by(2) {
            let mut row = Row::default();
            for x in 0..pixels[1] {
                let Some(upper) = self.colour(cells(0, y), cells(1, x)) else { break };
                let lower = self.colour(cells(0, y + 1), cells(1, x));
                let light =
                    |[r, g, b]: [u8; 3]| 3 * usize::from(r) + 6 * usize::from(g) + usize::from(b);
                let shade = (light(upper) + light(lower.unwrap_or(upper))) * shades.len() / 5_101;
                row.push(shades[shade], Ink::Pixels(upper, lower));
            }
            rows.push(row);
        }
        Block::from_rows(rows)
    }

    /// A dot is set if any cell under it is, so that no thin line is lost.
    fn dotted(&self, window: &Window, pixels: [usize; 2], style: &Style) -> Block {
        let mut canvas = Canvas::new(pixels[1], pixels[0].div_ceil(2));
        let cells = |axis, at| self.within(axis, window.cells(axis, at, 2.0));
        for y in 0..2 * pixels[0] {
            for x in 0..2 * pixels[1] {
                let is_set = |row: usize, column: usize| {
                    self.bitmap
                        .values()
                        .rough(self.start + row * self.steps[0] + column * self.steps[1])
                        > 0.0
                };
                let columns = cells(1, x);
                if cells(0, y).any(|row| columns.clone().any(|column| is_set(row, column))) {
                    canvas.dot(x as i64, y as i64, Ink::Normal);
                }
            }
        }
        canvas.block(style)
    }
}

/// A value with few digits, unless it is whole.
pub fn value(bitmap: &Bitmap, place: usize, style: &Style) -> Result<String> {
    let value = bitmap.values().number(place)?;
    let short = Style { digits: style.digits.min(6), ..*style };
    number::number(&value, &short)
}

/// From 0 to a positive end.
pub fn ticks_up_to(end: &Rational, most_gaps: usize) -> Result<Vec<Tick>> {
    ticks(&Extent::new(Rational::ZERO, end.clone())?, most_gaps.max(1))
}

/// With frequencies to its left and times below. It is so many pixels high and wide, before rounding.
fn with_ticks(
    image: &Block,
    [height, width]: [f64; 2],
    axes: &Axes,
    style: &Style,
) -> Result<Block> {
    let (rows, columns) = (image.height(), image.width());
    let mut left = vec![style.pick("│", "|").to_string(); rows];
    for tick in ticks_up_to(&axes.hertz, rows / 2)?.iter().rev() {
        let row = (((1.0 - tick.at) * height / 2.0) as usize).min(rows - 1);
        left[row] = format!("{}{}", tick.label, style.pick("┤", "+"));
    }
    let margin = left.iter().map(|it| it.chars().count()).fold(MARGIN, usize::max);
    let mut lines = Vec::new();
    for (label, pixels) in left.iter().zip(image.rows()) {
        let line: &mut Row = lines.push_mut(Row::default());
        line.push(&format!("{label:>margin$}"), Ink::Dim);
        line.append(pixels);
    }
    let (mut rule, mut labels) = (vec![style.pick("─", "-"); columns], String::new());
    for tick in ticks_up_to(&axes.seconds, columns / 8)? {
        let column = ((tick.at * width) as usize).min(columns - 1);
        let start = (margin + column)
            .saturating_sub(tick.label.len() / 2)
            .min((margin + columns).saturating_sub(tick.label.len()));
        rule[column] = style.pick("┬", "+");
        if start > labels.len() {
            labels = format!("{labels:start$}{}", tick.label);
        }
    }
    let below = format!("{:>margin$}{}\n{labels}", style.pick("└", "+"), rule.concat());
    Ok(Block::above([Block::from_rows(lines), Block::text(&below).inked(Ink::Dim)]))
}

/// The index of the slice that a picture shows, in the middle of each further axis.
pub fn middle(bitmap: &Bitmap) -> Vec<usize> {
    bitmap.shape().iter().map(|length| (length - 1) / 2).collect()
}

pub fn caption(bitmap: &Bitmap, style: &Style) -> Result<String> {
    let [least, greatest] = bitmap.values().extremes().map(|place| value(bitmap, place, style));
    let mut caption =
        format!("bitmap {}, {} to {}", shape(bitmap, style.pick(" × ", " x ")), least?, greatest?);
    if let hidden @ [_, ..] = &middle(bitmap)[..bitmap.spatial_axes().saturating_sub(2)] {
        let numbers = Vec::from_iter(hidden.iter().map(|at| (at + 1).to_string()));
        caption += &format!("; slice {}", numbers.join(", "));
    }
    Ok(caption)
}

pub fn picture(bitmap: &Bitmap, style: &Style) -> Result<Block> {
    let axes = bitmap.axes().filter(|_| style.room.0 >= 30 && style.room.1 >= 6);
    let mut caption = caption(bitmap, style)?;
    if axes.is_some() {
        let (across, up) = style.pick(("→", "↑"), ("x:", "y:"));
        caption += &format!("; {across} {}  {up} {}", AXIS_NAMES[0], AXIS_NAMES[1]);
    }
    let caption = Block::wrapped(&caption, style.room.0.max(8).into()).inked(Ink::Dim);
    let (margin, below) = if axes.is_some() { (MARGIN, 2) } else { (0, 0) };
    let rows = usize::from(style.room.1).saturating_sub(caption.height() + below).max(1);
    let plane = Plane::new(bitmap, front_axes(bitmap), &middle(bitmap));
    let pixels = [2 * rows, usize::from(style.room.0) - margin];
    let cells_a_pixel = plane.fitting(pixels).max(1.0 / LARGEST_CELL);
    let mut image = plane.drawn(&Window { origin: [0; 2], cells_a_pixel, pixels }, style);
    if let Some(axes) = axes.filter(|_| image.width() > 0) {
        image = with_ticks(&image, plane.size.map(|it| it as f64 / cells_a_pixel), axes, style)?;
    }
    Ok(Block::above([image, caption]))
}
