//! Running a program on symbols. The stack holds terms, and whatever changes a variable becomes a command.

use std::sync::Arc;

use super::{Surroundings, Triple};
use crate::math::logic::{
    Action, Command, Comparison, Duty, Formula, Note, Point, Term, is_constant,
};
use crate::math::{Error, Name, Result};
use crate::object::Syntax;

const MOST_COMMANDS: usize = 2_000;
const MOST_SYMBOLS: usize = 5_000;

/// A line of the program as it is shown.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub depth: usize,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(Term),
    Truth(Formula),
    /// A formula, a name or a function that is not evaluated yet.
    Quoted(Syntax),
    Program(Arc<str>),
    Set(Term),
    Tuple(Vec<Value>),
    Text,
}

impl Value {
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Truth(_) => "a truth value",
            Self::Quoted(_) => "a formula",
            Self::Program(_) => "a program",
            Self::Set(_) => "a set",
            Self::Tuple(_) => "a tuple",
            Self::Text => "a text",
        }
    }

    fn mentions(&self, variables: &[Name]) -> bool {
        match self {
            Self::Number(term) | Self::Set(term) => {
                term.variables().iter().any(|it| variables.contains(it))
            }
            Self::Truth(formula) => variables.iter().any(|&it| formula.has_free(it)),
            Self::Tuple(entries) => entries.iter().any(|entry| entry.mentions(variables)),
            Self::Quoted(_) | Self::Program(_) | Self::Text => false,
        }
    }
}

#[derive(Clone)]
pub enum Binding {
    Variable(Name),
    /// A parameter of a function, or a bound variable.
    Fixed(Value),
}

pub type Work<'w, 'a> = &'w mut dyn FnMut(&mut Executor<'a>) -> Result<()>;

pub struct Executor<'a> {
    pub surroundings: &'a Surroundings<'a>,
    pub source: &'a Triple,
    pub stack: Vec<Value>,
    /// Innermost last. Those from `frame` on are in scope.
    scope: Vec<(Name, Binding)>,
    frame: usize,
    /// The global names that the program stores in, each with its variable.
    pub globals: Vec<(Name, Name)>,
    /// Those of them that have a value on every path to here.
    pub stored: Vec<Name>,
    /// The global names whose present values were used.
    pub constants: Vec<Name>,
    /// The names in the stored formulas that were used, and all that were locals.
    pub quoted: Vec<Name>,
    pub locals: Vec<Name>,
    /// Counts the steps that may have a value in a run although an assertion before them fails.
    pub lenient_steps: usize,
    /// While a condition of the triple is read: the names that stand for any number.
    pub ghosts: Option<Vec<Name>>,
    /// The names of the variables so far, and those that they must avoid.
    pub taken: Vec<Name>,
    /// The variables that hold 1 for true and 0 for false.
    truths: Vec<Name>,
    pub commands: Vec<Command>,
    count: usize,
    /// Whether an error has ended the path.
    pub is_dead: bool,
    pub rows: Vec<Row>,
    /// The programs and functions that are running. The listing shows none of them.
    pub calls: Vec<Option<Name>>,
    pub loops: usize,
    /// The variants of the loop in hand.
    pub variants: Vec<Term>,
}

pub fn outside(what: impl std::fmt::Display) -> Error {
    Error::invalid(format!("{what} is outside what can be verified"))
}

impl<'a> Executor<'a> {
    pub fn new(surroundings: &'a Surroundings<'a>, source: &'a Triple) -> Self {
        let (named, inputs) = (
            source.pre.free_names().into_iter().chain(source.post.tree().free_names()),
            source.inputs(),
        );
        Self {
            surroundings,
            source,
            stack: Vec::new(),
            scope: Vec::new(),
            frame: 0,
            globals: Vec::new(),
            stored: Vec::new(),
            constants: Vec::new(),
            quoted: Vec::new(),
            locals: Vec::new(),
            lenient_steps: 0,
            ghosts: None,
            taken: named.filter(|name| !inputs.contains(name)).collect(),
            truths: Vec::new(),
            commands: Vec::new(),
            count: 0,
            is_dead: false,
            rows: vec![Row::default()],
            calls: Vec::new(),
            loops: 0,
            variants: Vec::new(),
        }
    }

    /// A new variable, with this name if that is free and means nothing in a formula.
    pub fn fresh(&mut self, name: Name, is_truth: bool) -> Name {
        const RESERVED: &str = "true false undefined skip hoare assert choose if while loop sum product min max abs \
            gcd idiv floor ceil sign sqrt inv natural integer rational real complex";
        let is_reserved =
            |it: Name| is_constant(it) || RESERVED.split_whitespace().any(|word| it.spells(word));
        let stem = Name::new(name.as_str().trim_matches(['(', ')']));
        let name = stem.fresh(|it| self.taken.contains(&it) || is_reserved(it));
        self.taken.push(name);
        self.truths.extend(is_truth.then_some(name));
        name
    }

    pub fn read(&self, variable: Name) -> Value {
        match self.truths.contains(&variable) {
            true => Value::Truth(Comparison::Equal.of(&Term::Free(variable), &Term::number(1))),
            false => Value::Number(Term::Free(variable)),
        }
    }

    pub fn local(&self, name: Name) -> Option<&Binding> {
        self.scope[self.frame..].iter().rfind(|it| it.0 == name).map(|it| &it.1)
    }

    /// Does `work` with more names in scope, and if `is_alone` with no others.
    pub fn scoped(
        &mut self,
        names: Vec<(Name, Binding)>,
        is_alone: bool,
        work: Work<'_, 'a>,
    ) -> Result<()> {
        let (count, frame) = (self.scope.len(), self.frame);
        self.frame = if is_alone { count } else { frame };
        self.locals.extend(names.iter().map(|it| it.0));
        self.scope.extend(names);
        let outcome = work(self);
        self.scope.truncate(count);
        self.frame = frame;
        outcome
    }

    /// The commands that `work` comes to.
    pub fn collect(&mut self, work: Work<'_, 'a>) -> Result<Command> {
        let outer = std::mem::take(&mut self.commands);
        let outcome = work(self);
        let own = std::mem::replace(&mut self.commands, outer);
        // After an error nothing more happens, so what follows it need make no sense.
        outcome.or_else(|error| {
            if self.is_dead && matches!(error, Error::Invalid(_)) { Ok(()) } else { Err(error) }
        })?;
        Ok(Command::sequence(&own))
    }

    pub fn note(&self) -> Note {
        Note { row: self.rows.len() - 1, ..Note::default() }
    }

    pub fn emit(&mut self, action: Action) {
        self.commands.push(Command::new(action, self.note()));
    }

    /// Counts a step of the program, so that calls cannot make it grow without bound.
    pub fn step(&mut self) -> Result<()> {
        crate::budget::descend()?;
        self.count += 1;
        let size = match self.stack.last() {
            Some(Value::Number(term)) => term.walk().take(MOST_SYMBOLS).count(),
            Some(Value::Truth(formula)) => formula.size(),
            _ => 0,
        };
        if size >= MOST_SYMBOLS
            || self.count > 10 * MOST_COMMANDS
            || self.taken.len() > MOST_COMMANDS
        {
            return Err(outside("a program of this size"));
        }
        Ok(())
    }

    pub fn assert(&mut self, claim: Formula, duty: Duty) {
        if claim.at(&Point::default()) != Some(true) {
            self.commands.push(Command::new(Action::Assert(claim), Note { duty, ..self.note() }));
        }
    }

    pub fn fail(&mut self) {
        self.assert(Formula::constant(false), Duty::Error);
        self.is_dead = true;
    }

    pub fn pop(&mut self) -> Result<Value> {
        if self.stack.is_empty() && !self.source.inputs().is_empty() {
            self.fail();
        }
        self.stack.pop().ok_or_else(|| {
            Error::invalid("the program takes objects from the stack, so it must begin by naming them: `-> a b << … >>`")
        })
    }

    pub fn pop_number(&mut self, taker: &str) -> Result<Term> {
        match self.pop()? {
            Value::Number(term) => Ok(term),
            other => Err(outside(format!("{taker} on {}", other.noun()))),
        }
    }

    pub fn pop_truth(&mut self, taker: &str) -> Result<Formula> {
        match self.pop()? {
            Value::Truth(formula) => Ok(formula),
            other => Err(outside(format!("{taker} on {}", other.noun()))),
        }
    }

    /// As `if` takes it: a formula is evaluated, and a number is true unless it is zero.
    pub fn pop_condition(&mut self) -> Result<Formula> {
        self.evaluate_top()?;
        match self.pop()? {
            Value::Truth(formula) => Ok(formula),
            Value::Number(term) => Ok(term.differs_from(0)),
            other => Err(outside(format!("{} as a condition", other.noun()))),
        }
    }

    pub fn evaluate_top(&mut self) -> Result<()> {
        match self.stack.pop_if(|top| matches!(top, Value::Quoted(_))) {
            Some(Value::Quoted(tree)) => self.formula(&tree),
            _ => Ok(()),
        }
    }

    /// A new variable for a value of this kind.
    pub fn variable_for(&mut self, name: Name, value: &Value) -> Result<Name> {
        match value {
            Value::Number(_) | Value::Truth(_) => {
                Ok(self.fresh(name, matches!(value, Value::Truth(_))))
            }
            other => Err(outside(format!(
                "keeping {} in a variable, or across a loop or a branch,",
                other.noun()
            ))),
        }
    }

    /// Stores in all the variables at once. The stack must not hold their old values.
    pub fn set(&mut self, values: Vec<(Name, Value)>) -> Result<()> {
        let (mut terms, is_single) = (Vec::new(), values.len() == 1);
        for (variable, value) in values {
            match (self.read(variable), value) {
                (old, new) if old == new => {}
                (Value::Number(_), Value::Number(term)) => terms.push((variable, term)),
                (Value::Truth(_), Value::Truth(test)) if let Some(value) = test.as_constant() => {
                    terms.push((variable, Term::number(i64::from(value))))
                }
                (Value::Truth(_), Value::Truth(test)) => {
                    let flag = if is_single { variable } else { self.fresh(variable, true) };
                    let [then, otherwise] = [1, 0].map(|it| {
                        Command::new(Action::Assign(vec![(flag, Term::number(it))]), self.note())
                    });
                    self.emit(Action::If(test, then, otherwise));
                    terms.extend((!is_single).then_some((variable, Term::Free(flag))));
                }
                (old, new) => {
                    return Err(outside(format!(
                        "putting {} in the place of {}",
                        new.noun(),
                        old.noun()
                    )));
                }
            }
        }
        if !terms.is_empty() {
            self.emit(Action::Assign(terms));
        }
        Ok(())
    }

    /// Puts the value at a place of the stack in a variable of its own.
    pub fn keep(&mut self, place: usize) -> Result<Name> {
        let value = self.stack[place].clone();
        let variable = self.variable_for("stack".into(), &value)?;
        self.set(vec![(variable, value)])?;
        self.stack[place] = self.read(variable);
        Ok(variable)
    }

    /// Stores in locals or global names, as `sto` does.
    pub fn store(&mut self, values: Vec<(Name, Value)>) -> Result<()> {
        let mut targets: Vec<(Name, Value)> = Vec::new();
        for (name, value) in values {
            let known = self.globals.iter().find(|it| it.0 == name).map(|it| it.1);
            let variable = match self.local(name) {
                Some(Binding::Variable(variable)) => *variable,
                Some(Binding::Fixed(_)) => {
                    return Err(outside(format!("storing in the parameter `{name}`")));
                }
                None if self.constants.contains(&name)
                    || self.surroundings.program(name).is_some()
                    || super::vocabulary::is_word(name) =>
                {
                    return Err(outside(format!(
                        "storing in the global `{name}`, which has another meaning in the program,"
                    )));
                }
                None => {
                    let variable = known.map_or_else(|| self.variable_for(name, &value), Ok)?;
                    self.globals.extend(known.is_none().then_some((name, variable)));
                    self.stored.push(name);
                    variable
                }
            };
            targets.retain(|target| target.0 != variable);
            targets.push((variable, value));
        }
        let variables: Vec<Name> = targets.iter().map(|it| it.0).collect();
        if self
            .scope
            .iter()
            .any(|it| matches!(&it.1, Binding::Fixed(value) if value.mentions(&variables)))
        {
            return Err(outside(
                "storing in a variable while a function has its value as an argument",
            ));
        }
        for place in 0..self.stack.len() {
            if self.stack[place].mentions(&variables) {
                self.keep(place)?;
            }
        }
        self.set(targets)
    }

    pub fn write(&mut self, word: &str) {
        if self.calls.is_empty()
            && let Some(row) = self.rows.last_mut()
        {
            row.text += if row.text.is_empty() { "" } else { " " };
            row.text += word;
        }
    }

    /// Goes on in a new row of the listing, so many levels deeper.
    pub fn break_row(&mut self, deeper: isize) {
        if self.calls.is_empty()
            && let Some(row) = self.rows.last_mut()
        {
            let depth = row.depth.saturating_add_signed(deeper);
            if row.text.is_empty() {
                row.depth = depth
            } else {
                self.rows.push(Row { depth, text: String::new() })
            }
        }
    }
}
