//! Sums: flattened, sorted, and with like terms collected.

use super::{Expr, Node};
use crate::budget::{self, Limit};
use crate::math::number::Number;
use crate::math::{Error, Result};

/// Sorting more terms takes long enough to be cancelled.
const SORTED_AT_ONCE: usize = 1 << 14;

impl Expr {
    pub fn plus(&self, other: &Self) -> Result<Self> {
        match (self.as_number(), other.as_number()) {
            (Some(a), Some(b)) => Ok(a.plus(b)?.into()),
            _ => Self::sum([self.clone(), other.clone()]),
        }
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&other.negated()?)
    }

    pub fn negated(&self) -> Result<Self> {
        self.scaled(&Number::MINUS_ONE)
    }

    /// Times a number, term by term.
    pub fn scaled(&self, factor: &Number) -> Result<Self> {
        let scale = |term: &Self| {
            let (coefficient, rest) = term.split_coefficient();
            Self::from_parts(coefficient.times(factor)?, rest)
        };
        match self.node() {
            Node::Sum(terms) => Self::sum(terms.iter().map(scale).collect::<Result<Vec<_>>>()?),
            _ if self.infinite_sign().is_some() => self.times(&factor.clone().into()),
            _ => scale(self),
        }
    }

    pub fn sum(addends: impl IntoIterator<Item = Self>) -> Result<Self> {
        let mut terms = Vec::new();
        for addend in addends {
            budget::poll()?;
            // A number times a sum is multiplied out here, so that its terms can meet their like.
            match addend.split_coefficient() {
                (factor, [inner]) if inner.terms().len() > 1 && !factor.is_one() => {
                    terms.extend_from_slice(inner.scaled(factor)?.terms());
                }
                _ => terms.extend_from_slice(addend.terms()),
            }
        }
        if let Some(sign) = terms.iter().find_map(Self::infinite_sign) {
            return match terms.iter().any(|term| term.infinite_sign() == Some(sign.reverse())) {
                true => Err(Error::undefined("infinity minus infinity")),
                false if terms.iter().any(Self::is_complex_constant) => {
                    Err(Error::undefined("infinity plus a complex number"))
                }
                false => Ok(Self::infinity(sign)),
            };
        }
        // The sort is stable and finds runs, so adding two sums is a merge.
        let order = |a: &Self, b: &Self| a.split_coefficient().1.cmp(b.split_coefficient().1);
        match terms.len() {
            ..SORTED_AT_ONCE => terms.sort_by(order),
            _ => budget::sort_by(&mut terms, order)?,
        }
        let mut collected = Vec::with_capacity(terms.len());
        for like in terms.chunk_by(|a, b| a.split_coefficient().1 == b.split_coefficient().1) {
            let term = match like {
                [only] => only.clone(),
                _ => {
                    let coefficients =
                        Vec::from_iter(like.iter().map(|it| it.split_coefficient().0));
                    Self::from_parts(Number::sum(&coefficients)?, like[0].split_coefficient().1)?
                }
            };
            collected.extend((!term.is_zero()).then_some(term));
        }
        Limit::Entries.check(collected.len())?;
        match collected.as_slice() {
            [] => Ok(Self::zero()),
            [only] => Ok(only.clone()),
            _ => Self::from_normal(Node::Sum(collected)),
        }
    }
}
