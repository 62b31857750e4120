//! Writes to the terminal from a thread of its own. A slow terminal then gets fewer frames, and one
//! that has stalled holds up neither keys nor signals.

use std::io::{self, Write};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::Duration;

use super::event::Event;
use super::files::write_patiently;

/// A terminal that takes nothing for this long is not waited for.
const STALL: Duration = Duration::from_secs(3);
/// Small enough that a slow line is seen to move.
const PIECE: usize = 2048;

pub(super) struct Output {
    queue: Sender<Vec<u8>>,
    backlog: Arc<Backlog>,
}

#[derive(Default)]
struct Backlog {
    bytes: Mutex<usize>,
    shrunk: Condvar,
}

impl Backlog {
    fn bytes(&self) -> MutexGuard<'_, usize> {
        self.bytes.lock().expect("nothing panics under the lock")
    }
}

impl Output {
    pub(super) fn new(mut terminal: impl Write + Send + 'static, events: Sender<Event>) -> Self {
        let (queue, queued) = mpsc::channel::<Vec<u8>>();
        let backlog = Arc::new(Backlog::default());
        let output = Self {
            queue,
            backlog: backlog.clone(),
        };
        std::thread::spawn(move || {
            for bytes in queued {
                let mut written: io::Result<()> = Ok(());
                for piece in bytes.chunks(PIECE) {
                    written = written.and_then(|()| write_patiently(&mut terminal, piece));
                    *backlog.bytes() -= piece.len();
                    backlog.shrunk.notify_one();
                }
                let _ = events.send(written.map_or_else(Event::Failed, |()| Event::Written));
            }
        });
        output
    }

    pub(super) fn send(&self, text: impl Into<Vec<u8>>) {
        let bytes = text.into();
        *self.backlog.bytes() += bytes.len();
        let _ = self.queue.send(bytes);
    }

    pub(super) fn is_idle(&self) -> bool {
        *self.backlog.bytes() == 0
    }

    /// Waits until all is written, or the terminal has stalled.
    pub(super) fn drain(&self) {
        let mut bytes = self.backlog.bytes();
        while *bytes > 0 {
            match self.backlog.shrunk.wait_timeout(bytes, STALL) {
                Ok((fewer, wait)) if !wait.timed_out() => bytes = fewer,
                _ => return,
            }
        }
    }
}
