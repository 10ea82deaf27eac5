//! The outline of a line: its operands and operators, with all that stands in brackets or quotes as one piece.

use super::everyday::reread;
use super::lexeme::{Lexed, Lexeme};
use super::lexer;
use super::{Literal, Op, Position, Span, Vocabulary};
use crate::math::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Number,
    Name(Name),
    /// With its opening bracket.
    Group(char),
    /// Any other operand.
    Object,
    Infix(Op),
    /// `+` or `-`, which may stand between operands or before one.
    Sign(Op),
    /// Also an opening bar.
    Prefix,
    /// Also a closing bar.
    Postfix,
    /// `->`
    Arrow,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub part: Part,
    pub span: Span,
    pub after_space: bool,
    /// Whether a space or the end of the line follows.
    pub before_space: bool,
}

impl Piece {
    pub fn name(&self) -> Option<Name> {
        if let Part::Name(name) = self.part { Some(name) } else { None }
    }

    /// Whether RPN would take it for a token of its own.
    pub fn stands_alone(&self) -> bool {
        self.after_space && self.before_space
    }

    pub fn is_comma(&self) -> bool {
        self.part == Part::Infix(Op::Comma)
    }

    pub fn ends_operand(&self) -> bool {
        !matches!(self.part, Part::Infix(_) | Part::Sign(_) | Part::Prefix | Part::Arrow)
    }

    /// A sign does if it leans on what follows it, as in `1 -2`.
    pub fn starts_operand(&self) -> bool {
        match self.part {
            Part::Sign(_) => self.after_space && !self.before_space,
            Part::Infix(_) | Part::Postfix | Part::Arrow => false,
            _ => true,
        }
    }
}

fn operator_part(spelling: &str, declared: &[Op]) -> Part {
    let spelled = |position| Op::placed(declared, spelling, position);
    match (spelled(Position::Infix), spelled(Position::Prefix)) {
        (Some(op), Some(_)) => Part::Sign(op),
        (Some(op), None) => Part::Infix(op),
        (None, Some(_)) => Part::Prefix,
        (None, None) => Part::Postfix,
    }
}

/// `None` if the source cannot be lexed. The first piece counts as standing after a space.
pub fn pieces(source: &str, declared: &[Op]) -> Option<Vec<Piece>> {
    outline(source, lexemes(source, declared)?, declared)
}

/// `pieces`, where a quantity or a date is one piece, and `to` and `of` may be operators.
pub fn paper_pieces(source: &str, vocabulary: &dyn Vocabulary) -> Option<Vec<Piece>> {
    let declared = vocabulary.operators();
    outline(source, reread(source, lexemes(source, declared)?, vocabulary), declared)
}

fn lexemes(source: &str, declared: &[Op]) -> Option<Vec<Lexed>> {
    let lexed = lexer::lex(source, declared).ok()?;
    let has_bar = lexed.iter().any(|lexed| lexed.lexeme == Lexeme::Unknown('|'));
    if has_bar { lexer::lex_with_bars(source, declared).ok() } else { Some(lexed) }
}

fn outline(source: &str, lexed: Vec<Lexed>, declared: &[Op]) -> Option<Vec<Piece>> {
    let (mut pieces, mut depth, mut is_quoted) = (Vec::<Piece>::new(), 0usize, false);
    for Lexed { lexeme, span, after_space } in lexed {
        let (is_inside, is_unit) = (depth > 0 || is_quoted, matches!(lexeme, Lexeme::Unit(_)));
        let part = match lexeme {
            Lexeme::Open('|') | Lexeme::Root => Part::Prefix,
            Lexeme::Close('|') | Lexeme::Degrees | Lexeme::Exponent(_) => Part::Postfix,
            Lexeme::Open(opener) => {
                depth += 1;
                Part::Group(opener)
            }
            Lexeme::Close(_) => {
                depth = depth.checked_sub(1)?;
                Part::Object
            }
            Lexeme::Quote => {
                is_quoted ^= depth == 0;
                Part::Object
            }
            Lexeme::Literal(Literal::Number(_)) => Part::Number,
            Lexeme::Name(name) => Part::Name(name),
            // An operator in letters can be called: `mod(7, 3)`.
            Lexeme::Operator(spelling)
                if lexer::name_length(spelling) == spelling.len()
                    && source[span.end..].starts_with('(')
                    && pieces.last().is_none_or(|last| after_space || !last.ends_operand()) =>
            {
                Part::Object
            }
            Lexeme::Operator(spelling) => operator_part(spelling, declared),
            Lexeme::Unknown('→') => Part::Arrow,
            Lexeme::Literal(_) | Lexeme::Unit(_) | Lexeme::Date(_) | Lexeme::Unknown(_) => {
                Part::Object
            }
        };
        match pieces.last_mut() {
            Some(last) if is_inside => last.span.end = span.end,
            Some(last) if is_unit => (last.part, last.span.end) = (Part::Object, span.end),
            Some(last) if &source[last.span.start..span.end] == "->" => {
                (last.part, last.span.end) = (Part::Arrow, span.end)
            }
            last => {
                let is_first = last.map(|last| last.before_space = after_space).is_none();
                let after_space = after_space || is_first;
                pieces.push(Piece { part, span, after_space, before_space: true });
            }
        }
    }
    Some(pieces)
}

/// The source from the first of the pieces to the last.
pub fn span_of(pieces: &[Piece]) -> Option<Span> {
    Some(pieces.first()?.span.start..pieces.last()?.span.end)
}

/// Where a word or its operator stands in a formula, if it does just once.
pub fn place_of(source: &str, declared: &[Op], is_it: impl Fn(Name) -> bool) -> Option<Span> {
    let lexed = lexer::lex(source, declared).ok()?;
    let mut places = lexed.into_iter().filter(|lexed| match lexed.lexeme {
        Lexeme::Name(name) => is_it(name),
        Lexeme::Operator(spelling) => [Position::Infix, Position::Prefix, Position::Postfix]
            .into_iter()
            .filter_map(|position| Op::among(declared, spelling, position))
            .any(|op| is_it(op.word())),
        _ => false,
    });
    places.next().filter(|_| places.next().is_none()).map(|only| only.span)
}

/// The places of the arguments in the brackets that open at `start`.
pub fn arguments_at(source: &str, start: usize, declared: &[Op]) -> Option<Vec<Span>> {
    let rest = source.get(start..).filter(|rest| rest.starts_with('('))?;
    let mut depth = 0;
    let closer = lexer::lex(rest, declared).ok()?.into_iter().find(|lexed| {
        depth += i32::from(matches!(lexed.lexeme, Lexeme::Open(_)));
        depth -= i32::from(matches!(lexed.lexeme, Lexeme::Close(_)));
        depth == 0
    })?;
    let inside = pieces(&rest[1..closer.span.start], declared)?;
    let shifted = |span: Span| start + 1 + span.start..start + 1 + span.end;
    inside.split(Piece::is_comma).map(|argument| span_of(argument).map(shifted)).collect()
}
