//! Factoring modulo a small odd prime, by Cantor and Zassenhaus.

use crate::budget::{self, Limit};
use crate::math::Result;
use crate::math::polynomial::residue::{Modular, Residues, accumulate, trimmed};
use crate::math::random::Random;

impl Modular {
    pub(super) fn times(self, a: &[u32], b: &[u32]) -> Residues {
        let mut sums = vec![0; a.len() + b.len()];
        a.iter().enumerate().for_each(|(k, &c)| accumulate(&mut sums[k..], c, b));
        self.reduced(&sums)
    }

    pub(super) fn minus(self, a: &[u32], b: &[u32]) -> Residues {
        let at = |p: &[u32], k: usize| p.get(k).copied().unwrap_or(0);
        trimmed(
            (0..a.len().max(b.len()))
                .map(|k| self.reduce((at(a, k) + self.prime() - at(b, k)).into()))
                .collect(),
        )
    }

    fn times_modulo(self, a: &[u32], b: &[u32], modulus: &[u32]) -> Residues {
        self.div_rem(&self.times(a, b), modulus).1
    }

    /// The inverse of `a` modulo a polynomial that is coprime to it.
    pub(super) fn inverse_modulo(self, a: &[u32], modulus: &[u32]) -> Residues {
        let (mut old, mut new) = ((a.to_vec(), vec![1]), (modulus.to_vec(), Vec::new()));
        while !new.0.is_empty() {
            let (quotient, remainder) = self.div_rem(&old.0, &new.0);
            let next = (remainder, self.minus(&old.1, &self.times(&quotient, &new.1)));
            old = std::mem::replace(&mut new, next);
        }
        self.scaled(&old.1, self.inverse(old.0[0]))
    }
}

/// A monic, square-free polynomial, split by the degrees of its irreducible factors.
pub struct Splitting {
    pub field: Modular,
    /// The powers `x^(pk)` modulo the polynomial. Raising to the power `p` is linear, and this is its matrix.
    frobenius: Vec<Residues>,
    /// Each degree, with the product of the factors that have it.
    classes: Vec<(usize, Residues)>,
}

impl Splitting {
    /// The factors of degree `d` are those of `x^(p^d) - x` that have no lower one.
    pub fn new(field: Modular, f: &[u32]) -> Result<Self> {
        Limit::Entries.check(f.len() * f.len() / 8)?;
        let mut splitting = Self { field, frobenius: vec![vec![1]], classes: Vec::new() };
        for k in 1..f.len() - 1 {
            budget::poll()?;
            let shifted =
                [&vec![0; field.prime() as usize], &splitting.frobenius[k - 1][..]].concat();
            splitting.frobenius.push(field.div_rem(&shifted, f).1);
        }
        let (mut rest, mut power, mut degree) = (f.to_vec(), vec![0, 1], 1);
        while 2 * degree < rest.len() {
            power = splitting.raised(&power);
            let class = field.gcd(&field.minus(&power, &[0, 1]), &rest)?;
            if class.len() > 1 {
                rest = field.div_rem(&rest, &class).0;
                splitting.classes.push((degree, class));
            }
            degree += 1;
        }
        splitting.classes.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(splitting)
    }

    fn raised(&self, a: &[u32]) -> Residues {
        let mut sums = vec![0; self.frobenius.len()];
        a.iter().zip(&self.frobenius).for_each(|(&c, row)| accumulate(&mut sums, c, row));
        self.field.reduced(&sums)
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> Vec<usize> {
        self.classes
            .iter()
            .flat_map(|(degree, class)| std::iter::repeat_n(*degree, (class.len() - 1) / degree))
            .collect()
    }

    /// The monic irreducible factors. The trace of a random element is a square modulo about half of them.
    pub fn factors(&self) -> Result<Vec<Residues>> {
        let (field, mut open, mut factors) = (self.field, self.classes.clone(), Vec::new());
        let mut random = Random::new(48);
        while let Some((degree, class)) = open.pop() {
            if class.len() == degree + 1 {
                factors.push(class);
                continue;
            }
            let element = trimmed((1..class.len()).map(|_| field.reduce(random.bits())).collect());
            let (negation, mut trace) = (field.minus(&[], &element), element);
            for _ in 1..degree {
                budget::poll()?;
                trace = field.minus(&field.div_rem(&self.raised(&trace), &class).1, &negation);
            }
            let half = field.prime() / 2;
            let character = (0..=half.ilog2()).rev().fold(vec![1], |power, bit| {
                let square = field.times_modulo(&power, &power, &class);
                if half >> bit & 1 == 1 {
                    field.times_modulo(&square, &trace, &class)
                } else {
                    square
                }
            });
            let part = field.gcd(&class, &field.minus(&character, &[1]))?;
            let parts = [field.div_rem(&class, &part).0, part];
            open.extend(parts.into_iter().filter(|part| part.len() > 1).map(|part| (degree, part)));
        }
        Ok(factors)
    }
}
