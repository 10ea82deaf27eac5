//! Integrals, limits, series and sums.

use super::algebra::Expr;
use super::number::ComplexBall;
use super::{Error, Name, Result};

/// The numeric value of a held call, such as a definite integral.
pub fn enclose(
    name: Name,
    _arguments: &[Expr],
    _values: &[(Name, ComplexBall)],
    _precision: u32,
) -> Result<ComplexBall> {
    Err(Error::invalid(format!("`{name}` has no numeric value")))
}
