//! A call of a word: where it comes from, and how it is written.

use crate::math::Name;
use crate::object::Syntax;
use crate::syntax::{Bracket, Node, Op, Position, Tree};

/// Where a word is called from, which decides what happens to a formula that no overload takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Caller {
    Stack,
    Formula,
    /// Another word, which needs the result worked out whatever the modes are.
    Word,
}

/// The word on its arguments, as an operator if it has one.
pub(super) fn written_call(name: Name, trees: Vec<Syntax>) -> Syntax {
    match (operator_for(name, trees.len()), trees.as_slice()) {
        (Some(Op::Range), _) => Tree::list(Bracket::CLOSED, trees),
        (Some(op), [left, right]) if op.is_turnstile() => {
            Tree::infix(op, Tree::list(Bracket::Tuple, left.entries().to_vec()), right.clone())
        }
        (Some(op), [left, right]) => Tree::infix(op, left.clone(), right.clone()),
        (Some(op), [only]) if op.position() == Position::Prefix => Tree::prefix(op, only.clone()),
        (Some(op), [only]) => Tree::new(Node::Postfix(op, only.clone())),
        (_, []) => Tree::name(name),
        _ => Tree::call(name, trees),
    }
}

/// The operator that a word is written as.
pub(super) fn operator_for(word: Name, arity: usize) -> Option<Op> {
    let has_arity = |op: &Op| arity == if op.position() == Position::Infix { 2 } else { 1 };
    Op::BUILT_IN
        .iter()
        .copied()
        .filter(has_arity)
        .find(|op| op.word() == word && *op != Op::Space && !op.is_quantifier())
}
