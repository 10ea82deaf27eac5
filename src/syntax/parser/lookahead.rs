//! What the lexemes around the next one show of its meaning.

use super::{Parser, is_function};

use crate::math::Name;
use crate::syntax::lexeme::{Lexed, Lexeme};
use crate::syntax::{Bracket, Literal, Meaning, Node, Position, Tree};

impl Parser<'_> {
    pub(super) fn is_before_bracket(&self) -> bool {
        self.lexed.get(self.next + 1).is_some_and(|next| next.lexeme == Lexeme::Open('('))
    }

    /// Whether a `+` or `-` leans on what follows it, as in `[1 -2]` and `sin -x`.
    pub(super) fn is_sign(&self) -> bool {
        matches!(&self.lexed[self.next..], [Lexed { lexeme: Lexeme::Operator("+" | "-"), after_space: true, .. }, next, ..] if !next.after_space)
    }

    pub(super) fn is_decimal_comma(&self) -> bool {
        let is_number = |lexed: &Lexed| matches!(lexed.lexeme, Lexeme::Literal(Literal::Number(_)));
        matches!(&self.lexed[self.next - 1..], [before, _, after, ..] if is_number(before) && is_number(after) && !after.after_space)
    }

    /// Whether this is the exponent of `sin^2 x`, which the table would read as a product.
    pub(super) fn is_raised_call(&self) -> bool {
        let mut after = self.lexed[self.next + 1..].iter().map(|lexed| &lexed.lexeme);
        let next =
            after.find(|lexeme| !matches!(lexeme, Lexeme::Operator("-") | Lexeme::Literal(_)));
        let has_exponent = !matches!(
            &self.lexed[self.next..],
            [
                Lexed { lexeme: Lexeme::Operator(_), .. },
                Lexed { lexeme: Lexeme::Name(_) | Lexeme::Open(_), .. },
                ..
            ]
        );
        has_exponent && matches!(next, Some(Lexeme::Name(_) | Lexeme::Open(_)))
    }

    pub(super) fn starts_entry<L>(&self, newest: &Tree<L>) -> bool {
        let Some(Lexed { lexeme, after_space, .. }) = self.peek() else { return false };
        let is_operand = match lexeme {
            Lexeme::Open('[') if matches!(newest.node(), Node::List(Bracket::Square, _)) => {
                return true;
            }
            Lexeme::Operator(spelling) => {
                self.is_sign()
                    || self
                        .spelled(spelling, Position::Infix)
                        .or(self.spelled(spelling, Position::Postfix))
                        .is_none()
            }
            Lexeme::Close(_) | Lexeme::Degrees | Lexeme::Exponent(_) | Lexeme::Unit(_) => false,
            _ => true,
        };
        // Two functions side by side are two entries; a function takes any other operand as its argument.
        let is_argument = newest.as_name().is_some()
            && is_function(newest, self.vocabulary)
            && !self.starts_function();
        is_operand && *after_space && !is_argument
    }

    pub(super) fn starts_function(&self) -> bool {
        match self.peek().map(|lexed| &lexed.lexeme) {
            Some(Lexeme::Name(name)) => {
                matches!(self.vocabulary.meaning(*name), Meaning::Function | Meaning::Curried)
            }
            other => other == Some(&Lexeme::Root),
        }
    }

    /// A name before a bracket is a call, unless it holds a number or stands as a plain variable in this formula.
    pub(super) fn is_callable<L>(&self, tree: &Tree<L>) -> bool {
        let Some(name) = tree.as_name() else {
            // What is made of a function may be one: `compose(f, g)(5)`.
            let takes_function = |(_, arguments): (Name, &[Tree<L>])| {
                arguments.iter().any(|argument| is_function(argument, self.vocabulary))
            };
            return tree.as_call().is_some_and(takes_function)
                && self.peek().is_some_and(|next| !next.after_space);
        };
        let is_square = self.peek().is_some_and(|lexed| lexed.lexeme == Lexeme::Open('['));
        is_square
            || self.functions.contains(&name.unprimed().0)
            || self.vocabulary.meaning(name) != Meaning::Number && !self.plain.contains(&name)
            || self.has_own(&[","])
            || self.is_defining()
    }

    /// Whether `:=` follows the brackets that open here, as in `f(x) := x^2`.
    pub(super) fn is_defining(&self) -> bool {
        let mut rest = self.lexed[self.next + 1..].iter().map(|lexed| &lexed.lexeme);
        matches!(
            (rest.next(), rest.next(), rest.next()),
            (Some(Lexeme::Name(_)), Some(Lexeme::Close(_)), Some(Lexeme::Operator(":=")))
        )
    }

    /// Whether the brackets that open here hold one of these operators outside all inner brackets.
    pub(super) fn has_own(&self, operators: &[&str]) -> bool {
        let mut depth = 0;
        for Lexed { lexeme, .. } in &self.lexed[self.next + 1..] {
            match lexeme {
                Lexeme::Open(_) => depth += 1,
                Lexeme::Close(_) if depth == 0 => break,
                Lexeme::Close(_) => depth -= 1,
                Lexeme::Operator(spelling) if depth == 0 && operators.contains(spelling) => {
                    return true;
                }
                _ => {}
            }
        }
        false
    }
}
