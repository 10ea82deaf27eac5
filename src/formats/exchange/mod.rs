//! The formats of other mathematical tools, of tables, and of documents.

use super::Format;

pub static FORMATS: &[&Format] = &[];
