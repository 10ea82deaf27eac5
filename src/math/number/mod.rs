//! Numbers: exact integers, rationals and complex rationals, and balls that carry their error.

/// Derives the by-value forms of a binary operator from the form on two references.
macro_rules! by_value {
    ($type:ty: $($trait:ident $method:ident),+) => {$(
        impl std::ops::$trait for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl std::ops::$trait<$type> for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(self, &other)
            }
        }
    )+};
}

mod approximation;
mod ball;
pub mod bernoulli;
mod enclosure;

pub mod combinatorics;
mod complex_ball;
mod constants;
pub mod counting;
pub mod decimal;
mod elementary;
pub mod factor;
mod gamma;
mod half_gcd;
mod huge;
pub mod incomplete;
mod integer;
mod magnitude;
pub mod modular;
pub mod prime;
mod prime_field;
mod rational;
mod series;
mod span;
mod span_elementary;
mod span_gamma;
pub mod special;
#[cfg(test)]
pub mod tests;
mod tower;
mod twofold;
pub mod word;

pub use approximation::Approximation;
pub use ball::Ball;
pub use complex_ball::ComplexBall;
pub use enclosure::{Enclosure, Forks, Regularity};
pub use integer::Integer;
pub use magnitude::Magnitude;
pub use prime_field::PrimeField;
pub use rational::Rational;
pub use span::Span;
pub use span_gamma::gamma_turn;
pub use tower::{ComplexRational, Number};
pub use twofold::{Disc, Twofold};
