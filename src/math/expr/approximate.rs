//! Numeric values of expressions, as balls.

use super::{ByForm, Constant, Expr, Function, Node, Oracle, Signs, constant};
use crate::budget;
use crate::math::number::{
    Ball, ComplexBall, Enclosure, Forks, Magnitude, Number, Rational, Span, decimal,
};
use crate::math::{Error, Name, Result, attempt};

/// A constant whose ball is narrow but still holds zero is given up on after this many further bits.
const PATIENCE_BITS: u64 = 4_096;
/// A constant whose ball is still wide is given up on after this many.
const MOST_EXTRA_BITS: u64 = 1 << 19;

/// A ball around a constant, and the working precisions that were tried for it.
#[derive(Clone, Debug)]
pub struct Refined {
    pub ball: ComplexBall,
    pub precisions: Vec<u32>,
}

impl Expr {
    /// The value of a constant, with as many of `digits` digits certain as can be had.
    pub fn approximate(&self, digits: u32) -> Result<Refined> {
        let precision = decimal::working_precision(digits);
        // Some guard bits may be spent, but enough must remain to tell on which side of a rounding tie the value lies.
        let is_enough = |ball: &ComplexBall| ball.accuracy() >= i64::from(precision) - 48;
        let mut enclosure =
            self.refine(precision, |ball| is_enough(ball) && !is_near_tie(ball, digits))?;
        if !is_enough(&enclosure.ball) {
            let by_tails = self.rewrite(&by_its_tail)?;
            if by_tails != *self {
                return by_tails.multiplied_out()?.approximate(digits);
            }
            let (re, im) = match self.real_and_imaginary()? {
                Some(parts) => parts,
                // Whether a part is zero does not depend on its factor.
                None if !self.has_held_limit()
                    && let Some(mirror) = attempt(self.reflected())?.flatten() =>
                {
                    (self.plus(&mirror)?, self.minus(&mirror)?)
                }
                None => (self.clone(), self.clone()),
            };
            for (part, exact) in [(&mut enclosure.ball.re, re), (&mut enclosure.ball.im, im)] {
                if part.sign().is_none() && constant::is_zero(&exact)? {
                    *part = Ball::ZERO;
                }
            }
        }
        Ok(enclosure)
    }

    /// Doubles the working precision until the ball is good enough or more seems useless, and returns the last ball.
    pub fn refine(
        &self,
        mut precision: u32,
        is_enough: impl Fn(&ComplexBall) -> bool,
    ) -> Result<Refined> {
        let (patience, most_extra) = match self.has_held_limit() {
            true => (u64::from(precision), 2 * u64::from(precision)),
            false => (
                2 * u64::from(precision) + 2 * self.total_height() + PATIENCE_BITS,
                MOST_EXTRA_BITS,
            ),
        };
        let (mut precisions, mut previous) = (Vec::new(), None::<Magnitude>);
        loop {
            precisions.push(precision);
            let is_late = u64::from(precision) > patience;
            match self.enclose(precision) {
                Ok(ball) => {
                    let radius = ball.radius();
                    let is_stuck = !self.is_exact()
                        && previous.is_some_and(|before| radius.shifted(1) > before);
                    let is_narrow =
                        radius.exponent() < -i64::from(precision / 4) || ball.accuracy() > 64;
                    let is_hopeless =
                        is_late && is_narrow || u64::from(precision) > patience + most_extra;
                    if is_enough(&ball) || is_stuck || is_hopeless {
                        return Ok(Refined { ball, precisions });
                    }
                    previous = Some(radius);
                }
                Err(Error::Imprecise) if !is_late => {}
                Err(error) => return Err(error),
            }
            precision *= 2;
        }
    }

    /// Whether there is a held integral, sum or product in it, for which more bits are dear.
    pub fn has_held_limit(&self) -> bool {
        self.any(&|part| matches!(part.node(), Node::Bound(_)) && !part.is_isolated_root())
    }

    /// The bits that the numbers in it are written with, which is about how many can cancel.
    fn total_height(&self) -> u64 {
        self.as_number().map_or_else(
            || self.children().map(Self::total_height).max().unwrap_or(0),
            Number::height,
        )
    }

    /// One evaluation of a constant at a working precision.
    pub fn enclose(&self, precision: u32) -> Result<ComplexBall> {
        self.enclose_at(&[], precision)
    }

    /// One evaluation, with values for the symbols.
    pub fn enclose_at(
        &self,
        values: &[(Name, ComplexBall)],
        precision: u32,
    ) -> Result<ComplexBall> {
        budget::descend()?;
        let enclose = |part: &Self| part.enclose_at(values, precision);
        let integer = |n: i32| ComplexBall::from(Ball::from_integer(n, precision));
        match self.node() {
            Node::Number(number) => Ok(number.to_ball(precision)),
            Node::Constant(Constant::Pi) => Ok(Ball::pi(precision)?.into()),
            Node::Constant(Constant::E) => integer(1).exp(),
            Node::Constant(Constant::Infinity) => {
                Err(Error::invalid("infinity has no decimal value"))
            }
            Node::Apply(name, _) => Err(Error::invalid(format!("`{name}` has no numeric value"))),
            Node::Bound(bound) => match bound.binder.value {
                Some(value) => value(bound, values, precision),
                None => Err(Error::invalid(format!("`{}` has no numeric value", bound.name()))),
            },
            Node::Cases(cases) => match constant::of_ball(&enclose(&cases.test()?)?) {
                signs if signs.is_within(cases.relation.signs()) => enclose(cases.then()),
                signs if signs.is_within(cases.relation.opposite().signs()) => {
                    enclose(cases.otherwise())
                }
                _ => Err(Error::Imprecise),
            },
            Node::Symbol(name) => match values.iter().find(|(known, _)| known == name) {
                Some((_, value)) => Ok(value.clone()),
                _ => Err(Error::invalid(format!("`{name}` has no numeric value"))),
            },
            Node::Sum(terms) => {
                terms.iter().try_fold(integer(0), |sum, term| Ok(sum + enclose(term)?))
            }
            Node::Product(factors) => factors
                .iter()
                .try_fold(integer(1), |product, factor| (product * enclose(factor)?).in_range()),
            Node::Power(base, exponent) if base.is(Constant::E) => enclose(exponent)?.exp(),
            Node::Power(base, exponent) => {
                power(&enclose(base)?, exponent.as_rational(), || enclose(exponent))
            }
            Node::Call(function, arguments) => {
                function.enclose(&arguments.iter().map(enclose).collect::<Result<Vec<_>>>()?)
            }
        }
    }
}

impl Expr {
    /// Encloses its real values in floating point, given spans for some of its parts, among them all
    /// symbols. `None` if a part has no enclosure.
    pub fn span_on(&self, known: &dyn Fn(&Self) -> Option<Span>) -> Option<Enclosure> {
        budget::descend().ok()?;
        if let Some(values) = known(self) {
            return Some(Enclosure::constant(values));
        }
        let (enclose, forks) = (|part: &Self| part.span_on(known), &mut Forks::default());
        Some(match self.node() {
            Node::Number(number) => match number.as_rational() {
                Some(exact) => Enclosure::constant(Span::of_rational(&exact)),
                None => Enclosure::constant(Span::of_ball(number.to_ball(64).as_real()?)),
            },
            Node::Constant(Constant::Pi) => Enclosure::constant(Span::PI),
            Node::Constant(Constant::E) => Enclosure::number(1.0).exp(),
            Node::Sum(terms) => terms
                .iter()
                .try_fold(Enclosure::number(0.0), |sum, term| Some(sum.plus(enclose(term)?)))?,
            Node::Product(factors) => {
                factors.iter().try_fold(Enclosure::number(1.0), |all, factor| {
                    Some(all.times(enclose(factor)?))
                })?
            }
            Node::Power(base, exponent) if base.is(Constant::E) => enclose(exponent)?.exp(),
            Node::Power(base, exponent) => match exponent.as_rational() {
                Some(ratio) => rational_power(enclose(base)?, &ratio),
                None => enclose(base)?.power(enclose(exponent)?, forks),
            },
            Node::Call(function, arguments) => function
                .on_spans(&arguments.iter().map(enclose).collect::<Option<Vec<_>>>()?, forks)?,
            Node::Cases(cases) => {
                let branches = [enclose(cases.otherwise())?, enclose(cases.then())?];
                let branch = |order| usize::from(cases.relation.allows(order));
                enclose(&cases.test().ok()?)?.cases(
                    Signs::ORDERS.map(|order| (branch(order), branches[branch(order)])),
                    forks,
                )
            }
            Node::Bound(_) if self.is_constant() => {
                Enclosure::constant(Span::of_ball(self.enclose(64).ok()?.as_real()?))
            }
            Node::Constant(Constant::Infinity)
            | Node::Symbol(_)
            | Node::Apply(..)
            | Node::Bound(_) => return None,
        })
    }
}

fn rational_power(base: Enclosure, exponent: &Rational) -> Enclosure {
    let size = Span::of_rational(&exponent.abs());
    let power = match exponent.as_integer().and_then(|n| n.abs().to::<u32>()) {
        Some(count) => base.pow(count.into()),
        None if exponent.abs() == Rational::HALF => base.sqrt(),
        None if exponent.numerator().is_even() => base.abs().root(size),
        None if exponent.denominator().is_even() => base.root(size),
        None => base.odd(|part| part.root(size)),
    };
    if exponent.is_negative() { power.recip(&mut Forks::default()) } else { power }
}

impl Span {
    /// Encloses a real constant or an infinity.
    pub fn of(constant: &Expr) -> Result<Self> {
        if let Some(sign) = constant.infinite_sign() {
            let far = Self::new(f64::MAX, f64::INFINITY);
            return Ok(if sign.is_lt() { -far } else { far });
        }
        if let Some(exact) = constant.as_rational() {
            return Ok(Self::of_rational(&exact));
        }
        if constant.is_complex_constant() {
            return Err(Error::invalid("the formula must be real, but has a complex number in it"));
        }
        Ok(Self::of_ball(&constant.refine(96, |ball| ball.re.accuracy() >= 60)?.ball.re))
    }

    /// The value of a floating-point number, which may be infinite.
    pub fn exact(x: f64) -> Expr {
        if x.is_finite() { Self::rational(x).into() } else { Expr::infinity(x.total_cmp(&0.0)) }
    }
}

/// Far out, values of `erf` agree in more digits than any precision has, but their distances from 1 do not.
fn by_its_tail(part: Expr) -> Result<Expr> {
    let Some(x) = part.argument_of(Function::Erf) else { return Ok(part) };
    let Some(sign) = ByForm.sign(x).filter(|sign| sign.is_ne()) else { return Ok(part) };
    let sign = Expr::from(sign as i32);
    Expr::one().minus(&Function::Erfc.of(&x.times(&sign)?)?)?.times(&sign)
}

/// Whether the ball, narrow as it is, leaves the rounding to `digits` digits open.
fn is_near_tie(ball: &ComplexBall, digits: u32) -> bool {
    // Converting is the larger part of the work for long results, and with 80 bits to spare a tie is no accident.
    digits <= 10_000
        && [&ball.re, &ball.im].into_iter().filter(|part| !part.is_exact()).any(|part| {
            decimal::Real::Enclosed(part)
                .significant(digits)
                .is_ok_and(|shown| shown.significand.digits(10).len() < digits as usize)
        })
}

fn power(
    base: &ComplexBall,
    ratio: Option<Rational>,
    exponent: impl Fn() -> Result<ComplexBall>,
) -> Result<ComplexBall> {
    let through_logarithm = |base: &ComplexBall| (base.ln()? * exponent()?).exp();
    let Some(ratio) = ratio else { return through_logarithm(base) };
    if let Some(whole) = ratio.as_integer() {
        return base.pow(whole);
    }
    if *ratio.denominator() == 2.into() {
        return base.sqrt()?.pow(ratio.numerator());
    }
    let is_real_root = base.im.is_zero() && !ratio.denominator().is_even();
    if !base.excludes_zero() && ratio.sign().is_gt() {
        if base.is_zero() {
            return Ok(base.clone());
        }
        let (size, places) = base.upper_magnitude().parts();
        let bound = through_logarithm(&Ball::new(size, places, Magnitude::ZERO, 64).into())?
            .upper_magnitude();
        let around = Ball::around_zero(bound, base.precision());
        return Ok(ComplexBall {
            im: if is_real_root { Ball::ZERO } else { around.clone() },
            re: around,
        });
    }
    if is_real_root && base.re.is_negative() {
        let size = through_logarithm(&-base)?;
        return Ok(if ratio.numerator().is_even() { size } else { -&size });
    }
    // A ball that only touches the negative axis may or may not stand for a real, whose odd root is another one.
    through_logarithm(base)
}
