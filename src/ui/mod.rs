//! The game as the player sees it, on any host.
//!
//! The game is a stack of [`Screen`](screen::Screen)s. A screen lists the [`Action`](actions::Action)s
//! that it takes, from which its keys, footer and help are made; draws into a buffer with the
//! theme's colours and the helpers in `widgets`; and hands anything slow to a [`Job`](job::Job).
//! It draws in Unicode, which the app fits to the terminal's font. `headless` runs all of this
//! with no terminal, for tests and benchmarks.
//!
//! Each screen owns its state, and none imports another. To add one, give it a folder, a variant
//! of [`Destination`](destination::Destination), and an arm in `open`.

mod actions;
pub(crate) mod app;
mod board;
mod calendar;
mod destination;
mod editor;
mod film;
mod glyphs;
mod gradebook;
#[cfg(all(any(test, feature = "unstable-bench"), not(target_arch = "wasm32")))]
pub(crate) mod headless;
mod job;
mod keys;
mod lab;
mod lesson;
mod menu;
mod open;
mod opening;
mod overview;
mod play;
mod popup;
mod refusal;
mod route;
mod run;
mod saver;
mod screen;
mod settings;
mod stack;
mod theme;
mod title;
mod verdict;
mod vocabulary;
mod why;
mod widgets;

#[cfg(test)]
mod tests;

pub(crate) use actions::unknown_actions;
pub(crate) use opening::{Opening, Start};
pub(crate) use theme::palette;
