//! Antiderivatives. A search derives one by identities under proved conditions, and a numerical
//! comparison of its derivative with the integrand stands guard over that.

mod domain;
mod exponential;
mod fractions;
mod inversion;
mod modular;
mod parts;
mod quadratic;
mod radical;
mod rational;
mod risch;
mod roots;
pub(super) mod sample;
mod search;
mod special;
mod substitution;
mod surds;
mod table;
mod tidy;
mod trigonometric;
mod verify;

use self::domain::Domain;
use self::search::Search;
pub(super) use self::special::is_special;
use super::{INTEGRATE, basic};
use crate::math::attempt;
use crate::math::decide::{Claim, Facts, decide, fresh_name};
use crate::math::expr::Function::*;
use crate::math::expr::{Condition, Expr, Line, Node, Relation, Step, Steps};
use crate::math::{Name, Result};

/// The work allowed for each round of the search, in nodes of the formulas that it looks at.
const EFFORT: usize = 12_000;

/// The integral, not worked out.
pub fn held(f: &Expr, x: Name) -> Result<Expr> {
    INTEGRATE.call(vec![f.clone(), Expr::symbol(x)])
}

/// The names of the methods, in the order in which they are tried.
pub fn methods() -> impl Iterator<Item = &'static str> {
    search::METHODS
        .iter()
        .map(|method| method.0)
        .chain(["the Risch-Norman method", "the special functions"])
}

/// Whether a brief search by the methods of a course finds an antiderivative.
pub(super) fn is_elementary_at_once(f: &Expr, x: Name) -> Result<bool> {
    let Some(on) = attempt(Domain::of(f, x))? else { return Ok(false) };
    let found = Search::new(EFFORT / 16, false, false).trying(|search| search.solve(f, &on))?;
    Ok(found.is_some())
}

/// A function whose derivative is `f` wherever `f` is real and analytic, if one is found.
pub fn antiderivative(f: &Expr, x: Name, steps: &mut Steps) -> Result<Option<Expr>> {
    let (constant, rest) = f.split_free(x)?;
    if rest.is_one() {
        steps.remark(
            "The integrand does not depend on {}, so it is multiplied by it.",
            &[&Expr::symbol(x)],
        );
        return constant.times(&Expr::symbol(x)).map(Some);
    }
    // The search knows only real, exact formulas without jumps. All else is reduced to those.
    if super::impulse::has_impulse(f, x) {
        return super::impulse::of_impulses(f, x, steps);
    }
    if super::impulse::has_step(f, x) {
        return super::impulse::of_steps(f, x, steps);
    }
    if f.any(&|part| basic::is_unknown_function(part, x)) {
        steps.remark(
            "The integrand holds a function of {} about which nothing is known.",
            &[&Expr::symbol(x)],
        );
        return Ok(None);
    }
    if let Some(choice) =
        f.parts(&|part| matches!(part.node(), Node::Cases(_)) && !part.is_free_of(x)).pop()
    {
        return by_cases(f, &choice, x, steps);
    }
    // A held or inexact constant becomes a symbol with its sign.
    let is_opaque = |part: &Expr| part.is_held() || part.as_number().is_some_and(|n| !n.is_exact());
    if let Some(opaque) = f.parts(&is_opaque).pop() {
        let name = fresh_name("c", &|name| name == x || !f.is_free_of(name));
        steps.remark("Write {} for the constant {}.", &[&Expr::symbol(name), &opaque]);
        let known = Relation::allowing(Facts::in_force().signs(&opaque))
            .map(|relation| Condition(Expr::symbol(name), relation));
        if opaque.is_complex_constant() && opaque.as_number().is_none() {
            return Ok(None);
        }
        let general = f.replace(
            &opaque,
            &Expr::symbol(if opaque.is_complex_constant() { name.complex() } else { name }),
        )?;
        let found =
            Facts::in_force().given(known).enforce(|| antiderivative(&general, x, steps))?;
        return found
            .map(|found| {
                found.substitute_all(&[(name, opaque.clone()), (name.complex(), opaque.clone())])
            })
            .transpose();
    }
    if f.any(&Expr::is_complex_constant) {
        let parts = f
            .real_and_imaginary()?
            .filter(|(re, im)| ![re, im].iter().any(|it| it.any(&Expr::is_complex_constant)));
        let Some((re, im)) = parts else { return Ok(None) };
        steps.remark(
            "The real part {} and the imaginary part {} are integrated apart.",
            &[&re, &im],
        );
        let both = antiderivative(&re, x, steps)?.zip(antiderivative(&im, x, steps)?);
        return both.map(|(re, im)| re.plus(&im.times(&Expr::i())?)).transpose();
    }
    Ok(attempt(verified(f, x, steps))?.flatten())
}

/// Each branch on its own. Where a linear test changes, a constant makes the two meet.
fn by_cases(f: &Expr, choice: &Expr, x: Name, steps: &mut Steps) -> Result<Option<Expr>> {
    let (Node::Cases(cases), mut found) = (choice.node(), Vec::new()) else { return Ok(None) };
    for (condition, branch) in choice.branches()?.unwrap_or_default() {
        let line = condition.line()?;
        steps.record(|| Step::Remark("Where {}:", vec![line]));
        let facts = Facts::in_force().given([condition]);
        let Some(own) = facts
            .enforce(|| antiderivative(&facts.evaluate(&f.replace(choice, &branch)?)?, x, steps))?
        else {
            return Ok(None);
        };
        found.push(own);
    }
    let jump = match basic::as_linear(&cases.test()?, x)? {
        Some((slope, offset)) => {
            attempt(found[0].minus(&found[1])?.substitute(x, &offset.over(&slope)?.negated()?))?
        }
        None => None,
    };
    let jump = jump.filter(Expr::is_proved_real).unwrap_or_else(Expr::zero);
    cases.between(found[0].clone(), found[1].plus(&jump)?).map(Some)
}

/// The methods of a course come first, then Risch-Norman on the whole, then both together, and last the special functions.
fn verified(f: &Expr, x: Name, steps: &mut Steps) -> Result<Option<Expr>> {
    let plain = basic::unfolded(f, x, &|function| matches!(function, Log | Log2 | Min | Max))?;
    let (plain, on) = (with_common_bases(&plain, x)?, Domain::of(f, x)?);
    for round in 0..if special::may_apply(&plain, x) { 4 } else { 3 } {
        let mut search = Search::new(EFFORT, round == 2, steps.is_on());
        search.is_special = round == 3;
        let work = |search: &mut Search| match round {
            1 => risch::integrate(search, &plain, &on),
            _ => search.solve(&plain, &on),
        };
        let Some(found) = search.trying(work)? else { continue };
        for candidate in tidy::forms(&found, f, &on)? {
            let candidate = with_angles_for_areas(candidate)?;
            if !has_generic_divisors(&candidate, f, x)? {
                continue;
            }
            let Some(count) = attempt(verify::agreements(&candidate, f, x))?.flatten() else {
                continue;
            };
            if steps.is_on() {
                let taken = search.into_steps();
                let is_at_once = matches!(&taken[..], [Step::Rewrite { after: Line::Value(only), .. }] if *only == candidate);
                taken.into_iter().for_each(|step| steps.record(|| step));
                if !is_at_once {
                    steps.rewrite("altogether", &[], &held(f, x)?, &candidate);
                }
                state_divisors(&candidate, f, x, steps);
                steps.remark(
                    "Each step is an identity wherever the integrand is real. As a check this was differentiated, and the derivative agrees with the integrand to {} bits at each of {} points. Any constant may be added, and another on each interval where the formula is continuous.",
                    &[&verify::AGREEING_BITS.into(), &count.into()],
                );
            }
            return Ok(Some(candidate));
        }
        steps.remark(
            "A candidate was found, but its derivative was not confirmed on the whole domain.",
            &[],
        );
    }
    Ok(None)
}

/// `ln(1 + tanh(u)) - ln(1 - tanh(u))` is `2*u`.
fn with_angles_for_areas(mut found: Expr) -> Result<Expr> {
    for call in found.parts(&|part| part.argument_of(Tanh).is_some()) {
        let (above, below) =
            (Ln.of(&Expr::one().plus(&call)?)?, Ln.of(&Expr::one().minus(&call)?)?);
        let twice = Expr::sum(call.children().cloned())?.scaled(&2.into())?;
        let same = basic::distributed(&found.replace(&above, &below.plus(&twice)?)?)?;
        if found.any(&|part| *part == above) && same.size() < found.size() {
            found = same;
        }
    }
    Ok(found)
}

/// Writes `4^u` as `2^(2*u)` where `2^v` occurs too, so that one substitution serves both.
fn with_common_bases(f: &Expr, x: Name) -> Result<Expr> {
    let base_of = |part: &Expr| match part.node() {
        Node::Power(base, exponent) if !exponent.is_free_of(x) => {
            base.as_integer()?.to::<u64>().filter(|&base| base > 1)
        }
        _ => None,
    };
    let bases: Vec<u64> =
        f.parts(&|part| base_of(part).is_some()).iter().filter_map(base_of).collect();
    f.rewrite(&|part| {
        let Some(own) = base_of(&part) else { return Ok(part) };
        let is_root = |base: &u64| *base < own && base.pow(own.ilog(*base)) == own;
        match bases.iter().copied().filter(is_root).min() {
            Some(root) => {
                Expr::from(root as usize).pow(&part.split_power().1.times(&own.ilog(root).into())?)
            }
            None => Ok(part),
        }
    })
}

/// Whether what it divides by, and the integrand does not, is zero on a thin set of the parameters at most.
fn has_generic_divisors(antiderivative: &Expr, f: &Expr, x: Name) -> Result<bool> {
    let given = f.restrictions()?;
    let is_new = |own: &&Condition| {
        own.1 == Relation::Unequal && own.0.is_free_of(x) && !given.contains(own)
    };

    Ok(antiderivative
        .restrictions()?
        .iter()
        .filter(is_new)
        .all(|own| decide(Claim::Generic(&own.0)).is_yes()))
}

/// Names the special values of the other symbols at which the antiderivative fails, though the integrand is defined.
fn state_divisors(antiderivative: &Expr, f: &Expr, x: Name, steps: &mut Steps) {
    let divides =
        |part: &Expr| part.split_power().1.as_rational().is_some_and(|power| power.is_negative());
    let divisors = |of: &Expr| -> Vec<Expr> {
        let found = of.parts(&|part| divides(part) && part.is_free_of(x) && !part.is_constant());
        found.iter().map(|part| part.split_power().0.clone()).collect()
    };
    let mut stated = divisors(f);
    for divisor in divisors(antiderivative) {
        if !stated.contains(&divisor) && !divisor.is_proved_positive() {
            steps.remark("This assumes that {} is not 0.", &[&divisor]);
            stated.push(divisor);
        }
    }
}
