//! What was typed: lines and their tokens, and the tree of a formula.

mod bars;
mod chains;
pub mod editor;
mod error;
mod everyday;
mod lexeme;
mod lexer;
mod line;
mod literal;
mod notation;
mod operator;
mod parser;
mod pieces;
mod rotation;
mod scan;
mod scope;
mod statement;
#[cfg(test)]
pub mod tests;
mod tree;
mod unknowns;
mod variants;
mod vocabulary;

pub use error::{Error, Place, Span};
pub use everyday::date_length;
pub use lexer::is_name;
pub use line::{Token, TokenKind, program_text, tidy_body};
pub use literal::{Literal, inert, quote_text, read_number};
pub use notation::{Definition, parse_prefix};
pub use operator::{Op, Position, Shape};
pub use parser::parse;
pub use pieces::{Part, Piece, arguments_at, paper_pieces, pieces, place_of, span_of};
pub use rotation::Builder;
pub use scan::token_length;
pub use statement::{Body, Clause, KEYWORDS, Line, Reader, Statement, Structure};
pub use tree::{BRACKETS, Bracket, Node, Tree};
pub use variants::{LAST_VARIANT, with_variants};
pub use vocabulary::{Meaning, NoNames, Vocabulary};
