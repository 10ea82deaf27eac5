//! A machine with a past: each line is a transaction that can be taken back, and the whole can be saved.

mod attempts;
pub mod library;
pub mod schema;
mod shelf;
pub mod store;
mod stored_object;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;

use crate::budget;
use crate::formats::replace::{self, Readers};
use crate::formats::{file, text};
use crate::machine::{
    Archive, Change, Error, Input, Machine, Memory, Message, Modes, Opening, Origins, Output,
    Overload, Request, Result, Variables, is_copy,
};
use crate::object::Object;
use crate::syntax::{Line, Reader, Statement, Token, TokenKind};
use crate::words::REGISTRY;

/// How many lines `undo` can take back. Each keeps the objects that it removed alive.
const UNDO_DEPTH: usize = 1_000;
const HISTORY_LENGTH: usize = 1_000;

/// The words `save` and `restore`, which leave the typed lines alone.
const ARCHIVE: Archive = Archive {
    save: |machine, path| save(machine, &[], path),
    restore: |machine, path| restore(machine, path).map(drop),
};

fn save(machine: &Machine, history: &[String], path: &Path) -> Result<()> {
    if path.exists()
        && !replace::is_stream(path)
        && !text::decode(&file::read_bytes(path)?).is_ok_and(|old| schema::is_session(&old))
    {
        return Err(Error::new(format!(
            "{} is not a session, so it is left as it is; choose another name, or `export` an object",
            path.display()
        )));
    }
    Ok(file::write_for(Readers::Owner, path, schema::write(machine, history)?.as_bytes())?)
}

/// Takes the stack, the definitions and the modes from a file, or changes nothing. Returns the typed lines in it.
fn restore(machine: &mut Machine, path: &Path) -> Result<Vec<String>> {
    let mut shelf = shelf::Shelf::beside(path);
    let object = &mut |items| stored_object::object(shelf.fetch(items)?);
    let history = schema::read_with(&file::read(path)?, machine, object)
        .map_err(|error| file::blame(path, error))?;
    library::lay_under(machine);
    Ok(history)
}

/// How to get back to before a line.
#[derive(Clone)]
struct Past {
    stack: Change,
    settings: Settings,
    /// What was done, for `undo` and `redo` to name.
    deed: Arc<str>,
}

#[derive(Clone)]
struct Settings {
    variables: Variables,
    modes: Modes,
    line_number: u64,
    origins: Origins,
    memory: Memory,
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
    /// On the screen, the explanation that the last line ended in. It is only there to be read.
    pub reading: Option<Object>,
    undo: VecDeque<Past>,
    redo: Vec<Past>,
    /// The lines of a script from the first that made haste on, with the number that it had.
    hasty_lines: Option<(u64, Vec<Line>)>,
}

impl Session {
    pub fn new(output: Output) -> Self {
        Self {
            machine: Machine::new(&REGISTRY, output, ARCHIVE),
            history: Vec::new(),
            reading: None,
            undo: VecDeque::new(),
            redo: Vec::new(),
            hasty_lines: None,
        }
    }

    /// Sets the modes in which the screen and the prompt start. `digits` is what the command line asks for.
    pub fn prepare_for_typing(&mut self, digits: Option<u32>) {
        let modes = &mut self.machine.modes;
        modes.style.digits = digits.unwrap_or(modes.style.digits);
        if modes.input == Input::Rpn {
            modes.input = Input::Mixed;
        }
    }

    /// Adds a line to the history.
    pub fn remember(&mut self, line: String) {
        if self.history.last() != Some(&line) {
            self.history.drain(..self.history.len().saturating_sub(HISTORY_LENGTH - 1));
            self.history.push(line);
        }
    }

    /// Runs the lines of a source up to the first that fails.
    pub fn run(&mut self, source: &str) -> Result<Flow> {
        let mut reader = Reader::new(source);
        while let Some(line) = reader.next_line(&self.machine) {
            let line = line.map_err(|error| self.unreadable(source, error.into()))?;
            if self.run_line(&line)? == Flow::Exit {
                return Ok(Flow::Exit);
            }
        }
        Ok(Flow::Continue)
    }

    /// `run` for a source in RPN, whatever the input mode is.
    pub fn run_rpn(&mut self, source: &str) -> Result<Flow> {
        self.run_line(&Line {
            statements: Reader::new(source).rest(&self.machine)?,
            comment: None,
            is_rpn: true,
            text: source.into(),
        })
    }

    /// `run_rpn` as if this level were the top. The levels above it come back on top of the results.
    pub fn run_on_level(&mut self, source: &str, level: usize) -> Result<Flow> {
        if level <= 1 {
            return self.run_rpn(source);
        }
        let statements = Reader::new(source).rest(&self.machine)?;
        let line = Line { statements, is_rpn: true, text: source.into(), ..Line::default() };
        let work = |machine: &mut Machine| {
            let (before, above) = (machine.memory.clone(), machine.take_traced(level - 1)?);
            line.statements
                .iter()
                .try_for_each(|statement| machine.run_traced(statement, &line))?;
            if machine.request.is_some() {
                return Err(Error::sentence("`undo` and `redo` work on the whole stack"));
            }
            machine.note_line(&line.text, &before);
            machine.push_traced(above)
        };
        self.change(source, work).map(|()| Flow::Continue)
    }

    fn unreadable(&mut self, source: &str, error: Error) -> Error {
        let (before, start) =
            (self.machine.memory.clone(), &source[..source.floor_char_boundary(200)]);
        self.machine.memory.fall_back(before, &start.into(), &error);
        error
    }

    /// Whether the source ends inside quotes, brackets or a structure.
    pub fn is_incomplete(&self, source: &str) -> bool {
        let mut reader = Reader::new(source);
        std::iter::from_fn(|| reader.next_line(&self.machine))
            .find_map(Result::err)
            .is_some_and(|error| error.is_incomplete)
    }

    /// Changes the machine as a line would: all or nothing, and so that `undo` takes it back.
    pub fn change(
        &mut self,
        deed: &str,
        work: impl FnOnce(&mut Machine) -> Result<()>,
    ) -> Result<()> {
        self.hasty_lines = None;
        self.transact(&deed.into(), |transaction, session| {
            transaction.has_work = true;
            session.reading = None;
            work(&mut session.machine)
        })
    }

    fn attempt(&mut self, line: &Line) -> Result<Flow> {
        self.transact(&line.text, |transaction, session| {
            let before = session.machine.memory.clone();
            session.lend_explanation(line)?;
            let outcome = transaction.run(session, line);
            let flow = session.machine.vetted(outcome, &transaction.start.variables)?;
            transaction.has_work &= !session.lift_explanation(line);
            if transaction.has_work {
                session.machine.note_line(&line.text, &before);
            }
            Ok(flow)
        })
    }

    /// The explanation that is being read is the argument of a first word that asks for one, as `witness` does.
    fn lend_explanation(&mut self, line: &Line) -> Result<()> {
        let (Some(why), Some(Statement::Token(Token { kind: TokenKind::Name(name), .. }))) =
            (self.reading.take(), line.statements.first())
        else {
            return Ok(());
        };
        let asks_for_it = |overload: &Overload| matches!(overload.parameters, [(_, kind)] if kind.specificity > 0 && (kind.accepts)(&why));
        let word =
            self.machine.registry.find(*name).filter(|_| self.machine.value_of(*name).is_none());
        match word.is_some_and(|word| word.overloads.iter().any(|(_, it)| asks_for_it(it))) {
            true => self.machine.stack.push(why),
            false => Ok(()),
        }
    }

    /// On the screen, takes an explanation that a line ends in off the stack, to be read.
    /// Tells whether the line did nothing else.
    fn lift_explanation(&mut self, line: &Line) -> bool {
        let Machine { screen: Some(openings), stack, .. } = &mut self.machine else { return false };
        let is_read = matches!(
            (openings.last(), stack.objects().last()),
            (Some(Opening::Explanation(why)), Some(top)) if is_copy(why, top)
        );
        if !is_read {
            openings.retain(|opening| !matches!(opening, Opening::Explanation(_)));
            return false;
        }
        self.reading = stack.pop();
        let is_literal = |it: &Statement| {
            matches!(it, Statement::Token(Token { kind: TokenKind::Literal(_), .. }))
        };
        !stack.is_changed() && line.statements.iter().rev().skip(1).all(is_literal)
    }

    fn transact<T>(
        &mut self,
        deed: &Arc<str>,
        work: impl FnOnce(&mut Transaction, &mut Self) -> Result<T>,
    ) -> Result<T> {
        self.machine.stack.seal();
        let mut transaction = Transaction { start: self.settings(), has_work: false, backup: None };
        let mut outcome = work(&mut transaction, self);
        // Work that was cut short may not have noticed: a fraction then keeps a common factor.
        if let (Ok(_), true, Err(stop)) = (&outcome, transaction.has_work, budget::poll()) {
            outcome = Err(stop.into());
        }
        match (&outcome, transaction.backup) {
            (Ok(_), _) if transaction.has_work => self.commit(transaction.start, deed),
            (Ok(_), _) => {}
            (Err(error), backup) => {
                let failed = self.machine.memory.clone();
                let start = backup.map_or(transaction.start, |backup| {
                    *self = backup.0;
                    backup.1
                });
                let (stack, memory) = (self.machine.stack.seal(), start.memory.clone());
                self.revert(Past { stack, settings: start, deed: deed.clone() });
                self.machine.request = None;
                self.machine.memory = failed;
                self.machine.memory.fall_back(memory, deed, error);
            }
        }
        outcome
    }

    /// Makes the present the furthest that `undo` reaches.
    pub fn forget_past(&mut self) {
        self.hasty_lines = None;
        self.undo.clear();
        self.redo.clear();
    }

    fn settings(&self) -> Settings {
        Settings {
            variables: self.machine.variables.clone(),
            modes: self.machine.modes,
            line_number: self.machine.line_number,
            origins: self.machine.origins.clone(),
            memory: self.machine.memory.clone(),
        }
    }

    fn commit(&mut self, settings: Settings, deed: &Arc<str>) {
        if self.undo.len() == UNDO_DEPTH {
            self.undo.pop_front();
        }
        self.undo.push_back(Past {
            stack: self.machine.stack.seal(),
            settings,
            deed: deed.clone(),
        });
        self.machine.memory.forget_failure();
        self.redo.clear();
        self.machine.line_number += 1;
    }

    /// Goes back, and tells how to return.
    fn revert(&mut self, Past { stack, settings, deed }: Past) -> Past {
        let (present, memory) = (self.settings(), settings.memory.clone());
        Settings {
            variables: self.machine.variables,
            modes: self.machine.modes,
            line_number: self.machine.line_number,
            origins: self.machine.origins,
            memory: _,
        } = settings;
        // A script may ask `why` of a first computation that it has taken back.
        if self.machine.screen.is_some() || memory.has_work() {
            self.machine.memory.rewind(memory, self.machine.modes);
        }
        Past { stack: self.machine.stack.revert(stack), settings: present, deed }
    }

    /// Goes back or forth, and on the screen says over what.
    fn travel(&mut self, past: Past, verb: &str) -> Result<Past> {
        self.machine.memory.forget_failure();
        if self.machine.screen.is_some() {
            self.machine
                .send(Message::Print(format!("{verb}: {}", past.deed.replace('\n', "  "))))?;
        }
        Ok(self.revert(past))
    }

    fn undo(&mut self) -> Result<()> {
        let past =
            self.undo.pop_back().ok_or_else(|| Error::sentence("there is nothing to undo"))?;
        let future = self.travel(past, "undid")?;
        self.redo.push(future);
        Ok(())
    }

    fn redo(&mut self) -> Result<()> {
        let future = self.redo.pop().ok_or_else(|| Error::sentence("there is nothing to redo"))?;
        let past = self.travel(future, "redid")?;
        self.undo.push_back(past);
        Ok(())
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        save(&self.machine, &self.history, path)
    }

    pub fn restore(&mut self, path: &Path) -> Result<()> {
        self.history = restore(&mut self.machine, path)?;
        Ok(())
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
        for statement in &line.statements {
            let outcome = session.machine.run_traced(statement, line);
            let request = session.machine.request.take();
            self.has_work |= request.is_none() || session.machine.stack.is_changed();
            match (outcome, request) {
                (Err(error), _) if error.is_exit() => return Ok(Flow::Exit),
                (outcome @ Err(_), _) | (outcome, None) => outcome,
                (_, Some(Request::Undo)) => self.travel(session, line, Session::undo),
                (_, Some(Request::Redo)) => self.travel(session, line, Session::redo),
            }
            .map_err(|error| error.at(statement.span()))?;
        }
        Ok(Flow::Continue)
    }

    /// What the line has done so far counts as a line of its own.
    fn travel(
        &mut self,
        session: &mut Session,
        line: &Line,
        step: fn(&mut Session) -> Result<()>,
    ) -> Result<()> {
        if self.backup.is_none() && (self.has_work || line.statements.len() > 1) {
            self.backup = Some(Box::new((session.clone(), self.start.clone())));
        }
        if std::mem::take(&mut self.has_work) {
            session.commit(self.start.clone(), &line.text);
        }
        step(session)?;
        self.start = session.settings();
        Ok(())
    }
}
