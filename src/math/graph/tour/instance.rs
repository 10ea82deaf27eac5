//! A travelling salesman's problem as a full symmetric matrix of machine integers.

use num_integer::Integer as _;

use crate::budget;
use crate::math::graph::Network;
use crate::math::{Error, Result};

/// The matrix then takes 200 MB.
const MOST_NODES: usize = 5000;

/// A directed graph gets two nodes for each vertex `v`: one arrives at `2v` and leaves from `2v + 1`.
pub struct Instance {
    pub nodes: usize,
    pub is_doubled: bool,
    /// Row by row. Weights are shifted to start at 0, and scaled up so that penalties can be fine.
    pub costs: Vec<i64>,
    /// More than any tour costs. It is the cost of a missing edge, and minus that of the edge between a vertex's nodes.
    pub huge: i64,
    /// A tour matters if it is at least this much cheaper than the best. Below 0 where rounding may hide the order.
    pub margin: i64,
    /// A weight is `least + cost / step * divisor`, or if the margin is negative, more than that less 1.
    least: i128,
    step: i64,
    divisor: i128,
}

impl Instance {
    /// The weights go by the number of the edge. Unless they are exact, each is less than 1 from the truth.
    pub fn new(network: &Network, weight: impl Fn(usize) -> i128, is_exact: bool) -> Result<Self> {
        let is_doubled = network.is_directed();
        let nodes = network.order() << u8::from(is_doubled);
        if nodes > MOST_NODES {
            return Err(Error::invalid(
                "past the limit of 5,000 cities in a tour, or 2,500 in a directed graph",
            ));
        }
        let edges = || {
            network
                .edges()
                .iter()
                .enumerate()
                .filter(|(_, (u, v))| u != v)
                .map(|(k, &edge)| (edge, weight(k)))
        };
        let least = edges().map(|(_, weight)| weight).min().unwrap_or(0);
        let range = edges().map(|(_, weight)| weight - least).max().unwrap_or(0).max(1);
        let mut common = 0;
        edges().any(|(_, weight)| {
            common = (weight - least).gcd(&common);
            common == 1
        });
        // Sums of penalised huge costs must not overflow.
        let (room, common) = ((1 << 58) / (nodes * nodes) as i128, common.max(1));
        let (divisor, step, margin) = match room / (range / common) {
            step @ 1.. if is_exact => (common, step as i64, step as i64),
            _ => (range / room + 1, 1, -4 * nodes as i64),
        };
        let huge = (room as i64 + 8) * (nodes as i64 + 1);

        let mut costs = vec![huge; nodes * nodes];
        let mut set =
            |u: usize, v: usize, cost| (costs[u * nodes + v], costs[v * nodes + u]) = (cost, cost);
        for ((u, v), weight) in edges() {
            budget::poll()?;
            let cost = ((weight - least) / divisor) as i64 * step;
            if is_doubled { set(2 * u + 1, 2 * v, cost) } else { set(u, v, cost) }
        }
        (0..nodes / 2).filter(|_| is_doubled).for_each(|v| set(2 * v, 2 * v + 1, -huge));
        Ok(Self { nodes, is_doubled, costs, huge, margin, least, step, divisor })
    }

    #[inline]
    pub fn cost(&self, u: usize, v: usize) -> i64 {
        self.costs[u * self.nodes + v]
    }

    pub fn length(&self, cycle: &[usize]) -> i64 {
        cycle.iter().zip(cycle.iter().cycle().skip(1)).map(|(&u, &v)| self.cost(u, v)).sum()
    }

    /// What a tour of the graph would cost if all its edges had the least weight.
    pub fn floor(&self) -> i64 {
        if self.is_doubled { -self.huge * (self.nodes / 2) as i64 } else { 0 }
    }

    /// Whether a cycle of this length is a tour of the graph.
    pub fn is_possible(&self, length: i64) -> bool {
        length < self.floor() + self.huge
    }

    /// A weight that no tour of at least this cost falls below.
    pub fn least_weight(&self, cost: i64) -> i128 {
        let vertices = (self.nodes >> u8::from(self.is_doubled)) as i128;
        let steps = i128::from(num_integer::div_ceil((cost - self.floor()).max(0), self.step));
        steps * self.divisor + vertices * (self.least - i128::from(self.margin < 0))
    }

    pub fn cycle_of(&self, walk: &[usize]) -> Vec<usize> {
        if self.is_doubled {
            walk[1..].iter().flat_map(|&v| [2 * v, 2 * v + 1]).collect()
        } else {
            walk[1..].to_vec()
        }
    }

    /// The closed walk from the first vertex. Without directions it starts toward the lesser neighbour.
    pub fn walk_of(&self, cycle: &[usize]) -> Vec<usize> {
        let mut walk = cycle.to_vec();
        walk.rotate_left(cycle.iter().position(|&node| node == 0).unwrap_or(0));
        walk.push(0);
        if walk[1] > walk[self.nodes - 1] {
            walk.reverse();
        }
        if self.is_doubled { walk.iter().step_by(2).map(|node| node / 2).collect() } else { walk }
    }
}
