//! The part of the plane that is shown, and its round ticks.

use std::f64::consts::LOG10_2;

use crate::math::expr::Expr;
use crate::math::interval::{Piece, Side, Span, bound};
use crate::math::number::{Integer, Rational};
use crate::math::{Error, Result};

/// Floating point has room for windows between the reciprocal of this and this.
const LARGEST: f64 = 1e300;

/// The values along one axis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extent {
    lo: Rational,
    hi: Rational,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    pub x: Extent,
    pub y: Extent,
}

impl Default for Extent {
    fn default() -> Self {
        Self { lo: (-10).into(), hi: 10.into() }
    }
}

impl Extent {
    pub fn new(lo: Rational, hi: Rational) -> Result<Self> {
        let extent = Self { lo, hi };
        match () {
            () if extent.lo >= extent.hi => {
                Err(Error::invalid("a window must be wider than one point"))
            }
            () if extent.span().magnitude() > 2.0 * LARGEST
                || extent.length().log2() < -LARGEST.log2() =>
            {
                Err(Error::invalid(
                    "a window must lie within -1e300..1e300 and be at least 1e-300 wide",
                ))
            }
            () => Ok(extent),
        }
    }

    /// An irrational end is rounded outward, by far less than a pixel.
    pub fn of(piece: &Piece) -> Result<Self> {
        let end = |value: &Expr, side| match value.as_rational() {
            Some(exact) => Ok(exact),
            None => bound(value, side, 30)?
                .as_rational()
                .ok_or_else(|| Error::invalid("a window must be bounded")),
        };
        Self::new(end(&piece.lo.value, Side::Lower)?, end(&piece.hi.value, Side::Upper)?)
    }

    /// Shows these values with a margin; if they are all the same, with room around them.
    pub(super) fn around(values: Span) -> Result<Self> {
        let values =
            Span::new(values.lo.clamp(-LARGEST, LARGEST), values.hi.clamp(-LARGEST, LARGEST));
        let is_flat = values.width() <= 1e-13 * values.magnitude() + 1e3 / LARGEST;
        let margin =
            if is_flat { (values.magnitude() / 2.0).max(1.0) } else { values.width() / 20.0 };
        // The margins differ, so that a picture's centre and corners seldom lie exactly on borders of pixels.
        Self::rounded(
            &Span::rational(values.lo - 0.93 * margin),
            &Span::rational(values.hi + 1.04 * margin),
        )
    }

    /// With ends that are short decimals.
    fn rounded(lo: &Rational, hi: &Rational) -> Result<Self> {
        let place = ((hi - lo).log2() * LOG10_2).floor() as i64 - 3;
        Self::new(Side::Lower.round_at(lo, place)?, Side::Upper.round_at(hi, place)?)
    }

    pub fn lo(&self) -> &Rational {
        &self.lo
    }

    pub fn hi(&self) -> &Rational {
        &self.hi
    }

    pub fn length(&self) -> Rational {
        &self.hi - &self.lo
    }

    pub fn span(&self) -> Span {
        Span::of_rational(&self.lo).hull(Span::of_rational(&self.hi))
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self {
            lo: self.lo.clone().min(other.lo.clone()),
            hi: self.hi.clone().max(other.hi.clone()),
        }
    }

    /// The value this fraction of the way from the lower end to the upper.
    pub fn at(&self, fraction: &Rational) -> Rational {
        &self.lo + self.length() * fraction
    }

    /// The inverse of `at`.
    pub fn fraction(&self, value: &Rational) -> f64 {
        (value - &self.lo)
            .over(&self.length())
            .map_or(0.0, |fraction| Span::of_rational(&fraction).middle())
    }

    /// Moved by a fraction of its length.
    pub fn shifted(&self, fraction: &Rational) -> Result<Self> {
        Self::new(self.at(fraction), self.at(&(fraction + Rational::ONE)))
    }

    /// Stretched by a factor, around the point at a fraction of its length.
    pub fn scaled(&self, factor: &Rational, fixed: &Rational) -> Result<Self> {
        let start = fixed - factor * fixed;
        Self::rounded(&self.at(&start), &self.at(&(start + factor)))
    }

    /// The least step of 1, 2 or 5 times a power of ten that makes at most so many gaps.
    pub fn step(&self, most_gaps: usize) -> Result<Rational> {
        let least = self.length().over(&most_gaps.max(1).into())?;
        let unit = Rational::power_of_ten((least.log2() * LOG10_2 - 1e-6).floor() as i64)?;
        let steps = [1, 2, 5, 10].into_iter().map(|multiple| &unit * Rational::from(multiple));
        Ok(steps
            .into_iter()
            .find(|step| *step >= least)
            .unwrap_or_else(|| &unit * Rational::from(20)))
    }

    /// The multiples of that step.
    pub fn ticks(&self, most_gaps: usize) -> Result<Vec<Rational>> {
        let step = self.step(most_gaps)?;
        let first = self.lo.over(&step)?.ceil();
        let multiples =
            (0..).map(|count: i64| Rational::from(&first + Integer::from(count)) * &step);
        Ok(multiples.take_while(|tick| *tick <= self.hi).collect())
    }
}
