//! Branch and bound on 1-trees: each case forces or forbids some edges, and ends when its bound reaches the best tour.

use std::collections::BTreeMap;

use super::instance::Instance;
use super::one_tree::{FORBIDDEN, FORCED, OneTree, Schedule};
use crate::budget;
use crate::math::graph::Edge;
use crate::math::{Error, Result};

const MOST_TIES: usize = 100_000;

pub struct Brancher<'a> {
    instance: &'a Instance,
    keys: Vec<i64>,
    /// For each node, how many of its edges are forced, and how many are not forbidden.
    forced: Vec<usize>,
    allowed: Vec<usize>,
    decided: Vec<Edge>,
    best: i64,
    /// The best closed walk and those that rounding cannot tell from it, with their lengths.
    pub tours: BTreeMap<Vec<usize>, i64>,
    pub cases: usize,
}

impl<'a> Brancher<'a> {
    /// Finds the best tours, given a good one and good penalties.
    pub fn solve(instance: &'a Instance, cycle: &[usize], penalties: &[i64]) -> Result<Self> {
        let n = instance.nodes;
        let mut brancher = Self {
            instance,
            keys: instance.costs.clone(),
            forced: vec![0; n],
            allowed: vec![n - 1; n],
            decided: Vec::new(),
            best: i64::MAX,
            tours: BTreeMap::new(),
            cases: 0,
        };
        brancher.record(cycle)?;
        for (u, v) in (0..n).flat_map(|u| (0..u).map(move |v| (u, v))) {
            match instance.cost(u, v) {
                ..0 => brancher.decide((u, v), FORCED),
                cost if cost == instance.huge => brancher.decide((u, v), FORBIDDEN),
                _ => {}
            }
        }
        brancher.search(penalties)?;
        Ok(brancher)
    }

    fn record(&mut self, cycle: &[usize]) -> Result<()> {
        let (length, margin) = (self.instance.length(cycle), self.instance.margin);
        if length < self.best {
            self.best = length;
            self.tours.retain(|_, other| *other <= length - margin);
        } else if self.is_hopeless(length) {
            return Ok(());
        }
        self.tours.insert(self.instance.walk_of(cycle), length);
        if self.tours.len() > MOST_TIES {
            return Err(Error::undecided(
                "which of over 100,000 nearly equal tours is the shortest; `tspapprox` gives one",
            ));
        }
        Ok(())
    }

    fn is_hopeless(&self, bound: i64) -> bool {
        bound > self.best - self.instance.margin
    }

    fn is_free(&self, (u, v): Edge) -> bool {
        u != v && !matches!(self.keys[u * self.instance.nodes + v], FORCED | FORBIDDEN)
    }

    fn set_key(&mut self, (u, v): Edge, key: i64) {
        let n = self.instance.nodes;
        (self.keys[u * n + v], self.keys[v * n + u]) = (key, key);
    }

    fn decide(&mut self, (u, v): Edge, verdict: i64) {
        self.set_key((u, v), verdict);
        self.decided.push((u, v));
        for node in [u, v] {
            if verdict == FORCED { self.forced[node] += 1 } else { self.allowed[node] -= 1 }
        }
    }

    fn undo(&mut self, moment: usize) {
        for (u, v) in self.decided.split_off(moment) {
            let was_forced = self.keys[u * self.instance.nodes + v] == FORCED;
            for node in [u, v] {
                if was_forced { self.forced[node] -= 1 } else { self.allowed[node] += 1 }
            }
            self.set_key((u, v), self.instance.cost(u, v));
        }
    }

    /// Draws the consequences of each node having two edges. False if one cannot.
    fn propagate(&mut self) -> bool {
        let (n, mut known) = (self.instance.nodes, usize::MAX);
        while std::mem::replace(&mut known, self.decided.len()) != self.decided.len() {
            for u in 0..n {
                let verdict = match (self.forced[u], self.allowed[u]) {
                    (3.., _) | (_, 0 | 1) => return false,
                    (2, 3..) => FORBIDDEN,
                    (0 | 1, 2) => FORCED,
                    _ => continue,
                };
                for v in 0..n {
                    if self.is_free((u, v)) {
                        self.decide((u, v), verdict);
                    }
                }
            }
        }
        true
    }

    /// Forbids the edges that would by themselves raise the bound too far.
    fn eliminate(&mut self, tree: &OneTree) {
        let mut doomed = Vec::new();
        for u in (1..self.instance.nodes).filter(|&u| self.forced[u] < 2) {
            let surcharges = tree.surcharges(&self.keys, u).into_iter().enumerate().take(u);
            let dear = surcharges.filter(|&(v, surcharge)| {
                self.is_free((u, v)) && self.is_hopeless(tree.bound + surcharge)
            });
            doomed.extend(dear.map(|(v, _)| (u, v)));
        }
        doomed.into_iter().for_each(|edge| self.decide(edge, FORBIDDEN));
    }

    /// Leaves its decisions for the caller to undo.
    fn search(&mut self, penalties: &[i64]) -> Result<()> {
        const SCHEDULE: Schedule =
            Schedule { rounds: 50, first_step: 0.3, patience: 5, weight: 0.3 };
        budget::descend()?;
        let mut penalties = penalties.to_vec();
        while self.propagate() {
            self.cases += 1;
            let tree =
                OneTree::ascend(self.instance, &self.keys, &penalties, self.best, &SCHEDULE)?;
            if tree.is_tour() && !self.is_hopeless(tree.bound) {
                self.record(&tree.cycle())?;
            }
            if self.is_hopeless(tree.bound) {
                break;
            }
            self.eliminate(&tree);
            let urgency = |&(u, v): &Edge| {
                (tree.degrees[u].max(tree.degrees[v]) > 2, self.instance.cost(u, v))
            };
            let Some(edge) =
                tree.edges.iter().copied().filter(|&edge| self.is_free(edge)).max_by_key(urgency)
            else {
                break;
            };
            let moment = self.decided.len();
            self.decide(edge, FORCED);
            self.search(&tree.penalties)?;
            self.undo(moment);
            self.decide(edge, FORBIDDEN);
            penalties = tree.penalties;
        }
        Ok(())
    }
}
