//! Proofs that a formula is zero at most on a thin set.
//!
//! An analytic function on a connected set is zero everywhere or almost nowhere, so there one value
//! settles it. `abs(x) + x` shows why nothing less will do.

use std::collections::BTreeMap;

use super::breaks::{has_cuts, own_breaks};
use super::{Facts, Judge};
use crate::math::Ordered;
use crate::math::expr::functions::Break;
use crate::math::expr::{ByForm, Expr, Function, Node, Oracle, Signs};
use crate::math::number::{ComplexBall, Number, Rational};
use crate::math::{Name, Result};

const BITS: u32 = 192;
/// The breaks may cut the space of the symbols into this many cells.
const MOST_CELLS: usize = 64;
/// Derivatives, cases and conjugates are taken this many times over.
const DEEPEST: usize = 4;

pub fn is_proved(facts: &Facts, value: &Expr) -> bool {
    let judge = Judge::new(facts);
    judge
        .evaluate(value)
        .and_then(|value| prove(&judge, &with_symbols_for_unknowns(&value)?, DEEPEST))
        .unwrap_or(false)
}

/// Nothing is known of `f(x)`, so it is as free as a symbol.
fn with_symbols_for_unknowns(value: &Expr) -> Result<Expr> {
    let mut plain = value.clone();
    let is_unknown =
        |part: &Expr| part.any(&|inner| matches!(inner.node(), Node::Apply(..))) && part.is_held();
    for (place, unknown) in value.parts(&is_unknown).iter().enumerate().rev() {
        plain = plain.replace(unknown, &Expr::symbol(Name::new(&format!("f'{place}"))))?;
    }
    Ok(plain)
}

fn prove(judge: &Judge, value: &Expr, depth: usize) -> Result<bool> {
    let deeper = |judge: &Judge, value: &Expr| {
        if depth > 0 && judge.spend(value.size()) {
            prove(judge, value, depth - 1)
        } else {
            Ok(false)
        }
    };
    match value.node() {
        _ if value.is_constant() => return Ok(judge.is(value, Signs::NONZERO)),
        Node::Product(factors) => {
            return factors
                .iter()
                .try_fold(true, |all, factor| Ok(all && prove(judge, factor, depth)?));
        }
        Node::Power(base, _) => return prove(judge, base, depth),
        Node::Call(Function::Abs | Function::Sign, inner) => return prove(judge, &inner[0], depth),
        _ => {}
    }
    // Whole symbols leave no room around a point, except in a polynomial; and some have no exceptions.
    let is_tied = |x: Name| {
        judge.facts.has_no_exceptions(x)
            || judge.is_whole(&Expr::symbol(x))
                && value.any(&|part| {
                    matches!(part.node(), Node::Call(..)) && !part.is_free_of(x)
                        || !part.split_power().1.is_free_of(x) && !judge.is(part, Signs::POSITIVE)
                })
    };
    let free: Vec<Name> = value.symbols().into_iter().filter(|&x| !is_tied(x)).collect();
    if free.len() == value.symbols().len() && is_nonzero_in_every_cell(judge, value)?
        || judge.is(value, Signs::NONZERO)
    {
        return Ok(true);
    }
    if let Some(cases) = judge.cases(value)? {
        let is_thin = |case: &Judge| {
            case.facts.conditions().last().is_some_and(|last| {
                last.1.signs() == Signs::ZERO && is_proved(&judge.facts, &last.0)
            })
        };
        return cases.iter().try_fold(true, |all, (judge, case)| {
            Ok(all && (is_thin(judge) || deeper(judge, case)?))
        });
    }
    // A product is zero wherever a factor is.
    if with_conjugate(value)?.map_or(Ok(false), |norm| deeper(judge, &norm))? {
        return Ok(true);
    }
    // What is zero on a whole range has no slope there.
    for x in free {
        if deeper(judge, &value.derivative(x)?)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// `a² - b²c` for `a + b√c`.
fn with_conjugate(value: &Expr) -> Result<Option<Expr>> {
    let is_root = |factor: &&Expr| {
        !factor.is_constant()
            && factor
                .split_power()
                .1
                .as_rational()
                .is_some_and(|ratio| *ratio.denominator() == 2.into())
    };
    let Some(root) =
        value.terms().iter().flat_map(Expr::factors).filter(is_root).max_by_key(|root| root.size())
    else {
        return Ok(None);
    };
    let (rooted, plain): (Vec<Expr>, Vec<Expr>) =
        value.terms().iter().cloned().partition(|term| term.factors().contains(root));
    let norm = Expr::sum(plain)?.square()?.minus(&Expr::sum(rooted)?.square()?)?;
    norm.is_modest().then(|| norm.multiplied_out()).transpose()
}

/// Where every corner and cut lies at a rational value of one symbol, they leave a grid of cells.
fn is_nonzero_in_every_cell(judge: &Judge, value: &Expr) -> Result<bool> {
    let mut cuts: BTreeMap<Name, Vec<Rational>> =
        value.symbols().into_iter().map(|x| (x, Vec::new())).collect();
    for part in value.parts(&|part| !part.is_constant() && has_cuts(part)) {
        let Some(breaks) =
            own_breaks(&part)?.filter(|_| part.children().all(|child| judge.is_real(child)))
        else {
            return Ok(false);
        };
        for own in breaks.iter().filter(|own| !own.argument().is_constant()) {
            let Break::Zero { of, .. } = own else { return Ok(false) };
            let Some(&x) = of.symbols().first().filter(|_| of.is_modest()) else {
                return Ok(false);
            };
            match of.coefficients(x)?.as_deref() {
                Some([b, a])
                    if let Some(place) = b.over(a)?.negated()?.as_rational()
                        && a.is_constant() =>
                {
                    cuts.entry(x).or_default().push(place)
                }
                _ if ByForm.is(of, Signs::NONZERO) && !has_poles(of) => {}
                _ => return Ok(false),
            }
        }
        // An argument with a pole comes back from infinity on another branch.
        if part.children().any(has_poles) {
            return Ok(false);
        }
    }
    let mut points: Vec<Vec<(Name, ComplexBall)>> = vec![Vec::new()];
    for (count, (x, mut places)) in cuts.into_iter().enumerate() {
        places.order();
        places.dedup();
        let share = scattered(count, 0);
        let mut samples: Vec<Rational> =
            places.windows(2).map(|pair| &pair[0] + (&pair[1] - &pair[0]) * &share).collect();
        samples.extend(places.first().map(|first| first - &share));
        samples.push(places.last().map_or_else(|| share.clone(), |last| last + &share));
        if points.len() * samples.len() > MOST_CELLS {
            return Ok(false);
        }
        let extended = |point: &Vec<_>| {
            samples
                .iter()
                .map(|at| {
                    [point.clone(), vec![(x, Number::from(at.clone()).to_ball(BITS))]].concat()
                })
                .collect::<Vec<_>>()
        };
        points = points.iter().flat_map(extended).collect();
    }
    Ok(points
        .iter()
        .all(|point| value.enclose_at(point, BITS).is_ok_and(|ball| ball.excludes_zero())))
}

fn has_poles(value: &Expr) -> bool {
    value.any(&|part| {
        !part.is_constant()
            && !has_cuts(part)
            && own_breaks(part).is_ok_and(|all| {
                all.is_none_or(|all| {
                    all.iter().any(|own| {
                        !own.argument().is_constant() && !ByForm.is(own.argument(), Signs::NONZERO)
                    })
                })
            })
    })
}

/// A number between 0 and 1 that is unlikely to be special.
fn scattered(place: usize, trial: usize) -> Rational {
    Rational::of(
        (((place + 2).pow(3) * (7919 + 104 * trial) + 541 * trial) % 10_007 + 101) as i64,
        10_111,
    )
}

/// Whether a value at a point that the facts allow refutes that it is zero throughout.
pub fn is_nonzero_at_a_point(facts: &Facts, value: &Expr) -> bool {
    let is_free = value.symbols().into_iter().all(|x| !facts.mention(x));
    let at = |(place, x): (usize, Name)| (x, Number::from(scattered(place, 1)).to_ball(BITS));
    let point: Vec<_> = value.symbols().into_iter().enumerate().map(at).collect();
    is_free
        && !value.has_held_limit()
        && value.enclose_at(&point, BITS).is_ok_and(|ball| ball.excludes_zero())
}
