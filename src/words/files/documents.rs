//! Documents.

use std::sync::Arc;

use crate::machine::{Entries, Error, Machine, Result, Subject, Word, argument, overload};
use crate::object::Object;
use crate::object::document::{Document, Passage};
use crate::syntax::{Op, Tree};
use crate::words::workspace::objects::type_word;

pub static SUBJECTS: &[&Subject] = &[&SUBJECT];

argument!(Document, "a document", 4, Object::Document(document) => Document::clone(document));

static SUBJECT: Subject = Subject {
    title: "Documents",
    words: &[
        Word::command("document", "An empty document with a title")
            .leaves("document")
            .does(&[
                overload!(|_, title: Arc<str>| Ok(Object::from(Document::new(title)))),
                overload!(|_, parts: Entries| Document::from_list(&parts.0)
                    .map(Object::from)
                    .ok_or_else(|| Error::new("needs a title, and then pairs such as (\"heading\", \"Results\")"))),
            ])
            .examples(&[("\"Notes\" document", "document((\"Notes\",))")])
            .topics("notes, worksheet, write up"),
        Word::command("heading", "Add a heading to a document")
            .leaves("document")
            .does(&[overload!(|_, document: Document, text: Arc<str>| Ok(extended(document, Passage::Heading(text))))])
            .examples(&[("\"Notes\" document \"Primes\" heading \"markdown\" encode print", "~## Primes")])
            .topics("title, section"),
        Word::command("paragraph", "Add a paragraph to a document")
            .leaves("document")
            .does(&[overload!(|_, document: Document, text: Arc<str>| Ok(extended(
                document,
                Passage::Paragraph(text)
            )))])
            .examples(&[("\"Notes\" document \"1 < 2\" paragraph \"html\" encode print", "~<p>1 &lt; 2</p>")])
            .topics("prose, add text"),
        Word::command("attach", "Add any object to a document, such as an explanation or another document")
            .leaves("document")
            .does(&[overload!(|_, document: Document, object: Object| {
                let mut document = document;
                document.add(object);
                Ok(Object::from(document))
            })])
            .examples(&[("\"Notes\" document 1/2 attach \"markdown\" encode print", "~\\frac{1}{2}")])
            .topics("insert, include in document"),
        Word::command(
            "report",
            "A document of the session: the last 100 results with their explanations, the variables and the stack",
        )
        .leaves("document")
        .does(&[overload!(|m| report(m).map(Object::from))])
        .examples(&[("91 isprime\nreport \"markdown\" encode print", "~divisible by 7")])
        .topics("worksheet, homework, hand in, session log"),
        type_word!("Document", "The type of documents")
            .topics("kind, notes"),
    ],
};

fn extended(mut document: Document, passage: Passage) -> Object {
    document.passages.push(passage);
    document.into()
}

fn report(machine: &Machine) -> Result<Document> {
    let mut report = Document::new("Kladblok report");
    let is_content = |object: &&Object| !matches!(object, Object::Document(_));
    let mut section = |title: &str, passages: Vec<Passage>| {
        report.passages.extend(
            (!passages.is_empty())
                .then(|| Passage::Heading(title.into()))
                .into_iter()
                .chain(passages),
        );
    };
    let mut work = Vec::new();
    for (record, why) in
        machine.recent_work()?.into_iter().filter(|(record, _)| is_content(&&record.result))
    {
        work.push(Passage::Input(record.input.clone()));
        work.extend(
            (!matches!(record.result, Object::Explanation(_)))
                .then(|| Passage::Object(record.result.clone())),
        );
        work.push(Passage::Object(why.into()));
    }
    section("Work", work);
    let mut variables = Vec::new();
    for (name, value) in machine.variables.all().into_iter().filter(|(_, value)| is_content(value))
    {
        variables.extend(machine.user_help(name).map(|help| Passage::Paragraph(help.into())));
        match value.as_composite() {
            Some(_) => variables
                .extend([Passage::Input(name.as_str().into()), Passage::Object(value.clone())]),
            None => variables.push(Passage::Object(Object::quoted(Tree::infix(
                Op::Assign,
                Tree::name(name),
                machine.tree(value),
            ))?)),
        }
    }
    section("Variables", variables);
    section(
        "Stack",
        machine.stack.objects().iter().filter(is_content).cloned().map(Passage::Object).collect(),
    );
    Ok(report)
}
