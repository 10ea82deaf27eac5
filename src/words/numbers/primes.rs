//! Primes and factors.

use crate::machine::{Error, Machine, Result, Subject, Word, is, overload};
use crate::math::number::factor::{self, Method, Powers, Step};
use crate::math::number::prime::{self, PROVING_BASES, Primality};
use crate::math::number::{Integer, Rational};
use crate::object::{Object, Syntax};
use crate::syntax::{Op, Tree};

pub static SUBJECT: Subject = Subject {
    title: "Primes",
    words: &[
        Word::computes(
            "isprime",
            "Whether an integer is prime; proved below 3.3e24, and by the Baillie-PSW test above",
        )
        .suits(&[(is::integer, 8)])
        .does(&[overload!(|m, n: Integer| {
            let verdict = prime::test(&n)?;
            say_verdict(m, &n, &verdict)?;
            Ok(verdict.is_prime())
        })])
        .symbolic()
        .examples(&[("2^61-1 isprime", "true"), ("91 isprime", "false")])
        .synonyms("primeq")
        .topics("primality test, composite"),
        Word::computes("nextprime", "The least prime above a number")
            .suits(&[(is::integer, 3)])
            .does(&[overload!(|m, n: Rational| {
                let (found, verdict) = prime::next(&n.floor())?;
                m.say(
                    |_| "The numbers above it are tested in turn, and each one passed over is proved not to be prime.",
                );
                say_verdict(m, &found, &verdict)?;
                Ok(found)
            })])
            .symbolic()
            .examples(&[("100 nextprime", "101")])
            .topics("following prime, find primes"),
        Word::computes("factor", "An integer or a fraction as a product of primes")
            .suits(&[(is::integer, 9), (is::fraction, 6)])
            .does(&[overload!(|m, n: Rational| factored(m, &n))])
            .examples(&[("360 factor", "'2^3*3^2*5'"), ("-9/10 factor", "'-3^2/(2*5)'")])
            .synonyms("factorise, factorize, factors, ifactor")
            .topics("prime factors, factorisation, decompose"),
        Word::computes("divisors", "The set of positive divisors")
            .suits(&[(is::integer, 8)])
            .does(&[overload!(|m, n: Integer| {
                let powers = prime_factors(m, &n)?;
                m.say(|_| "A divisor takes each of these primes anywhere from never to as often as it occurs.");
                Ok(Object::set(factor::divisors(&powers)?.into_iter().map(Object::from))?)
            })])
            .symbolic()
            .examples(&[("12 divisors", "{1, 2, 3, 4, 6, 12}")])
            .topics("all factors, divisible"),
        Word::computes("totient", "Euler's totient: how many of 1 to n share no factor with n")
            .suits(&[(is::integer, 2)])
            .does(&[overload!(|m, n: Integer| {
                if !n.is_positive() {
                    return Err(Error::new(format!("needs a positive integer, but got {}", m.show(n))));
                }
                let powers = prime_factors(m, &n)?;
                m.say(|_| "Each prime power p^k contributes the factor p^(k - 1)*(p - 1).");
                Ok(factor::totient(&powers)?)
            })])
            .symbolic()
            .examples(&[("36 totient", "12")])
            .synonyms("eulerphi")
            .topics("Euler's phi, coprime"),
    ],
};

fn reason(shown: &str, verdict: &Primality) -> String {
    match verdict {
        Primality::BelowTwo => format!("{shown} is not prime, because primes are at least 2."),
        Primality::Divisible(p) => format!("{shown} is divisible by {p}."),
        Primality::Witnessed(base) => {
            format!(
                "{shown} is composite: it fails the Miller-Rabin test to base {base}, which every prime passes."
            )
        }
        Primality::FailsLucas => {
            format!(
                "{shown} is composite: it fails the strong Lucas test, which every prime passes."
            )
        }
        Primality::PrimeByTrial => {
            format!("{shown} is prime: no prime up to its square root divides it.")
        }
        Primality::PrimeByBases => {
            format!(
                "{shown} is prime: it passes the Miller-Rabin test to the first {PROVING_BASES} prime bases, which is a proof below 3.3e24."
            )
        }
        Primality::ProbablyPrime => {
            format!(
                "{shown} is a probable prime, and not proved to be one: it passes the Baillie-PSW test, which no known composite does."
            )
        }
    }
}

fn say_verdict(machine: &mut Machine, n: &Integer, verdict: &Primality) -> Result<()> {
    machine.explain(|m, why| {
        why.say(reason(&m.show(n.clone()), verdict));
        let divisor = match verdict {
            Primality::Divisible(p) => Some((*p).into()),
            Primality::Witnessed(_) | Primality::FailsLucas => factor::quick_factor(n)?,
            _ => return Ok(()),
        };
        match divisor {
            Some(divisor) => {
                why.say(format!(
                    "{} = {}*{}.",
                    m.show(n.clone()),
                    m.show(divisor.clone()),
                    m.show(n / &divisor)
                ));
                why.certify(divisor);
            }
            None => why.say("A brief search found no factor; `factor` searches until it does."),
        }
        Ok(())
    })
}

fn prime_factors(machine: &mut Machine, n: &Integer) -> Result<Powers> {
    if n.is_zero() {
        return Err(Error::new("0 has no prime factorisation: every integer divides it"));
    }
    let mut trace = machine.trace();
    let powers = factor::factors(&n.abs(), &mut trace)?;
    for step in trace.into_steps() {
        machine.say(|m| match step {
            Step::Prime(p, verdict) => reason(&m.show(p), &verdict),
            Step::Split { number, factor, exponent, method } => {
                let method = match method {
                    Method::TrialDivision => "Trial division".into(),
                    Method::PerfectPower => "Taking roots".into(),
                    Method::Rho => "Pollard's rho method".into(),
                    Method::EllipticCurve { curve, bound } => {
                        format!("Lenstra's elliptic curve method, on curve {curve} with the primes up to {bound},")
                    }
                    Method::QuadraticSieve { relations } => {
                        format!("The quadratic sieve gathers {relations} squares whose remainders have small factors, combines them to x^2 = y^2, and in x - y")
                    }
                };
                let power = if exponent > 1 { format!("^{exponent}") } else { String::new() };
                format!("{method} finds the factor {}{power} of {}.", m.show(factor), m.show(number))
            }
        });
    }
    Ok(powers)
}

fn product(powers: &Powers) -> Option<Syntax> {
    let power = |(p, exponent): &(Integer, u64)| match exponent {
        1 => Tree::leaf(p.clone()),
        _ => Tree::infix(Op::Power, Tree::leaf(p.clone()), Tree::leaf(Integer::from(*exponent))),
    };
    Tree::chain(Op::Times, powers.iter().map(power))
}

fn factored(machine: &mut Machine, n: &Rational) -> Result<Object> {
    if n.is_zero() || n.abs() == Rational::ONE {
        machine.say(|_| "0, 1 and -1 are not products of primes, and stay as they are.");
        return Ok(n.clone().into());
    }
    let (above, below) =
        (prime_factors(machine, n.numerator())?, prime_factors(machine, n.denominator())?);
    machine.explain(|_, why| {
        let pair = |(p, exponent): &(Integer, u64), sign: i64| {
            Object::tuple([p.clone().into(), (*exponent as i64 * sign).into()])
        };
        let pairs = above
            .iter()
            .map(|power| pair(power, 1))
            .chain(below.iter().map(|power| pair(power, -1)));
        why.certify(Object::set(pairs.collect::<Result<Vec<_>, _>>()?)?);
        Ok(())
    })?;
    let top = product(&above).unwrap_or_else(|| Tree::leaf(1i64));
    let size =
        product(&below).into_iter().fold(top, |top, bottom| Tree::infix(Op::Divide, top, bottom));
    Ok(match size.as_leaf() {
        Some(_) => n.clone().into(),
        None => {
            Object::quoted(if n.is_negative() { Tree::prefix(Op::Negate, size) } else { size })?
        }
    })
}
