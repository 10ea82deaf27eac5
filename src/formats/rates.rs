//! The European Central Bank's reference rates, as CSV or XML. Of a file with many days, the first is read.

use quick_xml::events::Event;

use super::{Error, Result, excerpt};
use crate::math::Name;
use crate::math::daily::unit::catalogue;
use crate::math::number::Rational;

pub struct Rates {
    pub day: String,
    /// How much of each currency one euro buys.
    pub per_euro: Vec<(Name, Rational)>,
}

fn is_code(text: &str) -> bool {
    text.len() == 3 && text.bytes().all(|letter| letter.is_ascii_uppercase())
}

/// `None` if the text is no such file.
pub fn read(text: &str) -> Result<Option<Rates>> {
    let Some((day, pairs)) = from_table(text).or_else(|| from_xml(text)) else { return Ok(None) };
    let rate = |(code, text): (String, String)| {
        let is_plain = is_code(&code) && code != "EUR" && !text.contains(['e', '-']);
        let rate = is_plain.then(|| catalogue::decimal(&text)).flatten().filter(|it| !it.is_zero());
        rate.map(|rate| (Name::new(&code), rate)).ok_or_else(|| {
            Error::Refused(format!("{} is no rate for {}", excerpt(&text), excerpt(&code)))
        })
    };
    let per_euro =
        pairs.into_iter().filter(|(_, rate)| rate != "N/A").map(rate).collect::<Result<_>>()?;
    Ok(Some(Rates { day: crate::syntax::inert(&day), per_euro }))
}

type Found = (String, Vec<(String, String)>);

/// The bank's header starts with these three, and its lines end in a comma. A table of the user's own stays a table.
fn from_table(text: &str) -> Option<Found> {
    let mut lines =
        text.lines().map(|line| Some(line.trim_end().strip_suffix(',')?.split(',').map(str::trim)));
    let header: Vec<&str> = lines.next()??.collect();
    if !header.starts_with(&["Date", "USD", "JPY"]) || !header[1..].iter().all(|it| is_code(it)) {
        return None;
    }
    let row: Vec<&str> = lines.next()??.collect();
    let pairs =
        header.iter().zip(&row).skip(1).map(|(code, rate)| (code.to_string(), rate.to_string()));
    (row.len() == header.len()).then(|| (row[0].into(), pairs.collect()))
}

fn from_xml(text: &str) -> Option<Found> {
    if !text[..text.floor_char_boundary(1_000)].contains("eurofxref") {
        return None;
    }
    let (mut reader, mut day, mut pairs) = (quick_xml::Reader::from_str(text), None, Vec::new());
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                let field = |name: &str| Some(tag.try_get_attribute(name).ok()??.value.to_string());
                match (field("time"), field("currency").zip(field("rate"))) {
                    (Some(_), _) if day.is_some() => return day.zip(Some(pairs)),
                    (time @ Some(_), _) => day = time,
                    (_, pair) => pairs.extend(pair),
                }
            }
            Event::End(tag) if tag.local_name().as_ref() == "Envelope" => {
                return day.zip(Some(pairs));
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}
