//! Pictures in which each pixel is proved empty, proved to hold a point, or undecided.

mod axis;
mod chart;
mod curve;
mod features;
mod framing;
mod graph;
mod landmarks;
mod raster;
mod region;
mod shape;
mod strokes;
#[cfg(test)]
mod tests;
mod window;

pub use axis::{X, Y};
pub use chart::{Chart, Coordinates, Rectangle};
pub use features::{Feature, extremum_near, features, root_near, value_at};
pub use raster::{Effort, Pixel, Raster};
pub use shape::Shape;
pub use strokes::{Field, Stroke, Strokes};
pub use window::{Extent, Window};
