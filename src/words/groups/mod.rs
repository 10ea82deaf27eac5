//! Permutations, groups, and the symmetries of graphs.

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[];
