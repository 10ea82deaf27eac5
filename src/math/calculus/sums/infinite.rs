//! Infinite series and products that do not telescope, in the special functions that they define.

use super::convergence::converges;
use super::period::one_period;
use super::power::{self, is_inside};
use super::{Closed, binomial, gosper, waves};
use crate::math::calculus::basic::{self, as_linear, sum_of};
use crate::math::calculus::factored::compact;
use crate::math::calculus::hurwitz::{excess, hurwitz, is_reflected};
use crate::math::calculus::limit::{Approach, of_sequence};
use crate::math::calculus::parts::{Partial, partial_fractions, parts, shows_complex};
use crate::math::calculus::poly::Poly;
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Node, Steps};
use crate::math::solve::roots_of;
use crate::math::{Name, Result, attempt};

type Found = Result<Option<Expr>>;

pub fn tends_to(f: &Expr, k: Name, limit: i32) -> Result<bool> {
    Ok(attempt(of_sequence(f, k))? == Some(Approach::To(limit.into())))
}

pub fn series(from: &Expr, f: &Expr, k: Name, steps: &mut Steps) -> Result<Closed> {
    if !f.is_modest() {
        return Ok(Closed::Unknown);
    }
    if let Some(value) = attempt(value(from, f, k, steps))?.flatten() {
        let is_numeric = |part: &Expr| part.argument_of(Atanh).is_some() && part.is_constant();
        let value = basic::distributed(&value.rewrite(&|part| match is_numeric(&part) {
            true => {
                Ok(Atanh.unfolded(&part.children().cloned().collect::<Vec<_>>())?.unwrap_or(part))
            }
            false => Ok(part),
        })?)?;
        return Ok(Closed::Value(attempt(value.simplify_fully())?.unwrap_or(value)));
    }
    let mut own = Steps::new(steps.is_on());
    if f.symbols().len() == 1 && attempt(converges(f, k, &mut own))? == Some(Some(false)) {
        own.into_steps().into_iter().for_each(|step| steps.record(|| step));
        return Ok(Closed::Diverges);
    }
    Ok(Closed::Unknown)
}

fn value(from: &Expr, f: &Expr, k: Name, steps: &mut Steps) -> Found {
    if let Some(value) = waves::fourier_series(from, f, k, steps)? {
        return Ok(Some(value));
    }
    let g = match one_period(f, k, from, false)? {
        Some(terms) => {
            for term in &terms {
                if !tends_to(term, k, 0)? {
                    return Ok(None);
                }
            }
            let (count, block) = (terms.len(), Expr::sum(terms)?);
            steps.remark(
                "The terms tend to 0, so they may be taken {} at a time, which gives {}.",
                &[&count.into(), &block],
            );
            block
        }
        None => f.substitute(k, &Expr::symbol(k).plus(from)?)?,
    };
    let g = g.rewrite(&|part| match part.node() {
        Node::Call(..) | Node::Apply(..) => part.map_children(Expr::multiplied_out),
        _ => Ok(part),
    })?;
    let mut groups: std::collections::BTreeMap<Expr, Vec<Expr>> = Default::default();
    for term in if basic::is_rational(&g, k) { g } else { basic::distributed(&g)? }.terms() {
        let (rational, rest) = gosper::split(term, k)?;
        groups.entry(rest).or_default().push(rational);
    }
    let mut values = Vec::new();
    for (rest, rationals) in groups {
        let rational = compact(&Expr::sum(rationals)?, k)?;
        let Some(value) = of_group(&rational, &rest, k, steps)? else { return Ok(None) };
        values.push(value);
    }
    Expr::sum(values).map(Some)
}

/// The sum of a rational function times the rest, from 0 on.
fn of_group(rational: &Expr, rest: &Expr, k: Name, steps: &mut Steps) -> Found {
    let term = rational.times(rest)?;
    if term.is_zero() {
        return Ok(Some(term));
    }
    if let Some(value) = by_zeta(&term, k, steps)? {
        return Ok(Some(value));
    }
    if let Some((same, is_sine)) = waves::as_power(&term, k)? {
        steps.remark(
            "The wave is a part of a complex power, so the sum is that part of the sum of {}.",
            &[&same],
        );
        let Some(value) = value(&Expr::zero(), &same, k, steps)? else { return Ok(None) };
        return Ok(parts(&value)?.map(|(re, im)| if is_sine { im } else { re }));
    }
    let found = match binomial::ratio(rest, k)?.filter(|ratio| ratio.is_free_of(k)) {
        Some(z) => {
            let first = rest.substitute(k, &Expr::zero())?;
            by_fractions(&rational.times(&first)?, &z, k, steps)?
                .map(|value| (value, (!z.square().is_ok_and(|it| it.is_one())).then_some(z)))
        }
        None => power::series(&term, k, steps)?,
    };
    match found {
        Some((value, Some(z))) if !is_inside(&z)? => {
            if z.square()?.is_one() && converges(&term, k, &mut Steps::off())? == Some(true) {
                steps.remark("The series converges on the edge too, so by Abel's theorem it has the same sum there.", &[]);
                return Ok(Some(value));
            }
            steps.remark(
                "The sum is {} if {} is below 1, which is not known; `assume` can say so.",
                &[&value, &Abs.of(&z)?],
            );
            Ok(None)
        }
        found => Ok(found.map(|it| it.0)),
    }
}

/// `(±1)^k (k + a)^-s` for an `s` that is not whole, and a whole or half `a`.
fn by_zeta(term: &Expr, k: Name, steps: &mut Steps) -> Found {
    let (mut constant, varying) = term.split_free(k)?;
    let signs = Expr::from(-1).pow(&Expr::symbol(k))?;
    let is_alternating = varying.factors().contains(&signs);
    let power = if is_alternating { varying.over(&signs)? } else { varying };
    let (base, exponent) = power.split_power();
    let s = exponent.negated()?;
    let Some((slope, offset)) =
        as_linear(base, k)?.filter(|_| s.is_free_of(k) && s.as_integer().is_none())
    else {
        return Ok(None);
    };
    let (a, least) = (offset.over(&slope)?, Expr::from(i32::from(!is_alternating)));
    if !slope.is_proved_positive()
        || !a.is_proved_positive()
        || !s.minus(&least)?.is_proved_positive()
    {
        return Ok(None);
    }
    let (shift, two) = (excess(&a)?, Expr::from(2));
    let lowest = a.minus(&shift.into())?;
    let sign = |j: i64| Expr::from(if is_alternating && j % 2 == 1 { -1 } else { 1 });
    let factor = match (is_alternating, lowest == Expr::ratio(1, 2)) {
        (false, true) => two.pow(&s)?.minus(&Expr::one())?,
        _ if !lowest.is_one() => return Ok(None),
        (true, _) => Expr::one().minus(&two.pow(&Expr::one().minus(&s)?)?)?,
        (false, _) => Expr::one(),
    };
    steps.remark(
        "The terms are those of the series of {}, or its odd ones, or with alternating signs.",
        &[&Zeta.of(&s)?],
    );
    let passed = sum_of(0..shift, |j| lowest.plus(&j.into())?.pow(&exponent)?.times(&sign(j)))?;
    constant = Expr::product([constant, slope.pow(&exponent)?, sign(shift)])?;
    Zeta.of(&s)?.times(&factor)?.minus(&passed)?.times(&constant).map(Some)
}

/// The sum of `rational * z^k`, for `z = ±1` or inside the unit circle.
fn by_fractions(rational: &Expr, z: &Expr, k: Name, steps: &mut Steps) -> Found {
    let Some((polynomial, fractions)) = partial_fractions(rational, k)? else { return Ok(None) };
    let (one, name) = (Expr::one(), Name::new("z'"));
    let far = sum_of(fractions.iter().filter(|it| it.order == 1), |it| Ok(it.coefficient.clone()))?;
    if z.square()?.is_one() && !polynomial.is_zero()
        || z.is_one() && !far.reduced()?.is_proved_zero()?
    {
        return Ok(None);
    }
    let (mut geometric, mut terms) = (one.minus(&Expr::symbol(name))?.recip()?, Vec::new());
    for coefficient in polynomial.coefficients() {
        terms.push(coefficient.times(&geometric.substitute(name, z)?)?);
        geometric = geometric.derivative(name)?.times(&Expr::symbol(name))?.together()?;
    }
    if !polynomial.is_zero() {
        steps.remark(
            "The geometric series in {} and its derivatives give {}.",
            &[z, &Expr::sum(terms.clone())?],
        );
    }
    for Partial { pole, order, coefficient } in fractions {
        let Some(value) = lerch(z, order, &pole.negated()?)? else { return Ok(None) };
        let own =
            z.pow(&Expr::symbol(k))?.over(&Expr::symbol(k).minus(&pole)?.pow(&order.into())?)?;
        let sentence = match order == 1 && z.is_one() {
            true => {
                "From 0 on, the partial fraction {} has the weight {}, and counts as {}; what diverges cancels between such terms."
            }
            false => "From 0 on, the partial fraction {} has the weight {} and the known sum {}.",
        };
        steps.remark(sentence, &[&own, &coefficient, &value]);
        terms.push(coefficient.times(&value)?);
    }
    let total = Expr::sum(terms)?.multiplied_out()?;
    let is_left =
        |part: &Expr| matches!(part.node(), Node::Call(Polygamma, pair) if shows_complex(&pair[1]));
    if total.any(&is_left) {
        return Ok(None);
    }
    if shows_complex(rational) || shows_complex(z) {
        return Ok(Some(total));
    }
    Ok(parts(&total)?.map(|both| both.0))
}

/// The sum of `z^k/(k + a)^order`.
fn lerch(z: &Expr, order: usize, a: &Expr) -> Found {
    let (one, power) = (Expr::one(), Expr::from(order).negated()?);
    if z.is_one() {
        return hurwitz(order, a).map(Some);
    }
    if *z == (-1).into() {
        let [even, odd] = [a.clone(), a.plus(&one)?].map(|it| hurwitz(order, &basic::half(&it)?));
        return even?.minus(&odd?)?.times(&Expr::from(2).pow(&power)?).map(Some);
    }
    let shift = excess(a)?;
    let lowest = a.minus(&shift.into())?;
    let whole = match (lowest.is_one(), order) {
        (true, 1) => Ln.of(&one.minus(z)?)?.negated()?.over(z)?,
        (true, _) => Polylog.call(vec![order.into(), z.clone()])?.over(z)?,
        (false, 1) if lowest == Expr::ratio(1, 2) => {
            let (w, is_negative) = power::signed_root(z)?;
            if is_negative { Atan } else { Atanh }.of(&w)?.scaled(&2.into())?.over(&w)?
        }
        _ => return Ok(None),
    };
    let passed = sum_of(shift.min(0)..shift.max(0), |j| {
        z.pow(&j.into())?.times(&lowest.plus(&j.into())?.pow(&power)?)
    })?;
    whole.minus(&passed.times(&shift.signum().into())?)?.over(&z.pow(&shift.into())?).map(Some)
}

/// A convergent product of a rational function is one of values of gamma, at its roots and poles.
pub fn product(from: &Expr, f: &Expr, k: Name, steps: &mut Steps) -> Found {
    let symbol = Expr::symbol(k);
    let factors = one_period(f, k, from, true)?
        .map_or_else(|| f.substitute(k, &symbol.plus(from)?).map(|it| vec![it]), Ok)?;
    for factor in &factors {
        let Some((above, below)) = Poly::fraction(factor, k)? else { return Ok(None) };
        if above.degree() != below.degree() || above.leading() != below.leading() {
            return Ok(None);
        }
    }
    let (above, below) = Expr::product(factors)?.as_fraction()?;
    let (mut gammas, mut balance) = (Vec::new(), Expr::zero());
    for (polynomial, side) in [(below, 1), (above, -1)] {
        for (root, count) in
            if polynomial.is_free_of(k) { Vec::new() } else { roots_of(&polynomial, k)? }
        {
            let count = Expr::from(side * count as i64);
            balance = balance.plus(&root.times(&count)?)?;
            gammas.push(plain_gamma(&root.negated()?.multiplied_out()?)?.pow(&count)?);
        }
    }
    if !balance.multiplied_out()?.is_proved_zero()? {
        return Ok(None);
    }
    steps.remark("The factors are quotients of linear ones whose roots have the same sum. By Euler's product, each k + a gives 1/gamma(a), and gamma(a)*gamma(1 - a) = pi/sin(pi*a).", &[]);
    let value = Expr::product(gammas)?;
    let is_split = shows_complex(&value)
        && !value.any(&|part| part.argument_of(Gamma).is_some_and(shows_complex));
    let both = if is_split { parts(&value)? } else { None };
    both.map_or(Ok(value), |(re, im)| re.plus(&im.times(&Expr::i())?))?.simplify_fully().map(Some)
}

/// `gamma(a)`, by that of the one number which stands for all that differ from `a` or `-a` by a whole one.
fn plain_gamma(a: &Expr) -> Result<Expr> {
    let shift = excess(a)?;
    let lowest = a.minus(&shift.into())?;
    let gamma = match is_reflected(&lowest)? {
        true => {
            let sine = Sin.of(&Expr::pi().times(&lowest)?.multiplied_out()?)?;
            Expr::pi().over(&sine.times(&plain_gamma(&Expr::one().minus(&lowest)?)?)?)?
        }
        false => Gamma.of(&lowest)?,
    };
    gamma.times(&gosper::rising(&lowest.minus(&Expr::one())?, shift)?)
}
