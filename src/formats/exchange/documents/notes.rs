//! Comments that let an object be read back where its drawing, its table or its formula would not give it.
//!
//! `<!-- klad: SUM OBJECT -->` and `<!-- /klad -->` stand around what is shown. The sum is of that
//! text, so that a reader can tell when somebody has changed it.

use crate::budget;
use crate::formats::markup::{escaped, unescaped};
use crate::formats::{Reading, Result};
use crate::object::document::Passage;
use crate::object::{Angle, Object, Syntax};
use crate::render::{self, Style};
use crate::syntax::{self, NoNames, Node};

const END: &str = "<!-- /klad -->";
/// What is longer gets no note.
const MOST_BYTES: usize = 8 << 20;

/// Fowler, Noll and Vo's hash, of all but the white space.
fn sum(shown: &str) -> String {
    let letters = shown.chars().filter(|it| !it.is_whitespace());
    let hash =
        letters.fold(0x811c_9dc5u32, |all, it| (all ^ u32::from(it)).wrapping_mul(0x0100_0193));
    format!("{hash:08x}")
}

/// Whether no formula in a standard notation could be the object.
pub fn is_special(object: &Object) -> bool {
    use Object::{Bitmap, Dataset, Distribution, Figure, Graph, Plot, Proof, Sound, Triple};
    matches!(
        object,
        Bitmap(_)
            | Dataset(_)
            | Distribution(_)
            | Figure(_)
            | Graph(_)
            | Plot(_)
            | Proof(_)
            | Sound(_)
            | Triple(_)
    ) || object.is_measured()
        || object.has_unit()
}

fn is_same(a: &Object, b: &Object, style: &Style) -> Result<bool> {
    Ok(a == b
        || a.variant_name() == b.variant_name()
            && render::plain(a, style)? == render::plain(b, style)?)
}

/// What shows an object, within a note unless the format's reader gets the object from that alone.
pub fn kept(
    object: &Object,
    shown: String,
    reader: fn(&str) -> Result<Reading>,
    style: &Style,
) -> Result<String> {
    let is_large = shown.len() > MOST_BYTES
        || object.packed_values().is_some_and(|it| it.count() > MOST_BYTES);
    if is_large || matches!(object, Object::Explanation(_)) || shown.contains(END) {
        return Ok(shown);
    }
    if let Ok(Reading { value: Object::Document(page), remarks }) = reader(&shown)
        && let [Passage::Object(found)] = &page.passages[..]
        && remarks.warnings().next().is_none()
        && is_same(found, object, style)?
    {
        return Ok(shown);
    }
    let mut spelled = String::new();
    spell(object, style, &mut spelled)?;
    let spelled = escaped(&spelled).replace("--", "-&#45;").replace('\n', "&#10;");
    Ok(match (spelled.len() <= MOST_BYTES).then(|| literal(&unescaped(&spelled))).flatten() {
        Some(found) if is_same(&found, object, style)? => {
            format!("<!-- klad: {} {spelled} -->\n{shown}\n{END}", sum(&shown))
        }
        _ => shown,
    })
}

/// The object of a comment that is a note, and the length of the text after it that it stands for.
pub fn read(comment: &str, following: &str) -> Option<(Object, usize)> {
    let (known, spelled) = comment.strip_prefix("klad: ")?.split_once(' ')?;
    let (shown, _) = following.split_once(END).filter(|(shown, _)| sum(shown) == known)?;
    Some((literal(&unescaped(spelled))?, shown.len() + END.len()))
}

/// The plain form, but a composite object is `saved("Kind", parts)`.
fn spell(object: &Object, style: &Style, text: &mut String) -> Result<()> {
    budget::descend()?;
    let parts = object.as_composite().map(|it| it.parts());
    let (opener, entries, closer): (_, &[Object], _) = match (object, &parts) {
        (_, Some(parts)) => (format!("saved(\"{}\", ", object.variant_name()), parts, ")"),
        (Object::Tuple(entries), _) => {
            ("(".into(), entries, if entries.len() == 1 { ",)" } else { ")" })
        }
        (Object::Vector(entries), _) => ("[".into(), entries, "]"),
        (Object::Set(members), _) => ("{".into(), members, "}"),
        _ => (render::plain(object, style)?, &[], ""),
    };
    *text += &opener;
    for (place, entry) in entries.iter().enumerate() {
        *text += if place > 0 { ", " } else { "" };
        spell(entry, style, text)?;
    }
    *text += closer;
    Ok(())
}

/// What a plain form or a note spells, without running anything.
pub fn literal(plain: &str) -> Option<Object> {
    restored(&syntax::parse(plain, &NoNames).ok()?)
}

fn restored(tree: &Syntax) -> Option<Object> {
    let all = |trees: &[Syntax]| trees.iter().map(restored).collect::<Option<Vec<_>>>();
    if let Some((_, [kind, parts @ ..])) = tree.as_call().filter(|(name, _)| name.spells("saved")) {
        return Object::from_parts(kind.as_leaf()?.as_text()?, &all(parts)?);
    }
    match tree.node() {
        Node::List(bracket, entries) => {
            Object::bracketed(*bracket, all(entries)?, Angle::Radians).ok()
        }
        _ => Object::literal(tree).ok(),
    }
}
