//! Words for programs. The control structures are syntax, and `docs/subjects/programs.md` describes them.

use std::sync::Arc;

use crate::machine::{Error, Machine, Opening, Result, Subject, Word, is, overload};
use crate::math::Name;
use crate::object::{Object, Part, Program};
use crate::syntax::inert;

pub static SUBJECT: Subject = Subject {
    title: "Programs",
    words: &[
        Word::command("error", "Fail, with a text as the message")
            .does(&[overload!(|_, message: Arc<str>| Err::<(), _>(Error::sentence(
                if message.trim().is_empty() {
                    "the program called `error`".into()
                } else {
                    inert(&message)
                }
            )))])
            .examples(&[("\"too large\" error", "!too large")])
            .synonyms("throw, doerr")
            .topics("raise, abort"),
        Word::command("assert", "Fail unless the condition holds")
            .does(&[overload!(|m, condition: Object| match m.decide(&condition)? {
                true => Ok(()),
                false => Err(Error::sentence(format!(
                    "assertion failed: `assert` got {}",
                    m.describe(&condition)
                ))),
            })])
            .examples(&[("2 2 + 4 = assert 1", "1"), ("'1 > 2' assert", "!1 > 2")])
            .topics("check, test, verify"),
        Word::command("errm", "The message of the error that `iferr` caught last")
            .leaves("text")
            .does(&[overload!(|m| Ok(m
                .caught
                .as_ref()
                .and_then(|error| error.to_string().lines().next().map(String::from))
                .unwrap_or_default()))])
            .examples(&[("iferr 1 0 / then errm end", "\"`/`: division by zero\"")])
            .topics("last error, catch"),
        Word::command(
            "because",
            "Add a sentence or a picture to the explanation that `why` gives of this program",
        )
        .does(&[overload!(|m, reason: Object| {
            m.because(if let Object::Text(sentence) = reason {
                Part::Sentence(sentence)
            } else {
                Part::Picture(reason)
            });
            Ok(())
        })])
        .examples(&[(
            "3 << \"Doubling is adding to itself.\" because dup + >> eval why",
            "~Doubling",
        )])
        .topics("explain a program, give a reason"),
        Word::command("debug", "Step through a program on the screen, with the stack in view")
            .suits(&[(is::program, 7)])
            .with_effects()
            .does(&[
                overload!(|m, program: Program| m.open(Opening::Debug(program))),
                overload!(|m, name: Name| debug_named(m, name)),
            ])
            .examples(&[("<< 1 2 + >> debug", "!screen")])
            .synonyms("dbug")
            .topics("single step, trace, debugger"),
    ],
};

fn debug_named(machine: &mut Machine, name: Name) -> Result<()> {
    match machine.value_of(name) {
        Some(Object::Program(program)) => machine.open(Opening::Debug(program.clone())),
        _ => Err(Error::new(format!("`{name}` holds no program"))),
    }
}
