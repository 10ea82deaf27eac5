//! Mathematics as it is set on a page, which both LaTeX and presentation MathML describe.
//!
//! Those two only say which signs stand where: rows of `Atom`s. What the signs mean is decided here,
//! once. Every atom ends up in the formula, in a remark or in an error.

mod atom;
mod brackets;
mod calculus;
mod derivatives;
mod dots;
mod fences;
mod functions;
mod letters;
mod numbers;
mod pieces;
mod reader;
mod statements;
mod tables;
mod terms;
pub mod vocabulary;

pub use atom::{Atom, Gap, Kind, Row, grouped};
pub use vocabulary::Accent;

use self::reader::{Reader, Usage};
use super::{indices, shapes};
use crate::formats::{Error, Reading, Remarks, Result};
use crate::object::Object;

/// The formulas in the displays: one as itself, several as a tuple.
pub fn read(displays: &[Vec<Atom>], mut remarks: Remarks) -> Result<Reading> {
    let mut pieces = Vec::new();
    for display in displays {
        pieces.extend(pieces::of(display, &mut remarks)?);
    }
    if pieces.is_empty() {
        return Err(Error::Refused("there is no formula".into()));
    }
    // How a letter is used in one place tells what it is in another, so a first reading only listens.
    let mut first = Reader::new(Usage::default(), Remarks::default());
    first.formulas(&pieces)?;
    let mut second = Reader::new(first.seen, remarks);
    let formulas = shapes::several(second.formulas(&pieces)?);
    let tree = indices::resolved(&formulas, &mut second.remarks)?;
    Ok(second.remarks.on(Object::literal(&tree)?))
}
