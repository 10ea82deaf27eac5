//! Which way up a camera held a picture.

use crate::math::Result;
use crate::math::bitmap::Bitmap;

/// Tag 274 in the first directory of Exif data, which is laid out as a TIFF file.
fn orientation(exif: &[u8]) -> Option<usize> {
    let number = |at: usize, size: usize| {
        let (bytes, join) =
            (exif.get(at..)?.get(..size)?.iter(), |all, &byte| all << 8 | usize::from(byte));
        Some(if exif.starts_with(b"MM") { bytes.fold(0, join) } else { bytes.rev().fold(0, join) })
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|entry| directory + 2 + 12 * entry);
    number(entries.find(|&entry| number(entry, 2) == Some(274))? + 8, 2)
}

pub fn upright(mut bitmap: Bitmap, exif: Option<&[u8]>) -> Result<Bitmap> {
    let turn = exif.and_then(orientation).unwrap_or(1);
    if matches!(turn, 5..=8) {
        bitmap = bitmap.transposed(2)?;
    }
    for (axis, turns) in [[3, 4, 7, 8], [2, 3, 6, 7]].into_iter().enumerate() {
        if turns.contains(&turn) {
            bitmap = bitmap.flipped(axis)?;
        }
    }
    Ok(bitmap)
}
