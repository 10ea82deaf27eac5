//! Statistics: summaries of data, distributions, tests and fits.

pub mod charts;
pub mod describe;
mod distributions;
mod fit_problem;
mod fit_report;
mod fits;
mod functions;
mod inference;
mod pairs;
pub mod quantities;
mod rows;
mod summaries;
mod tables;
#[cfg(test)]
mod tests;
mod values;

pub(super) use summaries::SUBJECT;
pub(super) use values::{Values, present};

use crate::machine::{Machine, Result, Subject};
use crate::math::expr::Expr;
use crate::math::number::{Number, decimal};
use crate::object::Object;

pub static SUBJECTS: &[&Subject] = &[
    &pairs::SUBJECT,
    &distributions::SUBJECT,
    &inference::SUBJECT,
    &fits::SUBJECT,
    &functions::SUBJECT,
    &describe::SUBJECT,
    &charts::SUBJECT,
    &quantities::SUBJECT,
];

/// The working precision for the digits that are shown.
fn precision(machine: &Machine) -> u32 {
    decimal::working_precision(machine.modes.style.digits_needed())
}

/// A result as a decimal, of which `why` says nothing more.
fn as_decimal(machine: &mut Machine, value: &Expr) -> Result<Object> {
    machine.unwatched(|machine| machine.settle(value.clone(), true))
}

/// A constant for use in a sentence, as a decimal.
fn figure(machine: &Machine, value: &Expr) -> String {
    let approximate = || Number::approximate(value.approximate(machine.modes.style.digits)?.ball);
    let number = match value.as_number() {
        Some(Number::Integer(_)) => None,
        Some(number) => Some(number.with_decimal(true)),
        None => approximate().ok(),
    };
    machine.show(number.map_or_else(|| value.clone(), Expr::from))
}
