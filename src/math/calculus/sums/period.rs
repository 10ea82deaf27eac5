//! Terms that repeat in a pattern, taken one period at a time.

use crate::math::calculus::basic::{self, as_linear};
use crate::math::decide::{Fact, Facts};
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Node};
use crate::math::number::Integer;
use crate::math::{Name, Result};

const LONGEST_PERIOD: i64 = 24;

/// The terms of one period, each as a formula in the number of the period from 0 on, if that frees them
/// of `floor`, `mod`, waves at fractions of a turn and, `with_signs`, of alternating signs.
pub fn one_period(f: &Expr, k: Name, from: &Expr, with_signs: bool) -> Result<Option<Vec<Expr>>> {
    let repeat = |part: &Expr| -> Option<Integer> {
        let share = match part.node() {
            _ if part.is_free_of(k) => return None,
            Node::Call(Floor | Ceil, u) => u[0].clone(),
            Node::Call(Mod, pair) => pair[0].over(&pair[1]).ok()?,
            Node::Call(Sin | Cos, u) => basic::half(&u[0].over(&Expr::pi()).ok()?).ok()?,
            Node::Power(base, exponent) if *base == (-1).into() => {
                let is_line = as_linear(exponent, k).ok()?.is_some();
                return (with_signs || !is_line).then_some(if is_line { 2 } else { 4 }.into());
            }
            _ => return None,
        };
        Some(as_linear(&share, k).ok()??.0.as_rational()?.denominator().clone())
    };
    let periodic = f.parts(&|part| repeat(part).is_some());
    let period = periodic.iter().filter_map(repeat).fold(Integer::ONE, |all, own| all.lcm(&own));
    let Some(period @ 2..=LONGEST_PERIOD) = period.to::<i64>() else { return Ok(None) };
    let (symbol, mut terms) = (Expr::symbol(k), Vec::new());
    let facts = Facts::in_force().with([Fact::Whole(symbol.clone())]);
    for offset in 0..period {
        let place = Expr::sum([symbol.times(&period.into())?, from.clone(), offset.into()])?;
        let moved = f.substitute(k, &place)?.rewrite(&|part| match part.node() {
            Node::Call(Mod, pair)
                if as_linear(&pair[0].over(&pair[1])?.multiplied_out()?, k)?
                    .is_some_and(|it| it.0.as_integer().is_some()) =>
            {
                part.substitute(k, &Expr::zero())
            }
            Node::Call(Floor | Ceil, u) => match as_linear(&u[0].multiplied_out()?, k)? {
                Some((slope, _)) if slope.as_integer().is_some() => {
                    slope.times(&symbol)?.plus(&part.substitute(k, &Expr::zero())?)
                }
                _ => Ok(part),
            },
            Node::Call(..) | Node::Power(..) if !basic::is_rational(&part, k) => {
                facts.evaluate(&part.map_children(Expr::multiplied_out)?)
            }
            _ => Ok(part),
        })?;
        if moved.any(&|part| repeat(part).is_some()) {
            return Ok(None);
        }
        terms.push(moved);
    }
    Ok(Some(terms))
}
