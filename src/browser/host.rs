//! The host for a game in a web page.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard};

use super::page::{self, Question};
use super::storage::PageStorage;
use crate::platform::{Capabilities, Date, Depth, Font, Host, Instant, Storage};

/// Slow work, which the script runs a slice at a time.
pub type Task = crate::platform::Task;

fn unstarted() -> MutexGuard<'static, VecDeque<Task>> {
    static TASKS: Mutex<VecDeque<Task>> = Mutex::new(VecDeque::new());
    TASKS.lock().expect("no task runs under the lock")
}

/// The oldest task that has not been started.
pub fn next_task() -> Option<Task> {
    unstarted().pop_front()
}

pub(super) struct BrowserHost;

impl Host for BrowserHost {
    fn now(&self) -> Instant {
        page::now()
    }

    fn today(&self) -> Date {
        let (year, month, day) = Question::Today.answer();
        Date::new(year, month, day).unwrap_or_default()
    }

    fn fresh_seed(&self) -> u64 {
        Question::Seed.answer()
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities {
            depth: Depth::TrueColour,
            font: Font::Unicode,
            // The script's first request corrects this.
            is_light: false,
            refuses_colour: false,
        }
    }

    fn storage(&self) -> Arc<dyn Storage> {
        Arc::new(PageStorage)
    }

    fn data_folder(&self) -> PathBuf {
        "turncoat".into()
    }

    fn working_folder(&self) -> PathBuf {
        self.data_folder()
    }

    fn home_folder(&self) -> Option<PathBuf> {
        None
    }

    fn spawn(&self, task: Task) {
        unstarted().push_back(task);
    }

    fn wake(&self) {
        Question::Wake.tell();
    }

    fn copy(&self, text: &str) {
        Question::Copy { text }.tell();
    }

    fn link(&self, code: &str) -> String {
        Question::Link { code }.answer()
    }

    fn page_opening(&self, code: &str) -> Option<Vec<u8>> {
        Some(Question::Page { code }.with(&[]))
    }

    fn edit(&self, text: String) {
        Question::Edit { text: &text }.tell();
    }

    fn pick_file(&self) -> bool {
        Question::Pick.tell();
        true
    }
}
