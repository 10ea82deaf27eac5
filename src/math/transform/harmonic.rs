//! Fourier series.

use crate::math::calculus::basic::as_linear;
use crate::math::calculus::{Definite, INT, SUM, definite};
use crate::math::decide::{Fact, Facts, fresh_name};
use crate::math::expr::Function::{Cos, Sin};
use crate::math::expr::{Condition, Expr, Node, Relation, Steps};
use crate::math::ode::calc::calc;
use crate::math::ode::forms::{Factors, fraction, short};
use crate::math::{Error, Name, Result};

const HIGHEST_DEGREE: usize = 10_000;
/// Up to this degree each coefficient is integrated on its own, and so many are shown.
const ONE_BY_ONE: usize = 8;

struct Period<'a> {
    f: &'a Expr,
    x: Name,
    ends: [&'a Expr; 2],
    length: Expr,
}

impl Period<'_> {
    fn angle(&self, k: &Expr) -> Result<Expr> {
        (calc(Expr::pi()) * 2 * k * self.x / &self.length).done()
    }

    /// The factors of the cosine and of the sine, each with the integral that it is.
    fn coefficients(&self, k: &Expr) -> Result<Vec<[Expr; 2]>> {
        let ([from, to], mut found) = (self.ends, Vec::new());
        let scale = calc(if k.is_zero() { 1 } else { 2 }) / &self.length;
        for function in [Cos, Sin] {
            let integrand = self.f.times(&function.of(&self.angle(k)?)?)?;
            let held = INT.hold(self.x, &integrand, vec![from.clone(), to.clone()])?;
            let value = match definite(from, to, &integrand, self.x, &mut Steps::off())? {
                Definite::Value(value) => value,
                Definite::Unknown => held.clone(),
                Definite::Diverges(_) => {
                    return Err(Error::invalid("the integral for a coefficient diverges"));
                }
                Definite::NotReal(_) => {
                    return Err(Error::invalid("the formula is not real on all of the interval"));
                }
            };
            let value = Facts::in_force().evaluate(&(scale.clone() * value).done()?)?;
            found.push([(scale.clone() * held).done()?, short(&value)?]);
        }
        Ok(found)
    }

    fn term(&self, k: &Expr, coefficients: &[[Expr; 2]]) -> Result<Expr> {
        let angle = self.angle(k)?;
        (calc(&angle).then(Cos) * &coefficients[0][1] + calc(angle).then(Sin) * &coefficients[1][1])
            .done()
    }
}

/// The last natural number at which a denominator or the test of a case is 0; `None` if that cannot be told.
fn last_exception(f: &Expr, k: Name) -> Result<Option<usize>> {
    let mut last = 0;
    let mut critical = Factors::of(&fraction(f)?.1)?.above();
    for part in f.parts(&|part| matches!(part.node(), Node::Cases(_))) {
        let Node::Cases(cases) = part.node() else { continue };
        critical.push(cases.test()?);
    }
    for factor in critical.into_iter().filter(|it| !it.is_free_of(k)) {
        if let Some((slope, offset)) = as_linear(&factor, k)? {
            let root = offset.negated()?.over(&slope)?;
            last = last.max(root.as_integer().and_then(|n| n.to()).unwrap_or(0));
        } else if factor.coefficients(k)?.is_none() {
            return Ok(None);
        }
    }
    Ok(Some(last).filter(|&last| last <= HIGHEST_DEGREE))
}

/// The terms up to a degree, for the period from one end to the other. An infinite or an unknown degree gives a sum.
pub fn fourier_series(
    f: &Expr,
    x: Name,
    ends: [&Expr; 2],
    degree: &Expr,
    steps: &mut Steps,
) -> Result<Expr> {
    let length = ends[1].minus(ends[0])?;
    let count = degree.as_integer().and_then(|n| n.to::<usize>());
    let is_open = degree.as_symbol().is_some_and(|name| name != x)
        || degree.infinite_sign().is_some_and(|sign| sign.is_gt());
    if count.is_none_or(|count| count > HIGHEST_DEGREE) && !is_open {
        return Err(Error::invalid(format!(
            "the degree must be a natural number up to {HIGHEST_DEGREE}, a symbol or inf"
        )));
    }
    let facts = Facts::in_force().without(x).given([Condition(length.clone(), Relation::Greater)]);
    if length.infinite_sign().is_some()
        || !length.is_free_of(x)
        || !facts.enforce(|| length.is_proved_positive())
        || facts.are_contradictory()
    {
        return Err(Error::invalid(
            "the period needs a bounded interval that is more than a point",
        ));
    }
    steps.remark(
        "The period is {}. Each coefficient is the mean of the formula times its wave, doubled \
         but for the constant term.",
        &[&length],
    );
    let is_taken =
        |name: Name| name == x || [f, &length, degree].iter().any(|it| !it.is_free_of(name));
    let (k, period) = (fresh_name("k", &is_taken), Period { f, x, ends, length: length.clone() });
    facts.enforce(|| {
        let general = match count {
            Some(count) if count <= ONE_BY_ONE => None,
            _ => general_term(&period, k, &facts, steps)?,
        };
        // The low degrees are integrated one by one.
        let separate = match (&general, count) {
            (Some((last, _)), _) => count.map_or(*last, |count| count.min(*last)),
            (None, Some(count)) => count,
            (None, None) => {
                return Err(Error::undecided("for which degrees the general coefficient holds"));
            }
        };
        let mut terms = Vec::new();
        for index in (0..=separate).map(Expr::from) {
            let coefficients = period.coefficients(&index)?;
            let shown = coefficients
                .iter()
                .zip(["the cosine of degree {}", "the sine of degree {}"])
                .take(if index.is_zero() { 1 } else { 2 });
            for ([integral, value], rule) in shown.filter(|_| terms.len() <= ONE_BY_ONE) {
                steps.rewrite(
                    if index.is_zero() { "the constant term" } else { rule },
                    &[&index],
                    integral,
                    value,
                );
            }
            terms.push(period.term(&index, &coefficients)?);
        }
        // The others come from the general term, written out or as a sum.
        match (general, count) {
            (Some((_, term)), Some(count)) => {
                for index in separate + 1..=count {
                    terms.push(term.substitute(k, &index.into())?);
                }
            }
            (Some((_, term)), None) if !term.is_zero() => {
                terms.push(SUM.hold(k, &term, vec![(separate + 1).into(), degree.clone()])?)
            }
            _ => {}
        }
        Expr::sum(terms)
    })
}

/// A degree, and the term of each degree `k` above it.
fn general_term(
    period: &Period,
    k: Name,
    facts: &Facts,
    steps: &mut Steps,
) -> Result<Option<(usize, Expr)>> {
    let index = Expr::symbol(k);
    let known = [
        Fact::Whole(index.clone()),
        Fact::Holds(Condition(index.minus(&Expr::one())?, Relation::AtLeast)),
    ];
    let coefficients = facts.with(known).enforce(|| period.coefficients(&index))?;
    for [integral, value] in &coefficients {
        steps.rewrite("for a whole number {}", &[&index], integral, value);
    }
    let term = period.term(&index, &coefficients)?;
    let Some(last) = last_exception(&term, k)? else { return Ok(None) };
    let later = facts.given([Condition(index.minus(&last.into())?, Relation::Greater)]);
    let plain =
        |[integral, value]: &[Expr; 2]| Ok([integral.clone(), short(&later.evaluate(value)?)?]);
    let coefficients = coefficients.iter().map(plain).collect::<Result<Vec<_>>>()?;
    Ok(Some((last, period.term(&index, &coefficients)?)))
}
