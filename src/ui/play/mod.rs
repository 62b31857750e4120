//! Playing a level: one [`PlayState`](state::PlayState), and the screens that work on it.

mod assist;
mod autosave;
mod briefing;
mod calls;
mod changes;
mod ending;
mod focus;
mod opening;
mod orders;
mod proof;
mod recipes;
mod saving;
mod screen;
mod state;
mod text;
mod tutor;

pub(crate) use autosave::level_key;
pub(crate) use briefing::{figures, medal, prose, record_lines};
pub(crate) use opening::{Opening, trial};
#[cfg(test)]
pub(crate) use state::PlayState;
pub(crate) use state::Shared;
