//! Algebra.

mod assumptions;
mod charts;
mod derivation;
mod elimination;
pub(super) mod equations;
mod forms;
mod notation;
mod polynomials;
mod rewriting;
mod solving;
mod substitution;
#[cfg(test)]
mod tests;

pub(super) use derivation::{explain, or_suggesting};
pub(super) use elimination::one_side;
pub(super) use forms::names_of;

use crate::machine::Subject;

pub use substitution::warn_of_broken_assumptions;

pub static SUBJECTS: &[&Subject] = &[
    &forms::SUBJECT,
    &rewriting::SUBJECT,
    &polynomials::SUBJECT,
    &elimination::SUBJECT,
    &equations::SUBJECT,
    &solving::SUBJECT,
    &assumptions::SUBJECT,
    &notation::SUBJECT,
];
