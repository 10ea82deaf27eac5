//! Intervals: sets of reals with exact ends, and fast enclosures of formulas in floating point.

mod arithmetic;
mod elementary;
mod enclosure;
mod gamma;
mod image;
mod newton;
mod probe;
mod range;
mod recognise;
mod relation;
mod removable;
mod roots;
mod rounding;
mod set;
mod span;
mod tape;
#[cfg(test)]
pub mod tests;

pub use arithmetic::Arithmetic;
pub use enclosure::{Enclosure, Regularity};
pub use probe::{Probe, attempt, localised, merged, slope_of};
pub use range::range;
pub use recognise::simple_constants;
pub use relation::{Relation, Signs, given, unconditional};
pub use roots::{Proof, roots};
pub use rounding::{Side, bound};
pub use set::{End, Interval, Piece};
pub use span::Span;
pub use tape::Tape;
