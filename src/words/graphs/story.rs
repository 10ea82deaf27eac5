//! Telling about a graph: its parts by their labels, pictures and films.

use crate::machine::{Machine, Result, counted, listed};
use crate::math::graph::{Cost, Costs, Edge};
use crate::object::graph::Graph;
use crate::object::{Explanation, Frame, Object, Part};

/// Names the parts of one graph in sentences.
#[derive(Clone, Copy)]
pub struct Names<'a>(pub &'a Machine, pub &'a Graph);

impl Names<'_> {
    pub fn vertex(self, v: usize) -> String {
        self.0.show(self.1.label(v))
    }

    pub fn edge(self, (u, v): Edge) -> String {
        self.walk(&[u, v])
    }

    /// With its weight, if the graph has weights.
    pub fn weighed_edge(self, (u, v): Edge) -> String {
        match self.1.weight_between(u, v).filter(|_| !self.1.weights().is_unit()) {
            Some(weight) => format!("{} of weight {}", self.edge((u, v)), self.0.show(weight)),
            None => self.edge((u, v)),
        }
    }

    pub fn walk(self, walk: &[usize]) -> String {
        let names =
            |part: &[usize]| part.iter().map(|&v| self.vertex(v)).collect::<Vec<_>>().join(", ");
        match walk.len() {
            ..=40 => format!("({})", names(walk)),
            count => format!("({}, ..., {})", names(&walk[..20]), names(&walk[count - 5..])),
        }
    }

    /// "1, 2 and 3".
    pub fn vertices(self, vertices: &[usize]) -> String {
        some_of(vertices, |&v| self.vertex(v))
    }

    pub fn edges(self, edges: &[Edge]) -> String {
        some_of(edges, |&edge| self.weighed_edge(edge))
    }
}

/// A list in words, which ends in "and 7 more" if it is long.
pub fn some_of<T>(items: &[T], name: impl Fn(&T) -> String) -> String {
    const MOST: usize = 12;
    let more = items.len().checked_sub(MOST).filter(|&more| more > 1);
    let named = items[..items.len() - more.unwrap_or(0)].iter().map(name);
    listed(named.chain(more.map(|more| format!("{more} more"))), "and")
}

/// "1 vertex", "2 vertices".
pub fn vertex_count(count: usize) -> String {
    format!("{count} {}", if count == 1 { "vertex" } else { "vertices" })
}

/// An explanation of an answer about one graph, as it is being written.
pub struct Story<'a> {
    pub names: Names<'a>,
    pub why: &'a mut Explanation,
}

/// Adds to the explanation, if one is being made.
pub fn tell(
    machine: &mut Machine,
    graph: &Graph,
    write: impl FnOnce(&mut Story, Names) -> Result<()>,
) -> Result<()> {
    machine.explain(|machine, why| {
        write(&mut Story { names: Names(machine, graph), why }, Names(machine, graph))
    })
}

impl Story<'_> {
    pub fn say(&mut self, sentence: impl Into<String>) {
        self.why.say(sentence.into());
    }

    pub fn show(&mut self, picture: Graph) {
        self.why.draw(picture)
    }

    /// Shows the walk in the graph, and makes it the witness.
    pub fn show_walk(&mut self, walk: &[usize]) -> Result<()> {
        self.show(self.names.1.with_marked_walk(walk));
        self.why.certify(self.names.1.walk(walk)?);
        Ok(())
    }

    /// Shows vertices and edges in the graph, and makes the set of those vertices the witness.
    pub fn show_vertices(
        &mut self,
        vertices: &[usize],
        edges: impl IntoIterator<Item = Edge>,
    ) -> Result<()> {
        self.show(self.names.1.marked(vertices.iter().copied(), edges));
        self.why.certify(Object::set(vertices.iter().map(|&v| self.names.1.label(v)))?);
        Ok(())
    }

    /// Plays `count` steps; of many, the first ones and the last. A graph too large to draw gets only the captions.
    pub fn film(
        &mut self,
        count: usize,
        caption: impl Fn(usize) -> String,
        picture: impl Fn(usize) -> Graph,
    ) {
        let is_drawable = self.names.1.is_drawable();
        let most = if is_drawable { 100 } else { 10 };
        let captions = (0..count.min(most)).map(|step| match step + 1 == most && count > most {
            true => (
                count - 1,
                format!("After {}: {}", counted(count - most, "more step"), caption(count - 1)),
            ),
            false => (step, caption(step)),
        });
        if !is_drawable {
            captions.for_each(|(_, caption)| self.say(caption));
        } else if count > 0 {
            let frame = |(step, caption): (usize, String)| Frame {
                caption: caption.into(),
                picture: picture(step).into(),
            };
            self.why.parts.push(Part::Film(captions.map(frame).collect()));
        }
    }

    /// Traces a walk edge by edge, in silent frames, and makes it the witness.
    pub fn trace(&mut self, walk: &[usize]) -> Result<()> {
        let graph = self.names.1;
        if graph.is_drawable() && !walk.is_empty() {
            let frame = |end: usize| Frame {
                caption: "".into(),
                picture: graph.with_marked_walk(&walk[..=end]).into(),
            };
            let ends = (0..walk.len()).rev().step_by(walk.len().div_ceil(100)).rev();
            self.why.parts.push(Part::Film(ends.map(frame).collect()));
        }
        self.why.certify(graph.walk(walk)?);
        Ok(())
    }
}

pub(super) fn shown(machine: &Machine, costs: &Costs, cost: &Cost) -> String {
    costs.value(cost).map_or_else(|error| format!("({error})"), |value| machine.show(value))
}
