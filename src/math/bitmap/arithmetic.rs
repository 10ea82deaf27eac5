//! Arithmetic and comparisons on every value at once.

use std::borrow::Cow;
use std::collections::HashMap;

use num_integer::Integer as _;

use super::values::{ROUNDING, enclosed, shortest, span_of};
use super::{Numerators, Slack, Store, Values, filled, gathered, volume};
use crate::budget::{self, Limit, Stop, room_for};
use crate::math::number::{Number, Rational};
use crate::math::{Error, Result};

/// So few values are worked on as numbers, which keeps more results exact.
pub const FEW: usize = 4_096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// How many pairs there are, and how far each side steps, where a single value goes with each of the others.
fn pairing(a: &Values, b: &Values) -> (usize, usize, usize) {
    (a.count().max(b.count()), usize::from(a.count() > 1), usize::from(b.count() > 1))
}

impl Slack {
    /// One bound for all values up to a size.
    pub fn up_to(self, magnitude: f64) -> f64 {
        (self.absolute + self.relative * magnitude) * (1.0 + 4.0 * ROUNDING)
    }

    /// Of a rounded product, from its factors and their greatest sizes.
    pub(super) fn of_product((a, a_size): (Self, f64), (b, b_size): (Self, f64)) -> Self {
        let share = |absolute: f64, size: f64| if absolute == 0.0 { 0.0 } else { absolute * size };
        let absolute = share(a.absolute, b_size + b.up_to(b_size))
            + share(b.absolute, a_size + a.up_to(a_size));
        let relative = a.relative + b.relative + a.relative * b.relative + ROUNDING;
        Self::new(absolute * (1.0 + 8.0 * ROUNDING), relative * (1.0 + 8.0 * ROUNDING))
    }
}

impl Values {
    /// The two have equally many values, or one of them has a single one.
    pub fn combined(&self, operation: Operation, other: &Self) -> Result<Self> {
        if let Some(exact) = self.combined_exactly(operation, other)? {
            return Ok(exact);
        }
        let count = self.count().max(other.count());
        if count > FEW {
            return self.combined_roughly(operation, other);
        }
        let combine = match operation {
            Operation::Add => Number::plus,
            Operation::Subtract => Number::minus,
            Operation::Multiply => Number::times,
            Operation::Divide => Number::over,
        };
        let value =
            |at| combine(&self.number(at % self.count())?, &other.number(at % other.count())?);
        Self::of_numbers(&(0..count).map(value).collect::<Result<Vec<_>>>()?)
    }

    /// The least common denominator, and what the numerators of each are multiplied by for it.
    fn common_denominator(&self, other: &Self) -> Option<(i64, i64, i64)> {
        let shared = self.denominator.gcd(&other.denominator);
        let (own, others) = (other.denominator / shared, self.denominator / shared);
        Some((self.denominator.checked_mul(own)?, own, others))
    }

    fn combined_exactly(&self, operation: Operation, other: &Self) -> Result<Option<Self>> {
        if !(self.has_numerators() && other.has_numerators()) {
            return Ok(None);
        }
        let (a, b) = (self.store(), other.store());
        // Each result is `(p*x + q*y + r*x*y)/denominator`. As r is 0, or else p and q are, 128 bits hold it.
        let plan = || match (operation, b.numerator(0)) {
            (Operation::Add, _) => self.common_denominator(other).map(|(all, p, q)| (all, p, q, 0)),
            (Operation::Subtract, _) => {
                self.common_denominator(other).map(|(all, p, q)| (all, p, -q, 0))
            }
            (Operation::Multiply, _) => {
                Some((self.denominator.checked_mul(other.denominator)?, 0, 0, 1))
            }
            (Operation::Divide, divisor) if divisor != 0 && other.count() == 1 => {
                let all = self.denominator.checked_mul(divisor.checked_abs()?)?;
                Some((all, other.denominator * divisor.signum(), 0, 0))
            }
            (Operation::Divide, _) => None,
        };
        let Some((denominator, p, q, r)) = plan() else { return Ok(None) };
        let ((count, left, right), [p, q, r]) = (pairing(self, other), [p, q, r].map(i128::from));
        let mut numerators = Numerators::new(count)?;
        for at in 0..count {
            let (x, y) = (i128::from(a.numerator(at * left)), i128::from(b.numerator(at * right)));
            let Ok(value) = (p * x + (q + r * x) * y).try_into() else { return Ok(None) };
            numerators.push(value)?;
        }
        Ok(Some(numerators.over(denominator, self.is_decimal || other.is_decimal)))
    }

    fn combined_roughly(&self, operation: Operation, other: &Self) -> Result<Self> {
        let (own, others) = (self.rough_slack(), other.rough_slack());
        let (own_size, mut others_size) = (self.magnitude(), other.magnitude());
        let mut slack = match operation {
            Operation::Add if self.range().0 >= 0.0 && other.range().0 >= 0.0 => Slack::new(
                (own.absolute + others.absolute) * (1.0 + ROUNDING),
                own.relative.max(others.relative) + ROUNDING,
            ),
            Operation::Add | Operation::Subtract => {
                Slack::new(own.up_to(own_size) + others.up_to(others_size), ROUNDING)
            }
            Operation::Multiply => Slack::of_product((own, own_size), (others, others_size)),
            Operation::Divide => {
                let least = (0..other.count())
                    .map(|at| other.rough(at).abs())
                    .fold(f64::INFINITY, f64::min);
                let relative = others.up_to(least) / least;
                if least == 0.0 && others.absolute == 0.0 {
                    return Err(Error::DivisionByZero);
                } else if relative >= 0.5 {
                    return Err(Error::undecided("whether a divisor is zero"));
                }
                others_size = 1.0 / least;
                Slack::of_product((own, own_size), (Slack::new(0.0, 2.0 * relative), others_size))
            }
        };
        let ((count, left, right), mut underflows) = (pairing(self, other), false);
        let mut all = room_for(count)?;
        for at in 0..count {
            budget::poll()?;
            let (x, y) = (self.rough(at * left), other.rough(at * right));
            let (value, is_scaled) = match operation {
                Operation::Add => (x + y, false),
                Operation::Subtract => (x - y, false),
                Operation::Multiply => (x * y, true),
                Operation::Divide => (x / y, true),
            };
            underflows |= is_scaled && !value.is_normal() && x != 0.0 && y != 0.0;
            all.push(value);
        }
        slack.absolute += if underflows { f64::MIN_POSITIVE } else { 0.0 };
        Self::floats(all, slack)
    }

    /// These values and then the others.
    pub fn joined(&self, other: &Self) -> Result<Self> {
        let count = volume(&[self.count() + other.count()])?;
        let fits = |side: &Self, factor: i64| {
            let fits = |place| side.store().numerator(place).checked_mul(factor).is_some();
            side.has_numerators() && side.extremes().into_iter().all(fits)
        };
        if let Some((denominator, own, others)) = self.common_denominator(other)
            && fits(self, own)
            && fits(other, others)
        {
            let mut all = Numerators::new(count)?;
            for (side, factor) in [(self, own), (other, others)] {
                for place in 0..side.count() {
                    all.push(side.store().numerator(place) * factor)?;
                }
            }
            return Ok(all.over(denominator, self.is_decimal || other.is_decimal));
        }
        let (own, others, mut all) = (self.rough_slack(), other.rough_slack(), room_for(count)?);
        for side in [self, other] {
            budget::poll()?;
            all.extend((0..side.count()).map(|place| side.rough(place)));
        }
        Self::floats(
            all,
            Slack::new(own.absolute.max(others.absolute), own.relative.max(others.relative)),
        )
    }

    /// The opposite of each value, or only of each negative one. `None` if one no longer fits.
    pub fn negated(&self, spares_positive: bool) -> Result<Option<Self>> {
        if let Store::Floats(all) = self.store() {
            let changed = all.iter().map(|it| if spares_positive { it.abs() } else { 0.0 - it });
            return Ok(Some(self.alike(Store::Floats(gathered(changed)?))));
        }
        let mut all = Numerators::new(self.count())?;
        for place in 0..self.count() {
            match self.store().numerator(place) {
                i64::MIN => return Ok(None),
                numerator => {
                    all.push(if spares_positive { numerator.abs() } else { -numerator })?
                }
            }
        }
        Ok(Some(all.over(self.denominator, self.is_decimal)))
    }

    /// The first place at which the two are proved to differ, whatever their errors.
    pub fn certain_difference(&self, other: &Self) -> Result<Option<usize>> {
        for place in 0..self.count().min(other.count()) {
            budget::poll()?;
            if self.span(place).intersection(other.span(place)).is_none() {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The places at which each value first stands, and for every place the number of its value.
    pub fn distinct(&self) -> Result<(Vec<u32>, Vec<u32>)> {
        let (mut firsts, mut numbers) = (Vec::new(), room_for(self.count())?);
        // Numerators in a short range find their numbers in a table.
        let [least, greatest] = self.extremes().map(|place| self.store().numerator(place));
        let spread = greatest.abs_diff(least);
        let is_short = self.has_numerators() && spread < self.count().min(1 << 24) as u64;
        let mut table = filled(if is_short { spread as usize + 1 } else { 0 }, u32::MAX)?;
        let mut known = HashMap::new();
        for place in 0..self.count() {
            budget::poll()?;
            known.try_reserve(1).and(firsts.try_reserve(1)).map_err(|_| Stop::NoMemory)?;
            let number = match self.store() {
                Store::Floats(all) => known.entry(all[place].to_bits()).or_insert(u32::MAX),
                store if is_short => &mut table[store.numerator(place).abs_diff(least) as usize],
                store => known.entry(store.numerator(place) as u64).or_insert(u32::MAX),
            };
            if *number == u32::MAX {
                *number = firsts.len() as u32;
                firsts.push(place as u32);
                Limit::Entries.check(firsts.len())?;
            }
            numbers.push(*number);
        }
        Ok((firsts, numbers))
    }

    pub fn total(&self) -> Result<Number> {
        let sum: i128 = match self.store() {
            Store::Bytes(all) => all.iter().map(|&it| u64::from(it)).sum::<u64>().into(),
            Store::Ints(all) => all.iter().map(|&it| i64::from(it)).sum::<i64>().into(),
            Store::Wholes(all) => all.iter().map(|&it| i128::from(it)).sum(),
            Store::Floats(all) if self.is_exact() && all.len() <= FEW => {
                return (0..all.len())
                    .try_fold(Number::ZERO, |sum, at| sum.plus(&self.number(at)?));
            }
            Store::Floats(all) => {
                // Knuth's two-sum gathers the rounding errors.
                let (mut sum, mut lost, mut size) = (0f64, 0f64, 0f64);
                for &value in all {
                    let next = sum + value;
                    let part = next - sum;
                    lost += (sum - (next - part)) + (value - part);
                    (sum, size) = (next, size + value.abs());
                }
                let slack = self.rough_slack();
                let error =
                    slack.absolute * all.len() as f64 + (slack.relative + 4.0 * ROUNDING) * size;
                return enclosed(sum + lost, 1.001 * error);
            }
        };
        let total = Rational::new(sum.into(), self.denominator.into())?;
        let is_decimal = self.is_decimal && !total.is_integer();
        Ok(Number::real(total, is_decimal))
    }

    /// 1 where the value is at least a real level, and how many values are too near it to tell.
    pub fn at_least(&self, level: &Number) -> Result<(Vec<u8>, usize)> {
        budget::poll()?;
        let (mut mask, span) = (room_for(self.count())?, span_of(level));
        let numerator = |level: &Rational| {
            let least = (level * &Rational::from(self.denominator)).ceil();
            least.to::<i128>().unwrap_or(if least.is_negative() { i128::MIN } else { i128::MAX })
        };
        match (self.store(), level.as_rational()) {
            (Store::Bytes(all), Some(level)) => {
                let least = numerator(&level).clamp(0, 256) as u16;
                mask.extend(all.iter().map(|&it| u8::from(u16::from(it) >= least)));
            }
            (store, Some(level)) if self.has_numerators() => {
                let least = numerator(&level);
                mask.extend(
                    (0..self.count()).map(|at| u8::from(i128::from(store.numerator(at)) >= least)),
                );
            }
            (Store::Floats(all), Some(level)) if self.is_exact() && span.is_bounded() => {
                let mut least = span.lo;
                while least.is_finite() && shortest(least)? < *level {
                    least = least.next_up();
                }
                mask.extend(all.iter().map(|&it| u8::from(it >= least)));
            }
            _ => {
                let mut doubts = 0;
                for place in 0..self.count() {
                    budget::poll()?;
                    let around = self.span(place);
                    doubts += usize::from(around.lo < span.hi && around.hi >= span.lo);
                    mask.push(u8::from(around.lo >= span.hi));
                }
                return Ok((mask, doubts));
            }
        }
        Ok((mask, 0))
    }

    /// 1 where the value is not zero.
    pub fn support(&self) -> Result<Cow<'_, [u8]>> {
        let is_doubtful = |&it: &f64| self.slack.at(it) > 0.0 && self.slack.at(it) >= it.abs();
        Ok(match self.store() {
            Store::Bytes(all) if self.is_mask() => all.into(),

            Store::Floats(all) if all.iter().any(is_doubtful) => {
                return Err(Error::undecided(
                    "which approximate values are zero; `threshold` makes a mask",
                ));
            }
            Store::Floats(all) => gathered(all.iter().map(|&it| u8::from(it != 0.0)))?.into(),
            store => {
                gathered((0..self.count()).map(|at| u8::from(store.numerator(at) != 0)))?.into()
            }
        })
    }
}
