//! Minimum spanning forests. Equal weights are ranked by the edge's number, so both algorithms find the same one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;

use super::{Costs, Network};
use crate::budget;
use crate::math::{Result, Trace};

/// An edge that was looked at.
pub struct Choice {
    pub edge: usize,
    pub is_taken: bool,
}

/// The numbers of the edges, in the order in which they were taken.
pub fn kruskal(network: &Network, costs: &Costs, trace: &mut Trace<Choice>) -> Result<Vec<usize>> {
    let (mut pieces, mut taken) = (UnionFind::new(network.order()), Vec::new());
    for edge in costs.ranking(network.edges().len())? {
        budget::poll()?;
        if taken.len() + 1 == network.order() {
            break;
        }
        let (u, v) = network.edges()[edge];
        let is_taken = pieces.union(u, v);
        trace.record(|| Choice { edge, is_taken });
        taken.extend(is_taken.then_some(edge));
    }
    Ok(taken)
}

/// The edges in the order in which they were taken. Each component is grown from its first vertex.
pub fn prim(network: &Network, costs: &Costs) -> Result<Vec<usize>> {
    let ranking = costs.ranking(network.edges().len())?;
    let mut rank = vec![0; ranking.len()];
    ranking.iter().enumerate().for_each(|(place, &edge)| rank[edge] = place);
    let (mut is_inside, mut taken) = (vec![false; network.order()], Vec::new());
    for root in 0..network.order() {
        let mut border = BinaryHeap::from([Reverse((None, root))]);
        while let Some(Reverse((place, v))) = border.pop() {
            budget::poll()?;
            if !std::mem::replace(&mut is_inside[v], true) {
                taken.extend(place.map(|place: usize| ranking[place]));
                let leaving = network.steps(v).filter(|&(w, _)| !is_inside[w]);
                border.extend(leaving.map(|(w, edge)| Reverse((Some(rank[edge]), w))));
            }
        }
    }
    Ok(taken)
}
