//! Homogeneous equations of the second order, `y″ + p y′ + q y = 0`, with varying coefficients.
//!
//! These are among the methods of `basis`, and lead to other equations, whose basis they ask for.

use super::basis::{Euler, line};
use super::{Advance, kovacic, polyhedral, special};
use crate::math::calculus::basic::is_rational;
use crate::math::expr::Expr;
use crate::math::ode::calc::calc;
use crate::math::ode::change::Change;
use crate::math::ode::forms::{formal, is_exponential, short, some_sqrt, without};
use crate::math::ode::sample::seems_negative;
use crate::math::ode::solver::{Found, Logarithms, Solver};
use crate::math::{Name, Result};

/// The `r` of `u″ = r u`, where `y` is `u` times the gauge `exp(-∫p/2)`.
fn invariant(operator: &[Expr], x: Name) -> Found<Expr> {
    let [q, p, _] = operator else { return Ok(None) };
    let r = short(&(calc(p).pow(2) / 4 + calc(p).slope(x) / 2 - q).done()?)?;
    Ok(Some(without(&r, x)?.unwrap_or(r)))
}

fn normal(r: &Expr) -> Result<[Expr; 3]> {
    Ok([r.negated()?, Expr::zero(), Expr::one()])
}

/// The logarithmic derivative of the gauge.
fn drift(operator: &[Expr]) -> Result<Expr> {
    (calc(&operator[1]) / -2).done()
}

impl Solver {
    fn say_normal_form(&mut self, operator: &[Expr], r: &Expr, x: Name) -> Found<Expr> {
        let Some(gauge) = self.growth(&drift(operator)?, x)? else { return Ok(None) };
        if !gauge.is_one() {
            let u = self.fresh("u");
            let details = vec![(&(calc(&gauge) * u).done()?).into(), line(&normal(r)?, u)?];
            self.state("Writing the solution as {} removes the first derivative: {}.", details);
        }
        Ok(Some(gauge))
    }

    /// The basis, from one that `inner` finds for the normal form.
    fn gauged(
        &mut self,
        operator: &[Expr],
        r: &Expr,
        x: Name,
        inner: &dyn Fn(&mut Self) -> Found<Vec<Expr>>,
    ) -> Found<Vec<Expr>> {
        let Some(gauge) = self.say_normal_form(operator, r, x)? else { return Ok(None) };
        inner(self)?.map(|basis| basis.iter().map(|u| u.times(&gauge)).collect()).transpose()
    }
}

/// The normal form has constant coefficients, or is Euler's, or is rational where the equation is not.
pub(super) fn in_normal_form(solver: &mut Solver, operator: &[Expr], x: Name) -> Found<Vec<Expr>> {
    let Some(r) = invariant(operator, x)?.filter(|_| !operator[1].is_zero()) else {
        return Ok(None);
    };
    let is_better = r.is_free_of(x)
        || Euler::of(solver, &normal(&r)?, x)?.is_some()
        || is_rational(&r, x) && !is_rational(&operator[1], x);
    if !is_better {
        return Ok(None);
    }
    solver.gauged(operator, &r, x, &|solver| solver.basis(&normal(&r)?, x))
}

pub(super) fn by_kovacic(solver: &mut Solver, operator: &[Expr], x: Name) -> Found<Vec<Expr>> {
    let Some(r) = invariant(operator, x)?.filter(|r| is_rational(r, x)) else { return Ok(None) };
    solver.say_normal_form(operator, &r, x)?;
    match kovacic::solutions(solver, &r, &drift(operator)?, x)? {
        Some(found) if found.len() == 1 => solver.completed(operator, x, &found[0]),
        Some(found) => Ok(Some(found)),
        None => {
            let found = polyhedral::solutions(solver, &r, &drift(operator)?, x)?;
            for function in found.iter().flatten() {
                solver.proved.push((operator.to_vec(), function.split_free(x)?.1));
            }
            Ok(found)
        }
    }
}

pub(super) fn as_special(solver: &mut Solver, operator: &[Expr], x: Name) -> Found<Vec<Expr>> {
    let Some(r) = invariant(operator, x)? else { return Ok(None) };
    solver.gauged(operator, &r, x, &|solver| special::basis(solver, &r, x))
}

/// In the integral of `√q` as the variable, the coefficients may be constant.
pub(super) fn in_better_variable(
    solver: &mut Solver,
    operator: &[Expr],
    x: Name,
) -> Found<Vec<Expr>> {
    let [q, p, _] = operator else { return Ok(None) };
    let test = ((calc(q).slope(x) + calc(p) * q * 2).pow(2) / calc(q).pow(3)).done()?;
    if without(&test, x)?.is_none() {
        return Ok(None);
    }
    let size = short(q)?.split_free(x)?.1;
    let is_negative =
        solver.local_sign(&size)?.map_or_else(|| seems_negative(&size), |sign| sign.is_lt());
    let speed = formal(&some_sqrt(&if is_negative { size.negated()? } else { size })?)?;
    let damping = ((calc(&speed).slope(x) + calc(p) * &speed) / calc(&speed).pow(2)).done()?;
    let (Some(a), Some(b)) = (without(&damping, x)?, without(&q.over(&speed.square()?)?, x)?)
    else {
        return Ok(None);
    };
    let (Some(value), t) = (solver.integral(&speed, x)?, solver.fresh("u")) else {
        return Ok(None);
    };
    solver
        .say("In the variable {} = {} the coefficients are constant.", &[&Expr::symbol(t), &value]);
    let basis = solver.characteristic_basis(&[b, a, Expr::one()], t, Advance::Derivative)?;
    let back = |f: &Expr| {
        f.substitute(t, &value)?.rewrite(&|part| match is_exponential(&part) {
            true => solver.exponential(&Logarithms::of(&part.split_power().1, &[x])?),
            false => Ok(part),
        })
    };
    basis.iter().map(back).collect::<Result<_>>().map(Some)
}

/// A function that occurs in the coefficients is the new variable, and makes them rational.
pub(super) fn made_rational(solver: &mut Solver, operator: &[Expr], x: Name) -> Found<Vec<Expr>> {
    let [q, p, _] = operator else { return Ok(None) };
    if is_rational(p, x) && is_rational(q, x) {
        return Ok(None);
    }
    for change in Change::suggested(&(calc(p) * Name::new("#p") + q).done()?, x)? {
        let found = solver.trying(&|solver| {
            let (t, speed) =
                (solver.standing_for("t", &change.value)?, change.value.derivative(x)?);
            let damping =
                ((calc(&speed).slope(x) + calc(p) * &speed) / calc(&speed).pow(2)).done()?;
            let (Some(a), Some(b)) =
                (change.expressed(&damping, t)?, change.expressed(&q.over(&speed.square()?)?, t)?)
            else {
                return Ok(None);
            };
            let (new, u) = ([b, a, Expr::one()], solver.fresh("u"));
            solver.state(
                "In the variable {} = {} the equation is {}.",
                vec![(&Expr::symbol(t)).into(), (&change.value).into(), line(&new, u)?],
            );
            let basis = change.facts(t)?.enforce(|| solver.basis(&new, t))?;
            basis.map(|basis| basis.iter().map(|f| change.undone(f, t)).collect()).transpose()
        })?;
        if found.is_some() {
            return Ok(found);
        }
    }
    let Some(r) = invariant(operator, x)?.filter(|_| !p.is_zero()) else { return Ok(None) };
    solver.gauged(operator, &r, x, &|solver| solver.basis(&normal(&r)?, x))
}
