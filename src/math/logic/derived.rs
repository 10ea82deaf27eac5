//! The textbook rules, each as the steps of the kernel that it stands for. Nothing here has to be trusted.

use std::sync::Arc;

use super::Connective::{And, Iff, Implies, Or, Xor};
use super::Quantifier::{Exists, ForAll};
use super::kernel::{Theorem, arbitrary, keeps, unfolded};
use super::primitive::{found, needs, same};
use super::prover::certificate_for;
use super::rule::Derived;
use super::{Certificate, Formula, Objection, Primitive, Rule, Sequent, Shape, Term};

/// The place of a step in a derivation.
pub type Id = usize;
type Outcome = Result<Id, Objection>;

pub struct Step {
    pub theorem: Theorem,
    pub rule: Primitive,
    pub uses: Vec<Id>,
    pub certificate: Option<Arc<Certificate>>,
}

/// Steps that the kernel has accepted.
#[derive(Default)]
pub struct Derivation {
    pub steps: Vec<Step>,
}

impl Derivation {
    pub fn sequent(&self, id: Id) -> &Sequent {
        self.steps[id].theorem.sequent()
    }

    fn claim(&self, id: Id) -> Formula {
        self.sequent(id).claim.clone()
    }

    /// A step of arithmetic gets its certificate from the search.
    pub fn kernel(&mut self, rule: Primitive, uses: &[Id], sequent: Sequent) -> Outcome {
        let mut certificate = None;
        if rule == Primitive::Arithmetic {
            let lemmas: Vec<&Formula> = uses.iter().map(|&id| &self.sequent(id).claim).collect();
            certificate =
                certificate_for(&sequent.denied_with(&lemmas)).ok().flatten().map(Arc::new);
        }
        self.certified(rule, uses, sequent, certificate)
    }

    pub fn certified(
        &mut self,
        rule: Primitive,
        uses: &[Id],
        sequent: Sequent,
        certificate: Option<Arc<Certificate>>,
    ) -> Outcome {
        let from: Vec<&Theorem> = uses.iter().map(|&id| &self.steps[id].theorem).collect();
        let theorem = Theorem::by(rule, &from, sequent, certificate.as_deref())?;
        self.steps.push(Step { theorem, rule, uses: uses.to_vec(), certificate });
        Ok(self.steps.len() - 1)
    }

    pub fn grant(&mut self, sequent: &Sequent) -> Id {
        self.steps.push(Step {
            theorem: Theorem::premise(sequent.clone()),
            rule: Primitive::Premise,
            uses: Vec::new(),
            certificate: None,
        });
        self.steps.len() - 1
    }

    /// Exactly `sequent`, by any rule. A goal is taken as a premise.
    pub fn state(&mut self, rule: Rule, uses: &[Id], sequent: &Sequent) -> Outcome {
        match rule {
            Rule::Open => self.kernel(Primitive::Premise, uses, sequent.clone()),
            Rule::Kernel(rule) => self.kernel(rule, uses, sequent.clone()),
            Rule::Derived(rule) => {
                let first = self.steps.len();
                let last = self.expand(rule, uses, sequent)?;
                same(&self.claim(last), &sequent.claim)?;
                keeps(self.sequent(last), None, sequent)?;
                // The last step is made again with all the assumptions that are stated.
                let Step { rule, uses, .. } = &self.steps[last];
                let (rule, uses) = if last < first {
                    (Primitive::Definition, vec![last])
                } else {
                    (*rule, uses.clone())
                };
                self.kernel(rule, &uses, sequent.clone())
            }
        }
    }

    /// `claim` by any rule, from as few assumptions as the rule allows.
    pub fn conclude(&mut self, rule: Rule, uses: &[Id], claim: &Formula) -> Outcome {
        let last = match (rule, uses) {
            (Rule::Kernel(Primitive::Assumption), []) => self.assume(claim)?,
            (Rule::Kernel(Primitive::Cases), &[m, n])
                if let Some(case) = self
                    .sequent(m)
                    .assumptions()
                    .iter()
                    .rfind(|case| self.sequent(n).assumes(&!*case))
                    .cloned() =>
            {
                self.cases(&case, m, n)?
            }
            (Rule::Kernel(rule), _) => self.step(rule, uses, claim)?,
            (Rule::Open, _) => self.step(Primitive::Premise, uses, claim)?,
            (Rule::Derived(rule), _) => self.expand(rule, uses, &Sequent::new([], claim))?,
        };
        same(&self.claim(last), claim).map(|()| last)
    }

    /// A rule that takes over the assumptions of the lines that it uses.
    fn step(&mut self, rule: Primitive, uses: &[Id], claim: &Formula) -> Outcome {
        self.kernel(
            rule,
            uses,
            Sequent::new(uses.iter().flat_map(|&id| self.sequent(id).assumptions()), claim),
        )
    }

    fn expand(&mut self, rule: Derived, uses: &[Id], wanted: &Sequent) -> Outcome {
        let claim = &wanted.claim;
        match (rule, uses) {
            (Derived::ModusPonens, &[m, n]) => self.either_way(m, n, Self::modus_ponens),
            (Derived::ModusTollens, &[m, n]) => self.either_way(m, n, Self::modus_tollens),
            (Derived::ImpliesIntro, &[m]) => {
                let (condition, _) = found(claim.sides(Implies), "a conclusion with `=>`", claim)?;
                self.implies_intro(condition, m)
            }
            (Derived::OrIntro, &[m]) => self.or_intro(m, claim),
            (Derived::OrElim, &[or, m, n]) => self.or_elim(or, m, n),
            (Derived::Syllogism, &[m, n]) => self.either_way(m, n, Self::syllogism),
            (Derived::NotIntro | Derived::Reductio, &[m]) => {
                same(&Formula::constant(false), &self.claim(m))?;
                let denial = self.truth(&!&Formula::constant(false))?;
                self.expand(rule, &[m, denial], wanted)
            }
            (Derived::NotIntro, &[m, n]) => {
                let denied = found(claim.negated(), "a conclusion with `not`", claim)?;
                self.either_way(m, n, |it, m, n| it.not_intro(denied, m, n))
            }
            (Derived::Reductio, &[m, n]) => {
                self.either_way(m, n, |it, m, n| it.reductio(claim, m, n))
            }
            (Derived::NotElim, &[m]) => self.not_elim(m),
            (Derived::IffIntro, &[m, n]) => {
                let (left, _) = found(claim.sides(Iff), "a conclusion with `<=>`", claim)?;
                if self.claim(n) == *left { self.iff_intro(m, n) } else { self.iff_intro(n, m) }
            }
            (Derived::IffElim, &[m, n]) => {
                self.either_way(m, n, |it, m, n| it.iff_elim(m, n, claim))
            }
            (Derived::XorElim, &[m, n]) => {
                self.either_way(m, n, |it, m, n| it.xor_elim(m, n, claim))
            }
            (Derived::DeMorgan, &[m]) => self.de_morgan(m, claim),
            (Derived::ExistsIntro, &[m]) => self.exists_intro(m, claim),
            (Derived::ExistsElim, &[m, n]) => self.exists_elim(m, n, wanted),
            (Derived::Cut, &[m, n]) => self.cut(m, n),
            (Derived::Truth, []) => self.truth(claim),
            _ => Err(Objection::Count),
        }
    }

    /// Textbooks differ on which of two lines is named first.
    fn either_way(&mut self, m: Id, n: Id, rule: impl Fn(&mut Self, Id, Id) -> Outcome) -> Outcome {
        rule(self, m, n).or_else(|objection| rule(self, n, m).map_err(|_| objection))
    }

    fn assume(&mut self, formula: &Formula) -> Outcome {
        self.kernel(Primitive::Assumption, &[], Sequent::new([formula], formula))
    }

    /// `R`, unless one of the lines does without its case.
    fn cases(&mut self, case: &Formula, m: Id, n: Id) -> Outcome {
        let (with, without, other) = (self.sequent(m), self.sequent(n), !case);
        if !with.assumes(case) {
            return Ok(m);
        }
        if !without.assumes(&other) {
            return Ok(n);
        }
        let kept = with.assumptions().iter().filter(|formula| *formula != case);
        let kept = kept.chain(without.assumptions().iter().filter(|formula| **formula != other));
        self.kernel(Primitive::Cases, &[m, n], Sequent::new(kept, &with.claim))
    }

    fn both(&mut self, m: Id, n: Id) -> Outcome {
        self.step(Primitive::Conjunction, &[m, n], &And.join(&self.claim(m), &self.claim(n)))
    }

    fn side(&mut self, m: Id, is_left: bool) -> Outcome {
        let whole = self.claim(m);
        let (left, right) = found(whole.sides(And), "a line with a conjunction", &whole)?;
        if is_left {
            self.step(Primitive::Left, &[m], left)
        } else {
            self.step(Primitive::Right, &[m], right)
        }
    }

    fn restate(&mut self, m: Id, synonym: &Formula) -> Outcome {
        self.step(Primitive::Definition, &[m], synonym)
    }

    fn unfold(&mut self, m: Id) -> Outcome {
        unfolded(&self.claim(m)).map_or(Ok(m), |meaning| self.restate(m, &meaning))
    }

    fn not_intro(&mut self, denied: &Formula, m: Id, not_m: Id) -> Outcome {
        let (absurd, plain) =
            (self.step(Primitive::Contradiction, &[m, not_m], &!denied)?, self.assume(&!denied)?);
        self.cases(denied, absurd, plain)
    }

    fn reductio(&mut self, claim: &Formula, m: Id, not_m: Id) -> Outcome {
        let (absurd, plain) =
            (self.step(Primitive::Contradiction, &[m, not_m], claim)?, self.assume(claim)?);
        self.cases(claim, plain, absurd)
    }

    fn not_elim(&mut self, m: Id) -> Outcome {
        let twice = self.claim(m);
        let claim = found(
            twice.negated().and_then(Formula::negated),
            "a line with a double negation",
            &twice,
        )?;
        let once = self.assume(&!claim)?;
        self.reductio(claim, once, m)
    }

    fn cut(&mut self, lemma: Id, m: Id) -> Outcome {
        let denial = self.assume(&!&self.claim(lemma))?;
        let absurd = self.step(Primitive::Contradiction, &[lemma, denial], &self.claim(m))?;
        self.cases(&self.claim(lemma), m, absurd)
    }

    fn modus_ponens(&mut self, implication: Id, m: Id) -> Outcome {
        let whole = self.claim(implication);
        let (condition, claim) = found(whole.sides(Implies), "a line with `=>`", &whole)?;
        same(condition, &self.claim(m))?;
        let (meaning, denial) = (self.unfold(implication)?, self.assume(&!claim)?);
        let exception = self.both(m, denial)?;
        self.reductio(claim, exception, meaning)
    }

    fn modus_tollens(&mut self, implication: Id, denial: Id) -> Outcome {
        let whole = self.claim(implication);
        let (condition, _) = found(whole.sides(Implies), "a line with `=>`", &whole)?;
        let supposed = self.assume(condition)?;
        let consequence = self.modus_ponens(implication, supposed)?;
        self.not_intro(condition, consequence, denial)
    }

    fn implies_intro(&mut self, condition: &Formula, m: Id) -> Outcome {
        let exception = And.join(condition, &!&self.claim(m));
        let supposed = self.assume(&exception)?;
        let (left, right) = (self.side(supposed, true)?, self.side(supposed, false)?);
        let consequence = self.cut(left, m)?;
        let meaning = self.not_intro(&exception, consequence, right)?;
        self.restate(meaning, &Implies.join(condition, &self.claim(m)))
    }

    fn or_intro(&mut self, m: Id, claim: &Formula) -> Outcome {
        let ((a, b), known) =
            (found(claim.sides(Or), "a conclusion with `or`", claim)?, self.claim(m));
        needs(known == *a || known == *b, "the line that it uses on one side of the `or`", claim)?;
        let neither = And.join(&!a, &!b);
        let supposed = self.assume(&neither)?;
        let denial = self.side(supposed, known == *a)?;
        let meaning = self.not_intro(&neither, m, denial)?;
        self.restate(meaning, claim)
    }

    fn syllogism(&mut self, or: Id, denial: Id) -> Outcome {
        let (whole, denied) = (self.claim(or), self.claim(denial));
        let (a, b) = found(whole.sides(Or), "a line with `or`", &whole)?;
        needs(denied == !a || denied == !b, "the negation of one side of the `or`", &denied)?;
        let claim = if denied == !a { b } else { a };
        let (meaning, supposed) = (self.unfold(or)?, self.assume(&!claim)?);
        let neither =
            if denied == !a { self.both(denial, supposed)? } else { self.both(supposed, denial)? };
        self.reductio(claim, neither, meaning)
    }

    fn or_elim(&mut self, or: Id, m: Id, n: Id) -> Outcome {
        let (whole, claim) = (self.claim(or), self.claim(m));
        let (left, _) = found(whole.sides(Or), "a first line with `or`", &whole)?;
        same(&claim, &self.claim(n))?;
        let (plain, denial) = (self.assume(&claim)?, self.assume(&!&claim)?);
        let not_left = self.not_intro(left, m, denial)?;
        let right = self.syllogism(or, not_left)?;
        let otherwise = self.cut(right, n)?;
        self.cases(&claim, plain, otherwise)
    }

    /// From `a ⊢ b` and `b ⊢ a`.
    fn iff_intro(&mut self, m: Id, n: Id) -> Outcome {
        let (a, b) = (self.claim(n), self.claim(m));
        let (there, back) = (self.implies_intro(&a, m)?, self.implies_intro(&b, n)?);
        let meaning = self.both(there, back)?;
        self.restate(meaning, &Iff.join(&a, &b))
    }

    fn iff_elim(&mut self, iff: Id, m: Id, claim: &Formula) -> Outcome {
        let (whole, known) = (self.claim(iff), self.claim(m));
        let (a, b) = found(whole.sides(Iff), "a line with `<=>`", &whole)?;
        let (is_left, value) = known_side(a, b, &known, claim, |value| value)?;
        let meaning = self.unfold(iff)?;
        let implication = self.side(meaning, is_left == value)?;
        if value { self.modus_ponens(implication, m) } else { self.modus_tollens(implication, m) }
    }

    fn xor_elim(&mut self, xor: Id, m: Id, claim: &Formula) -> Outcome {
        let (whole, known) = (self.claim(xor), self.claim(m));
        let sides = whole.sides(Xor).or_else(|| whole.negated()?.sides(Iff));
        let (a, b) = found(sides, "a line with `xor`, or a negated `<=>`", &whole)?;
        let (is_left, value) = known_side(a, b, &known, claim, |value| !value)?;
        let (other, meaning) = (if is_left { b } else { a }, self.unfold(xor)?);
        let supposed = self.assume(&other.signed(value))?;
        let (left, right) = if is_left { (m, supposed) } else { (supposed, m) };
        if value {
            let iff = self.iff_intro(right, left)?;
            return self.not_intro(other, iff, meaning);
        }
        let (if_a, if_b) = (self.assume(a)?, self.assume(b)?);
        let there = self.step(Primitive::Contradiction, &[if_a, left], b)?;
        let back = self.step(Primitive::Contradiction, &[if_b, right], a)?;
        let iff = self.iff_intro(there, back)?;
        self.reductio(other, iff, meaning)
    }

    fn de_morgan(&mut self, m: Id, claim: &Formula) -> Outcome {
        let whole = self.claim(m);
        let wanted = "a line that negates `&`, `or`, `=>` or a quantifier";
        let denied = found(whole.negated(), wanted, &whole)?;
        let (supposition, absurd, conclusion) = match (denied.shape(), unfolded(denied)) {
            (Shape::Binary(Or | Implies, ..) | Shape::Quantified(Exists, ..), Some(meaning)) => {
                let twice = self.restate(m, &!&meaning)?;
                let inner = self.not_elim(twice)?;
                return match self.claim(inner).shape() {
                    _ if self.claim(inner) == *claim => Ok(inner),
                    Shape::Binary(_, left, _) => self.side(inner, left == claim),
                    _ => self.step(Primitive::Instance, &[inner], claim),
                };
            }
            (Shape::Binary(And, a, b), _) => {
                let supposition = And.join(&!&!a, &!&!b);
                let supposed = self.assume(&supposition)?;
                let (left, right) = (self.side(supposed, true)?, self.side(supposed, false)?);
                let (left, right) = (self.not_elim(left)?, self.not_elim(right)?);
                (supposition, self.both(left, right)?, Or.join(&!a, &!b))
            }
            (Shape::Quantified(ForAll, label, body), _) => {
                let (supposition, taken) = (ForAll.over(label.0, !&!body), body.names());
                let any = Term::Free(label.0.fresh(|name| taken.contains(&name)));
                let supposed = self.assume(&supposition)?;
                let twice =
                    self.step(Primitive::Instance, &[supposed], &!&!&body.instance(&any))?;
                let plain = self.not_elim(twice)?;
                (
                    supposition,
                    self.step(Primitive::Generalisation, &[plain], denied)?,
                    Exists.over(label.0, !body),
                )
            }
            _ => return Err(Objection::Needs(wanted, whole.clone())),
        };
        let meaning = self.not_intro(&supposition, absurd, m)?;
        self.restate(meaning, &conclusion)
    }

    fn exists_intro(&mut self, m: Id, claim: &Formula) -> Outcome {
        let (name, body) = found(claim.body(Exists), "a conclusion with `exists`", claim)?;
        found(body.term_in(&self.claim(m)), "a line that says it of one term", &self.claim(m))?;
        let none = ForAll.over(name, !body);
        let supposed = self.assume(&none)?;
        let denial = self.step(Primitive::Instance, &[supposed], &!&self.claim(m))?;
        let meaning = self.not_intro(&none, m, denial)?;
        self.restate(meaning, claim)
    }

    fn exists_elim(&mut self, exists: Id, m: Id, wanted: &Sequent) -> Outcome {
        let (whole, used) = (self.claim(exists), self.sequent(m).clone());
        let (name, body) = found(whole.body(Exists), "a first line with `exists`", &whole)?;
        let examples =
            used.assumptions().iter().filter_map(|example| match body.term_in(example)? {
                None => Some((example, Ok(()))),
                Some(Term::Free(name)) => {
                    let others = used.assumptions().iter().filter(|other| *other != example);
                    Some((example, arbitrary(name, others.chain([&used.claim, &whole]))))
                }
                Some(_) => None,
            });
        let (example, is_arbitrary) = examples
            .min_by_key(|(example, is_arbitrary)| (wanted.assumes(example), is_arbitrary.is_err()))
            .ok_or(Objection::Lacks("a second line that assumes the statement of a variable"))?;
        is_arbitrary?;
        let denial = self.assume(&!&used.claim)?;
        let no_example = self.not_intro(example, m, denial)?;
        let none =
            self.step(Primitive::Generalisation, &[no_example], &ForAll.over(name, !body))?;
        let meaning = self.unfold(exists)?;
        self.reductio(&used.claim, none, meaning)
    }

    fn truth(&mut self, claim: &Formula) -> Outcome {
        let (truth, x) = (Formula::constant(true), Term::Free("x".into()));
        needs(
            *claim == truth || *claim == !&Formula::constant(false),
            "`true` or `not false`",
            claim,
        )?;
        let equation = self.step(Primitive::Reflexivity, &[], &Formula::equation(&x, &x))?;
        let law = self.step(
            Primitive::Generalisation,
            &[equation],
            &self.claim(equation).quantified(ForAll, "x".into()),
        )?;
        let plain = self.restate(law, &truth)?;
        if *claim == truth {
            return Ok(plain);
        }
        let supposed = self.assume(&!&truth)?;
        let meaning = self.not_intro(&!&truth, plain, supposed)?;
        self.restate(meaning, claim)
    }
}

/// Whether `known` is about the left side, and whether it affirms it. `other` gives the value of the other side.
fn known_side(
    a: &Formula,
    b: &Formula,
    known: &Formula,
    claim: &Formula,
    other: fn(bool) -> bool,
) -> Result<(bool, bool), Objection> {
    let readings = [(true, true), (false, true), (true, false), (false, false)].into_iter();
    let readings =
        readings.filter(|&(is_left, value)| if is_left { a } else { b }.signed(value) == *known);
    let best = readings
        .min_by_key(|&(is_left, value)| if is_left { b } else { a }.signed(other(value)) != *claim);
    found(best, "a line with one side, or with its negation", known)
}
