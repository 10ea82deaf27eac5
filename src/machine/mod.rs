//! The stack, the variables and the evaluator, and what a word and the registry are.

mod argument;
mod dispatch;
mod error;
mod evaluate;
mod function;
mod modes;
mod outcome;
mod registry;
mod run;
mod scalar;
mod stack;
#[cfg(test)]
mod tests;
mod variables;
mod why;
mod word;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use argument::argument;
pub use argument::{Argument, Count, Entries, Kind, Natural, Statement};
pub use dispatch::{counted, listed};
pub use error::{Error, Result};
pub use modes::Modes;
pub use outcome::{Outcome, Results};
pub use registry::{Entry, Registry};
pub use stack::{Change, Stack};
pub use variables::Variables;
pub use why::Memory;
pub(crate) use word::overload;
pub use word::{Overload, Role, Subject, Word};

use crate::math::Name;
use crate::object::{Angle, Explanation, Object, Program, Syntax};
use crate::render;

/// What a line has to say besides changing the stack.
#[derive(Clone, Debug)]
pub enum Message {
    Print(String),
    Warning(String),
}

/// Takes messages to a front end. It fails when nobody listens any more.
pub type Output = Arc<dyn Fn(Message) -> std::io::Result<()> + Send + Sync>;

/// What a word asks of the session around the machine. It is done before the next token of the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Undo,
    Redo,
    Save(PathBuf),
    Restore(PathBuf),
    Exit,
}

/// What a word asks the screen to open.
#[derive(Clone, Debug)]
pub enum Opening {
    /// The editor, on the top of the stack.
    Edit,
    /// The editor, on an empty formula.
    Formula,
    /// The full-screen view of the top of the stack.
    View,
    /// A program, to step through.
    Debug(Program),
}

#[derive(Clone)]
pub struct Machine {
    pub stack: Stack,
    pub variables: Variables,
    pub modes: Modes,
    pub memory: Memory,
    pub registry: &'static Registry,
    pub output: Output,
    pub requests: Vec<Request>,
    /// What the screen is to open after this line; `None` in a script.
    pub screen: Option<Vec<Opening>>,
    /// Makes the words with effects fail.
    pub is_preview: bool,
    /// Parameters and bound variables, innermost last. Those from `frame` on are in scope.
    locals: Vec<(Name, Object)>,
    frame: usize,
    call_depth: usize,
    /// Present only while `why` runs a word again.
    recorder: Option<Explanation>,
}

impl Machine {
    pub fn new(registry: &'static Registry, output: Output) -> Self {
        Self {
            stack: Stack::default(),
            variables: Variables::default(),
            modes: Modes::default(),
            memory: Memory::default(),
            registry,
            output,
            requests: Vec::new(),
            screen: None,
            is_preview: false,
            locals: Vec::new(),
            frame: 0,
            call_depth: 0,
            recorder: None,
        }
    }

    pub fn angle(&self) -> Angle {
        self.modes.style.angle
    }

    /// The object as part of a formula.
    pub fn tree(&self, object: &Object) -> Syntax {
        object.tree(self.angle())
    }

    /// Equality of objects, where in degrees a formula is what it is shown as.
    pub fn are_same(&self, a: &Object, b: &Object) -> bool {
        match self.angle() {
            Angle::Radians => a == b,
            Angle::Degrees => a.variant_name() == b.variant_name() && self.tree(a) == self.tree(b),
        }
    }

    /// The object for use in a sentence.
    pub fn show(&self, object: impl Into<Object>) -> String {
        render::brief(&object.into(), &self.modes.style)
    }

    pub fn send(&self, message: Message) -> Result<()> {
        (self.output)(message).map_err(Error::output)
    }

    pub fn open(&mut self, opening: Opening) -> Result<()> {
        let openings = self
            .screen
            .as_mut()
            .ok_or_else(|| Error::new("this needs the screen: start `klad` on a terminal, without a script"))?;
        openings.push(opening);
        Ok(())
    }

    /// What a user's name holds: the innermost local, else the variable.
    pub fn value_of(&self, name: Name) -> Option<&Object> {
        self.local(name).map(|place| &self.locals[place].1).or_else(|| self.variables.get(name))
    }

    fn local(&self, name: Name) -> Option<usize> {
        (self.frame..self.locals.len()).rfind(|&place| self.locals[place].0 == name)
    }

    pub fn assign(&mut self, name: Name, value: Object) {
        match self.local(name) {
            Some(place) => self.locals[place].1 = value,
            None => self.variables.set(name, Some(value)),
        }
    }

    /// Does `work` with more locals in scope.
    pub fn with_locals<T>(
        &mut self,
        bindings: impl IntoIterator<Item = (Name, Object)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let count = self.locals.len();
        self.locals.extend(bindings);
        let result = work(self);
        self.locals.truncate(count);
        result
    }
}
