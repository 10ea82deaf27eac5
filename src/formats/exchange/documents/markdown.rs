//! Markdown, with formulas between `$$` and drawings as blocks of text.

use super::from_markdown::read;
use super::notes::{is_special, kept};
use crate::formats::Result;
use crate::formats::exchange::latex;
use crate::formats::exchange::table;
use crate::object::Object;
use crate::object::dataset::Dataset;
use crate::object::document::{Document, Passage};
use crate::render::derivation::{Item, is_open_at_first, outline};
use crate::render::{self, Style};
use crate::syntax::inert;

/// On one line, and with every sign escaped that could be markup or start a link.
pub(super) fn escaped(text: &str) -> String {
    let line = inert(text).replace(['\n', '\t'], " ");
    let line = line.trim();
    let list_mark = line
        .find(|c: char| !c.is_ascii_digit())
        .filter(|&at| at == 0 || line.get(at + 1..).is_none_or(|rest| rest.starts_with(' ')));
    let escape = |(at, character): (usize, char)| match character {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '~' | '$' => format!("\\{character}"),
        '-' | '+' | '=' | '.' | ')' if Some(at) == list_mark => format!("\\{character}"),
        _ => character.to_string(),
    };
    line.char_indices().map(escape).collect()
}

/// The fence is longer than any run of backquotes inside.
fn fenced(text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}text\n{}\n{fence}", inert(text))
}

pub fn document(document: &Document, style: &Style) -> Result<String> {
    let mut blocks = Vec::from_iter(
        (!document.title.is_empty()).then(|| format!("# {}", escaped(&document.title))),
    );
    for passage in &document.passages {
        match passage {
            Passage::Heading(text) => blocks.push(format!("## {}", escaped(text))),
            Passage::Paragraph(text) => blocks.push(escaped(text)),
            Passage::Input(text) => blocks.push(fenced(&format!("> {text}"))),
            Passage::Object(object)
                if super::is_page(document) && !matches!(object, Object::Explanation(_)) =>
            {
                blocks.push(kept(object, shown(object, style)?, read, style)?)
            }
            Passage::Object(object) => content(object, style, &mut blocks)?,
        }
    }
    Ok(blocks.join("\n\n") + "\n")
}

/// Where mathematics is not rendered, a text in it would be read as Markdown, so texts and drawings are fenced.
fn is_mathematics(object: &Object, style: &Style) -> bool {
    !matches!(object, Object::Graph(_) | Object::Bitmap(_) | Object::Sound(_))
        && object
            .tree(style.angle)
            .walk()
            .all(|part| part.as_leaf().is_none_or(|leaf| leaf.as_number().is_some()))
}

fn shown(object: &Object, style: &Style) -> Result<String> {
    Ok(match object {
        Object::Dataset(data) => data_table(data, style)?,
        _ if is_mathematics(object, style) => format!("$$\n{}\n$$", latex::display(object, style)?),
        _ => fenced(&render::picture(object, style)?.to_string()),
    })
}

fn content(object: &Object, style: &Style, blocks: &mut Vec<String>) -> Result<()> {
    let Object::Explanation(why) = object else {
        let shown = shown(object, style)?;
        blocks.push(if is_special(object) { kept(object, shown, read, style)? } else { shown });
        return Ok(());
    };
    blocks.push(format!("**{}**", escaped(&why.heading)));
    // An explanation is written as it first opens; of a film, the captions and the last frame.
    for entry in outline(&why.parts, &is_open_at_first) {
        let margin = r"\qquad ".repeat(entry.depth);
        match entry.item {
            Item::Aside => {}
            Item::Sentence(text) => blocks.push(escaped(text)),
            Item::Rule(rule) => blocks.push(format!("*{}*", escaped(rule))),
            Item::Line { after, line, bar } if is_mathematics(line, style) => {
                let line = latex::chain_line(after.map(|it| it.1), line, bar, style)?;
                blocks.push(format!("$$\n{margin}{line}\n$$"))
            }
            Item::Line { line, .. } => content(line, style, blocks)?,
            Item::Table(rows) => {
                blocks.push(fenced(&render::derivation::table_lines(rows, style)?.join("\n")))
            }
            Item::Change(before, after) => {
                if is_mathematics(before, style) && is_mathematics(after, style) {
                    blocks.push(format!(
                        "$$\n{} \\quad\\to\\quad {}\n$$",
                        latex::display(before, style)?,
                        latex::display(after, style)?
                    ));
                } else {
                    [before, after]
                        .into_iter()
                        .try_for_each(|side| content(side, style, blocks))?;
                }
            }
            Item::Picture(picture) => content(picture, style, blocks)?,
            Item::Film(frames) => {
                blocks.extend(
                    frames
                        .iter()
                        .filter(|frame| !frame.caption.is_empty())
                        .map(|frame| escaped(&frame.caption)),
                );
                frames
                    .last()
                    .into_iter()
                    .try_for_each(|frame| content(&frame.picture, style, blocks))?;
            }
        }
    }
    Ok(())
}

fn data_table(data: &Dataset, style: &Style) -> Result<String> {
    let write = |text: &str, _| if table::is_numeral(text) { text.into() } else { escaped(text) };
    let (header, rows) = table::lines(data, " | ", style, &write)?;
    let all = [vec![header, table::alignments(data, "---", "---:").join(" | ")], rows].concat();
    Ok(format!("| {} |", all.join(" |\n| ")))
}
