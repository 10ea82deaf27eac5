//! From objects to problems.

use crate::machine::{Argument, Error, Kind, Machine, Result, Unknowns};
use crate::math::Name;
use crate::math::expr::{Expr, Line, Relation};
use crate::math::ode::Problem;
use crate::object::{Object, normal_form, statement};
use crate::syntax::Op;

/// Equations and their conditions, each as the difference of its sides.
pub struct Posed {
    pub statements: Vec<Expr>,
    pub has_decimal: bool,
}

fn gather(line: Line, statements: &mut Vec<Expr>) -> Result<bool> {
    match line {
        Line::Value(f) => statements.push(f),
        Line::Compare(left, Relation::Equal, right) => statements.push(left.minus(&right)?),
        Line::All(lines) if !lines.is_empty() => {
            return lines.into_iter().try_fold(true, |all, it| Ok(all && gather(it, statements)?));
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// `a = b = c` says that each side is the last.
fn chain(sides: Vec<Option<Expr>>) -> Option<Line> {
    let mut sides: Vec<Expr> = sides.into_iter().collect::<Option<_>>()?;
    let last = sides.pop()?;
    Some(Line::All(sides.iter().map(|side| Line::equation(side, &last)).collect()))
}

impl Argument for Posed {
    const KIND: Kind = Kind {
        description: "an equation or a tuple of equations and conditions",
        accepts: |object| {
            let is_one = |it: &Object| {
                it.as_formula().is_some() && it.as_symbol().is_none_or(|name| name.unprimed().1 > 0)
            };
            let entries = object.entries().unwrap_or(std::slice::from_ref(object));
            entries.iter().any(is_one)
        },
        specificity: 1,
    };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        let (mut statements, mut has_decimal) = (Vec::new(), false);
        for entry in object.entries().unwrap_or(std::slice::from_ref(object)) {
            let tree = machine.tree(entry);
            let (first, rest) = tree.spine(|op| op == Op::Equal);
            let line = match entry.expr(machine.angle())? {
                Some(f) => Some(Line::Value(f)),
                None if rest.len() > 1 => {
                    let mut sides = Vec::new();
                    for side in [first].into_iter().chain(rest.iter().map(|own| own.1)) {
                        sides.push(normal_form(side, machine.angle(), &|_| None)?);
                    }
                    chain(sides)
                }
                None => crate::math::attempt(statement::line(&tree, machine.angle()))?.flatten(),
            };
            if !line.map_or(Ok(false), |line| gather(line, &mut statements))? {
                return Err(Error::new(format!(
                    "needs equations, but got {}",
                    machine.describe(entry)
                )));
            }
            has_decimal |= entry.has_decimal();
        }
        Ok(Self { statements, has_decimal })
    }
}

impl Posed {
    pub fn differential(&self, unknowns: &Unknowns, x: Name) -> Result<Problem> {
        Ok(Problem::differential(&self.statements, &unknowns.names, x)?)
    }
}
