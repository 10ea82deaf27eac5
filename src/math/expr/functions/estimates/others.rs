//! The error functions, the integrals of their kind, the elliptic integrals, and Lambert's W.

use super::{Estimate, Found, by_ratios, is_far_left, is_far_right};
use crate::budget;
use crate::math::Result;
use crate::math::expr::Expr;
use crate::math::expr::Function::{self, *};
use crate::math::expr::functions::euler_gamma;
use crate::math::expr::functions::record::half;
use crate::math::number::Rational;

fn double_factorials(count: usize) -> Result<Vec<Expr>> {
    by_ratios(count, &|k| Ok((2 * k - 1).into()))
}

pub fn erf(function: Function, u: &[Expr], place: &Expr, count: usize) -> Found {
    let u = &u[0];
    if function == Erfinv && place.is_one() {
        let depth = Ln.of(&place.minus(u)?)?.negated()?;
        let main = depth.minus(&half(&Ln.of(&depth.times(&Expr::pi())?)?)?)?.sqrt()?;
        return Ok(Some(Estimate { main, error: depth.sqrt()?.recip()? }));
    }
    if function == Erfinv || !is_far_right(place) {
        return Ok(None);
    }
    let sign = Expr::from(if function == Erf { -1 } else { 1 });
    let exponent = u.square()?.times(&sign)?;
    let scale = exponent.exp()?.times(&sign)?.over(&u.times(&Expr::pi().sqrt()?)?)?;
    let series = Estimate::series(double_factorials(count)?, &half(&exponent.recip()?)?)?;
    series.times(&scale)?.plus(&i32::from(function == Erf).into()).map(Some)
}

/// `Si`, `Ci`, `Ei` and Fresnel's integrals (DLMF 6.6, 6.12 and 7.12).
pub fn integral(function: Function, u: &[Expr], place: &Expr, count: usize) -> Found {
    let u = &u[0];
    let factorials = || by_ratios(count, &|k| Ok(k.into()));
    Ok(Some(match function {
        Ei if place.is_zero() => {
            let all = by_ratios(count, &|k| Ok(Expr::ratio(k, (k + 1) * (k + 1))))?;
            Estimate::series(all, u)?.times(u)?.plus(&Ln.of(&Abs.of(u)?)?.plus(&euler_gamma()?)?)?
        }
        Ci if place.is_zero() => {
            let all =
                by_ratios(count, &|k| Ok(Expr::ratio(2 * k, (k + 1) * (k + 1) * (2 * k + 1))))?;
            let small = u.square()?.times(&Expr::ratio(-1, 4))?;
            Estimate::series(all, &small)?.times(&small)?.plus(&Ln.of(u)?.plus(&euler_gamma()?)?)?
        }
        Ei if place.infinite_sign().is_some() => {
            Estimate::series(factorials()?, &u.recip()?)?.times(&u.exp()?.over(u)?)?
        }
        _ if !is_far_right(place) => return Ok(None),
        _ => {
            let is_sine = matches!(function, Si | FresnelS);
            let (all, phase, small, scale, limit) = match function {
                Si => (factorials()?, u.clone(), u.recip()?, u.recip()?, half(&Expr::pi())?),
                Ci => (factorials()?, u.clone(), u.recip()?, u.recip()?, Expr::zero()),
                _ => {
                    let (slope, all) = (u.times(&Expr::pi())?, double_factorials(count)?);
                    let twice = slope.times(u)?;
                    (all, half(&twice)?, twice.recip()?, slope.recip()?, Expr::ratio(1, 2))
                }
            };
            let wave = Estimate::wave(all, &small.negated()?, &phase, is_sine)?;
            wave.times(&if is_sine { scale.negated()? } else { scale })?.plus(&limit)?
        }
    }))
}

/// DLMF 19.5, 19.12 and 19.7.
pub fn elliptic(function: Function, m: &[Expr], place: &Expr, count: usize) -> Found {
    let (m, is_first) = (&m[0], function == EllipticK);
    let rest = Expr::one().minus(m)?;
    if is_far_left(place) {
        let scale = rest.pow(&Expr::ratio(if is_first { -1 } else { 1 }, 2))?;
        return Ok(Some(Estimate::exact(function.of(&m.over(&rest)?.negated()?)?.times(&scale)?)));
    }
    if !place.is_zero() && !place.is_one() {
        return Ok(None);
    }
    let mut logarithm = Ln.of(&2.into())?.scaled(&2.into())?.minus(&half(&Ln.of(&rest)?)?)?;
    let mut terms = Vec::new();
    for (k, square) in (0..).zip(by_ratios(count, &|k| Expr::ratio(2 * k - 1, 2 * k).square())?) {
        let step = Expr::ratio(1, (2 * k + 1) * (2 * k + 2));
        terms.push(match (place.is_zero(), is_first) {
            (true, true) => square,
            (true, false) => square.over(&(1 - 2 * k).into())?,
            (false, true) => square.times(&logarithm)?,
            (false, false) => {
                square.times(&Expr::ratio(2 * k + 1, 2 * k + 2))?.times(&logarithm.minus(&step)?)?
            }
        });
        logarithm = logarithm.minus(&step.scaled(&2.into())?)?;
    }
    match (place.is_zero(), is_first) {
        (true, _) => Estimate::series(terms, m)?.times(&half(&Expr::pi())?),
        (false, true) => Estimate::series(terms, &rest),
        (false, false) => Estimate::series(terms, &rest)?.times(&rest)?.plus(place),
    }
    .map(Some)
}

/// After Corless, Gonnet, Hare, Jeffrey and Knuth.
pub fn lambert(function: Function, u: &[Expr], place: &Expr, count: usize) -> Found {
    let (u, sign) = (&u[0], Expr::from(if function == LambertW { 1 } else { -1 }));
    if function == LambertW && place.is_zero() {
        let all = by_ratios(count, &|k| Expr::ratio(k + 1, k).pow(&(k - 1).into())?.negated())?;
        return Estimate::series(all, u)?.times(u).map(Some);
    }
    if place.is_zero() || function == LambertW && is_far_right(place) {
        let first = Ln.of(&u.times(&sign)?)?;
        let second = Ln.of(&first.times(&sign)?)?;
        let error = first.square()?.recip()?;
        let last = half(&second.times(&second.minus(&2.into())?)?.times(&error)?)?;
        let main = Expr::sum([first.minus(&second)?, second.over(&first)?, last])?;
        return Ok(Some(Estimate { main, error }));
    }
    if *place != Expr::from(-1).exp()?.negated()? {
        return Ok(None);
    }
    let root = Expr::one().minus(&u.over(place)?)?.scaled(&2.into())?.sqrt()?;
    Estimate::series(at_branch_point(count)?, &root.times(&sign)?).map(Some)
}

fn at_branch_point(count: usize) -> Result<Vec<Expr>> {
    let mut own = vec![-Rational::ONE, Rational::ONE];
    let mut squares = vec![Rational::from(2), -Rational::ONE];
    for k in 2..count {
        budget::poll()?;
        let square = (2..k).fold(Rational::ZERO, |sum, j| sum + &own[j] * &own[k + 1 - j]);
        let earlier = &own[k - 2] + &squares[k - 2] * Rational::HALF;
        let sum = earlier * Rational::of(k as i64 - 1, 2) - &own[k - 1];
        own.push(sum * Rational::of(1, k as i64 + 1) - &square * Rational::HALF);
        squares.push(square);
    }
    Ok(own.into_iter().map(Expr::from).collect())
}
