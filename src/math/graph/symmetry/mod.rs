//! Isomorphisms and automorphisms of graphs, by individualisation and refinement (McKay).

mod difference;
mod guide;
mod orbits;
mod partition;
mod search;
mod shape;
#[cfg(test)]
mod tests;

pub use difference::{Count, Difference, subtle_difference};
use guide::Guide;
use partition::{Partition, Trail};
use search::{Outcome, Search};
use shape::{Move, Shape};

use super::Network;
use crate::math::group;
use crate::math::group::{Group, Permutation};
use crate::math::number::combinatorics;
use crate::math::{Error, Result};

/// A graph with its weights and colours, each replaced by a number from 0.
pub struct Decorated<'a> {
    pub network: &'a Network,
    /// For each edge, or empty. Graphs that are compared must number their weights alike.
    pub weights: Vec<usize>,
    /// For each vertex, or empty. Only which vertices share a colour counts.
    pub colours: Vec<usize>,
}

impl Decorated<'_> {
    fn colour_count(&self) -> usize {
        self.colours.iter().max().map_or(0, |last| last + 1)
    }
}

/// What a search has done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// How often a vertex was singled out to see where that leads.
    pub choices: u64,
    /// How many choices were skipped because an automorphism maps a failed one to them.
    pub pruned: u64,
}

pub enum Verdict {
    /// The image of each vertex.
    Isomorphic(Vec<usize>, Effort),
    Differ(Difference),
    /// The coarsest equitable partitions do not match.
    RefineApart,
    Exhausted(Effort),
}

pub fn isomorphism(a: &Decorated, b: &Decorated) -> Result<Verdict> {
    if let Some(difference) = difference::plain_difference(a, b)? {
        return Ok(Verdict::Differ(difference));
    }
    let (source, target, mut trail) = (Shape::of(a)?, Shape::of(b)?, Vec::new());
    let ours = Partition::new(&source, Trail::Record(&mut trail))?;
    let (Some(mut ours), Some(theirs)) = (ours, Partition::new(&target, Trail::Expect(&trail))?)
    else {
        return Ok(Verdict::RefineApart);
    };
    let (guide, mut search) = (Guide::descend(&mut ours, None)?, Search::new(&target, theirs));
    // Most pairs are settled at once. For the others it pays to know the symmetries of the second graph.
    let mut outcome = search.isomorphism(&source, &guide, 2 * guide.choices.len() as u64 + 8)?;
    if matches!(outcome, Outcome::OutOfPatience) {
        search.all_automorphisms()?;
        outcome = search.isomorphism(&source, &guide, u64::MAX)?;
    }
    Ok(match outcome {
        Outcome::Found(moves) => Verdict::Isomorphic(
            on_plain_vertices(&source, &moves).images().collect(),
            search.effort,
        ),
        _ => Verdict::Exhausted(search.effort),
    })
}

fn on_plain_vertices(shape: &Shape, moves: &[Move]) -> Permutation {
    let moves = moves.iter().map(|&(v, image)| (v as usize, image as usize));
    Permutation::from_moves(shape.plain_vertices, moves.filter(|&(v, _)| v < shape.plain_vertices))
}

pub struct Symmetries {
    pub group: Group,
    /// Vertices that only the identity fixes all of, each with how many places it can go to when the earlier ones stay.
    /// The numbers past the last vertex are colours.
    pub base: Vec<(usize, usize)>,
}

pub fn automorphisms(graph: &Decorated) -> Result<Symmetries> {
    let (shape, n) = (Shape::of(graph)?, graph.network.order());
    let partition = Partition::new(&shape, Trail::Record(&mut Vec::new()))?;
    let mut search =
        Search::new(&shape, partition.ok_or_else(|| Error::undecided("how the vertices differ"))?);
    let base: Vec<(usize, usize)> = search
        .all_automorphisms()?
        .into_iter()
        .filter(|&(_, size)| size > 1)
        .map(|(v, size)| (v as usize, size))
        .collect();
    group::check_room(search.automorphisms.len(), n)?;
    let order = combinatorics::product(&Vec::from_iter(base.iter().map(|&(_, size)| size.into())))?;
    let group =
        Group::new(n, search.automorphisms.iter().map(|moves| on_plain_vertices(&shape, moves)))
            .of_order(order);
    Ok(Symmetries { group, base })
}
