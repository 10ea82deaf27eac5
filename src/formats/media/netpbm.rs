//! PBM, PGM and PPM, plain and raw. The values are the numbers in the file, so in PBM 1 is black.

use super::levels::{Levels, picture};
use super::{cut_short, refused};
use crate::budget::afford;
use crate::budget::{self, room_for};
use crate::formats::{Error, Reading, Remarks, Result, excerpt};
use crate::math::bitmap::{Bitmap, gathered, volume};

struct Scanner<'a> {
    rest: &'a [u8],
    line: usize,
}

impl Scanner<'_> {
    fn skip_comment(&mut self) {
        if self.rest.starts_with(b"#") {
            let end = self.rest.iter().position(|byte| b"\n\r".contains(byte));
            self.rest = &self.rest[end.unwrap_or(self.rest.len())..];
        }
    }

    fn skip_blanks(&mut self) {
        self.skip_comment();
        while let [blank, rest @ ..] = self.rest
            && blank.is_ascii_whitespace()
        {
            (self.rest, self.line) = (rest, self.line + usize::from(*blank == b'\n'));
            self.skip_comment();
        }
    }

    /// A number of at most so many digits.
    fn number(&mut self, longest: usize) -> Result<usize> {
        budget::poll()?;
        self.skip_blanks();
        let is_part = |byte: &&u8| !byte.is_ascii_whitespace() && **byte != b'#';
        let (word, rest) =
            self.rest.split_at(self.rest.iter().take(longest).take_while(is_part).count());
        self.rest = rest;
        match word {
            [] => Err(cut_short()),
            _ if word.iter().all(u8::is_ascii_digit) => {
                Ok(word.iter().fold(0usize, |all, digit| {
                    all.saturating_mul(10).saturating_add(usize::from(digit - b'0'))
                }))
            }
            _ => {
                let word = excerpt(&String::from_utf8_lossy(word));
                Err(Error::AtLine(self.line, format!("{word} is not a natural number")))
            }
        }
    }
}

pub fn read(bytes: &[u8]) -> Result<Reading> {
    let [b'P', kind @ b'1'..=b'6', rest @ ..] = bytes else {
        return Err(Error::AtLine(1, "a PBM, PGM or PPM file starts with P1 to P6".into()));
    };
    let (mut scanner, is_bits) = (Scanner { rest, line: 1 }, b"14".contains(kind));
    let (width, height) = (scanner.number(usize::MAX)?, scanner.number(usize::MAX)?);
    let white = if is_bits { 1 } else { scanner.number(usize::MAX)? };
    if !(1..=65_535).contains(&white) {
        return Err(Error::AtLine(
            scanner.line,
            "the greatest level must be from 1 to 65535".into(),
        ));
    }
    let (shape, size) =
        ([height, width, if b"36".contains(kind) { 3 } else { 1 }], 1 + usize::from(white > 255));
    let count = volume(&shape)?;
    let levels = if *kind < b'4' {
        let mut levels = room_for(size * count.min(scanner.rest.len()))?;
        for _ in 0..count {
            let level = scanner.number(if is_bits { 1 } else { usize::MAX })?;
            if level > white {
                return Err(Error::AtLine(
                    scanner.line,
                    format!("a level is above the greatest, {white}"),
                ));
            }
            levels.extend_from_slice(&(level as u16).to_be_bytes()[2 - size..]);
        }
        levels
    } else {
        let needed = if is_bits { height * width.div_ceil(8) } else { size * count };
        scanner.skip_comment();
        // One blank ends the header, or two where a program wrote its line ends as Windows does.
        let gap =
            1 + usize::from(scanner.rest.starts_with(b"\r\n") && scanner.rest.len() == needed + 2);
        let (data, rest) = scanner
            .rest
            .get(gap..)
            .and_then(|it| it.split_at_checked(needed))
            .ok_or_else(cut_short)?;
        scanner.rest = rest;
        let bit = |cell: usize| {
            data[cell / width * width.div_ceil(8) + cell % width / 8] >> (7 - cell % width % 8) & 1
        };
        if is_bits { gathered((0..count).map(bit))? } else { gathered(data.iter().copied())? }
    };
    let mut remarks = Remarks::default();
    scanner.skip_blanks();
    if !scanner.rest.is_empty() {
        remarks.overall("what follows the first picture is passed over");
    }
    Ok(remarks.on(picture(shape, levels, size == 2)?.into()))
}

pub fn write(name: &str, bitmap: &Bitmap, wants_text: bool) -> Result<Reading<Vec<u8>>> {
    let Reading { value: mut levels, remarks } = Levels::of(bitmap)?;
    let size = 1 + usize::from(levels.white > 255);
    // Grey may become three colours, and a level up to six characters.
    afford::<u8>(
        levels.bytes.len()
            * if name == "ppm" && levels.channels == 1 { 6 } else { 2 }
            * if wants_text { 4 } else { 1 },
    )?;
    let kind = match (name, levels.channels, levels.white) {
        ("pbm" | "pnm", 1, 1) => 1,
        ("pgm" | "pnm", 1, _) => 2,
        ("ppm" | "pnm", 3, _) => 3,
        ("ppm", 1, _) => {
            levels.bytes =
                levels.bytes.chunks(size).flat_map(|level| [level; 3]).flatten().copied().collect();
            3
        }
        ("pbm", 1, _) => {
            return Err(refused("PBM holds only 0 and 1; `threshold` makes such a mask"));
        }
        (_, channels, _) => {
            return Err(refused(format!(
                "the {name} format cannot hold {channels} colours; .png can"
            )));
        }
    };
    let white = if kind == 1 { String::new() } else { format!("{}\n", levels.white) };
    let magic = if wants_text { kind } else { kind + 3 };
    let mut bytes = format!("P{magic}\n{} {}\n{white}", levels.width, levels.height).into_bytes();
    if wants_text {
        let level = |bytes: &[u8]| {
            bytes.iter().fold(0, |all, &byte| all << 8 | u32::from(byte)).to_string()
        };
        // A line has at most 70 characters.
        for line in levels
            .bytes
            .chunks(levels.bytes.len() / levels.height)
            .flat_map(|row| row.chunks(12 + 6 * (size - 1)))
        {
            bytes.extend((Vec::from_iter(line.chunks(size).map(level)).join(" ") + "\n").bytes());
        }
    } else {
        bytes.extend(if kind == 1 { levels.bits() } else { levels.bytes });
    }
    Ok(remarks.on(bytes))
}
