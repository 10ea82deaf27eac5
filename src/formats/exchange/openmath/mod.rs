//! OpenMath's XML encoding.
//!
//! A symbol that has no counterpart here is kept as the name `dictionary__symbol`, and the constructs that have none
//! as calls of `openmath_bind` and the like, so that both are written back as they came.

mod definitions;
pub(super) mod dictionary;
pub(super) mod meaning;
mod read;
#[cfg(test)]
mod tests;
mod write;

use super::{angles, names};
use crate::formats::{Format, Reading, Result};
use crate::object::{Object, Syntax};

pub static FORMAT: Format = Format {
    name: "openmath",
    extensions: &["om", "xml"],
    decode: Some(decode),
    encode: Some(|object, style| {
        write::document(&names::before_writing(&angles::in_radians(object, style.angle)?)?, style)
            .map(String::into_bytes)
    }),
};

/// The object for a tree that `meaning` has built.
pub fn object(tree: &Syntax) -> Result<Object> {
    Ok(Object::literal(&names::after_reading(&meaning::with_function_names(tree)?)?)?)
}

pub fn decode(text: &str) -> Result<Reading> {
    let reading = read::tree(text)?;
    Ok(reading.remarks.on(object(&reading.value)?))
}
