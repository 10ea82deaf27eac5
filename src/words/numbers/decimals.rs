//! Between exact values and decimals, and how decimals are shown.

use crate::budget::{self, Limit};
use crate::machine::{Count, Error, Machine, Result, Subject, Word, is, overload};
use crate::math;
use crate::math::expr::Expr;
use crate::math::number::decimal::Real;
use crate::math::number::{Ball, Integer, Number, Rational};
use crate::object::{Object, Percentage, Quantity, Syntax};
use crate::render::Notation;
use crate::syntax::Node;
use crate::words::workspace::objects::evaluated;

pub static SUBJECT: Subject = Subject {
    title: "Decimals",
    words: &[
        Word::computes("num", "The decimal value, with every digit shown certain")
            .suits(&[(is::constant, 9), (is::fraction, 9), (is::constants, 9)])
            .does(&[overload!(|m, x: Object| {
                let value = m.unwatched(|m| evaluated(m, &x))?;
                numeric(m, &value)
            })])
            .examples(&[("2 sqrt num", "1.41421356237"), ("'x/4 + pi' num", "'0.25*x + 3.14159265359'")])
            .synonyms("approx, approximate, evalf, numeric, float, decimal")
            .topics("numerical value, approximation, fraction to decimal"),
        Word::computes("exact", "A decimal as a fraction; for an approximation, the digits shown")
            .suits(&[(is::decimal, 5)])
            .does(&[overload!(|m, x: Object| {
                m.say(|_| "A decimal is its digits over a power of ten. An approximation counts as the digits that are shown of it.");
                exact(m, &x)
            })])
            .examples(&[("0.125 exact", "1/8")])
            .synonyms("rationalize, rationalise")
            .topics("decimal to fraction, rational"),
        Word::computes("tofraction", "The simplest fraction that rounds to the digits of a decimal; `exact` keeps the value")
            .added()
            .suits(&[(is::decimal, 9)])
            .does(&[overload!(|m, x: Object| to_fraction(m, &x))])
            .examples(&[("0.1666667 tofraction", "1/6"), ("3.14159 tofraction", "355/113")])
            .topics("recognise a fraction, continued fraction, guess"),
        Word::command("digits", "Set how many significant digits a rounded decimal shows; 12 at the start")
            .does(&[overload!(|m, n: Count| {
                m.modes.style.digits = count(n)?;
                if n.0 == 0 { Err(Error::new("needs at least 1 digit")) } else { Ok(()) }
            })])
            .examples(&[("20 digits pi num", "3.1415926535897932385")])
            .synonyms("precision")
            .topics("accuracy, significant figures"),
        Word::command("fix", "Show decimals with n digits after the point")
            .does(&[overload!(|m, n: Count| write_as(m, Notation::Fixed(count(n)?)))])
            .examples(&[("2 fix pi num", "3.14")])
            .topics("decimal places, fixed point, rounding"),
        Word::command("sci", "Show decimals with an exponent and n digits after the point")
            .does(&[overload!(|m, n: Count| write_as(m, Notation::Scientific(count(n)?)))])
            .examples(&[("3 sci 12345.678", "1.235e4")])
            .synonyms("scientific")
            .topics("scientific notation, standard form"),
        Word::command("eng", "Show decimals with n + 1 digits and an exponent that is a multiple of 3")
            .does(&[overload!(|m, n: Count| write_as(m, Notation::Engineering(count(n)?)))])
            .examples(&[("3 eng 12345.678", "12.35e3")])
            .synonyms("engineering")
            .topics("engineering notation"),
        Word::command("std", "Show decimals in the standard way, as at the start")
            .does(&[overload!(|m| write_as(m, Notation::Standard))])
            .examples(&[("2 fix std 0.125", "0.125")])
            .topics("normal display, reset notation"),
    ],
};

fn count(Count(digits): Count) -> Result<u32> {
    Limit::Digits.check(digits)?;
    Ok(digits as u32)
}

fn write_as(machine: &mut Machine, notation: Notation) -> Result<()> {
    machine.modes.style.notation = notation;
    Ok(())
}

/// Changes every scalar in an object: in collections, and on the sides of equations and the like.
fn map_scalars(
    machine: &mut Machine,
    object: &Object,
    change: fn(&mut Machine, &Expr) -> math::Result<Expr>,
) -> Result<Object> {
    if let Some(expr) = object.expr(machine.angle())? {
        return Ok(change(machine, &expr)?.into());
    }
    match object {
        Object::Quantity(it) => {
            let value = map_scalars(machine, &it.value, change)?;
            return Ok(Quantity { value, unit: it.unit.clone() }.into());
        }
        Object::Percentage(it) => {
            return Ok(Percentage(map_scalars(machine, &it.0, change)?).into());
        }
        _ => {}
    }
    if let Some(formula) = object.as_formula() {
        let tree = formula.tree(machine.angle());
        let part = |part: &Syntax| -> Result<_> {
            let changed = map_scalars(machine, &Object::quoted(part.clone())?, change)?;
            Ok(machine.tree(&changed))
        };
        return Ok(if matches!(tree.node(), Node::Call(..)) {
            object.clone()
        } else {
            Object::quoted(tree.map_children(part)?)?
        });
    }
    Ok(object
        .map_entries(|entry| map_scalars(machine, entry, change))?
        .unwrap_or_else(|| object.clone()))
}

fn numeric(machine: &mut Machine, object: &Object) -> Result<Object> {
    if !matches!(object.expr(machine.angle())?, Some(expr) if expr.is_constant()) {
        machine.say(|_| "Each constant in it is turned into a decimal; the rest stays as it is.");
    }
    map_scalars(machine, object, |machine, expr| {
        if expr.is_constant() { machine.decimal_value(expr) } else { machine.with_decimals(expr) }
    })
}

fn exact(machine: &mut Machine, object: &Object) -> Result<Object> {
    map_scalars(machine, object, |machine, expr| {
        let shown = |ball: &Ball| -> math::Result<Rational> {
            let digits = Real::Enclosed(ball).significant(machine.modes.style.digits)?;
            Ok(Rational::from(digits.significand) * Rational::power_of_ten(digits.place)?)
        };
        expr.rewrite(&|part| match part.as_number() {
            Some(Number::Approximate(z)) => {
                Ok(Number::complex(shown(&z.re)?, shown(&z.im)?, false).into())
            }
            Some(number) => Ok(number.with_decimal(false).into()),
            None => Ok(part),
        })
    })
}

fn to_fraction(machine: &mut Machine, object: &Object) -> Result<Object> {
    machine.say(|_| "The numbers that round to these digits make an interval. The continued fractions of its ends agree up to some term, and the least term that fits there gives the smallest denominator.");
    if let Some(entries) =
        object.map_entries(|entry| machine.unwatched(|m| to_fraction(m, entry)))?
    {
        return Ok(entries);
    }
    if let Object::Quantity(it) = object {
        let value = machine.unwatched(|m| to_fraction(m, &it.value))?;
        return Ok(Quantity { value, unit: it.unit.clone() }.into());
    }
    let written = exact(machine, object)?;
    let decimal =
        written.as_number().and_then(Number::as_rational).filter(|_| object.has_decimal());
    let Some(decimal) = decimal.map(|it| it.into_owned()).filter(|it| !it.is_integer()) else {
        return Ok(written);
    };
    let last_place = match object.as_number() {
        Some(Number::Approximate(z)) => {
            Some(Real::Enclosed(&z.re).significant(machine.modes.style.digits)?.place)
        }
        _ => last_place(&decimal)?,
    };
    let Some(place) = last_place else { return Ok(written) };
    let (size, half) = (decimal.abs(), Rational::power_of_ten(place)? * Rational::HALF);
    let simplest = simplest_from(&size - &half, size + half)?;
    Ok(if decimal.is_negative() { -simplest } else { simplest }.into())
}

/// The exponent of the last digit; `None` if the digits never end, as those of `1.0/3` do.
fn last_place(decimal: &Rational) -> math::Result<Option<i64>> {
    let (mut below, mut place) = (decimal.denominator().clone(), 0);
    while !below.is_one() {
        budget::poll()?;
        let shared = below.gcd(&10.into());
        if shared.is_one() {
            return Ok(None);
        }
        (below, place) = (&below / &shared, place - 1);
    }
    Ok(Some(place))
}

/// The fraction with the least denominator from `low` up to, but not including, `high`. Both are positive.
fn simplest_from(mut low: Rational, high: Rational) -> math::Result<Rational> {
    // Each pair is the last two numerators or denominators of the convergents.
    let (mut p, mut q) = ([Integer::ZERO, Integer::ONE], [Integer::ONE, Integer::ZERO]);
    // A reciprocal exchanges the ends, and with them the one that counts. `None` is infinity.
    let (mut high, mut has_low) = (Some(high), true);
    loop {
        budget::poll()?;
        let least = if has_low { low.ceil() } else { low.floor() + Integer::ONE };
        let whole = Rational::from(least.clone());
        let beyond = high.filter(|high| whole > *high || has_low && whole == *high);
        let term = if beyond.is_some() { low.floor() } else { least };
        [p, q] = [p, q].map(|[older, old]| [old.clone(), &term * &old + older]);
        let Some(old_high) = beyond else { return Rational::new(p[1].clone(), q[1].clone()) };
        let term = Rational::from(term);
        high = (low - &term).recip().ok();
        (low, has_low) = ((old_high - &term).recip()?, !has_low);
    }
}
