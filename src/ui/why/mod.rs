//! Why a node ended up as it did, or is not reliable: a few steps on the board of each tier.

mod panel;
mod rival;
mod screen;

#[cfg(test)]
mod tests;

pub(crate) use rival::why_page;
pub(crate) use screen::WhyScreen;
