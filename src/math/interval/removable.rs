//! Products that are 0/0 or 0*inf at a point, where plain interval arithmetic says nothing.
//!
//! A tape asks for these places, and they are found with tapes of the single factors.

use std::cmp::Ordering;

use super::probe::{merged, sign_at, slope_of};
use super::{Span, Tape, simple_constants};
use crate::math::expr::Function::*;
use crate::math::expr::functions::Plane;
use crate::math::expr::{Expr, Node};
use crate::math::number::Rational;
use crate::math::{Name, Result};

const HIGHEST_ORDER: i64 = 8;
const MOST_SUSPECTS: usize = 48;

/// If `u` and `v` vanish at `c` to the orders `j` and `k`, Taylor's theorem gives
/// `u(x)/v(x) = (x - c)^(j - k) * (u⁽ʲ⁾(s)/j!) / (v⁽ᵏ⁾(t)/k!)` for some `s` and `t` between `c` and `x`.
pub(super) struct Cancellation {
    pub centre: Span,
    pub power: Expr,
    /// The last quotient, left unsimplified because `s` and `t` differ.
    pub factor: Expr,
}

/// The points within `domain` where the numerator and the denominator of a product are both exactly zero.
pub(super) fn cancellations(factors: &[Expr], x: Name, domain: Span) -> Result<Vec<Cancellation>> {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in factors {
        match (factor.node(), factor.split_power().1.as_rational()) {
            (Node::Call(function @ (Tan | Cot), angle), _) => {
                let (upper, lower) = if *function == Tan { (Sin, Cos) } else { (Cos, Sin) };
                above.push(upper.of(&angle[0])?);
                below.push(lower.of(&angle[0])?);
            }
            (_, Some(exponent)) if exponent.is_negative() => below.push(factor.recip()?),
            _ => above.push(factor.clone()),
        }
    }
    let has_corner = |part: &Expr| match part.node() {
        Node::Call(function, _) => {
            matches!(function.record().plane, Plane::RealValued | Plane::NotAnalytic)
                || function.record().span.is_none()
        }
        Node::Cases(_) => true,
        _ => part.is_held(),
    };
    if [&above, &below].iter().any(|side| side.iter().all(Expr::is_constant))
        || factors.iter().any(|f| f.any(&has_corner))
    {
        return Ok(Vec::new());
    }
    let (above, below) = (Expr::product(above)?, Expr::product(below)?);
    let mut found = Vec::new();
    for suspect in common_zeros(&above, &below, x, domain)? {
        for centre in simple_constants(suspect)? {
            if let Some((j @ 1.., upper)) = leading_term(&above, x, &centre)?
                && let Some((k @ 1.., lower)) = leading_term(&below, x, &centre)?
            {
                let inverse = Expr::from_normal(Node::Power(lower, (-1).into()))?;
                found.push(Cancellation {
                    centre: Span::of(&centre)?,
                    power: Expr::symbol(x).minus(&centre)?.pow(&(j - k).into())?,
                    factor: Expr::from_normal(Node::Product(vec![upper, inverse]))?,
                });
                break;
            }
        }
    }
    Ok(found)
}

fn common_zeros(first: &Expr, second: &Expr, x: Name, domain: Span) -> Result<Vec<Span>> {
    let mut tapes = [Tape::new(second, &[x])?, Tape::new(first, &[x])?];
    let mut is_suspect = |span: &Span| {
        tapes
            .iter_mut()
            .map(|tape| tape.enclose(&[*span]))
            .all(|f| !f.is_undefined() && f.values.contains(0.0))
    };
    let mut suspects = vec![domain];
    for _ in 0..40 {
        let halves = |span: &Span| span.split().map_or([*span; 2], |cut| span.cut(cut));
        suspects = suspects.iter().flat_map(halves).filter(&mut is_suspect).collect();
        suspects.dedup();
        if suspects.len() > MOST_SUSPECTS {
            break;
        }
    }
    Ok(merged(suspects))
}

/// The order to which `f` vanishes at a point, and the derivative of that order over its factorial.
fn leading_term(f: &Expr, x: Name, centre: &Expr) -> Result<Option<(i64, Expr)>> {
    let mut term = f.clone();
    for order in 0..=HIGHEST_ORDER {
        match (sign_at(&term, x, centre)?, slope_of(&term, x)?) {
            (Some(Ordering::Equal), Some(slope)) => {
                term = slope.times(&Expr::ratio(1, order + 1))?
            }
            (Some(Ordering::Equal) | None, _) => break,
            (Some(_), _) => return Ok(Some((order, term))),
        }
    }
    Ok(None)
}

/// Writes a product with the factors `w^a` and `ln(w)` or `ln|w|` as `t*ln|t|` times a rest, where `t = w^a`.
/// Gives `t`, the logarithm and the rest.
pub(super) fn tamed_logarithm(factors: &[Expr]) -> Result<Option<(Expr, &Expr, Expr)>> {
    for logarithm in factors {
        let Some(inner) = logarithm.argument_of(Ln).filter(|inner| !inner.is_constant()) else {
            continue;
        };
        let bases = [inner, inner.argument_of(Abs).unwrap_or(inner)];
        let exponent = |factor: &Expr| -> Option<Rational> {
            let (base, exponent) = factor.split_power();
            exponent.as_rational().filter(|_| bases.contains(&base))
        };
        if let Some((power, exponent)) =
            factors.iter().find_map(|factor| Some((factor, exponent(factor)?)))
        {
            let others =
                factors.iter().filter(|&factor| factor != power && factor != logarithm).cloned();
            return Ok(Some((
                power.clone(),
                logarithm,
                Expr::product(others.chain([exponent.recip()?.into()]))?,
            )));
        }
    }
    Ok(None)
}

/// Finds `|w|/w` or `w/|w|` in a product, which is the sign of `w` but has no value at 0. Gives `w` and the rest.
pub(super) fn sign_quotient(factors: &[Expr]) -> Result<Option<(&Expr, Expr)>> {
    for size in factors {
        let (base, exponent) = size.split_power();
        let is_first_power = exponent.is_one() || exponent == (-1).into();
        let Some(inner) = base.argument_of(Abs).filter(|_| is_first_power) else { continue };
        let partner = inner.pow(&exponent.negated()?)?;
        if factors.contains(&partner) {
            let others = factors.iter().filter(|&factor| factor != size && *factor != partner);
            return Ok(Some((inner, Expr::product(others.cloned())?)));
        }
    }
    Ok(None)
}
