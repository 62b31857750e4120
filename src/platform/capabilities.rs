//! What the player's display can show.

// BRIDGE: move the enums ui::theme::Depth and ui::glyphs::Font here
pub(crate) use crate::ui::{Depth, Font};

/// The host's guess, which a setting overrides, except for `refuses_colour`.
#[derive(Clone, Copy)]
pub(crate) struct Capabilities {
    pub(crate) depth: Depth,
    pub(crate) font: Font,
    /// The background is light.
    pub(crate) is_light: bool,
    /// The player has asked every program for no colour, as with `NO_COLOR`.
    pub(crate) refuses_colour: bool,
}
