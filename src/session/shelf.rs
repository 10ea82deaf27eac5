//! The long columns and texts of the screen's session lie in a folder beside its file, each written once.

use std::collections::HashSet;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::stored_object::damaged;
use super::stored_object::{self, Item};
use crate::formats::replace::{self, Readers};
use crate::formats::{Error, Result, file};
use crate::object::Object;
use crate::object::dataset::Column;

pub struct Shelf {
    folder: PathBuf,
    /// What the save before this one has, and this one, with the names of their files.
    earlier: Vec<(Bulk, String)>,
    current: Vec<(Bulk, String)>,
}

#[derive(Clone)]
enum Bulk {
    Column(Column),
    Text(Arc<str>),
}

impl Bulk {
    fn is_copy_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Column(a), Self::Column(b)) => a.is_copy_of(b),
            (Self::Text(a), Self::Text(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

fn is_name(name: &str) -> bool {
    name.strip_suffix(".ron")
        .is_some_and(|it| it.len() == 32 && it.bytes().all(|it| it.is_ascii_hexdigit()))
}

impl Shelf {
    pub fn beside(session: &Path) -> Self {
        Self {
            folder: session.with_added_extension("columns"),
            earlier: Vec::new(),
            current: Vec::new(),
        }
    }

    /// The items of an object, with the name of a file for each long column or text.
    pub fn items(&mut self, object: &Object) -> Result<Vec<Item>> {
        object.packed_values().map_or(Ok(()), |values| values.afford_packing(0))?;
        let mut items = stored_object::packed_items(object);
        for item in &mut items {
            *item = match item {
                Item::Packed(column) => Item::Shelved(self.put(&Bulk::Column(column.clone()))?),
                Item::Long(text) => Item::Shelved(self.put(&Bulk::Text(text.clone()))?),
                _ => continue,
            };
        }
        Ok(items)
    }

    /// The name of its file, which is written unless it is there.
    fn put(&mut self, bulk: &Bulk) -> Result<String> {
        let mut known = self.current.iter().chain(&self.earlier);
        let known =
            known.find(|(own, name)| own.is_copy_of(bulk) && self.folder.join(name).exists());
        let name = match known {
            Some((_, name)) => name.clone(),
            None => self.write(bulk)?,
        };
        self.current.push((bulk.clone(), name.clone()));
        Ok(name)
    }

    /// A file is named for its content.
    fn write(&self, bulk: &Bulk) -> Result<String> {
        let items = match bulk {
            Bulk::Column(column) => stored_object::column_items(column),
            Bulk::Text(text) => vec![Item::Text(text.to_string())],
        };
        let text = ron::to_string(&items).map_err(|error| Error::Refused(error.to_string()))?;
        let digest = |seed: u8| {
            let mut hasher = DefaultHasher::new();
            (seed, &text).hash(&mut hasher);
            hasher.finish()
        };
        let name = format!("{:016x}{:016x}.ron", digest(0), digest(1));
        let path = self.folder.join(&name);
        if !path.exists() {
            // If there is no folder to be had, writing the file says why.
            let _ = replace::private_folder(&self.folder);
            file::write_for(Readers::Owner, &path, text.as_bytes())?;
        }
        Ok(name)
    }

    /// Once the session's file is written, removes the columns that it no longer names.
    pub fn tidy(&mut self) {
        self.earlier = std::mem::take(&mut self.current);
        let kept: HashSet<&str> = self.earlier.iter().map(|(_, name)| name.as_str()).collect();
        // What cannot be removed only takes room.
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            if entry.file_name().to_str().is_some_and(|name| is_name(name) && !kept.contains(name))
            {
                let _ = fs::remove_file(entry.path());
            }
        }
        if kept.is_empty() {
            let _ = fs::remove_dir(&self.folder);
        }
    }

    /// The items, with the columns that they name. A column that is named twice is read once.
    pub fn fetch(&mut self, mut items: Vec<Item>) -> Result<Vec<Item>> {
        for item in &mut items {
            let Item::Shelved(name) = item else { continue };
            let bulk = match self.earlier.iter().find(|(_, known)| known == name) {
                Some((bulk, _)) => bulk.clone(),
                None => self.earlier.push_mut((self.read(name)?, name.clone())).0.clone(),
            };
            *item = match bulk {
                Bulk::Column(column) => Item::Packed(column),
                Bulk::Text(text) => Item::Long(text),
            };
        }
        Ok(items)
    }

    fn read(&self, name: &str) -> Result<Bulk> {
        let fault = || damaged("a column is impossible");
        let text =
            file::read(&self.folder.join(Some(name).filter(|it| is_name(it)).ok_or_else(fault)?))?;
        Ok(match stored_object::object(ron::from_str(&text).map_err(damaged)?)? {
            Object::Text(text) => Bulk::Text(text),
            vector => Bulk::Column(Column::of_list(vector.list().ok_or_else(fault)?)?),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::store::Store;
    use super::*;
    use crate::testing::Calculator;

    #[test]
    fn a_long_column_is_written_once_and_removed_when_it_is_dropped() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("session.ron");
        let files = || {
            Vec::from_iter(
                fs::read_dir(Shelf::beside(&path).folder)
                    .into_iter()
                    .flatten()
                    .flatten()
                    .map(|it| it.path()),
            )
        };
        let mut calculator = Calculator::new();
        let store =
            Store::open_for_screen(Some(path.clone()), &mut calculator.session).store.unwrap();
        let rows: String = (0..3_000).map(|k| format!("{k}.5,\\\"a,{k}\\\"\\n")).collect();
        calculator.session.run(&format!("\"x,name\\n{rows}\" \"data\" decode dup 1 col")).unwrap();
        store.save(&calculator.session).unwrap();
        assert!(files().len() == 2 && fs::metadata(&path).unwrap().len() < 2_000);

        let mut restored = Calculator::new();
        restored.session.restore(&path).unwrap();
        assert!(restored.stack() == calculator.stack());

        files().iter().for_each(|file| fs::write(file, "untouched").unwrap());
        calculator.session.run("drop 7").unwrap();
        store.save(&calculator.session).unwrap();
        assert!(files().iter().all(|file| fs::read_to_string(file).unwrap() == "untouched"));
        assert!(restored.session.restore(&path).unwrap_err().to_string().contains("damaged"));

        calculator.session.run("clear").unwrap();
        store.save(&calculator.session).unwrap();
        assert!(files().is_empty());
    }
}
