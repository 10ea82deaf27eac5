//! A document that pdfLaTeX compiles as it is.

use crate::formats::Result;
use crate::formats::exchange::latex::{display, escaped};
use crate::object::document::{Document, Passage};
use crate::object::{Explanation, Object, Part};
use crate::render::Style;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amsmath, amssymb, graphicx, tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
% Shrinks what is wider than the line.
\newcommand{\fit}[1]{\par\sbox0{$\displaystyle #1$}\centerline{\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}\par}";

fn lines(text: &str, between: &str) -> String {
    text.lines().filter(|line| !line.trim().is_empty()).map(escaped).collect::<Vec<_>>().join(between)
}

pub fn document(document: &Document, style: &Style) -> Result<String> {
    let mut blocks = vec![format!("{PREAMBLE}\n\\begin{{document}}\n{{\\LARGE {}\\par}}", lines(&document.title, " "))];
    for passage in &document.passages {
        match passage {
            Passage::Heading(text) => blocks.push(format!(r"\section*{{{}}}", lines(text, " "))),
            Passage::Paragraph(text) => blocks.push(lines(text, "\n")),
            Passage::Input(text) => blocks.push(format!(r"\texttt{{\textgreater{{}} {}}}", lines(text, r"\newline "))),
            Passage::Object(object) => blocks.extend(content(object, style)?),
        }
    }
    Ok(blocks.join("\n\n") + "\n\n\\end{document}\n")
}

/// An explanation is set as running text here, so that it can break across pages.
fn content(object: &Object, style: &Style) -> Result<Vec<String>> {
    let Object::Explanation(why) = object else { return Ok(vec![format!(r"\fit{{{}}}", display(object, style)?)]) };
    let Explanation { heading, parts, .. } = why.as_ref();
    let mut blocks = vec![format!(r"\textbf{{{}}}", lines(heading, " "))];
    for part in parts {
        match part {
            Part::Sentence(text) => blocks.push(lines(text, " ")),
            Part::Step { rule, before, after } => {
                let (before, after) = (display(before, style)?, display(after, style)?);
                blocks.push(format!(
                    "\\textit{{{}}}\n\\fit{{\\begin{{aligned}} & {before} \\\\ \\to\\; & {after} \\end{{aligned}}}}",
                    lines(rule, " ")
                ));
            }
            Part::Picture(picture) => blocks.extend(content(picture, style)?),
            Part::Film(frames) => {
                blocks.extend(frames.iter().map(|frame| lines(&frame.caption, " ")));
                frames
                    .last()
                    .into_iter()
                    .try_for_each(|frame| content(&frame.picture, style).map(|last| blocks.extend(last)))?;
            }
        }
    }
    Ok(blocks)
}
