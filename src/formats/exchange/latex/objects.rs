//! LaTeX for what is more than a formula. All of it can stand in mathematics mode.

use super::escaped;
use super::write::formula;
use crate::formats::Result;
use crate::formats::exchange::table::{alignments, is_numeral, lines};
use crate::object::dataset::Dataset;

use crate::formats::images::network::Drawing;
use crate::formats::images::tikz;
use crate::object::proof::Row;
use crate::object::{Explanation, Joint, Object};
use crate::render::derivation::{Item, as_drawn, is_open_at_first, outline};
use crate::render::{Block, Style};

/// A bitmap or a sound with more values is drawn.
const MOST_WRITTEN: usize = 16;

pub fn display(object: &Object, style: &Style) -> Result<String> {
    match object {
        Object::Explanation(why) => explanation(why, style),
        Object::Dataset(data) => data_table(data, false, style),
        Object::Graph(graph) if let Some(drawing) = Drawing::of(graph, style)? => {
            Ok(drawing.tikz(escaped))
        }
        _ if object.packed_values().is_some_and(|it| it.count() <= MOST_WRITTEN) => {
            formula(&object.tree(style.angle), style)
        }
        _ if let Some(picture) = tikz::picture(object, style, escaped)? => Ok(picture),
        Object::Proof(proof) => {
            let row = |row: Row| {
                Ok(format!(
                    r"{} & {} & \text{{{}}}",
                    row.number,
                    formula(row.sequent, style)?,
                    escaped(&row.rule)
                ))
            };
            Ok(format!(
                "\\begin{{array}}{{rll}}\n{}\n\\end{{array}}",
                proof.rows().map(row).collect::<Result<Vec<_>>>()?.join(" \\\\\n")
            ))
        }
        _ => formula(&object.tree(style.angle), style),
    }
}

/// The question and its answer as mathematics, where they are worth drawing.
pub fn asked(why: &Explanation, style: &Style) -> Result<Option<String>> {
    let Some((question, answer)) = &why.asked else { return Ok(None) };
    let (question, answer) = (display(question, style)?, display(answer, style)?);
    Ok(Some(format!(r"{question} \quad\textbf{{gives}}\quad {answer}")))
}

/// A line of a chain, with the sign that joins it to the one before.
pub fn chain_line(
    joint: Option<Joint>,
    line: &Object,
    bar: Option<usize>,
    style: &Style,
) -> Result<String> {
    let sign = match joint {
        None => "",
        Some(Joint::Equal) => "{} = ",
        Some(Joint::Iff) => r"{} \Leftrightarrow ",
        Some(Joint::Implies) => r"{} \Rightarrow ",
        Some(Joint::Becomes) => r"{} \to ",
    };
    let (Object::Matrix(matrix), Some(bar)) = (line, bar) else {
        return Ok(format!("{sign}{}", display(&as_drawn(line), style)?));
    };
    let columns = ["c".repeat(bar), "c".repeat(matrix.columns().saturating_sub(bar))].join("|");
    let rows = matrix.rows().map(|row| cells(row, style)).collect::<Result<Vec<_>>>()?;
    let rows = rows.join(r" \\ ");
    Ok(format!(r"{sign}\left(\begin{{array}}{{{columns}}} {rows} \end{{array}}\right)"))
}

fn cells(row: &[Object], style: &Style) -> Result<String> {
    let cell = |cell: &Object| match cell.as_text() {
        Some(text) => Ok(format!(r"\text{{{}}}", escaped(&text.replace(char::is_control, " ")))),
        None => display(&as_drawn(cell), style),
    };
    // The braces keep a bracket from passing for an argument of the line break before it.
    Ok(format!("{{}}{}", row.iter().map(cell).collect::<Result<Vec<_>>>()?.join(" & ")))
}

pub fn table(rows: &[Vec<Object>], style: &Style) -> Result<String> {
    let columns = vec!["c"; rows.iter().map(Vec::len).max().unwrap_or(1)].join("|");
    let mut body = String::new();
    for (place, row) in rows.iter().enumerate() {
        body += ["", r" \\ \hline ", r" \\ "][place.min(2)];
        body += &cells(row, style)?;
    }
    Ok(format!(r"\begin{{array}}{{{columns}}} {body} \end{{array}}"))
}

/// Sentences and lines under each other, with the steps within a step set further in.
fn explanation(why: &Explanation, style: &Style) -> Result<String> {
    let sentence = |text: &str, command: &str| {
        let wrapped = Block::paragraph(&text.replace(char::is_control, " "), 80).to_string();
        wrapped.lines().map(|line| format!(r"\{command}{{{}}}", escaped(line))).collect::<Vec<_>>()
    };
    let heading =
        asked(why, style)?.map_or_else(|| sentence(&why.heading, "textbf"), |it| vec![it]);
    let mut rows: Vec<String> = heading.iter().map(|line| format!("& {line}")).collect();
    for entry in outline(&why.parts, &is_open_at_first) {
        let lines = match entry.item {
            Item::Aside => continue,
            Item::Sentence(text) => sentence(text, "text"),
            Item::Rule(rule) => sentence(rule, "textit"),
            Item::Change(before, after) => vec![
                format!(r"\qquad {}", display(before, style)?),
                format!(r"\quad \to {}", display(after, style)?),
            ],
            Item::Line { after, line, bar } => {
                vec![chain_line(after.map(|it| it.1), line, bar, style)?]
            }
            Item::Table(rows) => vec![table(rows, style)?],
            Item::Picture(object) => vec![display(object, style)?],
            Item::Film(frames) => {
                let last = frames.last().map(|frame| display(&frame.picture, style)).transpose()?;
                frames.iter().flat_map(|it| sentence(&it.caption, "text")).chain(last).collect()
            }
        };
        let margin = r"\qquad ".repeat(entry.margin() / 4);
        rows.extend(lines.iter().map(|line| format!("& {margin}{line}")));
    }
    Ok(format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}", rows.join(" \\\\\n")))
}

/// A `tabular`, which stands in text and in mathematics; or a `longtable`, which breaks across pages.
pub fn data_table(data: &Dataset, is_long: bool, style: &Style) -> Result<String> {
    let write = |text: &str, is_numeric| match escaped(text) {
        number if is_numeric && is_numeral(text) => format!("${number}$"),
        // After `\\` these would be its arguments.
        text if text.starts_with(['[', '*']) => format!("{{}}{text}"),
        text => text,
    };
    let (header, rows) = lines(data, " & ", style, &write)?;
    let (name, repeated) = if is_long { ("longtable", r"\endhead") } else { ("tabular", "") };
    let (sides, rows) =
        (alignments(data, "l", "r").concat(), rows.iter().map(|row| format!("{row} \\\\\n")));
    Ok(format!(
        "\\begin{{{name}}}{{{sides}}}\n{header} \\\\\n\\hline{repeated}\n{}\\end{{{name}}}",
        rows.collect::<String>()
    ))
}
