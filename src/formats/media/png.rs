//! PNG files as bitmaps. A palette is looked up, and grey keeps the levels that the file has.

use std::io::Cursor;

use png::{BitDepth, ColorType, Decoder, Encoder, Limits, Transformations};

use super::exif::upright;
use super::levels::{Levels, picture};
use super::refused;
use crate::budget;
use crate::budget::afford;
use crate::formats::{Error, Reading, Remarks, Result};
use crate::math::bitmap::{Bitmap, MOST_VALUES, filled, volume};
use crate::syntax::inert;

fn damaged(error: png::DecodingError) -> Error {
    refused(format!("the picture is damaged: {}", inert(&error.to_string())))
}

pub(super) fn read(bytes: &[u8]) -> Result<Reading> {
    let mut decoder =
        Decoder::new_with_limits(Cursor::new(bytes), Limits { bytes: 2 * MOST_VALUES });
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let (height, width, depth) =
        (header.height as usize, header.width as usize, header.bit_depth as u8);
    volume(&[height, width, header.color_type.samples()])?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (colour, output_depth) = reader.output_color_type();
    let (shape, is_wide) = ([height, width, colour.samples()], output_depth == BitDepth::Sixteen);
    let size = volume(&shape)? << usize::from(is_wide);
    let mut levels = filled(size, 0)?;
    budget::poll()?;
    reader.next_frame(&mut levels).map_err(damaged)?;
    if colour == ColorType::Grayscale && depth < 8 {
        let stretch = 255 / ((1u8 << depth) - 1);
        levels.iter_mut().for_each(|level| *level /= stretch);
    }
    let mut remarks = Remarks::default();
    if reader.info().animation_control.is_some_and(|it| it.num_frames > 1) {
        remarks.overall("only the first frame of the animation is read");
    }
    let bitmap = upright(picture(shape, levels, is_wide)?, reader.info().exif_metadata.as_deref())?;
    Ok(remarks.on(bitmap.into()))
}

pub(super) fn write(bitmap: &Bitmap) -> Result<Reading<Vec<u8>>> {
    use ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
    let (Reading { value: levels, remarks }, mut bytes) = (Levels::of(bitmap)?, Vec::new());
    let mut encoder = Encoder::new(&mut bytes, levels.width as u32, levels.height as u32);
    encoder.set_color([Grayscale, GrayscaleAlpha, Rgb, Rgba][levels.channels - 1]);
    let (depth, data) = match levels.white {
        1 => (BitDepth::One, levels.bits()),
        255 => (BitDepth::Eight, levels.bytes),
        _ => (BitDepth::Sixteen, levels.bytes),
    };
    // The encoder has a buffer of its own, and both may grow to twice what they hold.
    afford::<u8>(4 * data.len())?;
    encoder.set_depth(depth);
    encoder.set_compression(png::Compression::Fast);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(&data)?;
        writer.finish()
    });
    written.map_err(|error| refused(format!("the picture could not be encoded: {error}")))?;
    Ok(remarks.on(bytes))
}
