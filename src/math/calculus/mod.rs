//! Integrals, limits, series and sums. Each is exact, or enclosed, or left as it is.
//!
//! A definite integral is reduced to other integrals, by `classical` and `impulse` too, and one
//! that stays is held by a record of `held` that encloses it by the same methods. Limits, series
//! and sums meet held integrals in turn. So these parts import one another.

mod asymptotic;
pub(super) mod basic;
mod breaks;
mod chart;
mod classical;
mod definite;
mod effort;
mod extrema;
mod factored;
pub mod fields;
mod gradient;
pub(super) mod harmonics;
mod held;
mod hurwitz;
mod impulse;
mod integrate;
mod laurent;
mod limit;
pub mod optimum;
mod pade;
mod parts;
mod poly;
mod quadrature;
mod series;
mod slope;
mod stationary;
mod sums;
mod taylor;
#[cfg(test)]
mod tests;

pub use chart::{Chart, chart};
pub use definite::{Definite, definite};
pub use extrema::{Extremum, extrema};
pub use held::{INT, INTEGRATE, PRODUCT, SUM};
pub use integrate::{antiderivative, held, methods};
pub use laurent::{residue, series};
pub use limit::{Approach, is_regular, one_sided};
pub use pade::{inverse_series, pade};
pub use slope::slope_at;
pub use stationary::{Turn, stationary_points};
pub use sums::{Closed, Terms, converges};
pub use taylor::taylor;
