//! What the words of arithmetic do with quantities, percentages and dates.

use super::arithmetic::{of_angle, on_value, operate, raised, share};
use super::conversion::exactly_in;
use crate::machine::{Error, Scalar, Subject, Word, argument, overload};
use crate::math::daily::unit::Unit;
use crate::math::expr::Expr;
use crate::object::{Object, Percentage, Quantity};
use crate::syntax::Bracket;
use crate::words::workspace::objects::type_word;

/// What has rules of its own in arithmetic.
struct Special(Object);
/// What can meet it.
struct Operand(Object);
struct Single(Object);

fn is_operand(object: &Object) -> bool {
    object.is_measured()
        || matches!(object, Object::Number(_) | Object::Formula(_) | Object::Interval(_))
}

fn is_array(object: &Object) -> bool {
    matches!(object, Object::Vector(_) | Object::Matrix(_))
}

/// Whether `=` has rules here for the two.
pub fn are_comparable(a: &Object, b: &Object) -> bool {
    (a.is_measured() || b.is_measured()) && is_operand(a) && is_operand(b)
}

/// An operand that is no array.
struct Plain(Object);
struct Range(Object);

argument!(Special, "a quantity, percentage or date", 9, it if it.is_measured() || is_array(it) && it.has_unit() => Special(it.clone()));
argument!(Operand, "a number or the like", 0, it if is_operand(it) || is_array(it) => Operand(it.clone()));
argument!(Single, "a quantity, percentage or date", 4, it if it.is_measured() => Single(it.clone()));
argument!(Plain, "a number or the like", 1, it if is_operand(it) => Plain(it.clone()));
argument!(Range, "an interval", 3, it @ Object::Interval(_) => Range(it.clone()));

macro_rules! binary {
    ($special:ident $other:ident, $word:literal, $help:literal, $($input:literal => $output:literal),+) => {
        Word::computes($word, $help)
            .does(&[
                overload!(|m, a: $special, b: $other| operate(m, $word, a.0, b.0)),
                overload!(|m, a: $other, b: $special| operate(m, $word, a.0, b.0)),
            ])
            .examples(&[$(($input, $output)),+])
    };
    ($word:literal, $($rest:tt)+) => { binary!(Single Plain, $word, $($rest)+) };
}

macro_rules! unary {
    ($how:ident, $word:literal, $help:literal, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .does(&[overload!(|m, x: Quantity| $how(m, $word, x))])
            .examples(&[($input, $output)])
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Arithmetic with units and percentages",
    words: &[
        binary!(Special Operand, "+", "Add in the left unit; a percentage is relative to the other operand",
            "5_km 300_m +" => "5.3_km", "80 25% +" => "100", "date(\"2026-12-21\") 30_d +" => "date(\"2027-01-20\")"),
        binary!(Special Operand, "-", "Subtract in the left unit; two dates give the time between them",
            "30_degC 20_degC -" => "10_K", "1000 20% -" => "800"),
        binary!(Special Operand, "*", "Multiply values and units, and cancel what can be cancelled",
            "60_km/h 30_min *" => "30_km", "80 20% *" => "16"),
        binary!(Special Operand, "/", "Divide values and units, and cancel what can be cancelled",
            "100_km 2_h /" => "50_km/h"),
        binary!("^", "Raise the value and the unit to a power", "3_m 2 ^" => "9_m^2"),
        binary!("root", "The nth root of the value and the unit", "8_L 3 root" => "0.2_m"),
        binary!("mod", "What is left of a quantity", "100_min 1_h mod" => "40_min"),
        binary!("idiv", "How often one quantity fits in another", "1_m 1_ft idiv" => "3"),
        binary!("%ch", "The change between two quantities, in percent", "1_km 1500_m %ch" => "50"),
        binary!("interval", "The interval between two quantities", "1_m 150_cm interval" => "[1..1.5]_m"),
        binary!("=", "Whether two quantities or dates are equal, whatever their units or zones", "1_in 2.54_cm =" => "true"),
        binary!("!=", "Whether two quantities or dates differ", "1_kB 1_KiB !=" => "true"),
        binary!("<", "Whether a quantity is less, or a date earlier", "1_yd 1_m <" => "true"),
        binary!(">", "Whether a quantity is greater, or a date later", "20_degC 70_degF >" => "false"),
        binary!("<=", "Whether a quantity or date is at most another", "60_s 1_min <=" => "true"),
        binary!(">=", "Whether a quantity or date is at least another", "1_lb 1_kg >=" => "false"),
        binary!("min", "The lesser quantity, or the earlier date", "1_m 3_ft min" => "3_ft"),
        binary!("max", "The greater quantity, or the later date", "1_m 3_ft max" => "1_m"),
        Word::computes("plusminus", "The interval of a value and its margin; also written with the sign ±")
            .added()
            .does(&[
                overload!(|m, value: Expr, margin: Expr| {
                    if margin.sign()? == Some(std::cmp::Ordering::Less) {
                        return Err(Error::new("a margin cannot be negative"));
                    }
                    m.say(|_| "The interval reaches equally far to both sides.");
                    let ends = vec![value.minus(&margin)?.into(), value.plus(&margin)?.into()];
                    Ok(Object::bracketed(Bracket::CLOSED, ends, m.angle())?)
                }),
                overload!(|m, range: Range, margin: Expr| {
                    m.say(|_| "The interval grows by the margin at both ends.");
                    let around_zero = m.compute("plusminus", [0i64.into(), margin.into()])?;
                    m.compute("+", [range.0, around_zero])
                }),
                overload!(|m, value: Single, margin: Plain| operate(m, "plusminus", value.0, margin.0)),
                overload!(|m, value: Plain, margin: Single| operate(m, "plusminus", value.0, margin.0)),
            ])
            .examples(&[("5±0.1", "[4.9..5.1]"), ("100_ohm 5% plusminus", "[95..105]_ohm")])
            .topics("tolerance, uncertainty, error margin"),
        Word::computes("in", "Whether a quantity lies in an interval with a unit")
            .does(&[overload!(|m, x: Quantity, range: Quantity| {
                m.say(|_| format!("The value is taken in {}, the unit of the interval.", range.unit));
                let value = exactly_in(m, &x, &range.unit)?;
                m.compute("in", [value, range.value])
            })])
            .examples(&[("150_cm [1..2]_m in", "true")]),
        Word::computes("neg", "Change the sign of a quantity or a percentage")
            .does(&[
                overload!(|m, x: Quantity| on_value(m, "neg", x)),
                overload!(|m, x: Percentage| {
                    m.say(|_| "The opposite of a rise is a fall by as many percent.");
                    Ok(Object::from(Percentage(m.compute("neg", [x.0])?)))
                }),
            ])
            .examples(&[("5_m neg", "-5_m"), ("5% neg", "-5%")]),
        Word::computes("inv", "One divided by a quantity")
            .does(&[overload!(|m, x: Quantity| raised(m, x, -1, 1))])
            .examples(&[("4_m/s inv", "(1/4)_s/m")]),
        Word::computes("sqrt", "The square root of the value and the unit")
            .does(&[overload!(|m, x: Quantity| raised(m, x, 1, 2))])
            .examples(&[("16_m^2 sqrt", "4_m"), ("1_ha sqrt", "100_m")]),
        unary!(on_value, "abs", "The size of a quantity", "-3_m abs" => "3_m"),
        unary!(on_value, "floor", "Round a quantity down, in its unit", "2.7_m floor" => "2_m"),
        unary!(on_value, "ceil", "Round a quantity up, in its unit", "2.1_m ceil" => "3_m"),
        unary!(on_value, "round", "Round a quantity, in its unit", "2.5_m round" => "3_m"),
        unary!(on_value, "re", "The real part of a quantity", "(3+4i)_ohm re" => "3_ohm"),
        unary!(on_value, "im", "The imaginary part of a quantity", "(3+4i)_ohm im" => "4_ohm"),
        unary!(on_value, "conj", "The conjugate of a quantity", "(3+4i)_ohm conj" => "(3 - 4*i)_ohm"),
        unary!(on_value, "lo", "The lower end of a quantity's interval", "[1..2]_m lo" => "1_m"),
        unary!(on_value, "hi", "The upper end of a quantity's interval", "[1..2]_m hi" => "2_m"),
        unary!(on_value, "mid", "The middle of a quantity's interval", "[1..3]_m mid" => "2_m"),
        unary!(of_angle, "sin", "The sine of an angle with a unit", "30_deg sin" => "1/2"),
        unary!(of_angle, "cos", "The cosine of an angle with a unit", "1_turn cos" => "1"),
        unary!(of_angle, "tan", "The tangent of an angle with a unit", "50_gon tan" => "1"),
        unary!(of_angle, "cot", "The cotangent of an angle with a unit", "45_deg cot" => "1"),
        unary!(of_angle, "sec", "The secant of an angle with a unit", "60_deg sec" => "2"),
        unary!(of_angle, "csc", "The cosecant of an angle with a unit", "30_deg csc" => "2"),
        Word::computes("sign", "The sign of a quantity's value")
            .does(&[overload!(|m, x: Quantity| {
                m.say(|_| "The sign is that of the value.");
                m.compute("sign", [x.value])
            })])
            .examples(&[("-3_m sign", "-1")]),
        Word::computes("atan2", "The angle of a point whose coordinates have units")
            .does(&[overload!(|m, y: Quantity, x: Quantity| {
                m.say(|_| "In the same unit, only the ratio of the two counts.");
                let x = exactly_in(m, &x, &y.unit)?;
                m.compute("atan2", [y.value, x])
            })])
            .examples(&[("1_m 100_cm atan2", "'pi/4'")]),
        Word::computes("percentage", "So many percent, as an object; in a formula, the sign % after a number")
            .noun()
            .does(&[overload!(|m, count: Scalar| {
                m.say(|_| "Added or subtracted, a percentage is relative to the other operand. Elsewhere it is a hundredth.");
                Ok(Object::from(Percentage(count.0)))
            })])
            .examples(&[("20 percentage", "20%"), ("1000-20%", "800")])
            .topics("percent sign, discount, markup, vat"),
        Word::computes("partof", "A percentage or a fraction of a whole; in a formula, `of`")
            .added()
            .does(&[
                overload!(|m, part: Percentage, whole: Operand| share(m, &part, &whole.0)),
                overload!(|m, part: Plain, whole: Operand| {
                    m.say(|_| "A part of a whole is their product.");
                    let part = match part.0 {
                        Object::Quantity(part) => exactly_in(m, &part, &Unit::default())?,
                        part => part,
                    };
                    m.compute("*", [part, whole.0])
                }),
            ])
            .examples(&[("(17.5% of 240)", "42"), ("2/3 90_min partof", "60_min")])
            .topics("percent of, share, tip"),
        type_word!("Quantity", "The type of values with a unit").added().topics("kind, measurement"),
    ],
};
