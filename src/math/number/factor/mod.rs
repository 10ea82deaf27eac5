//! Factoring integers.

mod elliptic;
mod residues;
mod rho;
mod sieve;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use residues::{Residues, with_residues};

use super::prime::{self, Primality, SMALL_PRIMES, TRIAL_BOUND};
use super::{Integer, word};
use crate::budget::{self, Limit};
use crate::math::{Result, Trace};

/// Bases with their exponents, ascending.
pub type Powers = Vec<(Integer, u64)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    TrialDivision,
    PerfectPower,
    Rho,
    /// The curve of this number, from 1, with primes up to this bound.
    EllipticCurve {
        curve: u64,
        bound: u64,
    },
    QuadraticSieve {
        relations: usize,
    },
}

#[derive(Clone, Debug)]
pub enum Step {
    /// `factor^exponent` was split off `number`.
    Split {
        number: Integer,
        factor: Integer,
        exponent: u64,
        method: Method,
    },
    Prime(Integer, Primality),
}

/// Divides `factor` out of `n` as often as it goes, by repeated squaring, and counts how often.
pub fn divide_out(n: &Integer, factor: &Integer) -> Result<(Integer, u64)> {
    budget::poll()?;
    if let (Some(mut rest @ 1..), Some(factor @ 2..)) = (n.to::<u64>(), factor.to::<u64>()) {
        let mut count = 0;
        while rest.is_multiple_of(factor) {
            (rest, count) = (rest / factor, count + 1);
        }
        return Ok((rest.into(), count));
    }
    // The remainder alone is quicker where the factor is a word.
    if factor.bits() > n.bits() || factor.bits() < 62 && !(n % factor).is_zero() {
        return Ok((n.clone(), 0));
    }
    let (quotient, remainder) = n.try_div_rem(factor)?;
    if !remainder.is_zero() {
        return Ok((n.clone(), 0));
    }
    let (rest, pairs) = divide_out(&quotient, &factor.try_mul(factor)?)?;
    let (quotient, remainder) = rest.try_div_rem(factor)?;
    Ok(if remainder.is_zero() { (quotient, 2 * pairs + 2) } else { (rest, 2 * pairs + 1) })
}

/// The exponent that gives a positive `n` as a power of an even base, if there is one.
pub fn exponent_of(n: &Integer, base: &Integer) -> Result<Option<u64>> {
    let exponent = n.trailing_zeros() / base.trailing_zeros().max(1);
    let has_size = (n.log2() - exponent as f64 * base.log2()).abs() < 0.5;
    Ok((has_size && base.pow(exponent)? == *n).then_some(exponent))
}

/// The small prime factors of a positive `n`, and what is left.
fn trial_division(n: &Integer, trace: &mut Trace<Step>) -> Result<(Powers, Integer)> {
    let (mut powers, mut rest) = (Vec::new(), n.clone());
    let mut start = 0;
    while let Some(place) = prime::least_small_factor(&rest, start)? {
        let p = Integer::from(SMALL_PRIMES[place]);
        let (quotient, exponent) = divide_out(&rest, &p)?;
        let method = Method::TrialDivision;
        trace.record(|| Step::Split { number: rest, factor: p.clone(), exponent, method });
        powers.push((p, exponent));
        (rest, start) = (quotient, place + 1);
    }
    Ok((powers, rest))
}

/// The highest power that `n` is, given that it has no small prime factor.
fn perfect_power(n: &Integer) -> Result<(Integer, u64)> {
    // Roots of a huge number are costly, and beyond the square and the cube they are rarely exact.
    let highest = if n.bits() > 20_000 { 3 } else { n.bits() / u64::from(TRIAL_BOUND.ilog2()) };
    for &degree in SMALL_PRIMES.iter().take_while(|&&degree| degree <= highest) {
        let root = n.root(degree as u32)?;
        if root.pow(degree)? == *n {
            let (base, exponent) = perfect_power(&root)?;
            return Ok((base, exponent * degree));
        }
    }
    Ok((n.clone(), 1))
}

/// Coprime powers whose product is the positive `n`, found quickly. Only the last base may be composite.
pub fn easy_factors(n: &Integer) -> Result<Powers> {
    if n.bits() <= 64 {
        return factors(n, &mut Trace::off());
    }
    let (mut powers, rest) = trial_division(n, &mut Trace::off())?;
    if rest.bits() <= 64 {
        powers.extend(factors(&rest, &mut Trace::off())?);
    } else {
        powers.push(perfect_power(&rest)?);
    }
    Ok(powers)
}

/// Bounds for elliptic curves, each with how many curves it gets, and from how many bits that is quicker than sieving.
/// They suit factors of about 10, 12, 15, 20, 25, 30 and 35 digits.
const CURVES: [(u64, u64, u64); 7] = [
    (150, 6, 0),
    (500, 12, 135),
    (2_000, 30, 165),
    (11_000, 100, 210),
    (50_000, 350, 245),
    (250_000, 800, 280),
    (1_000_000, u64::MAX, u64::MAX),
];

/// A proper factor of an odd composite that is no perfect power. Small factors are looked for first, as that is cheap.
fn split(ring: &impl Residues) -> Result<(Integer, Method)> {
    let n = ring.modulus();
    // Where all factors are small, a curve would find them all at once, and so none.
    let (shifts, steps) = if n.bits() <= 64 { (u64::MAX, u64::MAX) } else { (4, 1 << 11) };
    for shift in 1..shifts {
        if let Some(factor) = rho::find_factor(ring, shift, steps)? {
            return Ok((factor, Method::Rho));
        }
    }
    let mut curve = 0;
    for (bound, count, least_bits) in CURVES {
        if sieve::BITS.contains(&n.bits()) && n.bits() < least_bits {
            break;
        }
        let plan = elliptic::Plan::new(bound);
        for _ in 0..count {
            curve += 1;
            if let Some(factor) = elliptic::find_factor(ring, &plan, curve)? {
                return Ok((factor, Method::EllipticCurve { curve, bound }));
            }
        }
    }
    let (factor, relations) = sieve::find_factor(n)?;
    Ok((factor, Method::QuadraticSieve { relations }))
}

/// A proper factor of an odd composite, if a brief search finds one.
pub fn quick_factor(n: &Integer) -> Result<Option<Integer>> {
    with_residues!(n, |ring| rho::find_factor(ring, 1, (1 << 32) / n.bits().max(128).pow(2)))
}

/// The prime factorisation of a positive integer.
pub fn factors(n: &Integer, trace: &mut Trace<Step>) -> Result<Powers> {
    let (mut small, rest) = trial_division(n, trace)?;
    if !trace.is_on()
        && (rest.to().is_some_and(|rest| rest < TRIAL_BOUND.pow(2) / 2 || word::is_prime(rest)))
    {
        small.extend((!rest.is_one()).then_some((rest, 1)));
        return Ok(small);
    }
    let mut found: BTreeMap<Integer, u64> = small.into_iter().collect();
    let mut open = vec![(rest, 1)];
    while let Some((number, multiplicity)) = open.pop() {
        let verdict = prime::test(&number)?;
        if verdict.is_prime() {
            trace.record(|| Step::Prime(number.clone(), verdict));
            *found.entry(number).or_default() += multiplicity;
        } else if let (factor, exponent @ 2..) = perfect_power(&number)? {
            open.push((factor.clone(), multiplicity * exponent));
            trace.record(|| Step::Split { number, factor, exponent, method: Method::PerfectPower });
        } else if !number.is_one() {
            let (factor, method) = with_residues!(&number, |ring| split(ring))?;
            open.extend([(&number / &factor, multiplicity), (factor.clone(), multiplicity)]);
            trace.record(|| Step::Split { number, factor, exponent: 1, method });
        }
    }
    Ok(found.into_iter().collect())
}

/// The positive divisors of the number with these prime factors, ascending.
pub fn divisors(powers: &Powers) -> Result<Vec<Integer>> {
    Limit::Entries.check(
        powers.iter().fold(1, |count, (_, exponent)| count.saturating_mul(*exponent as usize + 1)),
    )?;
    let mut divisors = vec![Integer::ONE];
    for (prime, exponent) in powers {
        for index in 0..divisors.len() * *exponent as usize {
            budget::poll()?;
            divisors.push(&divisors[index] * prime);
        }
    }
    divisors.sort_unstable();
    Ok(divisors)
}

/// Euler's φ of the number with these prime factors.
pub fn totient(powers: &Powers) -> Result<Integer> {
    powers.iter().try_fold(Integer::ONE, |phi, (p, exponent)| {
        Ok(phi * p.pow(exponent - 1)? * (p - Integer::ONE))
    })
}
