//! Derivatives, integrals, limits, sums, Taylor polynomials and extrema.

mod convergence;
mod critical;
mod curves;
mod derivatives;
mod integrals;
mod limits;
mod partials;
mod sums;

pub use convergence::convergence;
pub use critical::{critical, optimum};
pub use curves::{extrema, taylor};
pub use derivatives::{derivative, of_integral, slope_at};
pub use integrals::{definite, integrate};
pub use limits::limit;
pub use partials::{gradient, hessian, implicit, jacobian};
pub use sums::{multiplied, series};

use super::meaning::Tending;
use super::*;

/// Why a limit, an integral or a sum does not exist.
pub fn failure(word: &str, given: &[Syntax]) -> Lesson {
    match (word, given) {
        ("limit", [f, x, at]) => {
            limits::none(f, &Tending::of(word, x.as_name().fit()?, value(at)?))
        }
        ("int", [a, b, f, x]) => definite([a, b], f, x.as_name().fit()?, None),
        ("sum", [a, b, f, k]) if whole(a).is_some() && value(b)?.infinite_sign().is_some() => {
            convergence(f, k.as_name().fit()?, false)
        }
        _ => unfit(),
    }
}

/// For a limit, an integral or a sum that depends on its other symbols: the working in the usual case.
pub fn conditional(word: &str, given: &[Syntax]) -> Lesson {
    need(["limit", "limitleft", "limitright", "int", "sum"].contains(&word))?;
    let question = Tree::call(word, given.to_vec());
    let symbols = check::symbols(&question)?;
    let mut case: Vec<Condition> =
        symbols.iter().map(|&a| Condition(Expr::symbol(a), Relation::Greater)).collect();
    if let ("sum", [_, _, f, k]) = (word, given) {
        let ratio = calc!("g/f", f, g = replaced(f, k, &form!("k + 1", k)))?.simplify()?;
        need(ratio.is_free_of(k.as_name().fit()?))?;
        case = vec![Condition(calc!("abs(ratio) - 1", ratio)?, Relation::Less)];
    }

    need((1..=2).contains(&symbols.len()))?;
    let named =
        case.iter().map(|it| Ok(shown(&check::written(&it.line()?)))).collect::<Result<_>>()?;
    let parts = Facts::in_force().given(case).enforce(|| {
        let answer = &Facts::in_force().evaluate(&value(&question)?)?.written();
        match (word, given) {
            ("limit" | "limitleft" | "limitright", [f, x, at]) => {
                limit(f, &Tending::of(word, x.as_name().fit()?, value(at)?), answer)
            }
            ("int", [a, b, f, x]) => definite([a, b], f, x.as_name().fit()?, Some(answer)),
            ("sum", [a, b, f, k]) => series([a, b], f, k.as_name().fit()?, answer),
            _ => unfit(),
        }
    })?;
    Ok([vec![sentence(format!("If {}, which `assume` can say:", listed(named)))], parts].concat())
}

/// A product as its constant factor and the rest.
fn constant_and_rest(f: &Syntax, x: Name) -> Result<(Expr, Syntax)> {
    let (constant, rest) = Factors::of(f).split(&|factor| has(factor, x));
    Ok((value(&constant.written())?, rest.written()))
}

/// The `(a, b)` with `f = a*x + b`, where `a` is not 0.
fn as_linear(f: &Expr, x: Name) -> Result<(Expr, Expr)> {
    match &f.coefficients(x)?.fit()?[..] {
        [b, a] => Ok((a.clone(), b.clone())),
        _ => unfit(),
    }
}

fn is_polynomial(f: &Expr, x: Name) -> bool {
    matches!(f.coefficients(x), Ok(Some(_)))
}

fn shortest(a: Expr, b: Expr) -> Expr {
    if shown(&b.written()).len() < shown(&a.written()).len() { b } else { a }
}
