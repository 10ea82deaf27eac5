//! Shortest closed tours through all vertices.

mod branch;
mod candidates;
mod improve;
mod instance;
mod one_tree;
mod ring;
#[cfg(test)]
mod tests;

use branch::Brancher;
use improve::Improver;
use instance::Instance;
use one_tree::{OneTree, Schedule};

use super::{Network, hamilton};
use crate::budget;
use crate::math::random::Random;
use crate::math::{Result, Trace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    NearestNeighbour,
    AnyCycle,
    LocalSearch,
    Kicks(usize),
}

/// A stage of the search, with the closed walk that it ended on.
pub type Step = (Stage, Vec<usize>);

/// What is asked of a graph with at least three vertices.
pub struct Problem<'a> {
    pub network: &'a Network,
    /// By the number of the edge, and below 2^100 in size.
    pub weight: &'a dyn Fn(usize) -> i128,
    /// If not, each weight is less than 1 from the truth.
    pub is_exact: bool,
    pub wants_optimum: bool,
}

pub struct Solution {
    /// Closed walks from the first vertex. There are several only if rounding cannot tell which is the shortest.
    pub tours: Vec<Vec<usize>>,
    /// Held and Karp's: no tour weighs less.
    pub lower_bound: i128,
    /// How many cases branch and bound looked at.
    pub cases: usize,
}

/// `None` if no cycle passes through every vertex.
pub fn solve(problem: &Problem, trace: &mut Trace<Step>) -> Result<Option<Solution>> {
    let instance = &Instance::new(problem.network, problem.weight, problem.is_exact)?;
    let n = instance.nodes;
    let mut note = |stage, cycle: &[usize]| {
        if instance.is_possible(instance.length(cycle)) {
            trace.record(|| (stage, instance.walk_of(cycle)));
        }
    };
    let nearest: Vec<Vec<usize>> =
        (0..n).map(|u| candidates::all_around(instance, u)).collect::<Result<_>>()?;
    let start = nearest_neighbour(instance);
    note(Stage::NearestNeighbour, &start);
    let mut improver = Improver::new(instance, &nearest, start)?;
    if !instance.is_possible(improver.length) {
        let Ok(walk) = hamilton::hamilton_cycle(problem.network)? else { return Ok(None) };
        note(Stage::AnyCycle, &instance.cycle_of(&walk));
        improver = Improver::new(instance, &nearest, instance.cycle_of(&walk))?;
    }
    note(Stage::LocalSearch, improver.cycle());

    let rounds = (500_000_000 / (n * n)).clamp(100, 100 * n);
    let schedule = Schedule { rounds, first_step: 0.1, patience: 20, weight: 0.1 };
    let tree = OneTree::ascend(instance, &instance.costs, &vec![0; n], improver.length, &schedule)?;
    let candidates = candidates::with_tree_edges(instance, &tree, &nearest)?;

    let start = if tree.is_tour() { tree.cycle() } else { improver.cycle().to_vec() };
    let mut improver = Improver::new(instance, &candidates, start)?;
    let (mut random, mut kicks, most) = (Random::new(0), 0, (n * n / 4).min(1000 + 2 * n));
    while kicks < most && tree.bound <= improver.length - instance.margin.max(1) {
        budget::progress(kicks, if problem.wants_optimum { 2 * most } else { most })?;
        improver.kick(&mut random)?;
        kicks += 1;
    }
    note(Stage::Kicks(kicks), improver.cycle());

    let lower_bound = instance.least_weight(tree.bound);
    if !problem.wants_optimum || tree.bound > improver.length - instance.margin {
        return Ok(Some(Solution {
            tours: vec![instance.walk_of(improver.cycle())],
            lower_bound,
            cases: 0,
        }));
    }
    let brancher = Brancher::solve(instance, improver.cycle(), &tree.penalties)?;
    Ok(Some(Solution {
        cases: brancher.cases,
        tours: brancher.tours.into_keys().collect(),
        lower_bound,
    }))
}

/// Always goes on to the nearest node not yet seen, if need be along an edge that is missing.
fn nearest_neighbour(instance: &Instance) -> Vec<usize> {
    let mut cycle: Vec<usize> = (0..instance.nodes).collect();
    for done in 1..cycle.len() {
        // In a doubled instance, arriving and leaving alternate.
        let next = (done..cycle.len())
            .min_by_key(|&place| (instance.cost(cycle[done - 1], cycle[place]), cycle[place] % 2));
        cycle.swap(done, next.unwrap_or(done));
    }
    cycle
}
