//! The polylogarithm, with the order first.

use super::Function::{self, Ln, Polylog, Zeta};
use super::Notation::Maple;
use super::curve::{self, Curve};
use super::estimates;
use super::record::*;
use crate::budget;
use crate::math::Result;
use crate::math::expr::{ByForm, Expr, Oracle, Relation, Signs};
use crate::math::number::{Enclosure, Integer, Regularity, Span, special};

/// A negative whole order down to minus this is written as a fraction.
const LARGEST_RATIONAL: usize = 200;

pub const POLYLOG: Record = Record {
    name: "polylog",
    aliases: &[],
    spellings: &[(&[Maple], "polylog")],
    entry: Some(Entry {
        help: "The polylogarithm of order n",
        meaning: "polylog(n, x) is the sum of x^k/k^n over k = 1, 2, 3, ... for |x| < 1, and its analytic continuation elsewhere. It is real up to x = 1.",
        topics: "dilogarithm, Spence's function, Fermi-Dirac integral, Bose-Einstein integral",
        examples: &[("2 0.3 polylog", "0.326129510075"), ("polylog(2, -1)", "'-pi^2/12'")],
    }),
    arity: 2,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Cut(Axis::Real),
    domain: |pair| {
        requires(
            pair[1].clone(),
            if is_bounded(pair) { Relation::AtMost } else { Relation::Less },
            1,
        )
    },
    breaks: Some(|pair| {
        Ok(vec![Break::Zero { of: pair[1].minus(&Expr::one())?, is_mild: is_bounded(pair) }])
    }),
    signs: |pair, oracle| match oracle.is(&pair[0], Signs::POSITIVE) {
        true => oracle.signs(&pair[1]),
        false => Signs::REAL,
    },
    is_whole: not_known_whole,
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Rule(|function, pair, d| {
        by_last(pair, d, &|| {
            function.call(vec![pair[0].minus(&Expr::one())?, pair[1].clone()])?.over(&pair[1])
        })
    }),
    estimate: Some(estimates::polylog),
    ball: |z| special::polylog(&z[0], &z[1]),
    span: Some(|order, x, _| on_span(order, x)),
};

/// Whether it has a value at 1.
fn is_bounded(pair: &[Expr]) -> bool {
    ByForm.gap(&pair[0], &Expr::one()) == Signs::POSITIVE
}

fn value(function: Function, pair: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (order, x, one) = (&pair[0], &pair[1], Expr::one());
    if pair.iter().any(|argument| argument.infinite_sign().is_some()) {
        return Ok(None);
    }
    let whole = order.as_integer().and_then(|n| n.to::<i32>());
    let (is_half, logarithm) = (*x == Expr::ratio(1, 2), || Ln.of(&2.into()));
    let term = |value: Result<Expr>, above, below| value?.times(&Expr::ratio(above, below));
    Ok(Some(match (whole, oracle.gap(order, &one)) {
        _ if x.is_zero() => Expr::zero(),
        (_, Signs::POSITIVE) if x.is_one() => Zeta.of(order)?,
        (_, Signs::ZERO | Signs::NEGATIVE) if x.is_one() => return Err(function.pole("1")),
        (Some(1), _) => Ln.of(&one.minus(x)?)?.negated()?,
        (Some(n @ ..=0), _) if n.unsigned_abs() as usize <= LARGEST_RATIONAL => {
            rational(n.unsigned_abs() as usize, x)?
        }
        (_, Signs::POSITIVE | Signs::NEGATIVE) if *x == (-1).into() && order.is_exact() => {
            Expr::from(2).pow(&one.minus(order)?)?.minus(&one)?.times(&Zeta.of(order)?)?
        }
        (Some(2), _) if is_half => {
            term(Zeta.of(order), 1, 2)?.plus(&term(logarithm()?.square(), -1, 2)?)?
        }
        (Some(3), _) if is_half => Expr::sum([
            term(Zeta.of(order), 7, 8)?,
            term(Expr::pi().square()?.times(&logarithm()?), -1, 12)?,
            term(logarithm()?.pow(order), 1, 6)?,
        ])?,
        _ => return Ok(None),
    }))
}

/// For the order `-n`: `x` times an Eulerian polynomial, over `(1 - x)^(n+1)`.
fn rational(n: usize, x: &Expr) -> Result<Expr> {
    let mut row = vec![Integer::ONE];
    for size in 2..=n {
        budget::poll()?;
        row.push(Integer::ZERO);
        for k in (1..size).rev() {
            row[k] = &row[k] * Integer::from(k + 1) + &row[k - 1] * Integer::from(size - k);
        }
    }
    let above = Expr::polynomial(row.into_iter().map(Expr::from), x)?.times(x)?;
    above.over(&Expr::one().minus(x)?.pow(&(n + 1).into())?)
}

/// For a positive order it rises, and so does its slope.
fn on_span(order: Enclosure, x: Enclosure) -> Enclosure {
    let (s, curve) = (order.values, Curve::of_order(Polylog, order.values));
    if s.lo <= 0.0 && x.values.hi >= 1.0 {
        return curve::unknown(x);
    }
    x.within(Span::new(f64::NEG_INFINITY, 1.0), |x| {
        let x = match x.except_at(1.0) {
            _ if s.lo > 1.0 => x,
            rest if rest.is_undefined() && s.hi > 1.0 => x.at_most(Regularity::Partial),
            rest => rest,
        };
        let slope = |x: f64| match x {
            0.0 => Span::ONE,
            _ if x.is_finite() => {
                Curve::of_order(Polylog, s - Span::ONE).at(x) * Span::point(x).recip()
            }
            _ => Span::NONNEGATIVE,
        };
        let values = if s.lo > 0.0 { curve.rising(x.values) } else { curve.over(x.values) };
        match curve::fixed(order) {
            Some(_) if s.lo > 0.0 => {
                x.then(values, || Span::new(slope(x.values.lo).lo.max(0.0), slope(x.values.hi).hi))
            }
            _ => Enclosure { values, slope: Span::ALL, ..x }.at_most(order.regularity),
        }
    })
}
