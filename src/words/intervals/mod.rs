//! Intervals and plots.

mod sets;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[&sets::SUBJECT];
