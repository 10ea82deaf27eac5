//! Collecting many values. Memory is asked for in a way that can fail, and no more of it than the values need.
//!
//! The collectors finish as `Values`, and the constructors of those use them, so the two files name
//! each other.

use super::values::{ROUNDING, too_large};
use super::{Slack, Store, Values};
use crate::budget::{self, room_for};
use crate::math::Result;
use crate::math::number::Span;

pub fn gathered<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    budget::poll()?;
    let mut all = room_for(items.len())?;
    all.extend(items);
    Ok(all)
}

pub fn filled<T: Clone>(count: usize, value: T) -> Result<Vec<T>> {
    let mut all = room_for(count)?;
    all.resize(count, value);
    Ok(all)
}

/// So many integers, in a store that widens when one does not fit.
pub struct Numerators {
    store: Store,
    count: usize,
}

impl Numerators {
    pub fn new(count: usize) -> Result<Self> {
        Ok(Self { store: Store::Bytes(room_for(count)?), count })
    }

    #[inline]
    pub fn push(&mut self, numerator: i64) -> Result<()> {
        budget::poll()?;
        match &mut self.store {
            Store::Bytes(all) if let Ok(narrow) = numerator.try_into() => all.push(narrow),
            Store::Ints(all) if let Ok(narrow) = numerator.try_into() => all.push(narrow),
            Store::Wholes(all) => all.push(numerator),
            _ => return self.widen_for(numerator),
        }
        Ok(())
    }

    #[cold]
    fn widen_for(&mut self, numerator: i64) -> Result<()> {
        match &self.store {
            Store::Bytes(bytes) => {
                let mut all = room_for(self.count)?;
                all.extend(bytes.iter().map(|&it| i32::from(it)));
                self.store = Store::Ints(all);
            }
            Store::Ints(ints) => {
                let mut all = room_for(self.count)?;
                all.extend(ints.iter().map(|&it| i64::from(it)));
                self.store = Store::Wholes(all);
            }
            _ => return Ok(()),
        }
        self.push(numerator)
    }

    /// The denominator must be positive.
    pub fn over(self, denominator: i64, is_decimal: bool) -> Values {
        Values::of(self.store, denominator, is_decimal, Slack::default())
    }

    pub fn wholes(self) -> Values {
        self.over(1, false)
    }
}

/// So many enclosed values, as floats with a slack that holds them all.
pub struct Enclosures {
    pub(super) all: Vec<f64>,
    slack: Slack,
}

impl Enclosures {
    pub fn new(count: usize) -> Result<Self> {
        Ok(Self { all: room_for(count)?, slack: Slack { spares_wholes: true, ..Slack::default() } })
    }

    /// The float lies within the span.
    pub fn push(&mut self, value: f64, span: Span) -> Result<()> {
        let (slack, size, error) = (&mut self.slack, value.abs(), span.width());
        // A small value that has lost digits would spoil all others through the relative bound.
        if !span.is_bounded() {
            return Err(too_large());
        } else if error < size * if size > 1.0 { 1e-6 } else { 1e-13 } {
            slack.relative = slack.relative.max(error / size);
        } else {
            slack.absolute = slack.absolute.max(error);
        }
        slack.spares_wholes &= error == 0.0 || value.fract() != 0.0;
        self.all.push(value);
        Ok(())
    }

    pub fn finished(mut self) -> Result<Values> {
        if self.slack.is_none() {
            if self.all.iter().all(|it| it.fract() == 0.0 && it.abs() < 1e18) {
                let mut wholes = Numerators::new(self.all.len())?;
                for &value in &self.all {
                    wholes.push(value as i64)?;
                }
                return Ok(wholes.wholes());
            }
            // Without slack a float would stand for its shortest decimal, which 2^63 is not.
            self.slack.relative = ROUNDING;
        }
        Values::floats(self.all, self.slack)
    }
}
