//! The search itself. It solves the inequalities, and then forks on whatever the solution gets wrong.

use std::collections::BTreeMap;

use super::facts::{Fact, Known, Levels, Part, Question, Refutation};
use super::products::Products;
use super::shadow::shadow;
use super::simplex::{self, Linear};
use super::state::{Guess, State, are_parallel};
use super::{Effort, cuts};
use crate::budget;
use crate::math::Result;
use crate::math::logic::arithmetic::claim::{Claim, Sign, as_constant, constant_term};
use crate::math::logic::arithmetic::problem::Problem;
use crate::math::number::Rational;
use crate::math::polynomial::{Monomial, Sparse};

const MOST_CUTS: usize = 40;
/// Cuts that are made while products still have the wrong values.
const MOST_BLIND_CUTS: usize = 6;
const MOST_OVERLAPS: usize = 24;

pub enum Outcome {
    /// With the forks above that it rests on.
    Refuted(Refutation, Levels),
    /// The value of each atom.
    Satisfied(Vec<Rational>),
    Unknown,
}

/// What has been used up on the way to a place in the search.
#[derive(Clone, Copy, Default)]
pub struct Depth {
    forks: u32,
    cuts: usize,
    splits: usize,
}

pub struct Search<'a> {
    pub problem: &'a Problem,
    pub effort: &'a Effort,
}

enum Solved {
    Absurd(Known),
    By(Guess),
    Not,
}

fn refuted(fact: Known) -> Outcome {
    let levels = fact.levels;
    Outcome::Refuted(Refutation::Absurd(fact), levels)
}

impl Search<'_> {
    /// Solves the inequalities of the state. With some more, only an absurdity counts.
    fn solve(&self, state: &State, more: &[Known]) -> Result<Solved> {
        if let Some(fact) = more.iter().find(|fact| fact.claim.is_false()) {
            return Ok(Solved::Absurd(fact.clone()));
        }
        let mut facts: Vec<&Known> = state.inequalities.iter().chain(more).collect();
        if !more.is_empty() {
            prune(&mut facts);
        }
        let rows: Vec<_> =
            facts.iter().map(|it| (it.polynomial(), it.sign() == Sign::Positive)).collect();
        self.effort.spend(rows.len())?;
        Ok(match simplex::solve(&rows, self.effort)? {
            None => Solved::Not,
            Some(Linear::Feasible(values)) => Solved::By(Guess::new(values, state, self.problem)?),
            Some(Linear::Infeasible(multipliers)) => {
                let part = |(place, factor): (usize, Rational)| {
                    Part::of(Sparse::constant(factor), facts[place])
                };
                Solved::Absurd(Fact::sum(
                    Claim::constant(false),
                    multipliers.into_iter().map(part).collect(),
                ))
            }
        })
    }

    pub fn run(&self, mut state: State, depth: Depth) -> Result<Outcome> {
        budget::descend()?;
        let (problem, effort) = (self.problem, self.effort);
        for _ in 0..MOST_OVERLAPS {
            let Some(found) = state.overlaps(problem, effort)? else { break };
            state.learn(&found, problem, effort)?;
        }
        if let Some(fact) = state.absurdity.take() {
            return Ok(refuted(fact));
        }
        if depth.forks == Levels::BITS || !effort.spend(10)? {
            return Ok(Outcome::Unknown);
        }
        if let Some(choice) = state.urgent.pop() {
            return self.fork(&state, Question::Cases(choice), depth);
        }
        let guess = match self.solve(&state, &[])? {
            Solved::Absurd(fact) => return Ok(refuted(fact)),
            Solved::Not => return Ok(Outcome::Unknown),
            Solved::By(guess) => guess,
        };
        if !guess.is_exact
            && let Some(p) = self.hidden_equation(&state, &guess)?
        {
            return self.fork(&state, Question::Signs(p), depth);
        }
        let mut broken = self.broken_choice(&state, &guess, false)?;
        // An equation that the guess only happens to meet may be what sets its products right.
        if broken.is_none() && !guess.is_exact {
            broken = self.broken_choice(&state, &guess, true)?;
        }
        if let Some(place) = broken {
            let choice = state.choices.remove(place);
            return self.fork(&state, Question::Cases(choice), depth);
        }
        if !guess.is_exact
            && depth.splits < effort.splits.min(1)
            && let Some(p) = self.multiplier(&state)?
        {
            let last =
                Depth { splits: effort.splits, cuts: depth.cuts.max(MOST_BLIND_CUTS), ..depth };
            match self.fork(&state, Question::Signs(p), last)? {
                Outcome::Unknown => {}
                outcome => return Ok(outcome),
            }
        }
        if !guess.is_exact
            && let Some(fact) = self.by_products(&state, &guess, depth)?
        {
            return Ok(refuted(fact));
        }
        let cut = cuts::cut(&state, &guess, problem, effort)?;
        if cut.is_some() && guess.is_exact && depth.cuts < MOST_CUTS {
            let rounded = shadow(&state, &guess, problem, effort)?;
            if !rounded.is_empty() {
                state.learn(&rounded, problem, effort)?;
                return self.run(state, Depth { cuts: depth.cuts + 1, ..depth });
            }
        }
        match cut {
            _ if effort.is_spent() => return Ok(Outcome::Unknown),
            None if guess.is_exact => return Ok(Outcome::Satisfied(guess.point)),
            Some(p) if depth.cuts < if guess.is_exact { MOST_CUTS } else { MOST_BLIND_CUTS } => {
                return self.fork(
                    &state,
                    Question::Signs(p),
                    Depth { cuts: depth.cuts + 1, ..depth },
                );
            }
            _ => {}
        }
        if guess.is_exact || depth.splits >= effort.splits {
            return Ok(Outcome::Unknown);
        }
        let depth = Depth { splits: depth.splits + 1, ..depth };
        match self.split(&state, &guess)? {
            Some(p) => self.fork(&state, Question::Signs(p), depth),
            None => Ok(Outcome::Unknown),
        }
    }

    fn fork(&self, state: &State, question: Question, depth: Depth) -> Result<Outcome> {
        let own: Levels = 1 << depth.forks;
        let (cases, mut levels) = match &question {
            Question::Cases(fact) if let Claim::Any(cases) = &fact.claim => {
                (cases.clone(), fact.levels)
            }
            Question::Cases(_) => return Ok(Outcome::Unknown),
            Question::Signs(p) => (self.problem.signs(p), 0),
        };
        let (mut branches, mut is_open) = (Vec::new(), false);
        for case in &cases {
            let (facts, mut state) = (Fact::given(case, own), state.clone());
            state.learn(&facts, self.problem, self.effort)?;
            match self.run(state, Depth { forks: depth.forks + 1, ..depth })? {
                Outcome::Refuted(branch, used) if used & own != 0 => {
                    levels |= used & !own;
                    branches.push((facts, branch));
                }
                Outcome::Unknown if self.effort.splits > 0 => is_open = true,
                // A refutation that does without its case settles the others too.
                outcome => return Ok(outcome),
            }
        }
        Ok(if is_open {
            Outcome::Unknown
        } else {
            Outcome::Refuted(Refutation::Forked(question, branches), levels)
        })
    }

    /// Of the choices that the guess breaks, the one with the fewest cases that are not plainly false.
    fn broken_choice(
        &self,
        state: &State,
        guess: &Guess,
        is_strict: bool,
    ) -> Result<Option<usize>> {
        let mut best: Option<(usize, usize)> = None;
        for (place, choice) in state.choices.iter().enumerate().rev() {
            let Claim::Any(cases) = &choice.claim else { continue };
            if guess.meets(&choice.claim, is_strict, state, self.effort)? {
                continue;
            }
            let mut live = 0;
            for case in cases {
                live += usize::from(!self.is_plainly_false(case, state)?);
            }
            if live <= 1 {
                return Ok(Some(place));
            }
            best = best.filter(|best| best.0 <= live).or(Some((live, place)));
        }
        Ok(best.map(|best| best.1))
    }

    fn is_plainly_false(&self, case: &Claim, state: &State) -> Result<bool> {
        for part in case.parts() {
            let Claim::Is(p, sign) = part else { continue };
            let p = state.reduced(p, self.effort)?.0;
            let clashes = |fact: &Known| {
                let (q, is_strict) = (fact.polynomial(), fact.sign().plus(*sign) == Sign::Positive);
                let is_short = |room: Rational| room.is_negative() || is_strict && room.is_zero();
                are_parallel(&p, q, true) && is_short(constant_term(&p) + constant_term(q))
                    || *sign == Sign::Zero
                        && are_parallel(&p, q, false)
                        && is_short(constant_term(q) - constant_term(&p))
            };
            if as_constant(&p).is_some_and(|it| !sign.admits(&it))
                || state.inequalities.iter().any(clashes)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A linear inequality that the others leave no room, and that as an equation would simplify the products.
    fn hidden_equation(&self, state: &State, guess: &Guess) -> Result<Option<Sparse>> {
        let linear = state.inequalities.iter().filter(|it| it.polynomial().total_degree() == 1);
        let mut tight = Vec::new();
        for fact in linear {
            if guess.value(fact.polynomial(), state, self.effort)?.is_zero() {
                tight.push(fact.polynomial());
            }
        }
        // If the tight ones cannot all be strict, each one in the proof of that is an equation.
        let rows: Vec<_> = tight.iter().map(|&p| (p, true)).collect();
        Ok(match simplex::solve(&rows, self.effort)? {
            Some(Linear::Infeasible(used)) => used.first().map(|it| tight[it.0].clone()),
            _ => None,
        })
    }

    fn by_products(&self, state: &State, guess: &Guess, depth: Depth) -> Result<Option<Known>> {
        let mut products = Products::new(state, self.problem, self.effort);
        let stages = match (self.effort.splits, depth.splits + depth.cuts) {
            (0, _) => 1,
            (_, 0) => 3,
            _ => 2,
        };
        for stage in 0..stages {
            products.extend(stage, guess)?;
            if let Solved::Absurd(fact) = self.solve(state, &products.found)? {
                return Ok(Some(fact));
            }
        }
        Ok(None)
    }

    /// The whole t of a product d*t that must stay within d, as a remainder does. Then t has hardly a choice.
    fn multiplier(&self, state: &State) -> Result<Option<Sparse>> {
        for fact in state.inequalities.iter().rev() {
            let p = fact.polynomial();
            let product = p.minus(&Sparse::constant(constant_term(p)));
            let common = product.common_monomial();
            if common.degree() != 1
                || product.terms().len() < 2
                || product.terms().iter().any(|it| it.0 == common)
            {
                continue;
            }
            let rest = product.over(&Sparse::from(common))?.primitive();
            let is_bounded = |it: &Known| {
                [false, true].iter().any(|&side| are_parallel(&rest, it.polynomial(), side))
            };
            if self.problem.has_whole_atoms(&rest) && !state.inequalities.iter().any(is_bounded) {
                return Ok(Some(rest));
            }
        }
        Ok(None)
    }

    /// A polynomial whose sign would tell more about the products: a factor, a variable, or its distance from the guess.
    fn split(&self, state: &State, guess: &Guess) -> Result<Option<Sparse>> {
        let facts =
            || state.rewrites.iter().map(|it| &it.equation).chain(state.inequalities.iter().rev());
        let has_sign = |p: &Sparse| {
            state.inequalities.iter().any(|fact| {
                let (q, own) = (fact.polynomial(), constant_term(p));
                are_parallel(p, q, false) && constant_term(q) <= own
                    || are_parallel(p, q, true) && constant_term(q) <= -own
            })
        };
        let is_small = |p: &&Sparse| {
            (2..=6).contains(&p.total_degree()) && (2..=12).contains(&p.terms().len())
        };
        for p in facts().map(|fact| fact.polynomial()).filter(is_small).take(3) {
            self.effort.spend(100)?;
            let factors = p.factor()?;
            let is_proper =
                |factor: &&Sparse| factor.total_degree() < p.total_degree() && !has_sign(factor);
            if let Some(factor) = factors.iter().map(|it| &it.0).find(is_proper) {
                return Ok(Some(factor.clone()));
            }
        }
        let products =
            facts().flat_map(|fact| fact.polynomial().terms()).filter(|it| it.0.degree() > 1);
        let is_wrong = |m| guess.monomials.get(m).is_none_or(|value| *value != guess.product(m));
        let atoms: Vec<usize> = products
            .filter(|it| is_wrong(&it.0))
            .flat_map(|it| it.0.powers())
            .map(|it| it.0)
            .collect();
        let is_open =
            |&&atom: &&usize| guess.point[atom].is_zero() || !has_sign(&Sparse::variable(atom));
        if let Some(&atom) = atoms.iter().find(is_open) {
            return Ok(Some(Sparse::variable(atom)));
        }
        Ok(atoms.first().map(|&atom| {
            Sparse::variable(atom).minus(&Sparse::constant(guess.point[atom].clone()))
        }))
    }
}

/// Drops the inequalities that can be met at no cost, because they have a monomial with a sign that no other opposes.
fn prune(facts: &mut Vec<&Known>) {
    loop {
        let mut signs = BTreeMap::<&Monomial, [bool; 2]>::new();
        for (monomial, factor) in facts.iter().flat_map(|&fact| fact.polynomial().terms()) {
            signs.entry(monomial).or_default()[usize::from(factor.is_negative())] = true;
        }
        let count = facts.len();
        facts.retain(|fact| {
            fact.polynomial()
                .terms()
                .iter()
                .all(|term| term.0.is_one() || signs[&term.0] == [true; 2])
        });
        if facts.len() == count {
            return;
        }
    }
}
