//! A session as it is stored. These types are the file format, and change only with its version.
//!
//! A new field needs a default, so that older files still open.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::stored_object::{self, Item, StoredOperator, damaged};
use crate::budget::{self, Limit, Stop};
use crate::formats::{Error, Result};
use crate::machine::{Input, Machine, Modes, Variables};
use crate::math::decide::Fact;
use crate::math::expr::Condition;
use crate::object::statement::{operator_of, relation_of};
use crate::object::{Angle, Object};
use crate::render::{Notation, Style};
use crate::syntax::Position;
use crate::syntax::{Op, inert};

const VERSION: u32 = 2;
const WHOLE: &str = "in Integer";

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
    #[serde(default)]
    operators: Vec<(StoredOperator, Vec<Item>)>,
    #[serde(default)]
    overloads: Vec<(String, Vec<Item>)>,
    #[serde(default)]
    help: Vec<(String, String)>,
    /// Each is a formula, with the operator that compares it with 0, or with `WHOLE`.
    #[serde(default)]
    assumptions: Vec<(Vec<Item>, String)>,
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
    /// The word for the input mode; RPN if there is none.
    #[serde(default)]
    input: String,
    #[serde(default)]
    keeps_typed: bool,
    #[serde(default)]
    seed: u64,
    #[serde(default)]
    is_seeded: bool,
}

#[derive(Serialize, Deserialize)]
enum StoredNotation {
    Standard,
    Fixed(u32),
    Scientific(u32),
    Engineering(u32),
}

impl StoredModes {
    fn of(Modes { style, word_size, input, keeps_typed, seed, is_seeded }: Modes) -> Self {
        let notation = match style.notation {
            Notation::Standard => StoredNotation::Standard,
            Notation::Fixed(places) => StoredNotation::Fixed(places),
            Notation::Scientific(places) => StoredNotation::Scientific(places),
            Notation::Engineering(places) => StoredNotation::Engineering(places),
        };
        Self {
            digits: style.digits,
            notation,
            radix: style.radix,
            degrees: style.angle == Angle::Degrees,
            word_size,
            input: input.name().into(),
            keeps_typed,
            seed,
            is_seeded,
        }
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
            input: Input::ALL
                .into_iter()
                .find(|input| input.name() == self.input)
                .unwrap_or_default(),
            keeps_typed: self.keeps_typed,
            seed: self.seed,
            is_seeded: self.is_seeded,
        })
    }
}

fn stored_fact(fact: &Fact) -> Option<(Vec<Item>, String)> {
    let (value, claim) = match fact {
        Fact::Holds(Condition(value, relation)) => (value.clone(), operator_of(*relation).ascii()),
        Fact::Whole(value) => (value.clone(), WHOLE),
        Fact::Every(_) => return None,
    };
    Some((stored_object::items(&value.into()), claim.into()))
}

fn restored_fact((items, claim): (Vec<Item>, String)) -> Result<Fact> {
    let value = stored_object::object(items)?.expr(Angle::Radians)?;
    let relation = Op::spelled(&claim, Position::Infix).and_then(relation_of);
    match (value, relation) {
        (Some(value), Some(relation)) => Ok(Fact::Holds(Condition(value, relation))),
        (Some(value), None) if claim == WHOLE => Ok(Fact::Whole(value)),
        _ => Err(damaged("an assumption is impossible")),
    }
}

pub fn write(machine: &Machine, history: &[String]) -> Result<String> {
    write_with(machine, &machine.variables, history, &mut |object| {
        // One copy is an item, and the text of the file may take up to three while it grows.
        object.packed_values().map_or(Ok(()), |values| values.afford_packing(4))?;
        Ok(stored_object::items(object))
    })
}

/// `items` stores the objects on the stack and in variables.
pub(super) fn write_with(
    machine: &Machine,
    defined: &Variables,
    history: &[String],
    items: &mut dyn FnMut(&Object) -> Result<Vec<Item>>,
) -> Result<String> {
    // Each part becomes an item with a text, in a list that grows by doubling.
    let objects = machine.stack.objects().iter().chain(defined.all().into_iter().map(|it| it.1));
    let is_packed = |it: &Object| {
        matches!(it, Object::Dataset(_)) || it.list().is_some_and(|it| it.column().is_some())
    };
    budget::afford::<[Item; 3]>(
        objects.filter(|it| !is_packed(it)).map(|it| it.extent() + 1).sum(),
    )?;
    let operator = |op: &Op| {
        Some((StoredOperator::of(*op), stored_object::items(defined.operator_named(op.ascii())?.1)))
    };
    let stored = Stored {
        version: VERSION,
        modes: StoredModes::of(machine.modes),
        stack: machine.stack.objects().iter().map(&mut *items).collect::<Result<_>>()?,
        variables: defined
            .all()
            .into_iter()
            .map(|(name, value)| Ok((name.to_string(), items(value)?)))
            .collect::<Result<_>>()?,
        operators: defined.operators().iter().filter_map(operator).collect(),
        overloads: defined
            .all_overloads()
            .iter()
            .map(|(word, function)| {
                (word.to_string(), stored_object::items(&Object::Function(function.clone())))
            })
            .collect(),
        help: defined
            .names()
            .into_iter()
            .filter_map(|name| Some((name.to_string(), defined.help(name)?.to_string())))
            .collect(),
        assumptions: defined.assumptions().iter().filter_map(stored_fact).collect(),
        history: history.to_vec(),
    };
    // One object a line.
    let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
    let mut page = Page::default();
    let outcome = ron::ser::to_writer_pretty(&mut page, &stored, layout);
    match (page.stop, outcome) {
        (Some(stop), _) => Err(stop.into()),
        (_, Err(error)) => Err(Error::Refused(error.to_string())),
        _ => Ok(page.text + "\n"),
    }
}

/// A text that takes no more once the work is cancelled, or it has grown too long.
#[derive(Default)]
struct Page {
    text: String,
    stop: Option<Stop>,
}

impl fmt::Write for Page {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        let room = self.text.try_reserve(more.len() + 1).map_err(|_| Stop::NoMemory);
        self.stop = room.and(budget::poll()).and(Limit::FileBytes.check(self.text.len())).err();
        self.stop.map_or_else(|| self.text.write_str(more), |_| Err(fmt::Error))
    }
}

/// Whether the text is a session or was one: it may be empty, damaged or of another version.
pub(super) fn is_session(text: &str) -> bool {
    let start: String = text.chars().filter(|c| !c.is_whitespace()).take(40).collect();
    let after_version =
        start.strip_prefix("(version:").map(|rest| rest.trim_start_matches(char::is_numeric));
    start.is_empty()
        || after_version.is_some_and(|rest| rest.starts_with(",modes:("))
        || ron::from_str::<Stored>(text).is_ok()
}

#[cfg(test)]
pub fn read(text: &str, machine: &mut Machine) -> Result<Vec<String>> {
    read_with(text, machine, &mut stored_object::object)
}

/// Fills the machine from the text, or leaves it as it is. Returns the typed lines.
/// `object` restores what is on the stack and in variables.
pub(super) fn read_with(
    text: &str,
    machine: &mut Machine,
    object: &mut dyn FnMut(Vec<Item>) -> Result<Object>,
) -> Result<Vec<String>> {
    if text.trim().is_empty() {
        machine.stack.clear();
        machine.variables = Variables::default();
        machine.modes = StoredModes::of(Modes::default()).restore(machine.modes.style)?;
        return Ok(Vec::new());
    }
    let stored = ron::from_str::<Stored>(text);
    let version = stored
        .as_ref()
        .map(|stored| stored.version)
        .ok()
        .or_else(|| Some(ron::from_str::<Header>(text).ok()?.version));
    if let Some(newer) = version.filter(|&version| version > VERSION) {
        return Err(Error::Refused(format!(
            "this session is in format version {newer}, from a newer Kladblok; this one reads up to version {VERSION}"
        )));
    }
    let stored = stored.map_err(damaged)?;
    let modes = stored.modes.restore(machine.modes.style)?;
    let stack = stored
        .stack
        .into_iter()
        .map(|items| Ok(object(items)?.read_in(modes.style.angle)))
        .collect::<Result<Vec<_>>>()?;
    Limit::Entries.check(stack.len())?;
    let mut variables = Variables::default();
    for (name, items) in stored.variables {
        variables.set(stored_object::name(&name)?, object(items)?);
    }
    for (operator, items) in stored.operators {
        variables.declare(
            operator.restore().ok_or_else(|| damaged("an operator is impossible"))?,
            stored_object::object(items)?,
        );
    }
    for (word, items) in stored.overloads {
        let Object::Function(function) = stored_object::object(items)? else {
            return Err(damaged("an overload is no function"));
        };
        variables.overload(stored_object::name(&word)?, function);
    }
    for (name, help) in stored.help {
        variables.set_help(stored_object::name(&name)?, inert(&help).into());
    }
    variables
        .set_assumptions(stored.assumptions.into_iter().map(restored_fact).collect::<Result<_>>()?);
    machine.stack.clear();
    machine.stack.extend(stack).map_err(damaged)?;
    (machine.variables, machine.modes) = (variables, modes);
    Ok(stored.history)
}
