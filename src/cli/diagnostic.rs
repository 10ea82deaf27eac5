//! An error with its place, as a script reports it.

use unicode_width::UnicodeWidthStr;

use crate::syntax::{Place, Span, inert};

/// Of a long line, this many characters are shown on each side of the place.
const CONTEXT: usize = 60;

/// `FILE:LINE:COLUMN` and the cause, then the line with a caret.
pub fn report(origin: &str, source: &str, span: &Span, message: &str) -> String {
    let start = source.floor_char_boundary(span.start);
    let Place { line, column } = Place::of(source, start);
    let before = source[..start].rsplit('\n').next().unwrap_or_default();
    let after = source[start..].split('\n').next().unwrap_or_default();
    let shown = |text: &str| inert(text).replace('\t', " ");
    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("...{}", shown(&before[cut..])),
        None => shown(before),
    };
    let cut = after.char_indices().nth(CONTEXT).map_or(after.len(), |(cut, _)| cut);
    let marked = shown(&after[..after.floor_char_boundary(span.len().min(cut))]).width().max(1);
    let after = shown(&after[..cut]) + if cut < after.len() { "..." } else { "" };
    let (cause, detail) = message.split_at(message.find('\n').unwrap_or(message.len()));
    let caret = " ".repeat(before.width()) + &"^".repeat(marked);
    inert(&format!(
        "{origin}:{line}:{column}: error: {cause}\n  {before}{after}\n  {caret}{}",
        detail.replace('\n', "\n  ")
    ))
}
