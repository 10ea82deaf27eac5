//! Lin and Kernighan's local search, restarted from small random kicks.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::instance::Instance;
use super::ring::Ring;
use crate::budget;
use crate::math::Result;
use crate::math::graph::Edge;
use crate::math::random::Random;

/// How many exchanges are tried at each depth of a chain.
const BREADTHS: [usize; 10] = [5, 2, 1, 1, 1, 1, 1, 1, 1, 1];

/// One link of a chain. With the tour open between `t1` and `t2`, it joins `t2` to `t3` and parts that from `t4`.
#[derive(Clone, Copy)]
struct Exchange {
    t3: usize,
    t4: usize,
    /// If `t4` follows `t3`, that leaves a loop, which is opened by joining `t4` to `t5` and parting that from `t6`.
    /// Two stretches then trade places without being reversed, which is all that a directed graph allows.
    rest: Option<Edge>,
    gain: i64,
}

pub struct Improver<'a> {
    instance: &'a Instance,
    /// For each node, the few that it is worth joining to.
    candidates: &'a [Vec<usize>],
    ring: Ring,
    pub length: i64,
    /// The nodes whose surroundings have changed.
    waiting: VecDeque<usize>,
    is_waiting: Vec<bool>,
    /// The present chain: the edges that it has added, which it may not remove, and all the nodes that it has touched.
    added: Vec<Edge>,
    touched: Vec<usize>,
    /// The best gain of closing the chain so far, with the ring's moment and the number of touched nodes then.
    best: (i64, usize, usize),
}

impl<'a> Improver<'a> {
    /// Starts by making the cycle locally optimal.
    pub fn new(
        instance: &'a Instance,
        candidates: &'a [Vec<usize>],
        cycle: Vec<usize>,
    ) -> Result<Self> {
        let mut improver = Self {
            instance,
            candidates,
            length: instance.length(&cycle),
            waiting: cycle.iter().copied().collect(),
            is_waiting: vec![true; cycle.len()],
            ring: Ring::new(cycle),
            added: Vec::new(),
            touched: Vec::new(),
            best: (0, 0, 0),
        };
        improver.settle()?;
        Ok(improver)
    }

    pub fn cycle(&self) -> &[usize] {
        self.ring.order()
    }

    fn wake_touched(&mut self) {
        let asleep = self
            .touched
            .drain(..)
            .filter(|&node| !std::mem::replace(&mut self.is_waiting[node], true));
        self.waiting.extend(asleep);
    }

    fn settle(&mut self) -> Result<()> {
        while let Some(t1) = self.waiting.pop_front() {
            budget::poll()?;
            self.is_waiting[t1] = false;
            for is_forward in [true, false] {
                let t2 = self.ring.next(t1, is_forward);
                (self.best.0, self.touched) = (0, vec![t1, t2]);
                self.added.clear();
                if self.extend(t1, t2, self.instance.cost(t1, t2), 0) {
                    let (gain, moment, touched) = self.best;
                    self.ring.undo(moment);
                    self.touched.truncate(touched);
                    self.length -= gain;
                    self.wake_touched();
                    break;
                }
            }
        }
        self.touched.clear();
        Ok(())
    }

    /// The exchanges that keep the gain above the best so far, the most promising first.
    fn exchanges(&self, t1: usize, t2: usize, gain: i64) -> Vec<Exchange> {
        let (ring, cost) = (&self.ring, |u, v| self.instance.cost(u, v));
        let is_forward = ring.next(t1, true) == t2;
        let may_part = |u, v| !self.added.contains(&(u, v)) && !self.added.contains(&(v, u));
        let mut found = Vec::new();
        for &t3 in &self.candidates[t2] {
            let gain = gain - cost(t2, t3);
            if gain <= self.best.0 || t3 == t1 || t3 == ring.next(t2, is_forward) {
                continue;
            }
            let t4 = ring.next(t3, !is_forward);
            if !self.instance.is_doubled && may_part(t3, t4) {
                found.push(Exchange { t3, t4, rest: None, gain: gain + cost(t3, t4) });
            }
            let (t4, loop_size) = (ring.next(t3, is_forward), ring.steps(t2, t3, is_forward));
            for &t5 in self.candidates[t4].iter().filter(|_| t4 != t1) {
                let (gain, t6) = (gain + cost(t3, t4) - cost(t4, t5), ring.next(t5, is_forward));
                if gain > self.best.0
                    && ring.steps(t2, t5, is_forward) < loop_size
                    && may_part(t3, t4)
                    && may_part(t5, t6)
                {
                    found.push(Exchange {
                        t3,
                        t4,
                        rest: Some((t5, t6)),
                        gain: gain + cost(t5, t6),
                    });
                }
            }
        }
        // One that closes with a gain is not to be missed.
        found.sort_by_key(|it| {
            Reverse((
                it.gain - cost(it.rest.map_or(it.t4, |(_, t6)| t6), t1) > self.best.0,
                it.gain,
            ))
        });
        found
    }

    /// Lengthens the chain. True if closing it somewhere gains; otherwise the ring is as it was.
    fn extend(&mut self, t1: usize, t2: usize, gain: i64, depth: usize) -> bool {
        let Some(&breadth) = BREADTHS.get(depth) else { return self.best.0 > 0 };
        for Exchange { t3, t4, rest, gain } in
            self.exchanges(t1, t2, gain).into_iter().take(breadth)
        {
            let (moment, added, touched) = (self.ring.now(), self.added.len(), self.touched.len());
            self.added.push((t2, t3));
            self.touched.extend([t3, t4]);
            match rest {
                None => self.ring.turn(t1, t2, t4),
                Some((t5, t6)) => {
                    self.ring.turn(t1, t2, t3);
                    self.ring.turn(t1, t3, t6);
                    self.ring.turn(t3, t5, t2);
                    self.added.push((t4, t5));
                    self.touched.extend([t5, t6]);
                }
            }
            let end = rest.map_or(t4, |(_, t6)| t6);
            let closed = gain - self.instance.cost(end, t1);
            if closed > self.best.0 {
                self.best = (closed, self.ring.now(), self.touched.len());
            }
            if self.extend(t1, end, gain, depth + 1) {
                return true;
            }
            self.ring.undo(moment);
            self.added.truncate(added);
            self.touched.truncate(touched);
        }
        self.best.0 > 0
    }

    /// Cuts four edges near one another and joins the stretches in the other order, which no chain undoes.
    /// The result is made locally optimal, and kept unless it is longer.
    pub fn kick(&mut self, random: &mut Random) -> Result<()> {
        let (start, before) = (random.below(self.instance.nodes), self.length);
        let mut wanderer = start;
        let mut cuts = [(); 4].map(|()| {
            for _ in 0..20 {
                let near = &self.candidates[wanderer];
                let along = self.ring.next(wanderer, random.below(2) == 0);
                wanderer = near.get(random.below(near.len() + 2)).copied().unwrap_or(along);
            }
            // The two nodes of a vertex stay together.
            let next = self.ring.next(wanderer, true);
            if self.instance.cost(wanderer, next) < 0 { next } else { wanderer }
        });
        cuts.sort_unstable_by_key(|&node| self.ring.steps(start, node, true));
        if cuts.windows(2).any(|pair| pair[0] == pair[1]) {
            return Ok(());
        }
        let ([a, b, c, d], [a2, b2, c2, d2]) = (cuts, cuts.map(|node| self.ring.next(node, true)));
        let total =
            |edges: [Edge; 4]| edges.iter().map(|&(u, v)| self.instance.cost(u, v)).sum::<i64>();
        self.length += total([(a, c2), (d, b2), (c, a2), (b, d2)])
            - total([(a, a2), (b, b2), (c, c2), (d, d2)]);
        self.ring.forget();
        for (before, first, last) in [(a, a2, d), (a, d, c2), (d, c, b2), (c, b, a2)] {
            self.ring.turn(before, first, last);
        }
        self.touched.extend([a, a2, b, b2, c, c2, d, d2]);
        self.wake_touched();
        self.settle()?;
        if self.length > before {
            self.ring.undo(0);
            self.length = before;
        }
        Ok(())
    }
}
