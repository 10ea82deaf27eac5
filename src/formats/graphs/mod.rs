//! The formats of graphs.

use super::Format;

pub static FORMATS: &[&Format] = &[];
