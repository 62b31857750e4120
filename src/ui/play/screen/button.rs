//! The parts of the side panel that take a click.

use ratatui::layout::Rect as Area;

use crate::ui::actions::Action;

#[derive(Clone, Copy)]
pub(super) enum Button {
    /// Does what the key with this number does.
    Digit(u32),
    Method(usize),
    Does(Action),
}

pub(super) type Buttons = Vec<(Area, Button)>;
