//! Another rate, by a sinc under a Blackman window.

use std::f64::consts::PI;

use num_integer::Integer as _;

use super::{Sound, checked_frames, checked_rate, frames_in};
use crate::budget;
use crate::math::Result;
use crate::math::bitmap::{Slack, Values, filled, gathered, volume};

/// The zeros of the sinc on either side.
const LOBES: f64 = 48.0;
/// The cut lies at this share of half the lower rate, so that the filter has closed by that half.
const PASSED: f64 = 0.94;
/// The weights are kept for each position between two samples, up to so many in all.
const MOST_KEPT: usize = 1 << 22;
/// What the filter may change of the frequencies that it passes, as a share of the peak.
const RIPPLE: f64 = 1e-4;

/// For the samples from `reach - 1` before a position to `reach` after it.
fn weights(position: f64, cut: f64, reach: usize) -> Result<Vec<f64>> {
    let weight = |tap: usize| {
        let x = PI * cut * (tap as f64 + 1.0 - reach as f64 - position);
        let window = 0.42 + 0.5 * (x / LOBES).cos() + 0.08 * (2.0 * x / LOBES).cos();
        match x.abs() {
            0.0 => cut,
            size if size < PI * LOBES => cut * window * x.sin() / x,
            _ => 0.0,
        }
    };
    gathered((0..2 * reach).map(weight))
}

impl Sound {
    /// There is silence before and after the sound.
    pub fn resampled(&self, rate: usize) -> Result<Self> {
        let rate = checked_rate(rate)?;
        if rate == self.rate {
            return Ok(self.clone());
        }
        let (frames, channels) =
            (checked_frames(frames_in(&self.seconds(), rate))?, self.channels());
        let mut samples = filled(volume(&[frames, channels])?, 0.0)?;
        let common = rate.gcd(&self.rate);
        let (up, down) = (u64::from(rate / common), u64::from(self.rate / common));
        let cut = PASSED * (up as f64 / down as f64).min(1.0);
        let reach = ((LOBES / cut).ceil() as usize).min(self.frames());
        let mut kept = vec![Vec::new(); (up as usize).min(MOST_KEPT / (2 * reach))];
        for channel in 0..channels {
            let signal = gathered((0..self.frames()).map(|frame| self.sample(channel, frame)))?;
            for frame in 0..frames {
                budget::step(channel * frames + frame, channels * frames)?;
                let (before, phase) = (frame as u64 * down).div_rem(&up);
                let mut fresh = Vec::new();
                let taps = kept.get_mut(phase as usize).unwrap_or(&mut fresh);
                if taps.is_empty() {
                    *taps = weights(phase as f64 / up as f64, cut, reach)?;
                }
                let after = before as usize + 1;
                let pairs = taps[reach.saturating_sub(after)..]
                    .iter()
                    .zip(&signal[after.saturating_sub(reach)..]);
                samples[frame * channels + channel] =
                    pairs.map(|(weight, sample)| weight * sample).sum();
            }
        }
        // The sizes of the weights add up to less than 4.
        let peak = self.values().magnitude();
        let slack = Slack::new(RIPPLE * peak + 4.0 * self.values().rough_slack().up_to(peak), 0.0);
        Self::new(rate as usize, channels, Values::floats(samples, slack)?)
    }
}
