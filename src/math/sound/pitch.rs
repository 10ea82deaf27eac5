//! The frequency of a note, in machine floats.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::Sound;
use super::analysis::{Analyser, LONGEST, strongest};
use crate::budget;
use crate::math::{Error, Result};

/// Below a share of the peak, the start and the end of a stretch count as silence. The first share
/// leaves out a room's noise, and the second keeps a soft note beside a click.
const SILENCES: [f64; 2] = [0.1, 1e-3];
/// Frequencies that differ by more than this share are different notes.
const HALF_A_SEMITONE: f64 = 0.03;

/// In hertz.
pub struct Pitch {
    pub frequency: f64,
    /// An estimate, from how far the two halves of the sound differ from the whole.
    pub error: f64,
    /// Whether no half has a clearly different pitch.
    pub is_steady: bool,
    /// Whether all that has half its amplitude is a multiple of it.
    pub is_alone: bool,
}

struct Partial {
    /// In turns a sample.
    frequency: f64,
    amplitude: f64,
    is_alone: bool,
    /// Where it was measured, under the window.
    piece: Vec<f64>,
}

/// The size of the transform at a frequency, in turns a sample.
fn size_at(signal: &[f64], frequency: f64) -> f64 {
    let turn = Complex64::cis(TAU * frequency);
    signal.iter().fold(Complex64::ZERO, |sum, sample| sum * turn + sample).norm()
}

impl Sound {
    fn energy(&self, channel: usize, frames: Range<usize>) -> Result<f64> {
        budget::poll()?;
        Ok(frames.map(|at| self.sample(channel, at).powi(2)).sum())
    }

    /// A stretch without the silence at its ends, and its peak.
    fn trimmed(
        &self,
        channel: usize,
        mut frames: Range<usize>,
        silence: f64,
    ) -> (Range<usize>, f64) {
        let size = |at: usize| self.sample(channel, at).abs();
        let peak = frames.clone().map(size).fold(0.0, f64::max);
        let start = frames.clone().find(|&at| size(at) > silence * peak).unwrap_or(frames.start);
        (start..frames.rfind(|&at| size(at) > silence * peak).map_or(start, |last| last + 1), peak)
    }

    /// The loudest part of a stretch that one transform takes.
    fn loudest_piece(&self, channel: usize, frames: Range<usize>) -> Result<Range<usize>> {
        let (length, mut best) = (frames.len().min(LONGEST), (frames.start, 0.0));
        let last = frames.end - length;
        for start in (frames.start..last).step_by(LONGEST / 2).chain([last]) {
            let energy = self.energy(channel, start..start + length)?;
            best = if energy > best.1 { (start, energy) } else { best };
        }
        Ok(best.0..best.0 + length)
    }

    /// The lowest strong partial of which the strongest is a multiple.
    fn fundamental(
        &self,
        channel: usize,
        frames: Range<usize>,
        silence: f64,
    ) -> Result<Option<Partial>> {
        let (frames, loudest) =
            self.trimmed(channel, self.loudest_piece(channel, frames)?, silence);
        if frames.is_empty() {
            return Ok(None);
        }
        let analyser = Analyser::new(frames.len())?;
        let all = analyser.amplitudes(self, channel..channel + 1, frames.clone())?;
        let (peak, size) = (strongest(&all), 2.0 * (all.len() - 1) as f64);
        let around = |place: usize, share: usize| {
            let reach = place / share + 2;
            place.saturating_sub(reach)..(place + reach + 1).min(all.len())
        };
        let energy = |part: &[f64]| part.iter().map(|it| it * it).sum::<f64>();
        // A tone has a few periods, and stands out from what is around it.
        let lobe = 2.5 * size / frames.len() as f64;
        let is_clear =
            energy(&all[around(peak, 60)]) > 0.08 * energy(&all) && all[peak] > 1e-9 * loudest;
        if !is_clear || (peak as f64) < lobe {
            return Ok(None);
        }
        let partial = |divisor: usize| {
            let near = around(peak / divisor, 100);
            let place = near.start + strongest(&all[near]);
            let wider = around(place, 15);
            let is_peak = place > 8 && wider.start + strongest(&all[wider]) == place;
            let low = &all[..all.len().min(4 * peak)];
            let tops_noise =
                || 2 * low.iter().filter(|&&it| 5.0 * it < all[place]).count() > low.len();
            (is_peak && all[place] >= 0.1 * all[peak] && tops_noise()).then_some(place)
        };
        let place = (2..=8).rev().find_map(partial).unwrap_or(peak);
        // The top of a parabola through three sizes, on ever finer steps.
        let (piece, mut frequency) =
            (analyser.windowed(self, channel, frames.start)?, place as f64 / size);
        for step in [0.5, 0.1, 0.01].map(|share| share / size) {
            budget::poll()?;
            let [left, middle, right] =
                [-step, 0.0, step].map(|by| size_at(&piece, frequency + by));
            if left + right < 2.0 * middle {
                frequency +=
                    step * (0.5 * (right - left) / (2.0 * middle - left - right)).clamp(-1.0, 1.0);
            }
        }
        let is_multiple = |at: f64| {
            let nearest = (at / size / frequency).round().max(1.0) * frequency * size;
            (at - nearest).abs() <= HALF_A_SEMITONE * at + lobe
        };
        let is_alone = (0..all.len()).all(|at| all[at] < 0.5 * all[peak] || is_multiple(at as f64));
        Ok(Some(Partial { frequency, amplitude: all[place], is_alone, piece }))
    }

    /// Of the loudest channel.
    pub fn pitch(&self) -> Result<Pitch> {
        let energies = (0..self.channels()).map(|channel| self.energy(channel, 0..self.frames()));
        let channel = strongest(&energies.collect::<Result<Vec<_>>>()?);
        for silence in SILENCES {
            if let Some(pitch) = self.pitch_of(channel, silence)? {
                return Ok(pitch);
            }
        }
        Err(Error::invalid(
            "the sound has no clear pitch: it is silent, noisy, gliding or too short",
        ))
    }

    fn pitch_of(&self, channel: usize, silence: f64) -> Result<Option<Pitch>> {
        let (frames, _) = self.trimmed(channel, 0..self.frames(), silence);
        let Some(whole) = self.fundamental(channel, frames.clone(), silence)? else {
            return Ok(None);
        };
        let (frequency, middle) = (whole.frequency, frames.start.midpoint(frames.end));
        let (mut spread, mut is_steady) = (0f64, true);
        for half in [frames.start..middle, middle..frames.end] {
            let found = self.fundamental(channel, half, silence)?;
            let Some(own) = found.filter(|it| it.amplitude > 0.1 * whole.amplitude) else {
                continue;
            };
            match (own.frequency - frequency).abs() {
                // In a chord another note may win in this half, while the first goes on.
                gap if gap > HALF_A_SEMITONE * frequency => {
                    is_steady &= size_at(&own.piece, frequency) > 0.5 * own.amplitude
                }
                gap => spread = spread.max(gap),
            }
        }
        // The mirror image at the negative frequency pulls at the peak, less with every period.
        let length = whole.piece.len() as f64;
        let periods = frequency.min(0.5 - frequency).abs() * length;
        let error = spread + (0.003 + 1.0 / (1.0 + periods.powi(3))) / length;
        let rate = f64::from(self.rate);
        Ok(Some(Pitch {
            frequency: frequency * rate,
            error: error * rate,
            is_steady,
            is_alone: whole.is_alone,
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::bitmap::Values;
    use crate::math::random::Random;

    #[test]
    fn a_short_note_is_found_at_the_start_of_noise() {
        let mut random = Random::new(1);
        for hertz in [68.5, 255.5, 926.1, 1408.1] {
            let sample = |at: i32| {
                let time = f64::from(at) / 8e3;
                0.5 * (TAU * hertz * time).sin() * (-30.0 * time).exp()
                    + (random.below(41) as f64 - 20.0) / 1e3
            };
            let values = Values::measured((0..30_000).map(sample).collect()).unwrap();
            let pitch = Sound::new(8_000, 1, values).unwrap().pitch().unwrap();
            assert!(
                (pitch.frequency - hertz).abs() <= pitch.error.min(1.0),
                "{hertz}: {}",
                pitch.frequency
            );
        }
    }
}
