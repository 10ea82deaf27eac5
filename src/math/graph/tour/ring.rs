//! A cycle of nodes that is changed by reversing stretches of it, with a journal to take changes back.

pub struct Ring {
    order: Vec<usize>,
    places: Vec<usize>,
    /// The first place and the length of each stretch that was reversed.
    journal: Vec<(usize, usize)>,
}

impl Ring {
    pub fn new(order: Vec<usize>) -> Self {
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &node)| places[node] = place);
        Self { order, places, journal: Vec::new() }
    }

    pub fn order(&self) -> &[usize] {
        &self.order
    }

    #[inline]
    fn wrapped(&self, place: usize) -> usize {
        if place >= self.order.len() { place - self.order.len() } else { place }
    }

    #[inline]
    pub fn next(&self, node: usize, is_forward: bool) -> usize {
        self.order
            [self.wrapped(self.places[node] + if is_forward { 1 } else { self.order.len() - 1 })]
    }

    /// How many steps lead from one node to the other.
    #[inline]
    pub fn steps(&self, from: usize, to: usize, is_forward: bool) -> usize {
        let (from, to) = if is_forward { (from, to) } else { (to, from) };
        self.wrapped(self.places[to] + self.order.len() - self.places[from])
    }

    /// Reverses the stretch from `first` to `last` that `before` lies just outside of. Which way is forward may change.
    pub fn turn(&mut self, before: usize, first: usize, last: usize) {
        let (first, last) =
            if self.next(before, true) == first { (first, last) } else { (last, first) };
        let (n, length) = (self.order.len(), self.steps(first, last, true) + 1);
        let shorter = if 2 * length <= n {
            (self.places[first], length)
        } else {
            (self.wrapped(self.places[last] + 1), n - length)
        };
        self.reverse(shorter);
        self.journal.push(shorter);
    }

    fn reverse(&mut self, (start, length): (usize, usize)) {
        for offset in 0..length / 2 {
            let (left, right) =
                (self.wrapped(start + offset), self.wrapped(start + length - 1 - offset));
            let (a, b) = (self.order[left], self.order[right]);
            (self.order[left], self.order[right], self.places[a], self.places[b]) =
                (b, a, right, left);
        }
    }

    /// A moment to `undo` to.
    pub fn now(&self) -> usize {
        self.journal.len()
    }

    pub fn undo(&mut self, moment: usize) {
        while self.journal.len() > moment
            && let Some(stretch) = self.journal.pop()
        {
            self.reverse(stretch);
        }
    }

    pub fn forget(&mut self) {
        self.journal.clear();
    }
}
