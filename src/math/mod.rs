//! Plain types and algorithms. They return typed results, steps and certificates, and know nothing of objects.

pub mod algebra;
pub mod calculus;
mod error;
pub mod geometry;
pub mod graph;
pub mod group;
pub mod interval;
pub mod logic;
pub mod matrix;
mod name;
pub mod number;
pub mod plot;
pub mod polynomial;
pub mod random;
pub mod symmetry;
pub mod tour;
mod trace;

pub use error::{Error, Result};
pub use name::Name;
pub use trace::Trace;
