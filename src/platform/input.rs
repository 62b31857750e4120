//! What the player does: keys, pasted text and the mouse.

use ratatui::layout::Position;

use super::key::Key;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Key(Key),
    /// Text, and never shortcuts.
    Paste(String),
    /// With the cell that the pointer is over.
    Mouse(Mouse, Position),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(target_arch = "wasm32", derive(serde::Deserialize))]
pub(crate) enum Mouse {
    Press,
    RightPress,
    Drag,
    Release,
    WheelUp,
    WheelDown,
}
