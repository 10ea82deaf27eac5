//! The prover. `search` finds the few instances of quantified formulas that a proof needs, `tableau` writes the proof
//! with those, and the kernel checks it. `numbers` proves what depends on arithmetic.

mod branch;
mod induction;
mod instances;
mod numbers;
mod plan;
mod search;
mod steps;
mod tableau;

pub use instances::{is_constant, opened, trials};
pub(super) use numbers::certificate_for;
pub use numbers::{Prover, follows, found, prove_by_arithmetic, undefined_term};

use super::{Assignment, Formula, Script, Sequent};
use crate::budget::Stop;
use search::Search;
use tableau::Strategy;

/// A situation in which a formula is true.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// How many things there are.
    pub size: usize,
    /// The relations that matter.
    pub facts: Assignment,
}

#[derive(Clone, Debug)]
pub enum Failure {
    Refuted(Counterexample),
    /// The search reached its bound with this many instances. Nothing follows from that.
    GaveUp(usize),
    /// The sequent holds, but its proof is too long to write down.
    TooLong,
    /// The prover went wrong, and has no proof that the kernel accepts.
    Rejected,
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The bounds on a search, in formulas visited.
const SHORT: usize = 60_000;
const LONG: usize = 3_000_000;

/// Whether a short search shows that logic alone makes the formula false.
pub fn is_quickly_refuted(formula: &Formula) -> Result<bool, Stop> {
    match Search::run(formula, None, SHORT) {
        Err(Failure::Stopped(stop)) => Err(stop),
        outcome => Ok(outcome.is_ok()),
    }
}

/// Shows that the formula is true in no model, without writing a proof.
pub fn refute(formula: &Formula) -> Result<(), Failure> {
    closed(formula).map(drop)
}

/// A search in which every branch has closed.
///
/// Witnesses are always new, so a search can miss a small model for ever. If a short one fails, it is therefore tried
/// again with an axiom that bounds the number of things, before the long one.
fn closed(formula: &Formula) -> Result<Search, Failure> {
    match Search::run(formula, None, SHORT) {
        Err(Failure::GaveUp(_)) => {}
        outcome => return outcome,
    }
    for size in 1..=4 {
        if let Err(failure @ (Failure::Refuted(_) | Failure::Stopped(_))) =
            Search::run(formula, Some(size), SHORT)
        {
            return Err(failure);
        }
    }
    Search::run(formula, None, LONG)
}

/// The shortest of the proofs that a few strategies find.
pub fn prove(sequent: &Sequent) -> Result<Script, Failure> {
    /// How many facts a strategy may look at once there is a proof to beat.
    const PATIENCE: usize = 20_000;
    let plan = closed(&sequent.denial())?.plan()?;
    let mut best = tableau::write(sequent, &plan, Strategy::ALL[0], usize::MAX)?;
    for &strategy in &Strategy::ALL[1..] {
        match tableau::write(sequent, &plan, strategy, PATIENCE) {
            Ok(other) if other.lines.len() < best.lines.len() => best = other,
            Ok(_) | Err(Failure::TooLong) => {}
            Err(failure) => return Err(failure),
        }
    }
    if best.steps_follow()? { Ok(best) } else { Err(Failure::Rejected) }
}
