//! Vector fields, implicit derivatives, and integrals over several variables.

use super::basic::sum_of;
use super::breaks::Range;
use super::{Definite, INT, antiderivative, definite};
use crate::math::decide::{Claim, Facts, decide};
use crate::math::expr::{Expr, Function, Node, Steps};
use crate::math::{Error, Name, Result, attempt};

/// `d(field[b])/d(variables[a]) - d(field[a])/d(variables[b])`.
pub fn rotation(field: &[Expr], variables: &[Name], (a, b): (usize, usize)) -> Result<Expr> {
    field[b].derivative(variables[a])?.minus(&field[a].derivative(variables[b])?)
}

/// A formula whose gradient is the field: each variable adds the integral of what is still missing.
pub fn potential(field: &[Expr], variables: &[Name], steps: &mut Steps) -> Result<Expr> {
    for b in 0..field.len() {
        for a in 0..b {
            let rotation = rotation(field, variables, (a, b))?.tidied()?;
            if !rotation.is_proved_zero()? && decide(Claim::Generic(&rotation)).is_yes() {
                let (x, y) = (variables[a], variables[b]);
                return Err(Error::invalid(format!(
                    "the field is not conservative: its mixed derivatives by {x} and {y} differ"
                )));
            }
        }
    }
    let mut total = Expr::zero();
    for (component, &x) in field.iter().zip(variables) {
        let missing = component.minus(&total.derivative(x)?)?.tidied()?;
        if missing.is_proved_zero()? {
            steps.remark("The derivative by {} is right already.", &[&Expr::symbol(x)]);
            continue;
        }
        let part = antiderivative(&missing, x, &mut Steps::off())?.ok_or_else(|| {
            Error::undecided(format!("the potential: no antiderivative in {x} was found"))
        })?;
        let sentence = "The derivative by {} still lacks {}, whose integral {} is added.";
        steps.remark(sentence, &[&Expr::symbol(x), &missing, &part]);
        total = total.plus(&part)?;
    }
    for (component, &x) in field.iter().zip(variables) {
        if !component.minus(&total.derivative(x)?)?.tidied()?.is_proved_zero()? {
            return Err(Error::undecided("whether the field is conservative"));
        }
    }
    steps.remark("The gradient of the sum is proved to be the field, wherever the sum has one. Any constant may be added.", &[]);
    Ok(total)
}

/// The derivative of `y` by the variables in turn, along `f = 0`.
pub fn implicit_slope(f: &Expr, y: Name, variables: &[Name], steps: &mut Steps) -> Result<Expr> {
    let f = &f.rewrite(&|part| match part.node() {
        Node::Apply(name, at) if *name == y => match at.iter().all(|it| it.as_symbol().is_some()) {
            true => Ok(Expr::symbol(y)),
            false => Err(Error::invalid(format!(
                "`{y}` is a function of the variables; a product needs `*`, as in {y}*(1 - {y})"
            ))),
        },
        _ => Ok(part),
    })?;
    let (mut result, below) = (Expr::symbol(y), f.derivative(y)?);
    if variables.contains(&y) || !decide(Claim::Generic(&below)).is_yes() {
        return Err(Error::invalid(format!(
            "the equation does not give {y} as a function of the others"
        )));
    }
    for &x in variables {
        let (above, symbols) = (f.derivative(x)?, [Expr::symbol(x), Expr::symbol(y)]);
        let slope = above.over(&below)?.negated()?.tidied()?;
        steps.remark(
            "By the chain rule, the derivative of {} by {} is {} plus {} times that of {}. It is 0, so the latter is {}.",
            &[f, &symbols[0], &above, &below, &symbols[1], &slope],
        );
        let next = result.derivative(x)?.plus(&result.derivative(y)?.times(&slope)?)?.tidied()?;
        if result != symbols[1] {
            steps.rewrite("differentiate by {} once more", &[&symbols[0]], &result, &next);
        }
        result = next;
    }
    steps.remark("This holds on the curve, where {} is not 0.", &[&below]);
    Ok(result)
}

/// A variable with its bounds.
pub struct Sweep {
    pub variable: Name,
    pub from: Expr,
    pub to: Expr,
}

/// The integral of a scalar or the work of a field along a curve, or the same over a surface with the flux.
pub fn over_manifold(
    field: &[Expr],
    is_scalar: bool,
    points: &[(Name, Expr)],
    sweeps: &[Sweep],
    steps: &mut Steps,
) -> Result<Expr> {
    let mut tangents = Vec::new();
    for sweep in sweeps {
        let slopes = points.iter().map(|point| point.1.derivative(sweep.variable));
        tangents.push(slopes.collect::<Result<Vec<_>>>()?);
    }
    let element = match &tangents[..] {
        [u, v] => {
            let minor =
                |a: usize, b: usize| u[a].times(&v[b])?.minus(&u[b].times(&v[a])?)?.tidied();
            let normal = vec![minor(1, 2)?, minor(2, 0)?, minor(0, 1)?];
            let sentence = "The cross product of the two tangents is the normal [{}, {}, {}].";
            steps.remark(sentence, &[&normal[0], &normal[1], &normal[2]]);
            normal
        }
        _ => tangents.concat(),
    };
    let mut facts = Facts::in_force();
    for Sweep { variable, from, to } in sweeps.iter().rev() {
        let is_ordered = facts.decide(Claim::Order(from, crate::math::expr::Relation::AtMost, to));
        if is_ordered.is_yes() {
            facts = facts.enforce(|| Range { x: *variable, from, to }.facts())?;
        } else if is_scalar && is_ordered.is_no() {
            return Err(Error::invalid(format!(
                "a length or an area needs rising bounds for {variable}"
            )));
        } else if is_scalar {
            return Err(Error::undecided(format!(
                "whether the bounds for {variable} rise, as a length or an area needs; `assume` can say so"
            )));
        }
    }
    let integrand = facts.enforce(|| {
        let there = |f: &Expr| f.substitute_all(points);
        if !is_scalar {
            let work = sum_of(field.iter().zip(&element), |(f, d)| there(f)?.times(d))?;
            let same = work.tidied()?;
            steps.remark("The dot product of the field there with the tangent, or the normal, is {}.", &[&work]);
            steps.rewrite("simplify", &[], &work, &same);
            return Ok(same);
        }
        let size = sum_of(&element, squared_size)?.tidied()?.sqrt()?.tidied()?;
        steps.remark("The length of the tangent, or the normal, is {}; the formula there is multiplied by it.", &[&size]);
        there(&field[0])?.times(&size)?.tidied()
    })?;
    iterated(&integrand, sweeps, steps)
}

fn squared_size(z: &Expr) -> Result<Expr> {
    if !z.any(&Expr::is_complex_constant) {
        return z.square();
    }
    match z.real_and_imaginary()? {
        Some((re, im)) => re.square()?.plus(&im.square()?),
        None => Function::Abs.of(z)?.square(),
    }
}

/// The first variable is the innermost.
fn iterated(f: &Expr, sweeps: &[Sweep], steps: &mut Steps) -> Result<Expr> {
    let Some((Sweep { variable: x, from, to }, inner)) = sweeps.split_last() else {
        return Ok(f.clone());
    };
    let mut facts = Facts::in_force();
    if from.compare(to)?.is_some_and(|order| order.is_lt()) {
        facts = Range { x: *x, from, to }.facts()?;
    }
    let body = facts.enforce(|| iterated(f, inner, steps))?;
    let held = INT.hold(*x, &body, vec![from.clone(), to.clone()])?;
    match attempt(definite(from, to, &body, *x, &mut Steps::off()))? {
        Some(Definite::Value(value)) => {
            steps.rewrite("integrate over {}", &[&Expr::symbol(*x)], &held, &value);
            Ok(value)
        }
        Some(Definite::Diverges(_)) => {
            Err(Error::invalid(format!("the integral over {x} diverges")))
        }
        Some(Definite::NotReal(_)) => {
            Err(Error::invalid("the integrand is not real on the whole range"))
        }
        Some(Definite::Unknown) | None => {
            steps.remark("No closed form was found for {}, so it stays for `num`.", &[&held]);
            Ok(held)
        }
    }
}
