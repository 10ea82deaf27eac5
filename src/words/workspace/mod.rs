//! The calculator itself: its stack, its variables, its help and its screen.

pub mod help;
pub mod objects;
pub mod screen;
pub mod stack;
pub mod variables;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] =
    &[&stack::SUBJECT, &variables::SUBJECT, &objects::SUBJECT, &help::SUBJECT];
