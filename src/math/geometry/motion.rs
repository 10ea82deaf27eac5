//! Translations and reflections.

use super::figure::{at_point, symbols};
use super::{Curved, Figure, Flat, Log, Sphere};
use crate::budget::Limit;
use crate::math::matrix::{Scalar, Vector, vector};
use crate::math::{Error, Result};

/// A map and its inverse, each as the flat whose parameters it turns into points.
pub struct Motion {
    forward: Flat,
    backward: Flat,
}

impl Motion {
    pub fn translation(shift: &[Scalar]) -> Result<Self> {
        Limit::Entries.check(shift.len().saturating_pow(2))?;
        let moved = |origin| Flat::spanned(origin, Flat::space(shift.len()).directions().to_vec());
        Ok(Self {
            forward: moved(shift.to_vec()),
            backward: moved(vector::scaled(shift, &(-1).into())?),
        })
    }

    /// It reverses what is perpendicular to the mirror.
    pub fn reflection(mirror: &Flat, log: &mut Log) -> Result<Self> {
        Limit::Entries.check(mirror.ambient().saturating_pow(2))?;
        let (basis, twice_back) = (mirror.orthogonal(log)?, Scalar::from(-2));
        let turned = |v: &Vector| vector::moved(v, &twice_back, &basis.rejection(v)?);
        let directions =
            Flat::space(mirror.ambient()).directions().iter().map(turned).collect::<Result<_>>()?;
        let map = Flat::spanned(
            vector::scaled(&basis.rejection(mirror.origin())?, &2.into())?,
            directions,
        );
        Ok(Self { backward: map.clone(), forward: map })
    }

    pub fn apply(&self, figure: &Figure) -> Result<Figure> {
        let curves =
            figure.curves.iter().map(|curve| self.apply_to_curve(curve)).collect::<Result<_>>()?;
        Ok(Figure { carrier: self.forward.embed(&figure.carrier)?, curves })
    }

    fn apply_to_curve(&self, curve: &Curved) -> Result<Curved> {
        match curve {
            Curved::Sphere(Sphere { centre, radius }) => Ok(Curved::Sphere(Sphere {
                centre: self.forward.at(centre)?,
                radius: radius.clone(),
            })),
            // A motion that keeps the z axis upright, or turns it over, keeps a graph a graph.
            Curved::Surface(height)
                if self.backward.directions()[2][..2].iter().all(Scalar::is_zero) =>
            {
                let below = self.backward.at(&[symbols(2), vec![Scalar::ZERO]].concat())?;
                let lifted = at_point(height, &below)?.minus(&below[2].to_expr()?)?;
                Ok(Curved::Surface(lifted.times(&self.backward.directions()[2][2].to_expr()?)?))
            }
            _ => {
                let tilted = || {
                    Error::invalid(
                        "in a slanting mirror, a surface is no longer the graph of a formula in x and y",
                    )
                };
                Ok(Curved::Quadric(curve.quadric()?.ok_or_else(tilted)?.on(&self.backward)?))
            }
        }
    }
}
