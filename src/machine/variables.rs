//! The user's variables.

use std::sync::Arc;

use crate::math::Name;
use crate::object::Object;

const PAGE: usize = 64;

type Page = [Option<(Name, Object)>; PAGE];

/// A table by name index, in shared pages: a snapshot is one pointer, and a store after it copies one page.
#[derive(Clone, Debug, Default)]
pub struct Variables(Arc<Vec<Option<Arc<Page>>>>);

impl Variables {
    #[inline]
    pub fn get(&self, name: Name) -> Option<&Object> {
        let page = self.0.get(name.index() / PAGE)?.as_ref()?;
        page[name.index() % PAGE].as_ref().map(|(_, value)| value)
    }

    pub fn set(&mut self, name: Name, value: Option<Object>) {
        let (pages, place) = (Arc::make_mut(&mut self.0), name.index() / PAGE);
        if pages.len() <= place {
            pages.resize(place + 1, None);
        }
        let page = pages[place].get_or_insert_with(|| Arc::new([const { None }; PAGE]));
        Arc::make_mut(page)[name.index() % PAGE] = value.map(|value| (name, value));
    }

    /// Alphabetically.
    pub fn all(&self) -> Vec<(Name, &Object)> {
        let slots = self.0.iter().flatten().flat_map(|page| page.iter().flatten());
        let mut all: Vec<(Name, &Object)> = slots.map(|(name, value)| (*name, value)).collect();
        all.sort_by_key(|(name, _)| *name);
        all
    }
}
