//! What frequencies a sound holds, in machine floats.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use num_complex::Complex64;

use super::Sound;
use crate::budget;
use crate::math::bitmap::{Axes, Bitmap, Values, filled, gathered};
use crate::math::{Error, Result};

/// A longer sound is analysed in overlapping pieces of this length.
pub(super) const LONGEST: usize = 1 << 19;
/// The same for a column of a spectrogram.
const LONGEST_MOMENT: usize = 1 << 13;
/// A spectrogram reaches this many decibels below its peak.
pub const DEPTH: f64 = 60.0;

/// For pieces of one length, which are transformed at twice the next power of two.
pub(super) struct Analyser {
    /// Hann's, scaled so that a sine of amplitude 1 transforms to 1.
    window: Vec<f64>,
    roots: Vec<Complex64>,
}

impl Analyser {
    pub fn new(length: usize) -> Result<Self> {
        let (count, half) = (length as f64, length.next_power_of_two());
        let weight = |at: usize| (PI * (at as f64 + 0.5) / count).sin().powi(2) * 4.0 / count;
        let root = |k: usize| Complex64::cis(-TAU * k as f64 / (2 * half) as f64);
        Ok(Self {
            window: gathered((0..length).map(weight))?,
            roots: gathered((0..half).map(root))?,
        })
    }

    /// Cooley and Tukey's method, in place.
    fn transform(&self, values: &mut [Complex64]) -> Result<()> {
        let count = values.len();
        for place in 1..count {
            let mirrored = place.reverse_bits() >> (usize::BITS - count.ilog2());
            if place < mirrored {
                values.swap(place, mirrored);
            }
        }
        for half in (0..count.ilog2()).map(|level| 1 << level) {
            budget::poll()?;
            let step = count / 2 / half;
            for block in values.chunks_mut(2 * half) {
                let (evens, odds) = block.split_at_mut(half);
                for (k, (even, odd)) in evens.iter_mut().zip(odds).enumerate() {
                    let turned = *odd * self.roots[k * step];
                    (*even, *odd) = (*even + turned, *even - turned);
                }
            }
        }
        Ok(())
    }

    /// The piece from a sample on, without its mean and under the window.
    pub fn windowed(&self, sound: &Sound, channel: usize, start: usize) -> Result<Vec<f64>> {
        let mut piece =
            gathered((start..start + self.window.len()).map(|at| sound.sample(channel, at)))?;
        let weighted: f64 = piece.iter().zip(&self.window).map(|(x, w)| x * w).sum();
        let mean = weighted / self.window.iter().sum::<f64>();
        piece.iter_mut().zip(&self.window).for_each(|(x, weight)| *x = (*x - mean) * weight);
        Ok(piece)
    }

    /// The amplitudes at evenly spaced frequencies from 0 to half the rate, both included, as the root
    /// of the mean square over the channels and the pieces of a stretch that is no shorter than one.
    pub fn amplitudes(
        &self,
        sound: &Sound,
        channels: Range<usize>,
        frames: Range<usize>,
    ) -> Result<Vec<f64>> {
        let (length, size) = (self.window.len(), 2 * self.roots.len());
        let (spare, hops) = (frames.len() - length, (2 * (frames.len() - length)).div_ceil(length));
        let count = channels.len() * (hops + 1);
        let (mut powers, mut values) = (filled(size / 2 + 1, 0.0)?, filled(size, Complex64::ZERO)?);
        // Two pieces are the real and the imaginary part of one transform Z. Their powers at k add up
        // to the mean of those of Z at k and at -k.
        for pair in (0..count).step_by(2) {
            values.fill(Complex64::ZERO);
            for (piece, unit) in (pair..count).zip([Complex64::ONE, Complex64::I]) {
                let (hop, channel) =
                    (piece / channels.len(), channels.start + piece % channels.len());
                let start =
                    frames.start + (spare as u64 * hop as u64 / hops.max(1) as u64) as usize;
                for (value, sample) in values.iter_mut().zip(self.windowed(sound, channel, start)?)
                {
                    *value += unit * sample;
                }
            }
            self.transform(&mut values)?;
            for (k, power) in powers.iter_mut().enumerate() {
                *power += (values[k].norm_sqr() + values[(size - k) & (size - 1)].norm_sqr()) / 2.0;
            }
        }
        powers.iter_mut().for_each(|power| *power = (*power / count as f64).sqrt());
        Ok(powers)
    }
}

pub(super) fn strongest(amplitudes: &[f64]) -> usize {
    (0..amplitudes.len()).max_by(|&a, &b| amplitudes[a].total_cmp(&amplitudes[b])).unwrap_or(0)
}

impl Sound {
    /// The places and the amplitudes of the peaks of at most `most` bands, up to a little past all
    /// that has a hundredth of the greatest; and the place of the rate itself.
    pub fn spectrum(&self, most: usize) -> Result<(Vec<(usize, f64)>, usize)> {
        let analyser = Analyser::new(self.frames().min(LONGEST))?;
        let all = analyser.amplitudes(self, 0..self.channels(), 0..self.frames())?;
        let shown = &all[..reach(&all)];
        let width = shown.len().div_ceil(most);
        let peak = |(band, amplitudes): (usize, &[f64])| {
            (band * width + strongest(amplitudes), amplitudes[strongest(amplitudes)])
        };
        Ok((shown.chunks(width).enumerate().map(peak).collect(), 2 * (all.len() - 1)))
    }

    /// Time runs across and frequency up, from 0. The values go from silence at 0 to the peak at 255.
    pub fn spectrogram(&self, rows: usize, columns: usize) -> Result<Bitmap> {
        // A window lasts a twentieth of a second, and a column has as many as leave no moment out.
        let (frames, rate) = (self.frames(), f64::from(self.rate));
        let length = (self.rate as usize / 20).clamp(16, LONGEST_MOMENT).min(frames);
        let (analyser, stretch) =
            (Analyser::new(length)?, (frames / columns + length / 2).clamp(length, frames));
        let (mut spectra, mut highest) = (Vec::new(), vec![0f64; analyser.roots.len() + 1]);
        for column in 0..columns {
            budget::progress(column, columns)?;
            let middle = (frames as u64 * (2 * column as u64 + 1) / (2 * columns as u64)) as usize;
            let start = middle.saturating_sub(stretch / 2).min(frames - stretch);
            let all = analyser.amplitudes(self, 0..self.channels(), start..start + stretch)?;
            highest.iter_mut().zip(&all).for_each(|(most, it)| *most = it.max(*most));
            spectra.push(all);
        }
        let top = rate / 2.0 * reach(&highest) as f64 / highest.len() as f64;
        let mut steps = (0..8).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u32.pow(power)));
        let hertz_a_row = steps.find(|&it| f64::from(it) * rows as f64 >= top).unwrap_or(1);
        let places_a_row = f64::from(hertz_a_row) * 2.0 * (highest.len() - 1) as f64 / rate;
        let mut levels = Vec::new();
        for row in (0..rows).rev() {
            let [low, high] =
                [row, row + 1].map(|row| (row as f64 * places_a_row).round() as usize);
            for all in &spectra {
                levels.push(
                    all.iter().take(high.max(low + 1)).skip(low).fold(0.0, |most, it| it.max(most)),
                );
            }
        }
        let peak = levels[strongest(&levels)];
        let shade =
            |level: f64| (255.0 * (1.0 + 20.0 * (level / peak).log10() / DEPTH)).round() as u8;
        let picture = Bitmap::new(
            vec![rows, columns],
            Values::bytes(levels.into_iter().map(shade).collect()),
        )?;
        let hertz = (i64::from(hertz_a_row) * rows as i64).into();
        picture
            .with_axes(Axes { seconds: self.seconds(), hertz })
            .ok_or_else(|| Error::invalid("the sound is empty"))
    }
}

/// How many of the amplitudes are worth showing.
fn reach(amplitudes: &[f64]) -> usize {
    let peak = amplitudes[strongest(amplitudes)];
    let last = amplitudes.iter().rposition(|&it| it >= peak / 100.0).unwrap_or(0);
    (last + last / 4 + 8).min(amplitudes.len())
}
