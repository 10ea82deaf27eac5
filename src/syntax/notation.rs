//! The input modes in which a line is one formula: prefix notation, and definitions with `=`.

use super::lexeme::Lexeme;
use super::lexer;
use super::line::Tokens;
use super::{Bracket, Error, Literal, Node, Op, Position, Span, Tree, Vocabulary, parse, scan};
use crate::budget::Limit;
use crate::math::Name;

/// The start of `f[x, y] = body` or `f = body`.
pub struct Definition {
    pub name: Name,
    pub parameters: Option<Vec<Name>>,
    /// Where the body begins.
    pub body: usize,
}

impl Definition {
    pub fn of(line: &str) -> Option<Self> {
        let (head, body) =
            line.split_once('=').filter(|(_, body)| !body.starts_with(['=', '>']))?;
        let lexed = lexer::lex(head, &[]).ok()?;
        let lexemes: Vec<&Lexeme> = lexed.iter().map(|lexed| &lexed.lexeme).collect();
        let (name, parameters) = match lexemes.as_slice() {
            [Lexeme::Name(name)] => (*name, None),
            [Lexeme::Name(name), Lexeme::Open('['), inside @ .., Lexeme::Close(']')] => {
                let parameter = |part: &[&Lexeme]| {
                    if let [Lexeme::Name(name)] = part { Some(*name) } else { None }
                };
                (
                    *name,
                    Some(
                        inside
                            .split(|lexeme| **lexeme == Lexeme::Operator(","))
                            .map(parameter)
                            .collect::<Option<_>>()?,
                    ),
                )
            }
            _ => return None,
        };
        Some(Self { name, parameters, body: line.len() - body.len() })
    }
}

/// Reads `(+ 1 (* 2 x))` or `+ 1 * 2 x`. An operand that is one token, such as `f[3, 4]`, follows the usual rules.
pub fn parse_prefix<L: Clone + From<Literal>>(
    source: &str,
    vocabulary: &dyn Vocabulary,
) -> Result<Tree<L>, Error> {
    let mut parser = Parser::over(source, 0..source.len(), vocabulary, 0)?;
    let tree = parser.operand()?;
    parser
        .parts
        .pop()
        .map_or(Ok(tree), |extra| Err(Error::new(extra, "the formula is complete before this")))
}

struct Parser<'a> {
    source: &'a str,
    /// The places of the tokens still to read, last first.
    parts: Vec<Span>,
    end: usize,
    depth: usize,
    vocabulary: &'a dyn Vocabulary,
}

impl<'a> Parser<'a> {
    fn over(
        source: &'a str,
        span: Span,
        vocabulary: &'a dyn Vocabulary,
        depth: usize,
    ) -> Result<Self, Error> {
        let (mut tokens, mut parts) = (Tokens::new(&source[..span.end], span.start), Vec::new());
        while let Some(token) = tokens.next_anywhere()? {
            parts.push(token.span);
        }
        parts.reverse();
        Ok(Self { source, parts, end: span.end, depth, vocabulary })
    }

    fn operator(&self, text: &str, position: Position) -> Option<Op> {
        Op::among(self.vocabulary.operators(), text, position)
    }

    /// How many operands a word takes where no brackets say so.
    fn arity(&self, text: &str) -> Option<usize> {
        match [Position::Infix, Position::Prefix, Position::Postfix]
            .into_iter()
            .find_map(|position| self.operator(text, position))
        {
            Some(Op::Then | Op::Where) => Some(3),
            Some(op) if op.position() == Position::Infix || op.is_quantifier() => Some(2),
            Some(_) => Some(1),
            None => self
                .vocabulary
                .arity(lexer::is_name(text).then(|| Name::new(text))?)
                .filter(|&arity| arity > 0),
        }
    }

    fn operand<L: Clone + From<Literal>>(&mut self) -> Result<Tree<L>, Error> {
        let span = self
            .parts
            .pop()
            .ok_or_else(|| Error::new(self.end..self.end, "an operand is missing here"))?;
        let text = &self.source[span.clone()];
        self.depth += 1;
        Limit::Nesting.check(self.depth - 1).map_err(|stop| Error::new(span.clone(), stop))?;
        let tree = match (self.arity(text), self.list(&span)?) {
            (Some(arity), _) => {
                let mut operands = vec![self.operand()?];
                // A sign with nothing after its operand is the prefix one.
                while operands.len() < arity && !(text == "-" && self.parts.is_empty()) {
                    operands.push(self.operand()?);
                }
                self.build(&span, operands)
            }
            (_, Some((head, mut inner))) => {
                let mut operands = Vec::new();
                while !inner.parts.is_empty() {
                    operands.push(inner.operand()?);
                }
                self.build(&head, operands)
            }
            _ => parse(text, self.vocabulary).map_err(|error| error.shifted(span.start)),
        };
        self.depth -= 1;
        tree
    }

    /// For `(head operand …)`, the place of the head and a parser for the operands.
    fn list(&self, span: &Span) -> Result<Option<(Span, Self)>, Error> {
        let inside =
            self.source[span.clone()].strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let Some(Ok(mut inner)) = inside.map(|_| {
            Self::over(self.source, span.start + 1..span.end - 1, self.vocabulary, self.depth)
        }) else {
            return Ok(None);
        };
        let is_head = |head: &Span| {
            let (text, after) = (&self.source[head.clone()], &self.source[head.end..]);
            (self.arity(text).is_some() || lexer::is_name(text))
                && after.starts_with(scan::is_space)
        };
        Ok(inner
            .parts
            .pop()
            .filter(|head| is_head(head) && !inner.parts.is_empty())
            .map(|head| (head, inner)))
    }

    fn build<L: Clone>(&self, head: &Span, operands: Vec<Tree<L>>) -> Result<Tree<L>, Error> {
        let text = &self.source[head.clone()];
        let [infix, prefix, postfix] = [Position::Infix, Position::Prefix, Position::Postfix]
            .map(|position| self.operator(text, position));
        let pair =
            |op, left: &Tree<L>, right: &Tree<L>| Tree::infix(op, left.clone(), right.clone());
        let tree = match (infix, prefix, postfix, operands.as_slice()) {
            (None, None, None, _) => Tree::call(text, operands),
            (_, Some(op), _, [variable, body]) if op.is_quantifier() => {
                Tree::prefix(op, pair(Op::Colon, variable, body))
            }
            (_, Some(op), _, [only]) => Tree::prefix(op, only.clone()),
            (_, _, Some(op), [only]) => Tree::new(Node::Postfix(op, only.clone())),
            (Some(op @ (Op::Then | Op::Where)), _, _, [a, b, c]) => {
                pair(op, a, &pair(if op == Op::Then { Op::Else } else { Op::Is }, b, c))
            }
            (Some(Op::Comma), ..) => Tree::list(Bracket::Tuple, operands),
            (Some(Op::Range), _, _, [_, _]) => Tree::list(Bracket::CLOSED, operands),
            (Some(op), _, _, [premises @ .., claim]) if op.is_turnstile() => {
                pair(op, &Tree::list(Bracket::Tuple, premises.to_vec()), claim)
            }
            (Some(op), _, _, [left, right]) => pair(op, left, right),
            (Some(op), _, _, [first, rest @ ..])
                if !rest.is_empty() && !op.is_comparison() && op.left_least() == op.priority() =>
            {
                rest.iter().fold(first.clone(), |left, right| pair(op, &left, right))
            }
            _ => {
                return Err(Error::new(
                    head.clone(),
                    format!("`{text}` cannot take {} operands", operands.len()),
                ));
            }
        };
        tree.within_limits().map_err(|stop| Error::new(head.clone(), stop))
    }
}
