//! Intervals and plots.

mod explain;
mod functions;
mod image;
mod plots;
mod resolve;
mod search;
mod sets;

pub(super) use functions::{FIRST_OF_PAIR, LAST_OF_PAIR, RECORDED, running};
pub(super) use plots::shown;
pub(super) use resolve::{applied, resolved};

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] =
    &[&sets::SUBJECT, &functions::SUBJECT, &search::SUBJECT, &image::SUBJECT, &plots::SUBJECT];
