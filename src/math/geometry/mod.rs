//! Exact geometry in any number of dimensions. A point is a vector.

mod classify;
mod conics;
mod figure;
mod flat;
mod intersect;
mod log;
mod measure;
mod motion;
mod nearest;
mod quadric;
mod sampled;
mod sheet;
#[cfg(test)]
mod tests;
pub mod window;
pub mod wire;
mod within;
mod zeros;

pub use classify::{Classification, Invariants, Kind};
pub use figure::{Curved, Figure, Sphere, coordinates};
pub use flat::Flat;
pub use intersect::Locus;
pub use log::{Log, Step};
pub use motion::Motion;
pub use quadric::Quadric;
pub use sheet::Sheet;
