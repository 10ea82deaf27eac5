//! Classical integrals over a bounded range.

use super::{Found, at_zero, exponent_of, held, mellin};
use crate::math::calculus::basic::{self, half};
use crate::math::calculus::breaks::Range;
use crate::math::calculus::harmonics::CIRCULAR;
use crate::math::calculus::{Definite, definite};
use crate::math::decide::{Claim, Facts, decide};
use crate::math::expr::Function::*;
use crate::math::expr::{Condition, Expr, Node, Relation, Signs, Steps};
use crate::math::simplify::conversions;
use crate::math::{Name, Result};

const MOST_QUARTERS: i64 = 8;

fn width(range: Range) -> Found {
    let is_bounded = range.from.infinite_sign().or(range.to.infinite_sign()).is_none();
    is_bounded.then(|| range.to.minus(range.from)).transpose()
}

fn value(found: Definite) -> Option<Expr> {
    if let Definite::Value(value) = found { Some(value) } else { None }
}

fn on_unit_range<T>(x: Name, work: impl FnOnce(&Facts) -> Result<T>) -> Result<T> {
    let facts = Range { x, from: &Expr::zero(), to: &Expr::one() }.facts()?;
    facts.enforce(|| work(&facts))
}

/// `constant * u^a * (1 - u^q)^b`, for `u` between 0 and 1.
struct Shape {
    constant: Expr,
    a: Expr,
    b: Expr,
    q: Option<Expr>,
}

impl Shape {
    fn new(q: Option<Expr>) -> Self {
        Self { constant: Expr::one(), a: Expr::zero(), b: Expr::zero(), q }
    }

    /// Multiplies it by a power, and tells whether that has this shape.
    fn take(&mut self, base: &Expr, exponent: &Expr, u: Name) -> Result<bool> {
        if !exponent.is_free_of(u) {
            return Ok(false);
        }
        if base.is_free_of(u) {
            self.constant = self.constant.times(&base.pow(exponent)?)?;
            return Ok(true);
        }
        if base.as_symbol() == Some(u) {
            self.a = self.a.plus(exponent)?;
            return Ok(true);
        }
        if matches!(base.node(), Node::Product(_) | Node::Power(..)) {
            let is_whole = exponent.as_integer().is_some();
            let mut sign = Expr::one();
            for (inner, own) in base.factors().iter().map(Expr::split_power) {
                let is_turned = own.as_integer().is_some() && inner.is_proved(Signs::NEGATIVE);
                let inner = if is_turned { inner.negated()? } else { inner.clone() };
                sign = sign.times(&Expr::from(if is_turned { -1 } else { 1 }).pow(&own)?)?;
                if !is_whole && !inner.is_proved_positive()
                    || !self.take(&inner, &own.times(exponent)?, u)?
                {
                    return Ok(false);
                }
            }
            return self.take(&sign, exponent, u).map(|_| is_whole || sign.is_one());
        }
        let groups: Vec<(Expr, Expr)> = base.grouped_by(u)?.into_iter().collect();
        let degree = |part: &Expr| match part.split_power() {
            _ if part.is_one() => Some(Expr::zero()),
            (inner, power) => {
                (inner.as_symbol() == Some(u) && power.is_free_of(u)).then_some(power)
            }
        };
        if let [(first, c), (second, d)] = &groups[..]
            && let Some((p, r)) = degree(first).zip(degree(second))
            && c.plus(d)?.is_zero()
            && let Some(order) = p.compare(&r)?
        {
            let (low, high, c) = if order.is_lt() { (p, r, c) } else { (r, p, d) };
            let q = high.minus(&low)?;
            (self.a, self.b) = (self.a.plus(&low.times(exponent)?)?, self.b.plus(exponent)?);
            let is_real = exponent.as_integer().is_some() || c.is_proved_positive();
            return Ok(is_real
                && *self.q.get_or_insert(q.clone()) == q
                && self.take(c, exponent, u)?);
        }
        let factored = if base.terms().len() > 1 { base.factor()? } else { base.clone() };
        Ok(matches!(factored.node(), Node::Product(_) | Node::Power(..))
            && factored.factors().iter().all(|it| it.split_power().0 != base)
            && self.take(&factored, exponent, u)?)
    }
}

/// From 0 to 1, `u^a (1 - u^q)^b` gives `B((a + 1)/q, b + 1)/q`. A logarithm is a derivative by the exponents.
fn beta_integral(f: &Expr, u: Name, steps: &mut Steps) -> Found {
    let (names, epsilon) = ([Name::new("a'"), Name::new("b'")], Name::new("s'"));
    let mut values = Vec::new();
    for term in f.terms() {
        let (mut shape, mut logarithms) = (Shape::new(None), Vec::new());
        for (base, exponent) in term.factors().iter().map(Expr::split_power) {
            match (base.argument_of(Ln), exponent.as_integer().and_then(|n| n.to::<u8>())) {
                (Some(inner), Some(count)) if !inner.is_free_of(u) => {
                    let mut own = Shape::new(shape.q.clone());
                    if !own.take(inner, &Expr::one(), u)? || !own.constant.is_proved_positive() {
                        return Ok(None);
                    }
                    shape.q = own.q.clone();
                    logarithms.push((own, count));
                }
                _ if shape.take(base, &exponent, u)? => {}
                _ => return Ok(None),
            }
        }
        let q = shape.q.unwrap_or_else(Expr::one);
        let [a, b] = names.map(|name| Expr::symbol(name).plus(&Expr::one()));
        let (alpha, beta) = (a?.over(&q)?, b?);
        let mut integral = Gamma
            .of(&alpha)?
            .times(&Gamma.of(&beta)?)?
            .over(&Gamma.of(&alpha.plus(&beta)?)?.times(&q)?)?;
        // A logarithm of one of the two bases is a zero at the other end.
        let (mut at_start, mut at_end) = (shape.a.plus(&Expr::one())?, shape.b.plus(&Expr::one())?);
        for own in logarithms.iter().flat_map(|(own, count)| (0..*count).map(move |_| own)) {
            integral = Expr::sum([
                integral.times(&Ln.of(&own.constant)?)?,
                integral.derivative(names[0])?.times(&own.a)?,
                integral.derivative(names[1])?.times(&own.b)?,
            ])?;
            if own.constant.is_one() && own.a.is_zero() {
                at_start = at_start.plus(&q)?;
            } else if own.constant.is_one() && own.b.is_zero() {
                at_end = at_end.plus(&Expr::one())?;
            }
        }
        if !shape.constant.is_proved_real()
            || !at_start.is_proved_positive()
            || !at_end.is_proved_positive()
        {
            return Ok(None);
        }
        let at = |shift: &Expr| {
            Ok::<_, crate::math::Error>([
                (names[0], shape.a.plus(shift)?),
                (names[1], shape.b.plus(shift)?),
            ])
        };
        let [alpha, beta] = [alpha, beta].map(|it| it.substitute_all(&at(&Expr::zero())?));
        let sentence = match logarithms.is_empty() {
            true => "From 0 to 1, {} is Euler's beta integral B({}, {}), but for a factor.",
            false => {
                "From 0 to 1, {} is a derivative of Euler's beta integral B({}, {}) by its exponents."
            }
        };
        steps.remark(sentence, &[term, &alpha?, &beta?]);
        let Some(value) =
            at_zero(&integral.substitute_all(&at(&Expr::symbol(epsilon))?)?, epsilon)?
        else {
            return Ok(None);
        };
        values.push(value.times(&shape.constant)?);
    }
    Expr::sum(values).map(Some)
}

/// The integrand on the range from 0 to 1.
fn rescaled(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    let (x, Some(width)) = (Expr::symbol(range.x), width(range)?) else { return Ok(None) };
    let place = range.from.plus(&width.times(&x)?)?;
    if place != x {
        steps.remark("Put {} for {}, which then runs from 0 to 1.", &[&place, &x]);
    }
    f.substitute(range.x, &place)?.times(&width).map(Some)
}

pub fn by_beta(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    let Some(g) = rescaled(f, range, steps)? else { return Ok(None) };
    on_unit_range(range.x, |facts| {
        let g = facts.evaluate(&g)?;
        match beta_integral(&g, range.x, &mut Steps::off())? {
            Some(_) if steps.is_on() => beta_integral(&g, range.x, steps),
            None => beta_integral(&basic::distributed(&g)?, range.x, steps),
            found => Ok(found),
        }
    })
}

/// With `x = exp(-t)`, the range from 0 to 1 becomes the positive numbers.
pub fn by_logarithm(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    let x = Expr::symbol(range.x);
    let has_logarithm =
        f.any(&|part| part.argument_of(Ln).is_some_and(|it| !it.is_free_of(range.x)));
    let Some(g) = rescaled(f, range, steps)?.filter(|_| has_logarithm) else { return Ok(None) };
    let place = x.negated()?.exp()?;
    steps.remark("Put {} for {}, which then runs from 0 up.", &[&place, &x]);
    mellin::integral(&g.substitute(range.x, &place)?.times(&place)?, range.x, steps)
}

/// The ends as numbers of quarter turns.
fn quarters(range: Range) -> Result<Option<std::ops::Range<i64>>> {
    if width(range)?.is_none() {
        return Ok(None);
    }
    let count = |end: &Expr| {
        Ok::<_, crate::math::Error>(
            end.over(&half(&Expr::pi())?)?.as_integer().and_then(|n| n.to::<i32>()),
        )
    };
    let ends =
        count(range.from)?.zip(count(range.to)?).map(|(from, to)| i64::from(from)..i64::from(to));
    Ok(ends.filter(|ends| ends.end - ends.start <= MOST_QUARTERS))
}

/// On each quarter turn, `u = sin(x)` gives a beta integral.
pub fn by_quarters(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    let (x, symbol, name) = (range.x, Expr::symbol(range.x), Name::new("u'"));
    let Some(quarters) = quarters(range)? else { return Ok(None) };
    let (u, plain) = (Expr::symbol(name), CIRCULAR.in_sines(f, x)?);
    let (cosine, mut values) = (Expr::one().minus(&u.square()?)?.sqrt()?, Vec::new());
    for quarter in quarters {
        let start = half(&Expr::pi())?.times(&quarter.into())?;
        let moved =
            CIRCULAR.with_angle(&plain.substitute(x, &symbol.plus(&start)?)?, x, &symbol)?;
        let g = moved.replace(&Sin.of(&symbol)?, &u)?.replace(&Cos.of(&symbol)?, &cosine)?;
        if !g.is_free_of(x) {
            return Ok(None);
        }
        let g = g.over(&cosine)?.substitute(name, &symbol)?;
        steps.remark(
            "On the quarter turn from {}, the sine of the angle past it is taken as {}.",
            &[&start, &symbol],
        );
        let unit = Range { x, from: &Expr::zero(), to: &Expr::one() };
        let Some(value) = by_beta(&g, unit, steps)? else { return Ok(None) };
        values.push(value);
    }
    Expr::sum(values).map(Some)
}

/// Over whole turns, or half turns of an even integrand, `t = tan(x/2)` runs through all reals.
pub fn over_period(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    let (x, symbol, name) = (range.x, Expr::symbol(range.x), f.fresh_symbol("t"));
    let Some(turns) = turns(f, range)? else { return Ok(None) };
    let (t, plain) =
        (Expr::symbol(name), CIRCULAR.with_angle(&CIRCULAR.in_sines(f, x)?, x, &symbol)?);
    let norm = t.square()?.plus(&Expr::one())?;
    let g = plain.replace(&Sin.of(&symbol)?, &t.scaled(&2.into())?.over(&norm)?)?;
    let g = g.replace(&Cos.of(&symbol)?, &Expr::one().minus(&t.square()?)?.over(&norm)?)?;
    if !g.is_free_of(x) || !basic::is_rational(&g, name) || !g.is_modest() {
        return Ok(None);
    }
    let g = g.scaled(&2.into())?.over(&norm)?.together()?;
    let [from, to] = [std::cmp::Ordering::Less, std::cmp::Ordering::Greater].map(Expr::infinity);
    let line = Range { x: name, from: &from, to: &to };
    steps.rewrite(
        "substitution {} = {}",
        &[&t, &Tan.of(&half(&symbol)?)?],
        &held(f, range)?,
        &held(&g, line)?.times(&turns)?,
    );
    super::line::by_residues(&g, line, steps)?.map(|value| value.times(&turns)).transpose()
}

/// How many times the range holds the integral over one turn, if the integrand has that period.
fn turns(f: &Expr, range: Range) -> Found {
    let Some(turns) = width(range)?.map(|it| half(&it.over(&Expr::pi())?)).transpose()? else {
        return Ok(None);
    };
    let is_whole = |value: Expr| value.as_integer().is_some();
    let mirrored = f.substitute(range.x, &Expr::symbol(range.x).negated()?)?;
    let is_even = is_whole(turns.scaled(&2.into())?)
        && is_whole(range.from.over(&Expr::pi())?)
        && decide(Claim::Zero(&mirrored.minus(f)?)).is_yes();
    Ok((is_even || is_whole(turns.clone())).then_some(turns))
}

/// The integrals by which the complete elliptic integrals and Bessel's functions are defined.
pub fn by_named_function(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    let (x, symbol) = (range.x, Expr::symbol(range.x));
    let ((constant, g), [sine, cosine]) = (f.split_free(x)?, [Sin, Cos].map(|it| it.of(&symbol)));
    let (sine, cosine, (base, exponent)) = (sine?, cosine?, g.split_power());
    if let Some(quarters) = quarters(range)?
        && exponent.square()? == Expr::ratio(1, 4)
    {
        let name = Name::new("u'");
        let open = conversions::expanded(base, &mut Steps::off())?.multiplied_out()?;
        let in_square = open.replace(&sine.square()?, &Expr::symbol(name))?;
        let in_square =
            in_square.replace(&cosine.square()?, &Expr::one().minus(&Expr::symbol(name))?)?;
        let Some([a, b]) = in_square
            .coefficients(name)?
            .filter(|_| in_square.is_free_of(x))
            .and_then(|all| <[Expr; 2]>::try_from(all).ok())
        else {
            return Ok(None);
        };
        if !a.is_proved_positive() || !a.plus(&b)?.is_proved_positive() {
            return Ok(None);
        }
        let function = if exponent.looks_negative() { EllipticK } else { EllipticE };
        let complete = function.of(&b.over(&a)?.negated()?.tidied()?)?;
        steps.remark(
            "Each quarter turn is the complete elliptic integral {}, but for a factor.",
            &[&complete],
        );
        let count = Expr::from(quarters.end - quarters.start);
        return Expr::product([constant, count, a.pow(&exponent)?, complete]).map(Some);
    }
    let Some(turns) = turns(&g, range)? else { return Ok(None) };
    let (mut order, mut outer) = (Expr::zero(), None);
    for factor in g.factors() {
        match factor.argument_of(Cos).map(|angle| angle.over(&symbol)).transpose()? {
            Some(count) if count.as_integer().is_some() && order.is_zero() => order = count,
            _ if outer.is_none() => outer = Some(factor),
            _ => return Ok(None),
        }
    }
    let Some((outer, inner)) =
        outer.and_then(|it| Some((it, exponent_of(it).or(it.argument_of(Cos))?)))
    else {
        return Ok(None);
    };
    let ((size, wave), is_wave) = (inner.split_free(x)?, exponent_of(outer).is_none());
    if wave != cosine && wave != sine {
        return Ok(None);
    }
    // A quarter turn makes a sine a cosine, and so does taking the real part of i^n.
    let quarter = Cos.of(&half(&Expr::pi())?.times(&order)?)?;
    let (function, factor) = match (is_wave, wave == sine) {
        (false, false) => (BesselI, Expr::one()),
        (false, true) => (BesselI, quarter),
        (true, false) => (BesselJ, quarter),
        (true, true) => (BesselJ, quarter.square()?),
    };
    let bessel = function.call(vec![order, size])?;
    steps.remark("The mean over a turn is Bessel's integral for {}.", &[&bessel]);
    Expr::product([constant, turns, 2.into(), Expr::pi(), factor, bessel]).map(Some)
}

/// By Jensen's formula, the mean of `ln(a + b cos x)` over a turn is `ln((a + √(a² - b²))/2)`.
pub fn by_mean_logarithm(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    let (x, (constant, g)) = (range.x, f.split_free(range.x)?);
    let (Some(inner), Some(turns)) = (g.argument_of(Ln), turns(&g, range)?) else {
        return Ok(None);
    };
    let mut groups = CIRCULAR.linearised(inner, x)?.grouped_by(x)?;
    let (Some(a), Some((wave, b)), true) =
        (groups.remove(&Expr::one()), groups.pop_first(), groups.is_empty())
    else {
        return Ok(None);
    };
    let Some(angle) = wave.argument_of(Cos).or(wave.argument_of(Sin)) else { return Ok(None) };
    let square = a.square()?.minus(&b.square()?)?.factor()?;
    if angle.over(&Expr::symbol(x))?.as_integer().is_none()
        || !a.is_proved_positive()
        || !square.is_proved_nonnegative()
    {
        return Ok(None);
    }
    let mean = Ln.of(&half(&a.plus(&Facts::in_force().evaluate(&square.sqrt()?)?)?)?.tidied()?)?;
    steps.remark("By Jensen's formula, the mean of {} over a turn is {}.", &[&g, &mean]);
    Expr::product([constant, turns, 2.into(), Expr::pi(), mean]).map(Some)
}

/// The integral is that of the mean of the integrand and its mirror image, which may be simpler.
pub fn by_mirror(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    let (x, symbol) = (range.x, Expr::symbol(range.x));
    if width(range)?.is_none() {
        return Ok(None);
    }
    let mirrored = f.substitute(x, &range.from.plus(range.to)?.minus(&symbol)?)?;
    let sum = f.plus(&mirrored)?;
    if mirrored == *f || !sum.is_small() {
        return Ok(None);
    }
    let (constant, simpler) = sum.simplify()?.split_free(x)?;
    let sides = [
        Condition(symbol.minus(range.from)?, Relation::AtLeast),
        Condition(symbol.minus(range.to)?, Relation::AtMost),
    ];
    let is_bounded = || -> Result<bool> {
        if Facts::in_force().given(sides.clone()).decide(Claim::Continuous(f, x)).is_yes() {
            return Ok(true);
        }
        let ends = [
            (range.from, crate::math::interval::Side::Upper),
            (range.to, crate::math::interval::Side::Lower),
        ];
        for (end, side) in ends {
            if super::finite_limit(f, x, end, side)?.is_none() {
                return Ok(false);
            }
        }
        Ok(range.stops(f)?.is_some_and(|stops| stops.len() == 2))
    };
    if simpler.size() >= f.split_free(x)?.1.size() || !is_bounded()? {
        return Ok(None);
    }
    let mean = half(&constant)?.times(&simpler)?;
    let rule = "take the mean with the mirror image in the middle of the range";
    steps.rewrite(rule, &[], &held(f, range)?, &held(&mean, range)?);
    Ok(value(definite(range.from, range.to, &mean, x, steps)?))
}
