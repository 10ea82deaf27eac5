//! The kernel on integers, fractions and exact decimals, and on whatever `Number` itself can do.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Kernel, Quick};
use crate::budget;
use crate::machine::Modes;
use crate::math::number::decimal::{self, Digits, EXACT_DIGITS, WHOLE_DIGITS};
use crate::math::number::{Integer, Number, Rational, combinatorics, prime, word};
use crate::object::Object;

/// Below this many bits no result comes near the limit on digits.
const MODEST_BITS: u64 = 1 << 24;
/// A power or a factorial of more bits than this is dear enough to be worth rounding early.
pub(super) const DEAR_BITS: f64 = 100_000.0;

impl Kernel {
    pub(super) fn on_integers(
        &mut self,
        quick: Quick,
        a: &Integer,
        b: &Integer,
        modes: &Modes,
    ) -> Option<Object> {
        if let Integer::Big(left) = a
            && left.bits().max(b.bits()) < MODEST_BITS
            && let Some(value) = self.in_spare(quick, left, b)
        {
            return Some(value.into());
        }
        let keeps_all_bits = modes.word_size.is_none();
        let places = || b.to::<u16>().filter(|_| keeps_all_bits && a.bits() < MODEST_BITS);
        let value = match quick {
            Quick::Divide if !b.is_zero() && b.bits() < 64 && (a % b).is_zero() => a / b,
            Quick::Lcm if a.bits().max(b.bits()) < 64 && !b.is_zero() => a.lcm(b),
            Quick::Mod if !b.is_zero() => match b {
                Integer::Small(_) => a.modulo(b),
                Integer::Big(_) => a.try_div_mod_floor(b).ok()?.1,
            },
            Quick::Quotient if !b.is_zero() => a.try_div_mod_floor(b).ok()?.0,
            Quick::Gcd => a.gcd(b),
            Quick::BitAnd if keeps_all_bits => a & b,
            Quick::BitOr if keeps_all_bits => a | b,
            Quick::BitXor if keeps_all_bits => a ^ b,
            Quick::ShiftLeft => a << places()?.into(),
            Quick::ShiftRight => a >> places()?.into(),
            _ => return None,
        };
        Some(value.into())
    }

    /// A sum, a difference or a small multiple of a big integer, without allocating.
    fn in_spare(&mut self, quick: Quick, a: &BigInt, b: &Integer) -> Option<Integer> {
        let is_linear = matches!(
            (quick, b),
            (Quick::Add | Quick::Subtract, _) | (Quick::Multiply, Integer::Small(_))
        );
        let mut spare = self.spare.take_if(|_| is_linear)?;
        let digits = Arc::get_mut(&mut spare)?;
        digits.clone_from(a);
        match (quick, b) {
            (Quick::Add, Integer::Small(b)) => *digits += *b,
            (Quick::Add, Integer::Big(b)) => *digits += b.as_ref(),
            (Quick::Subtract, Integer::Small(b)) => *digits -= *b,
            (_, Integer::Big(b)) => *digits -= b.as_ref(),
            (_, Integer::Small(b)) => *digits *= *b,
        }
        Some(digits.to_i64().map_or(Integer::Big(spare), Integer::Small))
    }
}

/// A numerator and a denominator.
type Words = (i64, i64);

#[inline(always)]
fn words(number: &Number) -> Option<Words> {
    match number {
        Number::Integer(Integer::Small(n)) => Some((*n, 1)),
        Number::Fraction(q) | Number::Decimal(q) => q.as_words(),
        _ => None,
    }
}

/// The result before it is reduced, if that fits machine words.
#[inline(always)]
fn on_words(quick: Quick, (a, b): Words, (c, d): Words) -> Option<Words> {
    Some(match quick {
        Quick::Add => (a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?),
        Quick::Subtract => (a.checked_mul(d)?.checked_sub(c.checked_mul(b)?)?, b.checked_mul(d)?),
        Quick::Multiply => (a.checked_mul(c)?, b.checked_mul(d)?),
        Quick::Divide => (a.checked_mul(d)?, b.checked_mul(c)?),
        Quick::Power if d == 1 => {
            let count = c.unsigned_abs().try_into().ok()?;
            let (above, below) = (a.checked_pow(count)?, b.checked_pow(count)?);
            if c < 0 { (below, above) } else { (above, below) }
        }
        _ => return None,
    })
}

fn finished(value: Number, modes: &Modes) -> Option<Object> {
    value.shortened(modes.style.digits_needed()).ok().map(Object::Number)
}

pub(super) fn binary(quick: Quick, a: &Number, b: &Number, modes: &Modes) -> Option<Object> {
    let is_decimal = a.is_decimal() || b.is_decimal();
    if let Some((above, below)) = words(a).zip(words(b)).and_then(|(x, y)| on_words(quick, x, y)) {
        return Some(Number::real(Rational::of_words(above, below)?, is_decimal).into());
    }
    let value = match quick {
        Quick::Add => a.plus(b),
        Quick::Subtract => a.minus(b),
        Quick::Multiply => a.times(b),
        Quick::Divide => a.over(b),
        Quick::Power => Ok(power(a, b.as_integer()?, is_decimal, modes)?),
        _ => {
            let (x, y) = (a.as_rational()?, b.as_rational()?);
            let floor = || x.over(&y).ok().map(|quotient| quotient.floor());
            Ok(match quick {
                Quick::Quotient => floor()?.into(),
                Quick::Mod => Number::real(&*x - Rational::from(floor()?) * &*y, is_decimal),
                Quick::Min | Quick::Max if a.is_decimal() == b.is_decimal() => {
                    return Some(
                        if (x < y) == (quick == Quick::Min) { a } else { b }.clone().into(),
                    );
                }
                _ if quick.is_comparison() => return quick.holds_for(x.cmp(&y)).map(Object::from),
                _ => return None,
            })
        }
    };
    finished(value.ok()?, modes)
}

/// A decimal power that is sure to be shortened is not built exactly first.
fn power(base: &Number, exponent: &Integer, is_decimal: bool, modes: &Modes) -> Option<Number> {
    let bits = base.height() as f64 * exponent.log2().exp2();
    let digits = modes.style.digits_needed().max(EXACT_DIGITS);
    if is_decimal
        && bits > DEAR_BITS
        && exponent.abs() > (4 * digits).into()
        && budget::check_magnitude(bits).is_ok()
        && let Some(ratio) = base.as_rational()
        && Digits::whole(&ratio, WHOLE_DIGITS).ok()?.is_none_or(|it| it.significand.bits() > 1)
    {
        let precision = decimal::working_precision(digits);
        let power = base.to_ball(precision + 64).pow(exponent).ok()?.with_precision(precision);
        return Number::approximate(power).ok();
    }
    let power = base.pow(exponent).ok()?;
    Some(if is_decimal { power.with_decimal(true) } else { power })
}

pub(super) fn unary(quick: Quick, a: &Number, modes: &Modes) -> Option<Object> {
    let whole = |round: fn(&Rational) -> Integer| Some(round(&*a.as_rational()?).into());
    let value = match (quick, a) {
        (Quick::Negate, _) => a.negated(),
        (Quick::Invert, _) => a.recip().ok()?,
        (Quick::Decimal, _) => a.with_decimal(true),
        (Quick::Abs, _) if a.is_exact() && a.sign()?.is_lt() => a.negated(),
        (Quick::Abs, _) if a.is_exact() => a.clone(),
        (Quick::Re | Quick::Im, Number::Complex(z)) if !a.is_decimal() => {
            Number::real(if quick == Quick::Re { &z.0.re } else { &z.0.im }.clone(), false)
        }
        (Quick::Sign, Number::Integer(_) | Number::Fraction(_)) => (a.sign()? as i64).into(),
        (Quick::Floor, _) => return whole(Rational::floor),
        (Quick::Ceil, _) => return whole(Rational::ceil),
        (Quick::Round, _) => return whole(Rational::round),
        (Quick::Sqrt, _) => Number::real(perfect_root(&*a.as_rational()?)?, a.is_decimal()),
        (Quick::Factorial, Number::Integer(n)) if !n.is_negative() => {
            combinatorics::factorial(n).ok()?.into()
        }
        (Quick::IsPrime, Number::Integer(n)) => {
            let is_prime = match n.to() {
                Some(n) => word::is_prime(n),
                None => prime::test(n).ok()?.is_prime(),
            };
            return Some(is_prime.into());
        }
        _ => return None,
    };
    finished(value, modes)
}

/// The root of a fraction that is a square.
pub(super) fn perfect_root(square: &Rational) -> Option<Rational> {
    if let Some((above, below)) = square.as_words() {
        let root = |n: i64| {
            Some((n as f64).sqrt().round() as i64).filter(|r| r.checked_mul(*r) == Some(n))
        };
        return Rational::of_words(root(above)?, root(below)?);
    }
    let root = |n: &Integer| n.root(2).ok().filter(|root| root * root == *n);
    Rational::new(root(square.numerator())?, root(square.denominator())?).ok()
}
