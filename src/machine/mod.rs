//! The stack, the variables and the evaluator, and what a word and the registry are.

mod added;
mod argument;
mod binding;
mod call;
mod code;
mod copies;
mod dispatch;
mod error;
mod evaluate;
mod execute;
mod extension;
mod forms;
mod formula_line;
mod function;
pub mod is;
mod journal;
mod kernel;
mod lesson;
pub mod menu;
mod mismatch;
mod modes;
mod notations;
mod origin;
mod outcome;
mod paper;
mod posed;
mod preferences;
mod problems;
mod quick;
mod recent;
mod registry;
mod run;
mod scalar;
mod sets;
mod slips;
mod stack;
mod sums;
mod term;
#[cfg(test)]
mod tests;
mod units;
mod unknowns;
mod variables;
mod why;
mod word;
mod wording;

use std::path::Path;
use std::sync::Arc;

pub(crate) use argument::argument;
pub use argument::{Argument, Count, Entries, Kind, Natural, Scalar, Statement, Written};
pub use copies::is_copy;

pub use error::{Error, Result};
pub use execute::Tracer;

pub use kernel::Haste;
pub use modes::{Input, Modes};
pub use origin::{Origins, Traced};
pub use outcome::{Outcome, Results};
pub use posed::{Independent, Unknowns};
pub use preferences::{Preferences, Shortcut};
pub use registry::{Entry, Registry};
pub use stack::{Change, Stack};
pub use units::unit_variable;
pub use variables::Variables;
pub use why::Memory;
pub(crate) use word::overload;
pub use word::{Form, Overload, Role, Subject, Word};
pub use wording::{counted, listed};

use crate::math::Name;
use crate::object::{Angle, Explanation, Lambda, Object, Part, Program, Syntax};
use crate::{render, syntax};

/// What a line has to say besides changing the stack.
#[derive(Clone, Debug)]
pub enum Message {
    Print(String),
    Warning(String),
}

/// Takes messages to a front end. It fails when nobody listens any more.
pub type Output = Arc<dyn Fn(Message) -> std::io::Result<()> + Send + Sync>;

/// What a word asks of the session around the machine. It is done before the next statement of the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Undo,
    Redo,
}

/// How the session's floor writes a machine to a file, and fills one from it.
#[derive(Clone, Copy)]
pub struct Archive {
    pub save: fn(&Machine, &Path) -> Result<()>,
    pub restore: fn(&mut Machine, &Path) -> Result<()>,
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
    /// A page on which each typed line is checked against the one before.
    Worksheet,
    /// A program, to step through.
    Debug(Program),
    /// An explanation, which is only read unless the line goes on to use it.
    Explanation(Object),
}

#[derive(Clone)]
pub struct Machine {
    pub stack: Stack,
    pub variables: Variables,
    pub modes: Modes,
    pub memory: Memory,
    pub origins: Origins,
    pub preferences: Preferences,
    pub registry: &'static Registry,
    pub output: Output,
    /// How many lines have run and not been taken back.
    pub line_number: u64,
    journal: journal::Journal,
    pub archive: Archive,
    pub request: Option<Request>,
    pub tracer: Option<Tracer>,
    /// The error that `iferr` caught last.
    pub caught: Option<Error>,
    /// What the screen is to open after this line; `None` in a script.
    pub screen: Option<Vec<Opening>>,
    /// Makes the words with effects fail.
    pub is_preview: bool,
    /// Parameters and bound variables, innermost last. Those from `frame` on are in scope.
    locals: Vec<(Name, Object)>,
    frame: usize,
    /// The values that compiled formulas have worked out and not yet used.
    pending: Vec<Object>,
    kernel: kernel::Kernel,
    /// The word whose overload began last, for overloads that serve many words.
    pub running: Option<Name>,
    scope: binding::Scope,
    call_depth: usize,
    structure_depth: usize,
    running_overloads: Vec<Lambda>,
    /// Set while the types of overloads are tested, which must not go through overloads again.
    is_choosing: bool,
    /// Set while `why` runs a word again, which must not write its files twice.
    is_replay: bool,
    /// The comment above the running line, and the call depth of that line.
    comment: Option<(Arc<str>, usize)>,
    /// What `because` has said in the running statement.
    reasons: Vec<Part>,
    /// Present only while `why` runs a word again.
    recorder: Option<Explanation>,
}

impl Machine {
    pub fn new(registry: &'static Registry, output: Output, archive: Archive) -> Self {
        Self {
            stack: Stack::default(),
            variables: Variables::default(),
            modes: Modes::default(),
            memory: Memory::default(),
            origins: Origins::default(),
            preferences: Preferences::default(),
            registry,
            output,
            line_number: 0,
            journal: journal::Journal::default(),
            archive,
            request: None,
            tracer: None,
            caught: None,
            structure_depth: 0,
            running_overloads: Vec::new(),
            is_choosing: false,
            is_replay: false,
            comment: None,
            reasons: Vec::new(),
            screen: None,
            is_preview: false,
            locals: Vec::new(),
            frame: 0,
            pending: Vec::new(),
            kernel: kernel::Kernel::default(),
            running: None,
            scope: binding::Scope::default(),
            call_depth: 0,
            recorder: None,
        }
    }

    pub fn angle(&self) -> Angle {
        self.modes.style.angle
    }

    /// Changes the unit of angles. What is stored as it was typed is written anew, and keeps its value.
    pub fn measure_in(&mut self, angle: Angle) -> Result<()> {
        if angle == self.angle() {
            return Ok(());
        }
        let defined = self.variables.clone();
        let rewritten = |object: &Object| match object.has_typed_angles() {
            true => object.rewritten_for(angle, &|name| defined.get(name).is_some()),
            false => Ok(object.clone()),
        };
        if let Some(deepest) = self.stack.objects().iter().position(Object::has_typed_angles) {
            let objects = self.stack.take(self.stack.depth() - deepest)?;
            self.stack.extend(objects.iter().map(rewritten).collect::<Result<Vec<_>, _>>()?)?;
        }
        for (_, value) in &mut self.locals {
            *value = rewritten(value)?;
        }
        for (name, value) in defined.all().into_iter().filter(|(_, value)| value.has_typed_angles())
        {
            self.variables.set(name, rewritten(value)?);
        }
        for &op in defined.operators() {
            if let Some((_, meaning)) = defined.operator_named(op.ascii()) {
                self.variables.declare(op, rewritten(meaning)?);
            }
        }
        for (word, function) in defined.all_overloads() {
            if let Object::Function(function) = rewritten(&Object::Function(function.clone()))? {
                self.variables.overload(*word, function);
            }
        }
        self.modes.style.angle = angle;
        Ok(())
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

    pub fn show_tree(&self, tree: &Syntax) -> String {
        Object::quoted(tree.clone())
            .map_or_else(|_| "the formula".into(), |object| self.show(object))
    }

    /// Whether the object is a formula whose value depends on a symbol.
    pub fn is_open(&self, object: &Object) -> bool {
        object.as_formula().is_some()
            && !matches!(object.expr(self.angle()), Ok(Some(expr)) if expr.is_constant())
    }

    pub fn send(&self, message: Message) -> Result<()> {
        match self.kernel.haste.admits_message()? {
            true => (self.output)(message).map_err(Error::output),
            false => Ok(()),
        }
    }

    pub fn open(&mut self, opening: Opening) -> Result<()> {
        let openings = self.screen.as_mut().ok_or_else(|| {
            Error::new("this needs the screen: start `klad` on a terminal, without a script")
        })?;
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
            None => {
                self.variables.set(name, value);
                self.document(name);
            }
        }
    }

    /// Makes the comment above the running line the help of a name that the line itself defines.
    pub fn document(&mut self, name: Name) {
        if let Some((comment, _)) =
            self.comment.clone().filter(|(_, depth)| *depth == self.call_depth)
        {
            self.variables.set_help(name, comment);
        }
    }

    /// The comment that stood above the definition of a name.
    pub fn user_help(&self, name: Name) -> Option<&str> {
        self.variables.help(name).map(AsRef::as_ref)
    }

    pub fn call_depth(&self) -> usize {
        self.call_depth
    }

    /// Whether a word runs straight from a line, and not in a program, a structure or a loaded script.
    pub fn is_at_top(&self) -> bool {
        self.call_depth == 0 && self.structure_depth == 0
    }

    /// The named locals that are in scope, outermost first.
    pub fn visible_locals(&self) -> Vec<(Name, Object)> {
        self.locals[self.frame..]
            .iter()
            .filter(|(name, _)| syntax::is_name(name.as_str()))
            .cloned()
            .collect()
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
