//! Factorials and their relatives.

use super::{Integer, prime};
use crate::budget;
use crate::math::Result;

/// Multiplies in a balanced tree, so that the large products are few and have operands of equal size.
pub fn product(factors: &[Integer]) -> Result<Integer> {
    if factors.len() <= 8 {
        return Ok(factors
            .iter()
            .try_fold(Integer::ONE, |product, factor| product.try_mul(factor))?);
    }
    budget::poll()?;
    let (left, right) = factors.split_at(factors.len() / 2);
    Ok(product(left)?.try_mul(&product(right)?)?)
}

/// `log2 n!` by Stirling's formula.
fn log2_factorial(n: f64) -> f64 {
    if n < 2.0 {
        0.0
    } else {
        n * (n.log2() - std::f64::consts::LOG2_E) + (std::f64::consts::TAU * n).log2() / 2.0
    }
}

/// How often the prime `p` divides `n!` (Legendre).
fn multiplicity(p: u64, n: u64) -> u64 {
    std::iter::successors(Some(n / p), |&rest| (rest > 0).then(|| rest / p)).sum()
}

/// The product of `p^exponent(p)` over the primes up to `n`, by one squaring for each bit of the exponents.
fn from_primes(n: u64, exponent: impl Fn(u64) -> u64) -> Result<Integer> {
    let powers: Vec<(u64, u64)> =
        prime::up_to(n).into_iter().skip(1).map(|p| (p, exponent(p))).collect();
    let mut odd_part = Integer::ONE;
    for bit in (0..64 - n.leading_zeros()).rev() {
        let primes: Vec<Integer> =
            powers.iter().filter(|(_, e)| e >> bit & 1 == 1).map(|&(p, _)| p.into()).collect();
        odd_part = odd_part.try_mul(&odd_part)?.try_mul(&product(&primes)?)?;
    }
    Ok(&odd_part << exponent(2))
}

/// `n!` for `n >= 0`.
pub fn factorial(n: &Integer) -> Result<Integer> {
    let n = n.to().unwrap_or(u64::MAX);
    budget::check_magnitude(log2_factorial(n as f64))?;
    from_primes(n, |p| multiplicity(p, n))
}

/// `n (n - 1) … (n - k + 1)` for `k >= 0`.
pub fn falling_factorial(n: &Integer, k: &Integer) -> Result<Integer> {
    if !n.is_negative() && k > n {
        return Ok(Integer::ZERO);
    }
    let k = k.to().unwrap_or(u64::MAX);
    // The factors are distinct, and the upper half of them is at least |n|/2.
    budget::check_magnitude(
        log2_factorial(k as f64).max(k as f64 * (n.log2() - std::f64::consts::LOG2_E)),
    )?;
    product(&(0..k).map(|step| n - Integer::from(step)).collect::<Vec<_>>())
}

/// The binomial coefficient, for any integer `n`.
pub fn binomial(n: &Integer, k: &Integer) -> Result<Integer> {
    if k.is_negative() || !n.is_negative() && k > n {
        return Ok(Integer::ZERO);
    }
    if n.is_negative() {
        let size = binomial(&(k - n - Integer::ONE), k)?;
        return Ok(if k.is_even() { size } else { -size });
    }
    let k = k.clone().min(n - k);
    if let (Some(n), Some(k @ 1_000..)) = (n.to::<u64>(), k.to::<u64>())
        && n / k < 64
    {
        budget::check_magnitude(
            log2_factorial(n as f64) - log2_factorial(k as f64) - log2_factorial((n - k) as f64),
        )?;
        return from_primes(n, |p| {
            multiplicity(p, n) - multiplicity(p, k) - multiplicity(p, n - k)
        });
    }
    Ok(falling_factorial(n, &k)?.try_div_rem(&factorial(&k)?)?.0)
}
