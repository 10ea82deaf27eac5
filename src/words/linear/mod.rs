//! Linear algebra and geometry.

mod arithmetic;
mod narration;
mod operand;
mod shapes;
mod systems;
mod vectors;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[&shapes::SUBJECT, &arithmetic::SUBJECT, &systems::SUBJECT, &vectors::SUBJECT];
