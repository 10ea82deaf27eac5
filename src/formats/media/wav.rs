//! WAV files. `hound` takes only tidy ones, so their chunks are found here and handed over under a plain header.

use std::io::{Cursor, Read};

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

use super::{cut_short, refused};
use crate::budget::{self, Limit, room_for};
use crate::formats::{Error, Reading, Remarks, Result};
use crate::math::bitmap::{Numerators, Values, gathered, volume};
use crate::math::sound::Sound;

const INTEGERS: u32 = 1;
const FLOATS: u32 = 3;
const A_LAW: u32 = 6;
const MU_LAW: u32 = 7;
const EXTENSIBLE: u32 = 0xfffe;

fn failed(error: hound::Error) -> Error {
    refused(format!("the sound does not fit the WAV format: {error}"))
}

fn number(bytes: &[u8], at: usize, size: usize) -> Result<u32> {
    let digits = bytes.get(at..at + size).ok_or_else(cut_short)?;
    Ok(digits.iter().rev().fold(0, |all, &byte| all << 8 | u32::from(byte)))
}

/// A telephone's sample in 16 bits, by G.711: a sign, three bits of exponent and four of mantissa.
fn expanded(byte: u8, coding: u32) -> i64 {
    let bits = i64::from(byte ^ if coding == A_LAW { 0xd5 } else { 0xff });
    let (exponent, mantissa) = (bits >> 4 & 7, bits & 15);
    let size = match (coding, exponent) {
        (A_LAW, 0) => 16 * mantissa + 8,
        (A_LAW, _) => (16 * mantissa + 264) << (exponent - 1),
        _ => ((8 * mantissa + 132) << exponent) - 132,
    };
    if bits < 128 { size } else { -size }
}

/// The chunks `fmt ` and `data`.
fn chunks<'a>(file: &'a [u8], remarks: &mut Remarks) -> Result<(&'a [u8], &'a [u8])> {
    let (mut rest, mut format, mut long_length) = (&file[12..], None, None);
    let is_finished = number(file, 4, 4)? as usize == file.len() - 8;
    loop {
        let (length, body) = (number(rest, 4, 4)? as usize, &rest[8..]);
        let length = long_length.filter(|_| rest.starts_with(b"data")).unwrap_or(length);
        match (&rest[..4], format) {
            // In RF64 this chunk has the lengths.
            (b"ds64", _) => long_length = Some(number(body, 8, 4)? as usize),
            (b"fmt ", _) => format = body.get(..length),
            (b"data", None) => return Err(refused("the samples come before their format")),
            // A program that writes to a pipe cannot go back to fill in the length.
            (b"data", Some(format)) if length == 0 && !is_finished || length >= 0x7fff_0000 => {
                return Ok((format, body));
            }
            (b"data", Some(format)) => {
                if length > body.len() {
                    remarks.overall(
                        "the file is cut short, and only the samples that are there are read",
                    );
                }
                return Ok((format, body.get(..length).unwrap_or(body)));
            }
            _ => {}
        }
        rest = body.get(length.next_multiple_of(2)..).ok_or_else(cut_short)?;
    }
}

/// There are at least the twelve bytes that every such file starts with.
pub(super) fn read(bytes: &[u8]) -> Result<Reading> {
    if bytes.starts_with(b"RIFX") {
        return Err(refused("its samples have their high byte first, which is not read"));
    }
    let mut remarks = Remarks::default();
    let (format, data) = chunks(bytes, &mut remarks)?;
    let (channels, rate, frame) =
        (number(format, 2, 2)?, number(format, 4, 4)?, number(format, 12, 2)?);
    let coding = match number(format, 0, 2)? {
        EXTENSIBLE => number(format, 24, 2)?,
        coding => coding,
    };
    let size = frame.checked_div(channels).filter(|size| size * channels == frame).unwrap_or(0);
    if !matches!((coding, size), (INTEGERS, 1..=4) | (FLOATS, 4 | 8) | (A_LAW | MU_LAW, 1)) {
        return Err(refused("only integers of 8 to 32 bits, floats, A-law and mu-law are read"));
    }
    let data = &data[..data.len() - data.len() % frame as usize];
    let count = volume(&[(data.len() / size as usize).max(1)])?;
    let length = data.len() as u32;
    let fields =
        [16, coding | channels << 16, rate, rate.wrapping_mul(frame), frame | (8 * size) << 16];
    let fields = fields.map(u32::to_le_bytes);
    let header = [
        b"RIFF",
        &(length + 36).to_le_bytes()[..],
        b"WAVEfmt ",
        fields.as_flattened(),
        b"data",
        &length.to_le_bytes(),
    ]
    .concat();
    let reader = || WavReader::new(Read::chain(&header[..], data)).map_err(failed);
    let values = match coding {
        INTEGERS => {
            let mut all = Numerators::new(count)?;
            for sample in reader()?.into_samples::<i32>() {
                all.push(sample.map_err(failed)?.into())?;
            }
            all.over(1 << (8 * size - 1), true)
        }
        FLOATS => {
            // Floats need no decoding, and `hound` has none of 64 bits.
            let all = match size {
                4 => gathered(data.as_chunks().0.iter().map(|&it| f32::from_le_bytes(it).into()))?,
                _ => gathered(data.as_chunks().0.iter().map(|&it| f64::from_le_bytes(it)))?,
            };
            if let Some(place) = all.iter().position(|it: &f64| !it.is_finite()) {
                return Err(refused(format!("sample {} is NaN or infinite", place + 1)));
            }
            Values::measured(all)?
        }
        _ => {
            let mut all = Numerators::new(count)?;
            data.iter().try_for_each(|&byte| all.push(expanded(byte, coding)))?;
            all.over(1 << 15, true)
        }
    };
    Ok(remarks.on(Sound::new(rate as usize, channels as usize, values)?.into()))
}

/// In 16 bits.
pub fn write(sound: &Sound) -> Result<Reading<Vec<u8>>> {
    let (values, mut clipped) = (sound.values(), 0);
    Limit::FileBytes.check(2 * values.count())?;
    let mut bytes = Cursor::new(room_for::<u8>(2 * values.count() + 128)?);
    if sound.rate().checked_mul(2 * sound.channels() as u32).is_none() {
        return Err(refused("the WAV format cannot hold so many samples a second"));
    }
    let spec = WavSpec {
        channels: sound.channels() as u16,
        sample_rate: sound.rate(),
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut writer = WavWriter::new(&mut bytes, spec).map_err(failed)?;
    for value in (0..values.count()).map(|place| values.rough(place)) {
        budget::poll()?;
        clipped += usize::from(value.abs() > 1.0 + 1e-9);
        writer.write_sample((value * 32_768.0).round() as i16).map_err(failed)?;
    }
    writer.finalize().map_err(failed)?;
    let mut remarks = Remarks::default();
    if clipped > 0 {
        remarks.overall(format_args!(
            "clipping: {clipped} of {} samples lie outside -1..1, and are clipped; `normalize` scales the sound to fit",
            values.count()
        ));
    }
    Ok(remarks.on(bytes.into_inner()))
}
