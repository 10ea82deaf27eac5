//! Zeta, polygamma and the polylogarithm on spans.

use super::whole;
use crate::math::expr::functions::Function::Zeta;
use crate::math::expr::functions::by_ball;
use crate::math::number::Span;

/// `B(2k)` for `k` from 1.
const BERNOULLI: [(f64, f64); 9] = [
    (1.0, 6.0),
    (-1.0, 30.0),
    (1.0, 42.0),
    (-1.0, 30.0),
    (5.0, 66.0),
    (-691.0, 2730.0),
    (7.0, 6.0),
    (-3617.0, 510.0),
    (43867.0, 798.0),
];
/// The formula of Euler and Maclaurin takes over from here.
const FAR: f64 = 14.0;
const HALF: Span = Span::point(0.5);

/// The first Taylor coefficients of a function.
type Jet = Vec<Span>;

fn product(a: &[Span], b: &[Span]) -> Jet {
    let term = |n: usize| (0..b.len().min(n + 1)).fold(Span::ZERO, |sum, k| sum + a[n - k] * b[k]);
    (0..a.len()).map(term).collect()
}

/// Of `value exp(rate h)`.
fn exponential(value: Span, rate: Span, length: usize) -> Jet {
    let mut terms = vec![value];
    (1..length).for_each(|k| terms.push(terms[k - 1] * rate * whole(k).recip()));
    terms
}

fn add(sum: &mut [Span], more: &[Span], factor: Span) {
    sum.iter_mut().zip(more).for_each(|(own, other)| *own = *own + *other * factor);
}

fn factorial(n: usize) -> Span {
    (1..=n).fold(Span::ONE, |product, k| product * whole(k))
}

/// Hurwitz's `ζ(s + h, a)` for `s > -1` and `a > 0`, as the balls have it. At `s = 1` the pole is left out.
fn hurwitz(s: Span, a: Span, length: usize) -> Jet {
    let power = |base: Span| match s.lo == s.hi && s.lo.fract() == 0.0 && s.lo >= 0.0 {
        true => exponential(base.recip().pow(s.lo as u64), -base.ln(), length),
        false => exponential((-s * base.ln()).exp(), -base.ln(), length),
    };
    let (mut sum, mut base) = (vec![Span::ZERO; length], a);
    while base.lo < FAR {
        add(&mut sum, &power(base), Span::ONE);
        base = base + Span::ONE;
    }
    let (mut factor, mut rising) = (vec![Span::ZERO; length], vec![Span::ZERO; length]);
    (factor[0], rising[0]) = (HALF, base);
    let (mut error, mut scale) = (whole(4) * ((whole(2) - s) * base.ln()).exp(), Span::ONE);
    for (k, (above, below)) in (1usize..).zip(BERNOULLI) {
        for j in (2 * k).saturating_sub(3)..2 * k - 1 {
            rising = product(&rising, &[s + whole(j), Span::ONE]);
        }
        scale = scale * (base.pow(2) * whole(2 * k * (2 * k - 1))).recip();
        add(&mut factor, &rising, scale * Span::point(above) * Span::point(below).recip());
        error = error * ((s.abs() + whole(2 * k)) * (whole(2) * Span::PI * base).recip()).pow(2);
    }
    if s == Span::ONE {
        add(&mut sum, &exponential(Span::ONE, -base.ln(), length + 1)[1..], Span::ONE);
    } else {
        let inverse = (s - Span::ONE).recip();
        for (k, own) in (0..).zip(&mut factor) {
            *own = *own + base * inverse * (-inverse).pow(k);
        }
    }
    add(&mut sum, &product(&factor, &power(base)), Span::ONE);
    add(&mut sum, &vec![Span::UNIT; length], error);
    sum
}

pub fn zeta(order: usize, s: Span) -> Option<Span> {
    let (length, mirror) = (order + 1, Span::ONE - s);
    if s.contains(1.0) || s.magnitude() > 100.0 {
        return None;
    }
    if s.lo >= -0.25 || s.hi >= -0.01 && s.lo > -1.0 {
        return Some(hurwitz(s, Span::ONE, length)[order] * factorial(order));
    }
    if s.hi >= 0.0 {
        return None;
    }
    // ζ(s) = 2 (2π)^(s-1) Γ(1 - s) sin(πs/2) ζ(1 - s), where the first factors come from the slope of their logarithm.
    let (rate, quarter) = ((Span::PI + Span::PI).ln(), Span::PI * HALF);
    let (mut scale, mut slope) =
        (vec![whole(2) * mirror.gamma() * (-mirror * rate).exp()], Vec::new());
    for n in 1..length {
        slope.push(if n == 1 { rate - mirror.digamma() } else { hurwitz(whole(n), mirror, 1)[0] });
        let sum = (0..n).fold(Span::ZERO, |sum, k| sum + slope[k] * scale[n - 1 - k]);
        scale.push(sum * whole(n).recip());
    }
    let (sin, cos) = ((s * quarter).sin(), (s * quarter).cos());
    let (mut wave, mut other) =
        (exponential(Span::ONE, quarter, length), hurwitz(mirror, Span::ONE, length));
    for k in 0..length {
        wave[k] = wave[k] * [sin, cos, -sin, -cos][k % 4];
        other[k] = if k % 2 == 1 { -other[k] } else { other[k] };
    }
    Some(product(&product(&scale, &wave), &other)[order] * factorial(order))
}

pub fn polygamma(order: usize, x: Span) -> Option<Span> {
    if x.lo < -200.0 || x.lo <= 0.0 && x.lo.fract() == 0.0 {
        return None;
    }
    let (mut sum, mut base) = (Span::ZERO, x);
    while base.lo < 1.0 {
        sum = sum + base.recip().pow(order as u64 + 1);
        base = base + Span::ONE;
    }
    let size = (sum + hurwitz(whole(order + 1), base, 1)[0]) * factorial(order);
    Some(if order % 2 == 1 { size } else { -size })
}

/// For a positive order.
pub fn polylog(s: Span, x: Span) -> Option<Span> {
    let count = (s.lo == s.hi && s.lo.fract() == 0.0).then_some(s.lo as usize);
    match () {
        () if s.lo <= 0.0 || s.hi > 20.0 || x.hi >= 1.0 => None,
        () if x.magnitude() <= 0.5 => Some(power_series(s, x)),
        () if x.lo > 0.0 => near_one(s, count, x.ln()),
        () if x.lo > -1.0 => {
            Some(polylog(s, x.pow(2))? * ((Span::ONE - s) * whole(2).ln()).exp() - polylog(s, -x)?)
        }
        () if x.hi < -1.0 && x.recip().lo > -1.0 => {
            // The inversion formula, whose coefficients are the values at -1.
            let (n, mirrored) = (count?, polylog(s, x.recip())?);
            let powers = exponential(Span::ONE, (-x).ln(), n + 1);
            let term = |k: usize| {
                (whole(4) * HALF.pow(k as u64) - whole(2)) * zeta_at(whole(k)) * powers[n - k]
            };
            Some(
                (0..=n)
                    .step_by(2)
                    .fold(if n % 2 == 1 { mirrored } else { -mirrored }, |sum, k| sum + term(k)),
            )
        }
        () => None,
    }
}

fn zeta_at(s: Span) -> Span {
    by_ball::value(Zeta, Span::ZERO, s)
}

fn power_series(s: Span, x: Span) -> Span {
    let weight = |k: usize| (-s * whole(k).ln()).exp();
    (1..=56).rev().fold(whole(2) * Span::UNIT, |rest, k| rest * x + weight(k)) * x
}

/// In powers of `ln x` (DLMF 25.12.12). From the order on the coefficients are below `1/4^k` times `8^order`.
fn near_one(s: Span, count: Option<usize>, small: Span) -> Option<Span> {
    const TERMS: usize = 56;
    let mut sum = match count {
        Some(_) => Span::ZERO,
        // Γ(1 - s) by reflection.
        None => {
            Span::PI
                * ((Span::PI * s).sin() * s.gamma()).recip()
                * ((s - Span::ONE) * (-small).ln()).exp()
        }
    };
    for (k, power) in exponential(Span::ONE, small, TERMS).into_iter().enumerate().rev() {
        sum = sum
            + power
                * match count == Some(k + 1) {
                    true => (1..=k).fold(-(-small).ln(), |sum, j| sum + whole(j).recip()),
                    false => zeta_at(s - whole(k)),
                };
    }
    let tail = (small * Span::point(0.25)).pow(TERMS as u64) * whole(8).pow(s.hi as u64 + 2);
    (small.lo > -1.0).then(|| sum + tail * Span::UNIT)
}
