//! Lists and sets of objects.
//!
//! A long vector may stay packed as a `Column`, whose cells may hold any object again, so this and
//! `dataset` name each other.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::{Arc, OnceLock, Weak};

use super::Object;
use super::dataset::{Cell, Column};
use crate::budget::{self, Limit};
use crate::math::Result;

/// The entries of a tuple or a vector, within the limits on their number and their nesting.
#[derive(Clone, Debug)]
pub struct List(Arc<Content>);

type Content = (Vec<Object>, Bulk, Option<Box<Packed>>);

/// What a list was copied from. Once nothing else holds that, it serves as the next copy, so that
/// changing a list that a variable still holds costs a few steps.
#[derive(Clone)]
pub struct Original {
    list: List,
    /// Any change that is not on record parts the copy from this.
    copy: Weak<Content>,
    changed: Vec<usize>,
}

/// A long column in the place of the entries, which are made when they are first asked for.
#[derive(Clone, Debug)]
struct Packed(Column, OnceLock<Vec<Object>>);

impl Packed {
    #[cold]
    fn entries(&self) -> &[Object] {
        self.1.get_or_init(|| self.0.objects())
    }
}

/// How many collections lie inside one another, and how many entries they have together.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bulk {
    pub nesting: u32,
    pub entries: u32,
    pub holding: Holding,
}

/// What may lie in a collection at worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Holding {
    #[default]
    ExactNumbers,
    NumbersAndTruths,
    Anything,
}

impl List {
    /// Shared parts cost no memory, but printing and saving write each out. This leaves room for the largest power set.
    const INNER_ENTRIES_EACH: usize = 16;

    pub fn new(entries: impl IntoIterator<Item = Object>) -> Result<Self> {
        let entries: Vec<Object> = entries.into_iter().take(Limit::Entries.most() + 1).collect();
        Limit::Entries.check(entries.len())?;
        budget::poll()?;
        let own = Bulk { nesting: 1, entries: entries.len() as u32, holding: Holding::default() };
        let bulk = entries.iter().map(Object::bulk).fold(own, |all, inner| Bulk {
            nesting: all.nesting.max(inner.nesting + 1),
            entries: all.entries.saturating_add(inner.entries),
            holding: all.holding.max(inner.holding),
        });
        Limit::Nesting.check(bulk.nesting as usize)?;
        Limit::Entries.check(bulk.entries as usize / Self::INNER_ENTRIES_EACH)?;
        Ok(Self(Arc::new((entries, bulk, None))))
    }

    /// The cells of a column that holds no collection.
    pub(super) fn packed(column: Column) -> Self {
        let own = |cell| match cell {
            Cell::Other(object) => object.bulk().holding,
            Cell::Text(_) | Cell::Day(_) | Cell::Clock(_) => Holding::Anything,
            _ => Holding::NumbersAndTruths,
        };
        let holding = column.cells().map(own).max().unwrap_or_default();
        let bulk = Bulk { nesting: 1, entries: column.rows() as u32, holding };
        Self(Arc::new((Vec::new(), bulk, Some(Box::new(Packed(column, OnceLock::new()))))))
    }

    /// The entries as a column, if they are packed.
    pub fn column(&self) -> Option<&Column> {
        self.0.2.as_ref().map(|packed| &packed.0)
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(super) fn bulk(&self) -> Bulk {
        self.0.1
    }

    /// The entries, to be changed.
    fn unpacked(&mut self) -> (&mut Vec<Object>, &mut Bulk) {
        let (entries, bulk, packed) = Arc::make_mut(&mut self.0);
        if let Some(packed) = packed.take() {
            let Packed(column, made) = *packed;
            *entries = made.into_inner().unwrap_or_else(|| column.objects());
        }
        (entries, bulk)
    }

    /// Whether `replace` may put this entry at a place: it must leave the nesting as it is.
    pub fn admits(&self, place: usize, entry: &Object) -> bool {
        let (all, new) = (self.bulk(), entry.bulk());
        self.get(place).is_some_and(|old| old.bulk().nesting == new.nesting)
            && all.entries as usize + new.entries as usize <= Limit::Entries.most()
    }

    /// Changes an entry and returns the old one. Only a list that is shared is copied.
    pub fn replace(&mut self, place: usize, entry: Object) -> Object {
        let ((entries, bulk), new) = (self.unpacked(), entry.bulk());
        let old = std::mem::replace(&mut entries[place], entry);
        bulk.entries = bulk.entries - old.bulk().entries + new.entries;
        bulk.holding = bulk.holding.max(new.holding);
        old
    }

    /// `replace`, where `original` is what the last call left.
    pub fn replace_reusing(
        &mut self,
        place: usize,
        entry: Object,
        original: &mut Option<Original>,
    ) -> Object {
        let known =
            original.take().filter(|it| std::ptr::eq(it.copy.as_ptr(), Arc::as_ptr(&self.0)));
        let known = known.map(|it| (it.list, it.changed));
        let kept = match known {
            _ if Arc::strong_count(&self.0) == 1 => known.filter(|it| it.1.len() < self.len() / 4),
            Some((mut list, mut changed)) if Arc::strong_count(&list.0) == 1 => {
                for place in changed.drain(..) {
                    list.replace(place, self[place].clone());
                }
                Some((std::mem::replace(self, list), changed))
            }
            _ => Some((self.clone(), Vec::new())),
        };
        let old = self.replace(place, entry);
        *original = kept.map(|(list, mut changed)| {
            changed.push(place);
            Original { list, copy: Arc::downgrade(&self.0), changed }
        });
        old
    }

    /// Whether `append` stays within the limits.
    pub fn has_room_for(&self, more: &Self) -> bool {
        self.bulk().entries as usize + more.bulk().entries as usize <= Limit::Entries.most() / 2
    }

    /// Adds entries at the end. Only a list that is shared is copied.
    pub fn append(&mut self, more: &Self) {
        let ((entries, bulk), new) = (self.unpacked(), more.bulk());
        entries.extend_from_slice(more);
        bulk.nesting = bulk.nesting.max(new.nesting);
        bulk.entries += new.entries;
        bulk.holding = bulk.holding.max(new.holding);
    }
}

impl Deref for List {
    type Target = [Object];

    fn deref(&self) -> &[Object] {
        self.0.2.as_ref().map_or(&self.0.0, |packed| packed.entries())
    }
}

/// A listed set: its members in the order of objects, each once.
#[derive(Clone, Debug)]
pub struct Set(List);

impl Set {
    pub fn new(members: impl IntoIterator<Item = Object>) -> Result<Self> {
        let mut members: Vec<Object> = members.into_iter().collect();
        budget::sort_by(&mut members, Object::cmp)?;
        if members.iter().all(Object::is_exact_data) {
            members.dedup();
            return List::new(members).map(Self);
        }
        members.dedup_by(|a, b| a == b || a.has_value_of(b));
        if members.len() > 1 && members.iter().any(Object::may_hide_value) {
            let mut seen: BTreeMap<_, Vec<Object>> = BTreeMap::new();
            members.retain(|member| {
                let mut sketch = Vec::new();
                let Some(()) = member.sketch(&mut sketch) else { return true };
                let alike = seen.entry(sketch).or_default();
                let is_new = !alike.iter().any(|other| other.has_value_of(member));
                alike.extend(is_new.then(|| member.clone()));
                is_new
            });
        }
        List::new(members).map(Self)
    }

    pub(super) fn list(&self) -> &List {
        &self.0
    }

    /// Whether `insert` may add this: both are exact numbers through and through, within the limits.
    pub fn admits(&self, member: &Object) -> bool {
        member.is_exact_data()
            && member.as_number().is_some()
            && self.0.bulk().holding == Holding::ExactNumbers
            && (self.0.bulk().entries as usize) < Limit::Entries.most() / 2
    }

    /// Adds a member, and gives its place if it is new. Only a set that is shared is copied.
    pub fn insert(&mut self, member: &Object) -> Option<usize> {
        let place = self.binary_search(member).err()?;
        let (members, bulk) = self.0.unpacked();
        members.insert(place, member.clone());
        bulk.entries += 1;
        Some(place)
    }
}

impl Deref for Set {
    type Target = [Object];

    fn deref(&self) -> &[Object] {
        &self.0
    }
}
