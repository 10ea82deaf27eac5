//! The smallest parts of a formula.

use super::{Literal, Span};
use crate::math::Name;
use crate::math::number::Integer;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Literal(Literal),
    Name(Name),
    /// An operator's ASCII spelling; whether it is prefix or infix is for the parser to see.
    Operator(&'static str),
    Open(char),
    Close(char),
    Quote,
    /// `√`
    Root,
    /// `°`
    Degrees,
    /// Raised digits, such as `²` or `⁻¹`.
    Exponent(Integer),
    /// Of the number or the brackets before it. Only `everyday` makes this and a date.
    Unit(std::sync::Arc<str>),
    Date(std::sync::Arc<str>),
    /// It may be part of an operator that is yet to be declared.
    Unknown(char),
}

#[derive(Clone, Debug)]
pub struct Lexed {
    pub lexeme: Lexeme,
    pub span: Span,
    pub after_space: bool,
}
