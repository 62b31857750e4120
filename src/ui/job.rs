//! Slow work in the background, whose results a screen collects when it is polled.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::Duration;

use super::screen::Context;
use crate::engine::{Monitor, Stopped};

/// How often the progress of a long computation is redrawn.
pub(crate) const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

/// Dropping a job stops its work, so a screen that stores a new one cancels the last.
pub(crate) struct Job<T>(Option<(Arc<Monitor>, Receiver<T>)>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.stop();
    }
}

impl<T> Job<T> {
    /// Asks the work to end. What it still reports, such as its best so far, can be taken.
    pub(crate) fn stop(&self) {
        if let Some((monitor, _)) = &self.0 {
            monitor.stop();
        }
    }

    /// From 0 to 1, until the work has ended and [`Job::take`] has seen that.
    pub(crate) fn progress(&self) -> Option<f64> {
        self.0.as_ref().map(|(monitor, _)| monitor.progress())
    }

    pub(crate) fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// Puts the newest result in `slot`. False if there is none since the last call.
    pub(crate) fn take_into(&mut self, slot: &mut Option<T>) -> bool {
        let newest = self.take();
        let is_new = newest.is_some();
        *slot = newest.or(slot.take());
        is_new
    }

    /// The newest result since the last call.
    pub(crate) fn take(&mut self) -> Option<T> {
        let mut newest = None;
        while let Some((_, results)) = &self.0 {
            match results.try_recv() {
                Ok(result) => newest = Some(result),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => self.0 = None,
            }
        }
        newest
    }
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(
        cx: &Context,
        work: impl FnOnce(&Monitor) -> Result<T, Stopped> + Send + 'static,
    ) -> Self {
        Self::stream(cx, |monitor, report| {
            if let Ok(result) = work(monitor) {
                report(result);
            }
        })
    }

    /// For work that reports better and better results as it goes.
    pub(crate) fn stream(
        cx: &Context,
        work: impl FnOnce(&Monitor, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) -> Self {
        let monitor = Arc::new(Monitor::default());
        let (sender, results) = mpsc::channel();
        let theirs = monitor.clone();
        let host = cx.host.clone();
        cx.host.spawn(Box::new(move || {
            work(&theirs, &|result| {
                if sender.send(result).is_ok() {
                    host.wake();
                }
            });
        }));
        Self(Some((monitor, results)))
    }
}
