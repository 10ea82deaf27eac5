//! Linear algebra and geometry.

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[];
