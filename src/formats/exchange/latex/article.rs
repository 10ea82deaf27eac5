//! A document that pdfLaTeX compiles as it is.

use crate::formats::Result;
use crate::formats::exchange::latex::escaped;
use crate::formats::exchange::latex::objects::{asked, chain_line, data_table, display, table};
use crate::object::Object;
use crate::object::document::{Document, Passage};
use crate::render::derivation::{Item, is_open_at_first, outline};
use crate::render::{self, Style};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amsmath, amssymb, graphicx, longtable, tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\raggedright
% Shrinks what is wider than the line.
\newcommand{\fit}[1]{\par\sbox0{$\displaystyle #1$}\centerline{\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}\par}";

/// A longer run of characters without a space may be broken anywhere.
const LONGEST_WORD: usize = 40;
/// Mathematics whose plain form is longer would be shrunk past reading, and so runs on over several lines.
const LONGEST_FITTED: usize = 160;

fn breakable(word: &str) -> String {
    let letters: Vec<char> = word.chars().collect();
    let piece = if letters.len() > LONGEST_WORD { 4 } else { LONGEST_WORD };
    letters
        .chunks(piece)
        .map(|piece| escaped(&String::from_iter(piece)))
        .collect::<Vec<_>>()
        .join(r"\allowbreak{}")
}

fn lines(text: &str, between: &str) -> String {
    let line = |line: &str| line.split(' ').map(breakable).collect::<Vec<_>>().join(" ");
    text.lines().filter(|line| !line.trim().is_empty()).map(line).collect::<Vec<_>>().join(between)
}

/// A long object as a paragraph, which TeX breaks at operators, commas or digits. `None` for one that is set whole.
fn flowing(object: &Object, style: &Style) -> Result<Option<String>> {
    let plain = match object {
        Object::Matrix(_)
        | Object::Dataset(_)
        | Object::Graph(_)
        | Object::Proof(_)
        | Object::Plot(_)
        | Object::Bitmap(_)
        | Object::Sound(_)
        | Object::Figure(_) => None,
        _ => Some(render::plain(object, style)?).filter(|plain| plain.len() > LONGEST_FITTED),
    };
    let Some(plain) = plain else { return Ok(None) };
    Ok(Some(match (object, object.entries(), plain.get(..1).zip(plain.get(plain.len() - 1..))) {
        (Object::Formula(_) | Object::Function(_), ..) => format!("${}$", display(object, style)?),
        (_, Some(entries), Some((opener, closer))) => {
            let entry = |entry| {
                flowing(entry, style)?
                    .map_or_else(|| Ok(format!("${}$", display(entry, style)?)), Ok)
            };
            let entries = entries.iter().map(entry).collect::<Result<Vec<_>>>()?;
            format!("{}{}{}", escaped(opener), entries.join(",\n"), escaped(closer))
        }
        _ => lines(&plain, " "),
    }))
}

fn set(object: &Object, style: &Style) -> Result<String> {
    const MOST_ROWS_ON_A_PAGE: usize = 35;
    if let Object::Dataset(data) = object
        && data.rows() > MOST_ROWS_ON_A_PAGE
    {
        return data_table(data, true, style);
    }
    flowing(object, style)?.map_or_else(|| Ok(format!(r"\fit{{{}}}", display(object, style)?)), Ok)
}

pub fn document(document: &Document, style: &Style) -> Result<String> {
    let mut blocks = vec![format!(
        "{PREAMBLE}\n\\begin{{document}}\n{{\\LARGE {}\\par}}",
        lines(&document.title, " ")
    )];
    for passage in &document.passages {
        match passage {
            Passage::Heading(text) => blocks.push(format!(r"\section*{{{}}}", lines(text, " "))),
            Passage::Paragraph(text) => blocks.push(lines(text, "\n")),
            Passage::Input(text) => {
                blocks.push(format!(r"\texttt{{\textgreater{{}} {}}}", lines(text, r"\newline{}")))
            }
            Passage::Object(object) => blocks.extend(content(object, style)?),
        }
    }
    Ok(blocks.join("\n\n") + "\n\n\\end{document}\n")
}

/// An explanation is set as running text here, so that it can break across pages.
fn content(object: &Object, style: &Style) -> Result<Vec<String>> {
    let Object::Explanation(why) = object else { return Ok(vec![set(object, style)?]) };
    let heading = || format!(r"\textbf{{{}}}", lines(&why.heading, " "));
    let mut blocks = vec![asked(why, style)?.map_or_else(heading, |it| format!(r"\fit{{{it}}}"))];
    for entry in outline(&why.parts, &is_open_at_first) {
        let margin = match entry.margin() / 2 {
            0 => String::new(),
            width => format!(r"\hspace*{{{width}em}}"),
        };
        match entry.item {
            Item::Aside => {}
            Item::Sentence(text) => blocks.push(margin + &lines(text, " ")),
            Item::Rule(rule) => blocks.push(format!(r"{margin}\textit{{{}}}", lines(rule, " "))),
            Item::Line { after, line, bar } => {
                let line = chain_line(after.map(|it| it.1), line, bar, style)?;
                blocks.push(format!(r"{margin}$\displaystyle {line}$"))
            }
            Item::Table(rows) => blocks.push(format!(r"\fit{{{}}}", table(rows, style)?)),
            Item::Change(before, after)
                if flowing(before, style)?.or(flowing(after, style)?).is_some() =>
            {
                blocks.extend([set(before, style)?, format!(r"$\to$ {}", set(after, style)?)]);
            }
            Item::Change(before, after) => {
                let (before, after) = (display(before, style)?, display(after, style)?);
                blocks.push(format!(
                    "\\fit{{\\begin{{aligned}} & {before} \\\\ \\to\\; & {after} \\end{{aligned}}}}"
                ));
            }
            Item::Picture(picture) => blocks.extend(content(picture, style)?),
            Item::Film(frames) => {
                blocks.extend(frames.iter().map(|frame| lines(&frame.caption, " ")));
                frames.last().into_iter().try_for_each(|frame| {
                    content(&frame.picture, style).map(|last| blocks.extend(last))
                })?;
            }
        }
    }
    Ok(blocks)
}
