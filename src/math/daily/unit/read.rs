//! Units as they are written: `kg*m/s^2`, `W/(m*K)`, `m²`, `1/s`.

use super::{Unit, catalogue};
use crate::math::number::Rational;
use crate::math::{Error, Name, Result};

/// The symbol of the unit that a name spells, if it is one.
pub type Names<'a> = &'a dyn Fn(&str) -> Option<Name>;

#[derive(Clone, Copy)]
struct Spelling<'a> {
    names: Names<'a>,
    /// Whether `m2` is `m^2`. After `_` it may be a variable.
    has_plain_powers: bool,
}

const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const DEEPEST: usize = 20;

/// What could be the name of a unit at the start of the text.
pub fn first_name(text: &str) -> &str {
    let is_letter = |c: char| c.is_alphabetic() || "°℃℉€$£¥".contains(c);
    let end = text.find(|c: char| !is_letter(c) && !c.is_ascii_digit() && c != '_');
    if text.starts_with(is_letter) { &text[..end.unwrap_or(text.len())] } else { "" }
}

/// The longest unit that the text starts with, and its length.
pub fn read_start(text: &str, names: Names) -> Option<(Unit, usize)> {
    let (unit, rest) = product(text, Spelling { names, has_plain_powers: false }, 0)?;
    Some((unit, text.len() - rest.len()))
}

/// `read_start` for a unit as on paper, which may also be `m2`, `square feet`, `light years` or `miles per hour`.
pub fn read_spoken(text: &str, names: Names) -> Option<(Unit, usize)> {
    let (mut unit, mut rest) = spoken_term(text, names)?;
    while let Some(after) = rest.strip_prefix(" per ")
        && let Some((divisor, after)) = spoken_term(after, names)
    {
        (unit, rest) = (unit.over(&divisor), after);
    }
    Some((unit, text.len() - rest.len()))
}

fn spoken_term<'a>(text: &'a str, names: Names) -> Option<(Unit, &'a str)> {
    let power_of = |word: &str| match word {
        "square" | "sq" | "squared" => Some(2),
        "cubic" | "cubed" => Some(3),
        _ => None,
    };
    let plain = |text: &'a str| {
        of_two_words(text, names)
            .or_else(|| product(text, Spelling { names, has_plain_powers: true }, 0))
    };
    if let Some((power, rest)) = text.split_once(' ').and_then(|it| Some((power_of(it.0)?, it.1))) {
        return plain(rest).map(|(unit, rest)| (unit.pow(&power.into()), rest));
    }
    let (unit, rest) = plain(text)?;
    let word = first_name(rest.strip_prefix(' ').unwrap_or_default());
    Some(match power_of(word).filter(|_| word.ends_with("ed") && unit.as_name().is_some()) {
        Some(power) => (unit.pow(&power.into()), &rest[1 + word.len()..]),
        None => (unit, rest),
    })
}

/// `nautical mile`, `fl oz`, `degrees Celsius`. Other short words are left alone, so that `to ns` is no `tons`.
fn of_two_words<'a>(text: &'a str, names: Names) -> Option<(Unit, &'a str)> {
    let first = first_name(text);
    let rest = text[first.len()..].strip_prefix(' ')?;
    let (second, rest) = rest.split_at(first_name(rest).len());
    let name = match first {
        "deg" | "degree" | "degrees" => (names(&format!("deg{second}"))
            .filter(|_| second.len() == 1))
        .or_else(|| names(second))
        .filter(|it| ["degC", "degF", "degR", "K"].contains(&it.as_str()))?,
        _ if second.len() > 1 && (first.len() > 2 || ["fl", "mm"].contains(&first)) => {
            names(&format!("{first}{second}"))?
        }
        _ => return None,
    };
    Some((Unit::named(name), rest))
}

/// A whole text as a unit. A space between two names multiplies, unless they make one name, and `per` divides.
pub fn read(text: &str, names: Names) -> Result<Unit> {
    const LONGEST: usize = 10_000;
    if text.len() > LONGEST {
        return Err(Error::invalid("this text is too long to be a unit"));
    }
    let spoken = read_spoken(text, names).filter(|(_, length)| *length == text.len());
    if let Some((unit, _)) = spoken {
        return Ok(unit);
    }
    let mut tight = String::new();
    for word in text.split_whitespace().map(|word| if word == "per" { "/" } else { word }) {
        let last = tight.rsplit(['*', '/', '(']).next().unwrap_or_default();
        let is_parted = !last.is_empty() && !first_name(word).is_empty();
        if is_parted && names(&format!("{last}{}", first_name(word))).is_none_or(|_| last.len() < 4)
        {
            tight.push('*');
        }
        tight += word;
    }
    match product(&tight, Spelling { names, has_plain_powers: true }, 0) {
        _ if tight == "1" => Ok(Unit::default()),
        Some((unit, "")) => Ok(unit),
        _ => {
            let mut spelled = tight.split(['*', '/', '(', '·']).map(first_name);
            Err(match spelled.find(|name| !name.is_empty() && names(name).is_none()) {
                Some(name) => catalogue::unknown(name),
                None => Error::invalid(format!(
                    "\"{}\" is no unit; one is written as km/h, m^2 or W/(m*K)",
                    text.escape_debug()
                )),
            })
        }
    }
}

impl Spelling<'_> {
    fn unit(self, name: &str) -> Option<Unit> {
        (self.names)(name).map(Unit::named).or_else(|| {
            let stem = name.strip_suffix(['2', '3']).filter(|_| self.has_plain_powers)?;
            let is_usual =
                ["mm", "cm", "dm", "m", "km", "in", "ft", "yd", "mi", "s"].contains(&stem);
            let power = if name.ends_with('2') { 2 } else { 3 };
            Some(Unit::named((self.names)(stem).filter(|_| is_usual)?).pow(&power.into()))
        })
    }
}

fn product<'a>(text: &'a str, spelling: Spelling, depth: usize) -> Option<(Unit, &'a str)> {
    let (mut unit, mut rest) = match text.strip_prefix("1/") {
        Some(rest) => factor(rest, spelling, depth).map(|(unit, rest)| (unit.recip(), rest))?,
        None => factor(text, spelling, depth)?,
    };
    while let Some(after) = rest.strip_prefix(['*', '/', '·', '⋅'])
        && let Some((next, after)) = factor(after, spelling, depth)
    {
        unit = if rest.starts_with('/') { unit.over(&next) } else { unit.times(&next) };
        rest = after;
    }
    Some((unit, rest))
}

fn factor<'a>(text: &'a str, spelling: Spelling, depth: usize) -> Option<(Unit, &'a str)> {
    let (unit, rest) = match text.strip_prefix('(').filter(|_| depth < DEEPEST) {
        Some(inside) => {
            let (unit, rest) = product(inside, spelling, depth + 1)?;
            (unit, rest.strip_prefix(')')?)
        }
        None => {
            let (name, rest) = text.split_at(first_name(text).len());
            // A name before a bracket is a call, as in `2_m*min(a, b)`.
            (spelling.unit(name).filter(|_| !rest.starts_with('('))?, rest)
        }
    };
    Some(match exponent(rest) {
        Some((power, rest)) => (unit.pow(&power), rest),
        None => (unit, rest),
    })
}

fn exponent(text: &str) -> Option<(Rational, &str)> {
    let Some(text) = text.strip_prefix('^').or_else(|| text.strip_prefix("**")) else {
        let digits = text.strip_prefix('⁻').unwrap_or(text);
        let rest = digits.trim_start_matches(RAISED);
        let value = digits.chars().map_while(|c| RAISED.iter().position(|&digit| digit == c));
        let size: i32 = value.map(|digit| digit.to_string()).collect::<String>().parse().ok()?;
        return Some(((if digits.len() < text.len() { -size } else { size }).into(), rest));
    };
    let Some(inside) = text.strip_prefix('(') else { return number(text) };
    let (above, rest) = number(inside)?;
    let (below, rest) = rest.strip_prefix('/').map_or(Some((Rational::ONE, rest)), number)?;
    Some((above.over(&below).ok()?, rest.strip_prefix(')')?))
}

fn number(text: &str) -> Option<(Rational, &str)> {
    let unsigned = text.strip_prefix(['-', '−']).unwrap_or(text);
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(unsigned);
    let places = unsigned[whole..].strip_prefix('.').map_or(0, digits);
    let (size, rest) = unsigned.split_at(whole + places + usize::from(places > 0));
    let size = catalogue::decimal(size)?;
    Some((if unsigned.len() < text.len() { -size } else { size }, rest))
}
