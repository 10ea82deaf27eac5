//! Exponentials of linear functions, and the hyperbolic functions as such.

use super::domain::Domain;
use super::inversion::USUAL_NAMES;
use super::search::{Found, Search};
use super::surds;
use crate::math::calculus::basic::{self, as_linear};
use crate::math::calculus::harmonics::{CIRCULAR, HYPERBOLIC};
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Node};
use crate::math::{Name, Result};

/// The `r` with `part = c * exp(r*x)`.
fn rate(part: &Expr, x: Name) -> Option<Expr> {
    let Node::Power(base, exponent) = part.node() else { return None };
    let (slope, _) = as_linear(exponent, x).ok()?.filter(|_| base.is_free_of(x))?;
    slope.times(&Ln.of(base).ok()?).ok()
}

pub fn unfolded(f: &Expr, x: Name) -> Result<Expr> {
    basic::unfolded(&HYPERBOLIC.in_sines(f, x)?, x, &|function| matches!(function, Sinh | Cosh))
}

pub fn integrate(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let x = on.x;
    let (growth, rest): (Vec<Expr>, Vec<Expr>) =
        f.factors().iter().cloned().partition(|it| rate(it, x).is_some());
    let (a, rest) =
        (Expr::sum(growth.iter().filter_map(|factor| rate(factor, x)))?, Expr::product(rest)?);
    if rest.is_one() {
        let is_constant = a.is_constant() && a.equals(&Expr::zero())?.is_yes();
        let answer = if is_constant {
            f.substitute(x, &Expr::zero())?.times(&on.variable())?
        } else {
            f.over(&a)?
        };
        return search.conclude("exponential rule", &[], f, x, answer);
    }
    if let Some(angle) = CIRCULAR.angle(&rest, x).filter(|_| !growth.is_empty())
        && let Some((b, _)) = as_linear(angle, x)?
    {
        let above = a.times(&rest)?.minus(&rest.derivative(x)?)?.times(&Expr::product(growth)?)?;
        let rule =
            "integration by parts twice, after which the integral comes back and is solved for";
        return search.conclude(rule, &[], f, x, above.over(&a.square()?.plus(&b.square()?)?)?);
    }
    let plain = unfolded(f, x)?;
    let exponentials = plain.parts(&|part| rate(part, x).is_some());
    let rates: Vec<Expr> = exponentials.iter().filter_map(|part| rate(part, x)).collect();
    let name = on.fresh(USUAL_NAMES);
    let u = Expr::symbol(name);
    if let Some(unit) = basic::common_measure(&rates)? {
        let unit = if unit.looks_negative() && !rates.iter().all(Expr::looks_negative) {
            unit.negated()?
        } else {
            unit
        };
        let mut integrand = plain.clone();
        for (part, rate) in exponentials.iter().zip(&rates) {
            let power = u.pow(&rate.over(&unit)?.cancel()?)?;
            integrand =
                integrand.replace(part, &part.substitute(x, &Expr::zero())?.times(&power)?)?;
        }
        if integrand.is_free_of(x) {
            let (base, exponent) = (exponentials[0].split_power().0, unit.times(&on.variable())?);
            let g = base.pow(&exponent.over(&Ln.of(base)?)?)?;
            let integrand =
                surds::simplified(&integrand.over(&u.times(&unit)?)?, &on.mapped(name, &g))?;
            let Some(found) =
                search.substituted("substitution {} = {}", f, on, (name, &g), &integrand)?
            else {
                return Ok(None);
            };
            return search.put_back(
                (name, &g),
                &found,
                found.replace(&Ln.of(&u)?, &exponent)?.substitute(name, &g)?,
            );
        }
    }
    // A hyperbolic function alone with powers of x is better left to integration by parts.
    let is_mixed = f.any(&|part| {
        rate(part, x).is_some() || CIRCULAR.angle(part, x).is_some() || part.terms().len() > 1
    });
    if plain == *f || !is_mixed || !plain.is_modest() {
        return Ok(None);
    }
    search.rewritten("hyperbolic functions as exponentials", f, &plain.multiplied_out()?, on)
}
