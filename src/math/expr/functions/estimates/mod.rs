//! The special functions in simpler terms, near the places where Taylor's formula fails and far out.

mod cylinder;
mod gamma;
mod others;

pub use cylinder::{airy, bessel};
pub use gamma::{gamma, incomplete, polygamma, polylog, stirling, zeta};
pub use others::{elliptic, erf, integral, lambert};

use super::Function::{Cos, Sin};
use super::record::Estimate;
use crate::budget;
use crate::math::Result;
use crate::math::expr::Expr;

type Found = Result<Option<Estimate>>;

/// So many coefficients from 1 on, each from the one before by a ratio.
fn by_ratios(count: usize, ratio: &dyn Fn(i64) -> Result<Expr>) -> Result<Vec<Expr>> {
    let mut all = vec![Expr::one()];
    for k in 1..count {
        budget::poll()?;
        all.push(all[k - 1].times(&ratio(k as i64)?)?);
    }
    Ok(all)
}

impl Estimate {
    fn exact(main: Expr) -> Self {
        Self { main, error: Expr::zero() }
    }

    /// The start of a power series in something small.
    fn series(coefficients: Vec<Expr>, small: &Expr) -> Result<Self> {
        let error = small.pow(&(coefficients.len() - 1).into())?;
        Ok(Self { main: Expr::polynomial(coefficients, small)?, error })
    }

    /// The real part of `exp(i phase)` times the series in `i small`, or else the imaginary part.
    fn wave(
        coefficients: Vec<Expr>,
        small: &Expr,
        phase: &Expr,
        is_real_part: bool,
    ) -> Result<Self> {
        let error = small.pow(&(coefficients.len() - 1).into())?;
        let (cos, sin) = (Cos.of(phase)?, Sin.of(phase)?);
        let cycle = [cos.clone(), sin.negated()?, cos.negated()?, sin];
        let mut terms = Vec::new();
        for (k, coefficient) in coefficients.iter().enumerate() {
            terms.push(coefficient.times(&cycle[(k + if is_real_part { 0 } else { 3 }) % 4])?);
        }
        Ok(Self { main: Expr::polynomial(terms, small)?, error })
    }

    pub(super) fn times(self, factor: &Expr) -> Result<Self> {
        Ok(Self { main: self.main.times(factor)?, error: self.error.times(factor)? })
    }

    fn plus(self, term: &Expr) -> Result<Self> {
        Ok(Self { main: self.main.plus(term)?, ..self })
    }
}

fn is_far_right(place: &Expr) -> bool {
    place.infinite_sign().is_some_and(|sign| sign.is_gt())
}

fn is_far_left(place: &Expr) -> bool {
    place.infinite_sign().is_some_and(|sign| sign.is_lt())
}
