//! A bound on the integral over `(0, δ]`, where the integrand may be singular at 0.

use std::cmp::Ordering;

use super::disc::{self, Region, Shape};
use super::envelope::envelope;
use crate::math::attempt;
use crate::math::decide::Verdict;
use crate::math::expr::Function::{self, *};
use crate::math::expr::{Constant, Expr, Node};
use crate::math::number::{Ball, ComplexBall, Integer, Rational, Span, combinatorics};
use crate::math::{Error, Name, Result};

/// A zero of a higher order than this is not looked for.
const HIGHEST_ZERO: u32 = 8;
/// What decays exponentially is bounded by about this power of the variable.
const DECAY_POWER: i64 = 48;

/// On the whole range, the function is `t^power * exp(exponent)` times a member of `factor`.
#[derive(Clone)]
struct Growth {
    power: Rational,
    exponent: Expr,
    factor: Ball,
}

impl Growth {
    fn like(power: impl Into<Rational>, factor: Ball) -> Self {
        Self { power: power.into(), exponent: Expr::zero(), factor }
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let exponent = self.exponent.plus(&other.exponent)?;
        Ok(Self {
            power: &self.power + &other.power,
            exponent,
            factor: &self.factor * &other.factor,
        })
    }
}

/// The range `(0, δ]` of a variable `t`, with `δ <= 1`.
pub struct Tail<'a> {
    pub variable: Name,
    pub end: Ball,
    pub values: &'a [(Name, ComplexBall)],
}

/// The ball from 0 to the far side of `x`.
fn from_zero(x: &Ball) -> Ball {
    let half = x.shifted(-1);
    half.widened(half.upper_magnitude())
}

impl Tail<'_> {
    pub fn integral(&self, f: &Expr) -> Result<Ball> {
        let Growth { power, factor, .. } = self.flat(f)?;
        let raised = power + Rational::ONE;
        if raised.sign().is_le() {
            return Err(Error::Imprecise);
        }
        (factor * disc::power(&self.end, &raised)?).over(&Ball::from_rational(&raised, 64))
    }

    /// A ball that holds every value of `f` on the range.
    pub fn values_of(&self, f: &Expr) -> Result<Ball> {
        self.factor_for(&self.flat(f)?, &Rational::ZERO)
    }

    pub fn is_never_zero(&self, f: &Expr) -> Result<bool> {
        Ok(self.growth(f)?.factor.sign().is_some_and(|sign| sign.is_ne()))
    }

    fn region(&self, shape: Shape) -> Region<'_> {
        Region { variable: self.variable, ball: from_zero(&self.end), shape, values: self.values }
    }

    /// The factor that goes with a lower power of `t`.
    fn factor_for(&self, growth: &Growth, power: &Rational) -> Result<Ball> {
        match &growth.power - power {
            excess if excess.is_zero() => Ok(growth.factor.clone()),
            excess if excess.is_negative() => Err(Error::Imprecise),
            excess => Ok(&growth.factor * from_zero(&disc::power(&self.end, &excess)?)),
        }
    }

    /// The growth of `f` without an exponential part.
    fn flat(&self, f: &Expr) -> Result<Growth> {
        self.relative(&self.growth(f)?, &Expr::zero())
    }

    /// The same growth, with `exponent` as its exponential part. What is left over must stay bounded.
    fn relative(&self, growth: &Growth, exponent: &Expr) -> Result<Growth> {
        let excess = growth.exponent.minus(exponent)?;
        if excess.is_zero() {
            return Ok(growth.clone());
        }
        let rest = self.exponential(&self.flat(&excess.expand()?)?)?;
        Ok(Growth { exponent: exponent.clone(), ..growth.times(&rest)? })
    }

    /// For `y = c t^-a`, which is least at `δ`: `e^-y <= e^(-y(δ)/2) k! (2/y)^k`.
    fn exponential(&self, argument: &Growth) -> Result<Growth> {
        if !argument.power.is_negative() {
            return Ok(Growth::like(0, self.factor_for(argument, &Rational::ZERO)?.exp()?));
        }
        if !argument.factor.is_negative() {
            return Err(Error::Imprecise);
        }
        let (rate, half_c) =
            (-&argument.power, Ball::of_bound(argument.factor.lower_magnitude()).shifted(-1));
        let k = Rational::from(DECAY_POWER).over(&rate)?.ceil().min(Integer::from(256));
        let decay = (-(&half_c * disc::power(&self.end, &argument.power)?)).exp()?;
        let most = decay * self.end.integer(combinatorics::factorial(&k)?) * half_c.pow(&-&k)?;
        Ok(Growth::like(rate * Rational::from(k), from_zero(&most)))
    }

    fn growth(&self, f: &Expr) -> Result<Growth> {
        if f.is_free_of(self.variable) {
            return Ok(Growth::like(0, self.region(Shape::Segment).enclose(f)?));
        }
        if matches!(f.node(), Node::Sum(_) | Node::Call(..))
            && let Some(growth) = attempt(self.analytic(f))?
        {
            return Ok(growth);
        }
        match f.node() {
            Node::Symbol(_) => Ok(Growth::like(1, self.end.integer(1))),
            Node::Sum(terms) => terms[1..].iter().try_fold(self.growth(&terms[0])?, |sum, term| {
                self.plus(&sum, &self.growth(term)?)
            }),
            Node::Product(factors) => {
                factors[1..].iter().try_fold(self.growth(&factors[0])?, |product, it| {
                    product.times(&self.growth(it)?)
                })
            }
            Node::Power(base, exponent) => self.power(base, exponent),
            Node::Call(Ln, inner) => match attempt(self.flat(&inner[0].minus(&Expr::one())?))? {
                // ln(1 + u) = u/(1 + v) for some v between 0 and u.
                Some(small) if small.power.sign().is_gt() => {
                    let slope = (self.factor_for(&small, &Rational::ZERO)? + self.end.integer(1))
                        .recip()?;
                    small.times(&Growth::like(0, slope))
                }
                _ => self.logarithm(&self.growth(&inner[0])?),
            },
            Node::Call(Abs, inner) => {
                self.growth(&inner[0]).map(|it| Growth { factor: it.factor.abs(), ..it })
            }
            // Γ(u) is Γ(1 + u)/u.
            Node::Call(Gamma, inner)
                if let Some(small) = attempt(self.flat(&inner[0]))?
                    && small.power.sign().is_gt() =>
            {
                let next = self.factor_for(&small, &Rational::ZERO)? + self.end.integer(1);
                let above = self.region(Shape::Segment).call(Gamma, &next)?;
                self.growth(&inner[0].recip()?)?.times(&Growth::like(0, above))
            }
            Node::Call(function, arguments) if disc::is_special(*function) => {
                self.special(*function, arguments)
            }
            Node::Call(function, inner) if function.arity() == 1 => {
                let growth = self.growth(&inner[0])?;
                let flat = attempt(self.relative(&growth, &Expr::zero()))?;
                let unit =
                    Ball::around_zero(self.end.integer(1).upper_magnitude(), self.end.precision());
                match (function, flat.filter(|flat| !flat.power.is_negative())) {
                    (Sign, _) => {
                        Ok(Growth::like(0, self.region(Shape::Segment).call(Sign, &growth.factor)?))
                    }
                    // |sin u| and |atan u| are at most |u|.
                    (Sin | Atan, Some(flat)) if !flat.power.is_zero() => {
                        flat.times(&Growth::like(0, unit))
                    }
                    (_, Some(flat)) => {
                        let values = self.factor_for(&flat, &Rational::ZERO)?;
                        Ok(Growth::like(0, self.region(Shape::Segment).call(*function, &values)?))
                    }
                    (Sin | Cos, None) => Ok(Growth::like(0, unit)),
                    (Atan, None) => Ok(Growth::like(0, unit.shifted(1))),
                    (Floor, None) => self.plus(&growth, &Growth::like(0, unit)),
                    _ => Err(Error::Imprecise),
                }
            }
            _ => Err(Error::Imprecise),
        }
    }

    fn special(&self, function: Function, arguments: &[Expr]) -> Result<Growth> {
        let (last, order) = match arguments {
            [last] => (last, Span::ZERO),
            [order, .., last]
                if arguments.iter().rev().skip(1).all(|it| it.is_free_of(self.variable)) =>
            {
                (last, Span::of_ball(&self.growth(order)?.factor))
            }
            _ => return Err(Error::Imprecise),
        };
        let Growth { power, factor, .. } = self.flat(last)?;
        let at_end = Span::of_ball(&disc::power(&self.end, &power)?);
        let powers = match power.sign() {
            Ordering::Less => Span::new(at_end.lo, f64::INFINITY),
            Ordering::Equal => Span::ONE,
            Ordering::Greater => Span::new(0.0, at_end.hi),
        };
        let range = Span::of_ball(&factor) * powers;
        let (shape, factor) =
            envelope(function, arguments, order, range)?.ok_or(Error::Imprecise)?;
        let [lo, hi] =
            [factor.lo, factor.hi].map(|end| Ball::from_rational(&Span::rational(end), 64));
        let factor = from_zero(&(hi - &lo)) + lo;
        self.growth(&shape)?.times(&Growth::like(0, factor))
    }

    /// By Taylor's theorem, a function with a zero of order `k` is `t^k / k!` times a value of its `k`th derivative.
    fn analytic(&self, f: &Expr) -> Result<Growth> {
        let (mut derivative, mut order) = (f.clone(), 0);
        loop {
            let values = self.region(Shape::Disc).enclose(&derivative)?;
            let is_zero =
                || derivative.substitute(self.variable, &Expr::zero())?.equals(&Expr::zero());
            if values.sign().is_some()
                || order == HIGHEST_ZERO
                || attempt(is_zero())? != Some(Verdict::Yes)
            {
                return Ok(Growth::like(
                    order,
                    values.over_integer(combinatorics::factorial(&order.into())?),
                ));
            }
            (derivative, order) = (derivative.derivative(self.variable)?, order + 1);
        }
    }

    fn plus(&self, a: &Growth, b: &Growth) -> Result<Growth> {
        let (a, b) = match attempt(self.relative(b, &a.exponent))? {
            Some(b) => (a.clone(), b),
            None => (self.relative(a, &b.exponent)?, b.clone()),
        };
        let power = a.power.clone().min(b.power.clone());
        let factor = self.factor_for(&a, &power)? + self.factor_for(&b, &power)?;
        Ok(Growth { power, exponent: a.exponent, factor })
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Result<Growth> {
        let exponential =
            |exponent: Expr| Ok(Growth { exponent, ..Growth::like(0, self.end.integer(1)) });
        if base.is(Constant::E) {
            return exponential(exponent.clone());
        }
        if !exponent.is_free_of(self.variable) {
            return exponential(exponent.times(&Ln.of(base)?)?);
        }
        if let (Some(inner), Some(ratio)) =
            (base.argument_of(Ln), exponent.as_rational().filter(Rational::is_negative))
            && let Growth { power, factor, .. } = self.flat(inner)?
            && !power.is_zero()
        {
            // The logarithm is nearest to zero at δ, if it has its final sign there.
            let nearest =
                self.end.ln()? * Ball::from_rational(&power, 64) + disc::logarithm(&factor)?;
            let has_settled = nearest.sign() == Some(power.sign().reverse());
            let most =
                if has_settled { disc::power(&nearest, &ratio) } else { Err(Error::Imprecise) };
            return Ok(Growth::like(0, from_zero(&most?)));
        }
        let Growth { power, exponent: inner, factor } = self.growth(base)?;
        let inner = inner.times(exponent)?;
        if let Some(ratio) = exponent.as_rational() {
            return Ok(Growth {
                power: power * &ratio,
                exponent: inner,
                factor: disc::power(&factor, &ratio)?,
            });
        }
        // t^p is at most t^q for a rational q below p.
        let value = self.region(Shape::Segment).enclose(exponent)?;
        let below = Rational::dyadic(
            &(&value * Ball::from_rational(&power, 64)).shifted(8).floors()?.0,
            -8,
        );
        let factor = (disc::logarithm(&factor)? * value).exp()?;
        Ok(Growth {
            power: below,
            exponent: inner,
            factor: if power.is_zero() { factor } else { from_zero(&factor) },
        })
    }

    /// `|ln t| <= t^-ε / ε`, here with `ε = 1/64`.
    fn logarithm(&self, argument: &Growth) -> Result<Growth> {
        let mut sum = Growth::like(0, disc::logarithm(&argument.factor)?);
        if !argument.power.is_zero() {
            let most = Ball::from_rational(&-&argument.power, 64).shifted(6);
            sum = self.plus(&sum, &Growth::like(Rational::of(-1, 64), from_zero(&most)))?;
        }
        if argument.exponent.is_zero() {
            Ok(sum)
        } else {
            self.plus(&sum, &self.growth(&argument.exponent)?)
        }
    }
}
