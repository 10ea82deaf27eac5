//! The search for certificates, and for points at which formulas are true.

mod cuts;
mod facts;
mod products;
mod shadow;
mod simplex;
mod state;
mod tree;

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Certificate;
use super::certificate::{MOST_REMAINDERS, Step};
use super::problem::{Kind, Problem};
use crate::budget::{self, Stop};
use crate::math::logic::{Formula, Point, Symbol};
use crate::math::{Error, Result};
use facts::{Fact, Known, Refutation};
use state::State;
use tree::{Outcome, Search};

/// How hard to try. Work is counted, not timed, so that an answer is the same on every machine.
pub struct Effort {
    /// Roughly in operations on terms of polynomials.
    fuel: Cell<usize>,
    /// How often, on one branch, a nonlinear problem may be split by a sign.
    splits: usize,
}

impl Effort {
    /// For a guess, of which there are many.
    pub fn slight() -> Self {
        Self { fuel: Cell::new(60_000), splits: 0 }
    }

    pub fn fair() -> Self {
        Self { fuel: Cell::new(150_000), splits: 3 }
    }

    pub fn full() -> Self {
        Self { fuel: Cell::new(600_000), splits: 5 }
    }

    /// Whether there was that much left.
    fn spend(&self, amount: usize) -> Result<bool> {
        budget::poll()?;
        self.fuel.set(self.fuel.get().saturating_sub(amount));
        Ok(!self.is_spent())
    }

    fn is_spent(&self) -> bool {
        self.fuel.get() == 0
    }
}

/// The work that several searches may do together.
pub struct Allowance(Cell<usize>);

impl Allowance {
    pub fn new(amount: usize) -> Self {
        Self(Cell::new(amount))
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }

    pub fn charge(&self, amount: usize) {
        self.0.set(self.0.get().saturating_sub(amount));
    }

    fn grant<T>(&self, effort: Effort, work: impl FnOnce(&Effort) -> T) -> T {
        let granted = effort.fuel.get().min(self.0.get());
        effort.fuel.set(granted);
        let result = work(&effort);
        self.charge(granted - effort.fuel.get());
        result
    }
}

pub enum Answer {
    Impossible(Evidence),
    /// The formulas are true here, if their functions have no properties but those that the kernel knows.
    Possible(Point),
    Unknown,
}

pub struct Evidence {
    refutation: Refutation,
    opening: Vec<Step>,
    facts: Vec<(Known, Option<usize>)>,
}

impl Evidence {
    pub fn certificate(&self) -> Certificate {
        let mut numbered = self.facts.iter().map(|fact| Rc::as_ptr(&fact.0)).collect();
        let Certificate { steps, fork } = self.refutation.certificate(&mut numbered);
        Certificate { steps: [self.opening.clone(), steps].concat(), fork }
    }

    /// The places of the formulas that it uses. Those that only say what is an integer are not seen.
    pub fn sources(&self) -> Vec<usize> {
        let mut used = FxHashSet::default();
        self.refutation.gather(&mut used);
        let facts = self.facts.iter().filter(|fact| used.contains(&Rc::as_ptr(&fact.0)));
        let mut places: Vec<usize> = facts.filter_map(|fact| fact.1).collect();
        places.dedup();
        places
    }
}

/// Some formulas that are taken as true. Many questions can be put to one.
#[derive(Clone, Default)]
pub struct Solver {
    problem: Problem,
    state: State,
    /// Each with the place of its formula, unless it is a law.
    facts: Vec<(Known, Option<usize>)>,
    count: usize,
    opening: Vec<Step>,
    is_too_large: bool,
}

/// A formula that is too large leaves a question open, and only an interruption ends the work.
fn settled<T>(result: Result<T>) -> Result<Option<T>, Stop> {
    match result {
        Err(Error::Stopped(stop @ (Stop::Cancelled | Stop::NoMemory))) => Err(stop),
        other => Ok(other.ok()),
    }
}

impl Solver {
    /// A certificate fits the formulas only if they were all given here.
    pub fn new(formulas: &[Formula], allowance: &Allowance) -> Result<Self, Stop> {
        Self::default().with(formulas, allowance)
    }

    pub fn with(&self, formulas: &[Formula], allowance: &Allowance) -> Result<Self, Stop> {
        let mut solver = self.clone();
        allowance.charge(10 + 8 * formulas.iter().map(Formula::size).sum::<usize>());
        let outcome = allowance.grant(Effort::full(), |effort| {
            let start = solver.facts.len();
            for (place, claim) in solver.problem.assume(formulas)?.iter().enumerate() {
                let source = (place < formulas.len()).then_some(solver.count + place);
                solver.facts.extend(Fact::given(claim, 0).into_iter().map(|fact| (fact, source)));
            }
            solver.count += formulas.len();
            let facts: Vec<Known> = solver.facts[start..].iter().map(|it| it.0.clone()).collect();
            solver.state.learn(&facts, &solver.problem, effort).map(|()| effort.is_spent())
        });
        solver.is_too_large |= settled(outcome)?.unwrap_or(true);
        Ok(solver)
    }

    /// The same with the remainders of the variables in each nonlinear dividend, if there is one.
    pub fn with_remainders(&self, allowance: &Allowance) -> Result<Option<Self>, Stop> {
        const MOST_CASES: usize = 300;
        let mut moduli: Vec<(usize, usize)> = Vec::new();
        let floors = self.problem.atoms.iter().filter(|atom| atom.kind == Kind::Quotient);
        let is_nonlinear = self.facts.iter().any(|fact| fact.0.polynomial().total_degree() > 1);
        for ratio in floors
            .filter(|it| is_nonlinear && it.arguments[1].is_constant())
            .map(|it| &it.arguments[0])
        {
            let Some(modulus) = ratio.content().denominator().to::<usize>().filter(|&it| it > 1)
            else {
                continue;
            };
            for variable in
                ratio.degrees().into_keys().filter(|&it| self.problem.atoms[it].is_whole)
            {
                match moduli.iter_mut().find(|known| known.0 == variable) {
                    Some(known) if modulus <= MOST_REMAINDERS => {
                        known.1 = num_integer::lcm(known.1, modulus)
                    }
                    Some(_) => {}
                    None => moduli.push((variable, modulus)),
                }
                moduli.retain(|known| known.1 <= MOST_REMAINDERS);
            }
        }
        let cases = moduli.iter().fold(1usize, |cases, known| cases.saturating_mul(known.1));
        if !(2..=MOST_CASES).contains(&cases) {
            return Ok(None);
        }
        let mut solver = self.clone();
        let outcome = allowance.grant(Effort::full(), |effort| -> Result<()> {
            for (variable, modulus) in moduli {
                let facts = Fact::given(&solver.problem.remainders(variable, modulus)?, 0);
                solver.state.learn(&facts, &solver.problem, effort)?;
                solver.state.urgent.extend(solver.state.choices.pop());
                solver.facts.extend(facts.into_iter().map(|fact| (fact, None)));
                solver.opening.push(Step::Remainders(variable, modulus));
            }
            Ok(())
        });
        Ok(settled(outcome)?.map(|()| solver))
    }

    pub fn decide(&self, effort: Effort, allowance: &Allowance) -> Result<Answer, Stop> {
        if self.is_too_large {
            return Ok(Answer::Unknown);
        }
        let search = |effort: &Effort| {
            Search { problem: &self.problem, effort }.run(self.state.clone(), Default::default())
        };
        Ok(match settled(allowance.grant(effort, search))? {
            Some(Outcome::Refuted(refutation, _)) => {
                let (opening, facts) = (self.opening.clone(), self.facts.clone());
                Answer::Impossible(Evidence { refutation, opening, facts })
            }
            Some(Outcome::Satisfied(values)) => {
                let named = self.problem.atoms.iter().zip(values).filter_map(|(atom, value)| {
                    match atom.kind {
                        Kind::Variable(name) => Some((name, value)),
                        Kind::Relation(Symbol::Name(name)) if atom.arguments.is_empty() => {
                            Some((name, value))
                        }
                        _ => None,
                    }
                });
                Answer::Possible(named.collect())
            }
            Some(Outcome::Unknown) | None => Answer::Unknown,
        })
    }
}
