//! Hypergeometric series, convergent and asymptotic, with bounds on what is left out.

use super::exp_bound;
use crate::budget;
use crate::math::number::{Ball, ComplexBall, Magnitude};
use crate::math::{Error, Result};

/// `Σ z^k Π (a)_k / Π (b)_k`, with fewer upper than lower parameters. A factor `k!` is a lower parameter 1.
pub fn series(
    upper: &[ComplexBall],
    lower: &[ComplexBall],
    z: &ComplexBall,
) -> Result<ComplexBall> {
    let is_real = upper.iter().chain(lower).chain([z]).all(|part| part.im.is_zero());
    let (mut sum, mut term, mut largest) = (z.integer(0), z.integer(1), Magnitude::ONE);
    for k in 0i64.. {
        budget::poll()?;
        let (size, index) = (term.upper_magnitude(), z.integer(k));
        largest = largest.max(size);
        if size <= largest.shifted(-i64::from(z.precision())) && halves(upper, lower, z, &index) {
            break;
        }
        if is_real {
            // The same step, without the work on imaginary parts that are zero.
            sum.re = &sum.re + &term.re;
            let above =
                upper.iter().fold(&term.re * &z.re, |product, a| product * (&a.re + &index.re));
            let below = lower[1..]
                .iter()
                .fold(&lower[0].re + &index.re, |product, b| product * (&b.re + &index.re));
            term.re = above.over(&below)?;
            continue;
        }
        sum = sum + &term;
        let above = upper.iter().fold(z.clone(), |product, a| product * (a + &index));
        let below = lower.iter().fold(z.integer(1), |product, b| product * (b + &index));
        term = (term * above).over(&below)?;
    }
    Ok(sum.blurred(term.upper_magnitude().shifted(1)).real_if(is_real))
}

/// Whether from this index on each term is at most half of the one before.
fn halves(
    upper: &[ComplexBall],
    lower: &[ComplexBall],
    z: &ComplexBall,
    index: &ComplexBall,
) -> bool {
    let mut ratio = z.upper_magnitude();
    for (place, b) in lower.iter().enumerate() {
        let shifted = &b.re + &index.re;
        if !shifted.is_positive() {
            return false;
        }
        let least = shifted.lower_magnitude();
        ratio = match upper.get(place) {
            Some(a) => ratio * (Magnitude::ONE + (a - b).upper_magnitude().over(least)),
            None => ratio.over(least),
        };
    }
    ratio <= Magnitude::power_of_two(-1)
}

/// Whether `asymptotic` gives so many bits at an argument of this size, for small parameters.
pub fn is_far(size: f64, bits: f64) -> bool {
    1.25 * size > bits + 24.0
}

/// `z^p U(p, p - q + 1, z)`, by the series `Σ (p)_k (q)_k / (k! (-z)^k)`. On the negative axis it holds both sides.
///
/// With `|1 - p - q| <= |z|/4`, Olver's bound (DLMF 13.7.5) on the error after `n` terms is below the next term times
/// `4 (n + 1) 2^(n/19) exp(3 (|2pq - p - q + 1| + 1) / |z|)`.
pub fn asymptotic(p: &ComplexBall, q: &ComplexBall, z: &ComplexBall) -> Result<ComplexBall> {
    let (least, rest) = (z.lower_magnitude(), z.integer(1) - p - q);
    if least <= rest.upper_magnitude().shifted(2) {
        return Err(Error::Imprecise);
    }
    let twist = ((p * q).shifted(1) + rest).upper_magnitude() + Magnitude::ONE;
    let factor = exp_bound(&Ball::of_bound((twist + twist + twist).over(least)))?.shifted(2);
    let (step, turn) = (-&z.recip()?, p.size() + q.size());
    let (mut sum, mut term) = (z.integer(0), z.integer(1));
    let mut error = Magnitude::ZERO;
    for n in 0i64.. {
        budget::poll()?;
        let (size, index, count) = (term.upper_magnitude(), z.integer(n), z.integer(n + 1));
        error = (size * factor * count.upper_magnitude()).shifted(n / 19 + 1);
        let has_turned = n as f64 > turn.max(z.size());
        if has_turned || error.exponent() < -i64::from(z.precision()) {
            break;
        }
        sum = sum + &term;
        term = (term * ((p + &index) * (q + &index)) * &step).over(&count)?;
    }
    Ok(sum.blurred(error))
}
