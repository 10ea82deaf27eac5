//! The names of the words that can be verified.

use crate::math::Name;
use crate::math::logic::Operation;

/// Each takes so many objects, and leaves these, counted from the deepest.
pub const SHUFFLES: [(&str, usize, &[usize]); 9] = [
    ("dup", 1, &[0, 0]),
    ("dup2", 2, &[0, 1, 0, 1]),
    ("drop", 1, &[]),
    ("drop2", 2, &[]),
    ("swap", 2, &[1, 0]),
    ("over", 2, &[0, 1, 0]),
    ("rot", 3, &[1, 2, 0]),
    ("print", 1, &[]),
    ("because", 1, &[]),
];

pub const COUNTED: [&str; 5] = ["dupn", "dropn", "roll", "rolld", "pick"];

pub const COMMANDS: [&str; 7] = ["sto", "rcl", "eval", "assert", "error", "invariant", "variant"];

pub const SETS: [&str; 5] = ["Natural", "Integer", "Rational", "Real", "Boolean"];

/// Beside what the rules of arithmetic know: the functions of one number that have a real value throughout their domains.
const ELEMENTARY: [&str; 22] = [
    "sq", "chs", "exp", "ln", "log", "log2", "round", "sin", "cos", "tan", "cot", "sec", "csc",
    "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
];

pub fn among(words: &[&'static str], name: Name) -> Option<&'static str> {
    words.iter().copied().find(|word| name.spells(word))
}

/// How many numbers a function takes.
pub fn arity(name: Name) -> Option<usize> {
    let known = [2, 1].into_iter().find(|&count| Operation::named(name, count).is_some());
    known.or_else(|| among(&ELEMENTARY, name).map(|_| 1))
}

/// Whether a global variable of this name would hide a word that has been taken at its usual meaning.
pub fn is_word(name: Name) -> bool {
    arity(name).is_some()
        || SHUFFLES.iter().any(|it| name.spells(it.0))
        || among(
            &[&COUNTED[..], &COMMANDS, &SETS, &["sum", "product", "inf", "undefined", "ans"]]
                .concat(),
            name,
        )
        .is_some()
}
