//! The beta function, which is the integral of `t^(a-1) (1-t)^(b-1)` from 0 to 1, and its share below x.

use super::Function::{self, *};
use super::Notation::Maple;
use super::record::*;
use super::tails::{self, MOST_TERMS, are_decimal, small_count};
use crate::budget;
use crate::math::expr::{Expr, Inner, Oracle, Relation, Signs};
use crate::math::number::incomplete::{Law, Side};
use crate::math::number::{ComplexBall, Enclosure, Forks, Integer, Number, Rational, Span};
use crate::math::{Error, Result};

/// An exact value is worked out if it takes about this many bits at most.
const MOST_BITS: f64 = 20_000.0;

pub const BETA: Record = Record {
    name: "beta",
    aliases: &["betafn"],
    spellings: &[(&[Maple], "Beta")],
    entry: None,
    arity: 2,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Meromorphic,
    domain: |u| u.iter().map(|it| Ok(Requirement::NotNatural(it.negated()?))).collect(),
    breaks: Some(|u| Ok(u.iter().cloned().map(Break::GammaPole).collect())),
    signs: |u, oracle| match u.iter().all(|it| oracle.is(it, Signs::NONNEGATIVE)) {
        true => Signs::POSITIVE,
        false => Signs::REAL,
    },
    is_whole: not_known_whole,
    exact: value,
    definition: Some(by_gamma),
    branches: None,
    derivative: Derivative::Rule(slope),
    estimate: None,
    ball: |z| enclose(&z[0], &z[1]),
    span: Some(on_spans),
};

/// `betareg(a, b, x)`, for positive `a` and `b` and an `x` from 0 to 1.
pub const SHARE: Record = Record {
    name: "betareg",
    aliases: &[],
    spellings: &[],
    arity: 3,
    plane: Plane::Cut(Axis::Real),
    domain: |u| {
        let bound = |place: usize, relation, bound: i32| {
            Requirement::Compare(u[place].clone(), relation, bound.into())
        };
        Ok(vec![
            bound(0, Relation::Greater, 0),
            bound(1, Relation::Greater, 0),
            bound(2, Relation::AtLeast, 0),
            bound(2, Relation::AtMost, 1),
        ])
    },
    breaks: Some(|u| {
        let ends = [u[2].clone(), u[2].minus(&Expr::one())?].map(Break::mild);
        Ok(u[..2].iter().cloned().map(Break::sharp).chain(ends).collect())
    }),
    signs: |u, oracle| match oracle.is(&u[2], Signs::POSITIVE) {
        true => Signs::POSITIVE,
        false => Signs::NONNEGATIVE,
    },
    exact: share_value,
    definition: None,
    derivative: Derivative::Rule(share_slope),
    ball: enclose_share,
    // A record's span has room for two arguments. `Function::on_spans` knows this one.
    span: None,
    ..BETA
};

fn by_gamma(u: &[Expr]) -> Result<Expr> {
    Gamma.of(&u[0])?.times(&Gamma.of(&u[1])?)?.over(&Gamma.of(&u[0].plus(&u[1])?)?)
}

fn slope(_: Function, u: &[Expr], d: Inner) -> Result<Option<(&'static str, Expr)>> {
    let digamma = |x: &Expr| Polygamma.call(vec![Expr::zero(), x.clone()]);
    let (both, mut rate) = (digamma(&u[0].plus(&u[1])?)?, Expr::zero());
    for argument in u {
        rate = rate.plus(&digamma(argument)?.minus(&both)?.times(&d(argument)?)?)?;
    }
    Ok(Some((
        "logarithmic derivative of a quotient of gammas",
        Beta.call(u.to_vec())?.times(&rate)?,
    )))
}

fn value(function: Function, u: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let is_pole = |x: &Expr| x.as_integer().is_some_and(|n| !n.is_positive());
    let is_lighter = |a: &Expr, b: &Expr| a.as_integer() <= b.as_integer() || is_pole(b);
    for (a, b) in [(&u[0], &u[1]), (&u[1], &u[0])] {
        if a.infinite_sign().is_some() {
            let vanishes = oracle.is(a, Signs::POSITIVE) && oracle.is(b, Signs::POSITIVE);
            return Ok(vanishes.then(Expr::zero));
        }
        // With a whole argument n it is (n - 1)! / (b (b + 1) … (b + n - 1)).
        let most = match b.as_number().filter(|b| b.is_exact()) {
            _ if b.infinite_sign().is_some() => 0,
            Some(b) => (MOST_BITS / (b.height() + 10) as f64) as usize,
            None => 3,
        };
        if let Some(n) = small_count(a, most)
            && (b.as_integer().is_none() || is_lighter(a, b))
            && !(is_pole(b) && a.plus(b)?.as_integer().is_some_and(Integer::is_positive))
        {
            let mut factors = vec![b.recip()?];
            for k in 1..n {
                factors.push(Expr::from(k).over(&b.plus(&k.into())?)?);
            }
            return Expr::product(factors).map(Some);
        }
    }
    if u.iter().any(is_pole) {
        return Err(function.pole("0 or a negative integer"));
    }
    let is_half = |x: &Expr| {
        x.as_rational().is_some_and(|x| *x.denominator() == 2.into() && x.height() <= 11)
    };
    match u[0].plus(&u[1])? {
        sum if is_pole(&sum) => Ok(Some(Expr::zero())),
        _ if u.iter().all(is_half) => by_gamma(u).map(Some),
        sum if sum.is_one() => Expr::pi().over(&Sin.of(&Expr::pi().times(&u[0])?)?).map(Some),
        _ if u[0] > u[1] => function.call_under(vec![u[1].clone(), u[0].clone()], oracle).map(Some),
        _ => Ok(None),
    }
}

fn enclose(a: &ComplexBall, b: &ComplexBall) -> Result<ComplexBall> {
    let precision = a.precision().max(b.precision());
    match (a.as_real(), b.as_real()) {
        (Some(a), Some(b)) if a.is_positive() && b.is_positive() => {
            let law = Law { a: a.clone(), b: Some(b.clone()) };
            Ok(law.ln_whole(precision)?.exp()?.with_precision(precision).into())
        }
        _ => (a.gamma()? * b.gamma()?).over(&(a + b).gamma()?),
    }
}

fn on_spans(a: Enclosure, b: Enclosure, forks: &mut Forks) -> Enclosure {
    let sum = a.plus(b);
    if a.values.lo > 0.0 && b.values.lo > 0.0 {
        // It falls in both arguments.
        let at = |a: f64, b: f64| match a.is_finite() && b.is_finite() {
            true => tails::ln_whole(Span::point(a), Some(Span::point(b))).exp(),
            false => Span::ZERO,
        };
        let values = at(a.values.lo, b.values.lo).hull(at(a.values.hi, b.values.hi));
        let part = |it: Enclosure| {
            it.then(values, || values * (it.values.digamma() - sum.values.digamma()))
        };
        return Enclosure { values, ..part(a).plus(part(b)) };
    }
    // By the reflection formula, 1/gamma has zeros where gamma has poles.
    let reciprocal = match sum.values.hi < 0.9 {
        true => {
            let mirror = Enclosure::number(1.0).plus(sum.negated()).gamma(forks);
            let wave = Enclosure::constant(Span::PI).times(sum).sin();
            wave.times(mirror).times(Enclosure::constant(Span::PI.recip()))
        }
        false => sum.gamma(forks).recip(forks),
    };
    a.gamma(forks).times(b.gamma(forks)).times(reciprocal)
}

fn share_slope(_: Function, u: &[Expr], d: Inner) -> Result<Option<(&'static str, Expr)>> {
    if !d(&u[0])?.is_zero() || !d(&u[1])?.is_zero() {
        return Ok(None);
    }
    let one = Expr::one();
    let factors = [
        u[2].pow(&u[0].minus(&one)?)?,
        one.minus(&u[2])?.pow(&u[1].minus(&one)?)?,
        Beta.call(u[..2].to_vec())?.recip()?,
        d(&u[2])?,
    ];
    Ok(Some(("the derivative of an integral is its integrand", Expr::product(factors)?)))
}

fn share_value(function: Function, u: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (a, b, x, one) = (&u[0], &u[1], &u[2], Expr::one());
    if u.iter().any(|it| it.infinite_sign().is_some()) {
        return Ok(None);
    }
    let y = one.minus(x)?;
    if [a, b].iter().any(|it| oracle.is(it, Signs::NONPOSITIVE | Signs::NONREAL)) {
        return Err(function.pole("a parameter that is not positive"));
    }
    if [x, &y].iter().any(|it| oracle.is(it, Signs::NEGATIVE | Signs::NONREAL)) {
        return Err(function.pole("a number outside 0..1"));
    }
    if x.is_zero()
        || y.is_zero()
        || a == b && a.is_exact() && x.as_rational() == Some(Rational::HALF)
    {
        return Ok(Some(x.clone()));
    }
    let is_rational = x.as_rational().is_some() && a.as_integer().and(b.as_integer()).is_some();
    let size = |it: &Expr| it.as_rational().map_or(1.0, |it| it.log2().exp2());
    let height = x.as_number().map_or(64, Number::height) as f64;
    if (size(a) + size(b)) * height > MOST_BITS || !is_rational && are_decimal(u) {
        return Ok(None);
    }
    let most = if is_rational { usize::MAX } else { MOST_TERMS };
    let is_half = |it: &Expr| it.as_rational() == Some(Rational::HALF);
    match (small_count(a, most), small_count(b, most)) {
        (a_count, Some(count)) if a_count.is_none_or(|other| count <= other) => {
            finite_sum(a, count, x, &y).map(Some)
        }
        (Some(count), _) => one.minus(&finite_sum(b, count, &y, x)?).map(Some),
        _ if is_half(a) && is_half(b) => {
            Asin.of(&x.sqrt()?)?.scaled(&2.into())?.over(&Expr::pi()).map(Some)
        }
        _ => Ok(None),
    }
}

/// With a whole second parameter the share is `x^a Σ (a)_k y^k / k!`, over all k below it.
fn finite_sum(a: &Expr, count: usize, x: &Expr, y: &Expr) -> Result<Expr> {
    let sum = match (a.as_integer(), y.as_rational()) {
        // Horner's rule on a fraction that is reduced only once.
        (Some(a), Some(y)) => {
            let (mut above, mut below) = (Integer::ONE, Integer::ONE);
            for k in (1..count).rev() {
                budget::poll()?;
                below = below * (y.denominator() * Integer::from(k));
                above = above * (y.numerator() * (a + Integer::from(k - 1))) + &below;
            }
            Rational::new(above, below)?.into()
        }
        _ => {
            let mut terms = vec![Expr::one()];
            for k in 1..count {
                let factor = a.plus(&(k - 1).into())?.over(&k.into())?;
                terms.push(Expr::product([terms[k - 1].clone(), factor, y.clone()])?);
            }
            Expr::sum(terms)?
        }
    };
    x.pow(a)?.times(&sum)
}

fn enclose_share(z: &[ComplexBall]) -> Result<ComplexBall> {
    if !tails::may_be_real(&[&z[0], &z[1], &z[2]]) || (z[2].integer(1) - &z[2]).re.is_negative() {
        return Err(Error::undefined("a share of beta outside its real domain"));
    }
    let law = Law { a: z[0].re.clone(), b: Some(z[1].re.clone()) };
    law.tail_across(&z[2], Side::Lower)
}
