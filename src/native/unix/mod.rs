//! A Unix terminal: its modes, its input and its signals.
//!
//! The game reads the bytes itself. crossterm's reader blocks for good on a sequence that is cut
//! short or that it does not know, spins once the terminal has hung up, and loses the key after Esc.

mod decoder;
mod reader;
mod sequence;
mod signals;

#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rustix::process::{Signal, getpgrp, getpid, getsid, kill_current_process_group, kill_process};
use rustix::stdio::{stdin, stdout};
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcgetpgrp, tcgetwinsize, tcsetattr};

use super::event::Event;
use super::output::Output;
use signals::Signals;

const PASTE_ON: &str = "\x1b[?2004h";
/// Clicks and drags, with positions in decimal. A mouse that only moves is not reported.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
/// Long enough for a signal that was sent with another to arrive.
const MOMENT: Duration = Duration::from_millis(50);
/// After this many stops that never came, the game takes it that its shell has gone.
const MOST_DECLINED: u32 = 10;

pub(super) struct Device {
    events: Sender<Event>,
    signals: Signals,
    /// Held while reading the terminal, and while an editor has it.
    keyboard: Arc<Mutex<()>>,
    /// The modes in which the game first found the terminal.
    cooked: Option<Termios>,
}

fn raw(cooked: &Termios) -> Termios {
    let mut modes = cooked.clone();
    modes.make_raw();
    modes
}

impl Device {
    /// Whether the terminal's answer to a question can be told from typing.
    pub(super) const HEARS_ANSWERS: bool = true;
    /// Turns off bracketed paste and the mouse.
    pub(super) const MODES_OFF: &str = "\x1b[?2004l\x1b[?1006l\x1b[?1002l\x1b[?1000l";

    /// Puts the terminal in the place of standard input, for the game and for any editor.
    pub(super) fn reopen_input() -> io::Result<()> {
        let terminal = File::options().read(true).write(true).open("/dev/tty")?;
        Ok(rustix::stdio::dup2_stdin(terminal)?)
    }

    /// Must come before any other thread starts.
    pub(super) fn open(events: &Sender<Event>) -> io::Result<(Self, Output)> {
        let signals = Signals::forward(events)?;
        // `io::stdout` would take a descriptor that cannot be written as a success.
        let output = Output::new(File::from(stdout().try_clone_to_owned()?), events.clone());
        let device = Self {
            events: events.clone(),
            signals,
            keyboard: Arc::default(),
            cooked: None,
        };
        Ok((device, output))
    }

    pub(super) fn start_reading(&self) {
        reader::start(
            self.keyboard.clone(),
            self.signals.ending.clone(),
            self.events.clone(),
        );
    }

    /// Makes input raw, and returns the codes that turn on the other modes.
    pub(super) fn enter(&mut self, mouse: bool) -> io::Result<String> {
        self.signals.continued.store(false, SeqCst);
        let modes = raw(self.cooked.get_or_insert(tcgetattr(stdin())?));
        tcsetattr(stdin(), OptionalActions::Now, &modes)?;
        Ok([PASTE_ON, if mouse { MOUSE_ON } else { "" }].concat())
    }

    pub(super) fn leave(&self) {
        let Some(cooked) = &self.cooked else { return };
        let raw = raw(cooked);
        // A shell that has taken the terminal back has mostly set modes of its own, which must stay.
        let is_still_raw = |now: Termios| {
            (now.local_modes, now.output_modes) == (raw.local_modes, raw.output_modes)
        };
        if !reader::is_in_background() || tcgetattr(stdin()).is_ok_and(is_still_raw) {
            signals::even_in_background(|| _ = tcsetattr(stdin(), OptionalActions::Now, cooked));
        }
    }

    pub(super) fn size(&self) -> (u16, u16) {
        tcgetwinsize(stdout()).map_or((0, 0), |size| (size.ws_col, size.ws_row))
    }

    /// After an error: whether the terminal has gone, which shows a moment later.
    pub(super) fn has_hung_up() -> bool {
        (0..4).any(|_| {
            let is_gone = !io::stdin().is_terminal() || !io::stdout().is_terminal();
            std::thread::sleep(if is_gone { Duration::ZERO } else { MOMENT });
            is_gone
        })
    }

    pub(super) fn is_ending(&self) -> bool {
        self.signals.ending.load(SeqCst)
    }

    /// Whether the game has been stopped since it last set the terminal's modes.
    fn was_continued(&self) -> bool {
        self.signals.continued.load(SeqCst)
    }

    /// Whether another job has had the terminal since the game last set its modes.
    pub(super) fn has_lost_terminal(&self) -> bool {
        self.was_continued() || reader::is_in_background()
    }

    /// A shell with job control gives each job a process group apart from its own. Under `ssh -t`
    /// there is no such shell, and so nobody to type `fg` to.
    pub(super) fn has_job_control(&self) -> bool {
        tcgetpgrp(stdin()).is_ok() && getsid(None) != Ok(getpgrp())
    }

    /// What Ctrl-Z does on a terminal that is not raw: a script that started the game stops too.
    pub(super) fn stop_group(&self) {
        self.signals
            .stop_by(|| kill_current_process_group(Signal::TSTP));
    }

    pub(super) fn stop(&self) {
        if !self.was_continued() {
            self.signals
                .stop_by(|| kill_process(getpid(), Signal::TSTP));
        }
    }

    /// After `bg` the game stops again, as the system would make it. It looks first for a signal to
    /// end, so that `kill %1` works. False if there was one, or if no shell is left to type `fg` to.
    pub(super) fn await_foreground(&self) -> bool {
        let had_shell = tcgetpgrp(stdin()).is_ok();
        // The system declines to stop a job whose shell has gone, and then no SIGCONT follows.
        let mut declined = 0;
        while reader::is_in_background() {
            std::thread::sleep(MOMENT);
            if self.signals.continued.swap(false, SeqCst) {
                declined = 0;
            }
            if self.is_ending() || declined == MOST_DECLINED {
                return false;
            } else if reader::is_in_background() {
                let _ = kill_current_process_group(Signal::TTOU);
                declined += 1;
            }
        }
        !had_shell || tcgetpgrp(stdin()).is_ok()
    }

    /// Leaves the keyboard and its signals to `editor`.
    pub(super) fn lend<T>(&self, editor: impl FnOnce() -> T) -> T {
        let _keyboard = self.keyboard.lock().unwrap_or_else(PoisonError::into_inner);
        self.signals.lend(editor)
    }
}
