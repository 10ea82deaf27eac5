//! Help, made from the registry.

use std::sync::Arc;

use crate::machine::{Entry, Error, Machine, Message, Registry, Result, Subject, Word, overload};
use crate::math::Name;
use crate::render::Block;

pub static SUBJECT: Subject = Subject {
    title: "Help",
    words: &[
        Word::command(
            "help",
            "Describe the word whose name is on top of the stack, as a text or quoted; else say how to begin",
        )
        .with_effects()
        .does(&[overload!(|m| help(m))])
        .examples(&[("\"gcd\" help", "~greatest common divisor"), ("help", "~commands")]),
        Word::command("commands", "List all words, by subject")
            .with_effects()
            .does(&[overload!(|m| m.send(Message::Print(commands(m.registry))))])
            .examples(&[("commands", "~dup dup2")]),
    ],
};

const INTRODUCTION: &str = "\
Kladblok is an RPN calculator: type the arguments, then the word.
  2 3 +               pushes 2 and 3, and adds them
  sin(pi/6)           a bare formula is evaluated
  'x^2 + 1'           a quoted formula is pushed as typed
  2 sqrt num          exact results become decimals with `num`
  91 isprime why      `why` explains the last result
`commands` lists all words, `\"gcd\" help` describes one, `undo` takes back a line, and `exit` leaves.";

fn help(machine: &mut Machine) -> Result<()> {
    let top = machine.stack.objects().last();
    let topic =
        top.and_then(|top| top.as_text().cloned().or_else(|| top.as_symbol().map(|name| Arc::from(name.as_str()))));
    let entry = topic.as_deref().and_then(|topic| machine.registry.find(Name::new(topic)));
    let text = match (entry, topic.and_then(|topic| machine.registry.near_miss(Name::new(&topic)))) {
        (Some(entry), _) => machine.stack.take(1).map(|_| describe(entry))?,
        (_, Some(word)) => return Err(Error::new(format!("there is no such word; did you mean `{word}`?"))),
        _ => INTRODUCTION.into(),
    };
    machine.send(Message::Print(text))
}

pub fn describe(entry: &Entry) -> String {
    let mut lines = Vec::new();
    for word in &entry.records {
        lines.push(format!("{}: {}.", word.spellings().collect::<Vec<_>>().join(", "), word.help));
        for overload in word.overloads.iter().filter(|overload| !overload.parameters.is_empty()) {
            lines.push(format!("  {:24} takes {}", overload.usage(word.name), overload.needs()));
        }
        for (input, output) in word.examples {
            let input = input.replace('\n', "  (new line)  ");
            lines.push(
                output
                    .strip_prefix('~')
                    .map_or_else(|| format!("  > {input:22} gives {output}"), |_| format!("  > {input}")),
            );
        }
    }
    lines.join("\n")
}

fn commands(registry: &Registry) -> String {
    let list = |subject: &Subject| {
        let names: Vec<&str> = subject.words.iter().map(|word| word.name).collect();
        format!("{}\n{}", subject.title, Block::paragraph(&names.join(" "), 76).indented(2))
    };
    registry.subjects().map(list).collect::<Vec<_>>().join("\n")
}
