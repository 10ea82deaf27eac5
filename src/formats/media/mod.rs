//! Files of bitmaps and of sound, which are bytes and pass no door for text.

mod exif;
mod jpeg;
mod levels;
mod netpbm;
mod npy;
mod png;
#[cfg(test)]
mod tests;
pub mod wav;

use super::{Error, Format, Reading, Result, text};
use crate::object::Object;

macro_rules! format_of {
    ($name:literal, $extensions:expr, $decode:expr) => {
        &Format {
            name: $name,
            extensions: $extensions,
            decode: Some($decode),
            encode: Some(|object, _| Ok(written($name, object, true)?.value)),
        }
    };
}

pub static FORMATS: &[&Format] = &[
    format_of!("pbm", &[], |text| netpbm::read(text.as_bytes())),
    format_of!("pgm", &[], |text| netpbm::read(text.as_bytes())),
    format_of!("ppm", &[], |text| netpbm::read(text.as_bytes())),
    format_of!("pnm", &[], |text| netpbm::read(text.as_bytes())),
    format_of!("npy", &[], not_text),
    format_of!("wav", &["wave"], not_text),
    &Format {
        name: "jpeg",
        extensions: &["jpg", "jpe", "jfif"],
        decode: Some(not_text),
        encode: None,
    },
];

pub(super) fn not_text(_: &str) -> Result<Reading> {
    Err(refused("this is not a text format; `import` reads it from a file"))
}

fn refused(reason: impl Into<String>) -> Error {
    Error::Refused(reason.into())
}

fn cut_short() -> Error {
    refused("the file ends before all that its header promises")
}

/// Whether `read` is for the files of this format.
pub fn is_binary(format: &Format) -> bool {
    format.name == "png" || FORMATS.iter().any(|known| known.name == format.name)
}

/// What browsers, telephones and recorders often save under an extension that is read here.
fn other_format(bytes: &[u8]) -> Option<&'static str> {
    let marks = [
        (8, "WEBP", "WebP"),
        (0, "GIF8", "GIF"),
        (4, "ftyp", "HEIF, AVIF or MP4"),
        (0, "ID3", "MP3"),
        (0, "OggS", "Ogg"),
        (0, "fLaC", "FLAC"),
    ];
    let has =
        |at: usize, mark: &str| bytes.get(at..).is_some_and(|it| it.starts_with(mark.as_bytes()));
    marks.into_iter().find(|&(at, mark, _)| has(at, mark)).map(|(.., name)| name)
}

/// Goes by the first bytes, since pictures are often saved under another format's extension.
pub fn read(format: &Format, bytes: &[u8]) -> Result<Reading> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => png::read(bytes),
        [0xff, 0xd8, 0xff, ..] => jpeg::read(bytes),
        [0x93, b'N', b'U', b'M', b'P', b'Y', rest @ ..] => npy::read(rest),
        [b'R', _, _, _, _, _, _, _, b'W', b'A', b'V', b'E', ..] => wav::read(bytes),
        [b'P', b'4'..=b'6', 1..=255, ..] => netpbm::read(bytes),
        _ if let Some(other) = other_format(bytes) => Err(refused(format!(
            "it holds {other}, which is not read, under the extension of {}",
            format.name
        ))),
        _ if format.name.ends_with('m') => {
            netpbm::read(text::decode(bytes)?.trim_start().as_bytes())
        }
        _ => Err(refused(format!("it does not start as a {} file does", format.name))),
    }
}

/// The bytes of a file, with remarks on what the format could not keep; `None` for other formats and for drawings.
pub fn write(format: &Format, object: &Object) -> Result<Option<Reading<Vec<u8>>>> {
    let is_own = is_binary(format) && (format.name != "png" || matches!(object, Object::Bitmap(_)));
    (is_own && format.encode.is_some()).then(|| written(format.name, object, false)).transpose()
}

fn written(name: &str, object: &Object, wants_text: bool) -> Result<Reading<Vec<u8>>> {
    match (name, object) {
        ("wav", Object::Sound(sound)) => wav::write(sound),
        ("npy", Object::Bitmap(bitmap)) => npy::write(bitmap),
        ("png", Object::Bitmap(bitmap)) => png::write(bitmap),
        ("pbm" | "pgm" | "ppm" | "pnm", Object::Bitmap(bitmap)) => {
            netpbm::write(name, bitmap, wants_text)
        }
        ("npy" | "pbm" | "pgm" | "ppm" | "pnm", Object::Matrix(_) | Object::Vector(_)) => {
            Err(refused(format!("the {name} format holds a bitmap, which `tobitmap` makes")))
        }
        _ => Err(Error::cannot_hold(name, object)),
    }
}
