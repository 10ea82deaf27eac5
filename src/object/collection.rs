//! Lists and sets of objects.

use std::ops::Deref;
use std::sync::Arc;

use super::Object;
use crate::budget::Limit;
use crate::math::Result;

/// The entries of a tuple or a vector, within the limits on their number and their nesting.
#[derive(Clone, Debug)]
pub struct List(Arc<(Vec<Object>, usize)>);

impl List {
    pub fn new(entries: impl IntoIterator<Item = Object>) -> Result<Self> {
        let entries: Vec<Object> = entries.into_iter().take(Limit::Entries.most() + 1).collect();
        let nesting = 1 + entries.iter().map(Object::nesting).max().unwrap_or(0);
        Limit::Entries.check(entries.len())?;
        Limit::Nesting.check(nesting)?;
        Ok(Self(Arc::new((entries, nesting))))
    }

    pub(super) fn nesting(&self) -> usize {
        self.0.1
    }
}

impl Deref for List {
    type Target = [Object];

    fn deref(&self) -> &[Object] {
        &self.0.0
    }
}

/// A listed set: its members in the order of objects, each once.
#[derive(Clone, Debug)]
pub struct Set(List);

impl Set {
    pub fn new(members: impl IntoIterator<Item = Object>) -> Result<Self> {
        let mut members: Vec<Object> = members.into_iter().collect();
        members.sort();
        members.dedup_by(|a, b| a == b || a.has_value_of(b));
        List::new(members).map(Self)
    }

    pub(super) fn list(&self) -> &List {
        &self.0
    }
}

impl Deref for Set {
    type Target = [Object];

    fn deref(&self) -> &[Object] {
        &self.0
    }
}
