//! Guesses beyond the linear: polynomial equations, and what is demanded with one variable for another.

use super::Guesser;
use crate::budget;
use crate::math::logic::Comparison::Equal;
use crate::math::logic::{Connective, Formula, Operation, Shape, Symbol, Term};
use crate::math::{Name, Result};

const MOST_DEGREE: usize = 8;

impl Guesser<'_> {
    /// Offers a formula only if the states show it to be true.
    fn offer_seen(&mut self, formula: Formula) {
        if self.states.iter().all(|state| formula.at(state) != Some(false))
            && self.states.iter().filter(|it| formula.at(it).is_none()).count() * 4
                <= self.states.len()
        {
            self.add(formula, Vec::new(), false);
        }
    }

    pub(super) fn nonlinear(&mut self) -> Result<()> {
        for equation in self.equations(&self.states, MOST_DEGREE)? {
            self.add(equation, Vec::new(), false);
        }
        let (changed, mut special) = (self.changed(), Vec::<&Term>::new());
        let mut stand_ins: Vec<Term> = changed
            .iter()
            .flat_map(|&name| [0, -1, 1].map(|by| Term::Free(name).shifted(&by.into())))
            .collect();
        // What an input has lost so far.
        stand_ins.extend(
            self.task.copies.iter().map(|&(copy, own)| Term::Free(copy).minus(&Term::Free(own))),
        );
        let mut goals = Vec::new();
        for demand in self.paths.demands.iter().rev() {
            let claim = Some(&demand.claim).filter(|it| !it.is_quantified());
            for goal in [&demand.written].into_iter().chain(claim) {
                // What guards a domain holds as it stands, and its variations would only slow the proofs down.
                let is_idle = (goal.is_quantified() || goal.sides(Connective::Implies).is_some())
                    && self.states.iter().all(|state| goal.at(state) == Some(true));
                if goals.len() < 12 && !is_idle && !goals.contains(&goal) {
                    goals.push(goal);
                }
            }
        }
        for goal in goals {
            for variable in goal.variables() {
                budget::poll()?;
                let others = stand_ins.iter().filter(|it| it.variables() != [variable]);
                if goal.is_quantified() {
                    others.for_each(|it| {
                        self.offer_seen(with_bound(goal, &[(variable, it.clone())]))
                    });
                    continue;
                }
                others.for_each(|it| self.offer_seen(goal.with(&[(variable, it.clone())])));
                // A remainder may be kept by what is done and what is left together, as in a sum of digits.
                if goal.terms().any(|it| it.operation() == Some(Operation::Mod)) {
                    for &other in changed.iter().filter(|&&it| it != variable) {
                        let both = Term::Free(variable).plus(&Term::Free(other));
                        self.offer_seen(goal.with(&[(variable, both)]));
                    }
                }
            }
        }
        // A result that is to divide two numbers is likely to be their greatest common divisor.
        let is_division = |term: &&Term| {
            term.operation() == Some(Operation::Mod) && term.arguments()[1].as_number().is_none()
        };
        let mut dividends: Vec<&Term> = self
            .task
            .triple
            .post
            .terms()
            .filter(is_division)
            .map(|it| &it.arguments()[0])
            .collect();
        dividends.dedup();
        let divisor = dividends
            .get(..2)
            .filter(|it| it.iter().all(|term| term.is_closed()))
            .map(|pair| Operation::Gcd.of(pair));
        special.extend(&divisor);
        for term in self
            .task
            .triple
            .post
            .terms()
            .filter(|term| term.is_closed() && !term.variables().is_empty())
        {
            let is_special = match term.operation() {
                Some(Operation::Power) => term.arguments()[1].as_number().is_none(),
                Some(operation) => matches!(
                    operation,
                    Operation::Gcd | Operation::Factorial | Operation::Fibonacci
                ),
                None => matches!(term, Term::Apply(Symbol::Series { .. }, _)),
            };
            special.extend((is_special && !special.contains(&term)).then_some(term));
        }
        for whole in special.into_iter().take(3) {
            for part in variations(whole, &stand_ins) {
                budget::poll()?;
                self.offer_seen(Equal.of(&part, whole));
                for result in changed.iter().copied().map(Term::Free) {
                    // What is done so far; or that together with what is left to do.
                    self.offer_seen(Equal.of(&result, &part));
                    self.offer_seen(Equal.of(&result.times(&part), whole));
                    self.offer_seen(Equal.of(&result.plus(&part), whole));
                }
            }
        }
        Ok(())
    }
}

/// The formula with other values only where a bound variable is compared, so that a quantifier has another range.
fn with_bound(formula: &Formula, values: &[(Name, Term)]) -> Formula {
    match formula.shape() {
        Shape::Not(inner) => !&with_bound(inner, values),
        Shape::Binary(own, a, b) => own.join(&with_bound(a, values), &with_bound(b, values)),
        Shape::Quantified(own, label, body) => own.over(label.0, with_bound(body, values)),
        Shape::Atom(_, sides) if sides.iter().any(|it| matches!(it, Term::Bound(_))) => {
            formula.with(values)
        }
        _ => formula.clone(),
    }
}

/// The term with others in the place of one or two of its variables, or of the lower bound of a sum.
fn variations(term: &Term, stand_ins: &[Term]) -> Vec<Term> {
    let (names, mut found) = (term.variables(), Vec::new());
    let plain: Vec<&Term> = stand_ins.iter().filter(|it| it.as_name().is_some()).collect();
    for (place, &name) in names.iter().enumerate().take(3) {
        found.extend(stand_ins.iter().map(|it| term.with(&[(name, it.clone())])));
        for &other in &names[..place] {
            for &a in &plain {
                found.extend(
                    plain
                        .iter()
                        .filter(|&&b| b != a)
                        .map(|&b| term.with(&[(name, a.clone()), (other, b.clone())])),
                );
            }
        }
    }
    if let Term::Apply(symbol @ Symbol::Series { .. }, parts) = term {
        found.extend(stand_ins.iter().map(|it| {
            Term::Apply(symbol.clone(), [it.clone(), parts[1].clone(), parts[2].clone()].into())
        }));
    }
    found
}
