//! What geometry tells `why`.
//!
//! Flats note their assumptions here, and a step may show a flat, so the two name each other.

use std::cmp::Ordering;

use super::Flat;
use crate::math::matrix::{self, Nullity, Scalar, Vector};
use crate::math::{Error, Result, Trace};

#[derive(Clone, Debug)]
pub enum Step {
    /// A formula is taken not to be zero.
    Nonzero(Scalar),
    /// A formula is taken to be above zero.
    Positive(Scalar),
    /// Two flats meet in this one, or not at all.
    Flats(Option<Flat>),
    /// The point `origin + t*direction` of a line is put into an equation, which leaves this formula in `t` to be 0.
    Along(Flat, Scalar),
    /// Completing squares shows that an equation holds on a whole flat and nowhere else, or nowhere at all.
    Degenerate(Option<Flat>),
    /// A multiple of one equation is taken from another, and leaves no squares.
    Subtracted,
    /// One parameter is eliminated from two conics, which leaves this polynomial in the other, `t`.
    Resultant(Scalar),
    /// A sphere is cut by a flat that has this point nearest to its centre.
    Sliced(Vector),
    /// This is left of a vector between two flats when the directions of both are projected out.
    Gap(Vector),
    /// The centre of a sphere is at this distance from the other figure, or from its centre.
    FromCentre(Scalar),
    /// The figures have a point in common.
    Touching,
    /// These are all points of a quadric at which the distance may be least.
    Candidates(Vec<Vector>),
    /// Two flats share so many directions. Of one, this direction is perpendicular to those.
    Tilt { shared: usize, direction: Vector },
}

pub struct Log(pub Trace<Step>);

impl Log {
    pub fn off() -> Self {
        Self(Trace::off())
    }

    pub fn note(&mut self, step: impl FnOnce() -> Step) {
        self.0.record(step);
    }

    /// Does some linear algebra, and keeps only what that assumed.
    pub fn algebra<T>(
        &mut self,
        work: impl FnOnce(&mut Trace<matrix::Step>) -> Result<T>,
    ) -> Result<T> {
        let mut trace = Trace::new(self.0.is_on());
        let result = work(&mut trace)?;
        for step in trace.into_steps() {
            if let matrix::Step::Assumed(scalar) = step {
                self.note(|| Step::Nonzero(scalar));
            }
        }
        Ok(result)
    }

    pub fn vanishes(&mut self, scalar: &Scalar) -> Result<bool> {
        self.algebra(|trace| scalar.vanishes(trace))
    }

    /// How a real scalar compares with zero. `what` names it if that cannot be decided.
    pub fn sign(&mut self, scalar: &Scalar, what: &str) -> Result<Ordering> {
        self.algebra(|trace| scalar.sign(trace))?
            .ok_or_else(|| Error::undecided(format!("the sign of {what}")))
    }

    /// The same, but a formula that can have either sign is assumed to be positive.
    pub fn hopeful_sign(&mut self, scalar: &Scalar, what: &str) -> Result<Ordering> {
        match self.sign(scalar, what) {
            Err(Error::Undecided(_)) if scalar.nullity()? == Nullity::Generic => {
                self.note(|| Step::Positive(scalar.clone()));
                Ok(Ordering::Greater)
            }
            sign => sign,
        }
    }
}
