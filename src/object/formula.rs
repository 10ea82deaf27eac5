//! Formulas: as they were typed, or in algebra's normal form.

use std::sync::{Arc, OnceLock};

use super::normal_form::{is_algebraic, normal_form};
use super::{Angle, Object, Syntax, normal_tree};
use crate::budget;
use crate::math::expr::Expr;
use crate::math::number::Rational;
use crate::math::{Name, Result};
use crate::syntax::{Node, Op};

#[derive(Clone, Debug)]
pub struct Formula(Arc<Inner>);

#[derive(Debug, Default)]
struct Inner {
    normal: Option<Expr>,
    /// Given for a typed formula; made on first use, in radians, for a normal one.
    tree: OnceLock<Syntax>,
    /// What it is compared by.
    key: OnceLock<Syntax>,
    position: OnceLock<Option<Rational>>,
    /// The unit that a typed formula was read in.
    angle: Angle,
    asks_decimals: bool,
}

impl Formula {
    pub(super) fn typed(tree: Syntax) -> Self {
        Self(Arc::new(Inner { tree: tree.into(), ..Inner::default() }))
    }

    pub(super) fn normal(expr: Expr) -> Self {
        Self(Arc::new(Inner { normal: Some(expr), ..Inner::default() }))
    }

    pub(super) fn asking_decimals(expr: Expr) -> Self {
        Self(Arc::new(Inner { normal: Some(expr), asks_decimals: true, ..Inner::default() }))
    }

    pub(super) fn read_in(&self, angle: Angle) -> Self {
        if self.as_normal().is_some() {
            return self.clone();
        }
        Self(Arc::new(Inner { tree: self.0.tree.clone(), angle, ..Inner::default() }))
    }

    pub(super) fn key(&self) -> &Syntax {
        self.0.key.get_or_init(|| self.radian_tree().without_bound_names())
    }

    /// The normal form in the unit that it was read in.
    pub(super) fn value(&self) -> Option<Expr> {
        self.expr(self.0.angle).ok()?
    }

    /// The expression, unless the formula is as it was typed.
    pub fn as_normal(&self) -> Option<&Expr> {
        self.0.normal.as_ref()
    }

    pub(super) fn radian_tree(&self) -> &Syntax {
        self.0.tree.get_or_init(|| {
            let normal = self.0.normal.clone().unwrap_or_else(Expr::zero);
            budget::shielded(|| normal_tree::of(&normal, Angle::Radians))
        })
    }

    pub fn tree(&self, angle: Angle) -> Syntax {
        match self.as_normal() {
            Some(expr) if angle == Angle::Degrees => normal_tree::of(expr, angle),
            _ => self.radian_tree().clone(),
        }
    }

    /// The normal form; `None` for an equation, a statement or whatever else is not a number in disguise.
    pub fn expr(&self, angle: Angle) -> Result<Option<Expr>> {
        match self.as_normal() {
            Some(expr) => Ok(Some(expr.clone())),
            None => normal_form(self.radian_tree(), angle, &|_| None),
        }
    }

    pub fn is_algebraic(&self) -> bool {
        self.as_normal().is_some() || is_algebraic(self.radian_tree())
    }

    /// A typed name counts even if it spells a constant, so that `'e' sto` works.
    pub fn as_symbol(&self) -> Option<Name> {
        self.as_normal().map_or_else(|| self.radian_tree().as_name(), Expr::as_symbol)
    }

    pub fn has_decimal(&self) -> bool {
        match self.as_normal() {
            Some(expr) => self.0.asks_decimals || expr.has_decimal(),
            None => self
                .radian_tree()
                .walk()
                .any(|part| part.as_leaf().is_some_and(Object::has_decimal)),
        }
    }

    /// Whether evaluating the formula, with no variable set, is known to leave it as it is.
    pub(super) fn is_stable(&self, angle: Angle) -> bool {
        self.as_normal().is_some() || is_stable(self.radian_tree(), angle)
    }

    /// For a real constant, a fraction close to it: its place among the numbers when objects are sorted.
    pub(super) fn position(&self) -> Option<&Rational> {
        let locate = || {
            let expr =
                self.value().filter(|expr| expr.size() < 10_000 && expr.symbols().is_empty())?;
            if let Some(sign) = expr.infinite_sign() {
                return Some(Rational::dyadic(&(sign as i32).into(), 1 << 16));
            }
            expr.approximate(60).ok()?.ball.as_real()?.midpoint_rational().ok()
        };
        if self.0.position.get().is_none() {
            let position = locate();
            // What a cancelled search found must not be remembered.
            budget::poll().ok()?;
            return self.0.position.get_or_init(|| position).as_ref();
        }
        self.0.position.get()?.as_ref()
    }
}

fn is_stable(tree: &Syntax, angle: Angle) -> bool {
    if is_algebraic(tree) {
        return matches!(normal_form(tree, angle, &|_| None), Ok(Some(expr)) if normal_tree::of(&expr, angle) == *tree);
    }
    let is_open = |side: &Syntax| !matches!(normal_form(side, angle, &|_| None), Ok(Some(expr)) if expr.is_constant());
    let is_connective = |op| matches!(op, Op::And | Op::Or | Op::Xor | Op::Implies | Op::Iff);
    match tree.node() {
        Node::Infix(op, left, right) if op.is_comparison() => {
            is_stable(left, angle) && is_stable(right, angle) && (is_open(left) || is_open(right))
        }
        Node::Infix(op, ..) if is_connective(*op) => {
            let (first, rest) = tree.spine(is_connective);
            is_stable(first, angle) && rest.iter().all(|(_, operand)| is_stable(operand, angle))
        }
        Node::Infix(Op::Proves, ..) => true,
        Node::Prefix(Op::Not, operand) => is_stable(operand, angle),
        Node::Prefix(op, statement) if op.is_quantifier() => {
            statement.operands(Op::Colon).is_some_and(|(pattern, _)| pattern.as_name().is_some())
        }
        _ => false,
    }
}
