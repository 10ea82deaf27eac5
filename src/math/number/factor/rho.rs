//! Pollard's rho method, with Brent's cycle detection.

use crate::budget;
use crate::math::Result;
use crate::math::number::Integer;

/// Differences are multiplied together this many at a time, to share one gcd.
const BATCH: u64 = 64;

/// Follows `x -> x² + shift` for at most about `steps` steps, until it cycles modulo a factor of `n`.
pub fn find_factor(n: &Integer, shift: u64, steps: u64) -> Result<Option<Integer>> {
    let multiply = |a: &Integer, b: &Integer| match (a, b, n) {
        (&Integer::Small(a), &Integer::Small(b), &Integer::Small(n)) => {
            (i128::from(a) * i128::from(b) % i128::from(n)).into()
        }
        _ => a * b % n,
    };
    let advance = |x: &Integer| multiply(x, x) + Integer::from(shift);
    let (mut hare, mut lap) = (Integer::from(2), BATCH);
    while lap <= steps {
        let tortoise = hare.clone();
        for _ in 0..lap / BATCH {
            budget::poll()?;
            let (mut replay, mut product) = (hare.clone(), Integer::ONE);
            for _ in 0..BATCH {
                hare = advance(&hare);
                product = multiply(&product, &(&hare - &tortoise));
            }
            if !product.gcd(n).is_one() {
                // Several factors may have closed their cycles in this batch; the first one alone is wanted.
                let mut gcds = (0..BATCH).map(|_| {
                    replay = advance(&replay);
                    (&replay - &tortoise).gcd(n)
                });
                return Ok(gcds.find(|gcd| !gcd.is_one()).filter(|factor| factor != n));
            }
        }
        lap *= 2;
    }
    Ok(None)
}
