//! Splits a source into tokens.

use std::sync::Arc;

use super::lexeme::Lexeme;
use super::lexer;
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

/// The tokens of a source, one at a time.
pub(super) struct Tokens<'a> {
    pub source: &'a str,
    at: usize,
    /// The rest of a piece of text that held several tokens, last first.
    waiting: Vec<Token>,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str, at: usize) -> Self {
        Self { source, at, waiting: Vec::new() }
    }

    pub fn at(&self) -> usize {
        self.at
    }

    /// Moves to the next token, and returns the comment on the lines right above it; `None` at the end of the source.
    pub fn skip_to_line(&mut self) -> Option<Option<Arc<str>>> {
        let (mut comment, mut line_ends) = (Vec::new(), 0);
        loop {
            let rest = &self.source[self.at..];
            self.at += match rest.chars().next()? {
                '#' => {
                    let text = &rest[..scan::comment_length(rest)];
                    comment.extend(
                        (!text.starts_with("#!")).then(|| text.trim_start_matches('#').trim()),
                    );
                    line_ends = 0;
                    text.len()
                }
                '\n' => {
                    line_ends += 1;
                    comment.truncate(if line_ends > 1 { 0 } else { comment.len() });
                    1
                }
                space if scan::is_space(space) => space.len_utf8(),
                _ => {
                    return Some(
                        (!comment.is_empty()).then(|| literal::inert(&comment.join(" ")).into()),
                    );
                }
            };
        }
    }

    /// Goes on after the line that has the error, or gives up if what it left open reaches to the end.
    pub fn skip_past(&mut self, error: &Error) {
        let from = error.span.start.max(self.at).min(self.source.len());
        self.at = from + scan::comment_length(&self.source[from..]);
        self.waiting.clear();
    }

    pub fn next_on_line(&mut self) -> Result<Option<Token>, Error> {
        while self.waiting.is_empty() {
            let rest = &self.source[self.at..];
            self.at += match rest.chars().next() {
                None | Some('\n') => return Ok(None),
                Some('#') => scan::comment_length(rest),
                Some(space) if scan::is_space(space) => space.len_utf8(),
                Some(_) => {
                    let text = &rest
                        [..scan::token_length(rest).map_err(|error| error.shifted(self.at))?];
                    split(text, self.at, &mut self.waiting)
                        .map_err(|error| error.shifted(self.at))?;
                    self.waiting.reverse();
                    text.len()
                }
            };
        }
        Ok(self.waiting.pop())
    }

    /// The source from the next token to the last of its line; `None` unless they are several and can be read.
    pub fn rest_of_line(mut self) -> Option<&'a str> {
        let (start, mut end) = (self.next_on_line().ok()??.span.start, None);
        while let Some(token) = self.next_on_line().ok()? {
            end = Some(token.span.end);
        }
        Some(&self.source[start..end?])
    }

    pub fn next_anywhere(&mut self) -> Result<Option<Token>, Error> {
        loop {
            match self.next_on_line()? {
                None if self.at < self.source.len() => self.at += 1,
                token => return Ok(token),
            }
        }
    }
}

/// Adds the tokens in a piece of text without outer spaces: more than one where operators trail, as in `4+`.
fn split(text: &str, offset: usize, tokens: &mut Vec<Token>) -> Result<(), Error> {
    const TRAILING: [char; 12] = ['+', '-', '*', '/', '^', '<', '>', '=', '−', '×', '·', '÷'];
    let is_whole = text.len() == 1 || text.as_bytes().last().is_some_and(u8::is_ascii_alphanumeric);
    let mut at = if is_whole { text.len() } else { text.trim_end_matches(TRAILING).len() };
    if at == 0
        || at == text.len()
        || scan::program_opener(text).is_some()
        || lexer::operator(text, &[]).is_some_and(|(_, length)| length == text.len())
    {
        at = text.len();
    } else if text[..at].ends_with('!') && text[at..].starts_with('=') {
        at -= 1;
    }
    tokens.push(Token { kind: classify(&text[..at])?, span: offset..offset + at });
    while at < text.len()
        && let Some((ascii, length)) = lexer::operator(&text[at..], &[])
    {
        tokens.push(Token {
            kind: TokenKind::Name(ascii.into()),
            span: offset + at..offset + at + length,
        });
        at += length;
    }
    Ok(())
}

fn classify(text: &str) -> Result<TokenKind, Error> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(TokenKind::Literal(Literal::Number(small.into())));
    }
    if lexer::name_length(text) == text.len() || matches!(text, "+" | "-" | "*" | "/" | "^" | "->")
    {
        return Ok(TokenKind::Name(text.into()));
    }
    if text.starts_with(|c: char| c.is_ascii_digit() || "-−.".contains(c))
        && let Ok(number) = literal::read_number(text)
    {
        return Ok(TokenKind::Literal(Literal::Number(number)));
    }
    // Only a short token or a literal can be a single lexeme; a formula is lexed when it runs.
    if text.len() < 16
        || text.starts_with(literal::opens_text)
        || scan::program_opener(text).is_some()
    {
        match lexer::lex(text, &[]).map(<[_; 1]>::try_from) {
            Ok(Ok([only])) => match only.lexeme {
                Lexeme::Literal(literal) => return Ok(TokenKind::Literal(literal)),
                Lexeme::Name(name) => return Ok(TokenKind::Name(name)),
                Lexeme::Operator(ascii) => return Ok(TokenKind::Name(ascii.into())),
                Lexeme::Unknown('→') => return Ok(TokenKind::Name("->".into())),
                Lexeme::Root => return Ok(TokenKind::Name("sqrt".into())),
                Lexeme::Degrees => return Ok(TokenKind::Name("degrees".into())),
                _ => {}
            },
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
    let (mut tokens, mut words) = (Tokens::new(body, 0), Vec::new());
    while let Some(Token { kind, span }) = tokens.next_anywhere()? {
        words.push(match kind {
            TokenKind::Name(name) => name.to_string(),
            TokenKind::Literal(Literal::Program(inner)) => program_text(&inner),
            _ => lexer::tidy(&body[span.clone()]).map_err(|error| error.shifted(span.start))?,
        });
    }
    Ok(words.join(" ").into())
}

/// A program's body with its `<<` and `>>`.
pub fn program_text(body: &str) -> String {
    if body.is_empty() { "<< >>".into() } else { format!("<< {body} >>") }
}
