//! Words that open the screen's editors and views.

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[];
