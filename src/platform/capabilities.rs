//! What the player's display can show.

use serde::{Deserialize, Serialize};

/// How many colours there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Depth {
    NoColour,
    Colours16,
    Colours256,
    TrueColour,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Font {
    Ascii,
    /// A console's 256 or 512 glyphs: the letters of its language, and the signs of code page 437.
    Console,
    Unicode,
}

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
