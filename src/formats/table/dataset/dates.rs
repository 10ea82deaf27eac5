//! Dates as tables show them.

use jiff::civil::{self, Time};

use crate::math::daily::calendar::Date;

/// Which comes first in `03/04/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum First {
    Day,
    Month,
}

impl First {
    /// What a comment `# dates=dmy` or `# dates=mdy` above the table says.
    pub fn declared(text: &str, first_line: usize) -> Option<Self> {
        text.lines().take(first_line).find_map(|line| {
            match line.strip_prefix('#')?.trim_start().strip_prefix("dates=")?.get(..3)? {
                "dmy" => Some(Self::Day),
                "mdy" => Some(Self::Month),
                _ => None,
            }
        })
    }
}

fn month_named(word: &str) -> Option<i8> {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    let is_it =
        |month: &str| month.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    MONTHS.split(' ').position(is_it).filter(|_| word.len() >= 3).map(|place| place as i8 + 1)
}

/// `9:05`, `09:05:30.5` or `9:05 PM`.
fn time(text: &str) -> Option<Time> {
    let lower = text.to_ascii_lowercase();
    let (clock, noon) = match (lower.strip_suffix("am"), lower.strip_suffix("pm")) {
        (Some(clock), _) => (clock, Some(0)),
        (_, Some(clock)) => (clock, Some(12)),
        _ => (&*lower, None),
    };
    let (hour, rest) = clock.trim().split_once(':')?;
    let hour = match (hour.parse::<u8>().ok()?, noon) {
        (hour @ 1..=12, Some(noon)) => hour % 12 + noon,
        (hour, None) => hour,
        _ => return None,
    };
    let is_clock =
        rest.bytes().all(|byte| b"0123456789:.".contains(&byte)) && !rest.contains(":60");
    is_clock.then(|| format!("{hour:02}:{rest}").parse().ok())?
}

/// A day with a year of four digits, and perhaps a time. With points, as in `3.4.2026`, the day is first.
pub fn read(text: &str, first: First) -> Option<Date> {
    const SIGNS: [char; 5] = ['-', '/', '.', ' ', ','];
    let mut rest = text;
    let mut parts = [""; 3];
    for part in &mut parts {
        rest = rest.trim_start_matches(SIGNS);
        let is_word = !rest.starts_with(|it: char| it.is_ascii_digit());
        let is_own = |it: u8| if is_word { it.is_ascii_alphabetic() } else { it.is_ascii_digit() };
        (*part, rest) = rest.split_at(rest.bytes().take_while(|&it| is_own(it)).count());
    }
    let small = |part: &str| part.parse::<i8>().ok().filter(|_| part.len() <= 2);
    let sign = text.strip_prefix(parts[0])?.chars().next()?;
    let (year, month, day) = match parts {
        [a, b, year] if let Some(month) = month_named(b).filter(|_| a.len() <= 2) => {
            (year, month, small(a)?)
        }
        [a, b, year] if let Some(month) = month_named(a) => (year, month, small(b)?),
        _ if matches!(sign, ' ' | ',') => return None,
        [year, b, c] if year.len() == 4 => (year, small(b).or_else(|| month_named(b))?, small(c)?),
        [a, b, year] if first == First::Day || sign == '.' => (year, small(b)?, small(a)?),
        [a, b, year] => (year, small(a)?, small(b)?),
    };
    let day = civil::Date::new(year.parse().ok().filter(|_| year.len() == 4)?, month, day).ok()?;
    match rest.strip_prefix([' ', 'T', ',']) {
        None => rest.is_empty().then_some(Date::Day(day)),
        Some(clock) => match time(clock) {
            Some(time) => Some(Date::Clock(day.to_datetime(time))),
            None => Date::read(&format!("{day}T{}", clock.trim().replace(" UTC", "Z"))).ok(),
        },
    }
}
