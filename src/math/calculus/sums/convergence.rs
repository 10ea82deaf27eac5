//! The tests of convergence for a series, in the order of a course.

use std::cmp::Ordering;

use super::binomial;
use super::gosper::shifted;
use super::period::one_period;
use super::waves::Wave;
use crate::math::calculus::basic::{self, as_linear};
use crate::math::calculus::harmonics::CIRCULAR;
use crate::math::calculus::limit::{Approach, of_sequence};
use crate::math::decide::{Claim, Fact, Facts, decide};
use crate::math::expr::Function::*;
use crate::math::expr::functions::Plane;
use crate::math::expr::{Condition, Expr, Node, Relation, Signs, Steps};
use crate::math::simplify::factorials::in_factorials;
use crate::math::{Name, Result, attempt};

type Answer = Result<Option<bool>>;

/// Whether the series with these terms converges, from wherever they all have a value.
pub fn converges(f: &Expr, k: Name, steps: &mut Steps) -> Answer {
    if f.any(&|part| part.is_held() && in_factorials(part).is_ok_and(|it| it == *part)) {
        return Ok(None);
    }
    if f.any(&Expr::is_complex_constant) {
        return by_parts(f, k, steps);
    }
    Facts::in_force().without(k).enforce(|| Tests { k, steps }.any(&in_factorials(f)?))
}

/// Complex terms converge just when their real and their imaginary parts both do.
fn by_parts(f: &Expr, k: Name, steps: &mut Steps) -> Answer {
    let polar = f.rewrite(&|part| match part.split_power() {
        (base, exponent) if base.is_complex_constant() && !exponent.is_free_of(k) => {
            let turn = Expr::product([Arg.of(base)?, exponent.clone(), Expr::i()])?;
            Abs.of(base)?.pow(&exponent)?.times(&turn.exp()?)
        }
        _ => Ok(part),
    })?;
    let is_real = |part: &Expr| !part.any(&Expr::is_complex_constant);
    let size = basic::product_of(polar.factors(), |factor| match factor.real_and_imaginary()? {
        Some((re, im)) if !is_real(factor) => re.square()?.plus(&im.square()?)?.tidied()?.sqrt(),
        _ => Ok(factor.clone()),
    })?;
    if is_real(&size)
        && let Some(Approach::To(limit)) = attempt(of_sequence(&size, k))?
        && limit.is_proved(Signs::NONZERO)
    {
        steps.remark(
            "Divergence test: the terms have the size of {}, which does not tend to 0.",
            &[&size],
        );
        return Ok(Some(false));
    }

    let Some((re, im)) = polar.real_and_imaginary()?.filter(|it| is_real(&it.0) && is_real(&it.1))
    else {
        return Ok(None);
    };
    steps.remark("The real part {} and the imaginary part {} must both converge.", &[&re, &im]);
    Ok(match converges(&re, k, steps)? {
        Some(false) => Some(false),
        first => converges(&im, k, steps)?.filter(|&second| first.is_some() || !second),
    })
}

struct Tests<'a> {
    k: Name,
    steps: &'a mut Steps,
}

impl Tests<'_> {
    fn limit(&self, f: &Expr) -> Result<Option<Expr>> {
        Ok(match attempt(of_sequence(f, self.k))? {
            Some(Approach::To(limit)) => Some(limit),
            _ => None,
        })
    }

    /// Whether it is made of steps that do not swing. It then ends up monotone and of one sign, as Hardy showed.
    fn is_steady(&self, f: &Expr) -> Result<bool> {
        for part in f.parts(&|part| !part.is_free_of(self.k)) {
            let is_steady = match part.node() {
                Node::Call(function, u) if function.takes_angle() => {
                    self.limit(&u[0])?.is_some_and(|limit| limit.infinite_sign().is_none())
                }
                Node::Call(Factorial | Gamma, u) => !u[0].looks_negative(),
                Node::Call(Abs | Min | Max | Erf | Erfc | Zeta, _) => true,
                Node::Call(function, _) => {
                    *function >= Ln
                        && *function <= Acsch
                        && function.record().plane != Plane::NotAnalytic
                }
                Node::Power(base, exponent) if !exponent.is_free_of(self.k) => {
                    self.limit(&Sign.of(base)?)?.is_some_and(|sign| sign.is_one())
                }
                Node::Apply(..) | Node::Bound(_) | Node::Cases(_) => false,
                _ => true,
            };
            if !is_steady {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn any(&mut self, f: &Expr) -> Answer {
        if f.is_zero() {
            self.steps.remark("All terms are 0.", &[]);
            return Ok(Some(true));
        }
        match attempt(of_sequence(f, self.k))? {
            Some(Approach::Nowhere) => return Ok(None),
            Some(Approach::Oscillates) => {
                self.steps.remark(
                    "Divergence test: the terms {} have no limit, so they do not tend to 0.",
                    &[f],
                );
                return Ok(Some(false));
            }
            Some(Approach::To(limit)) if limit.is_proved(Signs::NONZERO) => {
                self.steps.remark(
                    "Divergence test: the terms {} tend to {}, and not to 0.",
                    &[f, &limit],
                );
                return Ok(Some(false));
            }
            _ => {}
        }
        if self.is_steady(f)? {
            return self.of_one_sign(f);
        }
        if let Some(answer) = self.with_signs(f)? {
            return Ok(Some(answer));
        }
        let spread = if f.is_modest() { CIRCULAR.linearised(f, self.k)? } else { f.clone() };
        if spread.terms().len() > 1 {
            self.steps
                .remark("The terms are the sums {}, whose parts are tested apart.", &[&spread]);
            let answers = spread
                .terms()
                .iter()
                .map(|term| self.any(term))
                .collect::<Result<Option<Vec<_>>>>()?;
            let diverging = answers.map(|all| all.iter().filter(|&&converges| !converges).count());
            if let Some(count @ 0..=1) = diverging {
                return Ok(Some(count == 0));
            }
        }
        let Some(terms) = one_period(f, self.k, &Expr::zero(), true)? else { return Ok(None) };
        for term in &terms {
            if !self.limit(term)?.is_some_and(|limit| limit.is_zero()) {
                return Ok(None);
            }
        }
        let (count, block) = (terms.len(), Expr::sum(terms)?);
        self.steps.remark(
            "The terms tend to 0, so they may be taken {} at a time, which gives {}.",
            &[&count.into(), &block],
        );
        self.any(&block)
    }

    /// A steady size times signs or other bounded factors.
    fn with_signs(&mut self, f: &Expr) -> Answer {
        let (k, mut steady, mut swinging) = (self.k, Vec::new(), Vec::new());
        // Part the factors into the size and the swing. A negative base gives to both.
        for factor in f.factors() {
            match factor.split_power() {
                (base, exponent)
                    if base.is_free_of(k)
                        && !exponent.is_free_of(k)
                        && base.is_proved(Signs::NEGATIVE) =>
                {
                    swinging.push(Expr::from(-1).pow(&exponent)?);
                    steady.push(base.negated()?.pow(&exponent)?);
                }
                (base, exponent)
                    if base.is_free_of(k) && !self.is_steady(factor)? && base.is_proved_real() =>
                {
                    swinging.push(Sign.of(base)?.pow(&exponent)?);
                    steady.push(Abs.of(base)?.pow(&exponent)?);
                }
                _ if self.is_steady(factor)? => steady.push(factor.clone()),
                _ => swinging.push(factor.clone()),
            }
        }
        let (size, swing) = (Expr::product(steady)?, Expr::product(swinging)?);
        let whole = Facts::in_force().with([
            Fact::Whole(Expr::symbol(k)),
            Fact::Holds(Condition(Expr::symbol(k), Relation::Greater)),
        ]);
        // Apart from its signs, the swing must be bounded.
        let is_sign = |factor: &Expr| {
            let (base, exponent) = factor.split_power();
            (*base == (-1).into() || base.argument_of(Sign).is_some())
                && whole.decide(Claim::Whole(&exponent)).is_yes()
        };
        let others = Expr::product(swing.factors().iter().filter(|it| !is_sign(it)).cloned())?;
        let bounds = whole.span(&others);
        if !bounds.is_bounded() || !whole.is_real(&others) {
            return Ok(None);
        }
        // First compare with the series of the sizes.
        let mut own = Steps::new(self.steps.is_on());
        let absolute = Tests { k, steps: &mut own }.of_one_sign(&size)?;
        let keeps_sign = others == swing && !bounds.contains(0.0);
        if absolute == Some(true) || keeps_sign && absolute.is_some() {
            let sentence = match absolute {
                Some(true) => {
                    "The factor {} is bounded, so by the comparison test the series converges absolutely if that of {} converges."
                }
                _ => {
                    "The factor {} keeps one sign and stays away from 0, so by the comparison test the series diverges if that of {} does."
                }
            };
            self.steps.remark(sentence, &[&swing, &size]);
            own.into_steps().into_iter().for_each(|step| self.steps.record(|| step));
            return Ok(absolute);
        }
        // Terms that do not tend to 0 diverge.
        let Some(limit) = self.limit(&size)? else { return Ok(None) };
        if others.is_one() && limit.is_proved(Signs::NONZERO) {
            self.steps.remark(
                "Divergence test: but for their signs the terms tend to {}, and not to 0.",
                &[&limit],
            );
            return Ok(Some(false));
        }
        // What is left converges if the partial sums of the swing are bounded.
        let (base, exponent) = swing.split_power();
        let slope = as_linear(&exponent, k)?.filter(|_| *base == (-1).into() && others.is_one());
        let is_alternating =
            slope.is_some_and(|line| line.0.as_integer().is_some_and(|n| !n.is_even()));
        let is_wave = match Wave::of(&swing, k)? {
            Some(wave) if wave.rest.is_one() => {
                Sin.of(&basic::half(&wave.slope)?)?.is_proved(Signs::NONZERO)
            }
            _ => false,
        };
        if !limit.is_zero() || !is_alternating && !is_wave {
            return Ok(None);
        }
        let sentence = match is_alternating {
            true => {
                "Alternating series test (Leibniz): the signs {} alternate, and {} ends up monotone and tends to 0."
            }
            false => {
                "Dirichlet's test: the sums of {} are bounded, and {} ends up monotone and tends to 0."
            }
        };
        self.steps.remark(sentence, &[&swing, &size]);
        if absolute == Some(false) && is_alternating {
            self.steps.remark("It converges only conditionally:", &[]);
            own.into_steps().into_iter().for_each(|step| self.steps.record(|| step));
        }
        Ok(Some(true))
    }

    /// A limit, and how it compares with 1.
    fn against_one(&self, f: &Expr) -> Result<Option<(Expr, Ordering)>> {
        let Some(limit) = self.limit(f)? else { return Ok(None) };
        Ok(limit.compare(&Expr::one())?.map(|order| (limit, order)))
    }

    fn of_one_sign(&mut self, f: &Expr) -> Answer {
        let (k, symbol) = (self.k, Expr::symbol(self.k));
        let (constant, f) = f.split_free(k)?;
        if !decide(Claim::Generic(&constant)).is_yes() {
            return Ok(None);
        }
        let (base, exponent) = f.split_power();
        if f.is_one() || *base == symbol && exponent.is_free_of(k) {
            let p = if f.is_one() { Expr::zero() } else { exponent.negated()? };
            self.steps.remark(
                "This is the p-series with p = {}, which converges just when p > 1.",
                &[&p],
            );
            return Ok(decide(Claim::Order(&p, Relation::Greater, &Expr::one())).known());
        }
        // Exponentials and factorials call for the ratio test, or the root test.
        let is_fast = |part: &Expr| {
            !part.is_free_of(k)
                && (!part.split_power().1.is_free_of(k)
                    || matches!(part.node(), Node::Call(Factorial | Gamma, _)))
        };
        if f.any(&is_fast) {
            let exact = binomial::ratio(&f, k)?;
            let is_power = exact.is_none()
                && !f.any(&|part| matches!(part.node(), Node::Call(Factorial | Gamma, _)));
            let measure = match exact {
                Some(ratio) => Abs.of(&ratio)?,
                None if is_power => Ln.of(&Abs.of(&f)?)?.over(&symbol)?.exp()?,
                None => Abs.of(&shifted(&f, k, 1)?.over(&f)?)?,
            };
            if let Some((limit, order)) = self.against_one(&measure)? {
                let sentence = match (is_power, measure.is_free_of(k), order.is_eq()) {
                    (true, _, true) => "The root test gives {}, which does not decide.",
                    (_, _, true) => "The ratio test gives {}, which does not decide.",
                    (true, ..) => {
                        "Root test: the kth root of the size of term k tends to {}; below 1 the series converges, and above it diverges."
                    }
                    (_, true, _) => {
                        "This is a geometric series whose ratio has the size {}; it converges just when that is below 1."
                    }
                    _ => {
                        "Ratio test: the size of a term over the one before tends to {}; below 1 the series converges, and above it diverges."
                    }
                };
                self.steps.remark(sentence, &[&limit]);
                if order.is_ne() {
                    return Ok(Some(order.is_lt()));
                }
            }
        }
        self.by_comparison(f)
    }

    /// The terms are measured against powers of k, then over k against powers of ln(k), and so on.
    fn by_comparison(&mut self, f: Expr) -> Answer {
        let (mut divisor, mut scale) = (Expr::one(), Expr::symbol(self.k));
        for level in 0..3 {
            let size = Ln.of(&Abs.of(&f.times(&divisor)?)?)?;
            let Some((p, order)) = self.against_one(&size.over(&Ln.of(&scale)?)?.negated()?)?
            else {
                return Ok(None);
            };
            let model = |p: &Expr| divisor.times(&scale.pow(p)?)?.recip();
            let quotient =
                if p.infinite_sign().is_some() { None } else { self.limit(&f.over(&model(&p)?)?)? };
            let family = match level {
                0 => "That is a p-series, which converges just when its exponent is above 1.",
                _ => "By the integral test, that converges just when its last exponent is above 1.",
            };
            if let Some(limit) =
                quotient.filter(|it| it.infinite_sign().is_none() && it.is_proved(Signs::NONZERO))
            {
                self.steps.remark(
                    "Limit comparison test: {} over {} tends to {}.",
                    &[&f, &model(&p)?, &limit],
                );
                self.steps.remark(family, &[]);
                return Ok(Some(order.is_gt()));
            }
            if order.is_ne() {
                let between = match (order.is_gt(), p.infinite_sign()) {
                    (false, _) => Expr::one(),
                    (true, Some(_)) => 2.into(),
                    (true, None) => basic::half(&p.plus(&Expr::one())?)?,
                };
                let sentence = match order.is_gt() {
                    true => {
                        "Comparison test: in size, {} ends up below {}, since the quotient of their logarithms shows the exponent {}."
                    }
                    false => {
                        "Comparison test: in size, {} ends up above {}, since the quotient of their logarithms shows the exponent {}."
                    }
                };
                self.steps.remark(sentence, &[&f, &model(&between)?, &p]);
                self.steps.remark(family, &[]);
                return Ok(Some(order.is_gt()));
            }
            (divisor, scale) = (divisor.times(&scale)?, Ln.of(&scale)?);
        }
        Ok(None)
    }
}
