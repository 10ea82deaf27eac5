//! The formats of graphs.

pub(super) mod attributed;
pub(super) mod col;
pub(super) mod dot;
pub mod edge_list;
pub(super) mod edges;
pub(super) mod gml;
mod graph6;
pub(super) mod graphml;
pub(super) mod names;
#[cfg(test)]
mod tests;
mod tsplib;
mod tsplib_metric;

use super::{Error, Format, Result};
use crate::object::Object;
use crate::object::graph::Graph;

pub static FORMATS: &[&Format] = &[
    &graph6::DENSE,
    &graph6::SPARSE,
    &dot::FORMAT,
    &gml::FORMAT,
    &graphml::FORMAT,
    &col::FORMAT,
    &edge_list::FORMAT,
    &tsplib::FORMAT,
];

/// The graph that a writer is given.
fn graph_for<'a>(format: &str, object: &'a Object) -> Result<&'a Graph> {
    if let Object::Graph(graph) = object {
        Ok(graph)
    } else {
        Err(Error::cannot_hold(format, object))
    }
}

/// The graphs that a writer is given, where a file may hold several.
pub(super) fn graphs_in<'a>(format: &str, object: &'a Object) -> Result<Vec<&'a Graph>> {
    let entries = object.entries().unwrap_or(std::slice::from_ref(object));
    entries.iter().map(|entry| graph_for(format, entry)).collect()
}

/// The graph of a file, or a tuple if it has several.
fn one_or_several(graphs: Vec<Graph>) -> Result<Object> {
    match <[Graph; 1]>::try_from(graphs) {
        Ok([only]) => Ok(only.into()),
        Err(none) if none.is_empty() => {
            Err(Error::Refused("there is no graph in this text".into()))
        }
        Err(several) => Ok(Object::tuple(several.into_iter().map(Object::from))?),
    }
}
