//! NumPy's arrays of truth values, integers and floats. Nothing is ever unpickled.

use super::{cut_short, refused};
use crate::budget::{self, Limit, room_for};
use crate::formats::{Reading, Remarks, Result, excerpt};
use crate::math::bitmap::{Bitmap, Numerators, Slack, Store, Values, gathered, volume};

/// What follows a key in the header's dictionary.
fn field<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    header
        .split_once(key)?
        .1
        .strip_prefix(['\'', '"'])?
        .trim_start()
        .strip_prefix(':')
        .map(str::trim_start)
}

/// The type, whether the first axis runs fastest, and the shape.
fn description(header: &str) -> Option<(&str, bool, Vec<usize>)> {
    let kind = field(header, "descr")?;
    let kind = kind
        .strip_prefix(['\'', '"'])
        .and_then(|it| it.split(['\'', '"']).next())
        .unwrap_or("record");
    let lengths = field(header, "shape")?.strip_prefix('(')?.split_once(')')?.0.split(',');
    let lengths = lengths.map(|it| it.trim().trim_end_matches('L')).filter(|it| !it.is_empty());
    let length = |it: &str| {
        it.bytes().all(|it| it.is_ascii_digit()).then(|| it.parse().unwrap_or(usize::MAX))
    };
    let is_fortran = field(header, "fortran_order")?.starts_with("True");
    Some((kind, is_fortran, lengths.map(length).collect::<Option<_>>()?))
}

fn half(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits >> 10 & 31) as i32, (bits & 1023) as f64);
    let size = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// The bits of an item.
#[inline]
fn bits(item: &[u8], is_big_endian: bool) -> u64 {
    let join = |all: u64, &byte: &u8| all << 8 | u64::from(byte);
    if is_big_endian { item.iter().fold(0, join) } else { item.iter().rev().fold(0, join) }
}

fn values(
    letter: u8,
    size: usize,
    is_big_endian: bool,
    data: &[u8],
    remarks: &mut Remarks,
) -> Result<Values> {
    let (items, spare) = (data.chunks_exact(size).map(|it| bits(it, is_big_endian)), 64 - 8 * size);
    Ok(match (letter, size) {
        (b'b', _) => Values::bytes(gathered(data.iter().map(|&it| u8::from(it != 0)))?),
        (b'u', 1) => Values::bytes(gathered(data.iter().copied())?),
        (b'u', 8) if items.clone().any(|it| it >> 63 == 1) => {
            remarks.overall(
                "there are integers of more than 63 bits, so all values are rounded to floats",
            );
            Values::floats(gathered(items.map(|it| it as f64))?, Slack::new(0.0, f64::EPSILON))?
        }
        (b'u' | b'i', _) => {
            let mut all = Numerators::new(items.len())?;
            for item in items {
                all.push(if letter == b'u' {
                    item as i64
                } else {
                    (item << spare) as i64 >> spare
                })?;
            }
            all.wholes()
        }
        _ => {
            let float = |bits: u64| match size {
                2 => half(bits),
                4 => f32::from_bits(bits as u32).into(),
                _ => f64::from_bits(bits),
            };
            let all = gathered(items.map(float))?;
            if let Some(place) = all.iter().position(|it| !it.is_finite()) {
                return Err(refused(format!(
                    "value {} is NaN or infinite, which a bitmap cannot hold; NumPy's `nan_to_num` replaces those",
                    place + 1
                )));
            }
            Values::measured(all)?
        }
    })
}

/// Reads what follows the six bytes that every such file starts with.
pub fn read(bytes: &[u8]) -> Result<Reading> {
    let (length, rest) = match bytes {
        [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return Err(refused("only the versions 1 to 3 of the format are known")),
    };
    let (header, rest) = rest.split_at_checked(length as usize).ok_or_else(cut_short)?;
    let header = String::from_utf8_lossy(header);
    let (kind, is_fortran, mut shape) =
        description(&header).ok_or_else(|| refused("the header is damaged"))?;
    let (letter, size) = match *kind.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
        [letter @ (b'b' | b'i' | b'u'), b'1'] => (letter, 1),
        [letter @ (b'i' | b'u' | b'f'), size @ (b'2' | b'4' | b'8')] => {
            (letter, usize::from(size - b'0'))
        }
        _ => {
            return Err(refused(format!(
                "its type is {}, but a bitmap holds only truth values, integers and real floats of up to 64 bits",
                excerpt(kind)
            )));
        }
    };
    shape.extend(shape.is_empty().then_some(1));
    let (data, rest) = rest.split_at_checked(volume(&shape)? * size).ok_or_else(cut_short)?;
    let mut remarks = Remarks::default();
    if !rest.is_empty() {
        remarks.overall("what follows the first array is passed over");
    }
    let (values, axes) =
        (values(letter, size, kind.starts_with('>'), data, &mut remarks)?, shape.len());
    let bitmap = match is_fortran {
        true => Bitmap::new(shape.into_iter().rev().collect(), values)?.transposed(axes)?,
        false => Bitmap::new(shape, values)?,
    };
    Ok(remarks.on(bitmap.into()))
}

/// Bytes are `uint8`, other integers `int32` or `int64`, and the rest `float64`.
pub fn write(bitmap: &Bitmap) -> Result<Reading<Vec<u8>>> {
    let (values, mut remarks) = (bitmap.values(), Remarks::default());
    let is_whole = values.is_whole() && !values.is_decimal();
    let (kind, size) = match values.store() {
        Store::Bytes(_) if is_whole => ("|u1", 1),
        _ if is_whole && values.magnitude() <= i32::MAX.into() => ("<i4", 4),
        _ if is_whole => ("<i8", 8),
        _ => ("<f8", 8),
    };
    Limit::FileBytes.check(size * values.count())?;
    let shape = String::from_iter(bitmap.shape().iter().map(|length| format!("{length}, ")));
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}");
    // The data start at a multiple of 64 bytes.
    let length = (header.len() + 11).next_multiple_of(64) - 10;
    let mut bytes = room_for(10 + length + size * values.count())?;
    bytes.extend(b"\x93NUMPY\x01\x00".iter().chain(&(length as u16).to_le_bytes()));
    bytes.extend(format!("{header:0$}\n", length - 1).bytes());
    match values.store() {
        Store::Bytes(all) if is_whole => bytes.extend(all),
        store => {
            for place in 0..values.count() {
                budget::poll()?;
                match (is_whole, size) {
                    (true, 4) => bytes.extend((store.numerator(place) as i32).to_le_bytes()),
                    (true, _) => bytes.extend(store.numerator(place).to_le_bytes()),
                    (false, _) => bytes.extend(values.rough(place).to_le_bytes()),
                }
            }
        }
    }
    if !values.is_decimal() && !is_whole {
        remarks.overall("the fractions are rounded to floats");
    }
    Ok(remarks.on(bytes))
}
