//! Cuts a formula into lexemes.
//!
//! A formula may hold a program, whose tokens may be formulas, so this and `line` call each other.
//! It finds operators in their table, which in turn asks it whether a declared one is spelled as a
//! name.

use super::bars::Bars;
use super::lexeme::{Lexed, Lexeme};
use super::{Error, Literal, Op, line, literal, scan};
use crate::math::number::Integer;

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Signs that stand for a name all by themselves.
const SIGNS: [(char, &str); 7] = [
    ('π', "pi"),
    ('∞', "inf"),
    ('ℕ', "Natural"),
    ('ℤ', "Integer"),
    ('ℚ', "Rational"),
    ('ℝ', "Real"),
    ('ℂ', "Complex"),
];

fn sign(character: char) -> Option<&'static str> {
    SIGNS.iter().find(|(sign, _)| *sign == character).map(|(_, name)| *name)
}

/// The length of the name that `source` starts with; 0 if it does not.
pub fn name_length(source: &str) -> usize {
    let is_letter = |c: char| {
        c.is_ascii_alphabetic() || c == '_' || c.is_alphabetic() && sign(c).is_none() && c != 'º'
    };
    if !source.starts_with(is_letter) {
        return 0;
    }
    let rest = source.trim_start_matches(|c| is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉'));
    source.len() - rest.trim_start_matches('′').len()
}

/// How many primes `source` starts with, and their length. Between quotes, an apostrophe is none.
fn primes(source: &str, is_quoted: bool) -> (usize, usize) {
    let worth = |character| match character {
        '\'' | '’' if !is_quoted => Some(1),
        _ => ['′', '″', '‴'].iter().position(|&prime| prime == character).map(|place| place + 1),
    };
    let marks = source.chars().map_while(|mark| Some((worth(mark)?, mark.len_utf8())));
    marks.fold((0, 0), |all, mark| (all.0 + mark.0, all.1 + mark.1))
}

/// Whether a formula would read the text as one name.
pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len() && operator(text, &[]).is_none()
}

/// The operator that `source` starts with, in ASCII, and its length there. The longest spelling wins.
pub fn operator(source: &str, declared: &[Op]) -> Option<(&'static str, usize)> {
    let word = name_length(source);
    let built_in = Op::starting_like(source).iter().map(|(spelling, op)| (op.ascii(), *spelling));
    built_in
        .chain(declared.iter().map(|op| (op.ascii(), op.ascii())))
        .filter(|(_, spelling)| name_length(spelling) == word)
        .filter(|(_, spelling)| {
            source.get(..spelling.len()).is_some_and(|start| start.eq_ignore_ascii_case(spelling))
        })
        .map(|(ascii, spelling)| (ascii, spelling.len()))
        .max_by_key(|(_, length)| *length)
}

fn raised(source: &str) -> Option<(Lexeme, usize)> {
    let unsigned = source.strip_prefix('⁻').unwrap_or(source);
    let rest = unsigned.trim_start_matches(RAISED_DIGITS);
    let digit = |raised: char| {
        char::from_digit(RAISED_DIGITS.iter().position(|&known| known == raised)? as u32, 10)
    };
    let size = Integer::parse(&unsigned.chars().map_while(digit).collect::<String>(), 10)?;
    Some((
        Lexeme::Exponent(if unsigned.len() < source.len() { -size } else { size }),
        source.len() - rest.len(),
    ))
}

fn next(source: &str, first: char, declared: &[Op]) -> Result<(Lexeme, usize), Error> {
    if let Some((number, length)) = literal::number(source)? {
        return Ok((Lexeme::Literal(Literal::Number(number)), length));
    }
    if literal::opens_text(first) {
        return literal::text(source)
            .map(|(text, length)| (Lexeme::Literal(Literal::Text(text)), length));
    }
    if scan::program_opener(source).is_some() {
        let length = scan::token_length(source)?;
        return Ok((
            Lexeme::Literal(Literal::Program(line::tidy_program(&source[..length])?)),
            length,
        ));
    }
    let single = match first {
        ',' => Some(Lexeme::Operator(",")),
        '(' | '[' | '{' => Some(Lexeme::Open(first)),
        ')' | ']' | '}' => Some(Lexeme::Close(first)),
        '√' => Some(Lexeme::Root),
        '°' | 'º' => Some(Lexeme::Degrees),
        _ if scan::is_quote(first) => Some(Lexeme::Quote),
        _ => sign(first).map(|name| Lexeme::Name(name.into())),
    };
    // `%` and `%ch` are words, so they can be called.
    let name = if first == '%' { 1 + name_length(&source[1..]) } else { name_length(source) };
    let found = (single.map(|lexeme| (lexeme, first.len_utf8())))
        .or_else(|| {
            operator(source, declared).map(|(ascii, length)| (Lexeme::Operator(ascii), length))
        })
        .or_else(|| (name > 0).then(|| (Lexeme::Name(source[..name].into()), name)))
        .or_else(|| raised(source));
    match found {
        Some(found) => Ok(found),
        None if literal::inert(&source[..first.len_utf8()]).starts_with(first) => {
            Ok((Lexeme::Unknown(first), first.len_utf8()))
        }
        None => Err(Error::new(
            0..first.len_utf8(),
            format!("the character {} has no meaning here", first.escape_unicode()),
        )),
    }
}

pub fn lex(source: &str, declared: &[Op]) -> Result<Vec<Lexed>, Error> {
    lexemes(source, declared, None)
}

/// `lex`, where a `|` is a bracket wherever it can be one.
pub fn lex_with_bars(source: &str, declared: &[Op]) -> Result<Vec<Lexed>, Error> {
    lexemes(source, declared, Some(Bars::default()))
}

fn lexemes(source: &str, declared: &[Op], mut bars: Option<Bars>) -> Result<Vec<Lexed>, Error> {
    let (mut lexed, mut at, mut after_space) = (Vec::new(), 0, false);
    let mut is_quoted = false;
    while let Some(first) = source[at..].chars().next() {
        if scan::is_space(first) || first == '#' {
            at += if first == '#' { scan::comment_length(&source[at..]) } else { first.len_utf8() };
            after_space = true;
            continue;
        }
        let (mut lexeme, mut length) =
            match bars.as_ref().and_then(|bars| bars.bar(&source[at..], lexed.last())) {
                Some(bar) => (bar, 1),
                None => next(&source[at..], first, declared).map_err(|error| error.shifted(at))?,
            };
        is_quoted ^= lexeme == Lexeme::Quote;
        if let Lexeme::Name(name) = &mut lexeme {
            let (count, marks) = primes(&source[at + length..], is_quoted);
            (*name, length) = (name.primed(count), length + marks);
        }
        bars.iter_mut().for_each(|bars| bars.follow(&lexeme));
        lexed.push(Lexed { lexeme, span: at..at + length, after_space });
        (at, after_space) = (at + length, false);
    }
    Ok(lexed)
}

/// A formula on one line, with its comments gone and its pasted operators and quotes in ASCII.
pub fn tidy(source: &str) -> Result<String, Error> {
    let mut tidied = String::new();
    for Lexed { lexeme, span, after_space } in lex(source, &[])? {
        if after_space && !tidied.is_empty() {
            tidied.push(' ');
        }
        match lexeme {
            Lexeme::Literal(Literal::Text(text)) => tidied += &literal::quote_text(&text),
            Lexeme::Literal(Literal::Program(body)) => tidied += &line::program_text(&body),
            Lexeme::Quote => tidied.push('\''),
            // An operator in letters could merge with its neighbours.
            Lexeme::Operator(ascii)
                if name_length(ascii) == 0 && !source[span.clone()].is_ascii() =>
            {
                tidied += ascii
            }
            _ => tidied += &source[span],
        }
    }
    Ok(tidied)
}
