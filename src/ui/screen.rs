//! What the app asks of every screen, and what it lends them. A screen opens others through the
//! context, so each is defined by the other.

use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::actions::{Action, Offer};

use super::keys::Keymap;
use super::theme::Theme;
use crate::platform::{Edited, Host, Input, Instant};
use crate::store::{Files, Store};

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

pub(crate) enum Request {
    Open(Box<dyn Screen>),
    Close,
}

type AfterEditing = Box<dyn FnOnce(Edited, &mut Context)>;

pub(crate) struct Notice {
    pub(crate) text: String,
    pub(crate) is_warning: bool,
}

pub(crate) struct Context {
    pub(crate) theme: Theme,
    pub(crate) keymap: Keymap,
    /// When false, nothing moves unless the player asks.
    pub(crate) motion: bool,
    pub(crate) home: Store,
    pub(crate) host: Arc<dyn Host>,
    /// The time of this poll. Screens read no other clock, so that tests can set it.
    pub(crate) now: Instant,
    /// While a screen is polled: another stands above it, so it may not close itself.
    pub(crate) is_covered: bool,
    /// Shown above the footer until the next key.
    pub(crate) notice: Option<Notice>,
    pub(crate) requests: Vec<Request>,
    /// Set while the player's own editor has a text.
    pub(super) after_editing: Option<AfterEditing>,
}

impl Context {
    pub(crate) fn open(&mut self, screen: impl Screen + 'static) {
        self.requests.push(Request::Open(Box::new(screen)));
    }

    pub(crate) fn files(&self) -> &Files {
        self.home.files()
    }

    /// Opens `text` in the player's own editor, and calls `done` when that has closed.
    pub(crate) fn edit_outside(
        &mut self,
        text: String,
        done: impl FnOnce(Edited, &mut Self) + 'static,
    ) {
        self.after_editing = Some(Box::new(done));
        self.host.edit(text);
    }

    /// Closes the top screen.
    pub(crate) fn close(&mut self) {
        self.requests.push(Request::Close);
    }

    /// A warning that is still showing is not replaced by news.
    pub(crate) fn tell(&mut self, text: impl Into<String>) {
        if !self.notice.as_ref().is_some_and(|notice| notice.is_warning) {
            self.notice = Some(Notice {
                text: text.into(),
                is_warning: false,
            });
        }
    }

    pub(crate) fn warn(&mut self, text: impl ToString) {
        self.notice = Some(Notice {
            text: text.to_string(),
            is_warning: true,
        });
    }

    /// Turns an error into a warning.
    pub(crate) fn attempt<T>(&mut self, result: Result<T, impl ToString>) -> Option<T> {
        result.map_err(|reason| self.warn(reason)).ok()
    }
}
