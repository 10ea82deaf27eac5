//! Terms. Only the rules of arithmetic give a symbol other than `=` a meaning.
//!
//! A triple is a symbol, and holds formulas and so terms again. That is why this and `hoare` name
//! each other.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use super::{Specification, Triple};
use crate::math::Name;
use crate::math::number::Number;

/// A function or a relation. The same symbol on another number of arguments is another function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Name(Name),
    /// An operator or a pair of brackets, by its spelling.
    Sign(Name),
    Numeral(Arc<Number>),
    /// A sum or a product of its third argument, for an index from the first argument to the second.
    Series {
        is_sum: bool,
        label: Label,
    },
    /// The index of a series, counted outwards from 0.
    Index(usize),
    /// These two are statements by themselves, about all values of their variables.
    Triple(Arc<Triple>),
    Program(Arc<Specification>),
}

impl Symbol {
    /// Whether its argument at this place has an index of its own.
    pub fn binds_in(&self, place: usize) -> bool {
        place == 2 && matches!(self, Self::Series { .. })
    }

    pub fn equality() -> Self {
        static SIGN: OnceLock<Name> = OnceLock::new();
        Self::Sign(*SIGN.get_or_init(|| Name::new("=")))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// The variable of a quantifier, counted outwards from 0 (de Bruijn). Having no name, it can capture nothing.
    Bound(usize),
    /// A free variable, which also serves as a constant.
    Free(Name),
    Apply(Symbol, Arc<[Term]>),
}

impl Term {
    pub fn arguments(&self) -> &[Self] {
        if let Self::Apply(_, arguments) = self { arguments } else { &[] }
    }

    /// Every subterm, each before its arguments.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            open.pop().inspect(|term| open.extend(term.arguments().iter().rev()))
        })
    }

    /// Whether it has a value outside the quantifiers that it stands in.
    pub fn is_closed(&self) -> bool {
        self.stays_within(0, false)
    }

    pub fn has_outer_index(&self) -> bool {
        !self.stays_within(0, true)
    }

    fn stays_within(&self, series: usize, may_be_bound: bool) -> bool {
        match self {
            Self::Bound(_) => may_be_bound,
            Self::Free(_) => true,
            Self::Apply(Symbol::Index(index), _) => *index < series,
            Self::Apply(symbol, arguments) => arguments.iter().enumerate().all(|(place, it)| {
                it.stays_within(series + usize::from(symbol.binds_in(place)), may_be_bound)
            }),
        }
    }

    /// The term with the variables that `value` knows replaced.
    pub fn replace(&self, value: &impl Fn(&Self) -> Option<Self>) -> Self {
        match self {
            Self::Apply(symbol, arguments) => Self::Apply(
                symbol.clone(),
                arguments.iter().map(|argument| argument.replace(value)).collect(),
            ),
            variable => value(variable).unwrap_or_else(|| variable.clone()),
        }
    }

    /// The arguments in pairs, if both terms apply the same function.
    pub fn zip<'a>(
        &'a self,
        other: &'a Self,
    ) -> Option<impl Iterator<Item = (&'a Self, &'a Self)>> {
        match (self, other) {
            (Self::Apply(f, xs), Self::Apply(g, ys)) if f == g && xs.len() == ys.len() => {
                Some(xs.iter().zip(&ys[..]))
            }
            _ => None,
        }
    }
}

/// The name that a bound variable is shown with. All labels are equal.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Label(pub Name);

impl PartialEq for Label {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Label {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
