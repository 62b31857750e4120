//! The real terminal: taking it, the loop that sleeps until something happens, and giving it back.
//!
//! `unix` and `windows` each have a `Device` with the same methods, and the rest is common to both.

mod event;
mod external;
mod output;
mod painter;
mod session;
#[cfg(unix)]
mod unix;
#[cfg(any(windows, test))]
mod windows;

use std::io::{self, IsTerminal, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;

use crate::store::Store;
use crate::ui::Start;
use crate::ui::app::App;
use crate::ui::job::Workers;
use crate::ui::surroundings::Surroundings;
use event::Event;
use session::{Ending, Session};
#[cfg(unix)]
use unix::Device;
#[cfg(windows)]
use windows::Device;

const INSTEAD: &str = "`turncoat run` scores attacks without one";

/// Plays until the player quits. An error, or the warning that something was not saved, is a sentence.
/// `was_piped` says that the level or attack came on standard input, so that keys must come another way.
pub(crate) fn run(start: Start, was_piped: bool) -> Result<Option<String>, String> {
    let has_keys = io::stdin().is_terminal() || was_piped && Device::reopen_input().is_ok();
    if !has_keys || !io::stdout().is_terminal() {
        return Err(format!("the game needs a terminal; {INSTEAD}"));
    }
    if let Ok(name @ ("dumb" | "unknown")) = std::env::var("TERM").as_deref() {
        return Err(format!(
            "TERM is \"{name}\", and the game needs a terminal that can move its cursor; {INSTEAD}"
        ));
    }
    let around = Surroundings::of(|name| std::env::var(name).ok());
    play(|workers| App::new(Store::find(), around, workers, start))
}

pub(crate) fn play(make: impl FnOnce(Workers) -> App) -> Result<Option<String>, String> {
    let (sender, events) = mpsc::channel();
    let (device, output) =
        Device::open(&sender).map_err(|error| format!("cannot use the terminal: {error}"))?;
    let waker = sender.clone();
    let app = make(Workers::new(move || {
        waker.send(Event::Wake).unwrap_or_default()
    }));
    let mut session = Session::new(app, device, output, events);
    // A panic on any thread comes here as an event, so that it is printed on a sane terminal.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        drop(sender.send(Event::Panicked(panic.to_string())))
    }));
    let ending = panic::catch_unwind(AssertUnwindSafe(|| session.play()));
    let unsaved = panic::catch_unwind(AssertUnwindSafe(|| session.app.persist()));
    session.give_back();
    panic::set_hook(usual_hook);
    let fate = match unsaved {
        Ok(None) => "Your work is saved",
        _ => "Your latest edits may not be saved",
    };
    match ending.unwrap_or_else(|_| Ending::Panicked(session.first_panic())) {
        Ending::Panicked(bug) => {
            let _ = writeln!(io::stderr(), "turncoat has hit a bug. {fate}.\n{bug}");
            std::process::exit(101);
        }
        // Closing the terminal is one way to quit.
        Ending::Failed(error) if !Device::has_hung_up() => {
            Err(format!("the terminal failed: {error}. {fate}"))
        }
        _ => Ok(unsaved.unwrap_or_default()),
    }
}
