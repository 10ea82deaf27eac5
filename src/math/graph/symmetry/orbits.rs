//! The orbits of the automorphisms found so far.

use petgraph::unionfind::UnionFind;

/// A choice that has been dealt with closes its whole orbit.
pub struct Orbits {
    classes: UnionFind<usize>,
    /// For the representative of each orbit: its size, and the last round in which it was closed.
    facts: Vec<(usize, usize)>,
    round: usize,
}

impl Orbits {
    pub fn new(count: usize) -> Self {
        Self { classes: UnionFind::new(count), facts: vec![(1, 0); count], round: 1 }
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (one, other) =
            (self.facts[self.classes.find_mut(a)], self.facts[self.classes.find_mut(b)]);
        if self.classes.union(a, b) {
            self.facts[self.classes.find_mut(a)] = (one.0 + other.0, one.1.max(other.1));
        }
    }

    pub fn size(&self, member: usize) -> usize {
        self.facts[self.classes.find(member)].0
    }

    pub fn close(&mut self, member: usize) {
        self.facts[self.classes.find_mut(member)].1 = self.round;
    }

    pub fn is_closed(&self, member: usize) -> bool {
        self.facts[self.classes.find(member)].1 == self.round
    }

    pub fn reopen_all(&mut self) {
        self.round += 1;
    }
}
