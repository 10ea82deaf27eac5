//! LaTeX: every object out, and formulas in.
//!
//! Reading follows TeX: `tokens` expands macros, `document` finds the mathematics in running text, and
//! `math` builds its rows by groups and environments. What the rows mean is for `typeset` to say.

pub mod article;
mod commands;
mod document;
mod fonts;
mod layout;
mod math;
mod objects;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod write;

pub use objects::{chain_line, display};
pub use text::escaped;

use super::typeset;
use crate::formats::Format;
use crate::object::Object;

pub static FORMAT: Format = Format {
    name: "latex",
    extensions: &["tex"],
    decode: Some(|text| {
        let displays = document::displays(text)?;
        typeset::read(&displays.value, displays.remarks)
    }),
    encode: Some(|object, style| match object {
        Object::Document(document) => article::document(document, style).map(String::into_bytes),
        _ => display(object, style).map(String::into_bytes),
    }),
};
