//! The whole grid on screen: half-block pixels, or letters where there are too few colours.

mod legend;
mod palette;
mod pane;

#[cfg(test)]
mod tests;

pub(crate) use legend::{fates, mark_swatch, swatch};
pub(crate) use pane::Overview;
