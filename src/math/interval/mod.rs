//! Intervals: sets of reals with exact ends, and fast enclosures of formulas in floating point.

mod rounding;
mod set;

pub use rounding::{Side, bound};
pub use set::{End, Interval, Piece};
