//! From an equation to its solutions, and the steps for those that are polynomial or rational.

use super::*;
use crate::course::algebra::factoring::{self, Factored};
use crate::course::algebra::{expanding, has_denominator};

/// The working, and the solutions.
pub fn roots(equation: &Syntax, x: Name, is_complex: bool) -> Result<(Vec<Part>, Vec<Expr>)> {
    let mut conditions = domain(equation, unit())?;
    conditions.retain(|it| !it.0.is_constant());
    need(conditions.is_empty() || !is_complex)?;
    let mut named: Vec<String> = Vec::new();
    for condition in &conditions {
        let is_pole = condition.1 == Relation::Unequal && !condition.0.is_free_of(x);
        let own = match attempt(need(is_pole).and_then(|()| check::zeros(&condition.0, x)))? {
            Some(zeros) => zeros.iter().map(|zero| said!("{x} != {zero}", x, zero)).collect(),
            _ => vec![shown(&check::written(&condition.line()?))],
        };
        for text in own {
            named.extend((!named.contains(&text)).then_some(text));
        }
    }
    let has_only_poles = conditions.iter().all(|it| it.1 == Relation::Unequal)
        && kernels::all(equation, x).is_empty();
    let (lead, fault) = match has_only_poles {
        true => ("No denominator may be zero, so", "it makes a denominator zero"),
        false => ("The equation is defined where", "the equation is not defined there"),
    };
    let mut parts =
        Vec::from_iter((!named.is_empty()).then(|| sentence(format!("{lead} {}.", listed(named)))));
    let k = has_angles(equation).then(|| counter(x));
    need(k.is_none_or(|k| !has(equation, k)))?;
    let mut working = if is_complex {
        Working::finding_zeros(equation, x)
    } else {
        Working::counting(equation, k)
    };
    working.exhaust(&|line| next(line, x, is_complex))?;
    let (line, has_gained, mut found) = (working.line(), working.has_gained(), Vec::new());
    parts.extend(working.lesson()?);
    let (left, _, right) = sides(equation)?;
    let objection = |root: &Expr| {
        if !has_gained {
            return Ok(None);
        }
        if check::meets(&conditions, &vec![(x, root.clone())])? == Some(false) {
            return Ok(Some(fault.to_string()));
        }
        let (a, b) = (value(&put(&left, x, root))?, value(&put(&right, x, root))?);
        match same(&a, &b)? {
            true => Ok(None),
            false => need(a.equals(&b)?.is_no())
                .map(|()| Some(said!("there the left side is {a}, and the right side {b}", a, b))),
        }
    };
    for alternative in alternatives(&line) {
        let (unknown, _, root) = sides(&alternative)?;
        need(unknown.as_name() == Some(x) && !has(&root, x))?;
        for root in check::both_signs(&root) {
            let root = value(&root)?;
            // The caller has the judge confirm what is kept of a family.
            let first = k.map_or(Ok(root.clone()), |k| root.substitute(k, &Expr::zero()))?;
            match objection(&first)? {
                Some(reason) => {
                    let root = said!("{x} = {root}", x, root);
                    parts.push(sentence(format!("{root} is dropped, because {reason}.")))
                }
                None => found.extend((!found.contains(&root)).then_some(root)),
            }
        }
    }
    Ok((parts, found))
}

/// The same for an equation that may be solved already.
pub fn found(equation: &Syntax, x: Name) -> Result<(Vec<Part>, Vec<Expr>)> {
    match sides(equation)? {
        (left, _, right) if left.as_name() == Some(x) && !has(&right, x) => {
            Ok((Vec::new(), vec![value(&right)?]))
        }
        _ => roots(equation, x, false),
    }
}

fn degree(equation: &Syntax, x: Name) -> Option<usize> {
    let (left, _, right) = sides(equation).ok()?;
    let coefficients = calc!("left - right", left, right).ok()?.coefficients(x).ok()??;
    Some(coefficients.len().saturating_sub(1))
}

/// The next step. Of several alternatives the linear ones are solved together.
fn next(line: &Syntax, x: Name, is_complex: bool) -> Result<Stages> {
    let all = alternatives(line);
    if all.len() > 1 {
        let solved = |equation: &Syntax| match degree(equation, x) {
            Some(1) => Ok(isolated(equation, x)?.end().unwrap_or(equation).clone()),
            _ => Ok(equation.clone()),
        };
        let solved = all.iter().map(solved).collect::<Result<Vec<_>>>()?;
        if solved != all {
            let mut each = Vec::new();
            for equation in all.iter().filter(|it| degree(it, x) == Some(1)) {
                if has(&sides(equation)?.2, x) {
                    let mut own = Working::solving(equation);
                    attempt(own.follow(isolated(equation, x)?))?;
                    each.extend(own.parts());
                }
            }
            let rule = said!("solve each linear equation for {x}", x);
            return Ok(stage(rule, either(&solved)).with(each));
        }
    }
    for (place, equation) in all.iter().enumerate() {
        let stages = step(equation, x, is_complex)?;
        if !stages.is_empty() {
            return Ok(stages.inside(&|new| {
                either(&[&all[..place], std::slice::from_ref(new), &all[place + 1..]].concat())
            }));
        }
    }
    Ok(Stages::NONE)
}

fn step(equation: &Syntax, x: Name, is_complex: bool) -> Result<Stages> {
    let (left, _, right) = sides(equation)?;
    if left.as_name() == Some(x) && !has(&right, x) {
        // What is left to work out on the right, unless it is a family of angles or has both signs.
        return Ok(match value(&right) {
            Ok(own) if own.is_constant() && !is_settled(&right)? => {
                stage("work it out", form!("x = own", x, own))
            }
            _ => Stages::NONE,
        });
    }
    if !has(&left, x) && has(&right, x) && !has_denominator(&right) {
        return Ok(stage("swap the sides", compared(&right, Op::Equal, &left)));
    }
    if let Some(stages) = attempt(by_factors(&left, &right, x))? {
        return Ok(stages);
    }
    if !is_rational(&left, x) || !is_rational(&right, x) {
        need(!is_complex)?;
        return kernels::step(equation, x);
    }
    if let Some((base, n)) = left.operands(Op::Power)
        && !has(&right, x)
        && !has_denominator(base)
        && (!is_complex || whole(n) == Some(2))
    {
        return by_roots(base, whole(n).fit()?, &value(&right)?, is_complex);
    }
    // A family of angles keeps its fractions of pi.
    if has(&right, Name::new("pi")) && has(&right, counter(x)) && degree(equation, x) == Some(1) {
        return isolated(equation, x);
    }
    let stages = cleared(equation)?;
    if !stages.is_empty() {
        return Ok(stages);
    }
    // The brackets around a complex coefficient stay.
    let is_bracket = |term: &Syntax| {
        Factors::of(term).above.iter().any(|it| has(it, x) && it.walk().any(is_sum))
    };
    let is_collected = has(equation, Name::new("i"))
        && ![terms(&left), terms(&right)].concat().iter().any(is_bracket);
    let stages = if is_collected { Stages::NONE } else { expanding::next(equation)? };
    if !stages.is_empty() {
        return Ok(stages);
    }
    let coefficients = calc!("left - right", left, right)?.coefficients(x)?.fit()?;
    match &coefficients[..] {
        [] => unfit(),
        [_] => Ok(isolated(equation, x)?
            .then(said!("that is false whatever {x} is", x), Tree::name("false"))),
        [_, _] if value(&left)?.coefficients(x)?.fit()?.len() <= 2 => isolated(equation, x),
        [c, middle @ .., a]
            if !c.is_zero()
                && !middle.is_empty()
                && middle.iter().all(Expr::is_zero)
                && (!is_complex || middle.len() == 1) =>
        {
            let power = form!("x^n", x, n = middle.len() + 1);
            let (rest, term) = (c.negated()?, scaled(a, &power));
            Ok(stage(
                said!("bring the terms with {x} to the left, and the numbers to the right", x),
                form!("term = rest", term, rest),
            )
            .then(dividing(a)?, form!("power = r", power, r = rest.over(a)?)))
        }
        _ if !value(&right)?.is_zero() => to_one_side(equation),
        _ => of_polynomial(&left, &coefficients, x, is_complex),
    }
}

/// A product that is zero.
fn by_factors(left: &Syntax, right: &Syntax, x: Name) -> Result<Stages> {
    need(
        rational(right).is_some_and(|it| it.is_zero()) && !is_sum(left) && !has_denominator(left),
    )?;
    let mut each = Vec::new();
    for factor in Factors::of(left).above.iter().filter(|it| has(it, x)) {
        let power = factor.operands(Op::Power).filter(|it| whole(it.1).is_some_and(|n| n > 0));
        each.push(form!("base = 0", base = power.map_or(factor, |it| it.0)));
    }
    let rule = match &each[..] {
        [only] if operands(only)[0] != left => "a power or a multiple is zero when its base is",
        [_, _, ..] => "a product is zero when a factor is",
        _ => return unfit(),
    };
    Ok(stage(rule, either(&each)))
}

/// `base^n = c`.
fn by_roots(base: &Syntax, n: i64, c: &Expr, is_complex: bool) -> Result<Stages> {
    let root = if n == 2 { form!("sqrt(c)", c) } else { form!("root(c, n)", c, n) };
    let size = value(&root)?;
    if n % 2 == 1 {
        return Ok(stage("take the root of both sides", form!("base = root", base, root))
            .then("work out the root", form!("base = size", base, size)));
    }
    if !is_complex && c.sign()?.is_some_and(|it| it.is_lt()) {
        return Ok(stage("an even power of a real number is never negative", Tree::name("false")));
    }
    let both = |root: &Syntax| form!("base = -root or base = root", base, root);
    Ok(stage("take the root of both sides, with either sign", both(&root))
        .then("work out the root", both(&size.written())))
}

/// `f = 0`, of degree two or more.
fn of_polynomial(f: &Syntax, coefficients: &[Expr], x: Name, is_complex: bool) -> Result<Stages> {
    // Divide out a common number, and factor if that can be done.
    let factored = Factored::of(&value(f)?)?;
    let divisor = &factored.number;
    if !divisor.is_one() {
        let line = form!("f = 0", f = value(f)?.over(divisor)?.expand()?);
        return Ok(stage(dividing(divisor)?, line));
    }
    let line = factored.tree()?;
    let is_for_formula =
        coefficients.len() == 3 && coefficients.iter().any(numbers::complex::is_complex);
    if !is_sum(&line) && !is_for_formula {
        return Ok(stage("factor", form!("line = 0", line)).with(factoring::working(f)?));
    }
    // A higher degree needs a power of `x` as a new unknown.
    let [c, b, a] = coefficients else {
        let is_used = |step: &usize| {
            coefficients.iter().enumerate().all(|(n, it)| it.is_zero() || n % step == 0)
        };
        let step = (2..coefficients.len() - 1).rev().find(is_used).fit()?;
        return kernels::substituted(&form!("f = 0", f), &form!("x^step", x, step), x, is_complex);
    };
    // The quadratic formula, with a complex root of the discriminant worked out first.
    let formula = form!("b^2 - 4*a*c", a, b, c);
    let d = value(&formula)?.expand()?;
    let mut working = vec![sentence(said!(
        "Here a = {a}, b = {b} and c = {c}, so the discriminant is D = b^2 - 4*a*c = {formula} = {d}.",
        a,
        b,
        c,
        formula,
        d
    ))];
    if !is_complex && d.sign()?.is_some_and(|it| it.is_lt()) {
        return Ok(stage(
            "the discriminant is negative, so there is no real root",
            Tree::name("false"),
        )
        .with(working));
    }
    let solution = |first: &Syntax, root: &Syntax, below: &Syntax| {
        form!("x = r", x, r = over(&Tree::infix(Op::PlusMinus, first.clone(), root.clone()), below))
    };

    if numbers::complex::is_complex(&d)
        && let Some(stages) = attempt(numbers::complex::square_root(&d))?
    {
        let mut own = Working::new(&form!("sqrt(d)", d))?;
        own.follow(stages)?;
        working.extend(own.parts());
    }
    let (root, first, below) = (d.sqrt()?, b.negated()?, calc!("2*a", a)?);
    let each = |sign: i64| {
        Ok::<_, Error>(form!(
            "x = r",
            x,
            r = calc!("(first + sign*root)/below", first, sign, root, below)?.expand()?
        ))
    };
    Ok(stage(
        format!("quadratic formula: {x} = (-b ± sqrt(D))/(2*a)"),
        solution(&form!("-b", b), &form!("sqrt(d)", d), &form!("2*a", a)),
    )
    .with(working)
    .then("work it out", solution(&first.written(), &root.written(), &below.written()))
    .then("write out both signs", either(&[each(-1)?, each(1)?])))
}
