//! Words around the special functions that are no function record of their own.

use crate::budget::Limit;
use crate::machine::{Count, Error, Form, Subject, Word, overload};
use crate::math;
use crate::math::Name;
use crate::math::expr::functions;
use crate::math::expr::{Expr, Function};
use crate::math::number::{Integer, Number, combinatorics};
use crate::math::simplify::special;
use crate::object::Object;

pub static SUBJECT: Subject = Subject {
    title: "Identities of special functions",
    words: &[
        Word::computes("specialexpand", "Write gamma, polygamma and Bessel's functions in simpler ones")
            .added()
            .does(&[overload!(|m, f: Expr| {
                m.say(|_| "Gamma of a fraction moves between 0 and 1/2 by gamma(x + 1) = x*gamma(x) and by Euler's reflection. Polygamma follows its recurrence, and Gauss's theorem gives it at fractions. A Bessel function of half an odd order is elementary, and the others follow their recurrence down to two orders.");
                Ok(special::expanded(&f)?)
            })])
            .examples(&[
                ("polygamma(1, 1) specialexpand", "'pi^2/6'"),
                ("besselj(1/2, x) specialexpand", "~sin(x)"),
            ])
            .synonyms("functionexpand")
            .topics("digamma, reflection formula, spherical Bessel function"),
        Word::constant("eulergamma", "Euler's constant 0.5772..., which formulas write as -polygamma(0, 1)")
            .added()
            .does(&[overload!(|_| Ok(Object::from(functions::euler_gamma()?)))])
            .examples(&[("eulergamma num", "0.577215664902")])
            .topics("Euler-Mascheroni constant, harmonic numbers"),
        Word::computes("lambertbranch", "Lambert's W on the branch 0 or -1")
            .added()
            .does(&[overload!(|m, x: Expr, branch: Integer| {
                m.say(|_| "The branch 0 of W lies above -1, and the branch -1 below it.");
                match branch.to::<i8>() {
                    Some(0) => Ok(Function::LambertW.of(&x)?),
                    Some(-1) => Ok(Function::LambertLower.of(&x)?),
                    _ => Err(Error::new("knows the two real branches, 0 and -1")),
                }
            })])
            .examples(&[("-0.1 -1 lambertbranch", "-3.57715206396")])
            .topics("product log"),
        Word::computes("lambertw", "With a second argument, on the branch 0 or -1")
            .added()
            .does(&[overload!(|m, x: Number| super::recorded::call(m, vec![x.into()]))])
            .forms(&[Form::Call("lambertw(x, branch)", "lambertbranch(x, branch)")])
            .examples(&[("lambertw(-0.1, -1) drop 0 lambertw", "0")]),
        Word::computes("assoclegendre", "The associated Legendre function of degree n and order m")
            .added()
            .does(&[overload!(|m, n: Count, order: Count, x: Expr| {
                m.say(|_| "This is the derivative of order m of the Legendre polynomial, times (-1)^m*(1 - x^2)^(m/2).");
                let root = Expr::one().minus(&x.square()?)?.pow(&Expr::from(order.0).times(&Expr::ratio(1, 2))?)?;
                Ok(derivative(Function::Legendre, n.0, order.0, &x)?.times(&root)?)
            })])
            .examples(&[("2 2 x assoclegendre expand", "'-3*x^2 + 3'"), ("2 1 0 assoclegendre", "0")])
            .topics("spherical harmonics, Ferrers function"),
        Word::computes("assoclaguerre", "The generalised Laguerre polynomial of degree n with the parameter a")
            .added()
            .does(&[overload!(|m, n: Count, a: Expr, x: Expr| {
                m.say(|_| "This is the sum of comb(n + a, n - k)*(-x)^k/k! over k up to n.");
                Ok(laguerre(n.0, &a, &x)?)
            })])
            .examples(&[("2 1 x assoclaguerre", "'x^2/2 - 3*x + 3'")])
            .topics("hydrogen atom, orthogonal polynomial"),
    ],
};

/// `(-1)^order` times that derivative of a polynomial.
fn derivative(function: Function, degree: usize, order: usize, x: &Expr) -> math::Result<Expr> {
    let t = Name::new("t'");
    let mut polynomial = function.call(vec![degree.into(), Expr::symbol(t)])?;
    for _ in 0..order.min(degree.saturating_add(1)) {
        polynomial = polynomial.derivative(t)?.negated()?;
    }
    polynomial.substitute(t, x)
}

fn laguerre(degree: usize, a: &Expr, x: &Expr) -> math::Result<Expr> {
    Limit::Entries.check(degree.saturating_mul(degree))?;
    let mut falling = vec![Expr::from(combinatorics::factorial(&degree.into())?).recip()?];
    for k in (1..=degree).rev() {
        let ratio = a.plus(&k.into())?.scaled(&k.into())?.over(&(degree - k + 1).into())?;
        falling.push(falling[degree - k].times(&ratio)?);
    }
    Expr::polynomial(falling.into_iter().rev(), &x.negated()?)
}
