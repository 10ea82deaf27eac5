//! Formulas at random points of a prime field, where independent functions take independent values.
//!
//! Exponentials, sines and roots keep their laws, so a true identity holds there and a false one almost never does.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::budget;
use crate::math::Result;
use crate::math::expr::Function::*;
use crate::math::expr::{Constant, Expr, Node};
use crate::math::number::{PrimeField, Rational, word};

/// A prime `2 m + 1` with `m` prime, so that the squares form a group in which every root is unique.
const PRIME: u64 = (1 << 60) - 3_677;
const SQUARES: u64 = PRIME / 2;
const VALUES: PrimeField = PrimeField::new(PRIME);
const EXPONENTS: PrimeField = PrimeField::new(SQUARES);
/// Angles may have this denominator.
const ANGLE_PARTS: i64 = 5_040;

fn ratio_in(field: PrimeField, ratio: &Rational) -> Option<u64> {
    match (field.of(ratio.numerator()), field.of(ratio.denominator())) {
        (_, 0) => None,
        (above, 1) => Some(above),
        (above, below) => Some(field.times(above, field.recip(below))),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Residue(u64);

impl Residue {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn plus(self, other: Self) -> Self {
        Self(VALUES.plus(self.0, other.0))
    }

    pub fn minus(self, other: Self) -> Self {
        Self(VALUES.minus(self.0, other.0))
    }

    pub fn times(self, other: Self) -> Self {
        Self(VALUES.times(self.0, other.0))
    }

    pub fn pow(self, exponent: u64) -> Self {
        Self(VALUES.pow(self.0, exponent))
    }

    pub fn recip(self) -> Option<Self> {
        (self != Self::ZERO).then(|| Self(VALUES.recip(self.0)))
    }

    pub fn small(n: usize) -> Self {
        Self(n as u64 % PRIME)
    }

    /// The fraction with a short numerator and denominator that has this residue, by Euclid's algorithm.
    pub fn to_rational(self) -> Option<Rational> {
        let (mut old, mut new) = ((i128::from(PRIME), 0), (i128::from(self.0), 1i128));
        while new.0 >= 1 << 30 {
            let quotient = old.0 / new.0;
            (old, new) = (new, (old.0 - quotient * new.0, old.1 - quotient * new.1));
        }
        Rational::new(new.0.into(), new.1.into()).ok()
    }
}

/// A point, which gives each symbol and each function without laws a value of its own.
#[derive(Clone, Copy)]
pub struct Point(pub u64);

impl Point {
    fn random(self, key: impl Hash) -> Residue {
        let mut hasher = DefaultHasher::new();
        (self.0, key).hash(&mut hasher);
        Residue(hasher.finish() % PRIME)
    }

    /// The value, unless the point is a pole or a root is missing there.
    pub fn value(self, f: &Expr) -> Option<Residue> {
        match f.node() {
            Node::Number(number) => ratio_in(VALUES, number.as_rational()?.as_ref()).map(Residue),
            Node::Sum(terms) => {
                terms.iter().try_fold(Residue::ZERO, |sum, term| Some(sum.plus(self.value(term)?)))
            }
            Node::Product(factors) => {
                factors.iter().try_fold(Residue::ONE, |all, it| Some(all.times(self.value(it)?)))
            }
            Node::Constant(Constant::E) => self.exponential(f, &Expr::one()),
            Node::Power(base, exponent) => match exponent.as_rational() {
                Some(ratio) if !base.is(Constant::E) && base.as_number().is_none() => {
                    Self::power(self.value(base)?, &ratio)
                }
                _ => self.exponential(base, exponent),
            },
            Node::Call(Sin, inner) => Some(self.rotation(&inner[0])?.1),
            Node::Call(Cos, inner) => Some(self.rotation(&inner[0])?.0),
            _ => Some(self.random(f)),
        }
    }

    fn power(base: Residue, ratio: &Rational) -> Option<Residue> {
        if let Some(whole) = ratio.as_integer() {
            return Some(
                if whole.is_negative() { base.recip()? } else { base }.pow(whole.abs().to()?),
            );
        }
        // Of z and -z exactly one is a square.
        let is_square = base.pow(SQUARES) == Residue::ONE;
        let size = if is_square { base } else { Residue::ZERO.minus(base) }
            .pow(ratio_in(EXPONENTS, ratio)?);
        match is_square || ratio.numerator().is_even() {
            true => Some(size),
            false => (!ratio.denominator().is_even()).then(|| Residue::ZERO.minus(size)),
        }
    }

    fn exponential(self, base: &Expr, exponent: &Expr) -> Option<Residue> {
        exponent.terms().iter().try_fold(Residue::ONE, |product, term| {
            let (coefficient, rest) = term.split_coefficient();
            let count = ratio_in(EXPONENTS, coefficient.as_rational()?.as_ref())?;
            Some(product.times(self.random((base, rest)).pow(2).pow(count)))
        })
    }

    /// The cosine and the sine, as a point on the unit circle.
    fn rotation(self, angle: &Expr) -> Option<(Residue, Residue)> {
        type Pair = (Residue, Residue);
        let turn = |a: Pair, b: Pair| {
            (a.0.times(b.0).minus(a.1.times(b.1)), a.0.times(b.1).plus(a.1.times(b.0)))
        };
        let start = (Residue::ONE, Residue::ZERO);
        angle.terms().iter().try_fold(start, |total, term| {
            let (coefficient, rest) = term.split_coefficient();
            let count: i64 = (coefficient.as_rational()?.as_ref() * Rational::from(ANGLE_PARTS))
                .as_integer()?
                .to()?;
            let t =
                if count < 0 { Residue::ZERO.minus(self.random(rest)) } else { self.random(rest) };
            let scale = Residue::ONE.plus(t.pow(2)).recip()?;
            let step = (Residue::ONE.minus(t.pow(2)).times(scale), t.plus(t).times(scale));
            Some(turn(total, word::power_by(turn, start, step, count.unsigned_abs())))
        })
    }
}

/// A solution of the equations, each of which ends in its right side, that prefers the earlier unknowns.
pub fn solve(mut rows: Vec<Vec<Residue>>, unknowns: usize) -> Result<Option<Vec<Residue>>> {
    let mut pivots: Vec<(usize, Vec<Residue>)> = Vec::new();
    for column in 0..=unknowns {
        budget::poll()?;
        let Some((place, scale)) =
            rows.iter().enumerate().find_map(|(k, row)| Some((k, row[column].recip()?)))
        else {
            continue;
        };
        if column == unknowns {
            return Ok(None);
        }
        let pivot: Vec<Residue> =
            rows.swap_remove(place).into_iter().map(|entry| entry.times(scale)).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut()
                .zip(&pivot)
                .skip(column)
                .for_each(|(entry, own)| *entry = entry.minus(own.times(factor)));
        }
        pivots.push((column, pivot));
    }
    let mut solution = vec![Residue::ZERO; unknowns];
    for (column, row) in pivots.iter().rev() {
        solution[*column] =
            row.iter().zip(&solution).fold(row[unknowns], |rest, (a, b)| rest.minus(a.times(*b)));
    }
    Ok(Some(solution))
}
