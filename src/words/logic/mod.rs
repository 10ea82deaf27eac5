//! Logic: questions of truth, and proofs.

mod proofs;
#[cfg(test)]
mod tests;
mod truth;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[&truth::SUBJECT, &proofs::SUBJECT];
