//! Gradients without the factors that cannot vanish, which leaves easier equations.

use crate::math::expr::{Expr, Node, Signs};
use crate::math::{Name, Result};

/// A multiple of the gradient by what is not zero where `f` is smooth.
pub fn direction(f: &Expr, variables: &[Name]) -> Result<Vec<Expr>> {
    let is_steady = |factor: &&Expr| matches!(factor.node(), Node::Power(_, exponent) if exponent.as_integer().is_none());
    let steady = Expr::product(f.factors().iter().filter(is_steady).cloned())?;
    variables.iter().map(|&x| f.derivative(x)?.over(&steady)?.multiplied_out()).collect()
}

/// The formula without the factors that are never zero.
pub fn vanishing_part(f: &Expr) -> Result<Expr> {
    if f.is_zero() || !f.is_small() || !f.any(&|part| part.split_power().1.as_number().is_none()) {
        return Ok(f.clone());
    }
    let factored = f.factor()?;
    Expr::product(factored.factors().iter().filter(|it| !it.is_proved(Signs::NONZERO)).cloned())
}
