//! Where a token ends: quotes and brackets keep it together.

use super::{Error, literal};
use crate::budget::Limit;

pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

pub fn is_quote(character: char) -> bool {
    matches!(character, '\'' | '‘' | '’')
}

/// The length of the `<<` or `«` that `source` starts with.
pub fn program_opener(source: &str) -> Option<usize> {
    matches!(source.as_bytes(), [b'<', b'<', ..] | [0xc2, 0xab, ..]).then_some(2)
}

fn program_closer(source: &str) -> Option<usize> {
    matches!(source.as_bytes(), [b'>', b'>', ..] | [0xc2, 0xbb, ..]).then_some(2)
}

/// The length of the comment that `source` starts with, without its line end.
pub fn comment_length(source: &str) -> usize {
    source.find('\n').unwrap_or(source.len())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener {
    Bracket,
    Quote,
    Program,
}

fn never_closed(open: &[(Opener, usize)]) -> Error {
    let bracket = open.iter().rfind(|(opener, _)| *opener == Opener::Bracket);
    let (opener, at) = bracket.or(open.last()).copied().unwrap_or((Opener::Quote, 0));
    let message = match opener {
        Opener::Bracket => "this bracket is never closed",
        Opener::Quote => "this formula has no closing quote",
        Opener::Program => "this program has no closing `>>`",
    };
    Error::incomplete(at..at + 1, message)
}

/// Whether an apostrophe after this text would be a prime.
fn ends_in_name(text: &str) -> bool {
    text.chars().rev().take_while(|&c| c.is_alphanumeric() || c == '_').any(char::is_alphabetic)
}

/// The length of the token that `source` starts with. A token that opens with a program ends with it.
pub fn token_length(source: &str) -> Result<usize, Error> {
    let mut open: Vec<(Opener, usize)> = Vec::new();
    let (mut at, mut previous, mut depth) = (0, ' ', 0);
    while let Some(character) = source[at..].chars().next() {
        let (rest, innermost) = (&source[at..], open.last().map(|(opener, _)| *opener));
        let mut length = character.len_utf8();
        let refusal = |open: &[_]| Error { is_incomplete: false, ..never_closed(open) };
        match character {
            _ if character.is_ascii_alphanumeric() => {
                (at, previous) = (at + 1, character);
                continue;
            }
            _ if open.is_empty() && (is_space(character) || character == '#') => break,
            '#' => length = comment_length(rest),
            '(' | '[' | '{' => {
                open.push((Opener::Bracket, at));
                depth += 1;
            }
            ')' | ']' | '}' if innermost == Some(Opener::Bracket) => {
                open.pop();
                depth -= 1;
            }
            ')' | ']' | '}' => return Err(Error::new(at..at + 1, "this bracket closes nothing")),
            _ if literal::opens_text(character) => {
                length = literal::text(rest).map_err(|error| error.shifted(at))?.1
            }
            _ if is_quote(character) && innermost == Some(Opener::Quote) => drop(open.pop()),
            '\'' | '’'
                if ends_in_name(&source[..at])
                    && open.iter().all(|(opener, _)| *opener != Opener::Quote) =>
            {
                length = rest.len() - rest.trim_start_matches(['\'', '’']).len()
            }
            // Right after an operand a quote can only be meant to close.
            _ if is_quote(character) && (previous.is_alphanumeric() || previous == ')') => {
                let is_quoted = open.iter().any(|(opener, _)| *opener == Opener::Quote);
                return Err(if is_quoted {
                    refusal(&open)
                } else {
                    Error::new(at..at + length, "this quote closes nothing")
                });
            }
            _ if is_quote(character) => open.push((Opener::Quote, at)),
            _ if program_opener(rest).is_some() => {
                length = 2;
                open.push((Opener::Program, at));
                depth += 1;
            }
            _ if program_closer(rest).is_some() => {
                length = 2;
                match open.pop() {
                    Some((Opener::Program, 0)) => return Ok(at + length),
                    Some((Opener::Program, _)) => depth -= 1,
                    Some(other) => return Err(refusal(&[other])),
                    None => return Err(Error::new(at..at + length, "this `>>` closes no program")),
                }
            }
            _ => {}
        }
        Limit::Nesting.check(depth).map_err(|stop| Error::new(at..at + length, stop))?;
        (at, previous) = (at + length, character);
    }
    if open.is_empty() { Ok(at) } else { Err(never_closed(&open)) }
}
