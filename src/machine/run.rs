//! Running tokens, from left to right.

use super::{Error, Machine, Message, Result};
use crate::budget;
use crate::math::Name;
use crate::object::{Object, Program, Syntax};
use crate::syntax::{self, Meaning, Node, Op, Reader, Token, TokenKind, Vocabulary};

impl Machine {
    pub fn run_token(&mut self, token: &Token) -> Result<()> {
        budget::poll()?;
        let outcome = match &token.kind {
            TokenKind::Literal(literal) => self.stack.push(literal.clone().into()),
            TokenKind::Name(name) => self.run_name(*name),
            TokenKind::Formula(text) => {
                let tree = self.parse(text).map_err(|error| error.shifted(token.span.start))?;
                self.run_formula(&tree)
            }
        };
        outcome.map_err(|error| error.at(&token.span))
    }

    /// Reads a formula, knowing which names hold functions now.
    pub fn parse(&self, text: &str) -> Result<Syntax, syntax::Error> {
        syntax::parse(text, self)
    }

    pub(super) fn run_formula(&mut self, tree: &Syntax) -> Result<()> {
        match self.evaluate(tree)? {
            // A call with no results, such as `print(x)`, pushes nothing.
            Object::Tuple(nothing) if nothing.is_empty() && self.is_command(tree) => Ok(()),
            value => self.stack.push(value),
        }
    }

    fn is_command(&self, tree: &Syntax) -> bool {
        tree.as_call().is_some_and(|(name, _)| match self.value_of(name) {
            Some(value) => matches!(value, Object::Program(_)),
            None => self.registry.find(name).is_some_and(|entry| !entry.is_value()),
        })
    }

    fn run_name(&mut self, name: Name) -> Result<()> {
        match self.value_of(name).cloned() {
            Some(Object::Program(program)) => self.run_program(&program, Some(name)),
            Some(value) => self.stack.push(value),
            None if let Some(entry) = self.registry.find(name) => self.run_word(entry),
            None if !syntax::is_name(name.as_str()) => {
                Err(Error::sentence(format!("`{name}` is not a word by itself; it belongs in a formula")))
            }
            None => {
                if let Some(word) = self.registry.near_miss(name) {
                    self.send(Message::Warning(format!("`{name}` was pushed as a symbol; did you mean `{word}`?")))?;
                }
                self.stack.push(Object::symbol(name))
            }
        }
    }

    pub fn run_program(&mut self, program: &Program, name: Option<Name>) -> Result<()> {
        let tokens = |body: &str| Reader::new(body).flatten().flat_map(|line| line.tokens).collect::<Vec<Token>>();
        let tokens = program.compiled(tokens).map_or(&[][..], Vec::as_slice);
        self.in_call(name, |machine| tokens.iter().try_for_each(|token| machine.run_token(token)))
    }

    /// Runs a script as part of the current line. An error tells its line and column there.
    pub fn run_source(&mut self, source: &str, origin: &str) -> Result<()> {
        let run = |machine: &mut Self| {
            Reader::new(source).try_for_each(|line| line?.tokens.iter().try_for_each(|token| machine.run_token(token)))
        };
        self.in_call(None, |machine| {
            run(machine).map_err(|error| match error.span() {
                Some(span) if !error.is_cancelled() && !error.is_closed_output() => {
                    let place = syntax::Place::of(source, span.start);
                    error.inside(format!("{origin}:{}:{}", place.line, place.column))
                }
                _ => error,
            })
        })
    }
}

impl Vocabulary for Machine {
    fn meaning(&self, name: Name) -> Meaning {
        match self.value_of(name) {
            Some(Object::Function(function)) if matches!(function.body().node(), Node::Infix(Op::MapsTo, ..)) => {
                Meaning::Curried
            }
            Some(Object::Function(_) | Object::Program(_)) => Meaning::Function,
            Some(Object::Number(_)) => Meaning::Number,
            Some(Object::Formula(formula)) if formula.as_normal().is_some_and(|expr| expr.is_constant()) => {
                Meaning::Number
            }
            Some(_) => Meaning::Unknown,
            None => match self.registry.find(name) {
                Some(entry) if entry.arity > 0 => Meaning::Function,
                Some(_) if ["pi", "e", "i", "inf", "ans"].iter().any(|constant| name.spells(constant)) => {
                    Meaning::Number
                }
                _ => Meaning::Unknown,
            },
        }
    }
}
