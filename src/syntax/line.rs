//! Splits a source into lines, and a line into tokens.

use std::sync::Arc;

use super::lexer::{self, Lexeme};
use super::{Error, Literal, Span, literal, scan};
use crate::math::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Literal(Literal),
    /// A variable, a word or a symbol.
    Name(Name),
    /// Still text, because how it reads depends on the names that hold functions when its turn comes.
    Formula(Arc<str>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// One transaction. It is longer than a line of the source where quotes or brackets are open.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub tokens: Vec<Token>,
}

/// The lines of a source. After an error it goes on with the next line of the source.
pub struct Reader<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, at: 0 }
    }

    fn line(&mut self) -> Result<Line, Error> {
        let mut tokens = Vec::with_capacity(4);
        while let Some(first) = self.source[self.at..].chars().next() {
            let rest = &self.source[self.at..];
            self.at += match first {
                '\n' if !tokens.is_empty() => break,
                '#' => scan::comment_length(rest),
                _ if scan::is_space(first) => first.len_utf8(),
                _ => {
                    let text = &rest[..scan::token_length(rest).map_err(|error| error.shifted(self.at))?];
                    split(text, self.at, &mut tokens).map_err(|error| error.shifted(self.at))?;
                    text.len()
                }
            };
        }
        Ok(Line { tokens })
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Line, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.line() {
            Ok(line) => (!line.tokens.is_empty()).then_some(Ok(line)),
            Err(error) => {
                self.at = error.span.start + scan::comment_length(&self.source[error.span.start..]);
                Some(Err(error))
            }
        }
    }
}

/// Adds the tokens in a piece of text without outer spaces: more than one where operators trail, as in `4+`.
fn split(text: &str, offset: usize, tokens: &mut Vec<Token>) -> Result<(), Error> {
    const TRAILING: [char; 12] = ['+', '-', '*', '/', '^', '<', '>', '=', '−', '×', '·', '÷'];
    let mut at = text.trim_end_matches(TRAILING).len();
    if at == 0
        || scan::program_opener(text).is_some()
        || lexer::operator(text).is_some_and(|(_, length)| length == text.len())
    {
        at = text.len();
    } else if text[..at].ends_with('!') && text[at..].starts_with('=') {
        at -= 1;
    }
    tokens.push(Token { kind: classify(&text[..at])?, span: offset..offset + at });
    while let Some((ascii, length)) = lexer::operator(&text[at..]) {
        tokens.push(Token { kind: TokenKind::Name(ascii.into()), span: offset + at..offset + at + length });
        at += length;
    }
    Ok(())
}

fn classify(text: &str) -> Result<TokenKind, Error> {
    let unsigned = text.strip_prefix(['-', '−']).unwrap_or(text);
    if let Ok(small) = text.parse::<i64>() {
        return Ok(TokenKind::Literal(Literal::Number(small.into())));
    }
    if lexer::name_length(text) == text.len() || matches!(text, "+" | "-" | "*" | "/" | "^" | "->") {
        return Ok(TokenKind::Name(text.into()));
    }
    if let Ok(Some((number, length))) = literal::number(unsigned)
        && length == unsigned.len()
    {
        return Ok(TokenKind::Literal(Literal::Number(if length < text.len() { number.negated() } else { number })));
    }
    // Only a short token or a literal can be a single lexeme; a formula is lexed when it runs.
    if text.len() < 16 || text.starts_with(scan::opens_text) || scan::program_opener(text).is_some() {
        match lexer::lex(text).map(<[_; 1]>::try_from) {
            Ok(Ok([only])) => match only.lexeme {
                Lexeme::Literal(literal) => return Ok(TokenKind::Literal(literal)),
                Lexeme::Name(name) => return Ok(TokenKind::Name(name)),
                Lexeme::Operator(ascii) => return Ok(TokenKind::Name(ascii.into())),
                Lexeme::Root => return Ok(TokenKind::Name("sqrt".into())),
                Lexeme::Degrees => return Ok(TokenKind::Name("degrees".into())),
                _ => {}
            },
            Err(_) if text == "→" => return Ok(TokenKind::Name("->".into())),
            Err(error) => return Err(error),
            Ok(Err(_)) => {}
        }
    }
    Ok(TokenKind::Formula(text.into()))
}

/// `tidy_body` for a program that is written with its `<<` and `>>`.
pub(super) fn tidy_program(program: &str) -> Result<Arc<str>, Error> {
    tidy_body(&program[2..program.len() - 2]).map_err(|error| error.shifted(2))
}

/// What stands between `<<` and `>>`, on one line and without comments.
pub fn tidy_body(body: &str) -> Result<Arc<str>, Error> {
    let mut words = Vec::new();
    for line in Reader::new(body) {
        for Token { kind, span } in line?.tokens {
            words.push(match kind {
                TokenKind::Name(name) => name.to_string(),
                TokenKind::Literal(Literal::Program(inner)) => program_text(&inner),
                _ => lexer::tidy(&body[span.clone()]).map_err(|error| error.shifted(span.start))?,
            });
        }
    }
    Ok(words.join(" ").into())
}

/// A program's body with its `<<` and `>>`.
pub fn program_text(body: &str) -> String {
    if body.is_empty() { "<< >>".into() } else { format!("<< {body} >>") }
}
