//! Building a proof step by step: forwards from its lines, or backwards from a goal.

use super::Connective::{And, Iff, Implies, Or};
use super::Quantifier::{Exists, ForAll};
use super::derived::Derivation;
use super::kernel::unfolded;
use super::primitive::found;
use super::rule::Derived;
use super::{Formula, Line, Objection, Primitive, Rule, Script, Sequent, Shape, Term};
use crate::math::Name;

/// What is written before the rule.
#[derive(Clone, Debug)]
pub enum Subject {
    Nothing,
    /// Forwards, the claim of the new line. Backwards, the formula that the rule is to work with.
    Formula(Formula),
    Sequent(Sequent),
}

/// A rule with lines to use works forwards. Without them it works backwards, and makes goals of the lines it needs.
#[derive(Clone, Debug)]
pub struct Move {
    pub subject: Subject,
    pub rule: Rule,
    pub uses: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Refusal {
    Objection(Objection),
    NoGoal,
    /// The move does not say enough: a formula must stand before the rule.
    Vague,
}

impl From<Objection> for Refusal {
    fn from(objection: Objection) -> Self {
        Self::Objection(objection)
    }
}

impl Move {
    pub fn is_backward(&self) -> bool {
        match self.subject {
            Subject::Nothing => self.uses.is_empty(),
            Subject::Formula(_) => self.uses.is_empty() && self.rule.lines() > 0,
            Subject::Sequent(_) => false,
        }
    }
}

fn granted(from: &[&Sequent]) -> (Derivation, Vec<usize>) {
    let mut derivation = Derivation::default();
    let uses = from.iter().map(|sequent| derivation.grant(sequent)).collect();
    (derivation, uses)
}

fn verify(rule: Rule, from: &[&Sequent], sequent: &Sequent) -> Result<(), Objection> {
    let (mut derivation, uses) = granted(from);
    derivation.state(rule, &uses, sequent).map(drop)
}

/// The claim, under the assumptions that the rule leaves it with.
pub(super) fn conclude(
    rule: Rule,
    from: &[&Sequent],
    claim: &Formula,
) -> Result<Sequent, Objection> {
    let (mut derivation, uses) = granted(from);
    derivation.conclude(rule, &uses, claim).map(|id| derivation.sequent(id).clone())
}

/// Formulas that the rule might conclude. The kernel sorts out those that it does not.
pub(super) fn guesses(rule: Rule, from: &[&Sequent]) -> Vec<Formula> {
    let (Some(first), Some(last)) = (from.first(), from.last()) else { return Vec::new() };
    let (claim, assumed) = (&first.claim, from.iter().flat_map(|line| line.assumptions()));
    let variables = claim
        .terms()
        .filter_map(|term| if let Term::Free(name) = term { Some(*name) } else { None });
    match rule {
        Rule::Kernel(Primitive::Conjunction) => vec![And.join(claim, &last.claim)],
        Rule::Kernel(Primitive::Cases)
        | Rule::Derived(Derived::OrElim | Derived::ExistsElim | Derived::Cut) => {
            vec![last.claim.clone()]
        }
        Rule::Kernel(Primitive::Contradiction) => vec![Formula::constant(false)],
        Rule::Kernel(Primitive::Definition) => unfolded(claim).into_iter().collect(),
        Rule::Kernel(Primitive::Generalisation) => {
            variables.map(|name| claim.quantified(ForAll, name)).collect()
        }
        Rule::Derived(Derived::ExistsIntro) => {
            variables.map(|name| claim.quantified(Exists, name)).collect()
        }
        Rule::Kernel(Primitive::Instance) => claim
            .body(ForAll)
            .map(|(name, body)| body.instance(&Term::Free(name)))
            .into_iter()
            .collect(),
        Rule::Derived(Derived::ImpliesIntro) => {
            assumed.map(|condition| Implies.join(condition, claim)).collect()
        }
        Rule::Derived(Derived::NotIntro) => assumed.map(|denied| !denied).collect(),
        Rule::Derived(Derived::Reductio) => assumed.filter_map(Formula::negated).cloned().collect(),
        Rule::Derived(Derived::IffIntro) => vec![Iff.join(&last.claim, claim)],
        Rule::Derived(Derived::DeMorgan) => match claim.negated().map(Formula::shape) {
            Some(Shape::Binary(And, a, b)) => vec![Or.join(&!a, &!b)],
            Some(Shape::Binary(connective, a, b)) => {
                vec![And.join(&a.signed(*connective == Implies), &!b)]
            }
            Some(Shape::Quantified(ForAll, label, body)) => vec![Exists.over(label.0, !body)],
            Some(Shape::Quantified(Exists, label, body)) => vec![ForAll.over(label.0, !body)],
            _ => Vec::new(),
        },
        Rule::Derived(Derived::OrIntro) | Rule::Kernel(Primitive::Substitution) => Vec::new(),
        _ => from.iter().flat_map(|line| pieces(&line.claim)).collect(),
    }
}

/// What an elimination rule can get out of a formula.
fn pieces(formula: &Formula) -> Vec<Formula> {
    match formula.negated().unwrap_or(formula).shape() {
        Shape::Binary(_, a, b) => vec![a.clone(), b.clone(), !a, !b],
        Shape::Not(inner) => vec![inner.clone()],
        _ => Vec::new(),
    }
}

/// The lists of lines from which the rule might give the goal.
fn subgoals(
    rule: Rule,
    goal: &Sequent,
    given: Option<&Formula>,
) -> Result<Vec<Vec<Sequent>>, Refusal> {
    let claim = &goal.claim;
    let show = |formula: &Formula| Sequent::new(goal.assumptions(), formula);
    let under = |case: &Formula, formula: &Formula| {
        Sequent::new(goal.assumptions().iter().chain([case]), formula)
    };
    let new_instance = |(name, body): (Name, &Formula)| {
        let taken: Vec<_> = goal.formulas().chain([body]).flat_map(Formula::names).collect();
        body.instance(&Term::Free(name.fresh(|name| taken.contains(&name))))
    };
    let absurd = |case: &Formula| match given {
        Some(disputed) => vec![under(case, disputed), under(case, &!disputed)],
        None => vec![under(case, &Formula::constant(false))],
    };
    let sides = |connective, wanted| found(claim.sides(connective), wanted, claim);
    Ok(vec![match (rule, given) {
        _ if rule.lines() == 0 => Vec::new(),
        // Rules for which the goal alone says what is needed.
        (Rule::Kernel(Primitive::Conjunction), _) => {
            sides(And, "a goal with `&`").map(|(a, b)| vec![show(a), show(b)])?
        }
        (Rule::Derived(Derived::ImpliesIntro), _) => {
            sides(Implies, "a goal with `=>`").map(|(a, b)| vec![under(a, b)])?
        }
        (Rule::Derived(Derived::IffIntro), _) => {
            sides(Iff, "a goal with `<=>`").map(|(a, b)| vec![under(a, b), under(b, a)])?
        }
        (Rule::Kernel(Primitive::Generalisation), _) => {
            vec![show(&new_instance(found(claim.body(ForAll), "a goal with `forall`", claim)?))]
        }
        (Rule::Derived(Derived::NotIntro), _) => {
            absurd(found(claim.negated(), "a goal with `not`", claim)?)
        }
        (Rule::Derived(Derived::Reductio), _) => absurd(&!claim),
        (Rule::Derived(Derived::NotElim), _) => vec![show(&!&!claim)],
        (Rule::Kernel(Primitive::Definition), None) => {
            vec![show(&unfolded(claim).ok_or(Refusal::Vague)?)]
        }
        // The others need a formula from the user.
        (_, None) => return Err(Refusal::Vague),
        (Rule::Kernel(Primitive::Cases), Some(case)) => {
            vec![under(case, claim), under(&!case, claim)]
        }
        (Rule::Kernel(Primitive::Contradiction), Some(disputed)) => {
            vec![show(disputed), show(&!disputed)]
        }
        (Rule::Derived(Derived::Cut), Some(lemma)) => vec![show(lemma), under(lemma, claim)],
        (Rule::Derived(Derived::OrElim), Some(or)) => {
            let (a, b) = found(or.sides(Or), "a formula with `or`", or)?;
            vec![show(or), under(a, claim), under(b, claim)]
        }
        (Rule::Derived(Derived::ExistsElim), Some(exists)) => {
            let example =
                new_instance(found(exists.body(Exists), "a formula with `exists`", exists)?);
            vec![show(exists), under(&example, claim)]
        }
        (Rule::Derived(Derived::ModusPonens), Some(condition))
            if condition.sides(Implies).is_none_or(|it| it.1 != claim) =>
        {
            vec![show(&Implies.join(condition, claim)), show(condition)]
        }
        // That formula is the main line, and each of its pieces may be the other.
        (_, Some(major)) if rule.lines() == 1 => vec![show(major)],
        (_, Some(major)) => {
            return Ok(pieces(major).iter().map(|minor| vec![show(major), show(minor)]).collect());
        }
    }])
}

impl Script {
    /// The proof after a move, and the place of the line that got the rule. `goal` is the place of the goal in hand.
    pub fn after(&self, step: &Move, goal: Option<usize>) -> Result<(Self, usize), Refusal> {
        let mut script = self.clone();
        let place = match step.is_backward() {
            true => script.work_back(step, goal.or(self.first_goal()).ok_or(Refusal::NoGoal)?)?,
            false => script.work_forward(step, goal)?,
        };
        script.renumber();
        Ok((script, place))
    }

    /// Puts in a line, with a number that no other has, which it returns.
    pub(super) fn insert(
        &mut self,
        place: usize,
        sequent: Sequent,
        rule: Rule,
        uses: Vec<usize>,
    ) -> usize {
        let number = self.lines.iter().map(|line| line.number).max().unwrap_or(0) + 1;
        self.lines.insert(place, Line::new(number, sequent, rule, uses));
        number
    }

    fn work_back(&mut self, step: &Move, mut place: usize) -> Result<usize, Refusal> {
        let goal = self.lines[place].sequent.clone();
        let given =
            if let Subject::Formula(formula) = &step.subject { Some(formula) } else { None };
        let mut needed = Err(Refusal::Objection(Objection::Lacks("the lines that it is to use")));
        for lines in subgoals(step.rule, &goal, given)? {
            needed = needed.or_else(|_| {
                Ok(verify(step.rule, &lines.iter().collect::<Vec<_>>(), &goal).map(|()| lines)?)
            });
        }
        let mut uses = Vec::new();
        for sequent in needed? {
            let earlier = self.lines[..place]
                .iter()
                .find(|line| line.sequent == sequent)
                .map(|line| line.number);
            uses.push(earlier.unwrap_or_else(|| {
                let rule = if sequent.assumes(&sequent.claim) {
                    Primitive::Assumption.into()
                } else {
                    Rule::Open
                };
                place += 1;
                self.insert(place - 1, sequent, rule, Vec::new())
            }));
        }
        (self.lines[place].rule, self.lines[place].uses) = (step.rule, uses);
        Ok(place)
    }

    /// The goals that may use these lines, the one in hand first.
    pub(super) fn goals_after(&self, places: &[usize], goal: Option<usize>) -> Vec<usize> {
        let is_usable =
            |&it: &usize| self.lines[it].rule == Rule::Open && places.iter().all(|&used| used < it);
        goal.into_iter().chain(0..self.lines.len()).filter(is_usable).collect()
    }

    /// The new line closes a goal if it can, and else stands before one.
    fn work_forward(&mut self, step: &Move, goal: Option<usize>) -> Result<usize, Refusal> {
        let places = step
            .uses
            .iter()
            .map(|&number| self.place_of(number).ok_or(Objection::Unavailable(number)));
        let places: Vec<usize> = places.collect::<Result<_, _>>()?;
        let (from, goals): (Vec<&Sequent>, _) = (
            places.iter().map(|&place| &self.lines[place].sequent).collect(),
            self.goals_after(&places, goal),
        );
        let stated = match &step.subject {
            Subject::Sequent(sequent) => {
                Some(verify(step.rule, &from, sequent).map(|()| sequent.clone())?)
            }
            Subject::Formula(claim) => Some(conclude(step.rule, &from, claim)?),
            Subject::Nothing => None,
        };
        let is_closed = |goal: &Sequent| match (&stated, step.rule) {
            (Some(stated), Rule::Open | Rule::Kernel(Primitive::Premise)) => stated == goal,
            _ => {
                stated.as_ref().is_none_or(|stated| stated.covers(goal))
                    && verify(step.rule, &from, goal).is_ok()
            }
        };
        if let Some(&place) = goals.iter().find(|&&place| is_closed(&self.lines[place].sequent)) {
            (self.lines[place].rule, self.lines[place].uses) = (step.rule, step.uses.clone());
            return Ok(place);
        }
        let sequent = stated.map_or_else(|| only_conclusion(step.rule, &from), Ok)?;
        let place = goals.first().copied().unwrap_or(self.lines.len());
        self.insert(place, sequent, step.rule, step.uses.clone());
        Ok(place)
    }

    /// Drops a line that nothing uses, and makes a goal of any other.
    pub fn reopened(&self, place: usize) -> Self {
        let (mut script, line) = (self.clone(), &self.lines[place]);
        let is_used = place + 1 == self.lines.len()
            || self.lines.iter().any(|other| other.uses.contains(&line.number));
        if is_used {
            (script.lines[place].rule, script.lines[place].uses) = (Rule::Open, Vec::new());
            script.lines[place].certificate = None;
        } else {
            script.lines.remove(place);
            script.renumber();
        }
        script
    }
}

fn only_conclusion(rule: Rule, from: &[&Sequent]) -> Result<Sequent, Refusal> {
    let outcomes: Vec<_> =
        guesses(rule, from).iter().map(|claim| conclude(rule, from, claim)).collect();
    let mut sequents = outcomes.iter().flatten();
    match (sequents.next(), outcomes.first()) {
        (Some(first), _) if sequents.all(|other| other == first) => Ok(first.clone()),
        (None, Some(Err(objection))) => Err(objection.clone().into()),
        (None, None) if from.len() != rule.lines() => Err(Objection::Count.into()),
        _ => Err(Refusal::Vague),
    }
}
