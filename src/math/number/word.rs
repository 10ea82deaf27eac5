//! Number theory on integers that fit a machine word.

/// Stein's binary algorithm, after one division that brings the two to a size.
pub fn gcd(a: u64, b: u64) -> u64 {
    let (mut small, mut large) = (a.min(b), a.max(b));
    if small <= 1 {
        return if small == 0 { large } else { 1 };
    }
    large %= small;
    if large == 0 {
        return small;
    }
    let twos = (small | large).trailing_zeros();
    small >>= small.trailing_zeros();
    while large != 0 {
        large >>= large.trailing_zeros();
        (small, large) = (small.min(large), small.abs_diff(large));
    }
    small << twos
}

/// The inverse of an odd number modulo 2^64. Each of Newton's steps doubles the number of right bits.
pub fn inverse(odd: u64) -> u64 {
    (0..5)
        .fold(odd, |inverse, _| inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse))))
}

/// A power under any multiplication.
#[inline]
pub fn power_by<T: Copy>(times: impl Fn(T, T) -> T, one: T, mut base: T, mut exponent: u64) -> T {
    let mut power = one;
    while exponent != 0 {
        if exponent & 1 == 1 {
            power = times(power, base);
        }
        (base, exponent) = (times(base, base), exponent >> 1);
    }
    power
}

/// `base^exponent` modulo a positive number.
pub fn power(base: u64, exponent: u64, modulus: u64) -> u64 {
    let times = |a, b| (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
    power_by(times, 1 % modulus, base, exponent)
}

/// The test of Miller and Rabin for an odd `n > 2`, in Montgomery's form.
pub fn passes_strong_test(n: u64, base: u64) -> bool {
    let inverse = inverse(n);
    let upper = |a: u64, b: u64| ((u128::from(a) * u128::from(b)) >> 64) as u64;
    let times = |a: u64, b: u64| {
        let multiple = a.wrapping_mul(b).wrapping_mul(inverse);
        let (difference, is_negative) = upper(a, b).overflowing_sub(upper(multiple, n));
        if is_negative { difference.wrapping_add(n) } else { difference }
    };
    let (one, twos) = (n.wrapping_neg() % n, (n - 1).trailing_zeros());
    let base = (u128::from(base) * u128::from(one) % u128::from(n)) as u64;
    let first = power_by(times, one, base, (n - 1) >> twos);
    let mut squares =
        std::iter::successors(Some(first), |&x| Some(times(x, x))).take(twos as usize);
    base == 0 || first == one || squares.any(|x| x == n - one)
}

pub fn is_prime(n: u64) -> bool {
    const PRIMES: [u64; 16] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];
    // Multiplying by its inverse modulo 2^64 maps the multiples of an odd p, and only those, to at most MAX/p.
    const TESTS: [(u64, u64); 15] = {
        let (mut tests, mut place) = ([(0, 0); 15], 0);
        while place < tests.len() {
            let p = PRIMES[place + 1];
            let mut inverse = p;
            while inverse.wrapping_mul(p) != 1 {
                inverse = inverse.wrapping_mul(2u64.wrapping_sub(inverse.wrapping_mul(p)));
            }
            tests[place] = (inverse, u64::MAX / p);
            place += 1;
        }
        tests
    };
    if n.is_multiple_of(2) || TESTS.iter().any(|&(inverse, most)| n.wrapping_mul(inverse) <= most) {
        return n <= 53 && PRIMES.contains(&n);
    }
    // No composite in each range passes the test to all its bases (Jaeschke; Sorenson and Webster).
    let bases: &[u64] = match n {
        ..3_481 => return n > 1,
        3_481..9_080_191 => &[31, 73],
        9_080_191..4_759_123_141 => &[2, 7, 61],
        _ => &PRIMES[..12],
    };
    bases.iter().all(|&base| passes_strong_test(n, base))
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use num_integer::Integer;
    use proptest::prelude::*;

    use crate::math::number::prime;
    use crate::testing::seeded;

    #[test]
    fn primes_are_those_of_the_sieve_and_no_pseudoprimes() {
        let found: Vec<u64> = (0..=20_000).filter(|&n| super::is_prime(n)).collect();
        assert_eq!(found, prime::up_to(20_000));
        for n in [9_080_191, 3_215_031_751, 4_759_123_141, 3_825_123_056_546_413_051] {
            assert!(!super::is_prime(n), "{n}");
        }
        assert!(super::is_prime(u64::MAX - 58));
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn words_agree_with_big_integers(a: u64, b: u64, shared in 1..1000u64, modulus in 1..u64::MAX) {
            let (x, y) = (a / 1000 * shared, (b >> (a % 64)) / 1000 * shared);
            prop_assert_eq!(super::gcd(x, y), x.gcd(&y));
            let power = BigUint::from(a).modpow(&b.into(), &modulus.into());
            prop_assert_eq!(BigUint::from(super::power(a, b, modulus)), power);
        }
    }
}
