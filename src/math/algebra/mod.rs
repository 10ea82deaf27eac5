//! Algebra's normal form: flat, sorted sums and products, with `a - b` as `a + (-1)*b` and `a/b` as `a*b^-1`.
//!
//! Every constructor simplifies, and none changes the value at a point where the input is real and defined.
//! Symbols stand for real numbers, angles are in radians, and an odd root of a negative real is real.

mod approximate;
mod circular;
mod complex;
mod condition;
mod decide;
mod derivative;
mod expand;
mod exponential;
mod expr;
mod factor;
mod function;
mod isolated;
#[cfg(test)]
mod laws;
mod piecewise;
mod polygamma;
mod power;
mod product;
mod radical;
mod roots;
mod scope;
mod simplify;
pub mod solve;
mod step;
mod sum;
#[cfg(test)]
pub mod tests;
mod zero;

pub use approximate::Enclosure;
pub use condition::Condition;
pub use expr::{Constant, Expr, Node};
pub use function::Function;
pub use roots::{roots_of, sort as sort_roots};
pub use scope::bound_variable;
pub use step::{Line, Relation, Step, Steps};
