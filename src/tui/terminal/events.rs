//! Keys, signals and finished work, all on one channel, so that an idle game uses no CPU.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::torn;
use crate::tui::keys::Input;

pub(crate) enum Event {
    Input(Input),
    /// Work has finished, or the window has a new size.
    Wake,
    #[cfg_attr(not(unix), expect(dead_code))]
    Suspend,
    /// The game was stopped and continued behind its back.
    #[cfg_attr(not(unix), expect(dead_code))]
    Disturbed,
    Quit,
    Panicked(String),
}

pub(crate) struct Events {
    sender: Sender<Event>,
    receiver: Receiver<Event>,
    /// Held while reading the terminal, and while someone else has it.
    keyboard: Arc<Mutex<()>>,
    lent: Arc<AtomicBool>,
}

impl Events {
    pub(crate) fn listen() -> io::Result<Self> {
        let (sender, receiver) = mpsc::channel();
        let events = Self { sender, receiver, keyboard: Arc::default(), lent: Arc::default() };
        #[cfg(unix)]
        events.forward_signals()?;
        Ok(events)
    }

    pub(crate) fn sender(&self) -> Sender<Event> {
        self.sender.clone()
    }

    pub(crate) fn start_reading(&self) {
        let (sender, keyboard) = (self.sender(), self.keyboard.clone());
        std::thread::spawn(move || {
            while await_input() && forward_input(&keyboard, &sender).is_ok() {}
            let _ = sender.send(Event::Quit);
        });
    }

    /// All that is waiting, once there is anything or `limit` has passed.
    pub(crate) fn wait(&self, limit: Option<Duration>) -> Vec<Event> {
        let first = match limit {
            Some(limit) => self.receiver.recv_timeout(limit).ok(),
            None => self.receiver.recv().ok(),
        };
        first.into_iter().chain(self.receiver.try_iter()).collect()
    }

    /// Leaves the keyboard to `borrower`.
    pub(crate) fn paused<T>(&self, borrower: impl FnOnce() -> T) -> T {
        let _keyboard = self.keyboard.lock().unwrap_or_else(PoisonError::into_inner);
        self.lent.store(true, SeqCst);
        let result = borrower();
        self.lent.store(false, SeqCst);
        result
    }

    pub(crate) fn first_panic(&self) -> Option<String> {
        self.receiver
            .try_iter()
            .find_map(|event| if let Event::Panicked(bug) = event { Some(bug) } else { None })
    }

    #[cfg(unix)]
    fn forward_signals(&self) -> io::Result<()> {
        use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};
        let wanted = [SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGTSTP, SIGCONT, SIGWINCH, SIGXFSZ];
        let mut signals = signal_hook::iterator::Signals::new(wanted)?;
        let (sender, lent) = (self.sender(), self.lent.clone());
        std::thread::spawn(move || {
            for signal in &mut signals {
                let event = match (signal, lent.load(SeqCst)) {
                    // Caught, a file size limit makes the save fail and not the game.
                    (SIGWINCH | SIGXFSZ, _) => Event::Wake,
                    // These are meant for the editor that has the terminal.
                    (SIGINT | SIGQUIT | SIGCONT, true) => continue,
                    // All was saved and restored before the terminal was lent.
                    (_, true) => {
                        let _ = signal_hook::low_level::emulate_default_handler(signal);
                        continue;
                    }
                    (SIGTSTP, _) => Event::Suspend,
                    (SIGCONT, _) => Event::Disturbed,
                    _ => Event::Quit,
                };
                let _ = sender.send(event);
            }
        });
        Ok(())
    }
}

/// Sleeps until there is input. False once the terminal has hung up, where crossterm would spin.
#[cfg(unix)]
fn await_input() -> bool {
    use rustix::event::{PollFd, PollFlags, poll};
    let mut terminal = [PollFd::from_borrowed_fd(rustix::stdio::stdin(), PollFlags::IN)];
    let _ = poll(&mut terminal, None);
    !terminal[0].revents().intersects(PollFlags::HUP | PollFlags::ERR)
}

/// Elsewhere crossterm does the waiting. The pause lets the main thread take the keyboard.
#[cfg(not(unix))]
fn await_input() -> bool {
    std::thread::sleep(Duration::from_millis(1));
    true
}

fn forward_input(keyboard: &Mutex<()>, sender: &Sender<Event>) -> io::Result<()> {
    let _keyboard = keyboard.lock().unwrap_or_else(PoisonError::into_inner);
    while crossterm::event::poll(Duration::from_millis(if cfg!(unix) { 5 } else { 100 }))? {
        let events = match crossterm::event::read()? {
            crossterm::event::Event::Resize(..) => vec![Event::Wake],
            event => torn::mend(Input::of(event))?.into_iter().map(Event::Input).collect(),
        };
        events.into_iter().try_for_each(|event| sender.send(event)).map_err(|_| io::ErrorKind::BrokenPipe)?;
    }
    Ok(())
}

pub(crate) fn stop_until_continued() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP);
}
