//! The rates at which a series of payments is worth nothing.

use std::cmp::Ordering;

use crate::math::number::{Ball, Integer, Magnitude, Number, Rational, prime};
use crate::math::polynomial::{Dense, Polynomial};
use crate::math::{Error, Result};

/// Every rate above -1 at which the flows, one a period, have the present value 0. Ascending, and exact if rational.
///
/// With x = 1 + rate they are the positive roots of the polynomial that has the flows as coefficients, highest first.
pub fn internal_rates(flows: &[Rational], bits: u32) -> Result<Vec<Number>> {
    let coefficients: Vec<Rational> =
        flows.iter().rev().skip_while(|it| it.is_zero()).cloned().collect();
    let whole = Polynomial::new(coefficients);
    if whole.is_zero() {
        return Err(Error::invalid("all amounts are 0, so every rate fits"));
    }
    // By Descartes's rule, one change of sign means one simple positive root.
    let signs: Vec<bool> =
        flows.iter().filter(|it| !it.is_zero()).map(Rational::is_negative).collect();
    let simple = match signs.windows(2).filter(|pair| pair[0] != pair[1]).count() {
        0 => return Ok(Vec::new()),
        1 if flows.len() > 2 => return one_rate(&whole.primitive(), bits).map(|rate| vec![rate]),
        2 if let Some(rates) = two_rates(&whole.primitive(), bits)? => return Ok(rates),
        _ => whole
            .square_free()?
            .iter()
            .try_fold(Polynomial::one(), |all, (part, _)| all.times(part))?,
    };
    let simple = simple.primitive();
    // A rational root's numerator divides the constant term, so no root of p(prime*y) falls on a point of bisection.
    let mut scale = Integer::from(3);
    while simple.coefficient(0).modulo(&scale).is_zero() {
        scale = prime::next(&scale)?.0;
    }
    let scaled = simple.coefficients().iter().zip(0..).map(|(c, k)| Ok(c * &scale.pow(k)?));
    let mut rates = Vec::new();
    for mut root in Dense::new(scaled.collect::<Result<_>>()?).real_roots()? {
        let ball = root.enclose(needed_bits(&simple, bits) as u32)?;
        let x = Number::approximate(ball.into())?.times(&scale.clone().into())?;
        let near = x.to_ball(64).re.midpoint_rational()?;
        if !near.is_negative() {
            rates.push(rate_at(&simple, &near, x)?);
        }
    }
    Ok(rates)
}

/// Enough to tell a rational root, and to leave `bits` of a rate close to 0.
fn needed_bits(p: &Dense<Integer>, bits: u32) -> u64 {
    u64::from(bits) + p.height() + 64
}

/// The value at a fraction, times a power of its denominator.
fn scaled_value(p: &Dense<Integer>, x: &Rational) -> Result<Integer> {
    let (mut value, mut power) = (Integer::ZERO, Integer::ONE);
    for coefficient in p.coefficients().iter().rev() {
        crate::budget::poll()?;
        value = &value * x.numerator() + coefficient * &power;
        power = &power * x.denominator();
    }
    Ok(value)
}

/// The rate for a root near `near`. A rational root's denominator divides the leading coefficient.
fn rate_at(p: &Dense<Integer>, near: &Rational, enclosed: Number) -> Result<Number> {
    let leading = p.leading().abs();
    let candidate = Rational::new((near * &Rational::from(leading.clone())).round(), leading)?;
    let is_within =
        enclosed.minus(&candidate.clone().into())?.sign().is_none_or(|sign| sign.is_eq());
    if is_within && scaled_value(p, &candidate)?.is_zero() {
        return Ok(Number::real(candidate - Rational::ONE, true));
    }
    enclosed.minus(&Number::ONE)
}

/// The value at `x` of the polynomial with these runs of equal coefficients, highest first.
///
/// Equal payments are one run, whose geometric sum takes only as many steps as its length has bits.
fn enclosed_value(runs: &[&[Integer]], x: &Ball) -> Result<Ball> {
    let mut value = x.integer(0);
    for run in runs {
        crate::budget::poll()?;
        let (mut power, mut sum) = (x.clone(), x.integer(1));
        for bit in (0..run.len().ilog2()).rev() {
            (sum, power) = (&sum + &(&sum * &power), &power * &power);
            if run.len() >> bit & 1 == 1 {
                (sum, power) = (&sum + &power, &power * x);
            }
        }
        value = &(&value * &power) + &(&sum * &x.integer(run[0].clone()));
    }
    Ok(value)
}

/// The multiples of `2^-depth` below `2^(length - depth)`, among which positive roots are sought.
#[derive(Clone, Copy)]
struct Grid {
    depth: i64,
    length: u64,
}

impl Grid {
    fn new(p: &Dense<Integer>, bits: u32, root_bits: u64) -> Self {
        let depth = needed_bits(p, bits);
        Self { depth: depth as i64, length: depth + root_bits }
    }

    fn around(self, point: &Integer, radius: Magnitude) -> Ball {
        Ball::new(point.clone(), -self.depth, radius, self.length as u32 + 64)
    }

    /// All from one point to the next, and more.
    fn step_from(self, point: &Integer) -> Ball {
        self.around(point, Magnitude::above(&Integer::from(2), -self.depth))
    }

    /// The last point before the only root that lies above `from`, and below `to` if that is given.
    fn bisect(self, p: &Dense<Integer>, from: &Integer, to: Option<&Integer>) -> Result<Integer> {
        let runs = runs_of(p);
        let sign_at = |point: &Integer| -> Result<Ordering> {
            match enclosed_value(&runs, &self.around(point, Magnitude::ZERO))?.sign() {
                Some(sign) => Ok(sign),
                None => Ok(scaled_value(p, &Rational::dyadic(point, -self.depth))?.sign()),
            }
        };
        let (start, mut below) = (sign_at(from)?, from.clone());
        for bit in (0..self.length).rev() {
            let middle = &below + &(&Integer::ONE << bit);
            if to.is_none_or(|to| middle < *to) && sign_at(&middle)? == start {
                below = middle;
            }
        }
        Ok(below)
    }

    fn rate(self, p: &Dense<Integer>, from: &Integer, to: Option<&Integer>) -> Result<Number> {
        let below = self.bisect(p, from, to)?;
        let enclosed = Number::approximate(self.step_from(&below).into())?;
        rate_at(p, &Rational::dyadic(&below, -self.depth), enclosed)
    }
}

fn runs_of(p: &Dense<Integer>) -> Vec<&[Integer]> {
    p.coefficients().chunk_by(|a, b| a == b).rev().collect()
}

fn one_rate(p: &Dense<Integer>, bits: u32) -> Result<Number> {
    Grid::new(p, bits, p.root_bits()).rate(p, &Integer::ZERO, None)
}

/// The roots where the signs change twice; `None` if they are too close to tell from a double one.
///
/// With k just before the first change, the derivative of p(x)/x^k has one change of sign, and so one positive root.
/// If p has changed its sign there, a root lies on either side, and else there is none.
fn two_rates(p: &Dense<Integer>, bits: u32) -> Result<Option<Vec<Number>>> {
    let start = p.coefficient(0).sign();
    let change = p.coefficients().iter().take_while(|it| it.sign() != start.reverse()).count();
    let mut slope = Vec::new();
    for (power, coefficient) in p.coefficients().iter().enumerate() {
        slope.push(coefficient * &Integer::from(2 * (power as i64 - change as i64) + 1));
    }
    let slope = Dense::new(slope);
    let grid = Grid::new(p, bits, p.root_bits().max(slope.root_bits()));
    let turn = grid.bisect(&slope, &Integer::ZERO, None)?;
    Ok(match enclosed_value(&runs_of(p), &grid.step_from(&turn))?.sign() {
        Some(sign) if sign == start => Some(Vec::new()),
        Some(sign) if sign == start.reverse() => {
            Some(vec![grid.rate(p, &Integer::ZERO, Some(&turn))?, grid.rate(p, &turn, None)?])
        }
        _ => None,
    })
}
