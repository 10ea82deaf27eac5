//! Stepping through a program.

use super::View;
use crate::machine::{Error, Machine, Result};
use crate::object::Program;

pub fn open(_program: &Program, _machine: &Machine) -> Result<Box<dyn View>> {
    Err(Error::new("there is no debugger"))
}
