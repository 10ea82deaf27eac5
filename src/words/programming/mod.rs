//! Collections, types and programs.

mod control;
mod functions;
mod lists;
mod membership;
mod modes;
mod quantifiers;
mod sets;
#[cfg(test)]
mod tests;
mod texts;

use crate::machine::{Machine, Result, Subject, argument};
use crate::object::Object;

pub static SUBJECTS: &[&Subject] = &[
    &modes::SUBJECT,
    &lists::SUBJECT,
    &texts::SUBJECT,
    &sets::SUBJECT,
    &quantifiers::SUBJECT,
    &functions::SUBJECT,
    &control::SUBJECT,
];

/// A function, a program, or the quoted name of either or of a word.
struct Callable(Object);

argument!(Callable, "a function or program", 3, object if matches!(object, Object::Function(_) | Object::Program(_)) || object.as_symbol().is_some() => Callable(object.clone()));

impl Callable {
    fn call(&self, machine: &mut Machine, arguments: Vec<Object>) -> Result<Object> {
        let name = self.0.as_symbol();
        let callee = name.and_then(|name| machine.value_of(name)).unwrap_or(&self.0).clone();
        machine.unwatched(|machine| machine.apply(&callee, name, arguments))
    }
}

/// Anything that has members.
struct AnySet(Object);

argument!(AnySet, "a set or type", 1, object if object.is_set() => AnySet(object.clone()));
