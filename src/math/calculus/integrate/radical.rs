//! Substitutions that remove radicals.

use super::domain::Domain;
use super::inversion::{USUAL_NAMES, solved};
use super::search::{Found, Search};
use super::substitution::pulled_back;
use super::surds::{self, radicands, with_root};
use super::{quadratic, trigonometric};
use crate::math::calculus::basic;
use crate::math::calculus::factored::{Factored, compact};
use crate::math::calculus::poly::Poly;
use crate::math::expr::{Expr, Node};
use crate::math::{Name, Result};

pub fn integrate(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    if radicands(f, on.x).is_empty() {
        return Ok(None);
    }
    let normal = surds::normalised(f, on)?;
    if normal != *f {
        return search.rewritten("simplify the radicals", f, &normal, on);
    }
    let methods = [trigonometric::for_radical, quadratic::integrate, by_root, by_conjugate];
    search.first(methods, |search, method| method(search, f, on))
}

/// Roots of quotients of two linear functions of a power of `x`. These include Chebyshev's for binomials.
fn candidates(f: &Expr, on: &Domain, is_last_resort: bool) -> Result<Vec<(Expr, i64)>> {
    let x = on.x;
    let inner: Vec<_> =
        radicands(f, x).into_iter().filter(|(base, _)| radicands(base, x).is_empty()).collect();
    let common =
        inner.iter().fold(1, |common, (_, index)| num_integer::lcm(common, *index).min(1 << 20));
    let (mut linear, mut ratios) = (Vec::new(), Vec::new());
    for (base, index) in inner.iter().filter(|(base, _)| basic::is_polynomial(base, x)) {
        let mut rest = Expr::one();
        for (factor, _) in Factored::of(base, x)?.powers {
            if factor.as_symbol().is_none() {
                rest = rest.times(&factor)?;
            }
            if basic::as_linear(&factor, x)?.is_some() && !linear.contains(&factor) {
                linear.push(factor);
            }
        }
        if let Some(binomial) = Poly::of(&rest, x)?.filter(|binomial| binomial.degree() > 1) {
            let (rest, power) =
                (rest.multiplied_out()?, on.variable().pow(&binomial.degree().into())?);
            ratios.extend([(rest.clone(), *index), (rest.over(&power)?, *index)]);
        }
    }
    // Inside a transcendental function, a quotient is worse than the root that it removes.
    if f.any(&|part| matches!(part.node(), Node::Call(..)) && !part.is_free_of(x))
        && !is_last_resort
    {
        ratios.clear();
    } else if let [a, b] = linear.as_slice() {
        ratios.push((a.over(b)?, common));
    }
    // Two square roots of linear functions look best as one of a quadratic function.
    let is_plain = |(base, _): &(Expr, i64)| {
        Poly::of(base, x).is_ok_and(|it| it.is_none_or(|it| it.degree() == 1))
    };
    let plain = inner.iter().filter(|radicand| is_plain(radicand)).cloned();
    Ok(if common == 2 {
        plain.chain(ratios).collect()
    } else {
        ratios.into_iter().chain(plain).collect()
    })
}

fn by_root(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    by_one_of(search, f, on, candidates(f, on, false)?)
}

fn by_any_root(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let tried = candidates(f, on, false)?;
    by_one_of(
        search,
        f,
        on,
        candidates(f, on, true)?.into_iter().filter(|root| !tried.contains(root)).collect(),
    )
}

fn by_one_of(search: &mut Search, f: &Expr, on: &Domain, roots: Vec<(Expr, i64)>) -> Found {
    let (u, count) = (on.fresh(USUAL_NAMES), radicands(f, on.x).len());
    search.first(roots, |search, (radicand, index)| {
        let on_branch = |search: &mut Search, on: &Domain| {
            search.effort.spend(4 * f.size())?;
            let radicand = if index % 2 == 0 && on.is_negative(&radicand) {
                radicand.negated()?
            } else {
                radicand.clone()
            };
            let Some(inverse) = solved(&radicand, &Expr::symbol(u).pow(&index.into())?, on)? else {
                return Ok(None);
            };
            let g = surds::normalised(&radicand.pow(&Expr::ratio(1, index))?, on)?;
            let integrand = pulled_back(
                &with_root(f, &radicand, index, &Expr::symbol(u))?,
                on,
                (u, &g),
                &inverse,
            )?;
            let is_progress = radicands(&integrand, u).len() < count;
            if is_progress {
                search.change("rationalising substitution {} = {}", f, on, (u, &g), &integrand)
            } else {
                Ok(None)
            }
        };
        let degree = Poly::fraction(&radicand, on.x)?
            .map_or(1, |(above, below)| above.degree().max(below.degree()));
        match degree > 1 && (degree % 2 == 0 || index % 2 == 0) {
            true => search.for_each_sign(&on.variable(), on, |search, _, on| on_branch(search, on)),
            false => on_branch(search, on),
        }
    })
}

/// Multiplies above and below by the conjugate, for a square root in a sum below the bar.
fn by_conjugate(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let y = Name::new("y'");
    let roots = radicands(f, on.x).into_iter().rev().filter(|(_, index)| *index == 2);
    search.first(roots, |search, (square, _)| {
        let g = with_root(f, &square, 2, &Expr::symbol(y))?;
        if !basic::is_rational(&g, y) || g.as_fraction()?.1.grouped_by(y)?.len() < 2 {
            return Ok(None);
        }
        let Some((a, b)) = surds::split_over_root(&g, y, &square)? else { return Ok(None) };
        let same = compact(&a, on.x)?.plus(&compact(&b, on.x)?.times(&square.sqrt()?)?)?;
        search.rewritten("rationalise the denominator", f, &same, on)
    })
}

pub fn last_resorts(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    if radicands(f, on.x).is_empty() || surds::normalised(f, on)? != *f {
        return Ok(None);
    }
    search.first([by_euler, by_any_root, by_quotient], |search, method| method(search, f, on))
}

/// Euler's substitutions make both `x` and the root `y` of `a x² + b x + c` rational in `u`.
fn by_euler(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let (x, name) = (on.variable(), on.fresh(USUAL_NAMES));
    let u = Expr::symbol(name);
    search.first(radicands(f, on.x), |search, (square, index)| {
        let Some(q) = Poly::of(&square, on.x)?.filter(|q| q.degree() == 2 && index == 2) else {
            return Ok(None);
        };
        let ([c, b, a], y) = ([0, 1, 2].map(|k| q.coefficient(k)), square.sqrt()?);
        let (g, inverse, root);
        if !on.is_negative(&a) {
            let slope = a.sqrt()?;
            g = y.plus(&slope.times(&x)?)?;
            inverse = u.square()?.minus(&c)?.over(&b.plus(&Expr::product([
                2.into(),
                slope.clone(),
                u.clone(),
            ])?)?)?;
            root = u.minus(&slope.times(&inverse)?)?;
        } else {
            let gap = b.square()?.minus(&a.times(&c)?.scaled(&4.into())?)?.sqrt()?;
            let zero = |gap: Expr| Expr::reduced(&gap.minus(&b)?.over(&a.plus(&a)?)?);
            let (first, second) = (zero(gap.clone())?, zero(gap.negated()?)?);
            g = y.over(&x.minus(&first)?)?;
            inverse = a
                .times(&second)?
                .minus(&first.times(&u.square()?)?)?
                .over(&a.minus(&u.square()?)?)?;
            root = u.times(&inverse.minus(&first)?)?;
        }
        search.effort.spend(8 * f.size())?;
        let integrand = pulled_back(&with_root(f, &square, 2, &root)?, on, (name, &g), &inverse)?;
        search.change("Euler's substitution {} = {}", f, on, (name, &g), &integrand)
    })
}

/// Some integrals with the root `y` of a cubic or a quartic become rational with `u = n(x)/y`.
fn by_quotient(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let (x, u, one) = (on.variable(), on.fresh(USUAL_NAMES), Expr::one());
    let [(radicand, index)] = &radicands(f, on.x)[..] else { return Ok(None) };
    let (y, mut numerators) =
        (radicand.pow(&Expr::ratio(1, *index))?, vec![x.clone(), one.clone()]);
    if !basic::is_polynomial(radicand, on.x) {
        return Ok(None);
    }
    for shift in [one.clone(), one.negated()?] {
        numerators.extend([x.plus(&shift)?, x.square()?.plus(&shift)?, x.plus(&shift)?.square()?]);
    }
    search.first(numerators, |search, numerator| {
        search.effort.spend(2 * f.size())?;
        let (g, w) = (numerator.over(&y)?, numerator.pow(&(*index).into())?.over(radicand)?);
        // f dx = r dw/w, with r a rational function of w, times a power of u.
        let scaled = compact(&f.times(&w)?.over(&compact(&w.derivative(on.x)?, on.x)?)?, on.x)?;
        for power in 1..*index {
            let rest = scaled.over(&g.pow(&power.into())?)?;
            if let Some(r) = as_function_of(&rest, &w, on.x, u)? {
                let integrand = r.substitute(u, &Expr::symbol(u).pow(&(*index).into())?)?;
                let integrand = Expr::product([
                    integrand,
                    (*index).into(),
                    Expr::symbol(u).pow(&(power - 1).into())?,
                ])?;
                return search.change("substitution {} = {}", f, on, (u, &g), &integrand);
            }
        }
        Ok(None)
    })
}

/// A rational function `r` is one of `w = p/q` if it does not depend on `x` modulo `p - u q`.
fn as_function_of(r: &Expr, w: &Expr, x: Name, u: Name) -> Result<Option<Expr>> {
    const HIGHEST_DEGREE: usize = 16;
    let Some(((above, below), (p, q))) = Poly::fraction(r, x)?.zip(Poly::fraction(w, x)?) else {
        return Ok(None);
    };
    let (degree, inner) = (above.degree().max(below.degree()), p.degree().max(q.degree()));
    if inner == 0 || degree % inner != 0 || degree > HIGHEST_DEGREE {
        return Ok(None);
    }
    let modulus = p.minus(&q.scaled(&Expr::symbol(u))?)?;
    let (ratio, rest) = above.modulo(&modulus)?.div_rem(&below.modulo(&modulus)?)?;
    Ok((rest.is_zero() && ratio.degree() == 0).then(|| ratio.coefficient(0)))
}
