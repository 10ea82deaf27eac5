//! Determinants and characteristic polynomials of square matrices.

use std::collections::BTreeMap;

use super::elimination::{Clear, Elimination};
use super::modular::Integral;
use super::{Matrix, Method, Scalar, Step, Vector, vector};
use crate::math::expr::Expr;
use crate::math::number::{Number, Rational};
use crate::math::random::Random;
use crate::math::{Error, Result, Trace};

/// Expansion by minors takes `n 2^n` products.
const MOST_EXPANDED: usize = 8;

impl Matrix {
    /// It never rests on an assumption or refuses a pivot, since a determinant is a polynomial in the entries.
    pub fn determinant(&self, trace: &mut Trace<Step>) -> Result<Scalar> {
        if let Some(integral) = Integral::if_large(self)? {
            return Ok(integral.determinant(trace)?.into());
        }
        let is_numeric =
            self.entries().all(|entry| entry.is_exact() && entry.as_number().is_some());
        if !is_numeric && self.height() <= MOST_EXPANDED {
            return self.expand_by_minors(trace);
        }
        match Elimination::run(self, Method::suiting(self), Clear::Below, trace)
            .and_then(Elimination::determinant)
        {
            Err(Error::Undecided(_)) => {
                *trace = Trace::new(trace.is_on());
                let constant = self.berkowitz(trace)?.swap_remove(0);
                if self.height().is_multiple_of(2) { Ok(constant) } else { constant.negated() }
            }
            result => result,
        }
    }

    /// Laplace's expansion from the bottom row up, with each minor computed once. A set of columns is a bit mask.
    fn expand_by_minors(&self, trace: &mut Trace<Step>) -> Result<Scalar> {
        let mut minors = BTreeMap::from([(0u32, Scalar::ONE)]);
        for (i, row) in self.rows().iter().enumerate().rev() {
            let mut terms: BTreeMap<u32, Vec<(Scalar, &Scalar)>> = BTreeMap::new();
            for (columns, minor) in &minors {
                for (j, entry) in row
                    .iter()
                    .enumerate()
                    .filter(|(j, entry)| columns >> j & 1 == 0 && !entry.is_zero())
                {
                    let is_even = (columns & ((1 << j) - 1)).count_ones().is_multiple_of(2);
                    let signed = if is_even { entry.clone() } else { entry.negated()? };
                    terms.entry(columns | 1 << j).or_default().push((signed, minor));
                }
            }
            if i == 0 {
                let cofactors = terms
                    .values()
                    .flatten()
                    .rev()
                    .map(|(entry, minor)| (entry.clone(), (*minor).clone()));
                trace.record(|| Step::Expanded(cofactors.collect()));
            }
            let total = |(columns, terms): (u32, Vec<(Scalar, &Scalar)>)| {
                Ok((
                    columns,
                    Scalar::sum_of_products(terms.iter().map(|(entry, minor)| (entry, *minor)))?,
                ))
            };
            minors = terms.into_iter().map(total).collect::<Result<_>>()?;
        }
        Ok(minors.into_values().next().unwrap_or(Scalar::ZERO))
    }

    /// The inverse as cofactors over the determinant. It is undefined just where there is none, so it
    /// serves where a pivot such as `floor(a)` may be zero on a whole range. `None` if the matrix is
    /// large, or no value of its symbols is found at which it has an inverse.
    pub fn inverse_by_cofactors(&self) -> Result<Option<Self>> {
        let size = self.height();
        if size > MOST_EXPANDED || !self.is_exact() {
            return Ok(None);
        }
        let whole = self.expand_by_minors(&mut Trace::off())?;
        if !whole.as_formula().is_some_and(is_nonzero_somewhere) {
            return Ok(None);
        }
        let others = |left_out: usize| (0..size).filter(move |&place| place != left_out);
        let inverse = Self::build(size, size, |i, j| {
            let minor = self.part(others(j), others(i)).expand_by_minors(&mut Trace::off())?;
            if (i + j).is_multiple_of(2) { minor } else { minor.negated()? }.over(&whole)
        });
        inverse.map(Some)
    }

    /// The coefficients of `det(xI - A)`, the constant first.
    pub fn characteristic(&self, trace: &mut Trace<Step>) -> Result<Vector> {
        match Integral::if_large(self)? {
            Some(integral) => {
                Ok(integral.characteristic(trace)?.into_iter().map(Scalar::from).collect())
            }
            None => self.berkowitz(trace),
        }
    }

    /// Without division. Where a leading square `M` is bordered by a row `r`, a column `c` and a corner `a`, its
    /// polynomial is multiplied by the series `x - a - rc/x - rMc/x^2 - ...`, and the negative powers are dropped.
    pub(super) fn berkowitz(&self, trace: &mut Trace<Step>) -> Result<Vector> {
        trace.record(|| Step::Berkowitz);
        let mut rising = vec![Scalar::ONE];
        for size in 0..self.height() {
            let (square, mut column) =
                (self.part(0..size, 0..size), self.part(0..size, [size]).column(0));
            let mut series = vec![Scalar::ONE, self[size][size].negated()?];
            for power in 0..size {
                if power > 0 {
                    column = square.applied_to(&column)?;
                }
                series.push(vector::contracted(&self[size][..size], &column)?.negated()?);
            }
            rising.insert(0, Scalar::ZERO);
            rising = (0..rising.len())
                .map(|power| vector::contracted(&rising[power..], &series))
                .collect::<Result<_>>()?;
        }
        Ok(rising)
    }
}

/// Whether one of a few points refutes that the formula is zero throughout.
fn is_nonzero_somewhere(value: &Expr) -> bool {
    const BITS: u32 = 128;
    let mut random = Random::new(0);
    (1..24).any(|spread| {
        let mut point = Vec::new();
        for symbol in value.symbols() {
            let place = Rational::of(spread * (random.below(2_001) as i64 - 1_000), 997);
            point.push((symbol, Number::from(place).to_ball(BITS)));
        }
        value.enclose_at(&point, BITS).is_ok_and(|ball| ball.excludes_zero())
    })
}
