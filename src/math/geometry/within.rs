//! Whether one figure lies within another.

use super::{Figure, Flat, Locus, Log};
use crate::math::matrix::{Scalar, Vector, vector};
use crate::math::{Error, Result};

impl Figure {
    /// What must all be zero for `part` to lie within this figure.
    pub fn misses(&self, part: &Self, log: &mut Log) -> Result<Vector> {
        let part = match part.reduced(log)? {
            Locus::Figure(part) => part,
            Locus::Points(points) => {
                let mut misses = Vec::new();
                for point in points {
                    misses.extend(self.carrier_misses(&Flat::point(point.clone()), log)?);
                    misses.extend(
                        self.curves
                            .iter()
                            .map(|curve| curve.miss(&point))
                            .collect::<Result<Vector>>()?,
                    );
                }
                return Ok(misses);
            }
        };
        let undecided = || Error::undecided("whether the one curved figure lies within the other");
        let own = match part.curves.as_slice() {
            [] => None,
            [only] if let Some(quadric) = only.quadric()? => Some(quadric.on(&part.carrier)?),
            _ => {
                let is_carried =
                    self.carrier_misses(&part.carrier, log)?.iter().all(Scalar::is_zero);
                let is_listed = self.curves.iter().all(|curve| part.curves.contains(curve));
                return if is_carried && is_listed { Ok(Vec::new()) } else { Err(undecided()) };
            }
        };
        // A quadric that is neither empty nor flat fills out its carrier, and has only one equation up to a factor.
        let mut misses = self.carrier_misses(&part.carrier, log)?;
        for curve in &self.curves {
            let mut rest = curve.quadric()?.ok_or_else(undecided)?.on(&part.carrier)?;
            if let Some(own) = &own
                && let Some(place) = own.leading(log)?
            {
                rest = rest.without(own, place)?;
            }
            misses.extend(rest.form().entries().cloned());
        }
        Ok(misses)
    }

    fn carrier_misses(&self, flat: &Flat, log: &mut Log) -> Result<Vector> {
        let normals = self.carrier.normals(log)?;
        let offsets = normals.applied_to(&vector::minus(flat.origin(), self.carrier.origin())?)?;
        Ok([offsets, self.carrier.slants(flat, log)?].concat())
    }
}
