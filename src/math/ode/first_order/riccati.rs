//! Riccati's equation, `y′ = a y² + b y + c`.

use super::Slope;
use super::elementary::{by_factor, exchanged};
use crate::math::expr::Function::{Cos, Sin};
use crate::math::expr::{Expr, Line, Node};
use crate::math::ode::ansatz::combination;
use crate::math::ode::calc::calc;
use crate::math::ode::forms::{coefficients, formal, leaves, short, vanishes};
use crate::math::ode::problem::jets;
use crate::math::ode::sample::seems_zero;
use crate::math::ode::solver::{Found, Solver};
use crate::math::{Name, Result, attempt};

/// A small multiple of something that the coefficients suggest.
fn by_inspection(slope: &Slope, [c, b, a]: [&Expr; 3]) -> Found<Expr> {
    let mut shapes = vec![calc(1), calc(slope.x), calc(1) / slope.x, calc(b) / a, calc(c) / b];
    shapes.extend([calc(1) / a, calc(formal(&short(&c.negated()?.over(a)?)?.sqrt()?))]);
    for leaf in leaves(&slope.f).into_iter().filter(|it| it.size() > 1 && !it.is_constant()) {
        shapes.extend([calc(&leaf), calc(1) / leaf]);
    }
    for shape in shapes {
        let Some(shape) = attempt(shape.done())?.filter(|it| !it.is_zero()) else { continue };
        for multiple in [1, -1, 2, -2] {
            let guess = (calc(&shape) * multiple).done()?;
            let residual =
                (calc(&slope.f).at(slope.y, &guess) - calc(&guess).slope(slope.x)).done()?;
            if seems_zero(&residual) == Some(true) && vanishes(&residual)? {
                return short(&guess).map(Some);
            }
        }
    }
    Ok(None)
}

/// With `y = known + 1/v`, `v′ = -(2 a known + b) v - a`.
fn from_one(solver: &mut Solver, slope: &Slope, [b, a]: [&Expr; 2], known: &Expr) -> Found<Expr> {
    let (v, rate) = (solver.fresh("v"), short(&(-(calc(a) * known * 2 + b)).done()?)?);
    let linear = Line::equation(&Expr::symbol(v.primed(1)), &(calc(&rate) * v - a).done()?);
    let details = [known, &Expr::symbol(slope.y), &(calc(1) / v + known).done()?];
    solver.step("one solution is {}, so put {} = {}", &details, slope.line(), linear);
    let integral = by_factor(solver, slope.x, &Expr::symbol(v), &rate, &a.negated()?)?;
    integral.map(|it| calc(it).at(v, calc(1) / (calc(slope.y) - known)).done()).transpose()
}

/// Whether it has many zeros, so that its logarithmic derivative is no good start.
fn oscillates(u: &Expr, x: Name) -> bool {
    u.any(&|part| match part.node() {
        Node::Call(function, _) if !part.is_free_of(x) => {
            matches!(*function, Sin | Cos) || crate::math::ode::orders::is_special(*function)
        }
        _ => false,
    })
}

pub(super) fn riccati(solver: &mut Solver, slope: &Slope) -> Found<Expr> {
    let Slope { x, y, .. } = *slope;
    let all = coefficients(&slope.f, y)?;
    let Some([c, b, a]) = all.as_deref() else { return Ok(None) };
    solver.say("This is a Riccati equation: the slope is quadratic in {}.", &[&Expr::symbol(y)]);
    if let Some(known) = attempt(by_inspection(slope, [c, b, a]))?.flatten() {
        return from_one(solver, slope, [b, a], &known);
    }
    let u = solver.fresh("u");
    let damping = short(&(-(calc(a).slope(x) / a + b)).done()?)?;
    let operator = [short(&a.times(c)?)?, damping, Expr::one()];
    let symbols: Vec<Expr> = jets(u, 2).into_iter().map(Expr::symbol).collect();
    let linear = Line::equation(&combination(&operator, &symbols)?, &Expr::zero());
    let value = (-calc(u.primed(1)) / a / u).done()?;
    solver.step("put {} = {}", &[&Expr::symbol(y), &value], slope.line(), linear);
    let Some(basis) = solver.basis(&operator, x)? else { return Ok(None) };
    let level = |u: &Expr| -> Result<Expr> { (calc(u).slope(x) + calc(a) * y * u).done() };
    if let Some(u) = basis.iter().find(|u| !oscillates(u, x)) {
        let known = short(&(-calc(u).slope(x) / a / u).done()?)?;
        if let Some(found) = solver.trying(&|solver| from_one(solver, slope, [b, a], &known))? {
            return Ok(Some(found));
        }
    }
    level(&basis[0])?.over(&level(&basis[1])?).map(Some)
}

pub(super) fn inverted(solver: &mut Solver, slope: &Slope) -> Found<Expr> {
    let other = exchanged(solver, slope)?;
    riccati(solver, &other)
}
