//! Integrals, sums and products that stay as they are: their values in balls, and their derivatives.

use super::{definite, sums};
use crate::math::decide::{Claim, Facts, breaks};
use crate::math::expr::Relation::{AtLeast, AtMost};
use crate::math::expr::functions::Break;
use crate::math::expr::{Binder, Bound, Condition, Expr, Node, Reach, Sweep, Values};
use crate::math::number::ComplexBall;
use crate::math::{Error, Name, Result};

/// Of the working precision, this many bits are a guard that an integral or a series need not fill.
const GUARD_BITS: u32 = 40;

pub static INTEGRATE: Binder =
    Binder { slope: of_antiderivative, ..Binder::new("integrate", 2, Reach::Open) };

pub static INT: Binder = Binder {
    name: "int",
    arity: 4,
    body: 2,
    variable: 3,
    reach: Reach::Closed,
    sweep: Sweep::Between,
    minds_domain: false,
    value: Some(|bound, values, precision| enclose(definite::enclose, bound, values, precision)),
    slope: leibniz,
};

pub static SUM: Binder = Binder {
    name: "sum",
    sweep: Sweep::Integers,
    minds_domain: true,
    value: Some(|bound, values, precision| enclose(sums::enclose_sum, bound, values, precision)),
    slope: |bound, x| {
        let range = Ranged::with_fixed_limits(bound, x)?;
        if range.has_endless_waves(x) {
            return Ok(None);
        }
        Ok(Some(("differentiate term by term", range.of(&SUM, range.body.derivative(x)?)?)))
    },
    ..INT
};

pub static PRODUCT: Binder = Binder {
    name: "product",
    sweep: Sweep::Integers,
    minds_domain: true,
    value: Some(|bound, values, precision| {
        enclose(sums::enclose_product, bound, values, precision)
    }),
    slope: |bound, x| {
        let range = Ranged::with_fixed_limits(bound, x)?;
        if range.has_endless_waves(x) {
            return Ok(None);
        }
        let rate = range.of(&SUM, range.body.derivative(x)?.over(&range.body)?)?;
        Ok(Some(("logarithmic derivative", range.of(&PRODUCT, range.body.clone())?.times(&rate)?)))
    },
    ..INT
};

/// A held call with its variable under a name of its own.
struct Ranged {
    from: Expr,
    to: Expr,
    body: Expr,
    variable: Name,
}

impl Ranged {
    fn new(bound: &Bound, is_taken: &dyn Fn(Name) -> bool) -> Result<Self> {
        let (limits, facts) = (bound.others(), Facts::in_force());
        let (variable, body) = bound.open(&|name| {
            is_taken(name)
                || facts.mention(name)
                || limits.iter().any(|limit| !limit.is_free_of(name))
        })?;
        Ok(Self { from: limits[0].clone(), to: limits[1].clone(), body, variable })
    }

    fn with_fixed_limits(bound: &Bound, x: Name) -> Result<Self> {
        if bound.others().iter().any(|limit| !limit.is_free_of(x)) {
            return Err(Error::invalid(format!(
                "a {} has no derivative with respect to its limits",
                bound.binder.name
            )));
        }
        Self::new(bound, &|name| name == x)
    }

    /// Whether an infinite range meets waves that quicken with `x`. Their derivatives grow, as those of `sin(k*x)/k` show.
    fn has_endless_waves(&self, x: Name) -> bool {
        let is_wave = |part: &Expr| {
            !part.is_free_of(x)
                && !part.is_free_of(self.variable)
                && match part.node() {
                    Node::Call(function, _) => function.takes_angle(),
                    Node::Power(_, exponent) => exponent.any(&Expr::is_complex_constant),
                    _ => false,
                }
        };
        self.from.infinite_sign().or(self.to.infinite_sign()).is_some() && self.body.any(&is_wave)
    }

    /// Another body over the same range.
    fn of(&self, binder: &'static Binder, body: Expr) -> Result<Expr> {
        if body.is_zero() {
            Ok(body)
        } else {
            binder.hold(self.variable, &body, vec![self.from.clone(), self.to.clone()])
        }
    }
}

type Encloser = fn(&Expr, &Expr, &Expr, Name, Values, u32) -> Result<ComplexBall>;

fn enclose(work: Encloser, bound: &Bound, values: Values, precision: u32) -> Result<ComplexBall> {
    let Ranged { from, to, body, variable } =
        Ranged::new(bound, &|name| values.iter().any(|known| known.0 == name))?;
    let bits = precision.saturating_sub(GUARD_BITS).max(24);
    Ok(work(&from, &to, &body, variable, values, bits)?.with_precision(precision))
}

fn of_antiderivative(bound: &Bound, x: Name) -> Result<Option<(&'static str, Expr)>> {
    let (_, arguments) = bound.written()?;
    let is_own = arguments.len() == 2 && arguments[1].as_symbol() == Some(x);
    Ok(is_own.then(|| ("fundamental theorem of calculus", arguments[0].clone())))
}

/// The rule needs an integrand that has no jump or pole which moves with `x`.
fn leibniz(bound: &Bound, x: Name) -> Result<Option<(&'static str, Expr)>> {
    let range = Ranged::new(bound, &|name| name == x)?;
    if range.has_endless_waves(x) {
        return Ok(None);
    }
    let (t, body) = (Expr::symbol(range.variable), &range.body);
    let (low, high) = match range.from.compare(&range.to)? {
        Some(order) if order.is_gt() => (Some(&range.to), Some(&range.from)),
        Some(_) => (Some(&range.from), Some(&range.to)),
        None => (None, None),
    };
    let side = |end: Option<&Expr>, relation| {
        end.filter(|end| end.infinite_sign().is_none())
            .and_then(|end| Some(Condition(t.minus(end).ok()?, relation)))
    };
    let facts = Facts::in_force().given(side(low, AtLeast).into_iter().chain(side(high, AtMost)));
    let is_moving = |own: &Break| {
        let is_met = || !facts.decide(Claim::Zero(own.argument())).is_no();
        !own.argument().is_free_of(range.variable)
            && match own {
                Break::Zero { is_mild, .. } => !is_mild && is_met(),
                Break::Whole(_) | Break::GammaPole(_) => true,
            }
    };
    // An unknown function is taken to be smooth, here as everywhere.
    let known = body.rewrite(&|part| match part.is_held() {
        true => Expr::sum(part.symbols().into_iter().map(Expr::symbol))?.exp(),
        false => Ok(part),
    })?;
    if facts.enforce(|| breaks(&known, x))?.is_none_or(|all| all.iter().any(is_moving)) {
        return Ok(None);
    }
    let at_end = |end: &Expr| match end.is_free_of(x) {
        true => Ok(Expr::zero()),
        false => body.substitute(range.variable, end)?.times(&end.derivative(x)?),
    };
    let inside = range.of(&INT, body.derivative(x)?)?;
    Ok(Some((
        "Leibniz's rule for integrals",
        at_end(&range.to)?.minus(&at_end(&range.from)?)?.plus(&inside)?,
    )))
}
