//! Unions of intervals, as sets of real numbers.

use std::cmp::Ordering;

use super::Span;
use super::rounding::{GUARD_DIGITS, Side, bound};
use crate::budget;
use crate::math::expr::Expr;
use crate::math::number::Number;
use crate::math::{Error, Result};

/// A real constant or an infinity, and whether it is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct End {
    pub value: Expr,
    pub is_open: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub lo: End,
    pub hi: End,
}

/// Pieces that are not empty and do not touch, ascending. Their ends are exact, and open where infinite.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interval(Vec<Piece>);

/// The order of two real constants, which may be infinite.
pub(super) fn order(a: &Expr, b: &Expr) -> Result<Ordering> {
    match (a.as_number(), b.as_number()) {
        _ if a == b => Ok(Ordering::Equal),
        (Some(a), Some(b)) if a.is_exact() && b.is_exact() => Ok(a.cmp(b)),
        _ => a
            .compare(b)?
            .ok_or_else(|| Error::undecided("the order of two ends that are equal or very close")),
    }
}

impl End {
    pub fn closed(value: impl Into<Expr>) -> Self {
        Self { value: value.into(), is_open: false }
    }

    pub fn open(value: impl Into<Expr>) -> Self {
        Self { value: value.into(), is_open: true }
    }

    pub fn infinite(side: Side) -> Self {
        Self::open(Expr::infinity(side.outward()))
    }

    pub fn is_infinite(&self) -> bool {
        self.value.infinite_sign().is_some()
    }

    /// Of two ends on the same side, the one that lies further out, and then the other.
    pub(super) fn outer_and_inner(self, other: Self, side: Side) -> Result<(Self, Self)> {
        let order = order(&self.value, &other.value)?;
        Ok(if order == side.outward() || order.is_eq() && other.is_open {
            (self, other)
        } else {
            (other, self)
        })
    }

    /// The end that adjoins this one from the other side.
    fn facing(&self) -> Self {
        Self { value: self.value.clone(), is_open: !self.is_open }
    }

    fn settled(self, side: Side) -> Result<Self> {
        let is_open = self.is_open || self.is_infinite();
        if self.value.is_exact() {
            return Ok(Self { is_open, ..self });
        }
        let bits = self.value.as_number().map_or(0, |number| number.precision());
        Ok(Self {
            value: bound(&self.value, side, (bits * 3 / 10).max(12 + GUARD_DIGITS))?,
            is_open,
        })
    }
}

impl Piece {
    pub fn is_point(&self) -> bool {
        self.lo == self.hi
    }

    fn is_empty(&self) -> Result<bool> {
        let order = order(&self.lo.value, &self.hi.value)?;
        Ok(order.is_gt() || order.is_eq() && (self.lo.is_open || self.hi.is_open))
    }
}

impl Interval {
    pub const EMPTY: Self = Self(Vec::new());

    /// The union of pieces in any order. They may overlap or be empty; an approximate end is rounded outward.
    pub fn of(pieces: impl IntoIterator<Item = Piece>) -> Result<Self> {
        let mut union: Vec<Piece> = Vec::new();
        for Piece { lo, hi } in pieces {
            budget::poll()?;
            let mut piece = Piece { lo: lo.settled(Side::Lower)?, hi: hi.settled(Side::Upper)? };
            if piece.is_empty()? {
                continue;
            }
            let is_apart = |before: &Piece, after: &Piece| -> Result<bool> {
                Ok(!Piece { lo: before.hi.facing(), hi: after.lo.facing() }.is_empty()?)
            };
            let mut place = union.len();
            while place > 0 && !is_apart(&union[place - 1], &piece)? {
                place -= 1;
                if !is_apart(&piece, &union[place])? {
                    let Piece { lo, hi } = union.remove(place);
                    let lo = lo.outer_and_inner(piece.lo, Side::Lower)?.0;
                    piece = Piece { lo, hi: hi.outer_and_inner(piece.hi, Side::Upper)?.0 };
                }
            }
            union.insert(place, piece);
        }
        Ok(Self(union))
    }

    /// The reals between two ends; empty if they are in the wrong order.
    pub fn between(lo: End, hi: End) -> Result<Self> {
        Self::of([Piece { lo, hi }])
    }

    pub fn closed(lo: impl Into<Expr>, hi: impl Into<Expr>) -> Result<Self> {
        Self::between(End::closed(lo), End::closed(hi))
    }

    pub fn point(value: impl Into<Expr>) -> Result<Self> {
        let value = value.into();
        Self::closed(value.clone(), value)
    }

    pub fn reals() -> Self {
        Self(vec![Piece { lo: End::infinite(Side::Lower), hi: End::infinite(Side::Upper) }])
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The one piece that reaches from the lowest end to the highest.
    pub fn hull(&self) -> Option<Piece> {
        Some(Piece { lo: self.0.first()?.lo.clone(), hi: self.0.last()?.hi.clone() })
    }

    pub fn union(&self, other: &Self) -> Result<Self> {
        Self::of(self.0.iter().chain(&other.0).cloned())
    }

    pub fn complement(&self) -> Result<Self> {
        let starts = [End::infinite(Side::Lower)]
            .into_iter()
            .chain(self.0.iter().map(|piece| piece.hi.facing()));
        let stops =
            self.0.iter().map(|piece| piece.lo.facing()).chain([End::infinite(Side::Upper)]);
        Self::of(starts.zip(stops).map(|(lo, hi)| Piece { lo, hi }))
    }

    pub fn intersection(&self, other: &Self) -> Result<Self> {
        let (mut common, mut ours, mut theirs) =
            (Vec::new(), self.0.as_slice(), other.0.as_slice());
        while let ([a, after_a @ ..], [b, after_b @ ..]) = (ours, theirs) {
            budget::poll()?;
            let lo = a.lo.clone().outer_and_inner(b.lo.clone(), Side::Lower)?.1;
            let hi = a.hi.clone().outer_and_inner(b.hi.clone(), Side::Upper)?.1;
            if hi == a.hi {
                ours = after_a
            } else {
                theirs = after_b
            }
            common.push(Piece { lo, hi });
        }
        Self::of(common)
    }

    pub fn without(&self, other: &Self) -> Result<Self> {
        self.intersection(&other.complement()?)
    }

    /// Whether a real constant lies in it.
    pub fn contains(&self, value: &Expr) -> Result<bool> {
        let is_within = |end: &End, side: Side| match value.compare(&end.value)? {
            Some(Ordering::Equal) => Ok(!end.is_open),
            Some(order) => Ok(order != side.outward()),
            None => {
                Err(Error::undecided("on which side of an end of the interval the number lies"))
            }
        };
        for piece in &self.0 {
            if is_within(&piece.hi, Side::Upper)? {
                return is_within(&piece.lo, Side::Lower);
            }
        }
        Ok(false)
    }
}

impl Span {
    pub fn of_piece(piece: &Piece) -> Result<Self> {
        Ok(Self::of(&piece.lo.value)?.hull(Self::of(&piece.hi.value)?))
    }
}

/// Its ends are shown as decimals, unless they are short fractions.
pub(super) fn decimal_piece(span: Span) -> Piece {
    let end = |x: f64| match Span::exact(x).as_rational() {
        Some(value) => End::closed(Number::real(value.clone(), value.height() > 32)),
        None => End::open(Span::exact(x)),
    };
    Piece { lo: end(span.lo), hi: end(span.hi) }
}
