//! Intervals and plots.

mod functions;
mod resolve;
mod search;
mod sets;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[&sets::SUBJECT, &functions::SUBJECT, &search::SUBJECT];
