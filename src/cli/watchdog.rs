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
        *self.working_since() = Some(Instant::now());
        let result = work();
        // The flag is raised only under this lock, so it cannot reach the next piece of work.
        let mut since = self.working_since();
        *since = None;
        self.cancel.lower();
        result
    }

    /// Keeps watch from another thread until the work has ended. False if it did not stop when it was told to.
    pub fn watch(&self, has_ended: impl Fn() -> bool) -> bool {
        let limit = self.limit.unwrap_or(Duration::MAX);
        while !has_ended() {
            std::thread::sleep(ROUND);
            let since = self.working_since();
            let Some(elapsed) = since.map(|start| start.elapsed()) else { continue };
            self.cancel.guard_memory();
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
