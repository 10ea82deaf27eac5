//! Values as texts of Base64, for saved sessions. The first starts with six fields that say what they are.

use std::sync::Arc;

use super::{Numerators, Slack, Store, Values};
use crate::budget::afford;
use crate::budget::room_for;
use crate::math::Result;

/// So many values go in one text, which the screen's session writes as a file of its own.
const PIECE: usize = 1 << 21;

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

fn encode(bytes: &[u8], text: &mut String) {
    text.reserve(bytes.len() / 3 * 4 + 4);
    for group in bytes.chunks(3) {
        let bits = (0..3).fold(0, |bits, at| bits << 8 | u32::from(*group.get(at).unwrap_or(&0)));
        for place in 0..=group.len() {
            text.push(DIGITS[(bits >> (18 - 6 * place) & 63) as usize].into());
        }
    }
}

fn decode(text: &str) -> Option<Vec<u8>> {
    let (mut values, mut bytes) = ([None; 256], room_for(text.len() / 4 * 3 + 2).ok()?);
    DIGITS.iter().zip(0u32..).for_each(|(&digit, value)| values[usize::from(digit)] = Some(value));
    for group in text.as_bytes().chunks(4) {
        let mut bits = 0;
        for (place, &digit) in group.iter().enumerate() {
            bits |= values[usize::from(digit)]? << (18 - 6 * place);
        }
        bytes.extend_from_slice(&bits.to_be_bytes()[1..group.len()]);
    }
    Some(bytes)
}

/// Seven bits a byte, lowest first, with the sign as the lowest bit.
fn push_varying(whole: i64, bytes: &mut Vec<u8>) {
    let mut rest = (whole << 1 ^ whole >> 63) as u64;
    while rest >= 128 {
        bytes.push(rest as u8 | 128);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

fn from_varying(digits: &[u8]) -> i64 {
    let bits = digits.iter().rev().fold(0u64, |bits, digit| bits << 7 | u64::from(digit & 127));
    (bits >> 1) as i64 ^ -((bits & 1) as i64)
}

impl Values {
    /// They are made once, so a session that is saved after every line can tell that they are the same.
    pub fn packed(&self) -> &[Arc<str>] {
        self.packed
            .get_or_init(|| (0..self.count()).step_by(PIECE).map(|at| self.piece(at)).collect())
    }

    fn piece(&self, start: usize) -> Arc<str> {
        let (places, mut bytes) = (start..self.count().min(start + PIECE), Vec::new());
        let kind = match self.store() {
            Store::Bytes(all) => {
                bytes.extend_from_slice(&all[places]);
                "bytes"
            }
            Store::Floats(all) => {
                all[places].iter().for_each(|it| bytes.extend_from_slice(&it.to_le_bytes()));
                "floats"
            }
            store => {
                places.for_each(|place| push_varying(store.numerator(place), &mut bytes));
                "wholes"
            }
        };
        let Slack { absolute, relative, spares_wholes } = self.slack;
        let (denominator, is_decimal) = (self.denominator, self.is_decimal);
        let mut text = match start {
            0 => format!(
                "{kind} {denominator} {is_decimal} {absolute:e} {relative:e} {spares_wholes} "
            ),
            _ => String::new(),
        };
        encode(&bytes, &mut text);
        text.into()
    }

    /// Fails unless there is memory to pack them, and for so many further copies of all the texts.
    pub fn afford_packing(&self, copies: usize) -> Result<()> {
        let bytes_each = match self.store() {
            Store::Bytes(_) => 1,
            Store::Floats(_) => 8,
            store => {
                let [least, greatest] =
                    self.extremes().map(|at| store.numerator(at).unsigned_abs());
                ((least | greatest | 1).ilog2() as usize + 2).div_ceil(7)
            }
        };
        let text = |count: usize| count.saturating_mul(bytes_each) / 3 * 4;
        let whole = text(self.count()).saturating_mul(copies);
        let to_pack = if self.packed.get().is_some() {
            0
        } else {
            self.count() + 4 * self.count().min(PIECE)
        };
        Ok(afford::<u8>(whole.saturating_add(text(to_pack)))?)
    }

    pub fn unpacked(texts: Vec<Arc<str>>) -> Option<Self> {
        let fields = Vec::from_iter(texts.first()?.splitn(7, ' '));
        let [kind, denominator, is_decimal, absolute, relative, spares_wholes, data] = fields[..]
        else {
            return None;
        };
        let bound = |text: &str| text.parse::<f64>().ok().filter(|&it| it >= 0.0);
        let slack = Slack {
            absolute: bound(absolute)?,
            relative: bound(relative)?,
            spares_wholes: spares_wholes.parse().ok()?,
        };
        let (denominator, is_decimal) =
            (denominator.parse().ok().filter(|&it: &i64| it > 0)?, is_decimal.parse().ok()?);
        let pieces = Vec::from_iter([data].into_iter().chain(texts[1..].iter().map(|it| &**it)));
        // Only the last piece may be short, but the first may be all.
        let most = (pieces.len() - 1) * PIECE + pieces[pieces.len() - 1].len() / 4 * 3 + 2;
        let values = if kind == "floats" {
            let mut all = room_for(pieces.iter().map(|it| it.len() / 32 * 3 + 3).sum()).ok()?;
            for piece in pieces {
                all.extend(decode(piece)?.as_chunks().0.iter().map(|&it| f64::from_le_bytes(it)));
            }
            Self::floats(all, slack).ok()?
        } else {
            let mut all = Numerators::new(most).ok()?;
            for piece in pieces {
                let bytes = decode(piece)?;
                match kind {
                    "bytes" => bytes.iter().try_for_each(|&it| all.push(it.into())).ok()?,
                    "wholes" => (bytes.split_inclusive(|&byte| byte < 128))
                        .try_for_each(|digits| all.push(from_varying(digits)))
                        .ok()?,
                    _ => return None,
                }
            }
            all.over(denominator, is_decimal)
        };
        values.packed.get_or_init(|| texts);
        Some(values)
    }
}
