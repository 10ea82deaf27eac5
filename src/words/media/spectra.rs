//! Frequencies: of a sound in floats, and of a vector with certain digits.

use std::sync::Arc;

use super::sounds::quantity;
use super::{Audio, warn};
use crate::machine::{Entries, Error, Machine, Result, Subject, Word, is, overload};
use crate::math::bitmap::enclosed;
use crate::math::expr::Expr;
use crate::math::number::decimal::working_precision;
use crate::math::number::{Number, Rational, Span};
use crate::math::sound::analysis::DEPTH;
use crate::math::sound::{Sound, fourier};
use crate::object::Object;
use crate::object::chart::Design;
use crate::object::dataset::{Column, Dataset};
use crate::object::plot::{Layer, Plot, Source};

const MOST_BANDS: usize = 400;
const ROWS: usize = 80;
const COLUMNS: usize = 200;
/// For a length that divides this, the roots of unity need only sqrt(2) and sqrt(3), whose products simplify.
const EXACT_LENGTHS: usize = 24;

pub static SUBJECT: Subject = Subject {
    title: "Frequencies",
    words: &[
        Word::computes("pitch", "The frequency of the note that a sound holds")
            .noun()
            .suits(&[(is::sound, 7)])
            .does(&[overload!(|m, sound: Audio| pitch(m, &sound))])
            .examples(&[("\"A4:1/4\" melody pitch", "~440")])
            .topics("fundamental frequency, tuner, hertz"),
        Word::computes("spectrum", "Draw the amplitude of each frequency in a sound")
            .noun()
            .suits(&[(is::sound, 8)])
            .does(&[overload!(|m, sound: Audio| spectrum(m, &sound))])
            .examples(&[("440 0.02 tone spectrum", "~frequency (Hz)")])
            .topics("harmonics, overtones, frequency analysis"),
        Word::computes("spectrogram", "A bitmap of a sound, with time across and frequency up")
            .noun()
            .suits(&[(is::sound, 8)])
            .does(&[overload!(|m, sound: Audio| {
                let picture = sound.spectrogram(ROWS, COLUMNS)?;
                if let Some(axes) = picture.axes() {
                    m.say(|m| {
                        let [seconds, hertz] = [&axes.seconds, &axes.hertz].map(|it| m.show(Number::real(it.clone(), true)));
                        format!("The {COLUMNS} columns cover {seconds} s, and the {ROWS} rows go up from 0 to {hertz} Hz. A shade of 255 is the peak, and 0 is {DEPTH} dB or more below it.")
                    });
                }
                Ok(Object::from(picture))
            })])
            .examples(&[("sound(8, [0, 1, 0, -1]) spectrogram", "~bitmap((80, 200)")])
            .topics("sonogram, waterfall, time and frequency"),
        Word::computes("fft", "The discrete Fourier transform of a vector")
            .added()
            .suits(&[(is::vector, 1)])
            .does(&[overload!(|m, vector: Entries| transform(m, &vector.0, false))])
            .examples(&[("[1 0 -1 0] fft", "[0, 2, 0, 2]"), ("[a b] fft", "[a + b, a - b]")])
            .synonyms("dft")
            .topics("fast Fourier transform, frequencies of data"),
        Word::computes("ifft", "The inverse of the discrete Fourier transform")
            .added()
            .does(&[overload!(|m, vector: Entries| transform(m, &vector.0, true))])
            .examples(&[("[0 2 0 2] ifft", "[1, 0, -1, 0]")])
            .topics("inverse Fourier transform"),
    ],
};

fn pitch(machine: &mut Machine, sound: &Sound) -> Result<Object> {
    let found = sound.pitch()?;
    if !found.is_steady {
        warn(machine, "the pitch changes, and this is the strongest; `crop` picks one note")?;
    } else if !found.is_alone {
        warn(
            machine,
            "there are strong frequencies that are no multiples of this one, as in a chord; `spectrum` shows them",
        )?;
    }
    machine.say(|_| "The strongest peak is found in the spectrum of the loudest part. If it is 2 to 8 times another that has a tenth of its amplitude, the lowest such one is the pitch.");
    machine.say(|_| format!("This is a measurement. From the sound's length and the pitches of its two halves, its error is estimated at {:.1e} Hz, and no more digits are shown.", found.error));
    Ok(quantity(enclosed(found.frequency, found.error)?.into(), "Hz"))
}

fn spectrum(machine: &mut Machine, sound: &Sound) -> Result<Object> {
    let (peaks, places) = sound.spectrum(MOST_BANDS)?;
    let loudest = peaks.iter().fold(1e-300, |loudest: f64, peak| loudest.max(peak.1)).min(1e300);
    let spacing = f64::from(sound.rate()) / places as f64;
    let rounded = |value: f64, unit: f64| -> Result<Object> {
        let step = Rational::power_of_ten(unit.log10().floor() as i64)?;
        let steps = Span::rational(value.min(1e300)).over(&step)?.round();
        Ok(Number::real(Rational::from(steps) * step, true).into())
    };
    let frequencies = peaks.iter().map(|peak| rounded(peak.0 as f64 * spacing, spacing));
    let amplitudes = peaks.iter().map(|peak| rounded(peak.1, loudest / 100.0));
    let columns = vec![
        ("frequency (Hz)".to_string(), Column::of(&frequencies.collect::<Result<Vec<_>>>()?)?),
        ("amplitude".to_string(), Column::of(&amplitudes.collect::<Result<Vec<_>>>()?)?),
    ];
    machine.say(|_| format!("The sound, without its mean and under Hann's window, is transformed at steps of {spacing:.2e} Hz. Each point is the highest in its band. A steady sine shows its amplitude, or up to 4% less between two steps."));
    let source = Source::Chart(Design::Line, Arc::new(Dataset::with_free_names(columns)?));
    Ok(Plot::new([Layer::new("amplitude".into(), source, machine.angle())?]).into())
}

fn transform(machine: &mut Machine, vector: &[Object], is_inverse: bool) -> Result<Object> {
    let mut entries = Vec::new();
    for (entry, place) in vector.iter().zip(1..) {
        entries.push(
            entry.expr(machine.angle())?.filter(|it| it.infinite_sign().is_none()).ok_or_else(
                || {
                    Error::new(format!(
                        "entry {place} must be a finite number or a formula, but is {}",
                        machine.describe(entry)
                    ))
                },
            )?,
        );
    }
    let count = entries.len();
    if count == 0 {
        return Err(Error::new("needs at least one entry"));
    }
    machine.say(|_| match is_inverse {
        true => format!("Entry k is the sum of x[j]*exp(2*pi*i*j*k/{count})/{count}, with j and k counted from 0."),
        false => format!("Entry k is the sum of x[j]*exp(-2*pi*i*j*k/{count}), with j and k counted from 0."),
    });
    let is_exact = EXACT_LENGTHS.is_multiple_of(count) && entries.iter().all(Expr::is_exact);
    if is_exact || !entries.iter().all(Expr::is_constant) {
        machine
            .say(|_| "The roots of unity are written out exactly, and each sum is multiplied out.");
        let is_decimal = vector.iter().any(Object::has_decimal);
        let sums = fourier::exact(&entries, is_inverse)?.into_iter();
        let settled = machine
            .unwatched(|m| sums.map(|sum| m.settle(sum, is_decimal)).collect::<Result<Vec<_>>>())?;
        return Ok(Object::vector(settled)?);
    }
    machine.say(|_| "The sums are found together by the fast Fourier transform, in ball arithmetic, so every digit shown is right. An entry is exact where it is proved to be a fraction: all its algebraic conjugates lie close to that one.");
    let bits = working_precision(machine.modes.style.digits_needed());
    Ok(Object::vector(
        fourier::enclosed(&entries, is_inverse, bits)?.into_iter().map(Object::from),
    )?)
}
