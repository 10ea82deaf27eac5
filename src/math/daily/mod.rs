//! The mathematics of a day's sums: units, dates and money.

pub mod calendar;
pub mod finance;
pub mod unit;
