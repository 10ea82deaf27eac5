//! Substitutions, each with its differential.

use super::*;
use crate::math::expr::{Constant, Node as Shape};

/// What a new variable might stand for: the parts of `f` that hold `x`.
pub fn inner_parts(f: &Expr, x: Name) -> Vec<Expr> {
    f.parts(&|part| part != f && !part.is_free_of(x) && part.as_symbol().is_none())
}

fn substituted(g: &Expr, h: &Expr, x: Name, u: Name, more: &str) -> Result<Move> {
    let (constant, rest) = h.split_free(u)?;
    let rule = format!(
        "{}, d{u} = {}{more}",
        said!("substitution {u} = {g}", u, g),
        differential(&g.derivative(x)?, x)
    );
    let line = if rest.is_one() { held(h, u) } else { scaled(&constant, &held(&rest, u)) };
    let letter = Abbreviation { name: u, of: x, value: g.clone(), triangle: None };
    Ok(Move { letter: Some(letter), ..stage(rule, line).into() })
}

/// `f/g'` in some forms, in one of which the derivative may have cancelled.
fn quotients(f: &Expr, g: &Expr, x: Name) -> Result<Vec<Expr>> {
    let slope = g.derivative(x)?;
    let mut all = vec![f.over(&slope)?];
    let has_sum =
        |it: &Expr| it.factors().iter().any(|factor| factor.split_power().0.terms().len() > 1);
    if has_sum(&slope) || slope.any(&|it| matches!(it.node(), Shape::Call(..))) {
        // What is to become the new variable stays whole.
        let mark = Expr::symbol(Name::new("inner part"));
        let marked = f.replace(g, &mark)?.over(&slope)?;
        for form in [marked.factor(), marked.simplify()] {
            all.extend(attempt(form.and_then(|it| it.replace(&mark, g)))?);
        }
    }
    Ok(all)
}

/// The candidates for `u`, and for each the new integrand, shortest first.
fn candidates(f: &Expr, x: Name, u: Name, may_invert: bool) -> Result<Vec<(Expr, Expr)>> {
    let mut parts = inner_parts(f, x);
    let variable = Expr::symbol(x);
    for factor in f.factors() {
        if let (base, n) = factor.split_power()
            && *base == variable
            && n.as_integer().is_some_and(Integer::is_positive)
        {
            parts.push(calc!("x^(n + 1)", x, n)?);
        }
    }
    for power in f.parts(&|part| !part.is_free_of(x) && matches!(part.node(), Shape::Power(..))) {
        let (base, n) = power.split_power();
        match n.as_rational() {
            Some(n) if !n.is_integer() && may_invert => {
                parts.push(base.pow(&Rational::new(Integer::ONE, n.denominator().clone())?.into())?)
            }
            _ if base.is(Constant::E) => parts.push(variable.exp()?),
            _ => {}
        }
    }
    let mut found: Vec<(Expr, Expr)> = Vec::new();
    for g in parts {
        budget::poll()?;
        for quotient in attempt(quotients(f, &g, x))?.unwrap_or_default() {
            let mut h = quotient.replace(&g, &Expr::symbol(u))?;
            if may_invert {
                h = attempt(in_terms_of(&quotient, &g, x, u))?.unwrap_or(h);
            }
            if h.is_free_of(x) && found.iter().all(|(known, _)| *known != g) {
                found.push((g.clone(), h));
            }
        }
    }
    found.order_by_key(|(g, h)| {
        (h.is_free_of(u), h.split_free(u).map_or(0, |it| it.1.size()), g.size())
    });
    found.truncate(4);
    Ok(found)
}

/// With `x` written in `u = g`, where `g` is `a*b^n + c` and the base `b` is `e`, `x` or linear in `x`.
fn in_terms_of(f: &Expr, g: &Expr, x: Name, u: Name) -> Result<Expr> {
    let (constant, rest): (Vec<Expr>, Vec<Expr>) =
        g.terms().iter().cloned().partition(|it| it.is_free_of(x));
    let [term] = &rest[..] else { return unfit() };
    let (a, kernel) = term.split_free(x)?;
    let (base, n) = kernel.split_power();
    let own = calc!("(u - c)/a", u, c = Expr::sum(constant)?, a)?;
    let changed = |part: &Expr| {
        let (other, m) = part.split_power();
        match m.over(&n)? {
            _ if part == g => Ok(Some(Expr::symbol(u))),
            count if other == base && count.as_integer().is_some() => own.pow(&count).map(Some),
            _ if part.as_symbol() == Some(x) && n.recip()?.as_integer().is_some() => {
                let (p, q) = as_linear(base, x)?;
                calc!("(own^(1/n) - q)/p", own, n, p, q).map(Some)
            }
            _ => Ok(None),
        }
    };
    fn from_the_top(f: &Expr, changed: &dyn Fn(&Expr) -> Result<Option<Expr>>) -> Result<Expr> {
        changed(f)?.map_or_else(|| f.map_children(|part| from_the_top(part, changed)), Ok)
    }
    from_the_top(f, &changed)
}

/// Where the derivative of the inner function stands as a factor.
pub fn direct(f: &Expr, x: Name, u: Name) -> Result<Vec<Move>> {
    let is_shorter = |(_, h): &(Expr, Expr)| h.split_free(u).is_ok_and(|it| it.1.size() < f.size());
    candidates(f, x, u, false)?
        .into_iter()
        .filter(is_shorter)
        .map(|(g, h)| substituted(&g, &h, x, u, ""))
        .collect()
}

/// The same, where the constant factor is just what the differential needs.
pub fn without_constant(f: &Expr, x: Name, u: Name) -> Result<Vec<Move>> {
    let (constant, rest) = f.split_free(x)?;
    need(!constant.is_one() && constant != Expr::from(-1) && rest.factors().len() > 1)?;
    let (g, h) = candidates(f, x, u, false)?.into_iter().next().fit()?;
    need(h.split_free(u)?.0.is_one() && h.size() < rest.size())?;
    Ok(vec![substituted(&g, &h, x, u, "")?])
}

/// Where what is left of `x` must be written in the new variable too.
/// Rational substitutions could undo each other for ever, so only the first may be one.
pub fn inverted(f: &Expr, x: Name, u: Name, is_first: bool) -> Result<Vec<Move>> {
    let (mut moves, mut all) = (Vec::new(), candidates(f, x, u, true)?);
    // One that leaves the root of a sum needs another after it.
    let is_root = |it: &Expr| {
        it.split_power().0.terms().len() > 1 && it.split_power().1.as_integer().is_none()
    };
    all.order_by_key(|(_, h)| h.any(&is_root));
    for (g, h) in all {
        let is_the_same = h.split_free(u)?.1.substitute(u, &Expr::symbol(x))? == *f;
        let more = match attempt(in_terms_of(&Expr::symbol(x), &g, x, u))? {
            Some(back) if back.is_free_of(x) => said!(", and {x} = {back}", x, back),
            _ => said!(", and the rest in terms of {u}", u),
        };
        let is_rational =
            g.as_fraction().is_ok_and(|(a, b)| is_polynomial(&a, x) && is_polynomial(&b, x));
        if !is_the_same
            && (!is_rational
                || is_first
                    && is_polynomial(&g, x)
                    && (g.terms().len() > 1 || as_linear(&g, x).is_err()))
        {
            moves.push(substituted(&g, &h, x, u, &more)?);
        }
    }
    Ok(moves)
}

/// Completes the square of a quadratic under a root or a power, and takes its base for the new variable.
pub fn centred(f: &Expr, x: Name, u: Name) -> Result<Vec<Move>> {
    let is_quadratic = |q: &Expr| matches!(q.coefficients(x), Ok(Some(all)) if all.len() == 3 && !all[1].is_zero());
    let q = f
        .factors()
        .iter()
        .map(Expr::split_power)
        .find(|it| !it.1.is_one() && is_quadratic(it.0))
        .fit()?
        .0;
    let [c, b, a] = &q.coefficients(x)?.fit()?[..] else { return unfit() };
    let (g, rest) = (calc!("x + b/(2*a)", x, a, b)?, calc!("c - b^2/(4*a)", a, b, c)?);
    let old = calc!("u - b/(2*a)", u, a, b)?;
    let h = f.replace(q, &calc!("a*u^2 + rest", a, u, rest)?)?.substitute(x, &old)?;
    let square = sum(&[scaled(a, &form!("g^2", g)), rest.written()]);
    let first =
        stage("complete the square", held(&replaced(&f.written(), &q.written(), &square), x));
    Ok(vec![prepared(first, &g, &h, x, u, "")?])
}

/// `x = r*sin(t)` for `r^2 - x^2`, `x = r*tan(t)` for `r^2 + x^2`, and `x = r*sec(t)` for the root of `x^2 - r^2`.
pub fn by_triangle(f: &Expr, x: Name, t: Name) -> Result<Vec<Move>> {
    let is_quadratic = |q: &Expr| matches!(q.coefficients(x), Ok(Some(all)) if all.len() == 3 && all[1].is_zero() && !all[0].is_zero());
    let power = f.factors().iter().find(|it| is_quadratic(it.split_power().0)).fit()?;
    let (q, n) = power.split_power();
    let [c, _, a] = &q.coefficients(x)?.fit()?[..] else { return unfit() };
    let (is_positive, is_cup) = (c.sign()?.fit()?.is_gt(), a.sign()?.fit()?.is_gt());
    need(
        (is_positive || is_cup && n.as_integer().is_none())
            && calc!("2*n", n)?.as_integer().is_some(),
    )?;
    let (r, c) = (evaluated(calc!("sqrt(abs(c/a))", a, c))?, evaluated(calc!("abs(c)", c))?);
    let (new, slope, root, angle, triangle) = match is_cup {
        // The angle lies in the first or the third quadrant, so that its tangent is positive.
        true if !is_positive => (
            "r/cos(t)",
            "r*sin(t)/cos(t)^2",
            "sqrt(c)*sin(t)/cos(t)",
            "atan(sqrt(q)/sqrt(c))",
            ["r*sqrt(q)/(sqrt(c)*x)", "r/x"],
        ),
        true => (
            "r*sin(t)/cos(t)",
            "r/cos(t)^2",
            "sqrt(c)/cos(t)",
            "atan(x/r)",
            ["x/r*sqrt(c)/sqrt(q)", "sqrt(c)/sqrt(q)"],
        ),
        false => {
            ("r*sin(t)", "r*cos(t)", "sqrt(c)*cos(t)", "asin(x/r)", ["x/r", "sqrt(q)/sqrt(c)"])
        }
    };
    let of = |template: &str| evaluated(calc!(template, r, t, c, x, q));
    let (slope, root) = (of(slope)?, of(root)?);
    let h = Expr::product([
        f.over(power)?.substitute(x, &of(new)?)?,
        root.pow(&calc!("2*n", n)?)?,
        slope.clone(),
    ])?;
    let (constant, rest) = h.split_free(t)?;
    let (new, range) = match (is_cup, is_positive) {
        (false, _) => (of(new)?, format!("-pi/2 <= {t} <= pi/2")),
        (true, true) => (of("r*tan(t)")?, format!("-pi/2 < {t} < pi/2")),
        (true, false) => (of("r*sec(t)")?, format!("{t} in the first or third quadrant")),
    };
    let rule = format!(
        "{} with {range}, d{x} = {}, {}",
        said!("trigonometric substitution {x} = {new}", x, new),
        differential(&slope, t),
        said!("so that sqrt({q}) = {root}", q, root)
    );
    let letter = Abbreviation {
        name: t,
        of: x,
        value: of(angle)?,
        triangle: Some((of(triangle[0])?, of(triangle[1])?)),
    };
    Ok(vec![Move {
        letter: Some(letter),
        ..stage(rule, scaled(&constant, &held(&rest, t))).into()
    }])
}

/// A substitution whose new integrand is known, after the step that prepares it.
pub fn prepared(first: Stages, g: &Expr, h: &Expr, x: Name, u: Name, more: &str) -> Result<Move> {
    let own = substituted(g, h, x, u, more)?;
    Ok(Move { stages: first.and(own.stages), ..own })
}
