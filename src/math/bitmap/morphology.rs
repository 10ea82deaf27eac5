//! The shape of the cells that are not zero. Neighbours share a face.

use super::values::ROUNDING;
use super::{Bitmap, Numerators, Slack, Store, Values, advance, filled, gathered};
use crate::budget::{self, Stop, room_for};
use crate::math::{Error, Result};

/// The stretches of cells along the last axis, with the number of the region that each is in.
pub struct Regions {
    pub count: usize,
    /// From the first place to the one after the last.
    runs: Vec<(u32, u32)>,
    labels: Vec<u32>,
}

/// Each member of a set points to an earlier one, so the root is the first.
fn root(parents: &mut [u32], mut member: usize) -> usize {
    while parents[member] as usize != member {
        parents[member] = parents[parents[member] as usize];
        member = parents[member] as usize;
    }
    member
}

impl Bitmap {
    /// Joins each cell with its neighbours by `or`, or else by `and`. Outside is 0.
    pub fn spread(&self, grows: bool) -> Result<Self> {
        let mask = self.values.support()?;
        let mut result = gathered(mask.iter().copied())?;
        for (&length, step) in self.shape.iter().zip(self.strides()) {
            let size = length * step;
            for (to, from) in result.chunks_mut(size).zip(mask.chunks(size)) {
                budget::poll()?;
                for (here, there) in [(step, 0), (0, step)] {
                    let pairs = to[here..].iter_mut().zip(&from[there..]);
                    match grows {
                        true => pairs.for_each(|(cell, neighbour)| *cell |= neighbour),
                        false => pairs.for_each(|(cell, neighbour)| *cell &= neighbour),
                    }
                }
                if !grows {
                    to[..step].fill(0);
                    to[size - step..].fill(0);
                }
            }
        }
        self.with_values(Values::bytes(result))
    }

    pub fn regions(&self) -> Result<Regions> {
        let (mask, last, steps) = (self.values.support()?, self.shape.len() - 1, self.strides());
        let (length, mut index) = (self.shape[last], vec![0; last]);
        let (mut runs, mut parents) = (Vec::<(u32, u32)>::new(), Vec::new());
        let (mut firsts, mut edges) = (room_for(mask.len() / length + 1)?, filled(length + 1, 0)?);
        firsts.push(0);
        for (row, cells) in mask.chunks(length).enumerate() {
            budget::poll()?;
            // The places where the row changes are noted without a branch, which noise would mislead.
            let (mut found, mut before) = (0, 0);
            for (&cell, place) in cells.iter().zip((row * length) as u32..) {
                edges[found] = place;
                (found, before) = (found + usize::from(cell ^ before), cell);
            }
            edges[found] = ((row + 1) * length) as u32;
            runs.try_reserve(found).and(parents.try_reserve(found)).map_err(|_| Stop::NoMemory)?;
            runs.extend(edges[..=found].as_chunks().0.iter().map(|&[start, end]| (start, end)));
            parents.extend(firsts[row] as u32..runs.len() as u32);
            firsts.push(runs.len());
            for axis in (0..last).filter(|&axis| index[axis] > 0) {
                let (earlier, shift) = (row - steps[axis] / length, steps[axis] as u32);
                let (mut own, mut other) = (firsts[row], firsts[earlier]);
                while own < runs.len() && other < firsts[earlier + 1] {
                    let (here, there) = (runs[own], (runs[other].0 + shift, runs[other].1 + shift));
                    if here.0.max(there.0) < here.1.min(there.1) {
                        let (a, b) = (root(&mut parents, own), root(&mut parents, other));
                        parents[a.max(b)] = a.min(b) as u32;
                    }
                    own += usize::from(here.1 <= there.1);
                    other += usize::from(there.1 <= here.1);
                }
            }
            advance(&mut index, &self.shape);
        }
        // An earlier run has its label by the time that a later one asks for it.
        let mut count = 0;
        for run in 0..parents.len() {
            let parent = parents[run] as usize;
            count += usize::from(parent == run);
            parents[run] = if parent == run { count as u32 } else { parents[parent] };
        }
        Ok(Regions { count, runs, labels: parents })
    }

    pub fn labelled(&self, regions: &Regions) -> Result<Self> {
        let mut all = filled(self.values.count(), 0)?;
        for (&(start, end), &label) in regions.runs.iter().zip(&regions.labels) {
            all[start as usize..end as usize].fill(label as i32);
        }
        self.with_values(Values::of(Store::Ints(all), 1, false, Slack::default()))
    }

    /// How far each cell is from the nearest one that is zero, after Felzenszwalb and Huttenlocher.
    pub fn distances(&self) -> Result<Self> {
        let mask = self.values.support()?;
        if !mask.contains(&0) {
            return Err(Error::invalid("no cell is zero, so there is nothing to measure from"));
        }
        let mut squares = room_for(mask.len())?;
        squares.extend(mask.iter().map(|&cell| if cell == 0 { 0 } else { i64::MAX }));
        for (&length, step) in self.shape.iter().zip(self.strides()) {
            let mut envelope = room_for(length)?;
            for block in squares.chunks_mut(length * step) {
                for start in 0..step {
                    budget::poll()?;
                    lower_envelope(&mut block[start..], step, &mut envelope);
                }
            }
        }
        // Below 2^52 a root that rounds to a whole number is one.
        let spares_wholes = squares.iter().all(|&square| square < 1 << 52);
        // The roots take the room of the squares.
        let roots = Vec::from_iter(squares.into_iter().map(|square| (square as f64).sqrt()));
        self.with_values(match spares_wholes && roots.iter().all(|root| root.fract() == 0.0) {
            true => {
                let mut wholes = Numerators::new(roots.len())?;
                roots.iter().try_for_each(|&root| wholes.push(root as i64))?;
                wholes.wholes()
            }
            false => {
                Values::floats(roots, Slack { absolute: 0.0, relative: ROUNDING, spares_wholes })?
            }
        })
    }
}

/// Gives each value on a line the least of `value + distance^2` over that line. The envelope holds
/// parabolas by their vertex and height, each with the first place at which it is lowest.
fn lower_envelope(line: &mut [i64], step: usize, envelope: &mut Vec<(i64, i64, i64)>) {
    envelope.clear();
    for (at, &height) in (0i64..).zip(line.iter().step_by(step)).filter(|it| *it.1 < i64::MAX) {
        let mut from = 0;
        while let Some(&(vertex, lower, start)) = envelope.last() {
            from = (height + at * at - lower - vertex * vertex).div_euclid(2 * (at - vertex)) + 1;
            if from > start {
                break;
            }
            from = 0;
            envelope.pop();
        }
        envelope.push((at, height, from));
    }
    let mut lowest = 0;
    for (at, value) in (0i64..).zip(line.iter_mut().step_by(step)) {
        while envelope.get(lowest + 1).is_some_and(|next| next.2 <= at) {
            lowest += 1;
        }
        if let Some((vertex, height, _)) = envelope.get(lowest) {
            *value = height + (at - vertex).pow(2);
        }
    }
}
