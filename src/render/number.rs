//! Numbers as text.

use super::{Notation, Style};
use crate::math::Result;
use crate::math::number::decimal::{Digits, Real, WHOLE_DIGITS};
use crate::math::number::{Integer, Number};

/// The powers of ten of a leading digit that are written without an exponent.
const POSITIONAL: std::ops::Range<i64> = -6..21;

pub fn integer(n: &Integer, style: &Style) -> Result<String> {
    let prefix = match style.radix {
        2 => "0b",
        8 => "0o",
        16 => "0x",
        _ => "",
    };
    Ok([if n.is_negative() { "-" } else { "" }, prefix, &n.try_digits(style.radix)?].concat())
}

/// A number in its plain form.
pub fn number(number: &Number, style: &Style) -> Result<String> {
    Ok(match (number, number.as_approximate()) {
        (Number::Integer(n), _) => integer(n, style)?,
        (Number::Fraction(q), _) => {
            format!("{}/{}", integer(q.numerator(), style)?, integer(q.denominator(), style)?)
        }
        (Number::Decimal(q), _) => decimal(Real::Exact(q), style)?,
        (_, Some(ball)) if ball.im.is_zero() => decimal(Real::Enclosed(&ball.re), style)?,
        _ => complex(number, style)?,
    })
}

fn complex(z: &Number, style: &Style) -> Result<String> {
    let (re, im) = z.parts();
    let sign = if im.is_negative() {
        "-"
    } else if re.is_zero() {
        ""
    } else {
        "+"
    };
    let size = number(&if im.is_negative() { im.negated() } else { im }, style)?;
    let (above, below) = size.split_at(size.find('/').unwrap_or(size.len()));
    let real = if re.is_zero() { String::new() } else { number(&re, style)? };
    Ok(if above == "1" {
        format!("{real}{sign}i{below}")
    } else {
        format!("{real}{sign}{above}*i{below}")
    })
}

fn decimal(value: Real, style: &Style) -> Result<String> {
    let scientific = |places: u32, step| write(&value.significant(places + 1)?, Some(step));
    match (style.notation, value) {
        (Notation::Standard, Real::Exact(exact))
            if let Some(digits) = Digits::whole(exact, WHOLE_DIGITS)? =>
        {
            write(&digits, (!POSITIONAL.contains(&leading(&digits))).then_some(1))
        }
        (Notation::Standard, _) => {
            let digits = value.significant(style.digits)?;
            let is_positional = POSITIONAL.contains(&leading(&digits))
                && digits.place <= 0
                && !digits.significand.is_zero();
            write(&digits, (!is_positional).then_some(1))
        }
        (Notation::Fixed(places), _) => {
            // As on the HP-48, what is too large or would show as zero gets an exponent.
            let first = value.significant(1)?;
            let is_in_range = first.significand.is_zero()
                || (-i64::from(places) - 1..=POSITIONAL.end).contains(&first.place);
            match if is_in_range { value.at_place(-i64::from(places))? } else { None } {
                Some(digits) if digits.significand.is_zero() == first.significand.is_zero() => {
                    write(&digits, None)
                }
                _ => scientific(places, 1),
            }
        }
        (Notation::Scientific(places), _) => scientific(places, 1),
        (Notation::Engineering(places), _) => scientific(places, 3),
    }
}

/// The power of ten of the first digit, found without writing out a long significand.
fn leading(digits: &Digits) -> i64 {
    let count = match digits.significand.bits() {
        ..=400 => digits.significand.digits(10).len() as i64,
        _ => {
            let estimate = (digits.significand.log2() * std::f64::consts::LOG10_2).round();
            let is_below = Integer::from(10)
                .pow(estimate as u64)
                .is_ok_and(|power| digits.significand.abs() < power);
            estimate as i64 + i64::from(!is_below)
        }
    };
    digits.place + count - 1
}

/// Writes the digits with an exponent that is a multiple of `step`, or without one.
fn write(digits: &Digits, step: Option<i64>) -> Result<String> {
    let figures = digits.significand.try_digits(10)?;
    let first = digits.place + figures.len() as i64 - 1;
    // Engineering notation may not pad with zeros that are not known, so it moves the point the other way.
    let exponent = step.map_or(0, |step| {
        let below = first - first.rem_euclid(step);
        if below < digits.place { below + step } else { below }
    });
    let zeros = |count: i64| "0".repeat(count.unsigned_abs() as usize);
    let body = match first - exponent + 1 {
        whole @ ..=0 => format!("0.{}{figures}", zeros(whole)),
        whole if whole >= figures.len() as i64 => {
            format!("{figures}{}", zeros(whole - figures.len() as i64))
        }
        whole => format!("{}.{}", &figures[..whole as usize], &figures[whole as usize..]),
    };
    let sign = if digits.significand.is_negative() { "-" } else { "" };
    Ok(if step.is_some() { format!("{sign}{body}e{exponent}") } else { format!("{sign}{body}") })
}

/// A number that stands in a typed formula, where `2.0` must stay a decimal.
pub fn leaf(value: &Number, style: &Style) -> Result<String> {
    let text = number(value, style)?;
    Ok(
        if value.is_decimal() && value.is_exact() && text.bytes().all(|byte| byte.is_ascii_digit())
        {
            text + ".0"
        } else {
            text
        },
    )
}

/// A number for another program: like `leaf`, but a decimal that ends is written out however long it is.
pub fn unrounded(value: &Number, style: &Style) -> Result<String> {
    let Number::Decimal(exact) = value else { return leaf(value, style) };
    match Digits::whole(exact, (exact.height() as u32).max(WHOLE_DIGITS))? {
        Some(digits) if digits.significand.bits() > 90 => {
            write(&digits, (digits.place >= 0 || leading(&digits) < POSITIONAL.start).then_some(1))
        }
        _ => leaf(value, style),
    }
}
