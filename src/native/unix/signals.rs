//! Turns Unix signals into events for the loop.
//!
//! SIGTSTP is blocked and waited for, where the rest are caught. It keeps its default action that
//! way, so the game stops as any program does, and the system declines where nobody could continue it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use nix::sys::signal::{SigSet, Signal, raise};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH, SIGXFSZ};

use crate::native::event::Event;

/// A SIGCONT cancels a stop that is on its way, and then no word of it comes.
const STOP_TIME: Duration = Duration::from_secs(1);

pub(super) struct Signals {
    /// A signal to end has come, or Ctrl-C.
    pub(super) ending: Arc<AtomicBool>,
    /// SIGCONT has come, so the game was stopped, and a shell may have changed the terminal's modes.
    pub(super) continued: Arc<AtomicBool>,
    /// SIGINT or SIGQUIT has come, and no editor has taken it. The handler itself sets this, since the
    /// thread that forwards signals may not run until the editor has died of it.
    interrupted: Arc<AtomicBool>,
    /// An editor has the terminal.
    lent: Arc<AtomicBool>,
    /// The terminal is restored, so SIGTSTP may take effect.
    may_stop: Arc<AtomicBool>,
    resumed: Receiver<()>,
}

fn stop_signal() -> SigSet {
    [Signal::SIGTSTP].into_iter().collect()
}

/// Changing the terminal from the background stops a program, unless it has blocked SIGTTOU.
pub(super) fn even_in_background(change: impl FnOnce()) {
    let signal = SigSet::from_iter([Signal::SIGTTOU]);
    let _ = signal.thread_block();
    change();
    let _ = signal.thread_unblock();
}

impl Signals {
    pub(super) fn forward(events: &Sender<Event>) -> io::Result<Self> {
        // Every later thread inherits this.
        stop_signal().thread_block()?;
        let (resume, resumed) = mpsc::channel();
        let signals = Self {
            ending: Arc::default(),
            continued: Arc::default(),
            interrupted: Arc::default(),
            lent: Arc::default(),
            may_stop: Arc::default(),
            resumed,
        };
        signals.forward_caught(events.clone())?;
        signals.forward_stops(events.clone(), resume);
        Ok(signals)
    }

    fn forward_caught(&self, events: Sender<Event>) -> io::Result<()> {
        signal_hook::flag::register(SIGCONT, self.continued.clone())?;
        for signal in [SIGINT, SIGQUIT] {
            signal_hook::flag::register(signal, self.interrupted.clone())?;
        }
        let wanted = [SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGCONT, SIGWINCH, SIGXFSZ];
        let mut signals = signal_hook::iterator::Signals::new(wanted)?;
        let lent = self.lent.clone();
        let ending = self.ending.clone();
        let interrupted = self.interrupted.clone();
        std::thread::spawn(move || {
            for signal in &mut signals {
                let event = match signal {
                    SIGWINCH => Event::Resized,
                    SIGCONT => Event::Continued,
                    // Caught, a file size limit makes the save fail and not the game.
                    SIGXFSZ => continue,
                    SIGINT | SIGQUIT if lent.load(SeqCst) || !interrupted.load(SeqCst) => continue,
                    // All was saved and restored before the terminal was lent.
                    _ if lent.load(SeqCst) => std::process::exit(0),
                    _ => Event::Quit,
                };
                ending.fetch_or(event.ends_the_game(), SeqCst);
                let _ = events.send(event);
            }
        });
        Ok(())
    }

    fn forward_stops(&self, events: Sender<Event>, resume: Sender<()>) {
        let may_stop = self.may_stop.clone();
        std::thread::spawn(move || {
            while stop_signal().wait().is_ok() {
                if may_stop.load(SeqCst) {
                    let _ = raise(Signal::SIGTSTP);
                    // The whole process stops here, until it is continued.
                    let _ = stop_signal().thread_unblock();
                    let _ = stop_signal().thread_block();
                    let _ = resume.send(());
                } else {
                    let _ = events.send(Event::Suspend);
                }
            }
        });
    }

    /// `send` sends SIGTSTP. Returns once the game has been continued, or was not stopped.
    pub(super) fn stop_by(&self, send: impl FnOnce() -> rustix::io::Result<()>) {
        self.resumed.try_iter().for_each(drop);
        self.may_stop.store(true, SeqCst);
        if !self.ending.load(SeqCst) && send().is_ok() {
            let _ = self.resumed.recv_timeout(STOP_TIME);
        }
        self.may_stop.store(false, SeqCst);
    }

    /// Meanwhile Ctrl-C is meant for the editor, and Ctrl-Z stops both.
    pub(super) fn lend<T>(&self, editor: impl FnOnce() -> T) -> T {
        let set = |value| {
            self.lent.store(value, SeqCst);
            self.may_stop.store(value, SeqCst);
        };
        set(true);
        // A child inherits the blocked signals of the thread that starts it.
        let _ = stop_signal().thread_unblock();
        let result = editor();
        let _ = stop_signal().thread_block();
        self.interrupted.store(false, SeqCst);
        set(false);
        result
    }
}
