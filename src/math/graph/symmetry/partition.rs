//! Ordered partitions of the vertices: refining them until they are equitable, and taking that back.
//!
//! What happens depends only on places and counts, never on the names of vertices. So an isomorphism carries one
//! refinement into the other, and two that leave different traces cannot correspond.

use std::collections::VecDeque;

use super::shape::{Shape, Vertex};
use crate::budget;
use crate::math::Result;

/// An index into the order of the vertices. A cell is known by the place where it starts.
pub type Place = u32;

/// A hash for each cell that is used to split the others.
pub enum Trail<'a> {
    Record(&'a mut Vec<u64>),
    Expect(&'a [u64]),
}

impl Trail<'_> {
    fn accepts(&mut self, hash: u64) -> bool {
        match self {
            Self::Record(hashes) => hashes.push(hash),
            Self::Expect(hashes) => return hashes.split_off_first() == Some(&hash),
        }
        true
    }
}

fn mixed(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[derive(Clone, Copy, Default)]
struct Cell {
    size: u32,
    /// How many of its vertices the splitter has reached. They are gathered at its end.
    touched: u32,
    is_queued: bool,
}

#[derive(Clone, Copy, Default)]
struct Member {
    place: Place,
    cell: Place,
    /// The sum of the scrambled marks on the arcs from the splitter.
    count: u64,
}

/// A state to come back to.
#[derive(Clone, Copy, Default)]
pub struct Moment {
    splits: usize,
    singles: usize,
}

pub struct Partition<'a> {
    shape: &'a Shape,
    order: Vec<Vertex>,
    members: Vec<Member>,
    cells: Vec<Cell>,
    /// The cells that were split off, and those that became single, oldest first.
    splits: Vec<Place>,
    singles: Vec<Place>,
    queue: VecDeque<Place>,
    touched: Vec<Place>,
    splitter: Vec<Vertex>,
}

impl<'a> Partition<'a> {
    /// The coarsest equitable partition that keeps the colours apart from the other vertices, if it leaves that trail.
    pub fn new(shape: &'a Shape, trail: Trail) -> Result<Option<Self>> {
        let n = shape.order();
        let mut partition = Self {
            shape,
            order: (0..n as Vertex).collect(),
            members: (0..n as Place).map(|place| Member { place, ..Member::default() }).collect(),
            cells: vec![Cell::default(); n + 1],
            splits: Vec::new(),
            singles: Vec::new(),
            queue: VecDeque::new(),
            touched: Vec::new(),
            splitter: Vec::new(),
        };
        partition.cells[0].size = n as u32;
        partition.enqueue(0);
        if shape.plain_vertices < n {
            partition.split_off(0, shape.plain_vertices as Place);
            partition.enqueue(shape.plain_vertices as Place);
        }
        Ok(partition.refine(trail)?.then_some(partition))
    }

    pub fn order(&self) -> &[Vertex] {
        &self.order
    }

    pub fn cell(&self, cell: Place) -> &[Vertex] {
        &self.order[cell as usize..][..self.cells[cell as usize].size as usize]
    }

    pub fn cell_of(&self, v: Vertex) -> Place {
        self.members[v as usize].cell
    }

    pub fn is_single(&self, v: Vertex) -> bool {
        self.cells[self.cell_of(v) as usize].size == 1
    }

    pub fn now(&self) -> Moment {
        Moment { splits: self.splits.len(), singles: self.singles.len() }
    }

    pub fn cells_since(&self, moment: Moment) -> &[Place] {
        &self.splits[moment.splits..]
    }

    pub fn singles_since(&self, moment: Moment) -> &[Place] {
        &self.singles[moment.singles..]
    }

    /// Merges the cells again. The order within them is not restored.
    pub fn undo(&mut self, moment: Moment) {
        self.singles.truncate(moment.singles);
        for cell in self.splits.drain(moment.splits..).rev() {
            let cell = cell as usize;
            let (parent, size) =
                (self.members[self.order[cell - 1] as usize].cell, self.cells[cell].size);
            self.order[cell..][..size as usize]
                .iter()
                .for_each(|&v| self.members[v as usize].cell = parent);
            self.cells[parent as usize].size += size;
        }
    }

    /// Gives `v` a cell of its own and refines. False, with the work half done, if the trail is not the expected one.
    pub fn individualise(&mut self, v: Vertex, trail: Trail) -> Result<bool> {
        let cell = self.cell_of(v);
        let last = cell + self.cells[cell as usize].size - 1;
        self.put(v, last);
        self.split_off(cell, last);
        self.enqueue(last);
        self.refine(trail)
    }

    #[inline]
    fn put(&mut self, v: Vertex, place: Place) {
        let (former, other) = (self.members[v as usize].place, self.order[place as usize]);
        (self.order[former as usize], self.order[place as usize]) = (other, v);
        (self.members[other as usize].place, self.members[v as usize].place) = (former, place);
    }

    /// Makes a new cell of the end of `cell`, from `start` on.
    fn split_off(&mut self, cell: Place, start: Place) {
        let size = cell + self.cells[cell as usize].size - start;
        (self.cells[cell as usize].size, self.cells[start as usize].size) = (start - cell, size);
        self.order[start as usize..][..size as usize]
            .iter()
            .for_each(|&v| self.members[v as usize].cell = start);
        self.splits.push(start);
        self.singles
            .extend([cell, start].into_iter().filter(|&part| self.cells[part as usize].size == 1));
    }

    fn enqueue(&mut self, cell: Place) {
        if !std::mem::replace(&mut self.cells[cell as usize].is_queued, true) {
            self.queue.push_back(cell);
        }
    }

    fn refine(&mut self, mut trail: Trail) -> Result<bool> {
        let mut is_on_trail = true;
        while let Some(splitter) = self.queue.pop_front() {
            self.cells[splitter as usize].is_queued = false;
            if is_on_trail && self.splits.len() + 1 < self.order.len() {
                budget::poll()?;
                let hash = self.count_arcs_from(splitter);
                let mut touched = std::mem::take(&mut self.touched);
                touched.sort_unstable();
                let hash = touched.drain(..).fold(hash, |hash, cell| mixed(hash, self.split(cell)));
                self.touched = touched;
                is_on_trail = trail.accepts(hash);
            }
        }
        Ok(is_on_trail && !matches!(trail, Trail::Expect([_, ..])))
    }

    /// Arcs to single cells split nothing, and only go into the hash that it gives.
    fn count_arcs_from(&mut self, cell: Place) -> u64 {
        let mut hash = u64::from(cell);
        let (shape, mut splitter) = (self.shape, std::mem::take(&mut self.splitter));
        splitter.extend_from_slice(self.cell(cell));
        for v in splitter.drain(..) {
            for (head, mark) in shape.arcs(v) {
                let member = self.members[head as usize];
                if member.count == 0 {
                    let cell = &mut self.cells[member.cell as usize];
                    if cell.size == 1 {
                        hash = hash.wrapping_add(mixed(mixed(mark, member.cell.into()), mark));
                        continue;
                    }
                    cell.touched += 1;
                    let place = member.cell + cell.size - cell.touched;
                    if cell.touched == 1 {
                        self.touched.push(member.cell);
                    }
                    self.put(head, place);
                }
                // Sums that collide only weaken the refinement: every mapping is checked in the end.
                self.members[head as usize].count += mixed(mixed(0, mark), mark) >> 32 | 1;
            }
        }
        self.splitter = splitter;
        hash
    }

    /// Parts a touched cell by the counts, and tells how in a hash.
    fn split(&mut self, cell: Place) -> u64 {
        let Cell { size, touched, is_queued } = self.cells[cell as usize];
        self.cells[cell as usize].touched = 0;
        let reached = (cell + size - touched) as usize..(cell + size) as usize;
        let (members, vertices) = (&mut self.members, &mut self.order[reached.clone()]);
        if !vertices.is_sorted_by_key(|&v| members[v as usize].count) {
            vertices.sort_unstable_by_key(|&v| members[v as usize].count);
            vertices
                .iter()
                .zip(reached.clone())
                .for_each(|(&v, place)| members[v as usize].place = place as Place);
        }
        let (mut hash, older) = (u64::from(cell), self.splits.len());
        for place in reached.clone().rev() {
            let count = std::mem::take(&mut self.members[self.order[place] as usize].count);
            if place == reached.start || self.members[self.order[place - 1] as usize].count != count
            {
                hash = mixed(mixed(hash, count), place as u64);
                if place > cell as usize {
                    self.split_off(cell, place as Place);
                }
            }
        }
        // Hopcroft's rule: once a cell has served as a splitter, its largest part can tell nothing that the others don't.
        let parts = self.splits[older..].iter().copied().chain([cell]);
        let spared =
            if is_queued { None } else { parts.max_by_key(|&part| self.cells[part as usize].size) };
        for index in older..=self.splits.len() {
            let part = self.splits.get(index).copied().unwrap_or(cell);
            if Some(part) != spared {
                self.enqueue(part);
            }
        }
        hash
    }
}
