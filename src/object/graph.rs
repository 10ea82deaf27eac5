//! Graphs as objects.

use super::{Angle, Composite, Object, Syntax, Type};

#[derive(Debug)]
pub enum Graph {}

impl Composite for Graph {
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
