//! Airy's functions, which solve `y'' = x y`, and their slopes.

use std::cmp::Ordering::{Greater, Less};

use super::Function::{self, AiryAi, AiryAiPrime, AiryBi, AiryBiPrime, Gamma};
use super::Notation::Maple;
use super::curve::{Curve, by_equation};
use super::estimates;
use super::record::*;
use crate::math::Result;
use crate::math::expr::{Expr, Oracle, Signs};
use crate::math::number::special::{self, Airy};
use crate::math::number::{Enclosure, Span};

pub const AIRYAI: Record = Record {
    name: "airyai",
    aliases: &[],
    spellings: &[(&[Maple], "AiryAi")],
    entry: Some(Entry {
        help: "Airy's function Ai",
        meaning: "airyai(x) is the solution of y'' = x*y that dies away as x grows.",
        topics: "turning point, rainbow",
        examples: &[("1.0 airyai", "0.135292416313")],
    }),
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Meromorphic,
    domain: everywhere,
    breaks: Some(smooth),
    signs: |u, oracle| on_right(Signs::POSITIVE, u, oracle),
    is_whole: not_known_whole,
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Slope(|u| AiryAiPrime.of(u)),
    estimate: Some(estimates::airy),
    ball: |z| special::airy(Airy::Ai, false, &z[0]),
    span: Some(|x, _, _| on_span(Airy::Ai, false, x)),
};

pub const AIRYBI: Record = Record {
    name: "airybi",
    spellings: &[(&[Maple], "AiryBi")],
    entry: Some(Entry {
        help: "Airy's function Bi",
        meaning: "airybi(x) is the solution of y'' = x*y that is a quarter wave away from airyai(x) far to the left.",
        topics: "turning point",
        examples: &[("1.0 airybi", "1.20742359495")],
    }),
    derivative: Derivative::Slope(|u| AiryBiPrime.of(u)),
    ball: |z| special::airy(Airy::Bi, false, &z[0]),
    span: Some(|x, _, _| on_span(Airy::Bi, false, x)),
    ..AIRYAI
};

pub const AIRYAIPRIME: Record = Record {
    name: "airyaiprime",
    spellings: &[],
    entry: Some(Entry {
        help: "The derivative of Airy's function Ai",
        meaning: "This is the slope of airyai(x). Its own slope is x*airyai(x).",
        topics: "turning point",
        examples: &[("1.0 airyaiprime", "-0.159147441297")],
    }),
    signs: |u, oracle| on_right(Signs::NEGATIVE, u, oracle),
    derivative: Derivative::Slope(|u| AiryAi.of(u)?.times(u)),
    ball: |z| special::airy(Airy::Ai, true, &z[0]),
    span: Some(|x, _, _| on_span(Airy::Ai, true, x)),
    ..AIRYAI
};

pub const AIRYBIPRIME: Record = Record {
    name: "airybiprime",
    spellings: &[],
    entry: Some(Entry {
        help: "The derivative of Airy's function Bi",
        meaning: "This is the slope of airybi(x). Its own slope is x*airybi(x).",
        topics: "turning point",
        examples: &[("1.0 airybiprime", "0.932435933393")],
    }),
    derivative: Derivative::Slope(|u| AiryBi.of(u)?.times(u)),
    ball: |z| special::airy(Airy::Bi, true, &z[0]),
    span: Some(|x, _, _| on_span(Airy::Bi, true, x)),
    ..AIRYAI
};

fn on_right(signs: Signs, u: &[Expr], oracle: &dyn Oracle) -> Signs {
    if oracle.is(&u[0], Signs::NONNEGATIVE) { signs } else { Signs::REAL }
}

fn value(function: Function, u: &[Expr], _: &dyn Oracle) -> Result<Option<Expr>> {
    let at_zero = |sixths: i64, thirds: i64| {
        Expr::from(3).pow(&Expr::ratio(sixths, 6))?.over(&Gamma.of(&Expr::ratio(thirds, 3))?)
    };
    Ok(Some(match (function, u[0].infinite_sign()) {
        (AiryAi | AiryAiPrime, Some(Greater)) | (AiryAi | AiryBi, Some(Less)) => Expr::zero(),
        (_, Some(Greater)) => u[0].clone(),
        _ if !u[0].is_zero() => return Ok(None),
        (AiryAi, _) => at_zero(-4, 2)?,
        (AiryBi, _) => at_zero(-1, 2)?,
        (AiryAiPrime, _) => at_zero(-2, 1)?.negated()?,
        _ => at_zero(1, 1)?,
    }))
}

fn on_span(kind: Airy, is_slope: bool, x: Enclosure) -> Enclosure {
    let (values, slopes) = values_and_slopes(kind, x.values);
    if is_slope { x.then(slopes, || x.values * values) } else { x.then(values, || slopes) }
}

/// Right of 0 all four are monotone. Left of it `Ai² + Bi²` stays below its value there.
fn values_and_slopes(kind: Airy, x: Span) -> (Span, Span) {
    let [own, slope] =
        if kind == Airy::Ai { [AiryAi, AiryAiPrime] } else { [AiryBi, AiryBiPrime] }.map(Curve::of);
    if x.lo < 0.0 && x.hi > 0.0 {
        let [left, right] = x.cut(0.0).map(|part| values_and_slopes(kind, part));
        return (left.0.hull(right.0), left.1.hull(right.1));
    }
    let (rate, bound) = (x.abs().sqrt().hi.max(1.0), Span::new(-0.711, 0.711));
    match kind {
        Airy::Ai if x.lo >= 0.0 => (
            own.falling(x).narrowed(Span::NONNEGATIVE),
            slope.rising(x).narrowed(-Span::NONNEGATIVE),
        ),
        Airy::Bi if x.lo >= 0.0 => (own.rising(x), slope.rising(x)),
        _ if x.width() * rate > 3.0 => (bound, Span::ALL),
        _ => {
            let (values, slopes) =
                by_equation(x, (own.at(x.middle()), slope.at(x.middle())), 0.0, rate);
            (values.narrowed(bound), slopes)
        }
    }
}
