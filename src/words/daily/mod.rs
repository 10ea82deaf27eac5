//! The calculator for every day: units, percentages, dates, money, and numbers in other shapes.

pub(super) mod arithmetic;
mod basis;
mod chance;
mod constants;
pub(super) mod conversion;
mod counting;
mod dates;
mod formulas;
mod money;
mod numerals;
mod operators;
#[cfg(test)]
mod tests;
mod units;

pub(super) use chance::generator;
pub(super) use conversion::{in_one_unit, with_unit};
pub(super) use operators::are_comparable;
pub(super) use units::adopt_rates;

use crate::machine::{Subject, argument};
use crate::math::daily::calendar::Date;
use crate::object::{Object, Percentage, Quantity};

pub static SUBJECTS: &[&Subject] = &[
    &units::SUBJECT,
    &operators::SUBJECT,
    &formulas::SUBJECT,
    &constants::SUBJECT,
    &dates::SUBJECT,
    &money::SUBJECT,
    &numerals::SUBJECT,
    &counting::SUBJECT,
    &chance::SUBJECT,
];

argument!(Quantity, "a quantity", 4, Object::Quantity(it) => Quantity::clone(it));
argument!(Percentage, "a percentage", 4, Object::Percentage(it) => Percentage::clone(it));
argument!(Date, "a date", 4, Object::Date(it) => Date::clone(it));
