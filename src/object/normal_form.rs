//! From the syntax tree to algebra's normal form.
//!
//! A choice holds a statement, whose sides are formulas again, so this and `statement` call each
//! other.

use super::statement::{self, as_choice};
use super::{Angle, Object, Syntax, Truth};
use crate::budget;
use crate::math::expr::{Constant, Expr, Function, Line};
use crate::math::{Error, Name, Result, binders};
use crate::syntax::{Node, Op};

/// Whether the tree is made of numbers, names, arithmetic, calls and choices only.
pub fn is_algebraic(tree: &Syntax) -> bool {
    let mut open = vec![tree];
    while let Some(part) = open.pop() {
        if let Some([condition, then, otherwise]) = as_choice(part) {
            if !statement::is_algebraic(condition) {
                return false;
            }
            open.extend([then, otherwise]);
        } else if is_algebraic_step(part) {
            open.extend(part.node().children());
        } else {
            return false;
        }
    }
    true
}

fn is_algebraic_step(part: &Syntax) -> bool {
    match part.node() {
        Node::Leaf(object) => object.is_scalar(),
        Node::Name(name) => !Truth::ALL.iter().any(|truth| name.spells(truth.name())),
        Node::Prefix(op, _) | Node::Infix(op, ..) => op.is_arithmetic() || *op == Op::Mod,
        Node::Postfix(op, _) => *op == Op::Factorial,
        Node::Call(callee, _) => callee.as_name().is_some(),
        Node::Quote(_) => true,
        Node::List(..) => false,
    }
}

/// The condition of an algebraic choice.
pub(super) fn line(condition: &Syntax, angle: Angle) -> Result<Line> {
    Converter { angle, value_of: &|_| None }.line(condition)
}

/// The normal form of an algebraic tree, with the values that `value_of` has for its names.
pub fn normal_form(
    tree: &Syntax,
    angle: Angle,
    value_of: &dyn Fn(Name) -> Option<Expr>,
) -> Result<Option<Expr>> {
    is_algebraic(tree).then(|| Converter { angle, value_of }.convert(tree)).transpose()
}

#[derive(Clone, Copy)]
struct Converter<'a> {
    angle: Angle,
    value_of: &'a dyn Fn(Name) -> Option<Expr>,
}

impl Converter<'_> {
    fn convert(self, tree: &Syntax) -> Result<Expr> {
        budget::descend()?;
        match tree.node() {
            Node::Leaf(object) => Ok(Object::expr(object, self.angle)?.unwrap_or_else(Expr::zero)),
            Node::Name(name) => Ok((self.value_of)(*name).unwrap_or_else(|| named(*name))),
            Node::Prefix(Op::Negate, operand) => self.convert(operand)?.negated(),
            Node::Prefix(_, operand) | Node::Quote(operand) => self.convert(operand),
            Node::Postfix(_, operand) => Function::Factorial.of(&self.convert(operand)?),
            Node::Infix(Op::Plus | Op::Minus, ..) => {
                Expr::sum(self.run(tree, Op::Plus, Op::Minus, Expr::negated)?)
            }
            Node::Infix(Op::Times | Op::Divide, ..) => {
                Expr::product(self.run(tree, Op::Times, Op::Divide, Expr::recip)?)
            }
            Node::Infix(Op::Power, base, exponent) => {
                self.convert(base)?.pow(&self.convert(exponent)?)
            }
            _ if let Some([condition, then, otherwise]) = as_choice(tree) => self
                .line(condition)?
                .choose(&mut |holds| self.convert(if holds { then } else { otherwise })),
            Node::Infix(_, a, b) => Function::Mod.call(vec![self.convert(a)?, self.convert(b)?]),
            Node::Call(..) | Node::List(..) => match tree.as_call() {
                Some((name, arguments)) => self.call(name, arguments),
                None => Err(Error::invalid("this formula does not stand for a number")),
            },
        }
    }

    fn line(self, condition: &Syntax) -> Result<Line> {
        statement::read(condition, &|left, relation, right| {
            Ok(Line::Compare(self.convert(left)?, relation, self.convert(right)?))
        })
    }

    /// The operands of a flat sum or product, with those after the inverse operator inverted.
    fn run(
        self,
        tree: &Syntax,
        direct: Op,
        inverse: Op,
        invert: fn(&Expr) -> Result<Expr>,
    ) -> Result<Vec<Expr>> {
        let (first, rest) = tree.spine(|op| op == direct || op == inverse);
        let operand = |(op, operand)| {
            self.convert(operand)
                .and_then(|value| if op == inverse { invert(&value) } else { Ok(value) })
        };
        [(direct, first)].into_iter().chain(rest).map(operand).collect()
    }

    fn call(self, name: Name, trees: &[Syntax]) -> Result<Expr> {
        let binding = binders::named(name, trees.len())
            .and_then(|word| Some((trees[word.variable].as_name()?, [word.variable, word.body])));
        let argument = |(place, tree): (usize, &Syntax)| match binding {
            Some((bound, places)) if places.contains(&place) => {
                let value_of = |name| {
                    if name == bound { Some(Expr::symbol(name)) } else { (self.value_of)(name) }
                };
                Converter { value_of: &value_of, ..self }.convert(tree)
            }
            _ => self.convert(tree),
        };
        let arguments: Vec<Expr> = trees.iter().enumerate().map(argument).collect::<Result<_>>()?;
        match (name.as_str().to_ascii_lowercase().as_str(), arguments.as_slice()) {
            ("sqrt", [x]) => x.sqrt(),
            ("exp", [x]) => x.exp(),
            ("neg" | "chs", [x]) => x.negated(),
            ("sq", [x]) => x.times(x),
            ("log" | "logbase", [x, base]) => Function::Ln.of(x)?.over(&Function::Ln.of(base)?),
            (word @ ("min" | "max"), [first, rest @ ..]) if rest.len() > 1 => {
                let function = if word == "min" { Function::Min } else { Function::Max };
                rest.iter().try_fold(first.clone(), |a, b| function.call(vec![a, b.clone()]))
            }
            ("inv", [x]) => x.recip(),
            ("root", [x, degree]) => x.pow(&degree.recip()?),
            ("idiv", [a, b]) => Function::Floor.of(&a.over(b)?),
            ("degrees", [x]) => x.times(&Angle::degree()?)?.over(&self.angle.unit()?),
            _ => match Function::named(name).filter(|function| function.arity() == arguments.len())
            {
                Some(function) => self.angle.call(function, arguments),
                None => binders::held_call(name, arguments),
            },
        }
    }
}

/// Whether the name spells a constant.
pub fn spells_constant(name: Name) -> bool {
    named(name).is_constant()
}

fn named(name: Name) -> Expr {
    match Constant::ALL.into_iter().find(|constant| name.spells(constant.name())) {
        Some(constant) => Expr::constant(constant),
        None if name.spells("i") => Expr::i(),
        None => Expr::symbol(name),
    }
}
