//! Enclosures of a basic formula over a ball, read as a segment of the real line or as a disc in the complex plane.
//!
//! The error terms of ball arithmetic bound slopes by absolute values, so they hold for complex errors too.
//! That a formula can be enclosed over a disc therefore proves that it is analytic there, and bounds it.

use std::cmp::Ordering;

use crate::math::expr::Function::{self, *};
use crate::math::expr::functions::{Axis, Plane};
use crate::math::expr::{Constant, Expr, Node};
use crate::math::number::{Ball, ComplexBall, Magnitude, Rational};
use crate::math::{Error, Name, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Segment,
    Disc,
}

pub struct Region<'a> {
    pub variable: Name,
    pub ball: Ball,
    pub shape: Shape,
    /// The values of the other symbols.
    pub values: &'a [(Name, ComplexBall)],
}

fn no_bound(word: &str) -> Error {
    Error::invalid(format!("no bound can be proved for `{word}` in an integrand"))
}

fn not_real() -> Error {
    Error::invalid("the integrand is not real on the whole range")
}

impl Region<'_> {
    pub fn enclose(&self, f: &Expr) -> Result<Ball> {
        match f.node() {
            Node::Symbol(name) if *name == self.variable => Ok(self.ball.clone()),
            Node::Sum(terms) => {
                terms.iter().try_fold(Ball::ZERO, |sum, term| Ok(sum + self.enclose(term)?))
            }
            Node::Product(factors) => (factors.iter())
                .try_fold(self.ball.integer(1), |product, factor| {
                    (product * self.enclose(factor)?).in_range()
                }),
            _ if f.is_free_of(self.variable) => f
                .enclose_at(self.values, self.ball.precision())?
                .as_real()
                .cloned()
                .ok_or_else(not_real),
            Node::Power(base, exponent) if base.is(Constant::E) => self.enclose(exponent)?.exp(),
            Node::Power(base, exponent) => match (self.enclose(base)?, exponent.as_rational()) {
                (z, Some(ratio)) if z.sign().is_none() && !ratio.is_integer() => {
                    self.root_near_zero(base, &z, &ratio)
                }
                (z, Some(ratio)) => power(&z, &ratio),
                (z, None) => (logarithm(&z)? * self.enclose(exponent)?).exp(),
            },
            Node::Call(function, arguments) if function.arity() == 1 => {
                self.call(*function, &self.enclose(&arguments[0])?)
            }
            Node::Call(function, arguments)
                if let [orders @ .., last] = &arguments[..]
                    && orders.iter().all(|order| order.is_free_of(self.variable))
                    && is_analytic(*function) =>
            {
                let orders = orders.iter().map(|order| Ok(self.enclose(order)?.into()));
                self.by_record(*function, orders.collect::<Result<_>>()?, &self.enclose(last)?)
            }
            Node::Apply(name, _) => Err(no_bound(name.as_str())),
            Node::Bound(bound) if bound.binder.name == "int" => self.nested(bound),
            Node::Bound(bound) => Err(no_bound(bound.binder.name)),
            Node::Call(function, _) => Err(no_bound(function.name())),
            Node::Number(_) | Node::Constant(_) | Node::Symbol(_) | Node::Cases(_) => {
                Err(Error::Imprecise)
            }
        }
    }

    /// A root is not analytic at 0, but it is bounded there.
    fn root_near_zero(&self, base: &Expr, z: &Ball, ratio: &Rational) -> Result<Ball> {
        let is_real = !ratio.denominator().is_even() || base.is_proved_nonnegative();
        if self.shape == Shape::Disc || ratio.is_negative() || !is_real {
            return Err(Error::Imprecise);
        }
        let most = power(&Ball::of_bound(z.upper_magnitude()), ratio)?;
        Ok(Ball::around_zero(most.upper_magnitude(), z.precision()))
    }

    pub fn call(&self, function: Function, z: &Ball) -> Result<Ball> {
        let is_segment = self.shape == Shape::Segment;
        let within = |bound: Magnitude| Ok(Ball::around_zero(bound, z.precision()));
        match function {
            Ln => logarithm(z),
            // |sin(m + h)| <= e^|h| for real m.
            Sin | Cos if !is_segment && z.radius() >= Magnitude::ONE => {
                within(Ball::of_bound(z.radius()).exp()?.upper_magnitude())
            }
            Sin => Ok(z.sin_cos()?.0),
            Cos => Ok(z.sin_cos()?.1),
            Atan if is_segment && z.sign().is_none() && z.radius() > Magnitude::ONE => {
                within(Magnitude::power_of_two(1))
            }
            Atan if is_segment => z.atan(),
            // The slope is 1/((z - i)(z + i)), and both poles are sqrt(1 + m²) from the centre.
            Atan => {
                let centre = z.midpoint();
                let gap = (centre.square() + z.integer(1))
                    .sqrt()?
                    .lower_magnitude()
                    .minus_down(z.radius());
                if gap.is_zero() {
                    Err(Error::Imprecise)
                } else {
                    Ok(centre.atan()?.widened(z.radius().over(gap).over(gap)))
                }
            }
            Abs if is_segment || z.sign().is_some() => Ok(z.abs()),
            Sign => match z.sign() {
                Some(sign) => Ok(z.integer(sign as i32)),
                None if is_segment => within(Magnitude::ONE),
                None => Err(Error::Imprecise),
            },
            Floor => match z.floors()? {
                (low, high) if low == high => Ok(z.integer(low)),
                _ if is_segment => Ok(z.widened(Magnitude::ONE)),
                _ => Err(Error::Imprecise),
            },
            // A disc near the pole is divided by as a disc, which is sharper than as a rectangle.
            Gamma if z.upper_magnitude().exponent() < 0 => {
                self.by_record(Gamma, Vec::new(), &(z + z.integer(1)))?.over(z)
            }
            _ if is_analytic(function) => self.by_record(function, Vec::new(), z),
            _ => Err(Error::Imprecise),
        }
    }

    /// A record's ball takes no rectangle that meets a pole or a cut. The orders come first.
    fn by_record(
        &self,
        function: Function,
        mut arguments: Vec<ComplexBall>,
        z: &Ball,
    ) -> Result<Ball> {
        // Deep in a chart the centre has many bits that the node does not know.
        let known = z.accuracy().clamp(32, 1 << 30) as u32 + 32;
        let z = &z.with_precision(z.precision().min(known));
        let is_line = self.shape == Shape::Segment || z.is_exact();
        let im = if is_line { Ball::ZERO } else { Ball::around_zero(z.radius(), z.precision()) };
        arguments.push(ComplexBall { re: z.clone(), im });
        let value = function.enclose(&arguments)?;
        match value.im.sign() {
            Some(Ordering::Less | Ordering::Greater) => Err(not_real()),
            _ => Ok(value.re.widened(value.im.upper_magnitude())),
        }
    }
}

/// Whether all that is known of it stands in its record.
pub fn is_special(function: Function) -> bool {
    is_analytic(function) && (function.record().entry.is_some() || function.arity() > 1)
}

fn is_analytic(function: Function) -> bool {
    let record = function.record();
    record.plane == Plane::Meromorphic
        || record.plane == Plane::Cut(Axis::Real) && (record.entry.is_some() || record.arity > 1)
}

pub fn logarithm(z: &Ball) -> Result<Ball> {
    if z.is_negative() { Err(not_real()) } else { z.ln() }
}

/// A rational power, where an odd root of a negative number is real.
pub fn power(z: &Ball, ratio: &Rational) -> Result<Ball> {
    match (z.sign(), ratio.as_integer()) {
        // Inverting first keeps a wide ball away from zero.
        (_, Some(whole)) if whole.is_negative() => z.recip()?.pow(&whole.abs()),
        (_, Some(whole)) => z.pow(whole),
        (Some(Ordering::Less), _) if ratio.denominator().is_even() => Err(not_real()),
        (Some(Ordering::Less), _) => {
            power(&-z, ratio).map(|size| if ratio.numerator().is_even() { size } else { -size })
        }
        _ if *ratio.denominator() == 2.into() => {
            power(&z.sqrt()?, &ratio.numerator().clone().into())
        }
        _ => (z.ln()? * Ball::from_rational(ratio, z.precision())).exp(),
    }
}
