//! What was typed: lines and their tokens, and the tree of a formula.

pub mod editor;
mod error;
mod lexer;
mod line;
mod literal;
mod notation;
mod operator;
mod parser;
mod rotation;
mod scan;
mod scope;
mod statement;
#[cfg(test)]
pub mod tests;
mod tree;

pub use error::{Error, Place, Span};
pub use lexer::is_name;
pub use line::{Token, TokenKind, program_text, tidy_body};
pub use literal::{Literal, inert, quote_text, read_number};
pub use notation::{Definition, parse_prefix};
pub use operator::{Op, Position, Shape};
pub use parser::{Meaning, NoNames, Vocabulary, parse};
pub use rotation::{Builder, Operand};
pub use scan::token_length;
pub use statement::{Body, Clause, KEYWORDS, Line, Reader, Statement, Structure};
pub use tree::{Bracket, Node, Tree};
