//! What all screens share.

use std::time::Instant;

use super::job::Workers;
use super::keys::Keymap;
use super::screen::Screen;
use super::theme::Theme;
use crate::files::Home;

pub(crate) enum Request {
    Open(Box<dyn Screen>),
    Close,
}

/// Text to edit in `$EDITOR`, and what to do with the result.
pub(crate) type Errand = (String, Box<dyn FnOnce(Result<String, String>, &mut Context)>);

pub(crate) struct Notice {
    pub(crate) text: String,
    pub(crate) is_warning: bool,
}

pub(crate) struct Context {
    pub(crate) theme: Theme,
    pub(crate) keymap: Keymap,
    /// When false, nothing moves unless the player asks.
    pub(crate) motion: bool,
    pub(crate) home: Home,
    pub(crate) workers: Workers,
    /// The time of this poll. Screens read no other clock, so that tests can set it.
    pub(crate) now: Instant,
    /// Shown above the footer until the next key.
    pub(crate) notice: Option<Notice>,
    pub(crate) requests: Vec<Request>,
    pub(crate) errand: Option<Errand>,
}

impl Context {
    pub(crate) fn open(&mut self, screen: impl Screen + 'static) {
        self.requests.push(Request::Open(Box::new(screen)));
    }

    /// Closes the top screen.
    pub(crate) fn close(&mut self) {
        self.requests.push(Request::Close);
    }

    /// A warning that is still showing is not replaced by news.
    pub(crate) fn tell(&mut self, text: impl Into<String>) {
        if !self.notice.as_ref().is_some_and(|notice| notice.is_warning) {
            self.notice = Some(Notice { text: text.into(), is_warning: false });
        }
    }

    pub(crate) fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_warning: true });
    }

    /// Turns an error into a warning.
    pub(crate) fn attempt<T>(&mut self, result: Result<T, String>) -> Option<T> {
        result.map_err(|reason| self.warn(reason)).ok()
    }
}
