//! Hoare's calculus: a small language of commands, and the kernel's rules for it.
//!
//! A triple says that no run from a state with its precondition breaks an assertion, and that every such run which ends
//! does so in a state with its postcondition. Variables hold reals. A program guards each partial function by an assertion.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::primitive::{found, same};
use super::{Formula, Objection, Primitive, Quantifier, Sequent, Shape, Symbol, Term};
use crate::math::Name;

/// What goes with a thing for people and for searches, and is no part of its meaning. All of these are equal.
#[derive(Clone, Debug, Default)]
pub struct Aside<T>(pub T);

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Aside<T> {}

impl<T> Hash for Aside<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Why a program needs an assertion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Duty {
    #[default]
    Assertion,
    Domain,
    Invariant,
    Variant,
    /// The place must not be reached.
    Error,
    /// The precondition of a call.
    Contract,
    Postcondition,
}

#[derive(Clone, Debug, Default)]
pub struct Note {
    /// The row of the program's listing that a command comes from.
    pub row: usize,
    pub duty: Duty,
    /// Of a loop: its place among the loops, from 1 on. Of a call: the place of its contract among the triples.
    pub number: usize,
    /// The arguments of a call, or the variants of a loop.
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// All at once. With no variables it does nothing.
    Assign(Vec<(Name, Term)>),
    Assert(Formula),
    /// Gives the variables any values that make the formula true, as a call with a contract does.
    Choose(Vec<Name>, Formula),
    /// Two or more, none of them a sequence.
    Sequence(Vec<Command>),
    If(Formula, Command, Command),
    /// Runs the first, ends unless the test holds, runs the second, and starts again.
    Loop(Command, Formula, Command),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Command(Arc<(Action, Aside<Note>)>);

impl Command {
    pub fn new(action: Action, note: Note) -> Self {
        Self(Arc::new((action, Aside(note))))
    }

    pub fn sequence(commands: &[Self]) -> Self {
        let steps: Vec<Self> = commands.iter().flat_map(Self::steps).cloned().collect();
        match steps.as_slice() {
            [] => Self::new(Action::Assign(Vec::new()), Note::default()),
            [only] => only.clone(),
            _ => Self::new(Action::Sequence(steps), Note::default()),
        }
    }

    pub fn action(&self) -> &Action {
        &self.0.0
    }

    pub fn note(&self) -> &Note {
        &self.0.1.0
    }

    /// What it does one after the other.
    pub fn steps(&self) -> &[Self] {
        match self.action() {
            Action::Sequence(steps) => steps,
            Action::Assign(values) if values.is_empty() => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// Every command in it, each before its parts.
    pub fn walk(&self) -> Vec<&Self> {
        let (mut open, mut all) = (vec![self], Vec::new());
        while let Some(command) = open.pop() {
            match command.action() {
                Action::Sequence(steps) => open.extend(steps.iter().rev()),
                Action::If(_, a, b) | Action::Loop(a, _, b) => open.extend([b, a]),
                _ => {}
            }
            all.push(command);
        }
        all
    }

    /// The variables that it may change.
    pub fn assigned(&self) -> Vec<Name> {
        let mut all = Vec::new();
        for command in self.walk() {
            let names = match command.action() {
                Action::Assign(values) => values.iter().map(|pair| pair.0).collect(),
                Action::Choose(names, _) => names.clone(),
                _ => Vec::new(),
            };
            for name in names {
                if !all.contains(&name) {
                    all.push(name);
                }
            }
        }
        all
    }

    /// The weakest precondition, if the command is not made of others.
    pub fn axiom(&self, post: &Formula) -> Option<(Primitive, Formula)> {
        Some(match self.action() {
            Action::Assign(values) => (Primitive::Assign, post.with(values)),
            Action::Assert(claim) => {
                (Primitive::Assert, Formula::all(vec![claim.clone(), post.clone()]))
            }
            Action::Choose(names, known) => {
                let bind = |body: Formula, name: &Name| body.quantified(Quantifier::ForAll, *name);
                (Primitive::Call, names.iter().rev().fold(known.implying(post), bind))
            }
            _ => return None,
        })
    }
}

/// What must hold before a test, if one thing must after it holds and another after it fails.
pub fn before_test(test: &Formula, then: &Formula, otherwise: &Formula) -> Formula {
    if then == otherwise {
        return then.clone();
    }
    Formula::all(vec![test.implying(then), test.opposite().implying(otherwise)])
}

/// What is known once a test has come out one way.
pub fn after_test(known: &Formula, test: &Formula, holds: bool) -> Formula {
    Formula::all(vec![known.clone(), if holds { test.clone() } else { test.opposite() }])
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Triple {
    pub pre: Formula,
    pub command: Command,
    pub post: Formula,
}

/// A triple about a program of the calculator, by what it means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Specification {
    /// Its own triple in commands, and then those of the contracts that it relies on.
    pub triples: Vec<Triple>,
    /// How it was written. The type belongs to a higher floor.
    pub written: Aside<Arc<dyn Any + Send + Sync>>,
}

impl Triple {
    pub fn statement(self) -> Formula {
        Formula::new(Shape::Atom(Symbol::Triple(Arc::new(self)), Arc::default()))
    }
}

impl Specification {
    pub fn statement(self) -> Formula {
        Formula::new(Shape::Atom(Symbol::Program(Arc::new(self)), Arc::default()))
    }
}

fn triple(formula: &Formula) -> Result<&Triple, Objection> {
    match formula.shape() {
        Shape::Atom(Symbol::Triple(triple), _) => Ok(triple),
        _ => Err(Objection::Needs("a triple of commands", formula.clone())),
    }
}

/// A triple speaks of all states, so it must not rest on assumptions about one.
fn proved(line: &Sequent) -> Result<&Triple, Objection> {
    match line.assumptions().first() {
        Some(stray) => Err(Objection::Needs("a triple without assumptions", stray.clone())),
        None => triple(&line.claim),
    }
}

fn is_about(used: &Triple, command: &Command) -> Result<(), Objection> {
    let wanted = Triple { command: command.clone(), ..used.clone() };
    same(&wanted.statement(), &used.clone().statement())
}

/// Whether one of the lines leads from `known` to `claim`, unless they are the same.
fn leads(lines: &[&Sequent], known: &Formula, claim: &Formula) -> Result<(), Objection> {
    let parts = known.conjuncts();
    let is_known = |assumed: &Formula| assumed.conjuncts().iter().all(|part| parts.contains(part));
    let does = |line: &&Sequent| line.claim == *claim && line.assumptions().iter().all(is_known);
    if lines.iter().any(does) { Ok(()) } else { same(claim, known) }
}

pub(super) fn check(rule: Primitive, from: &[&Sequent], claim: &Formula) -> Result<(), Objection> {
    // A statement about a program follows from one line for each of its triples.
    if rule == Primitive::Program {
        let Shape::Atom(Symbol::Program(program), _) = claim.shape() else {
            return Err(Objection::Needs("a triple about a program", claim.clone()));
        };
        if from.len() != program.triples.len() {
            return Err(Objection::Count);
        }
        return from.iter().zip(&program.triples).try_for_each(|(line, wanted)| {
            same(&wanted.clone().statement(), &proved(line)?.clone().statement())
        });
    }
    let Triple { pre, command, post } = triple(claim)?;
    match (rule, command.action(), from) {
        (Primitive::Assign | Primitive::Assert | Primitive::Call, _, []) => {
            let axiom = command.axiom(post).filter(|axiom| axiom.0 == rule);
            same(&found(axiom, "a command of its own kind", claim)?.1, pre)
        }
        // Each part starts from what the one before it ends with.
        (Primitive::Sequence, Action::Sequence(_), [_, _, ..]) => {
            let (mut known, mut commands) = (pre, Vec::new());
            for line in from {
                let part = proved(line)?;
                same(known, &part.pre)?;
                commands.push(part.command.clone());
                known = &part.post;
            }
            is_about(triple(claim)?, &Command::sequence(&commands))?;
            same(known, post)
        }
        (Primitive::Choice, Action::If(test, then, otherwise), [m, n]) => {
            let (m, n) = (proved(m)?, proved(n)?);
            is_about(m, then).and(is_about(n, otherwise))?;
            same(&m.post, post).and(same(&n.post, post))?;
            same(&before_test(test, &m.pre, &n.pre), pre)
        }
        // The precondition is the invariant: the part before the test and the part after it lead
        // back to it.
        (Primitive::Loop, Action::Loop(first, test, second), [opening @ .., round]) => {
            let middle = match opening {
                [] if first.steps().is_empty() => pre,
                [line] => {
                    let opening = proved(line)?;
                    is_about(opening, first).and(same(pre, &opening.pre))?;
                    &opening.post
                }
                _ => return Err(Objection::Count),
            };
            let round = proved(round)?;
            is_about(round, second)?;
            same(&after_test(middle, test, true), &round.pre).and(same(pre, &round.post))?;
            same(&after_test(middle, test, false), post)
        }
        (Primitive::Consequence, _, [m, lines @ ..]) => {
            let inner = proved(m)?;
            is_about(inner, command)?;
            leads(lines, pre, &inner.pre).and(leads(lines, &inner.post, post))
        }
        _ => Err(Objection::Needs(
            "a command of its own kind, and a line for each part",
            claim.clone(),
        )),
    }
}
