//! Explanations for people to read.

use super::{Block, Ink, Style, picture, plain};
use crate::math::Result;
use crate::object::{Explanation, Object, Part};
use crate::syntax::inert;

const PAGE_WIDTH: usize = 72;

/// For a pipe: a line for each sentence and each step.
pub fn text(why: &Explanation, style: &Style) -> Result<String> {
    let bare = |object: &Object| {
        plain(object, style)
            .map(|text| if object.as_formula().is_some() { text[1..text.len() - 1].into() } else { text })
    };
    let mut lines = vec![inert(&why.heading)];
    for part in &why.parts {
        match part {
            Part::Sentence(sentence) => lines.push(inert(sentence)),
            Part::Step { rule, before, after } => {
                lines.push(format!("{}: {}  ->  {}", inert(rule), bare(before)?, bare(after)?))
            }
            Part::Picture(object) => lines.push(bare(object)?),
            Part::Film(frames) => {
                lines.extend(frames.iter().map(|frame| inert(&frame.caption)).filter(|caption| !caption.is_empty()))
            }
        }
    }
    Ok(lines.join("\n").replace('\n', "\n  "))
}

/// For a screen: wrapped sentences and steps in two dimensions. A film shows its captions and its last frame.
pub fn page(why: &Explanation, style: &Style) -> Result<Block> {
    let paragraph = |text: &str| Block::paragraph(&inert(text).replace(['\n', '\t'], " "), PAGE_WIDTH);
    let mut blocks = vec![paragraph(&why.heading).inked(Ink::Strong)];
    for part in &why.parts {
        match part {
            Part::Sentence(sentence) => blocks.push(paragraph(sentence)),
            Part::Step { rule, before, after } => {
                let (before, after) = (picture(before, style)?, picture(after, style)?);
                let is_wide = before.width() + after.width() + 7 > PAGE_WIDTH;
                let result = Block::beside([Block::text(style.pick("  →  ", "  ->  ")).inked(Ink::Dim), after]);
                let change = if is_wide { Block::above([before, result]) } else { Block::beside([before, result]) };
                blocks.extend([paragraph(rule).inked(Ink::Dim), change.indented(2)]);
            }
            Part::Picture(object) => blocks.push(picture(object, style)?.indented(2)),
            Part::Film(frames) => {
                blocks.extend(
                    frames.iter().filter(|frame| !frame.caption.is_empty()).map(|frame| paragraph(&frame.caption)),
                );
                blocks.extend(frames.last().map(|frame| picture(&frame.picture, style)).transpose()?);
            }
        }
    }
    Ok(Block::above(blocks))
}
