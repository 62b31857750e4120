//! The real game on the host in memory, for tests and benchmarks.

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;

use super::Opening;
use super::app::App;
use crate::platform::memory::MemoryHost;
use crate::platform::{Input, Key, KeyCode, Storage};

/// Longer than this with no word from a worker means that it has panicked or hung.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Driver {
    pub(super) app: App,
    pub(super) host: Arc<MemoryHost>,
    terminal: Terminal<TestBackend>,
    wakes: Receiver<()>,
}

impl Driver {
    /// With an empty data folder in memory. With no opening, it starts at the title screen.
    #[cfg(test)]
    pub(crate) fn fresh(size: (u16, u16), opening: Option<Opening>) -> Self {
        let storage = crate::platform::memory::MemoryStorage::default();
        Self::on(Arc::new(storage), "/data".as_ref(), size, opening)
    }

    pub(crate) fn on(
        storage: Arc<dyn Storage>,
        data_folder: &Path,
        (width, height): (u16, u16),
        opening: Option<Opening>,
    ) -> Self {
        let (waker, wakes) = mpsc::channel();
        let host = Arc::new(MemoryHost::new(storage, data_folder, waker));
        let Ok(terminal) = Terminal::new(TestBackend::new(width, height));
        let mut driver = Self {
            app: App::new(host.clone(), opening),
            host,
            terminal,
            wakes,
        };
        driver.draw();
        driver
    }

    /// Presses each key, named as in the settings with spaces between, and settles after each.
    pub(crate) fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.split_whitespace() {
            self.app
                .input(Input::Key(Key::parse(key).expect("a real key")));
            self.settle();
        }
        self
    }

    pub(crate) fn write(&mut self, text: &str) -> &mut Self {
        for letter in text.chars() {
            self.app
                .input(Input::Key(Key::plain(KeyCode::Char(letter))));
        }
        self.settle()
    }

    /// Moves the game's clock on.
    pub(crate) fn wait(&mut self, time: Duration) -> &mut Self {
        self.app.poll(self.app.cx.now + time);
        self.settle()
    }

    /// Waits for all work in the background, and draws.
    pub(crate) fn settle(&mut self) -> &mut Self {
        loop {
            while self.host.is_busy() {
                self.wakes.recv_timeout(PATIENCE).expect("a worker answers");
            }
            self.wakes.try_iter().for_each(drop);
            self.app.poll(self.app.cx.now);
            if !self.host.is_busy() && self.wakes.try_recv().is_err() {
                return self.draw();
            }
        }
    }

    pub(crate) fn draw(&mut self) -> &mut Self {
        let Ok(_) = self
            .terminal
            .draw(|frame| self.app.draw(frame.area(), frame.buffer_mut()));
        self
    }

    #[cfg(test)]
    pub(crate) fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal.backend_mut().resize(width, height);
        self.draw()
    }

    pub(crate) fn buffer(&self) -> &Buffer {
        self.terminal.backend().buffer()
    }

    /// The last frame, a line for each row.
    pub(crate) fn text(&self) -> String {
        let rows = self
            .buffer()
            .content
            .chunks(usize::from(self.buffer().area.width).max(1));
        rows.map(|row| {
            row.iter()
                .map(|cell| cell.symbol())
                .collect::<String>()
                .trim_end()
                .to_owned()
                + "\n"
        })
        .collect()
    }
}
