//! The least value at which the chance up to it reaches a given one.

use std::cmp::Ordering;

use super::Family::*;
use super::{Distribution, half};
use crate::math::expr::{Expr, Function, Relation};
use crate::math::number::Integer;
use crate::math::number::incomplete::Law;
use crate::math::statistics::{Side, accurate_ball, approximation};
use crate::math::{Error, Result};

impl Distribution {
    /// For a chance from 0 to 1. It is exact where there is a closed form, and else enclosed at this precision.
    pub fn quantile(&self, p: &Expr, precision: u32) -> Result<Expr> {
        let ([a, b, _], one) = (self.padded(), Expr::one());
        let q = one.minus(p)?;
        match self.family {
            _ if p.is_zero() => return Ok(self.support()?.0),
            _ if q.is_zero() => return Ok(self.support()?.1),
            Uniform => return a.plus(&p.times(&b.minus(&a)?)?),
            Chi2 | Exponential | Gamma
                if let (shape, scale) = self.as_gamma()?
                    && shape.is_one() =>
            {
                let waiting = match q.as_rational() {
                    Some(_) => Function::Ln.of(&q.recip()?)?,
                    None => Function::Ln.of(&q)?.negated()?,
                };
                return waiting.times(&scale);
            }
            Normal if !p.is_constant() => {
                let z = Function::Erfinv.of(&p.minus(&q)?)?.times(&Expr::from(2).sqrt()?)?;
                return a.plus(&z.times(&b)?);
            }
            _ if !p.is_constant() => return Err(Error::invalid("needs a number for the chance")),
            _ if self.family.is_discrete() => return self.first_reaching(p, &q, precision),
            _ => {}
        }
        let beyond_middle = p.minus(&q)?;
        // Of a symmetric law: the chances inside and outside the quantile and its mirror image.
        let symmetric = |size: &dyn Fn(&Expr, &Expr) -> Result<Expr>| match beyond_middle.sign()? {
            Some(Ordering::Equal) => Ok(Expr::zero()),
            Some(Ordering::Less) => size(&beyond_middle.negated()?, &p.plus(p)?)?.negated(),
            Some(Ordering::Greater) => size(&beyond_middle, &q.plus(&q)?),
            None => Err(Error::undecided("on which side of the middle the quantile lies")),
        };
        let is_middle = beyond_middle.is_zero() && a == b && a.is_exact();
        match self.family {
            Normal => {
                let z = symmetric(&|inside, outside| {
                    let half_square = invert(&half(&one)?, None, [inside, outside], precision)?;
                    root(&half_square.scaled(&2.into())?, precision)
                })?;
                a.plus(&z.times(&b)?)
            }
            T => symmetric(&|inside, outside| {
                let odds = invert(&half(&one)?, Some(&half(&a)?), [inside, outside], precision)?;
                root(&odds.times(&a)?, precision)
            }),
            F if is_middle => Ok(one),
            F => invert(&half(&a)?, Some(&half(&b)?), [p, &q], precision)?.times(&b)?.over(&a),
            Beta if is_middle => Ok(p.clone()),
            Beta => {
                let odds = invert(&a, Some(&b), [p, &q], precision)?;
                odds.over(&odds.plus(&one)?)
            }
            _ => {
                let (shape, scale) = self.as_gamma()?;
                invert(&shape, None, [p, &q], precision)?.times(&scale)
            }
        }
    }

    /// Strides away from the mean until the answer is passed, and then halves.
    fn first_reaching(&self, p: &Expr, q: &Expr, precision: u32) -> Result<Expr> {
        self.require_numbers()?;
        let is_low = p.compare(q)? == Some(Ordering::Less);
        let is_reached = |k: &Integer| {
            let (side, goal, relation) = match is_low {
                true => (Side::Lower, p, Relation::AtLeast),
                false => (Side::Upper, q, Relation::AtMost),
            };
            let order = self.tail(&k.clone().into(), side, precision)?.compare(goal)?;
            let doubt =
                || Error::undecided(format!("whether the chance up to {k} reaches this one"));
            order.map(|order| relation.allows(order)).ok_or_else(doubt)
        };
        let whole = |x: Expr| {
            let size = x.enclose(64)?.upper_magnitude().exponent().clamp(0, 1 << 24);
            Ok::<_, Error>(x.enclose(size as u32 + 64)?.re.floors()?.0)
        };
        let start = whole(self.mean()?)?;
        let mut stride = whole(self.variance()?)?.sqrt() + Integer::ONE;
        let (mut low, mut high) = (start.clone(), start);
        let is_above = is_reached(&high)?;
        loop {
            if is_above {
                (low, high) = (&low - &stride, low);
            } else {
                (high, low) = (&high + &stride, high);
            }
            if is_reached(if is_above { &low } else { &high })? != is_above {
                break;
            }
            stride = &stride << 1;
        }
        while &high - &low > Integer::ONE {
            let middle = &(&low + &high) >> 1;
            if is_reached(&middle)? { high = middle } else { low = middle }
        }
        Ok(high.into())
    }
}

/// The point of a gamma law, or the odds of a beta law, with these chances below and above it.
fn invert(a: &Expr, b: Option<&Expr>, chances: [&Expr; 2], precision: u32) -> Result<Expr> {
    if [a].into_iter().chain(b).any(|shape| !shape.is_constant()) {
        return Err(Error::invalid("needs numbers for the parameters that set the shape"));
    }
    let law = |bits: u32| {
        let b = b.map(|b| accurate_ball(b, bits)).transpose()?;
        Ok::<_, Error>(Law { a: accurate_ball(a, bits)?, b })
    };
    let bits = law(64)?.precision_for_quantile(precision);
    let (chance, side) = match (accurate_ball(chances[0], bits)?, accurate_ball(chances[1], bits)?)
    {
        (lower, upper) if lower.upper_magnitude() < upper.upper_magnitude() => (lower, Side::Lower),
        (_, upper) => (upper, Side::Upper),
    };
    approximation(law(bits)?.quantile(&chance, side, precision)?)
}

fn root(square: &Expr, precision: u32) -> Result<Expr> {
    approximation(accurate_ball(square, precision)?.sqrt_nonnegative()?)
}
