//! Algebra.

mod derivation;
pub(super) mod equations;
mod forms;
mod notation;
mod polynomials;
mod solving;
#[cfg(test)]
mod tests;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] =
    &[&forms::SUBJECT, &polynomials::SUBJECT, &equations::SUBJECT, &solving::SUBJECT, &notation::SUBJECT];
