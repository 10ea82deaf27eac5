//! Intervals and plots.

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[];
