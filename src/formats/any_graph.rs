//! Telling which of the formats for graphs a file is in.

use std::path::Path;

use super::graphs::{FORMATS, col, dot, edge_list, gml, graphml, graphs_in};
use super::{Error, Format, Reading, Result, json, matrix_market};
use crate::object::Object;

/// Reads a file as a graph: in the format that its extension names, or that its start shows, or else as a list of edges.
pub fn read(path: &Path, text: &str) -> Result<Reading> {
    let is_for_graphs = |format: &&Format| {
        FORMATS.iter().any(|known| known.name == format.name)
            && format.name != edge_list::FORMAT.name
            || format.name == json::FORMAT.name
    };
    if matrix_market::has_banner(text)
        || Format::of_path(path).is_ok_and(|it| it.name == matrix_market::FORMAT.name)
    {
        return Ok(matrix_market::graph(text)?.map(Object::from));
    }
    let format =
        Format::of_path(path).ok().filter(is_for_graphs).map_or_else(|| shown_format(text), Ok)?;
    let reading = format.read(text)?;
    match graphs_in(format.name, &reading.value) {
        Ok(_) => Ok(reading),
        Err(_) => Err(Error::Refused(
            "this holds no graph, which needs `nodes`, and `edges` or `links`".into(),
        )),
    }
}

/// Most formats would pass for a list of edges with odd labels.
fn shown_format(text: &str) -> Result<&'static Format> {
    let is_comment = |line: &&str| {
        *line == "c"
            || ["#", "//", "c ", "Creator ", "Version "].iter().any(|it| line.starts_with(it))
    };
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
    let [first, second] = [(); 2].map(|()| lines.next().unwrap_or_default());
    let word = first
        .split(|letter: char| !letter.is_alphabetic())
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let opens = |bracket: char| {
        first.contains(bracket) && !first.contains("{'")
            || second.starts_with(bracket) && !first.contains([',', ';'])
    };
    Ok(match word.as_str() {
        "graph" | "digraph" | "strict" if opens('{') => &dot::FORMAT,
        "graph" if opens('[') => &gml::FORMAT,
        "p" if first.split_whitespace().count() == 4 && second.starts_with(['e', 'n']) => {
            &col::FORMAT
        }
        _ if first.starts_with("<?xml") || first.starts_with("<graphml") => &graphml::FORMAT,
        _ if first.starts_with('{') && text.contains("\"nodes\"") => &json::FORMAT,
        _ if ["*vertices", "*network"].iter().any(|it| first.to_lowercase().starts_with(it)) => {
            return Err(Error::Refused(
                "this is Pajek's format, which cannot be read; save it as GML or GraphML".into(),
            ));
        }
        _ => &edge_list::FORMAT,
    })
}
