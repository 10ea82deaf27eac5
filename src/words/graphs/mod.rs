//! Graphs.

mod change;
mod colours;
mod described;
mod distances;
mod make;
mod matchings;
mod parts;
mod route_film;
mod routes;
mod searches;
mod story;
mod structure;
mod subgraphs;
#[cfg(test)]
mod tests;
pub mod tours;
mod trees;
mod walks;

use std::sync::Arc;

use crate::budget;
use crate::machine::{Error, Machine, Outcome, Result, Results, Subject, argument};
use crate::math::expr::Expr;
use crate::math::graph::Network;
use crate::math::number::Number;
use crate::object::graph::{Enumerator, Graph, Weights};
use crate::object::{Angle, Object};

pub static SUBJECTS: &[&Subject] = &[
    &make::SUBJECT,
    &change::SUBJECT,
    &parts::SUBJECT,
    &structure::SUBJECT,
    &subgraphs::SUBJECT,
    &colours::SUBJECT,
    &walks::SUBJECT,
    &routes::SUBJECT,
    &distances::SUBJECT,
    &searches::SUBJECT,
    &trees::SUBJECT,
    &matchings::SUBJECT,
    &tours::SUBJECT,
];

argument!(Arc<Graph>, "a graph", 4, Object::Graph(graph) => graph.clone());
argument!(Arc<Enumerator>, "an enumerator", 4, Object::Enumerator(search) => search.clone());

impl Outcome for Graph {
    fn into_results(self, _: &mut Machine, _: &[Object]) -> Result<Results> {
        Ok(Results::One(self.into()))
    }
}

/// The vertex with this label.
pub fn vertex(machine: &Machine, graph: &Graph, label: &Object) -> Result<usize> {
    let missing =
        || Error::new(format!("{} is not a vertex of the graph", machine.show(label.clone())));
    graph.labels().find(label).ok_or_else(missing)
}

/// The sum of weights; a decimal if one of them is.
pub fn total(machine: &mut Machine, weights: impl IntoIterator<Item = Object>) -> Result<Object> {
    let (mut numbers, mut constants, mut is_decimal) = (Number::ZERO, Vec::new(), false);
    for weight in weights {
        budget::poll()?;
        is_decimal |= weight.has_decimal();
        match weight {
            Object::Number(number) => numbers = numbers.plus(&number)?,
            _ => constants.extend(weight.expr(Angle::Radians)?),
        }
    }
    if constants.is_empty() {
        return Ok(numbers.into());
    }
    constants.push(numbers.into());
    machine.unwatched(|machine| machine.settle(Expr::sum(constants)?, is_decimal))
}

/// The network, for a word that has no meaning with directions.
fn undirected(graph: &Graph) -> Result<&Network> {
    match graph.is_directed() {
        true => Err(Error::new("needs a graph without directions; `undirected` drops them")),
        false => Ok(graph.network()?),
    }
}

/// The ends of an edge as users write it, and its weight if it has one.
fn edge_parts<'a>(
    machine: &Machine,
    edge: &'a Object,
) -> Result<([&'a Object; 2], Option<&'a Object>)> {
    match (edge, edge.entries()) {
        (_, Some([u, v])) => Ok(([u, v], None)),
        (Object::Tuple(_) | Object::Vector(_), Some([u, v, weight])) if Weights::admits(weight) => {
            Ok(([u, v], Some(weight)))
        }
        (Object::Tuple(_) | Object::Vector(_), Some([_, _, weight])) => Err(Error::new(format!(
            "the weight of the edge {} must be a real number, but is {}",
            machine.show(edge.clone()),
            machine.describe(weight)
        ))),
        _ => Err(Error::new(format!(
            "an edge is (u, v) or (u, v, weight), but got {}",
            machine.describe(edge)
        ))),
    }
}
