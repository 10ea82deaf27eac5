//! Where a relation holds in a grid of boxes. Blocks of cells are halved until it holds throughout one or nowhere in it.

use std::ops::Range;

use super::values::Store;
use super::{Bitmap, Slack, Values, advance, filled, strides, volume};
use crate::budget;
use crate::math::expr::Expr;
use crate::math::interval::{Relation, Signs, Span, Tape};
use crate::math::{Name, Result};

/// What is proved of a closed box. As a number of halves it is the value of the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Outside,
    Undecided,
    Inside,
}

/// One side of the grid.
pub struct Side {
    pub variable: Name,
    /// Enclosures of the two ends.
    pub ends: [Span; 2],
    pub cells: usize,
}

impl Side {
    pub fn span(&self, cells: &Range<usize>) -> Span {
        let [start, end] = self.ends;
        let whole = |count: usize| Span::point(count as f64);
        // This order of the steps keeps round borders exact.
        let border = |at: usize| match at {
            0 => start,
            _ if at == self.cells => end,
            _ => quotient(start * whole(self.cells - at) + end * whole(at), self.cells as f64),
        };
        border(cells.start).hull(border(cells.end))
    }
}

fn quotient(span: Span, divisor: f64) -> Span {
    let exact = span.lo / divisor;
    match span.lo == span.hi && exact.mul_add(divisor, -span.lo) == 0.0 {
        true => Span::point(exact),
        false => span * Span::point(divisor).recip(),
    }
}

fn judge_sign(tape: &mut Tape, wanted: Signs, spans: &[Span], looks_closely: bool) -> Verdict {
    let f = tape.enclose(spans);
    let verdict = |found: Signs| match () {
        () if f.is_undefined() || !found.meets(wanted) => Verdict::Outside,
        () if f.is_defined() && found.is_within(wanted) => Verdict::Inside,
        () => Verdict::Undecided,
    };
    let plain = verdict(Signs::of_span(f.values));
    if plain != Verdict::Undecided || !looks_closely {
        return plain;
    }
    if !f.is_continuous() {
        let branches = tape.branches(spans).into_iter();
        return verdict(branches.fold(Signs::NONE, |all, span| all | Signs::of_span(span)));
    }
    // The mean value theorem, from the centre.
    let centre = Vec::from_iter(spans.iter().map(|span| Span::point(span.middle())));
    let mut values = tape.enclose(&centre).values;
    for (axis, (&span, &middle)) in spans.iter().zip(&centre).enumerate() {
        values = values + tape.enclose_along(spans, axis).slope * (span - middle);
    }
    verdict(Signs::of_span(f.values.narrowed(values)))
}

fn judge(relation: &mut Relation<Tape>, spans: &[Span], looks_closely: bool) -> Verdict {
    let each = |part: &mut Relation<Tape>| judge(part, spans, looks_closely);
    match relation {
        Relation::Sign(tape, signs) => judge_sign(tape, *signs, spans, looks_closely),
        Relation::All(parts) => parts.iter_mut().map(each).min().unwrap_or(Verdict::Inside),
        Relation::Any(parts) => parts.iter_mut().map(each).max().unwrap_or(Verdict::Outside),
    }
}

/// Tells of blocks that together make up the grid, each with its verdict. An undecided one is one cell.
pub fn survey(
    relation: &Relation,
    sides: &[Side],
    tell: &mut dyn FnMut(&[Range<usize>], Verdict),
) -> Result<()> {
    let variables = Vec::from_iter(sides.iter().map(|side| side.variable));
    let mut tapes = relation.try_map(&mut |formula: &Expr| Tape::new(formula, &variables))?;
    let total = volume(&Vec::from_iter(sides.iter().map(|side| side.cells)))?;
    let (mut open, mut done) = (vec![Vec::from_iter(sides.iter().map(|side| 0..side.cells))], 0);
    while let Some(mut block) = open.pop() {
        budget::progress(done, total)?;
        let spans = Vec::from_iter(sides.iter().zip(&block).map(|(side, cells)| side.span(cells)));
        let size = cells_in(&block);
        match judge(&mut tapes, &spans, size == 1) {
            Verdict::Undecided if size > 1 => {
                let axis = (0..block.len()).max_by_key(|&axis| block[axis].len()).unwrap_or(0);
                let (middle, mut upper) =
                    (block[axis].start.midpoint(block[axis].end), block.clone());
                (block[axis].end, upper[axis].start) = (middle, middle);
                open.extend([upper, block]);
            }
            verdict => {
                tell(&block, verdict);
                done += size;
            }
        }
    }
    Ok(())
}

pub fn cells_in(block: &[Range<usize>]) -> usize {
    block.iter().map(|cells| cells.len()).product()
}

/// 1 for inside, 0 for outside, and 0.5 for undecided; and the number of cells with each verdict.
pub fn voxels(relation: &Relation, sides: &[Side]) -> Result<(Bitmap, [usize; 3])> {
    let shape = Vec::from_iter(sides.iter().map(|side| side.cells));
    let (mut halves, mut counts) = (filled(volume(&shape)?, 0)?, [0; 3]);
    let (steps, last) = (strides(&shape), shape.len() - 1);
    survey(relation, sides, &mut |block, verdict| {
        counts[verdict as usize] += cells_in(block);
        if verdict == Verdict::Outside {
            return;
        }
        let (lengths, mut index) = (Vec::from_iter(block.iter().map(|it| it.len())), vec![0; last]);
        loop {
            let row: usize = (0..last).map(|k| (block[k].start + index[k]) * steps[k]).sum();
            halves[row..][block[last].clone()].fill(verdict as u8);
            if !advance(&mut index, &lengths) {
                break;
            }
        }
    })?;
    Ok((Bitmap::new(shape, Values::of(Store::Bytes(halves), 2, true, Slack::default()))?, counts))
}
