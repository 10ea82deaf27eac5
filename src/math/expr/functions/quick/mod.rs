//! Enclosures in floating point alone, for the functions whose balls are too slow to draw with.

mod cylinder;
mod dirichlet;

use super::Function::{self, *};
use crate::math::number::Span;

/// An enclosure on `x`, if there is a method. It may be wide.
pub fn enclose(function: Function, order: Span, x: Span) -> Option<Span> {
    let count =
        (order.lo == order.hi && order.lo.fract() == 0.0 && (0.0..=20.0).contains(&order.lo))
            .then_some(order.lo as usize);
    match function {
        ZetaDerivative => dirichlet::zeta(count?, x),
        _ if x.lo != x.hi => None,
        Polygamma => dirichlet::polygamma(count?, x),
        Polylog => dirichlet::polylog(order, x),
        BesselJ | BesselY | BesselI | BesselK => cylinder::bessel(function, order, x.lo),
        AiryAi | AiryBi | AiryAiPrime | AiryBiPrime => cylinder::airy(function, x.lo),
        LambertW if x.lo > -0.36 => {
            let guess = (0..12).fold(x.lo.ln_1p(), |w, _| w * (1.0 + (x.lo / w).ln()) / (1.0 + w));
            bracketed(guess, x.lo, |w| w * w.exp()).filter(|w| w.lo > -1.0)
        }
        Erfinv if x.magnitude() < 0.99 => {
            bracketed(pxfm::f_erfinv(x.lo), x.lo, |w| w.rising(pxfm::f_erf, 0.0))
        }
        _ => None,
    }
}

/// A span around the guess in which a rising function is proved to pass the value.
fn bracketed(guess: f64, value: f64, f: fn(Span) -> Span) -> Option<Span> {
    let around = Span::new(guess - guess.abs() * 3e-14, guess + guess.abs() * 3e-14);
    (guess.is_finite()
        && f(Span::point(around.lo)).hi < value
        && f(Span::point(around.hi)).lo > value)
        .then_some(around)
}

fn whole(n: usize) -> Span {
    Span::point(n as f64)
}
