//! Runs tasks in the background, for the hosts that have threads.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard};

use super::host::Task;

/// A task never waits for another. Threads are reused, so that the engine's per-thread caches stay warm.
pub(crate) struct Threads(Arc<Pool>);

struct Pool {
    idle: Mutex<Vec<Sender<Task>>>,
    busy: AtomicUsize,
    wake: Box<dyn Fn() + Send + Sync>,
}

impl Pool {
    fn idle(&self) -> MutexGuard<'_, Vec<Sender<Task>>> {
        self.idle.lock().expect("no task runs under the lock")
    }
}

impl Threads {
    /// `wake` is called after each task.
    pub(crate) fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(Pool {
            idle: Mutex::default(),
            busy: AtomicUsize::new(0),
            wake: Box::new(wake),
        }))
    }

    #[cfg(any(test, feature = "unstable-bench"))]
    pub(crate) fn is_busy(&self) -> bool {
        self.0.busy.load(SeqCst) > 0
    }

    pub(crate) fn wake(&self) {
        (self.0.wake)();
    }

    pub(crate) fn spawn(&self, task: Task) {
        let pool = self.0.clone();
        let thread = pool.idle().pop().unwrap_or_else(new_thread);
        let same_thread = thread.clone();
        pool.busy.fetch_add(1, SeqCst);
        let run = move || {
            task();
            pool.idle().push(same_thread);
            pool.busy.fetch_sub(1, SeqCst);
            (pool.wake)();
        };
        thread.send(Box::new(run)).expect("an idle thread is alive");
    }
}

fn new_thread() -> Sender<Task> {
    let (thread, tasks) = mpsc::channel::<Task>();
    std::thread::spawn(move || {
        for task in tasks {
            task();
        }
    });
    thread
}
