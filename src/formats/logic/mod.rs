//! The formats of clauses and proofs.

mod dimacs;
mod proof;

use super::Format;

pub static FORMATS: &[&Format] = &[&dimacs::FORMAT, &proof::FORMAT];
