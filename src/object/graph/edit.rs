//! Graphs made from another. What stays keeps its weight, its colour and its given position.

use std::sync::Arc;

use super::{Drawing, Graph, Labels, Weights};
use crate::math::Result;
use crate::math::graph::{Edge, Network};
use crate::object::Object;

impl Graph {
    /// The colour of a vertex that has not been given one, in a graph where others have.
    pub fn no_colour() -> Object {
        0i64.into()
    }

    /// The subgraph on these ascending vertices, with all the edges among them.
    pub fn induced(&self, vertices: &[usize]) -> Result<Self> {
        if vertices.len() == self.order() {
            return Ok(self.clone());
        }
        let (network, edges) = self.network()?.induced(vertices);
        let labels = Labels::new(vertices.iter().map(|&v| self.label(v)).collect())?;
        let colours =
            self.colours().map(|colours| vertices.iter().map(|&v| colours[v].clone()).collect());
        let part = Self::new(labels, network, self.weights.picked(&edges)?)?.coloured(colours)?;
        let positions = self
            .drawing
            .positions
            .as_ref()
            .map(|points| vertices.iter().map(|&v| points[v]).collect());
        Ok(Self { drawing: Drawing { positions, ..Drawing::default() }, ..part })
    }

    /// The subgraph with all vertices, and the edges that have these numbers.
    pub fn spanned_by(&self, mut edges: Vec<usize>) -> Result<Self> {
        edges.sort_unstable();
        let all = self.network()?.edges();
        let network =
            Network::new(self.order(), self.is_directed(), edges.iter().map(|&edge| all[edge]));
        self.with_network(network, self.weights.picked(&edges)?)
    }

    /// Adds the edge, or changes its weight.
    pub fn with_edge(&self, edge: Edge, weight: Object) -> Result<Self> {
        let (old, edge) = (self.network()?.edges(), Network::oriented(self.is_directed(), edge));
        let (before, after) =
            (old.partition_point(|&it| it < edge), old.partition_point(|&it| it <= edge));
        let kept = |edges: std::ops::Range<usize>| edges.map(|edge| self.weights.get(edge));
        let weights = Weights::new(kept(0..before).chain([weight]).chain(kept(after..old.len())))?;
        let edges = [&old[..before], &[edge], &old[after..]].concat();
        self.with_network(Network::new(self.order(), self.is_directed(), edges), weights)
    }

    pub fn without_edge(&self, number: usize) -> Result<Self> {
        self.spanned_by((0..self.network()?.edges().len()).filter(|&edge| edge != number).collect())
    }

    /// The graph, and where the vertex is in it. If it is new, given positions are forgotten.
    pub fn with_vertex(&self, label: &Object) -> Result<(Self, usize)> {
        if let Some(v) = self.labels.find(label) {
            return Ok((self.clone(), v));
        }
        let old = self.network()?;
        let new = self.labels.iter().take_while(|other| other < label).count();
        let shifted = |v: usize| v + usize::from(v >= new);
        let edges = old.edges().iter().map(|&(u, v)| (shifted(u), shifted(v)));
        let labels = Labels::new(self.labels.iter().chain([label.clone()]).collect())?;
        let colours = self
            .colours()
            .map(|old| Arc::from([&old[..new], &[Self::no_colour()], &old[new..]].concat()));
        let graph = Self::new(
            labels,
            Network::new(old.order() + 1, old.is_directed(), edges),
            self.weights.clone(),
        )?;
        Ok((Self { colours, ..graph }, new))
    }

    pub fn without_vertex(&self, v: usize) -> Result<Self> {
        self.induced(&Vec::from_iter((0..self.network()?.order()).filter(|&other| other != v)))
    }

    /// A graph in which no vertex has a colour is uncoloured.
    pub fn with_colour(&self, v: usize, colour: Object) -> Result<Self> {
        let mut colours =
            self.colours().map_or_else(|| vec![Self::no_colour(); self.order()], <[_]>::to_vec);
        colours[v] = colour;
        self.coloured(
            Some(colours).filter(|all| all.iter().any(|colour| *colour != Self::no_colour())),
        )
    }
}
