//! The last steps that the kernel took, in a form that allocates nothing.

use super::Entry;
use super::quick::small_object;
use crate::object::{List, Object};

pub(super) struct Recent {
    /// The last word that computed, if it was the kernel that did it.
    pub word: Option<&'static Entry>,
    /// Its arguments if they were machine integers. `objects` is then left over from an earlier word.
    pub small: Option<[i64; 2]>,
    pub objects: [Object; 2],
    pub edit: Option<Edit>,
    /// The last command, with how often something had been computed by then.
    pub command: Option<(&'static Entry, [Object; 2], u64)>,
}

/// How the first of the objects was changed in place.
#[derive(Clone)]
pub(super) enum Edit {
    /// The place of the entry, and what stood there.
    Replaced(usize, Object),
    /// The length that it had.
    Appended(usize),
    /// The place of the new member of a set, if it was new.
    Inserted(Option<usize>),
}

impl Default for Recent {
    fn default() -> Self {
        let objects = [small_object(0), small_object(0)];
        Self { word: None, small: None, objects, edit: None, command: None }
    }
}

/// Every line copies it several times, so what is left over from earlier words is left out.
impl Clone for Recent {
    #[inline]
    fn clone(&self) -> Self {
        let (word, small, command) = (self.word, self.small, self.command.clone());
        match word.is_some() && small.is_none() {
            true => Self {
                word,
                small,
                command,
                objects: self.objects.clone(),
                edit: self.edit.clone(),
            },
            false => Self { word, small, command, ..Self::default() },
        }
    }
}

impl Recent {
    /// The word with its arguments as it got them.
    pub fn computation(&self) -> Option<(&'static Entry, Vec<Object>)> {
        let word = self.word?;
        if let Some(small) = self.small {
            return Some((word, small.map(small_object).into()));
        }
        let mut arguments = self.objects[..word.arity.min(2)].to_vec();
        match &self.edit {
            Some(Edit::Replaced(place, old)) => {
                let new = arguments[0].cells_mut()?.replace(*place, old.clone());
                arguments.push(new);
            }
            Some(Edit::Appended(length)) => {
                let cells = arguments[0].cells_mut()?;
                *cells = List::new(cells[..*length].iter().cloned()).ok()?;
            }
            Some(Edit::Inserted(Some(place))) => {
                let members = arguments[0].entries()?;
                let others = members[..*place].iter().chain(&members[place + 1..]);
                arguments[0] = Object::set(others.cloned()).ok()?;
            }
            Some(Edit::Inserted(None)) | None => {}
        }
        Some((word, arguments))
    }
}
