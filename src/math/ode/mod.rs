//! Differential equations and recurrences.
//!
//! The methods may guess from values at points, and take roots as if their radicands were positive. What they find is
//! shown only once the judge has proved that it fits the equation.

mod ansatz;
pub(super) mod calc;
mod change;
mod confirm;
mod dsolve;
mod first_order;
pub(super) mod fit;
mod flow;
pub(super) mod forms;
mod isolate;
pub(super) mod linear;
mod orders;
mod problem;
mod recurrence;
mod reduction;
mod sample;
mod series;
mod solver;
pub(super) mod switches;
pub(super) mod waves;

pub use dsolve::{Solution, dsolve};
pub use flow::{Bundle, Ending, Flow, Run, Start, require_numbers};
pub use problem::Problem;
pub use recurrence::rsolve;
pub use series::series_solution;
