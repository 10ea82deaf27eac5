//! The full-screen calculator.
//!
//! One thread holds the state and draws it. It never computes: lines, previews, pictures, views and saving are
//! `Task`s, which wake it when they are done. Editors, menus, views and help are `Layer`s over the stack and prompt.

mod app;
mod catalogue;
mod field;
mod formula;
mod gallery;
mod help;
mod home;
mod input;
mod keys;
mod layer;
mod menu;
mod notes;
mod picker;
mod preview;
mod prompt;
mod saver;
mod shortcuts;
mod signature;
mod stack;
mod surface;
mod takeover;
mod task;
mod terminal;
#[cfg(test)]
mod tests;
mod text_editor;
mod trail;
mod viewer;

use std::path::PathBuf;
use std::process::ExitCode;

use crate::budget::{self, Cancel};

/// What the command line decides about the screen.
pub struct Launch {
    pub session: Option<PathBuf>,
    pub digits: Option<u32>,
    pub ascii: bool,
}

pub fn run(launch: Launch) -> ExitCode {
    // Editing walks the same deep trees as computing does, so it needs as much stack.
    match budget::spawn(Cancel::default(), move || terminal::run(launch))
        .map(|screen| screen.join())
    {
        Ok(Ok(Ok(status))) => return status,
        Ok(Ok(Err(error))) | Err(error) => terminal::complain(&error),
        Ok(Err(_panic)) => {}
    }
    ExitCode::FAILURE
}
