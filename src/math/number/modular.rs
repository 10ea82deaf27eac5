//! Euclid's algorithm and arithmetic modulo an integer.

use super::{Integer, word};
use crate::budget;
use crate::math::{Error, Result, Trace};

/// One step of Euclid's algorithm: `dividend = quotient * divisor + remainder`.
#[derive(Clone, Debug)]
pub struct Division {
    pub dividend: Integer,
    pub quotient: Integer,
    pub divisor: Integer,
    pub remainder: Integer,
}

/// `gcd = x * a + y * b`.
#[derive(Clone, Debug)]
pub struct Bezout {
    pub gcd: Integer,
    pub x: Integer,
    pub y: Integer,
}

/// The extended algorithm of Euclid.
pub fn bezout(a: &Integer, b: &Integer, trace: &mut Trace<Division>) -> Result<Bezout> {
    let (mut dividend, mut divisor) = (a.abs(), b.abs());
    let (mut x, mut next_x) = (Integer::from(a.sign() as i32), Integer::ZERO);
    while !divisor.is_zero() {
        budget::poll()?;
        let (quotient, remainder) = dividend.try_div_rem(&divisor)?;
        (x, next_x) = (next_x.clone(), x - &quotient * next_x);
        trace.record(|| Division {
            dividend,
            quotient,
            divisor: divisor.clone(),
            remainder: remainder.clone(),
        });
        (dividend, divisor) = (divisor, remainder);
    }
    let y = if b.is_zero() { Integer::ZERO } else { (&dividend - &x * a) / b };
    Ok(Bezout { gcd: dividend, x, y })
}

pub fn inverse(a: &Integer, modulus: &Integer, trace: &mut Trace<Division>) -> Result<Integer> {
    if modulus.is_zero() {
        return Err(Error::DivisionByZero);
    }
    match bezout(modulus, &a.modulo(&modulus.abs()), trace)? {
        Bezout { gcd, y, .. } if gcd.is_one() => Ok(y.modulo(modulus)),
        Bezout { gcd, .. } => Err(Error::invalid(format!(
            "there is no inverse: the number and the modulus share the factor {gcd}"
        ))),
    }
}

/// `base^exponent` with the modulus's sign; a negative exponent takes the inverse.
pub fn power(base: &Integer, exponent: &Integer, modulus: &Integer) -> Result<Integer> {
    if modulus.is_zero() {
        return Err(Error::DivisionByZero);
    }
    if exponent.is_negative() {
        return power(&inverse(base, modulus, &mut Trace::off())?, &-exponent, modulus);
    }
    if let (Some(exponent), Some(size)) = (exponent.to(), modulus.to())
        && let Some(base) = base.modulo(modulus).to()
    {
        return Ok(word::power(base, exponent, size).into());
    }
    // The library's Montgomery ladder cannot be interrupted, so it gets only what it does in a blink.
    if exponent.bits().saturating_mul(modulus.bits().max(256).pow(2)) < 1 << 36 {
        return Ok(base.big().modpow(&exponent.big(), &modulus.big()).into());
    }
    let (base, mut power) = (base.modulo(modulus), Integer::ONE);
    for position in (0..exponent.bits()).rev() {
        budget::poll()?;
        power = power.try_mul(&power)?.try_div_mod_floor(modulus)?.1;
        if exponent.bit(position) {
            power = power.try_mul(&base)?.try_div_mod_floor(modulus)?.1;
        }
    }
    Ok(power.modulo(modulus))
}

/// The Jacobi symbol `(a/n)` for an odd positive `n`.
pub fn jacobi(a: &Integer, n: &Integer) -> Result<i32> {
    let (mut a, mut n, mut symbol) = (a.modulo(n), n.clone(), 1);
    while !a.is_zero() {
        budget::poll()?;
        let twos = a.trailing_zeros();
        a = &a >> twos;
        // (2/n) is -1 for n = 3 or 5 mod 8; reciprocity flips the sign when both are 3 mod 4.
        if (twos % 2 == 1 && n.bit(1) != n.bit(2)) != (a.bit(1) && n.bit(1)) {
            symbol = -symbol;
        }
        (a, n) = (&n % &a, a);
    }
    Ok(if n.is_one() { symbol } else { 0 })
}
