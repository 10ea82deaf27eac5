//! Points, wires and values in floating point, of which sketches are made.

use crate::math::interval::{Span, Tape};

pub type Point = [f64; 3];
pub type Wire = [Point; 2];

/// Not a number where the formula has no value.
pub(super) fn value(tape: &mut Tape, point: &[f64]) -> f64 {
    let enclosure = tape.enclose(&point.iter().map(|&x| Span::point(x)).collect::<Vec<_>>());
    if enclosure.is_defined() && enclosure.values.is_bounded() {
        enclosure.values.middle()
    } else {
        f64::NAN
    }
}
