//! A page as a document. It knows the elements that `html` writes, and keeps the text of any other.

use super::reading::Draft;
use crate::budget;
use crate::formats::markup::unescaped;
use crate::formats::{Error, Reading, Result};
use crate::object::document::Passage;

/// The elements that do not end a paragraph.
const INLINE: &str = "a b i u s em strong span code sub sup small mark abbr q kbd var";
/// Our list of rules is made anew on writing.
const GLOSSARY: &str = "<h2>Rules and theorems</h2>";
const OBJECT: &str = "<div class=\"object\">";

fn name_of(tag: &str) -> String {
    let name = tag.trim_start_matches(['<', '/']);
    name[..name.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(name.len())]
        .to_ascii_lowercase()
}

/// Without tags. Runs of white space become one space, unless they are to be kept.
fn text_of(markup: &str, keeps_space: bool) -> String {
    let mut pieces = markup.split('<');
    let first = pieces.next().unwrap_or_default().to_string();
    let text =
        pieces.fold(first, |text, piece| text + piece.split_once('>').map_or(piece, |it| it.1));
    unescaped(&if keeps_space {
        text
    } else {
        Vec::from_iter(text.split_ascii_whitespace()).join(" ")
    })
}

fn rows(table: &str) -> Vec<Vec<String>> {
    let cells = |row: &str| {
        let row = row.replace("</th>", "</td>");
        let count = row.matches("</td>").count();
        Vec::from_iter(row.split("</td>").take(count).map(|cell| text_of(cell, false)))
    };
    table.split("</tr>").map(cells).filter(|row| !row.is_empty()).collect()
}

pub fn read(page: &str) -> Result<Reading> {
    let (lower, mut draft, mut prose) = (page.to_ascii_lowercase(), Draft::new(), String::new());
    let end_paragraph = |prose: &mut String, draft: &mut Draft| {
        let text = text_of(&std::mem::take(prose), false);
        if !["", "→"].contains(&text.trim()) {
            draft.add(Passage::Paragraph(text.into()));
        }
    };
    let (mut at, mut counted) = (0, 0);
    while let Some(start) = page[at..].find('<').map(|found| at + found) {
        budget::poll()?;
        prose += &page[at..start];
        (draft.line, counted) = (draft.line + page[counted..start].matches('\n').count(), start);
        let (rest, line) = (&page[start..], draft.line);
        let after = |mark: &str| {
            let found = lower[start..].find(mark).map(|found| start + found + mark.len());
            found.ok_or_else(|| Error::AtLine(line, format!("`{mark}` is missing after this")))
        };
        // A `<` that opens no tag, and tags within a line, leave the paragraph going.
        if !rest[1..].starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c)) {
            prose += "&lt;";
            at = start + 1;
            continue;
        }
        let name = name_of(rest);
        if INLINE.split(' ').any(|inline| inline == name) || name == "br" {
            prose += if name == "br" { " " } else { "" };
            at = after(">")?;
            continue;
        }
        // Any other tag ends it. Each arm reads its element, and gives the place after that.
        end_paragraph(&mut prose, &mut draft);
        let whole = || after(&format!("</{name}>")).map(|end| (end, &page[start..end]));
        at = match name.as_str() {
            _ if rest.starts_with("<!--") => {
                let end = after("-->")?;
                end + draft.comment(page.get(start + 4..end - 3).unwrap_or_default(), &page[end..])
            }
            _ if rest.starts_with("</") => after(">")?,
            _ if rest
                .strip_prefix(GLOSSARY)
                .is_some_and(|it| it.trim_start().starts_with("<dl>")) =>
            {
                after("</dl>")?
            }
            // A long number stands as text, which can be broken over lines.
            _ if let Some(number) = rest.strip_prefix(OBJECT)
                && number.starts_with(|c: char| c.is_ascii_digit() || c == '-') =>
            {
                let end = after("</div>")?;
                draft.object("maple", &text_of(&page[start..end], false))?;
                end
            }
            "head" | "style" | "title" | "summary" => whole()?.0,
            "script" | "svg" | "img" => {
                draft
                    .remarks
                    .passed_over(line, if name == "script" { "a script" } else { "a picture" });
                if name == "img" { after(">")? } else { whole()?.0 }
            }
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "pre" | "math" | "table" => {
                let (end, element) = whole()?;
                match name.as_str() {
                    "pre" => draft.verbatim(&text_of(element, true)),
                    "math" if element.contains("\"><mtext>&lt;&lt;") => {
                        draft.verbatim(&text_of(element, true))
                    }
                    "math" => draft.object("mathml", element)?,

                    "table" => draft.table(&rows(element))?,
                    _ => draft.heading(if name == "h1" { 1 } else { 2 }, &text_of(element, false)),
                }
                end
            }
            _ => after(">")?,
        };
    }
    end_paragraph(&mut (prose + &page[at..]), &mut draft);
    Ok(draft.finished())
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn our_own_pages_read_back() {
        let document = r#"document(("A <b> & *c*", ("heading", "1. #Sums"), ("paragraph", "a_1 < $5 \\ |x|"), ("input", "2 3 +"), ("object", x^2 + 1/2), ("object", [[1, 2], [3, 4]]), ("object", "a --> b"), ("object", -5_km), ("object", 20%), ("object", << 1 + >>), ("object", graph({1, 2}, {(1, 2)})), ("object", dataset(("a|b", "n"), (("x, \"y\"", 1), ("z", 2))))))"#;
        for format in ["html", "markdown"] {
            let code = format!("{document} \"{format}\" encode \"{format}\" decode");
            check(&[(&code, document)]);
        }
        for format in ["html", "markdown"] {
            let back = |object: &str| {
                format!(
                    "{object} \"T\" document over attach \"{format}\" encode \"{format}\" decode swap \"T\" document swap attach ="
                )
            };
            for object in [
                "3 polygon",
                "(70, 70) 1 4900 seq bitmap",
                "((\"a\", 1), (2,), [1_m, 2_m], date(\"2026-12-21\"))",
                "dataset((\"1\", \"2\"), ((\"007\", \"1,5\"),))",
            ] {
                check(&[(&back(object), "true")]);
            }
        }
        let changed = r#""<!-- klad: 00000000 5 -->\n$$6$$\n<!-- /klad -->" "markdown" decode"#;
        check(&[(changed, r#"document(("", ("object", 6)))"#)]);
        check(&[("\"$$\\nx\" \"markdown\" decode", "!line 1: this `$$` is never closed")]);
    }
}
