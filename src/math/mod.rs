//! Plain types and algorithms. They return typed results, steps and certificates, and know nothing of objects.

pub mod binders;
pub mod bitmap;
pub mod calculus;
pub mod daily;
pub mod decide;
mod error;
pub mod expr;
pub mod geometry;
pub mod graph;
pub mod group;
pub mod interval;
pub mod logic;
pub mod matrix;
mod name;
pub mod number;
pub mod ode;
mod ordered;
pub mod plot;
pub mod polynomial;
pub mod random;
pub mod simplify;
pub mod solve;
pub mod sound;
pub mod statistics;
mod trace;
pub mod transform;
pub mod verification;

pub use error::{Error, Result, attempt, if_defined};
pub use name::Name;
pub use ordered::Ordered;
pub use trace::Trace;
