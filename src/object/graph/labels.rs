//! The labels of a graph's vertices.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::budget::{self, Stop};
use crate::math::number::Number;
use crate::object::{Angle, Object};

/// Distinct and ascending.
#[derive(Clone, Debug)]
pub enum Labels {
    /// From 1 up to this number.
    Numbered(usize),
    Listed(Arc<[Object]>),
}

impl Labels {
    /// From labels in any order, of which repeats count once.
    pub fn new(mut labels: Vec<Object>) -> Result<Self, Stop> {
        budget::sort_by(&mut labels, Object::cmp)?;
        labels.dedup();
        let counts = |(v, label): (usize, &Object)| matches!(label, Object::Number(Number::Integer(n)) if n.to() == Some(v + 1));
        Ok(if labels.iter().enumerate().all(counts) {
            Self::Numbered(labels.len())
        } else {
            Self::Listed(labels.into())
        })
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Numbered(count) => *count,
            Self::Listed(labels) => labels.len(),
        }
    }

    pub fn get(&self, v: usize) -> Object {
        match self {
            Self::Numbered(_) => (v + 1).into(),
            Self::Listed(labels) => labels[v].clone(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Object> + '_ {
        (0..self.count()).map(|v| self.get(v))
    }

    /// The vertex with exactly this label.
    pub fn place(&self, label: &Object) -> Option<usize> {
        match self {
            Self::Numbered(count) => {
                let number = label.as_number()?.as_rational()?.as_integer()?.to::<usize>()?;
                number.checked_sub(1).filter(|v| v < count)
            }
            Self::Listed(labels) => labels.binary_search(label).ok(),
        }
    }

    /// The vertex that a user means: a name also finds the text that spells it, as files give texts.
    pub fn find(&self, label: &Object) -> Option<usize> {
        self.place(label).or_else(|| {
            let name = label.as_formula()?.tree(Angle::Radians).as_name()?;
            self.place(&name.as_str().into())
        })
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Numbered(a), Self::Numbered(b)) => a.cmp(b),
            _ => self.iter().cmp(other.iter()),
        }
    }
}
