//! Explanations for people to read.

use super::changes::compare;
use super::derivation::{self, Entry, Item, bare, outline};
use super::{Block, Ink, Style, layout, picture};
use crate::math::Result;
use crate::object::{Explanation, Object, Part};
use crate::syntax::inert;

/// Longer lines are hard to read.
const PAGE_WIDTH: usize = 88;

/// For a pipe: a line for each sentence and each step.
pub fn text(why: &Explanation, style: &Style) -> Result<String> {
    let mut lines = vec![inert(&why.heading)];
    lines.extend(text_lines(&why.parts, style)?);
    Ok(lines.join("\n").replace('\n', "\n  "))
}

fn text_lines(parts: &[Part], style: &Style) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    for part in parts {
        match part {
            Part::Sentence(sentence) => lines.push(inert(sentence)),
            Part::Step { rule, before, after } => {
                let (before, after) = (bare(before, None, style)?, bare(after, None, style)?);
                lines.push(format!("{}: {before}  ->  {after}", inert(rule)))
            }
            Part::Picture(object) => lines.push(bare(object, None, style)?),
            Part::Film(frames) => lines.extend(
                frames
                    .iter()
                    .map(|frame| inert(&frame.caption))
                    .filter(|caption| !caption.is_empty()),
            ),
            Part::Chain(chain) => {
                lines.push(bare(&chain.start, chain.bar, style)?);
                for link in &chain.links {
                    let line = bare(&link.line, chain.bar, style)?;
                    lines.push(format!("{} {line}    [{}]", link.joint.ascii(), inert(&link.rule)));
                    for inner in text_lines(&link.working, style)? {
                        lines.extend(inner.lines().map(|line| format!("    {line}")));
                    }
                }
            }
            Part::Table(rows) => lines.extend(derivation::table_lines(rows, style)?),
            Part::Aside(_) => {}
        }
    }
    Ok(lines)
}

/// Running text that fits the room.
pub fn paragraph(text: &str, style: &Style) -> Block {
    Block::paragraph(&inert(text).replace(['\n', '\t'], " "), PAGE_WIDTH.min(style.room.0.into()))
}

/// The question and its answer, in two dimensions where they fit.
pub fn heading(why: &Explanation, style: &Style) -> Result<Block> {
    if let Some((question, answer)) = &why.asked {
        let gives = Block::text("  gives  ");
        let drawn = Block::beside([picture(question, style)?, gives, picture(answer, style)?]);
        if drawn.width() <= style.room.0.into() {
            return Ok(drawn.inked(Ink::Strong));
        }
    }
    Ok(paragraph(&why.heading, style).inked(Ink::Strong))
}

/// For a screen: wrapped sentences and steps in two dimensions. A film shows its captions and its last frame.
pub fn page(why: &Explanation, style: &Style) -> Result<Block> {
    let mut blocks = vec![heading(why, style)?];
    for entry in outline(&why.parts, &derivation::is_open_at_first) {
        let style = &entry.style(style);
        let block = match entry.item {
            Item::Aside => continue,
            Item::Sentence(sentence) => paragraph(sentence, style),
            Item::Rule(rule) => paragraph(rule, style).inked(Ink::Dim),
            Item::Film(frames) => {
                let captions =
                    frames.iter().map(|frame| &frame.caption).filter(|caption| !caption.is_empty());
                let last = frames.last().map(|frame| picture(&frame.picture, style)).transpose()?;
                Block::above(captions.map(|caption| paragraph(caption, style)).chain(last))
            }
            _ => still(&entry, style)?,
        };
        blocks.push(block.indented(entry.margin()));
    }
    Ok(Block::above(blocks))
}

/// The picture of an entry that is neither running text nor a film.
pub fn still(entry: &Entry, style: &Style) -> Result<Block> {
    match entry.item {
        Item::Change(before, after) => change(before, after, style),
        Item::Picture(object) => Ok(picture(object, style)?.indented(2)),
        Item::Table(rows) => Ok(derivation::table(rows, style)?.indented(2)),
        Item::Line { after, line, bar } => derivation::line(after, line, bar, style),
        _ => Ok(Block::default()),
    }
}

/// A step's two sides, with what differs between them marked.
pub(super) fn change(before: &Object, after: &Object, style: &Style) -> Result<Block> {
    let is_written = |object: &Object| {
        object.as_formula().is_some()
            || object.entries().is_some()
            || matches!(object, Object::Matrix(_))
    };
    let (before, after) = if is_written(before) && is_written(after) {
        let (old, new, mut changed) =
            (before.tree(style.angle), after.tree(style.angle), Vec::new());
        // Where nothing is kept, marking everything would point at nothing.
        if !compare(&old, &new, &mut changed) {
            changed.clear();
        }
        let style = &Style { room: (style.room.0.saturating_sub(8), style.room.1), ..*style };
        (layout::folded(&old, &changed, style)?, layout::folded(&new, &changed, style)?)
    } else {
        (picture(before, style)?, picture(after, style)?)
    };
    let result = Block::beside([Block::text(style.pick("  →  ", "  ->  ")).inked(Ink::Dim), after]);
    let is_wide = before.width() + result.width() + 2 > style.room.0.into();
    Ok(if is_wide { Block::above([before, result]) } else { Block::beside([before, result]) }
        .indented(2))
}
