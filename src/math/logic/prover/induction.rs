//! Finding proofs by induction: as it comes, from a later start, or after the closed forms of the sums.

use super::numbers::{Miss, Prover, Shown, found, or_else};
use crate::math::logic::induction::{Range, ranges};
use crate::math::logic::rule::Derived;
use crate::math::logic::{
    Algebra, Comparison, Connective, Effort, Formula, Operation, Point, Primitive, Symbol, Term,
};
use crate::math::number::Rational;
use crate::math::polynomial::Sparse;

/// How many cases are shown one by one where the step does not hold from the start.
const FIRST_CASES: i64 = 5;
const MOST_DEGREE: i64 = 9;

impl Prover<'_> {
    pub(super) fn by_induction(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        let mut outcome = Err(Miss::Unknown);
        if !std::mem::replace(&mut self.is_in_induction, true) {
            for range in ranges(given).iter().filter(|range| claim.has_free(range.variable)) {
                outcome = or_else(outcome, &mut || {
                    self.aside(&mut |it| it.induction(range, given, claim))
                });
            }
            self.is_in_induction = false;
        }
        outcome
    }

    fn induction(&mut self, range: &Range, given: &[Formula], claim: &Formula) -> Shown {
        let context = range.context(given);
        let base = self.show(&context, &range.at_start(claim))?;
        let known = [&context[..], &range.facts[..]].concat();
        let mut uses = Vec::new();
        for equation in unfoldings(claim, &Term::Free(range.variable)) {
            uses.extend(found(self.directly(&known, &[], &equation, Effort::slight()))?);
        }
        let (known, next) =
            ([&known[..], std::slice::from_ref(claim)].concat(), range.at_next(claim));
        let step = match uses.is_empty() {
            true => self.show(&known, &next)?,
            false => or_else(self.directly(&known, &uses, &next, Effort::full()), &mut || {
                self.show(&known, &next)
            })?,
        };
        Ok(self.line(given, claim, Primitive::Induction, &[base, step]))
    }

    pub(super) fn by_detours(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        let range = ranges(given).into_iter().find(|range| claim.has_free(range.variable));
        let range =
            range.filter(|_| !self.is_in_induction && !self.is_on_detour).ok_or(Miss::Unknown)?;
        self.is_on_detour = true;
        let outcome = self.aside(&mut |it| it.by_closed_forms(&range, given, claim));
        let outcome = or_else(outcome, &mut || {
            self.aside(&mut |it| it.after_first_cases(&range, given, claim))
        });
        self.is_on_detour = false;
        outcome
    }

    fn by_closed_forms(&mut self, range: &Range, given: &[Formula], claim: &Formula) -> Shown {
        let mut uses = Vec::new();
        for term in claim.terms().filter(|it| matches!(it, Term::Apply(Symbol::Series { .. }, _))) {
            if let Some(value) = closed_form(term, range) {
                uses.push(self.by_induction(given, &Comparison::Equal.of(term, &value))?);
            }
        }
        if uses.is_empty() {
            Err(Miss::Unknown)
        } else {
            self.directly(given, &uses, claim, Effort::full())
        }
    }

    fn after_first_cases(&mut self, range: &Range, given: &[Formula], claim: &Formula) -> Shown {
        let (n, mut uses) = (Term::Free(range.variable), Vec::new());
        for count in 0..=FIRST_CASES {
            let value = Term::number(Rational::from(range.start.clone()) + Rational::from(count));
            let is_rest = count == FIRST_CASES;
            let case = if is_rest { Comparison::AtLeast } else { Comparison::Equal }.of(&n, &value);
            let known = [given, std::slice::from_ref(&case)].concat();
            let shown = if is_rest {
                self.show(&known, claim)?
            } else {
                let instance = self.show(&known, &claim.with(&[(range.variable, value)]))?;
                let assumed = self.line(&known, &case, Primitive::Assumption, &[]);
                self.line(&known, claim, Primitive::Substitution, &[assumed, instance])
            };
            let lemma = Connective::Implies.join(&case, claim);
            uses.push(self.line(given, &lemma, Derived::ImpliesIntro, &[shown]));
        }
        self.directly(given, &uses, claim, Effort::full())
    }
}

/// The polynomial that the first values of a term suggest, by Newton's differences.
fn closed_form(term: &Term, range: &Range) -> Option<Term> {
    let (mut values, start) = (Vec::new(), Rational::from(range.start.clone()));
    for count in 0..MOST_DEGREE + 3 {
        values
            .push(term.at(&Point::from_iter([(range.variable, &start + Rational::from(count))]))?);
    }
    let (mut total, mut binomial) = (Sparse::ZERO, Sparse::one());
    for count in 0..=MOST_DEGREE {
        total = total.plus(&binomial.scaled(&values[0]));
        let factor = Sparse::variable(0).minus(&Sparse::constant(&start + Rational::from(count)));
        binomial = binomial.times(&factor).ok()?.scaled(&Rational::of(1, count + 1));
        values = values.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
    }
    let algebra = Algebra { atoms: vec![Term::Free(range.variable)] };
    values.iter().all(Rational::is_zero).then(|| algebra.term(&total))
}

/// How the sums, powers and factorials up to n go on to n + 1, as a step of induction would begin by saying.
fn unfoldings(claim: &Formula, n: &Term) -> Vec<Formula> {
    let (next, mut equations) = (n.plus(&Term::number(1)), Vec::new());
    for term in claim.terms().filter(|term| term.is_closed()) {
        let value = match (term, term.operation(), term.arguments()) {
            (Term::Apply(Symbol::Series { is_sum, .. }, _), _, [_, to, _]) if to == n => term
                .summand(&next)
                .map(|last| if *is_sum { term.plus(&last) } else { term.times(&last) }),
            (_, Some(Operation::Power), [base, exponent]) if exponent == n => {
                Some(base.times(term))
            }
            (_, Some(Operation::Factorial), [count]) if count == n => Some(next.times(term)),
            _ => None,
        };
        let later = term.replace(&|variable| (variable == n).then(|| next.clone()));
        let equation = value.map(|value| Comparison::Equal.of(&later, &value));
        equations.extend(equation.filter(|it| !equations.contains(it)));
    }
    equations
}
