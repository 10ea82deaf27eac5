//! A bound on the work of a search. It counts steps and not time, so that `why` sees the same search again.

use std::cell::Cell;

use crate::budget;
use crate::math::{Error, Result};

pub struct Effort {
    left: Cell<usize>,
    question: &'static str,
}

impl Effort {
    /// `question` is what stays undecided when the steps run out.
    pub fn new(steps: usize, question: &'static str) -> Self {
        Self { left: Cell::new(steps), question }
    }

    pub fn spend(&self, steps: usize) -> Result<()> {
        budget::descend()?;
        self.left.set(self.left.get().saturating_sub(steps));
        if self.is_spent() { Err(Error::undecided(self.question)) } else { Ok(()) }
    }

    /// Keeps back a third of what is left, for whatever is tried next. It must be handed to `release` afterwards.
    pub fn reserve(&self) -> usize {
        let reserved = self.left.get() / 3;
        self.left.set(self.left.get() - reserved);
        reserved
    }

    pub fn release(&self, reserved: usize) {
        self.left.set(self.left.get() + reserved);
    }

    pub fn is_spent(&self) -> bool {
        self.left.get() == 0
    }
}
