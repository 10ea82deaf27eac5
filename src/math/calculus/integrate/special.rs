//! Antiderivatives in special functions. They are tried only after the elementary methods have failed.

use super::domain::Domain;
use super::inversion::USUAL_NAMES;
use super::search::{Found, Search};
use super::{exponential, held};
use crate::math::calculus::basic::{self, as_linear, half};
use crate::math::calculus::harmonics::CIRCULAR;
use crate::math::calculus::poly::Poly;
use crate::math::expr::Function::*;
use crate::math::expr::{Constant, Expr, Node};
use crate::math::{Name, Result};

/// A method on the integrand, its rational factor and its other factor.
type Method = fn(&mut Search, &Expr, &Expr, &Expr, &Domain) -> Found;

/// Whether it holds a function or an exponential of `x`.
pub fn may_apply(f: &Expr, x: Name) -> bool {
    f.any(&|part| {
        !part.is_free_of(x)
            && (matches!(part.node(), Node::Call(..)) || !part.split_power().1.is_free_of(x))
    })
}

/// Whether it holds a function of those that only this method brings in.
pub fn is_special(f: &Expr) -> bool {
    f.any(&|part| {
        matches!(
            part.node(),
            Node::Call(Erfi | Si | Ci | Ei | FresnelS | FresnelC | Polylog | UpperGamma, _)
        )
    })
}

/// The exponent of a power of a positive constant, as one of e.
fn exponent(w: &Expr, x: Name) -> Result<Option<Expr>> {
    match w.node() {
        Node::Power(base, exponent) if base.is(Constant::E) => Ok(Some(exponent.clone())),
        Node::Power(base, exponent) if base.is_free_of(x) && base.is_proved_positive() => {
            exponent.times(&Ln.of(base)?).map(Some)
        }
        _ => Ok(None),
    }
}

pub fn integrate(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let x = on.x;
    let (rational, rest): (Vec<Expr>, Vec<Expr>) =
        f.factors().iter().cloned().partition(|factor| basic::is_rational(factor, x));
    let (r, w) = (Expr::product(rational)?, Expr::product(rest)?);
    if w.is_one() || f.terms().len() > 1 || !f.is_modest() {
        return Ok(None);
    }
    let methods: [Method; 6] =
        [of_quadratic, over_pole, of_logarithm, incomplete_gamma, of_bessel, by_parts];
    if let Some(found) = search.first(methods, |search, method| method(search, f, &r, &w, on))? {
        return Ok(Some(found));
    }
    let waves = CIRCULAR.linearised(&exponential::unfolded(&w, x)?, x)?;
    let split = basic::sum_of(r.apart(x)?.terms(), |term| {
        basic::sum_of(waves.terms(), |it| it.times(term))
    })?;
    if split.terms().len() == 1 {
        return Ok(None);
    }
    search.rewritten("partial fractions, and products of waves as sums", f, &split, on)
}

/// `done` plus the integral of `rest`.
fn with_rest(search: &mut Search, f: &Expr, done: Expr, rest: &Expr, on: &Domain) -> Found {
    let rule = "integration by parts";
    search.note(rule, &[], f, on.x, || done.plus(&held(rest, on.x)?))?;
    let rest = if rest.is_zero() { Some(rest.clone()) } else { search.solve(rest, on)? };
    rest.map(|rest| rest.plus(&done)).transpose()
}

/// A polynomial times the exponential, sine or cosine of a quadratic.
fn of_quadratic(search: &mut Search, f: &Expr, r: &Expr, w: &Expr, on: &Domain) -> Found {
    let (x, symbol, is_sine) = (on.x, on.variable(), w.argument_of(Sin).is_some());
    let (is_wave, inner) = match CIRCULAR.angle(w, x) {
        Some(angle) => (true, Some(angle.clone())),
        None => (false, exponent(w, x)?),
    };
    let Some(inner) = inner else { return Ok(None) };
    let Some((q, p)) = Poly::of(&inner, x)?.filter(|q| q.degree() == 2).zip(Poly::of(r, x)?) else {
        return Ok(None);
    };
    if p.degree() > 0 {
        let (quotient, remainder) = p.div_rem(&q.derivative()?)?;
        let outer = match (is_wave, is_sine) {
            (false, _) => w.clone(),
            (_, true) => Cos.of(&inner)?.negated()?,
            (_, false) => Sin.of(&inner)?,
        };
        let rest = remainder
            .at(&symbol)?
            .times(w)?
            .minus(&quotient.derivative()?.at(&symbol)?.times(&outer)?)?;
        return with_rest(search, f, quotient.at(&symbol)?.times(&outer)?, &rest, on);
    }
    let Some(sign) = on.sign(&q.leading()) else { return Ok(None) };
    let (sign, shift) = (Expr::from(sign as i32), half(&q.coefficient(1).over(&q.leading())?)?);
    let (size, u) = (q.leading().times(&sign)?, symbol.plus(&shift)?);
    let offset = q.coefficient(0).minus(&q.leading().times(&shift.square()?)?)?.multiplied_out()?;
    let answer = if is_wave {
        let scale = size.scaled(&2.into())?.over(&Expr::pi())?.sqrt()?;
        let (s, c) =
            (FresnelS.of(&scale.times(&u)?)?.times(&sign)?, FresnelC.of(&scale.times(&u)?)?);
        let (first, second) = if is_sine { (s, c) } else { (c, s.negated()?) };
        first.times(&Cos.of(&offset)?)?.plus(&second.times(&Sin.of(&offset)?)?)?.over(&scale)?
    } else {
        let function = if sign.is_one() { Erfi } else { Erf };
        let factor = half(&Expr::pi().over(&size)?.sqrt()?)?;
        Expr::product([factor, offset.exp()?, function.of(&size.sqrt()?.times(&u)?)?])?
    };
    let rule =
        "complete the square; what remains defines the error function or Fresnel's integrals";
    search.conclude(rule, &[], f, x, answer.times(r)?)
}

/// Over a power of a linear factor: parts lower the power, and a simple pole gives Ei, Si, Ci or the dilogarithm.
fn over_pole(search: &mut Search, f: &Expr, r: &Expr, w: &Expr, on: &Domain) -> Found {
    let (x, (line, power)) = (on.x, r.split_power());
    let Some(((c, d), order @ 1..)) =
        as_linear(line, x)?.zip(power.negated()?.as_integer().and_then(|n| n.to::<u8>()))
    else {
        return Ok(None);
    };
    if order > 1 {
        let raised = power.plus(&Expr::one())?;
        let g = line.pow(&raised)?.over(&raised.times(&c)?)?;
        return with_rest(search, f, g.times(w)?, &g.times(&w.derivative(x)?)?.negated()?, on);
    }
    let pole = d.over(&c)?.negated()?;
    let growth = exponent(w, x)?;
    let Some(inner) = growth.as_ref().or(w.children().last()) else { return Ok(None) };
    let Some((a, b)) = as_linear(inner, x)? else { return Ok(None) };
    let (u, k) =
        (a.times(&on.variable().minus(&pole)?)?.multiplied_out()?, a.times(&pole)?.plus(&b)?);
    let dilogarithm = |z: Expr| Polylog.call(vec![2.into(), z.multiplied_out()?]);
    let ci = || Ci.of(&Abs.of(&u)?);
    let answer = match w.node() {
        _ if growth.is_some() => k.exp()?.times(&Ei.of(&u)?)?,
        Node::Call(Sin, _) => Cos.of(&k)?.times(&Si.of(&u)?)?.plus(&Sin.of(&k)?.times(&ci()?)?)?,
        Node::Call(Cos, _) => Cos.of(&k)?.times(&ci()?)?.minus(&Sin.of(&k)?.times(&Si.of(&u)?)?)?,
        Node::Call(Ln, _) => match on.sign(&k) {
            Some(std::cmp::Ordering::Greater) => {
                Ln.of(&k)?.times(&Ln.of(line)?)?.minus(&dilogarithm(u.over(&k)?.negated()?)?)?
            }
            Some(std::cmp::Ordering::Less) => {
                let rest = Ln.of(&u.over(&k)?.negated()?.multiplied_out()?)?;
                w.times(&rest)?.plus(&dilogarithm(inner.over(&k)?)?)?
            }
            _ => return Ok(None),
        },
        Node::Call(Polylog, pair) if k.is_zero() && pair[0].is_free_of(x) => {
            Polylog.call(vec![pair[0].plus(&Expr::one())?, inner.clone()])?
        }
        _ => return Ok(None),
    };
    let rule = "measure from the pole; what remains defines a special function";
    search.conclude(rule, &[], f, x, answer.over(&c)?)
}

/// A power of `x` over a power of its logarithm.
fn of_logarithm(search: &mut Search, f: &Expr, _: &Expr, _: &Expr, on: &Domain) -> Found {
    let (logarithm, name) = (Ln.of(&on.variable())?, on.fresh(USUAL_NAMES));
    let is_below = |factor: &Expr| {
        *factor.split_power().0 == logarithm && factor.split_power().1.looks_negative()
    };
    if !f.factors().iter().any(is_below) {
        return Ok(None);
    }
    let u = Expr::symbol(name);
    let integrand =
        f.replace(&logarithm, &u)?.times(&on.variable())?.substitute(on.x, &u.exp()?)?;
    search.change("substitution {} = {}", f, on, (name, &logarithm), &integrand)
}

/// `x^p exp(-b x^q)` for positive `x` and `b`.
fn incomplete_gamma(search: &mut Search, f: &Expr, _: &Expr, _: &Expr, on: &Domain) -> Found {
    let (x, symbol) = (on.x, on.variable());
    let Some(decay) = f.factors().iter().find(|it| it.split_power().0.is(Constant::E)) else {
        return Ok(None);
    };
    let (u, rest) = (decay.split_power().1.negated()?, f.over(decay)?);
    let degree = |power: &Expr| match power.split_power() {
        _ if power.is_one() => Some(Expr::zero()),
        (base, exponent) => (*base == symbol && exponent.is_free_of(x)).then_some(exponent),
    };
    let (b, power) = u.split_free(x)?;
    let Some((p, q)) = degree(&rest).zip(degree(&power)) else { return Ok(None) };
    let s = p.plus(&Expr::one())?.over(&q)?;
    let is_plainer = s.scaled(&2.into())?.as_integer().is_some();
    if is_plainer
        || on.sign(&symbol) != Some(std::cmp::Ordering::Greater)
        || !b.is_proved_positive()
    {
        return Ok(None);
    }
    let answer = UpperGamma.call(vec![s.clone(), u])?.over(&q.times(&b.pow(&s)?)?)?.negated()?;
    search.conclude("the definition of the incomplete gamma function", &[], f, x, answer)
}

/// `(x^n J_n)' = x^n J_(n-1)` and `(x^-n J_n)' = -x^-n J_(n+1)`.
fn of_bessel(search: &mut Search, f: &Expr, _: &Expr, _: &Expr, on: &Domain) -> Found {
    for call in f.factors() {
        let Node::Call(function @ (BesselJ | BesselY | BesselI | BesselK), pair) = call.node()
        else {
            continue;
        };
        let (scale, weight) = (pair[1].over(&on.variable())?, f.over(call)?);
        let power = weight.derivative(on.x)?.times(&on.variable())?.over(&weight)?;
        if ![&scale, &power, &pair[0]].iter().all(|it| it.is_free_of(on.x)) {
            continue;
        }
        // Whichever way the order steps, what is left has a lower power; it vanishes when they fit.
        for step in [1, -1] {
            let order = pair[0].plus(&step.into())?;
            let excess = power.minus(&order.times(&step.into())?)?;
            let is_reached = half(&excess)?.as_integer().is_some_and(|n| !n.is_negative());
            if !is_reached {
                continue;
            }
            let sign = match function {
                BesselI => 1,
                BesselK => -1,
                _ => step,
            };
            let done = Expr::product([
                sign.into(),
                weight.clone(),
                function.call(vec![order, pair[1].clone()])?,
            ])?
            .over(&scale)?;
            let rest = done.times(&excess)?.over(&on.variable())?.negated()?;
            return with_rest(search, f, done, &rest, on);
        }
    }
    Ok(None)
}

/// A function that is defined by an integral is the part to differentiate.
fn by_parts(search: &mut Search, f: &Expr, _: &Expr, _: &Expr, on: &Domain) -> Found {
    let is_integral = |factor: &&Expr| {
        matches!(
            factor.node(),
            Node::Call(Erf | Erfc | Erfi | Si | Ci | Ei | FresnelS | FresnelC | Polylog, _)
        )
    };
    let Some(special) = f.factors().iter().find(is_integral) else { return Ok(None) };
    let other = f.over(special)?;
    let Some(g) = search.solve(&other, on)?.filter(|g| !is_special(g)) else { return Ok(None) };
    with_rest(search, f, g.times(special)?, &g.times(&special.derivative(on.x)?)?.negated()?, on)
}
