//! Numbers in other shapes: rounded, in other bases, as repeating decimals, continued fractions and phasors.

use std::sync::Arc;

use super::conversion::{as_quantity, decimal, with_unit};
use crate::budget::{self, Limit};
use crate::machine::{Count, Error, Machine, Result, Subject, Word, is, overload};
use crate::math::expr::{Expr, Function};
use crate::math::number::{Integer, Rational};
use crate::object::{Object, Percentage, Quantity};

macro_rules! bitwise {
    ($word:literal, $bits:literal, $help:literal, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .does(&[overload!(|m, a: Integer, b: Integer| {
                m.say(|_| concat!("On integers this works bit by bit, as `", $bits, "` does."));
                m.compute($bits, [a.into(), b.into()])
            })])
            .examples(&[($input, $output)])
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Shapes of numbers",
    words: &[
        Word::computes("log10", "The logarithm to base 10, as `log`")
            .added()
            .does(&[overload!(|m, x: Object| {
                m.say(|_| "This is the power to which 10 must be raised.");
                m.compute("log", [x])
            })])
            .examples(&[("1000 log10", "3")])
            .topics("common logarithm"),
        Word::computes("rnd", "Round to so many decimal places; a half goes away from zero")
            .added()
            .suits(&[(is::decimal, 4)])
            .does(&[overload!(|m, x: Object, places: Integer| {
                m.say(|_| format!("The number is multiplied by 10^{places}, rounded to a whole one, and divided again."));
                rounded(m, &x, &Rational::from(10).pow(&places)?)
            })])
            .examples(&[("2.1234 2 rnd", "2.12"), ("1234_m -2 rnd", "1200_m")])
            .topics("round to decimals, cents"),
        Word::computes("repeating", "A fraction as a decimal, with the digits that repeat in brackets")
            .noun()
            .suits(&[(is::fraction, 5)])
            .does(&[overload!(|m, x: Rational| {
                m.say(|_| "In long division the digits repeat as soon as a remainder comes back.");
                positional(&x, 10)
            })])
            .examples(&[("1/7 repeating", "\"0.(142857)\""), ("-1/6 repeating", "\"-0.1(6)\"")])
            .topics("recurring decimal, period"),
        Word::computes("contfrac", "The first n terms of the continued fraction; fewer if it ends")
            .added()
            .does(&[overload!(|m, x: Expr, n: Count| continued_fraction(m, &x, n.0))])
            .examples(&[("pi 5 contfrac", "(3, 7, 15, 1, 292)"), ("415/93 9 contfrac", "(4, 2, 6, 7)")])
            .topics("continued fraction"),
        Word::computes("phasor", "The complex number of a size and an angle; also written with the sign ∠")
            .noun()
            .does(&[overload!(|m, size: Object, angle: Object| {
                m.say(|_| "This is size*(cos(angle) + i*sin(angle)).");
                let [cosine, sine] = [m.compute("cos", [angle.clone()])?, m.compute("sin", [angle])?];
                let upward = m.compute("*", [sine, Expr::i().into()])?;
                let direction = m.compute("+", [cosine, upward])?;
                let Quantity { value, unit } = as_quantity(m, &size)?;
                let value = m.compute("*", [value, direction])?;
                with_unit(m.compute("expand", [value])?, &unit)
            })])
            .examples(&[("2∠90°", "2*i"), ("10_V 180_deg phasor", "-10_V")])
            .topics("polar to rectangular, angle notation"),
        Word::computes("topolar", "The tuple of the size and the angle of a complex number")
            .added()
            .suits(&[(is::complex, 8)])
            .does(&[overload!(|m, z: Object| {
                m.say(|_| "The size is the distance from 0, and the angle is measured from the positive real axis.");
                let value = as_quantity(m, &z)?.value;
                Ok(Object::tuple([m.compute("abs", [z])?, m.compute("arg", [value])?])?)
            })])
            .examples(&[("1+i topolar", "(sqrt(2), pi/4)")])
            .topics("rectangular to polar, modulus and argument"),
        Word::computes("tobase", "The digits of a number in a base from 2 to 36")
            .added()
            .does(&[overload!(|m, x: Rational, base: Count| {
                m.say(|_| format!("The digits are the remainders of dividing by {} again and again.", base.0));
                positional(&x, radix(base.0)?)
            })])
            .examples(&[("123 7 tobase", "\"234\""), ("0.1 2 tobase", "\"0.0(0011)\"")])
            .topics("radix, base conversion"),
        Word::computes("frombase", "The number that a text spells in a base from 2 to 36")
            .added()
            .does(&[overload!(|m, digits: Arc<str>, base: Count| {
                m.say(|_| format!("Each place is worth {} times the next, and the letters count from 10.", base.0));
                from_digits(digits.trim(), radix(base.0)?).map(Object::from)
            })])
            .examples(&[("\"zz\" 36 frombase", "1295"), ("\"0.(142857)\" 10 frombase", "1/7")])
            .topics("radix, base conversion"),
        Word::computes("signed", "The lowest bits, as many as `wordsize` keeps, read in two's complement")
            .noun()
            .does(&[overload!(|m, n: Integer| {
                let half = &word_modulus(m)? >> 1;
                Ok((n + &half).modulo(&(&half << 1)) - half)
            })])
            .examples(&[("8 wordsize 0xe2 signed", "-30")])
            .topics("two's complement, sign extension"),
        Word::computes("unsigned", "The lowest bits, as many as `wordsize` keeps, read as a natural number")
            .noun()
            .does(&[overload!(|m, n: Integer| Ok(n.modulo(&word_modulus(m)?)))])
            .examples(&[("8 wordsize -30 unsigned", "226")])
            .topics("two's complement, wrap around"),
        bitwise!("&", "band", "On integers, the bits that are set in both", "12 10 and" => "8"),
        bitwise!("or", "bor", "On integers, the bits that are set in either", "12 10 or" => "14"),
        bitwise!("xor", "bxor", "On integers, the bits that are set in exactly one", "0xff 1 xor" => "254"),
        Word::computes("not", "On an integer, flip every bit")
            .does(&[overload!(|m, a: Integer| {
                m.say(|_| "On an integer this works bit by bit, as `bnot` does.");
                m.compute("bnot", [a.into()])
            })])
            .examples(&[("8 wordsize 5 not", "250")]),
    ],
};

/// What `to hex` and the like give; `None` if the target is no shape of a number.
pub fn reshaped(machine: &mut Machine, value: &Object, target: &str) -> Result<Option<Object>> {
    let (prefix, base) = match target {
        "hex" | "hexadecimal" => ("0x", 16),
        "bin" | "binary" => ("0b", 2),
        "oct" | "octal" => ("0o", 8),
        _ if let Some(base) = target.strip_prefix("base").and_then(|it| it.trim().parse().ok()) => {
            ("", base)
        }
        _ => {
            let word = match target {
                "fraction" | "frac" => return as_fraction(machine, value).map(Some),
                "factors" => "factor",
                "base" | "SI" => "ubase",
                "decimal" | "dec" => "num",
                "polar" => "topolar",
                "hms" | "time" => "hms",
                _ => return Ok(None),
            };
            machine.say(|_| format!("This is what `{word}` gives."));
            return machine.compute(word, [value.clone()]).map(Some);
        }
    };
    let number = value.expr(machine.angle())?.and_then(|it| it.as_rational());
    let number = number.ok_or_else(|| {
        Error::new(format!("only an exact real number has digits in base {base}"))
    })?;
    machine
        .say(|_| format!("The digits are the remainders of dividing by {base} again and again."));
    let sign = if number.is_negative() { "-" } else { "" };
    Ok(Some(format!("{sign}{prefix}{}", positional(&number.abs(), radix(base)?)?).into()))
}

/// A conversion keeps the value, unless a far simpler fraction has the same digits: 0.3 is 3/10, and 0.333 is 1/3.
fn as_fraction(machine: &mut Machine, value: &Object) -> Result<Object> {
    if let Some(entries) = value.map_entries(|entry| as_fraction(machine, entry))? {
        return Ok(entries);
    }
    if let Object::Quantity(it) = value {
        return with_unit(as_fraction(machine, &it.value)?, &it.unit);
    }
    let (exact, simplest) = (
        machine.compute("exact", [value.clone()])?,
        machine.compute("tofraction", [value.clone()])?,
    );
    let below = |it: &Object| Some(it.as_number()?.as_rational()?.denominator().clone());
    let is_far_simpler = (below(&exact).zip(below(&simplest)))
        .is_some_and(|(long, short)| &short * &short * &Integer::from(10) <= long);
    machine.say(|_| match is_far_simpler {
        true => "This is what `tofraction` gives: it rounds to the same digits, and is too simple for that to be chance.",
        false => "This is what `exact` gives: the digits over a power of ten.",
    });
    Ok(if is_far_simpler { simplest } else { exact })
}

fn rounded(machine: &mut Machine, x: &Object, scale: &Rational) -> Result<Object> {
    match x {
        Object::Quantity(it) => with_unit(rounded(machine, &it.value, scale)?, &it.unit),
        Object::Percentage(it) => Ok(Percentage(rounded(machine, &it.0, scale)?).into()),
        _ if let Some(entries) = x.map_entries(|entry| rounded(machine, entry, scale))? => {
            Ok(entries)
        }
        _ => {
            let scaled = machine.compute("*", [x.clone(), scale.clone().into()])?;
            let whole = machine.compute("round", [scaled])?;
            machine.compute("/", [whole, decimal(scale.clone())])
        }
    }
}

fn radix(base: usize) -> Result<u8> {
    u8::try_from(base)
        .ok()
        .filter(|it| (2..=36).contains(it))
        .ok_or_else(|| Error::new("the base must lie from 2 to 36"))
}

fn word_modulus(machine: &mut Machine) -> Result<Integer> {
    let size = machine
        .modes
        .word_size
        .ok_or_else(|| Error::new("needs a word size; set one as in `8 wordsize`"))?;
    machine.say(|_| format!("Numbers that differ by a multiple of 2^{size} have the same lowest {size} bits. With a sign, the highest of those counts as negative."));
    Ok(&Integer::ONE << size.into())
}

/// The digits that do not repeat come first: as many as it takes to clear the denominator of the base's factors.
fn positional(x: &Rational, radix: u8) -> Result<String> {
    let (below, base) = (x.denominator(), Integer::from(u32::from(radix)));
    let (whole, mut rest) = x.numerator().abs().div_rem(below);
    let mut text =
        format!("{}{}", if x.is_negative() { "-" } else { "" }, whole.try_digits(radix)?);
    text += if rest.is_zero() { "" } else { "." };
    let (mut uncleared, mut start) = (below.clone(), None);
    while !rest.is_zero() && start.as_ref() != Some(&rest) {
        budget::poll()?;
        Limit::Digits.check(text.len())?;
        let shared = uncleared.gcd(&base);
        if shared.is_one() && start.is_none() {
            start = Some(rest.clone());
            text.push('(');
        }
        let (digit, next) = (&rest * &base).div_rem(below);
        (uncleared, rest) = (&uncleared / &shared, next);
        text += &digit.digits(radix);
    }
    Ok(text + if start.is_some() { ")" } else { "" })
}

fn from_digits(text: &str, radix: u8) -> Result<Rational> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let prefix = [(16, "0x"), (8, "0o"), (2, "0b")].into_iter().find(|it| it.0 == radix);
    let digits = prefix.and_then(|it| unsigned.strip_prefix(it.1)).unwrap_or(unsigned);
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    let (places, period) =
        places.strip_suffix(')').and_then(|it| it.split_once('(')).unwrap_or((places, ""));
    let (fixed, base) = (format!("{whole}{places}"), Integer::from(u32::from(radix)));
    if let Some(odd) = fixed.chars().chain(period.chars()).find(|it| !it.is_digit(radix.into())) {
        return Err(Error::new(format!("`{}` is not a digit in base {radix}", odd.escape_debug())));
    }
    Limit::Digits.check(digits.len())?;
    let mut value = Rational::from(
        Integer::parse(&fixed, radix.into())
            .ok_or_else(|| Error::new("needs at least one digit"))?,
    );
    if let Some(repeated) = Integer::parse(period, radix.into()) {
        value = value + Rational::new(repeated, base.pow(period.len() as u64)? - Integer::ONE)?;
    }
    let size = value.over(&base.pow(places.len() as u64)?.into())?;
    Ok(if unsigned.len() < text.len() { -size } else { size })
}

/// Each rest is (a*x + b)/(c*x + d) with whole coefficients, so that no error builds up.
fn continued_fraction(machine: &mut Machine, x: &Expr, count: usize) -> Result<Object> {
    Limit::Entries.check(count)?;
    if !x.is_constant() || !x.is_proved_real() {
        return Err(Error::new("needs a real number"));
    }
    machine.say(|_| "Each term is the whole part, and the next comes from one over what is left.");
    let (mut above, mut below) = ([Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]);
    let at = |[a, b]: &[Integer; 2]| x.times(&a.clone().into())?.plus(&b.clone().into());
    let mut terms = Vec::new();
    while terms.len() < count && !at(&below)?.is_zero() {
        budget::poll()?;
        let whole = Function::Floor.of(&at(&above)?.over(&at(&below)?)?);
        let term =
            crate::math::attempt(whole)?.and_then(|it| it.as_rational()?.as_integer().cloned());
        let term = term.ok_or_else(|| {
            Error::new(format!(
                "only {} terms can be told from what is known of the number",
                terms.len()
            ))
        })?;
        let rest = [0, 1].map(|place| &above[place] - &(&term * &below[place]));
        (above, below) = (below, rest);
        terms.push(term.into());
    }
    Ok(Object::tuple(terms)?)
}
