//! Numbers and texts as they are written.

use std::sync::Arc;

use super::Error;

use crate::budget::{Limit, Stop};
use crate::math::number::{Integer, Number, Rational};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Number(Number),
    Text(Arc<str>),
    /// What stands between `<<` and `>>`, tidied.
    Program(Arc<str>),
}

/// The end of a run of digits, in which single underscores may part groups.
fn digits_end(source: &[u8], mut at: usize, radix: u32) -> usize {
    let is_digit = |at: usize| source.get(at).is_some_and(|&byte| char::from(byte).is_digit(radix));
    while is_digit(at) {
        at += if source.get(at + 1) == Some(&b'_') && is_digit(at + 2) { 2 } else { 1 };
    }
    at
}

fn integer(digits: &str, radix: u32) -> Result<Integer, Stop> {
    if let Ok(small) = u64::from_str_radix(digits, radix) {
        return Ok(small.into());
    }
    let digits: String =
        digits.chars().filter(|c| c.is_digit(radix)).skip_while(|&c| c == '0').collect();
    Limit::Digits.check((digits.len() as f64 * f64::from(radix).log10()) as usize)?;
    Ok(Integer::parse(&digits, radix).unwrap_or(Integer::ZERO))
}

/// Reads the unsigned number that `source` starts with, if it does, and tells its length.
pub fn number(source: &str) -> Result<Option<(Number, usize)>, Error> {
    let bytes = source.as_bytes();
    let radix = match bytes {
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => 16,
        [b'0', b'o' | b'O', b'0'..=b'9', ..] => 8,
        [b'0', b'b' | b'B', b'0'..=b'9', ..] => 2,
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => 10,
        _ => return Ok(None),
    };
    let (number, end) = if radix == 10 {
        decimal(source)?
    } else {
        let end = digits_end(bytes, 2, radix);
        (integer(&source[2..end], radix).map_err(|stop| Error::new(0..end, stop))?.into(), end)
    };
    let complaint = match &bytes[end..] {
        [b'_', ..] if crate::math::daily::unit::first_name(&source[end + 1..]).is_empty() => {
            "after a number, `_` stands before more digits or before a unit".into()
        }
        [b'.', b'0'..=b'9', ..] if radix == 10 => "a number has at most one decimal point".into(),
        [b'.', b'0'..=b'9', ..] => format!("a number in base {radix} has no decimal point"),
        [next, ..] if radix != 10 && next.is_ascii_alphanumeric() => {
            format!("`{}` is not a digit in base {radix}", char::from(*next))
        }
        _ => return Ok(Some((number, end))),
    };
    Err(Error::new(end..end + 1, complaint))
}

/// A text that is one number, with a sign or without, and nothing else.
pub fn read_number(text: &str) -> Result<Number, Error> {
    let unsigned = text.strip_prefix(['-', '+', '−']).unwrap_or(text);
    match number(unsigned)? {
        Some((size, length)) if length == unsigned.len() => {
            Ok(if text.starts_with(['-', '−']) { size.negated() } else { size })
        }
        _ => Err(Error::new(0..text.len(), format!("`{}` is not a number", inert(text)))),
    }
}

fn decimal(source: &str) -> Result<(Number, usize), Error> {
    let bytes = source.as_bytes();
    let point = digits_end(bytes, 0, 10);
    let has_point = bytes.get(point) == Some(&b'.') && bytes.get(point + 1) != Some(&b'.');
    let mantissa_end = if has_point { digits_end(bytes, point + 1, 10) } else { point };
    let end = match &bytes[mantissa_end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_end(bytes, mantissa_end + 1, 10),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_end(bytes, mantissa_end + 2, 10),
        _ => mantissa_end,
    };
    let value = || -> crate::math::Result<Number> {
        let mantissa = integer(&source[..mantissa_end], 10)?;
        if end == point || mantissa.is_zero() {
            return Ok(Number::real(mantissa.into(), end != point));
        }
        let size = integer(&source[mantissa_end..end], 10)?;
        let exponent = if source[mantissa_end..end].contains('-') { -size } else { size };
        let places = bytes[point..mantissa_end].iter().filter(|byte| byte.is_ascii_digit()).count();
        Number::from(mantissa).times(&Number::real(
            Rational::from(10).pow(&(exponent - Integer::from(places)))?,
            true,
        ))
    };
    Ok((value().map_err(|error| Error::new(0..end, error))?, end))
}

/// Reads the text whose opening quote `source` starts with, and tells its length.
pub fn text(source: &str) -> Result<(Arc<str>, usize), Error> {
    let mut characters = source.char_indices();
    let opener = characters.next().map_or('"', |(_, opener)| opener);
    let mut text = String::new();
    while let Some((at, character)) = characters.next() {
        if closes_text(opener, character) {
            return Ok((text.into(), at + character.len_utf8()));
        }
        if character != '\\' {
            text.push(character);
            continue;
        }
        let escaped = match characters.next().map(|(_, escaped)| escaped) {
            Some('n') => Some('\n'),
            Some('t') => Some('\t'),
            Some('r') => Some('\r'),
            Some(same @ ('\\' | '"' | '\'')) => Some(same),
            Some('u') if source[at + 2..].starts_with('{') => {
                let code: String = characters
                    .by_ref()
                    .skip(1)
                    .map(|(_, digit)| digit)
                    .take_while(|&digit| digit != '}')
                    .collect();
                u32::from_str_radix(&code, 16).ok().and_then(char::from_u32)
            }
            _ => None,
        };
        let unknown =
            r#"unknown escape: a text knows \n, \t, \r, \", \u{…} and, for a backslash, \\"#;
        text.push(escaped.ok_or_else(|| Error::new(at..at + 1, unknown))?);
    }
    Err(Error::incomplete(0..opener.len_utf8(), "this text has no closing quote"))
}

/// Whether a character could move the cursor, restyle the terminal or reorder the line.
fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A text as a literal that reads back, on one line and inert on a terminal.
pub fn quote_text(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\t' | '\r' => quoted.extend(character.escape_default()),
            _ if is_active(character) => quoted.extend(character.escape_unicode()),
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    quoted
}

/// A text without quotes, with everything but line ends and tabs made harmless to a terminal.
pub fn inert(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_active(character) && !matches!(character, '\n' | '\t') {
            shown.extend(character.escape_default())
        } else {
            shown.push(character)
        }
    }
    shown
}

pub fn opens_text(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}

fn closes_text(opener: char, character: char) -> bool {
    character == '"' || opener != '"' && opens_text(character)
}
