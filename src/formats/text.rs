//! The one door through which text comes in. It knows byte-order marks, UTF-16, Windows-1252 and all line ends.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, Result};
use crate::budget::Limit;

/// UTF-16 shows by its mark, or by a zero in every other byte where the text is mostly Latin.
fn wide_encoding(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(start) {
        return (marked != UTF_8).then_some(marked);
    }
    let sample = &start[..start.len().min(512)];
    let zeros =
        |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    [(UTF_16BE, 0), (UTF_16LE, 1)]
        .into_iter()
        .find(|&(_, parity)| {
            4 * zeros(parity) > sample.len() && 8 * zeros(1 - parity) < zeros(parity)
        })
        .map(|(encoding, _)| encoding)
}

/// The code page that an XML declaration names. An editor that saves as UTF-8 leaves the old name
/// standing, so it counts only where the bytes are not UTF-8.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration =
        bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let name =
        str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(name.as_bytes()).filter(|encoding| {
        encoding.is_ascii_compatible() && **encoding != *UTF_8 && str::from_utf8(bytes).is_err()
    })
}

pub fn decode(bytes: &[u8]) -> Result<String> {
    let encoding = wide_encoding(bytes).or_else(|| declared_encoding(bytes)).unwrap_or_else(|| {
        // One sound multi-byte character shows UTF-8, so that damage in it is reported and not read as a code page.
        let mut chunks = bytes.utf8_chunks();
        if chunks.clone().all(|chunk| chunk.invalid().is_empty())
            || chunks.any(|chunk| !chunk.valid().is_ascii())
        {
            UTF_8
        } else {
            WINDOWS_1252
        }
    });
    let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);
    let text = normalised(&text);
    let fault = if is_damaged { text.find('\u{fffd}') } else { text.find('\0') };
    match fault.map(|at| text[..at].matches('\n').count() + 1) {
        Some(line) if is_damaged => {
            Err(Error::AtLine(line, format!("this is not valid {}", encoding.name())))
        }
        Some(line) => {
            Err(Error::AtLine(line, "this is not a text file: it holds a zero byte".into()))
        }
        None => Ok(text.into_owned()),
    }
}

/// Without a byte-order mark or DOS's end mark, and with `\n` for every line end.
pub fn normalised(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

pub fn read(reader: impl Read) -> Result<String> {
    of_bytes(bytes(reader, 0)?)
}

/// With the size known, a large file is in memory only once.
pub(super) fn bytes(reader: impl Read, size: usize) -> Result<Vec<u8>> {
    Limit::FileBytes.check(size)?;
    let mut bytes = crate::budget::room_for(size + 1)?;
    reader.take(Limit::FileBytes.most() as u64 + 1).read_to_end(&mut bytes).map_err(refused)?;
    Limit::FileBytes.check(bytes.len())?;
    Ok(bytes)
}

/// `decode`, without a copy if the text is clean.
pub(super) fn of_bytes(bytes: Vec<u8>) -> Result<String> {
    match String::from_utf8(bytes) {
        Ok(text)
            if !text.contains('\0')
                && matches!(normalised(&text), Cow::Borrowed(clean) if clean.len() == text.len()) =>
        {
            Ok(text)
        }
        Ok(text) => decode(text.as_bytes()),
        Err(error) => decode(error.as_bytes()),
    }
}

pub(super) fn refused(error: io::Error) -> Error {
    let text = error.to_string();
    Error::Refused(text.split(" (os error").next().unwrap_or(&text).to_lowercase())
}

/// The next lines of a stream, as soon as they have arrived; `None` at its end.
pub fn next_lines(reader: &mut impl BufRead) -> Result<Option<String>> {
    let start = reader.fill_buf().map_err(refused)?;
    if start.is_empty() {
        return Ok(None);
    }
    if wide_encoding(start).is_some() {
        return read(reader).map(Some);
    }
    let mut bytes = Vec::new();
    reader
        .take(Limit::FileBytes.most() as u64 + 1)
        .read_until(b'\n', &mut bytes)
        .map_err(refused)?;
    Limit::FileBytes.check(bytes.len())?;
    decode(&bytes).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let saved = [
            "2 × 3\n90°\n".into(),
            "\u{feff}2 × 3\r\n90°\r\n".into(),
            b"2 \xd7 3\r90\xb0\r".to_vec(),
            wide("\u{feff}2 × 3\r\n90°\r\n", u16::to_le_bytes),
            wide("2 × 3\n90°\n", u16::to_be_bytes),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).unwrap(), "2 × 3\n90°\n");
        }
    }

    #[test]
    fn xml_names_its_code_page() {
        let text = decode(b"<?xml version='1.0' encoding='windows-1251'?><a>\xcf\xf0\xe8</a>");
        assert!(text.unwrap().ends_with("<a>При</a>"));
    }

    #[test]
    fn damage_is_reported_with_its_line() {
        assert_eq!(
            decode(b"\xc3\x97\n\xff").unwrap_err().to_string(),
            "line 2: this is not valid UTF-8"
        );
    }
}
