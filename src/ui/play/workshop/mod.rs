//! The workshop: the player's parts, what each costs, and what improving one saves.

mod deeds;
mod savings;
mod screen;

pub(super) use screen::Workshop;
