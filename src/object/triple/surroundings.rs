//! The definitions and contracts that a program may rely on.

use std::cell::RefCell;
use std::sync::Arc;

use super::Triple;
use crate::math::Name;
use crate::object::{Object, Syntax};

/// What the names outside a program mean. It notes what it was asked.
pub struct Surroundings<'a> {
    /// What a name holds: a program as a leaf, a function, or a constant.
    definition: &'a dyn Fn(Name) -> Option<Syntax>,
    /// Triples that may serve as the contracts of recursive programs.
    offered: Vec<Triple>,
    pub(super) used: RefCell<Vec<(Name, Syntax)>>,
    /// The triple itself, and then the contracts that were used.
    pub(super) procedures: RefCell<Vec<Triple>>,
    /// The contracts that were called, by their places.
    pub(super) called: RefCell<Vec<usize>>,
}

impl<'a> Surroundings<'a> {
    pub fn new(definition: &'a dyn Fn(Name) -> Option<Syntax>, offered: Vec<Triple>) -> Self {
        let (used, procedures, called) = Default::default();
        Self { definition, offered, used, procedures, called }
    }

    pub(super) fn definition(&self, name: Name) -> Option<Syntax> {
        let (value, mut used) = ((self.definition)(name)?, self.used.borrow_mut());
        if used.iter().all(|known| known.0 != name) {
            used.push((name, value.clone()));
        }
        Some(value)
    }

    pub(super) fn program(&self, name: Name) -> Option<Arc<str>> {
        match self.definition(name)?.as_leaf()? {
            Object::Program(program) => Some(program.body().clone()),
            _ => None,
        }
    }

    /// Whether its text leads back to its name, through other programs and functions or not.
    fn is_recursive(&self, name: Name) -> bool {
        let (mut open, mut seen) = (vec![name], Vec::new());
        while let Some(caller) = open.pop() {
            let body = self.program(caller).unwrap_or_default();
            let words =
                body.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|it| !it.is_empty());
            let named = self.definition(caller).map(|it| it.free_names()).unwrap_or_default();
            for word in words.map(Name::new).chain(named) {
                if !seen.contains(&word) {
                    seen.push(word);
                    open.push(word);
                }
            }
        }
        seen.contains(&name)
    }

    /// The contract of a recursive program or function, with its place among the procedures.
    pub(super) fn contract(&self, name: Name) -> Option<(usize, Triple)> {
        let body = self.program(name);
        let is_about = |triple: &Triple| {
            Some(triple.program.body()) == body.as_ref() || triple.forwards_to(name)
        };
        let mut procedures = self.procedures.borrow_mut();
        if !procedures.iter().chain(&self.offered).any(is_about) || !self.is_recursive(name) {
            return None;
        }
        if !procedures.iter().any(is_about) {
            procedures.extend(self.offered.iter().find(|it| is_about(it)).cloned());
        }
        let place = procedures.iter().position(is_about)?;
        self.called.borrow_mut().push(place);
        Some((place, procedures[place].clone()))
    }
}
