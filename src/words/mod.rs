//! The registry's entries, one file a subject: thin glue from objects to `math`, and the sentences of `why`.

pub mod algebra;
pub mod calculus;
mod daily;
mod data;
mod files;
pub mod graphs;
pub mod groups;
pub mod intervals;
pub mod linear;
pub mod logic;
mod media;
mod numbers;
mod odes;
pub mod programming;
pub mod remarks;
mod statistics;
#[cfg(test)]
mod tests;
pub mod working;
pub mod workspace;

use crate::machine::Registry;

/// In the order of the reference.
pub static REGISTRY: Registry = Registry::new(&[
    workspace::SUBJECTS,
    numbers::SUBJECTS,
    &[&statistics::SUBJECT, &logic::connectives::SUBJECT, &files::SUBJECT],
    workspace::screen::SUBJECTS,
    algebra::SUBJECTS,
    intervals::SUBJECTS,
    programming::SUBJECTS,
    linear::SUBJECTS,
    graphs::SUBJECTS,
    groups::SUBJECTS,
    logic::SUBJECTS,
    statistics::SUBJECTS,
    calculus::SUBJECTS,
    &[&working::SUBJECT],
    odes::SUBJECTS,
    daily::SUBJECTS,
    data::SUBJECTS,
    media::SUBJECTS,
    files::documents::SUBJECTS,
]);
