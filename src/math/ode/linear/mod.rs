//! Linear equations: a basis for the homogeneous one, a particular solution, and what steps and impulses add.

mod basis;
mod constant;
mod kovacic;
mod particular;
mod polyhedral;
mod second;
mod special;
mod system;

pub use constant::{Advance, roots, split};
pub use kovacic::divided;

use super::ansatz::combination;
use super::calc::calc;
use super::fit::Space;
use super::forms::{fraction, linear_parts, short};
use super::problem::jets;
use super::solver::{Curve, Equation, Found, Solver};
use super::switches::{Switches, may_jump};
use crate::math::expr::{Condition, Expr};
use crate::math::{Name, Result};

/// `Σ operator[k] y^(k) = forcing`, where the last coefficient is 1.
#[derive(Clone)]
pub struct Linear {
    pub x: Name,
    pub y: Name,
    pub operator: Vec<Expr>,
    pub forcing: Expr,
}

/// Divided by the last one.
pub fn monic(operator: &[Expr]) -> Result<Vec<Expr>> {
    let leading = operator.last().cloned().unwrap_or_else(Expr::one);
    operator.iter().map(|coefficient| short(&coefficient.over(&leading)?)).collect()
}

impl Linear {
    pub fn of(equation: &Equation) -> Found<Self> {
        let Equation { x, y, .. } = *equation;
        let symbols = jets(y, equation.order());
        let mut parts = linear_parts(&equation.residual, &symbols)?;
        if parts.is_none() && equation.order() > 1 {
            parts = linear_parts(&fraction(&equation.residual)?.0, &symbols)?;
        }
        let Some((operator, rest)) = parts else { return Ok(None) };
        let forcing = rest.negated()?.over(&operator[equation.order()])?;
        let is_smooth = operator.iter().all(|coefficient| !may_jump(coefficient, &[x]));
        Ok(is_smooth.then_some(Self { x, y, operator: monic(&operator)?, forcing }))
    }

    fn order(&self) -> usize {
        self.operator.len() - 1
    }

    fn is_constant(&self) -> bool {
        self.operator.iter().all(|coefficient| coefficient.is_free_of(self.x))
    }

    fn forced_by(&self, forcing: Expr) -> Self {
        Self { forcing, ..self.clone() }
    }

    pub fn equation(&self) -> Result<Equation> {
        let symbols: Vec<Expr> = jets(self.y, self.order()).into_iter().map(Expr::symbol).collect();
        let residual = combination(&self.operator, &symbols)?.minus(&self.forcing)?;
        Ok(Equation { x: self.x, y: self.y, residual })
    }
}

impl Solver {
    /// Whether the judge confirms a solution, perhaps with more provisos.
    fn fits(&self, linear: &Linear, value: &Expr, provisos: &mut Vec<Condition>) -> Result<bool> {
        // For these the judge has confirmed the roots of the characteristic polynomial, which is all there is to it.
        if linear.forcing.is_zero() && linear.is_constant() && value.any(&Expr::is_isolated_root) {
            return Ok(true);
        }
        let is_own = |own: &(Vec<Expr>, Expr)| own.0 == linear.operator && own.1 == *value;
        if linear.forcing.is_zero() && self.proved.iter().any(is_own) {
            return Ok(true);
        }
        let curve =
            self.confirmed_by(&linear.equation()?, Curve::explicit(linear.y, value.clone()), true)?;
        Ok(curve.map(|curve| Condition::gather(provisos, curve.provisos)).is_some())
    }

    /// All solutions.
    pub fn space(&mut self, linear: &Linear) -> Found<Space> {
        let Some(basis) = self.basis(&linear.operator, linear.x)? else { return Ok(None) };
        let (homogeneous, mut provisos) = (linear.forced_by(Expr::zero()), Vec::new());
        for function in &basis {
            if !self.fits(&homogeneous, function, &mut provisos)? {
                return Ok(None);
            }
        }
        let space = Space { provisos, ..Space::scalar(&basis, Expr::zero()) };
        if !linear.forcing.is_zero() && linear.order() > 1 {
            let general = combination(&self.constant_symbols(basis.len()), &basis)?;
            self.say("So the homogeneous equation has the solutions {}.", &[&general]);
        }
        self.forced(linear, &basis, space)
    }

    pub fn constant_symbols(&self, count: usize) -> Vec<Expr> {
        self.constants(count, &Expr::zero()).into_iter().map(Expr::symbol).collect()
    }

    /// Adds the response to the forcing.
    fn forced(&mut self, linear: &Linear, basis: &[Expr], mut space: Space) -> Found<Space> {
        let x = linear.x;
        let Some(switches) = Switches::of(&linear.forcing, x)? else { return Ok(None) };
        let smooth = linear.forced_by(switches.first);
        let Some(particular) = self.particular(&smooth, basis, &mut space.provisos)? else {
            return Ok(None);
        };
        space.particular = vec![particular];
        let steps = switches.steps.into_iter().map(|(point, added)| (point, added, Expr::zero()));
        let impulses =
            switches.impulses.into_iter().map(|(point, weight)| (point, Expr::zero(), weight));
        for (point, added, weight) in steps.chain(impulses) {
            if weight.is_zero() {
                self.say(
                    "At {} the forcing changes by {}. The response to that starts there from rest.",
                    &[&point, &added],
                );
            } else {
                self.say(
                    "At {} an impulse makes the derivative of order {} jump by {}.",
                    &[&point, &(linear.order() - 1).into(), &weight],
                );
            }
            // With constant coefficients the response is best written in the time since the switch.
            let delay = if linear.is_constant() { point.clone() } else { Expr::zero() };
            let own = linear.forced_by(calc(added).at(x, calc(x) + &delay).done()?);
            let Some(particular) = self.particular(&own, basis, &mut space.provisos)? else {
                return Ok(None);
            };
            let mut start = vec![Expr::zero(); linear.order()];
            start[linear.order() - 1] = weight;
            let response =
                super::fit::starting(basis, &particular, x, &point.minus(&delay)?, &start)?;
            let Some(response) = response else { return Ok(None) };
            let response = calc(response).at(x, calc(x) - &delay).done()?;
            self.say("So from {} on, {} is added.", &[&point, &response]);
            space.switched.push((point, vec![response]));
        }
        Ok(Some(space))
    }
}
