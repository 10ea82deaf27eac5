//! Sound: samples at a rate, in channels. Full scale is from -1 to 1.

pub mod analysis;
pub mod fourier;
mod melody;
mod pitch;
mod resample;
mod tone;

use std::cmp::Ordering;
use std::ops::Range;

pub use melody::read_melody;

use crate::math::bitmap::{Bitmap, Operation, Values, filled, volume};
use crate::math::number::Rational;
use crate::math::{Error, Result};

/// The samples a second of what is synthesised.
pub const RATE: u32 = 44_100;
const MOST_RATE: usize = 100_000_000;
const MOST_CHANNELS: usize = 256;

#[derive(Clone, Debug)]
pub struct Sound {
    rate: u32,
    /// A row for each moment, and a column for each channel.
    samples: Bitmap,
}

fn checked_rate(rate: usize) -> Result<u32> {
    match rate {
        1..=MOST_RATE => Ok(rate as u32),
        _ => Err(Error::invalid("the rate must be from 1 to 100 million samples a second")),
    }
}

/// The number of samples that is nearest to a time.
fn frames_in(seconds: &Rational, rate: u32) -> usize {
    let frames = (seconds * &Rational::from(i64::from(rate))).round();
    frames.to().unwrap_or(if frames.is_negative() { 0 } else { usize::MAX })
}

fn checked_frames(frames: usize) -> Result<usize> {
    if frames == 0 {
        Err(Error::invalid("a sound needs at least one sample"))
    } else {
        volume(&[frames])
    }
}

impl Sound {
    /// The values go moment by moment.
    pub fn new(rate: usize, channels: usize, values: Values) -> Result<Self> {
        if !(1..=MOST_CHANNELS).contains(&channels) {
            return Err(Error::invalid("a sound has from 1 to 256 channels"));
        }
        let shape = vec![checked_frames(values.count() / channels)?, channels];
        Ok(Self { rate: checked_rate(rate)?, samples: Bitmap::new(shape, values)? })
    }

    pub fn rate(&self) -> u32 {
        self.rate
    }

    pub fn frames(&self) -> usize {
        self.samples.shape()[0]
    }

    pub fn channels(&self) -> usize {
        self.samples.shape()[1]
    }

    pub fn values(&self) -> &Values {
        self.samples.values()
    }

    pub fn seconds(&self) -> Rational {
        Rational::of(self.frames() as i64, self.rate.into())
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        self.rate.cmp(&other.rate).then_with(|| self.samples.compare(&other.samples))
    }

    pub fn with_values(&self, values: Values) -> Result<Self> {
        Self::new(self.rate as usize, self.channels(), values)
    }

    fn with_samples(&self, samples: Bitmap) -> Self {
        Self { rate: self.rate, samples }
    }

    pub fn channel(&self, channel: usize) -> Result<Self> {
        Ok(self.with_samples(self.samples.repeated(1, channel, 1)?))
    }

    pub fn reversed(&self) -> Result<Self> {
        Ok(self.with_samples(self.samples.flipped(0)?))
    }

    /// The samples between two times, where `None` is the sound's own start or end.
    pub fn between(&self, times: [Option<Rational>; 2]) -> Range<usize> {
        let [start, end] = times.map(|time| time.map(|time| frames_in(&time, self.rate)));
        start.unwrap_or(0)..end.unwrap_or(self.frames())
    }

    /// The range must lie within the sound.
    pub fn cropped(&self, frames: Range<usize>) -> Result<Self> {
        checked_frames(frames.len())?;
        Ok(self.with_samples(self.samples.cropped(&[frames])?))
    }

    /// At the higher of the two rates, and with a single channel in all those of the other.
    fn suited_to(&self, other: &Self) -> Result<Self> {
        let sound = self.resampled(self.rate.max(other.rate) as usize)?;
        match (self.channels(), other.channels()) {
            (own, others) if own == others || others == 1 => Ok(sound),
            (1, others) => Ok(sound.with_samples(sound.samples.repeated(1, 0, others)?)),
            (own, others) => Err(Error::invalid(format!(
                "one sound has {own} channels and the other {others}; `channel` picks one"
            ))),
        }
    }

    pub fn followed_by(&self, other: &Self) -> Result<Self> {
        let (first, second) = (self.suited_to(other)?, other.suited_to(self)?);
        first.with_values(first.values().joined(second.values())?)
    }

    /// Sample by sample, where the shorter sound goes on in silence.
    pub fn combined(&self, operation: Operation, other: &Self) -> Result<Self> {
        let mut sounds = [self.suited_to(other)?, other.suited_to(self)?];
        let count = sounds[0].values().count().max(sounds[1].values().count());
        for sound in sounds.iter_mut().filter(|sound| sound.values().count() < count) {
            let silence = Values::bytes(filled(count - sound.values().count(), 0)?);
            *sound = sound.with_values(sound.values().joined(&silence)?)?;
        }
        sounds[0].with_values(sounds[0].values().combined(operation, sounds[1].values())?)
    }

    fn sample(&self, channel: usize, frame: usize) -> f64 {
        self.values().rough(frame * self.channels() + channel)
    }
}
