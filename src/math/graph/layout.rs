//! Where to draw the vertices.

use std::f64::consts::TAU;

use super::{Family, Network};

/// Across and down. Only the proportions matter.
pub type Point = (f64, f64);

/// A position for each vertex; the same graph always gets the same.
pub fn layout(network: &Network, _family: Option<Family>) -> Vec<Point> {
    let angle = |v: usize| TAU * v as f64 / network.order() as f64;
    (0..network.order()).map(|v| (angle(v).sin(), -angle(v).cos())).collect()
}
