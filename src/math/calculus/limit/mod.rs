//! Limits from one side. Each is turned into one at infinity, and read off the leading term of a series.

mod gruntz;
mod prepare;

use self::gruntz::Gruntz;
use crate::math::attempt;
use crate::math::decide::{Claim, Facts, decide, has_cuts, own_breaks};
use crate::math::expr::Function::{Floor, Im, Re};
use crate::math::expr::functions::{Axis, Break, Plane};
use crate::math::expr::{Expr, Node, Signs, Steps};
use crate::math::interval::Side;
use crate::math::{Error, Name, Result};

/// Up to here the first term that is left out of Stirling's series has a coefficient below 1.
const MOST_TERMS: usize = 14;

/// What a function does on one side of a point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Approach {
    /// It tends to this, which may be infinite.
    To(Expr),
    Oscillates,
    /// It has no real values there.
    Nowhere,
}

/// What `f` does as `x` tends to `point` from this side. An infinite point has only one.
pub fn one_sided(
    f: &Expr,
    x: Name,
    point: &Expr,
    side: Side,
    steps: &mut Steps,
) -> Result<Approach> {
    if point.is_complex_constant() || !point.is_free_of(x) {
        return Err(Error::invalid(format!("needs a real point that does not depend on {x}")));
    }
    if point.infinite_sign().is_none() && is_regular(f, x, point)? {
        steps.remark("The formula is continuous at {}, so the limit is its value there.", &[point]);
        return Facts::in_force().evaluate(&f.substitute(x, point)?).map(Approach::To);
    }
    let (variable, sign) = (Expr::symbol(x), Expr::from(side.outward() as i32));
    let large = Expr::symbol(Name::new("x'"));
    let (place, meaning) = match point.infinite_sign() {
        Some(sign) => {
            (large.scaled(&(sign as i32).into())?, variable.scaled(&(sign as i32).into())?)
        }
        None => (point.plus(&sign.over(&large)?)?, sign.over(&variable.minus(point)?)?),
    };
    let (large, far) = (Name::new("x'"), f.substitute(x, &place)?);
    let Some((mut gruntz, prepared, approach)) = far_out(&far, large, false)? else {
        if point.infinite_sign().is_none()
            || !far.any(&|part| !part.split_power().1.is_free_of(large))
        {
            return Ok(Approach::Nowhere);
        }
        steps.remark(
            "A negative base counts only at whole exponents, so {} runs through the integers.",
            &[&variable],
        );
        return of_sequence(&far, large);
    };
    if steps.is_on() {
        gruntz.describe(&prepared, f, &meaning, steps)?;
    }
    match approach {
        Approach::To(limit) => Facts::in_force().evaluate(&limit).map(Approach::To),
        other => Ok(other),
    }
}

/// The search, the prepared formula and what it does for large `x`; `None` if it is not real there. Special functions
/// get more terms for as long as those they have cancel.
fn far_out(f: &Expr, x: Name, is_whole: bool) -> Result<Option<(Gruntz, Expr, Approach)>> {
    let mut terms = 2;
    loop {
        let mut gruntz = Gruntz::new(x, is_whole, terms);
        let found = gruntz.prepared(f).and_then(|prepared| {
            prepared
                .map(|prepared| gruntz.approach(&prepared).map(|approach| (prepared, approach)))
                .transpose()
        });
        match found {
            Err(Error::Undecided(_)) if gruntz.has_estimates && terms < MOST_TERMS => {
                terms = 2 * terms + 2
            }
            found => return Ok(found?.map(|(prepared, approach)| (gruntz, prepared, approach))),
        }
    }
}

/// What `f` does as `k` runs through the natural numbers.
pub fn of_sequence(f: &Expr, k: Name) -> Result<Approach> {
    Ok(far_out(f, k, true)?.map_or(Approach::Nowhere, |found| found.2))
}

/// Whether `f` is analytic around the point, and real there unless it holds `i`.
pub fn is_regular(f: &Expr, x: Name, point: &Expr) -> Result<bool> {
    let leaves_reals = |part: &Expr| {
        !part.is_free_of(x)
            && part.substitute(x, point).is_ok_and(|value| value.is_proved(Signs::NONREAL))
    };
    Ok(has_no_break(f, x, point)? && (f.any(&Expr::is_complex_constant) || !f.any(&leaves_reals)))
}

/// Whether the point is no break of any step and lies on no cut that a step crosses, but for a
/// thin set of parameters.
pub fn has_no_break(f: &Expr, x: Name, point: &Expr) -> Result<bool> {
    let is_nonzero = |value: Result<Expr>| {
        Ok::<_, Error>(attempt(value)?.is_some_and(|value| decide(Claim::Generic(&value)).is_yes()))
    };
    for part in f.parts(&|part| !part.is_free_of(x)) {
        let Some(breaks) = own_breaks(&part)? else { return Ok(false) };
        for own in breaks.iter().filter(|own| !own.argument().is_free_of(x)) {
            let gap = own.argument().substitute(x, point).and_then(|value| match own {
                Break::GammaPole(_) if value.is_proved_positive() => Ok(Expr::one()),
                Break::Whole(_) | Break::GammaPole(_)
                    if !value.is_constant()
                        && !value.any(&|part| {
                            part.as_symbol().is_some_and(|name| Facts::in_force().mention(name))
                        }) =>
                {
                    value.derivative(value.symbols().first().copied().unwrap_or(x))
                }
                Break::Whole(_) | Break::GammaPole(_) => value.minus(&Floor.of(&value)?),
                Break::Zero { .. } => Ok(value),
            });
            if !is_nonzero(gap)? {
                return Ok(false);
            }
        }
        let Some(inner) = varying_part(&part).filter(|inner| {
            has_cuts(&part) && !inner.is_free_of(x) && inner.any(&Expr::is_complex_constant)
        }) else {
            continue;
        };
        let Some(value) = attempt(inner.substitute(x, point))? else { return Ok(false) };
        let is_off_cut = match part.node() {
            Node::Call(function, _) if function.record().plane == Plane::Cut(Axis::Imaginary) => {
                is_nonzero(Re.of(&value))?
            }
            Node::Call(function, _) if function.record().plane != Plane::Cut(Axis::Real) => {
                function
                    .record()
                    .breaks
                    .is_some_and(|_| breaks.iter().all(|own| matches!(own, Break::Zero { .. })))
                    && function.arity() == 1
            }
            _ => {
                is_nonzero(Im.of(&value))?
                    || attempt(part.substitute(x, point))?
                        .is_some_and(|value| value.is_proved_real())
                        && value.is_proved_positive()
            }
        };
        if !is_off_cut {
            return Ok(false);
        }
    }
    Ok(true)
}

/// What may cross the cut of a step: a base, or the last argument after an order.
fn varying_part(f: &Expr) -> Option<&Expr> {
    match f.node() {
        Node::Call(function, arguments) if matches!(function.record().plane, Plane::Cut(_)) => {
            arguments.last()
        }
        _ => f.children().next(),
    }
}
