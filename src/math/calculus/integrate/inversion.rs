//! What every substitution needs: a name for the new variable, and the old one in terms of it.

use super::domain::Domain;
use crate::math::Result;
use crate::math::calculus::poly::Poly;
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Node};

pub const USUAL_NAMES: &[&str] = &["u", "v", "w", "z"];

/// The `x` with `g = value`, on the branch that the domain lies on.
pub fn solved(g: &Expr, value: &Expr, on: &Domain) -> Result<Option<Expr>> {
    let x = on.x;
    let (varying, constant): (Vec<Expr>, Vec<Expr>) =
        g.children().cloned().partition(|child| !child.is_free_of(x));
    match (g.node(), varying.as_slice()) {
        (Node::Symbol(_), _) => Ok(Some(value.clone())),
        (Node::Sum(_), [inner]) => solved(inner, &value.minus(&Expr::sum(constant)?)?, on),
        (Node::Product(_), [inner]) => solved(inner, &value.over(&Expr::product(constant)?)?, on),
        (Node::Power(base, exponent), [_]) if base.is_free_of(x) => {
            solved(exponent, &Ln.of(value)?.over(&Ln.of(base)?)?, on)
        }
        (Node::Power(base, exponent), [_]) => {
            let is_even = exponent.as_rational().is_some_and(|ratio| ratio.numerator().is_even());
            let Some(sign) =
                (if is_even { on.sign(base).map(|sign| sign as i32) } else { Some(1) })
            else {
                return Ok(None);
            };
            solved(base, &value.pow(&exponent.recip()?)?.times(&sign.into())?, on)
        }
        (Node::Call(Ln, _), [inner]) => solved(inner, &value.exp()?, on),
        (Node::Call(function, _), [inner]) => {
            function.inverted().map_or(Ok(None), |forward| solved(inner, &forward.of(value)?, on))
        }
        _ => {
            // (a + b w)/(c + d w) with w a power of x.
            let Some((above, below)) = Poly::fraction(g, x)? else { return Ok(None) };
            let k = above.degree().max(below.degree());
            if k == 0
                || (1..k)
                    .any(|j| !above.coefficient(j).is_zero() || !below.coefficient(j).is_zero())
            {
                return Ok(None);
            }
            let part = |j: usize| value.times(&below.coefficient(j))?.minus(&above.coefficient(j));
            solved(&on.variable().pow(&k.into())?, &part(0)?.over(&part(k)?)?.negated()?, on)
        }
    }
}
