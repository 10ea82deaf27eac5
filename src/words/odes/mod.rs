//! Differential equations, recurrences and transforms.

mod pictures;
mod problem;
mod solving;
#[cfg(test)]
mod tests;
mod transforms;
mod values;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] =
    &[&solving::SUBJECT, &values::SUBJECT, &pictures::SUBJECT, &transforms::SUBJECT];
