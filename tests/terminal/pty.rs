//! A terminal for the tests to type on and read.

use std::io::Write;
use std::path::Path;

use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

pub(crate) const GAME: &str = env!("CARGO_BIN_EXE_turncoat");
pub(crate) const CTRL_C: &str = "\x03";
pub(crate) const ESC: &str = "\x1b";
pub(crate) const RIGHT: &str = "\x1b[C";

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Terminal {
    link: Option<Link>,
    child: Box<dyn Child>,
    seen: Arc<Mutex<(vt100::Parser, Vec<u8>)>>,
    cooked: String,
}

struct Link {
    master: Box<dyn MasterPty>,
    keyboard: Box<dyn Write + Send>,
    reader: JoinHandle<()>,
}

#[track_caller]
pub(crate) fn eventually(what: impl Fn() -> String, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "gave up waiting for {}", what());
        std::thread::sleep(Duration::from_millis(2));
    }
}

impl Terminal {
    pub(crate) fn game(home: &Path, arguments: &[&str]) -> Self {
        Self::run(home, &[&[GAME], arguments].concat(), &[])
    }

    pub(crate) fn run(home: &Path, words: &[&str], variables: &[(&str, &str)]) -> Self {
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        command.env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap());
        command.env("TURNCOAT_HOME", home);
        command.cwd(home);
        [("TERM", "xterm-256color"), ("PS1", "ready$ ")]
            .iter()
            .chain(variables)
            .for_each(|(name, value)| command.env(name, value));
        let cooked = format!("{:?}", pty.master.get_termios());
        let child = pty.slave.spawn_command(command).unwrap();
        let seen = Arc::new(Mutex::new((vt100::Parser::default(), Vec::new())));
        let (mut output, shared) = (pty.master.try_clone_reader().unwrap(), Arc::downgrade(&seen));
        // The reader lets go of the terminal at its first read after `seen` is replaced.
        let reader = std::thread::spawn(move || {
            let mut bytes = [0; 8192];
            while let (Ok(count @ 1..), Some(shared)) = (output.read(&mut bytes), shared.upgrade()) {
                let (screen, raw) = &mut *shared.lock().unwrap();
                screen.process(&bytes[..count]);
                raw.extend(&bytes[..count]);
            }
        });
        let keyboard = pty.master.take_writer().unwrap();
        Self { link: Some(Link { master: pty.master, keyboard, reader }), child, seen, cooked }
    }

    pub(crate) fn types(&mut self, keys: &str) -> &mut Self {
        let keyboard = &mut self.link.as_mut().unwrap().keyboard;
        keyboard.write_all(keys.as_bytes()).and_then(|()| keyboard.flush()).unwrap();
        self
    }

    pub(crate) fn screen(&self) -> vt100::Screen {
        self.seen.lock().unwrap().0.screen().clone()
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        self.seen.lock().unwrap().1.clone()
    }

    #[track_caller]
    pub(crate) fn sees(&mut self, words: &str) -> &mut Self {
        let shown = || self.screen().contents().split_whitespace().collect::<Vec<_>>().join(" ");
        eventually(|| format!("{words:?} on\n{}", self.screen().contents()), || shown().contains(words));
        self
    }

    pub(crate) fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.link.as_ref().unwrap().master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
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
        self.seen = Arc::new(Mutex::new((vt100::Parser::default(), Vec::new())));
        self.types("\x0c");
        let Link { master, keyboard, reader } = self.link.take().unwrap();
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
        eventually(
            || "the terminal to be restored".into(),
            || {
                let screen = self.screen();
                let is_cooked =
                    format!("{:?}", self.link.as_ref().unwrap().master.get_termios()) == self.cooked;
                let modes = [screen.alternate_screen(), screen.bracketed_paste(), screen.hide_cursor()];
                is_cooked
                    && modes == [false; 3]
                    && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
            },
        );
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            self.kill();
        }
    }
}

/// The sandbox of G_2, with two traitors who have turned their cluster.
pub(crate) fn turned(terminal: &mut Terminal) -> &mut Terminal {
    terminal
        .sees("space place")
        .types(&format!(" {RIGHT} c"))
        .sees("Turn cluster (1, 1)")
        .types("\r")
        .sees("torn 98")
}

/// A new game on the same folder finds that work.
#[track_caller]
pub(crate) fn assert_kept(home: &Path) {
    Terminal::game(home, &["play", "sandbox-g2"]).sees("as you left it").sees("torn 98");
}
