//! The game in a page: it takes the script's requests one at a time.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use serde::Serialize;

use super::frame::{Frame, changed_rows};
use super::host::BrowserHost;
use super::request::Request;
use super::{page, scores};
use crate::platform::{Input, Key};
use crate::ui::Start;
use crate::ui::app::App;

/// The whole game, and what the page last showed of it.
pub struct Game {
    app: App,
    shown: Buffer,
    is_light: bool,
}

impl Game {
    /// On the title screen.
    pub fn start() -> Self {
        Self {
            app: App::new(Arc::new(BrowserHost), Start::Title),
            shown: Buffer::default(),
            is_light: false,
        }
    }

    /// The request and the reply are JSON.
    pub fn handle(&mut self, request: &[u8]) -> Vec<u8> {
        match serde_json::from_slice(request).expect("the script asks in the agreed form") {
            Request::Key(name) => {
                if let Some(key) = Key::parse(&name) {
                    self.input(Input::Key(Key::pressed(key.code, key.modifiers)));
                }
            }
            Request::Paste(text) => self.input(Input::Paste(text)),
            Request::Mouse(mouse, x, y) => self.input(Input::Mouse(mouse, Position { x, y })),
            Request::Edited(text) => self.app.edited(Ok(text)),
            Request::Preferences {
                is_light,
                reduces_motion,
            } => {
                self.is_light = is_light;
                self.app.set_background(is_light);
                self.app.reduce_motion(reduces_motion);
            }
            Request::OpenLevel(name) => self.polled().open_level(&name),
            Request::OpenPath(path) => self.polled().open_path(&path),
            Request::Refresh => self.app.refresh(),
            Request::Poll => _ = self.polled(),
            Request::Persist => self.app.persist_quietly(),
            Request::Backup => return json(&self.app.backup()),
            Request::Frame {
                columns,
                rows,
                whole,
            } => return self.frame(Rect::new(0, 0, columns, rows), whole),
            Request::Score(attack) => return json(&scores::score(&attack)),
            Request::Solutions => return json(&scores::solutions()),
        }
        json(&())
    }

    /// Screens take the time from the last poll.
    fn polled(&mut self) -> &mut App {
        self.app.poll(page::now());
        &mut self.app
    }

    fn input(&mut self, input: Input) {
        self.polled().input(input);
    }

    fn frame(&mut self, area: Rect, whole: bool) -> Vec<u8> {
        if whole {
            self.shown = Buffer::default();
        }
        let mut drawn = Buffer::empty(area);
        self.polled().draw(area, &mut drawn);
        let frame = json(&Frame {
            rows: changed_rows(&self.shown, &drawn, self.is_light),
            caret: self.app.caret().map(Into::into),
            is_typing: self.app.is_typing(),
            offers: self.app.offered_keys(),
            wake_in: self.app.wake_in().map(|time| time.as_secs_f64() * 1000.0),
            is_over: self.app.is_over(),
        });
        self.shown = drawn;
        frame
    }
}

fn json(reply: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(reply).expect("a reply is plain data")
}
