//! Reads a formula, by handing its operands and operators to the builder.

mod lookahead;

use std::collections::HashSet;

use super::everyday::reread;
use super::lexeme::{Lexed, Lexeme};
use super::lexer;
use super::rotation::{Builder, Operand, Refusal};
use super::{Bracket, Error, Literal, Meaning, Node, Op, Position, Span, Tree, Vocabulary};
use crate::budget::{self, Limit};
use crate::math::Name;

pub fn parse<L: Clone + From<Literal>>(
    source: &str,
    vocabulary: &dyn Vocabulary,
) -> Result<Tree<L>, Error> {
    let lexed = reread(source, lexer::lex(source, vocabulary.operators())?, vocabulary);
    parse_lexed(source, &lexed, vocabulary).or_else(|error| {
        if !source.contains('|') {
            return Err(error);
        }
        // The operators that start with `|` come first, and bars where those make no formula.
        let has_bar = lexed.iter().any(|lexed| lexed.lexeme == Lexeme::Unknown('|'));
        let barred =
            reread(source, lexer::lex_with_bars(source, vocabulary.operators())?, vocabulary);
        parse_lexed(source, &barred, vocabulary).map_err(|own| if has_bar { own } else { error })
    })
}

fn parse_lexed<L: Clone + From<Literal>>(
    source: &str,
    lexed: &[Lexed],
    vocabulary: &dyn Vocabulary,
) -> Result<Tree<L>, Error> {
    if let Some(Lexed { span, .. }) =
        lexed.iter().find(|lexed| matches!(lexed.lexeme, Lexeme::Unknown(_)))
    {
        return Err(Error::new(
            span.clone(),
            format!("`{}` has no meaning in a formula", &source[span.clone()]),
        ));
    }
    let mut parser = Parser {
        plain: plain_variables(lexed),
        functions: super::unknowns::functions(lexed),
        lexed,
        next: 0,
        depth: 0,
        end: source.len(),
        vocabulary,
    };
    let formula = parser.formula(Within::Nothing)?;
    match parser.peek() {
        None => Ok(formula.tree),
        Some(_) => Err(Error::new(parser.span(), "this bracket closes nothing")),
    }
}

/// The names that stand somewhere without a bracket after them, other than where they are being defined.
fn plain_variables(lexed: &[Lexed]) -> HashSet<Name> {
    let (mut plain, mut is_defining) = (HashSet::new(), false);
    for (place, Lexed { lexeme, .. }) in lexed.iter().enumerate().rev() {
        let is_called =
            matches!(lexed.get(place + 1).map(|next| &next.lexeme), Some(Lexeme::Open('(' | '[')));
        match lexeme {
            Lexeme::Name(name) if !is_defining && !is_called => drop(plain.insert(*name)),
            Lexeme::Name(_) | Lexeme::Close(_) | Lexeme::Operator("," | "in") => {}
            _ => is_defining = matches!(lexeme, Lexeme::Operator("|->" | ":=")),
        }
    }
    plain
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Nothing,
    Quotes,
    Brackets,
    /// `[]` or `{}` without commas, where a space parts entries.
    SpacedList,
}

struct Parser<'a> {
    lexed: &'a [Lexed],
    next: usize,
    depth: usize,
    end: usize,
    plain: HashSet<Name>,
    /// The unknown functions, without their primes.
    functions: Vec<Name>,
    vocabulary: &'a dyn Vocabulary,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Lexed> {
        self.lexed.get(self.next)
    }

    fn span(&self) -> Span {
        self.peek().map_or(self.end..self.end, |lexed| lexed.span.clone())
    }

    fn spelled(&self, spelling: &str, position: Position) -> Option<Op> {
        Op::placed(self.vocabulary.operators(), spelling, position)
    }

    fn refused(&self, refusal: Refusal) -> Error {
        Error::new(self.span(), refusal)
    }

    /// Reads up to a closing bracket or quote, or to the end of an entry.
    fn formula<L: Clone + From<Literal>>(&mut self, within: Within) -> Result<Operand<L>, Error> {
        let mut builder = Builder::default();
        while let Some(lexed) = self.peek() {
            budget::poll().map_err(|stop| self.refused(stop.into()))?;
            match (builder.newest().cloned(), &lexed.lexeme) {
                (_, Lexeme::Close(_)) => break,
                (_, Lexeme::Quote) if within == Within::Quotes => break,
                (None, _) => self.operand(&mut builder)?,
                (Some(newest), _) if within == Within::SpacedList && self.starts_entry(&newest) => {
                    break;
                }
                (Some(newest), _) => self.after_operand(&mut builder, newest, within)?,
            }
        }
        builder.finish().map_err(|refusal| self.refused(refusal))
    }

    fn operand<L: Clone + From<Literal>>(&mut self, builder: &mut Builder<L>) -> Result<(), Error> {
        let Some(Lexed { lexeme, .. }) = self.peek() else { return Ok(()) };
        match lexeme {
            Lexeme::Literal(literal) => builder.operand(Tree::leaf(literal.clone())),
            Lexeme::Name(name) => builder.operand(Tree::name(*name)),
            Lexeme::Date(text) => {
                builder.operand(Tree::call("todate", vec![Tree::leaf(Literal::Text(text.clone()))]))
            }
            Lexeme::Root => builder.apply(Tree::name("sqrt"), true),
            Lexeme::Open('|') => builder.operand(self.barred()?),
            Lexeme::Open(opener) => builder.operand(self.bracketed(*opener)?),
            Lexeme::Quote => builder.operand(self.quoted()?),
            Lexeme::Operator(spelling) => {
                match (
                    self.spelled(spelling, Position::Prefix),
                    self.spelled(spelling, Position::Infix),
                ) {
                    (_, Some(op)) if self.is_called_sign(op) => {
                        let span = self.span();
                        self.next += 1;
                        let operands = self.arguments()?;
                        let is_fit = operands.len() == 2
                            || operands.len() > 2
                                && op.left_least() == op.priority()
                                && !op.is_comparison();
                        let tree = Tree::chain(op, operands).filter(|_| is_fit);
                        builder.operand(tree.ok_or_else(|| {
                            Error::new(span, format!("`{spelling}` takes two operands"))
                        })?);
                    }
                    (Some(op), _) => builder.prefix(op),
                    // An operator in letters is a word, and every word can be called: `mod(7, 3)`.
                    (_, Some(op))
                        if lexer::name_length(spelling) == spelling.len()
                            && self.is_before_bracket() =>
                    {
                        self.next += 1;
                        builder.operand(Tree::call(op.word(), self.arguments()?));
                    }
                    (_, Some(op)) => builder.infix(op).map_err(|refusal| self.refused(refusal))?,
                    _ => return Err(self.refused(Refusal::MissingOperand)),
                }
            }
            Lexeme::Close(_)
            | Lexeme::Degrees
            | Lexeme::Exponent(_)
            | Lexeme::Unit(_)
            | Lexeme::Unknown(_) => {
                return Err(self.refused(Refusal::MissingOperand));
            }
        }
        self.next += 1;
        Ok(())
    }

    /// Whether an operator in signs stands right before its operands, as in `<(x, y)`. `-(x, y)` is the opposite of a pair.
    fn is_called_sign(&mut self, op: Op) -> bool {
        let is_computing = (Op::Iff.priority()..=Op::Power.priority()).contains(&op.priority())
            && ![Op::Minus, Op::Range, Op::Owns, Op::NotOwns].contains(&op)
            && !matches!(op, Op::Custom(_));
        if !is_computing
            || lexer::name_length(op.ascii()) > 0
            || !self.is_before_bracket()
            || self.lexed[self.next + 1].after_space
        {
            return false;
        }
        self.next += 1;
        let has_operands = self.has_own(&[","]);
        self.next -= 1;
        has_operands
    }

    fn after_operand<L: Clone + From<Literal>>(
        &mut self,
        builder: &mut Builder<L>,
        newest: Tree<L>,
        within: Within,
    ) -> Result<(), Error> {
        let Some(Lexed { lexeme, after_space, span }) = self.peek() else { return Ok(()) };
        let is_function = is_function(&newest, self.vocabulary);
        let operator = match lexeme {
            Lexeme::Operator(_) if is_function && self.is_sign() => None,
            Lexeme::Operator(spelling) => self
                .spelled(spelling, Position::Infix)
                .or(self.spelled(spelling, Position::Postfix)),
            _ => None,
        };
        // An operator, unless it shows a common slip.
        let outcome = match (operator, lexeme) {
            (Some(Op::Comma), _)
                if matches!(within, Within::Nothing | Within::Quotes)
                    && self.is_decimal_comma() =>
            {
                return Err(Error::new(
                    span.clone(),
                    "the decimal point is `.`, and digits are grouped with `_`; a pair is written (3, 7)",
                ));
            }
            (Some(op), _) if op.position() == Position::Postfix => builder.postfix(op),
            (Some(Op::Power), _) | (_, Lexeme::Exponent(_))
                if is_function && self.is_raised_call() =>
            {
                return Err(Error::new(
                    span.clone(),
                    "put the exponent after the argument, as in sin(x)^2",
                ));
            }
            (Some(op), _) => builder.infix(op),
            // What attaches to the operand: a unit, a degree sign, an exponent or arguments.
            (_, Lexeme::Unit(unit)) => {
                Tree::infix(Op::Unit, newest, Tree::leaf(Literal::Text(unit.clone())))
                    .within_limits()
                    .map(|quantity| builder.operand(quantity))
                    .map_err(Refusal::from)
            }
            (_, Lexeme::Degrees) => Tree::call("degrees", vec![newest])
                .within_limits()
                .map(|angle| builder.operand(angle))
                .map_err(Refusal::from),
            (_, Lexeme::Exponent(exponent)) => builder.infix(Op::Power).map(|()| {
                let size = Tree::leaf(Literal::Number(exponent.abs().into()));
                builder.operand(if exponent.is_negative() {
                    Tree::prefix(Op::Negate, size)
                } else {
                    size
                });
            }),
            (_, Lexeme::Open(opener @ ('(' | '[')))
                if (*opener == '(' || !after_space)
                    && (is_function || self.is_callable(&newest)) =>
            {
                let call = Tree::new(Node::Call(newest, self.arguments()?));
                call.within_limits().map(|call| builder.operand(call)).map_err(Refusal::from)
            }
            // Another operand: a function is applied to it, and anything else stands beside it.
            _ if is_function => {
                builder.apply(newest, false);
                return Ok(());
            }
            (_, Lexeme::Literal(_))
                if newest.as_leaf().is_some() || newest.op() == Some(Op::Unit) =>
            {
                return Err(Error::new(
                    span.clone(),
                    "an operator or a comma is missing before this",
                ));
            }
            _ => {
                return builder
                    .space(self.starts_function())
                    .map_err(|refusal| self.refused(refusal));
            }
        };
        outcome.map_err(|refusal| self.refused(refusal))?;
        self.next += 1;
        Ok(())
    }

    /// Reads from an opening bracket up to its closing one, which is left as the next lexeme.
    fn inside<L: Clone + From<Literal>>(
        &mut self,
        within: Within,
    ) -> Result<(Vec<Operand<L>>, char), Error> {
        let opening = self.span();
        self.depth += 1;
        Limit::Nesting.check(self.depth).map_err(|stop| self.refused(stop.into()))?;
        self.next += 1;
        let mut parts = Vec::new();
        loop {
            match self.peek().map(|lexed| &lexed.lexeme) {
                None => return Err(Error::incomplete(opening, "this bracket is never closed")),
                Some(Lexeme::Close(closer)) => {
                    self.depth -= 1;
                    return Ok((parts, *closer));
                }
                Some(_) => parts.push(self.formula(within)?),
            }
        }
    }

    fn expect_pair(&self, opener: char, closer: char) -> Result<(), Error> {
        match (opener, closer) {
            ('(', ')') | ('[', ']') | ('{', '}') => Ok(()),
            _ => Err(Error::new(
                self.span(),
                format!("the bracket `{opener}` cannot be closed by `{closer}`"),
            )),
        }
    }

    fn arguments<L: Clone + From<Literal>>(&mut self) -> Result<Vec<Tree<L>>, Error> {
        let opener = if self.peek().is_some_and(|lexed| lexed.lexeme == Lexeme::Open('[')) {
            '['
        } else {
            '('
        };
        let (parts, closer) = self.inside(Within::Brackets)?;
        self.expect_pair(opener, closer)?;
        Ok(entries(parts))
    }

    fn bracketed<L: Clone + From<Literal>>(&mut self, opener: char) -> Result<Tree<L>, Error> {
        let is_spaced = opener != '(' && !self.has_own(&[",", ":"]);
        let (parts, closer) =
            self.inside(if is_spaced { Within::SpacedList } else { Within::Brackets })?;
        if let [Operand { tree, top: Some(Op::Range) }] = parts.as_slice()
            && opener != '{'
            && closer != '}'
        {
            let bracket = Bracket::Interval { left_open: opener == '(', right_open: closer == ')' };
            return Ok(Tree::list(bracket, tree.node().children().cloned().collect()));
        }
        self.expect_pair(opener, closer)?;
        Ok(match (opener, parts.as_slice()) {
            ('(', [only]) => only.tree.clone(),
            ('(', _) => Tree::list(Bracket::Tuple, Vec::new()),
            ('[', _) => Tree::list(Bracket::Square, entries(parts)),
            _ => Tree::in_braces(entries(parts)),
        })
    }

    fn barred<L: Clone + From<Literal>>(&mut self) -> Result<Tree<L>, Error> {
        let opening = self.span();
        let unclosed =
            || Error::new(opening.clone(), "this `|` is never closed; in a set, write `:`");
        match self.inside(Within::Brackets) {
            Ok((parts, '|')) if !parts.is_empty() => Ok(Tree::call("abs", entries(parts))),
            Err(error) if !error.is_incomplete => Err(error),
            _ => Err(unclosed()),
        }
    }

    fn quoted<L: Clone + From<Literal>>(&mut self) -> Result<Tree<L>, Error> {
        let opening = self.span();
        self.next += 1;
        let inner = self.formula(Within::Quotes)?;
        match self.peek() {
            Some(Lexed { lexeme: Lexeme::Quote, .. }) => Ok(Tree::new(Node::Quote(inner.tree))),
            _ => Err(Error::incomplete(opening, "this formula has no closing quote")),
        }
    }
}

/// Whether the space operator applies this tree, rather than multiplying by it.
pub(super) fn is_function<L>(tree: &Tree<L>, vocabulary: &dyn Vocabulary) -> bool {
    let (first, rest) = tree.spine(Op::is_arithmetic);
    rest.iter().any(|(_, operand)| is_function(operand, vocabulary))
        || match first.node() {
            Node::Name(name) => {
                matches!(vocabulary.meaning(*name), Meaning::Function | Meaning::Curried)
            }
            Node::Infix(op, ..) => *op == Op::MapsTo,
            Node::Prefix(Op::Negate, inner) | Node::Quote(inner) => is_function(inner, vocabulary),
            Node::Call(callee, _) => match callee.node() {
                Node::Name(name) => vocabulary.meaning(*name) == Meaning::Curried,
                Node::Infix(Op::MapsTo, _, body) => is_function(body, vocabulary),
                _ => false,
            },
            _ => false,
        }
}

fn entries<L>(parts: Vec<Operand<L>>) -> Vec<Tree<L>> {
    match parts.as_slice() {
        [Operand { tree, top: Some(Op::Comma) }] => tree.entries().to_vec(),
        _ => parts.into_iter().map(|part| part.tree).collect(),
    }
}
