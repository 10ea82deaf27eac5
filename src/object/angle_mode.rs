//! A typed formula is written in the unit of the angle mode. When the mode changes it is written
//! anew, so that its value stays.

use super::{Angle, Described, Lambda, Object, Syntax};
use crate::budget;
use crate::math::expr::Function;
use crate::math::{Error, Name, Result};
use crate::syntax::{Node, Op, Tree};

type IsHidden<'a> = &'a dyn Fn(Name) -> bool;

impl Object {
    /// The same value for a mode that changes to this unit. A hidden name is not the built-in function.
    pub fn rewritten_for(&self, angle: Angle, is_hidden: IsHidden) -> Result<Self> {
        let tree = |tree: &Syntax| match tree.as_name() {
            Some(_) => Ok(tree.clone()),
            None => rewritten(tree, angle, is_hidden),
        };
        Ok(match self {
            Self::Formula(formula) if formula.as_normal().is_none() => {
                Self::quoted(tree(&formula.tree(angle))?)?.read_in(angle)
            }
            Self::Function(function) => {
                Lambda::new(&tree(function.tree())?).map_or_else(|| self.clone(), Self::Function)
            }
            Self::Described(set) => {
                Described { pattern: tree(&set.pattern)?, condition: tree(&set.condition)? }.into()
            }
            _ => self
                .map_entries::<Error>(|entry| entry.rewritten_for(angle, is_hidden))?
                .unwrap_or_else(|| self.clone()),
        })
    }

    /// Whether `rewritten_for` may change it.
    pub fn has_typed_angles(&self) -> bool {
        let has_angles = |tree: &Syntax| {
            tree.as_name().is_none()
                && tree.walk().filter_map(Tree::as_name).any(|name| role(name).is_some())
        };
        match self {
            Self::Formula(formula) => {
                formula.as_normal().is_none() && has_angles(&formula.tree(Angle::Radians))
            }
            Self::Function(function) => has_angles(function.tree()),
            Self::Described(set) => has_angles(&set.pattern) || has_angles(&set.condition),
            Self::Matrix(matrix) => matrix.entries().iter().any(Self::has_typed_angles),
            _ => self.entries().is_some_and(|entries| entries.iter().any(Self::has_typed_angles)),
        }
    }
}

enum Role {
    Takes,
    Gives,
}

fn role(name: Name) -> Option<Role> {
    match Function::named(name) {
        Some(function) if function.takes_angle() => Some(Role::Takes),
        Some(function) => function.gives_angle().then_some(Role::Gives),
        None => name.spells("degrees").then_some(Role::Gives),
    }
}

fn rewritten(tree: &Syntax, angle: Angle, is_hidden: IsHidden) -> Result<Syntax> {
    budget::descend()?;
    let (into, back) =
        (angle, if angle == Angle::Degrees { Angle::Radians } else { Angle::Degrees });
    let role_of = |tree: &Syntax| {
        tree.as_call().filter(|(name, _)| !is_hidden(*name)).and_then(|(name, _)| role(name))
    };
    match tree.node() {
        // A function that is not called yet becomes one that converts.
        Node::Name(name)
            if !is_hidden(*name)
                && Function::named(*name).is_some_and(|it| it.arity() == 1)
                && role(*name).is_some() =>
        {
            let call = Tree::call(*name, vec![Tree::name("x")]);
            return Ok(Tree::infix(
                Op::MapsTo,
                Tree::name("x"),
                rewritten(&call, angle, is_hidden)?,
            ));
        }
        Node::Quote(inner) if inner.as_name().is_some() => return Ok(tree.clone()),
        Node::Infix(Op::MapsTo, pattern, body) => {
            let is_own = |name| {
                is_hidden(name)
                    || pattern
                        .parameters()
                        .is_some_and(|all| all.iter().any(|own| own.name == name))
            };
            let pattern = rewritten(pattern, angle, &is_own)?;
            return Ok(Tree::infix(Op::MapsTo, pattern, rewritten(body, angle, &is_own)?));
        }
        _ => {}
    }
    // What an earlier change put round a call comes off again.
    let call = unconverted(tree, into).filter(|inner| matches!(role_of(inner), Some(Role::Gives)));
    let part = |child: &Syntax| rewritten(child, angle, is_hidden);
    let inner = match call.unwrap_or(tree).as_call() {
        Some((name, arguments)) => {
            Tree::call(name, arguments.iter().map(part).collect::<Result<_>>()?)
        }
        None => tree.map_children(part)?,
    };
    Ok(match (role_of(&inner), inner.as_call()) {
        _ if call.is_some() => inner,
        (Some(Role::Gives), _) => converted(&inner, back),
        (Some(Role::Takes), Some((name, [argument]))) => Tree::call(
            name,
            vec![unconverted(argument, back).cloned().unwrap_or_else(|| converted(argument, into))],
        ),
        _ => inner,
    })
}

/// The factor and the divisor that turn an angle in the other unit into this one.
fn scale(into: Angle) -> [Syntax; 2] {
    let (pi, straight) = (Tree::name("pi"), Tree::leaf(180i64));
    if into == Angle::Degrees { [straight, pi] } else { [pi, straight] }
}

fn converted(angle: &Syntax, into: Angle) -> Syntax {
    let [factor, divisor] = scale(into);
    Tree::infix(Op::Divide, Tree::infix(Op::Times, factor, angle.clone()), divisor)
}

/// The angle that `converted` made this tree from.
fn unconverted(tree: &Syntax, into: Angle) -> Option<&Syntax> {
    let (product, divisor) = tree.operands(Op::Divide)?;
    let (factor, angle) = product.operands(Op::Times)?;
    ([factor.clone(), divisor.clone()] == scale(into)).then_some(angle)
}
