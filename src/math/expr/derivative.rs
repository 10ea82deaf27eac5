//! Derivatives.
//!
//! That of an unknown function is held as `diff(f(x), x)`, or at another point as `diffat(f(u), u, x^2)`.

use super::Function::{self, Ln};
use super::functions::{Inner, Plane};
use super::{
    Binder, Bound, ByForm, Cases, Constant, Expr, Node, Oracle, Reach, Relation, Signs, Steps,
};
use crate::budget;
use crate::math::number::{Number, Rational};
use crate::math::{Name, Result};

/// A derivation shows at most this many rules one by one.
const MOST_STEPS: usize = 40;

pub static DIFF: Binder = Binder::new("diff", 2, Reach::Open);
pub static DIFFAT: Binder =
    Binder { slope: higher_derivative, ..Binder::new("diffat", 3, Reach::Closed).minding_domain() };

impl Expr {
    /// The derivative, wherever there is one: that of `floor(x)` is 0.
    pub fn derivative(&self, x: Name) -> Result<Self> {
        budget::descend()?;
        Ok(rule(self, x, &mut |part| part.derivative(x))?.1)
    }

    /// The derivative, by the same rules, applied from the outside in.
    pub fn derivative_in_steps(&self, x: Name, steps: &mut Steps) -> Result<Self> {
        let answer = self.derivative(x)?;
        if !steps.is_on() {
            return Ok(answer);
        }
        let pending = |part: &Self| held(part, x);
        let (mut line, mut open) = (pending(self)?, vec![self.clone()]);
        for _ in 0..MOST_STEPS {
            let Some(part) = open.pop() else { break };
            let mut inner = Vec::new();
            let (name, result) = rule(&part, x, &mut |operand| {
                if operand.terms().iter().all(|term| {
                    term.split_free(x)
                        .is_ok_and(|(_, rest)| rest.is_one() || rest.as_symbol().is_some())
                }) {
                    return operand.derivative(x);
                }
                inner.push(operand.clone());
                pending(operand)
            })?;
            open.extend(inner.into_iter().rev());
            let next = line.replace(&pending(&part)?, &result)?;
            steps.rewrite(name, &[], &line, &next);
            line = next;
        }
        steps.rewrite(
            if open.is_empty() { "collect" } else { "the same rules for the rest" },
            &[],
            &line,
            &answer,
        );
        Ok(answer)
    }
}

/// The name of the rule that fits at the top, and what it gives.
fn rule(f: &Expr, x: Name, d: Inner) -> Result<(&'static str, Expr)> {
    let chained =
        |inner: &Expr, plain, composed| if inner.as_symbol().is_some() { plain } else { composed };
    Ok(match f.node() {
        _ if f.is_free_of(x) => ("a constant has derivative 0", Expr::zero()),
        Node::Sum(terms) => {
            ("sum rule", Expr::sum(terms.iter().map(d).collect::<Result<Vec<_>>>()?)?)
        }
        Node::Product(_) => product_rule(f, x, d)?,
        Node::Power(base, exponent) if exponent.is_free_of(x) => {
            let lower = base.pow(&exponent.minus(&Expr::one())?)?;
            (
                chained(base, "power rule", "power rule and chain rule"),
                Expr::product([exponent.clone(), lower, d(base)?])?,
            )
        }
        Node::Power(base, exponent) if base.is_free_of(x) => {
            let name = match base.is(Constant::E) {
                true => chained(
                    exponent,
                    "exp is its own derivative",
                    "exp is its own derivative; chain rule",
                ),
                false => chained(exponent, "exponential rule", "exponential rule and chain rule"),
            };
            (name, Expr::product([f.clone(), Ln.of(base)?, d(exponent)?])?)
        }
        Node::Power(base, exponent) => (
            "write u^v as exp(v*ln(u)); chain rule",
            f.times(&d(&exponent.times(&Ln.of(base)?)?)?)?,
        ),
        Node::Call(function, arguments) => match function.derivative(arguments, d)? {
            Some(found) => found,
            None => ("held", held(f, x)?),
        },
        Node::Cases(cases) => match by_cases(cases, x, d)? {
            Some(slope) => ("each case on its own", slope),
            None => ("held", held(f, x)?),
        },
        Node::Bound(bound) => match (bound.binder.slope)(bound, x)? {
            Some(found) => found,
            None => ("held", held(f, x)?),
        },
        Node::Apply(name, arguments) => {
            ("chain rule for an unknown function", of_unknown(f, *name, arguments, x, d)?)
        }
        _ => ("the variable has derivative 1", Expr::one()),
    })
}

fn product_rule(f: &Expr, x: Name, d: Inner) -> Result<(&'static str, Expr)> {
    let (constant, rest) = f.split_free(x)?;
    if !constant.is_one() {
        return Ok(("a constant factor stays", constant.times(&d(&rest)?)?));
    }
    let is_below =
        |factor: &Expr| factor.split_power().1.as_integer().is_some_and(|n| *n == (-1).into());
    let (below, above): (Vec<Expr>, Vec<Expr>) = f.factors().iter().cloned().partition(is_below);
    if !above.is_empty() && below.iter().any(|factor| factor.split_power().0.as_symbol().is_none())
    {
        let (u, v) = (Expr::product(above)?, Expr::product(below)?.recip()?);
        return Ok((
            "quotient rule",
            d(&u)?.times(&v)?.minus(&u.times(&d(&v)?)?)?.over(&v.square()?)?,
        ));
    }
    let term = |place: usize| {
        let mut factors = f.factors().to_vec();
        factors[place] = d(&factors[place])?;
        Expr::product(factors)
    };
    Ok(("product rule", Expr::sum((0..f.factors().len()).map(term).collect::<Result<Vec<_>>>()?)?))
}

fn held(f: &Expr, x: Name) -> Result<Expr> {
    DIFFAT.hold(x, f, vec![Expr::symbol(x)])
}

/// A branch that is in force only where the test is 0 says nothing about the slope there.
fn by_cases(cases: &Cases, x: Name, d: Inner) -> Result<Option<Expr>> {
    let test = cases.test()?;
    let beside = ByForm.signs(&test).without(Signs::ZERO);
    let is_thin = |relation: Relation| !test.is_free_of(x) && !beside.meets(relation.signs());
    match (is_thin(cases.relation), is_thin(cases.relation.opposite())) {
        (false, false) => cases.between(d(cases.then())?, d(cases.otherwise())?).map(Some),
        _ if !has_isolated_zeros(&test) => Ok(None),
        (true, _) => d(cases.otherwise()).map(Some),
        _ => d(cases.then()).map(Some),
    }
}

/// An analytic formula that is not zero at one point is zero on no range. `abs(x) - x` is.
fn has_isolated_zeros(test: &Expr) -> bool {
    let core = test.argument_of(Function::Abs).unwrap_or(test);
    let is_singular = |part: &Expr| {
        !part.is_constant()
            && match part.node() {
                Node::Call(function, _) => function.record().plane != Plane::Meromorphic,
                Node::Power(base, exponent) => {
                    !base.is_constant() && exponent.as_integer().is_none()
                }
                node => part.is_held() || matches!(node, Node::Cases(_)),
            }
    };
    let at = |(place, name)| (name, Number::from(Rational::of(place as i64 + 37, 101)).to_ball(64));
    let point: Vec<_> = core.symbols().into_iter().enumerate().map(at).collect();
    !core.any(&is_singular) && core.enclose_at(&point, 64).is_ok_and(|ball| ball.excludes_zero())
}

fn of_unknown(f: &Expr, name: Name, arguments: &[Expr], x: Name, d: Inner) -> Result<Expr> {
    let mut terms = Vec::new();
    for (place, argument) in arguments.iter().enumerate().filter(|(_, it)| !it.is_free_of(x)) {
        let mut general = arguments.to_vec();
        general[place] = Expr::zero();
        let is_alone = |own: &Name| general.iter().all(|other| other.is_free_of(*own));
        let u = argument
            .as_symbol()
            .filter(is_alone)
            .unwrap_or_else(|| Name::new("u").fresh(|name| !f.is_free_of(name)));
        general[place] = Expr::symbol(u);
        terms.push(
            DIFFAT
                .hold(u, &Expr::apply(name, general)?, vec![argument.clone()])?
                .times(&d(argument)?)?,
        );
    }
    Expr::sum(terms)
}

/// Partial derivatives are taken to commute, and are nested alphabetically.
fn higher_derivative(bound: &Bound, x: Name) -> Result<Option<(&'static str, Expr)>> {
    let point = bound.others()[0];
    let own = point.as_symbol().filter(|&name| bound.inside().1.is_free_of(name));
    let (u, body) = match own {
        Some(u) => (u, bound.inside().1.substitute(bound.inside().0, point)?),
        None => bound.open(&|name| name == x || !point.is_free_of(name))?,
    };
    let general = held(&body, u)?;
    let is_plain = |inner: &Expr| matches!(inner.node(), Node::Bound(inner) if inner.written().is_ok_and(|(word, _)| word == DIFF.name));
    let slope = match own {
        Some(_) if x == u => held(&general, x)?,
        Some(_) => match body.derivative(x)? {
            inner if x < u || !is_plain(&inner) => inner.derivative(u)?,
            _ => held(&general, x)?,
        },
        None => {
            let moving =
                general.derivative(u)?.substitute(u, point)?.times(&point.derivative(x)?)?;
            moving.plus(&general.derivative(x)?.substitute(u, point)?)?
        }
    };
    Ok(Some(("derivative of a derivative", slope)))
}
