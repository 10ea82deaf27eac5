//! Stops a line that takes longer than `--timeout`, or nearly all the memory.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::budget::Cancel;

/// How long cancelled work may take to notice, before the whole program gives up on it.
const GRACE: Duration = Duration::from_millis(1_500);
const ROUND: Duration = Duration::from_millis(10);

#[derive(Clone, Default)]
pub struct Watchdog {
    pub cancel: Cancel,
    pub limit: Option<Duration>,
    working_since: Arc<Mutex<Option<Instant>>>,
}

impl Watchdog {
    pub fn new(limit: Option<Duration>) -> Self {
        Self { limit, ..Self::default() }
    }

    fn working_since(&self) -> MutexGuard<'_, Option<Instant>> {
        self.working_since.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does one piece of work against the clock.
    pub fn timed<T>(&self, work: impl FnOnce() -> T) -> T {
        let note = |since: fn() -> Option<Instant>| self.limit.inspect(|_| *self.working_since() = since());
        note(|| Some(Instant::now()));
        let result = work();
        note(|| None);
        if self.cancel.is_raised() {
            self.cancel.lower();
        }
        result
    }

    /// Keeps watch from another thread until the work has ended. False if it did not stop when it was told to.
    pub fn watch(&self, has_ended: impl Fn() -> bool) -> bool {
        let limit = self.limit.unwrap_or(Duration::MAX);
        while !has_ended() {
            std::thread::sleep(ROUND);
            self.cancel.guard_memory();
            let elapsed = self.working_since().map_or(Duration::ZERO, |start| start.elapsed());
            if elapsed >= limit.saturating_add(GRACE) {
                return false;
            }
            if elapsed >= limit {
                self.cancel.raise();
            }
        }
        true
    }
}
