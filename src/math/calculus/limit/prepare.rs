//! A formula for large `x`, with its cases decided and with bounded symbols for what oscillates.

use std::cmp::Ordering;

use super::gruntz::{Gruntz, Wobble};
use crate::math::calculus::INT;
use crate::math::calculus::asymptotic::binomial_in_gammas;
use crate::math::calculus::basic::{self, as_linear, half};
use crate::math::decide::{Claim, decide, has_cuts};
use crate::math::expr::Function::{self, *};
use crate::math::expr::functions::{Break, Estimate, Plane, stirling};
use crate::math::expr::{Bound, Condition, Constant, Expr, Node};
use crate::math::{Error, Name, Result};

/// A pole of gamma further out than this is not moved.
const FARTHEST_POLE: i32 = 100;

impl Gruntz {
    /// The prepared argument of a logarithm or a root, if it tends to a positive number, far from their cut.
    fn near_positive_number(&mut self, f: &Expr, inner: &Expr) -> Result<Option<Expr>> {
        let is_known = f.argument_of(Ln).is_some()
            || matches!(f.node(), Node::Power(_, exponent) if exponent.is_free_of(self.x));
        let Some(inner) = self.prepared(inner)?.filter(|_| is_known) else { return Ok(None) };
        let is_positive = matches!(self.approach(&inner)?, super::Approach::To(limit) if limit.infinite_sign().is_none() && limit.is_proved_positive());
        Ok(is_positive.then_some(inner))
    }

    /// The same function in the terms that series know; `None` if it is not real for large `x`.
    pub fn prepared(&mut self, f: &Expr) -> Result<Option<Expr>> {
        if f.is_free_of(self.x) && !self.has_wobble(f) {
            return Ok(Some(f.clone()));
        }
        if let Node::Cases(cases) = f.node() {
            let Some(test) = self.prepared(&cases.test()?)? else { return Ok(None) };
            let sign = self.sign(&test)?;
            return self.prepared(cases.branch(sign));
        }
        if let Some(inner) = super::varying_part(f).filter(|inner| {
            has_cuts(f) && !inner.is_free_of(self.x) && inner.any(&Expr::is_complex_constant)
        }) {
            if let Some(inner) = self.near_positive_number(f, inner)? {
                let mut first = Some(inner);
                return f
                    .map_children(|child| Ok(first.take().unwrap_or_else(|| child.clone())))
                    .map(Some);
            }
            return Err(Error::undecided(
                "this limit: a value that is not real may cross a branch cut",
            ));
        }
        if let Node::Call(function, arguments) = f.node()
            && !matches!(function, Asin | Acos)
            && let Some(simpler) = function.unfolded(arguments)?
        {
            return self.prepared(&simpler);
        }
        if let Some(gammas) = binomial_in_gammas(f)? {
            return self.prepared(&gammas);
        }
        if let Node::Bound(bound) = f.node() {
            return self.integral(bound);
        }
        let Some(parts) =
            f.children().map(|child| self.prepared(child)).collect::<Result<Option<Vec<_>>>>()?
        else {
            return Ok(None);
        };
        match f.node() {
            Node::Sum(_) => Expr::sum(parts).map(Some),
            Node::Product(_) => Expr::product(parts).map(Some),
            Node::Power(..) => self.power(&parts[0], &parts[1]),
            Node::Call(function, _)
                if matches!(function.record().plane, Plane::Meromorphic | Plane::Cut(_))
                    && !matches!(function, Sin | Cos | Gamma | Ln | Asin | Acos | Atan) =>
            {
                self.recorded(*function, parts)
            }
            Node::Call(function, _) => self.call(*function, &parts[0]),
            Node::Apply(name, _) => Err(Error::undecided(format!("a limit with `{name}` in it"))),
            _ => Ok(Some(f.clone())),
        }
    }

    fn wobble(&mut self, meaning: Expr, swings: bool) -> Expr {
        if let Some(known) = self.wobbles.iter().find(|known| known.meaning == meaning) {
            return Expr::symbol(known.name);
        }
        let name = Name::new(&format!("s'{}", self.wobbles.len()));
        self.wobbles.push(Wobble { name, meaning, swings });
        Expr::symbol(name)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Option<Expr>> {
        let is_whole =
            exponent.as_integer().is_some_and(|n| n.is_positive() || !self.has_wobble(base));
        if base.is(Constant::E) || is_whole {
            return base.pow(exponent).map(Some);
        }
        if base.is_zero() {
            return base.pow(&(self.sign(exponent)? as i32).into()).map(Some);
        }
        // The sign of a small base does not matter, as its powers die away.
        if self.is_whole
            && base.is_free_of(self.x)
            && !self.has_wobble(base)
            && base.sign()?.is_none()
        {
            let size = Abs.of(base)?;
            if Expr::one().minus(&size)?.sign()? == Some(Ordering::Greater) {
                let signs = self.wobble(Sign.of(base)?.pow(exponent)?, false);
                return signs.times(&exponent.times(&Ln.of(&size)?)?.exp()?).map(Some);
            }
        }
        // A power with a varying exponent is real only for a positive base.
        if !base.is_constant()
            && base.is_free_of(self.x)
            && !self.has_wobble(base)
            && !self.is_whole
        {
            return exponent.times(&Ln.of(base)?)?.exp().map(Some);
        }
        let is_odd_root = exponent.as_rational().filter(|ratio| !ratio.denominator().is_even());
        let is_alternating = self.is_whole
            && as_linear(exponent, self.x)?
                .is_some_and(|(a, b)| a.as_integer().and(b.as_integer()).is_some());
        Ok(Some(match (self.sign(base)?, is_odd_root) {
            (Ordering::Equal, _) => Expr::zero().pow(exponent)?,
            (Ordering::Less, Some(_)) => {
                base.negated()?.pow(exponent)?.times(&Expr::from(-1).pow(exponent)?)?
            }
            (Ordering::Less, None) if is_alternating => {
                let (slope, start) = (
                    exponent.derivative(self.x)?,
                    Expr::from(-1).pow(&exponent.substitute(self.x, &Expr::zero())?)?,
                );
                let sign = match slope.as_integer().is_some_and(|n| n.is_even()) {
                    true => start,
                    false => self
                        .wobble(Expr::from(-1).pow(&Expr::symbol(self.x))?, true)
                        .times(&start)?,
                };
                sign.times(&exponent.times(&Ln.of(&base.negated()?)?)?.exp()?)?
            }
            (Ordering::Less, None) => return Ok(None),
            _ if exponent.is_free_of(self.x) && !self.has_wobble(exponent) => base.pow(exponent)?,
            _ => exponent.times(&Ln.of(base)?)?.exp()?,
        }))
    }

    fn call(&mut self, function: Function, u: &Expr) -> Result<Option<Expr>> {
        Ok(Some(match function {
            Ln if self.sign(u)?.is_le() => return Ok(None),
            Asin | Acos if self.sign(&Expr::one().minus(&u.square()?)?)?.is_lt() => {
                return Ok(None);
            }
            Ln | Asin | Acos => function.of(u)?,
            Abs if self.has_wobble(u) && u.is_free_of(self.x) => Abs.of(u)?,
            Abs => u.scaled(&(self.sign(u)? as i32).into())?,
            Sign => (self.sign(u)? as i32).into(),
            Atan => self.limit(u).and_then(|_| Atan.of(u))?,
            Sin | Cos if self.limit(u)?.infinite_sign().is_some() => {
                let swings = !self.has_wobble(u) && !self.is_whole;
                self.wobble(function.of(u)?, swings)
            }
            Sin | Cos => function.of(u)?,
            Floor => self.floor(u)?,
            Gamma => self.gamma(u)?,
            _ => return Err(Error::undecided(format!("a limit with `{}` in it", function.name()))),
        }))
    }

    /// An integral whose ends tend to finite points, and whose integrand stays as it is.
    fn integral(&mut self, bound: &Bound) -> Result<Option<Expr>> {
        let undecided = || Error::undecided(format!("a limit with `{}` in it", bound.binder.name));
        let (variable, body) = bound.open(&|name| name == self.x)?;
        if bound.binder.name != INT.name || !body.is_free_of(self.x) {
            return Err(undecided());
        }
        let mut ends = Vec::new();
        for end in bound.others() {
            let Some(end) = self.prepared(end)? else { return Ok(None) };
            if !end.is_free_of(self.x) && self.limit(&end)?.infinite_sign().is_some()
                || self.has_wobble(&end)
            {
                return Err(undecided());
            }
            ends.push(end);
        }
        INT.hold(variable, &body, ends).map(Some)
    }

    /// A function of which only its record is known. Its last argument is the one that varies.
    fn recorded(&mut self, function: Function, arguments: Vec<Expr>) -> Result<Option<Expr>> {
        let undecided = || Error::undecided(format!("a limit with `{}` in it", function.name()));
        let (u, orders) = arguments.split_last().ok_or_else(undecided)?;
        if orders.iter().any(|order| !order.is_free_of(self.x) || self.has_wobble(order)) {
            return Err(undecided());
        }
        for Condition(value, relation) in function.conditions(&arguments)? {
            if relation.is_order() && !value.is_free_of(self.x) {
                let Some(value) = self.prepared(&value)? else { return Ok(None) };
                if !relation.allows(self.sign(&value)?) {
                    return Ok(None);
                }
            }
        }
        let (limit, call) = (self.limit(u)?, function.call(arguments.clone())?);
        if let Some(Estimate { main, error }) = function.estimate(&arguments, &limit, self.terms)? {
            self.has_estimates = true;
            let (Some(near), Some(size)) = (self.prepared(&main)?, self.prepared(&error)?) else {
                return Err(undecided());
            };
            return match error.is_zero() {
                true => Ok(Some(near)),
                false => near
                    .plus(&self.wobble(call.minus(&main)?.over(&error)?, false).times(&size)?)
                    .map(Some),
            };
        }
        if limit.infinite_sign().is_some() || self.has_wobble(&limit) {
            return Err(undecided());
        }
        let at_limit = [orders, &[limit]].concat();
        function.call(at_limit.clone()).map_err(|_| undecided())?;
        let is_met = |own: &Break| match own {
            Break::Zero { of, .. } => !decide(Claim::Generic(of)).is_yes(),
            Break::Whole(of) | Break::GammaPole(of) => {
                !of.is_constant() && !decide(Claim::Generic(of)).is_yes()
            }
        };
        match function.record().breaks.ok_or_else(undecided)?(&at_limit)?.iter().any(is_met) {
            true => Err(undecided()),
            false => Ok(Some(call)),
        }
    }

    fn floor(&mut self, u: &Expr) -> Result<Expr> {
        let limit = self.limit(u)?;
        if limit.infinite_sign().is_some() || self.has_wobble(&limit) {
            let rest = u.minus(&Floor.of(u)?)?.scaled(&2.into())?.minus(&Expr::one())?;
            return u.minus(&half(&self.wobble(rest, false).plus(&Expr::one())?)?);
        }
        let floor = Floor.of(&limit)?;
        match floor
            .as_integer()
            .map(|_| limit.equals(&floor))
            .transpose()?
            .and_then(|verdict| verdict.known())
        {
            Some(true) if self.sign(&u.minus(&floor)?)?.is_lt() => floor.minus(&Expr::one()),
            Some(_) => Ok(floor),
            None => Err(Error::undecided("on which side of a jump the formula lies")),
        }
    }

    fn gamma(&mut self, u: &Expr) -> Result<Expr> {
        let limit = self.limit(u)?;
        if limit.infinite_sign() == Some(Ordering::Greater) {
            // Stirling's series errs by less than the first term that is left out.
            let (main, power) = (stirling(u, self.terms / 2)?, u.pow(&(self.terms + 1).into())?);
            self.has_estimates = true;
            let scale = Expr::pi().scaled(&2.into())?.sqrt()?;
            let rest = Ln.of(&Gamma.of(u)?.over(&scale)?)?.minus(&main)?.times(&power)?;
            return main.plus(&self.wobble(rest, false).over(&power)?)?.exp()?.times(&scale);
        }
        match limit.as_integer().and_then(|n| n.to::<i32>()) {
            Some(pole @ ..=0) if pole >= -FARTHEST_POLE => {
                let below = basic::product_of(0..=-pole, |k| u.plus(&k.into()))?;
                Gamma.of(&u.plus(&(1 - pole).into())?)?.over(&below)
            }
            _ if limit.infinite_sign().is_some() || self.has_wobble(&limit) => {
                Err(Error::undecided("this limit of gamma"))
            }
            _ => Gamma.of(u),
        }
    }
}
