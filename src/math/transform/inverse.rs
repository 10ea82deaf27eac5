//! The inverse of the Laplace transform: the function of `t > 0` that has a given one.

use super::{Found, INVLAPLACE, LAPLACE, held, laplace, multiple};
use crate::math::calculus::basic::{as_linear, is_rational};
use crate::math::calculus::{Approach, one_sided};
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Node, Signs, Steps};
use crate::math::interval::Side;
use crate::math::ode::calc::{Calc, calc};
use crate::math::ode::fit::starting;
use crate::math::ode::forms::{exact, is_exponential, short, some_sqrt, vanishes};
use crate::math::ode::linear::{Advance, divided, roots};
use crate::math::ode::switches::unit_step;
use crate::math::polynomial::Dense;
use crate::math::{Name, Result, attempt};

/// What no rule covers stays as a held transform.
pub fn inverse_laplace(image: &Expr, s: Name, t: Name, steps: &mut Steps) -> Result<Expr> {
    let (mut inverse, mut sum) = (Inverse { s, t, steps }, calc(0));
    for (delay, part) in by_delays(&exact(image)?, s)? {
        let found = if delay.any(&Expr::is_complex_constant)
            || delay.sign()?.is_some_and(|sign| sign.is_lt())
        {
            None
        } else {
            attempt(inverse.undelayed(&part))?.flatten()
        };
        let Some(found) = found else {
            let part = ((-calc(&delay) * s).exp() * part).done()?;
            inverse.steps.remark("No rule covers {}, so its inverse stays as it is.", &[&part]);
            sum = sum + held(&INVLAPLACE, &part, s, t);
            continue;
        };
        if delay.is_zero() {
            sum = sum + found;
            continue;
        }
        inverse.steps.remark(
            "By the second shift theorem, the factor {} delays that by {}.",
            &[&(-calc(&delay) * s).exp().done()?, &delay],
        );
        let (impulses, rest): (Vec<Expr>, Vec<Expr>) = found
            .terms()
            .iter()
            .cloned()
            .partition(|it| it.any(&|part| part.argument_of(Dirac).is_some()));
        let [impulses, rest] =
            [impulses, rest].map(|terms| calc(Expr::sum(terms)).at(t, calc(t) - &delay));
        sum = sum + impulses + rest * unit_step(t, &delay);
    }
    sum.done()
}

/// The formula as a sum of `exp(-delay*s)` times something.
fn by_delays(image: &Expr, s: Name) -> Result<Vec<(Expr, Expr)>> {
    let mut groups: Vec<(Expr, Expr)> = Vec::new();
    let spread = if image.any(&is_exponential) { image.multiplied_out()? } else { image.clone() };
    for term in spread.terms() {
        let mut delay = Expr::zero();
        for factor in term.factors().iter().filter(|it| is_exponential(it)) {
            let linear = factor.split_power().1.grouped_by(s)?.remove(&Expr::symbol(s));
            delay = linear.map_or(Ok(delay), |slope| slope.negated())?;
        }
        let part = term
            .times(&(calc(&delay) * s).exp().done()?)?
            .map_children(|it| if is_exponential(it) { it.expand() } else { Ok(it.clone()) })?;
        match groups.iter_mut().find(|group| group.0 == delay) {
            Some(group) => group.1 = group.1.plus(&part)?,
            None => groups.push((delay, part)),
        }
    }
    Ok(groups)
}

struct Inverse<'a> {
    s: Name,
    t: Name,
    steps: &'a mut Steps,
}

impl Inverse<'_> {
    fn shown(&mut self, rule: &'static str, image: &Expr, f: Expr) -> Result<Expr> {
        self.steps.rewrite(rule, &[], &held(&INVLAPLACE, image, self.s, self.t)?, &f);
        Ok(f)
    }

    fn undelayed(&mut self, image: &Expr) -> Found {
        let s = self.s;
        if is_rational(image, s) {
            return self.rational(image);
        }
        let spread = image.multiplied_out()?;
        let (plain, others): (Vec<Expr>, Vec<Expr>) =
            spread.terms().iter().cloned().partition(|it| is_rational(it, s));
        let mut terms = vec![self.rational(&Expr::sum(plain)?)?];
        for term in &others {
            let (weight, own) = term.split_free(s)?;
            let found = self
                .by_table(&own)?
                .map(|found| self.shown("the table", &own, found))
                .transpose()?;
            terms.push(found.map(|found| found.times(&weight)).transpose()?);
        }
        match terms.into_iter().collect::<Option<Vec<_>>>() {
            Some(terms) => Expr::sum(terms).map(Some),
            None => self.by_derivative(image),
        }
    }

    /// For logarithms and arctangents, whose derivative is rational.
    fn by_derivative(&mut self, image: &Expr) -> Found {
        let (slope, far) =
            (short(&image.derivative(self.s)?)?, Expr::infinity(std::cmp::Ordering::Greater));
        let limit = one_sided(image, self.s, &far, Side::Lower, &mut Steps::off());
        let dies_out = matches!(attempt(limit)?, Some(Approach::To(limit)) if limit.is_zero());
        let Some(found) =
            (if dies_out && is_rational(&slope, self.s) { self.rational(&slope)? } else { None })
        else {
            return Ok(None);
        };
        self.shown(
            "a derivative by -s is a factor t",
            image,
            (calc(found.negated()) / self.t).done()?,
        )
        .map(Some)
    }

    fn rational(&mut self, image: &Expr) -> Found {
        let (s, t) = (self.s, self.t);
        let parts = attempt(image.apart(s))?.unwrap_or_else(|| image.clone());
        self.steps.rewrite("partial fractions", &[], image, &parts);
        let mut terms = Vec::new();
        for part in parts.terms().iter().filter(|it| !it.is_zero()) {
            let Some((above, below)) = Dense::<Expr>::fraction(part, s)? else { return Ok(None) };
            let (rule, found) = match (above.degree(), below.degree()) {
                (0, 0) => (
                    "a constant is the transform of an impulse",
                    Some(part.times(&Dirac.of(&Expr::symbol(t))?)?),
                ),
                (top, order) if top >= order => return Ok(None),
                _ => ("the table, by the roots of the denominator", self.proper(&above, &below)?),
            };
            let Some(found) = found else { return Ok(None) };
            terms.push(self.shown(rule, part, found)?);
        }
        let f = Expr::sum(terms)?;
        if f.any(&Expr::is_isolated_root) {
            return Ok(Some(f));
        }
        let back = laplace(&f, t, s, &mut Steps::off())?;
        Ok(vanishes(&back.minus(image)?)?.then_some(f))
    }

    /// The function solves the equation whose characteristic polynomial is the denominator. Its derivatives at 0 are
    /// the coefficients of the fraction in powers of `1/s`.
    fn proper(&self, above: &Dense<Expr>, below: &Dense<Expr>) -> Found {
        let (t, found, mut basis) = (self.t, roots(below.coefficients())?, Vec::new());
        if found.iter().all(|root| root.count == 1 && root.value.any(&Expr::is_isolated_root)) {
            let mut sum = calc(0);
            for root in &found {
                let residue = above.at(&root.value)?.over(&below.derivative()?.at(&root.value)?)?;
                sum = sum
                    + match &root.solutions(t, Advance::Derivative)?[..] {
                        [cosine, sine] => {
                            (calc(&residue).then(Re) * cosine - calc(&residue).then(Im) * sine) * 2
                        }
                        single => calc(residue) * &single[0],
                    };
            }
            return sum.done().map(Some);
        }
        for root in found {
            basis.extend(root.solutions(t, Advance::Derivative)?);
        }
        let top: Vec<Expr> = (0..below.degree()).rev().map(|k| above.coefficient(k)).collect();
        let bottom: Vec<Expr> = below.coefficients().iter().rev().cloned().collect();
        starting(&basis, &Expr::zero(), t, &Expr::zero(), &divided(&top, &bottom, below.degree())?)
    }

    fn by_table(&self, image: &Expr) -> Found {
        let (s, t, pi) = (self.s, self.t, Expr::pi());
        if let Node::Bound(bound) = image.node()
            && bound.binder.name == LAPLACE.name
            && bound.others()[0].as_symbol() == Some(s)
        {
            let (u, body) = bound.open(&|name| name == s)?;
            return body.is_free_of(s).then(|| body.substitute(u, &Expr::symbol(t))).transpose();
        }
        let (growth, rest): (Vec<Expr>, Vec<Expr>) =
            image.factors().iter().cloned().partition(is_exponential);
        let logarithm = Ln.of(&Expr::symbol(s))?;
        let has_logarithm = growth.is_empty() && rest.contains(&logarithm);
        let rest = Expr::product(rest.into_iter().filter(|it| !has_logarithm || *it != logarithm))?;

        let (base, exponent) =
            if rest.is_one() { (&Expr::symbol(s), Expr::zero()) } else { rest.split_power() };
        let order = exponent.negated()?;
        let is_power =
            base.as_symbol() == Some(s) && order.is_free_of(s) && order.is_proved_positive();
        let power = || calc(t).pow(calc(&order) - 1) / calc(&order).then(Gamma);
        if has_logarithm {
            // This is the derivative of a power by its exponent.
            let slope =
                || calc(Polygamma.call(vec![Expr::zero(), order.clone()])) - calc(t).then(Ln);
            return is_power.then(|| (power() * slope()).done()).transpose();
        }
        if let [growth] = &growth[..] {
            if let Some(a) = multiple(&growth.split_power().1, &Expr::symbol(s).recip()?, s)? {
                let Some(sign) = a.sign()?.filter(|_| is_power) else { return Ok(None) };
                let (function, a) =
                    if sign.is_lt() { (BesselJ, a.negated()?) } else { (BesselI, a) };
                let degree = order.minus(&Expr::one())?;
                let bessel =
                    function.call(vec![degree.clone(), ((calc(&a) * t).sqrt() * 2).done()?]);
                return ((calc(t) / a).pow(calc(degree) / 2) * bessel).done().map(Some);
            }

            let a = multiple(&growth.split_power().1, &Expr::symbol(s).sqrt()?.negated()?, s)?;
            let Some(a) = a.filter(|a| a.is_proved_positive() && base.as_symbol() == Some(s))
            else {
                return Ok(None);
            };
            let bell = (-calc(&a).pow(2) / t / 4).exp() / calc(&pi).sqrt() / calc(t).sqrt();
            let found = match order {
                _ if order.is_zero() => Some(bell * &a / t / 2),
                _ if order == Expr::ratio(1, 2) => Some(bell),
                _ => order.is_one().then(|| (calc(&a) / calc(t).sqrt() / 2).then(Erfc)),
            };
            return found.map(Calc::done).transpose();
        }
        if let [first, second] = rest.factors() {
            let (pole, root) = if first.split_power().1 == Expr::from(-1) {
                (first, second)
            } else {
                (second, first)
            };
            let shift = (calc(root).pow(-2) - s).done()?;
            let is_known = *pole == Expr::symbol(s).recip()?
                && shift.is_free_of(s)
                && shift.is_proved_positive();
            return is_known
                .then(|| {
                    ((calc(&shift).sqrt() * calc(t).sqrt()).then(Erf) / calc(&shift).sqrt()).done()
                })
                .transpose();
        }
        if !order.is_free_of(s) || order.is_proved(Signs::NONPOSITIVE) {
            return Ok(None);
        }
        if let Some((slope, offset)) = as_linear(base, s)?.filter(|it| it.0.is_proved_positive()) {
            let power = power() / calc(&slope).pow(&order);
            return (power * (-calc(offset) / slope * t).exp()).done().map(Some);
        }
        let all = base.coefficients(s)?;
        let Some([c, b, _]) = all.as_deref().filter(|all| all.last().is_some_and(Expr::is_one))
        else {
            return Ok(None);
        };
        let square = (calc(c) - calc(b).pow(2) / 4).expanded()?;
        let (function, square) =
            if square.looks_negative() { (BesselI, square.negated()?) } else { (BesselJ, square) };
        let (a, degree) = (some_sqrt(&square)?, order.minus(&Expr::ratio(1, 2))?);
        // Only for a whole degree does the sign of the root cancel.
        let a = match degree.as_integer() {
            Some(_) => a,
            None if square.is_proved_nonnegative() => Abs.of(&a)?,
            None => return Ok(None),
        };
        let bessel = function.call(vec![degree.clone(), (calc(&a) * t).done()?]);
        (calc(pi).sqrt() / calc(order).then(Gamma)
            * (calc(t) / a / 2).pow(degree)
            * bessel
            * (-calc(b) / 2 * t).exp())
        .done()
        .map(Some)
    }
}
