//! Logic.

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[];
