//! Plain types and algorithms. They return typed results, steps and certificates, and know nothing of objects.

pub mod algebra;
mod error;
mod name;
pub mod number;
mod trace;

pub use error::{Error, Result};
pub use name::Name;
pub use trace::Trace;
