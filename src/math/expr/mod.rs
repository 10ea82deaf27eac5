//! The normal form: flat, sorted sums and products, with `a - b` as `a + (-1)*b` and `a/b` as `a*b^-1`.
//!
//! Every constructor simplifies, by what the form shows and by the values of constants. None knows an
//! assumption, and none changes a value or loses a point of the domain. Symbols stand for real numbers
//! unless their name is complex, angles are in radians, and an odd root of a negative real is real.
//!
//! A node may hold a call, a binder or a choice, each of which holds expressions and builds more of
//! them by its rules. So the files of these import one another.

mod approximate;
mod binder;
mod cases;
mod complex;
mod condition;
mod constant;
mod derivative;
mod expand;
mod factor;
pub mod functions;
mod identity;
pub mod isolated;
mod kernels;
mod node;
mod power;
mod product;
pub(super) mod radical;
mod scope;
mod separation;
mod signs;
pub mod size;
mod step;
mod sum;
#[cfg(test)]
pub mod tests;

pub use approximate::Refined;
pub use binder::{Binder, Bound, Reach, Sweep, Values};
pub use cases::Cases;
pub use condition::Condition;
pub use derivative::{DIFF, DIFFAT};
pub use factor::sum_of_powers;
pub use functions::{Function, Inner};
pub use isolated::{ROOTOF, sort as sort_roots};
pub use kernels::Kernels;
pub use node::{Constant, Expr, Node};
pub use signs::{ByForm, Oracle, Signs};
pub use step::{Line, Relation, Step, Steps};
