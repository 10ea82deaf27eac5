//! What the readers of Markdown and HTML share.

use super::notes::literal;
use crate::formats::{Error, Format, Reading, Remarks, Result};
use crate::object::Object;
use crate::object::document::{Document, Passage};

/// A document that is being read.
pub struct Draft {
    document: Document,
    pub remarks: Remarks,
    pub line: usize,
}

impl Draft {
    pub fn new() -> Self {
        Self { document: Document::new(""), remarks: Remarks::default(), line: 1 }
    }

    pub fn finished(self) -> Reading {
        self.remarks.on(self.document.into())
    }

    pub fn add(&mut self, passage: Passage) {
        self.document.passages.push(passage);
    }

    /// The first heading of the first level is the title, if nothing comes before it.
    pub fn heading(&mut self, level: usize, text: &str) {
        if level == 1 && self.document.title.is_empty() && self.document.passages.is_empty() {
            self.document.title = text.into();
        } else {
            self.add(Passage::Heading(text.into()));
        }
    }

    /// Takes in a comment without its marks, and tells how many bytes of what follows it that stands for.
    pub fn comment(&mut self, comment: &str, following: &str) -> usize {
        match super::notes::read(comment.trim(), following) {
            Some((object, length)) => {
                self.document.add(object);
                return length;
            }
            None if comment.trim().starts_with("klad:") => self
                .remarks
                .at(self.line, "what follows this note was changed, and is read as it stands"),
            None if comment.trim() == "/klad" => {}
            None => self.remarks.passed_over(self.line, "a comment"),
        }
        0
    }

    /// A block of text as it stands: a typed line, a text, a program, or a drawing.
    pub fn verbatim(&mut self, text: &str) {
        let is_written = |object: &Object| matches!(object, Object::Text(_) | Object::Program(_));
        match text.strip_prefix("> ") {
            Some(typed) => self.add(Passage::Input(typed.into())),
            None => match literal(text).filter(is_written) {
                Some(object) => self.document.add(object),
                None => {
                    self.remarks.at(self.line, "a drawing or a block of code is kept as a text");
                    self.document.add(text.into());
                }
            },
        }
    }

    /// Adds what a part says in another format. One that cannot be read is kept as a text.
    pub fn object(&mut self, format: &str, source: &str) -> Result<()> {
        match Format::named(format)?.read(source) {
            Ok(reading) => {
                // On a page the first row of a table is known to be its header.
                for warning in reading.remarks.warnings() {
                    if !warning.contains("taken for the header") {
                        self.remarks.at(self.line, without_line(&warning));
                    }
                }
                self.document.add(reading.value);
            }
            Err(error @ Error::Math(crate::math::Error::Stopped(_))) => return Err(error),
            Err(error) => {
                self.remarks.at(
                    self.line,
                    format_args!("this is kept as a text: {}", without_line(&error.to_string())),
                );
                self.document.add(source.into());
            }
        }
        Ok(())
    }

    pub fn table(&mut self, rows: &[Vec<String>]) -> Result<()> {
        let cell = |cell: &String| format!("\"{}\"", cell.replace('"', "\"\""));
        let line = |row: &Vec<String>| Vec::from_iter(row.iter().map(cell)).join(",") + "\n";
        self.object("data", &String::from_iter(rows.iter().map(line)))
    }
}

/// A message without the line that it has within its own part.
fn without_line(message: &str) -> &str {
    message
        .strip_prefix("line")
        .and_then(|rest| rest.split_once(": "))
        .map_or(message, |(_, rest)| rest)
}
