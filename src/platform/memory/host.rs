//! The host in memory: a fixed time and date, a perfect display, and real threads.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use jiff::civil::{Date, date};

use crate::platform::capabilities::{Capabilities, Depth, Font};
use crate::platform::host::{Host, Task};
use crate::platform::storage::Storage;
use crate::platform::threads::Threads;

pub(crate) struct MemoryHost {
    started: Instant,
    storage: Arc<dyn Storage>,
    data_folder: PathBuf,
    threads: Threads,
    pub(crate) clipboard: Mutex<String>,
    text_to_edit: Mutex<Option<String>>,
}

impl MemoryHost {
    /// Two hosts on one storage are two games open at once. `wakes` hears of each wake.
    pub(crate) fn new(storage: Arc<dyn Storage>, data_folder: &Path, wakes: Sender<()>) -> Self {
        Self {
            started: Instant::now(),
            storage,
            data_folder: data_folder.into(),
            threads: Threads::new(move || _ = wakes.send(())),
            clipboard: Mutex::default(),
            text_to_edit: Mutex::default(),
        }
    }

    /// Whether any task is still running.
    pub(crate) fn is_busy(&self) -> bool {
        self.threads.is_busy()
    }

    /// What the game last sent to the editor, once.
    #[cfg(test)]
    pub(crate) fn take_text_to_edit(&self) -> Option<String> {
        self.text_to_edit.lock().unwrap().take()
    }
}

impl Host for MemoryHost {
    fn now(&self) -> Instant {
        self.started
    }

    fn today(&self) -> Date {
        date(2026, 12, 25)
    }

    fn fresh_seed(&self) -> u64 {
        7
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities {
            depth: Depth::TrueColour,
            font: Font::Unicode,
            is_light: false,
            refuses_colour: false,
        }
    }

    fn storage(&self) -> Arc<dyn Storage> {
        self.storage.clone()
    }

    fn data_folder(&self) -> PathBuf {
        self.data_folder.clone()
    }

    fn working_folder(&self) -> PathBuf {
        "/".into()
    }

    fn home_folder(&self) -> Option<PathBuf> {
        None
    }

    fn spawn(&self, task: Task) {
        self.threads.spawn(task);
    }

    fn wake(&self) {
        self.threads.wake();
    }

    fn copy(&self, text: &str) {
        *self.clipboard.lock().unwrap() = text.into();
    }

    fn edit(&self, text: String) {
        *self.text_to_edit.lock().unwrap() = Some(text);
    }
}
