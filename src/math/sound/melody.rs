//! Notes by name, in equal temperament with A4 at 440 Hz.

use std::f64::consts::TAU;

use super::{RATE, Sound, checked_frames, frames_in};
use crate::budget::{self, room_for};
use crate::math::bitmap::{Slack, Values};
use crate::math::number::{Integer, Rational};
use crate::math::{Error, Result};

const LOUDNESS: f64 = 0.8;
/// A note swells and fades in so many samples, 5 ms, so that it does not click.
const RAMP: f64 = 220.0;

/// Notes that sound together. A rest has none.
pub struct Chord {
    /// In semitones above A4.
    pub notes: Vec<i32>,
    pub seconds: Rational,
}

/// A letter, sharps or flats, and an octave, which is 4 if it is left out.
fn note(text: &str) -> Option<i32> {
    let letter = "C D EF G A B".find(text.chars().next()?.to_ascii_uppercase())?;
    let octave = text[1..].trim_start_matches(['#', '♯', 'b', '♭']);
    let signs = text[1..text.len() - octave.len()].chars();
    let shift: i32 = signs.map(|sign| if "#♯".contains(sign) { 1 } else { -1 }).sum();
    let octave = if octave.is_empty() { 4 } else { octave.parse::<u8>().ok()? };
    // Higher notes are past half the rate.
    Some(letter as i32 - 9 + shift + 12 * (i32::from(octave) - 4))
        .filter(|it| (-69..=67).contains(it))
}

/// `2`, `1.5` or `3/4`.
fn beats(text: &str) -> Option<Rational> {
    let decimal = |text: &str| {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = format!("{whole}{fraction}");
        let digits =
            digits.bytes().all(|it| it.is_ascii_digit()).then(|| Integer::parse(&digits, 10))??;
        Some(Rational::from(digits) * Rational::power_of_ten(-(fraction.len() as i64)).ok()?)
    };
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    decimal(above)?.over(&decimal(below)?).ok().filter(|beats| !beats.is_zero())
}

fn chord(text: &str) -> Option<Chord> {
    let (names, length) = text.split_once(':').unwrap_or((text, "1"));
    let bracketed = |open, close| names.strip_prefix(open)?.strip_suffix(close);
    let names = bracketed('[', ']').or(bracketed('(', ')')).unwrap_or(names);
    let is_rest = ["r", "rest", "-", "_"].iter().any(|rest| rest.eq_ignore_ascii_case(names));
    let parts = names.split(|c: char| "+,".contains(c) || c.is_whitespace());
    let notes: Vec<i32> =
        parts.filter(|it| !it.is_empty() && !is_rest).map(note).collect::<Option<_>>()?;
    (is_rest || !notes.is_empty())
        .then_some(Chord { notes, seconds: beats(length)? * Rational::HALF })
}

/// Spaces, commas and bar lines part the chords, but not within brackets.
pub fn read_melody(text: &str) -> Result<Vec<Chord>> {
    let mut is_inside = false;
    let parts = text.split(|c: char| {
        is_inside = "[(".contains(c) || is_inside && !"])".contains(c);
        !is_inside && (c.is_whitespace() || "|,".contains(c))
    });
    let read = |(part, number): (&str, usize)| {
        chord(part).ok_or_else(|| {
            let part = String::from_iter(part.chars().take(20).flat_map(char::escape_debug));
            Error::invalid(format!(
                "note {number}, `{part}`, is not like C4, F#3:2, Bb4:1/2, the chord C4+E4+G4 or the rest R"
            ))
        })
    };
    parts.filter(|part| !part.is_empty()).zip(1..).map(read).collect()
}

impl Sound {
    /// Each chord starts at the sample that is nearest to its time, so the melody does not drift.
    pub fn of_melody(chords: &[Chord]) -> Result<Self> {
        let total = chords.iter().fold(Rational::ZERO, |total, chord| total + &chord.seconds);
        let mut samples = room_for(checked_frames(frames_in(&total, RATE))?)?;
        let (mut time, mut longest_phase) = (Rational::ZERO, 0f64);
        for Chord { notes, seconds } in chords {
            time = time + seconds;
            let start = samples.len();
            samples.resize(frames_in(&time, RATE), 0.0);
            let length = (samples.len() - start) as f64;
            for &note in notes {
                let turn = TAU * 440.0 * (f64::from(note) / 12.0).exp2() / f64::from(RATE);
                longest_phase = longest_phase.max(turn * length + notes.len() as f64);
                for (frame, sample) in samples[start..].iter_mut().enumerate() {
                    budget::poll()?;
                    let at = frame as f64;
                    let height =
                        (at.min(length - at) / RAMP).min(1.0) * LOUDNESS / notes.len() as f64;
                    *sample += height * (turn * at).sin();
                }
            }
        }
        let slack = Slack::new(8.0 * f64::EPSILON * longest_phase, 0.0);
        Self::new(RATE as usize, 1, Values::floats(samples, slack)?)
    }
}
