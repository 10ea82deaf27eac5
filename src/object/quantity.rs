//! Quantities, percentages and dates.

use super::{Angle, Composite, Object, Syntax, Type};
use crate::math::daily::calendar::Date;
use crate::math::daily::unit;
use crate::math::daily::unit::Unit;
use crate::math::expr::Expr;
use crate::math::{Name, Result};
use crate::syntax::{Node, Op, Tree};

/// A number, an interval or a formula, with a unit. What the unit's names mean is looked up when it is needed.
#[derive(Clone, Debug)]
pub struct Quantity {
    pub value: Object,
    pub unit: Unit,
}

/// So many hundredths.
#[derive(Clone, Debug)]
pub struct Percentage(pub Object);

impl Object {
    /// Whether it can be the value of a quantity.
    pub fn is_magnitude(&self) -> bool {
        self.is_scalar() || matches!(self, Self::Interval(_))
    }

    /// Whether it is a quantity, a percentage or a date, which have equals that are written otherwise.
    pub fn is_measured(&self) -> bool {
        matches!(self, Self::Quantity(_) | Self::Percentage(_) | Self::Date(_))
    }

    /// Whether it is a quantity, or a formula or collection with one in it.
    pub fn has_unit(&self) -> bool {
        match self {
            Self::Quantity(_) => true,
            Self::Matrix(matrix) => matrix.entries().iter().any(Self::has_unit),
            Self::Formula(formula) => {
                formula.as_normal().is_none()
                    && formula.radian_tree().walk().any(|part| part.op() == Some(Op::Unit))
            }
            _ => self.entries().is_some_and(|entries| entries.iter().any(Self::has_unit)),
        }
    }
}

/// The value and the unit of a tree that spells a quantity.
pub fn spelled_quantity(tree: &Syntax) -> Option<(&Syntax, Unit)> {
    let (value, unit) = tree.operands(Op::Unit)?;
    Some((value, any_unit(unit.as_leaf()?)?))
}

/// A text as a unit, in which every name counts as one.
fn any_unit(text: &Object) -> Option<Unit> {
    let (text, name) = (text.as_text()?, |name: &str| (!name.is_empty()).then(|| Name::new(name)));
    unit::read_start(text, &name)
        .filter(|(unit, end)| *end == text.len() && !unit.is_one())
        .map(|it| it.0)
}

/// A sign stands before the whole: `-5_m`.
fn signed(value: Syntax, wrap: impl Fn(Syntax) -> Syntax) -> Syntax {
    match value.node() {
        Node::Prefix(Op::Negate, size) if size.as_leaf().is_some() => {
            Tree::prefix(Op::Negate, wrap(size.clone()))
        }
        _ => wrap(value),
    }
}

impl Composite for Quantity {
    fn type_of(&self) -> Type {
        Type::new("Quantity")
    }

    fn parts(&self) -> Vec<Object> {
        vec![self.unit.to_string().into(), self.value.clone()]
    }

    fn from_parts(parts: &[Object]) -> Option<Self> {
        let [unit, value] = parts else { return None };
        value.is_magnitude().then_some(Self { value: value.clone(), unit: any_unit(unit)? })
    }

    fn tree(&self, angle: Angle) -> Option<Syntax> {
        let with_unit = |value| Tree::infix(Op::Unit, value, Tree::leaf(self.unit.to_string()));
        Some(signed(self.value.tree(angle), with_unit))
    }
}

impl Percentage {
    /// The plain number that it stands for.
    pub fn fraction(&self) -> Result<Object> {
        let count = self.0.expr(Angle::Radians)?.unwrap_or_else(Expr::zero);
        Ok(count.times(&Expr::ratio(1, 100))?.into())
    }
}

impl Composite for Percentage {
    fn type_of(&self) -> Type {
        Type::new("Percentage")
    }

    fn parts(&self) -> Vec<Object> {
        vec![self.0.clone()]
    }

    fn from_parts(parts: &[Object]) -> Option<Self> {
        if let [count] = parts { count.is_scalar().then(|| Self(count.clone())) } else { None }
    }

    fn tree(&self, angle: Angle) -> Option<Syntax> {
        Some(signed(self.0.tree(angle), |count| Tree::new(Node::Postfix(Op::Percent, count))))
    }
}

/// Stored as its text. The moment before that only puts dates in order.
impl Composite for Date {
    fn type_of(&self) -> Type {
        Type::new("Date")
    }

    fn parts(&self) -> Vec<Object> {
        let moment = Self::from_unix(0).and_then(|epoch| self.since(&epoch)).unwrap_or_default();
        vec![crate::math::number::Integer::from(moment).into(), self.to_string().into()]
    }

    /// If the rules of a zone have changed since it was saved, the moment is kept.
    fn from_parts(parts: &[Object]) -> Option<Self> {
        let [_, text] = parts else { return None };
        let text = text.as_text()?;
        Self::read(text).or_else(|_| Self::read(text.split('[').next().unwrap_or(text))).ok()
    }

    fn tree(&self, _: Angle) -> Option<Syntax> {
        Some(Tree::call("date", vec![Tree::leaf(self.to_string())]))
    }
}
