//! One way down the search tree, for other ways to be compared with.

use std::ops::Range;

use super::partition::{Moment, Partition, Place, Trail};
use super::shape::Vertex;
use crate::math::Result;

/// A vertex that was singled out of its cell.
pub struct Choice {
    pub vertex: Vertex,
    pub cell: Place,
    pub cell_size: usize,
    pub before: Moment,
    trail: Range<usize>,
}

pub struct Guide {
    pub choices: Vec<Choice>,
    /// The order of the vertices once each is alone. Every cell on the way is a run of it.
    pub leaf: Vec<Vertex>,
    hashes: Vec<u64>,
}

impl Guide {
    /// Singles out vertices, starting with `first`, until the partition is discrete, and leaves it so.
    ///
    /// It takes the largest cell that the last choice split off. That finishes one part of a graph before the next is
    /// begun, so that a mistake shows before other choices are piled on it.
    pub fn descend(partition: &mut Partition, mut first: Option<Vertex>) -> Result<Self> {
        let (mut choices, mut hashes) = (Vec::new(), Vec::new());
        let mut open = [&[0], partition.cells_since(Moment::default())].concat();
        let mut fresh = if first.is_some() { open.len() } else { 0 };
        loop {
            open[fresh..].sort_by_key(|&cell| partition.cell(cell).len());
            while open.pop_if(|cell| partition.cell(*cell).len() <= 1).is_some() {}
            let Some(vertex) =
                first.take().or_else(|| open.last().map(|&cell| partition.cell(cell)[0]))
            else {
                return Ok(Self { choices, leaf: partition.order().to_vec(), hashes });
            };
            let (cell, before, start) = (partition.cell_of(vertex), partition.now(), hashes.len());
            let cell_size = partition.cell(cell).len();
            partition.individualise(vertex, Trail::Record(&mut hashes))?;
            choices.push(Choice { vertex, cell, cell_size, before, trail: start..hashes.len() });
            fresh = open.len();
            open.extend(partition.cells_since(before));
        }
    }

    pub fn trail(&self, depth: usize) -> Trail<'_> {
        Trail::Expect(&self.hashes[self.choices[depth].trail.clone()])
    }
}
