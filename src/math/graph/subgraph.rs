//! Finding a copy of one graph in another, which may have more edges among those vertices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::polygon::{Absence, around, cycle_of};
use super::{Forest, Network};
use crate::budget;
use crate::math::Result;

pub enum Obstacle {
    /// The pattern has more vertices of at least this degree than the host.
    Degree {
        degree: usize,
        needed: usize,
        present: usize,
    },
    /// This closed walk of the pattern is odd, and the host is bipartite.
    OddCycle(Vec<usize>),
    /// The pattern is a cycle, and the host has none of its length.
    Cycle(Absence),
    Exhaustion,
}

/// For each vertex of the pattern, its place in the host.
pub fn find_copy(pattern: &Network, host: &Network) -> Result<Result<Vec<usize>, Obstacle>> {
    if pattern.order() <= host.order() && pattern.edges().iter().all(|&(u, v)| host.has_edge(u, v))
    {
        return Ok(Ok((0..pattern.order()).collect()));
    }
    // Degrees and odd cycles may rule a copy out without a search.
    let degrees =
        |network: &Network| Vec::from_iter((0..network.order()).map(|v| network.degree(v)));
    let (needs, offers) = (degrees(pattern), degrees(host));
    if let Some(degree) = scarce_degree(needs.clone(), offers.clone()) {
        let count = |degrees: &[usize]| degrees.iter().filter(|&&other| other >= degree).count();
        return Ok(Err(Obstacle::Degree {
            degree,
            needed: count(&needs),
            present: count(&offers),
        }));
    }
    if let Some(cycle) = Forest::of(pattern)?.odd_cycle(pattern)
        && Forest::of(host)?.odd_cycle(host).is_none()
    {
        return Ok(Err(Obstacle::OddCycle(cycle)));
    }
    // A cycle has a quicker search of its own.
    if let Some(order) = around(pattern) {
        let mut image = vec![0; order.len()];
        let found = cycle_of(order.len(), host)?.map_err(Obstacle::Cycle);
        return Ok(found.map(|cycle| {
            order.into_iter().zip(cycle).for_each(|(v, place)| image[v] = place);
            image
        }));
    }
    backtrack(pattern, host, &needs, &offers)
}

/// Tries every placing. `needs` and `offers` are the degrees in the pattern and in the host.
fn backtrack(
    pattern: &Network,
    host: &Network,
    needs: &[usize],
    offers: &[usize],
) -> Result<Result<Vec<usize>, Obstacle>> {
    let (order, everywhere) = (placing_order(pattern), Vec::from_iter(0..host.order()));
    let (mut image, mut is_taken) = (vec![None; pattern.order()], vec![false; host.order()]);
    // For each vertex placed so far, and the next, the places that have not been tried.
    let mut untried = vec![everywhere.iter()];
    while let Some(depth) = untried.len().checked_sub(1) {
        budget::poll()?;
        let v = order[depth];
        image[v].take().into_iter().for_each(|old: usize| is_taken[old] = false);
        // A place keeps the edges to what is placed, and has room around it for the rest.
        let fits = |&&place: &&usize| {
            let at = |w: usize| if w == v { Some(place) } else { image[w] };
            let unplaced = pattern.neighbours(v).iter().filter(|&&w| image[w].is_none()).count();
            !is_taken[place]
                && needs[v] <= offers[place]
                && pattern
                    .neighbours(v)
                    .iter()
                    .filter_map(|&w| at(w))
                    .all(|there| host.has_edge(place, there))
                && pattern
                    .predecessors(v)
                    .iter()
                    .filter_map(|&w| at(w))
                    .all(|there| host.has_edge(there, place))
                && host
                    .neighbours(place)
                    .iter()
                    .filter(|&&there| !is_taken[there])
                    .take(unplaced)
                    .count()
                    == unplaced
        };
        let Some(&place) = untried[depth].find(fits) else {
            untried.pop();
            continue;
        };
        (image[v], is_taken[place]) = (Some(place), true);
        let Some(&next) = order.get(depth + 1) else {
            return Ok(Ok(image.into_iter().flatten().collect()));
        };
        // The next vertex lies beside each of its placed neighbours; take the shortest such list.
        let after = pattern
            .predecessors(next)
            .iter()
            .filter_map(|&w| image[w])
            .map(|there| host.neighbours(there));
        let before = pattern
            .neighbours(next)
            .iter()
            .filter_map(|&w| image[w])
            .map(|there| host.predecessors(there));
        untried.push(
            after.chain(before).min_by_key(|places| places.len()).unwrap_or(&everywhere).iter(),
        );
    }
    Ok(Err(Obstacle::Exhaustion))
}

/// The first degree that is not met when both lists are paired from the top.
fn scarce_degree(mut needs: Vec<usize>, mut offers: Vec<usize>) -> Option<usize> {
    needs.sort_unstable();
    offers.sort_unstable();
    needs.into_iter().rev().find(|&need| offers.pop().is_none_or(|offer| offer < need))
}

/// Next comes the vertex with most edges to those before it, so that a wrong choice shows early.
fn placing_order(pattern: &Network) -> Vec<usize> {
    let n = pattern.order();
    let (mut ties, mut is_placed, mut order) = (vec![0; n], vec![false; n], Vec::new());
    let mut waiting: BinaryHeap<_> = (0..n).map(|v| (0, pattern.degree(v), Reverse(v))).collect();
    while let Some((_, _, Reverse(v))) = waiting.pop() {
        if !std::mem::replace(&mut is_placed[v], true) {
            order.push(v);
            for &w in pattern.neighbours(v).iter().chain(pattern.predecessors(v)) {
                ties[w] += 1;
                waiting.push((ties[w], pattern.degree(w), Reverse(w)));
            }
        }
    }
    order
}
