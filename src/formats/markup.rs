//! What HTML, MathML and SVG share.

use crate::syntax;

/// A text that is only text in HTML and SVG.
pub fn escaped(text: &str) -> String {
    quick_xml::escape::escape(syntax::inert(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"))
        .into_owned()
}

/// With the usual entities written out. Any other stays as it is.
pub fn unescaped(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let known = piece.split_once(';').and_then(|(name, rest)| match name {
            "nbsp" | "ensp" | "emsp" => Some(format!(" {rest}")),
            _ => Some(quick_xml::escape::unescape(&format!("&{name};")).ok()?.into_owned() + rest),
        });
        plain += &known.unwrap_or_else(|| format!("&{piece}"));
    }
    plain
}
