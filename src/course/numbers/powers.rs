//! Powers, roots and logarithms of numbers.

use super::*;
use crate::math::number::factor::easy_factors;

fn root_of(x: &dyn Written, degree: i64) -> Syntax {
    let x = x.written();
    if degree == 2 { form!("sqrt(x)", x) } else { form!("root(x, degree)", x, degree) }
}

pub fn power(base: &Expr, exponent: &Expr) -> Result<Stages> {
    let n = exponent.as_rational().fit()?;
    let (p, q) = (n.numerator(), n.denominator().to::<i64>().fit()?);
    if let Some((c, m)) = as_surd(base).filter(|_| q == 1 && n > Rational::ONE) {
        let factor = (!c.is_one()).then(|| form!("c^n", c, n));
        let all: Vec<Syntax> = factor.into_iter().chain([form!("m^(n/2)", m, n)]).collect();
        return Ok(stage("a square root is the power 1/2, and exponents multiply", product(&all)));
    }
    let a = base.as_rational().fit()?;
    if n.is_negative() {
        let n = n.abs();
        return Ok(match a.is_integer() {
            true => stage(
                "a negative exponent gives the reciprocal",
                form!("1/b", b = raised(&a.written(), &n.written())),
            ),
            false => stage(
                "a negative exponent turns the fraction over",
                raised(&a.recip()?.written(), &n.written()),
            ),
        }
        .and(attempt(positive_power(&a, &n))?.unwrap_or_default()));
    }
    if q > 1 {
        let inner = base.pow(&Expr::ratio(1, q))?;
        need(inner.as_rational().is_some())?;
        let rule =
            said!("the denominator of the exponent {n} is a root, and the numerator a power", n);
        return Ok(stage(rule, raised(&root_of(base, q), &p.written())).then(
            said!("{check} = {base}", check = form!("inner^q", inner, q), base),
            raised(&inner.written(), &p.written()),
        ));
    }
    match p.to::<usize>().fit()? {
        0 => Ok(stage("a power with exponent 0 is 1", 1.written())),
        2.. if !a.is_integer() => Ok(stage(
            "raise the numerator and the denominator",
            form!("a^n/b^n", a = a.numerator(), b = a.denominator(), n),
        )),
        _ => repeated(base, exponent),
    }
}

/// A power with a small exponent, as a product.
pub fn repeated(base: &Expr, exponent: &Expr) -> Result<Stages> {
    let count =
        exponent.as_integer().and_then(|it| it.to::<usize>()).filter(|it| (2..=10).contains(it));
    let factors = Tree::chain(Op::Times, vec![base.written(); count.fit()?]).fit()?;
    let result = base.pow(exponent)?;
    Ok(stage(said!("the power is {factors} = {result}", factors, result), result.written()))
}

/// The rest of the working of `a^-n`, once its sign is dealt with.
fn positive_power(a: &Rational, n: &Rational) -> Result<Stages> {
    let base = if a.is_integer() { a.clone() } else { a.recip()? };
    need(*n != Rational::ONE)?;
    let stages = power(&base.into(), &n.clone().into())?.tidied("work out the power")?;
    Ok(if a.is_integer() { stages.inside(&|b| form!("1/b", b)) } else { stages })
}

pub fn root(x: &Expr, degree: i64) -> Result<Stages> {
    need((2..=12).contains(&degree) && !x.has_decimal())?;
    let (a, result) = (x.as_rational().fit()?, x.pow(&Expr::ratio(1, degree))?);
    if a.is_negative() && degree == 2 {
        let size = a.abs();
        let rest = attempt(root(&size.clone().into(), 2))?.unwrap_or_default();
        return Ok(stage("i is the square root of -1", form!("sqrt(size)*i", size))
            .and(rest.inside(&|size| form!("size*i", size))));
    }
    if result.as_rational().is_some() {
        return Ok(stage(
            said!("{check} = {x}", check = form!("result^degree", result, degree), x),
            result.written(),
        ));
    }
    if !a.is_integer() {
        let (p, q) = (root_of(a.numerator(), degree), root_of(a.denominator(), degree));
        let stages = stage("take the root above and below", over(&p, &q));
        let stages = stages.then("take out the whole powers", over(&tidy(&p)?, &tidy(&q)?));
        return stages.tidied("make the denominator rational");
    }
    let outside = Expr::from(result.split_coefficient().0.clone());
    let power = outside.pow(&degree.into())?;
    let inside = x.over(&power)?;
    need(!outside.is_one())?;
    let noun = if degree == 2 { "square" } else { "power" };
    Ok(stage(
        format!("split off the largest whole {noun}"),
        root_of(&form!("power*inside", power, inside), degree),
    )
    .then(
        "the root of a product is the product of the roots",
        product(&[root_of(&power, degree), root_of(&inside, degree)]),
    )
    .then(
        said!("{root} = {outside}", root = root_of(&power, degree), outside),
        product(&[outside.written(), root_of(&inside, degree)]),
    ))
}

/// A square root of an integer with a factor, as that factor and that integer.
fn as_surd(x: &Expr) -> Option<(Expr, Expr)> {
    let (factor, [root]) = x.split_coefficient() else { return None };
    let (base, exponent) = root.split_power();
    (exponent == Expr::ratio(1, 2) && base.as_integer().is_some())
        .then(|| (factor.clone().into(), base.clone()))
}

/// Products and quotients of square roots.
pub fn roots(op: Op, a: &Expr, b: &Expr) -> Result<Stages> {
    let (d, n) = as_surd(b).fit()?;
    let (stages, factor, joined) = match (op, as_surd(a)) {
        (Op::Times, Some((c, m))) => {
            let (factor, under) = (c.times(&d)?, form!("m*n", m, n));
            (
                stage("multiply under one root", scaled(&factor, &root_of(&under, 2))),
                factor,
                m.times(&n)?,
            )
        }
        (Op::Divide, Some((c, m))) if m.over(&n)?.as_integer().is_some() => {
            let (factor, under) = (c.over(&d)?, form!("m/n", m, n));
            (
                stage("divide under one root", scaled(&factor, &root_of(&under, 2))),
                factor,
                m.over(&n)?,
            )
        }
        (Op::Divide, _) => {
            let r = root_of(&n, 2);
            let rule =
                said!("multiply above and below by {r}, to make the denominator rational", r);
            let above = product(&[a.written(), r.clone()]);
            return Ok(stage(rule, form!("above/(b*r)", above, b, r)).then(
                said!("{square} = {n}", square = form!("r*r", r), n),
                over(&tidy(&above)?, &d.times(&n)?.written()),
            ));
        }
        _ => return unfit(),
    };
    let rest = attempt(root(&joined, 2))?.unwrap_or_default();
    Ok(stages
        .then("work it out", scaled(&factor, &root_of(&joined, 2)))
        .and(rest.inside(&|root| scaled(&factor, root))))
}

/// The least positive integer of which a fraction's numerator or its reciprocal is a power, and the exponent.
pub fn as_power(x: &Rational) -> Result<(Integer, i64)> {
    let (n, sign) = if x.is_integer() { (x.numerator(), 1) } else { (x.denominator(), -1) };
    need(!x.is_negative() && (x.is_integer() || x.numerator().is_one()) && n.bits() > 1)?;
    let powers = easy_factors(n)?;
    let common =
        powers.iter().fold(Integer::ZERO, |gcd, (_, count)| gcd.gcd(&(*count as i64).into()));
    let count = common.to::<u32>().fit()?;
    Ok((n.root(count)?, sign * i64::from(count)))
}

pub fn logarithm(tree: &Syntax, x: &Syntax, base: &Syntax) -> Result<Stages> {
    let n = rational(tree).fit()?;
    let power = form!("base^n", base, n);
    let mut rule = said!("write {x} as a power of {base}", x, base);
    if !n.is_integer()
        && let Some(Ok((least, p))) = rational(x).as_ref().map(as_power)
        && let Some(Ok((_, q))) = rational(base).as_ref().map(as_power)
    {
        let (first, second) = (form!("least^p", least, p), form!("least^q", least, q));
        rule += &said!(", since {x} = {first} and {base} = {second}", x, first, base, second);
    }
    Ok(stage(rule, with_operand(tree, 0, &power))
        .then("the logarithm is the exponent", n.written()))
}
