//! Surfaces that are only drawn: the zeros of any formula, and the values of a parametric triple.

use super::coordinates;
use super::sampled::{Point, Wire, value};
use super::window::Range;
use crate::budget;
use crate::math::bitmap::voxels::{Side, Verdict, survey};
use crate::math::expr::{Expr, Signs};
use crate::math::interval::{Relation, Span, Tape};
use crate::math::{Error, Name, Result};

/// A surface without end is shown this far on either side of the origin.
const OPEN_REACH: f64 = 5.0;
/// The search for a closed surface looks this far, one reach after another.
const REACHES: [f64; 3] = [8.0, 128.0, 2_048.0];
const CELLS: usize = 32;
const LINES: usize = 12;
const PIECES: usize = 96;

#[derive(Clone, Debug)]
pub enum Sheet {
    /// Where a formula in `x`, `y` and `z` is zero.
    Implicit(Expr),
    /// Three coordinates in one or two parameters, each with the ends of its range.
    Parametric([Expr; 3], Vec<(Name, [Expr; 2])>),
}

/// The box around the cells of a grid in which the formula may be zero, and whether it reaches the grid's rim.
fn occupied(formula: &Expr, ranges: [Range; 3]) -> Result<Option<([Range; 3], bool)>> {
    let side = |(variable, (low, high))| Side {
        variable,
        ends: [low, high].map(Span::point),
        cells: CELLS,
    };
    let sides = Vec::from_iter(coordinates(3).into_iter().zip(ranges).map(side));
    let mut found = [(CELLS, 0); 3];
    survey(&Relation::Sign(formula.clone(), Signs::ZERO), &sides, &mut |block, verdict| {
        for (ends, cells) in found.iter_mut().zip(block).filter(|_| verdict != Verdict::Outside) {
            *ends = (ends.0.min(cells.start), ends.1.max(cells.end));
        }
    })?;
    let range = |axis: usize| {
        let span = sides[axis].span(&(found[axis].0..found[axis].1));
        (span.lo, span.hi)
    };
    let is_open = found.iter().any(|&(start, end)| start == 0 || end == CELLS);
    Ok((found[0].1 > 0).then(|| ([0, 1, 2].map(range), is_open)))
}

impl Sheet {
    /// A box in which there is most to see of it.
    pub fn around(&self) -> Result<[Range; 3]> {
        let Self::Implicit(formula) = self else {
            let mut ranges = [(f64::INFINITY, f64::NEG_INFINITY); 3];
            for point in self.parametric_wires()?.as_flattened() {
                ranges = [0, 1, 2].map(|k| (ranges[k].0.min(point[k]), ranges[k].1.max(point[k])));
            }
            let is_seen = ranges[0].0 <= ranges[0].1;
            return is_seen
                .then_some(ranges)
                .ok_or_else(|| Error::invalid("the formulas have no real values on these ranges"));
        };
        let mut open = None;
        for reach in REACHES {
            match occupied(formula, [(-reach, reach); 3])? {
                Some((_, true)) => {
                    open = open.or(Some(if reach == REACHES[0] { OPEN_REACH } else { reach }))
                }
                Some((mut ranges, false)) => {
                    for _ in 0..3 {
                        ranges = occupied(formula, ranges)?.map_or(ranges, |(closer, _)| closer);
                    }
                    return Ok(ranges);
                }
                None => {}
            }
        }
        let empty = || Error::invalid("the equation holds nowhere within 2,048 of the origin");
        open.map(|reach| [(-reach, reach); 3]).ok_or_else(empty)
    }

    /// The lines along which one parameter is constant. None crosses a pole, a jump or a gap.
    pub(super) fn parametric_wires(&self) -> Result<Vec<Wire>> {
        let Self::Parametric(formulas, parameters) = self else { return Ok(Vec::new()) };
        let names = Vec::from_iter(parameters.iter().map(|(name, _)| *name));
        let mut tapes =
            formulas.iter().map(|it| Tape::new(it, &names)).collect::<Result<Vec<_>>>()?;
        let mut ends = Vec::new();
        for (_, [low, high]) in parameters {
            ends.push((Span::of(low)?.middle(), Span::of(high)?.middle()));
        }
        let (lines, pieces, mut wires) = if names.len() == 1 {
            (0, 8 * PIECES, Vec::new())
        } else {
            (LINES, PIECES, Vec::new())
        };
        for (running, line) in
            (0..names.len()).flat_map(|running| (0..=lines).map(move |line| (running, line)))
        {
            for piece in 0..pieces {
                budget::poll()?;
                let [from, to] = [piece, piece + 1].map(|at| {
                    let share = |k| {
                        if k == running {
                            at as f64 / pieces as f64
                        } else {
                            line as f64 / LINES as f64
                        }
                    };
                    Vec::from_iter(
                        ends.iter()
                            .enumerate()
                            .map(|(k, (low, high))| low + (high - low) * share(k)),
                    )
                });
                let hull = Vec::from_iter(
                    from.iter().zip(&to).map(|(&a, &b)| Span::point(a).hull(Span::point(b))),
                );
                if tapes.iter_mut().all(|tape| tape.enclose(&hull).is_continuous()) {
                    wires.push(
                        [from, to]
                            .map(|at| -> Point { [0, 1, 2].map(|k| value(&mut tapes[k], &at)) }),
                    );
                }
            }
        }
        wires.retain(|wire: &Wire| wire.as_flattened().iter().all(|it| it.abs() < 1e300));
        Ok(wires)
    }
}
