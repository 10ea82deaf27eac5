//! Stops a line that takes longer than `--timeout` or nearly all the memory, or that a signal interrupts.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::interrupt::Interrupt;
use super::options::Options;
use crate::budget::{Cancel, Stop};

const ROUND: Duration = Duration::from_millis(10);
/// `timeout` and shells send a signal twice in a row. One that comes later than this means it.
const ECHO: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct Watchdog {
    pub cancel: Cancel,
    pub interrupt: Interrupt,
    limit: Duration,
    /// How long cancelled work may take to notice, before the whole program gives up on it.
    grace: Duration,
    working_since: Arc<Mutex<Option<Instant>>>,
}

impl Watchdog {
    pub fn new(options: &Options) -> Self {
        let has_much_to_lose =
            options.keep_going || options.session.is_some() || options.is_interactive();
        Self {
            cancel: Cancel::default(),
            interrupt: Interrupt::default(),
            limit: options.timeout.unwrap_or(Duration::MAX),
            grace: Duration::from_millis(if has_much_to_lose { 60_000 } else { 1_500 }),
            working_since: Arc::default(),
        }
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

    /// Why work was cancelled.
    pub fn reason(&self) -> String {
        if self.cancel.lacked_memory() {
            Stop::NoMemory.to_string()
        } else if self.interrupt.has_come() {
            Stop::Cancelled.to_string()
        } else {
            format!("stopped by the timeout of {} s", self.limit.as_secs_f64())
        }
    }

    /// Keeps watch from another thread until the work has ended, or did not stop when it was told to.
    pub fn watch(&self, has_ended: impl Fn() -> bool) {
        let mut interrupted: Option<Instant> = None;
        while !has_ended() {
            std::thread::sleep(ROUND);
            interrupted =
                self.interrupt.has_come().then(|| interrupted.unwrap_or_else(Instant::now));
            let patience = if self.interrupt.has_come_again() { ECHO } else { self.grace };
            if interrupted.is_some_and(|since| since.elapsed() > patience) {
                return;
            }
            let since = self.working_since();
            let Some(elapsed) = since.map(|start| start.elapsed()) else { continue };
            self.cancel.guard_memory();
            if elapsed >= self.limit.saturating_add(self.grace) {
                return;
            }
            if elapsed >= self.limit || interrupted.is_some() {
                self.cancel.raise();
            }
        }
    }
}
