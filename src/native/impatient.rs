//! The disk as the game's loop sees it: one that may be given up on.
//!
//! A network folder can stall for minutes, and no signal ends the wait. So the loop's requests are
//! made by another thread, and once they have taken too long in one turn, the rest fail.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use crate::platform::{Lock, Metadata, Storage, StorageError, Task};

type Answer<T> = Result<T, StorageError>;

pub(super) struct Impatient {
    disk: Arc<dyn Storage>,
    /// The loop's. Other threads wait as long as it takes.
    thread: ThreadId,
    requests: Sender<Task>,
    patience: Duration,
    turn: Mutex<Turn>,
}

struct Turn {
    time_left: Duration,
    /// Hangs up when the request that was given up on has ended.
    stuck: Option<Receiver<()>>,
}

fn no_answer() -> StorageError {
    StorageError::Other("the disk does not answer".into())
}

impl Impatient {
    /// To be called on the loop's thread, which then waits at most `patience` in each turn.
    pub(super) fn new(disk: Arc<dyn Storage>, patience: Duration) -> Self {
        let (requests, waiting) = mpsc::channel::<Task>();
        thread::spawn(move || waiting.into_iter().for_each(|request| request()));
        Self {
            disk,
            thread: thread::current().id(),
            requests,
            patience,
            turn: Mutex::new(Turn {
                time_left: patience,
                stuck: None,
            }),
        }
    }

    fn turn(&self) -> MutexGuard<'_, Turn> {
        self.turn.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn start_turn(&self) {
        self.turn().time_left = self.patience;
    }

    fn ask<T: Send + 'static>(
        &self,
        path: &Path,
        request: impl FnOnce(&dyn Storage, &Path) -> Answer<T> + Send + 'static,
    ) -> Answer<T> {
        if thread::current().id() != self.thread {
            return request(&*self.disk, path);
        }
        let mut turn = self.turn();
        turn.stuck
            .take_if(|stuck| stuck.try_recv() == Err(TryRecvError::Disconnected));
        if turn.stuck.is_some() || turn.time_left.is_zero() {
            return Err(no_answer());
        }
        let (answer, answered) = mpsc::channel();
        let (running, ended) = mpsc::channel();
        let disk = self.disk.clone();
        let path = path.to_owned();
        let _ = self.requests.send(Box::new(move || {
            let _ = answer.send(request(&*disk, &path));
            drop(running);
        }));
        let started = Instant::now();
        let answer = answered.recv_timeout(turn.time_left);
        turn.time_left = turn.time_left.saturating_sub(started.elapsed());
        answer.unwrap_or_else(|_| {
            turn.stuck = Some(ended);
            Err(no_answer())
        })
    }
}

impl Storage for Impatient {
    fn read(&self, path: &Path, most: u64) -> Answer<Vec<u8>> {
        self.ask(path, move |disk, path| disk.read(path, most))
    }

    fn write(&self, path: &Path, contents: &[u8]) -> Answer<()> {
        let contents = contents.to_owned();
        self.ask(path, move |disk, path| disk.write(path, &contents))
    }

    fn rename(&self, from: &Path, to: &Path) -> Answer<()> {
        let to = to.to_owned();
        self.ask(from, move |disk, from| disk.rename(from, &to))
    }

    fn remove(&self, path: &Path) -> Answer<()> {
        self.ask(path, |disk, path| disk.remove(path))
    }

    fn list(&self, folder: &Path) -> Answer<Vec<PathBuf>> {
        self.ask(folder, |disk, folder| disk.list(folder))
    }

    fn metadata(&self, path: &Path) -> Answer<Metadata> {
        self.ask(path, |disk, path| disk.metadata(path))
    }

    fn check_writable(&self, folder: &Path) -> Answer<()> {
        self.ask(folder, |disk, folder| disk.check_writable(folder))
    }

    /// A lock cannot pass between threads, and saves take theirs in the background.
    fn try_lock(&self, path: &Path, patience: Duration) -> Answer<Lock> {
        self.disk.try_lock(path, patience)
    }

    fn is_link(&self, path: &Path) -> bool {
        self.ask(path, |disk, path| Ok(disk.is_link(path))) == Ok(true)
    }

    fn real_path(&self, path: &Path) -> Answer<PathBuf> {
        self.ask(path, |disk, path| disk.real_path(path))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::native::disk::Disk;

    #[test]
    fn a_read_that_stalls_is_given_up_and_the_disk_is_used_again_once_it_answers() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        let made = std::process::Command::new("mkfifo").arg(&pipe).status();
        assert!(made.unwrap().success());
        let disk = Impatient::new(Arc::new(Disk), Duration::from_millis(50));
        assert_eq!(disk.read(&pipe, 9), Err(no_answer()));
        disk.start_turn();
        assert_eq!(disk.metadata(&pipe), Err(no_answer()));
        std::fs::write(&pipe, "late").unwrap();
        let answers = |_| {
            thread::sleep(Duration::from_millis(5));
            disk.start_turn();
            disk.metadata(&pipe).is_ok()
        };
        assert!((0..10_000).any(answers));
    }
}
