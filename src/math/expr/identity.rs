//! A form in which identities show: one numerator, in as few independent functions as can be had.

use std::collections::BTreeMap;

use super::Function::*;
use super::{ByForm, Constant, Expr, Node, Oracle, Signs};
use crate::math::number::{Number, Rational, factor};
use crate::math::{Error, Result, attempt};

/// Gamma is moved by at most this many steps.
const WIDEST_SHIFT: i64 = 24;

/// A formula that is zero wherever this one is, and nowhere else in its domain. `None` if that would be too large.
pub fn canonical(expr: &Expr) -> Result<Option<Expr>> {
    attempt(numerator(expr, &ByForm))
}

impl Expr {
    /// Whether exact algebra shows it to be zero wherever it is defined.
    pub fn vanishes_identically(&self, oracle: &dyn Oracle) -> Result<bool> {
        let Some(canonical) = attempt(numerator(self, oracle))? else { return Ok(false) };
        // What is left may be a polynomial whose coefficients are zero in disguise.
        let mut coefficients: BTreeMap<Self, Vec<Self>> = BTreeMap::new();
        for term in canonical.terms() {
            let (constant, rest): (Vec<Self>, Vec<Self>) =
                term.factors().iter().cloned().partition(Self::is_constant);
            coefficients.entry(Self::product(rest)?).or_default().push(Self::product(constant)?);
        }
        Ok(coefficients
            .into_values()
            .all(|parts| Self::sum(parts).is_ok_and(|sum| ByForm.signs(&sum) == Signs::ZERO)))
    }
}

fn numerator(expr: &Expr, oracle: &dyn Oracle) -> Result<Expr> {
    let mut plain = expr.rewrite(&|part| in_basic_terms(part, oracle))?;
    // Going back from a fraction lets the normal form reduce the powers of roots and of i.
    for _ in 0..3 {
        if !plain.is_modest() {
            return Err(Error::undecided("an identity of this size"));
        }
        let above = plain.as_fraction()?.0;
        if above == plain || above.is_zero() {
            return Ok(above);
        }
        plain = above;
    }
    Ok(plain)
}

/// One step whose parts are done. Sines become exponentials, and logarithms those of irreducible factors.
fn in_basic_terms(expr: Expr, oracle: &dyn Oracle) -> Result<Expr> {
    let tidy = |inner: &Expr| if inner.is_modest() { inner.cancel() } else { Ok(inner.clone()) };
    match expr.node() {
        Node::Power(base, exponent) if base.is(Constant::E) => exponential(&tidy(exponent)?),
        Node::Power(base, exponent)
            if exponent.as_number().is_none() && oracle.is(base, Signs::POSITIVE) =>
        {
            exponential(&exponent.times(&logarithm(base, oracle)?)?)
        }
        Node::Power(base, exponent) if exponent.as_integer().is_none() && base.is_modest() => {
            let root = base.factor()?.pow_under(exponent, oracle)?;
            root.map_children(|part| match part.node() {
                Node::Power(..) | Node::Call(..) => {
                    part.rebuilt(part.children().cloned().collect(), oracle)
                }
                _ => Ok(part.clone()),
            })
        }
        Node::Call(function @ (Sin | Cos), angle) => {
            let turn = tidy(&angle[0])?.scaled(&Number::i())?;
            let (up, down) = (exponential(&turn)?, exponential(&turn.negated()?)?);
            match function {
                Cos => up.plus(&down)?.scaled(&Rational::HALF.into()),
                _ => down.minus(&up)?.scaled(&Number::i())?.scaled(&Rational::HALF.into()),
            }
        }
        Node::Call(Ln, inner) => logarithm(&inner[0], oracle),
        Node::Call(Gamma, inner) => shifted_gamma(&inner[0].multiplied_out()?),
        Node::Call(function, arguments) => match function.unfolded_under(arguments, oracle)? {
            Some(simpler) => simpler.rewrite(&|part| in_basic_terms(part, oracle)),
            None => expr.map_children(tidy),
        },
        _ => Ok(expr),
    }
}

/// `exp` of a sum, in which `exp(i*atan(u))` is `(1 + i*u)/sqrt(1 + u²)`.
fn exponential(exponent: &Expr) -> Result<Expr> {
    let of_term = |term: &Expr| {
        if let (coefficient, [only]) = term.split_coefficient()
            && let Some(u) = only.argument_of(Atan)
            && let Some(count) = coefficient.over(&Number::i())?.as_integer()
        {
            let (one, turned) = (Expr::one(), u.scaled(&Number::i())?);
            let unit = if count.is_negative() { one.minus(&turned)? } else { one.plus(&turned)? };
            let size = one.plus(&u.square()?)?.sqrt()?;
            return unit.over(&size)?.pow(&count.abs().into());
        }
        term.exp()
    };
    let factors =
        exponent.multiplied_out()?.terms().iter().map(of_term).collect::<Result<Vec<_>>>()?;
    Expr::product(factors)
}

fn logarithm(inner: &Expr, oracle: &dyn Oracle) -> Result<Expr> {
    let factored = if inner.is_modest() { inner.factor()? } else { inner.clone() };
    let (mut terms, mut rest) = (Vec::new(), Vec::new());
    for part in factored.factors() {
        let (base, exponent) = part.split_power();
        match base.as_rational() {
            _ if !oracle.is(&exponent, Signs::REAL) || !oracle.is(base, Signs::NONNEGATIVE) => {
                rest.push(part.clone())
            }
            Some(ratio) => {
                for (whole, sign) in [(ratio.numerator(), 1), (ratio.denominator(), -1)] {
                    for (prime, count) in factor::easy_factors(whole)? {
                        terms.push(Expr::product([
                            Ln.of(&prime.into())?,
                            (sign * count as i64).into(),
                            exponent.clone(),
                        ])?);
                    }
                }
            }
            None => terms.push(Ln.of(base)?.times(&exponent)?),
        }
    }
    Expr::sum(terms)?.plus(&Ln.of(&Expr::product(rest)?)?)
}

/// By `Γ(u + 1) = u Γ(u)`, with the whole part of the argument made 1.
fn shifted_gamma(inner: &Expr) -> Result<Expr> {
    let whole = inner.terms()[0].as_rational().map_or(Some(0), |start| start.floor().to::<i64>());
    let Some(count) = whole.map(|whole| whole - 1).filter(|count| count.abs() <= WIDEST_SHIFT)
    else {
        return Gamma.of(inner);
    };
    let lowest = inner.minus(&count.into())?;
    let steps =
        (count.min(0)..count.max(0)).map(|k| lowest.plus(&k.into())).collect::<Result<Vec<_>>>()?;
    Gamma.of(&lowest)?.times(&Expr::product(steps)?.pow(&count.signum().into())?)
}
