//! The complete elliptic integrals, of the parameter `m = k²`.

use std::cmp::Ordering;

use super::Function::{self, EllipticE, EllipticK, Gamma};
use super::curve::Curve;
use super::estimates;
use super::record::*;
use crate::math::Result;
use crate::math::expr::{Expr, Oracle, Relation, Signs};
use crate::math::number::{Span, special};

const UP_TO_ONE: Span = Span::new(f64::NEG_INFINITY, 1.0);

pub const ELLIPTICK: Record = Record {
    name: "elliptick",
    aliases: &[],
    spellings: &[],
    entry: Some(Entry {
        help: "The complete elliptic integral of the first kind, of the parameter m = k^2",
        meaning: "elliptick(m) is the integral of 1/sqrt(1 - m*sin(t)^2) from 0 to pi/2. Its digits come from the arithmetic-geometric mean.",
        topics: "period of a pendulum, ellipk",
        examples: &[("0.3 elliptick", "1.71388944818"), ("0 elliptick", "'pi/2'")],
    }),
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Rising,
    inverse: Inverse::None,
    plane: Plane::Cut(Axis::Real),
    domain: |m| requires(m[0].clone(), Relation::Less, 1),
    breaks: Some(|m| Ok(vec![Break::sharp(m[0].minus(&Expr::one())?)])),
    signs: |_, _| Signs::POSITIVE,
    is_whole: not_known_whole,
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Slope(|m| {
        let rest = Expr::one().minus(m)?;
        half(&EllipticE.of(m)?.minus(&rest.times(&EllipticK.of(m)?)?)?.over(&m.times(&rest)?)?)
    }),
    estimate: Some(estimates::elliptic),
    ball: |m| Ok(special::elliptic(&m[0])?.0),
    span: Some(|m, _, _| {
        m.within(UP_TO_ONE, |m| {
            let values = Curve::of(EllipticK).rising(m.values).narrowed(Span::NONNEGATIVE);
            m.except_at(1.0).then(values, || steepness(true, m.values))
        })
    }),
};

pub const ELLIPTICE: Record = Record {
    name: "elliptice",
    entry: Some(Entry {
        help: "The complete elliptic integral of the second kind, of the parameter m = k^2",
        meaning: "elliptice(m) is the integral of sqrt(1 - m*sin(t)^2) from 0 to pi/2. Its digits come from the arithmetic-geometric mean.",
        topics: "perimeter of an ellipse, circumference, ellipe",
        examples: &[("0.3 elliptice", "1.44536306441")],
    }),
    course: Course::Falling,
    domain: |m| requires(m[0].clone(), Relation::AtMost, 1),
    breaks: Some(|m| Ok(vec![Break::mild(m[0].minus(&Expr::one())?)])),
    derivative: Derivative::Slope(|m| half(&EllipticE.of(m)?.minus(&EllipticK.of(m)?)?.over(m)?)),
    ball: |m| match m[0].as_whole() {
        Some(1) => Ok(m[0].clone()),
        _ => Ok(special::elliptic(&m[0])?.1),
    },
    span: Some(|m, _, _| {
        m.within(UP_TO_ONE, |m| {
            m.then(Curve::of(EllipticE).falling(m.values), || -steepness(false, m.values))
        })
    }),
    ..ELLIPTICK
};

fn value(function: Function, m: &[Expr], _: &dyn Oracle) -> Result<Option<Expr>> {
    let (m, is_first) = (&m[0], function == EllipticK);
    Ok(Some(match m.infinite_sign() {
        Some(Ordering::Less) if is_first => Expr::zero(),
        Some(Ordering::Less) => m.negated()?,
        _ if m.is_zero() => half(&Expr::pi())?,
        _ if m.is_one() && is_first => return Err(function.pole("1")),
        _ if m.is_one() => Expr::one(),
        _ if is_first && *m == Expr::ratio(1, 2) => {
            let root = Expr::pi().sqrt()?.scaled(&4.into())?;
            Gamma.of(&Expr::ratio(1, 4))?.square()?.over(&root)?
        }
        _ => return Ok(None),
    }))
}

/// The size of the slope, which rises for both. Near 0, where the formulas cancel, it comes from the series.
fn steepness(is_first: bool, m: Span) -> Span {
    let at = |m: f64| {
        if !m.is_finite() || m == 1.0 {
            return Span::NONNEGATIVE;
        }
        let (k, e, m) = (Curve::of(EllipticK).at(m), Curve::of(EllipticE).at(m), Span::point(m));
        match is_first {
            _ if m.magnitude() < 1e-5 => {
                let linear = m * Span::point(if is_first { 1.125 } else { 0.375 });
                Span::PI
                    * Span::point(0.125)
                    * (Span::ONE + linear + m.pow(2) * Span::new(0.0, 2.0))
            }
            true => (e * (Span::ONE - m).recip() - k) * (m + m).recip(),
            false => (k - e) * (m + m).recip(),
        }
    };
    Span::new(at(m.lo).lo.max(0.0), at(m.hi).hi)
}
