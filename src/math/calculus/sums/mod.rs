//! Closed forms of sums and products. With symbols in the bounds, they hold for ranges that are not reversed.

mod binomial;
mod convergence;
mod gosper;
mod infinite;
mod known;
mod numeric;
mod period;
mod power;
mod slow;
mod waves;
mod zeilberger;

pub use convergence::converges;
pub use numeric::{enclose_product, enclose_sum};

use std::collections::BTreeMap;

use self::gosper::shifted;
use super::basic::{self, as_linear, product_of, sum_of};
use super::breaks::Range;
use super::definite::shortened;
use super::factored::{Factored, compact};
use super::limit::{Approach, of_sequence};
use crate::math::attempt;
use crate::math::decide::{Claim, Fact, Facts, fresh_name};
use crate::math::expr::Function::*;
use crate::math::expr::{Condition, Expr, Relation, Signs, Step, Steps};
use crate::math::number::Integer;
use crate::math::simplify::factorials::as_binomial;
use crate::math::simplify::rationalise::{Roots, rationalised};
use crate::math::{Name, Result};

/// Terms are paired off for telescoping if they are at most this far apart.
const FARTHEST_SHIFT: i64 = 4;

pub enum Closed {
    Value(Expr),
    Diverges,
    Unknown,
}

/// The terms of a sum or the factors of a product.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub from: &'a Expr,
    pub to: &'a Expr,
    pub f: &'a Expr,
    pub k: Name,
    /// Where `f` has a value as it was written.
    pub domain: &'a [Condition],
}

impl Terms<'_> {
    pub fn sum(self, steps: &mut Steps) -> Result<Closed> {
        self.closed(closed_sum, steps)
    }

    pub fn product(self, steps: &mut Steps) -> Result<Closed> {
        self.closed(closed_product, steps)
    }

    fn closed(
        self,
        close: fn(&Expr, &Expr, &Expr, Name, &mut Steps) -> Result<Closed>,
        steps: &mut Steps,
    ) -> Result<Closed> {
        let Self { from, to, f, k, domain } = self;
        let (facts, is_taken) =
            (Facts::in_force(), |name| [from, to].iter().any(|end| !end.is_free_of(name)));
        // The index needs a name that neither the ends nor the facts use.
        if is_taken(k) || facts.mention(k) {
            let own = fresh_name(k.as_str(), &|name| is_taken(name) || !f.is_free_of(name));
            let symbol = Expr::symbol(own);
            let domain = domain
                .iter()
                .map(|condition| condition.substitute(k, &symbol))
                .collect::<Result<Vec<_>>>()?;
            return Terms { f: &f.substitute(k, &symbol)?, k: own, domain: &domain, ..self }
                .closed(close, steps);
        }
        // Every term must have a value, on one branch.
        if from.infinite_sign().is_some() || !hold_throughout(domain, k, from, to)? {
            steps.remark("It is not proved that every term has a value.", &[]);
            return Ok(Closed::Unknown);
        }
        if f.any(&|part| changes_branch(part, k)) {
            steps.remark(
                "For a negative base, some of the powers are real roots and others are not.",
                &[],
            );
            return Ok(Closed::Unknown);
        }
        let value = match close(from, to, f, k, steps)? {
            Closed::Value(value) => value,
            other => return Ok(other),
        };
        // A divisor of the closed form may vanish only on a thin set. That is said, unless it is a
        // polynomial in the ends and so in plain sight.
        for divisor in value
            .restrictions()?
            .into_iter()
            .filter(|own| own.1 == Relation::Unequal && !facts.judge(own).is_yes())
        {
            let is_plain = |name| {
                is_taken(name)
                    && !facts.has_no_exceptions(name)
                    && basic::is_polynomial(&divisor.0, name)
            };
            if divisor.0.symbols().into_iter().all(is_plain) {
                continue;
            }
            let bounds = divisor.0.symbols().into_iter().filter(|&name| is_taken(name));
            let facts = facts.with(bounds.map(|name| Fact::Whole(Expr::symbol(name))));
            let facts = facts.given(
                to.minus(from)
                    .ok()
                    .filter(|width| !width.is_constant())
                    .map(|width| Condition(width, Relation::AtLeast)),
            );
            if facts.judge(&divisor).is_yes() {
                continue;
            }
            if !facts.decide(Claim::Generic(&divisor.0)).is_yes() {
                return Ok(Closed::Unknown);
            }
            let line = divisor.line()?;
            steps.record(|| Step::Remark("This assumes {}.", vec![line]));
        }
        Ok(Closed::Value(value))
    }
}

/// Whether it is a power like `x^(k/6)`, which for a negative `x` is no geometric sequence.
fn changes_branch(part: &Expr, k: Name) -> bool {
    let (base, exponent) = part.split_power();
    let denominators = (exponent.terms().iter())
        .filter_map(|term| Some(term.split_coefficient().0.as_rational()?.denominator().clone()));
    let common = denominators.fold(Integer::ONE, |all, own| all.lcm(&own));
    let is_mixed = common.is_even() && common.trailing_zeros() + 1 < common.bits();
    is_mixed && !exponent.is_free_of(k) && !base.is_proved_nonnegative()
}

fn closed_sum(from: &Expr, to: &Expr, f: &Expr, k: Name, steps: &mut Steps) -> Result<Closed> {
    let found = attempt(antidifference(f, k, from))?.flatten();
    let Some(total) = found
        .map(|it| {
            hold_throughout(&it.restrictions()?, k, from, &to.plus(&Expr::one())?)
                .map(|is| is.then_some(it))
        })
        .transpose()?
        .flatten()
    else {
        steps.remark("The terms are not the differences of a sum of hypergeometric terms that Gosper's algorithm finds, and they do not telescope.", &[]);
        return without_antidifference(from, to, f, k, steps);
    };
    let sentence = "Each term is S({} + 1) - S({}) with S = {}, found by Gosper's algorithm, by pairing terms or by summing waves by parts, so the sum telescopes.";
    steps.remark(sentence, &[&Expr::symbol(k), &Expr::symbol(k), &total]);
    let Some(start) = attempt(total.substitute(k, from))? else { return Ok(Closed::Unknown) };
    let end = match to.infinite_sign() {
        None => total.substitute(k, &to.plus(&Expr::one())?)?,
        Some(_) => match attempt(of_sequence(&total, k))? {
            Some(Approach::To(limit)) if limit.infinite_sign().is_none() => {
                steps.remark("Towards infinity S tends to {}.", &[&limit]);
                limit
            }
            Some(Approach::To(_) | Approach::Oscillates) => return Ok(Closed::Diverges),
            _ => return without_antidifference(from, to, f, k, steps),
        },
    };
    // Summing waves by parts brings in half steps, which the bounds then join.
    let is_wave = |part: &Expr| part.argument_of(Sin).or(part.argument_of(Cos)).is_some();
    let has_half_steps =
        total.any(&|part| is_wave(part) && part.is_free_of(k) && !f.any(&|own| own == part));
    // Such a divisor may cancel from the value, though it is zero for some bound.
    let with_terms = Facts::in_force().given(
        to.minus(from)
            .ok()
            .filter(|it| !it.is_constant())
            .map(|it| Condition(it, Relation::AtLeast)),
    );
    let may_vanish = |divisor: &Condition| {
        let has_bound =
            divisor.0.symbols().iter().any(|&name| !from.is_free_of(name) || !to.is_free_of(name));
        has_bound && divisor.0.any(&is_wave) && !with_terms.judge(divisor).is_yes()
    };
    if has_half_steps && total.restrictions()?.iter().any(may_vanish) {
        steps.remark("S may have no value for some bounds.", &[]);
        return Ok(Closed::Unknown);
    }
    let value = end.minus(&start)?.rewrite(&|part| match has_half_steps && is_wave(&part) {
        true => part.map_children(Expr::multiplied_out),
        false => Ok(part),
    })?;
    neatest(&value).map(Closed::Value)
}

fn without_antidifference(
    from: &Expr,
    to: &Expr,
    f: &Expr,
    k: Name,
    steps: &mut Steps,
) -> Result<Closed> {
    if let Some(value) = attempt(zeilberger::sum(from, to, f, k, steps))?.flatten() {
        return Ok(Closed::Value(value));
    }
    if to.infinite_sign().is_none() {
        return Ok(Closed::Unknown);
    }
    match known::series(from, f, k, steps)? {
        Closed::Unknown => infinite::series(from, f, k, steps),
        found => Ok(found),
    }
}

/// Factored, if that is no longer than it is multiplied out.
fn neatest(value: &Expr) -> Result<Expr> {
    let Some(&symbol) = value.symbols().first().filter(|_| value.is_modest()) else {
        return shortened(value);
    };
    let factored = attempt(Factored::of(value, symbol).and_then(|it| it.product()))?;
    let forms = factored.into_iter().chain([value.multiplied_out()?, value.clone()]);
    Ok(forms.min_by_key(Expr::size).unwrap_or_else(|| value.clone()))
}

/// Whether no divisor or the like is zero at a whole step from `from`, up to `to`. What also holds a
/// parameter is zero on a thin set only.
fn hold_throughout(domain: &[Condition], k: Name, from: &Expr, to: &Expr) -> Result<bool> {
    let (symbol, mut known) = (Expr::symbol(k), vec![Fact::Every(k), Fact::Whole(Expr::symbol(k))]);
    let mut ends =
        [Expr::infinity(std::cmp::Ordering::Less), Expr::infinity(std::cmp::Ordering::Greater)];
    for (place, (end, relation, room)) in
        [(from, Relation::AtLeast, -1), (to, Relation::AtMost, 1)].into_iter().enumerate()
    {
        if end.infinite_sign().is_none() {
            known.push(Fact::Holds(Condition(symbol.minus(end)?, relation)));
        }
        if end.is_constant() {
            ends[place] = end.plus(&Expr::ratio(room, 2))?;
        }
    }
    let facts = Facts::in_force().with(known);
    let may_fail = |condition: &&Condition| {
        !condition.1.allows(std::cmp::Ordering::Equal) && !condition.0.is_free_of(k)
    };
    for Condition(divisor, _) in domain.iter().filter(may_fail) {
        let is_whole = |name| {
            !from.is_free_of(name)
                || !to.is_free_of(name)
                || facts.decide(Claim::Whole(&Expr::symbol(name))).is_yes()
        };
        let has_parameter = divisor
            .symbols()
            .into_iter()
            .any(|name| !is_whole(name) && !facts.has_no_exceptions(name));
        let is_natural =
            |u: Result<Expr>| u.is_ok_and(|u| facts.signs(&u).is_within(Signs::NONNEGATIVE));
        let is_counting = as_binomial(divisor)
            .is_some_and(|(n, j)| is_natural(Ok(j.clone())) && is_natural(n.minus(j)));
        if has_parameter || is_counting || facts.decide(Claim::Zero(divisor)).is_no() {
            continue;
        }
        let zeros = attempt(Range { x: k, from: &ends[0], to: &ends[1] }.zeros(divisor))?.flatten();
        let is_missed = |zero: &Expr| {
            let is_beyond =
                |end, relation| facts.decide(Claim::Order(zero, relation, end)).is_yes();
            facts.decide(Claim::Whole(zero)).is_no()
                || is_beyond(from, Relation::Less)
                || is_beyond(to, Relation::Greater)
        };
        if !zeros.is_some_and(|zeros| zeros.iter().all(is_missed)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// An `S` with `S(k + 1) - S(k) = f(k)`.
fn antidifference(f: &Expr, k: Name, from: &Expr) -> Result<Option<Expr>> {
    let on_range =
        Facts::in_force().given([Condition(Expr::symbol(k).minus(from)?, Relation::AtLeast)]);
    let logarithms = |part: Expr| match part
        .argument_of(Ln)
        .filter(|inner| basic::is_rational(inner, k) && !inner.is_free_of(k))
    {
        Some(inner) => {
            let Factored { constant, powers } = Factored::of(inner, k)?;
            let is_plain = constant.is_proved_positive()
                && powers.iter().all(|(factor, _)| on_range.signs(factor) == Signs::POSITIVE);
            if is_plain {
                sum_of(&powers, |(factor, count)| Ln.of(factor)?.times(&(*count).into()))?
                    .plus(&Ln.of(&constant)?)
            } else {
                Ok(part)
            }
        }
        None => Ok(part),
    };
    let mut groups: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
    let f = f.rewrite(&logarithms)?;
    let spread =
        if basic::is_rational(&f, k) || !f.is_modest() { f } else { basic::distributed(&f)? };
    for term in spread.terms() {
        let (rational, rest) = gosper::split(term, k)?;
        groups.entry(rest).or_default().push(rational);
    }
    let (mut found, mut open) = (Vec::new(), Vec::new());
    for (rest, rationals) in groups {
        let rational = compact(&Expr::sum(rationals)?, k)?;
        let term = rational.times(&rest)?;
        let ratio = if term.is_zero() { continue } else { gosper::ratio(&term, k)? };
        match ratio.map(|ratio| gosper::certificate(&ratio, k)).transpose()?.flatten() {
            Some(certificate) => {
                found.push(compact(&certificate.times(&rational)?, k)?.times(&rest)?)
            }
            None => open.push(term),
        }
    }
    let rest = match paired_off(open.clone(), k)? {
        None => match of_waves(&Expr::sum(open.clone())?, k, from)? {
            None => on_range.enforce(|| of_roots(&Expr::sum(open)?, k))?,
            found => found,
        },
        paired => paired,
    };
    rest.map(|rest| Expr::sum(found.into_iter().chain([rest]))).transpose()
}

/// An antidifference of terms that telescope once their denominator is freed of a sum of roots.
fn of_roots(f: &Expr, k: Name) -> Result<Option<Expr>> {
    let is_root = |part: &Expr| part.split_power().1 == Expr::ratio(1, 2) && !part.is_free_of(k);
    if !f.any(&is_root) || !f.is_modest() {
        return Ok(None);
    }
    let facts = Facts::in_force();
    let apart = |part: Expr| match part.split_power() {
        (base, exponent) if exponent.as_integer().is_none() => {
            facts.evaluate(&base.factor()?.pow(&exponent)?)
        }
        _ => Ok(part),
    };
    let (mut free, mut sums) = (Vec::new(), Vec::new());
    for factor in f.rewrite(&apart)?.factors() {
        let is_sum =
            factor.split_power().0.terms().len() > 1 && factor.split_power().0.any(&is_root);
        if is_sum { &mut sums } else { &mut free }.push(factor.clone());
    }
    let (above, below) = rationalised(Expr::product(sums)?.as_fraction()?, Roots::All)?;
    let weight = Expr::product(free)?.over(&below)?;
    paired_off(above.terms().iter().map(|term| term.times(&weight)).collect::<Result<_>>()?, k)
}

/// An antidifference of terms with sines and cosines.
fn of_waves(f: &Expr, k: Name, from: &Expr) -> Result<Option<Expr>> {
    let (mut found, mut plain) = (Vec::new(), Vec::new());
    for term in super::harmonics::CIRCULAR.linearised(f, k)?.terms() {
        match waves::antidifference(term, k)? {
            Some(own) => found.push(own),
            None => plain.push(term.clone()),
        }
    }
    if found.is_empty() {
        return Ok(None);
    }
    antidifference(&Expr::sum(plain)?, k, from)?
        .map(|rest| rest.plus(&Expr::sum(found)?))
        .transpose()
}

/// Moves each term that is a shift of another onto it: `g(k + h) - g(k)` is the difference of `g(k) + … + g(k + h - 1)`.
fn paired_off(mut open: Vec<Expr>, k: Name) -> Result<Option<Expr>> {
    let mut found = Vec::new();
    'terms: while let Some(term) = open.pop() {
        for place in 0..open.len() {
            for h in (-FARTHEST_SHIFT..=FARTHEST_SHIFT).filter(|&h| h != 0) {
                let moved = shifted(&term, k, -h)?.expand()?;
                let share = moved.over(&open[place].expand()?)?;
                if share.is_free_of(k) {
                    found.push(
                        sum_of(h.min(0)..h.max(0), |j| shifted(&moved, k, j))?
                            .times(&h.signum().into())?,
                    );
                    open[place] = open[place].times(&share.plus(&Expr::one())?)?;
                    open.retain(|term| !term.is_zero());
                    continue 'terms;
                }
            }
        }
        return Ok(None);
    }
    Expr::sum(found).map(Some)
}

fn closed_product(from: &Expr, to: &Expr, f: &Expr, k: Name, steps: &mut Steps) -> Result<Closed> {
    let n = if to.infinite_sign().is_some() { Expr::symbol("n'".into()) } else { to.clone() };
    let found = if from.infinite_sign().is_none() {
        attempt(partial_product(from, &n, f, k))?.flatten()
    } else {
        None
    };
    let Some(partial) = found else {
        if to.infinite_sign().is_some()
            && let Some(value) = attempt(infinite::product(from, f, k, steps))?.flatten()
        {
            return Ok(Closed::Value(value));
        }
        steps.remark(
            "The factors are not made of constants, powers and linear factors that stay positive.",
            &[],
        );
        return Ok(Closed::Unknown);
    };
    steps.remark(
        "A constant factor gives a power, exponents are summed, and each linear factor gives a quotient of factorials.",
        &[],
    );
    let partial = if partial.is_constant() {
        partial
    } else {
        attempt(partial.simplify())?.unwrap_or(partial)
    };
    if to.infinite_sign().is_none() {
        return Ok(Closed::Value(partial));
    }
    steps.remark("The infinite product is the limit of the finite ones.", &[]);
    Ok(match attempt(of_sequence(&partial, "n'".into()))? {
        Some(Approach::To(limit)) if limit.infinite_sign().is_none() => {
            Closed::Value(shortened(&limit)?)
        }
        Some(Approach::To(_) | Approach::Oscillates) => Closed::Diverges,
        _ => Closed::Unknown,
    })
}

fn partial_product(from: &Expr, to: &Expr, f: &Expr, k: Name) -> Result<Option<Expr>> {
    let (powers, rest): (Vec<Expr>, Vec<Expr>) =
        f.factors().iter().cloned().partition(|it| !it.split_power().1.is_free_of(k));
    let Factored { mut constant, powers: lines } = Factored::of(&Expr::product(rest)?, k)?;
    let mut factors = Vec::new();
    for power in &powers {
        let (base, exponent) = power.split_power();
        match closed_sum(from, to, &exponent, k, &mut Steps::off())? {
            Closed::Value(total) if base.is_free_of(k) => factors.push(base.pow(&total)?),
            _ => return Ok(None),
        }
    }
    for (line, count) in lines {
        let Some((slope, offset)) = as_linear(&line, k)? else { return Ok(None) };
        let shift = offset.over(&slope)?;
        let before = from.plus(&shift)?.minus(&Expr::one())?;
        if !before.plus(&Expr::one())?.is_proved_positive() {
            return Ok(None);
        }
        constant = constant.times(&slope.pow(&count.into())?)?;
        factors.push(product_of([(to.plus(&shift)?, count), (before, -count)], |(u, count)| {
            Factorial.of(&u)?.pow(&count.into())
        })?);
    }
    Expr::product(factors)?.times(&constant.pow(&to.minus(from)?.plus(&Expr::one())?)?).map(Some)
}
