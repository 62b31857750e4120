//! The host for a game in a terminal.

use std::env;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use etcetera::BaseStrategy;
use etcetera::base_strategy::choose_native_strategy;

use super::capabilities;
use super::disk::Disk;
use super::event::Event;
use super::impatient::Impatient;
use crate::platform::{Capabilities, Date, Host, Storage, Task, Threads};

/// The longest that the disk may hold up one turn of the loop.
const DISK_PATIENCE: Duration = Duration::from_secs(2);

pub(super) struct NativeHost {
    pub(super) disk: Arc<Impatient>,
    events: Sender<Event>,
    threads: Threads,
    /// Not sent as an event, since the editor must open before any key that is already waiting.
    text_to_edit: Mutex<Option<String>>,
}

impl NativeHost {
    pub(super) fn new(events: Sender<Event>) -> Self {
        let wakes = events.clone();
        Self {
            disk: Arc::new(Impatient::new(Arc::new(Disk), DISK_PATIENCE)),
            events,
            threads: Threads::new(move || _ = wakes.send(Event::Wake)),
            text_to_edit: Mutex::default(),
        }
    }

    pub(super) fn text_to_edit(&self) -> MutexGuard<'_, Option<String>> {
        self.text_to_edit
            .lock()
            .expect("nothing panics under the lock")
    }
}

pub(super) fn data_folder() -> PathBuf {
    if let Some(chosen) = env::var_os("TURNCOAT_HOME").filter(|folder| !folder.is_empty()) {
        return chosen.into();
    }
    match choose_native_strategy() {
        Ok(folders) => folders.data_dir().join("turncoat"),
        Err(_no_home) => ".turncoat".into(),
    }
}

impl Host for NativeHost {
    fn now(&self) -> Instant {
        Instant::now()
    }

    fn today(&self) -> Date {
        jiff::ZonedDateTime::now().date()
    }

    fn fresh_seed(&self) -> u64 {
        // The standard library draws the keys of each hasher from the system's entropy.
        RandomState::new().hash_one(())
    }

    fn capabilities(&self) -> Capabilities {
        capabilities::guess(cfg!(windows), |name| env::var(name).ok())
    }

    fn storage(&self) -> Arc<dyn Storage> {
        self.disk.clone()
    }

    fn data_folder(&self) -> PathBuf {
        data_folder()
    }

    fn working_folder(&self) -> PathBuf {
        env::current_dir().unwrap_or_default()
    }

    fn home_folder(&self) -> Option<PathBuf> {
        env::home_dir()
    }

    fn spawn(&self, task: Task) {
        self.threads.spawn(task);
    }

    fn wake(&self) {
        self.threads.wake();
    }

    fn copy(&self, text: &str) {
        let _ = self.events.send(Event::Copy(text.into()));
    }

    fn edit(&self, text: String) {
        *self.text_to_edit() = Some(text);
    }
}
