//! Which conditions on parameters an answer must carry.

use super::Numbers;
use crate::math::Result;
use crate::math::decide::{Claim, Facts, Verdict};
use crate::math::expr::Relation::Unequal;
use crate::math::expr::functions::Parity;
use crate::math::expr::{ByForm, Condition, Constant, Expr, Function, Node, Oracle, Signs};

pub struct Provisos {
    /// Those that fail on a whole range where the solution is real, and so stand in the answer.
    pub kept: Vec<Condition>,
    /// Those that fail only on a thin set, or only where the solution is not real. `why` names them.
    pub named: Vec<Condition>,
}

/// Sorts the open conditions of a solution. `None` if they cannot all hold.
pub fn of(values: &[Expr], open: Vec<Condition>, numbers: Numbers) -> Result<Option<Provisos>> {
    let mut shown = Vec::new();
    for value in
        values.iter().filter(|it| numbers == Numbers::Real && !it.any(&Expr::is_complex_constant))
    {
        gather_shown(value, &mut shown)?;
    }
    let mut facts = Facts::in_force().given(shown);
    if !open.is_empty() && facts.given(open.iter().cloned()).are_contradictory() {
        return Ok(None);
    }
    let mut provisos = Provisos { kept: Vec::new(), named: Vec::new() };
    for condition in open {
        // On the edge, a strict inequality fails on a thin set only.
        let loose = Claim::Sign(&condition.0, condition.1.signs() | Signs::ZERO);
        let is_thin = || {
            condition.1.signs().meets(Signs::SIGNED)
                && (condition.1 == Unequal || facts.decide(loose).is_yes())
                && facts.decide(Claim::Generic(&condition.0)).is_yes()
        };
        let verdict = match facts.judge(&condition) {
            // Where the solution is real, its roots and powers may undo each other.
            Verdict::Unknown
                if let Ok(value) = facts.evaluate(&condition.0)
                    && value != condition.0 =>
            {
                facts.judge(&Condition(value, condition.1))
            }
            verdict => verdict,
        };
        match verdict {
            Verdict::No => return Ok(None),
            Verdict::Unknown if !is_thin() => {
                facts = facts.given([condition.clone()]);
                provisos.kept.push(condition);
            }
            _ => provisos.named.push(condition),
        }
    }
    Ok(Some(provisos))
}

/// The restrictions whose failure shows in the value, as a division by zero or an imaginary part.
fn gather_shown(value: &Expr, found: &mut Vec<Condition>) -> Result<()> {
    let is_open = |part: &&Expr| !ByForm.is(part, Signs::REAL);
    let is_logarithm = |part: &Expr| matches!(part.split_power().0.node(), Node::Call(function, _) if matches!(function, Function::Ln | Function::Log | Function::Log2));
    let passes_on = match value.node() {
        // In `ln(a) - ln(b)` the imaginary parts cancel.
        Node::Sum(terms) => {
            let has_logarithm = |is_negative: bool| {
                terms.iter().filter(is_open).any(|term| {
                    term.looks_negative() == is_negative && term.factors().iter().any(is_logarithm)
                })
            };
            !(has_logarithm(true) && has_logarithm(false))
        }
        // Two imaginary factors make a real product.
        Node::Product(factors) => {
            factors
                .iter()
                .filter(is_open)
                .filter(|factor| !is_logarithm(factor) && !has_real_term(factor.split_power().0))
                .count()
                <= 1
        }
        Node::Power(base, exponent) => match exponent.as_rational() {
            Some(ratio) => {
                !ratio.numerator().is_even() || has_real_term(base) || is_logarithm(base)
            }
            None => base.is(Constant::E) || base.is_constant() || ByForm.is(exponent, Signs::REAL),
        },
        Node::Call(function, _) => {
            function.inverted().is_some()
                || is_logarithm(value)
                || function.record().parity == Parity::Odd && function.inverse().is_some()
        }
        _ => false,
    };
    if passes_on && !value.is_constant() {
        value.children().try_for_each(|child| gather_shown(child, found))?;
        Condition::gather(found, value.own_restrictions()?);
        if let Node::Power(base, exponent) = value.node()
            && !exponent.is_constant()
            && !base.is_constant()
        {
            found.push(Condition(base.clone(), crate::math::expr::Relation::AtLeast));
        }
    }
    Ok(())
}

fn has_real_term(sum: &Expr) -> bool {
    sum.terms().len() > 1 && sum.terms().iter().any(|term| ByForm.is(term, Signs::REAL))
}
