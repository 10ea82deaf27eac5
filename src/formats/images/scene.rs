//! A picture laid out as rectangles, lines and labels, which every image format can draw.

use std::collections::HashMap;

use unicode_width::UnicodeWidthStr;

use crate::math::Result;
use crate::math::plot::{Effort, Pixel, Raster};
use crate::object::Object;
use crate::object::figure::{Figure, WireFrame};
use crate::object::plot::Plot;
use crate::render::Style;
use crate::render::dataset::shortened;
use crate::render::plot::{Drawing, Mark, fitted};
use crate::render::space::{Dot, Projection, projection};

pub type Colour = [u8; 3];

pub const INK: Colour = [40, 40, 40];
const GRID: Colour = [232, 232, 232];
pub(super) const AXIS: Colour = [120, 120, 120];
const UNDECIDED: Colour = [175, 175, 175];
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) const PALETTE: [Colour; 6] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233]];

/// At scale 1: the room for the graph itself, the height of a line of text, and a generous width of a character.
pub(super) const ROOM: (usize, usize) = (640, 400);
pub(super) const LINE: i32 = 18;
pub(super) const CHARACTER: i32 = 8;
const LONGEST_LABEL: usize = 72;

/// Counted from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rectangle {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

pub struct Fill {
    pub colour: Colour,
    pub opacity: f32,
    pub rectangles: Vec<Rectangle>,
}

pub struct Stroke {
    pub colour: Colour,
    pub ends: [Dot; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub struct Label {
    pub x: i32,
    /// Half way up a digit.
    pub y: i32,
    pub anchor: Anchor,
    pub text: String,
}

pub struct Scene {
    pub width: i32,
    pub height: i32,
    /// From the back to the front.
    pub fills: Vec<Fill>,
    pub strokes: Vec<Stroke>,
    pub labels: Vec<Label>,
}

impl Rectangle {
    pub(super) fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    /// Its four edges, on the inside.
    pub(super) fn outline(self, thickness: i32) -> [Self; 4] {
        let Self { x, y, width, height } = self;
        let (across, up) = (thickness.min(width), thickness.min(height));
        [
            Self::new(x, y, width, up),
            Self::new(x, y + height - up, width, up),
            Self::new(x, y, across, height),
            Self::new(x + width - across, y, across, height),
        ]
    }

    fn grown(self, across: i32, up: i32) -> Self {
        Self::new(self.x - across, self.y - up, self.width + 2 * across, self.height + 2 * up)
    }
}

impl Scene {
    /// `None` for what is no picture. A larger scale gives the same picture with finer pixels.
    pub fn of(object: &Object, scale: i32, style: &Style) -> Result<Option<Self>> {
        match object {
            Object::Plot(plot) => Self::of_plot(plot, scale, style).map(Some),
            Object::Bitmap(bitmap) => Self::of_bitmap(bitmap, scale, style).map(Some),
            Object::Sound(sound) => Self::of_sound(sound, scale).map(Some),
            Object::Figure(figure) if let Figure::Frame(frame) = figure.as_ref() => {
                Self::of_frame(frame, scale).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn of_frame(frame: &WireFrame, scale: i32) -> Result<Self> {
        let (side, line) = (ROOM.1 as i32 * scale, LINE * scale);
        let Projection { axes, wires, ranges } = projection(frame, (side as usize, side as usize))?;
        let (width, height) =
            (side.max(ranges.width() as i32 * CHARACTER * scale) + 2 * line, side + 3 * line);
        let placed = |(x, y): Dot| (x + f64::from(width - side) / 2.0, y + f64::from(line));
        let wires = wires.into_iter().map(|(ends, figure)| (ends, PALETTE[figure % PALETTE.len()]));
        let lines = axes.iter().map(|&(ends, _)| (ends, AXIS)).chain(wires);
        let strokes =
            lines.map(|(ends, colour)| Stroke { colour, ends: ends.map(placed) }).collect();
        let names = axes.iter().map(|&([_, tip], name)| {
            let (x, y) = placed(tip);
            (x as i32, y as i32 - line / 2, name.to_string())
        });
        let labels = names.chain([(width / 2, height - line, ranges.replace("  ", ", "))]);
        let labels =
            labels.map(|(x, y, text)| Label { x, y, anchor: Anchor::Middle, text }).collect();
        Ok(Self { width, height, fills: Vec::new(), strokes, labels })
    }

    fn of_plot(plot: &Plot, scale: i32, style: &Style) -> Result<Self> {
        let size = fitted(plot, (ROOM.0 * scale as usize, ROOM.1 * scale as usize))?;
        let (width, height, line, character) =
            (size.0 as i32, size.1 as i32, LINE * scale, CHARACTER * scale);
        let drawing =
            Drawing::new(plot, size, (character as usize, 2 * line as usize), Effort::Full, style)?;
        // Leave room around the frame for the ticks and the names of the axes.
        let length = |text: &str| text.width() as i32 * character;
        let overhang =
            drawing.x_ticks.iter().map(|tick| length(&tick.label) / 2).max().unwrap_or(0);
        let left =
            drawing.y_ticks.iter().map(|tick| length(&tick.label)).fold(overhang, i32::max) + line;
        let [below, above] =
            drawing.names.each_ref().map(|name| if name.is_empty() { 0 } else { line });
        let frame = Rectangle::new(left, line + above / 2, width, height);
        let mut scene = Self {
            width: left + width + overhang.max(line),
            height: height + 5 * line / 2 + below + above / 2,
            fills: vec![],
            strokes: vec![],
            labels: vec![],
        };
        scene.rule(&drawing, frame, scale);
        let places = [
            (left + width / 2, frame.y + height + 7 * line / 4, Anchor::Middle),
            (line / 2, 2 * line / 3, Anchor::Start),
        ];
        for ((x, y, anchor), name) in
            places.into_iter().zip(&drawing.names).filter(|it| !it.1.is_empty())
        {
            let text = shortened(name, LONGEST_LABEL, &Style { ascii: true, ..*style });
            scene.labels.push(Label { x, y, anchor, text });
        }
        // The layers, each with its colour for the legend.
        let mut keys = vec![None; drawing.legend.len()];
        for (number, mark, raster) in drawing.layers() {
            let (colour, opacity) =
                (PALETTE[number % PALETTE.len()], if mark.is_filled() { 0.4 } else { 1.0 });
            for (pixel, colour, opacity) in
                [(Pixel::Undecided, UNDECIDED, 1.0), (Pixel::Proved, colour, opacity)]
            {
                let rectangles = blocks(raster, pixel, frame)
                    .into_iter()
                    .flat_map(|block| penned(block, mark, scale));
                scene.fills.push(Fill { colour, opacity, rectangles: rectangles.collect() });
            }
            if mark == Mark::Bars {
                let bars = blocks(raster, Pixel::Proved, frame).into_iter();
                let rectangles = bars.flat_map(|bar| bar.outline((scale + 1) / 2)).collect();
                scene.fills.push(Fill { colour, opacity: 1.0, rectangles });
            }
            keys.iter_mut().skip(number).take(1).for_each(|key| *key = Some((colour, opacity)));
        }
        // The legend goes below, in as many rows as it needs.
        let is_unsure =
            drawing.layers().iter().any(|(.., raster)| raster.count(Pixel::Undecided) > 0);
        let entries = keys.into_iter().flatten().zip(drawing.legend.iter().map(String::as_str));
        let mut next = left;
        for ((colour, opacity), text) in
            entries.chain(is_unsure.then_some(((UNDECIDED, 1.0), "undecided")))
        {
            let text = match text.char_indices().nth(LONGEST_LABEL) {
                Some((end, _)) => format!("{}...", &text[..end]),
                None => text.into(),
            };
            if next == left || next + line + length(&text) > scene.width {
                (next, scene.height) = (left, scene.height + line);
            }
            let (y, stop) = (scene.height - 3 * line / 4, next + 2 * line + length(&text));
            let rectangles = vec![Rectangle::new(next, y - line / 4, line * 2 / 3, line / 2)];
            scene.fills.push(Fill { colour, opacity, rectangles });
            scene.labels.push(Label { x: next + line, y, anchor: Anchor::Start, text });
            (next, scene.width) = (stop, scene.width.max(stop - line / 2));
        }
        scene.fills.retain(|fill| !fill.rectangles.is_empty());
        Ok(scene)
    }

    /// The grid, the axes, the frame and the ticks.
    fn rule(&mut self, drawing: &Drawing, frame: Rectangle, scale: i32) {
        let (Rectangle { x, y, width, height }, thin, tick_length) =
            (frame, (scale + 1) / 2, 4 * scale);
        let (mut grid, mut axes) = (Vec::new(), Vec::new());
        let mut border = vec![
            Rectangle::new(x - thin, y - thin, width + 2 * thin, thin),
            Rectangle::new(x - thin, y + height, width + 2 * thin, thin),
            Rectangle::new(x - thin, y, thin, height),
            Rectangle::new(x + width, y, thin, height),
        ];
        let offset = |at: f64, length: i32| ((at * f64::from(length)) as i32).min(length - 1);
        for tick in &drawing.x_ticks {
            let x = x + offset(tick.at, width);
            if tick.is_zero { &mut axes } else { &mut grid }
                .push(Rectangle::new(x, y, thin, height));
            border.push(Rectangle::new(x, y + height, thin, tick_length));
            self.labels.push(Label {
                x,
                y: y + height + 14 * scale,
                anchor: Anchor::Middle,
                text: tick.label.clone(),
            });
        }
        for tick in &drawing.y_ticks {
            let y = y + height - 1 - offset(tick.at, height);
            if tick.is_zero { &mut axes } else { &mut grid }
                .push(Rectangle::new(x, y, width, thin));
            border.push(Rectangle::new(x - tick_length, y, tick_length, thin));
            self.labels.push(Label {
                x: x - 2 * tick_length,
                y,
                anchor: Anchor::End,
                text: tick.label.clone(),
            });
        }
        let fills = [(GRID, grid), (AXIS, axes), (INK, border)];
        self.fills.extend(fills.map(|(colour, rectangles)| Fill {
            colour,
            opacity: 1.0,
            rectangles,
        }));
    }
}

/// The pixels of one kind as rectangles that do not overlap. Equal runs side by side are joined.
fn blocks(raster: &Raster, pixel: Pixel, frame: Rectangle) -> Vec<Rectangle> {
    let (mut blocks, mut latest) = (Vec::<Rectangle>::new(), HashMap::new());
    for run in raster.runs().filter(|run| run.pixel == pixel) {
        let block = Rectangle::new(
            frame.x + run.column as i32,
            frame.y + run.row as i32,
            1,
            run.length as i32,
        );
        match latest.get(&(run.row, run.length)).and_then(|&place: &usize| blocks.get_mut(place)) {
            Some(beside) if beside.x + beside.width == block.x => beside.width += 1,
            _ => {
                latest.insert((run.row, run.length), blocks.len());
                blocks.push(block);
            }
        }
    }
    blocks
}

/// A block as the pen draws it: an area as it is, a line a little thicker, and a point as a disc.
fn penned(block: Rectangle, mark: Mark, scale: i32) -> Vec<Rectangle> {
    match mark {
        Mark::Area | Mark::Bars => vec![block],
        Mark::Line => vec![block.grown(scale / 2, scale / 2)],
        Mark::Dots => {
            let radius = 3 * scale;
            let reach = |up: i32| f64::from(radius * radius + radius - up * up).sqrt() as i32;
            (1..=radius).map(|up| block.grown(reach(up), up)).collect()
        }
    }
}
