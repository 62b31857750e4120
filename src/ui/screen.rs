//! What the app asks of every screen, and the context that it lends them. Screens never hold each
//! other: they leave requests in the context, which the app follows once they have returned.

use std::any::Any;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::actions::{Action, Offer};
use super::destination::{Destination, Report};
use super::keys::Keymap;
use super::theme::Theme;
use crate::game::Vocabulary;
use crate::platform::{Edited, Host, Input, Instant};
use crate::store::{Files, Store};

pub(crate) trait Screen {
    /// The actions that it takes now, the most useful first: the footer shows as many as fit.
    fn offers(&self) -> Vec<Offer>;

    /// One of the actions on offer. `cx.go` and `cx.close` lead to other screens.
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

    /// The state that answers to its popups may change. See [`Context::answer`].
    fn lend(&mut self) -> Option<&mut dyn Any> {
        None
    }

    /// News from the screen that it opened. See [`Context::report`].
    fn receive(&mut self, _report: Report, _cx: &mut Context) {}

    /// The screens above it have closed.
    fn resume(&mut self, _cx: &mut Context) {}

    /// Saves whatever would be lost: it is closing, or the game may be about to end.
    fn persist(&mut self, _cx: &mut Context) {}
}

type Delivery = Box<dyn FnOnce(&mut [Box<dyn Screen>], &mut Context)>;
type AfterEditing = Box<dyn FnOnce(Edited, &mut Context)>;

pub(super) enum Request {
    Go(Box<Destination>),
    Open(Box<dyn Screen>),
    Close,
    Report(Report),
    Answer(Delivery),
}

/// The state of the topmost screen that lends an `S`.
pub(super) fn lent<S: Any>(screens: &mut [Box<dyn Screen>]) -> Option<&mut S> {
    screens
        .iter_mut()
        .rev()
        .find_map(|screen| screen.lend()?.downcast_mut())
}

pub(crate) struct Notice {
    pub(crate) text: String,
    pub(crate) is_warning: bool,
}

pub(crate) struct Context {
    pub(crate) theme: Theme,
    pub(crate) keymap: Keymap,
    /// When false, nothing moves unless the player asks.
    pub(crate) motion: bool,
    /// Of the film's captions, in words a minute.
    pub(crate) pace: u32,
    /// What the level that is open may show, and so its film, why and verdict.
    pub(crate) vocabulary: Vocabulary,
    pub(crate) store: Store,
    pub(crate) host: Arc<dyn Host>,
    /// The time of this poll. Screens read no other clock, so that tests can set it.
    pub(crate) now: Instant,
    /// While a screen is polled: another stands above it, so it may not close itself.
    pub(crate) is_covered: bool,
    /// Shown above the footer until the next key.
    pub(crate) notice: Option<Notice>,
    /// The folder of levels that was opened last, against which a download is marked.
    pub(crate) last_pack: Option<PathBuf>,
    pub(super) requests: VecDeque<Request>,
    /// Set while the player's own editor has a text.
    pub(super) after_editing: Option<AfterEditing>,
}

impl Context {
    /// Opens another screen above the top one.
    pub(crate) fn go(&mut self, destination: Destination) {
        self.requests.push_back(Request::Go(Box::new(destination)));
    }

    /// Opens a popup, or a screen that is part of the caller.
    pub(crate) fn open(&mut self, screen: impl Screen + 'static) {
        self.requests.push_back(Request::Open(Box::new(screen)));
    }

    /// Tells the screen beneath the top one. A screen that is about to close reports first.
    pub(crate) fn report(&mut self, report: Report) {
        self.requests.push_back(Request::Report(report));
    }

    /// Calls `then` on the state of the topmost screen that lends an `S`, if that is still open.
    /// An answer that needs no state takes `()`.
    pub(crate) fn answer<S: Any>(&mut self, then: impl FnOnce(&mut S, &mut Self) + 'static) {
        let deliver = |screens: &mut [Box<dyn Screen>], cx: &mut Self| {
            let nothing: &mut dyn Any = &mut ();
            if let Some(state) = nothing.downcast_mut().or_else(|| lent(screens)) {
                then(state, cx);
            }
        };
        self.requests.push_back(Request::Answer(Box::new(deliver)));
    }

    pub(crate) fn files(&self) -> &Files {
        self.store.files()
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
        self.requests.push_back(Request::Close);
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
