//! The few edges at each node that local search considers.

use super::instance::Instance;
use super::one_tree::OneTree;
use crate::budget;
use crate::math::Result;

/// Where an edge leads from `u`. Starting after `u` spreads ties over all nodes.
fn neighbours(instance: &Instance, u: usize) -> Vec<usize> {
    (u + 1..instance.nodes)
        .chain(0..u)
        .filter(|&v| (0..instance.huge).contains(&instance.cost(u, v)))
        .collect()
}

/// Adds the node with the least key, drops those that it `hides`, and repeats.
fn add_best<Key: Ord>(
    candidates: &mut Vec<usize>,
    mut open: Vec<usize>,
    count: usize,
    key: impl Fn(usize) -> Key,
    hides: impl Fn(usize, usize) -> bool,
) -> Result<()> {
    for _ in 0..count {
        budget::poll()?;
        let Some(best) = open.iter().copied().min_by_key(|&v| key(v)) else { break };
        if !candidates.contains(&best) {
            candidates.push(best);
        }
        open.retain(|&v| v != best && !hides(best, v));
    }
    Ok(())
}

/// The nearest nodes, and the nearest in each direction, which at the rim of a cluster lie in other clusters.
pub fn all_around(instance: &Instance, u: usize) -> Result<Vec<usize>> {
    let (mut candidates, cost) = (Vec::new(), |v| instance.cost(u, v));
    add_best(&mut candidates, neighbours(instance, u), 3, cost, |_, _| false)?;
    add_best(&mut candidates, neighbours(instance, u), 6, cost, |near, v| {
        instance.cost(near, v) < cost(v)
    })?;
    Ok(candidates)
}

/// Adds the edges that come nearest to fitting in the 1-tree, which a best tour mostly consists of (Helsgaun).
pub fn with_tree_edges(
    instance: &Instance,
    tree: &OneTree,
    around: &[Vec<usize>],
) -> Result<Vec<Vec<usize>>> {
    let mut all = around.to_vec();
    for (u, candidates) in all.iter_mut().enumerate().skip(1) {
        let surcharges = tree.surcharges(&instance.costs, u);
        add_best(
            candidates,
            neighbours(instance, u),
            5,
            |v| (surcharges[v], instance.cost(u, v)),
            |_, _| false,
        )?;
    }
    Ok(all)
}
