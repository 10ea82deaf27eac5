//! Greatest common divisors, square-free parts and resultants in several variables.

use super::euclid::balanced_digits;
use super::residue::{Modular, Residues};
use super::{Monomial, Sparse, Variable};
use crate::budget::{self, Limit};
use crate::math::Result;
use crate::math::number::{Integer, Rational};
use crate::math::random::Random;

const FIELD: Modular = Modular::new(1_048_573);
/// Evaluation at large integers is used while the numbers stay below about this many bits.
const MOST_EVALUATED_BITS: f64 = 2e6;

impl Sparse {
    /// The greatest common divisor, with coprime integer coefficients and a positive first one.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        budget::descend()?;
        if self.is_zero() || other.is_zero() {
            return Ok(self.plus(other).primitive());
        }
        if self.terms().len() == 1 || other.terms().len() == 1 {
            return Ok(self.common_monomial().gcd(&other.common_monomial()).into());
        }
        let (a, b) = (self.primitive(), other.primitive());
        let (a, b) = if a.terms().len() < b.terms().len() { (b, a) } else { (a, b) };
        let mut degrees = b.degrees();
        degrees.extend(a.degrees());
        for &variable in degrees.keys() {
            if a.is_coprime_in(&b, variable)? {
                return common_divisor(
                    a.coefficients(variable)
                        .into_values()
                        .chain(b.coefficients(variable).into_values()),
                );
            }
        }
        if a.exact_quotient(&b)?.is_some() {
            return Ok(b);
        }
        let cells: f64 = degrees.values().map(|&degree| degree as f64 + 1.0).product();
        match degrees.iter().min_by_key(|entry| entry.1) {
            Some((&variable, _)) if cells * (a.height() + 8) as f64 > MOST_EVALUATED_BITS => {
                a.gcd_by_remainders(&b, variable)
            }
            _ => Ok(a.gcd_by_evaluation(&b)?.primitive()),
        }
    }

    fn height(&self) -> u64 {
        self.terms().iter().map(|term| term.1.height()).max().unwrap_or(0)
    }

    /// Whether an image modulo a prime proves that the gcd is free of this variable.
    fn is_coprime_in(&self, other: &Self, variable: Variable) -> Result<bool> {
        if self.degree(variable) == 0 || other.degree(variable) == 0 {
            return Ok(true);
        }
        let (a, b) = (self.image(variable)?, other.image(variable)?);
        Ok(a.len() > self.degree(variable) && FIELD.gcd(&a, &b)?.len() == 1)
    }

    /// The polynomial in one variable that is left when the others take fixed, scattered values.
    fn image(&self, kept: Variable) -> Result<Residues> {
        Limit::Entries.check(self.degree(kept))?;
        let value = |variable: Variable| FIELD.reduce(Random::new(variable as u64).bits() >> 8);
        let mut sums = vec![0; self.degree(kept) + 1];
        for (monomial, c) in self.terms() {
            let others = monomial.powers().iter().filter(|power| power.0 != kept);
            let term = others.fold(FIELD.of(c.numerator()), |term, &(variable, exponent)| {
                FIELD.multiply(term, FIELD.power(value(variable), exponent))
            });
            sums[monomial.exponent(kept)] += u64::from(term);
        }
        Ok(FIELD.reduced(&sums))
    }

    /// The gcd over the integers by Char, Geddes and Gonnet: one variable after another becomes a large integer.
    fn gcd_by_evaluation(&self, other: &Self) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(self.plus(other));
        }
        let content = Rational::from(self.content().numerator().gcd(other.content().numerator()));
        let (a, b) = (self.primitive(), other.primitive());
        let Some(&variable) = a.degrees().keys().next().filter(|_| !b.is_constant()) else {
            return Ok(Self::constant(content));
        };
        let mut bits = a.height().min(b.height()) + 6;
        loop {
            let point = (&Integer::ONE << bits) + Integer::ONE;
            let at_point = |p: &Self| p.substitute(variable, &Self::constant(point.clone().into()));
            let mut terms = Vec::new();
            for (monomial, c) in at_point(&a)?.gcd_by_evaluation(&at_point(&b)?)?.terms() {
                let digits = balanced_digits(c.numerator(), &point)?.into_iter().enumerate();
                terms.extend(digits.map(|(k, digit)| {
                    (monomial.times(&Monomial::power(variable, k)), digit.into())
                }));
            }
            let candidate = Self::new(terms).primitive();
            if a.exact_quotient(&candidate)?.is_some() && b.exact_quotient(&candidate)?.is_some() {
                return Ok(candidate.scaled(&content));
            }
            bits += bits / 2;
        }
    }

    /// Euclid's algorithm on primitive parts.
    fn gcd_by_remainders(&self, other: &Self, variable: Variable) -> Result<Self> {
        let (own, others) = (self.content_in(variable)?, other.content_in(variable)?);
        let (mut a, mut b) = (self.over(&own)?, other.over(&others)?);
        while !b.is_zero() {
            let remainder = a.pseudo_remainder(&b, variable)?;
            let next = if remainder.is_zero() {
                remainder
            } else {
                remainder.over(&remainder.content_in(variable)?)?
            };
            a = std::mem::replace(&mut b, next.primitive());
        }
        Ok(a.times(&own.gcd(&others)?)?.primitive())
    }

    /// The gcd of the coefficients of the powers of a variable.
    pub fn content_in(&self, variable: Variable) -> Result<Self> {
        common_divisor(self.coefficients(variable).into_values())
    }

    /// The remainder of `lc^(m - n + 1) * self`, for a divisor of degree `n` with leading coefficient `lc`.
    fn pseudo_remainder(&self, divisor: &Self, variable: Variable) -> Result<Self> {
        let (degree, leading) = (divisor.degree(variable), divisor.leading_in(variable));
        let (mut rest, mut unused) =
            (self.clone(), (self.degree(variable) + 1).saturating_sub(degree));
        while !rest.is_zero() && rest.degree(variable) >= degree {
            let shift = Monomial::power(variable, rest.degree(variable) - degree);
            let top = rest.leading_in(variable).times_term(&shift, &Rational::ONE);
            rest = rest.times(&leading)?.minus(&divisor.times(&top)?);
            unused -= 1;
        }
        rest.times(&leading.pow(unused)?)
    }

    /// The resultant with respect to a variable, by the subresultant sequence of Collins.
    pub fn resultant(&self, other: &Self, variable: Variable) -> Result<Self> {
        let (mut a, mut b, mut is_negated) = (self.clone(), other.clone(), false);
        let is_odd = |a: &Self, b: &Self| a.degree(variable) & b.degree(variable) & 1 == 1;
        if a.degree(variable) < b.degree(variable) {
            is_negated = is_odd(&a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        let (mut g, mut h) = (Self::one(), Self::one());
        while b.degree(variable) > 0 {
            let gap = a.degree(variable) - b.degree(variable);
            is_negated ^= is_odd(&a, &b);
            let remainder = a.pseudo_remainder(&b, variable)?.over(&g.times(&h.pow(gap)?)?)?;
            a = std::mem::replace(&mut b, remainder);
            g = a.leading_in(variable);
            h = g.pow(gap)?.times(&h)?.over(&h.pow(gap)?)?;
        }
        if a.is_zero() || b.is_zero() {
            return Ok(Self::ZERO);
        }
        let size = b.pow(a.degree(variable))?.times(&h)?.over(&h.pow(a.degree(variable))?)?;
        Ok(if is_negated { Self::ZERO.minus(&size) } else { size })
    }

    /// Primitive, coprime, square-free parts with their multiplicities, by Yun's algorithm in each variable.
    pub fn square_free(&self) -> Result<Vec<(Self, usize)>> {
        budget::descend()?;
        let Some((variable, _)) = self.degrees().into_iter().min_by_key(|entry| entry.1) else {
            return Ok(Vec::new());
        };
        let content = self.content_in(variable)?;
        let (mut parts, mut rest) = (content.square_free()?, self.over(&content)?);
        let mut slope = rest.derivative(variable);
        for multiplicity in 0.. {
            if rest.is_constant() {
                break;
            }
            let part = rest.gcd(&slope)?;
            rest = rest.over(&part)?;
            slope = slope.over(&part)?.minus(&rest.derivative(variable));
            parts.extend((multiplicity > 0 && !part.is_constant()).then_some((part, multiplicity)));
        }
        Ok(parts)
    }
}

fn common_divisor(polynomials: impl Iterator<Item = Sparse>) -> Result<Sparse> {
    let mut polynomials: Vec<Sparse> = polynomials.collect();
    polynomials.sort_by_key(|p| p.terms().len());
    polynomials.iter().try_fold(Sparse::ZERO, |common, next| common.gcd(next))
}
