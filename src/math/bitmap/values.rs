//! Many real numbers: exact ones over one denominator, or floats with one bound on their errors.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use num_integer::Integer as _;

use super::{Enclosures, Numerators, Pick, advance, gathered, volume};
use crate::budget::{self, room_for};
use crate::math::number::{Ball, Integer, Number, Rational, Span};
use crate::math::{Error, Result};

/// Twice the relative error of one rounding, which leaves room for the terms of second order.
pub(super) const ROUNDING: f64 = f64::EPSILON;

#[derive(Debug)]
pub enum Store {
    /// Numerators, in the narrowest of three types unless memory is short.
    Bytes(Vec<u8>),
    Ints(Vec<i32>),
    Wholes(Vec<i64>),
    /// Finite. Without slack each stands for the shortest decimal that rounds to it.
    Floats(Vec<f64>),
}

/// The true value is within `absolute + relative*|v|` of a float v.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Slack {
    pub absolute: f64,
    pub relative: f64,
    /// Whether the floats that are whole are exact, as square roots of integers are.
    pub spares_wholes: bool,
}

#[derive(Clone, Debug)]
pub struct Values {
    store: Arc<Store>,
    /// Positive, and without a factor that all numerators have.
    pub(super) denominator: i64,
    pub(super) is_decimal: bool,
    pub(super) slack: Slack,
    extremes: OnceLock<[usize; 2]>,
    pub(super) packed: OnceLock<Vec<Arc<str>>>,
}

/// The same code for each kind of store.
macro_rules! each {
    ($store:expr, $all:ident => same $body:expr) => {
        match $store {
            Store::Bytes($all) => Store::Bytes($body),
            Store::Ints($all) => Store::Ints($body),
            Store::Wholes($all) => Store::Wholes($body),
            Store::Floats($all) => Store::Floats($body),
        }
    };
    ($store:expr, $all:ident => $body:expr) => {
        match $store {
            Store::Bytes($all) => $body,
            Store::Ints($all) => $body,
            Store::Wholes($all) => $body,
            Store::Floats($all) => $body,
        }
    };
}

impl Store {
    /// Floats have none, and give 0.
    #[inline]
    pub fn numerator(&self, place: usize) -> i64 {
        match self {
            Self::Bytes(all) => all[place].into(),
            Self::Ints(all) => all[place].into(),
            Self::Wholes(all) => all[place],
            Self::Floats(_) => 0,
        }
    }

    fn narrowed(&self) -> Option<Self> {
        match self {
            Self::Ints(all) if all.iter().all(|it| (0..256).contains(it)) => {
                gathered(all.iter().map(|&it| it as u8)).ok().map(Self::Bytes)
            }
            Self::Wholes(all) if all.iter().all(|&it| i32::try_from(it).is_ok()) => {
                let ints = Self::Ints(gathered(all.iter().map(|&it| it as i32)).ok()?);
                ints.narrowed().or(Some(ints))
            }
            _ => None,
        }
    }
}

impl Slack {
    pub fn new(absolute: f64, relative: f64) -> Self {
        Self { absolute, relative, spares_wholes: false }
    }

    pub fn is_none(self) -> bool {
        self.absolute == 0.0 && self.relative == 0.0
    }

    pub fn at(self, value: f64) -> f64 {
        let is_spared = self.spares_wholes && value.fract() == 0.0;
        if is_spared { 0.0 } else { self.absolute + self.relative * value.abs() }
    }
}

/// The shortest decimal that rounds to a finite float.
pub(super) fn shortest(value: f64) -> Result<Rational> {
    let written = format!("{value:e}");
    let (digits, exponent) = written.split_once('e').unwrap_or((&written, "0"));
    let places = digits.split_once('.').map_or(0, |(_, after)| after.len() as i64);
    let [digits, exponent] =
        [&digits.replace('.', ""), exponent].map(|it| it.parse().unwrap_or(0i64));
    Ok(Rational::from(digits) * Rational::power_of_ten(exponent - places)?)
}

pub(super) fn too_large() -> Error {
    Error::invalid("the values of a bitmap or a sound must lie within 1e308 of zero")
}

pub fn span_of(number: &Number) -> Span {
    match number.as_rational() {
        Some(exact) => Span::of_rational(&exact),
        None => Span::of_ball(&number.to_ball(64).re),
    }
}

impl Values {
    /// Brings the store to its smallest form.
    pub(super) fn of(mut store: Store, denominator: i64, is_decimal: bool, slack: Slack) -> Self {
        let mut common = denominator;
        for place in 0..each!(&store, all => all.len()) {
            match store.numerator(place) % common {
                _ if common == 1 => break,
                0 => {}
                rest => common = common.gcd(&rest),
            }
        }
        match &mut store {
            _ if common == 1 => {}
            Store::Bytes(all) => {
                all.iter_mut().for_each(|it| *it = (i64::from(*it) / common) as u8)
            }
            Store::Ints(all) => {
                all.iter_mut().for_each(|it| *it = (i64::from(*it) / common) as i32)
            }
            Store::Wholes(all) => all.iter_mut().for_each(|it| *it /= common),
            Store::Floats(_) => {}
        }
        let (store, (extremes, packed)) =
            (store.narrowed().unwrap_or(store).into(), Default::default());
        Self { store, denominator: denominator / common, is_decimal, slack, extremes, packed }
    }

    pub fn bytes(all: Vec<u8>) -> Self {
        Self::of(Store::Bytes(all), 1, false, Slack::default())
    }

    /// The denominator must be positive.
    pub fn fractions(numerators: Vec<i64>, denominator: i64, is_decimal: bool) -> Self {
        Self::of(Store::Wholes(numerators), denominator, is_decimal, Slack::default())
    }

    pub fn floats(all: Vec<f64>, slack: Slack) -> Result<Self> {
        let is_finite = (slack.absolute + slack.relative).is_finite()
            && all.iter().fold(true, |so_far, it| so_far & it.is_finite());
        is_finite.then(|| Self::of(Store::Floats(all), 1, true, slack)).ok_or_else(too_large)
    }

    /// Floats as a file has them. Short decimals become fractions, on which arithmetic is exact.
    pub fn measured(all: Vec<f64>) -> Result<Self> {
        for scale in [1.0, 1e6] {
            let is_short =
                |&it: &f64| (it * scale).abs() < 1e15 && (it * scale).round() / scale == it;
            if all.iter().all(is_short) {
                let mut numerators = Numerators::new(all.len())?;
                for value in &all {
                    numerators.push((value * scale).round() as i64)?;
                }
                return Ok(numerators.over(scale as i64, true));
            }
        }
        Self::floats(all, Slack::default())
    }

    /// The numbers must be real. They stay exact if 63 bits hold them over one denominator.
    pub fn of_numbers(numbers: &[Number]) -> Result<Self> {
        if let Some(exact) = Self::of_fractions(numbers) {
            return Ok(exact);
        }
        let (mut floats, mut is_exact) = (Enclosures::new(numbers.len())?, true);
        for number in numbers {
            budget::poll()?;
            let span = Some(span_of(number)).filter(|it| it.is_bounded()).ok_or_else(too_large)?;
            let mut value = span.middle();
            if is_exact {
                let (exact, mut found) = (number.as_rational(), None);
                let within = std::iter::successors(Some(span.lo), |it| Some(it.next_up()));
                for near in within.take(8).take_while(|&it| it <= span.hi && exact.is_some()) {
                    found = found.or((exact.as_deref() == Some(&shortest(near)?)).then_some(near));
                }
                (value, is_exact) = (found.unwrap_or(value), found.is_some());
            }
            floats.push(value, span)?;
        }
        if is_exact { Self::floats(floats.all, Slack::default()) } else { floats.finished() }
    }

    fn of_fractions(numbers: &[Number]) -> Option<Self> {
        let mut denominator = Integer::ONE;
        for number in numbers {
            denominator = denominator.lcm(number.as_rational()?.denominator());
            denominator.to::<i64>()?;
        }
        let scale = Rational::from(denominator.clone());
        let numerator =
            |number: &Number| (&*number.as_rational()? * &scale).numerator().to::<i64>();
        let mut numerators = Numerators::new(numbers.len()).ok()?;
        for number in numbers {
            numerators.push(numerator(number)?).ok()?;
        }
        Some(numerators.over(denominator.to()?, numbers.iter().any(Number::is_decimal)))
    }

    pub(super) fn alike(&self, store: Store) -> Self {
        Self::of(store, self.denominator, self.is_decimal, self.slack)
    }

    pub fn store(&self) -> &Store {
        &self.store
    }

    pub fn count(&self) -> usize {
        each!(self.store(), all => all.len())
    }

    pub fn is_decimal(&self) -> bool {
        self.is_decimal
    }

    pub fn is_exact(&self) -> bool {
        self.slack.is_none()
    }

    pub fn has_numerators(&self) -> bool {
        !matches!(self.store(), Store::Floats(_))
    }

    pub fn is_whole(&self) -> bool {
        self.denominator == 1 && self.has_numerators()
    }

    /// Whether every value is 0 or 1.
    pub fn is_mask(&self) -> bool {
        self.is_whole() && matches!(self.store(), Store::Bytes(_)) && self.range().1 <= 1.0
    }

    pub fn number(&self, place: usize) -> Result<Number> {
        let exact = match self.store() {
            Store::Floats(all) if self.is_exact() => shortest(all[place])?,
            Store::Floats(all) => return enclosed(all[place], self.slack.at(all[place])),
            store => Rational::new(store.numerator(place).into(), self.denominator.into())?,
        };
        let is_decimal = self.is_decimal && !(exact.is_integer() && exact.height() < 64);
        Ok(Number::real(exact, is_decimal))
    }

    /// The nearest float, or one next to it.
    #[inline]
    pub fn rough(&self, place: usize) -> f64 {
        match self.store() {
            Store::Floats(all) => all[place],
            store => store.numerator(place) as f64 / self.denominator as f64,
        }
    }

    pub fn span(&self, place: usize) -> Span {
        let value = self.rough(place);
        let error = match self.is_exact() {
            true if self.is_whole() && value.abs() < 1e15 => 0.0,
            true if !self.has_numerators() && value.fract() == 0.0 && value.abs() < 1e15 => 0.0,
            true if value.is_subnormal() => f64::MIN_POSITIVE,
            _ => self.rough_slack().at(value),
        };
        if error == 0.0 {
            Span::point(value)
        } else {
            Span::point(value) + Span::new(-error, error)
        }
    }

    /// How far off `rough` may be.
    pub fn rough_slack(&self) -> Slack {
        match self.store() {
            _ if !self.is_exact() => self.slack,
            Store::Floats(_) => Slack::new(0.0, ROUNDING),
            _ => Slack::new(0.0, 2.0 * ROUNDING),
        }
    }

    /// The places of a least and of a greatest value.
    pub fn extremes(&self) -> [usize; 2] {
        *self.extremes.get_or_init(|| each!(self.store(), all => extremes(all)))
    }

    pub fn range(&self) -> (f64, f64) {
        self.extremes().map(|place| self.rough(place)).into()
    }

    pub fn magnitude(&self) -> f64 {
        let (least, greatest) = self.range();
        least.abs().max(greatest.abs())
    }

    /// Exact values come before approximate ones, and are in the order of their numbers.
    pub fn compare(&self, other: &Self) -> Ordering {
        let by_values = || match (self.store(), other.store()) {
            _ if Arc::ptr_eq(&self.store, &other.store) => Some(Ordering::Equal),
            (Store::Floats(a), Store::Floats(b)) => a.partial_cmp(b),
            (Store::Bytes(a), Store::Bytes(b)) if self.denominator == other.denominator => {
                Some(a.cmp(b))
            }
            (Store::Ints(a), Store::Ints(b)) if self.denominator == other.denominator => {
                Some(a.cmp(b))
            }
            (Store::Wholes(a), Store::Wholes(b)) if self.denominator == other.denominator => {
                Some(a.cmp(b))
            }
            _ => {
                let exact = |all: &Self, at| Some(all.number(at).ok()?.as_rational()?.into_owned());
                let order = |place| exact(self, place).cmp(&exact(other, place));
                (0..self.count().min(other.count())).map(order).find(|order| order.is_ne())
            }
        };
        let by_slack = self.slack.partial_cmp(&other.slack).filter(|order| order.is_ne());
        by_slack.or_else(by_values).unwrap_or(Ordering::Equal)
    }

    /// Each pick comes with the stride of its axis.
    pub(super) fn picked(&self, shape: &[usize], picks: &[(Pick, usize)]) -> Result<Self> {
        Ok(self.alike(each!(self.store(), all => same picked(all, shape, picks)?)))
    }

    pub fn at_places(&self, places: &[u32]) -> Result<Self> {
        Ok(self.alike(
            each!(self.store(), all => same gathered(places.iter().map(|&at| all[at as usize]))?),
        ))
    }

    /// The greatest of each `count` values that lie `stride` apart.
    pub(super) fn greatest_of(&self, count: usize, stride: usize) -> Result<Self> {
        let mut greatest =
            self.alike(each!(self.store(), all => same greatest(all, count, stride)?));
        // Within its slack, a value that lost may be the greater one.
        greatest.slack.spares_wholes = false;
        Ok(greatest)
    }
}

/// A float as a number, with a bound on its error.
pub fn enclosed(value: f64, error: f64) -> Result<Number> {
    if !(value.is_finite() && error.is_finite()) {
        return Err(too_large());
    }
    let ball = |it: f64| Ball::from_rational(&Span::rational(it), 64);
    Number::approximate(ball(value).widened(ball(error).upper_magnitude()).into())
}

fn extremes<T: Copy + PartialOrd>(all: &[T]) -> [usize; 2] {
    let Some(&first) = all.first() else { return [0; 2] };
    let (mut least, mut greatest) = (first, first);
    for &value in all {
        least = if value < least { value } else { least };
        greatest = if value > greatest { value } else { greatest };
    }
    [least, greatest].map(|extreme| all.iter().position(|&it| it == extreme).unwrap_or(0))
}

fn picked<T: Copy>(all: &[T], shape: &[usize], picks: &[(Pick, usize)]) -> Result<Vec<T>> {
    let (mut picked, last) = (room_for(volume(shape)?)?, shape.len() - 1);
    let mut index = vec![0; last];
    loop {
        budget::poll()?;
        let offset = |at: usize, (pick, stride): &(Pick, usize)| pick.index(at) * stride;
        let start: usize = index.iter().zip(picks).map(|(&at, pick)| offset(at, pick)).sum();
        picked.extend((0..shape[last]).map(|at| all[start + offset(at, &picks[last])]));
        if !advance(&mut index, shape) {
            return Ok(picked);
        }
    }
}

fn greatest<T: Copy + PartialOrd>(all: &[T], count: usize, stride: usize) -> Result<Vec<T>> {
    let mut found = room_for(all.len() / count)?;
    for block in all.chunks(count * stride) {
        budget::poll()?;
        let start = found.len();
        found.extend_from_slice(&block[..stride]);
        for row in block.chunks(stride) {
            for (best, &value) in found[start..].iter_mut().zip(row) {
                *best = if value > *best { value } else { *best };
            }
        }
    }
    Ok(found)
}
