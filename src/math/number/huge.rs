//! Operations on huge operands, handed to dashu, whose algorithms are subquadratic where num-bigint's are not.
//!
//! Dashu cannot be interrupted. The `try_` operations give the same values, from pieces that it does in a blink.

use dashu_int::ops::{BitTest, DivRem, Gcd, SquareRoot, SquareRootRem};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint};

use crate::budget::{self, Stop};

/// Below this many bits the conversion costs more than dashu saves.
pub const THRESHOLD_BITS: u64 = 6_000;

fn lend(n: &BigUint) -> UBig {
    let mut bytes = vec![0; 8 * n.iter_u64_digits().len()];
    for (chunk, digit) in bytes.as_chunks_mut().0.iter_mut().zip(n.iter_u64_digits()) {
        *chunk = digit.to_le_bytes();
    }
    UBig::from_le_bytes(&bytes)
}

fn take_back(n: &UBig) -> BigUint {
    let mut bytes = n.to_le_bytes().into_vec();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    BigUint::new(bytes.as_chunks().0.iter().map(|&chunk| u32::from_le_bytes(chunk)).collect())
}

pub fn multiply(a: &BigInt, b: &BigInt) -> BigInt {
    let left = lend(a.magnitude());
    let product = if std::ptr::eq(a, b) { left.sqr() } else { left * lend(b.magnitude()) };
    BigInt::from_biguint(a.sign() * b.sign(), take_back(&product))
}

pub fn try_multiply(a: &BigInt, b: &BigInt) -> Result<BigInt, Stop> {
    let left = lend(a.magnitude());
    let product = match std::ptr::eq(a, b) {
        true => BLINK.multiply(&left, &left)?,
        false => BLINK.multiply(&left, &lend(b.magnitude()))?,
    };
    Ok(BigInt::from_biguint(a.sign() * b.sign(), take_back(&product)))
}

pub fn suits_division(a: &BigInt, b: &BigInt) -> bool {
    b.bits().min(a.bits().saturating_sub(b.bits())) > THRESHOLD_BITS
}

fn signed((quotient, remainder): (UBig, UBig), a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    (
        BigInt::from_biguint(a.sign() * b.sign(), take_back(&quotient)),
        BigInt::from_biguint(a.sign(), take_back(&remainder)),
    )
}

/// The quotient rounded toward zero, and the remainder.
pub fn divide(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    signed(lend(a.magnitude()).div_rem(lend(b.magnitude())), a, b)
}

pub fn try_divide(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Stop> {
    Ok(signed(BLINK.divide(&lend(a.magnitude()), &lend(b.magnitude()))?, a, b))
}

pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    take_back(&lend(a.magnitude()).gcd(lend(b.magnitude()))).into()
}

pub fn sqrt(n: &BigInt) -> BigInt {
    take_back(&lend(n.magnitude()).sqrt()).into()
}

/// The root of the absolute value, rounded down, for a degree of 2 or more.
pub fn try_root(n: &BigInt, degree: u32) -> Result<BigInt, Stop> {
    let n = lend(n.magnitude());
    let root = if degree == 2 { BLINK.sqrt(&n)?.0 } else { BLINK.root(&n, degree as usize)? };
    Ok(take_back(&root).into())
}

pub fn digits(n: &BigInt, radix: u8) -> String {
    lend(n.magnitude()).in_radix(radix).to_string()
}

pub fn try_digits(n: &BigInt, radix: u8) -> Result<String, Stop> {
    BLINK.digits(&lend(n.magnitude()), radix)
}

pub fn parse(digits: &str, radix: u32) -> Option<BigInt> {
    UBig::from_str_radix(digits, radix).ok().map(|n| take_back(&n).into())
}

/// Cuts an operation into pieces, and polls between them. The field is the longest dividend, in bits, that
/// dashu gets whole. It is as quick at a product of 12 times that length, and at the digits of half of it.
#[derive(Clone, Copy)]
struct Pieces(usize);

const BLINK: Pieces = Pieces(3_500_000);

/// The bits from `place` on, and those below.
fn cut(n: &UBig, place: usize) -> (UBig, UBig) {
    let (low, high) = n.clone().split_bits(place);
    (high, low)
}

impl Pieces {
    fn multiply(self, a: &UBig, b: &UBig) -> Result<UBig, Stop> {
        budget::poll()?;
        if a.bit_len() + b.bit_len() <= 12 * self.0 {
            return Ok(if std::ptr::eq(a, b) { a.sqr() } else { a * b });
        }
        let (long, short) = if a.bit_len() < b.bit_len() { (b, a) } else { (a, b) };
        let place = long.bit_len() / 2;
        let (high, low) = cut(long, place);
        Ok((self.multiply(&high, short)? << place) + self.multiply(&low, short)?)
    }

    /// The recursive division of Burnikel and Ziegler.
    fn divide(self, a: &UBig, b: &UBig) -> Result<(UBig, UBig), Stop> {
        const GUARD_BITS: usize = 64;
        budget::poll()?;
        let excess = a.bit_len().saturating_sub(b.bit_len());
        if a.bit_len() <= self.0 || excess <= GUARD_BITS {
            return Ok(a.div_rem(b));
        }
        // A long quotient is found in two halves, as two digits of a long division.
        if b.bit_len() <= excess + 2 * GUARD_BITS {
            let (high, low) = cut(a, excess / 2);
            let (first, rest) = self.divide(&high, b)?;
            let (second, rest) = self.divide(&((rest << (excess / 2)) + low), b)?;
            return Ok(((first << (excess / 2)) + second, rest));
        }
        // The leading bits give a short one, at most 1 too great.
        let place = b.bit_len() - excess - GUARD_BITS;
        let ((a_high, a_low), (b_high, b_low)) = (cut(a, place), cut(b, place));
        let (quotient, rest) = self.divide(&a_high, &b_high)?;
        let (rest, owed) = ((rest << place) + a_low, self.multiply(&quotient, &b_low)?);
        Ok(if rest < owed { (quotient - 1u8, rest + b - owed) } else { (quotient, rest - owed) })
    }

    /// The root and the remainder, by Zimmermann's Karatsuba square root.
    fn sqrt(self, n: &UBig) -> Result<(UBig, UBig), Stop> {
        budget::poll()?;
        if n.bit_len() <= self.0 {
            return Ok(n.sqrt_rem());
        }
        // With more than half of the bits in the upper part, the root comes out at most 1 too great.
        let place = (n.bit_len() - 1) / 4;
        let (upper, lower) = cut(n, 2 * place);
        let ((root, rest), (middle, low)) = (self.sqrt(&upper)?, cut(&lower, place));
        let (step, rest) = self.divide(&((rest << place) + middle), &(&root << 1))?;
        let square = IBig::from(self.multiply(&step, &step)?);
        let (root, rest) = ((root << place) + step, IBig::from((rest << place) + low) - square);
        Ok(match rest.into_parts() {
            (dashu_int::Sign::Positive, rest) => (root, rest),
            (_, lack) => (&root - 1u8, (root << 1) - 1u8 - lack),
        })
    }

    fn power(self, base: &UBig, exponent: usize) -> Result<UBig, Stop> {
        let mut power = UBig::ONE;
        for position in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power)?;
            if exponent >> position & 1 == 1 {
                power = self.multiply(&power, base)?;
            }
        }
        Ok(power)
    }

    /// One step of Newton's method from the root of the leading bits. It never falls below the root, and comes within 1.
    fn root(self, n: &UBig, degree: usize) -> Result<UBig, Stop> {
        let length = n.bit_len() / degree;
        if n.bit_len() <= degree {
            return Ok(UBig::from(u8::from(!n.is_zero())));
        }
        let mut root = if length <= 40 {
            let shift = n.bit_len().saturating_sub(64);
            let log2 = (n >> shift).to_f64().value().log2() + shift as f64;
            UBig::from((log2 / degree as f64).exp2() as u64 + 1)
        } else {
            let place = (length.saturating_sub(degree.ilog2() as usize + 4) / 2).max(1);
            let start = (self.root(&(n >> (place * degree)), degree)? + 1u8) << place;
            let (quotient, _) = self.divide(n, &self.power(&start, degree - 1)?)?;
            (start * (degree - 1) + quotient) / degree
        };
        while self.power(&root, degree)? > *n {
            root -= 1u8;
        }
        Ok(root)
    }

    fn digits(self, n: &UBig, radix: u8) -> Result<String, Stop> {
        let leaf_bits = (self.0 / 2).min(8_000);
        if radix.is_power_of_two() || n.bit_len() <= leaf_bits {
            return Ok(n.in_radix(radix).to_string());
        }
        // The number is halved again and again, by powers of the radix that are squares of each other.
        let halvings = n.bit_len().div_ceil(leaf_bits).next_power_of_two().ilog2();
        let length = (n.bit_len() as f64 / f64::from(radix).log2()) as usize + 2;
        let width = length.div_ceil(1 << halvings);
        let mut powers = vec![self.power(&(radix >> radix.trailing_zeros()).into(), width)?];
        for last in 0..halvings as usize - 1 {
            powers.push(self.multiply(&powers[last], &powers[last])?);
        }
        let mut text = self.padded(n, radix, width, &powers, n.bit_len() as u64)?;
        text.drain(..text.len() - text.trim_start_matches('0').len());
        Ok(text)
    }

    /// `width` digits, doubled for each of the powers. Those lack their factors 2, which a shift takes out.
    ///
    /// `bits` is the length of a number whose halves may be done side by side, and otherwise 0.
    fn padded(
        self,
        n: &UBig,
        radix: u8,
        width: usize,
        powers: &[UBig],
        bits: u64,
    ) -> Result<String, Stop> {
        let Some((power, lower)) = powers.split_last() else {
            let digits = n.in_radix(radix).to_string();
            return Ok("0".repeat(width - digits.len()) + &digits);
        };
        let twos = (width << lower.len()) * radix.trailing_zeros() as usize;
        let (above, below) = cut(n, twos);
        let (high, rest) = self.divide(&above, power)?;
        let low = (rest << twos) + below;
        let half = |n| self.padded(n, radix, width, lower, 0);
        let (high, low) = budget::both(bits, &|| half(&high), &|| half(&low));
        Ok(high? + &low?)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::budget::fuse;
    use crate::testing::seeded;

    const SMALL: Pieces = Pieces(200);

    /// Long runs of equal bits make the rare corrections common.
    fn number() -> impl Strategy<Value = UBig> {
        let run = (prop_oneof![Just(0), Just(255), any::<u8>()], 1..60usize);
        prop::collection::vec(run, 1..12).prop_map(|runs| {
            let bytes = runs.into_iter().flat_map(|(byte, count)| vec![byte; count]);
            UBig::from_le_bytes(&bytes.collect::<Vec<_>>()) + 1u8
        })
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn the_pieces_make_up_the_whole(a in number(), b in number(), radix in 2..=36u8) {
            let product = &a * &b;
            prop_assert_eq!(SMALL.multiply(&a, &b).unwrap(), product.clone());
            let power = UBig::from(radix).pow(a.bit_len() / 4);
            for n in [&product - 1u8, product, a.sqr() - 1u8, a.sqr(), &power - 1u8, power, a] {
                prop_assert_eq!(SMALL.divide(&n, &b).unwrap(), (&n).div_rem(&b));
                prop_assert_eq!(SMALL.sqrt(&n).unwrap(), n.sqrt_rem());
                prop_assert_eq!(SMALL.digits(&n, radix).unwrap(), n.in_radix(radix).to_string());
            }
        }

        #[test]
        fn a_root_changes_at_the_powers(base in number(), degree in 3..200usize) {
            let base = (&base >> base.bit_len().saturating_sub(6_000 / degree)) + 1u8;
            let power = base.pow(degree);
            prop_assert_eq!(SMALL.root(&(&power - 1u8), degree).unwrap(), &base - 1u8);
            prop_assert_eq!(SMALL.root(&power, degree).unwrap(), base);
        }
    }

    #[test]
    fn a_long_operation_stops_between_its_pieces() {
        let n = UBig::from(3u8).pow(5_000);
        assert_eq!(fuse::after(20, || SMALL.digits(&n, 10)).0, Err(Stop::Cancelled));
        assert_eq!(fuse::after(20, || SMALL.sqrt(&n)).0, Err(Stop::Cancelled));
    }
}
