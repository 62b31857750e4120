//! The lists of levels, challenges and attacks behind the title screen.

mod contents;
mod item;
mod screen;

pub(crate) use screen::Menu;
