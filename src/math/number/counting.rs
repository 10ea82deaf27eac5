//! Sequences that count things, and arithmetic modulo primes.

pub use super::bernoulli::number as bernoulli;
use super::{Integer, factor, modular};
use crate::budget::{self, Limit};
use crate::math::{Error, Result, Trace};

/// By doubling: F(2k) = F(k)*(2F(k+1) - F(k)) and F(2k+1) = F(k)^2 + F(k+1)^2.
pub fn fibonacci(n: &Integer) -> Result<Integer> {
    let size = n.abs();
    budget::check_magnitude(size.to::<u64>().map_or(f64::INFINITY, |n| n as f64 * 0.694_242))?;
    let (mut a, mut b) = (Integer::ZERO, Integer::ONE);
    for bit in (0..size.bits()).rev() {
        budget::poll()?;
        (a, b) = (&a * &((&b << 1) - &a), &a * &a + &b * &b);
        if size.bit(bit) {
            (a, b) = (b.clone(), a + b);
        }
    }
    Ok(if n.is_negative() && n.is_even() { -a } else { a })
}

/// By Euler's theorem on pentagonal numbers.
pub fn partitions(n: usize) -> Result<Integer> {
    Limit::Entries.check(n)?;
    let mut counts = vec![Integer::ONE];
    for total in 1..=n {
        budget::poll()?;
        let steps = (1..)
            .flat_map(|k: usize| [k * (3 * k - 1) / 2, k * (3 * k + 1) / 2].map(|step| (k, step)));
        let term = |sum: Integer, (k, step): (usize, usize)| {
            if k % 2 == 1 { sum + &counts[total - step] } else { sum - &counts[total - step] }
        };
        counts.push(steps.take_while(|(_, step)| *step <= total).fold(Integer::ZERO, term));
    }
    Ok(counts.swap_remove(n))
}

/// The triangle S(n, k) = S(n-1, k-1) + weight(n, k)*S(n-1, k).
pub fn stirling(n: usize, k: usize, weight: fn(usize, usize) -> usize) -> Result<Integer> {
    if k >= n {
        return Ok(usize::from(k == n).into());
    }
    Limit::Entries.check(n)?;
    let mut row = vec![Integer::ZERO; k + 1];
    row[0] = Integer::ONE;
    for size in 1..=n {
        for parts in ((k + size).saturating_sub(n).max(1)..=k.min(size)).rev() {
            budget::poll()?;
            row[parts] = &row[parts - 1] + &(&row[parts] * &Integer::from(weight(size, parts)));
        }
        row[0] = Integer::ZERO;
    }
    Ok(row.swap_remove(k))
}

/// The number of primes up to n, by sieving the counts up to each n/k at once, in about n^(3/4) steps.
pub fn prime_count(n: u64) -> Result<u64> {
    let root = n.isqrt() as usize;
    if Limit::Entries.check(root).is_err() {
        return Err(Error::invalid("primes are counted up to 10^14"));
    }
    let mut small: Vec<u64> = (0..=root as u64).map(|bound| bound.saturating_sub(1)).collect();
    let mut large: Vec<u64> = (0..=root as u64).map(|k| (n / k.max(1)).saturating_sub(1)).collect();
    for p in 2..=root {
        let (before, square) = (small[p - 1], (p as u64).pow(2));
        if small[p] == before {
            continue;
        }
        budget::poll()?;
        for k in 1..=(root as u64).min(n / square) as usize {
            let rest =
                large.get(k * p).copied().unwrap_or_else(|| small[(n / (k * p) as u64) as usize]);
            large[k] -= rest - before;
        }
        for bound in (square..=root as u64).rev().map(|bound| bound as usize) {
            small[bound] -= small[bound / p] - before;
        }
    }
    Ok(large.get(1).copied().unwrap_or(0))
}

/// The least natural number with each remainder, and the modulus of all solutions. The moduli may share factors.
pub fn chinese_remainder(pairs: &[(Integer, Integer)]) -> Result<(Integer, Integer)> {
    let (mut x, mut modulus) = (Integer::ZERO, Integer::ONE);
    for (remainder, next) in pairs {
        if !next.is_positive() {
            return Err(Error::invalid("a modulus must be positive"));
        }
        let bezout = modular::bezout(&modulus, next, &mut Trace::off())?;
        let (steps, rest) = (remainder - &x).div_mod_floor(&bezout.gcd);
        if !rest.is_zero() {
            let shared = bezout.gcd;
            return Err(Error::invalid(format!(
                "no number fits: modulo {shared}, the remainder {remainder} modulo {next} contradicts those before it"
            )));
        }
        let both = &modulus / &bezout.gcd * next;
        (x, modulus) = ((x + steps * &bezout.x * &modulus).modulo(&both), both);
    }
    Ok((x, modulus))
}

/// The least generator of the units modulo n, which there is for 2, 4, p^k and 2*p^k.
pub fn primitive_root(n: &Integer) -> Result<Integer> {
    let none = || {
        Error::invalid(
            "only 2, 4, a power of an odd prime and twice such a power have a primitive root",
        )
    };
    if *n < Integer::from(2) {
        return Err(none());
    }
    let powers = factor::factors(n, &mut Trace::off())?;
    let odd = powers.iter().filter(|(p, _)| !p.is_even()).count();
    if odd > 1 || n.trailing_zeros() > if odd == 0 { 2 } else { 1 } {
        return Err(none());
    }
    let order = factor::totient(&powers)?;
    let (primes, mut root) = (factor::factors(&order, &mut Trace::off())?, Integer::ZERO);
    'candidates: loop {
        budget::poll()?;
        root = root + Integer::ONE;
        for (prime, _) in &primes {
            if modular::power(&root, &(&order / prime), n)?.is_one() {
                continue 'candidates;
            }
        }
        if root.gcd(n).is_one() {
            return Ok(root);
        }
    }
}

/// The square roots modulo a prime, by Tonelli and Shanks.
pub fn square_roots(a: &Integer, p: &Integer) -> Result<Vec<Integer>> {
    let a = a.modulo(p);
    if a.is_zero() || p.is_even() {
        return Ok(vec![a]);
    }
    if modular::jacobi(&a, p)? < 0 {
        return Ok(Vec::new());
    }
    let (mut twos, mut stranger) = ((p - &Integer::ONE).trailing_zeros(), Integer::ONE);
    while modular::jacobi(&stranger, p)? >= 0 {
        budget::poll()?;
        stranger = stranger + Integer::ONE;
    }
    let (odd, times) = (p >> twos, |a: &Integer, b: &Integer| (a * b).modulo(p));
    let (mut unit, mut error) = (modular::power(&stranger, &odd, p)?, modular::power(&a, &odd, p)?);
    let mut root = modular::power(&a, &((&odd >> 1) + Integer::ONE), p)?;
    // root^2 = a*error throughout, and each round lowers the order of the error.
    while !error.is_one() {
        budget::poll()?;
        let squares = std::iter::successors(Some(error.clone()), |it| Some(times(it, it)));
        let order = squares.take(twos as usize).position(|it| it.is_one());
        let order = order.ok_or_else(|| Error::invalid("the modulus must be prime"))? as u64;
        let step = modular::power(&unit, &(&Integer::ONE << (twos - order - 1)), p)?;
        (twos, unit, root) = (order, times(&step, &step), times(&root, &step));
        error = times(&error, &unit);
    }
    Ok(vec![p - &root, root])
}
