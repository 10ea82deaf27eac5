//! What was typed: lines and their tokens, and the tree of a formula.

mod error;
mod lexer;
mod line;
mod literal;
mod operator;
mod parser;
mod rotation;
mod scan;
mod scope;
#[cfg(test)]
pub mod tests;
mod tree;

pub use error::{Error, Place, Span};
pub use lexer::is_name;
pub use line::{Line, Reader, Token, TokenKind, program_text, tidy_body};
pub use literal::{Literal, inert, quote_text};
pub use operator::{Op, Position};
pub use parser::{Meaning, Vocabulary, parse};
pub use tree::{Bracket, Node, Tree};
