//! Arrays of real numbers in any number of dimensions, packed.

mod arithmetic;
mod convolve;
mod gather;
mod morphology;
mod packing;
#[cfg(test)]
mod tests;
mod values;
pub mod voxels;

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

pub use arithmetic::{FEW, Operation};
pub use gather::{Enclosures, Numerators, filled, gathered};
pub use values::{Slack, Store, Values, enclosed, span_of};

use crate::math::number::Rational;
use crate::math::{Error, Result};

/// A colour photograph of 50 million pixels.
pub const MOST_VALUES: usize = 150_000_000;
pub const MOST_AXES: usize = 32;

/// At least one axis and one value. The last axis runs fastest.
#[derive(Clone, Debug)]
pub struct Bitmap {
    shape: Vec<usize>,
    values: Values,
    axes: Option<Arc<Axes>>,
}

/// How far a spectrogram reaches across and up, from 0. It is for the picture, and no part of the value.
#[derive(Debug)]
pub struct Axes {
    pub seconds: Rational,
    pub hertz: Rational,
}

/// So many indices along an axis, the kth of which is `(first + slope*k)/divisor`.
#[derive(Clone, Copy)]
struct Pick {
    axis: usize,
    count: usize,
    first: i64,
    slope: i64,
    divisor: i64,
}

impl Pick {
    fn stepping(axis: usize, first: usize, slope: i64, count: usize) -> Self {
        Self { axis, count, first: first as i64, slope, divisor: 1 }
    }

    #[inline]
    fn index(&self, k: usize) -> usize {
        let scaled = self.first + self.slope * k as i64;
        (if self.divisor == 1 { scaled } else { scaled / self.divisor }) as usize
    }
}

/// The number of values in a shape, if that is within the limits.
pub fn volume(shape: &[usize]) -> Result<usize> {
    if !(1..=MOST_AXES).contains(&shape.len()) {
        return Err(Error::invalid("a bitmap has from 1 to 32 axes"));
    }
    match shape.iter().fold(1usize, |count, &length| count.saturating_mul(length)) {
        0 => Err(Error::invalid("every axis needs a length of at least 1")),
        count @ ..=MOST_VALUES => Ok(count),
        _ => Err(Error::invalid("past the limit of 150 million values in a bitmap or a sound")),
    }
}

/// How far apart the neighbours along each axis lie.
fn strides(shape: &[usize]) -> Vec<usize> {
    (1..=shape.len()).map(|next| shape[next..].iter().product()).collect()
}

/// Goes to the next index in scanning order; false after the last.
fn advance(index: &mut [usize], shape: &[usize]) -> bool {
    for (place, &length) in index.iter_mut().zip(shape).rev() {
        *place += 1;
        if *place < length {
            return true;
        }
        *place = 0;
    }
    false
}

impl Bitmap {
    pub fn new(shape: Vec<usize>, values: Values) -> Result<Self> {
        match (volume(&shape)?, values.count()) {
            (needed, found) if needed == found => Ok(Self { shape, values, axes: None }),
            (needed, found) => {
                Err(Error::invalid(format!("the shape needs {needed} values, but got {found}")))
            }
        }
    }

    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    pub fn values(&self) -> &Values {
        &self.values
    }

    pub fn strides(&self) -> Vec<usize> {
        strides(&self.shape)
    }

    pub fn with_values(&self, values: Values) -> Result<Self> {
        Ok(Self { axes: self.axes.clone(), ..Self::new(self.shape.clone(), values)? })
    }

    pub fn axes(&self) -> Option<&Axes> {
        self.axes.as_deref()
    }

    /// `None` unless it has two axes, and these reach anywhere.
    pub fn with_axes(self, axes: Axes) -> Option<Self> {
        let fits =
            self.shape.len() == 2 && axes.seconds.sign().is_gt() && axes.hertz.sign().is_gt();
        fits.then(|| Self { axes: Some(axes.into()), ..self })
    }

    pub fn reshaped(self, shape: Vec<usize>) -> Result<Self> {
        Self::new(shape, self.values)
    }

    /// The number of axes that are not colour. A last axis of 2 to 4 after two longer ones is colour.
    pub fn spatial_axes(&self) -> usize {
        self.shape.len()
            - usize::from(
                matches!(self.shape[..], [.., rows, columns, 2..=4] if rows.min(columns) > 4),
            )
    }

    /// The place among the values of an index that lies within the shape.
    pub fn place(&self, index: &[usize]) -> usize {
        index.iter().zip(self.strides()).map(|(at, stride)| at * stride).sum()
    }

    #[cfg(test)]
    fn index(&self, place: usize) -> Vec<usize> {
        self.strides().iter().zip(&self.shape).map(|(stride, all)| place / stride % all).collect()
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        self.shape.cmp(&other.shape).then_with(|| self.values.compare(&other.values))
    }

    /// Each pick gives a new axis.
    fn picked(&self, picks: &[Pick]) -> Result<Self> {
        let (strides, shape) = (self.strides(), Vec::from_iter(picks.iter().map(|it| it.count)));
        let picks = Vec::from_iter(picks.iter().map(|&pick| (pick, strides[pick.axis])));
        let values = self.values.picked(&shape, &picks)?;
        Self::new(shape, values)
    }

    fn whole_axes(&self) -> Vec<Pick> {
        self.shape.iter().enumerate().map(|(axis, &all)| Pick::stepping(axis, 0, 1, all)).collect()
    }

    /// With other indices along some axes.
    fn along(&self, changes: &[Pick]) -> Result<Self> {
        let mut picks = self.whole_axes();
        changes.iter().for_each(|&pick| picks[pick.axis] = pick);
        self.picked(&picks)
    }

    /// With so many copies of what is at one index along an axis.
    pub fn repeated(&self, axis: usize, index: usize, count: usize) -> Result<Self> {
        self.along(&[Pick::stepping(axis, index, 0, count)])
    }

    /// The shape without an axis; one value keeps an axis of length 1.
    fn shape_without(&self, axis: usize) -> Vec<usize> {
        let shape = [&self.shape[..axis], &self.shape[axis + 1..]].concat();
        if shape.is_empty() { vec![1] } else { shape }
    }

    pub fn slice(&self, axis: usize, index: usize) -> Result<Self> {
        self.repeated(axis, index, 1)?.reshaped(self.shape_without(axis))
    }

    pub fn flipped(&self, axis: usize) -> Result<Self> {
        self.along(&[Pick::stepping(axis, self.shape[axis] - 1, -1, self.shape[axis])])
    }

    /// The ranges are for the first axes, and lie within them.
    pub fn cropped(&self, ranges: &[Range<usize>]) -> Result<Self> {
        let pick = |(axis, range): (usize, &Range<usize>)| {
            Pick::stepping(axis, range.start, 1, range.len())
        };
        self.along(&Vec::from_iter(ranges.iter().enumerate().map(pick)))
    }

    /// Each new cell takes the old one under its centre. The lengths are for the first axes.
    pub fn resized(&self, lengths: &[usize]) -> Result<Self> {
        volume(&[lengths, &self.shape[lengths.len()..]].concat())?;
        let nearest = |(axis, &count): (usize, &usize)| {
            let old = self.shape[axis] as i64;
            Pick { axis, count, first: old, slope: 2 * old, divisor: 2 * count as i64 }
        };
        self.along(&Vec::from_iter(lengths.iter().enumerate().map(nearest)))
    }

    /// With the first `count` axes in reverse order.
    pub fn transposed(&self, count: usize) -> Result<Self> {
        let mut picks = self.whole_axes();
        picks[..count].reverse();
        self.picked(&picks)
    }

    /// The greatest value along an axis.
    pub fn projected(&self, axis: usize) -> Result<Self> {
        let values = self.values.greatest_of(self.shape[axis], self.strides()[axis])?;
        Self::new(self.shape_without(axis), values)
    }
}
