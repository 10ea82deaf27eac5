//! Scripts, sessions and other formats.

pub mod documents;

use std::path::Path;
use std::sync::Arc;

use super::remarks::heard;
use crate::formats::{self, Format, file, media};
use crate::machine::{Error, Machine, Result, Subject, Word, is, overload};
use crate::object::Object;
use crate::object::document::{Document, Passage};

pub static SUBJECT: Subject = Subject {
    title: "Files",
    words: &[
        Word::command("load", "Run a script")
            .with_effects()
            .does(&[overload!(|m, path: Arc<str>| m.load(&file::read(&file::path(&path))?, &path))])
            .examples(&[("\"6 7 *\" \"answer.txt\" export \"answer.txt\" load", "42")])
            .synonyms("include")
            .topics("run file, source, library"),
        Word::command("save", "Write the stack, the variables and the modes to a file")
            .with_effects()
            .does(&[overload!(|m, path: Arc<str>| (m.archive.save)(m, &file::path(&path)))])
            .examples(&[("1 2 \"pair.ron\" save", "1  2")])
            .topics("write session, keep, backup"),
        Word::command(
            "restore",
            "Replace the stack, the variables and the modes by those in a saved file",
        )
        .with_effects()
        .does(&[overload!(|m, path: Arc<str>| (m.archive.restore)(m, &file::path(&path)))])
        .examples(&[("1 2 \"work.ron\" save clear \"work.ron\" restore", "1  2")])
        .topics("open session, reload"),
        Word::command("import", "Read a file, in the format that its extension names")
            .leaves("object")
            .with_effects()
            .does(&[overload!(|m, path: Arc<str>| {
                if formats::data::is_workbook(Path::new(&*path)) {
                    return super::data::imported(m, &path, formats::workbook::Wanted::First);
                }
                let path = file::path(&path);
                if let Some(format) = Format::of_path(&path).ok().filter(|it| media::is_binary(it))
                {
                    return heard(m, Some(&path), media::read(format, &file::read_bytes(&path)?));
                }
                let (format, text) = (Format::of_path(&path), file::read(&path));
                if let Some(rates) = text.as_deref().map_or(Ok(None), formats::rates::read)? {
                    return super::daily::adopt_rates(m, &rates);
                }
                let (format, text) = (format?, text?);
                let object = heard(m, Some(&path), format.read(&text))?;
                constructed(m, formats::exchange::in_unit(format, object, m.angle())?)
            })])
            .examples(&[("1/3 \"third.txt\" export \"third.txt\" import", "\"1/3\"")])
            .synonyms("readfile")
            .topics("open file, read csv, load data"),
        Word::command(
            "export",
            "Write an object to a file, in the format that its extension names",
        )
        .suits(&[
            (is::plot, 8),
            (is::document, 9),
            (is::graph, 1),
            (is::dataset, 4),
            (is::bitmap, 4),
            (is::sound, 4),
        ])
        .with_effects()
        .does(&[overload!(|m, object: Object, path: Arc<str>| {
            let path = file::path(&path);
            let format = Format::of_path(&path)?;
            let bytes = match media::write(format, &object).transpose() {
                Some(written) => heard(m, Some(&path), written)?,
                None => format.write(&object, &m.modes.style)?,
            };
            Ok(file::write(&path, &bytes)?)
        })])
        .examples(&[("\"hello\" \"note.txt\" export \"note.txt\" import", "\"hello\"")])
        .synonyms("writefile")
        .topics("save as, write csv, svg, picture"),
        Word::command("decode", "Read a text in the named format")
            .leaves("object")
            .does(&[overload!(|m, text: Arc<str>, format: Arc<str>| {
                let format = Format::named(&format)?;
                let object = heard(m, None, format.read(&text))?;
                constructed(m, formats::exchange::in_unit(format, object, m.angle())?)
            })])
            .examples(&[("\"a\\r\\nb\" \"text\" decode", "\"a\\nb\"")])
            .synonyms("parse")
            .topics("from LaTeX, convert text"),
        Word::command("encode", "An object as a text in the named format")
            .leaves("text")
            .does(&[overload!(|m, object: Object, format: Arc<str>| {
                let bytes = Format::named(&format)?.write(&object, &m.modes.style)?;
                String::from_utf8(bytes).map_err(|_| {
                    Error::new(format!(
                        "{format} is not a text format; `export` writes it to a file"
                    ))
                })
            })])
            .examples(&[("2 sqrt \"text\" encode", "\"'sqrt(2)'\"")])
            .synonyms("latex, tolatex")
            .topics("to LaTeX, MathML, convert to text"),
    ],
};

/// The words that the plain forms of objects are made of. They only check and arrange their arguments.
const CONSTRUCTORS: [&str; 17] = [
    "graph", "digraph", "color", "perm", "group", "proof", "line", "plane", "flat", "sphere",
    "quadric", "surface", "document", "bitmap", "sound", "date", "dataset",
];

/// Turns `graph({…}, {…})` and the like, which a format can only read as formulas, into their objects.
fn constructed(machine: &mut Machine, object: Object) -> Result<Object> {
    if let Object::Document(read) = &object {
        let mut document = Document::new(read.title.clone());
        for passage in read.passages.iter().cloned() {
            match passage {
                Passage::Object(part) => document.add(constructed(machine, part)?),
                text => document.passages.push(text),
            }
        }
        return Ok(document.into());
    }
    let tree = object.as_formula().map(|formula| formula.tree(machine.angle()));
    let Some((name, arguments)) = tree
        .as_ref()
        .and_then(|tree| tree.as_call())
        .filter(|(name, _)| CONSTRUCTORS.contains(&name.as_str()))
    else {
        let has_formula = object
            .entries()
            .is_some_and(|entries| entries.iter().any(|entry| entry.as_formula().is_some()));
        return Ok(has_formula
            .then(|| object.map_entries(|entry| constructed(machine, entry.clone())))
            .transpose()?
            .flatten()
            .unwrap_or(object));
    };
    let arguments = arguments
        .iter()
        .map(|argument| constructed(machine, Object::literal(argument)?))
        .collect::<Result<Vec<_>>>()?;
    // Not even the user's own overloads run.
    let variables = std::mem::take(&mut machine.variables);
    let built = machine.compute(name, arguments);
    machine.variables = variables;
    match built {
        Err(error) if error.can_be_caught() => Ok(object),
        built => built,
    }
}
