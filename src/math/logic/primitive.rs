//! The names of the kernel's rules, and what a rule says when it does not fit. None of this makes a theorem.

use super::{Formula, Term};
use crate::math::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Premise,
    Assumption,
    Conjunction,
    Left,
    Right,
    Cases,
    Contradiction,
    Definition,
    Generalisation,
    Instance,
    Reflexivity,
    Substitution,
    Ring,
    Arithmetic,
    Induction,
    Defined,
    Assign,
    Assert,
    Call,
    Sequence,
    Choice,
    Loop,
    Consequence,
    Program,
}

impl Primitive {
    /// Whether it takes every thing for a real number.
    pub fn is_about_numbers(self) -> bool {
        matches!(self, Self::Ring | Self::Arithmetic | Self::Induction)
    }
}

/// Why a rule does not give a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Objection {
    /// The rule uses another number of lines.
    Count,
    /// No earlier line has this number.
    Unavailable(usize),
    /// What the rule needs, and the formula that it found there.
    Needs(&'static str, Formula),
    /// What the rule needs, and does not find at all.
    Lacks(&'static str),
    Differs {
        wanted: Formula,
        found: Formula,
    },
    /// An assumption of a line that is used, which the conclusion leaves out.
    Dropped(Formula),
    /// A variable that has to be arbitrary, and a formula in which it is free.
    NotArbitrary(Name, Formula),
    /// A term of a conclusion, or else the conclusion as a whole, and the unproved condition for it to have a value.
    Undefined(Option<Term>, Formula),
    /// A symbol of a conclusion that is no real number, although the proof takes all things for such.
    Unreal(String),
}

pub(super) fn found<T>(
    part: Option<T>,
    wanted: &'static str,
    formula: &Formula,
) -> Result<T, Objection> {
    part.ok_or_else(|| Objection::Needs(wanted, formula.clone()))
}

pub(super) fn needs(holds: bool, wanted: &'static str, formula: &Formula) -> Result<(), Objection> {
    found(holds.then_some(()), wanted, formula)
}

pub(super) fn same(wanted: &Formula, found: &Formula) -> Result<(), Objection> {
    if wanted == found {
        Ok(())
    } else {
        Err(Objection::Differs { wanted: wanted.clone(), found: found.clone() })
    }
}
