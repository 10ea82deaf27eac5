//! Pictures of plots.

use super::Format;

pub static FORMATS: &[&Format] = &[];
