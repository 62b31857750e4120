//! Work off the input thread. A job keeps only its newest request, and stops the one before.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::engine::{Monitor, Stopped};

/// How often the share of a long computation is redrawn.
pub(crate) const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

type Task = Box<dyn FnOnce() + Send>;

/// Threads that outlive their tasks, so that the engine's per-thread caches stay warm.
#[derive(Clone)]
pub(crate) struct Workers(Arc<Shared>);

struct Shared {
    idle: Mutex<Vec<Sender<Task>>>,
    busy: AtomicUsize,
    wake: Box<dyn Fn() + Send + Sync>,
}

impl Workers {
    /// `wake` is called whenever there may be something to poll for.
    pub(crate) fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(Shared {
            idle: Mutex::default(),
            busy: AtomicUsize::new(0),
            wake: Box::new(wake),
        }))
    }

    #[cfg(any(test, feature = "unstable-bench"))]
    pub(crate) fn is_busy(&self) -> bool {
        self.0.busy.load(SeqCst) > 0
    }

    fn run(&self, task: impl FnOnce() + Send + 'static) {
        let shared = self.0.clone();
        let worker = shared
            .idle
            .lock()
            .expect("no task runs under the lock")
            .pop()
            .unwrap_or_else(|| {
                let (worker, tasks) = mpsc::channel::<Task>();
                std::thread::spawn(move || tasks.into_iter().for_each(|task| task()));
                worker
            });
        shared.busy.fetch_add(1, SeqCst);
        let itself = worker.clone();
        let task = move || {
            task();
            shared
                .idle
                .lock()
                .expect("no task runs under the lock")
                .push(itself);
            shared.busy.fetch_sub(1, SeqCst);
            (shared.wake)();
        };
        worker
            .send(Box::new(task))
            .expect("an idle worker is alive");
    }
}

/// Dropping a job stops its work.
pub(crate) struct Job<T>(Option<(Arc<Monitor>, Receiver<T>)>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.stop();
    }
}

impl<T> Job<T> {
    /// Asks the work to end. What it still reports, such as its best so far, can be taken.
    pub(crate) fn stop(&self) {
        if let Some((monitor, _)) = &self.0 {
            monitor.stop();
        }
    }

    /// From 0 to 1, until the work has ended and [`Job::take`] has seen that.
    pub(crate) fn progress(&self) -> Option<f64> {
        self.0.as_ref().map(|(monitor, _)| monitor.progress())
    }

    pub(crate) fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// The newest result since the last call.
    pub(crate) fn take(&mut self) -> Option<T> {
        let mut newest = None;
        while let Some((_, results)) = &self.0 {
            match results.try_recv() {
                Ok(result) => newest = Some(result),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => self.0 = None,
            }
        }
        newest
    }
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(
        cx: &impl AsRef<Workers>,
        work: impl FnOnce(&Monitor) -> Result<T, Stopped> + Send + 'static,
    ) -> Self {
        Self::stream(cx, |monitor, report| {
            work(monitor).into_iter().for_each(report)
        })
    }

    /// For work that reports better and better results as it goes.
    pub(crate) fn stream(
        cx: &impl AsRef<Workers>,
        work: impl FnOnce(&Monitor, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) -> Self {
        let monitor = Arc::new(Monitor::default());
        let (sender, results) = mpsc::channel();
        let theirs = monitor.clone();
        let workers = cx.as_ref().clone();
        cx.as_ref().run(move || {
            work(&theirs, &|result| {
                if sender.send(result).is_ok() {
                    (workers.0.wake)();
                }
            });
        });
        Self(Some((monitor, results)))
    }
}
