//! Files and other programs' formats: one file a format, behind one door for text.

pub mod any_graph;
pub mod csv;
pub mod data;
pub mod exchange;
pub mod file;
pub mod graphs;
pub mod images;
mod json;
pub mod logic;
pub mod markup;
mod matrix_market;
pub mod media;
pub mod rates;
mod reading;
pub mod replace;
mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod verbatim;
pub mod workbook;

use std::path::Path;

pub use reading::{Reading, Remarks, excerpt};

use crate::budget::Stop;
use crate::math;
use crate::object::Object;
use crate::render::Style;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("line {0}: {1}")]
    AtLine(usize, String),
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Math(#[from] math::Error),
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Math(stop.into())
    }
}

impl Error {
    /// The error of a writer that has no form for this kind of object.
    pub fn cannot_hold(format: &str, object: &Object) -> Self {
        Self::Refused(format!("the {format} format cannot hold this {}", object.noun()))
    }
}

/// Reads text that has passed the door: decoded, and with `\n` as its only line end. It never runs code.
pub type Decoder = fn(&str) -> Result<Reading>;
pub type Encoder = fn(&Object, &Style) -> Result<Vec<u8>>;

pub struct Format {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub decode: Option<Decoder>,
    pub encode: Option<Encoder>,
}

pub fn all() -> impl Iterator<Item = &'static Format> {
    static BASIC: &[&Format] = &[
        &verbatim::FORMAT,
        &json::FORMAT,
        &matrix_market::FORMAT,
        &data::FORMAT,
        &workbook::FORMAT,
    ];
    [
        BASIC,
        exchange::FORMATS,
        csv::FORMATS,
        images::FORMATS,
        graphs::FORMATS,
        logic::FORMATS,
        media::FORMATS,
    ]
    .into_iter()
    .flatten()
    .copied()
}

impl Format {
    /// The format with this name or extension, in any case.
    pub fn named(name: &str) -> Result<&'static Self> {
        let is_called = |format: &&Self| {
            [format.name]
                .iter()
                .chain(format.extensions)
                .any(|known| known.eq_ignore_ascii_case(name))
        };
        all().find(is_called).ok_or_else(|| {
            let known: Vec<&str> = all().map(|format| format.name).collect();
            Error::Refused(format!(
                "there is no format `{name}`; the formats are {}",
                known.join(", ")
            ))
        })
    }

    pub fn of_path(path: &Path) -> Result<&'static Self> {
        match path.extension() {
            Some(extension) => Self::named(&extension.to_string_lossy()),
            None => Err(Error::Refused(format!(
                "{} has no extension to tell its format by",
                path.display()
            ))),
        }
    }

    pub fn read(&self, text: &str) -> Result<Reading> {
        let decode = self.decode.ok_or_else(|| {
            Error::Refused(format!("the {} format can be written but not read", self.name))
        })?;
        decode(&text::normalised(text))
    }

    pub fn write(&self, object: &Object, style: &Style) -> Result<Vec<u8>> {
        let encode = self.encode.ok_or_else(|| {
            Error::Refused(format!("the {} format can be read but not written", self.name))
        })?;
        encode(object, style)
    }
}
