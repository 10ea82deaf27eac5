//! Radians or degrees.

use crate::math::Result;
use crate::math::expr::{Expr, Function};

/// The unit in which formulas are typed and shown. The normal form is always in radians.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Angle {
    #[default]
    Radians,
    Degrees,
}

impl Angle {
    /// One degree, in radians.
    pub fn degree() -> Result<Expr> {
        Expr::pi().times(&Expr::ratio(1, 180))
    }

    /// One of this unit, in radians.
    pub fn unit(self) -> Result<Expr> {
        if self == Self::Degrees { Self::degree() } else { Ok(Expr::one()) }
    }

    /// Calls a function whose angles, going in or coming out, are in this unit.
    pub fn call(self, function: Function, arguments: Vec<Expr>) -> Result<Expr> {
        match arguments.as_slice() {
            _ if self == Self::Radians => function.call(arguments),
            [angle] if function.takes_angle() => function.of(&angle.times(&self.unit()?)?),
            _ if function.gives_angle() => function.call(arguments)?.over(&self.unit()?),
            _ => function.call(arguments),
        }
    }
}
