//! One self-contained page, with MathML and SVG. It has no script, and its policy forbids any.

use std::collections::BTreeSet;

use super::from_html::read;
use super::notes::{is_special, kept};
use crate::formats::Result;
use crate::formats::exchange::angles;
use crate::formats::exchange::mathml;
use crate::formats::exchange::table;
use crate::formats::images::svg;
use crate::formats::markup::escaped;
use crate::object::dataset::Dataset;
use crate::object::document::{Document, Passage};
use crate::object::proof::Row;
use crate::object::{Chain, Explanation, Frame, Object, Part};
use crate::render::derivation::{ASIDE, as_drawn};
use crate::render::glossary::{self, Term};
use crate::render::{self, Style};

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; color: #222; background: #fff; overflow-wrap: anywhere; }
h2 { border-bottom: 1px solid #ddd; }
math { font-size: 1.15em; overflow-wrap: normal; }
pre { background: #f4f4f4; padding: 0.4rem 0.7rem; white-space: pre-wrap; }
svg { max-width: 100%; height: auto; }
td, th { padding: 0.1rem 0.6rem; }
dt { font-weight: 600; }
.object { margin: 0.7rem 1.5rem; padding: 0.3rem 0; overflow: auto hidden; }
.why { border-left: 3px solid #9bc0e3; padding: 0.1rem 1rem; margin: 1rem 0; }
.why p { margin: 0.4rem 0; }
.rule, summary { color: #666; }
.chain .rule, .chain details { margin-left: 3rem; }
.chain details .rule, .chain details details { margin-left: 2rem; }
.object table { border-collapse: collapse; text-align: center; }
.object th { border-bottom: 1px solid #999; padding: 0.1rem 0.6rem; font-weight: normal; }
.augmented { display: inline-table; vertical-align: middle; border: solid; border-width: 0 2px; }
.barred { border-left: 1px solid; }
</style>"#;

pub fn document(document: &Document, style: &Style) -> Result<String> {
    let mut page = Page { style, terms: BTreeSet::new() };
    let title = escaped(&document.title);
    let mut blocks = vec![format!(
        "{HEAD}\n<title>{}</title>\n</head>\n<body>",
        if title.is_empty() { "Kladblok" } else { &title }
    )];
    blocks.extend((!title.is_empty()).then(|| format!("<h1>{title}</h1>")));
    for passage in &document.passages {
        blocks.push(match passage {
            Passage::Heading(text) => format!("<h2>{}</h2>", escaped(text)),
            Passage::Paragraph(text) => format!("<p>{}</p>", escaped(text)),
            Passage::Input(text) => format!("<pre>&gt; {}</pre>", escaped(text)),
            Passage::Object(object) if super::is_page(document) => {
                kept(object, page.block(object)?, read, style)?
            }
            Passage::Object(object) => page.block(object)?,
        });
    }
    let entry = |term: &&Term| {
        format!(
            "<dt id=\"{}\">{}</dt><dd>{}</dd>\n",
            anchor(term),
            escaped(term.name),
            escaped(term.meaning)
        )
    };
    blocks.extend((!page.terms.is_empty()).then(|| {
        format!(
            "<h2>Rules and theorems</h2>\n<dl>\n{}</dl>",
            page.terms.iter().map(entry).collect::<String>()
        )
    }));
    Ok(blocks.join("\n") + "\n</body>\n</html>\n")
}

fn anchor(term: &Term) -> String {
    term.name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "-")
}

struct Page<'a> {
    style: &'a Style,
    /// The rules and theorems that have been linked to.
    terms: BTreeSet<&'static Term>,
}

impl Page<'_> {
    fn linked(&mut self, text: &str) -> String {
        let piece = |(piece, term): (&str, Option<&'static Term>)| {
            self.terms.extend(term);
            term.map_or_else(
                || escaped(piece),
                |term| format!("<a href=\"#{}\">{}</a>", anchor(term), escaped(piece)),
            )
        };
        glossary::split(text).into_iter().map(piece).collect()
    }

    fn inline(&mut self, object: &Object) -> Result<String> {
        let shown = self.shown(object)?;
        if is_special(object) { kept(object, shown, read, self.style) } else { Ok(shown) }
    }

    fn shown(&mut self, object: &Object) -> Result<String> {
        match object {
            Object::Explanation(why) => self.explanation(why),
            Object::Dataset(data) => data_table(data, self.style),
            _ if let Some(element) = svg::element(object, self.style)? => Ok(element),
            // MathML cannot break a number over lines.
            Object::Number(number) if number.is_exact() && number.height() > 200 => {
                Ok(escaped(&render::plain(object, self.style)?))
            }
            Object::Proof(proof) => {
                let row = |row: Row| {
                    Ok(format!(
                        "<tr><td>{}</td><td>{}</td><td>{}</td></tr>",
                        row.number,
                        mathml::formula(row.sequent, self.style)?,
                        escaped(&row.rule)
                    ))
                };
                Ok(format!("<table>{}</table>", proof.rows().map(row).collect::<Result<String>>()?))
            }

            _ => mathml::formula(&angles::marked(object, self.style.angle)?, self.style),
        }
    }

    fn block(&mut self, object: &Object) -> Result<String> {
        let content = self.inline(object)?;
        Ok(if matches!(object, Object::Explanation(_)) {
            content
        } else {
            format!("<div class=\"object\">{content}</div>")
        })
    }

    fn frame(&mut self, Frame { caption, picture }: &Frame) -> Result<String> {
        Ok(format!("<p>{}</p>{}", self.linked(caption), self.block(picture)?))
    }

    /// A row of a table, with a rule before the column `bar`.
    fn row(&mut self, cells: &[Object], tag: &str, bar: Option<usize>) -> Result<String> {
        let mut row = String::new();
        for (column, cell) in cells.iter().enumerate() {
            let class = if bar == Some(column) { " class=\"barred\"" } else { "" };
            let content = match cell.as_text() {
                Some(text) => escaped(text),
                None => self.inline(&as_drawn(cell))?,
            };
            row += &format!("<{tag}{class}>{content}</{tag}>");
        }
        Ok(format!("<tr>{row}</tr>"))
    }

    fn line(&mut self, sign: &str, line: &Object, bar: Option<usize>) -> Result<String> {
        let content = match line {
            Object::Matrix(matrix) if bar.is_some() => {
                let rows = matrix.rows().map(|row| self.row(row, "td", bar));
                format!("<table class=\"augmented\">{}</table>", rows.collect::<Result<String>>()?)
            }
            _ => self.inline(&as_drawn(line))?,
        };
        Ok(format!("<div class=\"object\">{sign}&ensp;{content}</div>"))
    }

    fn chain(&mut self, Chain { start, links, bar }: &Chain) -> Result<String> {
        let mut blocks = vec![self.line("&ensp;", start, *bar)?];
        for link in links {
            let rule = self.linked(&link.rule);
            blocks.push(match link.working.as_slice() {
                [] => format!("<p class=\"rule\">{rule}</p>"),
                parts => {
                    format!(
                        "<details open><summary>{rule}</summary>{}</details>",
                        self.parts(parts)?
                    )
                }
            });
            blocks.push(self.line(link.joint.unicode(), &link.line, *bar)?);
        }
        Ok(format!("<div class=\"chain\">{}</div>", blocks.join("\n")))
    }

    fn explanation(&mut self, why: &Explanation) -> Result<String> {
        let heading = match &why.asked {
            Some((question, answer)) => {
                format!("{} gives {}", self.inline(question)?, self.inline(answer)?)
            }
            None => escaped(&why.heading),
        };
        let parts = self.parts(&why.parts)?;
        Ok(format!(
            "<section class=\"why\">\n<p><strong>{heading}</strong></p>\n{parts}\n</section>"
        ))
    }

    fn parts(&mut self, parts: &[Part]) -> Result<String> {
        let mut blocks = Vec::new();
        for part in parts {
            blocks.push(match part {
                Part::Chain(chain) => self.chain(chain)?,
                Part::Table(rows) => {
                    let mut table = String::new();
                    for (place, row) in rows.iter().enumerate() {
                        table += &self.row(row, if place == 0 { "th" } else { "td" }, None)?;
                    }
                    format!("<div class=\"object\"><table>{table}</table></div>")
                }
                Part::Aside(parts) => {
                    format!("<details><summary>{ASIDE}</summary>{}</details>", self.parts(parts)?)
                }
                Part::Sentence(text) => format!("<p>{}</p>", self.linked(text)),
                Part::Step { rule, before, after } => {
                    format!(
                        "<p class=\"rule\">{}</p><div class=\"object\">{} &ensp;→&ensp; {}</div>",
                        self.linked(rule),
                        self.inline(before)?,
                        self.inline(after)?
                    )
                }
                Part::Picture(picture) => self.block(picture)?,
                Part::Film(frames) => {
                    let Some((last, earlier)) = frames.split_last() else { continue };
                    let earlier = earlier
                        .iter()
                        .map(|frame| self.frame(frame))
                        .collect::<Result<String>>()?;
                    format!(
                        "<details><summary>Step by step</summary>{earlier}</details>{}",
                        self.frame(last)?
                    )
                }
            });
        }
        Ok(blocks.join("\n"))
    }
}

fn data_table(data: &Dataset, style: &Style) -> Result<String> {
    let write = |text: &str, is_numeric| {
        let side = if is_numeric { "right" } else { "left" };
        format!("<td style=\"text-align: {side}\">{}</td>", escaped(text))
    };
    let (header, rows) = table::lines(data, "", style, &write)?;
    let header = header.replace("<td", "<th").replace("</td", "</th");
    let rows: String = rows.iter().map(|row| format!("<tr>{row}</tr>\n")).collect();
    Ok(format!("<table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>"))
}
