//! How far a playing film has come, at the player's pace.

use std::time::Duration;

use crate::explain::film::READING_PACE;
use crate::platform::Instant;
use crate::ui::screen::Context;

/// Times in the film are in milliseconds.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    since: Instant,
    /// Where the film was then.
    from: u32,
    /// In words a minute.
    pace: u32,
}

impl Clock {
    pub(super) fn start(from: u32, cx: &Context) -> Self {
        Self {
            since: cx.now,
            from,
            pace: cx.pace,
        }
    }

    /// Where the film is now. A change of pace holds from here on, so that the film does not jump.
    pub(super) fn read(&mut self, cx: &Context) -> u32 {
        let passed = cx.now.saturating_duration_since(self.since) * self.pace / READING_PACE;
        let time = self
            .from
            .saturating_add(passed.as_millis().try_into().unwrap_or(u32::MAX));
        if self.pace != cx.pace {
            *self = Self::start(time, cx);
        }
        time
    }

    /// When the film will come to `time`.
    pub(super) fn due(self, time: u32) -> Instant {
        self.since
            + Duration::from_millis(time.saturating_sub(self.from).into()) * READING_PACE
                / self.pace
    }
}
