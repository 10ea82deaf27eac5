//! The formats of clauses and proofs.

use super::Format;

pub static FORMATS: &[&Format] = &[];
