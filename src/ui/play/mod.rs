//! Playing a level. The screen owns one [`PlayState`](state::PlayState), and lends it to its popups.

mod assist;
mod autosave;
mod briefing;
mod calls;
mod changes;
mod focus;
mod orders;
mod proof;
mod recipes;
mod saving;
mod screen;
mod stake;
pub(super) mod standard_issue;
mod state;
mod text;
mod trades;
mod tutor;
mod workshop;

pub(crate) use screen::PlayScreen;
#[cfg(test)]
pub(crate) use state::PlayState;
