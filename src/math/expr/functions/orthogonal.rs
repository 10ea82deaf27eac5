//! The classical orthogonal polynomials, with the degree first. A known degree is written out.

use super::Function::{self, ChebyshevT, ChebyshevU, Hermite, Laguerre, Legendre};
use super::Notation::Maple;
use super::record::*;
use crate::budget;
use crate::math::expr::{Expr, Inner, Oracle, Signs};
use crate::math::number::{ComplexBall, Integer, Rational, combinatorics};
use crate::math::{Error, Result};

/// A higher degree stays a call, which has a numeric value.
const HIGHEST_WRITTEN: i64 = 3_000;
/// The recurrence takes a step, and two further bits, for each degree.
const HIGHEST_ENCLOSED: i64 = 200_000;

pub const LEGENDRE: Record = Record {
    name: "legendre",
    aliases: &[],
    spellings: &[],
    entry: Some(Entry {
        help: "The Legendre polynomial of degree n",
        meaning: "The Legendre polynomials are orthogonal on [-1..1], and are 1 at 1. Their coefficients follow from (1 - x^2)*y'' - 2*x*y' + n*(n + 1)*y = 0.",
        topics: "orthogonal polynomial, Gauss quadrature, spherical harmonics",
        examples: &[("3 x legendre", "'5*x^3/2 - 3*x/2'")],
    }),
    arity: 2,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Meromorphic,
    domain: everywhere,
    breaks: Some(smooth),
    signs: any_sign,
    is_whole: not_known_whole,
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Rule(slope),
    estimate: None,
    ball: |z| enclose(Legendre, z),
    span: None,
};

pub const CHEBYSHEVT: Record = Record {
    name: "chebyshevt",
    aliases: &["chebyshev"],
    spellings: &[(&[Maple], "ChebyshevT")],
    entry: Some(Entry {
        help: "The Chebyshev polynomial of the first kind, of degree n",
        meaning: "At cos(t) this polynomial is cos(n*t). Its coefficients follow from (1 - x^2)*y'' - x*y' + n^2*y = 0.",
        topics: "orthogonal polynomial, multiple angle",
        examples: &[("4 x chebyshevt", "'8*x^4 - 8*x^2 + 1'"), ("chebyshevt(n, -1)", "'(-1)^n'")],
    }),
    ball: |z| enclose(ChebyshevT, z),
    ..LEGENDRE
};

pub const CHEBYSHEVU: Record = Record {
    name: "chebyshevu",
    spellings: &[(&[Maple], "ChebyshevU")],
    entry: Some(Entry {
        help: "The Chebyshev polynomial of the second kind, of degree n",
        meaning: "At cos(t) this polynomial is sin((n + 1)*t)/sin(t). Its coefficients follow from (1 - x^2)*y'' - 3*x*y' + n*(n + 2)*y = 0.",
        topics: "orthogonal polynomial, multiple angle",
        examples: &[("3 x chebyshevu", "'8*x^3 - 4*x'")],
    }),
    ball: |z| enclose(ChebyshevU, z),
    ..LEGENDRE
};

pub const HERMITE: Record = Record {
    name: "hermite",
    spellings: &[(&[Maple], "HermiteH")],
    entry: Some(Entry {
        help: "The Hermite polynomial of degree n, as physicists have it",
        meaning: "The Hermite polynomials are orthogonal with the weight exp(-x^2), and start with (2*x)^n. Their coefficients follow from y'' - 2*x*y' + 2*n*y = 0.",
        topics: "orthogonal polynomial, harmonic oscillator",
        examples: &[("3 x hermite", "'8*x^3 - 12*x'")],
    }),
    ball: |z| enclose(Hermite, z),
    ..LEGENDRE
};

pub const LAGUERRE: Record = Record {
    name: "laguerre",
    entry: Some(Entry {
        help: "The Laguerre polynomial of degree n",
        meaning: "The Laguerre polynomials are orthogonal on [0..inf) with the weight exp(-x), and are 1 at 0. Their coefficients follow from x*y'' + (1 - x)*y' + n*y = 0.",
        topics: "orthogonal polynomial, hydrogen atom",
        examples: &[("2 x laguerre", "'x^2/2 - 2*x + 1'")],
    }),
    ball: |z| enclose(Laguerre, z),
    ..LEGENDRE
};

fn needs_degree(function: Function) -> Error {
    Error::undefined(format!("`{}` of a degree that is not natural", function.name()))
}

/// The natural degree that gives the same polynomial, and a factor. The recurrence goes on below 0.
fn reflected(function: Function, degree: i64) -> Result<(i64, i32)> {
    Ok(match (function, degree) {
        (_, 0..) => (degree, 1),
        (Legendre, _) => (-degree - 1, 1),
        (ChebyshevT, _) => (-degree, 1),
        (ChebyshevU, -1) => (0, 0),
        (ChebyshevU, _) => (-degree - 2, -1),
        _ => return Err(needs_degree(function)),
    })
}

fn value(function: Function, pair: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (degree, x) = (&pair[0], &pair[1]);
    if degree.as_number().is_some_and(|n| n.is_exact() && n.as_integer().is_none()) {
        return Err(needs_degree(function));
    }
    if let Some(n) = degree.as_integer().and_then(|n| n.to::<i32>()) {
        let (n, factor) = reflected(function, n.into())?;
        if n <= HIGHEST_WRITTEN && x.infinite_sign().is_none() {
            let all = coefficients(function, n)?.into_iter().map(Expr::from);
            return Expr::polynomial(all, x)?.scaled(&factor.into()).map(Some);
        }
    }
    if degree.is_constant() && degree.as_integer().is_none() {
        return Ok(None);
    }
    let is_end = x.is_one() || *x == (-1).into();
    Ok(match function {
        // Below 0, the degrees -n and n - 1 give the same polynomial.
        Legendre if !x.is_one() && !oracle.is(degree, Signs::NONNEGATIVE) => None,
        Legendre | ChebyshevT if is_end => Some(x.pow(degree)?),
        ChebyshevU if is_end => Some(x.pow(degree)?.times(&degree.plus(&Expr::one())?)?),
        Laguerre if x.is_zero() => Some(Expr::one()),
        _ => None,
    })
}

/// By rising power. The differential equation gives each from one above it.
fn coefficients(function: Function, n: i64) -> Result<Vec<Rational>> {
    let (degree, power) = (Integer::from(n), &Integer::ONE << n.unsigned_abs());
    let mut all = vec![Rational::ZERO; n as usize + 1];
    all[n as usize] = match function {
        Legendre => Rational::new(combinatorics::binomial(&(2 * n).into(), &degree)?, power)?,
        ChebyshevT if n > 0 => (&power >> 1).into(),
        Laguerre => Rational::new((1 - n % 2 * 2).into(), combinatorics::factorial(&degree)?)?,
        _ => power.into(),
    };
    let eigenvalue = |k: i64| match function {
        Legendre => k * (k + 1),
        ChebyshevT => k * k,
        ChebyshevU => k * (k + 2),
        Hermite => 2 * k,
        _ => k,
    };
    let step = if function == Laguerre { 1 } else { 2 };
    for k in (step..=n).rev().step_by(step as usize) {
        budget::poll()?;
        let ratio = Rational::of(-k * (k + 1 - step), eigenvalue(n) - eigenvalue(k - step));
        all[(k - step) as usize] = &all[k as usize] * ratio;
    }
    Ok(all)
}

fn slope(function: Function, pair: &[Expr], d: Inner) -> Result<Option<(&'static str, Expr)>> {
    by_last(pair, d, &|| {
        let (n, x, one) = (&pair[0], &pair[1], Expr::one());
        let (next, own, gap) =
            (n.plus(&one)?, function.call(pair.to_vec())?, x.square()?.minus(&one)?);
        let (above, moved) =
            (|function: Function| function.call(vec![next.clone(), x.clone()]), own.times(x)?);
        match function {
            Legendre => above(Legendre)?.minus(&moved)?.times(&next)?.over(&gap),
            ChebyshevT => ChebyshevU.call(vec![n.minus(&one)?, x.clone()])?.times(n),
            ChebyshevU => above(ChebyshevT)?.times(&next)?.minus(&moved)?.over(&gap),
            Hermite => moved.scaled(&2.into())?.minus(&above(Hermite)?),
            _ => above(Laguerre)?.minus(&own)?.times(&next)?.over(x)?.plus(&own),
        }
    })
}

/// By the recurrence `divisor p(k + 1) = (a x + b) p(k) - c p(k - 1)`.
fn enclose(function: Function, pair: &[ComplexBall]) -> Result<ComplexBall> {
    let (n, factor) =
        reflected(function, pair[0].as_whole().ok_or_else(|| needs_degree(function))?)?;
    if n > HIGHEST_ENCLOSED {
        return Err(Error::invalid(format!(
            "`{}` has no value past the degree {HIGHEST_ENCLOSED}",
            function.name()
        )));
    }
    let x = pair[1].with_precision(pair[1].precision() + 2 * n as u32 + 16);
    let (mut before, mut own) = (x.integer(0), x.integer(factor));
    for k in 0..n {
        budget::poll()?;
        let [a, b, c, divisor] = match function {
            Legendre => [2 * k + 1, 0, k, k + 1],
            ChebyshevT if k == 0 => [1, 0, 0, 1],
            ChebyshevT | ChebyshevU => [2, 0, 1, 1],
            Hermite => [2, 0, 2 * k, 1],
            _ => [-1, 2 * k + 1, k, k + 1],
        }
        .map(|whole| x.integer(whole));
        let next = ((a * &x + b) * &own - c * before).over(&divisor)?;
        before = std::mem::replace(&mut own, next);
    }
    Ok(own.with_precision(pair[1].precision()))
}
