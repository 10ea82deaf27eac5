//! A graph as the search sees it: directions, weights and colours have all become marks on arcs and extra vertices.

use super::Decorated;
use crate::budget;
use crate::math::Result;

pub type Vertex = u32;

/// A vertex and its image.
pub type Move = (Vertex, Vertex);

/// Each colour is a vertex of its own, joined to those that have it, so that colours may trade places.
pub struct Shape {
    /// How many vertices are no colours. They come first.
    pub plain_vertices: usize,
    starts: Vec<usize>,
    heads: Vec<Vertex>,
    /// For each arc, the kinds of the edges there and back, never both 0. Empty if all are alike.
    marks: Vec<u64>,
}

impl Shape {
    pub fn of(graph: &Decorated) -> Result<Self> {
        let (network, n) = (graph.network, graph.network.order());
        let is_marked = network.is_directed() || !graph.weights.is_empty();
        // A graph and its complement have the same symmetries, and the sparser one is quicker to refine.
        let is_dense =
            network.edges().len() > n * n / 4 && !is_marked && network.looped_vertex().is_none();
        let missing: Vec<_> = if is_dense { network.missing_edges().collect() } else { Vec::new() };
        let edges = if is_dense { &missing } else { network.edges() };
        let arcs = || {
            let both_ways = edges.iter().enumerate().flat_map(|(number, &(u, v))| {
                let kind = graph.weights.get(number).map_or(1, |&kind| kind as u64 + 1);
                [(u, v, kind), (v, u, if network.is_directed() { kind << 32 } else { kind })]
            });
            both_ways.chain(
                graph
                    .colours
                    .iter()
                    .enumerate()
                    .flat_map(|(v, colour)| [(v, n + colour, 1), (n + colour, v, 1)]),
            )
        };

        let mut ends = vec![0; n + graph.colour_count() + 1];
        arcs().for_each(|(tail, ..)| ends[tail + 1] += 1);
        (1..ends.len()).for_each(|v| ends[v] += ends[v - 1]);
        let mut sorted = vec![(0, 0); ends.pop().unwrap_or(0)];
        for (tail, head, mark) in arcs() {
            sorted[ends[tail]] = (head as Vertex, mark);
            ends[tail] += 1;
        }

        let mut shape =
            Self { plain_vertices: n, starts: vec![0], heads: Vec::new(), marks: Vec::new() };
        let mut start = 0;
        for end in ends {
            budget::poll()?;
            sorted[start..end].sort_unstable();
            for parallel in sorted[start..end].chunk_by(|a, b| a.0 == b.0) {
                shape.heads.push(parallel[0].0);
                shape
                    .marks
                    .extend(is_marked.then(|| parallel.iter().fold(0, |mark, arc| mark | arc.1)));
            }
            shape.starts.push(shape.heads.len());
            start = end;
        }
        Ok(shape)
    }

    pub fn order(&self) -> usize {
        self.starts.len() - 1
    }

    /// The head and the mark of each arc from `v`.
    #[inline]
    pub fn arcs(&self, v: Vertex) -> impl ExactSizeIterator<Item = (Vertex, u64)> + '_ {
        let row = self.starts[v as usize]..self.starts[v as usize + 1];
        self.heads[row.clone()]
            .iter()
            .zip(row)
            .map(|(&head, arc)| (head, self.marks.get(arc).copied().unwrap_or(1)))
    }
}

/// Checks mappings arc by arc, in time that depends only on what they move.
pub struct Checker {
    /// Between checks, the identity and all zeros.
    images: Vec<Vertex>,
    marks: Vec<u64>,
}

impl Checker {
    pub fn new(order: usize) -> Self {
        Self { images: (0..order as Vertex).collect(), marks: vec![0; order] }
    }

    /// Whether the arcs at each vertex that `moves` names go to just the arcs at its image.
    pub fn preserves(&mut self, source: &Shape, target: &Shape, moves: &[Move]) -> bool {
        moves.iter().for_each(|&(v, image)| self.images[v as usize] = image);
        let is_preserved = moves.iter().all(|&(v, image)| {
            target.arcs(image).for_each(|(head, mark)| self.marks[head as usize] = mark);
            let fits = source
                .arcs(v)
                .all(|(head, mark)| self.marks[self.images[head as usize] as usize] == mark);
            target.arcs(image).for_each(|(head, _)| self.marks[head as usize] = 0);
            fits && source.arcs(v).len() == target.arcs(image).len()
        });
        moves.iter().for_each(|&(v, _)| self.images[v as usize] = v);
        is_preserved
    }

    /// Makes a permutation of a partial one, by sending the end of each open chain of moves back to its start.
    pub fn closed(&mut self, moves: &[Move]) -> Vec<Move> {
        for &(v, image) in moves {
            (self.images[v as usize], self.marks[image as usize]) = (image, 1);
        }
        let mut closed = moves.to_vec();
        for &(start, mut end) in moves.iter().filter(|&&(v, _)| self.marks[v as usize] == 0) {
            while self.images[end as usize] != end {
                end = self.images[end as usize];
            }
            closed.push((end, start));
        }
        for &(v, image) in moves {
            (self.images[v as usize], self.marks[image as usize]) = (v, 0);
        }
        closed
    }
}
