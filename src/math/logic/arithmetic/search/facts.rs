//! Facts with the way that they were found, and writing a finished search down as a certificate.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::math::logic::arithmetic::certificate::{Certificate, Fork, Step, Summand};
use crate::math::logic::arithmetic::claim::{Claim, Sign};
use crate::math::polynomial::Sparse;

/// A set of the forks above a place in the search, by their depth.
pub type Levels = u128;

pub struct Fact {
    pub claim: Claim,
    /// The forks whose cases it rests on.
    pub levels: Levels,
    /// What it is the sum of. A fact that is given has no parts.
    parts: Vec<Part>,
}

pub type Known = Rc<Fact>;

#[derive(Clone)]
pub struct Part {
    pub factor: Sparse,
    pub root: Option<Sparse>,
    pub facts: Vec<Known>,
}

impl Part {
    pub fn of(factor: Sparse, fact: &Known) -> Self {
        Self { factor, root: None, facts: vec![fact.clone()] }
    }
}

impl Fact {
    pub fn given(claim: &Claim, levels: Levels) -> Vec<Known> {
        let fact = |part: &Claim| Rc::new(Self { claim: part.clone(), levels, parts: Vec::new() });
        claim.parts().iter().map(fact).collect()
    }

    pub fn sum(claim: Claim, parts: Vec<Part>) -> Known {
        let levels = parts.iter().flat_map(|part| &part.facts).fold(0, |all, it| all | it.levels);
        Rc::new(Self { claim, levels, parts })
    }

    /// The polynomial that it is about, if it is about one.
    pub fn polynomial(&self) -> &Sparse {
        static NONE: Sparse = Sparse::ZERO;
        if let Claim::Is(p, _) = &self.claim { p } else { &NONE }
    }

    pub fn sign(&self) -> Sign {
        if let Claim::Is(_, sign) = self.claim { sign } else { Sign::Zero }
    }
}

#[derive(Clone)]
pub enum Question {
    Cases(Known),
    Signs(Sparse),
}

pub enum Refutation {
    Absurd(Known),
    /// With the facts of each case.
    Forked(Question, Vec<(Vec<Known>, Refutation)>),
}

impl Refutation {
    /// The addresses of all the facts that it uses.
    pub fn gather(&self, used: &mut FxHashSet<*const Fact>) {
        let mut open = match self {
            Self::Absurd(fact) | Self::Forked(Question::Cases(fact), _) => vec![fact],
            Self::Forked(..) => Vec::new(),
        };
        while let Some(fact) = open.pop() {
            if used.insert(Rc::as_ptr(fact)) {
                open.extend(fact.parts.iter().flat_map(|part| &part.facts));
            }
        }
        if let Self::Forked(_, branches) = self {
            branches.iter().for_each(|(_, branch)| branch.gather(used));
        }
    }

    /// `numbered` has the facts that the kernel will have at this place, in its order.
    pub fn certificate(&self, numbered: &mut Vec<*const Fact>) -> Certificate {
        let mut steps = Vec::new();
        let (question, branches) = match self {
            Self::Absurd(fact) => {
                number(fact, numbered, &mut steps);
                return Certificate { steps, fork: None };
            }
            Self::Forked(question, branches) => (question, branches),
        };
        let fork = match question {
            Question::Cases(fact) => Fork::Cases(number(fact, numbered, &mut steps)),
            Question::Signs(p) => Fork::Signs(p.clone()),
        };
        let (count, mut written) = (numbered.len(), Vec::new());
        for (facts, branch) in branches {
            numbered.extend(facts.iter().map(Rc::as_ptr));
            written.push(branch.certificate(numbered));
            numbered.truncate(count);
        }
        Certificate { steps, fork: Some((fork, written)) }
    }
}

/// The place of a fact, after any steps that it takes to get there.
fn number(fact: &Known, numbered: &mut Vec<*const Fact>, steps: &mut Vec<Step>) -> usize {
    if let Some(place) = numbered.iter().position(|&it| it == Rc::as_ptr(fact)) {
        return place;
    }
    let mut summands = Vec::new();
    for Part { factor, root, facts } in &fact.parts {
        let facts = facts.iter().map(|used| number(used, numbered, steps)).collect();
        summands.push(Summand { factor: factor.clone(), root: root.clone(), facts });
    }
    steps.push(Step::Sum(summands));
    numbered.push(Rc::as_ptr(fact));
    numbered.len() - 1
}
