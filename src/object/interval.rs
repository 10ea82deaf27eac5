//! Intervals as objects.

use super::{Angle, Composite, Object, Syntax, Type};

#[derive(Debug)]
pub enum Interval {}

impl Composite for Interval {
    fn type_of(&self) -> Type {
        match *self {}
    }

    fn parts(&self) -> Vec<Object> {
        match *self {}
    }

    fn from_parts(_: &[Object]) -> Option<Self> {
        None
    }

    fn tree(&self, _: Angle) -> Option<Syntax> {
        match *self {}
    }
}

/// The value of an interval literal; `None` if its ends leave it a formula.
pub fn from_literal(
    _bracket: crate::syntax::Bracket,
    _ends: &[Object],
    _angle: Angle,
) -> crate::math::Result<Option<Object>> {
    Ok(None)
}
