//! The thread that reads the terminal.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rustix::io::Errno;
use rustix::stdio::stdin;

use super::decoder::Decoder;
use crate::native::event::Event;

/// How often it looks again while what is typed is meant for the shell.
const BACKGROUND_PERIOD: Duration = Duration::from_millis(50);

/// Reads only while it can hold `keyboard`, and sets `ending` at Ctrl-C.
pub(super) fn start(keyboard: Arc<Mutex<()>>, ending: Arc<AtomicBool>, events: Sender<Event>) {
    std::thread::spawn(move || {
        let mut decoder = Decoder::default();
        let mut bytes = [0; 4096];
        while !ending.load(SeqCst) {
            // The wait is cut to whole milliseconds, and the last one must not be spun away.
            let end = decoder.deadline().map(|end| end + Duration::from_millis(1));
            has_input(end.map(|end| end.saturating_duration_since(Instant::now())));
            if is_in_background() {
                // What is typed is meant for the shell, which took the terminal when the script that
                // started the game ended, say.
                std::thread::sleep(BACKGROUND_PERIOD);
                let _ = events.send(Event::Continued);
                continue;
            }
            let decoded = match read(&keyboard, &mut bytes) {
                Ok(0) => vec![Event::Quit],
                Ok(count) => decoder.feed(&bytes[..count], Instant::now()),
                Err(Errno::AGAIN | Errno::INTR) => decoder.lapse(Instant::now()),
                Err(error) => return drop(events.send(Event::Failed(error.into()))),
            };
            ending.fetch_or(decoded.iter().any(Event::ends_the_game), SeqCst);
            for event in decoded {
                let _ = events.send(event);
            }
        }
    });
}

fn read(keyboard: &Mutex<()>, bytes: &mut [u8]) -> Result<usize, Errno> {
    let _keyboard = keyboard.lock().unwrap_or_else(PoisonError::into_inner);
    // An editor may have taken what woke this thread.
    if has_input(Some(Duration::ZERO)) {
        rustix::io::read(stdin(), bytes)
    } else {
        Err(Errno::AGAIN)
    }
}

/// Waits up to `limit`. Also true after a hang-up or an error, which the read then reports.
#[cfg(not(target_vendor = "apple"))]
fn has_input(limit: Option<Duration>) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let mut terminal = [PollFd::from_borrowed_fd(stdin(), PollFlags::IN)];
    let limit = limit.and_then(|limit| Timespec::try_from(limit).ok());
    !matches!(
        poll(&mut terminal, limit.as_ref()),
        Ok(0) | Err(Errno::INTR)
    )
}

/// On macOS `poll` refuses `/dev/tty`, and `filedescriptor` uses `select` in its place.
#[cfg(target_vendor = "apple")]
fn has_input(limit: Option<Duration>) -> bool {
    let mut terminal = [filedescriptor::pollfd {
        fd: rustix::stdio::raw_stdin(),
        events: filedescriptor::POLLIN,
        revents: 0,
    }];
    match filedescriptor::poll(&mut terminal, limit) {
        Ok(ready) => ready > 0,
        Err(filedescriptor::Error::Poll(error) | filedescriptor::Error::Io(error)) => {
            error.kind() != std::io::ErrorKind::Interrupted
        }
        Err(_) => true,
    }
}

/// Another job has the terminal.
pub(super) fn is_in_background() -> bool {
    rustix::termios::tcgetpgrp(stdin()).is_ok_and(|group| group != rustix::process::getpgrp())
}
