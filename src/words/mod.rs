//! The registry's entries, one file a subject: thin glue from objects to `math`, and the sentences of `why`.

mod arithmetic;
mod bits;
mod comparison;
mod connectives;
mod decimals;
mod elementary;
mod files;
mod help;
mod integers;
mod objects;
mod primes;
mod stack;
mod statistics;
#[cfg(test)]
mod tests;
mod variables;

use crate::machine::Registry;

/// In the order of the reference.
pub static REGISTRY: Registry = Registry::new(&[
    &stack::SUBJECT,
    &variables::SUBJECT,
    &objects::SUBJECT,
    &help::SUBJECT,
    &arithmetic::SUBJECT,
    &comparison::SUBJECT,
    &elementary::SUBJECT,
    &decimals::SUBJECT,
    &integers::SUBJECT,
    &primes::SUBJECT,
    &bits::SUBJECT,
    &statistics::SUBJECT,
    &connectives::SUBJECT,
    &files::SUBJECT,
]);
