//! What the app asks of every screen.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::actions::{Action, Offer};
use super::context::Context;
use super::keys::Input;

pub(crate) trait Screen {
    /// The actions that it takes now, the most useful first: the footer shows as many as fit.
    fn offers(&self) -> Vec<Offer>;

    /// One of the actions on offer. `cx.open` and `cx.close` lead to other screens.
    fn act(&mut self, action: Action, cx: &mut Context);

    /// The area is at least 80 x 23: the whole window but for the footer.
    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context);

    /// The mouse, pasted text, and keys that are no action.
    fn input(&mut self, _input: Input, _cx: &mut Context) {}

    /// While true, keys that write or edit text are never actions.
    fn is_typing(&self) -> bool {
        false
    }

    /// A popup is drawn over the screen beneath it.
    fn is_popup(&self) -> bool {
        false
    }

    /// Collects finished jobs and follows `cx.now`. True if there is something new to draw.
    /// Screens beneath the top one are polled too.
    fn poll(&mut self, _cx: &mut Context) -> bool {
        false
    }

    /// How soon it wants a poll even if nothing happens. `None` lets the game sleep.
    fn wake_in(&self, _cx: &Context) -> Option<Duration> {
        None
    }

    /// The player has used `action`, on this screen or one above it.
    fn saw(&mut self, _action: Action) {}

    /// The screens above it have closed.
    fn resume(&mut self, _cx: &mut Context) {}

    /// Saves whatever would be lost: it is closing, or the game may be about to end.
    fn persist(&mut self, _cx: &mut Context) {}
}
