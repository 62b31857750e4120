//! The console's modes, and the thread that reads it.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crossterm::event::{DisableMouseCapture, EnableMouseCapture, poll, read};
use crossterm::{execute, terminal};
use signal_hook::consts::{SIGBREAK, SIGINT};

use super::burst::Keyboard;
use crate::native::event::Event;
use crate::native::output::Output;

/// A wait for input cannot be broken off, so it is this short.
const PERIOD: Duration = Duration::from_millis(100);
/// Nobody types two keys this close together.
const GAP: Duration = Duration::from_millis(5);

pub(in crate::native) struct Device {
    events: Sender<Event>,
    /// Held while reading the console, and while an editor has it.
    keyboard: Arc<Mutex<()>>,
    ending: Arc<AtomicBool>,
}

impl Device {
    /// The console's input is events, among which an answer would come as keys.
    pub(crate) const HEARS_ANSWERS: bool = false;
    pub(crate) const MODES_OFF: &str = "";

    /// crossterm reads the console, whatever standard input is.
    pub(crate) fn reopen_input() -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn open(events: &Sender<Event>) -> io::Result<(Self, Output)> {
        // Asking is what turns escape codes on.
        if !crossterm::ansi_support::supports_ansi() {
            return Err(io::Error::other(
                "this console takes no escape codes; try Windows Terminal",
            ));
        }
        let ending = Arc::<AtomicBool>::default();
        signal_hook::flag::register(SIGBREAK, ending.clone())?;
        // This comes only while an editor has the console, and is meant for the editor.
        signal_hook::flag::register(SIGINT, Arc::default())?;
        let device = Self {
            events: events.clone(),
            keyboard: Arc::default(),
            ending,
        };
        Ok((device, Output::new(io::stdout(), events.clone())))
    }

    pub(crate) fn start_reading(&self) {
        let events = self.events.clone();
        let keyboard = self.keyboard.clone();
        let ending = self.ending.clone();
        std::thread::spawn(move || {
            let mut keys = Keyboard::default();
            while !ending.load(SeqCst) {
                let burst = match next_burst(&keyboard) {
                    Ok(burst) => keys.events(&burst),
                    Err(error) => return drop(events.send(Event::Failed(error))),
                };
                ending.fetch_or(burst.iter().any(Event::ends_the_game), SeqCst);
                for event in burst {
                    let _ = events.send(event);
                }
                // The lock is not fair, and the main thread may want it.
                std::thread::sleep(Duration::from_millis(1));
            }
            let _ = events.send(Event::Quit);
        });
    }

    /// Makes input raw. No mode here is turned on by a code.
    pub(crate) fn enter(&mut self, mouse: bool) -> io::Result<String> {
        terminal::enable_raw_mode()?;
        if mouse {
            let _ = execute!(io::stdout(), EnableMouseCapture);
        }
        Ok(String::new())
    }

    pub(crate) fn leave(&self) {
        // This puts back the raw mode that it found, so it goes first.
        let _ = execute!(io::stderr(), DisableMouseCapture);
        let _ = terminal::disable_raw_mode();
    }

    pub(crate) fn size(&self) -> (u16, u16) {
        terminal::size().unwrap_or_default()
    }

    pub(crate) fn is_ending(&self) -> bool {
        self.ending.load(SeqCst)
    }

    pub(crate) fn lend<T>(&self, editor: impl FnOnce() -> T) -> T {
        let _keyboard = self.keyboard.lock().unwrap_or_else(PoisonError::into_inner);
        editor()
    }
}

/// Closing a console ends its programs, and there is no job control.
impl Device {
    pub(crate) fn has_hung_up() -> bool {
        false
    }

    pub(crate) fn has_job_control(&self) -> bool {
        false
    }

    pub(crate) fn has_lost_terminal(&self) -> bool {
        false
    }

    pub(crate) fn await_foreground(&self) -> bool {
        true
    }

    pub(crate) fn stop(&self) {}

    pub(crate) fn stop_group(&self) {}
}

/// Keys that come together, up to the first event that is no key.
fn next_burst(keyboard: &Mutex<()>) -> io::Result<Vec<crossterm::event::Event>> {
    let _keyboard = keyboard.lock().unwrap_or_else(PoisonError::into_inner);
    let mut burst = Vec::new();
    while burst
        .last()
        .is_none_or(|last| matches!(last, crossterm::event::Event::Key(_)))
        && poll(if burst.is_empty() { PERIOD } else { GAP })?
    {
        burst.push(read()?);
    }
    Ok(burst)
}
