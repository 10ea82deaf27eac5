//! The weights and colours of graphs as ranks, which a map between them must keep.

use std::sync::Arc;

use crate::machine::Result;
use crate::math::graph::Network;
use crate::math::graph::symmetry::Decorated;
use crate::object::Object;
use crate::object::graph::{Graph, Weights};

pub fn decorated<'a>(graphs: &[&'a Graph]) -> Result<Vec<Decorated<'a>>> {
    let networks = graphs.iter().map(|graph| graph.network()).collect::<Result<Vec<_>, _>>()?;
    let is_weighted = graphs.iter().any(|graph| !graph.weights().is_unit());
    let mut weights = if is_weighted { weight_ranks(graphs)? } else { Vec::new() }.into_iter();
    let decorate = |(graph, network): (&&Graph, &'a Network)| {
        let colours =
            graph.colours().map(ranks).filter(|colours| colours.contains(&1)).unwrap_or_default();
        Decorated {
            network,
            weights: weights.by_ref().take(network.edges().len()).collect(),
            colours,
        }
    };
    Ok(graphs.iter().zip(networks).map(decorate).collect())
}

/// Numbers the distinct values in ascending order.
fn ranks<T: Ord>(values: &[T]) -> Vec<usize> {
    let mut distinct: Vec<&T> = values.iter().collect();
    distinct.sort_unstable();
    distinct.dedup();
    values.iter().map(|value| distinct.partition_point(|&other| other < value)).collect()
}

/// For the edges of all these graphs in turn, numbers that are equal just where the weights have equal values.
fn weight_ranks(graphs: &[&Graph]) -> Result<Vec<usize>> {
    let weights = || {
        graphs
            .iter()
            .flat_map(|graph| (0..graph.size() as usize).map(|edge| graph.weights().get(edge)))
    };
    if !graphs.iter().any(|graph| matches!(graph.weights(), Weights::Real(_))) {
        return Ok(ranks(&Vec::from_iter(
            weights().map(|weight| weight.as_integer().and_then(|n| n.to::<i64>())),
        )));
    }
    let weights: Arc<[Object]> = weights().collect();
    let costs = Weights::Real(weights.clone()).costs()?;
    let mut ranks = vec![0; weights.len()];
    for pair in costs.ranking(weights.len())?.windows(2) {
        ranks[pair[1]] =
            ranks[pair[0]] + usize::from(costs.of(pair[0]).is_below(costs.of(pair[1]))?);
    }
    Ok(ranks)
}
