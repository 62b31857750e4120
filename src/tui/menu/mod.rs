//! The title screen, and the lists of levels and attacks behind it.

mod shelf;
mod shelves;
mod title;

pub(crate) use title::Title;
