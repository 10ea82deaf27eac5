//! Factoring modulo a prime of any size, after Cantor and Zassenhaus.

use super::Dense;
use crate::budget;
use crate::math::number::{Integer, modular};
use crate::math::random::Random;
use crate::math::{Ordered, Result, Trace};

type Whole = Dense<Integer>;

/// The polynomials over the integers modulo a prime. Coefficients are kept from 0 to below it.
pub struct Finite<'a>(pub &'a Integer);

impl Finite<'_> {
    pub fn reduced(&self, f: &Whole) -> Whole {
        f.map(|c| c.modulo(self.0))
    }

    fn monic(&self, f: &Whole) -> Result<Whole> {
        let inverse = modular::inverse(&f.leading(), self.0, &mut Trace::off())?;
        Ok(self.reduced(&f.scaled(&inverse)?))
    }

    /// By a monic divisor.
    fn div_rem(&self, f: &Whole, divisor: &Whole) -> Result<(Whole, Whole)> {
        let (mut rest, degree) = (f.coefficients().to_vec(), divisor.degree());
        let mut quotient = vec![Integer::ZERO; rest.len().saturating_sub(degree)];
        for place in (0..quotient.len()).rev() {
            budget::poll()?;
            let digit = rest[place + degree].modulo(self.0);
            for (own, c) in rest[place..].iter_mut().zip(divisor.coefficients()) {
                *own = &*own - &digit * c;
            }
            quotient[place] = digit;
        }
        Ok((Whole::new(quotient), self.reduced(&Whole::new(rest))))
    }

    fn gcd(&self, monic: &Whole, other: &Whole) -> Result<Whole> {
        let (mut a, mut b) = (monic.clone(), self.reduced(other));
        while !b.is_zero() {
            let divisor = self.monic(&b)?;
            (b, a) = (self.div_rem(&a, &divisor)?.1, divisor);
        }
        Ok(a)
    }

    fn power(&self, base: &Whole, exponent: &Integer, modulus: &Whole) -> Result<Whole> {
        let mut power = Whole::one();
        for place in (0..exponent.bits()).rev() {
            power = self.div_rem(&power.times(&power)?, modulus)?.1;
            if exponent.bit(place) {
                power = self.div_rem(&power.times(base)?, modulus)?.1;
            }
        }
        Ok(power)
    }

    /// The monic irreducible factors of a reduced polynomial that is not zero, with their multiplicities.
    pub fn factors(&self, f: &Whole) -> Result<Vec<(Whole, usize)>> {
        let x = Whole::monomial(&Integer::ONE, 1)?;
        let (mut rest, mut frobenius, mut factors) = (self.monic(f)?, x.clone(), Vec::new());
        // The irreducible polynomials whose degree divides d multiply to x^(p^d) - x.
        for degree in 1.. {
            if rest.degree() < 2 * degree {
                factors.extend((rest.degree() > 0).then_some((rest, 1)));
                break;
            }
            frobenius = self.power(&frobenius, self.0, &rest)?;
            for factor in self.split(self.gcd(&rest, &frobenius.minus(&x)?)?, degree)? {
                let mut count = 0;
                while let (quotient, remainder) = self.div_rem(&rest, &factor)?
                    && remainder.is_zero()
                {
                    (rest, count) = (quotient, count + 1);
                }
                factors.push((factor, count));
            }
        }
        factors.order_by(|a, b| (a.0.degree(), a).cmp(&(b.0.degree(), b)));
        Ok(factors)
    }

    /// Splits a product of distinct factors of one degree. A trace is a square, or for 2 is zero, modulo about half of them.
    fn split(&self, product: Whole, degree: usize) -> Result<Vec<Whole>> {
        let (mut open, mut done, mut random) = (vec![product], Vec::new(), Random::new(1));
        while let Some(part) = open.pop() {
            if part.degree() <= degree {
                done.extend((part.degree() > 0).then_some(part));
                continue;
            }
            let mut draw = || Integer::from(random.bits() >> 33);
            let mut term = self.reduced(&Whole::new((0..part.degree()).map(|_| draw()).collect()));
            let mut test = term.clone();
            for _ in 1..degree {
                term = self.power(&term, self.0, &part)?;
                test = test.plus(&term)?;
            }
            if !self.0.is_even() {
                test = self.power(&test, &(self.0 >> 1), &part)?.minus(&Whole::one())?;
            }
            let common = self.gcd(&part, &test)?;
            open.extend([self.div_rem(&part, &common)?.0, common]);
        }
        Ok(done)
    }
}
