//! The limits of the language, and the cancel flag that every long loop polls.

mod cgroup;
#[cfg(test)]
pub mod fuse;
mod memory;
mod sort;

pub use memory::{afford, gather, grow, room_for};
pub use sort::sort_by;

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize, Ordering};
use std::thread::{self, JoinHandle};

/// Why a computation was stopped from outside its mathematics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("interrupted")]
    Cancelled,
    #[error("past the limit of {}", .0.description())]
    Past(Limit),
    #[error("there is not enough memory for this")]
    NoMemory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Digits,
    Nesting,
    Calls,
    Entries,
    FileBytes,
}

impl Limit {
    pub const fn most(self) -> usize {
        match self {
            Self::Digits | Self::Entries => 10_000_000,
            Self::Nesting => 1_000,
            Self::Calls => 10_000,
            Self::FileBytes => 256 << 20,
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Digits => "10 million digits in one number",
            Self::Nesting => "1,000 levels of nesting",
            Self::Calls => "10,000 nested calls",
            Self::Entries => "10 million terms or entries",
            Self::FileBytes => "256 MiB in one file or text",
        }
    }

    #[inline(always)]
    pub fn check(self, amount: usize) -> Result<(), Stop> {
        if amount <= self.most() { Ok(()) } else { Err(Stop::Past(self)) }
    }
}

/// Refuses a number of about `2^log2` before it is computed.
pub fn check_magnitude(log2: f64) -> Result<(), Stop> {
    let digits = log2 * std::f64::consts::LOG10_2;
    // The margin keeps rounding from letting in 10^(10^7), which has one digit too many.
    if digits < Limit::Digits.most() as f64 - 1e-6 {
        Ok(())
    } else {
        Err(Stop::Past(Limit::Digits))
    }
}

/// A flag that one thread raises to stop the work of another.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    is_raised: AtomicBool,
    lacks_memory: AtomicBool,
    /// 0 while it is not known, else one more than the percentage.
    progress: AtomicU8,
}

/// How many flags are up. While none is, which is nearly always, `poll` need not look for its thread's own.
static RAISED: AtomicUsize = AtomicUsize::new(0);

impl Shared {
    fn lower(&self) {
        RAISED.fetch_sub(
            usize::from(self.is_raised.swap(false, Ordering::Relaxed)),
            Ordering::Relaxed,
        );
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.lower();
    }
}

impl Cancel {
    pub fn raise(&self) {
        RAISED.fetch_add(
            usize::from(!self.0.is_raised.swap(true, Ordering::Relaxed)),
            Ordering::Relaxed,
        );
    }

    pub fn lower(&self) {
        self.0.lower();
    }

    /// Raises the flag if memory is running out. Whoever waits for the work calls this now and then.
    pub fn guard_memory(&self) {
        if memory::is_short() {
            self.0.lacks_memory.store(true, Ordering::Relaxed);
            self.raise();
        }
    }

    /// Whether that has happened since this was last asked.
    pub fn lacked_memory(&self) -> bool {
        self.0.lacks_memory.swap(false, Ordering::Relaxed)
    }

    pub fn is_raised(&self) -> bool {
        self.0.is_raised.load(Ordering::Relaxed)
    }

    /// How many percent of the work are done, if it has said so.
    pub fn progress(&self) -> Option<u8> {
        self.0.progress.load(Ordering::Relaxed).checked_sub(1)
    }
}

thread_local! {
    static CANCEL: RefCell<Option<Cancel>> = const { RefCell::new(None) };
    /// Where the stack starts, and how much of it recursion may use.
    static STACK: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
}

/// Fails once this thread's work has been cancelled.
#[inline(always)]
#[cfg_attr(test, track_caller)]
pub fn poll() -> Result<(), Stop> {
    #[cfg(test)]
    fuse::burn()?;
    if RAISED.load(Ordering::Relaxed) == 0 { Ok(()) } else { poll_own() }
}

#[cold]
fn poll_own() -> Result<(), Stop> {
    let raised = CANCEL.with_borrow(|cancel| cancel.as_ref().is_some_and(Cancel::is_raised));
    if raised { Err(Stop::Cancelled) } else { Ok(()) }
}

/// Does work to its end even if the thread is cancelled. That is for work that cannot fail and whose result is
/// kept, where a step that took the interruption for a failure would leave a wrong value for good.
pub fn shielded<T>(work: impl FnOnce() -> T) -> T {
    let cancel = CANCEL.take();
    #[cfg(test)]
    let work = || fuse::after(u64::MAX, work).0;
    let result = work();
    CANCEL.set(cancel);
    result
}

/// `poll` for a loop that knows how far it is, which the screen then shows.
#[cfg_attr(test, track_caller)]
pub fn progress(done: usize, total: usize) -> Result<(), Stop> {
    let percent = (done.saturating_mul(100) / total.max(1)).min(100) as u8;
    CANCEL.with_borrow(|cancel| {
        cancel.iter().for_each(|cancel| cancel.0.progress.store(percent + 1, Ordering::Relaxed))
    });
    poll()
}

/// `progress` for a loop of very quick steps: a long one reports only at every 64th.
#[inline]
#[cfg_attr(test, track_caller)]
pub fn step(done: usize, total: usize) -> Result<(), Stop> {
    if total < 1 << 13 || done.is_multiple_of(64) { progress(done, total) } else { Ok(()) }
}

/// Both results. If the numbers have so many bits that it pays, the first is found on a thread of its own,
/// which obeys the same flag. It has an ordinary stack, so the work must not recurse deeply.
pub fn both<A: Send, B>(
    bits: u64,
    first: &(dyn Fn() -> A + Sync),
    second: &dyn Fn() -> B,
) -> (A, B) {
    const WORTHWHILE_BITS: u64 = 100_000;
    if bits < WORTHWHILE_BITS {
        return (first(), second());
    }
    let cancel = CANCEL.with_borrow(Clone::clone);
    thread::scope(|scope| {
        let other = thread::Builder::new().spawn_scoped(scope, || {
            CANCEL.set(cancel);
            first()
        });
        let own = second();
        (other.ok().and_then(|other| other.join().ok()).unwrap_or_else(first), own)
    })
}

const STACK_BYTES: usize = 256 << 20;
/// Under a cap on address space, the screen's several threads make do with this much each.
const TIGHT_STACK_BYTES: usize = 64 << 20;

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// `poll` for recursive code: it also fails before the thread's stack would overflow.
#[inline(always)]
#[cfg_attr(test, track_caller)]
pub fn descend() -> Result<(), Stop> {
    match STACK.get() {
        Some((base, most)) if base.abs_diff(stack_position()) > most => {
            Err(Stop::Past(Limit::Calls))
        }
        _ => poll(),
    }
}

/// Starts `work` on a thread that obeys `cancel` and has stack for the deepest input that the limits allow.
pub fn spawn<T: Send + 'static>(
    cancel: Cancel,
    work: impl FnOnce() -> T + Send + 'static,
) -> std::io::Result<JoinHandle<T>> {
    let bytes = if memory::has_addresses_for(5 * STACK_BYTES / 2) {
        STACK_BYTES
    } else {
        TIGHT_STACK_BYTES
    };
    thread::Builder::new().stack_size(bytes).spawn(move || {
        CANCEL.set(Some(cancel));
        // The rest is for the recursions that the nesting limit bounds, and that therefore do not check.
        STACK.set(Some((stack_position(), bytes / 16 * 13)));
        work()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_raised_flag_stops_a_loop() {
        let cancel = Cancel::default();
        let worker =
            spawn(cancel.clone(), || std::iter::repeat_with(poll).find_map(Result::err)).unwrap();
        cancel.raise();
        assert_eq!(worker.join().unwrap(), Some(Stop::Cancelled));
    }

    #[test]
    fn a_shield_holds_only_while_it_lasts() {
        let cancel = Cancel::default();
        cancel.raise();
        let worker = spawn(cancel, || (shielded(poll), poll())).unwrap();
        assert_eq!(worker.join().unwrap(), (Ok(()), Err(Stop::Cancelled)));
    }

    #[test]
    fn endless_recursion_meets_a_limit() {
        fn dive(depth: usize) -> Result<usize, Stop> {
            descend()?;
            let ballast = std::hint::black_box([depth; 512]);
            Ok(dive(depth + 1)? + ballast[0])
        }
        let worker = spawn(Cancel::default(), || dive(0)).unwrap();
        assert_eq!(worker.join().unwrap(), Err(Stop::Past(Limit::Calls)));
    }
}
