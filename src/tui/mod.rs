//! The full-screen calculator.

mod app;
mod draw;
mod prompt;

use std::io;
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
    // Drawing walks the same deep trees as computing does, so it needs as much stack.
    let screen = budget::spawn(Cancel::default(), move || -> io::Result<()> {
        let mut terminal = ratatui::try_init()?;
        let outcome = app::App::new(launch).run(&mut terminal);
        ratatui::try_restore().and(outcome)
    });
    match screen.map(|screen| screen.join()) {
        Ok(Ok(Ok(()))) => return ExitCode::SUCCESS,
        Ok(Ok(Err(error))) | Err(error) => eprintln!("klad: the terminal failed: {error}"),
        Ok(Err(_panic)) => {}
    }
    ExitCode::FAILURE
}
