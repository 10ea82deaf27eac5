//! Random values. They are drawn in floating point, the same on every machine, and written as decimals of 12 digits.

use std::f64::consts::LOG10_E;

use pxfm::{f_exp, f_log, f_log1p};

use super::Distribution;
use super::Family::*;
use crate::budget::{self, Limit};
use crate::math::expr::Expr;
use crate::math::number::{Number, Rational, Span};
use crate::math::random::Random;
use crate::math::statistics::accurate_ball;
use crate::math::{Error, Result};

const DIGITS: i64 = 12;
/// Floating point counts exactly up to here.
const LARGEST: f64 = 1e15;

impl Distribution {
    pub fn draw(&self, count: usize, random: Random) -> Result<Vec<Number>> {
        self.require_numbers()?;
        Limit::Entries.check(count)?;
        let near = |x: &Expr| match x.as_rational() {
            Some(exact) => Ok(exact),
            None => accurate_ball(x, 128)?.midpoint_rational(),
        };
        let [first, second, third] = self.padded().each_ref().map(near);
        let (first, second) = (first?, second?);
        let [a, b, c] = [&first, &second, &third?].map(|it| Span::of_rational(it).lo);
        let is_tame = |it: f64| it == 0.0 || (1e-300..=LARGEST).contains(&it);
        let shapes: &[f64] = match self.family {
            Normal | Uniform | Exponential => &[],
            Gamma => &[a],
            _ => &[a, b, c],
        };
        if !shapes.iter().all(|&it| is_tame(it)) || self.family == Geometric && a * LARGEST < 40.0 {
            return Err(Error::invalid(
                "cannot draw with a parameter that is this large or this small",
            ));
        }
        let urn = if self.family == Hypergeometric { urn(a, b, c)? } else { Vec::new() };
        let ln = |x: &Rational| accurate_ball(&x.clone().into(), 64)?.ln().map(|it| it.to_f64());
        let ln_scale = match self.family {
            Exponential => -ln(&first)?,
            Gamma => ln(&second)?,
            _ => 0.0,
        };
        let (mut dice, mut values) = (Dice(random), Vec::new());
        let whole = |k: f64| Ok(Number::from(k as i64));
        for _ in 0..count {
            budget::poll()?;
            values.push(match self.family {
                Normal => shifted(&first, &second, dice.normal()),
                Uniform => shifted(&first, &(&second - &first), dice.uniform()),
                T => {
                    let (z, noise) = (dice.normal(), dice.ln_mean_square(a));
                    exponential(f_log(z.abs()) - noise / 2.0)
                        .map(|t| if z < 0.0 { t.negated() } else { t })
                }
                F => exponential(dice.ln_mean_square(a) - dice.ln_mean_square(b)),
                Chi2 => exponential(dice.ln_mean_square(a) + f_log(a)),
                Exponential => exponential(dice.ln_gamma(1.0) + ln_scale),
                Gamma => exponential(dice.ln_gamma(a) + ln_scale),
                Beta => exponential(dice.ln_beta(a, b)),
                Binomial => whole(dice.binomial(a, b)),
                Poisson => whole(dice.poisson(a)),
                Geometric => whole((f_log(dice.uniform()) / f_log1p(-a)).ceil().max(1.0)),
                Hypergeometric => {
                    let goal = dice.uniform() * urn[urn.len() - 1].1;
                    whole(urn[urn.partition_point(|entry| entry.1 < goal)].0)
                }
            }?);
        }
        Ok(values)
    }
}

/// `start + scale * z`, rounded far below the scale.
fn shifted(start: &Rational, scale: &Rational, z: f64) -> Result<Number> {
    let unit =
        Rational::power_of_ten((scale.log2() * std::f64::consts::LOG10_2).round() as i64 - DIGITS)?;
    let steps = (start + scale * Span::rational(z)).over(&unit)?.round();
    Ok(Number::real(Rational::from(steps) * unit, true))
}

/// The number with this natural logarithm.
fn exponential(logarithm: f64) -> Result<Number> {
    let tens = logarithm * LOG10_E;
    Limit::Digits.check(tens.abs() as usize)?;
    let digits = (f_exp((tens - tens.floor()) / LOG10_E) * 1e11).round() as i64;
    let unit = Rational::power_of_ten(tens.floor() as i64 + 1 - DIGITS)?;
    Ok(Number::real(Rational::from(digits) * unit, true))
}

/// The counts of successes that have any chance to speak of, each with the weight up to it.
fn urn(all: f64, good: f64, draws: f64) -> Result<Vec<(f64, f64)>> {
    // The chance of k + 1 over that of k.
    let ratio = |k: f64| (good - k) * (draws - k) / ((k + 1.0) * (all - good - draws + k + 1.0));
    let (least, greatest) = ((good + draws - all).max(0.0), good.min(draws));
    let mode = ((good + 1.0) * (draws + 1.0) / (all + 2.0)).floor().clamp(least, greatest);
    let (mut k, mut weight) = (mode, 1.0);
    while k > least && weight > 1e-18 {
        Limit::Entries.check((mode - k) as usize)?;
        (weight, k) = (weight / ratio(k - 1.0), k - 1.0);
    }
    let mut table = vec![(k, weight)];
    while k < greatest && (k < mode || weight > 1e-18) {
        budget::poll()?;
        (weight, k) = (weight * ratio(k), k + 1.0);
        table.push((k, table[table.len() - 1].1 + weight));
    }
    Ok(table)
}

struct Dice(Random);

impl Dice {
    /// Strictly between 0 and 1, and never a half.
    fn uniform(&mut self) -> f64 {
        self.0.fraction()
    }

    /// By Marsaglia's polar method.
    fn normal(&mut self) -> f64 {
        loop {
            let (x, y) = (2.0 * self.uniform() - 1.0, 2.0 * self.uniform() - 1.0);
            let square = x * x + y * y;
            if square < 1.0 {
                return x * (-2.0 * f_log(square) / square).sqrt();
            }
        }
    }

    /// The logarithm of a value of the gamma distribution, by Marsaglia and Tsang.
    fn ln_gamma(&mut self, shape: f64) -> f64 {
        if shape < 1.0 {
            return self.ln_gamma(shape + 1.0) + f_log(self.uniform()) / shape;
        }
        let centre = shape - 1.0 / 3.0;
        loop {
            let z = self.normal();
            let h = z / (9.0 * centre).sqrt();
            let (ln_cube, excess) = (3.0 * f_log1p(h), h * (3.0 + h * (3.0 + h)));
            if h > -1.0 && f_log(self.uniform()) < z * z / 2.0 + centre * (ln_cube - excess) {
                return f_log(centre) + ln_cube;
            }
        }
    }

    /// The logarithm of a chi-squared value over its degrees of freedom.
    fn ln_mean_square(&mut self, freedom: f64) -> f64 {
        self.ln_gamma(freedom / 2.0) - f_log(freedom / 2.0)
    }

    fn ln_beta(&mut self, a: f64, b: f64) -> f64 {
        let against = self.ln_gamma(b) - self.ln_gamma(a);
        -against.max(0.0) - f_log1p(f_exp(-against.abs()))
    }

    /// Counts the uniform values below `chance`, by drawing only the middle one of them (Knuth, TAOCP 3.4.1).
    fn binomial(&mut self, mut trials: f64, mut chance: f64) -> f64 {
        let mut successes = 0.0;
        while trials > 0.0 {
            let rank = (trials / 2.0).floor() + 1.0;
            match f_exp(self.ln_beta(rank, trials + 1.0 - rank)) {
                middle if middle >= chance => (trials, chance) = (rank - 1.0, chance / middle),
                middle => {
                    (trials, chance) = (trials - rank, (chance - middle) / (1.0 - middle));
                    successes += rank;
                }
            }
        }
        successes
    }

    /// Counts the arrivals before a time, by jumping over most of them at once.
    fn poisson(&mut self, mut time: f64) -> f64 {
        let mut arrivals = 0.0;
        loop {
            let jump = (time * 0.875).floor().max(1.0);
            match f_exp(self.ln_gamma(jump)) {
                wait if wait < time => (arrivals, time) = (arrivals + jump, time - wait),
                wait => return arrivals + self.binomial(jump - 1.0, time / wait),
            }
        }
    }
}
