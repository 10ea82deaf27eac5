//! A machine with a past: each line is a transaction that can be taken back, and the whole can be saved.

pub mod schema;
pub mod store;
mod stored_object;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::path::Path;

use crate::formats::file;
use crate::machine::{Change, Error, Machine, Modes, Output, Request, Result, Variables};
use crate::syntax::{Line, Reader};
use crate::words::REGISTRY;

/// How many lines `undo` can take back. Each keeps the objects that it removed alive.
const UNDO_DEPTH: usize = 1_000;

/// How to get back to before a line.
#[derive(Clone)]
struct Past {
    stack: Change,
    settings: Settings,
}

#[derive(Clone)]
struct Settings {
    variables: Variables,
    modes: Modes,
}

/// Whether to go on after a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Exit,
}

#[derive(Clone)]
pub struct Session {
    pub machine: Machine,
    /// The lines that were typed at the prompt, oldest first.
    pub history: Vec<String>,
    undo: VecDeque<Past>,
    redo: Vec<Past>,
}

impl Session {
    pub fn new(output: Output) -> Self {
        Self { machine: Machine::new(&REGISTRY, output), history: Vec::new(), undo: VecDeque::new(), redo: Vec::new() }
    }

    /// Runs the lines of a source up to the first that fails.
    pub fn run(&mut self, source: &str) -> Result<Flow> {
        for line in Reader::new(source) {
            if self.run_line(&line?)? == Flow::Exit {
                return Ok(Flow::Exit);
            }
        }
        Ok(Flow::Continue)
    }

    /// If the line fails, everything is as it was before it.
    pub fn run_line(&mut self, line: &Line) -> Result<Flow> {
        self.machine.stack.seal();
        let memory = self.machine.memory.clone();
        let mut transaction = Transaction { start: self.settings(), has_work: false, backup: None };
        let outcome = transaction.run(self, line);
        match (&outcome, transaction.backup) {
            (Ok(_), _) if transaction.has_work => self.commit(transaction.start),
            (Ok(_), _) => {}
            (Err(_), backup) => {
                let start = backup.map_or(transaction.start, |backup| {
                    *self = backup.0;
                    backup.1
                });
                let stack = self.machine.stack.seal();
                self.revert(Past { stack, settings: start });
                self.machine.requests.clear();
                self.machine.memory = memory;
            }
        }
        outcome
    }

    /// Makes the present the furthest that `undo` reaches.
    pub fn forget_past(&mut self) {
        self.undo.clear();
        self.redo.clear();
    }

    fn settings(&self) -> Settings {
        Settings { variables: self.machine.variables.clone(), modes: self.machine.modes }
    }

    fn commit(&mut self, settings: Settings) {
        if self.undo.len() == UNDO_DEPTH {
            self.undo.pop_front();
        }
        self.undo.push_back(Past { stack: self.machine.stack.seal(), settings });
        self.redo.clear();
    }

    /// Goes back, and tells how to return.
    fn revert(&mut self, Past { stack, settings }: Past) -> Past {
        let present = self.settings();
        Settings { variables: self.machine.variables, modes: self.machine.modes } = settings;
        Past { stack: self.machine.stack.revert(stack), settings: present }
    }

    fn undo(&mut self) -> Result<()> {
        let past = self.undo.pop_back().ok_or_else(|| Error::sentence("there is nothing to undo"))?;
        let future = self.revert(past);
        self.redo.push(future);
        Ok(())
    }

    fn redo(&mut self) -> Result<()> {
        let future = self.redo.pop().ok_or_else(|| Error::sentence("there is nothing to redo"))?;
        let past = self.revert(future);
        self.undo.push_back(past);
        Ok(())
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        Ok(file::write(path, schema::write(self)?.as_bytes())?)
    }

    /// Takes stack, variables and modes from a file, or changes nothing. The typed lines are taken if there are none yet.
    pub fn restore(&mut self, path: &Path) -> Result<()> {
        let text = file::read(path)?;
        schema::read(&text, self).map_err(|error| file::blame(path, error).into())
    }
}

/// A line under way.
struct Transaction {
    start: Settings,
    /// Whether anything ran since the start, or since the last `undo` or `redo` on this line.
    has_work: bool,
    /// The session before an `undo` in the middle of a line, which the stack's own record cannot reach back over.
    backup: Option<Box<(Session, Settings)>>,
}

impl Transaction {
    fn run(&mut self, session: &mut Session, line: &Line) -> Result<Flow> {
        for token in &line.tokens {
            session.machine.run_token(token)?;
            let requests = std::mem::take(&mut session.machine.requests);
            self.has_work |=
                !matches!(requests.as_slice(), [Request::Undo | Request::Redo]) || session.machine.stack.is_changed();
            for request in requests {
                let outcome = match request {
                    Request::Exit => return Ok(Flow::Exit),
                    Request::Save(path) => session.save(&path),
                    Request::Restore(path) => session.restore(&path),
                    Request::Undo => self.travel(session, line, Session::undo),
                    Request::Redo => self.travel(session, line, Session::redo),
                };
                outcome.map_err(|error| error.at(&token.span))?;
            }
        }
        Ok(Flow::Continue)
    }

    /// What the line has done so far counts as a line of its own.
    fn travel(&mut self, session: &mut Session, line: &Line, step: fn(&mut Session) -> Result<()>) -> Result<()> {
        if self.backup.is_none() && (self.has_work || line.tokens.len() > 1) {
            self.backup = Some(Box::new((session.clone(), self.start.clone())));
        }
        if std::mem::take(&mut self.has_work) {
            session.commit(self.start.clone());
        }
        step(session)?;
        self.start = session.settings();
        Ok(())
    }
}
