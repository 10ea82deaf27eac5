//! The parameters of the word or function whose arguments are being typed.

use crate::machine::{Entry, Form, Input, Machine};
use crate::object::Object;
use crate::render::{Block, Ink};
use crate::syntax::is_name;

const MOST_FORMS: usize = 3;

/// The innermost call that is open at the end of the text, and the place of the argument there.
fn open_call(text: &str) -> Option<(&str, usize)> {
    let (mut open, mut is_in_text) = (Vec::new(), false);
    for (at, character) in text.char_indices() {
        match character {
            '"' => is_in_text ^= true,
            _ if is_in_text => {}
            '(' | '[' | '{' => {
                let start = text[..at].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
                let name = text[start.len()..at].trim_start_matches(|c: char| c.is_ascii_digit());
                open.push((name, 0));
            }
            ')' | ']' | '}' => drop(open.pop()),
            ',' => open.last_mut().into_iter().for_each(|(_, place)| *place += 1),
            _ => {}
        }
    }
    open.into_iter().rfind(|(name, _)| is_name(name))
}

/// A call with the parameter at one place picked out; `None` if it has too few.
fn marked(call: &str, place: usize) -> Option<Block> {
    let (name, inside) = call.strip_suffix(')')?.split_once('(')?;
    // A tuple among the parameters would throw the count off.
    let parameters: Vec<&str> = inside.split(", ").filter(|_| !inside.contains('(')).collect();
    let last = parameters.len().checked_sub(1)?;
    let place = if parameters[last] == "..." { place.min(last) } else { place };
    let dim = |text: String| Block::text(&text).inked(Ink::Dim);
    let chosen = Block::text(parameters.get(place)?).inked(Ink::Strong);
    let before: String = parameters[..place].iter().map(|it| format!("{it}, ")).collect();
    let after: String = parameters[place + 1..].iter().map(|it| format!(", {it}")).collect();
    Some(Block::beside([dim(format!("{name}({before}")), chosen, dim(format!("{after})"))]))
}

fn of_call(name: &str, place: usize, machine: &Machine) -> Option<Block> {
    if let Some(Object::Function(function)) = machine.value_of(name.into()) {
        let names: Vec<&str> = function.parameters().iter().map(|it| it.0.as_str()).collect();
        return marked(&format!("{name}({})", names.join(", ")), place);
    }
    let entry = machine.called_word(name.into())?;
    let word = entry.records.first()?;
    let usual = entry.forms().filter(|form| !matches!(form, Form::Phrase(..) | Form::Paired));
    let calls = [word.overloads.first()?.call(word.name)]
        .into_iter()
        .chain(usual.map(|form| form.written(word.name)));
    let mut rows: Vec<Block> =
        calls.filter_map(|call| marked(&call, place)).take(MOST_FORMS).collect();
    let first = rows.first_mut()?;
    *first =
        Block::beside([first.clone(), Block::text(&format!("   {}", word.help)).inked(Ink::Dim)]);
    Some(Block::above(rows))
}

/// How a line goes on after a word that has phrases.
fn of_phrase(entry: &Entry) -> Option<Block> {
    let phrases = entry.forms().filter(|form| matches!(form, Form::Phrase(..)));
    let naming =
        entry.variable.map(|_| format!("{} f for x", entry.name)).filter(|_| entry.arity == 2);
    let all: Vec<String> =
        naming.into_iter().chain(phrases.map(|form| form.written(""))).take(MOST_FORMS).collect();
    (!all.is_empty()).then(|| Block::text(&all.join("   ")).inked(Ink::Dim))
}

/// What to show for the line up to the cursor.
pub fn signature(typed: &str, machine: &Machine) -> Option<Block> {
    match open_call(typed) {
        Some((name, place)) => of_call(name, place, machine),
        None if machine.modes.input == Input::Mixed => {
            let (first, _) = typed.trim_start().split_once(' ')?;
            of_phrase(machine.called_word(Some(first).filter(|it| is_name(it))?.into())?)
        }
        None => None,
    }
}
