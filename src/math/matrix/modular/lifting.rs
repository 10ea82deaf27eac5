//! Dixon's p-adic solver: one elimination modulo a prime, then one cheap step for each digit of the solution.

use super::basis::Basis;
use super::remainders::{fraction, from_digits};
use crate::budget;
use crate::math::Result;
use crate::math::matrix::Grid;
use crate::math::number::Integer;
use crate::math::number::PrimeField;

/// With entries this short, a row times a vector of residues fits an `i128`.
const MOST_ENTRY_BITS: u64 = 52;

pub struct Lifter {
    field: PrimeField,
    pub basis: Basis,
    rows: Vec<Vec<i64>>,
    /// No numerator or denominator of a solution is longer, by Cramer's rule and Hadamard's bound.
    bits: u64,
}

impl Lifter {
    /// For the leading square of `system`, with the other columns as right sides.
    /// There is none if the entries are long, or the square is singular modulo the prime.
    pub fn new(field: PrimeField, system: &Grid<Integer>) -> Result<Option<Self>> {
        // The rows are copied as words, and their elimination takes twice as much.
        budget::afford::<[u64; 3]>(system.width() * system.height())?;
        let short = |entry: &Integer| entry.to().filter(|_| entry.bits() <= MOST_ENTRY_BITS);
        let Some(rows) = system.rows().iter().map(|row| row.iter().map(short).collect()).collect()
        else {
            return Ok(None);
        };
        Ok(Basis::of_square(field, system)?.map(|basis| Self {
            field,
            basis,
            rows,
            bits: super::hadamard_bits(system),
        }))
    }

    /// How many digits to the base of the prime decide a solution.
    pub fn digits(&self) -> usize {
        ((2 * self.bits + 2) as f64 / 59.99).ceil() as usize
    }

    /// The solution for one column as right side. Each denominator is a multiple of the one before it.
    pub fn solve(&self, side: usize) -> Result<Vec<(Integer, Integer)>> {
        let prime = self.field.prime();
        let mut residual: Vec<i128> = self.rows.iter().map(|row| row[side].into()).collect();
        let mut expansion = Vec::new();
        for done in 0..self.digits() {
            budget::progress(done, self.digits())?;
            let digits = self.basis.express(|i| self.field.of_signed(residual[i]));
            for (rest, row) in residual.iter_mut().zip(&self.rows) {
                let reached: i128 = row
                    .iter()
                    .zip(&digits)
                    .map(|(&a, &x)| i128::from(a) * i128::from(x as i64))
                    .sum();
                *rest = (*rest - reached) / i128::from(prime);
            }
            expansion.push(digits);
        }
        let modulus = Integer::from(prime).pow(self.digits() as u64)?;
        let mut common = Integer::ONE;
        let unknown = |i: usize| {
            let residue = from_digits(expansion.iter().map(|digits| (digits[i], prime)));
            let (numerator, extra) = fraction(&(residue * &common), &modulus, self.bits)?;
            common = &common * extra;
            Ok((numerator, common.clone()))
        };
        (0..self.rows.len()).map(unknown).collect()
    }
}
