//! Has the store's changes written in the background, and tries again for as long as that fails.

use std::time::Duration;

use super::job::Job;
use super::screen::Context;
use crate::platform::Instant;
use crate::store::StoreError;

/// The pause after a failure doubles from the first of these to the second.
const PAUSES: (Duration, Duration) = (Duration::from_millis(500), Duration::from_secs(64));
/// Another game holds the lock for a moment at each of its saves, which is not worth a warning.
const QUIET_TRIES: u32 = 2;

#[derive(Default)]
pub(super) struct Saver {
    writing: Job<Result<(), StoreError>>,
    /// The last change that a try has covered.
    tried: Option<u64>,
    failures: u32,
    retry_at: Option<Instant>,
    /// The player has been told of a failure, and has changed nothing since.
    has_warned: bool,
}

impl Saver {
    /// True if there is something new to draw.
    pub(super) fn poll(&mut self, cx: &mut Context) -> bool {
        let outcome = self.writing.take();
        let has_news = outcome.is_some_and(|outcome| self.follow(outcome, cx));
        let unwritten = cx.store.last_unwritten();
        let is_new = unwritten != self.tried;
        if unwritten.is_none() {
            self.retry_at = None;
        } else if !self.writing.is_running()
            && (is_new || self.retry_at.is_some_and(|at| at <= cx.now))
        {
            self.has_warned &= !is_new;
            self.tried = unwritten;
            self.retry_at = None;
            let store = cx.store.clone();
            self.writing = Job::start(cx, move |_| Ok(store.flush()));
        }
        show_warnings(cx) | has_news
    }

    pub(super) fn wake_in(&self, now: Instant) -> Option<Duration> {
        self.retry_at.map(|at| at.saturating_duration_since(now))
    }

    fn follow(&mut self, outcome: Result<(), StoreError>, cx: &mut Context) -> bool {
        let Err(error) = outcome else {
            self.failures = 0;
            if self.has_warned {
                cx.notice = None;
                cx.tell("Your work is saved now.");
            }
            return std::mem::take(&mut self.has_warned);
        };
        let doublings = if error.is_locked() { 0 } else { self.failures };
        self.retry_at = Some(cx.now + PAUSES.1.min(PAUSES.0 * (1 << doublings.min(16))));
        self.failures += 1;
        if self.has_warned || error.is_locked() && self.failures <= QUIET_TRIES {
            return false;
        }
        self.has_warned = true;
        cx.warn(error);
        true
    }
}

/// Tells of stored files that could not be read. True if there were any.
pub(super) fn show_warnings(cx: &mut Context) -> bool {
    let warnings = cx.store.take_warnings();
    let Some((first, others)) = warnings.split_first() else {
        return false;
    };
    let earlier = cx.notice.take().filter(|notice| notice.is_warning);
    let mut text = earlier.map_or_else(String::new, |notice| notice.text + ". ") + first;
    match others {
        [] => {}
        [second] => text += &format!(". {second}"),
        _ => text += &format!(". {} more files could not be read either", others.len()),
    }
    cx.warn(text);
    true
}
