//! The series of a call: of an elementary function, of one that its record describes, or of an integral.

use std::cmp::Ordering;

use super::expand::{Expansion, no_series};
use super::{Scale, Series, Term};
use crate::math::calculus::{INT, basic};
use crate::math::decide::{Claim, decide, fresh_name};
use crate::math::expr::Function::{self, *};
use crate::math::expr::functions::{Break, Derivative, Plane};
use crate::math::expr::{Bound, Expr, Node};
use crate::math::{Error, Name, Result};

/// The variable of the formulas that a series is put into.
fn placeholder() -> Name {
    Name::new("h'")
}

impl Expansion<'_> {
    pub(super) fn call(&self, function: Function, arguments: &[Expr]) -> Result<Series> {
        let unfolded = || self.series(&function.unfolded(arguments)?.ok_or_else(no_series)?);
        if function.record().definition.is_some() && !matches!(function, Asin | Acos | Sinh | Cosh)
        {
            return unfolded();
        }
        let (last, orders) = arguments.split_last().ok_or_else(no_series)?;
        if orders.iter().any(|order| self.varies(order)) {
            return Err(no_series());
        }
        let u = self.series(last)?;
        let signed = || Ok::<_, Error>(Series::constant((self.sign(&u)? as i32).into()));
        match function {
            Ln => return self.logarithm(&u),
            Abs => return self.ring.times(&u, &signed()?),
            Sign => return signed(),
            _ => {}
        }
        let Some((at, small)) = self.bounded(&u)? else {
            let leading = u.leading()?.filter(|_| function == Atan);
            let Some(Term { coefficient, .. }) = leading else { return unfolded() };
            let right_angle = basic::half(&Expr::pi())?.times(&Sign.of(coefficient)?)?;
            return self.series(&right_angle.minus(&Atan.of(&last.recip()?)?)?);
        };
        match function {
            Sin | Cos | Sinh | Cosh => self.wave(function, last, &at, &small),
            Floor if at.is_constant() => {
                let is_whole = decide(Claim::Whole(&at)).known().ok_or_else(no_series)?;
                let is_below = is_whole && self.sign(&small)?.is_lt();
                Ok(Series::constant(Floor.of(&at)?.minus(&i32::from(is_below).into())?))
            }
            Asin | Acos if at.square()?.is_one() => unfolded(),
            Asin | Acos | Atan => self.by_slope(function, &at, &u, &small),
            _ => self.by_record(function, orders, &at, &u, &small),
        }
    }

    /// By the addition formulas. The sine and the cosine come together, and both are kept.
    fn wave(
        &self,
        function: Function,
        argument: &Expr,
        at: &Expr,
        small: &Series,
    ) -> Result<Series> {
        let (odd, even, sign) =
            if matches!(function, Sin | Cos) { (Sin, Cos, -1) } else { (Sinh, Cosh, 1) };
        let (sine, cosine) = self.ring.waves(small, sign)?;
        if at.is_zero() {
            let (own, other) =
                if function == odd { (sine, (even, cosine)) } else { (cosine, (odd, sine)) };
            let call = Expr::from_normal(Node::Call(other.0, vec![argument.clone()]))?;
            self.known.borrow_mut().insert(call, other.1);
            return Ok(own);
        }
        let slope =
            if function == odd { even.of(at)? } else { odd.of(at)?.scaled(&sign.into())? };
        let scaled =
            |series: &Series, factor: Expr| self.ring.times(series, &Series::constant(factor));
        self.ring.sum(vec![scaled(&cosine, function.of(at)?)?, scaled(&sine, slope)?])
    }

    fn logarithm(&self, argument: &Series) -> Result<Series> {
        let (Term { exponent, coefficient }, small) = self.ring.factored(argument)?;
        let constant = Ln.of(&coefficient)?.plus(&self.logarithm_of_power(&exponent)?)?;
        self.ring.integral(constant, &self.ring.binomial(&small, &(-1).into())?, &small)
    }

    fn by_record(
        &self,
        function: Function,
        orders: &[Expr],
        at: &Expr,
        u: &Series,
        small: &Series,
    ) -> Result<Series> {
        let (record, h) = (function.record(), Expr::symbol(placeholder()));
        let with = |last: &Expr| [orders, std::slice::from_ref(last)].concat();
        if let Some(estimate) = function.estimate(&with(&h), at, self.ring.length + 1)? {
            let logarithm = self.scale.logarithm.clone();
            let main = self.of_formula(&estimate.main, u, logarithm.clone())?;
            let order = self.of_formula(&estimate.error, u, logarithm)?.valuation();
            return self.ring.sum(vec![main, Series { terms: Vec::new(), order }]);
        }
        let breaks =
            record.breaks.filter(|_| matches!(record.plane, Plane::Meromorphic | Plane::Cut(_)));
        let is_met = |own: &Break| match own {
            Break::Zero { of, .. } => !decide(Claim::Generic(of)).is_yes(),
            Break::GammaPole(of) | Break::Whole(of) => {
                !of.is_constant() && !decide(Claim::Generic(of)).is_yes()
            }
        };
        if breaks.ok_or_else(no_series)?(&with(at))?.iter().any(is_met) {
            return Err(no_series());
        }
        let is_special = |part: &Expr| matches!(part.node(), Node::Call(inner, _) if !matches!(inner, Sin | Cos));
        match record.derivative {
            Derivative::Slope(slope) if !slope(&h)?.any(&is_special) => {
                self.by_slope(function, at, u, small)
            }
            _ => self.by_derivatives(function.call(with(&h))?, placeholder(), at, small),
        }
    }

    /// Integrates the series of an elementary slope.
    fn by_slope(
        &self,
        function: Function,
        at: &Expr,
        u: &Series,
        small: &Series,
    ) -> Result<Series> {
        let slope = function.of(&Expr::symbol(placeholder()))?.derivative(placeholder())?;
        let value = function.of(at)?;
        if small.valuation().is_none() {
            return Ok(Series::constant(value));
        }
        self.ring.integral(value, &self.of_formula(&slope, u, None)?, small)
    }

    /// Taylor's formula. At a pole the function has no value, which ends it.
    fn by_derivatives(
        &self,
        mut derivative: Expr,
        h: Name,
        at: &Expr,
        small: &Series,
    ) -> Result<Series> {
        self.ring.compose(small, &mut |k| {
            if k > 0 {
                derivative = derivative.derivative(h)?.over(&k.into())?.multiplied_out()?;
                self.ring.effort.spend(derivative.size())?;
            }
            derivative.substitute(h, at)
        })
    }

    /// An unknown function of which one argument varies. It is taken to be smooth.
    pub(super) fn unknown(&self, name: Name, arguments: &[Expr]) -> Result<Series> {
        let mut general = arguments.to_vec();
        let mut varying = general.iter_mut().filter(|argument| self.varies(argument));
        let (Some(only), None) = (varying.next(), varying.next()) else { return Err(no_series()) };
        let (at, small) = self.bounded(&self.series(only)?)?.ok_or_else(no_series)?;
        // The derivatives stay in the answer, so their variable needs a name that reads back.
        let u =
            fresh_name("u", &|name| arguments.iter().any(|argument| !argument.is_free_of(name)));
        *only = Expr::symbol(u);
        self.by_derivatives(Expr::apply(name, general)?, u, &at, &small)
    }

    /// An integral whose ends vary, from the series of the integrand at each.
    pub(super) fn held(&self, bound: &Bound) -> Result<Series> {
        let (variable, body) = bound.open(&|_| false)?;
        if bound.binder.name != INT.name || self.varies(&body) {
            return Err(no_series());
        }
        let integrand = body.substitute(variable, &Expr::symbol(placeholder()))?;
        let (mut parts, mut ends) = (Vec::new(), Vec::new());
        for (end, sign) in bound.others().into_iter().zip([-1, 1]) {
            if !self.varies(end) {
                ends.push(end.clone());
                continue;
            }
            let u = self.series(end)?;
            let (at, small) = self.bounded(&u)?.ok_or_else(no_series)?;
            let slope = self.of_formula(&integrand.scaled(&sign.into())?, &u, None)?;
            if slope.terms.iter().any(|term| term.coefficient.any(&Expr::is_complex_constant)) {
                return Err(no_series());
            }
            parts.push(self.ring.integral(Expr::zero(), &slope, &small)?);
            ends.push(at);
        }
        if ends[0] != ends[1] {
            parts.push(Series::constant(INT.hold(variable, &body, ends)?));
        }
        self.ring.sum(parts)
    }

    /// The series of a formula, with the series `u` for its placeholder.
    fn of_formula(&self, f: &Expr, u: &Series, logarithm: Option<Expr>) -> Result<Series> {
        let scale = Scale { logarithm, ..Scale::of(placeholder()) };
        let inner = Expansion::new(&scale, self.ring);
        inner.known.borrow_mut().insert(Expr::symbol(placeholder()), u.clone());
        inner.series(f)
    }

    pub(super) fn sign(&self, series: &Series) -> Result<Ordering> {
        let Some(leading) = series.leading()? else { return Ok(Ordering::Equal) };
        leading.coefficient.sign()?.ok_or_else(|| Error::undecided("the sign of a coefficient"))
    }
}
