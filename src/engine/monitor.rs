//! How another thread follows a long computation, and stops it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The computation was stopped before it had a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

/// A browser has one thread, so there each look at a monitor lets other work have a turn.
/// No lock that other work takes may be held over one.
#[cfg(target_arch = "wasm32")]
static PAUSE: std::sync::OnceLock<fn()> = std::sync::OnceLock::new();

#[derive(Debug, Default)]
pub(crate) struct Monitor {
    stopped: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
    /// How often the work has called since it was stopped.
    #[cfg(test)]
    late_calls: AtomicU64,
}

impl Monitor {
    /// Runs `work` to its end.
    pub(crate) fn unstopped<T>(work: impl FnOnce(&Self) -> Result<T, Stopped>) -> T {
        work(&Self::default()).expect("nobody else holds the monitor")
    }

    pub(crate) fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    #[cfg(target_arch = "wasm32")]
    pub(crate) fn pause_with(pause: fn()) {
        PAUSE.get_or_init(|| pause);
    }

    pub(crate) fn is_stopped(&self) -> bool {
        #[cfg(target_arch = "wasm32")]
        if let Some(pause) = PAUSE.get() {
            pause();
        }
        #[cfg(test)]
        self.count_late_call();
        self.stopped.load(Relaxed)
    }

    pub(crate) fn check(&self) -> Result<(), Stopped> {
        if self.is_stopped() {
            Err(Stopped)
        } else {
            Ok(())
        }
    }

    /// Announces `steps` more steps of work.
    pub(crate) fn expect(&self, steps: u64) {
        self.total.fetch_add(steps, Relaxed);
    }

    pub(crate) fn advance(&self, steps: u64) {
        #[cfg(test)]
        self.count_late_call();
        self.done.fetch_add(steps, Relaxed);
    }

    /// Work that is stopped may finish the piece in hand, and no more.
    #[cfg(test)]
    fn count_late_call(&self) {
        if self.stopped.load(Relaxed) {
            let calls = self.late_calls.fetch_add(1, Relaxed);
            assert!(calls < 1_000_000, "the work goes on though it was stopped");
        }
    }

    /// The share of the announced work that is done, from 0 to 1.
    pub(crate) fn progress(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / self.total.load(Relaxed).max(1) as f64).min(1.0)
    }
}
