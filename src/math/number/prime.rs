//! Telling primes from composites.

use std::sync::LazyLock;

use super::{Integer, modular, word};
use crate::budget;
use crate::math::Result;

/// Trial division tries the primes below this.
pub const TRIAL_BOUND: u64 = 1 << 12;
pub static SMALL_PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| up_to(TRIAL_BOUND));

/// No composite below `PROVEN_BELOW` is a strong probable prime to the first 13 prime bases (Sorenson and Webster).
pub const PROVING_BASES: usize = 13;
pub const PROVEN_BELOW: i128 = 3_317_044_064_679_887_385_961_981;

/// The sieve of Eratosthenes on the odd numbers.
pub fn up_to(limit: u64) -> Vec<u64> {
    let mut is_composite = vec![false; limit.div_ceil(2) as usize];
    let mut primes = if limit < 2 { vec![] } else { vec![2] };
    for index in 1..is_composite.len() {
        if !is_composite[index] {
            let p = 2 * index + 1;
            primes.push(p as u64);
            is_composite
                .iter_mut()
                .skip(p.saturating_mul(p) / 2)
                .step_by(p)
                .for_each(|slot| *slot = true);
        }
    }
    primes
}

/// The verdict on a number, with the evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Primality {
    BelowTwo,
    /// Composite, with this least prime factor.
    Divisible(u64),
    /// Composite: it fails the strong test to this base.
    Witnessed(u64),
    /// Composite: it fails the strong Lucas test.
    FailsLucas,
    /// No prime up to the square root divides it.
    PrimeByTrial,
    /// It passes the strong test to enough bases for its size.
    PrimeByBases,
    /// It passes the Baillie-PSW test, which no known composite does.
    ProbablyPrime,
}

impl Primality {
    pub fn is_prime(&self) -> bool {
        matches!(self, Self::PrimeByTrial | Self::PrimeByBases | Self::ProbablyPrime)
    }
}

/// The place of the first of the small primes, from `start` on and up to its root, that divides a positive `n`.
pub fn least_small_factor(n: &Integer, start: usize) -> Result<Option<usize>> {
    let mut primes = SMALL_PRIMES[start..].iter();
    let skipped = match n.to::<u64>() {
        Some(n) => primes.take_while(|&p| p * p <= n).position(|&p| n.is_multiple_of(p)),
        None => {
            let ends_search =
                |&p: &u64| budget::poll().is_err() || (n % Integer::from(p)).is_zero();
            let found = primes.position(ends_search);
            budget::poll()?;
            found
        }
    };
    Ok(skipped.map(|skipped| start + skipped))
}

pub fn test(n: &Integer) -> Result<Primality> {
    if *n < 2.into() {
        return Ok(Primality::BelowTwo);
    }
    match least_small_factor(n, 0)? {
        Some(place) => return Ok(Primality::Divisible(SMALL_PRIMES[place])),
        None if SMALL_PRIMES.last().is_some_and(|p| *n < (p * p).into()) => {
            return Ok(Primality::PrimeByTrial);
        }
        None => {}
    }
    let is_provable = *n < PROVEN_BELOW.into();
    for &base in &SMALL_PRIMES[..if is_provable { PROVING_BASES } else { 1 }] {
        if !passes_strong_test(n, base)? {
            return Ok(Primality::Witnessed(base));
        }
    }
    Ok(match is_provable {
        true => Primality::PrimeByBases,
        false if passes_lucas_test(n)? => Primality::ProbablyPrime,
        false => Primality::FailsLucas,
    })
}

/// The least prime above `n`.
pub fn next(n: &Integer) -> Result<(Integer, Primality)> {
    let mut candidate = n.max(&Integer::ONE).clone();
    loop {
        budget::poll()?;
        candidate = candidate + Integer::ONE;
        let verdict = match candidate.to() {
            Some(n) if !word::is_prime(n) => continue,
            Some(n) if SMALL_PRIMES.last().is_some_and(|p| n < p * p) => Primality::PrimeByTrial,
            Some(_) => Primality::PrimeByBases,
            None => test(&candidate)?,
        };
        if verdict.is_prime() {
            return Ok((candidate, verdict));
        }
    }
}

/// Miller and Rabin: with `n - 1 = d 2^s`, a prime has `base^d = 1`, or `base^(d 2^r) = -1` for some `r < s`.
fn passes_strong_test(n: &Integer, base: u64) -> Result<bool> {
    if let Some(n) = n.to() {
        return Ok(word::passes_strong_test(n, base));
    }
    let minus_one = n - Integer::ONE;
    let twos = minus_one.trailing_zeros();
    let mut power = modular::power(&base.into(), &(&minus_one >> twos), n)?;
    if power.is_one() {
        return Ok(true);
    }
    for _ in 0..twos {
        if power == minus_one {
            return Ok(true);
        }
        budget::poll()?;
        power = power.try_mul(&power)?.try_div_rem(n)?.1;
    }
    Ok(false)
}

/// The strong Lucas test with Selfridge's parameters: `P = 1`, and `D` the first of 5, -7, 9, … with `(D/n) = -1`.
fn passes_lucas_test(n: &Integer) -> Result<bool> {
    if n.root(2)?.pow(2)? == *n {
        return Ok(false);
    }
    let mut d = 5i64;
    while modular::jacobi(&d.into(), n)? != -1 {
        d = -d - 2 * d.signum();
    }
    let (q, d) = (Integer::from((1 - d) / 4), Integer::from(d));
    let half = |x: Integer| (&if x.is_even() { x } else { x + n } >> 1).modulo(n);
    let doubled = |v: &Integer, q_power: &Integer| {
        ((v * v - (q_power << 1)).modulo(n), q_power * q_power % n)
    };
    let above = n + Integer::ONE;
    let twos = above.trailing_zeros();
    let (mut u, mut v, mut q_power) = (Integer::ONE, Integer::ONE, q.clone());
    for position in (twos..above.bits() - 1).rev() {
        budget::poll()?;
        u = u * &v % n;
        (v, q_power) = doubled(&v, &q_power);
        if above.bit(position) {
            (u, v, q_power) = (half(&u + &v), half(&d * u + v), q_power * &q % n);
        }
    }
    for _ in 0..twos {
        if u.is_zero() || v.is_zero() {
            return Ok(true);
        }
        budget::poll()?;
        (v, q_power) = doubled(&v, &q_power);
    }
    Ok(false)
}
