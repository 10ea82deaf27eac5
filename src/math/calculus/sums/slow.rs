//! Bounds for the tails of series that converge slowly, or whose terms swing.

use super::gosper;
use super::infinite::tends_to;
use super::numeric::{MOST_TERMS, Terms, enclose_sum};
use super::period::one_period;
use super::waves::Wave;
use crate::budget;
use crate::math::calculus::basic::{self, as_linear};
use crate::math::calculus::harmonics::CIRCULAR;
use crate::math::decide::Facts;
use crate::math::expr::Function::Abs;
use crate::math::expr::{Condition, Expr, Relation};
use crate::math::number::{Ball, ComplexBall, Magnitude, Rational, Span};
use crate::math::polynomial::Polynomial;
use crate::math::simplify::logarithms;
use crate::math::{Error, Result, attempt};

const LARGEST_DERIVATIVE: usize = 30_000;

type Found = Result<Option<ComplexBall>>;

impl Terms<'_> {
    /// Terms that tend to 0 may be summed a period at a time.
    pub(super) fn by_periods(&self, first: i64) -> Found {
        let Some(terms) = one_period(self.f, self.k, &first.into(), false)? else {
            return Ok(None);
        };
        for term in &terms {
            if !tends_to(term, self.k, 0)? {
                return Ok(None);
            }
        }
        let sum = |f: &Expr| {
            enclose_sum(
                &Expr::zero(),
                &Expr::infinity(std::cmp::Ordering::Greater),
                f,
                self.k,
                self.values,
                self.bits,
            )
        };
        match attempt(sum(&Expr::sum(terms.clone())?))? {
            None => terms
                .iter()
                .try_fold(Ball::ZERO.into(), |all: ComplexBall, term| Ok(all + sum(term)?))
                .map(Some),
            found => Ok(found),
        }
    }

    /// If the size of each later term is at most `r^k` with `r < 1`, the tail is below a geometric one.
    pub(super) fn by_root(&self, first: i64) -> Found {
        let (symbol, mut sizes) = (Expr::symbol(self.k), Vec::new());
        let facts =
            Facts::in_force().given([Condition(symbol.minus(&Expr::one())?, Relation::Greater)]);
        for (base, exponent) in self.f.factors().iter().map(Expr::split_power) {
            let logarithm =
                facts.enforce(|| logarithms::split(&facts.evaluate(&Abs.of(base)?)?))?;
            sizes.push(logarithm.times(&exponent)?.over(&symbol)?.multiplied_out()?);
        }
        let (rate, mut n) = (Expr::sum(sizes)?, first.max(0) + 16);
        while n - first <= MOST_TERMS {
            let far = Span::new(n as f64, f64::INFINITY);
            let most =
                rate.span_on(&|part| (*part == symbol).then_some(far)).filter(|it| it.is_defined());
            let most = most.map_or(0.0, |it| it.values.hi).max(-1e6);
            if most < -1e-3 && most * (n as f64) < -f64::from(self.precision()) {
                // The tail is at most r^n/(1 - r), and 1/(1 - r) is below 2^11.
                let tail = Magnitude::power_of_two((most * n as f64) as i64 + 12);
                return Ok(Some(self.total(first, n)?.widened(tail)));
            }
            n *= 2;
        }
        Ok(None)
    }

    /// Each term is a wave or a sign times a smooth size, or has none.
    pub(super) fn by_waves(&self, first: i64) -> Found {
        let (k, mut sum, mut plain) = (self.k, ComplexBall::from(Ball::ZERO), Vec::new());
        for term in CIRCULAR.linearised(self.f, k)?.terms() {
            let (is_sine, mut slope, mut phase, mut size) = match Wave::of(term, k)? {
                Some(Wave { is_sine, slope, phase, rest, .. }) => (is_sine, slope, phase, rest),
                None => (false, Expr::zero(), Expr::zero(), term.clone()),
            };
            for factor in term.factors().iter().filter(|it| *it.split_power().0 == (-1).into()) {
                let line = as_linear(&factor.split_power().1, k)?;
                let Some((a, b)) =
                    line.filter(|it| it.0.as_integer().and(it.1.as_integer()).is_some())
                else {
                    return Ok(None);
                };
                (slope, phase) =
                    (slope.plus(&a.times(&Expr::pi())?)?, phase.plus(&b.times(&Expr::pi())?)?);
                size = size.over(factor)?;
            }
            if slope.is_zero() {
                plain.push(term.clone());
                continue;
            }
            let turn = |angle: &Expr| {
                angle.enclose_at(self.values, self.precision() + 32)?.times_i().exp()
            };
            let Some(own) = (Terms { f: &size, ..*self }).turning(first, &turn(&slope)?)? else {
                return Ok(None);
            };
            let own = own * turn(&phase)?;
            sum = sum + ComplexBall::from(if is_sine { own.im } else { own.re });
        }
        let rest = Expr::sum(plain)?;
        if rest.is_zero() {
            return Ok(Some(sum));
        }
        if !sum.is_zero() {
            return Ok(Some(sum + (Terms { f: &rest, ..*self }).series(first)?));
        }
        Ok(None)
    }

    /// The sum of `z^k f(k)` for `|z| = 1`. Summation by parts turns the tail into `z^n f(n)/(1 - z)` plus
    /// `z/(1 - z)` times that of the differences, and differences of order `m` add up to at most `∫|f^(m)|`.
    fn turning(&self, first: i64, z: &ComplexBall) -> Found {
        if self.f.any(&Expr::is_complex_constant) || !tends_to(self.f, self.k, 0)? {
            return Ok(None);
        }
        let weight = (z.integer(1) - z).recip()?;
        let spread = weight.upper_magnitude().exponent().clamp(0, 32);
        let n = (first.max(0) as u64 + (u64::from(self.bits) << (spread + 1))).next_power_of_two()
            as i64;
        if n - first > MOST_TERMS {
            return Ok(None);
        }
        // Powers come from the angle, since a long chain of products would widen the balls.
        let angle =
            ComplexBall::from(z.im.abs().atan2(&z.re).or_else(|_| Ball::pi(z.precision()))?);
        let angle = if z.im.is_negative() { -&angle } else { angle };
        let angle = if z.im.sign().is_none() {
            Ball::pi(z.precision())?.widened(z.im.upper_magnitude().shifted(1)).into()
        } else {
            angle
        };
        let power = |j: i64| (&angle * angle.integer(j)).times_i().exp();
        let mut sum = ComplexBall::from(Ball::ZERO);
        for j in first..n {
            sum = sum + self.at(self.f, j)? * power(j)?;
        }
        let tolerance = sum.upper_magnitude().shifted(-i64::from(self.bits) - 8);
        let (mut factor, mut derivative) = (power(n)? * &weight, basic::of(self.f, self.k)?);
        let fine = Terms { bits: 2 * self.bits, ..*self };
        let (mut differences, mut growth) = (Vec::<ComplexBall>::new(), Magnitude::ONE);
        for order in 0..i64::from(self.bits) {
            let mut next = fine.at(self.f, n + order)?;
            for difference in &mut differences {
                let higher = &next - &*difference;
                *difference = std::mem::replace(&mut next, higher);
            }
            sum = sum + &factor * &next;
            differences.push(next);
            (factor, growth) = (factor * z * &weight, growth * weight.abs()?.upper_magnitude());
            derivative = derivative.derivative(self.k)?.multiplied_out()?;
            if derivative.size() > LARGEST_DERIVATIVE {
                break;
            }
            if order % 4 == 3
                && let error = growth * self.size_of_integral(&derivative, n)?
                && error <= tolerance
            {
                return Ok(Some(ComplexBall {
                    re: sum.re.widened(error),
                    im: sum.im.widened(error),
                }));
            }
        }
        Ok(None)
    }

    /// A hypergeometric term whose ratio tends to ±1. A polynomial `C` in `1/k` makes `k C(1/k)` times the term
    /// telescope, up to a rest that falls with a high power of `k`.
    pub(super) fn by_telescoping(&self, first: i64) -> Found {
        let Some(ratio) = gosper::ratio(self.f, self.k)? else { return Ok(None) };
        let (above, below) =
            ratio.substitute(self.k, &Expr::symbol(self.k).recip()?)?.as_fraction()?;
        let Some((a, b)) =
            Polynomial::from_expr(&above, self.k)?.zip(Polynomial::from_expr(&below, self.k)?)
        else {
            return Ok(None);
        };
        let sign = a.coefficient(0).over(&b.coefficient(0))?;
        let (order, n) =
            (self.bits as usize / 4, (first.max(0) + 4 * i64::from(self.bits)).max(64));
        let t = Rational::of(1, n);
        // The size of a polynomial on (0, 1/n] lies within this of that of its constant.
        let sway = |p: &Polynomial, skip: usize| {
            p.coefficients()
                .iter()
                .skip(skip)
                .rev()
                .fold(Rational::ZERO, |sum, c| (sum + c.abs()) * &t)
        };
        let fall = b.minus(&a.scaled(&sign)?)?.scaled(&b.coefficient(0).recip()?)?;
        let least = b.coefficient(0).abs() - sway(&b, 1);
        let needed = Rational::from(i32::from(!sign.is_negative()));
        let shrinks = fall.coefficient(1) - sway(&fall, 2) > Rational::ZERO
            && sway(&a, 1) < a.coefficient(0).abs();
        if sign.abs() != Rational::ONE
            || fall.coefficient(1) <= needed
            || !shrinks
            || least.sign().is_le()
        {
            return Ok(None);
        }
        let (step, x) =
            (Polynomial::new(vec![Rational::ONE; 2]), Polynomial::monomial(&Rational::ONE, 1)?);
        let common = b.times(&step.pow(order)?)?;
        let (mut rest, mut factor) = (common.times(&x)?, Rational::ZERO);
        for j in 0..order {
            budget::poll()?;
            let image = common.minus(&a.times(&step.pow(order + 1 - j)?)?)?.times(&x.pow(j)?)?;
            let lowest = j + usize::from(!sign.is_negative());
            let c = rest.coefficient(lowest).over(&image.coefficient(lowest))?;
            rest = rest.minus(&image.scaled(&c)?)?;
            factor = factor + c * t.pow(&(j as i64 - 1).into())?;
        }
        let ball = |q: &Rational| ComplexBall::from(Ball::from_rational(q, self.precision()));
        let (start, mut sum) = (first.max(0) + 16, self.total(first, first.max(0) + 16)?);
        let mut term = self.at(self.f, start)?;
        for j in start..n {
            let ratio =
                ratio.substitute(self.k, &j.into())?.as_rational().ok_or(Error::Imprecise)?;
            (sum, term) = (sum + &term, term * ball(&ratio));
        }
        let error = ball(&(sway(&rest, 1) * Rational::from(n * (n + 1))).over(&least)?) * &term;
        Ok(Some((sum + term * ball(&factor)).widened(error.upper_magnitude())))
    }
}
