//! One branch of the tableau: what is known on it, and what follows from that without a case distinction.

use rustc_hash::FxHashMap;

use super::plan::{Awaiting, Plan};
use super::steps::{Id, Steps};
use crate::budget::{self, Stop};
use crate::math::logic::Connective::{And, Iff, Implies, Or, Xor};
use crate::math::logic::Primitive::{
    Conjunction, Contradiction, Definition, Instance, Left, Reflexivity, Right, Substitution,
};
use crate::math::logic::congruence::Congruence;
use crate::math::logic::rule::Derived::{self, DeMorgan, IffElim, ModusPonens, Syllogism, XorElim};
use crate::math::logic::{Connective, Formula, Quantifier, Rule, Shape};

pub struct Branch<'a> {
    pub plan: &'a Plan,
    pub steps: Steps,
    /// Formulas with their values, each with the step that shows it or its negation.
    known: FxHashMap<Formula, (bool, Id)>,
    /// The keys of `known`, oldest first.
    trail: Vec<Formula>,
    /// The facts that may still give more.
    pub open: Vec<Id>,
    /// The witnesses that are no longer new here, and so may be used in instances.
    pub met: Vec<usize>,
    /// A step, and one with its negation.
    contradiction: Option<(Id, Id)>,
}

/// A state of the branch to go back to.
pub struct Mark {
    known: usize,
    open: Vec<Id>,
    met: usize,
}

/// A formula as a value for what stands under its negation, if it has one.
pub fn signed(formula: &Formula) -> (&Formula, bool) {
    formula.negated().map_or((formula, true), |inner| (inner, false))
}

impl<'a> Branch<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let (steps, known) = Default::default();
        Self {
            plan,
            steps,
            known,
            trail: Vec::new(),
            open: Vec::new(),
            met: Vec::new(),
            contradiction: None,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { known: self.trail.len(), open: self.open.clone(), met: self.met.len() }
    }

    /// Goes back, and tells how many facts that forgets.
    pub fn rewind(&mut self, mark: Mark) -> usize {
        let forgotten =
            self.trail.drain(mark.known..).map(|formula| self.known.remove(&formula)).count();
        self.met.truncate(mark.met);
        (self.open, self.contradiction) = (mark.open, None);
        forgotten
    }

    pub fn claim(&self, id: Id) -> Formula {
        self.steps.all[id].claim.clone()
    }

    /// Whether this very formula is a fact.
    pub fn has(&self, fact: &Formula) -> bool {
        let (formula, value) = signed(fact);
        self.known.get(formula).is_some_and(|known| known.0 == value)
    }

    pub fn can_use(&self, awaiting: &Awaiting) -> bool {
        awaiting.witnesses.iter().all(|witness| self.met.contains(witness))
    }

    /// The witness of a quantified formula, and what it says of that, while the witness is new.
    pub fn new_witness(&self, quantified: &Formula) -> Option<(usize, &'a Formula)> {
        let witness =
            *self.plan.witness_of.get(quantified).filter(|witness| !self.met.contains(witness))?;
        Some((witness, &self.plan.witnessed[witness].1))
    }

    fn instances(&self, quantified: &Formula) -> &'a [Awaiting] {
        self.plan.instances.get(quantified).map_or(&[], Vec::as_slice)
    }

    /// An instance whose value decides a quantified formula.
    fn example(&self, quantified: &Formula, value: bool) -> Option<&'a Formula> {
        let usable = self.instances(quantified).iter().filter(|instance| self.can_use(instance));
        usable
            .map(|instance| &instance.formula)
            .find(|instance| self.value(instance) == Some(value))
    }

    /// The value that the facts give a formula, directly or through its parts.
    pub fn value(&self, formula: &Formula) -> Option<bool> {
        if let Some(&(value, _)) = self.known.get(formula) {
            return Some(value);
        }
        match formula.shape() {
            Shape::Constant(value) => Some(*value),
            Shape::Atom(..) => formula.as_equation().filter(|(s, t)| s == t).map(|_| true),
            Shape::Not(inner) => self.value(inner).map(|value| !value),
            Shape::Binary(connective, a, b) => {
                match (self.value(a), self.value(b), connective.deciding()) {
                    (Some(a), Some(b), _) => Some(connective.of(a, b)),
                    (a, b, Some((left, right, whole))) if a == Some(left) || b == Some(right) => {
                        Some(whole)
                    }
                    _ => None,
                }
            }
            Shape::Quantified(quantifier, ..) => {
                let deciding = *quantifier == Quantifier::Exists;
                self.example(formula, deciding).map(|_| deciding)
            }
        }
    }

    /// A step with the formula or its negation, for the `value` that it has.
    pub fn justify(&mut self, formula: &Formula, value: bool) -> Id {
        if let Some(&(_, id)) = self.known.get(formula) {
            return id;
        }
        match (formula.shape(), value) {
            (Shape::Constant(_), _) => self.steps.by(Derived::Truth, &[], &formula.signed(value)),
            (Shape::Atom(..), _) => self.steps.by(Reflexivity, &[], formula),
            (Shape::Not(inner), true) => self.justify(inner, false),
            (Shape::Not(inner), false) => {
                let pair = (self.justify(inner, true), self.steps.assume(formula));
                self.deny(formula, pair)
            }
            (Shape::Binary(connective, a, b), true) => self.build(formula, *connective, a, b),
            (Shape::Binary(connective, a, b), false) => {
                let pair = self.break_down(formula, *connective, a, b);
                self.deny(formula, pair)
            }
            (Shape::Quantified(_, _, body), _) => {
                let instance = self.example(formula, value).unwrap_or(body);
                let known = self.justify(instance, value);
                if value {
                    return self.steps.by(Derived::ExistsIntro, &[known], formula);
                }
                let supposed = self.steps.assume(formula);
                let pair = (self.steps.by(Instance, &[supposed], instance), known);
                self.deny(formula, pair)
            }
        }
    }

    pub fn deny(&mut self, formula: &Formula, (m, not_m): (Id, Id)) -> Id {
        self.steps.discharging(
            Derived::NotIntro,
            &[(m, Some(formula)), (not_m, Some(formula))],
            &!formula,
        )
    }

    /// `b` under the assumption `a`, where `b` is true or `a` false.
    fn given(&mut self, a: &Formula, b: &Formula) -> Id {
        if self.value(b) == Some(true) {
            return self.justify(b, true);
        }
        let pair = [self.steps.assume(a), self.justify(a, false)];
        self.steps.by(Contradiction, &pair, b)
    }

    /// Shows a formula that its sides make true.
    fn build(&mut self, whole: &Formula, connective: Connective, a: &Formula, b: &Formula) -> Id {
        let (rule, uses): (Rule, _) = match connective {
            And => (
                Conjunction.into(),
                vec![(self.justify(a, true), None), (self.justify(b, true), None)],
            ),
            Or => {
                let side = if self.value(a) == Some(true) { a } else { b };
                (Derived::OrIntro.into(), vec![(self.justify(side, true), None)])
            }
            Implies => (Derived::ImpliesIntro.into(), vec![(self.given(a, b), Some(a))]),
            Iff => (
                Derived::IffIntro.into(),
                vec![(self.given(a, b), Some(a)), (self.given(b, a), Some(b))],
            ),
            Xor => {
                let iff = Iff.join(a, b);
                let pair = self.break_down(&iff, Iff, a, b);
                (Definition.into(), vec![(self.deny(&iff, pair), None)])
            }
        };
        self.steps.discharging(rule, &uses, whole)
    }

    /// A contradiction from assuming a formula that its sides make false.
    fn break_down(
        &mut self,
        whole: &Formula,
        connective: Connective,
        a: &Formula,
        b: &Formula,
    ) -> (Id, Id) {
        let (supposed, left) = (self.steps.assume(whole), self.value(a) == Some(true));
        let (rule, right) = match connective {
            And => {
                let (rule, side) =
                    if self.value(a) == Some(false) { (Left, a) } else { (Right, b) };
                return (self.steps.by(rule, &[supposed], side), self.justify(side, false));
            }
            Or => (Syllogism, true),
            Implies => (ModusPonens, true),
            Iff => (IffElim, left),
            Xor => (XorElim, !left),
        };
        let known = self.justify(a, left);
        let (derived, actual) =
            (self.steps.by(rule, &[supposed, known], &b.signed(right)), self.justify(b, !right));
        if right { (derived, actual) } else { (actual, derived) }
    }

    pub fn suppose(&mut self, formula: &Formula) {
        let id = self.steps.assume(formula);
        self.learn(id);
    }

    fn learn(&mut self, id: Id) {
        let fact = self.claim(id);
        let (formula, value) = signed(&fact);
        if self.contradiction.is_some() || self.has(&fact) {
            return;
        }
        if self.value(formula) == Some(!value) {
            let other = self.justify(formula, !value);
            self.contradiction = Some(if value { (id, other) } else { (other, id) });
            return;
        }
        self.known.insert(formula.clone(), (value, id));
        self.trail.push(formula.clone());
        self.open.push(id);
    }

    fn derive(&mut self, rule: impl Into<Rule>, uses: &[Id], claim: &Formula) {
        if !self.has(claim) {
            let id = self.steps.by(rule, uses, claim);
            self.learn(id);
        }
    }

    /// Draws what follows from one fact, and tells whether it may give more later.
    fn expand(&mut self, id: Id) -> bool {
        let fact = self.claim(id);
        let (formula, value) = signed(&fact);
        match (formula.shape(), value) {
            (Shape::Constant(_) | Shape::Atom(..), _) => {}
            (Shape::Not(inner), _) => self.derive(Derived::NotElim, &[id], inner),
            (Shape::Binary(And, a, b), true) => {
                self.derive(Left, &[id], a);
                self.derive(Right, &[id], b);
            }
            (Shape::Binary(connective @ (Or | Implies), a, b), false) => {
                self.derive(DeMorgan, &[id], &a.signed(*connective == Implies));
                self.derive(DeMorgan, &[id], &!b);
            }
            (Shape::Binary(Xor, a, b), false) => {
                let twice = self.steps.by(Definition, &[id], &!&!&Iff.join(a, b));
                self.derive(Derived::NotElim, &[twice], &Iff.join(a, b));
            }
            (Shape::Binary(connective, a, b), _) => return self.propagate(id, *connective, [a, b]),
            (Shape::Quantified(quantifier, ..), _) if quantifier.is_universal(value) => {
                self.met.extend(self.new_witness(formula).map(|(witness, _)| witness));
                let (usable, waiting): (Vec<_>, Vec<_>) =
                    self.instances(formula).iter().partition(|it| self.can_use(it));
                let rule: Rule = if value { Instance.into() } else { DeMorgan.into() };
                usable
                    .iter()
                    .for_each(|instance| self.derive(rule, &[id], &instance.formula.signed(value)));
                return !waiting.is_empty();
            }
            (Shape::Quantified(..), _) => return self.new_witness(formula).is_some(),
        }
        false
    }

    /// For a fact that leaves a choice: if one side is known and does not account for it, the other side follows.
    fn propagate(&mut self, id: Id, connective: Connective, sides: [&Formula; 2]) -> bool {
        let (fact, values) = (self.claim(id), sides.map(|side| self.value(side)));
        let (whole, value) = signed(&fact);
        let fits = |a: bool, b: bool| {
            values[0].is_none_or(|it| it == a) && values[1].is_none_or(|it| it == b)
        };
        let rows = [(true, true), (true, false), (false, true), (false, false)];
        if rows.iter().all(|&(a, b)| !fits(a, b) || connective.of(a, b) == value) {
            return false;
        }
        let Some((place, known)) = (0..2).find_map(|place| Some((place, values[place]?))) else {
            return true;
        };
        let gives = |other: bool| {
            if place == 0 { connective.of(known, other) } else { connective.of(other, known) }
        };
        let (reason, other) = (self.justify(sides[place], known), sides[1 - place]);
        let rule = match connective {
            And => {
                let supposed = self.steps.assume(other);
                let uses = if place == 0 { [reason, supposed] } else { [supposed, reason] };
                let both = self.steps.by(Conjunction, &uses, whole);
                let denial = self.deny(other, (both, id));
                self.learn(denial);
                return false;
            }
            Or => Syllogism,
            Implies if place == 0 => ModusPonens,
            Implies => Derived::ModusTollens,
            Iff if value => IffElim,
            Iff | Xor => XorElim,
        };
        self.derive(rule, &[id, reason], &other.signed(gives(true) == value));
        false
    }

    /// Draws conclusions, breadth first, until the goal is reached or nothing more follows.
    pub fn saturate(&mut self, goal: &Formula) -> Result<Option<Id>, Stop> {
        loop {
            budget::poll()?;
            if self.value(goal) == Some(true) {
                return Ok(Some(self.justify(goal, true)));
            }
            if let Some(pair) = self.contradiction {
                return Ok(Some(self.conclude(pair, goal)));
            }
            let (before, mut open) =
                ((self.trail.len(), self.met.len()), std::mem::take(&mut self.open));
            open.retain(|&id| self.contradiction.is_some() || self.expand(id));
            self.open.splice(..0, open);
            if self.contradiction.is_none() && before == (self.trail.len(), self.met.len()) {
                return Ok(self.clash().map(|pair| self.conclude(pair, goal)));
            }
        }
    }

    fn conclude(&mut self, (m, not_m): (Id, Id), goal: &Formula) -> Id {
        let direct = [m, not_m].into_iter().find(|&id| self.claim(id) == *goal);
        direct.unwrap_or_else(|| self.steps.by(Contradiction, &[m, not_m], goal))
    }

    /// The shortest contradiction that comes of putting equals for equals.
    fn clash(&mut self) -> Option<(Id, Id)> {
        self.trail.iter().find(|formula| formula.as_equation().is_some())?;
        let atoms = self.trail.iter().filter(|formula| matches!(formula.shape(), Shape::Atom(..)));
        let (literals, ids): (Vec<_>, Vec<Id>) =
            atoms.map(|atom| ((atom.clone(), self.known[atom].0), self.known[atom].1)).unzip();
        let clash =
            Congruence::new(&literals, []).clashes().min_by_key(|clash| clash.rewrites.len())?;
        let mut id = clash
            .start
            .map_or_else(|| self.steps.by(Reflexivity, &[], &clash.origin), |start| ids[start]);
        for (equation, result) in &clash.rewrites {
            id = match self.known.get(result) {
                Some(&(true, known)) => known,
                _ => self.steps.by(Substitution, &[ids[*equation], id], result),
            };
        }
        Some((id, ids[clash.denied]))
    }
}
