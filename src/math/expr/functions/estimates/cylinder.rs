//! Bessel's and Airy's functions (DLMF 10.8, 10.17, 10.31, 10.40 and 9.7).

use super::{Estimate, Found, by_ratios, is_far_right};
use crate::math::Result;
use crate::math::expr::Function::{self, *};
use crate::math::expr::functions::euler_gamma;
use crate::math::expr::functions::record::half;
use crate::math::expr::{ByForm, Expr, Oracle};

/// Hankel's coefficients.
fn hankel(order: &Expr, count: usize) -> Result<Vec<Expr>> {
    let square = order.square()?.scaled(&4.into())?;
    by_ratios(count, &|k| square.minus(&(2 * k - 1).pow(2).into())?.over(&(8 * k).into()))
}

pub fn bessel(function: Function, pair: &[Expr], place: &Expr, count: usize) -> Found {
    let (order, u) = (&pair[0], &pair[1]);
    if place.is_zero() {
        return near_zero(function, order, u, count);
    }
    if !is_far_right(place) {
        return Ok(None);
    }
    let (all, small) = (hankel(order, count)?, u.recip()?);
    let (series, square) = match function {
        BesselK => {
            (Estimate::series(all, &small)?.times(&u.negated()?.exp()?)?, half(&Expr::pi())?)
        }
        BesselI => (
            Estimate::series(all, &small.negated()?)?.times(&u.exp()?)?,
            half(&Expr::pi().recip()?)?,
        ),
        _ => {
            let lag = half(&order.plus(&Expr::ratio(1, 2))?)?.times(&Expr::pi())?;
            let wave = Estimate::wave(all, &small, &u.minus(&lag)?, function == BesselJ)?;
            (wave, Expr::from(2).over(&Expr::pi())?)
        }
    };
    series.times(&square.sqrt()?.over(&u.sqrt()?)?).map(Some)
}

fn near_zero(function: Function, order: &Expr, u: &Expr, count: usize) -> Found {
    let (base, is_modified) = (half(u)?, matches!(function, BesselI | BesselK));
    let small = base.square()?.scaled(&if is_modified { 1 } else { -1 }.into())?;
    let coefficients =
        |order: &Expr| by_ratios(count, &|k| order.plus(&k.into())?.scaled(&k.into())?.recip());
    let scale = |order: &Expr| {
        u.pow(order)?.over(&Expr::from(2).pow(order)?)?.over(&Gamma.of(&order.plus(&Expr::one())?)?)
    };
    let first_kind =
        |order: &Expr| Estimate::series(coefficients(order)?, &small)?.times(&scale(order)?);
    if matches!(function, BesselJ | BesselI) {
        return first_kind(order).map(Some);
    }
    let Some(n) = order.as_integer().and_then(|n| n.to::<u16>()).map(i64::from) else {
        if ByForm.is_whole(order) {
            return Ok(None);
        }
        let (own, mirrored, angle) =
            (first_kind(order)?, first_kind(&order.negated()?)?, order.times(&Expr::pi())?);
        let main = match is_modified {
            true => half(&mirrored.main.minus(&own.main)?.times(&Expr::pi())?)?,
            false => own.main.times(&Cos.of(&angle)?)?.minus(&mirrored.main)?,
        };
        let error = u.pow(&Expr::from(2 * count - 2).minus(&Abs.of(order)?)?)?;
        return Ok(Some(Estimate { main: main.over(&Sin.of(&angle)?)?, error }));
    };
    let mut weight =
        Ln.of(u)?.minus(&Ln.of(&2.into())?)?.plus(&euler_gamma()?)?.scaled(&(-2).into())?;
    weight = weight.plus(&Expr::sum((1..=n).map(|k| Expr::ratio(1, k)))?)?;
    let mut terms = Vec::new();
    for (k, coefficient) in (1..).zip(coefficients(order)?) {
        terms.push(coefficient.times(&weight)?);
        weight = weight.plus(&Expr::ratio(n + 2 * k, k * (n + k)))?;
    }
    let sign = Expr::from(if is_modified && n % 2 == 1 { -1 } else { 1 });
    let mut sum = Estimate::series(terms, &small)?.times(&scale(order)?.times(&sign)?)?;
    if n > 0 {
        let poles = by_ratios(n as usize, &|k| Ok(Expr::ratio(-1, k * (n - k))))?;
        let scale = Gamma.of(order)?.over(&base.pow(order)?)?;
        sum = sum.plus(&Expr::polynomial(poles, &small)?.times(&scale)?)?;
    }
    sum.times(&if is_modified { Expr::ratio(1, 2) } else { Expr::pi().recip()?.negated()? })
        .map(Some)
}

pub fn airy(function: Function, u: &[Expr], place: &Expr, count: usize) -> Found {
    let Some(side) = place.infinite_sign() else { return Ok(None) };
    let size = u[0].scaled(&(side as i32).into())?;
    let is_slope = matches!(function, AiryAiPrime | AiryBiPrime);
    let all = hankel(&Expr::ratio(if is_slope { 2 } else { 1 }, 3), count)?;
    let phase = size.pow(&Expr::ratio(3, 2))?.times(&Expr::ratio(2, 3))?;
    let small = phase.recip()?;
    let (series, factor) = match function {
        _ if side.is_lt() => {
            let lagging = phase.minus(&Expr::pi().times(&Expr::ratio(1, 4))?)?;
            let wave =
                Estimate::wave(all, &small, &lagging, matches!(function, AiryAi | AiryBiPrime))?;
            (wave, Expr::from(if function == AiryBi { -1 } else { 1 }))
        }
        AiryAi => (Estimate::series(all, &small)?, half(&phase.negated()?.exp()?)?),
        AiryAiPrime => (Estimate::series(all, &small)?, half(&phase.negated()?.exp()?)?.negated()?),
        _ => (Estimate::series(all, &small.negated()?)?, phase.exp()?),
    };
    let power = size.pow(&Expr::ratio(if is_slope { 1 } else { -1 }, 4))?;
    series.times(&factor.times(&power)?.over(&Expr::pi().sqrt()?)?).map(Some)
}
