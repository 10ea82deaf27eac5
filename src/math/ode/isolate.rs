//! Solving a relation for one of its symbols, as far as that loses no branch.

use super::calc::calc;
use super::forms::{Atoms, Factors, fraction, leaves, some_sqrt};
use super::solver::Found;
use crate::math::expr::Function::{self, Ln};
use crate::math::expr::functions::Course;
use crate::math::expr::{Expr, Node};
use crate::math::number::Span;
use crate::math::{Name, Result};

/// All values of `y` for which the sides may be equal. They must still be confirmed.
///
/// With a point at which they are equal, a periodic function is undone too, by the branches near that point.
pub fn isolate(left: &Expr, right: &Expr, y: Name, near: &[(Name, Expr)]) -> Found<Vec<Expr>> {
    crate::budget::descend()?;
    let (free, bound): (Vec<Expr>, Vec<Expr>) =
        left.children().cloned().partition(|part| part.is_free_of(y));
    let (inner, values) = match (left.node(), &bound[..]) {
        (Node::Symbol(name), _) if *name == y => return Ok(Some(vec![right.clone()])),
        (_, []) => return Ok(None),
        (Node::Sum(_), [only]) => (only.clone(), vec![right.minus(&Expr::sum(free)?)?]),
        (Node::Product(_), [only]) => (only.clone(), vec![right.over(&Expr::product(free)?)?]),
        (Node::Power(base, exponent), [_]) if exponent.is_free_of(y) => {
            (base.clone(), roots(right, exponent)?)
        }
        (Node::Power(base, exponent), [_]) => {
            (exponent.clone(), vec![Ln.of(right)?.over(&Ln.of(base)?)?])
        }
        (Node::Call(function, _), [inner]) if free.is_empty() => {
            let Some(values) = undone(*function, inner, right, near)? else { return Ok(None) };
            (inner.clone(), values)
        }
        _ => {
            let f = left.minus(right)?;
            let mut found = in_one_kernel(&f, y)?;
            if let (None, Some(squared)) = (&found, without_root(&f, y)?) {
                found = in_one_kernel(&squared, y)?.filter(|own| own.1.len() == 1);
            }
            let Some(found) = found.filter(|found| found.0 != *left) else { return Ok(None) };
            found
        }
    };
    let mut all = Vec::new();
    for value in values {
        let Some(found) = isolate(&inner, &value, y, near)? else { return Ok(None) };
        all.extend(found);
    }
    Ok(Some(all))
}

/// The real `u` with `u^exponent = value`.
fn roots(value: &Expr, exponent: &Expr) -> Result<Vec<Expr>> {
    if exponent.looks_negative() {
        return roots(&value.recip()?, &exponent.negated()?);
    }
    let root = value.pow(&exponent.recip()?)?;
    let is_even = exponent.as_rational().is_some_and(|ratio| ratio.numerator().is_even());
    let root =
        if *exponent == Expr::from(2) && !value.is_constant() { either_root(value)? } else { root };
    Ok(if is_even { vec![root.negated()?, root] } else { vec![root] })
}

/// One of the two square roots, with the squares taken out if it has any.
fn either_root(value: &Expr) -> Result<Expr> {
    let (plain, split) = (value.sqrt()?, some_sqrt(value)?);
    let has_square =
        Factors::of(value)?.powers.iter().any(|it| it.1.as_integer().is_some_and(|n| n.bits() > 1));
    Ok(if has_square || value.split_power().1.looks_negative() { split } else { plain })
}

/// With its one square root in `y` taken to one side and squared, which may add false solutions.
fn without_root(f: &Expr, y: Name) -> Found<Expr> {
    let is_own = |it: &Expr| !it.is_free_of(y) && it.split_power().1 == Expr::ratio(1, 2);
    let (rooted, plain): (Vec<Expr>, Vec<Expr>) =
        f.terms().iter().cloned().partition(|term| term.factors().iter().any(is_own));
    let [root] = &rooted[..] else { return Ok(None) };
    (calc(Expr::sum(plain)).pow(2) - calc(root).pow(2)).expanded().map(Some)
}

fn undone(
    function: Function,
    inner: &Expr,
    value: &Expr,
    near: &[(Name, Expr)],
) -> Found<Vec<Expr>> {
    match (function.inverted(), function.inverse()) {
        _ if function == Ln => Ok(Some(vec![value.exp()?])),
        (Some(forward), _) => Ok(Some(vec![forward.of(value)?])),
        (_, Some(inverse)) if function.record().course != Course::Other => {
            Ok(Some(vec![inverse.of(value)?]))
        }
        (_, Some(inverse)) if function == Function::Cosh => {
            Ok(Some(vec![inverse.of(value)?.negated()?, inverse.of(value)?]))
        }
        (_, Some(inverse))
            if function.takes_angle() && inner.substitute_all(near)?.is_constant() =>
        {
            let start = Span::of(&inner.substitute_all(near)?)?.middle();
            let half_turns = (start / std::f64::consts::PI).floor().clamp(-1e9, 1e9) as i32;
            let (principal, mut values) = (inverse.of(value)?, Vec::new());
            for count in [half_turns, half_turns + 1] {
                let signs: &[i32] = match (function, count % 2 == 0) {
                    (Function::Tan | Function::Cot, _) | (Function::Sin | Function::Csc, true) => {
                        &[1]
                    }
                    (Function::Sin | Function::Csc, false) => &[-1],
                    (_, true) => &[1, -1],
                    (_, false) => &[],
                };
                for &sign in signs {
                    values.push((calc(&principal) * sign + calc(Expr::pi()) * count).done()?);
                }
            }
            Ok(Some(values))
        }
        _ => Ok(None),
    }
}

/// The one kernel that holds `y` and its values, if `f = 0` is linear, quadratic or a pure power in it.
fn in_one_kernel(f: &Expr, y: Name) -> Found<(Expr, Vec<Expr>)> {
    let (atoms, hidden) = Atoms::hide(f)?;
    let mut kernels = Vec::new();
    for leaf in leaves(&hidden) {
        if !atoms.restore(&leaf)?.is_free_of(y) {
            kernels.push(leaf);
        }
    }
    let ([kernel], z) = (&kernels[..], Name::new("#z")) else { return Ok(None) };
    let polynomial = fraction(&hidden.replace(kernel, &Expr::symbol(z))?)?.0;
    let Some(all) = polynomial.coefficients(z)? else { return Ok(None) };
    let all = all.iter().map(|c| atoms.restore(c)).collect::<Result<Vec<_>>>()?;
    let values = match &all[..] {
        [b, middle @ .., a] if middle.iter().all(Expr::is_zero) => {
            let power = super::forms::short(&b.negated()?.over(a)?)?;
            roots(&power, &(middle.len() + 1).into())?
        }
        [c, b, a] => {
            let root = some_sqrt(&(calc(b).pow(2) - calc(a) * c * 4).expanded()?)?;
            let value = |sign: i32| ((calc(&root) * sign - b) / (calc(a) * 2)).done();
            vec![value(-1)?, value(1)?]
        }
        _ => return Ok(None),
    };
    Ok(Some((atoms.restore(kernel)?, values)))
}
