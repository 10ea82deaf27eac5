//! Taylor polynomials.

use super::asymptotic::{terms_up_to, variable as small};
use super::basic::sum_of;
use super::limit::is_regular;
use crate::budget::{self, Limit};
use crate::math::decide::has_cuts;

use crate::math::expr::{Expr, Function, Node, Steps};
use crate::math::{Error, Name, Result};

/// The terms up to `degree` of the power series of `f` around `point`; around infinity, in powers of `1/x`.
pub fn taylor(f: &Expr, x: Name, point: &Expr, degree: usize, steps: &mut Steps) -> Result<Expr> {
    let (all, step) = coefficients(f, x, point, degree, steps)?;
    let polynomial = Expr::polynomial(all, &step)?;
    steps.rewrite("the Taylor polynomial of degree {}", &[&degree.into()], f, &polynomial);
    Ok(polynomial)
}

/// The coefficients up to `degree`, and what they multiply the powers of.
pub fn coefficients(
    f: &Expr,
    x: Name,
    point: &Expr,
    degree: usize,
    steps: &mut Steps,
) -> Result<(Vec<Expr>, Expr)> {
    Limit::Entries.check(degree)?;
    if !point.is_free_of(x) {
        return Err(Error::invalid(format!("needs a point that does not depend on {x}")));
    }
    // The formula in a small positive `t`, on one side of the point.
    let (t, variable) = (small(), Expr::symbol(x));
    let near = |sign: i32| match point.infinite_sign() {
        Some(_) => f.substitute(x, &Expr::from(sign).over(&Expr::symbol(t))?),
        None => f.substitute(x, &point.plus(&Expr::symbol(t).scaled(&sign.into())?)?),
    };
    let (side, step) = match point.infinite_sign() {
        Some(sign) => (sign as i32, Expr::from(sign as i32).over(&variable)?),
        None => (1, variable.minus(point)?),
    };
    // A part without a known series leaves only differentiation.
    let is_opaque = |part: &Expr| {
        !part.is_free_of(x)
            && (part.is_held()
                || matches!(part.node(), Node::Call(function, _) if function.record().breaks.is_none()))
    };
    let terms = match f.any(&is_opaque) {
        true if point.infinite_sign().is_none() => {
            steps.remark(
                "The coefficient of each power k of {} is the kth derivative at {}, divided by k!.",
                &[&step, point],
            );
            by_derivatives(f, x, point, degree)?
        }
        _ => {
            let terms = by_series(&near(side)?, degree)?;
            // A formula with cases must have the same series from the other side, and no jump.
            if point.infinite_sign().is_none() && has_cases(f, x) && !is_regular(f, x, point)? {
                let mirrored = |terms: &[(usize, Expr)], sign: i32| {
                    sum_of(terms, |(k, c)| {
                        c.times(&Expr::symbol(t).scaled(&sign.into())?.pow(&(*k).into())?)
                    })
                };
                let gap =
                    mirrored(&terms, 1)?.minus(&mirrored(&by_series(&near(-1)?, degree)?, -1)?)?;
                let start = terms
                    .first()
                    .filter(|term| term.0 == 0)
                    .map_or_else(Expr::zero, |term| term.1.clone());
                let jump = crate::math::if_defined(f.substitute(x, point))?
                    .map_or(Ok(Expr::zero()), |value| value.minus(&start))?;
                if !gap.cancel()?.is_proved_zero()? || !jump.is_proved_zero()? {
                    return Err(Error::invalid(
                        "the formula has different series on the two sides of this point, or jumps there",
                    ));
                }
            }
            let sentence = "The series in {} of the parts were added, multiplied and composed, with exact coefficients. What is left out is of a degree above {}.";
            steps.remark(sentence, &[&step, &degree.into()]);
            terms
        }
    };
    let mut all = vec![Expr::zero(); degree + 1];
    for (k, coefficient) in terms {
        all[k] = coefficient;
    }
    Ok((all, step))
}

/// Whether there is a root, a step or a corner in it, so that the sides of a point may differ.
fn has_cases(f: &Expr, x: Name) -> bool {
    f.any(&|part| !part.is_free_of(x) && has_cuts(part) && part.argument_of(Function::Ln).is_none())
}

fn by_series(f: &Expr, degree: usize) -> Result<Vec<(usize, Expr)>> {
    let mut terms = Vec::new();
    let found = terms_up_to(f, degree, false).map_err(|error| match error {
        Error::Invalid(reason) => {
            Error::invalid(format!("{reason}; `series` also knows logarithms and exponentials"))
        }
        other => other,
    });
    for term in found? {
        match term.exponent.as_integer().and_then(|k| k.to::<usize>()) {
            Some(k) => terms.push((k, term.coefficient)),
            None if term.exponent.looks_negative() => {
                return Err(Error::invalid(
                    "the formula is unbounded near this point, so it has no Taylor series there; `series` takes poles",
                ));
            }
            None => {
                return Err(Error::invalid(
                    "the formula has a branch point here, so it has no Taylor series of this degree; `series` takes roots",
                ));
            }
        }
    }
    Ok(terms)
}

fn by_derivatives(f: &Expr, x: Name, point: &Expr, degree: usize) -> Result<Vec<(usize, Expr)>> {
    let mut terms = vec![(0, f.substitute(x, point)?)];
    let mut derivative = f.clone();
    for k in 1..=degree {
        budget::poll()?;
        derivative = derivative.derivative(x)?.over(&k.into())?.multiplied_out()?;
        terms.push((k, derivative.substitute(x, point)?));
    }
    Ok(terms)
}
