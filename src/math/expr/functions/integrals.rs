//! The integrals of `sin(t)/t`, `cos(t)/t` and `exp(t)/t`, and Fresnel's.

use std::cmp::Ordering::{Greater, Less};

use super::Function::{self, Ci, Cos, Ei, FresnelC, FresnelS, Si, Sin};
use super::Notation::Maple;
use super::curve::Curve;
use super::estimates;
use super::record::*;
use crate::math::Result;
use crate::math::expr::{Expr, Oracle, Relation, Signs};
use crate::math::number::{Enclosure, Span, special};

pub const SI: Record = Record {
    name: "Si",
    aliases: &["sinint"],
    spellings: &[(&[Maple], "Si")],
    entry: Some(Entry {
        help: "The sine integral; in a formula Si(x)",
        meaning: "Si(x) is the integral of sin(t)/t from 0 to x. It is odd, and tends to pi/2.",
        topics: "sinc, Gibbs phenomenon",
        examples: &[("1.0 sinint", "0.946083070367"), ("Si(inf)", "'pi/2'")],
    }),
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Odd,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::Meromorphic,
    domain: everywhere,
    breaks: Some(smooth),
    signs: sign_of_argument,
    is_whole: not_known_whole,
    exact: value,
    definition: None,
    branches: None,
    derivative: Derivative::Slope(|u| Sin.of(u)?.over(u)),
    estimate: Some(estimates::integral),
    ball: |z| special::sine_integral(&z[0]),
    span: Some(|x, _, _| {
        x.odd(|x| {
            settling(Si, x, sinc(x.values), Span::PI * Span::point(0.5), Span::new(0.0, 1.852))
        })
    }),
};

pub const CI: Record = Record {
    name: "Ci",
    aliases: &["cosint"],
    spellings: &[(&[Maple], "Ci")],
    entry: Some(Entry {
        help: "The cosine integral; in a formula Ci(x)",
        meaning: "Ci(x) is minus the integral of cos(t)/t from x to inf. It is real for positive x.",
        topics: "trigonometric integral",
        examples: &[("1.0 cosint", "0.337403922901"), ("'Ci(x)' x diff", "'cos(x)/x'")],
    }),
    parity: Parity::Neither,
    plane: Plane::Cut(Axis::Real),
    domain: |u| requires(u[0].clone(), Relation::Greater, 0),
    breaks: Some(breaks_at_zero),
    signs: any_sign,
    derivative: Derivative::Slope(|u| Cos.of(u)?.over(u)),
    ball: |z| special::cosine_integral(&z[0]),
    span: Some(|x, _, _| {
        x.within(Span::NONNEGATIVE, |x| match x.except_at(0.0) {
            x if x.is_undefined() => x,
            x => {
                let (slope, range) =
                    (x.values.cos() * x.values.recip(), Span::new(f64::NEG_INFINITY, 0.473));
                settling(Ci, x, slope, Span::ZERO, range)
            }
        })
    }),
    ..SI
};

pub const EI: Record = Record {
    name: "Ei",
    aliases: &["expint"],
    spellings: &[],
    entry: Some(Entry {
        help: "The exponential integral; in a formula Ei(x)",
        meaning: "Ei(x) is the integral of exp(t)/t from -inf to x, as a principal value where that passes 0.",
        topics: "logarithmic integral, E1, li",
        examples: &[("1.0 expint", "1.89511781636"), ("Ei(-1.0)", "-0.219383934396")],
    }),
    domain: off_zero,
    signs: |u, oracle| {
        if oracle.is(&u[0], Signs::NONPOSITIVE) { Signs::NEGATIVE } else { Signs::REAL }
    },
    derivative: Derivative::Slope(|u| u.exp()?.over(u)),
    ball: |z| special::exponential_integral(&z[0]),
    span: Some(|x, _, _| exponential_span(x)),
    ..CI
};

pub const FRESNELS: Record = Record {
    name: "fresnels",
    aliases: &[],
    spellings: &[(&[Maple], "FresnelS")],
    entry: Some(Entry {
        help: "Fresnel's sine integral",
        meaning: "fresnels(x) is the integral of sin(pi*t^2/2) from 0 to x. It is odd, and tends to 1/2.",
        topics: "diffraction, clothoid, Euler spiral",
        examples: &[("1.0 fresnels", "0.438259147390")],
    }),
    derivative: Derivative::Slope(|u| Sin.of(&phase(u)?)),
    ball: |z| special::fresnel(&z[0], true),
    span: Some(|x, _, _| fresnel_span(FresnelS, Span::sin, x)),
    ..SI
};

pub const FRESNELC: Record = Record {
    name: "fresnelc",
    spellings: &[(&[Maple], "FresnelC")],
    entry: Some(Entry {
        help: "Fresnel's cosine integral",
        meaning: "fresnelc(x) is the integral of cos(pi*t^2/2) from 0 to x. It is odd, and tends to 1/2.",
        topics: "diffraction, clothoid, Euler spiral",
        examples: &[("1.0 fresnelc", "0.779893400377")],
    }),
    derivative: Derivative::Slope(|u| Cos.of(&phase(u)?)),
    ball: |z| special::fresnel(&z[0], false),
    span: Some(|x, _, _| fresnel_span(FresnelC, Span::cos, x)),
    ..FRESNELS
};

fn phase(u: &Expr) -> Result<Expr> {
    half(&u.square()?.times(&Expr::pi())?)
}

fn value(function: Function, u: &[Expr], _: &dyn Oracle) -> Result<Option<Expr>> {
    Ok(match (function, u[0].infinite_sign()) {
        (Ci | Ei, _) if u[0].is_zero() => return Err(function.pole("0")),
        _ if u[0].is_zero() => Some(Expr::zero()),
        (Ci, Some(Greater)) | (Ei, Some(Less)) => Some(Expr::zero()),
        (Ei, Some(Greater)) => Some(u[0].clone()),
        (Si, Some(Greater)) => Some(half(&Expr::pi())?),
        (FresnelS | FresnelC, Some(Greater)) => Some(Expr::ratio(1, 2)),
        _ => None,
    })
}

/// `sin(x)/x` for `x >= 0`, which falls up to 4.
fn sinc(x: Span) -> Span {
    let quotient = |x: Span| if x == Span::ZERO { Span::ONE } else { x.sin() * x.recip() };
    match x.hi < 4.0 {
        true => quotient(Span::point(x.lo)).hull(quotient(Span::point(x.hi))),
        false => quotient(x).narrowed(Span::new(-0.22, 1.0)),
    }
}

/// For `x >= 0`. From 1 on, each of these is within `2/x` of its limit.
fn settling(function: Function, x: Enclosure, slope: Span, limit: Span, range: Span) -> Enclosure {
    let Span { lo, hi } = x.values;
    let mut values = range;
    if lo >= 1.0 {
        values = values.narrowed(limit + Span::new(-2.0, 2.0) * Span::point(lo).recip());
    }
    if hi - lo < 8.0 {
        values = values.narrowed(Curve::of(function).along(x.values, slope));
    }
    x.then(values, || slope)
}

fn fresnel_span(function: Function, wave: fn(Span) -> Span, x: Enclosure) -> Enclosure {
    x.odd(|x| {
        let slope = wave(Span::PI * Span::point(0.5) * x.values.pow(2));
        settling(function, x, slope, Span::point(0.5), Span::new(0.0, 0.78))
    })
}

/// It falls from 0 to the pole, and then rises.
fn exponential_span(x: Enclosure) -> Enclosure {
    let (curve, Span { lo, hi }) = (Curve::of(Ei), x.values);
    let values = match () {
        () if lo == 0.0 && hi == 0.0 => return Enclosure::UNDEFINED,
        () if hi <= 0.0 => curve.falling(x.values).narrowed(-Span::NONNEGATIVE),
        () if lo >= 0.0 => curve.rising(x.values),
        () => Span::new(f64::NEG_INFINITY, curve.at(lo).hi.min(0.0).max(curve.at(hi).hi)),
    };
    x.except_at(0.0).then(values, || x.values.exp() * x.values.recip())
}
