//! The factor base: the small primes that can divide `x² - kn`.

use crate::math::number::word;
use crate::math::number::{Integer, prime};

pub fn remainder(value: &Integer, p: u32) -> u32 {
    let size = value
        .big()
        .iter_u32_digits()
        .rev()
        .fold(0, |rest, digit| (rest << 32 | u64::from(digit)) % u64::from(p));
    if value.is_negative() && size > 0 { p - size as u32 } else { size as u32 }
}

pub fn times(a: u32, b: u32, p: u32) -> u32 {
    (u64::from(a) * u64::from(b) % u64::from(p)) as u32
}

fn power(base: u32, exponent: u32, p: u32) -> u32 {
    word::power_by(|a, b| times(a, b, p), 1, base, exponent.into())
}

/// By Euclid's algorithm; 0 for 0.
pub fn inverse(value: u32, p: u32) -> u32 {
    let (mut remainders, mut factors) = ((p, value), (0i64, 1i64));
    while remainders.1 > 0 {
        factors = (factors.1, factors.0 - i64::from(remainders.0 / remainders.1) * factors.1);
        remainders = (remainders.1, remainders.0 % remainders.1);
    }
    (if factors.0 < 0 { factors.0 + i64::from(p) } else { factors.0 }) as u32
}

/// Euler's criterion, for an odd prime.
fn is_square(value: u32, p: u32) -> bool {
    power(value, p / 2, p) != p - 1
}

/// By Tonelli and Shanks, for an odd prime.
fn square_root(value: u32, p: u32) -> Option<u32> {
    if value == 0 || !is_square(value, p) {
        return (value == 0).then_some(0);
    }
    let twos = (p - 1).trailing_zeros();
    let mut unit = power((2..p).find(|&candidate| !is_square(candidate, p))?, p >> twos, p);
    // root² = value·error, and each round halves the order that the error can have.
    let (mut root, mut error) =
        (power(value, (p >> twos).div_ceil(2), p), power(value, p >> twos, p));
    for order in (0..twos - 1).rev() {
        let square = times(unit, unit, p);
        if power(error, 1 << order, p) != 1 {
            (root, error) = (times(root, unit, p), times(error, square, p));
        }
        unit = square;
    }
    Some(root)
}

/// Knuth and Schroeppel's choice of `k`: the one by which small primes are expected to take the most off `x² - kn`.
fn multiplier(n: &Integer) -> u32 {
    const CHOICES: [u32; 20] =
        [1, 3, 5, 7, 11, 13, 15, 17, 19, 21, 23, 29, 31, 33, 35, 37, 39, 41, 43, 47];
    let residues: Vec<(u32, u32)> =
        prime::up_to(300)[1..].iter().map(|&p| (p as u32, remainder(n, p as u32))).collect();
    let merit = |k: u32| {
        let twos = match k * remainder(n, 8) % 8 {
            1 => 2.0,
            5 => 1.0,
            _ => 0.5,
        };
        let share = |&(p, residue): &(u32, u32)| match times(k, residue, p) {
            0 => f64::from(p).log2() / f64::from(p),
            value if is_square(value, p) => 2.0 * f64::from(p).log2() / f64::from(p - 1),
            _ => 0.0,
        };
        (1000.0 * (twos + residues.iter().map(share).sum::<f64>() - f64::from(k).log2() / 2.0))
            as i64
    };
    CHOICES.into_iter().max_by_key(|&k| merit(k)).unwrap_or(1)
}

/// The odd primes, with a column for each fact about them.
pub struct Base {
    pub kn: Integer,
    pub primes: Vec<u32>,
    /// Square roots of `kn`.
    pub roots: Vec<u32>,
    pub logarithms: Vec<u8>,
    /// `p` divides `x` just if `x·inverse`, modulo 2^32, is at most `quotient`.
    pub inverses: Vec<u32>,
    pub quotients: Vec<u32>,
}

impl Base {
    pub fn new(n: &Integer, size: usize) -> Self {
        let kn = n * Integer::from(u64::from(multiplier(n)));
        let candidates = prime::up_to(40 * size as u64).into_iter().skip(1).map(|p| p as u32);
        let (primes, roots): (Vec<u32>, _) = candidates
            .filter_map(|p| Some((p, square_root(remainder(&kn, p), p)?)))
            .take(size)
            .unzip();
        Self {
            kn,
            roots,
            logarithms: primes.iter().map(|&p| f64::from(p).log2().round() as u8).collect(),
            inverses: primes.iter().map(|&p| word::inverse(p.into()) as u32).collect(),
            quotients: primes.iter().map(|&p| u32::MAX / p).collect(),
            primes,
        }
    }

    pub fn prime(&self, place: usize) -> Integer {
        u64::from(self.primes[place]).into()
    }
}
