//! The prover for statements about numbers. It takes the goal apart, and leaves the rest to certificates and induction.

use std::sync::Arc;

use super::instances::{examples, instance_terms, universal_parts, unused};
use crate::budget::{self, Stop};
use crate::math::logic::Connective::{And, Iff, Implies};
use crate::math::logic::Quantifier::{Exists, ForAll};
use crate::math::logic::arithmetic::is_identity;

use crate::math::logic::rule::Derived;
use crate::math::logic::{
    Algebra, Allowance, Answer, Certificate, Comparison, Effort, Formula, Line, Objection,
    Primitive, Rule, Script, Sequent, Shape, Solver, Term,
};
use crate::math::number::Rational;

/// The work that one question may take.
const WORK: usize = 3_000_000;
const MOST_INSTANCES: usize = 60;

pub enum Miss {
    /// It is false at a point that was evaluated.
    False,
    Unknown,
    Stopped(Stop),
}

impl From<Stop> for Miss {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The number of the line that shows a goal.
pub(super) type Shown = Result<usize, Miss>;

/// Goes on to the next method if one has failed without settling the question.
pub(super) fn or_else(first: Shown, second: &mut dyn FnMut() -> Shown) -> Shown {
    if let Err(Miss::Unknown) = first { second() } else { first }
}

pub fn found<T>(outcome: Result<T, Miss>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Miss::Stopped(stop)) => Err(stop),
        outcome => Ok(outcome.ok()),
    }
}

pub struct Prover<'a> {
    pub script: Script,
    allowance: &'a Allowance,
    /// Whether a goal is left whole where it can be, so that there are few lines.
    is_terse: bool,
    pub(super) is_in_induction: bool,
    /// Whether it is on one of the longer ways round, which do not nest.
    pub(super) is_on_detour: bool,
    /// The assumed `exists` statements that have a witness.
    opened: Vec<Formula>,
}

impl<'a> Prover<'a> {
    pub fn new(is_terse: bool, allowance: &'a Allowance) -> Self {
        Self {
            script: Script::default(),
            allowance,
            is_terse,
            is_in_induction: false,
            is_on_detour: false,
            opened: Vec::new(),
        }
    }

    pub fn line(
        &mut self,
        given: &[Formula],
        claim: &Formula,
        rule: impl Into<Rule>,
        uses: &[usize],
    ) -> usize {
        let (number, sequent) = (self.script.lines.len() + 1, Sequent::new(given, claim));
        self.script.lines.push(Line::new(number, sequent, rule.into(), uses.to_vec()));
        number
    }

    /// Adds lines that show the claim from what is given, or else adds none.
    pub fn show(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        self.tried(&mut |prover| prover.attempt(given, claim))
    }

    pub(super) fn tried(&mut self, work: &mut dyn FnMut(&mut Self) -> Shown) -> Shown {
        budget::descend()?;
        let count = self.script.lines.len();
        work(self).inspect_err(|_| self.script.lines.truncate(count))
    }

    fn attempt(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        if given.contains(claim) {
            return Ok(self.line(given, claim, Primitive::Assumption, &[]));
        }
        if claim.as_equation().is_some_and(|(left, right)| is_identity(left, right) == Ok(true)) {
            return Ok(self.line(given, claim, Primitive::Ring, &[]));
        }
        for implication in given {
            if let Some((condition, _)) =
                implication.sides(Implies).filter(|it| it.1 == claim && given.contains(it.0))
            {
                let uses = [implication, condition]
                    .map(|it| self.line(given, it, Primitive::Assumption, &[]));
                return Ok(self.line(given, claim, Derived::ModusPonens, &uses));
            }
        }
        let is_quantified = claim.is_quantified();
        if claim.body(ForAll).is_some()
            || claim.sides(Implies).is_some() && (is_quantified || !self.is_terse)
            || is_quantified
                && matches!(claim.shape(), Shape::Binary(And | Iff, ..) | Shape::Not(_))
        {
            return self.by_parts(given, claim);
        }
        if is_quantified || given.iter().any(Formula::is_quantified) {
            let outcome = self.directly(given, &[], claim, Effort::slight());
            let outcome =
                or_else(outcome, &mut || self.tried(&mut |it| it.by_instances(given, claim)));
            let outcome = or_else(outcome, &mut || self.by_induction(given, claim));
            let outcome = or_else(outcome, &mut || self.by_example(given, claim));
            let outcome = or_else(outcome, &mut || self.by_a_side(given, claim));
            return or_else(outcome, &mut || self.persistently(given, claim));
        }
        let is_compound = matches!(claim.shape(), Shape::Binary(And | Implies | Iff, ..));
        let effort = if is_compound && self.is_terse { Effort::slight() } else { Effort::fair() };
        let mut outcome = self.directly(given, &[], claim, effort);
        if is_compound {
            outcome = or_else(outcome, &mut || self.tried(&mut |it| it.by_parts(given, claim)));
        }
        // The obligations of a program have their induction in the invariant.
        if !self.is_terse {
            outcome = or_else(outcome, &mut || self.by_induction(given, claim));
        }
        if is_compound {
            return outcome;
        }
        outcome =
            or_else(outcome, &mut || self.aside(&mut |it| it.without_fractions(given, claim)));
        outcome = or_else(outcome, &mut || self.persistently(given, claim));
        if self.is_terse {
            outcome
        } else {
            or_else(outcome, &mut || self.by_detours(given, claim))
        }
    }

    /// For work on other claims: that one of those is false says nothing of the goal.
    pub(super) fn aside(&mut self, work: &mut dyn FnMut(&mut Self) -> Shown) -> Shown {
        found(self.tried(work))?.ok_or(Miss::Unknown)
    }

    /// An inequality of fractions follows from the signs of the common denominator and of the numerator.
    fn without_fractions(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        let (left, comparison, right) = claim.as_comparison().ok_or(Miss::Unknown)?;
        let mut algebra = Algebra::default();
        let (above, below) = algebra.fraction(&left.minus(right)).ok_or(Miss::Unknown)?;
        if below.is_constant() || comparison == Comparison::Equal {
            return Err(Miss::Unknown);
        }
        for sign in [1, -1].map(Rational::from) {
            let is_positive = algebra.comparison(&below.scaled(&sign), Comparison::Greater);
            if let Some(first) = found(self.directly(given, &[], &is_positive, Effort::fair()))? {
                let second =
                    self.show(given, &algebra.comparison(&above.scaled(&sign), comparison))?;
                return self.directly(given, &[first, second], claim, Effort::full());
            }
        }
        Err(Miss::Unknown)
    }

    /// An assumed equivalence gives one side once the other, which speaks of every thing, is proved.
    fn by_a_side(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        let parts: Vec<Formula> = given.iter().flat_map(Formula::conjuncts).collect();
        let mut sides = parts.iter().filter_map(|it| it.sides(Iff)).flat_map(|it| [it.0, it.1]);
        let side = sides
            .find(|it| it.body(ForAll).is_some() && !self.is_on_detour)
            .ok_or(Miss::Unknown)?;
        self.is_on_detour = true;
        let outcome = self.aside(&mut |it| {
            let lemma = it.show(given, side)?;
            it.directly(given, &[lemma], claim, Effort::fair())
        });
        self.is_on_detour = false;
        outcome
    }

    /// Names the thing that is said to exist, and goes on with every method.
    fn by_example(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        let (label, body) = claim.body(Exists).ok_or(Miss::Unknown)?;
        for term in examples(label, body, &self.denial(given, &[], claim)) {
            if let Some(example) = found(self.show(given, &body.instance(&term)))? {
                return Ok(self.line(given, claim, Derived::ExistsIntro, &[example]));
            }
        }
        Err(Miss::Unknown)
    }

    fn persistently(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        or_else(self.by_remainders(given, claim), &mut || {
            self.directly(given, &[], claim, Effort::full())
        })
    }

    fn by_parts(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        let under = |case: &Formula| [given, std::slice::from_ref(case)].concat();
        let (rule, uses): (Rule, _) = match claim.shape() {
            Shape::Binary(And, a, b) => {
                (Primitive::Conjunction.into(), vec![self.show(given, a)?, self.show(given, b)?])
            }
            Shape::Binary(Implies, a, b) => {
                (Derived::ImpliesIntro.into(), vec![self.show(&under(a), b)?])
            }
            Shape::Binary(Iff, a, b) => {
                (Derived::IffIntro.into(), vec![self.show(&under(a), b)?, self.show(&under(b), a)?])
            }
            Shape::Not(a) => {
                (Derived::NotIntro.into(), vec![self.show(&under(a), &Formula::constant(false))?])
            }
            Shape::Quantified(ForAll, label, body) => {
                let instance = body.instance(&Term::Free(unused(label.0, &under(claim))));
                (Primitive::Generalisation.into(), vec![self.show(given, &instance)?])
            }
            _ => return Err(Miss::Unknown),
        };
        Ok(self.line(given, claim, rule, &uses))
    }

    /// What the kernel will take as true in a line of arithmetic.
    fn denial(&self, given: &[Formula], uses: &[usize], claim: &Formula) -> Vec<Formula> {
        let lemmas: Vec<&Formula> =
            uses.iter().map(|used| &self.script.lines[used - 1].sequent.claim).collect();
        Sequent::new(given, claim).denied_with(&lemmas)
    }

    fn certified(
        &mut self,
        given: &[Formula],
        uses: &[usize],
        claim: &Formula,
        answer: Answer,
    ) -> Shown {
        match answer {
            Answer::Impossible(evidence) => {
                let number = self.line(given, claim, Primitive::Arithmetic, uses);
                self.script.lines[number - 1].certificate = Some(Arc::new(evidence.certificate()));
                Ok(number)
            }
            Answer::Possible(point)
                if self.denial(given, &[], claim).iter().all(|it| it.at(&point) == Some(true)) =>
            {
                Err(Miss::False)
            }
            _ => Err(Miss::Unknown),
        }
    }

    pub(super) fn directly(
        &mut self,
        given: &[Formula],
        uses: &[usize],
        claim: &Formula,
        effort: Effort,
    ) -> Shown {
        let solver = Solver::new(&self.denial(given, uses, claim), self.allowance)?;
        self.certified(given, uses, claim, solver.decide(effort, self.allowance)?)
    }

    fn by_remainders(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        let solver = Solver::new(&self.denial(given, &[], claim), self.allowance)?;
        let solver = solver.with_remainders(self.allowance)?.ok_or(Miss::Unknown)?;
        self.certified(given, &[], claim, solver.decide(Effort::full(), self.allowance)?)
    }

    fn by_instances(&mut self, given: &[Formula], claim: &Formula) -> Shown {
        let mut known = self.denial(given, &[], claim);
        let mut parts = given.iter().flat_map(Formula::conjuncts);
        if let Some(exists) =
            parts.find(|it| it.body(Exists).is_some() && !self.opened.contains(it))
            && let Some((label, body)) = exists.body(Exists)
        {
            let example = body.instance(&Term::Free(unused(label, &known)));
            let first = self.show_plainly(given, &exists)?;
            self.opened.push(exists.clone());
            let second = self.show(&[given, &[example]].concat(), claim);
            self.opened.pop();
            return Ok(self.line(given, claim, Derived::ExistsElim, &[first, second?]));
        }
        let (start, mut statements, mut done) = (known.len(), Vec::new(), 0);
        known.iter().for_each(|formula| universal_parts(formula, true, &mut statements));
        let roots = statements.len();
        // What is to be shown of an arbitrary thing mostly follows from what is known of that thing.
        let mut lemmas = Vec::new();
        for name in claim.variables() {
            for statement in statements.iter().filter(|it| !it.has_free(name)) {
                let instance = statement.body(ForAll).map(|it| it.1.instance(&Term::Free(name)));
                lemmas.extend(instance.map(|it| Implies.join(statement, &it)));
            }
        }
        if !lemmas.is_empty()
            && let Some(shown) = self.by_some_of(&lemmas, given, claim, Effort::fair())?
        {
            return Ok(shown);
        }
        while done < statements.len() && known.len() < start + MOST_INSTANCES {
            let round = statements[done..].to_vec();
            done = statements.len();
            for statement in round {
                let Shape::Quantified(quantifier, _, body) = statement.shape() else { continue };
                for term in instance_terms(&statement, &known[..start], self.allowance)? {
                    let instance = body.instance(&term);
                    if known.len() < start + MOST_INSTANCES {
                        universal_parts(&instance, *quantifier == ForAll, &mut statements);
                        known.push(match quantifier {
                            ForAll => Implies.join(&statement, &instance),
                            Exists => Implies.join(&instance, &statement),
                        });
                    }
                }
            }
            // One instance often does, and then the others are only in the way.
            let singles = (start..known.len())
                .filter(|_| done == roots)
                .map(|place| vec![known[place].clone()]);
            for lemmas in singles.chain([known[start..].to_vec()]) {
                let effort = if lemmas.len() == 1 { Effort::slight() } else { Effort::full() };
                if let Some(shown) = self.by_some_of(&lemmas, given, claim, effort)? {
                    return Ok(shown);
                }
            }
        }
        Err(Miss::Unknown)
    }

    /// `None` if these instances are not enough. Else only those that are needed get lines.
    fn by_some_of(
        &mut self,
        lemmas: &[Formula],
        given: &[Formula],
        claim: &Formula,
        effort: Effort,
    ) -> Result<Option<usize>, Miss> {
        let known = self.denial(given, &[], claim);
        let solver = Solver::new(&[&known, lemmas].concat(), self.allowance)?;
        let Answer::Impossible(evidence) = solver.decide(effort, self.allowance)? else {
            return Ok(None);
        };
        let places =
            evidence.sources().into_iter().filter_map(|place| place.checked_sub(known.len()));
        let used: Vec<Formula> = places.map(|place| lemmas[place].clone()).collect();
        let outcome = self.tried(&mut |it| it.with_instances(given, &used, claim));
        or_else(outcome, &mut || self.with_instances(given, lemmas, claim)).map(Some)
    }

    fn show_plainly(&mut self, given: &[Formula], part: &Formula) -> Shown {
        match given.contains(part) {
            true => Ok(self.line(given, part, Primitive::Assumption, &[])),
            false => self.directly(given, &[], part, Effort::slight()),
        }
    }

    /// Each lemma is `forall … => instance` or `instance => exists …`.
    fn with_instances(&mut self, given: &[Formula], lemmas: &[Formula], claim: &Formula) -> Shown {
        if let [only] = lemmas
            && let Some((instance, _)) =
                only.sides(Implies).filter(|sides| sides.1 == claim && claim.body(Exists).is_some())
            && let Some(example) = found(self.show(given, instance))?
        {
            return Ok(self.line(given, claim, Derived::ExistsIntro, &[example]));
        }
        let mut uses = Vec::new();
        for lemma in lemmas {
            let (from, to) = lemma.sides(Implies).ok_or(Miss::Unknown)?;
            let is_instance = from.body(ForAll).is_some_and(|(_, body)| body.term_in(to).is_some());
            let rule: Rule =
                if is_instance { Primitive::Instance.into() } else { Derived::ExistsIntro.into() };
            let own = std::slice::from_ref(from);
            let assumed = self.line(own, from, Primitive::Assumption, &[]);
            let drawn = self.line(own, to, rule, &[assumed]);
            uses.push(match given.contains(from) {
                true => drawn,
                false => self.line(&[], lemma, Derived::ImpliesIntro, &[drawn]),
            });
        }
        self.directly(given, &uses, claim, Effort::full())
    }
}

/// A proof that the kernel has followed, found with one `share` of the usual work. Whether its conclusion is defined is
/// left to `undefined_term`.
pub fn prove_by_arithmetic(sequent: &Sequent, share: usize) -> Result<Option<Script>, Stop> {
    let allowance = Allowance::new(WORK / share);
    let (given, claim, widened) = (sequent.assumptions(), &sequent.claim, sequent.with_domains());
    let mut prover = Prover::new(false, &allowance);
    if found(prover.show(&widened, claim))?.is_none() {
        return Ok(None);
    }
    if Sequent::new(&widened, claim) != *sequent {
        let mut plain = Prover::new(false, &allowance);
        if found(plain.show(given, claim))?.is_some() {
            prover = plain;
        } else {
            prover.line(given, claim, Primitive::Defined, &[prover.script.lines.len()]);
        }
    }
    Ok(prover.script.steps_follow()?.then_some(prover.script))
}

/// Whether a claim holds whatever values terms have outside their domains, by a proof that the kernel has followed.
pub fn follows(given: &[Formula], claim: &Formula, allowance: &Allowance) -> Result<bool, Stop> {
    let mut prover = Prover::new(true, allowance);
    Ok(found(prover.show(given, claim))?.is_some() && prover.script.steps_follow()?)
}

/// For a line that was written without one.
pub fn certificate_for(formulas: &[Formula]) -> Result<Option<Certificate>, Stop> {
    let allowance = Allowance::new(WORK);
    let mut solver = Some(Solver::new(formulas, &allowance)?);
    for _ in 0..2 {
        let Some(own) = solver else { break };
        if let Answer::Impossible(evidence) = own.decide(Effort::full(), &allowance)? {
            return Ok(Some(evidence.certificate()));
        }
        solver = own.with_remainders(&allowance)?;
    }
    Ok(None)
}

/// The part of the claim to blame, unless the claim is proved to have a value where the assumptions and the lemmas are true.
pub fn undefined_term(sequent: &Sequent, lemmas: &[Formula]) -> Result<Option<Objection>, Stop> {
    let domain = sequent.claim.domain();
    if domain.as_constant() == Some(true) {
        return Ok(None);
    }
    let (mut given, allowance) =
        ([&sequent.with_domains()[..], lemmas].concat(), Allowance::new(WORK));
    // Arithmetic would take `i` for a real number, and find that `i^2 + 1` is not zero.
    let is_real = sequent.unreal_symbol().is_none();
    let is_given = domain.conjuncts().iter().all(|part| given.contains(part));
    if is_given || is_real && follows(&given, &domain, &allowance)? {
        return Ok(None);
    }
    for part in super::opened(&sequent.claim, false) {
        for term in part.partial_terms().into_iter().filter(|term| term.is_closed()) {
            if !follows(&given, &term.requirement(), &allowance)? {
                return Ok(Some(Objection::Undefined(Some(term.clone()), term.requirement())));
            }
        }
        given.push(part);
    }
    Ok(Some(Objection::Undefined(None, domain)))
}
