//! Texts.

use std::sync::Arc;

use super::lists::{Sequence, concatenated, joined, pieces};
use crate::budget::{self, Limit};
use crate::machine::{Entries, Machine, Result, Subject, Word, counted, is, overload};
use crate::object::Object;
use crate::render;

pub static SUBJECT: Subject = Subject {
    title: "Texts",
    words: &[
        Word::computes("+", "One text after the other")
            .does(&[overload!(|m, a: Arc<str>, b: Arc<str>| concatenated(m, &Sequence(a.into()), &Sequence(b.into())))])
            .examples(&[("\"klad\" \"blok\" +", "\"kladblok\"")]),
        Word::computes(
            "split",
            "The tuple of the pieces between separators; with an empty separator, of the characters",
        )
        .suits(&[(is::text, 6)])
        .does(&[overload!(|m, text: Arc<str>, separator: Arc<str>| {
            let mut parts = text.split(separator.as_ref()).filter(|piece| !separator.is_empty() || !piece.is_empty());
            let pieces = Object::tuple(pieces(&mut parts.by_ref().take(Limit::Entries.most() + 1))?)?;
            m.say(|_| {
                format!(
                    "Cutting at each separator leaves {}.",
                    counted(pieces.entries().map_or(0, <[_]>::len), "piece")
                )
            });
            Ok(pieces)
        })])
        .examples(&[("\"a,b\" \",\" split", "(\"a\", \"b\")")])
        .topics("tokenize, cut a string, words"),
        Word::computes("join", "The entries as one text, with a separator between them")
            .does(&[overload!(|m, list: Entries, separator: Arc<str>| {
                m.say(|_| "Each entry is made a text, and the separator goes between neighbours.");
                joined(&budget::gather(list.0.iter().map(|entry| text_of(m, entry)))?, &separator)
            })])
            .examples(&[("(1, 2, 3) \"-\" join", "\"1-2-3\"")])
            .topics("glue, concatenate strings"),
        Word::computes("totext", "The plain form as a text; a text stays as it is")
            .seeing_tags()
            .does(&[overload!(|m, object: Object| {
                m.say(|_| "This is how the object prints in a pipe, so `eval` reads it back.");
                text_of(m, &object).map(Object::Text)
            })])
            .examples(&[("1/2 totext", "\"1/2\"")])
            .synonyms("tostring, str")
            .topics("convert to a string"),
    ],
};

fn text_of(machine: &Machine, object: &Object) -> Result<Arc<str>> {
    object
        .as_text()
        .cloned()
        .map_or_else(|| Ok(render::plain(object, &machine.modes.style)?.into()), Ok)
}
