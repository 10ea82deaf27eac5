//! Numbers: arithmetic, the functions on them, decimals, and number theory.

pub mod arithmetic;
pub mod bits;
pub mod comparison;
pub mod decimals;
pub mod elementary;
pub mod integers;
pub mod primes;
pub mod recorded;
pub mod shorthands;
pub mod special;

use crate::machine::Subject;

pub static SUBJECTS: &[&Subject] = &[
    &arithmetic::SUBJECT,
    &comparison::SUBJECT,
    &elementary::SUBJECT,
    &recorded::SUBJECT,
    &special::SUBJECT,
    &shorthands::SUBJECT,
    &decimals::SUBJECT,
    &integers::SUBJECT,
    &primes::SUBJECT,
    &bits::SUBJECT,
];
