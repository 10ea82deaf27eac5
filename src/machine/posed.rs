//! The arguments of a word that solves for functions: their names, and their variable.

use super::{Argument, Error, Kind, Machine, Overload, Result, argument};
use crate::math::Name;
use crate::object::{Object, Syntax};

/// The functions that a problem asks for.
pub struct Unknowns {
    pub names: Vec<Name>,
    /// Whether they were given in brackets, as the answer then is.
    pub are_listed: bool,
}

/// The variable that the unknown functions depend on.
pub struct Independent(pub Name);

argument!(Independent, "the variable's name", 5, Object::Formula(formula) if formula.as_symbol().is_some() => Independent(formula.as_symbol()?));

/// The `y` of `y` or of `y(x)`.
pub(super) fn function_name(tree: &Syntax) -> Option<Name> {
    match tree.as_call() {
        Some((name, [argument])) => argument.as_name().map(|_| name),
        _ => tree.as_name(),
    }
}

fn function_names(object: &Object) -> Option<Vec<Name>> {
    let entries = object.entries().unwrap_or(std::slice::from_ref(object));
    let name = |entry: &Object| function_name(&entry.as_formula()?.tree(Default::default()));
    entries.iter().map(name).collect::<Option<Vec<_>>>().filter(|names| !names.is_empty())
}

impl Argument for Unknowns {
    const KIND: Kind = Kind {
        description: "the name of a function or a tuple of them",
        accepts: |object| function_names(object).is_some(),
        specificity: 3,
    };

    fn take(object: &Object, _: &Machine) -> Result<Self> {
        let names = function_names(object).ok_or_else(|| Error::new("needs names of functions"))?;
        Ok(Self { names, are_listed: object.entries().is_some() })
    }
}

pub(super) fn is_posed_to(overload: &Overload) -> bool {
    overload.parameters.get(1).is_some_and(|own| own.1.description == Unknowns::KIND.description)
}
