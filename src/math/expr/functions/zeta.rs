//! Riemann's zeta function, its derivatives, and the constants of its series at the pole.

use std::cmp::Ordering;

use super::Notation::Maple;
use super::curve::{self, Curve};
use super::record::*;
use super::{
    Function, Function::Ln, Function::Stieltjes, Function::Zeta, Function::ZetaDerivative,
};
use super::{estimates, euler_gamma};
use crate::math::expr::{Expr, Oracle, Relation, Signs};
use crate::math::number::{Enclosure, Forks, Rational, Span, bernoulli, combinatorics, special};
use crate::math::{Error, Result};

/// The value at an integer further out is not written with its Bernoulli number.
const LARGEST_EXACT: usize = 2_000;

pub const ZETA: Record = Record {
    name: "zeta",
    aliases: &["riemannzeta"],
    spellings: &[(&[Maple], "Zeta")],
    entry: Some(Entry {
        help: "Riemann's zeta function; in a formula zeta(s)",
        meaning: "zeta(s) is the sum of 1/k^s over k = 1, 2, 3, ... for s > 1, and its analytic continuation elsewhere. At even and at negative integers, Bernoulli numbers give its value.",
        topics: "Basel problem, Apery's constant, Dirichlet series",
        examples: &[
            ("2 riemannzeta", "'pi^2/6'"),
            ("zeta(3.0)", "1.20205690316"),
            ("zeta(-1)", "-1/12"),
        ],
    }),
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Meromorphic,
    domain: |u| requires(u[u.len() - 1].clone(), Relation::Unequal, 1),
    breaks: Some(|u| Ok(vec![Break::sharp(u[u.len() - 1].minus(&Expr::one())?)])),
    signs: |u, oracle| match oracle.gap(&u[0], &Expr::one()) {
        Signs::POSITIVE | Signs::NONNEGATIVE => Signs::POSITIVE,
        _ => Signs::REAL,
    },
    is_whole: not_known_whole,
    exact: |_, u, _| value(&u[0]),
    definition: None,
    branches: None,
    derivative: Derivative::Slope(|u| ZetaDerivative.call(vec![Expr::one(), u.clone()])),
    estimate: Some(estimates::zeta),
    ball: |z| special::zeta(0, &z[0]),
    span: Some(|x, _, forks| on_span(0.0, x, forks)),
};

pub const ZETADIFF: Record = Record {
    name: "zetadiff",
    spellings: &[],
    aliases: &[],
    entry: Some(Entry {
        help: "The derivative of order n of Riemann's zeta function",
        meaning: "For s > 1 this is the sum of (-ln(k))^n/k^s over k = 1, 2, 3, ..., and elsewhere its analytic continuation.",
        topics: "Dirichlet series",
        examples: &[("1 2.0 zetadiff", "-0.937548254316"), ("zetadiff(1, 0)", "'-ln(2*pi)/2'")],
    }),
    arity: 2,
    signs: any_sign,
    exact: derivative_value,
    derivative: Derivative::Rule(|function, pair, d| {
        by_last(pair, d, &|| function.call(vec![pair[0].plus(&Expr::one())?, pair[1].clone()]))
    }),
    ball: |z| special::zeta(natural_order(ZetaDerivative, &z[0])?, &z[1]),
    span: Some(|order, x, forks| match curve::natural(order) {
        Some(order) => on_span(order, x, forks),
        None => curve::unknown(x),
    }),
    ..ZETA
};

pub const STIELTJES: Record = Record {
    name: "stieltjes",
    spellings: &[],
    aliases: &[],
    entry: Some(Entry {
        help: "The nth Stieltjes constant; that for 0 is Euler's constant",
        meaning: "zeta(1 + h) is 1/h plus the sum of stieltjes(n)*(-h)^n/n!.",
        topics: "Laurent series of zeta",
        examples: &[("1 stieltjes num", "-0.0728158454837"), ("0 stieltjes", "'-polygamma(0, 1)'")],
    }),
    plane: Plane::NotAnalytic,
    domain: |n| requires(n[0].clone(), Relation::AtLeast, 0),
    breaks: None,
    signs: any_sign,
    exact: |function, n, _| {
        check_natural(function, &n[0])?;
        n[0].is_zero().then(euler_gamma).transpose()
    },
    derivative: Derivative::Rule(|_, _, _| Ok(None)),
    estimate: None,
    ball: |n| special::stieltjes(natural_order(Stieltjes, &n[0])?, n[0].precision().max(32)),
    span: None,
    ..ZETA
};

fn check_natural(function: Function, order: &Expr) -> Result<()> {
    match order.as_rational() {
        Some(n) if !n.is_integer() || n.is_negative() => {
            Err(Error::undefined(format!("`{}` of an order that is not natural", function.name())))
        }
        _ => Ok(()),
    }
}

fn value(s: &Expr) -> Result<Option<Expr>> {
    if s.infinite_sign() == Some(Ordering::Greater) {
        return Ok(Some(Expr::one()));
    }
    let Some(whole) = s.as_integer() else { return Ok(None) };
    Ok(Some(match whole.abs().to::<usize>().filter(|&n| n <= LARGEST_EXACT) {
        _ if whole.is_one() => return Err(Zeta.pole("1")),
        Some(0) => Expr::ratio(-1, 2),
        _ if whole.is_negative() && whole.is_even() => Expr::zero(),
        Some(n) if whole.is_negative() => {
            (-bernoulli::number(n + 1)?).over(&(n + 1).into())?.into()
        }
        Some(n) if whole.is_even() => {
            let factorial = Rational::from(&combinatorics::factorial(whole)? << 1);
            let scale = bernoulli::number(n)?.abs().over(&factorial)?;
            Expr::pi().scaled(&2.into())?.pow(s)?.scaled(&scale.into())?
        }
        _ => return Ok(None),
    }))
}

fn derivative_value(function: Function, pair: &[Expr], _: &dyn Oracle) -> Result<Option<Expr>> {
    let (order, s) = (&pair[0], &pair[1]);
    check_natural(function, order)?;
    Ok(Some(match s.infinite_sign() {
        _ if order.is_zero() => Zeta.of(s)?,
        _ if s.is_one() => return Err(function.pole("1")),
        Some(Ordering::Greater) if order.as_integer().is_some() => Expr::zero(),
        _ if order.is_one() && s.is_zero() => {
            half(&Ln.of(&Expr::pi().scaled(&2.into())?)?)?.negated()?
        }
        _ => return Ok(None),
    }))
}

fn on_span(order: f64, x: Enclosure, forks: &mut Forks) -> Enclosure {
    let side = |range: Span| {
        x.within(range, |x| {
            x.then(values(order, x.values), || match x.values.lo >= 0.0 {
                true => values(order + 1.0, x.values),
                false => Curve::of_order(ZetaDerivative, Span::point(order + 1.0)).over(x.values),
            })
        })
    };
    let (left, right) = (Span::new(f64::NEG_INFINITY, 1.0), Span::new(1.0, f64::INFINITY));
    match x.values {
        Span::ONE => Enclosure::UNDEFINED,
        values if values.hi <= 1.0 => side(left).at_most(x.except_at(1.0).regularity),
        values if values.lo >= 1.0 => side(right).at_most(x.except_at(1.0).regularity),
        _ => x
            .plus(Enclosure::number(-1.0))
            .cases([(0, side(left)), (1, Enclosure::UNDEFINED), (2, side(right))], forks),
    }
}

/// On one side of the pole. Right of it the series is monotone, and from 0 up to it the pole outweighs the rest.
fn values(order: f64, x: Span) -> Span {
    let curve = |order: f64| Curve::of_order(ZetaDerivative, Span::point(order));
    match () {
        () if x.lo >= 1.0 && order == 0.0 => {
            curve(order).falling(x).narrowed(Span::new(1.0, f64::INFINITY))
        }
        () if x.lo >= 1.0 && order % 2.0 == 0.0 => {
            curve(order).falling(x).narrowed(Span::NONNEGATIVE)
        }
        () if x.lo >= 1.0 => curve(order).rising(x).narrowed(-Span::NONNEGATIVE),
        () if x.lo >= 0.0 => curve(order).falling(x),
        () if x.lo == x.hi => curve(order).at(x.lo),
        () if x.hi > 0.0 => {
            values(order, Span::new(x.lo, 0.0)).hull(values(order, Span::new(0.0, x.hi)))
        }
        () => curve(order).along(x, curve(order + 1.0).over(x)),
    }
}
