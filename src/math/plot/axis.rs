//! One direction of the grid of pixels, and where a value falls on it.

use std::ops::Range;

use super::Extent;
use crate::budget;
use crate::math::Result;
use crate::math::attempt;
use crate::math::expr::Expr;
use crate::math::interval::Span;
use crate::math::number::Rational;

/// The variables along the two axes.
pub const X: &str = "x";
pub const Y: &str = "y";

pub(super) struct Axis {
    start: Rational,
    step: Rational,
    /// Encloses each border between cells, and the two outer ones.
    pub borders: Vec<Span>,
}

/// Bounds on a position in half cells: `2k` is exactly on border `k`, and `2k + 1` is strictly inside cell `k`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub least: isize,
    pub greatest: isize,
}

impl Place {
    pub fn is_certain(self) -> bool {
        self.least == self.greatest
    }

    pub fn hull(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }

    /// The positions that a continuous path from here to there certainly passes.
    pub fn passed_towards(self, other: Self) -> Option<Self> {
        let (least, greatest) = (self.greatest.min(other.greatest), self.least.max(other.least));
        (least <= greatest).then_some(Self { least, greatest })
    }
}

impl Axis {
    pub fn new(extent: &Extent, cells: usize) -> Result<Self> {
        let mut axis = Self {
            start: extent.lo().clone(),
            step: extent.length().over(&cells.into())?,
            borders: Vec::new(),
        };
        for border in 0..=cells {
            budget::poll()?;
            axis.borders.push(Span::of_rational(&axis.border(border)));
        }
        Ok(axis)
    }

    pub fn len(&self) -> usize {
        self.borders.len() - 1
    }

    pub fn border(&self, number: usize) -> Rational {
        &self.start + &self.step * Rational::from(number)
    }

    pub fn span(&self, cells: Range<usize>) -> Span {
        self.borders[cells.start].hull(self.borders[cells.end])
    }

    pub fn place(&self, values: Span) -> Place {
        let below = self.borders.partition_point(|border| border.hi < values.lo);
        let starts_on_border = self.borders.get(below).is_some_and(|border| border.hi == values.lo);
        let reached = self.borders.partition_point(|border| border.lo <= values.hi);
        let stops_on_border = reached > 0 && self.borders[reached - 1].lo == values.hi;
        Place {
            least: 2 * below as isize - isize::from(!starts_on_border),
            greatest: 2 * reached as isize - 1 - isize::from(stops_on_border),
        }
    }

    /// The place of a constant, which is compared exactly with a border that floating point cannot tell it from.
    pub fn exact_place(&self, value: &Expr) -> Result<Place> {
        let rough = self.place(Span::of(value)?);
        let border = (rough.least + 1) / 2;
        if rough.is_certain() || rough.greatest > 2 * border + 1 {
            return Ok(rough);
        }
        let order = attempt(value.compare(&self.border(border as usize).into()))?.flatten();
        Ok(order
            .map(|order| 2 * border + order as isize)
            .map_or(rough, |at| Place { least: at, greatest: at }))
    }

    /// The cells that show these positions. A border at an end goes with the cell inside; one alone, with that above.
    pub fn cells(&self, place: Place) -> Range<usize> {
        let count = self.len() as isize;
        let (first, stop) = match (place.least.div_euclid(2), (place.greatest + 1).div_euclid(2)) {
            (first, _) if place.is_certain() && place.least % 2 == 0 => {
                (first.min(count - 1), first + 1)
            }
            cells => cells,
        };
        let first = first.clamp(0, count);
        first as usize..stop.clamp(first, count) as usize
    }
}
