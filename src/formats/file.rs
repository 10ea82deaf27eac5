//! Reading and writing whole files.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::replace::{Readers, replace};
use super::{Error, Result, text};
use crate::budget::{self, Limit};

/// A path as a user types it: `~` is the home folder.
pub fn path(typed: &str) -> PathBuf {
    match (Path::new(typed).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => typed.into(),
    }
}

/// Names the file in an error about it.
pub fn blame(path: &Path, error: Error) -> Error {
    match error {
        Error::Math(crate::math::Error::Stopped(_)) => error,
        _ => Error::Refused(format!("{}: {error}", path.display())),
    }
}

pub fn read(path: &Path) -> Result<String> {
    text::of_bytes(read_bytes(path)?).map_err(|error| blame(path, error))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = File::open(path).map_err(text::refused)?;
        text::bytes(&file, file.metadata().map_or(0, |facts| facts.len() as usize))
    };
    read().map_err(|error| blame(path, error))
}

/// Replaces the file's content, so that a crash or a full disk leaves the old one whole.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_for(Readers::Usual, path, bytes)
}

pub fn write_for(readers: Readers, path: &Path, bytes: &[u8]) -> Result<()> {
    // Work that was interrupted may have left parts out.
    budget::poll()?;
    Limit::FileBytes.check(bytes.len())?;
    replace(path, bytes, readers).map_err(|error| blame(path, text::refused(error)))
}
