//! Bare units in a line that was read as RPN, such as `1 h 30 min` and `100 km/2 h`.

use crate::machine::Machine;
use crate::math::daily::unit;
use crate::math::daily::unit::Unit;
use crate::syntax::{Span, Vocabulary};

/// A number and the unit after it.
struct Bare {
    number: Span,
    end: usize,
    unit: Unit,
    /// Whether a space parts the two.
    is_spaced: bool,
    /// Whether RPN runs the unit's name, as it does `min`.
    is_word: bool,
    /// Whether the unit is more than a letter, and so hardly a variable.
    is_long: bool,
    /// Whether it is a token of its own, which has had a warning when it was pushed.
    was_pushed: bool,
}

impl Machine {
    /// The line with `_` before its units, and `+` between the parts of `5 ft 3 in`. `None` if it may well be algebra.
    pub(super) fn with_marked_units(&self, line: &str) -> Option<String> {
        if line.contains(['"', '\'', '«', '#']) || line.contains("<<") {
            return None;
        }
        let found = self.bare_quantities(line);
        let dimension = |it: &Bare| self.measure(&it.unit).ok().map(|it| it.dimension);
        let is_continued = |place: usize| {
            found.get(place..place + 2).is_some_and(|pair| {
                line[pair[0].end..pair[1].number.start].trim().is_empty()
                    && pair[0].unit != pair[1].unit
                    && dimension(&pair[0]) == dimension(&pair[1])
            })
        };
        let ends_in_operator = line.trim_end().ends_with(['+', '-', '*', '/', '^']);
        let is_row = found.iter().filter(|it| it.is_spaced).count() > 1
            && found.iter().any(|it| !it.is_word)
            && !found.iter().all(|it| it.was_pushed);
        let has_parts = (0..found.len()).any(is_continued);
        let has_long = found.iter().any(|it| it.is_long && !it.is_word && !it.was_pushed);
        if !has_long && (ends_in_operator || !is_row && !has_parts) {
            return None;
        }
        let (mut marked, mut done, mut first) = (String::new(), 0, 0);
        while first < found.len() {
            let more = (first..).take_while(|&it| !ends_in_operator && is_continued(it)).count();
            let (start, end) = (found[first].number.start, found[first + more].end);
            let mut parts = Vec::new();
            for part in &found[first..=first + more] {
                parts.push(format!("{}_{}", &line[part.number.clone()], part.unit));
            }
            let (sum, rest) = (parts.join(" + "), line[end..].trim());
            let is_all = start == 0 && (rest.is_empty() || rest.starts_with("to "));
            marked += &line[done..start];
            marked += &if more == 0 || is_all { sum } else { format!("({sum})") };
            (done, first) = (end, first + more + 1);
        }
        Some((marked + &line[done..]).trim().into())
    }

    fn bare_quantities(&self, line: &str) -> Vec<Bare> {
        let (mut found, mut place) = (Vec::new(), 0);
        while let Some(start) = line[place..].find(|c: char| c.is_ascii_digit()) {
            let start = place + start;
            let number = start..start + number_length(&line[start..]);
            place = number.end;
            let before = &line[..start];
            if !before.ends_with(|c: char| c.is_alphanumeric() || "_^.".contains(c))
                && let Some(bare) = self.bare_quantity(line, number)
            {
                // In `3 4 min` the word has its two arguments.
                let follows_number = before.trim_end().ends_with(|c: char| c.is_ascii_digit());
                if !bare.is_word || !follows_number {
                    place = bare.end;
                    found.push(bare);
                }
            }
        }
        found
    }

    fn bare_quantity(&self, line: &str, number: Span) -> Option<Bare> {
        let rest = line[number.end..].trim_start_matches(' ');
        let (unit, length) = unit::read_spoken(rest, &|name| self.unit_named(name))?;
        let (name, is_spaced) = (unit::first_name(rest), line[number.end..].starts_with(' '));
        let is_alone = length == name.len();
        let is_word = self.registry.find(name.into()).is_some() && is_alone;
        let is_long = rest[..length].chars().count() > 1;
        let is_token = is_spaced
            && is_alone
            && line[..number.start].chars().next_back().is_none_or(char::is_whitespace)
            && rest[length..].chars().next().is_none_or(char::is_whitespace)
            && line[..number.start].matches('(').count()
                == line[..number.start].matches(')').count();
        let was_pushed = is_token && is_long && !is_word && self.unit_named(name).is_some();
        let end = line.len() - rest.len() + length;
        let is_unit = !name.is_empty() && !unit.is_one() && !self.is_defined(name.into());
        is_unit.then_some(Bare { number, end, unit, is_spaced, is_word, is_long, was_pushed })
    }
}

/// Of digits with a point and an exponent.
fn number_length(text: &str) -> usize {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let exponent = rest.strip_prefix(['e', 'E']).map(|it| it.strip_prefix('-').unwrap_or(it));
    let exponent = exponent.filter(|it| it.starts_with(|c: char| c.is_ascii_digit()));
    text.len()
        - exponent.map_or(rest, |it| it.trim_start_matches(|c: char| c.is_ascii_digit())).len()
}
