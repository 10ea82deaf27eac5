//! A session as it is stored. These types are the file format, and change only with its version.
//!
//! A new field needs a default, so that older files still open.

use serde::{Deserialize, Serialize};

use super::Session;
use super::stored_object::{self, Item};
use crate::budget::{self, Limit};
use crate::formats::{Error, Result};
use crate::machine::{Modes, Variables};
use crate::object::Angle;
use crate::render::{Notation, Style};

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(rename = "Session")]
struct Header {
    version: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Session", deny_unknown_fields)]
struct Stored {
    version: u32,
    modes: StoredModes,
    /// Deepest first.
    stack: Vec<Vec<Item>>,
    variables: Vec<(String, Vec<Item>)>,
    history: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Modes", deny_unknown_fields)]
struct StoredModes {
    digits: u32,
    notation: StoredNotation,
    radix: u8,
    degrees: bool,
    word_size: Option<u32>,
}

#[derive(Serialize, Deserialize)]
enum StoredNotation {
    Standard,
    Fixed(u32),
    Scientific(u32),
    Engineering(u32),
}

impl StoredModes {
    fn of(Modes { style, word_size }: Modes) -> Self {
        let notation = match style.notation {
            Notation::Standard => StoredNotation::Standard,
            Notation::Fixed(places) => StoredNotation::Fixed(places),
            Notation::Scientific(places) => StoredNotation::Scientific(places),
            Notation::Engineering(places) => StoredNotation::Engineering(places),
        };
        Self { digits: style.digits, notation, radix: style.radix, degrees: style.angle == Angle::Degrees, word_size }
    }

    /// What belongs to the terminal at hand, and not to the session, is kept from `present`.
    fn restore(self, present: Style) -> Result<Modes> {
        let (notation, places) = match self.notation {
            StoredNotation::Standard => (Notation::Standard, 0),
            StoredNotation::Fixed(places) => (Notation::Fixed(places), places),
            StoredNotation::Scientific(places) => (Notation::Scientific(places), places),
            StoredNotation::Engineering(places) => (Notation::Engineering(places), places),
        };
        Limit::Digits.check(self.digits.max(places) as usize)?;
        budget::check_magnitude(self.word_size.unwrap_or(0).into())?;
        if self.digits == 0 || ![2, 8, 10, 16].contains(&self.radix) {
            return Err(damaged("its modes are impossible"));
        }
        let angle = if self.degrees { Angle::Degrees } else { Angle::Radians };
        Ok(Modes {
            style: Style { digits: self.digits, notation, radix: self.radix, angle, ..present },
            word_size: self.word_size,
        })
    }
}

pub(super) fn damaged(how: impl std::fmt::Display) -> Error {
    Error::Refused(format!("this session file is damaged: {how}"))
}

pub fn write(Session { machine, history, .. }: &Session) -> Result<String> {
    let stored = Stored {
        version: VERSION,
        modes: StoredModes::of(machine.modes),
        stack: machine.stack.objects().iter().map(stored_object::items).collect(),
        variables: machine
            .variables
            .all()
            .into_iter()
            .map(|(name, value)| (name.to_string(), stored_object::items(value)))
            .collect(),
        history: history.clone(),
    };
    // One object a line.
    let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
    ron::ser::to_string_pretty(&stored, layout)
        .map(|text| text + "\n")
        .map_err(|error| Error::Refused(error.to_string()))
}

/// Fills the session from the text, or leaves it as it is.
pub fn read(text: &str, session: &mut Session) -> Result<()> {
    let stored = ron::from_str::<Stored>(text);
    let version =
        stored.as_ref().map(|stored| stored.version).ok().or_else(|| Some(ron::from_str::<Header>(text).ok()?.version));
    if let Some(newer) = version.filter(|&version| version > VERSION) {
        return Err(Error::Refused(format!(
            "this session is in format version {newer}, from a newer Kladblok; this one reads up to version {VERSION}"
        )));
    }
    let stored = stored.map_err(damaged)?;
    let modes = stored.modes.restore(session.machine.modes.style)?;
    let stack = stored.stack.into_iter().map(stored_object::object).collect::<Result<Vec<_>>>()?;
    Limit::Entries.check(stack.len())?;
    let mut variables = Variables::default();
    for (name, items) in stored.variables {
        variables.set(stored_object::name(&name)?, Some(stored_object::object(items)?));
    }
    session.machine.stack.clear();
    session.machine.stack.extend(stack).map_err(damaged)?;
    (session.machine.variables, session.machine.modes) = (variables, modes);
    if session.history.is_empty() {
        session.history = stored.history;
    }
    Ok(())
}
