//! Calculus.

mod fields;
mod integrals;
mod limits;
mod optima;
mod series;
mod slopes;
mod sums;
#[cfg(test)]
mod tests;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[
    &integrals::SUBJECT,
    &limits::SUBJECT,
    &series::SUBJECT,
    &sums::SUBJECT,
    &slopes::SUBJECT,
    &fields::SUBJECT,
    &optima::SUBJECT,
];
