//! Graphs on the vertices `0..n`, and their algorithms.

mod family;
pub mod layout;
mod network;
mod solid;

pub use family::Family;
pub use network::{Edge, Network};
pub use solid::Solid;
