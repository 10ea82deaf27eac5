//! Looking into a bitmap: zooming, reading values, and stepping through slices.

use std::sync::Arc;

use super::{Gesture, Input, Key, KeyList, Reaction, View};
use crate::machine::{Machine, Result};
use crate::math::bitmap::Bitmap;
use crate::math::number::Rational;
use crate::object::Object;
use crate::render::bitmap::{Plane, Window, front_axes, value};
use crate::render::caption::shape;
use crate::render::plot::label;
use crate::render::{Block, Ink, Row, Style};

/// A cell is at most so many pixels wide.
const LARGEST_CELL: f64 = 8.0;

pub fn open(object: &Object, _: &Machine) -> Option<Box<dyn View>> {
    let Object::Bitmap(bitmap) = object else { return None };
    Some(Box::new(Lens {
        cursor: bitmap.shape()[..bitmap.spatial_axes()].iter().map(|it| (it - 1) / 2).collect(),
        axes: front_axes(bitmap),
        bitmap: bitmap.clone(),
        stepped: 0,
        zoom: None,
        window: Window { origin: [0; 2], cells_a_pixel: 1.0, pixels: [1; 2] },
    }))
}

struct Lens {
    bitmap: Arc<Bitmap>,
    /// An index along each axis that is not colour.
    cursor: Vec<usize>,
    /// Down and across.
    axes: [Option<usize>; 2],
    /// Which of the other axes the keys step along.
    stepped: usize,
    /// Cells a pixel; `None` while all of the plane is shown.
    zoom: Option<f64>,
    /// As it was last drawn.
    window: Window,
}

impl Lens {
    fn stepped_axis(&self) -> Option<usize> {
        let others = (0..self.cursor.len()).filter(|&axis| !self.axes.contains(&Some(axis)));
        others.cycle().nth(self.stepped)
    }

    fn shift(&mut self, axis: Option<usize>, by: isize) {
        if let Some(axis) = axis {
            let last = self.bitmap.shape()[axis] - 1;
            self.cursor[axis] = self.cursor[axis].saturating_add_signed(by).min(last);
        }
    }

    /// Moves the cursor by so many pixels, and at least one cell.
    fn walk(&mut self, side: usize, pixels: f64) {
        let cells = (pixels.abs() * self.window.cells_a_pixel).round().max(1.0);
        self.shift(self.axes[side], cells.copysign(pixels) as isize);
    }

    fn point_at(&mut self, column: u16, row: u16) {
        for (side, pixel) in [2 * usize::from(row), column.into()].into_iter().enumerate() {
            if let Some(axis) = self.axes[side] {
                self.cursor[axis] = self.window.cells(side, pixel, 1.0).start;
                self.shift(Some(axis), 0);
            }
        }
    }

    /// To the next power of two, with the cursor in the middle.
    fn magnify(&mut self, is_closer: bool) {
        let power = self.window.cells_a_pixel.log2();
        let power = if is_closer { power.ceil() - 1.0 } else { power.floor() + 1.0 };
        self.window.cells_a_pixel = power.exp2().max(1.0 / LARGEST_CELL);
        self.zoom = Some(self.window.cells_a_pixel);
        for side in 0..2 {
            let half = self.window.pixels[side] as f64 * self.window.cells_a_pixel / 2.0;
            self.window.origin[side] = self.at(side).saturating_sub(half as usize);
        }
    }

    fn at(&self, side: usize) -> usize {
        self.axes[side].map_or(0, |axis| self.cursor[axis])
    }

    /// Goes to the next pair of axes.
    fn turn(&mut self) {
        let count = self.cursor.len();
        self.axes = match self.axes {
            [Some(down), Some(across)] if across + 1 < count => [Some(down), Some(across + 1)],
            [Some(down), _] if down + 2 < count => [Some(down + 1), Some(down + 2)],
            [Some(_), _] => [Some(0), Some(1)],
            axes => axes,
        };
        self.zoom = None;
    }

    /// The places of the values under the cursor, one for each colour.
    fn places(&self) -> std::ops::Range<usize> {
        let start = self.bitmap.place(&self.cursor);
        start..start + self.bitmap.shape().get(self.cursor.len()).unwrap_or(&1)
    }

    fn status(&self, style: &Style) -> Result<String> {
        let index = Vec::from_iter(self.cursor.iter().map(|at| (at + 1).to_string())).join(", ");
        let values = self.places().map(|place| value(&self.bitmap, place, style));
        let values = values.collect::<Result<Vec<_>, _>>()?.join(" ");
        let slice = self.stepped_axis().map_or_else(String::new, |axis| {
            format!(", slice {} along axis {}", self.cursor[axis] + 1, axis + 1)
        });
        let mut place = String::new();
        if let (Some(axes), &[rows, columns]) = (self.bitmap.axes(), self.bitmap.shape()) {
            let share = |part: usize, all: usize| Rational::of(part as i64, all as i64);
            let seconds = label(&(share(self.cursor[1], columns) * &axes.seconds))?;
            let hertz = label(&(share(rows - 1 - self.cursor[0], rows) * &axes.hertz))?;
            place = format!(" from {seconds} s and {hertz} Hz");
        }
        Ok(format!(
            "[{index}] = {values}{place}   of {}{slice}",
            shape(&self.bitmap, style.pick(" × ", " x "))
        ))
    }
}

impl View for Lens {
    fn hints(&self) -> String {
        let slices = if self.cursor.len() > 2 { "PgUp/PgDn slice  a axes  " } else { "" };
        format!("arrows move  +/- zoom  {slices}Enter push  Esc close")
    }

    fn keys(&self) -> KeyList {
        &[
            ("arrows, a click", "move the cursor; h j k l go further"),
            ("+, -, wheel", "zoom in and out"),
            ("Home", "show all of it"),
            ("PgUp, PgDn, [, ]", "the slice before and after"),
            ("Tab", "step along another of the hidden axes"),
            ("a", "show another pair of axes"),
            ("Enter", "push the value under the cursor"),
            ("Esc, q", "close"),
        ]
    }

    fn draw(&mut self, style: &Style) -> Result<Block> {
        let (bitmap, rows) = (self.bitmap.clone(), usize::from(style.room.1).max(2) - 1);
        let (plane, pixels) =
            (Plane::new(&bitmap, self.axes, &self.cursor), [2 * rows, style.room.0.into()]);
        let whole = plane.fitting(pixels).max(1.0 / LARGEST_CELL);
        self.zoom.take_if(|zoom| *zoom >= whole);
        let cells_a_pixel = self.zoom.unwrap_or(whole);
        let origin = [0, 1].map(|side| {
            let (at, shown) =
                (self.at(side), ((pixels[side] as f64 * cells_a_pixel + 1e-6) as usize).max(1));
            let origin = self.window.origin[side].clamp((at + 1).saturating_sub(shown), at);
            origin.min(plane.size[side].saturating_sub(shown))
        });
        self.window = Window { origin, cells_a_pixel, pixels };
        let mut lines = plane.drawn(&self.window, style).rows().to_vec();
        let [y, x] = [0, 1]
            .map(|side| (((self.at(side) - origin[side]) as f64 + 0.5) / cells_a_pixel) as usize);
        if let Some(line) = lines.get_mut(y / 2) {
            let mut marked = line.cut(0..x);
            marked.push(style.pick("╋", "X"), Ink::Marked);
            marked.append(&line.cut(x + 1..line.width().max(x + 1)));
            *line = marked;
        }
        lines.resize(rows, Row::default());
        let status = Block::text(&self.status(style)?).window(0..pixels[1], 0..1);
        Ok(Block::above([Block::from_rows(lines), status]))
    }

    fn react(&mut self, input: Input) -> Result<Reaction> {
        match input {
            Input::Key(Key::Left) => self.walk(1, -1.0),
            Input::Key(Key::Right) => self.walk(1, 1.0),
            Input::Key(Key::Up) => self.walk(0, -1.0),
            Input::Key(Key::Down) => self.walk(0, 1.0),
            Input::Key(Key::Char('h')) => self.walk(1, -10.0),
            Input::Key(Key::Char('l')) => self.walk(1, 10.0),
            Input::Key(Key::Char('k')) => self.walk(0, -10.0),
            Input::Key(Key::Char('j')) => self.walk(0, 10.0),
            Input::Key(Key::Char('+' | '=')) => self.magnify(true),
            Input::Key(Key::Char('-')) => self.magnify(false),
            Input::Key(Key::Home) => self.zoom = None,
            Input::Key(Key::PageUp | Key::Char('[')) => self.shift(self.stepped_axis(), -1),
            Input::Key(Key::PageDown | Key::Char(']')) => self.shift(self.stepped_axis(), 1),
            Input::Key(Key::Tab) => self.stepped += 1,
            Input::Key(Key::Char('a')) => self.turn(),
            Input::Key(Key::Enter) => {
                let values =
                    self.places().map(|place| self.bitmap.values().number(place).map(Object::from));
                let mut values = values.collect::<Result<Vec<_>, _>>()?;
                let pushed =
                    if values.len() == 1 { values.remove(0) } else { Object::vector(values)? };
                return Ok(Reaction::Push(pushed));
            }
            Input::Mouse { gesture: Gesture::Press | Gesture::Drag, column, row } => {
                self.point_at(column, row)
            }
            Input::Mouse {
                gesture: wheel @ (Gesture::WheelUp | Gesture::WheelDown),
                column,
                row,
            } => {
                self.point_at(column, row);
                self.magnify(wheel == Gesture::WheelUp);
            }
            _ => return Ok(Reaction::Ignored),
        }
        Ok(Reaction::Redraw)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Calculator;

    #[test]
    fn the_cursor_reads_values_through_slices_and_zooms() {
        let calculator = Calculator::after("(3, 2, 100) 1 600 seq bitmap");
        let mut view = open(&calculator.stack()[0], &calculator.session.machine).unwrap();
        let mut after = |keys: &[Key]| {
            for &key in keys {
                view.draw(&Style::default()).unwrap();
                view.react(Input::Key(key)).unwrap();
            }
            view.draw(&Style::default()).unwrap().to_string()
        };
        assert!(after(&[]).contains("[2, 1, 50] = 250"));
        assert!(
            after(&[Key::Char('+'), Key::Char('+'), Key::Right, Key::Down])
                .contains("[2, 2, 51] = 351")
        );
        assert!(after(&[Key::PageDown, Key::PageDown]).contains("[3, 2, 51] = 551"));
        assert!(after(&[Key::Char('a'), Key::PageUp]).contains("slice 50 along axis 3"));
    }
}
