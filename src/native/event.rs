//! Keys, signals and finished work all arrive on one channel, so that an idle game uses no CPU.

use std::io;

use crate::platform::{Input, Key};

#[derive(Debug)]
#[cfg_attr(
    windows,
    allow(dead_code, reason = "a console has no job control, and sends no bytes")
)]
pub(super) enum Event {
    Input(Input),
    /// Esc and a character in one piece. A terminal sends the same for that character with Alt.
    Escaped(char),
    /// The terminal has told the colour of its background.
    Background {
        is_light: bool,
    },
    /// The game wants this on the clipboard.
    Copy(String),
    /// Work in the background has something to show.
    Wake,
    /// The terminal has taken all that was sent to it.
    Written,
    Resized,
    /// Another process asks the game to stop.
    Suspend,
    /// The game was stopped, perhaps without its knowing.
    Continued,
    Quit,
    Failed(io::Error),
    Panicked(String),
}

impl Event {
    pub(super) fn ends_the_game(&self) -> bool {
        matches!(self, Self::Quit | Self::Input(Input::Key(Key::QUIT)))
    }
}
