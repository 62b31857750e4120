//! Playing a level: one [`Desk`](desk::Desk), and the screens that work on it.

mod assist;
mod briefing;
mod calls;
mod changes;
mod desk;
mod ending;
mod focus;
mod keeper;
mod opening;
mod orders;
mod proof;
mod recipes;
mod saving;
mod screen;
mod text;
mod tutor;

pub(crate) use briefing::{figures, medal, prose, record_lines};
#[cfg(test)]
pub(crate) use desk::Desk;
pub(crate) use desk::Shared;
pub(crate) use keeper::level_key;
pub(crate) use opening::{Opening, trial};
