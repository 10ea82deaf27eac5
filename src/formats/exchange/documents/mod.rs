//! Documents as Markdown, LaTeX and HTML. Any other object is written as a document that holds just that.

mod from_html;
mod from_markdown;
mod html;
mod markdown;
mod notes;
mod reading;

use std::borrow::Cow;

use crate::formats::Format;
use crate::object::Object;
use crate::object::document::{Document, Passage};

pub static MARKDOWN: Format = Format {
    name: "markdown",
    extensions: &["md"],
    decode: Some(from_markdown::read),
    encode: Some(|object, style| {
        markdown::document(&as_document(object), style).map(String::into_bytes)
    }),
};

pub static HTML: Format = Format {
    name: "html",
    extensions: &["htm"],
    decode: Some(from_html::read),
    encode: Some(|object, style| {
        html::document(&as_document(object), style).map(String::into_bytes)
    }),
};

/// Whether it is more than an object by itself, which is then to be read back whatever its kind.
fn is_page(document: &Document) -> bool {
    !document.title.is_empty() || document.passages.len() > 1
}

fn as_document(object: &Object) -> Cow<'_, Document> {
    match object {
        Object::Document(document) => Cow::Borrowed(document),
        _ => Cow::Owned(Document {
            title: "".into(),
            passages: vec![Passage::Object(object.clone())],
        }),
    }
}
