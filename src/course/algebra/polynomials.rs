//! Completing the square, and what polynomials do and do not have as factors.

use super::factoring::{self, Factored};
use super::*;

pub fn complete_square(f: &Syntax, x: Name, answer: &Syntax) -> Lesson {
    let [c, b, a] = &value(f)?.coefficients(x)?.fit()?[..] else { return unfit() };
    need(!b.is_zero())?;
    let (p, h) = (b.over(a)?, calc!("b/(2*a)", a, b)?);
    let (square, excess) =
        (form!("s^2", s = sum(&[x.written(), h.written()])), h.square()?.written());
    let with_constant = |mut all: Vec<Syntax>| {
        all.extend((!c.is_zero()).then(|| c.written()));
        sum(&all)
    };
    let around = |all: &[Syntax]| with_constant(vec![scaled(a, &sum(all))]);
    let first = [form!("x^2", x), calc!("p*x", p, x)?.written()];
    let mut working = start(f)?;
    if !a.is_one() {
        working.step(said!("take {a} out of the terms with {x}", a, x), around(&first))?;
    }
    working.step(
        said!("half of {p} is {h}: add and subtract its square", p, h),
        around(&[&first[..], &[excess.clone(), opposite(&excess)]].concat()),
    )?;
    working.step(
        "three of the terms are a perfect square",
        around(&[square.clone(), opposite(&excess)]),
    )?;
    let rest = calc!("-a*h^2", a, h)?.written();
    working.step(said!("multiply by {a}", a), with_constant(vec![scaled(a, &square), rest]))?;
    working.arrive("collect the constants", answer)?;
    working.lesson()
}

/// Why a quadratic has no rational factors.
pub fn irreducible(f: &Syntax) -> Lesson {
    let [x] = check::symbols(f)?[..] else { return unfit() };
    let [c, b, a] = &value(f)?.coefficients(x)?.fit()?[..] else { return unfit() };
    let formula = form!("b^2 - 4*a*c", a, b, c);
    let d = value(&formula)?;
    let reason = match d.as_rational().fit()?.is_negative() {
        true => {
            "That is negative, so there is no real root, and it has no real factor of degree 1."
        }
        false => {
            need(d.sqrt()?.as_rational().is_none())?;
            "That is not a square, so the roots are irrational, and it does not split over the rationals."
        }
    };
    let first = said!("The discriminant is b^2 - 4*a*c = {formula} = {d}.", formula, d);
    Ok(vec![sentence(first), sentence(reason)])
}

/// The greatest common divisor or the least common multiple, from the factors.
pub fn shared(both: [&Syntax; 2], is_divisor: bool, answer: &Syntax) -> Lesson {
    let (mut parts, mut each) = (vec![sentence("Factor both:")], Vec::new());
    for f in both {
        let own = factoring::working(f)?;
        parts.extend(if own.is_empty() { vec![Part::Picture(object(f))] } else { own });
        each.push(Factored::of(&value(f)?)?);
    }
    let multiple = fractions::least_common(&each)?;
    let (rule, found) = match is_divisor {
        true => {
            let all =
                product(&[each[0].tree()?, each[1].tree()?, form!("1/m", m = multiple.tree()?)]);
            ("the factors that both have, each to its lower power", Factored::of(&value(&all)?)?)
        }
        false => ("every factor that either has, to its higher power", multiple),
    };
    let question =
        Tree::call(if is_divisor { "gcd" } else { "lcm" }, both.map(Syntax::clone).to_vec());
    let mut working = Working::answered(&question, answer)?;
    working.step(format!("take {rule}"), found.tree()?)?;
    working.reach("multiply out", answer)?;
    Ok([parts, working.lesson()?].concat())
}
