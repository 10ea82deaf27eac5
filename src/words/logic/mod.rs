//! Logic: questions of truth, proofs, and verifying programs.

pub mod connectives;
pub(super) mod numbers;
mod proofs;
mod session;
#[cfg(test)]
mod tests;
pub mod triples;
mod truth;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[&truth::SUBJECT, &proofs::SUBJECT, &triples::SUBJECT];
