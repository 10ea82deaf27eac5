//! A sound as its waveform.

use super::caption::outline;
use super::{Block, Canvas, Ink, Style};
use crate::math::sound::Sound;

const MOST_ROWS: usize = 6;

/// The least and the greatest sample in one of so many columns, counting the one before them.
pub fn reach(sound: &Sound, channel: usize, column: usize, width: usize) -> (f64, f64) {
    let [before, first, next] = [column.saturating_sub(1), column, column + 1]
        .map(|x| (x as u64 * sound.frames() as u64 / width as u64) as usize);
    let (mut least, mut greatest) = (f64::INFINITY, f64::NEG_INFINITY);
    for frame in first - usize::from(before < first)..next.max(first + 1) {
        let value = sound.values().rough(frame * sound.channels() + channel);
        (least, greatest) = (least.min(value), greatest.max(value));
    }
    (least, greatest)
}

pub fn picture(sound: &Sound, style: &Style) -> Block {
    let peak = sound.values().magnitude();
    let clips = if peak > 1.0 + 1e-9 { ", past full scale" } else { "" };
    let caption = format!("sound of {}{clips}", outline(sound));
    let caption = Block::wrapped(&caption, style.room.0.max(8).into()).inked(Ink::Dim);
    let room = usize::from(style.room.1).saturating_sub(caption.height()).clamp(1, MOST_ROWS);
    let shown = sound.channels().min(room);
    let rows = room / shown;
    let mut canvas = Canvas::new(usize::from(style.room.0).min(2 * sound.frames()), rows * shown);
    let width = canvas.size().0;
    for channel in 0..shown {
        let top = (4 * rows * channel) as f64;
        let height = |value: f64| top + (0.5 - 0.5 * value / peak.max(1.0)) * (4 * rows - 1) as f64;
        for x in 0..width {
            let (least, greatest) = reach(sound, channel, x, width);
            for y in height(greatest).round() as i64..=height(least).round() as i64 {
                canvas.dot(x as i64, y, Ink::Colour(channel as u8));
            }
        }
    }
    Block::above([canvas.block(style), caption])
}
