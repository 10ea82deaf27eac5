//! Figures as objects.

use super::{Angle, Composite, Object, Syntax, Type};

#[derive(Debug)]
pub enum Figure {}

impl Composite for Figure {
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
