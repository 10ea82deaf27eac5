//! The formats of other mathematical tools, of tables, and of documents.

mod angles;
mod code;
mod documents;
mod functions;
mod indices;
mod latex;
mod maple;
pub(super) mod mathml;
mod names;
mod openmath;
mod powers;
mod shapes;
pub mod table;
#[cfg(test)]
mod tests;
mod typeset;
mod typst;

use super::{Format, Result};
use crate::object::{Angle, Object};

pub static FORMATS: &[&Format] = &[
    &latex::FORMAT,
    // OpenMath and MathML are both saved as `.xml`.
    &Format {
        decode: Some(|text| {
            if mathml::is_mathml(text) { mathml::read(text) } else { openmath::decode(text) }
        }),
        ..openmath::FORMAT
    },
    &mathml::FORMAT,
    &maple::FORMAT,
    &code::PYTHON,
    &code::C,
    &typst::FORMAT,
    &documents::MARKDOWN,
    &documents::HTML,
];

/// What a format has read, in the user's unit of angles. LaTeX has no unit of its own, and is
/// taken as if typed; the other notations for formulas are in radians.
pub fn in_unit(format: &Format, object: Object, angle: Angle) -> Result<Object> {
    let is_in_radians =
        format.name != latex::FORMAT.name && FORMATS.iter().any(|known| known.name == format.name);
    Ok(if is_in_radians { angles::from_radians(object, angle)? } else { object })
}
