//! Where an equation of the second degree holds, if that is only on points or on a flat.

use std::cmp::Ordering;

use super::{Flat, Log, Quadric};
use crate::math::matrix::{Matrix, Vector, vector};
use crate::math::{Error, Result};

/// The real zeros of one equation.
pub(super) enum Zeros {
    /// Finitely many, or none.
    Points(Vec<Vector>),
    Flat(Flat),
    Curved,
}

const NOTHING: Zeros = Zeros::Points(Vec::new());

impl Quadric {
    pub(super) fn zeros(&self, log: &mut Log) -> Result<Zeros> {
        let size = self.ambient();
        if self.leading(log)?.is_none() {
            let normal = Matrix::new(size, vec![vector::scaled(self.linear(), &(-2).into())?]);
            return Ok(Flat::solving(&normal, &[self.constant().clone()], log)?
                .map_or(NOTHING, Zeros::Flat));
        }
        let Some(centre) = self.centre(log)? else { return Ok(Zeros::Curved) };
        if size == 1 {
            let square = centre.value.over(&self.form()[0][0])?.negated()?;
            let middle = centre.flat.origin();
            return Ok(Zeros::Points(match log.hopeful_sign(&square, "the discriminant")? {
                Ordering::Less => Vec::new(),
                Ordering::Equal => vec![middle.to_vec()],
                Ordering::Greater => {
                    let root = [square.sqrt()?];
                    vec![vector::minus(middle, &root)?, vector::plus(middle, &root)?]
                }
            }));
        }
        let depth = match self.inertia(log) {
            Ok((_, 0)) => centre.value.negated()?,
            Ok((0, _)) => centre.value,
            Ok(_) | Err(Error::Undecided(_)) => return Ok(Zeros::Curved),
            Err(error) => return Err(error),
        };
        let flat = match log.hopeful_sign(&depth, "the least value of the equation")? {
            Ordering::Greater => return Ok(Zeros::Curved),
            sign => sign.is_eq().then_some(centre.flat),
        };
        Ok(flat.map_or(NOTHING, Zeros::Flat))
    }
}
