//! Held and Karp's lower bound.
//!
//! A 1-tree spans the nodes but the first, which hangs on it by two edges. Every tour is one. A penalty on each node,
//! added to all its edges, changes every tour alike, but steers the lightest 1-tree toward degrees of 2.

use super::instance::Instance;
use crate::budget;
use crate::math::Result;
use crate::math::graph::Edge;

/// In a matrix of keys, which is otherwise that of the costs: an edge that every tour must use, and one that none may.
pub const FORCED: i64 = -(1 << 61);
pub const FORBIDDEN: i64 = 1 << 61;

#[derive(Clone)]
pub struct OneTree {
    /// Each node with its parent, parents first, from the root 1 on. The last two are the edges of node 0.
    pub edges: Vec<Edge>,
    pub degrees: Vec<i64>,
    pub penalties: Vec<i64>,
    /// No tour costs less. `i64::MAX` if there is no tour.
    pub bound: i64,
}

/// How long and how boldly the penalties are adjusted.
pub struct Schedule {
    pub rounds: usize,
    pub first_step: f64,
    /// The most that one 1-tree counts for in the average, at first.
    pub weight: f64,
    /// The step shrinks after this many rounds without a better bound.
    pub patience: usize,
}

impl OneTree {
    /// By Prim's algorithm.
    pub fn lightest(instance: &Instance, keys: &[i64], penalties: Vec<i64>) -> Self {
        let n = instance.nodes;
        let (mut edges, mut latest) = (Vec::with_capacity(n), 1);
        let mut outside: Vec<(i64, Edge)> = (2..n).map(|v| (i64::MAX, (v, 1))).collect();
        while !outside.is_empty() {
            let (row, penalty, mut nearest) =
                (&keys[latest * n..][..n], penalties[latest], (i64::MAX, 0));
            for (place, (distance, (v, parent))) in outside.iter_mut().enumerate() {
                let key = row[*v] + penalties[*v] + penalty;
                if key < *distance {
                    (*distance, *parent) = (key, latest);
                }
                if *distance < nearest.0 {
                    nearest = (*distance, place);
                }
            }
            let (_, edge) = outside.remove(nearest.1);
            edges.push(edge);
            latest = edge.0;
        }
        let mut others: Vec<usize> = (1..n).collect();
        others.select_nth_unstable_by_key(1, |&v| (keys[v] + penalties[v], v));
        edges.extend([(0, others[0]), (0, others[1])]);

        let mut degrees = vec![0; n];
        edges.iter().flat_map(|&(u, v)| [u, v]).for_each(|v| degrees[v] += 1);
        let bound = match edges.iter().any(|&(u, v)| keys[u * n + v] == FORBIDDEN) {
            true => i64::MAX,
            false => {
                let charges: i64 = degrees
                    .iter()
                    .zip(&penalties)
                    .map(|(degree, penalty)| (degree - 2) * penalty)
                    .sum();
                edges.iter().map(|&(u, v)| instance.cost(u, v)).sum::<i64>() + charges
            }
        };
        Self { edges, degrees, penalties, bound }
    }

    /// Raises the bound, aiming at the length of the best tour known, by Barahona and Anbil's volume algorithm.
    /// It steps from the best penalties along an average of the excess degrees, in which their zigzag cancels.
    pub fn ascend(
        instance: &Instance,
        keys: &[i64],
        start: &[i64],
        target: i64,
        schedule: &Schedule,
    ) -> Result<Self> {
        let mut best = Self::lightest(instance, keys, start.to_vec());
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let (mut drift, mut boldness, mut idle) = (best.excesses(), schedule.first_step, 0);
        let mut most_weight = schedule.weight;
        for _ in 0..schedule.rounds {
            budget::poll()?;
            if best.is_tour() || best.bound > target - instance.margin || boldness < 1e-7 {
                break;
            }
            let step =
                boldness * (target - best.bound).max(1) as f64 / dot(&drift, &drift).max(1e-6);
            let moved = |(&penalty, drift): (&i64, &f64)| {
                penalty.saturating_add((step * drift) as i64).clamp(-instance.huge, instance.huge)
            };
            let tree = Self::lightest(
                instance,
                keys,
                best.penalties.iter().zip(&drift).map(moved).collect(),
            );
            let excesses = tree.excesses();
            let (old, cross, new) =
                (dot(&drift, &drift), dot(&drift, &excesses), dot(&excesses, &excesses));
            // The weight that makes the average shortest, within limits.
            let weight = ((old - cross) / (old - 2.0 * cross + new).max(1e-6))
                .clamp(most_weight / 10.0, most_weight);
            drift
                .iter_mut()
                .zip(excesses)
                .for_each(|(drift, excess)| *drift += weight * (excess - *drift));
            idle += 1;
            if tree.bound > best.bound || tree.is_tour() {
                (best, idle) = (tree, 0);
                boldness = if cross >= 0.0 { (1.1 * boldness).min(2.0) } else { boldness };
            } else if idle == schedule.patience {
                (boldness, idle) = (0.66 * boldness, 0);
                most_weight = (0.9 * most_weight).max(1e-4);
            }
        }
        Ok(best)
    }

    fn excesses(&self) -> Vec<f64> {
        self.degrees.iter().map(|degree| (degree - 2) as f64).collect()
    }

    pub fn is_tour(&self) -> bool {
        self.degrees.iter().all(|&degree| degree == 2)
    }

    /// The nodes in order, if it `is_tour`.
    pub fn cycle(&self) -> Vec<usize> {
        let mut neighbour_sums = vec![0; self.degrees.len()];
        for &(u, v) in &self.edges {
            neighbour_sums[u] += v;
            neighbour_sums[v] += u;
        }
        let steps = std::iter::successors(self.edges.last().copied(), |&(u, v)| {
            Some((v, neighbour_sums[v] - u))
        });
        steps.take(self.degrees.len()).map(|(u, _)| u).collect()
    }

    /// For each `v`, by how much the bound rises if the edge from `u > 0` must be used: it pushes out the heaviest edge
    /// of the cycle that it closes.
    pub fn surcharges(&self, keys: &[i64], u: usize) -> Vec<i64> {
        let n = self.degrees.len();
        let key = |(a, b): Edge| keys[a * n + b] + self.penalties[a] + self.penalties[b];
        let (tree, hooks) = self.edges.split_at(n - 2);
        let (mut heaviest, mut ancestor) = (vec![None; n], u);
        (heaviest[0], heaviest[u]) = (Some(key(hooks[0]).max(key(hooks[1]))), Some(FORCED));
        for &(child, parent) in tree.iter().rev() {
            if child == ancestor {
                (heaviest[parent], ancestor) =
                    (heaviest[child].max(Some(key((child, parent)))), parent);
            }
        }
        for &(child, parent) in tree {
            heaviest[child] = heaviest[child].or(heaviest[parent].max(Some(key((child, parent)))));
        }
        (0..n).map(|v| (key((u, v)) - heaviest[v].unwrap_or(FORCED)).max(0)).collect()
    }
}
