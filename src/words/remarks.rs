//! Passing on to the user what a reader passed over.

use std::path::Path;

use crate::formats::{self, Reading, file};
use crate::machine::{Machine, Message, Result};

/// What was read, once the user has heard the reader's remarks. They and an error name the file.
pub fn heard<T>(
    machine: &mut Machine,
    path: Option<&Path>,
    reading: formats::Result<Reading<T>>,
) -> Result<T> {
    let reading = reading
        .map_err(|error| path.into_iter().fold(error, |error, path| file::blame(path, error)))?;
    let source = path.map(|path| format!("{}: ", path.display())).unwrap_or_default();
    for warning in reading.remarks.warnings() {
        machine.send(Message::Warning(format!("{source}{warning}")))?;
    }
    Ok(reading.value)
}
