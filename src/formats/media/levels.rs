//! A bitmap as the whole levels that files of pictures hold.

use super::refused;
use crate::budget::{self, room_for};
use crate::formats::{Reading, Remarks, Result};
use crate::math::bitmap::{Bitmap, Numerators, Values};

pub struct Levels {
    pub height: usize,
    pub width: usize,
    pub channels: usize,
    /// The level of white: 1 for a mask, 255, or 65,535.
    pub white: u16,
    /// One byte a level, or for the last white two, high byte first.
    pub bytes: Vec<u8>,
}

impl Levels {
    /// Integers that fit are kept. Other values are brought to 256 levels, and a remark says how.
    pub fn of(bitmap: &Bitmap) -> Result<Reading<Self>> {
        let (height, width, channels) = match *bitmap.shape() {
            [width] => (1, width, 1),
            [height, width] => (height, width, 1),
            [height, width, channels @ 1..=4] => (height, width, channels),
            _ => {
                return Err(refused(
                    "a picture has two axes and at most 4 colours; `slice` or `maxproject` takes an axis away, and .npy holds them all",
                ));
            }
        };
        let (values, mut remarks) = (bitmap.values(), Remarks::default());
        let (least, greatest) = values.range();
        let mut changed = |how: &str, from: f64, to: f64| {
            remarks.overall(format_args!("{how}; .npy keeps the values as they are"));
            (from, to, 255)
        };
        let (from, to, white): (f64, f64, u16) = match (least >= 0.0, greatest) {
            _ if values.is_mask() && channels == 1 => (0.0, 1.0, 1),
            (true, ..=1.0) => {
                changed("the values from 0 to 1 are written as levels from 0 to 255", 0.0, 1.0)
            }
            (true, ..=255.0) if values.is_whole() => (0.0, 255.0, 255),
            (true, ..=65_535.0) if values.is_whole() => (0.0, 65_535.0, u16::MAX),
            (true, ..255.5) => changed("the values are rounded to whole levels", 0.0, 255.0),
            _ => changed("the values are stretched over the levels from 0 to 255", least, greatest),
        };
        let size = if white > 255 { 2 } else { 1 };
        let mut bytes = room_for(size * values.count())?;
        for place in 0..values.count() {
            let level = ((values.rough(place) / 2.0 - from / 2.0) / (to / 2.0 - from / 2.0)
                * f64::from(white)
                + 0.5) as u16;
            budget::poll()?;
            bytes.extend_from_slice(&level.to_be_bytes()[2 - size..]);
        }
        Ok(remarks.on(Self { height, width, channels, white, bytes }))
    }

    /// A mask with eight cells a byte, each row starting a new one.
    pub fn bits(&self) -> Vec<u8> {
        let byte = |cells: &[u8]| {
            cells.iter().zip((0..8).rev()).map(|(cell, bit)| cell << bit).sum::<u8>()
        };
        self.bytes.chunks(self.width).flat_map(|row| row.chunks(8).map(byte)).collect()
    }
}

/// The bitmap of a picture whose levels take one byte, or two with the high one first.
pub fn picture(shape: [usize; 3], bytes: Vec<u8>, is_wide: bool) -> Result<Bitmap> {
    let values = if is_wide {
        let mut all = Numerators::new(bytes.len() / 2)?;
        bytes.as_chunks().0.iter().try_for_each(|&it| all.push(u16::from_be_bytes(it).into()))?;
        all.wholes()
    } else {
        Values::bytes(bytes)
    };
    Ok(Bitmap::new(shape[..if shape[2] == 1 { 2 } else { 3 }].to_vec(), values)?)
}
