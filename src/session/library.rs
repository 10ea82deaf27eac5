//! The user's own scripts, which the screen loads at its start.
//!
//! Their definitions lie under the session's, and are left out of its file. So a saved variable wins, and
//! yet a change to a library shows at the next start.

use std::fs;
use std::path::Path;

use etcetera::BaseStrategy;

use super::Session;
use crate::formats::file;
use crate::machine::{Machine, Result, Variables, is_copy, listed};
use crate::math::Ordered;
use crate::object::Object;

/// Loads `kladblok/*.klad` from the user's configuration folder, and returns what there is to say about it.
/// `digits` is what the command line asks for.
pub fn load_all(session: &mut Session, digits: Option<u32>) -> Vec<String> {
    let Ok(platform) = etcetera::base_strategy::choose_native_strategy() else { return Vec::new() };
    let remarks = load_folder(&platform.config_dir().join("kladblok"), session);
    let Machine { modes, preferences, .. } = &mut session.machine;
    modes.input = preferences.start_mode.unwrap_or(modes.input);
    modes.style.digits = digits.unwrap_or(modes.style.digits);
    remarks
}

/// In alphabetical order. A library leaves its definitions and modes, but nothing on the stack; a broken one leaves nothing.
pub(super) fn load_folder(folder: &Path, session: &mut Session) -> Vec<String> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut scripts: Vec<_> = paths
        .filter(|path| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("klad"))
        })
        .collect();
    if scripts.is_empty() {
        return Vec::new();
    }
    scripts.order();
    // The libraries see each other's definitions, and none of the session's.
    let (mut library, mut remarks) = (session.machine.clone(), Vec::new());
    library.variables = Variables::default();
    library.variables.set_assumptions(session.machine.variables.assumptions().to_vec());
    for path in scripts {
        match loaded(&library, &path) {
            Ok(machine) => library = machine,
            Err(error) => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                remarks.push(format!("{name} was not loaded: {error}").replace('\n', " "));
            }
        }
    }
    match adopted(library, session.machine.clone()) {
        Ok(machine) => session.machine = machine,
        Err(error) => remarks.push(format!("The libraries were not loaded: {error}")),
    }
    remarks.extend(remark_on_hidden(&session.machine));
    remarks
}

fn loaded(before: &Machine, path: &Path) -> Result<Machine> {
    let mut machine = before.clone();
    machine.stack.clear();
    machine.load(&file::read(path)?, &path.display().to_string())?;
    Ok(machine)
}

fn adopted(library: Machine, mut machine: Machine) -> Result<Machine> {
    machine.measure_in(library.angle())?;
    machine.variables.set_assumptions(library.variables.assumptions().to_vec());
    (machine.modes, machine.preferences) = (library.modes, library.preferences);
    machine.preferences.definitions = library.variables;
    lay_under(&mut machine);
    Ok(machine)
}

fn remark_on_hidden(machine: &Machine) -> Option<String> {
    let mut hidden = machine.preferences.definitions.all();
    hidden.retain(|(name, value)| !is_alike(value, machine.variables.get(*name)));
    let names = listed(hidden.iter().map(|(name, _)| format!("`{name}`")), "and");
    let remark = "until the start after a `purge`, that hides the library's";
    (!hidden.is_empty()).then(|| format!("The session has its own {names}; {remark}."))
}

/// Adds the libraries' definitions, where the session has none of its own.
pub(super) fn lay_under(machine: &mut Machine) {
    machine.variables = with_own(machine, machine.preferences.definitions.clone());
}

/// The definitions that the libraries would not give at the next start.
pub(super) fn own_definitions(machine: &Machine) -> Variables {
    with_own(machine, Variables::default())
}

fn is_alike(own: &Object, other: Option<&Object>) -> bool {
    other.is_some_and(|other| is_copy(own, other) || own == other)
}

/// `base` with the definitions in which the session differs from the libraries.
fn with_own(machine: &Machine, mut base: Variables) -> Variables {
    let (own, library) = (&machine.variables, &machine.preferences.definitions);
    if library.names().is_empty() {
        return own.clone();
    }
    for (name, value) in own.all() {
        if !is_alike(value, library.get(name)) {
            base.set(name, value.clone());
        }
    }
    for (op, meaning) in own.operators().iter().filter_map(|op| own.operator_named(op.ascii())) {
        let lent = library.operator_named(op.ascii()).filter(|(lent, _)| *lent == op);
        if !is_alike(meaning, lent.map(|(_, meaning)| meaning)) {
            base.declare(op, meaning.clone());
        }
    }
    for (word, function) in own.all_overloads() {
        let object = Object::Function(function.clone());
        if !library.overloads(*word).any(|lent| object == Object::Function(lent.clone())) {
            base.overload(*word, function.clone());
        }
    }
    for name in base.names() {
        if let Some(help) = own.help(name).filter(|&help| Some(help) != library.help(name)) {
            base.set_help(name, help.clone());
        }
    }
    base.set_assumptions(own.assumptions().to_vec());
    base
}
