//! The title screen, and the lists of levels and attacks behind it.

mod shelf;
mod shelves;
mod start;
mod title;

pub(crate) use start::Start;
pub(crate) use title::Title;
