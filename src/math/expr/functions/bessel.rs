//! Bessel's functions, with the order first.

use std::cmp::Ordering;

use super::Function::{self, *};
use super::Notation::Maple;
use super::bessel_spans::on_span;
use super::estimates;
use super::record::*;
use crate::math::Result;
use crate::math::expr::{ByForm, Expr, Inner, Oracle, Relation, Signs};
use crate::math::number::special::{self, Bessel};

/// Half an odd order up to this is written in elementary functions.
const LARGEST_ELEMENTARY: i64 = 41;

pub const BESSELJ: Record = Record {
    name: "besselj",
    aliases: &[],
    spellings: &[(&[Maple], "BesselJ")],
    entry: Some(Entry {
        help: "Bessel's function of the first kind, of order n",
        meaning: "besselj(n, x) solves x^2*y'' + x*y' + (x^2 - n^2)*y = 0, and starts like (x/2)^n/gamma(n + 1).",
        topics: "cylinder function, drum, J0, J1",
        examples: &[("0 1.0 besselj", "0.765197686558"), ("besselj(-5/2, pi/2)", "'12/pi^2'")],
    }),
    arity: 2,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Cut(Axis::Real),
    domain: first_kind_domain,
    breaks: Some(|pair| {
        let is_mild = ByForm.is(&pair[0], Signs::POSITIVE);
        let edge = Break::Zero { of: pair[1].clone(), is_mild };
        Ok(if ByForm.is_whole(&pair[0]) { Vec::new() } else { vec![edge] })
    }),
    signs: any_sign,
    is_whole: not_known_whole,
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Rule(slope),
    estimate: Some(estimates::bessel),
    ball: |z| special::bessel(Bessel::J, &z[0], &z[1]),
    span: Some(|order, x, _| on_span(BesselJ, order, x)),
};

pub const BESSELY: Record = Record {
    name: "bessely",
    spellings: &[(&[Maple], "BesselY")],
    entry: Some(Entry {
        help: "Bessel's function of the second kind, of order n",
        meaning: "bessely(n, x) solves x^2*y'' + x*y' + (x^2 - n^2)*y = 0, a quarter wave behind besselj(n, x) for large x.",
        topics: "cylinder function, Neumann function, Weber function",
        examples: &[("0 1.0 bessely", "0.0882569642157")],
    }),
    domain: |pair| requires(pair[1].clone(), Relation::Greater, 0),
    breaks: Some(|pair| breaks_at_zero(&pair[1..])),
    ball: |z| special::bessel(Bessel::Y, &z[0], &z[1]),
    span: Some(|order, x, _| on_span(BesselY, order, x)),
    ..BESSELJ
};

pub const BESSELI: Record = Record {
    name: "besseli",
    spellings: &[(&[Maple], "BesselI")],
    entry: Some(Entry {
        help: "The modified Bessel function of the first kind, of order n",
        meaning: "besseli(n, x) solves x^2*y'' + x*y' - (x^2 + n^2)*y = 0, and starts like (x/2)^n/gamma(n + 1).",
        topics: "cylinder function",
        examples: &[("0 1.0 besseli", "1.26606587775")],
    }),
    signs: |pair, oracle| match oracle.is(&pair[0], Signs::NONNEGATIVE) {
        _ if pair[0].is_zero() => Signs::POSITIVE,
        true if oracle.is(&pair[1], Signs::POSITIVE) => Signs::POSITIVE,
        _ => Signs::REAL,
    },
    ball: |z| special::bessel(Bessel::I, &z[0], &z[1]),
    span: Some(|order, x, _| on_span(BesselI, order, x)),
    ..BESSELJ
};

pub const BESSELK: Record = Record {
    name: "besselk",
    spellings: &[(&[Maple], "BesselK")],
    entry: Some(Entry {
        help: "The modified Bessel function of the second kind, of order n",
        meaning: "besselk(n, x) solves x^2*y'' + x*y' - (x^2 + n^2)*y = 0, and dies away like sqrt(pi/(2*x))*exp(-x).",
        topics: "cylinder function, Macdonald function",
        examples: &[("0 1.0 besselk", "0.421024438241")],
    }),
    signs: |_, _| Signs::POSITIVE,
    ball: |z| special::bessel(Bessel::K, &z[0], &z[1]),
    span: Some(|order, x, _| on_span(BesselK, order, x)),
    ..BESSELY
};

/// Left of 0 only a whole order gives a real value.
fn first_kind_domain(pair: &[Expr]) -> Result<Vec<Requirement>> {
    let (order, x) = (&pair[0], pair[1].clone());
    let fraction = Floor.of(order)?.minus(order)?;
    match (ByForm.is_whole(order), ByForm.is(&fraction, Signs::NEGATIVE)) {
        (true, _) => Ok(Vec::new()),
        (_, true) if ByForm.is(order, Signs::NEGATIVE) => requires(x, Relation::Greater, 0),
        (_, true) => requires(x, Relation::AtLeast, 0),
        _ => requires(Max.call(vec![x, fraction])?, Relation::AtLeast, 0),
    }
}

fn slope(function: Function, pair: &[Expr], d: Inner) -> Result<Option<(&'static str, Expr)>> {
    by_last(pair, d, &|| {
        let neighbour =
            |step: i32| function.call(vec![pair[0].plus(&step.into())?, pair[1].clone()]);
        half(&match function {
            BesselI => neighbour(-1)?.plus(&neighbour(1)?)?,
            BesselK => neighbour(-1)?.plus(&neighbour(1)?)?.negated()?,
            _ => neighbour(-1)?.minus(&neighbour(1)?)?,
        })
    })
}

fn value(function: Function, pair: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (order, x, is_first_kind) = (&pair[0], &pair[1], matches!(function, BesselJ | BesselI));
    let signed =
        |value: Expr, is_odd: bool| if is_odd { value.negated() } else { Ok(value) }.map(Some);
    if order.infinite_sign().is_some() {
        return Ok(None);
    }
    match order.as_integer() {
        whole if order.looks_negative() && (whole.is_some() || function == BesselK) => {
            let is_odd =
                matches!(function, BesselJ | BesselY) && whole.is_some_and(|n| !n.is_even());
            return signed(function.call(vec![order.negated()?, x.clone()])?, is_odd);
        }
        Some(n) if is_first_kind && x.looks_negative() && x.terms().len() == 1 => {
            return signed(function.call(vec![order.clone(), x.negated()?])?, !n.is_even());
        }
        _ => {}
    }
    Ok(match x.infinite_sign() {
        Some(Ordering::Greater) => Some(if function == BesselI { x.clone() } else { Expr::zero() }),
        None if x.is_zero() => match oracle.sign(order).filter(|_| is_first_kind) {
            Some(Ordering::Equal) => Some(Expr::one()),
            Some(Ordering::Greater) => Some(Expr::zero()),
            _ if is_first_kind && !order.is_constant() => None,
            _ => return Err(function.pole("0")),
        },
        None if x.is_constant() && x.is_exact() && !x.has_decimal() && !order.has_decimal() => {
            elementary(function, order, x)?
        }
        _ => None,
    })
}

/// For half an odd order and `x` other than 0, by the recurrence from the orders ±1/2.
pub fn elementary(function: Function, order: &Expr, x: &Expr) -> Result<Option<Expr>> {
    let twice = order.scaled(&2.into())?.as_integer().and_then(|n| n.to::<i64>());
    let Some(twice) =
        twice.filter(|n| n % 2 != 0 && (-LARGEST_ELEMENTARY..=LARGEST_ELEMENTARY).contains(n))
    else {
        return Ok(None);
    };
    let (mut below, mut above) = match function {
        BesselJ => (Cos.of(x)?, Sin.of(x)?),
        BesselY => (Sin.of(x)?, Cos.of(x)?.negated()?),
        BesselI => (Cosh.of(x)?, Sinh.of(x)?),
        BesselK => {
            half(&x.negated()?.exp()?.times(&Expr::pi())?).map(|both| (both.clone(), both))?
        }
        _ => return Ok(None),
    };
    // With these signs, `lower f(n - 1) + upper f(n + 1) = 2n/x f(n)`.
    let (lower, upper) = match function {
        BesselI => (1, -1),
        BesselK => (-1, 1),
        _ => (1, 1),
    };
    let (behind, ahead) = if twice < 0 { (upper, lower) } else { (lower, upper) };
    if twice < 0 {
        std::mem::swap(&mut below, &mut above);
    }
    for step in (1..twice.abs()).step_by(2) {
        let own = above.scaled(&(step * twice.signum()).into())?.over(x)?;
        let next = own.minus(&below.scaled(&behind.into())?)?.scaled(&ahead.into())?;
        below = std::mem::replace(&mut above, next.expand()?);
    }
    above.times(&Expr::from(2).over(&Expr::pi())?.sqrt()?)?.over(&x.sqrt()?).map(Some)
}
