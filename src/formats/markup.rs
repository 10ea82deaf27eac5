//! What HTML, MathML and SVG share.

use crate::syntax;

/// A text that is only text in HTML and SVG.
pub fn escaped(text: &str) -> String {
    quick_xml::escape::escape(syntax::inert(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"))
        .into_owned()
}
