//! Help, made from the registry.

use std::sync::Arc;

use crate::machine::{Entry, Error, Machine, Message, Registry, Result, Subject, Word, overload};
use crate::math::Name;
use crate::render::{Block, glossary};
use crate::syntax::KEYWORDS;

pub static SUBJECT: Subject = Subject {
    title: "Help",
    words: &[
        Word::command(
            "help",
            "Describe the word whose name is on top of the stack, as a text or quoted; else say how to begin",
        )
        .with_effects()
        .does(&[overload!(|m| help(m))])
        .examples(&[("\"gcd\" help", "~greatest common divisor"), ("help", "~commands")])
        .synonyms("man")
        .topics("manual, documentation, how to, search"),
        Word::command("commands", "List all words, by subject")
            .with_effects()
            .does(&[overload!(|m| m.send(Message::Print(commands(m.registry))))])
            .examples(&[("commands", "~dup dup2")])
            .topics("list of functions, catalogue, index"),
    ],
};

const INTRODUCTION: &str = "\
Kladblok is an RPN calculator: type the arguments, then the word.
  2 3 +               pushes 2 and 3, and adds them
  sin(pi/6)           a bare formula is evaluated
  'x^2 + 1'           a quoted formula is pushed as typed
  2 sqrt num          exact results become decimals with `num`
  91 isprime why      `why` explains the last result
On the screen, and in a script after `mixed`, a line may also be written as on paper:
  2 + 3               solve x^2 = 2       integrate x^2 from 0 to 3
`commands` lists all words, `\"gcd\" help` describes one, `\"slope\" help` searches,
`undo` takes back a line, and `exit` leaves.";

fn help(machine: &mut Machine) -> Result<()> {
    let top = machine.stack.objects().last();
    let topic = top.and_then(|top| {
        top.as_text().cloned().or_else(|| top.as_symbol().map(|name| Arc::from(name.as_str())))
    });
    let name = topic.as_deref().map(Name::new);
    let text = match (
        name.and_then(|name| {
            help_on(machine, name).or_else(|| found_by(machine, name, top?.as_text().is_some()))
        }),
        name.and_then(|name| machine.registry.near_miss(name)),
    ) {
        (Some(text), _) => machine.stack.take(1).map(|_| text)?,
        (_, Some(word)) => {
            return Err(Error::new(format!("there is no such word; did you mean `{word}`?")));
        }
        _ => INTRODUCTION.into(),
    };
    machine.send(Message::Print(text))
}

/// The word that a synonym means, or else for a text the words whose help or topics have all its words.
fn found_by(machine: &Machine, query: Name, is_text: bool) -> Option<String> {
    const MOST_FOUND: usize = 12;
    let registry = machine.registry;
    if let Some(word) = registry.synonym(query) {
        return registry.find(word.into()).map(describe);
    }
    let query = query.as_str().to_lowercase();
    let has_all = |text: &str| {
        let text = text.to_lowercase();
        let has = |wanted: &str| {
            text.split(|c: char| !c.is_alphanumeric()).any(|it| it.starts_with(wanted))
        };
        query.split(|c: char| !c.is_alphanumeric()).all(has)
    };
    let mut found: Vec<&Word> = (registry.words())
        .filter(|word| has_all(&[word.name, word.synonyms, word.topics, word.help].join(" ")))
        .collect();
    found.sort_by_key(|word| !has_all(word.topics));
    let lines: Vec<String> = found
        .iter()
        .take(MOST_FOUND)
        .map(|word| format!("{:14} {}.", word.name, word.help))
        .collect();
    let is_query = is_text && query.chars().filter(|c| c.is_alphabetic()).count() > 2;
    (is_query && !lines.is_empty()).then(|| lines.join("\n"))
}

/// What the user defined under the name, and what is built in.
fn help_on(machine: &Machine, name: Name) -> Option<String> {
    let defined = &machine.variables;
    let mut lines: Vec<String> =
        machine.user_help(name).map(|help| format!("{name}: {help}")).into_iter().collect();
    lines
        .extend(defined.get(name).map(|value| format!("{name} holds {}", machine.describe(value))));
    lines.extend(defined.operator_named(name.as_str()).map(|(op, meaning)| {
        format!(
            "{name} is an operator of type {} and priority {}: {}",
            op.operator().shape.name(),
            op.priority(),
            machine.show(meaning.clone())
        )
    }));
    lines.extend(
        defined.overloads(name).map(|function| {
            format!("{name} has the overload {}", machine.show_tree(function.tree()))
        }),
    );
    let structure = STRUCTURES.iter().filter(|(form, _)| {
        form.split(' ').any(|word| name.spells(word) && KEYWORDS.contains(&word))
    });
    lines.extend(structure.map(|(form, help)| format!("{form}\n  {help}.")));
    lines.extend(machine.registry.find_called(name).map(describe));
    lines.extend(
        glossary::find(name.as_str()).map(|term| format!("{}: {}", term.name, term.meaning)),
    );
    (!lines.is_empty()).then(|| lines.join("\n"))
}

const STRUCTURES: [(&str, &str); 8] = [
    ("-> a b << body >>", "Takes two objects from the stack as the locals a and b, for the body"),
    (
        "if test then body else other end",
        "Runs the body if the test leaves true or a nonzero number; `else` is optional",
    ),
    (
        "case test then body end ... other end",
        "Runs the body of the first test that holds, or else the rest",
    ),
    ("first last for k body next", "Runs the body, at least once, for k from first to last"),
    (
        "first last start body size step",
        "The same without a counter; in either loop, `step` counts by the size on the stack",
    ),
    ("while test repeat body end", "Runs the body for as long as the test holds"),
    ("do body until test end", "Runs the body until the test holds"),
    (
        "iferr attempt then handler else other end",
        "If the attempt fails, puts the stack back and runs the handler; `else` is optional",
    ),
];

pub fn describe(entry: &Entry) -> String {
    let mut lines = Vec::new();
    for word in &entry.records {
        lines.push(format!("{}: {}.", word.spellings().collect::<Vec<_>>().join(", "), word.help));
        for overload in word.overloads.iter().filter(|overload| !overload.parameters.is_empty()) {
            lines.push(format!("  {:24} takes {}", overload.usage(word.name), overload.needs()));
        }
        lines.extend(word.forms.iter().map(|form| format!("  also {}", form.written(word.name))));
        for (input, output) in word.examples {
            let input = input.replace('\n', "  (new line)  ");
            lines.push(output.strip_prefix('~').map_or_else(
                || format!("  > {input:22} gives {output}"),
                |_| format!("  > {input}"),
            ));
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
