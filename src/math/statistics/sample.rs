//! A list of values, and the sums that statistics is made of.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::{accurate_ball, approximation, real_ball};
use crate::budget;
use crate::math::expr::{Expr, Function};
use crate::math::number::{Ball, Integer, Number, Rational};
use crate::math::{Error, Result};

/// Fractions share a denominator of at most this many bits more than the longest of their own.
const SHARED_BITS: u64 = 256;

#[derive(Clone, Debug)]
pub enum Sample {
    /// Numerators over one positive denominator, so that sums need no gcd.
    Fractions(Vec<Integer>, Integer),
    Formulas(Vec<Expr>),
}

/// A value that lies `part` of the way between a `pair` of neighbours, at a place that counts from 1.
pub struct Quantile {
    pub value: Expr,
    pub place: Expr,
    pub part: Expr,
    pub pair: Vec<Expr>,
}

impl Sample {
    pub fn of(values: Vec<Expr>) -> Result<Self> {
        let shared = Self::of_numbers(values.len(), &|place| values[place].as_number())?;
        Ok(shared.unwrap_or(Self::Formulas(values)))
    }

    /// `None` unless all are fractions with a modest common denominator.
    pub fn of_numbers<'a>(
        count: usize,
        number: &dyn Fn(usize) -> Option<&'a Number>,
    ) -> Result<Option<Self>> {
        let (mut shared, mut longest) = (Integer::ONE, 0);
        for place in 0..count {
            budget::poll()?;
            let Some(value) = number(place).and_then(Number::as_rational) else { return Ok(None) };
            if !(&shared % value.denominator()).is_zero() {
                shared = shared.lcm(value.denominator());
                longest = longest.max(value.denominator().bits());
                if shared.bits() > longest.min(4 * SHARED_BITS) + SHARED_BITS {
                    return Ok(None);
                }
            }
        }
        let mut numerators = budget::room_for(count)?;
        for value in (0..count).filter_map(|place| number(place)?.as_rational()) {
            budget::poll()?;
            numerators.push(value.numerator() * (&shared / value.denominator()));
        }
        Ok(Some(Self::Fractions(numerators, shared)))
    }

    pub fn repeated(value: &Expr, count: usize) -> Self {
        match value.as_rational() {
            Some(it) => {
                Self::Fractions(vec![it.numerator().clone(); count], it.denominator().clone())
            }
            None => Self::Formulas(vec![value.clone(); count]),
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Fractions(numerators, _) => numerators.len(),
            Self::Formulas(values) => values.len(),
        }
    }

    pub fn get(&self, place: usize) -> Result<Expr> {
        budget::poll()?;
        match self {
            Self::Fractions(numerators, shared) => over(numerators[place].clone(), shared),
            Self::Formulas(values) => Ok(values[place].clone()),
        }
    }

    pub fn formulas(&self) -> Result<Cow<'_, [Expr]>> {
        match self {
            Self::Formulas(values) => Ok(Cow::Borrowed(values)),
            _ => (0..self.count()).map(|place| self.get(place)).collect(),
        }
    }

    /// The values that are not kept as plain fractions.
    pub fn irregular(&self) -> &[Expr] {
        if let Self::Formulas(values) = self { values } else { &[] }
    }

    pub fn ball(&self, place: usize, precision: u32) -> Result<Ball> {
        match self {
            Self::Fractions(numerators, shared) => {
                Ok(Ball::from_integer(numerators[place].clone(), precision)
                    .over_integer(shared.clone()))
            }
            Self::Formulas(values) => real_ball(&values[place], precision),
        }
    }

    /// With decimals for constants such as `ln(2)`, whose exact sums would only grow.
    pub fn numeric(self, precision: u32) -> Result<Self> {
        let Self::Formulas(values) = &self else { return Ok(self) };
        let numeric = |value: &Expr| match value.as_number() {
            None if value.is_constant() => approximation(accurate_ball(value, precision)?),
            _ => Ok(value.clone()),
        };
        Ok(Self::Formulas(values.iter().map(numeric).collect::<Result<_>>()?))
    }

    pub fn total(&self) -> Result<Expr> {
        match self {
            Self::Fractions(numerators, shared) => over(sum(numerators), shared),
            Self::Formulas(values) => Expr::sum(values.iter().cloned()),
        }
    }

    pub fn mean(&self) -> Result<Expr> {
        self.total()?.over(&self.count().into())
    }

    /// Each value minus the mean.
    pub fn deviations(&self) -> Result<Self> {
        self.minus(&Self::repeated(&self.mean()?, self.count()))
    }

    fn pairwise(&self, other: &Self, join: fn(&Expr, &Expr) -> Result<Expr>) -> Result<Self> {
        let joined = |place| join(&self.get(place)?, &other.get(place)?);
        Ok(Self::Formulas((0..self.count()).map(joined).collect::<Result<_>>()?))
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.plus_multiple(other, 1)
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus_multiple(other, -1)
    }

    fn plus_multiple(&self, other: &Self, sign: i32) -> Result<Self> {
        let (Self::Fractions(a, first), Self::Fractions(b, second)) = (self, other) else {
            return self.pairwise(other, if sign > 0 { Expr::plus } else { Expr::minus });
        };
        let shared = first.lcm(second);
        let (left, right) = (&shared / first, &shared / second * Integer::from(sign));
        budget::poll()?;
        Ok(Self::Fractions(a.iter().zip(b).map(|(a, b)| a * &left + b * &right).collect(), shared))
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let (Self::Fractions(a, first), Self::Fractions(b, second)) = (self, other) else {
            return self.pairwise(other, Expr::times);
        };
        budget::poll()?;
        Ok(Self::Fractions(a.iter().zip(b).map(|(a, b)| a * b).collect(), first * second))
    }

    pub fn dot(&self, other: &Self) -> Result<Expr> {
        let (Self::Fractions(a, first), Self::Fractions(b, second)) = (self, other) else {
            return self.times(other)?.total();
        };
        let (mut long, mut short) = (Integer::ZERO, 0i128);
        for (place, (a, b)) in a.iter().zip(b).enumerate() {
            if place % 1024 == 0 {
                budget::poll()?;
            }
            let quick = match (a, b) {
                (&Integer::Small(a), &Integer::Small(b)) => {
                    short.checked_add(a as i128 * b as i128)
                }
                _ => None,
            };
            match quick {
                Some(sum) => short = sum,
                None => long = long + a * b,
            }
        }
        over(long + Integer::from(short), &(first * second))
    }

    /// The sum of the products of the deviations from the two means.
    pub fn scatter(&self, other: &Self) -> Result<Expr> {
        let are_fractions = matches!((self, other), (Self::Fractions(..), Self::Fractions(..)));
        match are_fractions || self.has_long_mean() || other.has_long_mean() {
            true => self.dot(other)?.minus(&self.mean()?.times(&other.total()?)?),
            false => self.deviations()?.dot(&other.deviations()?),
        }
    }

    /// Whether the mean is a sum of so many real constants that it must not stand in every deviation.
    fn has_long_mean(&self) -> bool {
        const MOST_CONSTANTS: usize = 40;
        let values = self.irregular();
        values.iter().filter(|value| value.as_number().is_none()).count() > MOST_CONSTANTS
            && values.iter().all(|it| it.is_constant() && it.is_exact() && it.is_proved_real())
    }

    /// The sum of the squared distances from the mean.
    pub fn squares(&self) -> Result<Expr> {
        if self.has_long_mean() { self.scatter(self) } else { self.squares_written_out() }
    }

    /// The same with each deviation in it, as `variance` and `stdev` show it.
    pub fn squares_written_out(&self) -> Result<Expr> {
        let Self::Formulas(values) = self else {
            return self.scatter(self);
        };
        let mean = self.mean()?;
        let square = |value: &Expr| match value.minus(&mean)? {
            deviation if deviation.is_complex_constant() => Function::Abs.of(&deviation)?.square(),
            deviation => deviation.square(),
        };
        Expr::sum(values.iter().map(square).collect::<Result<Vec<_>>>()?)
    }

    pub fn variance(&self) -> Result<Expr> {
        self.squares()?.over(&self.count().saturating_sub(1).into())
    }

    /// The mean of the third or the fourth power of the deviations.
    pub fn moment(&self, is_fourth: bool) -> Result<Expr> {
        if self.has_long_mean() {
            // By the binomial theorem, from the means of the powers.
            let weights: &[i64] = if is_fourth { &[1, 4, 6, 4, 1] } else { &[1, 3, 3, 1] };
            let (shift, mut terms) = (self.mean()?.negated()?, Vec::new());
            let mut powers = Self::repeated(&Expr::one(), self.count());
            for (degree, &weight) in weights.iter().enumerate() {
                let rest = shift.pow(&(weights.len() - 1 - degree).into())?;
                terms.push(Expr::product([weight.into(), powers.mean()?, rest])?);
                powers = powers.times(self)?;
            }
            return Expr::sum(terms);
        }
        let deviations = self.deviations()?;
        let squares = deviations.times(&deviations)?;
        squares.dot(if is_fourth { &squares } else { &deviations })?.over(&self.count().into())
    }

    /// Hyndman and Fan's seventh rule, for a share from 0 to 1 of at least one real constant.
    pub fn quantile(&self, share: &Expr) -> Result<Quantile> {
        let last = self.count().saturating_sub(1);
        let place = share.times(&last.into())?;
        let whole = Function::Floor.of(&place)?;
        let below =
            whole.as_integer().and_then(Integer::to::<usize>).filter(|&it| it < self.count());
        let below = below.ok_or_else(|| Error::invalid("needs a number for the share"))?;
        let (part, pair) = (place.minus(&whole)?, self.ranked(&[below, last.min(below + 1)])?);
        let value = match part.is_zero() {
            true => pair[0].clone(),
            false => pair[0].times(&Expr::one().minus(&part)?)?.plus(&pair[1].times(&part)?)?,
        };
        Ok(Quantile { value, place: place.plus(&Expr::one())?, part, pair })
    }

    /// The values at these places in ascending order, counted from 0. They must be real constants.
    pub fn ranked(&self, places: &[usize]) -> Result<Vec<Expr>> {
        let values = match self {
            Self::Formulas(values) => values,
            Self::Fractions(numerators, shared) => {
                let mut numerators = numerators.clone();
                let mut pick = |place: usize| {
                    budget::poll()?;
                    over(numerators.select_nth_unstable(place).1.clone(), shared)
                };
                return places.iter().map(|&place| pick(place)).collect();
            }
        };
        let mut sorted = Vec::new();
        for value in values {
            budget::poll()?;
            sorted.push((position(value)?, value));
        }
        budget::sort_by(&mut sorted, |a, b| a.0.cmp(&b.0))?;
        // The order came from close approximations, which an exact comparison confirms where it matters.
        for &wanted in places {
            let own = sorted[wanted].1;
            for (place, &(_, other)) in sorted.iter().enumerate() {
                let (below, above) = if place < wanted { (other, own) } else { (own, other) };
                if own.as_number().and(other.as_number()).is_none()
                    && below != above
                    && !below.compare(above)?.is_some_and(Ordering::is_le)
                {
                    return Err(Error::undecided("the order of two values that lie very close"));
                }
            }
        }
        Ok(places.iter().map(|&place| sorted[place].1.clone()).collect())
    }
}

fn over(numerator: Integer, denominator: &Integer) -> Result<Expr> {
    Ok(Rational::new(numerator, denominator.clone())?.into())
}

fn sum(numerators: &[Integer]) -> Integer {
    let (mut long, mut short) = (Integer::ZERO, 0i128);
    for numerator in numerators {
        match numerator {
            Integer::Small(small) => short += i128::from(*small),
            _ => long = long + numerator,
        }
    }
    long + Integer::from(short)
}

/// The sign if it is infinite, and else a fraction close to it.
fn position(value: &Expr) -> Result<(Ordering, Rational)> {
    budget::poll()?;
    Ok(match (value.infinite_sign(), value.as_rational()) {
        (Some(sign), _) => (sign, Rational::ZERO),
        (_, Some(exact)) => (Ordering::Equal, exact),
        _ => (Ordering::Equal, value.approximate(60)?.ball.re.midpoint_rational()?),
    })
}
