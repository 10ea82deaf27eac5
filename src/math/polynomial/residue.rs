//! Polynomials in one variable modulo a small prime, as coefficients from the constant term up.

use crate::budget;
use crate::math::Result;
use crate::math::number::{Integer, PrimeField};

pub type Residues = Vec<u32>;

/// Their arithmetic. The prime is below 2^20, so that a word holds the sum of 2^24 products.
#[derive(Clone, Copy, Debug)]
pub struct Modular(PrimeField);

pub fn trimmed(mut a: Residues) -> Residues {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
    a
}

/// Adds a multiple of `row` without reducing.
pub fn accumulate(sums: &mut [u64], factor: u32, row: &[u32]) {
    if factor != 0 {
        add_multiple(sums, factor.into(), row);
    }
}

/// Four terms at a time, since a build for size unrolls no loop.
fn add_multiple<T: Copy + Into<u64>>(sums: &mut [u64], factor: u64, row: &[T]) {
    let length = sums.len().min(row.len());
    let ((sums, last_sums), (row, last)) =
        (sums[..length].as_chunks_mut::<4>(), row[..length].as_chunks::<4>());
    for ([a, b, c, d], &[w, x, y, z]) in sums.iter_mut().zip(row) {
        *a += factor * w.into();
        *b += factor * x.into();
        *c += factor * y.into();
        *d += factor * z.into();
    }
    for (sum, &term) in last_sums.iter_mut().zip(last) {
        *sum += factor * term.into();
    }
}

impl Modular {
    pub const fn new(prime: u32) -> Self {
        Self(PrimeField::new(prime as u64))
    }

    pub fn prime(self) -> u32 {
        self.0.prime() as u32
    }

    pub fn reduce(self, n: u64) -> u32 {
        self.0.reduce_word(n) as u32
    }

    pub fn of(self, n: &Integer) -> u32 {
        self.0.of(n) as u32
    }

    pub fn multiply(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    pub fn power(self, base: u32, exponent: usize) -> u32 {
        self.0.pow(base.into(), exponent as u64) as u32
    }

    pub fn inverse(self, a: u32) -> u32 {
        self.0.recip(a.into()) as u32
    }

    pub fn reduced(self, sums: &[u64]) -> Residues {
        trimmed(sums.iter().map(|&sum| self.reduce(sum)).collect())
    }

    pub fn scaled(self, a: &[u32], factor: u32) -> Residues {
        a.iter().map(|&c| self.multiply(c, factor)).collect()
    }

    pub fn monic(self, a: &[u32]) -> Residues {
        self.scaled(a, self.inverse(a.last().copied().unwrap_or(1)))
    }

    /// The quotient and the remainder. The divisor must not be zero.
    pub fn div_rem(self, a: &[u32], divisor: &[u32]) -> (Residues, Residues) {
        let degree = divisor.len() - 1;
        let scale = self.inverse(divisor[degree]);
        let mut left: Vec<u64> = a.iter().map(|&c| c.into()).collect();
        let mut quotient = vec![0; a.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            quotient[k] = self.multiply(self.reduce(left[k + degree]), scale);
            accumulate(
                &mut left[k..],
                (self.prime() - quotient[k]) % self.prime(),
                &divisor[..degree],
            );
        }
        (quotient, self.reduced(&left[..degree.min(a.len())]))
    }

    /// The monic gcd. Coefficients are reduced only when they would overflow.
    pub fn gcd(self, a: &[u32], b: &[u32]) -> Result<Residues> {
        let widened =
            |p: &[u32]| (Vec::from_iter(p.iter().map(|&c| u64::from(c))), u64::from(self.prime()));
        // Each polynomial with a bound on its coefficients.
        let ((mut a, mut a_bound), (mut b, mut b_bound)) = (widened(a), widened(b));
        while let Some(&leading) = b.last() {
            budget::poll()?;
            let scale = self.prime() - self.inverse(self.reduce(leading));
            while a.len() >= b.len() {
                let growth = |bound: u64| bound.saturating_mul(self.prime().into());
                if a_bound.saturating_add(growth(b_bound)) == u64::MAX {
                    for c in a.iter_mut().chain(&mut b) {
                        *c = self.reduce(*c).into();
                    }
                    (a_bound, b_bound) = (self.prime().into(), self.prime().into());
                }
                let shift = a.len() - b.len();
                let factor = u64::from(self.multiply(self.reduce(a[a.len() - 1]), scale));
                add_multiple(&mut a[shift..], factor, &b);
                a_bound += growth(b_bound);
                while a.pop_if(|c| self.reduce(*c) == 0).is_some() {}
            }
            (a, a_bound, b, b_bound) = (b, b_bound, a, a_bound);
        }
        Ok(self.monic(&self.reduced(&a)))
    }
}
