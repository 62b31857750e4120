//! Long work on the command line: a bar on a terminal, and Ctrl-C for the results so far.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::engine::{Monitor, Stopped};

const TICK: Duration = Duration::from_millis(20);
/// Work that ends sooner than this never shows a bar.
const PATIENCE: Duration = Duration::from_millis(300);

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
        // A second signal ends the process as usual. With no handler, so does the first.
        let _ = signal_hook::flag::register_conditional_default(signal, interrupted.clone());
        let _ = signal_hook::flag::register(signal, interrupted.clone());
    }
    interrupted
});

/// Whether Ctrl-C or SIGTERM has stopped some [`monitored`] work.
pub(crate) fn was_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

/// Runs `work`, and stops its monitor on Ctrl-C or after `limit`. The bar follows the clock when
/// there is a limit, and else the monitor. `message` stands beside it.
pub(crate) fn monitored<T>(
    limit: Option<Duration>,
    message: impl Fn() -> String + Sync,
    work: impl FnOnce(&Monitor) -> T,
) -> T {
    with_bar(&INTERRUPTED, limit, &message, work)
}

/// For work that has no results so far: it shows a bar, and Ctrl-C ends the process as usual.
pub(crate) fn to_completion<T>(
    message: &str,
    work: impl FnOnce(&Monitor) -> Result<T, Stopped>,
) -> T {
    let done = with_bar(&AtomicBool::new(false), None, &|| message.into(), work);
    done.expect("nothing stops the monitor")
}

fn with_bar<T>(
    interrupted: &AtomicBool,
    limit: Option<Duration>,
    message: &(dyn Fn() -> String + Sync),
    work: impl FnOnce(&Monitor) -> T,
) -> T {
    let monitor = Monitor::default();
    let (finished, running) = mpsc::channel::<()>();
    std::thread::scope(|threads| {
        let monitor = &monitor;
        threads.spawn(move || {
            let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}")
                .expect("the template is valid");
            // indicatif draws on standard error, and only if that is a terminal.
            let bar = ProgressBar::new(1000).with_style(style);
            let started = Instant::now();
            while running.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let elapsed = started.elapsed();
                if interrupted.load(Relaxed) || limit.is_some_and(|limit| elapsed >= limit) {
                    monitor.stop();
                }
                if elapsed > PATIENCE && !bar.is_hidden() {
                    let share = limit.map_or_else(
                        || monitor.progress(),
                        |limit| elapsed.div_duration_f64(limit),
                    );
                    bar.set_message(message());
                    bar.set_position((share.min(1.0) * 1000.0) as u64);
                }
            }
            bar.finish_and_clear();
        });
        let result = work(monitor);
        drop(finished);
        result
    })
}
