//! Playing a level: one [`Desk`](desk::Desk), and the screens that work on it.

mod assist;
mod board;
mod briefing;
mod composer;
mod desk;
mod ending;
mod inspector;
mod keeper;
mod opening;
mod overlay;
mod panels;
mod placing;
mod saving;
mod script;
mod script_panel;
mod text;
mod tutor;

pub(crate) use briefing::{figures, medal, prose, record_lines};
#[cfg(test)]
pub(crate) use desk::Desk;
pub(crate) use desk::Shared;
pub(crate) use opening::{Opening, level_key, trial};
