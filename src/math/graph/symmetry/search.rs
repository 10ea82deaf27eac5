//! The search for a way down the tree that leaves the same trail as a guide, and so maps the guide's leaf to its own.

use super::Effort;
use super::guide::Guide;
use super::orbits::Orbits;
use super::partition::Partition;
use super::shape::{Checker, Move, Shape, Vertex};
use crate::budget;
use crate::math::Result;

pub enum Outcome {
    Found(Vec<Move>),
    Failed,
    OutOfPatience,
}

/// What is searched for.
struct Goal<'a> {
    guide: &'a Guide,
    /// The graph that the guide comes from, unless that is the one being searched.
    source: Option<&'a Shape>,
    /// For an automorphism: what the single cells say so far.
    moves: Vec<Move>,
    /// Whether this is a side search for an automorphism to prune with, which starts no others.
    is_probe: bool,
}

/// Choices from one cell whose failure was costly. A sibling that an automorphism maps one of them to fails too.
#[derive(Default)]
struct Lessons {
    failures: Vec<(Guide, u64)>,
    /// Probing stops when it keeps finding nothing.
    hits: usize,
    misses: usize,
}

impl Lessons {
    fn do_pay(&self) -> bool {
        self.misses <= 4 + 4 * self.hits
    }
}

pub struct Search<'a> {
    shape: &'a Shape,
    partition: Partition<'a>,
    checker: Checker,
    pub automorphisms: Vec<Vec<Move>>,
    pub effort: Effort,
    /// The choices tried, not counting probes, and how many there may be.
    spent: u64,
    patience: u64,
}

impl<'a> Search<'a> {
    pub fn new(shape: &'a Shape, partition: Partition<'a>) -> Self {
        let (checker, effort) = (Checker::new(shape.order()), Effort::default());
        Self {
            shape,
            partition,
            checker,
            automorphisms: Vec::new(),
            effort,
            spent: 0,
            patience: u64::MAX,
        }
    }

    /// An isomorphism from the graph of the guide, within about `patience` choices.
    pub fn isomorphism(&mut self, source: &Shape, guide: &Guide, patience: u64) -> Result<Outcome> {
        let mut goal = Goal { guide, source: Some(source), moves: Vec::new(), is_probe: false };
        self.with_patience(patience, |search| search.explore(&mut goal, 0))
    }

    /// Finds generators of the whole group. Gives the vertices of a base, each with the size of its orbit under the
    /// automorphisms that fix the earlier ones.
    pub fn all_automorphisms(&mut self) -> Result<Vec<(Vertex, usize)>> {
        let guide = Guide::descend(&mut self.partition, None)?;
        let mut goal = Goal { guide: &guide, source: None, moves: Vec::new(), is_probe: false };
        let (mut orbits, mut base) = (Orbits::new(self.shape.order()), Vec::new());
        self.automorphisms.clear();
        for (depth, choice) in guide.choices.iter().enumerate().rev() {
            self.partition.undo(choice.before);
            let (mut lessons, chosen) = (Lessons::default(), choice.vertex as usize);
            orbits.reopen_all();
            orbits.close(chosen);
            for (left, &v) in
                guide.leaf[choice.cell as usize..][..choice.cell_size].iter().enumerate().rev()
            {
                if orbits.size(chosen) == choice.cell_size {
                    break;
                }
                if !orbits.is_closed(v as usize) {
                    let known = self.automorphisms.len();
                    if let Outcome::Found(moves) =
                        self.attempt(&mut goal, depth, v, &mut lessons, left)?
                    {
                        self.automorphisms.push(moves);
                    }
                    orbits.close(v as usize);
                    self.automorphisms[known..]
                        .iter()
                        .flatten()
                        .for_each(|&(a, b)| orbits.join(a as usize, b as usize));
                }
            }
            base.push((choice.vertex, orbits.size(chosen)));
        }
        base.reverse();
        Ok(base)
    }

    fn with_patience<T>(&mut self, patience: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.spent, self.patience);
        (self.spent, self.patience) = (0, patience);
        let result = work(self);
        (self.spent, self.patience) = before;
        result
    }

    /// Goes on from a partition that has matched the guide for `depth` choices.
    fn explore(&mut self, goal: &mut Goal, depth: usize) -> Result<Outcome> {
        budget::descend()?;
        let Some(choice) = goal.guide.choices.get(depth) else { return Ok(self.at_leaf(goal)) };
        let cell = self.partition.cell(choice.cell);
        // Equal hashes of unequal cells are not impossible.
        if cell.len() != choice.cell_size || self.partition.cell_of(cell[0]) != choice.cell {
            return Ok(Outcome::Failed);
        }
        // A mapping that moves little is found soonest.
        let first = if self.partition.cell_of(choice.vertex) == choice.cell {
            choice.vertex
        } else {
            cell[0]
        };
        let mut lessons = Lessons::default();
        match self.attempt(goal, depth, first, &mut lessons, choice.cell_size - 1)? {
            Outcome::Failed => self.explore_siblings(goal, depth, first, lessons),
            outcome => Ok(outcome),
        }
    }

    /// Tries the rest of the cell of `failed`: one vertex from each orbit of the automorphisms that keep the partition.
    fn explore_siblings(
        &mut self,
        goal: &mut Goal,
        depth: usize,
        failed: Vertex,
        mut lessons: Lessons,
    ) -> Result<Outcome> {
        let mut cell = self.partition.cell(self.partition.cell_of(failed)).to_vec();
        cell.sort_unstable();
        let index = |v: Vertex| cell.binary_search(&v).ok();
        let (mut orbits, mut known) = (Orbits::new(cell.len()), 0);
        index(failed).into_iter().for_each(|place| orbits.close(place));
        for (place, &v) in cell.iter().enumerate() {
            let keeps = |moves: &&Vec<Move>| {
                !moves.iter().any(|&(moved, _)| self.partition.is_single(moved))
            };
            let moves = self.automorphisms[known..].iter().filter(keeps).flatten();
            moves
                .filter_map(|&(a, b)| Some((index(a)?, index(b)?)))
                .for_each(|(a, b)| orbits.join(a, b));
            known = self.automorphisms.len();
            if orbits.is_closed(place) {
                self.effort.pruned += u64::from(v != failed);
                continue;
            }
            match self.attempt(goal, depth, v, &mut lessons, cell.len() - place - 1)? {
                Outcome::Failed => orbits.close(place),
                outcome => return Ok(outcome),
            }
        }
        Ok(Outcome::Failed)
    }

    /// Tries `v`, unless a probe shows it to be like a sibling that failed. `left` siblings are still to come.
    fn attempt(
        &mut self,
        goal: &mut Goal,
        depth: usize,
        v: Vertex,
        lessons: &mut Lessons,
        left: usize,
    ) -> Result<Outcome> {
        if lessons.do_pay() && !lessons.failures.is_empty() {
            for (guide, cost) in &lessons.failures {
                let mut probe = Goal { guide, source: None, moves: Vec::new(), is_probe: true };
                let patience = cost + 4 * guide.choices.len() as u64;
                if let Outcome::Found(moves) =
                    self.with_patience(patience, |search| search.choose(&mut probe, 0, v))?
                {
                    self.automorphisms.push(moves);
                    self.effort.pruned += 1;
                    lessons.hits += 1;
                    return Ok(Outcome::Failed);
                }
            }
            lessons.misses += 1;
        }
        let before = self.spent;
        let outcome = self.choose(goal, depth, v)?;
        let cost = self.spent - before;
        let is_costly = cost > 1
            && cost.saturating_mul(left as u64) > 2 * (goal.guide.choices.len() - depth) as u64;
        if matches!(outcome, Outcome::Failed) && is_costly && !goal.is_probe && lessons.do_pay() {
            let moment = self.partition.now();
            lessons.failures.push((Guide::descend(&mut self.partition, Some(v))?, cost));
            self.partition.undo(moment);
        }
        Ok(outcome)
    }

    /// Singles out `v` where the guide made its choice number `depth`, searches below, and takes it back.
    fn choose(&mut self, goal: &mut Goal, depth: usize, v: Vertex) -> Result<Outcome> {
        if self.spent >= self.patience {
            return Ok(Outcome::OutOfPatience);
        }
        self.spent += 1;
        self.effort.choices += 1;
        let (moment, older) = (self.partition.now(), goal.moves.len());
        let mut outcome = Outcome::Failed;
        if self.partition.individualise(v, goal.guide.trail(depth))? {
            if goal.source.is_none() {
                let pair = |&place: &u32| {
                    (goal.guide.leaf[place as usize], self.partition.order()[place as usize])
                };
                goal.moves.extend(
                    self.partition
                        .singles_since(moment)
                        .iter()
                        .map(pair)
                        .filter(|(v, image)| v != image),
                );
            }
            // Often the vertices that are not yet alone can simply stay, which spares the rest of the way down.
            let guess = (goal.moves.len() > older).then(|| self.checker.closed(&goal.moves));
            outcome =
                match guess.filter(|moves| self.checker.preserves(self.shape, self.shape, moves)) {
                    Some(moves) => Outcome::Found(moves),
                    None => self.explore(goal, depth + 1)?,
                };
        }
        goal.moves.truncate(older);
        self.partition.undo(moment);
        Ok(outcome)
    }

    /// An automorphism would have been guessed by now.
    fn at_leaf(&mut self, goal: &Goal) -> Outcome {
        let Some(source) = goal.source else { return Outcome::Failed };
        let moves: Vec<Move> =
            goal.guide.leaf.iter().copied().zip(self.partition.order().iter().copied()).collect();
        if self.checker.preserves(source, self.shape, &moves) {
            Outcome::Found(moves)
        } else {
            Outcome::Failed
        }
    }
}
