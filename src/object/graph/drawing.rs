//! How a graph looks: where its vertices stand, and what an explanation points at.

use std::sync::Arc;

use super::Graph;
use crate::math::Result;
use crate::math::graph::layout::{self, Point};
use crate::math::graph::{Edge, Network};

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// One for each vertex. Without them the layout chooses.
    pub positions: Option<Arc<[Point]>>,
    pub marked_vertices: Vec<usize>,
    pub marked_edges: Vec<Edge>,
}

impl Graph {
    /// Whether the graph is small enough for a picture. A larger one shows a summary.
    pub fn is_drawable(&self) -> bool {
        self.order() <= 150 && self.size() <= 600
    }

    /// Where the vertices are drawn. Only for a graph that `is_drawable`: the layout takes quadratic time.
    pub fn positions(&self) -> Result<Arc<[Point]>> {
        match &self.drawing.positions {
            Some(given) => Ok(given.clone()),
            None => Ok(layout::layout(self.network()?, self.family)?.into()),
        }
    }

    /// The same graph, drawn with its vertices at these points.
    pub fn placed(&self, positions: impl Into<Arc<[Point]>>) -> Self {
        let positions = Some(positions.into()).filter(|points| points.len() == self.order());
        Self { drawing: Drawing { positions, ..self.drawing.clone() }, ..self.clone() }
    }

    /// The same graph, drawn with just these vertices and edges highlighted.
    pub fn marked(&self, vertices: impl IntoIterator<Item = usize>, edges: impl IntoIterator<Item = Edge>) -> Self {
        let drawing = Drawing {
            positions: self.drawing.positions.clone(),
            marked_vertices: vertices.into_iter().collect(),
            marked_edges: edges.into_iter().map(|edge| Network::oriented(self.is_directed(), edge)).collect(),
        };
        Self { drawing, ..self.clone() }
    }
}
