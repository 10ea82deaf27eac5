//! Substitution: of an inner function whose derivative is a factor, or of one that can be inverted.

use super::domain::Domain;
use super::inversion::{USUAL_NAMES, solved};
use super::search::{Found, Search};
use super::{surds, trigonometric};
use crate::math::Ordered;
use crate::math::attempt;
use crate::math::calculus::basic::{self, as_linear};
use crate::math::calculus::factored::compact;
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Node};
use crate::math::number::Rational;
use crate::math::{Name, Result};

const MOST_CANDIDATES: usize = 24;

/// Puts `u` for `g`, and powers of `u` for the whole powers of a power `g`.
fn in_terms_of(f: &Expr, g: &Expr, u: &Expr) -> Result<Expr> {
    let ((base, exponent), (own_base, own_exponent)) = (g.split_power(), f.split_power());
    if base == own_base
        && let Some(count) = own_exponent.over(&exponent)?.as_integer()
    {
        return u.pow(&count.clone().into());
    }
    if f == g { Ok(u.clone()) } else { f.map_children(|child| in_terms_of(child, g, u)) }
}

/// The greatest common divisor of the exponents with which `x` occurs.
fn common_exponent(f: &Expr, x: Name) -> Option<Rational> {
    match f.split_power() {
        (base, exponent) if base.as_symbol() == Some(x) => {
            exponent.as_rational().map(|ratio| ratio.abs())
        }
        _ => f.children().try_fold(Rational::ZERO, |common, child| {
            Some(basic::gcd(&common, &common_exponent(child, x)?))
        }),
    }
}

/// `f / g'` as a function of `u = g`, if it is one.
fn divided(f: &Expr, g: &Expr, u: &Expr, x: Name) -> Result<Option<Expr>> {
    let slope = g.derivative(x)?;
    let is_modest = slope.is_modest() && slope.size() < 120;
    let slope = if is_modest && slope.any(&|part| part.terms().len() > 1) {
        compact(&slope, x)?
    } else {
        slope
    };
    let quotient = in_terms_of(f, g, u)?.over(&in_terms_of(&slope, g, u)?)?;
    let (varying, constant): (Vec<Expr>, Vec<Expr>) =
        g.terms().iter().cloned().partition(|term| !term.is_free_of(x));
    let whole = in_terms_of(&f.over(&slope)?, g, u)?;
    for form in [&quotient, &whole] {
        if form.is_free_of(x) {
            return Ok(Some(form.clone()));
        }
    }
    // With g = a + b k, what is left may be a function of k = (u - a)/b.
    if let ([only], false) = (varying.as_slice(), constant.is_empty()) {
        let (scale, kernel) = only.split_free(x)?;
        let rest = in_terms_of(&quotient, &kernel, &u.minus(&Expr::sum(constant)?)?.over(&scale)?)?;
        let is_worthwhile = |part: &Expr| match part.node() {
            Node::Power(base, exponent) => {
                base == u && exponent.as_integer().is_none_or(|n| n.abs() > 4.into())
            }
            _ => false,
        };
        let others = rest.factors().iter().filter(|factor| !is_worthwhile(factor));
        let is_simple =
            others.clone().all(|it| u.as_symbol().is_some_and(|u| basic::is_polynomial(it, u)));
        if rest.is_free_of(x) && rest.factors().iter().any(is_worthwhile) && is_simple {
            return Ok(Some(rest));
        }
    }
    let (_, stubborn) = quotient.split_free(x)?;
    if !stubborn.any(&|part| part.terms().len() > 1)
        || stubborn.size() > 80
        || !stubborn.is_modest()
    {
        return Ok(None);
    }
    let cancelled = in_terms_of(&compact(&stubborn, x)?, g, u)?;
    cancelled.is_free_of(x).then(|| quotient.split_free(x)?.0.times(&cancelled)).transpose()
}

pub fn of_inner_function(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let (x, u) = (on.x, on.fresh(USUAL_NAMES));
    let plain = basic::unfolded(f, x, &|function| matches!(function, Sec | Csc))?;
    let is_candidate = |part: &Expr| match part.node() {
        Node::Symbol(_) => false,
        // Several roots of x are better removed together.
        _ if surds::as_radical(part, x)
            .is_some_and(|(base, ratio)| base.as_symbol().is_some() && ratio.is_negative()) =>
        {
            false
        }
        Node::Power(base, exponent) => {
            base.is_free_of(x) || base.as_symbol().is_some() || exponent.as_integer().is_none()
        }
        _ => true,
    };
    let mut candidates =
        plain.parts(&|part| *part != plain && !part.is_free_of(x) && is_candidate(part));
    candidates.truncate(MOST_CANDIDATES);
    if let Some(step) = common_exponent(&plain.times(&on.variable())?, x)
        .filter(|step| step.is_integer() && *step > Rational::ONE)
    {
        candidates.push(on.variable().pow(&step.into())?);
    }
    let mut options = Vec::new();
    for g in candidates {
        search.effort.spend(1 + plain.size() / 8)?;
        let Some(integrand) = attempt(divided(&plain, &g, &Expr::symbol(u), x))?.flatten() else {
            continue;
        };
        // A linear change, or one to 1/x, helps only if it makes a power or a function simpler.
        let is_trivial = as_linear(&g, x)?.is_some() || g.split_power().1 == (-1).into();
        let is_outer = |part: &Expr| match part.node() {
            Node::Power(base, exponent) => {
                *exponent == g || *base == g && plain.factors().contains(part)
            }
            Node::Call(function, inner) => {
                inner[0] == g && (!function.takes_angle() || g.split_power().1 == (-1).into())
            }
            _ => false,
        };
        if !is_trivial || plain.any(&is_outer) {
            options.push((integrand.split_free(u)?.1.size(), g, integrand));
        }
    }
    options.order_by_key(|option| option.0);
    options.truncate(3);
    search.first(options, |search, (_, g, integrand)| {
        search.change("substitution {} = {}", f, on, (u, &g), &integrand)
    })
}

/// `f dx` in the new variable, given `x` as a function of it.
pub fn pulled_back(f: &Expr, on: &Domain, (u, g): (Name, &Expr), inverse: &Expr) -> Result<Expr> {
    let shortened = |part: Expr| match part.node() {
        Node::Call(..) => part.map_children(|inner| surds::simplified(inner, &on.mapped(u, g))),
        _ => Ok(part),
    };
    let integrand =
        f.substitute(on.x, inverse)?.rewrite(&shortened)?.times(&inverse.derivative(u)?)?;
    surds::simplified(&integrand, &on.mapped(u, g))
}

/// Makes a logarithm or an inverse function the variable, or the argument of another function.
pub fn by_inverting(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let (x, u) = (on.x, on.fresh(USUAL_NAMES));
    let mut candidates = Vec::new();
    for part in f.parts(&|part| !part.is_free_of(x)).into_iter().rev() {
        match part.node() {
            Node::Call(function, inner) if *function == Ln || function.inverted().is_some() => {
                candidates.extend([part.clone(), inner[0].clone()]);
            }
            Node::Call(_, inner) => candidates.push(inner[0].clone()),
            Node::Power(base, exponent) if base.is_free_of(x) => candidates.push(exponent.clone()),
            _ => {}
        }
    }
    search.first(candidates, |search, g| {
        if let Node::Call(function @ (Asin | Acos | Atan | Asinh), inner) = g.node() {
            return trigonometric::by_inverse(search, f, on, *function, &inner[0]);
        }
        let is_useless = as_linear(&g, x)?.is_some()
            || g.split_power().1.as_integer().is_some_and(|n| n.abs() > 1.into());
        let Some(inverse) = solved(&g, &Expr::symbol(u), on)?.filter(|_| !is_useless) else {
            return Ok(None);
        };
        let integrand = pulled_back(&f.replace(&g, &Expr::symbol(u))?, on, (u, &g), &inverse)?;
        search.change("substitution {} = {}", f, on, (u, &g), &integrand)
    })
}
