//! Pictures of plots, wire frames and graphs.

mod font;
mod media;
pub mod network;
mod png;
mod scene;
pub mod svg;
#[cfg(test)]
mod tests;
pub mod tikz;

use super::Format;

pub static FORMATS: &[&Format] = &[&png::FORMAT, &svg::FORMAT];
