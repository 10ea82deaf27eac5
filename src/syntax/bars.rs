//! Bars around an absolute value. They share their sign with `|-`, `|=`, `|>` and `|->`.

use super::lexeme::{Lexed, Lexeme};
use super::scan;

/// Which bars and brackets are open, innermost last.
#[derive(Default)]
pub struct Bars(Vec<char>);

impl Bars {
    /// The bar that `source` starts with, unless that sign begins an operator there.
    pub fn bar(&self, source: &str, previous: Option<&Lexed>) -> Option<Lexeme> {
        let rest = source.strip_prefix('|')?;
        let follows_operand = previous.is_some_and(|previous| {
            !matches!(previous.lexeme, Lexeme::Open(_) | Lexeme::Root | Lexeme::Operator(_))
                || previous.lexeme == Lexeme::Operator("!")
        });
        if follows_operand && self.0.last() == Some(&'|') {
            return Some(Lexeme::Close('|'));
        }
        let is_operator = rest.starts_with(['=', '>'])
            || rest.strip_prefix('-').is_some_and(|rest| {
                rest.starts_with('>') || follows_operand && rest.starts_with(scan::is_space)
            });
        (!is_operator).then_some(Lexeme::Open('|'))
    }

    pub fn follow(&mut self, lexeme: &Lexeme) {
        match lexeme {
            Lexeme::Open(opener) => self.0.push(*opener),
            Lexeme::Close(_) => drop(self.0.pop()),
            _ => {}
        }
    }
}
