//! Integration by parts.

use super::*;
use crate::math::calculus::antiderivative;
use crate::math::expr::Node as Shape;

pub fn is_transcendental(part: &Expr, x: Name) -> bool {
    !part.is_free_of(x)
        && (matches!(part.node(), Shape::Call(..)) || !part.split_power().1.is_free_of(x))
}

/// A logarithm or an inverse function, or a power of one: it gets simpler when it is differentiated.
fn is_inverse(factor: &Expr) -> bool {
    let (base, n) = factor.split_power();
    let is_it = |function: &Function| {
        function.gives_angle()
            || matches!(
                function,
                Function::Ln | Function::Log | Function::Log2 | Function::Asinh | Function::Atanh
            )
    };
    n.as_integer().is_some_and(Integer::is_positive)
        && matches!(base.node(), Shape::Call(function, _) if is_it(function))
}

/// The rule with its four parts, the product `u*v`, and the integrand that is left.
fn round(f: &Expr, u: &Expr, x: Name, [p, q]: [&str; 2]) -> Result<(String, Expr, Expr)> {
    let (dv, du) = (f.over(u)?, u.derivative(x)?);
    let v = antiderivative(&dv, x, &mut Steps::off())?.fit()?;
    need(v.terms().len() == 1 || is_polynomial(&v, x))?;
    let rule = format!(
        "integration by parts, with {p} = {} and d{q} = {}, so d{p} = {} and {q} = {}",
        shown(&u.written()),
        differential(&dv, x),
        differential(&du, x),
        shown(&v.written())
    );
    Ok((rule, u.times(&v)?, v.times(&du)?))
}

/// A term, less an integral with its constant in front.
fn less_integral(term: &Expr, rest: &Expr, x: Name) -> Result<Syntax> {
    let (constant, rest) =
        if rest.is_free_of(x) { (Expr::one(), rest.clone()) } else { rest.split_free(x)? };
    Ok(sum(&[term.written(), scaled(&constant.negated()?, &held(&rest, x))]))
}

pub fn once(f: &Expr, x: Name, names: [&str; 2]) -> Result<Stages> {
    let u = match f.factors().iter().find(|factor| is_inverse(factor)) {
        Some(inverse) => inverse.clone(),
        None => Expr::product(f.factors().iter().filter(|it| is_polynomial(it, x)).cloned())?,
    };
    let dv = f.over(&u)?;
    // What is integrated must be known at a glance.
    let is_evident = standard::known(&dv, x).is_ok()
        || is_polynomial(&dv, x)
        || standard::of_linear(&dv, x, Name::new("inner part")).is_ok();
    need(!u.is_free_of(x) && is_evident && f.any(&|it| is_transcendental(it, x)))?;
    let (rule, product, rest) = round(f, &u, x, names)?;
    Ok(stage(rule, less_integral(&product, &rest, x)?))
}

/// Two rounds that lead back to the integral, and the equation for it.
pub fn circular(f: &Expr, x: Name, names: [&str; 2]) -> Result<Stages> {
    let is_wave =
        |it: &&Expr| it.argument_of(Function::Sin).or(it.argument_of(Function::Cos)).is_some();
    let wave = |f: &Expr| f.factors().iter().find(is_wave).cloned().fit();
    let other = f.over(&wave(f)?)?;
    need(other.is_one() || other.factors().len() == 1 && !other.split_power().1.is_free_of(x))?;
    let (first_rule, first, rest) = round(f, &wave(f)?, x, names)?;
    let (factor, inner) = rest.split_free(x)?;
    let (second_rule, second, last) = round(&inner, &wave(&inner)?, x, names)?;
    // The integral is `known + ratio` times itself.
    let ratio = last.over(f)?.times(&factor)?;
    need(ratio.is_free_of(x) && !ratio.is_one())?;
    let known = sum(&[first.written(), second.times(&factor)?.negated()?.written()]);
    let bracket = less_integral(&second, &last, x)?;
    let twice = Tree::infix(
        if factor.looks_negative() { Op::Plus } else { Op::Minus },
        first.written(),
        product(&[calc!("abs(factor)", factor)?.written(), bracket]),
    );
    let name = letter("I J", &|name| !f.is_free_of(name)).written();
    let total = calc!("1 - ratio", ratio)?;
    let equation =
        form!("name = right", name, right = sum(&[known.clone(), scaled(&ratio, &name)]));
    let moved = form!("left = known", left = scaled(&total, &name), known);
    Ok(stage(first_rule, less_integral(&first, &rest, x)?)
        .then(second_rule.replacen("parts", "parts again", 1), twice)
        .then("remove the brackets", sum(&[known.clone(), scaled(&ratio, &held(f, x))]))
        .then(
            said!(
                "the integral has come back, so call it {name} and solve the equation for it",
                name
            ),
            scaled(&total.recip()?, &known),
        )
        .with(vec![Part::Picture(object(&equation)), Part::Picture(object(&moved))]))
}
