//! Arithmetic modulo a prime below 2^60.

use super::{Integer, word};

const BITS: u32 = 60;
/// Three folds reduce a `u128` modulo a prime that is less than this below 2^60.
const WIDEST_GAP: u64 = 1 << 28;
/// This many products of two residues add up without overflowing a `u128`.
const PRODUCTS_PER_SUM: usize = 255;
/// Jim Sinclair's bases, with which the strong test is exact below 2^64.
const WITNESSES: [u64; 7] = [2, 325, 9375, 28178, 450775, 9780504, 1795265022];

/// The integers modulo an odd prime. Just below 2^60, reducing is a matter of shifts and small products.
#[derive(Clone, Copy, Debug)]
pub struct PrimeField {
    prime: u64,
    /// `2^64 / prime`, for Barrett's reduction.
    reciprocal: u64,
}

impl PrimeField {
    pub const fn new(prime: u64) -> Self {
        Self { prime, reciprocal: u64::MAX / prime }
    }

    /// Those just below 2^60, by falling primes: over six million.
    pub fn largest() -> impl Iterator<Item = Self> {
        (1..WIDEST_GAP)
            .step_by(2)
            .map(|gap| Self::new((1 << BITS) - gap))
            .filter(|field| field.has_prime_order())
    }

    fn has_prime_order(self) -> bool {
        let last = self.prime() - 1;
        let twos = last.trailing_zeros();
        let passes = |base| {
            let first = self.pow(base, last >> twos);
            let mut squares =
                std::iter::successors(Some(first), |&x| Some(self.times(x, x))).take(twos as usize);
            first == 1 || squares.any(|x| x == last)
        };
        [3, 5, 7, 11, 13, 17, 19, 23].into_iter().all(|small| !self.prime().is_multiple_of(small))
            && WITNESSES.into_iter().all(passes)
    }

    pub const fn prime(self) -> u64 {
        self.prime
    }

    pub fn reduce_word(self, x: u64) -> u64 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = x - quotient * self.prime;
        if rest >= self.prime { rest - self.prime } else { rest }
    }

    pub fn reduce(self, x: u128) -> u64 {
        let gap = (1 << BITS) - self.prime;
        if gap >= WIDEST_GAP {
            return u64::try_from(x).map_or_else(
                |_| (x % u128::from(self.prime)) as u64,
                |word| self.reduce_word(word),
            );
        }
        let fold = |x: u128| (x >> BITS) * u128::from(gap) + (x & ((1 << BITS) - 1));
        let folded = fold(fold(fold(x))) as u64;
        if folded >= self.prime() { folded - self.prime() } else { folded }
    }

    pub fn of_signed(self, x: i128) -> u64 {
        let size = self.reduce(x.unsigned_abs());
        if x < 0 { self.minus(0, size) } else { size }
    }

    pub fn of(self, n: &Integer) -> u64 {
        match n {
            Integer::Small(small) => self.of_signed((*small).into()),
            Integer::Big(big) => {
                let append =
                    |high: u64, digit: u64| self.reduce(u128::from(high) << 64 | u128::from(digit));
                let size = big.iter_u64_digits().rev().fold(0, append);
                if n.is_negative() { self.minus(0, size) } else { size }
            }
        }
    }

    pub fn plus(self, a: u64, b: u64) -> u64 {
        self.minus(a, self.prime - b)
    }

    pub fn minus(self, a: u64, b: u64) -> u64 {
        if a >= b { a - b } else { a + self.prime() - b }
    }

    pub fn times(self, a: u64, b: u64) -> u64 {
        self.times_plus(a, b, 0)
    }

    pub fn times_plus(self, a: u64, b: u64, addend: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(addend))
    }

    /// Over as many entries as the shorter one has. Nearly all the time of the modular methods is spent here.
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        a.chunks(PRODUCTS_PER_SUM).zip(b.chunks(PRODUCTS_PER_SUM)).fold(0, |total, (a, b)| {
            let products = a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b));
            self.reduce(products.sum::<u128>() + u128::from(total))
        })
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        word::power_by(|a, b| self.times(a, b), 1, base, exponent)
    }

    /// The inverse of a residue that is not zero, by Fermat's little theorem.
    pub fn recip(self, a: u64) -> u64 {
        self.pow(a, self.prime() - 2)
    }
}
