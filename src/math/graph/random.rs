//! Random graphs, after Erdős, Rényi and Gilbert.

use super::Network;
use crate::budget::{self, Limit};
use crate::math::Result;
use crate::math::random::Random;

/// Each edge is present by this chance. The gaps between edges are drawn, so absent ones cost no time.
pub fn random_network(order: usize, chance: f64, random: &mut Random) -> Result<Network> {
    Limit::Entries.check(order)?;
    Limit::Entries.check((chance * (order * order.saturating_sub(1) / 2) as f64) as usize)?;
    let (mut edges, mut u, mut v) = (Vec::new(), 0usize, 1);
    while v < order && chance > 0.0 {
        budget::poll()?;
        u = u.saturating_add((random.fraction().ln() / (-chance).ln_1p()) as usize);
        while u >= v && v < order {
            (u, v) = (u - v, v + 1);
        }
        if v < order {
            edges.push((u, v));
            u += 1;
        }
    }
    Ok(Network::new(order, false, edges))
}
