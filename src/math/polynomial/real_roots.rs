//! The real roots of an irreducible polynomial: isolated by Descartes's rule of signs, and refined exactly.

use std::sync::Arc;

use num_bigint::BigInt;

use super::Dense;
use crate::budget;
use crate::math::Result;
use crate::math::number::{Ball, Integer, Magnitude};

/// The one root of `unit` between `start / 2^depth` and `(start + 1) / 2^depth`, times `±2^scale`.
#[derive(Clone, Debug)]
pub struct RealRoot {
    unit: Arc<Dense<Integer>>,
    is_negative: bool,
    scale: u64,
    start: Integer,
    depth: u64,
    /// How many more bits than the depth the values are computed with.
    guard: u64,
}

impl Dense<Integer> {
    /// Every complex root is smaller than 2 to this power (Fujiwara).
    pub fn root_bits(&self) -> u64 {
        let excess = |c: &Integer| (c.bits() + 1).saturating_sub(self.leading().bits());
        let lower = self.coefficients().iter().rev().zip(0u64..).skip(1);
        lower.map(|(c, gap)| excess(c).div_ceil(gap)).max().unwrap_or(0) + 1
    }

    fn map_by_degree(&self, change: impl Fn(&Integer, u64) -> Integer) -> Self {
        Self::new(self.coefficients().iter().zip(0..).map(|(c, k)| change(c, k)).collect())
    }

    /// The real roots, ascending. There must be no rational or repeated root.
    pub fn real_roots(&self) -> Result<Vec<RealRoot>> {
        let (scale, degree, mut roots) = (self.root_bits(), self.degree() as u64, Vec::new());
        for is_negative in [true, false] {
            let signed =
                self.map_by_degree(|c, k| if is_negative && k % 2 == 1 { -c } else { c.clone() });
            let unit = Arc::new(signed.map_by_degree(|c, k| c << (scale * k)));
            let mut open = vec![(unit.as_ref().clone(), Integer::ZERO, 0)];
            while let Some((part, start, depth)) = open.pop() {
                // The roots of p in (0, 1) are the positive ones of (x + 1)^n p(1 / (x + 1)).
                let test = shifted_by_one(&mut part.coefficients().iter().rev())?;
                let signs: Vec<bool> =
                    test.iter().filter(|c| !c.is_zero()).map(Integer::is_negative).collect();
                match signs.windows(2).filter(|pair| pair[0] != pair[1]).count() {
                    0 => {}
                    1 => roots.push(RealRoot {
                        unit: unit.clone(),
                        is_negative,
                        scale,
                        start,
                        depth,
                        guard: 64,
                    }),
                    _ => {
                        let lower = part.map_by_degree(|c, k| c << (degree - k));
                        let upper = Self::new(shifted_by_one(&mut lower.coefficients().iter())?);
                        open.extend([
                            (upper, (&start << 1) + Integer::ONE, depth + 1),
                            (lower, &start << 1, depth + 1),
                        ]);
                    }
                }
            }
            if is_negative {
                roots.reverse();
            }
        }
        Ok(roots)
    }
}

/// The coefficients of `p(x + 1)`, added up in place.
fn shifted_by_one(coefficients: &mut dyn Iterator<Item = &Integer>) -> Result<Vec<Integer>> {
    let mut sums: Vec<BigInt> = coefficients.map(|c| c.big().into_owned()).collect();
    for low in 0..sums.len() {
        budget::poll()?;
        for k in (low + 1..sums.len()).rev() {
            let (below, above) = sums.split_at_mut(k);
            below[k - 1] += &above[0];
        }
    }
    Ok(sums.into_iter().map(Integer::from).collect())
}

impl RealRoot {
    /// The value at `place / 2^depth` in units of `2^-bits`, if that settles its sign.
    ///
    /// The place is at most 1, so each step of Horner's rule adds less than a unit to the error.
    fn rounded_value(&self, place: &Integer, depth: u64, bits: u64) -> Result<Option<Integer>> {
        budget::check_magnitude(bits as f64 / 16.0)?;
        let mut value = Integer::ZERO;
        for c in self.unit.coefficients().iter().rev() {
            budget::poll()?;
            value = &(value * place) >> depth;
            if !c.is_zero() {
                value = value + (c << bits);
            }
        }
        Ok((value.abs() > (self.unit.degree() + 1).into()).then_some(value))
    }

    /// The same with more guard bits where it takes them. No fraction is a root, so enough will do.
    fn value(&mut self, place: &Integer, depth: u64, bits: u64) -> Result<Integer> {
        loop {
            if let Some(value) = self.rounded_value(place, depth, bits + self.guard)? {
                return Ok(value);
            }
            self.guard *= 2;
        }
    }

    /// Abbott's quadratic refinement: the secant picks one of `2^stride` parts, and a hit doubles the stride.
    pub fn enclose(&mut self, precision: u32) -> Result<Ball> {
        let mut stride = self.start.bits().max(2) / 2;
        while let Some(missing @ 1..) = u64::from(precision).checked_sub(self.start.bits()) {
            stride = if self.start.is_zero() { stride } else { stride.min(missing) };
            let (start, depth) = (self.start.clone(), self.depth + stride);
            let (low, high) = loop {
                let guard = self.guard;
                let low = self.value(&start, self.depth, depth)?;
                let high = self.value(&(&start + Integer::ONE), self.depth, depth)?;
                if guard == self.guard {
                    break (low, high);
                }
            };
            let mut guess = (&start << stride) + (&low << stride) / (&low - &high);
            let mut is_before = |place: &Integer| {
                self.value(place, depth, depth).map(|value| value.sign() == low.sign())
            };
            let is_hit = match is_before(&guess)? {
                true if is_before(&(&guess + Integer::ONE))? => {
                    guess = guess + Integer::ONE;
                    !is_before(&(&guess + Integer::ONE))?
                }
                true => true,
                false => {
                    guess = guess - Integer::ONE;
                    is_before(&guess)?
                }
            };
            if is_hit {
                (self.start, self.depth) = (guess, depth);
            }
            stride = if is_hit { 2 * stride } else { stride.div_ceil(2) };
        }
        let exponent = self.scale as i64 - self.depth as i64;
        let size =
            Ball::new(self.start.clone(), exponent, Magnitude::power_of_two(exponent), precision);
        Ok(if self.is_negative { -size } else { size })
    }
}
