//! Sums of sines and cosines of linear angles.

use super::gosper::{self, shifted};
use super::known::bernoulli_quotients;
use crate::math::calculus::basic::{self, as_linear, half, sum_of};
use crate::math::calculus::harmonics::CIRCULAR;
use crate::math::decide::{Claim, decide};
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Relation, Steps};
use crate::math::{Name, Result};

/// A term as `rest * wave`, where the wave's angle is `slope*k + phase`.
pub struct Wave {
    pub wave: Expr,
    pub is_sine: bool,
    pub slope: Expr,
    pub phase: Expr,
    pub rest: Expr,
}

impl Wave {
    pub fn of(term: &Expr, k: Name) -> Result<Option<Self>> {
        for wave in term.factors() {
            if let Some(angle) = CIRCULAR.angle(wave, k)
                && let Some((slope, phase)) = as_linear(angle, k)?
                && angle.is_proved_real()
            {
                let (is_sine, rest) = (wave.argument_of(Sin).is_some(), term.over(wave)?);
                return Ok(Some(Self { wave: wave.clone(), is_sine, slope, phase, rest }));
            }
        }
        Ok(None)
    }
}

/// An antidifference of a polynomial times `r^k` times a wave, by summation by parts.
pub fn antidifference(term: &Expr, k: Name) -> Result<Option<Expr>> {
    let Some(Wave { wave, is_sine, slope, phase, rest }) = Wave::of(term, k)? else {
        return Ok(None);
    };
    let (polynomial, power) = gosper::split(&rest, k)?;
    let Some(r) = gosper::ratio(&power, k)?.filter(|r| r.is_free_of(k)) else { return Ok(None) };
    if !basic::is_polynomial(&polynomial, k) {
        return Ok(None);
    }
    let total = if r.is_one() {
        let angle =
            slope.times(&Expr::symbol(k))?.plus(&phase)?.minus(&half(&slope)?)?.multiplied_out()?;
        let above = if is_sine { Cos.of(&angle)?.negated()? } else { Sin.of(&angle)? };
        half(&above.over(&Sin.of(&half(&slope)?)?)?)?
    } else {
        let below = Expr::sum([
            r.square()?,
            Expr::product([(-2).into(), r.clone(), Cos.of(&slope)?])?,
            Expr::one(),
        ])?;
        let weight = power.over(&below)?;
        Expr::product([weight.clone(), r, shifted(&wave, k, -1)?])?.minus(&weight.times(&wave)?)?
    };
    let change = shifted(&polynomial, k, 1)?.minus(&polynomial)?.multiplied_out()?;
    let mut found = vec![polynomial.times(&total)?];
    for next in shifted(&total, k, 1)?.terms().iter().filter(|_| !change.is_zero()) {
        let Some(own) = antidifference(&next.times(&change)?, k)? else { return Ok(None) };
        found.push(own.negated()?);
    }
    Expr::sum(found).map(Some)
}

/// The term with `exp(i*angle)` for its wave, and whether the imaginary part is wanted.
pub fn as_power(term: &Expr, k: Name) -> Result<Option<(Expr, bool)>> {
    let Some(Wave { is_sine, slope, phase, rest, .. }) = Wave::of(term, k)? else {
        return Ok(None);
    };
    if rest.any(&Expr::is_complex_constant) {
        return Ok(None);
    }
    let angle = slope.times(&Expr::symbol(k))?.plus(&phase)?;
    Ok(Some((rest.times(&angle.times(&Expr::i())?.multiplied_out()?.exp()?)?, is_sine)))
}

/// The sums from 1 of `cos(k*a)/k^even` and `sin(k*a)/k^odd` are Bernoulli's polynomials; `cos(k*a)/k` gives a logarithm.
pub fn fourier_series(from: &Expr, f: &Expr, k: Name, steps: &mut Steps) -> Result<Option<Expr>> {
    if !from.is_one() || CIRCULAR.angles(f, k).is_empty() {
        return Ok(None);
    }
    let (mut values, turn) = (Vec::new(), Expr::pi().scaled(&2.into())?);
    for term in CIRCULAR.linearised(f, k)?.terms() {
        // Read the term as a constant times a wave over `k^m`. An alternating sign is half a turn.
        let wave = Wave::of(term, k)?;
        let (is_sine, slope, rest) = match wave {
            Some(Wave { is_sine, slope, phase, rest, .. }) if phase.is_zero() => {
                (is_sine, slope, rest)
            }
            Some(_) => return Ok(None),
            None => (false, Expr::zero(), term.clone()),
        };
        let (rational, signs) = gosper::split(&rest, k)?;
        let slope = match gosper::ratio(&signs, k)? {
            Some(r) if r.is_one() => slope,
            Some(r) if r == (-1).into() => slope.plus(&Expr::pi())?,
            _ => return Ok(None),
        };
        let (constant, power) = rational.split_free(k)?;
        let (base, exponent) = power.split_power();
        let Some(m @ 1..) =
            exponent.negated()?.as_integer().and_then(|m| m.to::<u8>()).map(usize::from)
        else {
            return Ok(None);
        };
        // The closed forms hold for the angle as a share of one turn.
        let turns = slope.over(&turn)?.multiplied_out()?;
        let share = if turns.is_constant() { turns.minus(&Floor.of(&turns)?)? } else { turns };
        let below = if m == 1 { Relation::Less } else { Relation::AtMost };
        let holds = |a: &Expr, b: &Expr| decide(Claim::Order(a, below, b)).is_yes();
        if base.as_symbol() != Some(k) {
            return Ok(None);
        }
        let value = match (is_sine == (m % 2 == 1), m) {
            (true, _) => {
                let (quotients, sign) =
                    (bernoulli_quotients(m + 1)?, if m / 2 % 2 == 1 { 1 } else { -1 });
                let polynomial = sum_of(0..=m, |j| {
                    share
                        .pow(&(m - j).into())?
                        .over(&Factorial.of(&(m - j).into())?)?
                        .times(&quotients[j].clone().into())
                })?;
                Expr::product([Expr::ratio(sign, 2), turn.pow(&m.into())?, polynomial])?
                    .multiplied_out()?
            }
            (false, 1) => Ln
                .of(&Sin.of(&share.times(&Expr::pi())?.multiplied_out()?)?.scaled(&2.into())?)?
                .negated()?,
            _ => return Ok(None),
        };
        if !holds(&Expr::zero(), &share) || !holds(&share, &Expr::one()) {
            steps.remark(
                "The sum of {} is {} where {} lies between 0 and a whole turn, which is not known.",
                &[term, &value.times(&constant)?, &slope],
            );
            return Ok(None);
        }
        steps.remark(
            "The terms {} are those of the Fourier series of {}.",
            &[term, &value.times(&constant)?],
        );
        values.push(value.times(&constant)?);
    }
    Expr::sum(values).map(Some)
}
