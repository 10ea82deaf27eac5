//! Gamma, zeta and their relatives.

use super::{Estimate, Found, by_ratios, is_far_left, is_far_right};
use crate::math::expr::Expr;
use crate::math::expr::Function::{self, *};
use crate::math::number::bernoulli;
use crate::math::{Result, attempt};

/// A pole further out than this is not moved.
const FARTHEST_POLE: i64 = 1_000;

fn factorial(n: i64) -> Result<Expr> {
    Factorial.of(&n.into())
}

/// How many steps lead from a pole to 1.
fn steps_to_one(place: &Expr) -> Option<i64> {
    let pole = place.as_integer()?.to::<i64>()?;
    (-FARTHEST_POLE..=0).contains(&pole).then(|| 1 - pole)
}

/// `Σ B(2k) (2k + n - 1)! / ((2k)! u^(2k+n))` for `k` up to `count`.
fn corrections(n: i64, u: &Expr, count: usize) -> Result<Expr> {
    let mut terms = Vec::new();
    for (k, number) in (1..).zip(&bernoulli::even(count)?[..count]) {
        let weight = factorial(2 * k + n - 1)?.over(&factorial(2 * k)?)?;
        terms.push(Expr::product([number.clone().into(), weight, u.pow(&(-2 * k - n).into())?])?);
    }
    Expr::sum(terms)
}

/// Stirling's series for `ln(Γ(u)/√(2π))`, up to the power `1 - 2 count`.
pub fn stirling(u: &Expr, count: usize) -> Result<Expr> {
    Expr::sum([
        u.minus(&Expr::ratio(1, 2))?.times(&Ln.of(u)?)?,
        u.negated()?,
        corrections(-1, u, count)?,
    ])
}

pub fn gamma(_: Function, u: &[Expr], place: &Expr, count: usize) -> Found {
    let u = &u[0];
    if is_far_right(place) {
        let main = stirling(u, count)?.exp()?.times(&Expr::pi().scaled(&2.into())?.sqrt()?)?;
        return Ok(Some(Estimate { error: main.over(&u.pow(&(2 * count).into())?)?, main }));
    }
    let Some(steps) = steps_to_one(place) else { return Ok(None) };
    let below = (0..steps).map(|k| u.plus(&k.into())).collect::<Result<Vec<_>>>()?;
    Ok(Some(Estimate::exact(Gamma.of(&u.plus(&steps.into())?)?.over(&Expr::product(below)?)?)))
}

/// The upper incomplete gamma function and the two shares (DLMF 8.7.3 and 8.11.2).
pub fn incomplete(function: Function, pair: &[Expr], place: &Expr, count: usize) -> Found {
    let (a, u) = (&pair[0], &pair[1]);
    let upper = if is_far_right(place) {
        let scale = u.pow(&a.minus(&Expr::one())?)?.times(&u.negated()?.exp()?)?;
        Estimate::series(by_ratios(count, &|k| a.minus(&k.into()))?, &u.recip()?)?.times(&scale)?
    } else if place.is_zero() && a.as_integer().is_none_or(|n| n.is_positive()) {
        let ratio = |k: i64| a.plus(&(k - 1).into())?.over(&a.plus(&k.into())?.scaled(&k.into())?);
        let lower = Estimate::series(by_ratios(count, &ratio)?, &u.negated()?)?;
        lower.times(&u.pow(a)?.over(a)?.negated()?)?.plus(&Gamma.of(a)?)?
    } else {
        return Ok(None);
    };
    match function {
        UpperGamma => Ok(upper),
        GammaQ => upper.times(&Gamma.of(a)?.recip()?),
        _ => upper.times(&Gamma.of(a)?.recip()?.negated()?)?.plus(&Expr::one()),
    }
    .map(Some)
}

pub fn polygamma(_: Function, pair: &[Expr], place: &Expr, count: usize) -> Found {
    let Some(n) = pair[0].as_integer().and_then(|n| n.to::<u16>()).map(i64::from) else {
        return Ok(None);
    };
    let (u, sign) = (&pair[1], Expr::from(n % 2 * 2 - 1));
    let pole = |k: i64| factorial(n)?.over(&u.plus(&k.into())?.pow(&(n + 1).into())?);
    if is_far_right(place) {
        let first = if n == 0 {
            Ln.of(u)?.negated()?
        } else {
            factorial(n - 1)?.over(&u.pow(&pair[0])?)?
        };
        let main =
            Expr::sum([first, pole(0)?.times(&Expr::ratio(1, 2))?, corrections(n, u, count)?])?;
        return Estimate { main, error: u.pow(&(-2 * count as i64 - n - 1).into())? }
            .times(&sign)
            .map(Some);
    }
    let Some(steps) = steps_to_one(place) else { return Ok(None) };
    let poles = Expr::sum((0..steps).map(pole).collect::<Result<Vec<_>>>()?)?;
    let moved = Polygamma.call(vec![pair[0].clone(), u.plus(&steps.into())?])?;
    Ok(Some(Estimate::exact(moved.plus(&poles.times(&sign)?)?)))
}

pub fn zeta(_: Function, arguments: &[Expr], place: &Expr, count: usize) -> Found {
    let (s, order) = match arguments {
        [order, s] => (s, order.as_integer().and_then(|n| n.to::<u16>())),
        _ => (&arguments[0], Some(0)),
    };
    let Some(n) = order.map(i64::from) else { return Ok(None) };
    let mut terms = Vec::new();
    if is_far_right(place) {
        let power = |k: usize| Expr::from(k).pow(&s.negated()?);
        for k in 1..=count {
            terms.push(Ln.of(&k.into())?.negated()?.pow(&n.into())?.times(&power(k)?)?);
        }
        return Ok(Some(Estimate { main: Expr::sum(terms)?, error: power(count)? }));
    }
    if !place.is_one() {
        return Ok(None);
    }
    for k in 0..count as i64 {
        terms.push(Stieltjes.of(&(n + k).into())?.over(&factorial(k)?)?);
    }
    let pole = factorial(n)?.over(&s.minus(place)?.pow(&(n + 1).into())?)?;
    Estimate::series(terms, &place.minus(s)?)?.plus(&pole)?.times(&(1 - n % 2 * 2).into()).map(Some)
}

pub fn polylog(_: Function, pair: &[Expr], place: &Expr, count: usize) -> Found {
    let (order, u, one) = (&pair[0], &pair[1], Expr::one());
    let whole = order.as_integer().and_then(|n| n.to::<u8>()).map(i64::from);
    let mut terms = Vec::new();
    if place.is_zero() {
        for k in 1..=count {
            terms.push(Expr::from(k).pow(&order.negated()?)?);
        }
        return Estimate::series(terms, u)?.times(u).map(Some);
    }
    if let Some(n) = whole.filter(|_| is_far_left(place)) {
        // The inversion formula, with -1/2 for the value of order 0 at -1.
        for k in (0..=n).step_by(2) {
            let power = Ln.of(&u.negated()?)?.pow(&(n - k).into())?.over(&factorial(n - k)?)?;
            terms
                .push(Polylog.call(vec![k.into(), (-1).into()])?.times(&power)?.scaled(&2.into())?);
        }
        terms.push(Polylog.call(vec![order.clone(), u.recip()?])?.scaled(&(n % 2 * 2 - 1).into())?);
        return Ok(Some(Estimate::exact(Expr::sum(terms)?)));
    }
    if !place.is_one() || order.as_rational().is_none() {
        return Ok(None);
    }
    // In powers of ln(u) (DLMF 25.12.12). For a whole order two poles cancel, and leave a logarithm.
    let small = Ln.of(u)?;
    for k in 0..count as i64 {
        let value = match whole {
            Some(n) if n == k + 1 => {
                Expr::sum((1..n).map(|j| Expr::ratio(1, j)))?.minus(&Ln.of(&small.negated()?)?)?
            }
            _ => Zeta.of(&order.minus(&k.into())?)?,
        };
        terms.push(value.over(&factorial(k)?)?);
    }
    let singular = match whole {
        Some(_) => Some(Expr::zero()),
        None => attempt(Gamma.of(&one.minus(order)?))?,
    };
    let Some(singular) = singular else { return Ok(None) };
    let power = small.negated()?.pow(&order.minus(&one)?)?;
    Estimate::series(terms, &small)?.plus(&singular.times(&power)?).map(Some)
}
