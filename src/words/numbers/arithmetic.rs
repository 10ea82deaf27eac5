//! The four operations, powers, and rounding.

use crate::machine::{Form, Machine, Result, Subject, Word, is, overload};
use crate::math::Error;
use crate::math::expr::{Expr, Function};
use crate::math::number::{Integer, Number, Rational};
use crate::object::{Lambda, Object};
use crate::words::algebra::equations::Operand::{Both, Sides};
use crate::words::algebra::equations::{Equation, on_both_sides};

/// The overloads of an arithmetic word, followed by those that make it work on equations and on functions.
macro_rules! lifted {
    ($word:literal, $($overload:expr),+) => {
        &[
            $($overload,)+
            overload!(|m, a: Equation, b: Equation| on_both_sides(m, $word, &[Sides(a), Sides(b)])),
            overload!(|m, a: Equation, b: Expr| on_both_sides(m, $word, &[Sides(a), Both(b.into())])),
            overload!(|m, a: Expr, b: Equation| on_both_sides(m, $word, &[Both(a.into()), Sides(b)])),
            overload!(|m, f: Lambda, g: Lambda| pointwise(m, $word, &[Object::Function(f), Object::Function(g)])),
            overload!(|m, f: Lambda, b: Expr| pointwise(m, $word, &[Object::Function(f), b.into()])),
            overload!(|m, a: Expr, g: Lambda| pointwise(m, $word, &[a.into(), Object::Function(g)])),
        ]
    };
}

const CONJUGATE: &str = "Multiplying above and below by the conjugate makes the denominator real.";

pub static SUBJECT: Subject = Subject {
    title: "Arithmetic",
    words: &[
        Word::computes("+", "Add")
            .suits_pair(is::real, 5)
            .does(lifted!(
                "+",
                overload!(|m, a: Expr, b: Expr| collected(m, a.plus(&b)?, &[&a, &b], "terms")),
                overload!(|m, a: Number, b: Number| {
                    say_sum(m, &a, &b);
                    finish(m, a.plus(&b)?)
                })
            ))
            .symbolic()
            .examples(&[("1/3 1/6 +", "1/2"), ("0.1 0.2 +", "0.3"), ("x x +", "'2*x'")])
            .synonyms("plus, add")
            .topics("addition, sum"),
        Word::computes("-", "Subtract the top from the second")
            .does(lifted!(
                "-",
                overload!(|m, a: Expr, b: Expr| collected(m, a.minus(&b)?, &[&a, &b], "terms")),
                overload!(|m, a: Number, b: Number| {
                    say_sum(m, &a, &b.negated());
                    finish(m, a.minus(&b)?)
                })
            ))
            .symbolic()
            .examples(&[("7 9 -", "-2"), ("'x+3=5' 3 -", "'x = 2'")])
            .synonyms("minus, subtract")
            .topics("subtraction, difference, take away"),
        Word::computes("*", "Multiply")
            .suits_pair(is::real, 5)
            .does(lifted!(
                "*",
                overload!(|m, a: Expr, b: Expr| collected(m, a.times(&b)?, &[&a, &b], "powers")),
                overload!(|m, a: Number, b: Number| {
                    say_product(m, &a, &b);
                    finish(m, a.times(&b)?)
                })
            ))
            .symbolic()
            .examples(&[("6 7 *", "42"), ("2 sqrt 6 sqrt *", "'2*sqrt(3)'")])
            .synonyms("times, multiply, mul")
            .topics("multiplication, product"),
        Word::computes("/", "Divide the second by the top")
            .does(lifted!(
                "/",
                overload!(|m, a: Expr, b: Expr| {
                    if !b.is_constant() {
                        m.say(|m| format!("This assumes that {} != 0.", m.show(b.clone())));
                    }
                    collected(m, a.over(&b)?, &[&a, &b], "powers")
                }),
                overload!(|m, a: Number, b: Number| {
                    if !b.is_real() {
                        m.say(|_| CONJUGATE);
                    } else if m.is_watched() {
                        say_product(m, &a, &b.recip()?);
                    }
                    finish(m, a.over(&b)?)
                })
            ))
            .symbolic()
            .examples(&[("6 4 /", "3/2"), ("1.0 3 /", "0.333333333333")])
            .synonyms("divide, div")
            .topics("division, quotient, fraction, ratio"),
        Word::computes("^", "Raise to a power; an odd root of a negative real is real")
            .does(lifted!(
                "^",
                overload!(|m, base: Expr, exponent: Expr| power(m, &base, &exponent))
            ))
            .symbolic()
            .examples(&[("2 100 ^", "1267650600228229401496703205376"), ("-8 1/3 ^", "-2")])
            .synonyms("pow, raise")
            .topics("power, exponent, exponentiation, cubed"),
        Word::computes("neg", "Change the sign")
            .does(&[
                overload!(|m, x: Expr| {
                    m.say(|_| "The opposite is what must be added to get 0.");
                    Ok(x.negated()?)
                }),
                overload!(|m, a: Equation| on_both_sides(m, "neg", &[Sides(a)])),
                overload!(|m, f: Lambda| pointwise(m, "neg", &[Object::Function(f)])),
            ])
            .symbolic()
            .examples(&[("5 neg", "-5")])
            .synonyms("negate")
            .topics("negative, opposite, change sign, minus"),
        Word::computes("inv", "One divided by it")
            .suits(&[(is::fraction, 6), (is::decimal, 3), (is::complex, 4)])
            .does(&[
                overload!(|m, x: Expr| {
                    m.say(|_| {
                        if x.is_complex_constant() {
                            CONJUGATE
                        } else {
                            "Numerator and denominator trade places."
                        }
                    });
                    Ok(x.recip()?)
                }),
                overload!(|m, a: Equation| on_both_sides(m, "inv", &[Sides(a)])),
            ])
            .symbolic()
            .examples(&[("4 inv", "1/4")])
            .synonyms("inverse, invert, reciprocal, recip")
            .topics("one over, 1/x"),
        Word::computes("sqrt", "The square root")
            .suits(&[(is::integer, 4), (is::fraction, 4), (is::decimal, 4)])
            .does(&[
                overload!(|m, x: Expr| power(m, &x, &Rational::HALF.into())),
                overload!(|m, a: Equation| on_both_sides(m, "sqrt", &[Sides(a)])),
            ])
            .symbolic()
            .examples(&[
                ("12 sqrt", "'2*sqrt(3)'"),
                ("-4 sqrt", "2*i"),
                ("2.0 sqrt", "1.41421356237"),
            ])
            .synonyms("squareroot")
            .topics("radical, surd"),
        Word::computes("root", "The nth root")
            .does(&[
                overload!(|m, x: Expr, n: Expr| power(m, &x, &n.recip()?)),
                overload!(|m, a: Equation, n: Expr| on_both_sides(
                    m,
                    "root",
                    &[Sides(a), Both(n.into())]
                )),
            ])
            .symbolic()
            .examples(&[("-27 3 root", "-3")])
            .synonyms("nthroot, cbrt, xroot")
            .topics("cube root, radical"),
        Word::computes("abs", "The distance from zero")
            .suits(&[(is::complex, 9)])
            .does(&[
                overload!(|m, x: Expr| {
                    m.say(|_| match x.is_complex_constant() {
                        true => {
                            "By Pythagoras, a + b*i lies at the distance sqrt(a^2 + b^2) from 0."
                        }
                        false => "What is negative changes its sign, and the rest stays as it is.",
                    });
                    Ok(Function::Abs.of(&x)?)
                }),
                overload!(|m, a: Equation| on_both_sides(m, "abs", &[Sides(a)])),
            ])
            .symbolic()
            .examples(&[("-3 abs", "3"), ("3+4i abs", "5")])
            .synonyms("absolute, fabs")
            .topics("absolute value, modulus, magnitude"),
        Word::computes("sign", "-1, 0 or 1; for a complex number, its direction")
            .does(&[overload!(|m, x: Expr| whole(
                m,
                Function::Sign,
                &x,
                "The sign comes from comparing with zero."
            ))])
            .symbolic()
            .examples(&[("3-pi sign", "-1")])
            .synonyms("sgn, signum")
            .topics("positive or negative"),
        Word::computes("mod", "The remainder, with the sign of the divisor")
            .does(&[overload!(|m, a: Expr, b: Expr| {
                say_division(m, &a, &b)?;
                Ok(Function::Mod.call(vec![a, b])?)
            })])
            .symbolic()
            .examples(&[("-7 3 mod", "2"), ("7.5 2 mod", "1.5")])
            .synonyms("modulo, rem, remainder")
            .topics("modulus, clock arithmetic"),
        Word::computes("idiv", "The quotient, rounded down")
            .does(&[overload!(|m, a: Expr, b: Expr| {
                say_division(m, &a, &b)?;
                whole(
                    m,
                    Function::Floor,
                    &a.over(&b)?,
                    "The quotient is rounded down, so the remainder has the divisor's sign.",
                )
            })])
            .symbolic()
            .examples(&[("-7 2 idiv", "-4")])
            .synonyms("quotient, quo")
            .topics("integer division, whole division"),
        Word::computes("floor", "Round down")
            .suits(&[(is::fraction, 4)])
            .does(&[overload!(|m, x: Expr| whole(
                m,
                Function::Floor,
                &x,
                "The floor is the greatest integer that is not above the number."
            ))])
            .symbolic()
            .examples(&[("-2.5 floor", "-3"), ("pi floor", "3")])
            .synonyms("rounddown")
            .topics("integer part, truncate"),
        Word::computes("ceil", "Round up")
            .does(&[overload!(|m, x: Expr| whole(
                m,
                Function::Ceil,
                &x,
                "The ceiling is the least integer that is not below the number."
            ))])
            .symbolic()
            .examples(&[("2.1 ceil", "3")])
            .synonyms("ceiling, roundup")
            .topics("next integer"),
        Word::computes("round", "Round to the nearest integer; a half goes away from zero")
            .suits(&[(is::decimal, 6), (is::fraction, 5), (is::constant, 5)])
            .does(&[overload!(|m, x: Expr| whole(
                m,
                Function::Round,
                &x,
                "The nearest integer is taken, and a half goes away from zero."
            ))])
            .symbolic()
            .forms(&[Form::Call("round(x, places)", "roundto(x, places)")])
            .examples(&[("2.5 round", "3")])
            .topics("rounding, nearest whole number"),
        Word::computes("min", "The lesser of two reals")
            .does(&[overload!(|m, a: Expr, b: Expr| extreme(m, Function::Min, a, b))])
            .symbolic()
            .forms(&[Form::Folded])
            .examples(&[("pi 22/7 min", "'pi'")])
            .synonyms("minimum")
            .topics("smallest, least, lowest"),
        Word::computes("max", "The greater of two reals")
            .does(&[overload!(|m, a: Expr, b: Expr| extreme(m, Function::Max, a, b))])
            .symbolic()
            .forms(&[Form::Folded])
            .examples(&[("pi 22/7 max", "22/7")])
            .synonyms("maximum")
            .topics("largest, greatest, biggest, highest"),
        Word::computes("%", "So many percent of an amount")
            .does(&[overload!(|m, amount: Expr, percent: Expr| {
                m.say(|m| {
                    format!(
                        "A percent is a hundredth: {} * {} / 100.",
                        m.show(amount.clone()),
                        m.show(percent.clone())
                    )
                });
                Ok(Expr::product([amount, percent, Expr::ratio(1, 100)])?)
            })])
            .examples(&[("80 15 %", "12")])
            .synonyms("percent, percentage")
            .topics("discount, tip, tax"),
        Word::computes("%ch", "The change from the old value to the new one, in percent")
            .does(&[overload!(|m, old: Expr, new: Expr| {
                let change = new.minus(&old)?;
                m.say(|m| {
                    format!(
                        "The change is {}, measured in hundredths of the old value {}.",
                        m.show(change.clone()),
                        m.show(old.clone())
                    )
                });
                Ok(change.over(&old)?.times(&100.into())?)
            })])
            .examples(&[("80 100 %ch", "25")])
            .synonyms("percentchange")
            .topics("percentage increase, decrease, growth"),
    ],
};

fn pointwise(machine: &mut Machine, word: &str, operands: &[Object]) -> Result<Object> {
    machine.say(|_| "Functions combine point by point: the operation is done on their values.");
    machine.pointwise(word, operands)
}

fn collected(machine: &mut Machine, result: Expr, operands: &[&Expr], parts: &str) -> Result<Expr> {
    let count =
        |expr: &Expr| if parts == "terms" { expr.terms().len() } else { expr.factors().len() };
    if count(&result) < operands.iter().map(|operand| count(operand)).sum() {
        machine.say(|_| format!("Like {parts} are collected."));
    }
    Ok(result)
}

fn finish(machine: &mut Machine, result: Number) -> Result<Object> {
    let result = Object::Number(result.shortened(machine.modes.style.digits_needed())?);
    machine.say_exactness(&result);
    Ok(result)
}

/// The two operands of a step that is worth showing as one on fractions.
fn fractions(a: &Number, b: &Number) -> Option<(Rational, Rational)> {
    let has_fraction = matches!((a, b), (Number::Fraction(_), _) | (_, Number::Fraction(_)))
        && !a.is_decimal()
        && !b.is_decimal();
    Some((a.as_rational()?.into_owned(), b.as_rational()?.into_owned())).filter(|_| has_fraction)
}

fn say_sum(machine: &mut Machine, a: &Number, b: &Number) {
    if machine.is_watched()
        && let Some((a, b)) = fractions(a, b)
    {
        let common = a.denominator().lcm(b.denominator());
        let [first, second] =
            [&a, &b].map(|part| part.numerator() * (&common / part.denominator()));
        let (sign, total) = (if second.is_negative() { '-' } else { '+' }, &first + &second);
        machine.say(|m| {
            let [first, second, total, common] = [first, second.abs(), total.clone(), common.clone()].map(|n| m.show(n));
            format!("Over the least common denominator {common} this is {first}/{common} {sign} {second}/{common} = {total}/{common}.")
        });
        say_reduction(machine, &total, &common);
    }
}

fn say_product(machine: &mut Machine, a: &Number, b: &Number) {
    if !a.is_real() && !b.is_real() {
        machine.say(|_| "As i^2 = -1, (a + b*i)*(c + d*i) is a*c - b*d + (a*d + b*c)*i.");
    }
    if machine.is_watched()
        && let Some((a, b)) = fractions(a, b)
    {
        say_reduction(
            machine,
            &(a.numerator() * b.numerator()),
            &(a.denominator() * b.denominator()),
        );
    }
}

fn say_reduction(machine: &mut Machine, above: &Integer, below: &Integer) {
    machine.say(|m| {
        let shared = above.gcd(below);
        let [top, bottom, gcd, new_top, new_bottom] = [above.clone(), below.clone(), shared.clone(), above / &shared, below / &shared].map(|n| m.show(n));
        match shared.is_one() {
            true => format!("{top}/{bottom} is in lowest terms, as gcd({top}, {bottom}) = 1."),
            false => format!("{top}/{bottom} is reduced by dividing both parts by their gcd, {gcd}, which leaves {new_top}/{new_bottom}."),
        }
    });
}

fn power(machine: &mut Machine, base: &Expr, exponent: &Expr) -> Result<Expr> {
    let result = base.pow(exponent)?;
    match (base.as_rational(), exponent.as_rational()) {
        _ if !machine.is_watched() => {}
        (Some(base), Some(exponent)) if base.is_zero() && exponent.is_zero() => {
            machine.say(|_| "0^0 is the empty product, 1.")
        }
        (Some(_), Some(exponent)) if exponent.is_integer() => {
            machine.say(|_| "The power is computed by repeated squaring.")
        }
        (Some(base), Some(exponent)) => {
            if base.is_negative() {
                let is_odd = !exponent.denominator().is_even();
                machine.say(|_| {
                    if is_odd {
                        "An odd root of a negative real is real."
                    } else {
                        "An even root of a negative real is complex, as i^2 = -1."
                    }
                });
            }
            let (coefficient, roots) = result.split_coefficient();
            machine.say(|m| match roots {
                [] => "The number is a perfect power, so the root comes out exactly.".into(),
                _ if coefficient.is_one() => {
                    "No whole power of a factor comes out from under the root.".into()
                }
                _ => format!(
                    "The number is factored, and whole powers come out from under the root as {}.",
                    m.show(coefficient.clone())
                ),
            });
        }
        _ => {}
    }
    Ok(result)
}

/// A function whose value is an integer, whether the argument is a decimal or not.
fn whole(
    machine: &mut Machine,
    function: Function,
    x: &Expr,
    definition: &'static str,
) -> Result<Object> {
    machine.say(|_| definition);
    let value = function.of(x)?;
    if value.is_constant() && value.argument_of(function).is_some() {
        return Err(Error::undecided("on which side of a jump the value lies").into());
    }
    let is_decimal = value.as_integer().is_none() && function == Function::Sign && x.has_decimal();
    machine.settle(
        value.as_number().map_or_else(|| value.clone(), |n| n.with_decimal(false).into()),
        is_decimal,
    )
}

fn say_division(machine: &mut Machine, a: &Expr, b: &Expr) -> Result<()> {
    machine.explain(|m, why| {
        let quotient = Function::Floor.of(&a.over(b)?)?;
        if quotient.as_integer().is_some() {
            let remainder = a.minus(&quotient.times(b)?)?;
            let [a, b, quotient, remainder] =
                [a.clone(), b.clone(), quotient, remainder].map(|part| m.show(part));
            why.say(format!("{b} goes {quotient} times into {a}, and leaves {remainder}."));
        }
        Ok(())
    })
}

fn extreme(machine: &mut Machine, function: Function, a: Expr, b: Expr) -> Result<Object> {
    let value = function.call(vec![a, b])?;
    machine.say(|_| "The two are compared by the sign of their difference.");
    machine.settle(value, false)
}
