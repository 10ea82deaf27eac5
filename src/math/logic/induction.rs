//! The kernel's rule of induction.

use super::Comparison::{AtLeast, AtMost, Greater, Less};
use super::primitive::same;
use super::{Formula, Objection, Sequent, Term};
use crate::math::Name;
use crate::math::number::Integer;

/// A variable that the assumptions confine to the integers from some number on.
pub struct Range {
    pub variable: Name,
    pub start: Integer,
    /// The assumptions that say so. They hold at the start and at every integer after it.
    pub facts: Vec<Formula>,
}

/// Every such range, those with the latest start first.
pub fn ranges(assumptions: &[Formula]) -> Vec<Range> {
    let (parts, mut found): (Vec<Formula>, _) =
        (assumptions.iter().flat_map(Formula::conjuncts).collect(), Vec::<Range>::new());
    for whole in &parts {
        let Some(variable) = whole.as_wholeness().and_then(Term::as_name) else { continue };
        let is_natural = whole.as_membership().is_some_and(|(_, set)| set.spells("Natural"));
        for bound in &parts {
            if let Some(start) = least(bound, variable)
                && !(is_natural && start.is_negative())
            {
                let place = found.partition_point(|other| other.start >= start);
                let facts = vec![whole.clone(), bound.clone()];
                found.insert(place, Range { variable, start, facts });
            }
        }
        if is_natural {
            found.push(Range { variable, start: Integer::ZERO, facts: vec![whole.clone()] });
        }
    }
    found
}

/// The least integer that meets a lower bound on the variable.
fn least(bound: &Formula, variable: Name) -> Option<Integer> {
    let (limit, is_strict) = match bound.as_comparison()? {
        (left, own @ (AtLeast | Greater), right) if left.as_name() == Some(variable) => {
            (right.as_number()?, own == Greater)
        }
        (left, own @ (AtMost | Less), right) if right.as_name() == Some(variable) => {
            (left.as_number()?, own == Less)
        }
        _ => return None,
    };
    Some(if is_strict { limit.floor() + Integer::ONE } else { limit.ceil() })
}

impl Range {
    pub fn at_start(&self, claim: &Formula) -> Formula {
        claim.with(&[(self.variable, Term::number(self.start.clone()))])
    }

    pub fn at_next(&self, claim: &Formula) -> Formula {
        claim.with(&[(self.variable, Term::Free(self.variable).plus(&Term::number(1)))])
    }

    /// The assumptions that do not speak of the variable.
    pub fn context(&self, assumptions: &[Formula]) -> Vec<Formula> {
        let parts = assumptions.iter().flat_map(Formula::conjuncts);
        parts.filter(|part| !part.has_free(self.variable)).collect()
    }
}

/// From `Γ ⊢ φ(b)` and `Γ, n ≥ b, φ(n) ⊢ φ(n + 1)`, conclude `Γ, n ≥ b ⊢ φ(n)` for an integer n that Γ does not name.
pub(super) fn check(base: &Sequent, step: &Sequent, conclusion: &Sequent) -> Result<(), Objection> {
    let claim = &conclusion.claim;
    let by = |range: &Range| {
        same(&range.at_start(claim), &base.claim)?;
        same(&range.at_next(claim), &step.claim)?;
        let context = range.context(conclusion.assumptions());
        let of_step = [&context[..], &range.facts[..], &claim.conjuncts()[..]].concat();
        for (line, allowed) in [(base, &context), (step, &of_step)] {
            let mut parts = line.assumptions().iter().flat_map(Formula::conjuncts);
            if let Some(stray) = parts.find(|part| !allowed.contains(part)) {
                return Err(match stray.has_free(range.variable) {
                    true => Objection::NotArbitrary(range.variable, stray),
                    false => Objection::Dropped(stray),
                });
            }
        }
        Ok(())
    };
    let outcomes: Vec<_> = ranges(conclusion.assumptions()).iter().map(by).collect();
    let best = outcomes.iter().find(|outcome| outcome.is_ok()).or(outcomes.first());
    best.cloned().unwrap_or(Err(Objection::Lacks("an assumption such as `n in Natural`")))
}
