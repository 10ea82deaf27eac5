//! Graphs.

mod make;
mod walks;

use std::sync::Arc;

use crate::machine::{Error, Machine, Outcome, Result, Results, Subject, argument};
use crate::math::algebra::Expr;
use crate::object::graph::Graph;
use crate::object::{Angle, Object};

pub static SUBJECTS: &[&Subject] = &[&make::SUBJECT, &walks::SUBJECT];

argument!(Arc<Graph>, "a graph", 4, Object::Graph(graph) => graph.clone());

impl Outcome for Graph {
    fn into_results(self, _: &mut Machine, _: &[Object]) -> Result<Results> {
        Ok(Results::One(self.into()))
    }
}

/// The vertex with this label.
pub fn vertex(machine: &Machine, graph: &Graph, label: &Object) -> Result<usize> {
    let missing = || Error::new(format!("{} is not a vertex of the graph", machine.show(label.clone())));
    graph.labels().find(label).ok_or_else(missing)
}

/// The sum of weights; a decimal if one of them is.
pub fn total(machine: &mut Machine, weights: impl IntoIterator<Item = Object>) -> Result<Object> {
    let (mut numbers, mut constants, mut is_decimal) = (crate::math::number::Number::ZERO, Vec::new(), false);
    for weight in weights {
        crate::budget::poll()?;
        is_decimal |= weight.has_decimal();
        match weight {
            Object::Number(number) => numbers = numbers.plus(&number)?,
            _ => constants.extend(weight.expr(Angle::Radians)?),
        }
    }
    constants.push(numbers.into());
    machine.settle(Expr::sum(constants)?, is_decimal)
}
