//! JPEG files, turned upright as the camera noted.

use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::exif::upright;
use super::levels::picture;
use super::refused;
use crate::budget::afford;
use crate::formats::{Error, Reading, Remarks, Result};
use crate::math::bitmap::volume;
use crate::syntax::inert;

fn damaged(error: DecodeErrors) -> Error {
    refused(format!("the picture cannot be read: {}", inert(error.to_string().trim())))
}

pub fn read(bytes: &[u8]) -> Result<Reading> {
    let options = DecoderOptions::default().set_max_width(1 << 16).set_max_height(1 << 16);
    let decoder = |options| JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    let mut header = decoder(options);
    header.decode_headers().map_err(damaged)?;
    let info = header.info().ok_or_else(super::cut_short)?;
    let (channels, colours) =
        if info.components == 1 { (1, ColorSpace::Luma) } else { (3, ColorSpace::RGB) };
    let (shape, mut remarks) =
        ([info.height.into(), info.width.into(), channels], Remarks::default());
    // The decoder may keep two bytes for each coefficient beside the picture.
    afford::<u8>(volume(&shape)? + 2 * shape[0] * shape[1] * usize::from(info.components))?;
    let decoded = |is_strict| {
        decoder(options.jpeg_set_out_colorspace(colours).set_strict_mode(is_strict)).decode()
    };
    let levels = decoded(true).or_else(|_| {
        remarks.overall("the file is damaged or cut short, so parts of the picture may be wrong");
        decoded(false)
    });
    let bitmap = picture(shape, levels.map_err(damaged)?, false)?;
    Ok(remarks.on(upright(bitmap, header.exif().map(Vec::as_slice))?.into()))
}
