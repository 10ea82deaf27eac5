//! `--timeout`: stops a line that takes too long.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::budget::Cancel;

/// How long cancelled work may take to notice, before the whole program gives up on it.
const GRACE: Duration = Duration::from_millis(1_500);

#[derive(Clone, Default)]
pub struct Watchdog {
    pub cancel: Cancel,
    pub limit: Option<Duration>,
    shared: Arc<(Mutex<State>, Condvar)>,
}

#[derive(Default)]
struct State {
    working_since: Option<Instant>,
    is_done: bool,
}

impl Watchdog {
    pub fn new(limit: Option<Duration>) -> Self {
        Self { limit, ..Self::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.shared.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does one piece of work against the clock.
    pub fn timed<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.limit.is_none() {
            return work();
        }
        self.state().working_since = Some(Instant::now());
        let result = work();
        self.state().working_since = None;
        self.cancel.lower();
        result
    }

    pub fn dismiss(&self) {
        self.state().is_done = true;
        self.shared.1.notify_all();
    }

    /// Keeps watch from another thread until dismissed. False if the work did not stop when it was told to.
    pub fn watch(&self) -> bool {
        let Some(limit) = self.limit else { return true };
        let mut state = self.state();
        while !state.is_done {
            let elapsed = state.working_since.map_or(Duration::ZERO, |start| start.elapsed());
            if elapsed >= limit.saturating_add(GRACE) {
                return false;
            }
            if elapsed >= limit {
                self.cancel.raise();
            }
            let wait = limit.saturating_sub(elapsed).clamp(Duration::from_millis(5), Duration::from_secs(1));
            state = self.shared.1.wait_timeout(state, wait).unwrap_or_else(PoisonError::into_inner).0;
        }
        true
    }
}
