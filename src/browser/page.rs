//! What the game asks of the page's script. `web/src/protocol.ts` has the same types.

use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::engine::Monitor;
use crate::platform::Instant;

/// The functions that the script lends.
pub struct Page {
    /// Milliseconds, from any origin.
    pub now: fn() -> f64,
    /// Suspends the task that calls it, if its time slice is used up.
    pub pause: fn(),
    /// Answers a question, which is JSON and may come with the contents of a file.
    pub ask: fn(&[u8], &[u8]) -> Vec<u8>,
}

static PAGE: OnceLock<Page> = OnceLock::new();

/// Must come before anything else.
pub fn connect(page: Page) {
    Monitor::pause_with(pause);
    PAGE.get_or_init(|| page);
    std::panic::set_hook(Box::new(|panic| {
        let text = &panic.to_string();
        Question::Panicked { text }.tell();
    }));
}

fn page() -> &'static Page {
    PAGE.get().expect("the page is connected first")
}

/// While one exists, no task is paused, so the task that made it runs alone. It is the storage's lock.
pub(super) struct Alone(());

static ALONE: AtomicUsize = AtomicUsize::new(0);

impl Alone {
    pub(super) fn new() -> Self {
        ALONE.fetch_add(1, Relaxed);
        Self(())
    }
}

impl Drop for Alone {
    fn drop(&mut self) {
        ALONE.fetch_sub(1, Relaxed);
    }
}

fn pause() {
    if ALONE.load(Relaxed) == 0 {
        (page().pause)();
    }
}

pub(super) fn now() -> Instant {
    Instant(Duration::from_secs_f64((page().now)() / 1000.0))
}

#[derive(Serialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
pub(super) enum Question<'a> {
    Today,
    Seed,
    Wake,
    Copy {
        text: &'a str,
    },
    Edit {
        text: &'a str,
    },
    /// The page's address, with the share code on it.
    Link {
        code: &'a str,
    },
    /// A copy of this page that opens on the share code.
    Page {
        code: &'a str,
    },
    /// Opens the picker of files.
    Pick,
    Panicked {
        text: &'a str,
    },
    /// A file's size and kind.
    About {
        path: &'a Path,
    },
    List {
        path: &'a Path,
    },
    Read {
        path: &'a Path,
        most: u64,
    },
    Write {
        path: &'a Path,
    },
    /// Offers a file as a download.
    Deliver {
        path: &'a Path,
    },
    Remove {
        path: &'a Path,
    },
}

impl Question<'_> {
    /// Asks now, sending `contents` too, and returns the raw answer.
    pub(super) fn with(&self, contents: &[u8]) -> Vec<u8> {
        let json = serde_json::to_vec(self).expect("every path came from text");
        (page().ask)(&json, contents)
    }

    pub(super) fn tell(&self) {
        self.with(&[]);
    }

    pub(super) fn answer<T: DeserializeOwned>(&self) -> T {
        serde_json::from_slice(&self.with(&[])).expect("the script answers in the agreed form")
    }
}
