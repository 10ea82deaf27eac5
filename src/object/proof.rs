//! Proofs as objects.

use super::{Angle, Composite, Object, Syntax, Type};

#[derive(Debug)]
pub enum Proof {}

impl Composite for Proof {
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
