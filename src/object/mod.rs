//! What the stack holds. Objects are immutable and cheap to clone.

mod angle;
mod angle_mode;
pub mod chart;
mod collection;
mod composite;
pub mod dataset;
mod described;
mod distribution;
pub mod document;
mod domain;
mod explanation;
pub mod figure;
mod formula;
pub mod graph;
pub mod group;
pub mod interval;
mod lambda;
mod literal;
mod matrix;
pub mod media;
mod normal_form;
mod normal_tree;
mod orbits;
mod order;
pub mod plot;
mod program;
pub mod proof;
mod quantity;
pub mod real_form;
pub mod statement;
mod tagged;
pub mod triple;
mod truth;
mod types;

use std::sync::Arc;

use self::collection::{Bulk, Holding};
use crate::budget;

pub use angle::Angle;
pub use collection::{List, Original, Set};
pub use composite::Composite;
pub use described::Described;
pub use domain::domain;
pub use explanation::{Chain, Explanation, Frame, Joint, Link, Part};
pub use formula::Formula;
pub use lambda::Lambda;
pub use matrix::Matrix;
pub use normal_form::normal_form;
pub use normal_form::spells_constant;
pub use program::Program;
pub use quantity::{Percentage, Quantity, spelled_quantity};
pub use tagged::Tagged;
pub use truth::Truth;
pub use types::Type;

use crate::math::expr::Expr;
use crate::math::number::{Integer, Number, Rational};
use crate::math::{Name, Result};
use crate::syntax::{Bracket, Literal, Node, Tree};

/// A syntax tree whose leaves are objects: unsigned numbers, texts, programs, and what has no written form.
pub type Syntax = Tree<Object>;

composite::objects! {
    plain {
        Number(Number),
        Truth(Truth),
        Text(Arc<str>),
        Formula(Formula),
        Function(Lambda),
        Program(Program),
        Tuple(List),
        Vector(List),
        Set(Set),
        Type(Type),
    }
    composite {
        Described(Described),
        Tagged(Tagged),
        Explanation(Explanation),
        Matrix(Matrix),
        Dataset(dataset::Dataset),
        Document(document::Document),
        Proof(proof::Proof),
        Triple(triple::Triple),
        Permutation(group::Permutation),
        Group(group::Group),
        Graph(graph::Graph),
        Enumerator(graph::Enumerator),
        Figure(figure::Figure),
        Plot(plot::Plot),
        Interval(interval::Interval),
        Quantity(Quantity),
        Percentage(Percentage),
        Bitmap(crate::math::bitmap::Bitmap),
        Sound(crate::math::sound::Sound),
        Date(crate::math::daily::calendar::Date),
        Distribution(crate::math::statistics::Distribution),
    }
}

impl Object {
    pub fn symbol(name: Name) -> Self {
        Expr::symbol(name).into()
    }

    pub fn tuple(entries: impl IntoIterator<Item = Self>) -> Result<Self> {
        Ok(Self::Tuple(List::new(entries)?))
    }

    pub fn vector(entries: impl IntoIterator<Item = Self>) -> Result<Self> {
        Ok(Self::Vector(List::new(entries)?))
    }

    pub fn set(members: impl IntoIterator<Item = Self>) -> Result<Self> {
        Ok(Self::Set(Set::new(members)?))
    }

    /// What a tree stands for when it is not evaluated.
    pub fn quoted(tree: Syntax) -> Result<Self> {
        Ok(match (tree.node(), Lambda::new(&tree)) {
            (Node::Leaf(object), _) => object.clone(),
            (_, Some(lambda)) => Self::Function(lambda),
            _ => Self::Formula(Formula::typed(tree.within_limits()?)),
        })
    }

    /// A typed formula that knows its unit of angles, which its place among the numbers depends on.
    pub fn read_in(self, angle: Angle) -> Self {
        match &self {
            Self::Formula(formula) if angle == Angle::Degrees => {
                Self::Formula(formula.read_in(angle))
            }
            _ => self,
        }
    }

    /// An expression that remembers a decimal which has cancelled, as in `1.0/k`.
    pub fn asking_decimals(expr: Expr) -> Self {
        if expr.is_constant() || expr.has_decimal() {
            expr.into()
        } else {
            Self::Formula(Formula::asking_decimals(expr))
        }
    }

    /// The object with `symbol` wherever `name` is typed in it, even if that spells a constant.
    pub fn with_symbol(&self, name: Name, symbol: Name) -> Result<Self> {
        let value = Expr::symbol(symbol);
        Ok(match self.as_formula().map(|formula| (formula, formula.as_normal())) {
            _ if name == symbol && !spells_constant(name) => self.clone(),
            Some((_, Some(_))) if name == symbol => self.clone(),
            Some((_, Some(expr))) => expr.substitute(name, &value)?.into(),
            Some((typed, None)) => Self::quoted(
                typed.radian_tree().substitute(&[(name, Tree::leaf(Self::from(value)))])?,
            )?,
            None => self
                .map_entries(|entry| entry.with_symbol(name, symbol))?
                .unwrap_or_else(|| self.clone()),
        })
    }

    pub fn as_number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_number()?.as_integer()
    }

    pub fn as_text(&self) -> Option<&Arc<str>> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn as_formula(&self) -> Option<&Formula> {
        if let Self::Formula(formula) = self { Some(formula) } else { None }
    }

    pub fn as_symbol(&self) -> Option<Name> {
        self.as_formula()?.as_symbol()
    }

    /// The entries of a tuple, a vector or a listed set.
    pub fn list(&self) -> Option<&List> {
        match self {
            Self::Tuple(list) | Self::Vector(list) => Some(list),
            Self::Set(set) => Some(set.list()),
            _ => None,
        }
    }

    pub fn entries(&self) -> Option<&[Self]> {
        self.list().map(|list| &list[..])
    }

    /// Whether things can be members of it: a set, listed or described, a type or an interval.
    pub fn is_set(&self) -> bool {
        matches!(self, Self::Set(_) | Self::Described(_) | Self::Type(_) | Self::Interval(_))
    }

    /// Whether this is a number, or a formula that stands for one.
    pub fn is_scalar(&self) -> bool {
        self.as_number().is_some() || self.as_formula().is_some_and(Formula::is_algebraic)
    }

    /// The normal form of a scalar.
    pub fn expr(&self, angle: Angle) -> Result<Option<Expr>> {
        match self {
            Self::Number(number) => Ok(Some(number.clone().into())),
            Self::Formula(formula) => formula.expr(angle),
            _ => Ok(None),
        }
    }

    /// Whether a scalar asks for decimal answers.
    pub fn has_decimal(&self) -> bool {
        self.as_number().is_some_and(Number::is_decimal)
            || self.as_formula().is_some_and(Formula::has_decimal)
    }

    /// The object as part of a formula: the tree that its plain form reads as.
    pub fn tree(&self, angle: Angle) -> Syntax {
        let list = |bracket, entries: &[Self]| {
            Tree::list(bracket, entries.iter().map(|entry| entry.entry_tree(angle)).collect())
        };
        match self {
            Self::Number(number) => normal_tree::of_number(number),
            Self::Truth(truth) => Tree::name(truth.name()),
            Self::Type(kind) => Tree::name(kind.name()),
            Self::Formula(formula) => formula.tree(angle),
            Self::Function(lambda) => lambda.tree().clone(),
            Self::Tuple(entries) => list(Bracket::Tuple, entries),
            Self::Vector(entries) => list(Bracket::Square, entries),
            Self::Set(members) => list(Bracket::Curly, members),
            _ => self
                .as_composite()
                .and_then(|object| object.tree(angle))
                .unwrap_or_else(|| Tree::leaf(self.clone())),
        }
    }

    /// The object as an entry in brackets. Entries are evaluated when read, so a formula that this would change is quoted.
    pub fn entry_tree(&self, angle: Angle) -> Syntax {
        match self {
            Self::Formula(formula) if !formula.is_stable(angle) => {
                Tree::new(Node::Quote(formula.tree(angle)))
            }
            _ => self.tree(angle),
        }
    }

    /// The same collection with each entry changed; `None` for what is not a collection.
    pub fn map_entries<E: From<crate::math::Error>>(
        &self,
        mut change: impl FnMut(&Self) -> Result<Self, E>,
    ) -> Result<Option<Self>, E> {
        let entries =
            if let Self::Matrix(matrix) = self { Some(matrix.entries()) } else { self.entries() };
        let Some(entries) = entries else { return Ok(None) };
        let stopped = crate::math::Error::from;
        let mut changed = budget::room_for(entries.len()).map_err(stopped)?;
        for entry in entries {
            budget::poll().map_err(stopped)?;
            changed.push(change(entry)?);
        }
        Ok(Some(match self {
            Self::Matrix(matrix) => Matrix::new(matrix.columns(), changed)?.into(),
            Self::Vector(_) => Self::vector(changed)?,
            Self::Set(_) => Self::set(changed)?,
            _ => Self::tuple(changed)?,
        }))
    }

    fn bulk(&self) -> Bulk {
        let deeper = |bulk: Bulk| Bulk { nesting: bulk.nesting + 1, ..bulk };
        match self {
            Self::Matrix(matrix) => deeper(matrix.list().bulk()),
            Self::Dataset(data) => deeper(deeper(data.bulk())),
            Self::Tagged(tagged) => {
                Bulk { holding: Holding::Anything, ..deeper(tagged.value.bulk()) }
            }
            Self::Number(number) if number.is_exact() => Bulk::default(),
            Self::Number(_) | Self::Truth(_) => {
                Bulk { holding: Holding::NumbersAndTruths, ..Bulk::default() }
            }
            _ => self
                .list()
                .map_or(Bulk { holding: Holding::Anything, ..Bulk::default() }, List::bulk),
        }
    }

    /// About how many parts its tree has at least, which is known without making that.
    pub fn extent(&self) -> usize {
        match self {
            Self::Permutation(permutation) => permutation.degree(),
            Self::Formula(formula) if let Some(expr) = formula.as_normal() => expr.size() / 2,
            _ => self.bulk().entries as usize,
        }
    }

    /// Whether it is known to hold only numbers and truth values, on which no variable has a bearing.
    pub fn is_plain(&self) -> bool {
        self.bulk().holding != Holding::Anything
    }

    /// Whether it is known to hold only exact numbers, so that it equals only what is the same.
    pub fn is_exact_data(&self) -> bool {
        self.bulk().holding == Holding::ExactNumbers
    }

    /// The entries of a tuple, a vector or a matrix, which may be changed one by one.
    pub fn cells(&self) -> Option<&List> {
        match self {
            Self::Tuple(list) | Self::Vector(list) => Some(list),
            Self::Matrix(matrix) => Some(matrix.list()),
            _ => None,
        }
    }

    pub fn cells_mut(&mut self) -> Option<&mut List> {
        match self {
            Self::Tuple(list) | Self::Vector(list) => Some(list),
            Self::Matrix(matrix) => Some(Arc::make_mut(matrix).list_mut()),
            _ => None,
        }
    }
}

impl From<Expr> for Object {
    fn from(expr: Expr) -> Self {
        match expr.as_number() {
            Some(number) => Self::Number(number.clone()),
            None => Self::Formula(Formula::normal(expr)),
        }
    }
}

impl From<Literal> for Object {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::Number(number) => Self::Number(number),
            Literal::Text(text) => Self::Text(text),
            Literal::Program(body) => Self::Program(Program::new(body)),
        }
    }
}

macro_rules! conversions {
    ($($variant:ident: $($type:ty),+;)+) => {$($(
        impl From<$type> for Object {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )+)+};
}

conversions! {
    Number: Number, Integer, Rational, i64, usize;
    Truth: Truth, bool;
    Text: &str, String, Arc<str>;
    Type: Type;
}
