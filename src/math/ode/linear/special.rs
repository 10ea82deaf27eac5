//! The equations of Airy and of Bessel, in disguise.

use crate::math::calculus::basic::as_linear;
use crate::math::expr::Expr;
use crate::math::expr::Function::{self, AiryAi, AiryBi, BesselI, BesselJ, BesselK, BesselY};
use crate::math::ode::calc::calc;
use crate::math::ode::forms::{Factors, is_exponential, short, some_sqrt};
use crate::math::ode::solver::{Found, Solver};
use crate::math::{Name, Result};

/// For `u″ = r u`, where `r` is linear, or `A s^m + B/s²` with a linear `s`, or `A exp(k x) + B`.
pub(super) fn basis(solver: &mut Solver, r: &Expr, x: Name) -> Found<Vec<Expr>> {
    if let Some((slope, _)) = as_linear(&r.multiplied_out()?, x)? {
        let place = (calc(r) / calc(&slope).pow(Expr::ratio(2, 3))).expanded()?;
        solver.say("In the variable {} this is Airy's equation.", &[&place]);
        return Ok(Some(vec![AiryAi.of(&place)?, AiryBi.of(&place)?]));
    }
    let mut distance = Expr::symbol(x);
    for (base, exponent) in Factors::of(r)?.powers {
        if let Some((slope, offset)) = as_linear(&base, x)?.filter(|_| exponent.looks_negative()) {
            distance = (calc(offset) / slope + x).done()?;
        }
    }
    let distance = solver.oriented(&distance)?;
    let back = (calc(x) - calc(&distance).at(x, 0)) * calc(&distance).slope(x);
    let mut groups = short(&calc(r).at(x, back).done()?)?.grouped_by(x)?;
    let is_growing = groups.keys().any(is_exponential);
    let level = if is_growing { Expr::one() } else { calc(x).pow(-2).done()? };
    let b = groups.remove(&level).unwrap_or_else(Expr::zero);
    let (Some((shape, a)), true) = (groups.pop_first(), groups.is_empty()) else { return Ok(None) };
    let (base, exponent) = shape.split_power();
    // The argument is a multiple of `carrier`, which grows at this rate, in x or in its logarithm.
    let (rate, carrier, weight, square) = match as_linear(&exponent, x)? {
        Some((slope, _)) if is_growing => {
            ((calc(slope) / 2).done()?, shape.sqrt()?, Expr::one(), b)
        }
        _ if shape.is_one() || base.as_symbol() == Some(x) && exponent.is_free_of(x) => {
            let rate =
                if shape.is_one() { Expr::one() } else { (calc(exponent) / 2 + 1).done()? };
            (rate.clone(), distance.pow(&rate)?, distance.sqrt()?, b.plus(&Expr::ratio(1, 4))?)
        }
        _ => return Ok(None),
    };
    let size = if rate.looks_negative() { rate.negated()? } else { rate };
    let order = some_sqrt(&square)?.over(&size)?;
    let oscillates = a.sign()?.map_or_else(|| a.looks_negative(), |sign| sign.is_lt());
    let place =
        (calc(some_sqrt(&if oscillates { a.negated()? } else { a })) / size * carrier).done()?;
    if order.any(&Expr::is_complex_constant) {
        return Ok(None);
    }
    let kinds = if oscillates {
        solver.say(
            "Apart from the factor {}, this is Bessel's equation of order {} in the variable {}.",
            &[&weight, &order, &place],
        );
        [BesselJ, BesselY]
    } else {
        solver.say(
            "Apart from the factor {}, this is Bessel's modified equation of order {} in the \
             variable {}.",
            &[&weight, &order, &place],
        );
        [BesselI, BesselK]
    };
    let solution = |kind: Function| kind.call(vec![order.clone(), place.clone()])?.times(&weight);
    kinds.into_iter().map(solution).collect::<Result<_>>().map(Some)
}
