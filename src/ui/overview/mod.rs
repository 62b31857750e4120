//! A map of the whole grid on screen: half-block pixels, or letters where there are too few colours.

mod pane;

#[cfg(test)]
mod tests;

pub(crate) use pane::Overview;
