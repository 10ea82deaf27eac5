//! What its neighbours make of a lexeme: units, the percent sign, `to` and `of`, and the dates of a line as on paper.
//!
//! Anywhere else these are plain names, so that scripts keep their symbols.

use super::lexeme::{Lexed, Lexeme};
use super::{Literal, Op, Position, Span, Vocabulary};
use crate::math::daily::unit;

/// Names that start a clause of a phrase, and so may follow a unit.
const CLAUSES: [&str; 5] = ["to", "of", "from", "for", "at"];

/// The length of the date such as `2025-05-31` or `2025-05-31T09:30Z` that the text starts with.
pub fn date_length(text: &str) -> Option<usize> {
    let fits = |text: &str, pattern: &str| {
        text.len() >= pattern.len()
            && pattern
                .bytes()
                .zip(text.bytes())
                .all(|(it, c)| c == it || it == b'0' && c.is_ascii_digit())
    };
    let rest = fits(text, "0000-00-00").then(|| &text[10..])?;
    if !fits(rest, "T00:00") {
        return (!rest.starts_with(|c: char| c.is_alphanumeric() || "._".contains(c)))
            .then_some(10);
    }
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || "TZ:.+-".contains(c));
    let zone = after.strip_prefix('[').and_then(|zone| zone.find(']')).map_or(0, |end| end + 2);
    Some(text.len() - after.len() + zone)
}

pub fn reread(source: &str, lexed: Vec<Lexed>, vocabulary: &dyn Vocabulary) -> Vec<Lexed> {
    let is_special = |lexed: &Lexed| match lexed.lexeme {
        Lexeme::Name(name) => {
            name.as_str().starts_with('_') || Op::is_added_spelling(name.as_str())
        }
        Lexeme::Unknown(_) => true,
        _ => false,
    };
    if !vocabulary.has_bare_units() && !lexed.iter().any(is_special) {
        return lexed;
    }
    let read = |is_about_units| {
        let mut reader = Reader {
            source,
            vocabulary,
            rest: &lexed,
            done: Vec::new(),
            is_about_units,
            has_proof: false,
            has_glued: false,
            awaits_end: false,
        };
        while !reader.rest.is_empty() {
            reader.step();
        }
        reader
    };
    // What may as well be algebra or RPN, as `2t` and a last `5 min` may, is a unit only among other units.
    let (strict, eager) = (read(false), read(true));
    let has_no_symbols = || !eager.done.iter().any(|it| matches!(it.lexeme, Lexeme::Name(_)));
    if strict.has_proof || eager.has_glued && has_no_symbols() { eager.done } else { strict.done }
}

struct Reader<'a> {
    source: &'a str,
    vocabulary: &'a dyn Vocabulary,
    rest: &'a [Lexed],
    done: Vec<Lexed>,
    /// Whether a doubtful name is taken for a unit.
    is_about_units: bool,
    /// Whether a unit, a conversion or a date was met that can be nothing else.
    has_proof: bool,
    /// Whether a unit of several letters leans on its number, as in `5km`.
    has_glued: bool,
    /// Whether the next `to` belongs to a phrase, as in `from 0 to 3`.
    awaits_end: bool,
}

fn is_number(lexed: &Lexed) -> bool {
    matches!(lexed.lexeme, Lexeme::Literal(Literal::Number(_)))
}

fn ends_operand(lexed: &Lexed) -> bool {
    match lexed.lexeme {
        Lexeme::Operator(spelling) => Op::placed(&[], spelling, Position::Postfix).is_some(),
        Lexeme::Open(_) | Lexeme::Root | Lexeme::Unknown(_) => false,
        _ => true,
    }
}

fn is_operand(lexed: &Lexed) -> bool {
    matches!(lexed.lexeme, Lexeme::Literal(_) | Lexeme::Name(_) | Lexeme::Open(_) | Lexeme::Root)
}

impl<'a> Reader<'a> {
    fn text(&self, lexed: &Lexed) -> &'a str {
        &self.source[lexed.span.clone()]
    }

    fn unit_at(&self, start: usize) -> Option<(String, usize)> {
        let is_bare = self.vocabulary.has_bare_units() && !self.source[..start].ends_with('_');
        let read = if is_bare { unit::read_spoken } else { unit::read_start };
        let (unit, length) = read(&self.source[start..], &|name| self.vocabulary.unit(name))?;
        let text = if unit.is_one() {
            self.source[start..start + length].into()
        } else {
            unit.to_string()
        };
        Some((text, start + length))
    }

    /// The lexemes from this place of the source on.
    fn from(&self, place: usize) -> &'a [Lexed] {
        &self.rest[self.rest.partition_point(|it| it.span.start < place)..]
    }

    /// Puts one lexeme in the place of all up to `end`.
    fn replace(&mut self, lexeme: Lexeme, end: usize) {
        let Lexed { span, after_space, .. } = &self.rest[0];
        self.done.push(Lexed { lexeme, span: span.start..end, after_space: *after_space });
        self.rest = self.from(end);
    }

    fn step(&mut self) {
        let first = &self.rest[0];
        let (text, end, next) = (self.text(first), first.span.end, self.rest.get(1));
        let is_after_operand = match &self.done[..] {
            [.., last] if last.lexeme == Lexeme::Quote => {
                first.after_space && !last.after_space && self.done.len() > 1
            }
            done => done.last().is_some_and(ends_operand),
        };
        let is_free =
            matches!(first.lexeme, Lexeme::Name(name) if !self.vocabulary.is_defined(name));
        // An operand may also start with a sign, a quote, or be `in`, `%` or `°C` after `to`.
        let starts_operand = |next: &Lexed| match next.lexeme {
            Lexeme::Operator("-") | Lexeme::Quote => {
                next.after_space && self.rest.get(2).is_some_and(|it| !it.after_space)
            }
            Lexeme::Operator("in") | Lexeme::Degrees | Lexeme::Unknown(_) => text == "to",
            Lexeme::Root => self.rest.len() > 2,
            _ => is_operand(next),
        };
        let is_between = is_after_operand && next.is_some_and(starts_operand);
        if let Some((unit, end)) = self.attached_unit().or_else(|| self.bare_unit()) {
            return self.replace(Lexeme::Unit(unit.into()), end);
        }
        if self.read_price() {
            return;
        }
        if text == "percent"
            && is_free
            && self.vocabulary.has_bare_units()
            && self.done.last().is_some_and(is_number)
        {
            let span = first.span.clone();
            self.done.push(Lexed { lexeme: Lexeme::Operator("%"), span, after_space: false });
            self.rest = &self.rest[1..];
            return;
        }
        if let Some(length) = self.date(is_free) {
            let span = first.span.start..first.span.start + length;
            self.has_proof = true;
            return self.replace(Lexeme::Date(self.source[span.clone()].into()), span.end);
        }
        let is_word = is_free
            && is_between
            && first.after_space
            && !is_among_entries(&self.source[..first.span.start]);
        let is_percent = match first.after_space {
            true => next.is_some_and(|next| self.text(next) == "of"),
            false => next.is_none_or(|next| next.after_space || !is_operand(next)),
        };
        let is_degree = next.is_some_and(|it| self.text(it) == "degree")
            && self.rest.get(2).is_some_and(is_operand);
        let lexeme = match (text, &first.lexeme) {
            (_, Lexeme::Unknown('±')) => Lexeme::Operator(Op::PlusMinus.ascii()),
            (_, Lexeme::Unknown('∠')) => Lexeme::Operator(Op::Phasor.ascii()),
            ("%", Lexeme::Name(_)) if is_after_operand && is_percent => Lexeme::Operator("%"),
            ("to", _) if std::mem::take(&mut self.awaits_end) || is_degree => first.lexeme.clone(),
            ("in", _) if self.is_between_units() => return self.conversion(),
            ("to", _) if is_word => return self.conversion(),
            // After the name of a word it starts a phrase, as in `derivative of x^2`.
            ("of", _) if is_word && !self.is_after_word() => Lexeme::Operator("of"),
            ("plusminus", _) if is_word => Lexeme::Operator(Op::PlusMinus.ascii()),
            ("phasor", _) if is_word => Lexeme::Operator(Op::Phasor.ascii()),
            ("from" | "for", lexeme) => {
                self.awaits_end = self.vocabulary.has_bare_units();
                lexeme.clone()
            }
            (_, lexeme) => lexeme.clone(),
        };
        self.replace(lexeme, end);
    }

    /// Reads `$5` as `5 USD`, in a line as on paper.
    fn read_price(&mut self) -> bool {
        let [sign @ Lexed { lexeme: Lexeme::Unknown('$' | '€' | '£' | '¥'), .. }, amount, ..] =
            self.rest
        else {
            return false;
        };
        let is_price = self.vocabulary.has_bare_units() && is_number(amount) && !amount.after_space;
        let Some(currency) = self.vocabulary.unit(self.text(sign)).filter(|_| is_price) else {
            return false;
        };
        let end = amount.span.end;
        self.replace(amount.lexeme.clone(), end);
        let lexeme = Lexeme::Unit(currency.as_str().into());
        self.done.push(Lexed { lexeme, span: end..end, after_space: false });
        self.has_proof = true;
        true
    }

    /// Whether this is the `in` of `5 km in mi`.
    fn is_between_units(&self) -> bool {
        let is_unit = |next: &Lexed| {
            !self.vocabulary.is_defined(self.text(next).into())
                && self.unit_at(next.span.start).is_some()
        };
        self.vocabulary.has_bare_units()
            && matches!(self.done.last(), Some(Lexed { lexeme: Lexeme::Unit(_), .. }))
            && self.rest.get(1).is_some_and(is_unit)
    }

    fn is_after_word(&self) -> bool {
        matches!(self.done.last(), Some(Lexed { lexeme: Lexeme::Name(name), .. }) if self.vocabulary.is_word(*name))
    }

    fn date(&self, is_free: bool) -> Option<usize> {
        let first = self.rest.first().filter(|_| self.vocabulary.has_bare_units())?;
        let is_called = self.source[first.span.end..].starts_with('(');
        match self.text(first) {
            "today" | "now" if is_free && !is_called => Some(first.span.len()),
            _ => date_length(&self.source[first.span.start..]),
        }
    }

    /// `_km` right after a number or a bracket. After a number an unknown name is kept, for the error to name it.
    fn attached_unit(&mut self) -> Option<(String, usize)> {
        let (last, first) = (self.done.last()?, &self.rest[0]);
        let start = (!first.after_space && self.text(first).starts_with('_'))
            .then_some(first.span.start + 1)?;
        let unknown = || (self.text(first)[1..].to_string(), first.span.end);
        let found = match last.lexeme {
            Lexeme::Close(')' | ']') => self.unit_at(start)?,
            _ if is_number(last) => self.unit_at(start).unwrap_or_else(unknown),
            _ => return None,
        };
        self.has_proof = true;
        Some(found)
    }

    /// `km` after a number, in a line as on paper.
    fn bare_unit(&mut self) -> Option<(String, usize)> {
        self.done.last().filter(|last| self.vocabulary.has_bare_units() && is_number(last))?;
        let first = &self.rest[0];
        let (unit, end) = self.unit_at(first.span.start)?;
        let (name, next) =
            (unit::first_name(&self.source[first.span.start..]), self.from(end).first());
        let is_followed =
            next.is_some_and(|it| is_operand(it) && !CLAUSES.contains(&self.text(it)));
        let is_variable = self.vocabulary.is_defined(name.into());
        let takes_arguments = matches!(first.lexeme, Lexeme::Operator(_))
            || self.vocabulary.arity(name.into()).is_some_and(|arity| arity > 0);
        let is_angle = matches!(name, "°" | "º");
        let is_doubtful = is_variable
            || is_angle
            || !first.after_space && name.is_ascii()
            || takes_arguments && next.is_none() && end == first.span.end;
        let is_converted = next.is_some_and(|it| self.text(it) == "to");
        if is_followed
            || is_doubtful && !self.is_about_units
            || is_variable && !first.after_space
            || is_angle && !is_converted
        {
            return None;
        }
        let length = self.number_length()?;
        self.has_proof |= !is_doubtful;
        self.has_glued |= !first.after_space && name.len() > 1;
        if length > 1 {
            let bracket = |lexeme, span: Span, after_space| Lexed { lexeme, span, after_space };
            let place = self.done.len() - length;
            let (start, after_space) =
                (self.done[place].span.start, std::mem::take(&mut self.done[place].after_space));
            self.done.insert(place, bracket(Lexeme::Open('('), start..start, after_space));
            self.done.push(bracket(Lexeme::Close(')'), first.span.start..first.span.start, false));
        }
        Some((unit, end))
    }

    /// How many lexemes make the number before a bare unit: all of `1/2` or `10^-3`; `None` in the exponent of `x^2`.
    fn number_length(&self) -> Option<usize> {
        let texts: Vec<&str> = self.done.iter().rev().take(4).map(|it| self.text(it)).collect();
        let (length, is_power) = match texts[1..] {
            ["^", ..] => (3, true),
            ["-", "^", ..] => (4, true),
            ["/", _, "^" | "/"] => return Some(1),
            ["/", ..] => (3, false),
            _ => return Some(1),
        };
        let parts = &self.done[self.done.len().checked_sub(length)?..];
        let is_one =
            is_number(&parts[0]) && (is_power || parts[1..].iter().all(|it| !it.after_space));
        if is_one { Some(length) } else { (!is_power).then_some(1) }
    }

    /// `to`, and what follows it as a text, unless that is a value.
    fn conversion(&mut self) {
        self.has_proof = true;
        self.replace(Lexeme::Operator("to"), self.rest[0].span.end);
        let mut depth = 0usize;
        let is_inside = |(place, lexed): &(usize, &Lexed)| match lexed.lexeme {
            Lexeme::Open(_) => {
                depth += 1;
                true
            }
            Lexeme::Close(_) => depth.checked_sub(1).map(|less| depth = less).is_some(),
            Lexeme::Operator("in") => *place == 0 || !ends_operand(&self.rest[place - 1]),
            Lexeme::Operator(spelling) => ["*", "/", "^", "+", "-"].contains(&spelling),
            _ => lexed.lexeme != Lexeme::Quote && self.text(lexed) != "to",
        };
        let Some((_, last)) = self.rest.iter().enumerate().take_while(is_inside).last() else {
            return;
        };
        let target = &self.source[self.rest[0].span.start..last.span.end];
        let is_value = match &self.rest[0].lexeme {
            _ if self.unit_at(self.rest[0].span.start).is_some() => false,
            Lexeme::Name(name) => self.vocabulary.is_defined(*name),
            lexeme => matches!(lexeme, Lexeme::Literal(_) | Lexeme::Open(_)),
        };
        if !is_value {
            self.replace(Lexeme::Literal(Literal::Text(target.into())), last.span.end);
        }
    }
}

/// Whether the text ends in a plain entry of a vector or a set, where a space parts entries: `{a to b}`.
fn is_among_entries(before: &str) -> bool {
    let mut depth = 0;
    let innermost = before.chars().rev().find(|character| {
        depth += i32::from(")]}".contains(*character)) - i32::from("([{".contains(*character));
        depth < 0
    });
    let last = before.trim_end().rsplit([' ', '[', '{', ',']).next().unwrap_or_default();
    matches!(innermost, Some('[' | '{')) && last.chars().all(char::is_alphanumeric)
}
