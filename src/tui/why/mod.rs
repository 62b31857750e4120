//! Why a node ended up as it did, or is not reliable: a few steps on the board of each tier.

mod panel;
mod screen;

pub(crate) use screen::Why;
