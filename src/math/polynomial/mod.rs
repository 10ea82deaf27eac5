//! Polynomials over the rationals: dense in one variable, and sparse in several.

mod dense;
mod euclid;
mod fraction;
mod gcd;
mod kernels;
mod monomial;
mod multiply;
mod residue;
mod ring;
mod sparse;

pub use dense::{Dense, Polynomial};
pub use fraction::Fraction;
pub use kernels::Kernels;
pub use monomial::{Monomial, Variable};
pub use sparse::Sparse;
