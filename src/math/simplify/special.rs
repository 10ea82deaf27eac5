//! Identities of gamma, polygamma and Bessel's functions.

use super::{has_denominator, rational_forms};
use crate::math::Result;
use crate::math::expr::Function::{self, *};
use crate::math::expr::functions::{elementary_bessel, euler_gamma};
use crate::math::expr::{Expr, Node};
use crate::math::number::Rational;

/// A recurrence is followed for at most so many steps.
const MOST_STEPS: i64 = 200;
const MOST_ORDERS: i64 = 12;
/// Gauss's formula has a term for every second numerator up to the denominator.
const LARGEST_DENOMINATOR: i64 = 60;

/// The forms for `simplify`. None is undefined where the formula has a value.
pub fn forms(expr: &Expr) -> Result<Vec<Expr>> {
    let is_special = |part: &Expr| {
        matches!(
            part.node(),
            Node::Call(Gamma | Polygamma | BesselJ | BesselY | BesselI | BesselK, _)
        )
    };
    if !expr.any(&is_special) {
        return Ok(Vec::new());
    }
    let mut form = expanded(expr)?;
    if has_denominator(&form.cancel()?) && !has_denominator(expr) && !form.is_constant() {
        form = with_known_gammas(&with_known_polygammas(expr)?)?;
    }
    if form == *expr { Ok(Vec::new()) } else { rational_forms(&form) }
}

/// With each special function in simpler ones, as far as these identities go.
pub fn expanded(expr: &Expr) -> Result<Expr> {
    let calls = expr.parts(&|part| bessel_call(part).is_some());
    with_known_gammas(&with_known_polygammas(expr)?)?.rewrite(&|part| match bessel_call(&part) {
        Some((function, order, x)) => match elementary_bessel(function, order, x)? {
            Some(form) => Ok(form),
            None => in_lowest_orders(&part, &calls),
        },
        None => Ok(part),
    })
}

fn bessel_call(part: &Expr) -> Option<(Function, &Expr, &Expr)> {
    match part.node() {
        Node::Call(function @ (BesselJ | BesselY | BesselI | BesselK), pair) => {
            Some((*function, &pair[0], &pair[1]))
        }
        _ => None,
    }
}

/// By the recurrence, from the lowest order among the calls that is a whole number away, and the next.
fn in_lowest_orders(call: &Expr, calls: &[Expr]) -> Result<Expr> {
    let Some((function, order, x)) = bessel_call(call) else { return Ok(call.clone()) };
    let mut steps = 0;
    for (_, other, _) in
        calls.iter().filter_map(bessel_call).filter(|own| own.0 == function && own.2 == x)
    {
        let gap = order.minus(other)?.as_integer().and_then(|gap| gap.to::<i64>());
        steps = steps.max(gap.filter(|&gap| gap <= MOST_ORDERS).unwrap_or(0));
    }
    let at = |back: i64| function.call(vec![order.minus(&back.into())?, x.clone()]);
    let (mut before, mut own) = (at(steps)?, at(steps - 1)?);
    for back in (1..steps).rev() {
        let term = own.times(&order.minus(&back.into())?.scaled(&2.into())?)?.over(x)?;
        let next = match function {
            BesselI => before.minus(&term)?,
            BesselK => before.plus(&term)?,
            _ => term.minus(&before)?,
        };
        before = std::mem::replace(&mut own, next.expand()?);
    }
    Ok(if steps == 0 { before } else { own })
}

/// A fraction as one in `(0, 1]` and a whole number.
fn split_whole(x: &Expr) -> Option<(Rational, i64)> {
    let x = x.as_rational().filter(|_| !x.has_decimal())?;
    let whole =
        x.ceil().to::<i64>().filter(|whole| (-MOST_STEPS..=MOST_STEPS).contains(whole))? - 1;
    Some((x - Rational::from(whole), whole))
}

fn sine(turns: &Expr) -> Result<Expr> {
    Sin.of(&turns.times(&Expr::pi())?)
}

/// Moves gamma of a fraction into `(0, ½]`, and joins `Γ(u) Γ(1 - u)` to `π/sin(πu)`.
fn with_known_gammas(expr: &Expr) -> Result<Expr> {
    let reflected =
        |u: &Expr| Expr::pi().over(&sine(u)?.times(&Gamma.of(&Expr::one().minus(u)?)?)?);
    expr.rewrite(&|part| {
        if let Some((rest, whole)) = part.argument_of(Gamma).and_then(split_whole) {
            let steps = (whole.min(0)..whole.max(0)).map(|k| Expr::from(&rest + Rational::from(k)));
            let factor = Expr::product(steps)?.pow(&whole.signum().into())?;
            let value = if rest > Rational::HALF {
                reflected(&rest.into())?
            } else {
                Gamma.of(&rest.into())?
            };
            return value.times(&factor);
        }
        for factor in part.factors() {
            if let Some(u) =
                factor.argument_of(Gamma).filter(|u| u.looks_negative() && !u.is_constant())
                && part.factors().contains(&Gamma.of(&Expr::one().minus(u)?)?)
            {
                return part.over(factor)?.times(&reflected(u)?);
            }
        }
        Ok(part)
    })
}

/// Writes out the values at whole and half numbers, and those of digamma at any fraction. Euler's constant stays.
pub fn with_known_polygammas(expr: &Expr) -> Result<Expr> {
    expr.rewrite(&|part| {
        let Node::Call(Polygamma, pair) = part.node() else { return Ok(part) };
        let order = pair[0].as_integer().and_then(|n| n.to::<u8>()).map(i64::from);
        let Some((n, (rest, whole))) = order.zip(split_whole(&pair[1])) else { return Ok(part) };
        let (next, scale) =
            (Expr::from(n + 1), Factorial.of(&pair[0])?.scaled(&(n % 2 * 2 - 1).into())?);
        let value = match rest.denominator().to::<i64>() {
            Some(below @ ..=LARGEST_DENOMINATOR) if n == 0 => digamma(&rest, below)?,
            Some(1) => Zeta.of(&next)?.times(&scale)?,
            Some(2) => Expr::from(2)
                .pow(&next)?
                .minus(&Expr::one())?
                .times(&Zeta.of(&next)?)?
                .times(&scale)?,
            _ => Polygamma.call(vec![n.into(), rest.clone().into()])?,
        };
        let mut poles = Vec::new();
        for k in whole.min(0)..whole.max(0) {
            poles.push(Expr::from(&rest + Rational::from(k)).pow(&next.negated()?)?);
        }
        value.minus(&Expr::sum(poles)?.times(&scale)?.scaled(&whole.signum().into())?)
    })
}

/// Gauss's digamma theorem (DLMF 5.4.19), for a fraction in `(0, 1]`.
fn digamma(x: &Rational, below: i64) -> Result<Expr> {
    let mut terms = vec![euler_gamma()?.negated()?];
    if below == 1 {
        return Expr::sum(terms);
    }
    let angle = Expr::pi().times(&x.clone().into())?;
    terms.push(Ln.of(&(2 * below).into())?.negated()?);
    terms.push(Cot.of(&angle)?.times(&Expr::pi())?.times(&Expr::ratio(-1, 2))?);
    for k in 1..(below + 1) / 2 {
        let logarithm = Ln.of(&sine(&Expr::ratio(k, below))?)?;
        terms.push(Cos.of(&angle.scaled(&(2 * k).into())?)?.times(&logarithm)?.scaled(&2.into())?);
    }
    super::logarithms::natural(&Expr::sum(terms)?, super::logarithms::split)?.multiplied_out()
}
