//! Sums of power series: term by term on balls, and by binary splitting for rational terms.

use super::{Ball, Integer, Magnitude};
use crate::budget;
use crate::math::Result;

/// Sums `first` and the terms that `next(previous, k)` gives for `k = 1, 2, …`.
///
/// Each term must be at most half of the one before, so that the first one left out, doubled, bounds the tail.
pub fn sum_terms(first: Ball, mut next: impl FnMut(&Ball, u64) -> Ball) -> Result<Ball> {
    let negligible = first.upper_magnitude().shifted(-i64::from(first.precision()));
    let (mut sum, mut term) = (first.clone(), first);
    for k in 1.. {
        budget::poll()?;
        term = next(&term, k);
        if term.upper_magnitude() <= negligible {
            break;
        }
        sum = sum + &term;
    }
    Ok(sum.widened(term.upper_magnitude().shifted(1)))
}

/// Term `k` of a hypergeometric series is `weight(k)` times the product of `p(j) / q(j)` over `j = 1..=k`.
pub struct Term {
    pub p: Integer,
    pub q: Integer,
    pub weight: Integer,
}

/// A run of terms: `p` and `q` are the products, and the run sums to `t / (q * 2^(shift * length))`.
struct Run {
    p: Integer,
    q: Integer,
    t: Integer,
}

/// `bits` is the precision of a sum whose halves may be done side by side, and otherwise 0.
fn split(
    bits: u64,
    from: u64,
    to: u64,
    shift: u64,
    needs_p: bool,
    term: &(dyn Fn(u64) -> Term + Sync),
) -> Result<Run> {
    if to - from == 1 {
        let Term { p, q, weight } = term(from);
        return Ok(Run { t: &p * weight, p, q });
    }
    budget::poll()?;
    let middle = from.midpoint(to);
    let half = |from, to, needs_p| split(0, from, to, shift, needs_p, term);
    let (left, right) =
        budget::both(bits, &|| half(from, middle, true), &|| half(middle, to, needs_p));
    let (left, right) = (left?, right?);
    let (q, t) = budget::both(bits, &|| left.q.try_mul(&right.q), &|| left.t.try_mul(&right.q));
    Ok(Run {
        t: (&t? << (shift * (to - middle))) + left.p.try_mul(&right.t)?,
        q: q?,
        p: if needs_p { left.p.try_mul(&right.p)? } else { Integer::ZERO },
    })
}

/// Terms 1 to `count` as a numerator and a denominator, where each `q(j)` has a further factor `2^shift`.
pub fn sum_split(
    count: u64,
    shift: u64,
    precision: u32,
    term: impl Fn(u64) -> Term + Sync,
) -> Result<(Ball, Ball)> {
    let Run { q, t, .. } = split(precision.into(), 1, count + 1, shift, false, &term)?;
    Ok((
        Ball::from_integer(t, precision),
        Ball::new(q, (shift * count) as i64, Magnitude::ZERO, precision),
    ))
}
