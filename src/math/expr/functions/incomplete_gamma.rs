//! The integral of `t^(a-1) e^-t` from x to infinity, and the shares of `gamma(a)` below and above x.

use std::cmp::Ordering;

use super::Function::{self, *};
use super::estimates;
use super::record::*;
use super::tails::{self, MOST_TERMS, SPAN_BITS, are_decimal, ball, small_count, span_or};
use crate::math::expr::{Expr, Inner, Oracle, Relation, Signs};
use crate::math::number::incomplete::{Law, Side, ln_scaled_upper_gamma, upper_gamma};
use crate::math::number::{ComplexBall, Enclosure, Regularity, Span};
use crate::math::{Error, Result};

pub const UPPER: Record = Record {
    name: "uppergamma",
    aliases: &[],
    spellings: &[],
    entry: None,
    arity: 2,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Cut(Axis::Real),
    domain: upper_domain,
    breaks: Some(|u| {
        let is_mild = u[0].as_rational().is_some_and(|a| a.sign().is_gt());
        Ok(vec![Break::Zero { of: u[1].clone(), is_mild }])
    }),
    signs: |u, oracle| match oracle.is(&u[1], Signs::NONNEGATIVE) {
        true => Signs::POSITIVE,
        false => Signs::REAL,
    },
    is_whole: not_known_whole,
    exact: upper_value,
    definition: None,
    branches: None,
    derivative: Derivative::Rule(slope),
    estimate: Some(estimates::incomplete),
    ball: |z| upper_gamma(&z[0], &z[1]),
    span: Some(|a, x, _| upper_on_spans(a, x)),
};

/// `uppergamma(a, x) / gamma(a)`, for positive `a`.
pub const UPPER_SHARE: Record = Record {
    name: "gammaq",
    spellings: &[],
    domain: |u| {
        let order = Requirement::Compare(u[0].clone(), Relation::Greater, Expr::zero());
        Ok(vec![order, Requirement::Compare(u[1].clone(), Relation::AtLeast, Expr::zero())])
    },
    breaks: Some(|u| Ok(vec![Break::sharp(u[0].clone()), Break::mild(u[1].clone())])),
    signs: |_, _| Signs::POSITIVE,
    exact: share_value,
    ball: |z| share(&z[0], &z[1], Side::Upper),
    span: Some(|a, x, _| tails::on_spans(a, None, x, Side::Upper)),
    ..UPPER
};

/// `1 - gammaq(a, x)`.
pub const LOWER_SHARE: Record = Record {
    name: "gammap",
    signs: |u, oracle| match oracle.is(&u[1], Signs::POSITIVE) {
        true => Signs::POSITIVE,
        false => Signs::NONNEGATIVE,
    },
    ball: |z| share(&z[0], &z[1], Side::Lower),
    span: Some(|a, x, _| tails::on_spans(a, None, x, Side::Lower)),
    ..UPPER_SHARE
};

/// With a whole, positive order it is entire. Where the order varies, a negative x counts only at such orders.
fn upper_domain(u: &[Expr]) -> Result<Vec<Requirement>> {
    match u[0].as_rational() {
        Some(a) if a.sign().is_le() => requires(u[1].clone(), Relation::Greater, 0),
        Some(a) if a.is_integer() => Ok(Vec::new()),
        Some(_) => requires(u[1].clone(), Relation::AtLeast, 0),
        None => {
            let mut both = requires(u[1].clone(), Relation::AtLeast, 0)?;
            both.extend(requires(Max.call(u.to_vec())?, Relation::Greater, 0)?);
            Ok(both)
        }
    }
}

/// `x^(a-1) e^-x`.
fn integrand(a: &Expr, x: &Expr) -> Result<Expr> {
    x.pow(&a.minus(&Expr::one())?)?.times(&x.negated()?.exp()?)
}

fn slope(function: Function, u: &[Expr], d: Inner) -> Result<Option<(&'static str, Expr)>> {
    if !d(&u[0])?.is_zero() {
        return Ok(None);
    }
    let rise = integrand(&u[0], &u[1])?.times(&d(&u[1])?)?;
    let rise = if function == UpperGamma { rise } else { rise.over(&Gamma.of(&u[0])?)? };
    let slope = if function == GammaP { rise } else { rise.negated()? };
    Ok(Some(("the derivative of an integral is its integrand", slope)))
}

/// For a small whole order, by `uppergamma(a + 1, x) = a uppergamma(a, x) + x^a e^-x`.
fn closed_form(u: &[Expr]) -> Result<Option<Expr>> {
    let Some(order) = small_count(&u[0], MOST_TERMS).filter(|_| !are_decimal(u)) else {
        return Ok(None);
    };
    let mut sum = Expr::one();
    for a in 1..order {
        sum = sum.scaled(&a.into())?.plus(&u[1].pow(&a.into())?)?;
    }
    sum.times(&u[1].negated()?.exp()?).map(Some)
}

/// The same for half of a small odd number, from `uppergamma(1/2, x) = sqrt(pi) erfc(sqrt(x))`.
fn half_closed_form(u: &[Expr]) -> Result<Option<Expr>> {
    let count = small_count(&u[0].plus(&Expr::ratio(1, 2))?, MOST_TERMS / 4);
    let Some(count) = count.filter(|_| !are_decimal(u)) else { return Ok(None) };
    let mut value = Expr::pi().sqrt()?.times(&Erfc.of(&u[1].sqrt()?)?)?;
    for k in 1..count as i64 {
        let step = integrand(&Expr::ratio(2 * k + 1, 2), &u[1])?;
        value = value.times(&Expr::ratio(2 * k - 1, 2))?.plus(&step)?;
    }
    Ok(Some(value))
}

fn upper_value(function: Function, u: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (a, x) = (&u[0], &u[1]);
    match (a.infinite_sign(), x.infinite_sign()) {
        (None, Some(Ordering::Greater)) => Ok(Some(Expr::zero())),
        (None, None) if !x.is_zero() => Ok(closed_form(u)?.or(half_closed_form(u)?)),
        (None, None) if oracle.is(a, Signs::POSITIVE) => Gamma.of(a).map(Some),
        (None, None) if oracle.is(a, Signs::NONPOSITIVE) => {
            Err(function.pole("0 with an order that is not positive"))
        }
        _ => Ok(None),
    }
}

fn share_value(function: Function, u: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let (a, x) = (&u[0], &u[1]);
    if oracle.is(a, Signs::NONPOSITIVE | Signs::NONREAL) {
        return Err(function.pole("an order that is not positive"));
    }
    if oracle.is(x, Signs::NEGATIVE | Signs::NONREAL) {
        return Err(function.pole("a number that is negative or not real"));
    }
    let upper = match (a.infinite_sign(), x.infinite_sign()) {
        (Some(_), _) => None,
        (_, Some(_)) => Some(Expr::zero()),
        _ if x.is_zero() => Some(Expr::one()),
        _ => closed_form(u)?.map(|upper| upper.over(&Gamma.of(a)?)).transpose()?,
    };
    upper.map(|it| if function == GammaQ { Ok(it) } else { Expr::one().minus(&it) }).transpose()
}

fn share(a: &ComplexBall, x: &ComplexBall, side: Side) -> Result<ComplexBall> {
    if !tails::may_be_real(&[a, x]) {
        return Err(Error::undefined("a share of gamma outside its real domain"));
    }
    Law { a: a.re.clone(), b: None }.tail_across(x, side)
}

fn upper_on_spans(a: Enclosure, x: Enclosure) -> Enclosure {
    let order = a.values;
    let regularity = a.regularity.min(x.regularity);
    let anything = Enclosure { values: Span::ALL, slope: Span::ALL, regularity };
    if x.values.lo < 0.0 && order.lo.max(1.0).ceil() <= order.hi {
        let is_entire = order.lo == order.hi && a.slope == Span::ZERO;
        return match is_entire && order.hi <= 170.0 {
            true => whole_order(order.hi as u32, x).at_most(regularity),
            false if is_entire => anything,
            false => anything.at_most(Regularity::Partial),
        };
    }
    let inside = x.values.intersection(Span::NONNEGATIVE);
    let Some(inside) = inside.filter(|it| it.hi > 0.0 || order.hi > 0.0) else {
        return Enclosure::UNDEFINED;
    };
    let at = |x: f64| match x {
        0.0 => tails::ln_whole(order, None).exp(),
        f64::INFINITY => Span::ZERO,
        _ if !order.is_bounded() => Span::NONNEGATIVE,
        _ => {
            let scaled =
                |a| span_or(ln_scaled_upper_gamma(&ball(a), &ball(x), SPAN_BITS), Span::ALL);
            let low = scaled(order.lo);
            let all = if order.lo == order.hi { low } else { low.hull(scaled(order.hi)) };
            (all + order * Span::point(x).ln()).exp()
        }
    };
    // It falls as x grows.
    let first = at(inside.lo);
    let values = if inside.lo == inside.hi { first } else { Span::new(at(inside.hi).lo, first.hi) };
    let mut found = x.then(values, || -((order - Span::ONE) * inside.ln() - inside).exp());
    if a.slope != Span::ZERO {
        found.slope = Span::ALL;
    }
    let is_inside = inside == x.values && (inside.lo > 0.0 || order.lo > 0.0);
    found.at_most(if is_inside { regularity } else { regularity.min(Regularity::Partial) })
}

/// The recurrence of `closed_form`.
fn whole_order(order: u32, x: Enclosure) -> Enclosure {
    let mut sum = Enclosure::number(1.0);
    for a in 1..order {
        sum = sum.times(Enclosure::number(a.into())).plus(x.pow(a.into()));
    }
    sum.times(x.negated().exp())
}
