//! The host for a terminal and the real disk.
//!
//! It takes the terminal, runs the game's loop (`session`), and gives the terminal back however the
//! game ends. `unix` and `windows` each have a `Device` with the same methods, and the rest is common.

mod capabilities;
mod disk;
mod editor;
mod event;
pub(crate) mod files;
mod host;
mod impatient;
mod output;
mod painter;
mod session;
#[cfg(unix)]
mod unix;
#[cfg(any(windows, test))]
mod windows;

use std::io::{self, IsTerminal, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, mpsc};

use crate::platform::Host;
use crate::store::Store;
use crate::ui::Start;
use crate::ui::app::App;
#[cfg(feature = "unstable-bench")]
pub(crate) use disk::Disk;
use event::Event;
use host::NativeHost;
use session::{Ending, Session};
#[cfg(unix)]
use unix::Device;
#[cfg(windows)]
use windows::Device;

const INSTEAD: &str = "`turncoat run` scores attacks without one";

#[derive(Debug, thiserror::Error)]
pub(crate) enum TerminalError {
    #[error("the game needs a terminal; {INSTEAD}")]
    Missing,
    #[error("TERM is \"{0}\", and the game needs a terminal that can move its cursor; {INSTEAD}")]
    Dumb(String),
    #[error("cannot use the terminal: {0}")]
    Unusable(io::Error),
    #[error("the terminal failed: {cause}. {}", fate_of_work(*.is_saved))]
    Failed { cause: io::Error, is_saved: bool },
}

fn fate_of_work(is_saved: bool) -> &'static str {
    if is_saved {
        "Your work is saved"
    } else {
        "Your latest edits may not be saved"
    }
}

/// The player's data folder, for a command that needs no terminal.
pub(crate) fn store() -> Store {
    Store::new(files::disk(), host::data_folder())
}

/// Plays until the player quits. Returns a warning if something was not saved.
/// `was_piped` says that the level or attack came on standard input, so that keys must come another way.
pub(crate) fn run(start: Start, was_piped: bool) -> Result<Option<String>, TerminalError> {
    let has_keys = io::stdin().is_terminal() || was_piped && Device::reopen_input().is_ok();
    if !has_keys || !io::stdout().is_terminal() {
        return Err(TerminalError::Missing);
    }
    if let Ok(name @ ("dumb" | "unknown")) = std::env::var("TERM").as_deref() {
        return Err(TerminalError::Dumb(name.into()));
    }
    play(|host| App::new(host, start))
}

/// Has levels refused that would pass a cap on memory, such as `ulimit -v` sets.
#[cfg(unix)]
pub(crate) fn heed_memory_cap(only_scores: bool) {
    use rustix::process::{Resource, getrlimit};
    // The BSDs cap only data.
    #[cfg(target_os = "linux")]
    let kinds = [Resource::As, Resource::Data];
    #[cfg(not(target_os = "linux"))]
    let kinds = [Resource::Data];
    if let Some(cap) = kinds
        .into_iter()
        .filter_map(|kind| getrlimit(kind).current)
        .min()
    {
        crate::game::Faults::limit_memory(cap, only_scores);
    }
}

/// [`run`], for any app, and with no checks of the terminal.
pub(crate) fn play(
    make: impl FnOnce(Arc<dyn Host>) -> App,
) -> Result<Option<String>, TerminalError> {
    let (sender, events) = mpsc::channel();
    let (device, output) = Device::open(&sender).map_err(TerminalError::Unusable)?;
    let host = Arc::new(NativeHost::new(sender.clone()));
    let mut session = Session::new(make(host.clone()), host, device, output, events);
    // A panic on any thread comes here as an event, so that it is printed on a sane terminal.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        drop(sender.send(Event::Panicked(panic.to_string())))
    }));
    let ending = panic::catch_unwind(AssertUnwindSafe(|| session.play()));
    let unsaved = panic::catch_unwind(AssertUnwindSafe(|| session.save()));
    session.give_back();
    panic::set_hook(usual_hook);
    let is_saved = matches!(unsaved, Ok(None));
    match ending.unwrap_or_else(|_| Ending::Panicked(session.first_panic())) {
        Ending::Panicked(bug) => {
            let fate = fate_of_work(is_saved);
            let _ = writeln!(io::stderr(), "turncoat has hit a bug. {fate}.\n{bug}");
            std::process::exit(101);
        }
        // Closing the terminal is one way to quit.
        Ending::Failed(cause) if !Device::has_hung_up() => {
            Err(TerminalError::Failed { cause, is_saved })
        }
        _ => Ok(unsaved.unwrap_or_default()),
    }
}
