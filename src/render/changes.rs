//! What differs between two formulas, so that a step can mark it.

use std::mem::discriminant;

use super::layout;
use crate::object::Syntax;
use crate::syntax::{Node, Op};

/// Collects the smallest parts of both trees that differ, and tells whether the trees have anything in common.
pub(super) fn compare<'a>(old: &'a Syntax, new: &'a Syntax, changed: &mut Vec<&'a Syntax>) -> bool {
    /// Marks help in a formula that one can take in; more than this many are only slow.
    const MOST: usize = 200;
    if old == new || changed.len() > MOST {
        return true;
    }
    let (mut olds, mut news) = (operands(old), operands(new));
    let is_stacked = |tree: &Syntax| tree.operands(Op::Divide).is_some();
    let is_alike = discriminant(old.node()) == discriminant(new.node())
        && (old.priority(), is_stacked(old)) == (new.priority(), is_stacked(new));
    if !is_alike || olds.is_empty() {
        changed.extend([old, new]);
        return false;
    }
    let count = olds.len();
    let start = olds.iter().zip(&news).take_while(|(a, b)| a == b).count();
    while olds.len().min(news.len()) > start && olds.last() == news.last() {
        olds.pop();
        news.pop();
    }
    let (mut is_kept, olds, news) =
        (start > 0 || olds.len() < count, &olds[start..], &news[start..]);
    if olds.len() != news.len() {
        changed.extend(olds.iter().chain(news).take(MOST).map(|(_, part)| *part));
        return is_kept;
    }
    for (&(old_op, old), &(new_op, new)) in olds.iter().zip(news) {
        if old_op == new_op {
            is_kept |= compare(old, new, changed)
        } else {
            changed.extend([old, new])
        }
    }
    is_kept
}

/// A node as it is drawn: its operands, each with the operator before it.
fn operands(tree: &Syntax) -> Vec<(Option<Op>, &Syntax)> {
    match tree.node() {
        Node::Infix(op, ..) if !matches!(op, Op::Divide | Op::Power) => {
            let (first, rest) = layout::drawn_run(tree);
            [(None, first)]
                .into_iter()
                .chain(rest.into_iter().map(|(op, operand)| (Some(op), operand)))
                .collect()
        }
        node => node.children().map(|child| (None, child)).collect(),
    }
}
