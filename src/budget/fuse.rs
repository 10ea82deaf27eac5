//! For tests: cancelling at a chosen moment, counted in polls, so that every run does the same, and watching the polls.

use std::cell::Cell;
use std::panic::Location;

use super::Stop;

pub type Observer = fn(&'static Location<'static>);

thread_local! {
    static POLLS_LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
    static OBSERVER: Cell<Option<Observer>> = const { Cell::new(None) };
}

#[track_caller]
pub(super) fn burn() -> Result<(), Stop> {
    if let Some(observer) = OBSERVER.get() {
        observer(Location::caller());
    }
    POLLS_LEFT.get().checked_sub(1).map(|left| POLLS_LEFT.set(left)).ok_or(Stop::Cancelled)
}

/// Runs `work`, which is cancelled from its poll number `polls` on. Also tells how many polls it passed.
pub fn after<T>(polls: u64, work: impl FnOnce() -> T) -> (T, u64) {
    let outer = POLLS_LEFT.replace(polls);
    (work(), polls - POLLS_LEFT.replace(outer))
}

/// Tells the observer of every poll on this thread from now on.
pub fn observe(observer: Observer) {
    OBSERVER.set(Some(observer));
}
