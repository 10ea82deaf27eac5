//! Complex numbers: their parts, the conjugate, and the polar form.

use super::*;
use crate::render;

pub fn is_complex(z: &Expr) -> bool {
    z.any(&|part| part.as_number().is_some_and(|number| !number.is_real()))
}

fn parts(z: &Expr) -> Result<(Expr, Expr)> {
    z.real_and_imaginary()?.fit()
}

fn joined(re: &Expr, im: &Expr) -> Syntax {
    let imaginary = scaled(im, &form!("i"));
    match (re.is_zero(), im.is_zero()) {
        (_, true) => re.written(),
        (true, _) => imaginary,
        _ => sum(&[re.written(), imaginary]),
    }
}

/// The product term by term, then with -1 for the square of i, and then collected.
fn multiplied(z: &Expr, w: &Expr) -> Result<[Syntax; 3]> {
    let ((a, b), (c, d)) = (parts(z)?, parts(w)?);
    let (mut with_square, mut without) = (Vec::new(), Vec::new());
    for (factor, power) in
        [(a.times(&c)?, 0), (a.times(&d)?, 1), (b.times(&c)?, 1), (b.times(&d)?, 2)]
    {
        let term = match power {
            _ if factor.is_zero() => continue,
            0 => factor.written(),
            _ => scaled(&factor, &raised(&form!("i"), &power.written())),
        };
        without.push(if power == 2 { factor.negated()?.written() } else { term.clone() });
        with_square.push(term);
    }
    Ok([sum(&with_square), sum(&without), z.times(w)?.expand()?.written()])
}

const PRODUCT_RULES: [&str; 3] =
    ["multiply out", "i^2 = -1", "collect the real and the imaginary parts"];

fn product_stages(z: &Expr, w: &Expr) -> Result<Stages> {
    let lines = PRODUCT_RULES.into_iter().zip(multiplied(z, w)?);
    Ok(lines.fold(Stages::NONE, |stages, (rule, line)| stages.then(rule, line)))
}

pub fn operation(op: Op, z: &Expr, w: &Expr) -> Result<Stages> {
    let ((a, b), (c, d)) = (parts(z)?, parts(w)?);
    match op {
        Op::Plus | Op::Minus if !b.is_zero() && !d.is_zero() && !a.is_zero() && !c.is_zero() => {
            let (re, im) = (
                Tree::infix(op, a.written(), c.written()),
                Tree::infix(op, b.written(), d.written()),
            );
            Ok(stage(
                "take the real parts together, and the imaginary parts",
                form!("re + im*i", re, im),
            ))
        }
        Op::Times => product_stages(z, w),
        Op::Divide if d.is_zero() => {
            Ok(stage(said!("divide each part by {c}", c), joined(&a.over(&c)?, &b.over(&c)?)))
        }
        Op::Divide => {
            let conjugate = calc!("c - d*i", c, d)?;
            let name = conjugate.as_number().map_or_else(
                || shown(&conjugate.written()),
                |number| render::brief(&number.clone().into(), &render::Style::default()),
            );
            let above = product(&[z.written(), conjugate.written()]);
            let mut stages = stage(
                format!("multiply above and below by the conjugate of the denominator, {name}"),
                form!("above/(w*conjugate)", above, w, conjugate),
            );
            let (above, below) = (multiplied(z, &conjugate)?, multiplied(w, &conjugate)?);
            for (place, rule) in PRODUCT_RULES.into_iter().enumerate() {
                stages = stages.then(rule, over(&above[place], &below[place]));
            }
            stages.tidied("divide each part")
        }
        Op::Power => power(z, w.as_integer().and_then(|n| n.to()).fit()?),
        _ => unfit(),
    }
}

/// The modulus and the argument, and how they are found.
pub fn polar_form(z: &Expr) -> Result<(Expr, Expr, Vec<Part>)> {
    let (a, b) = parts(z)?;
    let pythagoras = form!("sqrt(a^2 + b^2)", a, b);
    let (r, t) = (value(&pythagoras)?, calc!("arg(z)", z)?);
    let (cosine, sine) = (a.over(&r)?, b.over(&r)?);
    let working = vec![
        sentence(said!("The modulus of {z} is r = {pythagoras} = {r}.", z, pythagoras, r)),
        sentence(said!(
            "Its argument t has cos(t) = {cosine} and sin(t) = {sine}, so t = {t}.",
            cosine,
            sine,
            t
        )),
    ];
    Ok((r, t, working))
}

/// A power of a number whose argument is a standard angle.
pub fn by_de_moivre(z: &Expr, n: i64) -> Result<Stages> {
    need(is_complex(z))?;
    let (r, t, working) = polar_form(z)?;
    t.over(&half_turn())?.as_rational().fit()?;
    let (size, angle) = (r.pow(&n.into())?, t.times(&n.into())?);
    let (cosine, sine) = (calc!("cos(angle)", angle)?, calc!("sin(angle)", angle)?);
    Ok(stage("write it in polar form", form!("(r*(cos(t) + i*sin(t)))^n", r, t, n))
        .with(working)
        .then("de Moivre's theorem", form!("r^n*(cos(n*t) + i*sin(n*t))", r, t, n))
        .then(
            "work out the power and the angle",
            form!("size*(cos(angle) + i*sin(angle))", size, angle),
        )
        .then("standard values", form!("size*(cosine + i*sine)", size, cosine, sine))
        .then("multiply out", calc!("size*cosine + size*sine*i", size, cosine, sine)?.written()))
}

fn power(z: &Expr, n: i64) -> Result<Stages> {
    if *z == Expr::i() {
        let (turns, rest) = (n.div_euclid(4), n.rem_euclid(4));
        let stages = match turns {
            0 => Stages::NONE,
            _ => stage(
                said!("{n} = 4*{turns} + {rest}", n, turns, rest),
                form!("(i^4)^turns*i^rest", turns, rest),
            )
            .then("i^4 = 1", form!("i^rest", rest)),
        };
        return Ok(stages.then(
            "the powers of i are 1, i, -1 and -i, as i^2 = -1",
            z.pow(&n.into())?.written(),
        ));
    }
    if n.abs() > 2
        && let Some(stages) = attempt(by_de_moivre(z, n))?
    {
        return Ok(stages);
    }
    match n {
        ..0 => {
            let below = z.pow(&(-n).into())?.expand()?;
            let first = if n == -1 { Stages::NONE } else { power(z, -n)? };
            Ok(stage(
                "a negative exponent gives the reciprocal",
                form!("1/p", p = raised(&z.written(), &(-n).written())),
            )
            .and(first.inside(&|p| form!("1/p", p)))
            .and(operation(Op::Divide, &Expr::one(), &below)?))
        }
        2 => Ok(stage("a square is a product", form!("z*z", z)).and(product_stages(z, z)?)),
        3..=6 => {
            let before = z.pow(&(n - 1).into())?.expand()?;
            Ok(stage("split off one factor", form!("z^m*z", z, m = n - 1))
                .and(power(z, n - 1)?.inside(&|p| form!("p*z", p, z)))
                .and(product_stages(&before, z)?))
        }
        _ => unfit(),
    }
}

pub fn function(word: &str, z: &Expr) -> Result<Stages> {
    need(is_complex(z))?;
    let (a, b) = parts(z)?;
    Ok(match word {
        "abs" => stage("the modulus of a + b*i is sqrt(a^2 + b^2)", form!("sqrt(a^2 + b^2)", a, b))
            .then("square", form!("sqrt(a + b)", a = a.square()?, b = b.square()?))
            .then("add", form!("sqrt(c)", c = calc!("a^2 + b^2", a, b)?)),
        "conj" => stage("the conjugate has the opposite imaginary part", joined(&a, &b.negated()?)),
        _ => {
            let (_, t, working) = polar_form(z)?;
            stage("the angle from the positive real axis", t.written()).with(working)
        }
    })
}

pub fn exponential(z: &Expr) -> Result<Stages> {
    let (re, t) = parts(z)?;
    need(re.is_zero() && !t.is_zero())?;
    stage("Euler's formula", form!("cos(t) + i*sin(t)", t)).tidied("standard values")
}

pub fn polar(z: &Expr, answer: &Object) -> Lesson {
    let (r, t, mut working) = polar_form(z)?;
    let [modulus, argument] = answer.entries().fit()? else { return unfit() };
    need(same(&r, &value(&modulus.written())?)? && same(&t, &value(&argument.written())?)?)?;
    working.push(sentence(said!(
        "So {z} = {form}.",
        z,
        form = form!("r*(cos(t) + i*sin(t))", r, t)
    )));
    Ok(working)
}

/// From a modulus and an argument to the two parts.
pub fn in_parts(r: &Expr, t: &Expr) -> Result<Stages> {
    let (cosine, sine) = (calc!("cos(t)", t)?, calc!("sin(t)", t)?);
    let bracket = |line: Syntax| product(&[r.written(), line]);
    Ok(stage("the polar form", bracket(form!("cos(t) + i*sin(t)", t)))
        .then("standard values", bracket(form!("cosine + i*sine", cosine, sine)))
        .then("multiply out", calc!("r*cosine + r*sine*i", r, cosine, sine)?.expand()?.written()))
}

pub fn from_polar(call: &Syntax, arguments: &[Object], answer: &Object) -> Lesson {
    let [r, t] = arguments else { return unfit() };
    let mut working = Working::answered(call, answer)?;
    working.follow(in_parts(&value(&r.written())?, &value(&t.written())?)?)?;
    working.lesson()
}

/// The root with a positive real part, from the equations for its two parts.
pub fn square_root(z: &Expr) -> Result<Stages> {
    let (a, b) = parts(z)?;
    let modulus = form!("sqrt(a^2 + b^2)", a, b);
    let r = value(&modulus)?;
    let (p, q) = (calc!("(r + a)/2", r, a)?, calc!("(r - a)/2", r, a)?);
    let is_opposite = b.sign()?.fit()?.is_lt();
    let root = joined(&p.sqrt()?, &if is_opposite { q.sqrt()?.negated()? } else { q.sqrt()? });
    let signs = if is_opposite { "opposite signs" } else { "the same sign" };
    let working = vec![
        sentence(said!("(u + v*i)^2 = {z} means that u^2 - v^2 = {a} and 2*u*v = {b}.", z, a, b)),
        sentence(said!("The moduli agree too, so u^2 + v^2 = {modulus} = {r}.", modulus, r)),
        sentence(format!(
            "{}, and by the second equation u and v have {signs}.",
            said!("Adding and subtracting gives u^2 = {p} and v^2 = {q}", p, q)
        )),
    ];
    Ok(stage("write the root as u + v*i, and compare the parts", root).with(working))
}
