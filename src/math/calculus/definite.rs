//! Definite integrals: the fundamental theorem, piece by piece between the points where anything may go wrong.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::basic::{self, as_linear, sum_of};
use super::breaks::Range;
use super::classical::by_gamma;
use super::integrate::{is_elementary_at_once, is_special};
use super::limit::{Approach, one_sided};
use super::parts::parts;
use super::{INT, antiderivative, classical, quadrature};
use crate::math::attempt;
use crate::math::decide::{Claim, Facts, breaks, decide, fresh_name, has_cuts};
use crate::math::expr::functions::Break;
use crate::math::expr::{Condition, Expr, Function, Line, Relation, Signs, Steps};
use crate::math::interval::{Probe, Side};
use crate::math::number::{Ball, ComplexBall};
use crate::math::{Error, Name, Result};

/// The steps of at most this many pieces are shown.
const MOST_SHOWN: usize = 6;

pub enum Definite {
    Value(Expr),
    /// It diverges at this point, which may be infinite.
    Diverges(Expr),
    /// The integrand is not real at this point.
    NotReal(Expr),
    Unknown,
}

fn held(from: &Expr, to: &Expr, f: &Expr, x: Name) -> Result<Expr> {
    INT.hold(x, f, vec![from.clone(), to.clone()])
}

pub fn definite(from: &Expr, to: &Expr, f: &Expr, x: Name, steps: &mut Steps) -> Result<Definite> {
    if from.is_complex_constant() || to.is_complex_constant() {
        return Err(Error::invalid("needs real bounds"));
    }
    let is_taken = |name| [from, to].iter().any(|end| !end.is_free_of(name));
    if is_taken(x) || Facts::in_force().mention(x) {
        let own = fresh_name(x.as_str(), &|name| is_taken(name) || !f.is_free_of(name));
        return definite(from, to, &f.substitute(x, &Expr::symbol(own))?, own, steps);
    }
    if from == to || f.is_zero() {
        steps.remark("The integral over no width, or of 0, is 0.", &[]);
        return Ok(Definite::Value(Expr::zero()));
    }
    if super::impulse::has_impulse(f, x) {
        return super::impulse::between(from, to, f, x, steps);
    }
    // With n whole, `sin(pi*n)/n` would be 0 before its divisor was seen.
    let (facts, range) = (Facts::in_force(), Range { x, from, to });
    Ok(match facts.loosened(&|_| true).enforce(|| for_real_parameters(range, f, steps))? {
        Definite::Value(value) => match with_exceptions(shortened(&value)?, range, f, steps)? {
            Definite::Value(value) if !facts.is_empty() => Definite::Value(facts.evaluate(&value)?),
            other => other,
        },
        other => other,
    })
}

fn for_real_parameters(range: Range, f: &Expr, steps: &mut Steps) -> Result<Definite> {
    let Range { x, from, to } = range;
    let is_plain = from.is_constant() && to.is_constant();
    // One formula for all bounds is the better answer, where there is one.
    let general = if is_plain {
        Definite::Unknown
    } else {
        between_symbols(Range { x, from, to }, f, steps)?
    };
    let order = match general {
        Definite::Unknown
            if !is_plain && decide(Claim::Order(from, Relation::AtMost, to)).is_yes() =>
        {
            Some(Ordering::Less)
        }
        Definite::Unknown => from.compare(to)?,
        _ => None,
    };
    Ok(match order {
        Some(Ordering::Equal) => Definite::Value(Expr::zero()),
        Some(Ordering::Less) => in_order(range, f, steps)?,
        Some(Ordering::Greater) => {
            steps.rewrite(
                "turn the bounds round",
                &[],
                &held(from, to, f, x)?,
                &held(to, from, f, x)?.negated()?,
            );
            return Ok(match definite(to, from, f, x, steps)? {
                Definite::Value(value) => Definite::Value(value.negated()?),
                other => other,
            });
        }
        None => general,
    })
}

/// A search that fails is slow, so the classical methods come before all but a brief one.
fn in_order(range: Range, f: &Expr, steps: &mut Steps) -> Result<Definite> {
    let is_plain = basic::is_rational(f, range.x)
        || f.first_piecewise(&|_| true).is_some()
        || is_elementary_at_once(f, range.x)?
        || attempt(by_gamma(f, range))?.flatten().is_some();
    if !is_plain && let Some(value) = classical::integral(f, range, steps)? {
        return Ok(Definite::Value(value));
    }
    Ok(match (Pieces { f, known: HashMap::new(), steps }).over(range)? {
        Definite::Unknown if is_plain => {
            classical::integral(f, range, steps)?.map_or(Definite::Unknown, Definite::Value)
        }
        found => found,
    })
}

/// A value may divide by what is zero for some parameters. That is a thin set, unless the parameter
/// is an integer: `cos(n*x)` then gets a case for `n = 0`.
fn with_exceptions(mut value: Expr, range: Range, f: &Expr, steps: &mut Steps) -> Result<Definite> {
    let facts = Facts::in_force();
    let divisors = |of: &Expr| {
        Ok::<_, Error>(of.restrictions()?.into_iter().filter(|own| own.1 == Relation::Unequal))
    };
    let given: Vec<Condition> = divisors(f)?.collect();
    let mut factors: Vec<Expr> = Vec::new();
    for Condition(divisor, _) in
        divisors(&value)?.filter(|own| !given.contains(own) && !facts.judge(own).is_yes())
    {
        let is_whole = divisor.is_modest() && facts.decide(Claim::Whole(&divisor)).is_yes();
        let product = if is_whole { divisor.factor()? } else { divisor };
        for (base, _) in product.factors().iter().map(Expr::split_power) {
            factors.extend(
                (!factors.contains(base) && !facts.decide(Claim::Zero(base)).is_no())
                    .then(|| base.clone()),
            );
        }
    }
    for divisor in factors {
        let wholes: Vec<Name> = divisor
            .symbols()
            .into_iter()
            .filter(|&name| facts.decide(Claim::Whole(&Expr::symbol(name))).is_yes())
            .collect();
        let line = wholes
            .last()
            .filter(|_| wholes.len() == divisor.symbols().len())
            .map(|&n| Ok::<_, Error>((n, as_linear(&divisor, n)?)))
            .transpose()?;
        match line {
            Some((n, Some((slope, offset)))) if slope.is_constant() => {
                let root = offset.over(&slope)?.negated()?;
                let [from, to, f] = [range.from, range.to, f].map(|part| part.substitute(n, &root));
                let Some(Definite::Value(special)) =
                    attempt(definite(&from?, &to?, &f?, range.x, &mut Steps::off()))?
                else {
                    return Ok(Definite::Unknown);
                };
                steps.remark(
                    "For {} = {} the integral is {}.",
                    &[&Expr::symbol(n), &root, &special],
                );
                let is_special = Line::equation(&Expr::symbol(n), &root);
                value = is_special
                    .choose(&mut |holds| Ok(if holds { &special } else { &value }.clone()))?;
            }
            None if facts.decide(Claim::Generic(&divisor)).is_yes() => {}
            _ => return Ok(Definite::Unknown),
        }
    }
    Ok(Definite::Value(value))
}

pub(super) fn shortened(value: &Expr) -> Result<Expr> {
    const LARGEST: usize = 300;
    let is_small = value.size() <= LARGEST && value.is_modest() && value.as_number().is_none();
    let spread = if is_small { basic::distributed(value)? } else { value.clone() };
    let shorter = if is_small && value.is_constant() { attempt(spread.simplify())? } else { None };
    Ok(shorter.unwrap_or(if spread.size() <= value.size() { spread } else { value.clone() }))
}

/// With unknown bounds, the integrand and its antiderivative must be continuous wherever they may reach.
fn between_symbols(range: Range, f: &Expr, steps: &mut Steps) -> Result<Definite> {
    let (x, below, above) =
        (range.x, Expr::infinity(Ordering::Less), Expr::infinity(Ordering::Greater));
    let is_continuous = |f: &Expr| {
        let Some(conditions) = breaks(f, x)? else { return Ok(false) };
        conditions.iter().try_fold(true, |all, condition| -> Result<bool> {
            let Break::Zero { of, is_mild } = condition else { return Ok(false) };
            let zeros =
                || attempt(Range { x, from: &below, to: &above }.zeros(of)).map(Option::flatten);
            Ok(all
                && (*is_mild && as_linear(of, x)?.is_some()
                    || zeros()?.is_some_and(|zeros| zeros.is_empty())))
        })
    };
    let on_each_side = |f: &Expr| {
        let is_on = |from, to| {
            Ok::<_, Error>(closed(Range { x, from, to })?.decide(Claim::Continuous(f, x)).is_yes())
        };
        let is_possible = |from, to| !decide(Claim::Order(from, Relation::Less, to)).is_no();
        [(range.from, range.to), (range.to, range.from)]
            .into_iter()
            .try_fold(true, |all, (from, to)| {
                Ok::<_, Error>(all && (!is_possible(from, to) || is_on(from, to)?))
            })
    };
    let is_continuous = |f: &Expr| Ok::<_, Error>(is_continuous(f)? || on_each_side(f)?);
    let found = if is_continuous(f)? { antiderivative(f, x, steps)? } else { None };
    let Some(primitive) =
        found.map(|it| is_continuous(&it).map(|is| is.then_some(it))).transpose()?.flatten()
    else {
        steps.remark(
            "No antiderivative was proved continuous for all values that the bounds may take.",
            &[],
        );
        return Ok(Definite::Unknown);
    };
    let at = |end: &Expr| match end.infinite_sign() {
        Some(_) => attempt(one_sided(&primitive, x, end, Side::Lower, &mut Steps::off())),
        None => Ok(attempt(primitive.substitute(x, end))?.map(Approach::To)),
    };
    Ok(match (at(range.from)?, at(range.to)?) {
        (Some(Approach::To(start)), Some(Approach::To(end))) => {
            match (start.infinite_sign(), end.infinite_sign()) {
                (None, None) => {
                    let value = end.minus(&start)?;
                    steps.rewrite(
                        "the fundamental theorem of calculus",
                        &[],
                        &held(range.from, range.to, f, x)?,
                        &value,
                    );
                    Definite::Value(value)
                }
                (Some(_), _) => Definite::Diverges(range.from.clone()),
                _ => Definite::Diverges(range.to.clone()),
            }
        }
        _ => Definite::Unknown,
    })
}

/// The facts in force, with the variable in the range or at one of its ends.
fn closed(range: Range) -> Result<Facts> {
    let mut sides = Vec::new();
    for (end, relation) in [(range.from, Relation::AtLeast), (range.to, Relation::AtMost)] {
        if end.infinite_sign().is_none() {
            sides.push(Condition(Expr::symbol(range.x).minus(end)?, relation));
        }
    }
    Ok(Facts::in_force().given(sides))
}

struct Pieces<'a> {
    f: &'a Expr,
    /// Antiderivatives that hold on all reals.
    known: HashMap<Expr, Option<Expr>>,
    steps: &'a mut Steps,
}

impl Pieces<'_> {
    fn over(&mut self, range: Range) -> Result<Definite> {
        let (f, x) = (self.f, range.x);
        if is_odd_and_continuous(f, range)? {
            self.steps.remark(
                "The integrand is continuous, and odd about the middle of the range, so the halves cancel.",
                &[],
            );
            return Ok(Definite::Value(Expr::zero()));
        }
        let Some(stops) = range.stops(f)? else {
            self.steps
                .remark("The points where the integrand may jump or be singular were not all found exactly.", &[]);
            return Ok(diverging_end(f, range)?.map_or(Definite::Unknown, Definite::Diverges));
        };
        let pieces: Vec<Range> =
            stops.windows(2).map(|pair| Range { x, from: &pair[0], to: &pair[1] }).collect();
        if self.steps.is_on() && (2..=MOST_SHOWN).contains(&pieces.len()) {
            let apart = sum_of(&pieces, |piece| held(piece.from, piece.to, f, x))?;
            self.steps.rewrite(
                "split where the integrand may jump or be singular",
                &[],
                &held(range.from, range.to, f, x)?,
                &apart,
            );
        }
        let mut values = Some(Vec::new());
        for (count, &piece) in pieces.iter().enumerate() {
            let (mut silent, inner) = (Steps::off(), piece.inner_point()?);
            let g = piece.resolved(f)?;
            // No step has a break inside the piece, so what is not real at one point is not real at any.
            let is_complex = |part: &Expr| {
                !part.is_free_of(x)
                    && part.substitute(x, &inner).is_ok_and(|value| value.is_proved(Signs::NONREAL))
            };
            if !g.any(&Expr::is_complex_constant) && g.any(&is_complex) {
                return Ok(Definite::NotReal(inner));
            }
            let steps = if count < MOST_SHOWN { &mut *self.steps } else { &mut silent };
            let found = if values.is_some() {
                on_piece(&g, piece, &mut self.known, steps)?
            } else {
                Definite::Unknown
            };
            match found {
                Definite::Value(value) => {
                    values.iter_mut().for_each(|values| values.push(value.clone()))
                }
                Definite::Unknown => match diverging_end(&g, piece)? {
                    Some(end) => return Ok(Definite::Diverges(end)),
                    None => values = None,
                },
                other => return Ok(other),
            }
        }
        values.map_or(Ok(Definite::Unknown), |values| Expr::sum(values).map(Definite::Value))
    }
}

fn is_odd_and_continuous(f: &Expr, range: Range) -> Result<bool> {
    if range.from.infinite_sign().or(range.to.infinite_sign()).is_some()
        || f.symbols().len() != 1
        || !range.from.is_constant()
        || !range.to.is_constant()
        || basic::is_polynomial(f, range.x)
    {
        return Ok(false);
    }
    let mirror = range.from.plus(range.to)?.minus(&Expr::symbol(range.x))?;
    let is_continuous =
        || Ok(Probe::new(f, range.x, range.span()?)?.breaks(range.span()?)?.is_empty());
    Ok(f.substitute(range.x, &mirror)?.plus(f)?.is_zero()
        && attempt(is_continuous())? == Some(true))
}

/// The integral of a function that is analytic inside the range.
fn on_piece(
    f: &Expr,
    range: Range,
    known: &mut HashMap<Expr, Option<Expr>>,
    steps: &mut Steps,
) -> Result<Definite> {
    let x = range.x;
    if !known.contains_key(f) {
        known.insert(f.clone(), antiderivative(f, x, steps)?);
    }
    // Euler's integral says in one step what a special function's limits would.
    let is_euler = || attempt(by_gamma(f, range)).is_ok_and(|found| found.flatten().is_some());
    let general = known.get(f).cloned().flatten().filter(|it| !is_special(it) || !is_euler());
    let found = general
        .as_ref()
        .map_or(Ok(Definite::Unknown), |primitive| by_primitive(primitive, f, range, steps))?;
    if !matches!(found, Definite::Unknown) {
        return Ok(found);
    }
    // The range may settle signs that the integrand alone leaves open.
    let facts = range.facts()?;
    let has_signs = |part: &Expr| {
        !part.is_free_of(x) && has_cuts(part) && part.argument_of(Function::Atan).is_none()
    };
    let settled = facts.evaluate(f)?;
    let local = if settled != *f || general.is_some() || f.symbols().len() > 1 && f.any(&has_signs)
    {
        facts.enforce(|| antiderivative(&settled, x, steps))?
    } else {
        None
    };
    let Some(primitive) =
        local.filter(|local| Some(local) != general.as_ref() && !(is_special(local) && is_euler()))
    else {
        let value = attempt(by_gamma(f, range))?.flatten();
        match &value {
            Some(value) => steps.rewrite(
                "Euler's integral for gamma",
                &[],
                &held(range.from, range.to, f, x)?,
                value,
            ),
            None => steps.remark("No antiderivative of {} was found.", &[f]),
        }
        return Ok(value.map_or(Definite::Unknown, Definite::Value));
    };
    by_primitive(&primitive, f, range, steps)
}

fn by_primitive(primitive: &Expr, f: &Expr, range: Range, steps: &mut Steps) -> Result<Definite> {
    let (x, primitive) = (range.x, Facts::in_force().evaluate(primitive)?);
    let Some(stops) = range.stops(&primitive)? else {
        steps.remark("The antiderivative was not proved continuous on the range.", &[]);
        return Ok(Definite::Unknown);
    };
    let mut terms = Vec::new();
    for pair in stops.windows(2) {
        for (end, side, sign) in [(&pair[1], Side::Lower, 1), (&pair[0], Side::Upper, -1)] {
            match attempt(one_sided(&primitive, x, end, side, &mut Steps::off()))? {
                Some(Approach::To(limit)) if limit.infinite_sign().is_none() => {
                    terms.push(limit.scaled(&sign.into())?)
                }
                Some(Approach::To(_) | Approach::Oscillates) => {
                    return Ok(Definite::Diverges(end.clone()));
                }
                Some(Approach::Nowhere) | None => {
                    steps.remark("The limit of the antiderivative at {} was not found.", &[end]);
                    return Ok(Definite::Unknown);
                }
            }
        }
    }
    if let [_, inner @ .., _] = stops.as_slice() {
        inner.iter().take(MOST_SHOWN).for_each(|point| {
            steps.remark(
                "The antiderivative may jump at {}, so its limits on both sides are taken.",
                &[point],
            )
        });
    }
    let value = Expr::sum(terms)?;
    let rule = "the fundamental theorem of calculus: {} is proved continuous inside, and is taken to its limit at each end";
    steps.rewrite(rule, &[&primitive], &held(range.from, range.to, f, x)?, &value);
    Ok(Definite::Value(value))
}

/// The comparison test: an end near which `f` is at least a constant over the distance, or at infinity over `x`.
fn diverging_end(f: &Expr, range: Range) -> Result<Option<Expr>> {
    let x = Expr::symbol(range.x);
    for (end, side) in [(range.from, Side::Upper), (range.to, Side::Lower)] {
        let distance = if end.infinite_sign().is_some() { x.clone() } else { x.minus(end)? };
        if let Some(Approach::To(limit)) =
            attempt(one_sided(&f.times(&distance)?, range.x, end, side, &mut Steps::off()))?
            && limit.sign()?.is_some_and(Ordering::is_ne)
        {
            return Ok(Some(end.clone()));
        }
    }
    Ok(None)
}

/// The value by quadrature.
pub fn enclose(
    from: &Expr,
    to: &Expr,
    f: &Expr,
    x: Name,
    values: &[(Name, ComplexBall)],
    bits: u32,
) -> Result<ComplexBall> {
    let order = from.compare(to)?;
    if order == Some(Ordering::Greater) {
        return Ok(-&enclose(to, from, f, x, values, bits)?);
    }
    let of_real = |f: &Expr| {
        if f.is_zero() || order == Some(Ordering::Equal) {
            return Ok(Ball::ZERO);
        }
        let stops = if from.is_constant() && to.is_constant() {
            Range { x, from, to }.stops(f)?
        } else {
            None
        };
        if let Some(stops) = stops.as_ref().filter(|_| f.has_cases()) {
            return stops.windows(2).try_fold(Ball::ZERO, |sum, pair| {
                let piece = Range { x, from: &pair[0], to: &pair[1] }.resolved(f)?;
                Ok(sum + quadrature::integral(&piece, x, pair, true, values, bits)?)
            });
        }
        let is_smooth = stops.is_some();
        quadrature::integral(
            f,
            x,
            &stops.unwrap_or_else(|| vec![from.clone(), to.clone()]),
            is_smooth,
            values,
            bits,
        )
    };
    match f.any(&Expr::is_complex_constant).then(|| parts(f)).transpose()?.flatten() {
        Some((re, im)) => Ok(ComplexBall { re: of_real(&re)?, im: of_real(&im)? }),
        None => Ok(of_real(f)?.into()),
    }
}
