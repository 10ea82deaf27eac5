//! Products and powers of the circular functions.

use super::*;
use crate::math::simplify::trigonometry::CIRCULAR;

pub fn moves(f: &Expr, x: Name, u: Name) -> Result<Vec<Move>> {
    // Read the integrand as `sin(t)^m * cos(t)^n`.
    let (mut angles, mut m, mut n) = (Vec::<&Expr>::new(), 0, 0);
    for factor in f.factors() {
        let (base, exponent) = factor.split_power();
        let Some((angle, sines, cosines)) = CIRCULAR.member(base) else {
            return Ok(vec![halved(f, x).or_else(|_| doubled(f, x))?.into()]);
        };
        let count = exponent
            .as_integer()
            .and_then(|it| it.to::<i32>())
            .filter(|it| it.abs() <= 12)
            .fit()?;
        (m, n) = (m + sines * count, n + cosines * count);
        angles.extend((!angles.contains(&angle)).then_some(angle));
    }
    let [t] = angles[..] else { return Ok(vec![as_sum(f, x)?.into()]) };
    let (a, _) = as_linear(t, x)?;
    let rewritten = |rule: &str, line: Syntax| stage(rule, held(&line, x));
    let power = |template: &str, count: i32| match count {
        0 => 1.written(),
        _ => raised(&form!(template, t), &count.abs().written()),
    };
    let times = |first: Syntax, template: &str, count: i32| match count < 0 {
        true => over(&first, &power(template, count)),
        false => product(&[first, power(template, count)]),
    };
    let is_tangent = m >= 0 && (m + n) % 2 == 0 && m + n <= -2;
    let by = |g: &str, first: Stages, h: Expr| {
        substitution::prepared(first, &calc!(g, t)?, &h.over(&a)?, x, u, "")
    };
    // A substitution if the exponents allow one, and else an identity that leads towards one.
    Ok(vec![if is_tangent {
        let k = -(m + n) / 2 - 1;
        let line = product(&[power("tan(t)", m), power("1 + tan(t)^2", k), power("sec(t)", 2)]);
        by(
            "tan(t)",
            rewritten(
                "keep sec^2 for the differential, and write the rest by sec^2 = 1 + tan^2",
                line,
            ),
            calc!("u^m*(1 + u^2)^k", u, m, k)?,
        )?
    } else if m > 0 && m % 2 == 1 {
        let line = times(product(&[power("1 - cos(t)^2", m / 2), power("sin(t)", 1)]), "cos(t)", n);
        let rule = if m == 1 {
            "write it in sine and cosine"
        } else {
            "keep one sine for the differential, and write the rest by sin^2 = 1 - cos^2"
        };
        by("cos(t)", rewritten(rule, line), calc!("-u^n*(1 - u^2)^k", u, n, k = m / 2)?)?
    } else if n > 0 && n % 2 == 1 {
        let line = times(product(&[power("1 - sin(t)^2", n / 2), power("cos(t)", 1)]), "sin(t)", m);
        let rule = if n == 1 {
            "write it in sine and cosine"
        } else {
            "keep one cosine for the differential, and write the rest by cos^2 = 1 - sin^2"
        };
        by("sin(t)", rewritten(rule, line), calc!("u^m*(1 - u^2)^k", u, m, k = n / 2)?)?
    } else if m >= 0 && n >= 0 {
        halved(f, x)?.into()
    } else if m == -n && m > 0 {
        rewritten("tan^2 = sec^2 - 1", tidy(&form!("tan(t)^k*sec(t)^2 - tan(t)^k", t, k = m - 2))?)
            .into()
    } else if m == -n {
        rewritten("cot^2 = csc^2 - 1", tidy(&form!("cot(t)^k*csc(t)^2 - cot(t)^k", t, k = n - 2))?)
            .into()
    } else if m == 0 && n < -1 {
        secant_by_parts(f, x, (t, &a), -n)?.into()
    } else if m > 0 {
        rewritten(
            "sin^2 = 1 - cos^2",
            calc!("(1 - cos(t)^2)^k*cos(t)^n", t, k = m / 2, n)?.multiplied_out()?.written(),
        )
        .into()
    } else if n > 0 {
        rewritten(
            "cos^2 = 1 - sin^2",
            calc!("(1 - sin(t)^2)^k*sin(t)^m", t, k = n / 2, m)?.multiplied_out()?.written(),
        )
        .into()
    } else {
        rewritten(
            "1 = sin^2 + cos^2",
            tidy(&form!("sin(t)^(m + 2)*cos(t)^n + sin(t)^m*cos(t)^(n + 2)", t, m, n))?,
        )
        .into()
    }])
}

/// The reduction of `f = sec(t)^k`, where `t` has the slope `a`.
fn secant_by_parts(f: &Expr, x: Name, (t, a): (&Expr, &Expr), k: i32) -> Result<Stages> {
    let lower = match k {
        2 => 1.written(),
        _ => raised(&form!("sec(t)", t), &(k - 2).written()),
    };
    let rest = held(&lower, x);
    let first = calc!("sec(t)^(k - 2)*tan(t)/(a*(k - 1))", t, k, a)?;
    let name = letter("I J", &|name| !f.is_free_of(name));
    let (count, whole) = (Expr::from(i64::from(k - 2)), calc!("sec(t)^(k - 2)*tan(t)/a", t, k, a)?);
    let equation = |last: Syntax| {
        Part::Picture(object(&form!("name = right", name, right = sum(&[whole.written(), last]))))
    };
    let less = |f: Syntax| scaled(&Expr::from(i64::from(2 - k)), &held(&f, x));
    let working = vec![
        sentence(format!(
            "Call the integral {name}, and take {} and dv = {}, so that v = {}.",
            said!("u = {lower}", lower),
            differential(&calc!("sec(t)^2", t)?, x),
            shown(&calc!("tan(t)/a", t, a)?.written())
        )),
        equation(less(form!("lower*tan(t)^2", lower, t))),
        sentence("With tan^2 = sec^2 - 1 the integral comes back:"),
        equation(sum(&[scaled(&count.negated()?, &name.written()), scaled(&count, &rest)])),
    ];
    let line = sum(&[first.written(), scaled(&Expr::ratio((k - 2).into(), (k - 1).into()), &rest)]);
    Ok(stage("integrate by parts, and solve the equation for the integral", line).with(working))
}

/// With the double angle for each even power of a sine or a cosine.
fn halved(f: &Expr, x: Name) -> Result<Stages> {
    let (mut factors, mut instances) = (Vec::new(), Vec::new());
    for factor in f.factors() {
        let (base, exponent) = factor.split_power();
        let half =
            exponent.as_integer().and_then(|it| it.to::<i64>()).filter(|it| *it > 0 && it % 2 == 0);
        let (template, t) =
            match (base.argument_of(Function::Sin), base.argument_of(Function::Cos), half) {
                (Some(t), _, Some(_)) => ("(1 - cos(t))/2", t),
                (_, Some(t), Some(_)) => ("(1 + cos(t))/2", t),
                _ => {
                    factors.push(factor.written());
                    continue;
                }
            };
        let new = form!(template, t = calc!("2*t", t)?.expand()?);
        instances.push(said!("{square} = {new}", square = base.square()?, new));
        factors.push(raised(&new, &(half.unwrap_or(2) / 2).written()));
    }
    need(!instances.is_empty())?;
    let line = product(&factors);
    Ok(stage(format!("double angle: {}", listed(instances)), held(&line, x))
        .then("multiply out", held(&value(&line)?.multiplied_out()?, x)))
}

/// With the sine of the double angle for a sine times its cosine.
fn doubled(f: &Expr, x: Name) -> Result<Stages> {
    let t = f.factors().iter().find_map(|it| it.argument_of(Function::Sin)).fit()?;
    let (old, new) = (calc!("sin(t)*cos(t)", t)?, calc!("sin(2*t)/2", t)?);
    need(old.factors().iter().all(|it| f.factors().contains(it)))?;
    Ok(stage(said!("double angle: {old} = {new}", old, new), held(&f.over(&old)?.times(&new)?, x)))
}

/// Weierstrass's substitution, for a rational function of the sine and the cosine of one angle.
pub fn by_half_angle(f: &Expr, x: Name, u: Name) -> Result<Vec<Move>> {
    let [t] = &CIRCULAR.angles(f)[..] else { return unfit() };
    let (sine, cosine) = (calc!("2*u/(1 + u^2)", u)?, calc!("(1 - u^2)/(1 + u^2)", u)?);
    let rate = calc!("2/(a*(1 + u^2))", a = as_linear(t, x)?.0, u)?;
    let in_u = f.rewrite(&|part| match CIRCULAR.member(&part) {
        Some((_, m, n)) => sine.pow(&m.into())?.times(&cosine.pow(&n.into())?),
        None => Ok(part),
    })?;
    need(in_u.is_free_of(x))?;
    let g = calc!("tan(t/2)", t)?;
    let rule = format!(
        "{} and d{x} = {}",
        said!(
            "Weierstrass's substitution {u} = {g}, so that sin({t}) = {sine}, cos({t}) = {cosine}",
            u,
            g,
            t,
            sine,
            cosine
        ),
        differential(&rate, u)
    );
    let (constant, rest) = in_u.times(&rate)?.cancel()?.factor()?.split_free(u)?;
    let line = if rest.is_one() { held(&constant, u) } else { scaled(&constant, &held(&rest, u)) };
    let stages = stage(rule, held(&form!("a*rate", a = in_u, rate), u))
        .then("clear the inner fractions, and collect", line);
    let letter = Abbreviation { name: u, of: x, value: g, triangle: None };
    Ok(vec![Move { letter: Some(letter), ..stages.into() }])
}

/// A product of two waves as a sum.
fn as_sum(f: &Expr, x: Name) -> Result<Stages> {
    let [p, q] = f.factors() else { return unfit() };
    let angle = |wave: &Expr, function| wave.argument_of(function).cloned();
    let kinds = [
        (Function::Sin, Function::Sin, "sin(a)*sin(b)", "(cos(a - b) - cos(a + b))/2"),
        (Function::Cos, Function::Cos, "cos(a)*cos(b)", "(cos(a - b) + cos(a + b))/2"),
        (Function::Sin, Function::Cos, "sin(a)*cos(b)", "(sin(a + b) + sin(a - b))/2"),
    ];
    for (first, second, old, new) in kinds {
        if let Some((a, b)) =
            angle(p, first).zip(angle(q, second)).or(angle(q, first).zip(angle(p, second)))
        {
            let rule = format!(
                "a product as a sum: {old} = {new}, {}",
                said!("with a = {a} and b = {b}", a, b)
            );
            return Ok(stage(rule, held(&calc!(new, a, b)?.multiplied_out()?, x)));
        }
    }
    unfit()
}
