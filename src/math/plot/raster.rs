//! A grid of judged pixels.

use crate::budget::Limit;
use crate::math::{Error, Result};

/// How hard to try before pixels are left undecided. Both give true pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Coarse,
    Full,
}

impl Effort {
    pub(super) fn pick<T>(self, coarse: T, full: T) -> T {
        if self == Self::Coarse { coarse } else { full }
    }
}

/// A pixel includes its border. A point that lies exactly on a border is shown by at least one of the pixels there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pixel {
    Empty,
    Undecided,
    Proved,
}

/// Equal pixels that are not empty, one above the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub column: usize,
    /// Counted from the top.
    pub row: usize,
    pub length: usize,
    pub pixel: Pixel,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Raster {
    height: usize,
    /// Column by column, each from the bottom up.
    pixels: Vec<Pixel>,
}

impl Raster {
    pub fn new(width: usize, height: usize) -> Result<Self> {
        if width == 0 || height == 0 {
            return Err(Error::invalid("a picture needs a width and a height of at least 1"));
        }
        Limit::Entries.check(width.saturating_mul(height))?;
        Ok(Self { height, pixels: vec![Pixel::Empty; width * height] })
    }

    pub fn size(&self) -> (usize, usize) {
        (self.pixels.len() / self.height, self.height)
    }

    /// From the bottom up.
    pub(super) fn column(&mut self, column: usize) -> &mut [Pixel] {
        &mut self.pixels[column * self.height..][..self.height]
    }

    /// The mirror image in the line `y = x`.
    pub(super) fn transposed(&self) -> Self {
        let pixels = (0..self.height)
            .flat_map(|row| self.pixels[row..].iter().step_by(self.height).copied());
        Self { height: self.size().0, pixels: pixels.collect() }
    }

    /// The row is counted from the top.
    pub fn get(&self, column: usize, row: usize) -> Pixel {
        self.pixels[(column + 1) * self.height - 1 - row]
    }

    pub fn count(&self, kind: Pixel) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel == kind).count()
    }

    /// Adds the points of another picture of the same size.
    pub fn overlay(&mut self, other: &Self) {
        self.pixels.iter_mut().zip(&other.pixels).for_each(|(own, other)| *own = *other.max(own));
    }

    pub fn runs(&self) -> impl Iterator<Item = Run> {
        self.pixels.chunks(self.height).enumerate().flat_map(|(column, pixels)| {
            let runs = pixels.chunk_by(|a, b| a == b).scan(pixels.len(), move |row, run| {
                *row -= run.len();
                Some(Run { column, row: *row, length: run.len(), pixel: run[0] })
            });
            runs.filter(|run| run.pixel != Pixel::Empty)
        })
    }
}

/// Raises pixels to at least this verdict.
pub(super) fn mark(pixels: &mut [Pixel], verdict: Pixel) {
    pixels.iter_mut().for_each(|pixel| *pixel = verdict.max(*pixel));
}
