//! Collections, types and programs.

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[];
