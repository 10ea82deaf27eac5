//! A search that hands out its vertices one at a time.

use crate::object::{Angle, Composite, Object, Syntax, Type};

#[derive(Debug)]
pub enum Enumerator {}

impl Composite for Enumerator {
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
