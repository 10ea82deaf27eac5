//! The formats of graphs.

mod graph6;

use super::Format;

pub static FORMATS: &[&Format] = &[&graph6::FORMAT];
