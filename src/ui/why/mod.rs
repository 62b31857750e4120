//! Why a node ended up as it did, or is not reliable: a few steps on the board of each tier.

mod panel;
mod screen;

#[cfg(test)]
mod tests;

pub(crate) use screen::WhyScreen;
