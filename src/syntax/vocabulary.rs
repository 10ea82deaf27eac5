//! What reading needs to know about names and modes.

use super::Op;
use crate::math::Name;

/// What a name stands for, as far as reading needs to know: the space operator applies a function and else multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Function,
    /// A function whose result is a function again.
    Curried,
    Number,
    Unknown,
}

pub trait Vocabulary {
    fn meaning(&self, name: Name) -> Meaning;

    /// How many arguments the function of this name takes.
    fn arity(&self, _: Name) -> Option<usize> {
        None
    }

    /// The operators that the user has declared.
    fn operators(&self) -> &[Op] {
        &[]
    }

    /// Whether the name is the user's, and so hides a keyword.
    fn is_defined(&self, _: Name) -> bool {
        false
    }

    /// Whether the name is that of a word which the first release lacks, so that a script may use it as a symbol.
    fn is_added(&self, _: Name) -> bool {
        false
    }

    /// Whether people mean a word that takes arguments by the name.
    fn is_word(&self, _: Name) -> bool {
        false
    }

    /// The symbol of the unit that a name spells.
    fn unit(&self, name: &str) -> Option<Name> {
        crate::math::daily::unit::catalogue::symbol(name)
    }

    /// Whether a unit may follow a number without `_`, and a date stand without quotes.
    fn has_bare_units(&self) -> bool {
        false
    }

    /// Whether a line is a row of tokens, and not one formula.
    fn is_rpn(&self) -> bool {
        true
    }

    /// Whether some lines are one formula, although others are rows of tokens.
    fn is_mixed(&self) -> bool {
        false
    }

    /// Whether this line is such a formula.
    fn is_on_paper(&self, _line: &str) -> bool {
        false
    }

    /// How to write a line that cannot be read as a row of tokens.
    fn advice(&self, _line: &str) -> Option<String> {
        None
    }
}

/// For reading data, whose meaning must not depend on what the user has defined.
pub struct NoNames;

impl Vocabulary for NoNames {
    fn meaning(&self, _: Name) -> Meaning {
        Meaning::Unknown
    }
}
