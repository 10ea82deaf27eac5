//! Counting, common divisors, and modular arithmetic.

use crate::budget;
use crate::machine::{Form, Machine, Natural, Result, Subject, Word, counted, is, overload};
use crate::math::Trace;
use crate::math::expr::{Expr, Function};
use crate::math::number::modular::{self, Division};
use crate::math::number::{Integer, Rational, combinatorics};
use crate::object::{Explanation, Object};

pub static SUBJECT: Subject = Subject {
    title: "Integers",
    words: &[
        Word::computes("fact", "The factorial; between the integers, gamma(x + 1)")
            .aliases(&["!"])
            .does(&[overload!(|m, n: Expr| {
                if n.is_constant() {
                    m.say(|_| match n.as_integer() {
                        Some(_) => "n! is 1*2*...*n. It is built from its primes: p occurs floor(n/p) + floor(n/p^2) + ... times.",
                        None => "Between the integers, x! is gamma(x + 1).",
                    });
                }
                Ok(Function::Factorial.of(&n)?)
            })])
            .symbolic()
            .examples(&[("20 fact", "2432902008176640000")])
            .synonyms("factorial")
            .topics("arrangements, n!"),
        Word::computes("comb", "The number of ways to choose k of n things")
            .aliases(&["binomial"])
            .does(&[
                overload!(|m, n: Integer, k: Integer| {
                    m.say(|_| "There are n*(n - 1)*...*(n - k + 1) ways to choose in order, and each choice occurs in k! orders.");
                    Ok(combinatorics::binomial(&n, &k)?)
                }),
                overload!(|m, x: Rational, k: Natural| {
                    m.say(|_| "For any x, this is x*(x - 1)*...*(x - k + 1)/k!.");
                    let orders = Expr::from(combinatorics::factorial(&k.0)?);
                    let factors = (0..k.0.to::<u64>().unwrap_or(0)).map(|step| Expr::from(&x - Rational::from(step)));
                    Ok(Expr::product(factors)?.over(&orders)?)
                }),
            ])
            .symbolic()
            .called(&["nCr"])
            .examples(&[("52 5 comb", "2598960"), ("1/2 3 comb", "1/16")])
            .synonyms("choose, ncr, combinations")
            .topics("binomial coefficient, Pascal's triangle"),
        Word::computes("perms", "The number of ways to choose k of n things in order")
            .does(&[overload!(|m, n: Natural, k: Natural| {
                m.say(|_| "There are n choices for the first place, n - 1 for the second, and so on for k places.");
                Ok(combinatorics::falling_factorial(&n.0, &k.0)?)
            })])
            .symbolic()
            .called(&["nPr"])
            .examples(&[("10 3 perms", "720")])
            .synonyms("npr, permutations")
            .topics("arrangements, ordered selections"),
        Word::computes("gcd", "The greatest common divisor")
            .suits_pair(is::integer, 6)
            .does(&[overload!(|m, a: Integer, b: Integer| gcd(m, &a, &b))])
            .symbolic()
            .forms(&[Form::Folded])
            .examples(&[("1071 462 gcd", "21")])
            .synonyms("hcf, gcf")
            .topics("highest common factor, greatest common factor, Euclid"),
        Word::computes("lcm", "The least common multiple")
            .suits_pair(is::integer, 6)
            .does(&[overload!(|m, a: Integer, b: Integer| {
                m.say(|_| "lcm(a, b) is |a*b|/gcd(a, b), and 0 if either is 0.");
                gcd(m, &a, &b)?;
                budget::check_magnitude((&a / a.gcd(&b).max(Integer::ONE)).log2() + b.log2())?;
                Ok(a.lcm(&b))
            })])
            .symbolic()
            .forms(&[Form::Folded])
            .examples(&[("4 6 lcm", "12")])
            .topics("lowest common multiple, common denominator"),
        Word::computes("powmod", "A power, reduced by a modulus at every step")
            .does(&[overload!(|m, base: Integer, exponent: Integer, modulus: Integer| {
                m.say(|_| {
                    let start = if exponent.is_negative() { "The base is inverted first. " } else { "" };
                    format!("{start}The exponent has {}, and each costs a squaring; every product is reduced at once.", counted(exponent.bits() as usize, "binary digit"))
                });
                Ok(modular::power(&base, &exponent, &modulus)?)
            })])
            .symbolic()
            .examples(&[("2 1000 1001 powmod", "562")])
            .synonyms("modpow")
            .topics("modular exponentiation, RSA"),
        Word::computes("invmod", "The inverse by a modulus")
            .does(&[overload!(|m, a: Integer, modulus: Integer| {
                let mut trace = m.trace();
                let inverse = modular::inverse(&a, &modulus, &mut trace)?;
                m.explain(|m, why| {
                    say_divisions(m, why, &trace.into_steps());
                    let multiple = (&a * &inverse - Integer::ONE) / &modulus;
                    why.certify(multiple.clone());
                    let [a, inverse, multiple, modulus] = [&a, &inverse, &multiple, &modulus].map(|n| factor_text(m, n));
                    why.say(format!("Going back through these divisions gives {a}*{inverse} = {multiple}*{modulus} + 1."));
                    Ok(())
                })?;
                Ok(inverse)
            })])
            .symbolic()
            .examples(&[("3 11 invmod", "4")])
            .synonyms("modinv")
            .topics("modular inverse, extended Euclid"),
    ],
};

/// An integer as it is written in a product.
fn factor_text(machine: &Machine, n: &Integer) -> String {
    if n.is_negative() { format!("({})", machine.show(n.clone())) } else { machine.show(n.clone()) }
}

fn say_divisions(machine: &Machine, why: &mut Explanation, divisions: &[Division]) {
    const SHOWN_AT_EACH_END: usize = 20;
    why.say("Euclid's algorithm divides each divisor by its remainder, which keeps the common divisors, until nothing is left:");
    let hidden = SHOWN_AT_EACH_END..divisions.len().saturating_sub(SHOWN_AT_EACH_END);
    for (place, Division { dividend, quotient, divisor, remainder }) in divisions.iter().enumerate()
    {
        if !hidden.contains(&place) {
            let [dividend, quotient, divisor, remainder] =
                [dividend, quotient, divisor, remainder].map(|n| machine.show(n.clone()));
            why.say(format!("{dividend} = {quotient}*{divisor} + {remainder}"));
        } else if place == hidden.start {
            why.say(format!("({} left out)", counted(hidden.len(), "division")));
        }
    }
}

fn gcd(machine: &mut Machine, a: &Integer, b: &Integer) -> Result<Integer> {
    /// The divisions of longer numbers would fill the memory, and are not done one by one either.
    const TRACED_BITS: u64 = 20_000;
    machine.explain(|m, why| {
        if a.bits().min(b.bits()) > TRACED_BITS {
            why.say(
                "Euclid's algorithm is used in Lehmer's form, which does many divisions at once on the leading digits.",
            );
            return Ok(());
        }
        let mut trace = Trace::new(true);
        let bezout = modular::bezout(a, b, &mut trace)?;
        say_divisions(m, why, &trace.into_steps());
        let [gcd, x, a, y, b] = [&bezout.gcd, &bezout.x, a, &bezout.y, b].map(|n| factor_text(m, n));
        why.say(format!("The last divisor is the gcd, and going back gives {gcd} = {x}*{a} + {y}*{b}."));
        why.certify(Object::tuple([bezout.x.into(), bezout.y.into()])?);
        Ok(())
    })?;
    Ok(a.gcd(b))
}
