//! The object stack, which remembers what a line took from it.

use super::quick::{small, small_object};
use super::{Error, Result};
use crate::budget::{self, Limit};
use crate::object::Object;

/// Taking a line back costs what the line changed, however deep the stack is.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    objects: Vec<Object>,
    open: Change,
}

/// How to get an earlier stack back: keep the deepest `kept` objects, and put `removed` on them in reverse.
#[derive(Clone, Debug, Default)]
pub struct Change {
    kept: usize,
    removed: Vec<Object>,
}

impl Stack {
    /// Deepest first.
    #[inline(always)]
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.objects.len()
    }

    #[inline(always)]
    pub fn push(&mut self, object: Object) -> Result<()> {
        if self.objects.len() < self.objects.capacity()
            && self.objects.len() < Limit::Entries.most()
        {
            self.objects.push(object);
            return Ok(());
        }
        self.push_when_full(object)
    }

    #[cold]
    fn push_when_full(&mut self, object: Object) -> Result<()> {
        Limit::Entries.check(self.objects.len())?;
        if self.objects.len() == self.objects.capacity() {
            budget::grow(&mut self.objects)?;
        }
        self.objects.push(object);
        Ok(())
    }

    pub fn extend(&mut self, objects: impl IntoIterator<Item = Object>) -> Result<()> {
        objects.into_iter().try_for_each(|object| self.push(object))
    }

    /// The top `count` objects, deepest first.
    pub fn top(&self, count: usize) -> Result<&[Object]> {
        let depth = self.depth();
        let start = depth.checked_sub(count).ok_or_else(|| {
            Error::new(format!("needs {count} levels, but the stack has {depth}"))
        })?;
        Ok(&self.objects[start..])
    }

    /// Takes the top `count` objects, deepest first.
    pub fn take(&mut self, count: usize) -> Result<Vec<Object>> {
        let start = self.depth() - self.top(count)?.len();
        self.remember_from(start);
        Ok(self.objects.split_off(start))
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Object> {
        self.remember_from(self.objects.len().checked_sub(1)?);
        self.objects.pop()
    }

    /// `push` for a small integer. With the capacity known to suffice, it is built in its place and not copied there.
    #[inline(always)]
    pub(super) fn push_small(&mut self, n: i64) -> Result<()> {
        if self.objects.len() < self.objects.capacity()
            && self.objects.len() < Limit::Entries.most()
        {
            self.objects.push(small_object(n));
            return Ok(());
        }
        self.push_slowly(n)
    }

    #[cold]
    fn push_slowly(&mut self, n: i64) -> Result<()> {
        self.push(small_object(n))
    }

    #[inline(always)]
    pub(super) fn push_copy(&mut self, object: &Object) -> Result<()> {
        match small(object) {
            Some(n) => self.push_small(n),
            None => self.push(object.clone()),
        }
    }

    /// Removes the top object, which is known to own no memory, without reading it.
    #[inline(always)]
    pub(super) fn forget_top(&mut self) {
        std::mem::forget(self.pop());
    }

    /// The objects that the open change has pushed itself, which it may therefore alter in place.
    #[inline(always)]
    pub(super) fn fresh(&mut self) -> &mut [Object] {
        &mut self.objects[self.open.kept..]
    }

    /// Makes the top objects fresh, by remembering them as they are.
    pub(super) fn refresh(&mut self, count: usize) {
        self.remember_from(self.depth().saturating_sub(count));
    }

    pub fn clear(&mut self) {
        self.remember_from(0);
        self.objects.clear();
    }

    #[inline(always)]
    fn remember_from(&mut self, start: usize) {
        if start < self.open.kept {
            self.open.removed.extend(self.objects[start..self.open.kept].iter().rev().cloned());
            self.open.kept = start;
        }
    }

    /// Whether anything was pushed or taken since the last seal.
    pub fn is_changed(&self) -> bool {
        self.open.kept != self.objects.len() || !self.open.removed.is_empty()
    }

    /// How many of the deepest objects the open change has left alone, and what it took from above them, top first.
    pub(super) fn open_change(&self) -> (usize, &[Object]) {
        (self.open.kept, &self.open.removed)
    }

    /// Ends the open change and begins another.
    pub fn seal(&mut self) -> Change {
        std::mem::replace(&mut self.open, Change { kept: self.objects.len(), removed: Vec::new() })
    }

    /// Opens the change that was sealed last again, and adds to it what has happened since.
    pub(super) fn resume(&mut self, outer: Change) {
        let inner = std::mem::replace(&mut self.open, outer);
        if let Some(deeper) = self.open.kept.checked_sub(inner.kept) {
            self.open.removed.extend_from_slice(&inner.removed[inner.removed.len() - deeper..]);
            self.open.kept = inner.kept;
        }
    }

    /// Takes back the change that was sealed last, and tells how to make it again.
    pub fn revert(&mut self, change: Change) -> Change {
        self.remember_from(change.kept);
        self.objects.truncate(change.kept);
        self.objects.extend(change.removed.into_iter().rev());
        self.seal()
    }
}
