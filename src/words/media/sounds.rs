//! Making, cutting and joining sounds.

use std::sync::Arc;

use super::{Amount, Array, Audio, Real, packed, place, playing, tell_exactness, unpacked, warn};
use crate::machine::{
    Argument, Count, Error, Form, Machine, Result, Subject, Word, counted, is, overload,
};
use crate::math::Name;
use crate::math::bitmap::{Bitmap, Operation, Values};
use crate::math::daily::unit::Unit;
use crate::math::expr::Expr;
use crate::math::interval::{End, Span};
use crate::math::number::Rational;
use crate::math::sound::{RATE, Sound, read_melody};
use crate::object::real_form::real_formula;
use crate::object::{Object, Quantity};
use crate::render::grouped;
use crate::syntax::Tree;
use crate::words::intervals::{applied, resolved};
use crate::words::workspace::objects::type_word;

/// A constant from here on is taken for a frequency. As a level it would be far past full scale.
const LOWEST_HEARD: i64 = 20;

pub static SUBJECT: Subject = Subject {
    title: "Sound",
    words: &[
        Word::computes("sound", "A sound from its rate and its samples: a vector, or a tuple with one for each channel")
            .noun()
            .does(&[overload!(|m, rate: Amount, samples: Array| sound(m, &rate.0, &samples.0))])
            .forms(&[
                Form::Call("sound(r, a, b)", "sound(r, (a, b))"),
                Form::Call("sound(r, a, b, c)", "sound(r, (a, b, c))"),
                Form::Call("sound(r, a, b, c, d)", "sound(r, (a, b, c, d))"),
                Form::Call("sound(r, a, b, c, d, f)", "sound(r, (a, b, c, d, f))"),
                Form::Call("sound(r, a, b, c, d, f, g)", "sound(r, (a, b, c, d, f, g))"),
                Form::Call("sound(r, a, b, c, d, f, g, h)", "sound(r, (a, b, c, d, f, g, h))"),
                Form::Call("sound(r, a, b, c, d, f, g, h, j)", "sound(r, (a, b, c, d, f, g, h, j))"),
            ])
            .examples(&[("8000 ([0 0.5], [1 0]) sound", "sound(8000, [0, 0.5], [1, 0])")])
            .topics("audio, waveform, stereo, signal"),
        Word::computes("tone", "So many seconds of a formula in t, or of a sine with a frequency, at 44,100 samples a second")
            .noun()
            .seeing_domain()
            .does(&[overload!(|m, wave: Object, seconds: Amount| tone(m, &wave, &seconds.0))])
            .examples(&[("'sin(2*pi*440*t)' 0.01 tone", "~sound(44100, ["), ("440 0.1 tone duration", "(1/10)_s")])
            .topics("beep, sine wave, synthesise"),
        Word::computes("melody", "The sound of notes such as \"C4 F#4:2 R Bb3:1/2 C4+E4+G4\", at half a second a beat")
            .noun()
            .does(&[overload!(|m, notes: Arc<str>| {
                let chords = read_melody(&notes)?;
                m.say(|_| format!("The text has {}, counting chords and rests. A note is a sine, in equal temperament with A4 at 440 Hz, which swells and fades in 5 ms.", counted(chords.len(), "note")));
                Ok(Object::from(Sound::of_melody(&chords)?))
            })])
            .examples(&[("\"C4 E4 G4:2\" melody duration", "2_s"), ("\"C4:0.01\" melody", "~sound(44100, [")])
            .topics("music, tune, chord, notes"),
        Word::computes("duration", "How long a sound lasts")
            .noun()
            .suits(&[(is::sound, 7)])
            .does(&[overload!(|m, sound: Audio| {
                m.say(|_| format!("There are {} samples, at {} a second.", grouped(sound.frames()), grouped(sound.rate() as usize)));
                Ok(quantity(sound.seconds().into(), "s"))
            })])
            .examples(&[("sound(2, [0, 1, 0, 1]) duration", "2_s")])
            .topics("length of a sound, playing time"),
        Word::computes("samplerate", "The samples a second of a sound")
            .noun()
            .does(&[overload!(|m, sound: Audio| {
                m.say(|_| "Each channel has so many samples in a second.");
                Ok(quantity(i64::from(sound.rate()).into(), "Hz"))
            })])
            .examples(&[("sound(8000, [0]) samplerate", "8000_Hz")])
            .topics("sampling frequency"),
        Word::computes("tosamples", "The samples of a sound as a vector, or a tuple with one for each channel")
            .added()
            .does(&[overload!(|m, sound: Audio| {
                m.say(|_| "The samples are listed in order of time, with full scale from -1 to 1.");
                let vector = |channel| -> Result<Object> { Ok(Object::vector(unpacked(sound.channel(channel)?.values())?)?) };
                match sound.channels() {
                    1 => vector(0),
                    count => Ok(Object::tuple((0..count).map(vector).collect::<Result<Vec<_>>>()?)?),
                }
            })])
            .examples(&[("sound(8000, [0, 0.5]) tosamples", "[0, 0.5]")])
            .topics("sound to vector"),
        Word::computes("channel", "One channel of a sound, counted from 1")
            .noun()
            .does(&[overload!(|m, sound: Audio, number: Count| {
                m.say(|_| format!("The sound has {}; in stereo the left one is first.", counted(sound.channels(), "channel")));
                Ok(Object::from(sound.channel(place(number.0, sound.channels(), "channel")?)?))
            })])
            .examples(&[("sound(8, [0], [1]) 2 channel", "sound(8, [1])")])
            .topics("mono, left, right"),
        Word::computes("concat", "One sound after the other")
            .suits_pair(is::sound, 8)
            .does(&[overload!(|m, first: Audio, second: Audio| {
                warn_of_rates(m, &first, &second)?;
                m.say(|_| "The second starts at the sample after the last of the first.");
                Ok(Object::from(first.followed_by(&second)?))
            })])
            .examples(&[("sound(8, [1]) sound(8, [0.5]) concat", "sound(8, [1, 0.5])")]),
        Word::computes("crop", "The part of a sound within an interval of time, in seconds or with a unit")
            .noun()
            .does(&[overload!(|m, sound: Audio, times: Object| crop(m, &sound, &times))])
            .examples(&[("sound(2, [1, 2, 3, 4]) 0.5..1.5 crop", "sound(2, [2, 3])")]),
        Word::computes("reverse", "A sound played backwards")
            .suits(&[(is::sound, 4)])
            .does(&[overload!(|m, sound: Audio| {
                m.say(|_| "In each channel the samples run from last to first.");
                Ok(Object::from(sound.reversed()?))
            })])
            .examples(&[("sound(8, [1, 0]) reverse", "sound(8, [0, 1])")]),
        Word::computes("resample", "A sound with another number of samples a second")
            .added()
            .does(&[overload!(|m, sound: Audio, rate: Object| {
                let sound = sound.resampled(samples_a_second(m, &rate)?)?;
                m.say(|_| "Each new sample is a weighted sum of the old ones around it, by a windowed sinc. Frequencies up to 44% of the lower rate pass, and those above half of it are removed.");
                tell_exactness(m, sound.values());
                Ok(Object::from(sound))
            })])
            .examples(&[("sound(8, [0, 1, 0, -1]) 4 resample", "~sound(4, [")])
            .topics("change the sample rate, downsample, upsample"),
        Word::computes("normalize", "Scale a sound so that its peak is at full scale")
            .aliases(&["normalise"])
            .noun()
            .suits(&[(is::sound, 5)])
            .does(&[overload!(|m, sound: Audio| {
                let (values, (least, greatest)) = (sound.values(), sound.values().range());
                let peak = values.number(values.extremes()[usize::from(greatest >= -least)])?;
                let peak = if greatest >= -least { peak } else { peak.negated() };
                if peak.sign().is_none_or(|sign| sign.is_eq()) {
                    return Err(Error::new("the sound is silent"));
                }
                m.say(|m| format!("Each sample is divided by the peak, {}.", m.show(peak.clone())));
                Ok(Object::from(sound.with_values(values.combined(Operation::Divide, &Values::of_numbers(&[peak])?)?)?))
            })])
            .examples(&[("sound(8, [1, -4]) normalize", "sound(8, [1/4, -1])")])
            .topics("loudness, gain, clipping"),
        Word::command("play", "Hand a sound, or the WAV file that a text names, to the system's player")
            .noun()
            .with_effects()
            .leaves("sound")
            .suits(&[(is::sound, 9)])
            .does(&[
                overload!(|m, sound: Audio| playing::play(m, sound)),
                overload!(|m, path: Arc<str>| {
                    let sound = Audio::take(&m.compute("import", [path.into()])?, m)?;
                    playing::play(m, sound)
                }),
            ])
            .examples(&[("\"missing.wav\" play", "!missing.wav")])
            .topics("listen, hear, speaker"),
        type_word!("Sound", "The type of sounds").added().topics("kind, audio"),
    ],
};

pub fn quantity(value: Object, unit: &str) -> Object {
    Quantity { value, unit: Unit::named(unit) }.into()
}

pub fn warn_of_rates(machine: &Machine, a: &Sound, b: &Sound) -> Result<()> {
    let (low, high) = (a.rate().min(b.rate()), a.rate().max(b.rate()));
    if low == high {
        Ok(())
    } else {
        warn(machine, format!("the sound at {low} Hz is resampled to {high} Hz"))
    }
}

/// The value of a quantity in a unit. Anything else counts as being in that unit already.
fn in_unit(machine: &mut Machine, object: &Object, unit: &str) -> Result<Object> {
    if !matches!(object, Object::Quantity(_)) {
        return Ok(object.clone());
    }
    let converted = machine.compute("convert", [object.clone(), unit.into()])?;
    machine.compute("uval", [converted])
}

/// An irrational time is as good as the float next to it, since it is rounded to a sample.
fn as_fraction(value: &Expr) -> Result<Rational> {
    Ok(value
        .as_rational()
        .unwrap_or(Span::rational(Span::of(value)?.middle().clamp(-1e300, 1e300))))
}

fn samples_a_second(machine: &mut Machine, rate: &Object) -> Result<usize> {
    let rate = Real::take(&in_unit(machine, rate, "Hz")?, machine)?.0;
    let whole = rate.as_rational().and_then(|rate| Some(rate.as_integer()?.to().unwrap_or(0)));
    whole.ok_or_else(|| Error::new("the rate must be a whole number of samples a second"))
}

fn sound(machine: &mut Machine, rate: &Object, samples: &Object) -> Result<Object> {
    let rows: Vec<&[Object]> = match samples {
        Object::Matrix(matrix) => matrix.rows().collect(),
        Object::Tuple(all) | Object::Vector(all) => all
            .iter()
            .map(Object::entries)
            .collect::<Option<_>>()
            .filter(|_| !all.is_empty())
            .unwrap_or(vec![all]),
        _ => {
            return Err(Error::new(format!(
                "needs a vector of samples, but got {}",
                machine.describe(samples)
            )));
        }
    };
    if rows[0].is_empty() || rows.iter().any(|row| row.len() != rows[0].len()) {
        return Err(Error::new("every channel needs the same number of samples, and at least one"));
    }
    let by_channel =
        Bitmap::new(vec![rows.len(), rows[0].len()], packed(&rows.concat(), machine)?)?;
    let sound = Sound::new(
        samples_a_second(machine, rate)?,
        rows.len(),
        by_channel.transposed(2)?.values().clone(),
    )?;
    machine.say(|_| format!("This is a sound of {}.", crate::render::caption::outline(&sound)));
    Ok(sound.into())
}

fn tone(machine: &mut Machine, wave: &Object, seconds: &Object) -> Result<Object> {
    let seconds = as_fraction(&Real::take(&in_unit(machine, seconds, "s")?, machine)?.0.into())?;
    let time = Name::new("t");
    let reaches = |it: &Expr, least: i64| {
        it.is_constant()
            && it.compare(&least.into()).is_ok_and(|it| it.is_some_and(|it| it.is_ge()))
    };
    let formula = match wave {
        Object::Function(function) if function.parameters().len() == 1 => real_formula(
            &resolved(machine, &applied(function, &[Tree::name(time)])?, &[time])?,
            machine.angle(),
        )?,
        Object::Number(_) | Object::Formula(_) => {
            real_formula(&resolved(machine, &machine.tree(wave), &[time])?, machine.angle())?
        }
        Object::Quantity(_) => Expr::take(&in_unit(machine, wave, "Hz")?, machine)?,
        _ => {
            return Err(Error::new(format!(
                "needs a formula in t or a frequency, but got {}",
                machine.describe(wave)
            )));
        }
    };
    let formula = if reaches(&formula, LOWEST_HEARD) || matches!(wave, Object::Quantity(_)) {
        if reaches(&formula, (RATE / 2).into()) {
            warn(machine, "a frequency from 22,050 Hz up has the samples of a lower one")?;
        }
        machine.say(|m| {
            format!("{} is taken as the frequency of a sine, in Hz.", m.show(formula.clone()))
        });
        crate::math::expr::Function::Sin.of(&Expr::product([
            2.into(),
            Expr::pi(),
            formula,
            Expr::symbol(time),
        ])?)?
    } else {
        if machine.angle() == crate::object::Angle::Degrees
            && formula.any(&|part| *part == Expr::pi().square().unwrap_or_else(|_| Expr::zero()))
        {
            warn(
                machine,
                "angles are in degrees, so a period is 360 and not 2*pi; `rad` changes that",
            )?;
        }
        formula
    };
    let only = Some(Vec::from_iter(formula.symbols())).filter(|all| all.len() == 1);
    let sound = Sound::of_formula(&formula, only.map_or(time, |all| all[0]), &seconds)?;
    machine.say(|_| format!("The formula is enclosed at each of {} moments k/44100, from k = 0, and worked out exactly where it jumps.", grouped(sound.frames())));
    tell_exactness(machine, sound.values());
    Ok(sound.into())
}

fn crop(machine: &mut Machine, sound: &Sound, times: &Object) -> Result<Object> {
    let times = in_unit(machine, times, "s")?;
    let pieces = if let Object::Interval(it) = &times { it.reals().pieces() } else { &[] };
    let [piece] = pieces else {
        return Err(Error::new(format!(
            "needs one interval of time, but got {}",
            machine.describe(&times)
        )));
    };
    let time = |end: &End| (!end.is_infinite()).then(|| as_fraction(&end.value)).transpose();
    let ends = [time(&piece.lo)?, time(&piece.hi)?];
    let (is_early, frames) =
        (ends[0].as_ref().is_some_and(Rational::is_negative), sound.between(ends));
    if is_early || frames.end > sound.frames() {
        let seconds = machine.show(crate::math::number::Number::real(sound.seconds(), true));
        return Err(Error::new(format!(
            "the sound lasts from 0 to {seconds} s; `inf` stands for its end"
        )));
    }
    machine.say(|_| format!("Each end is rounded to a sample, which keeps those from {} up to but not including {}, counted from 0.", frames.start, frames.end));
    Ok(sound.cropped(frames)?.into())
}
