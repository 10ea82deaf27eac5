//! Markdown as a document: headings, paragraphs, formulas between `$$`, tables and fenced text.

use super::reading::Draft;
use crate::budget;
use crate::formats::markup::unescaped;
use crate::formats::{Reading, Result};
use crate::object::document::Passage;

/// What parts the two sides of a step in an explanation.
const ARROW: &str = r"\quad\to\quad";

/// Without the backslashes before signs, and without emphasis that covers all of it.
fn plain(text: &str) -> String {
    let bare = |mark: &str| {
        text.strip_prefix(mark)?
            .strip_suffix(mark)
            .filter(|it| !it.replace("\\*", "").contains('*'))
    };
    let (mut plain, mut letters) =
        (String::new(), bare("**").or(bare("*")).unwrap_or(text).chars().peekable());
    while let Some(letter) = letters.next() {
        plain.push(
            letters.next_if(|next| letter == '\\' && next.is_ascii_punctuation()).unwrap_or(letter),
        );
    }
    unescaped(&plain)
}

fn heading(line: &str) -> Option<(usize, &str)> {
    let text = line.trim_start_matches('#');
    let level = line.len() - text.len();
    ((1..=6).contains(&level) && (text.is_empty() || text.starts_with(' ')))
        .then(|| (level, text.trim()))
}

fn is_item(line: &str) -> bool {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    ["- ", "* ", "+ "].iter().any(|mark| line.starts_with(mark))
        || after_number.len() < line.len() && after_number.starts_with(". ")
}

fn starts_block(line: &str) -> bool {
    line.is_empty()
        || heading(line).is_some()
        || is_item(line)
        || ["```", "~~~", "$$", "<!--", "|"].iter().any(|mark| line.starts_with(mark))
}

fn cells(line: &str) -> Vec<String> {
    let line = line.trim().replace("\\\\", "&#92;").replace("\\|", "&#124;");
    let inner = line.strip_prefix('|').unwrap_or(&line);
    inner.strip_suffix('|').unwrap_or(inner).split('|').map(|cell| plain(cell.trim())).collect()
}

pub fn read(text: &str) -> Result<Reading> {
    let (lines, mut draft, mut at) = (Vec::from_iter(text.lines()), Draft::new(), 0);
    while let Some(line) = lines.get(at).map(|line| line.trim()) {
        budget::poll()?;
        draft.line = at + 1;
        let (rest, line_number) = (&lines[at + 1..], at + 1);
        let until =
            |is_end: &dyn Fn(&str) -> bool| rest.iter().position(|line| is_end(line.trim()));
        let unclosed = |mark: &str| {
            crate::formats::Error::AtLine(line_number, format!("this `{mark}` is never closed"))
        };
        // What stands between two marks, and how many further lines that takes.
        let between = |open: &str, close: &str| match line[open.len()..].strip_suffix(close) {
            Some(inside) => Ok((inside.to_string(), 0)),
            None => {
                let count = until(&|line| line.ends_with(close)).ok_or_else(|| unclosed(open))? + 1;
                let all =
                    format!("{}\n{}", &line[open.len()..], rest[..count].join("\n").trim_end());
                Ok::<_, crate::formats::Error>((all[..all.len() - close.len()].to_string(), count))
            }
        };
        at += 1 + if line.is_empty() {
            0
        } else if let Some((level, text)) = heading(line) {
            draft.heading(level, &plain(text));
            0
        } else if line.starts_with("```") || line.starts_with("~~~") {
            let fence = &line[..line.len() - line.trim_start_matches(['`', '~']).len()];
            let count =
                until(&|line| line.starts_with(fence)).ok_or_else(|| unclosed(&fence[..3]))?;
            match line[fence.len()..].trim() {
                "math" => draft.object("latex", &rest[..count].join("\n"))?,
                _ => draft.verbatim(&rest[..count].join("\n")),
            }
            count + 1
        } else if line.starts_with("$$") {
            let (inside, count) = between("$$", "$$")?;
            inside.split(ARROW).try_for_each(|side| draft.object("latex", side.trim()))?;
            count
        } else if line.starts_with("<!--") {
            let (inside, count) = between("<!--", "-->")?;
            let end = lines[at + count];
            let following = &text[end.as_ptr().addr() - text.as_ptr().addr() + end.len()..];
            let length = draft.comment(&inside, following);
            count + following[..length].matches('\n').count()
        } else if line.starts_with('|') {
            let count = until(&|line| !line.starts_with('|')).unwrap_or(rest.len());
            let is_rule =
                |line: &&str| line.contains("--") && line.chars().all(|c| "|-: \t".contains(c));
            let body = &rest[usize::from(count > 0 && is_rule(&rest[0]))..count];
            draft.table(&Vec::from_iter([line].iter().chain(body).map(|line| cells(line))))?;
            count
        } else {
            let count = until(&starts_block).unwrap_or(rest.len());
            let all = Vec::from_iter(
                [line].into_iter().chain(rest[..count].iter().map(|line| line.trim())),
            );
            match all[..] {
                [text, rule] if rule.bytes().all(|it| it == b'=') => draft.heading(1, &plain(text)),
                [text, rule] if rule.bytes().all(|it| it == b'-') => draft.heading(2, &plain(text)),
                _ => draft.add(Passage::Paragraph(plain(&all.join(" ")).into())),
            }
            count
        };
    }
    Ok(draft.finished())
}
