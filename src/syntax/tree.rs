//! The syntax tree.
//!
//! A flat sum of any length leans left. Whatever walks a tree should therefore loop along the left spine
//! (`Tree::spine`) and recurse only elsewhere, where the limit on nesting holds.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::Op;
use crate::budget::{Limit, Stop};
use crate::math::Name;

/// An immutable formula whose leaves are `L`s. Grouping brackets and the space operator leave no trace in it.
pub struct Tree<L>(Arc<Inner<L>>);

struct Inner<L> {
    node: Node<L>,
    depth: u32,
    size: u32,
}

#[derive(Clone, Debug)]
pub enum Node<L> {
    Leaf(L),
    Name(Name),
    Prefix(Op, Tree<L>),
    Postfix(Op, Tree<L>),
    /// `c ? a : b` is `Then(c, Else(a, b))`, `e where x is v` is `Where(e, Is(x, v))`, and
    /// `forall x : p` is the prefix operator on `Colon(x, p)`. A turnstile has a tuple on its left.
    Infix(Op, Tree<L>, Tree<L>),
    Call(Tree<L>, Vec<Tree<L>>),
    List(Bracket, Vec<Tree<L>>),
    /// Not to be evaluated.
    Quote(Tree<L>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bracket {
    Tuple,
    Square,
    Curly,
    /// Has two entries, the ends.
    Interval {
        left_open: bool,
        right_open: bool,
    },
}

impl Bracket {
    pub const CLOSED: Self = Self::Interval { left_open: false, right_open: false };

    pub fn characters(self) -> (char, char) {
        match self {
            Self::Tuple => ('(', ')'),
            Self::Square => ('[', ']'),
            Self::Curly => ('{', '}'),
            Self::Interval { left_open, right_open } => {
                (if left_open { '(' } else { '[' }, if right_open { ')' } else { ']' })
            }
        }
    }
}

impl<L> Node<L> {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Tree<L>> {
        let (first, second, rest): (_, _, &[Tree<L>]) = match self {
            Self::Leaf(_) | Self::Name(_) => (None, None, &[]),
            Self::Prefix(_, only) | Self::Postfix(_, only) | Self::Quote(only) => {
                (Some(only), None, &[])
            }
            Self::Infix(_, left, right) => (Some(left), Some(right), &[]),
            Self::Call(callee, arguments) => (Some(callee), None, arguments),
            Self::List(_, entries) => (None, None, entries),
        };
        first.into_iter().chain(second).chain(rest)
    }
}

impl<L> Tree<L> {
    pub fn new(node: Node<L>) -> Self {
        let depth = match &node {
            Node::Infix(_, left, right) if matches!(left.node(), Node::Infix(..)) => {
                left.0.depth.max(right.0.depth + 1)
            }
            _ => node.children().map(|child| child.0.depth + 1).max().unwrap_or(0),
        };
        let size = node.children().fold(1u32, |size, child| size.saturating_add(child.0.size));
        Self(Arc::new(Inner { node, depth, size }))
    }

    pub fn leaf(leaf: impl Into<L>) -> Self {
        Self::new(Node::Leaf(leaf.into()))
    }

    pub fn name(name: impl Into<Name>) -> Self {
        Self::new(Node::Name(name.into()))
    }

    pub fn prefix(op: Op, operand: Self) -> Self {
        Self::new(Node::Prefix(op, operand))
    }

    pub fn infix(op: Op, left: Self, right: Self) -> Self {
        Self::new(Node::Infix(op, left, right))
    }

    pub fn call(name: impl Into<Name>, arguments: Vec<Self>) -> Self {
        Self::new(Node::Call(Self::name(name), arguments))
    }

    pub fn list(bracket: Bracket, entries: Vec<Self>) -> Self {
        Self::new(Node::List(bracket, entries))
    }

    /// The operands joined from the left, if there are any.
    pub fn chain(op: Op, operands: impl IntoIterator<Item = Self>) -> Option<Self> {
        operands.into_iter().reduce(|left, right| Self::infix(op, left, right))
    }

    /// Refuses a tree that is nested too deeply to walk, or too large to print.
    pub fn within_limits(self) -> Result<Self, Stop> {
        // One level of brackets can hold an operator of every priority.
        Limit::Nesting.check(self.0.depth as usize / 8)?;
        Limit::Entries.check(self.size() / 32)?;
        Ok(self)
    }

    pub fn node(&self) -> &Node<L> {
        &self.0.node
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn as_name(&self) -> Option<Name> {
        if let Node::Name(name) = self.node() { Some(*name) } else { None }
    }

    pub fn as_leaf(&self) -> Option<&L> {
        if let Node::Leaf(leaf) = self.node() { Some(leaf) } else { None }
    }

    /// The two operands, if `op` is at the top.
    pub fn operands(&self, op: Op) -> Option<(&Self, &Self)> {
        match self.node() {
            Node::Infix(own, left, right) if *own == op => Some((left, right)),
            _ => None,
        }
    }

    /// The name and the arguments, if this is a call of a name.
    pub fn as_call(&self) -> Option<(Name, &[Self])> {
        if let Node::Call(callee, arguments) = self.node() {
            Some((callee.as_name()?, arguments))
        } else {
            None
        }
    }

    /// The entries of a tuple; anything else is its own only entry.
    pub fn entries(&self) -> &[Self] {
        if let Node::List(Bracket::Tuple, entries) = self.node() {
            entries
        } else {
            std::slice::from_ref(self)
        }
    }

    /// The operator at the top.
    pub fn op(&self) -> Option<Op> {
        match self.node() {
            Node::Prefix(op, _) | Node::Postfix(op, _) | Node::Infix(op, ..) => Some(*op),
            _ => None,
        }
    }

    pub fn priority(&self) -> u16 {
        self.op().map_or(Op::ATOM, Op::priority)
    }

    /// `a + b - c` as `a` and `[(+, b), (-, c)]`, going down the left side for as long as `follows` accepts the operator.
    pub fn spine(&self, follows: impl Fn(Op) -> bool) -> (&Self, Vec<(Op, &Self)>) {
        let (mut first, mut rest) = (self, Vec::new());
        while let Node::Infix(op, left, right) = first.node()
            && follows(*op)
        {
            rest.push((*op, right));
            first = left;
        }
        rest.reverse();
        (first, rest)
    }

    /// The operands at the top that are written side by side without brackets: all of `a + b - c`, but two of `a^b^c`.
    pub fn run(&self) -> (&Self, Vec<(Op, &Self)>) {
        match self.node() {
            Node::Infix(top, left, right) if top.left_least() > top.priority() => {
                (left, vec![(*top, right)])
            }
            _ => self
                .spine(|op| op.priority() == self.priority() && op.left_least() == op.priority()),
        }
    }

    /// Every subtree, each before its children.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            open.pop().inspect(|tree| open.extend(tree.node().children().rev()))
        })
    }
}

impl<L: Clone> Tree<L> {
    /// The same node on new children. A `run` counts as one node.
    pub fn map_children<E>(
        &self,
        mut change: impl FnMut(&Self) -> Result<Self, E>,
    ) -> Result<Self, E> {
        let node = match self.node() {
            Node::Leaf(_) | Node::Name(_) => return Ok(self.clone()),
            Node::Prefix(op, operand) => Node::Prefix(*op, change(operand)?),
            Node::Postfix(op, operand) => Node::Postfix(*op, change(operand)?),
            Node::Quote(inner) => Node::Quote(change(inner)?),
            Node::Infix(..) => {
                let (first, rest) = self.run();
                return rest.into_iter().try_fold(change(first)?, |left, (op, right)| {
                    Ok(Self::infix(op, left, change(right)?))
                });
            }
            Node::Call(callee, arguments) => {
                Node::Call(change(callee)?, arguments.iter().map(change).collect::<Result<_, E>>()?)
            }
            Node::List(bracket, entries) => {
                Node::List(*bracket, entries.iter().map(change).collect::<Result<_, E>>()?)
            }
        };
        Ok(Self::new(node))
    }
}

impl<L> Clone for Tree<L> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

/// Takes the left spine apart in a loop, where the derived code would recurse.
impl<L> Drop for Inner<L> {
    fn drop(&mut self) {
        let detach = |node: &mut Node<L>| match node {
            Node::Infix(..) => std::mem::replace(node, Node::List(Bracket::Tuple, Vec::new())),
            _ => Node::List(Bracket::Tuple, Vec::new()),
        };
        let mut node = detach(&mut self.node);
        while let Node::Infix(_, left, _) = node {
            let Some(mut inner) = Arc::into_inner(left.0) else { return };
            node = detach(&mut inner.node);
        }
    }
}

impl<L> Node<L> {
    /// Everything that tells two nodes apart, except their children.
    fn label(&self) -> (u8, Option<&L>, Option<Name>, Option<Op>, Option<Bracket>) {
        match self {
            Self::Leaf(leaf) => (0, Some(leaf), None, None, None),
            Self::Name(name) => (1, None, Some(*name), None, None),
            Self::Prefix(op, _) | Self::Postfix(op, _) | Self::Infix(op, ..) => {
                (2, None, None, Some(*op), None)
            }
            Self::Call(..) => (3, None, None, None, None),
            Self::List(bracket, _) => (4, None, None, None, Some(*bracket)),
            Self::Quote(_) => (5, None, None, None, None),
        }
    }
}

impl<L: Ord> Ord for Tree<L> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.node(), other.node()) {
            _ if Arc::ptr_eq(&self.0, &other.0) => Ordering::Equal,
            (Node::Name(a), Node::Name(b)) => a.cmp(b),
            _ => {
                let key = |tree| (Self::node(tree).label(), Self::size(tree));
                self.walk().map(key).cmp(other.walk().map(key))
            }
        }
    }
}

impl<L: Ord> PartialOrd for Tree<L> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<L: Ord> PartialEq for Tree<L> {
    fn eq(&self, other: &Self) -> bool {
        self.size() == other.size() && self.cmp(other).is_eq()
    }
}

impl<L: Ord> Eq for Tree<L> {}

impl<L: fmt::Debug> fmt::Debug for Tree<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node().fmt(f)
    }
}

/// The brackets as names, for the logic, whose terms know only calls.
pub const BRACKETS: [(&str, Bracket); 7] = [
    ("(,)", Bracket::Tuple),
    ("[,]", Bracket::Square),
    ("{,}", Bracket::Curly),
    ("[..]", Bracket::CLOSED),
    ("(..]", Bracket::Interval { left_open: true, right_open: false }),
    ("[..)", Bracket::Interval { left_open: false, right_open: true }),
    ("(..)", Bracket::Interval { left_open: true, right_open: true }),
];
