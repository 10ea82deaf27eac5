//! Words that are made of others: the HP's short ones, and those behind the usual forms of calls.

use crate::budget;
use crate::machine::{Count, Error, Machine, Result, Subject, Word, overload};
use crate::math::Name;
use crate::math::number::{Integer, Rational};
use crate::object::Object;

pub static SUBJECT: Subject = Subject {
    title: "Shorthands",
    words: &[
        Word::computes("chs", "Change the sign: the HP's name for `neg`")
            .added()
            .does(&[overload!(|m, x: Object| {
                m.say(|_| "The opposite is what must be added to get 0.");
                m.compute("neg", [x])
            })])
            .symbolic()
            .examples(&[("5 chs", "-5"), ("chs*2", "'2*chs'")])
            .topics("negative, opposite, +/-"),
        Word::computes("sq", "The square")
            .added()
            .does(&[overload!(|m, x: Object| {
                m.say(|_| "The square is the product with itself.");
                m.compute("^", [x, 2i64.into()])
            })])
            .symbolic()
            .examples(&[("3 sq", "9"), ("sq(x + 1)", "'(x + 1)^2'")])
            .synonyms("squared, sqr")
            .topics("second power"),
        Word::computes("logbase", "The logarithm to any base")
            .added()
            .does(&[overload!(|m, x: Object, base: Object| logarithm(m, x, base))])
            .examples(&[
                ("64 2 logbase", "6"),
                ("log(8, 4)", "3/2"),
                ("log(x, 3)", "'ln(x)/ln(3)'"),
            ])
            .synonyms("logb")
            .topics("change of base"),
        Word::computes("roundto", "Round to a number of decimal places")
            .added()
            .does(&[overload!(|m, x: Object, places: Integer| rounded(m, x, places))])
            .examples(&[("2/3 2 roundto", "0.67"), ("round(1234, -2)", "1200")])
            .topics("decimals, nearest hundredth"),
        Word::computes("diffn", "The nth derivative with respect to a variable")
            .added()
            .does(&[
                overload!(|m, f: Object, x: Name, n: Count| derivative(m, f, (0..n.0).map(|_| x))),
                overload!(|m, f: Object, x: Name, y: Name| {
                    if !m.tree(&f).free_names().contains(&y) {
                        let order = m.show(Object::symbol(y));
                        return Err(Error::new(format!(
                            "{order} is neither a natural number nor a variable of the formula"
                        )));
                    }
                    derivative(m, f, [x, y].into_iter())
                }),
            ])
            .examples(&[("'x^4' x 2 diffn", "'12*x^2'"), ("diff(x^2*y^3, x, y)", "'6*x*y^2'")])
            .topics("second derivative, higher derivative"),
    ],
};

/// Differentiates with respect to each of the variables in turn.
fn derivative(
    machine: &mut Machine,
    mut f: Object,
    variables: impl Iterator<Item = Name>,
) -> Result<Object> {
    const STEPS_TOLD: usize = 20;
    const HIGHEST_ORDER: usize = 1_000;
    machine.say(|_| "Each derivative is that of the one before it, starting from the formula.");
    let mut variables = variables.enumerate().peekable();
    while let Some((step, x)) = variables.next() {
        budget::poll()?;
        if step == HIGHEST_ORDER {
            return Err(Error::new("the order of a derivative is limited to 1,000"));
        }
        let next = machine.compute("diff", [f.clone(), Object::symbol(x)])?;
        if step < STEPS_TOLD {
            machine.say(|m| {
                let [before, after] = [&f, &next].map(|it| m.show(it.clone()));
                format!("The derivative of {before} with respect to {x} is {after}.")
            });
        }
        // What is its own derivative stays so, unless the variable changes.
        if std::mem::replace(&mut f, next) == f && variables.peek() == Some(&(step + 1, x)) {
            break;
        }
    }
    Ok(f)
}

fn rounded(machine: &mut Machine, x: Object, places: Integer) -> Result<Object> {
    let scale = machine.compute("^", [10i64.into(), places.clone().into()])?;
    machine.say(|m| {
        format!("It is multiplied by {}, rounded, and divided again.", m.show(scale.clone()))
    });
    let scaled = machine.compute("*", [x, scale.clone()])?;
    let (whole, ten) = (machine.compute("round", [scaled])?, Rational::from(10));
    let ten = machine.settle(ten.into(), true)?;
    let scale = machine.compute("^", [ten, places.into()])?;
    machine.compute("/", [whole, scale])
}

fn logarithm(machine: &mut Machine, x: Object, base: Object) -> Result<Object> {
    let positive = |it: &Object| {
        let value = it.as_number()?.as_rational()?.into_owned();
        (!value.is_negative() && !value.is_zero()).then_some(value)
    };
    if base == 1i64.into() {
        return Err(crate::math::Error::undefined("a logarithm to base 1").into());
    }
    if let Some((value, radix)) = positive(&x).zip(positive(&base))
        && let Some(exponent) = rational_exponent(&value, &radix)?
    {
        machine.say(|m| {
            let [base, exponent, x] =
                [base.clone(), exponent.clone().into(), x.clone()].map(|it| m.show(it));
            format!("{base} to the power {exponent} is exactly {x}.")
        });
        return machine.settle(exponent.into(), x.has_decimal() || base.has_decimal());
    }
    machine.say(|_| "By the change of base, this is ln(x)/ln(base).");
    let [x, base] = if x.has_decimal() || base.has_decimal() {
        [machine.compute("num", [x])?, machine.compute("num", [base])?]
    } else {
        [x, base]
    };
    let logarithms = [machine.compute("ln", [x])?, machine.compute("ln", [base])?];
    machine.compute("/", logarithms)
}

/// The fraction r with base^r = x, if it has a small denominator. The sizes suggest it, and exact powers prove it.
fn rational_exponent(x: &Rational, base: &Rational) -> Result<Option<Rational>> {
    const MOST_BITS: f64 = 1e7;
    let height = |it: &Rational| it.numerator().log2().max(it.denominator().log2());
    let (size, ratio) = (height(x), height(x) / height(base));
    // If base^(p/q) is rational, the base is a qth power, and so has at least q bits.
    let most = height(base).min(MOST_BITS / size.max(1.0)).ceil() as i64;
    for q in 1..=most {
        let p = (ratio * q as f64).round();
        if (ratio * q as f64 - p).abs() < 1e-6 {
            budget::poll()?;
            let (power, target) = (base.pow(&Integer::from(p as i64))?, x.pow(&Integer::from(q))?);
            let sign = if power == target { 1 } else { -1 };
            if power == target || &power * &target == Rational::from(1) {
                return Ok(Some(Rational::of(sign * p as i64, q)));
            }
        }
    }
    Ok(None)
}
