//! The loop: it sleeps until there is an event, hands that to the game, and draws.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use ratatui::layout::Rect;

use super::event::Event;
use super::host::NativeHost;
use super::output::Output;
use super::painter::Painter;
use super::{Device, editor};
use crate::platform::{Input, Key};
use crate::store::StoreError;
use crate::ui::app::App;

const ENTER_SCREEN: &str = "\x1b[?1049h\x1b[?25l";
/// It goes below the picture first, since a terminal with no alternate screen leaves the cursor there.
const LEAVE_SCREEN: &str = "\x1b[0m\x1b[999;1H\r\n\x1b[?1049l\x1b[?25h";
const ASK_BACKGROUND: &str = "\x1b]11;?\x1b\\";
/// The first frame waits this long for the answer. A later one still changes the theme.
const ANSWER_TIME: Duration = Duration::from_millis(20);
/// A game that is told to end waits this long for its last save.
const SAVE_TIME: Duration = Duration::from_secs(5);
/// No screen is larger, whatever the terminal says, and memory is set aside for every cell.
const LARGEST: (u16, u16) = (1024, 512);

pub(super) enum Ending {
    Quit,
    Failed(io::Error),
    Panicked(String),
}

pub(super) struct Session {
    pub(super) app: App,
    host: Arc<NativeHost>,
    device: Device,
    output: Output,
    events: Receiver<Event>,
    painter: Painter,
    has_terminal: bool,
    /// The game has changed since the last frame.
    is_stale: bool,
}

impl Session {
    pub(super) fn new(
        app: App,
        host: Arc<NativeHost>,
        device: Device,
        output: Output,
        events: Receiver<Event>,
    ) -> Self {
        Self {
            app,
            host,
            device,
            output,
            events,
            painter: Painter::default(),
            has_terminal: false,
            is_stale: true,
        }
    }

    pub(super) fn play(&mut self) -> Ending {
        self.turns().break_value().unwrap_or(Ending::Quit)
    }

    fn turns(&mut self) -> ControlFlow<Ending> {
        self.take_terminal()?;
        self.device.start_reading();
        let mut early = self.ask_background();
        while !self.app.is_over() {
            self.draw();
            let first = early.take().or_else(|| match self.app.wake_in() {
                Some(limit) => self.events.recv_timeout(limit).ok(),
                None => self.events.recv().ok(),
            });
            // All that is waiting is handled before the next frame, so a held key stops when it is let go.
            let waiting: Vec<Event> = first.into_iter().chain(self.events.try_iter()).collect();
            self.host.disk.start_turn();
            let was_only_written = matches!(waiting[..], [Event::Written]);
            for event in waiting {
                self.handle(event)?;
            }
            // A screen that shows progress changes at every poll, so a poll after each frame would spin.
            if !was_only_written {
                self.is_stale |= self.app.poll(Instant::now());
            }
        }
        Continue(())
    }

    /// Asks the terminal for its background colour. Returns any event that came in place of the answer.
    fn ask_background(&mut self) -> Option<Event> {
        if !Device::HEARS_ANSWERS || !self.app.follows_background() {
            return None;
        }
        self.output.send(ASK_BACKGROUND);
        let deadline = Instant::now() + ANSWER_TIME;
        loop {
            match self
                .events
                .recv_timeout(deadline.checked_duration_since(Instant::now())?)
                .ok()?
            {
                Event::Background { is_light } => break self.app.set_background(is_light),
                Event::Wake => self.is_stale |= self.app.poll(Instant::now()),
                Event::Written => {}
                other => return Some(other),
            }
        }
        None
    }

    fn draw(&mut self) {
        if self.is_stale && self.has_terminal && self.output.is_idle() {
            let area = area(self.device.size(), |name| std::env::var(name).ok());
            self.output.send(self.painter.frame(area, |buf| {
                self.app.draw(area, buf);
                self.app.caret()
            }));
            self.is_stale = false;
        }
    }

    fn handle(&mut self, event: Event) -> ControlFlow<Ending> {
        match event {
            Event::Written => return Continue(()),
            Event::Copy(text) => self.output.send(set_clipboard(&text)),
            Event::Quit | Event::Input(Input::Key(Key::QUIT)) => return Break(Ending::Quit),
            Event::Failed(error) => return Break(Ending::Failed(error)),
            Event::Panicked(bug) => return Break(Ending::Panicked(bug)),
            Event::Input(Input::Key(Key::SUSPEND)) => self.suspend(Device::stop_group)?,
            Event::Suspend => self.suspend(Device::stop)?,
            Event::Continued if self.device.has_lost_terminal() => self.take_terminal()?,
            Event::Resized | Event::Input(Input::Key(Key::REDRAW)) => self.painter.forget(),
            Event::Background { is_light } => self.app.set_background(is_light),
            Event::Input(input) => {
                self.app.poll(Instant::now());
                self.app.input(input);
            }
            Event::Escaped(letter) => {
                for key in self.app.keys_after_esc(letter) {
                    self.handle(Event::Input(Input::Key(key)))?;
                }
            }
            Event::Wake | Event::Continued => {}
        }
        self.is_stale = true;
        let text = self.host.text_to_edit().take();
        // An editor must not open in front of a Ctrl-C that is already on its way.
        if let Some(text) = text.filter(|_| !self.device.is_ending()) {
            let edited = self.without_terminal(|device| device.lend(|| editor::edit(&text)));
            self.app.edited(edited.map_err(Into::into));
            self.take_terminal()?;
        }
        Continue(())
    }

    fn suspend(&mut self, stop: fn(&Device)) -> ControlFlow<Ending> {
        if !self.device.has_job_control() {
            return Continue(());
        }
        self.without_terminal(stop);
        self.take_terminal()
    }

    /// Saves all that would be lost, unless the disk has stalled. Returns the warning, if that failed.
    pub(super) fn save(&mut self) -> Option<String> {
        self.host.disk.start_turn();
        self.app.persist_by(|store| {
            let (done, outcome) = mpsc::channel();
            std::thread::spawn(move || done.send(store.flush_finally()));
            outcome
                .recv_timeout(SAVE_TIME)
                .unwrap_or(Err(StoreError::Stalled))
        })
    }

    fn without_terminal<T>(&mut self, work: impl FnOnce(&Device) -> T) -> T {
        self.save();
        self.give_back();
        work(&self.device)
    }

    fn take_terminal(&mut self) -> ControlFlow<Ending> {
        if !self.device.await_foreground() {
            return Break(Ending::Quit);
        }
        match self.device.enter(self.app.wants_mouse()) {
            Ok(modes) => self.output.send(ENTER_SCREEN.to_owned() + &modes),
            Err(error) => return Break(Ending::Failed(error)),
        }
        self.has_terminal = true;
        self.painter.forget();
        Continue(())
    }

    pub(super) fn give_back(&mut self) {
        if std::mem::take(&mut self.has_terminal) {
            self.output
                .send(Device::MODES_OFF.to_owned() + LEAVE_SCREEN);
            self.output.drain();
            self.device.leave();
        }
    }

    pub(super) fn first_panic(&self) -> String {
        let bug = self.events.try_iter().find_map(|event| match event {
            Event::Panicked(bug) => Some(bug),
            _ => None,
        });
        bug.unwrap_or_default()
    }
}

/// The code OSC 52, which reaches the player's own clipboard even over SSH.
fn set_clipboard(text: &str) -> String {
    format!("\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text))
}

/// The size of the screen. A serial line, or a container's first moment, reports a size of nothing.
fn area((columns, rows): (u16, u16), variable: impl Fn(&str) -> Option<String>) -> Rect {
    let length = |reported: u16, name, usual| {
        let set = variable(name).and_then(|text| text.trim().parse().ok());
        [Some(reported), set]
            .into_iter()
            .flatten()
            .find(|&length| length > 0)
            .unwrap_or(usual)
    };
    let width = length(columns, "COLUMNS", 80);
    let height = length(rows, "LINES", 24);
    Rect::new(0, 0, width.min(LARGEST.0), height.min(LARGEST.1))
}
