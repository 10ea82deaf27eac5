//! A bitmap or a sound as a scene.

use std::collections::BTreeMap;

use super::scene::{
    AXIS, Anchor, CHARACTER, Colour, Fill, INK, LINE, Label, PALETTE, ROOM, Rectangle, Scene,
};
use crate::budget;
use crate::math::Result;
use crate::math::bitmap::Bitmap;
use crate::math::number::Rational;
use crate::math::sound::Sound;
use crate::render::bitmap::{AXIS_NAMES, Plane, caption, front_axes, middle, ticks_up_to};
use crate::render::caption::outline;
use crate::render::{Style, sound};

/// A larger bitmap is shown in about so many blocks, which TeX still draws in a few seconds.
const MOST_BLOCKS: usize = 16_000;
const LARGEST_BLOCK: usize = 32;
/// With more blocks than this, a part of a colour has 16 levels, so that blocks share their paths.
const FEW_BLOCKS: usize = 1_024;
const MOST_CHANNELS: usize = 8;

fn opaque(colour: Colour, rectangles: Vec<Rectangle>) -> Fill {
    Fill { colour, opacity: 1.0, rectangles }
}

impl Scene {
    /// A frame with room for ticks, and a caption at the foot.
    fn around(frame: Rectangle, caption: String, scale: i32) -> Self {
        let (line, thin) = (LINE * scale, (scale + 1) / 2);
        let height = frame.y + frame.height + if frame.x > line { 4 } else { 2 } * line;
        let width = frame.x + frame.width.max(caption.len() as i32 * CHARACTER * scale) + 2 * line;
        let border = Rectangle::new(
            frame.x - thin,
            frame.y - thin,
            frame.width + 2 * thin,
            frame.height + 2 * thin,
        );
        let labels =
            vec![Label { x: frame.x, y: height - line, anchor: Anchor::Start, text: caption }];
        Self {
            width,
            height,
            fills: vec![opaque(AXIS, border.outline(thin).into())],
            strokes: Vec::new(),
            labels,
        }
    }

    fn mark_time(&mut self, frame: Rectangle, seconds: &Rational, scale: i32) -> Result<()> {
        let (line, bottom, mut marks) = (LINE * scale, frame.y + frame.height, Vec::new());
        for tick in ticks_up_to(seconds, 8)? {
            let x = frame.x + (tick.at * f64::from(frame.width)) as i32;
            marks.push(Rectangle::new(x, bottom, (scale + 1) / 2, 4 * scale));
            self.labels.push(Label {
                x,
                y: bottom + 14 * scale,
                anchor: Anchor::Middle,
                text: tick.label,
            });
        }
        let (x, y) = (frame.x + frame.width / 2, bottom + 7 * line / 4);
        self.labels.push(Label { x, y, anchor: Anchor::Middle, text: AXIS_NAMES[0].into() });
        self.fills.push(opaque(INK, marks));
        Ok(())
    }

    pub(super) fn of_bitmap(bitmap: &Bitmap, scale: i32, style: &Style) -> Result<Self> {
        let plane = Plane::new(bitmap, front_axes(bitmap), &middle(bitmap));
        let [rows, columns] = plane.size;
        let by_area = ((rows * columns) as f64 / MOST_BLOCKS as f64).sqrt().ceil() as usize;
        let cells = by_area.max(rows.div_ceil(ROOM.1)).max(columns.div_ceil(ROOM.0));
        let (down, across) = (rows.div_ceil(cells), columns.div_ceil(cells));
        let side = (ROOM.1 / down).min(ROOM.0 / across).min(LARGEST_BLOCK) as i32 * scale;
        let line = LINE * scale;
        let (left, top) = if bitmap.axes().is_some() { (4 * line, 2 * line) } else { (line, line) };
        let frame = Rectangle::new(left, top, across as i32 * side, down as i32 * side);
        let mut scene =
            Self::around(frame, caption(bitmap, &Style { ascii: true, ..*style })?, scale);
        let mut blocks = BTreeMap::<Colour, Vec<Rectangle>>::new();
        for (row, column) in (0..down * across).map(|block| (block / across, block % across)) {
            budget::poll()?;
            let covered = |at: usize, all: usize| at * cells..all.min((at + 1) * cells);
            let mut colour =
                plane.colour(covered(row, rows), covered(column, columns)).unwrap_or_default();
            if down * across > FEW_BLOCKS {
                colour = colour.map(|part| ((u16::from(part) + 8) / 17 * 17) as u8);
            }
            let block =
                Rectangle::new(left + column as i32 * side, top + row as i32 * side, side, side);
            let alike = blocks.entry(colour).or_default();
            match alike.last_mut() {
                Some(last) if (last.x + last.width, last.y) == (block.x, block.y) => {
                    last.width += side
                }
                _ => alike.push(block),
            }
        }
        scene.fills.extend(blocks.into_iter().map(|(colour, all)| opaque(colour, all)));
        let Some(axes) = bitmap.axes() else { return Ok(scene) };
        scene.mark_time(frame, &axes.seconds, scale)?;
        for tick in ticks_up_to(&axes.hertz, 6)? {
            let y = top + ((1.0 - tick.at) * f64::from(frame.height)) as i32;
            scene.fills.push(opaque(
                INK,
                vec![Rectangle::new(left - 4 * scale, y, 4 * scale, (scale + 1) / 2)],
            ));
            scene.labels.push(Label {
                x: left - 8 * scale,
                y,
                anchor: Anchor::End,
                text: tick.label,
            });
        }
        scene.labels.push(Label {
            x: line / 2,
            y: line,
            anchor: Anchor::Start,
            text: AXIS_NAMES[1].into(),
        });
        Ok(scene)
    }

    /// The channels lie under each other, each from -1 to 1 or as far as the peak.
    pub(super) fn of_sound(sound: &Sound, scale: i32) -> Result<Self> {
        let (line, shown) = (LINE * scale, sound.channels().min(MOST_CHANNELS) as i32);
        let height = (ROOM.1 as i32 / shown).min(ROOM.1 as i32 / 3) * scale;
        let frame = Rectangle::new(2 * line, line, ROOM.0 as i32 * scale, height * shown);
        let mut scene = Self::around(frame, format!("sound of {}", outline(sound)), scale);
        let peak = sound.values().magnitude().max(1.0);
        for channel in 0..shown {
            let y = |value: f64| {
                line + channel * height
                    + ((0.5 - 0.5 * value / peak) * f64::from(height - scale)) as i32
            };
            let mut strips = Vec::new();
            for column in 0..ROOM.0 {
                budget::poll()?;
                let (least, greatest) = sound::reach(sound, channel as usize, column, ROOM.0);
                let x = frame.x + column as i32 * scale;
                strips.push(Rectangle::new(x, y(greatest), scale, y(least) - y(greatest) + scale));
            }
            scene.fills.push(opaque(PALETTE[channel as usize % PALETTE.len()], strips));
        }
        scene.mark_time(frame, &sound.seconds(), scale)?;
        Ok(scene)
    }
}
