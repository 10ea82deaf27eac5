//! Objects as text: the plain form that reads back, and pictures in two dimensions. Nothing here knows a terminal.

pub mod bitmap;
mod block;
mod canvas;
pub mod caption;
mod changes;
pub mod dataset;
pub mod derivation;
pub mod document;
pub mod explanation;
pub mod glossary;
pub mod graph;
mod interval;
mod layout;
mod level;
mod number;
mod picture;
mod plain;
pub mod plot;
mod printer;
pub mod proof;
pub mod shapes;
pub mod sound;
pub mod space;
mod style;
#[cfg(test)]
mod tests;
mod unit;

pub use block::{Block, Ink, Row};
pub use canvas::Canvas;
pub use caption::grouped;
pub use interval::outward;
pub use layout::{drawn_name, drawn_priority, drawn_run, formula};
pub use level::{Fitted, approximation, fitted, in_lines, level};
pub use number::{leaf as typed_number, unrounded as exact_number};
pub use picture::picture;
pub use plain::plain;
pub use printer::{brief, outline};
pub use style::{Notation, Style};
pub use unit::{drawn_unit, unit_sign};
