//! A terminal for the tests to type on and read.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtyPair, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

pub(crate) const GAME: &str = env!("CARGO_BIN_EXE_turncoat");
pub(crate) const CTRL_C: &str = "\x03";
pub(crate) const CTRL_L: &str = "\x0c";
pub(crate) const CTRL_Z: &str = "\x1a";
pub(crate) const ESC: &str = "\x1b";
pub(crate) const RIGHT: &str = "\x1b[C";
/// The code that starts a frame which is painted whole.
pub(crate) const CLEAR: &str = "\x1b[2J";

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Terminal {
    link: Option<Link>,
    child: Box<dyn Child>,
    seen: Arc<Mutex<Seen>>,
    /// The terminal's modes before the game changed them.
    cooked: String,
}

/// What the game has sent.
#[derive(Default)]
struct Seen {
    parser: vt100::Parser,
    bytes: Vec<u8>,
}

/// The terminal's side of the line, until it hangs up.
struct Link {
    master: Box<dyn MasterPty>,
    keyboard: Box<dyn Write + Send>,
    reader: JoinHandle<()>,
}

#[track_caller]
pub(crate) fn eventually(what: impl Fn() -> String, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(
            started.elapsed() < PATIENCE,
            "gave up waiting for {}",
            what()
        );
        std::thread::sleep(Duration::from_millis(2));
    }
}

impl Terminal {
    pub(crate) fn game(home: &Path, arguments: &[&str]) -> Self {
        Self::run(home, &[&[GAME], arguments].concat(), &[])
    }

    pub(crate) fn run(home: &Path, words: &[&str], variables: &[(&str, &str)]) -> Self {
        Self::sized(home, words, variables, (80, 24))
    }

    pub(crate) fn sized(
        home: &Path,
        words: &[&str],
        variables: &[(&str, &str)],
        size: (u16, u16),
    ) -> Self {
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        command.env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap());
        command.env("TURNCOAT_HOME", home);
        command.env("TMPDIR", home);
        command.cwd(home);
        command.env("TERM", "xterm-256color");
        command.env("PS1", "ready$ ");
        for (name, value) in variables {
            command.env(name, value);
        }
        Self::on(size, |pty| pty.slave.spawn_command(command).unwrap())
    }

    /// `connect` gets the terminal's path, and opens the game's descriptors as it likes.
    pub(crate) fn connected(
        home: &Path,
        size: (u16, u16),
        connect: impl FnOnce(&Path, &mut Command),
    ) -> Self {
        let mut command = Command::new(GAME);
        command
            .env_clear()
            .env("TURNCOAT_HOME", home)
            .env("TERM", "xterm-direct");
        Self::on(size, move |pty| {
            connect(&pty.master.tty_name().unwrap(), &mut command);
            Box::new(command.spawn().unwrap())
        })
    }

    fn on(
        (cols, rows): (u16, u16),
        start: impl FnOnce(&PtyPair) -> Box<dyn Child + Send + Sync>,
    ) -> Self {
        let pty = native_pty_system()
            .openpty(PtySize {
                rows,
                cols,
                ..PtySize::default()
            })
            .unwrap();
        keep_unread_output(&pty.master.tty_name().unwrap());
        let cooked = format!("{:?}", pty.master.get_termios());
        let child = start(&pty);
        let [rows, cols] = [rows.max(24), cols.max(80)].map(|length| length.try_into().unwrap());
        let seen = Arc::new(Mutex::new(Seen {
            parser: vt100::Parser::new(rows, cols, 0),
            bytes: Vec::new(),
        }));
        let mut output = pty.master.try_clone_reader().unwrap();
        let shared = Arc::downgrade(&seen);
        // The reader lets go of the terminal at its first read after `seen` is replaced.
        let reader = std::thread::spawn(move || {
            let mut bytes = [0; 8192];
            while let (Ok(count @ 1..), Some(shared)) = (output.read(&mut bytes), shared.upgrade())
            {
                let mut seen = shared.lock().unwrap();
                seen.parser.process(&bytes[..count]);
                seen.bytes.extend(&bytes[..count]);
            }
        });
        let keyboard = pty.master.take_writer().unwrap();
        Self {
            link: Some(Link {
                master: pty.master,
                keyboard,
                reader,
            }),
            child,
            seen,
            cooked,
        }
    }

    /// What is typed after the game has ended is lost, as on any terminal.
    pub(crate) fn types(&mut self, keys: &(impl AsRef<[u8]> + ?Sized)) -> &mut Self {
        let _ = self
            .link
            .as_mut()
            .unwrap()
            .keyboard
            .write_all(keys.as_ref());
        self
    }

    pub(crate) fn waits(&mut self, milliseconds: u64) -> &mut Self {
        std::thread::sleep(Duration::from_millis(milliseconds));
        self
    }

    /// Reads none of the game's output while `meanwhile` runs.
    pub(crate) fn stalled(&mut self, meanwhile: impl FnOnce(&mut Self)) -> &mut Self {
        let seen = self.seen.clone();
        let _held = seen.lock().unwrap();
        meanwhile(self);
        self
    }

    /// How many times the game has sent `code`.
    pub(crate) fn count(&self, code: &str) -> usize {
        self.seen
            .lock()
            .unwrap()
            .bytes
            .windows(code.len())
            .filter(|bytes| *bytes == code.as_bytes())
            .count()
    }

    /// Waits until a frame has been painted whole because of `cause`, or the game has ended.
    #[track_caller]
    pub(crate) fn repaints(&mut self, cause: impl FnOnce(&mut Self)) -> &mut Self {
        let start = self.seen.lock().unwrap().bytes.len();
        cause(self);
        let seen = self.seen.clone();
        let is_painted = || {
            let text = String::from_utf8_lossy(&seen.lock().unwrap().bytes[start..]).into_owned();
            // The footer comes last, and is not blank.
            text.split_once(CLEAR).is_some_and(|(_, frame)| {
                frame
                    .split_once("\x1b[24;")
                    .is_some_and(|(_, rest)| rest.ends_with("\x1b[0m") || rest.contains("\x1b[?25"))
            })
        };
        eventually(
            || "a whole frame".into(),
            || is_painted() || self.has_ended(),
        );
        self
    }

    pub(crate) fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    /// The leader of the job that has the terminal.
    pub(crate) fn foreground(&self) -> Option<Pid> {
        Pid::from_raw(self.link.as_ref()?.master.process_group_leader()?)
    }

    pub(crate) fn screen(&self) -> vt100::Screen {
        self.seen.lock().unwrap().parser.screen().clone()
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        self.seen.lock().unwrap().bytes.clone()
    }

    #[track_caller]
    pub(crate) fn sees(&mut self, words: &str) -> &mut Self {
        let shown = || {
            self.screen()
                .contents()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
        };
        eventually(
            || format!("{words:?} on\n{}", self.screen().contents()),
            || shown().contains(words),
        );
        self
    }

    /// Presses the left button at the first point, drags through the rest, and lets go.
    pub(crate) fn drags(&mut self, points: &[(u16, u16)]) -> &mut Self {
        let codes = [0].into_iter().chain(std::iter::repeat(32));
        for (code, (x, y)) in codes.zip(points) {
            self.types(&format!("\x1b[<{code};{};{}M", x + 1, y + 1));
        }
        let (x, y) = points[points.len() - 1];
        self.types(&format!("\x1b[<0;{};{}m", x + 1, y + 1))
    }

    /// Clicks on the lowest row that shows `words`.
    #[track_caller]
    pub(crate) fn clicks(&mut self, words: &str) -> &mut Self {
        let mut found = None;
        eventually(
            || format!("{words:?} on\n{}", self.screen().contents()),
            || {
                let rows = (0..).zip(Vec::from_iter(self.screen().rows(0, 80)));
                found = rows
                    .filter_map(|(y, row)| {
                        Some((row[..row.find(words)?].chars().count() as u16, y))
                    })
                    .last();
                found.is_some()
            },
        );
        self.drags(&Vec::from_iter(found))
    }

    pub(crate) fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.link
            .as_ref()
            .unwrap()
            .master
            .resize(PtySize {
                rows,
                cols,
                ..PtySize::default()
            })
            .unwrap();
        self
    }

    pub(crate) fn id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub(crate) fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_raw(self.id() as i32).unwrap(), signal).unwrap();
        self
    }

    /// At once, with no shell in between.
    pub(crate) fn kill(&mut self) {
        let _ = kill_process(Pid::from_raw(self.id() as i32).unwrap(), Signal::KILL);
        let _ = self.child.wait();
    }

    /// Closes the terminal under the game, as closing its window does.
    pub(crate) fn hang_up(&mut self) -> &mut Self {
        self.seen = Arc::default();
        self.types(CTRL_L);
        let Link {
            master,
            keyboard,
            reader,
        } = self.link.take().unwrap();
        reader.join().unwrap();
        drop((master, keyboard));
        self
    }

    #[track_caller]
    pub(crate) fn exit_status(&mut self) -> u32 {
        let mut status = None;
        eventually(
            || "the game to end".into(),
            || {
                status = self.child.try_wait().unwrap();
                status.is_some()
            },
        );
        status.unwrap().exit_code()
    }

    /// Waits until every mode that the game turns on is off.
    #[track_caller]
    pub(crate) fn is_restored(&mut self) -> &mut Self {
        let left_on = || {
            let screen = self.screen();
            let modes = format!("{:?}", self.link.as_ref().unwrap().master.get_termios());
            let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
            let all = [
                (modes != self.cooked, "raw input"),
                (screen.alternate_screen(), "the alternate screen"),
                (screen.bracketed_paste(), "bracketed paste"),
                (screen.hide_cursor(), "a hidden cursor"),
                (has_mouse, "the mouse"),
            ];
            Vec::from_iter(
                all.into_iter()
                    .filter_map(|(is_on, name)| is_on.then_some(name)),
            )
        };
        eventually(
            || format!("the terminal to be rid of {:?}", left_on()),
            || left_on().is_empty(),
        );
        self
    }
}

/// A Ctrl-C or Ctrl-Z typed just after a program has ended makes the system drop the last that it
/// wrote, if that is still unread. No program can prevent that, so the tests turn it off.
fn keep_unread_output(terminal: &Path) {
    use rustix::fs::{Mode, OFlags, open};
    use rustix::termios::{LocalModes, OptionalActions, tcgetattr, tcsetattr};

    let terminal = open(
        terminal,
        OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC,
        Mode::empty(),
    )
    .unwrap();
    let mut modes = tcgetattr(&terminal).unwrap();
    modes.local_modes |= LocalModes::NOFLSH;
    tcsetattr(&terminal, OptionalActions::Now, &modes).unwrap();
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            self.kill();
        }
    }
}

/// In the sandbox of G_2, places two traitors and has them fool their cluster.
pub(crate) fn turned(terminal: &mut Terminal) -> &mut Terminal {
    terminal
        .sees("space place")
        .types(&format!(" {RIGHT} f"))
        .sees("Turn cluster (1, 1)")
        .types("\x1b[F\r")
        .sees("torn 98")
}

/// A new game on the same folder finds what [`turned`] did.
#[track_caller]
pub(crate) fn assert_kept(home: &Path) {
    Terminal::game(home, &["play", "sandbox-g2"])
        .sees("as you left it")
        .sees("torn 98");
}
