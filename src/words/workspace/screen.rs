//! Words that open the screen's editors and views, list its menus and set its keys.

use std::sync::Arc;
use std::time::Duration;

use crate::machine::menu::Place;
use crate::machine::{
    Error, Input, Machine, Opening, Result, Shortcut, Subject, Word, is, listed, overload,
};
use crate::object::Object;

pub static SUBJECTS: &[&Subject] = &[&Subject {
    title: "Screen",
    words: &[
        Word::command(
            "edit",
            "Change the top object in the formula editor, or a text or program in the text editor",
        )
        .suits(&[(is::text, 9), (is::program, 8)])
        .with_effects()
        .does(&[overload!(|m, object: Object| open_on(m, object, Opening::Edit))])
        .examples(&[("'x^2 + 1' edit", "!screen")])
        .topics("change, modify, correct"),
        Word::command("formula", "Write a new formula in the formula editor")
            .with_effects()
            .does(&[overload!(|m| m.open(Opening::Formula))])
            .examples(&[("formula", "!screen")])
            .topics("equation writer, editor, type a fraction"),
        Word::command(
            "view",
            "Show the top object on the whole screen, to scroll through or explore",
        )
        .suits(&[(is::picture, 9)])
        .with_effects()
        .does(&[overload!(|m, object: Object| open_on(m, object, Opening::View))])
        .examples(&[("1000 fact view", "!screen")])
        .topics("zoom, full screen, inspect, look at"),
        Word::command("actions", "The entries of an object's menu, in order, as texts")
            .noun()
            .leaves("entries")
            .does(&[overload!(|m, object: Object| actions(m, object))])
            .examples(&[("'x^2-5x+6=0' actions 1 get", "\"solve\"")])
            .topics("menu, right click, what can be done"),
        Word::command(
            "bindkey",
            "Make a key of the screen run a line of RPN; an empty line frees the key",
        )
        .added()
        .does(&[overload!(|m, line: Arc<str>, key: Arc<str>| {
            m.preferences.bind(Shortcut::named(&key)?, line);
            Ok(())
        })])
        .examples(&[("\"dup *\" \"F8\" bindkey", ""), ("\"drop\" \"Esc\" bindkey", "!a key is")])
        .topics("keyboard shortcut, assign, user keys, configuration"),
        Word::command(
            "startmode",
            "In the start-up library, set the input mode in which the screen starts",
        )
        .added()
        .does(&[overload!(|m, mode: Arc<str>| {
            let known = Input::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(&mode));
            let names = || listed(Input::ALL.map(|it| format!("\"{}\"", it.name())), "or");
            m.preferences.start_mode =
                Some(known.ok_or_else(|| Error::new(format!("needs {}", names())))?);
            Ok(())
        })])
        .examples(&[("\"rpn\" startmode", ""), ("\"hp\" startmode", "!needs \"rpn\"")])
        .topics("default mode, configuration"),
    ],
}];

fn actions(machine: &Machine, object: Object) -> Result<Object> {
    // A script can wait longer than the screen, so that its list depends less on the speed of the machine.
    const PATIENCE: Duration = Duration::from_secs(1);
    let deeper = machine.stack.objects().last().cloned();
    let (place, mut labels) = (Place { object, level: Some(1), deeper, higher: None }, Vec::new());
    machine
        .menu(&place, PATIENCE, |offers| labels.extend(offers.into_iter().map(|it| it.label)))?;
    Ok(Object::tuple(labels.into_iter().map(Object::from))?)
}

/// The object stays on the stack, where the screen finds it when the line has ended.
fn open_on(machine: &mut Machine, object: Object, opening: Opening) -> Result<Object> {
    machine.open(opening).map(|()| object)
}
