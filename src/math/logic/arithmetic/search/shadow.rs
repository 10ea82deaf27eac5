//! What linear inequalities say of their integers alone, once the reals are eliminated (Fourier and Motzkin).
//!
//! Such a fact is rounded, which branching on unbounded integers would never achieve.

use super::Effort;
use super::facts::{Fact, Known, Part};
use super::state::{Guess, State};
use crate::math::Result;
use crate::math::logic::arithmetic::problem::Problem;
use crate::math::polynomial::Sparse;

const MOST_PAIRS: usize = 200;

/// Only the facts that the guess breaks.
pub fn shadow(
    state: &State,
    guess: &Guess,
    problem: &Problem,
    effort: &Effort,
) -> Result<Vec<Known>> {
    let (mut open, mut found) = (state.inequalities.clone(), Vec::new());
    open.retain(|it| {
        it.polynomial().total_degree() == 1 && !problem.has_whole_atoms(it.polynomial())
    });
    for atom in (0..problem.atoms.len()).filter(|&atom| !problem.atoms[atom].is_whole) {
        let slope = |fact: &Known| fact.polynomial().derivative(atom).leading();
        let mut lower: Vec<Known> =
            open.extract_if(.., |it| it.polynomial().degree(atom) > 0).collect();
        let upper: Vec<Known> = lower.extract_if(.., |it| slope(it).is_negative()).collect();
        let pairs = lower.len() * upper.len();
        if pairs > MOST_PAIRS || !effort.spend(8 * pairs)? {
            break;
        }
        for (a, b) in lower.iter().flat_map(|a| upper.iter().map(move |b| (a, b))) {
            let (of_a, of_b) = (slope(b).abs(), slope(a));
            let sum = a.polynomial().scaled(&of_a).plus(&b.polynomial().scaled(&of_b));
            let parts =
                vec![Part::of(Sparse::constant(of_a), a), Part::of(Sparse::constant(of_b), b)];
            let fact = Fact::sum(problem.is(&sum, a.sign().plus(b.sign())), parts);
            if !problem.has_whole_atoms(&sum) {
                open.push(fact);
            } else if !guess.meets(&fact.claim, false, state, effort)? {
                found.push(fact);
            }
        }
    }
    Ok(found)
}
