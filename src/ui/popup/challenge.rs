//! The wait while a challenge is made.

use super::wait::Wait;
use crate::game::Level;
use crate::ui::destination::Destination;
use crate::ui::job::Job;
use crate::ui::opening::Opening;
use crate::ui::screen::Context;

/// Opens the level once it is made.
pub(crate) fn make_challenge(cx: &mut Context, make: impl FnOnce() -> Level + Send + 'static) {
    let title = "Making a challenge, and proving that it can be won";
    let job = Job::start(cx, |_| Ok(Opening::Level(make(), None)));
    cx.open(Wait::new(title, job, cx, |opening, cx| {
        cx.go(Destination::Play(opening))
    }));
}
