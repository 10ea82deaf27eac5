//! Repeatable chance.

use super::Network;
use crate::budget::{self, Limit};
use crate::math::Result;

/// The SplitMix64 generator of Steele, Lea and Flood, with its state.
pub struct Dice(pub u64);

impl Dice {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// In (0, 1).
    pub fn fraction(&mut self) -> f64 {
        ((self.bits() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// Each edge is present by this chance. The gaps between edges are drawn, so absent ones cost no time.
    pub fn network(&mut self, order: usize, chance: f64) -> Result<Network> {
        Limit::Entries.check(order)?;
        Limit::Entries.check((chance * (order * order.saturating_sub(1) / 2) as f64) as usize)?;
        let (mut edges, mut u, mut v) = (Vec::new(), 0usize, 1);
        while v < order && chance > 0.0 {
            budget::poll()?;
            u = u.saturating_add((self.fraction().ln() / (-chance).ln_1p()) as usize);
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
}
