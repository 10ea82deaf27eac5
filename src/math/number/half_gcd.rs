//! The greatest common divisor of huge integers, in less than quadratic time.
//!
//! The leading halves of two numbers determine the first half of the steps of Euclid's algorithm
//! (Knuth and Schönhage). The steps form a matrix of determinant ±1, which keeps the common divisors
//! whatever the numbers are, so a step that the lower halves would have chosen otherwise does no harm.
//!
//! It computes with `Integer`, whose gcd comes here for huge operands.

use super::Integer;
use crate::budget::{self, Stop};

/// Below this many bits Lehmer's algorithm is quicker, and takes no noticeable time.
pub const THRESHOLD_BITS: u64 = 400_000;

/// One of the two numbers, with the multiples of the first two that it is made of.
struct Row {
    value: Integer,
    multiples: [Integer; 2],
}

fn combination([x, y]: &[Integer; 2], a: &Integer, b: &Integer) -> Result<Integer, Stop> {
    Ok(x.try_mul(a)? + y.try_mul(b)?)
}

/// Makes both values positive, and the first the greater.
fn tidy(rows: [Row; 2]) -> [Row; 2] {
    let [a, b] = rows.map(|row| match row.value.is_negative() {
        true => Row { value: -row.value, multiples: row.multiples.map(|multiple| -multiple) },
        false => row,
    });
    if a.value < b.value { [b, a] } else { [a, b] }
}

fn divided([a, b]: [Row; 2]) -> Result<[Row; 2], Stop> {
    let (quotient, value) = a.value.try_div_rem(&b.value)?;
    let multiples = [0, 1].map(|place| &a.multiples[place] - &quotient * &b.multiples[place]);
    Ok([b, Row { value, multiples }])
}

/// Takes the steps that the bits from `shift` on determine.
fn by_leading_bits([a, b]: [Row; 2], shift: u64) -> Result<[Row; 2], Stop> {
    let leading = [&a.value >> shift, &b.value >> shift];
    let rests = [&a.value - (&leading[0] << shift), &b.value - (&leading[1] << shift)];
    let applied = |Row { value, multiples }: Row| {
        let multiple =
            |place: usize| combination(&multiples, &a.multiples[place], &b.multiples[place]);
        let value = (&value << shift) + combination(&multiples, &rests[0], &rests[1])?;
        Ok::<_, Stop>(Row { value, multiples: [multiple(0)?, multiple(1)?] })
    };
    let [first, second] = halved(leading)?;
    Ok(tidy([applied(first)?, applied(second)?]))
}

/// Euclid's algorithm on machine words, until the lesser number has at most `goal` bits.
fn halved_words(mut a: [i128; 3], mut b: [i128; 3], goal: u64) -> [Row; 2] {
    while b[0] >> goal != 0 {
        let quotient = a[0] / b[0];
        (a, b) = (b, [0, 1, 2].map(|place| a[place] - quotient * b[place]));
    }
    [a, b].map(|[value, x, y]| Row { value: value.into(), multiples: [x.into(), y.into()] })
}

/// Euclid's algorithm on `a >= b >= 0`, until the lesser number has about half the bits of `a`.
fn halved([a, b]: [Integer; 2]) -> Result<[Row; 2], Stop> {
    // The margin keeps the multiples well below the values, so that the lower bits seldom matter.
    let (length, goal) = (a.bits(), a.bits() / 2 + 4);
    if let (..127, Some(a), Some(b)) = (length, a.to(), b.to()) {
        return Ok(halved_words([a, 1, 0], [b, 0, 1], goal));
    }
    let row = |value, x: i64, y: i64| Row { value, multiples: [x.into(), y.into()] };
    let mut rows = [row(a, 1, 0), row(b, 0, 1)];
    while rows[1].value.bits() > goal {
        budget::poll()?;
        // Halving twice the excess removes it.
        let before = rows[0].value.bits();
        let taken = (2 * (before - goal)).min(length / 2 + 16);
        if before - rows[1].value.bits() + 8 < taken / 2 {
            rows = by_leading_bits(rows, before - taken)?;
        }
        if rows[1].value.bits() > goal {
            rows = divided(rows)?;
        }
    }
    Ok(rows)
}

/// Two numbers with the same common divisors, of which the second is within the bound.
pub fn shortened(a: &Integer, b: &Integer, most_bits: u64) -> Result<[Integer; 2], Stop> {
    let (a, b) = (a.abs(), b.abs());
    let mut pair = if a < b { [b, a] } else { [a, b] };
    while pair[1].bits() > most_bits {
        budget::poll()?;
        let shift = pair[0].bits() / 2;
        let rows = pair.map(|value| Row { value, multiples: [Integer::ZERO; 2] });
        let [a, b] = by_leading_bits(rows, shift)?.map(|row| row.value);
        pair = if b.is_zero() { [a, b] } else { [b.clone(), a.try_div_rem(&b)?.1] };
    }
    Ok(pair)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn shortening_keeps_the_gcd(bases: [u64; 3], exponents in [0..60u64, 0..60u64, 0..30u64]) {
            let [a, b, shared] = [0, 1, 2].map(|place| Integer::from(bases[place]).pow(exponents[place]).unwrap());
            let (a, b) = ((a + Integer::ONE) * &shared, -b * shared);
            let [c, d] = shortened(&a, &b, 0).unwrap();
            prop_assert_eq!((c, d), (a.gcd(&b), Integer::ZERO));
        }
    }
}
