//! Building a proof.

use super::View;
use crate::machine::Machine;
use crate::object::Object;

pub fn open(_object: &Object, _machine: &Machine) -> Option<Box<dyn View>> {
    None
}
