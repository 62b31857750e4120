//! What the screen of play remembers between keys.

use std::sync::Arc;

use ratatui::layout::Rect as Area;

use super::aim::Aim;
use super::script::ScriptPanel;
use crate::game::{Measure, Plan};
use crate::grid::{Place, Pos};
use crate::ui::actions::Action;
use crate::ui::overview::Overview;
use crate::ui::play::briefing;
use crate::ui::play::ending::Onward;
use crate::ui::play::state::Shared;

pub(super) enum Mode {
    Board,
    Aiming(Aim),
    /// A traitor is being moved from here. The plan is as it was when it was picked up.
    Carrying(Pos, Arc<Plan>),
    /// The keys go to the script.
    Script,
    /// The whole-grid picture stands in the place of the board.
    WholeGrid,
}

/// Something in the side panel that takes a click.
#[derive(Clone, Copy)]
pub(super) enum Button {
    /// Does what the key with this number does.
    Digit(u32),
    Method(usize),
    Does(Action),
}

/// Where the mouse button went down, and what it has done since.
#[derive(Clone, Copy)]
pub(super) struct Press {
    pub(super) on: Place,
    pub(super) was_under_cursor: bool,
    /// The first neighbour that it was dragged to.
    pub(super) through: Option<Place>,
}

pub(crate) struct Playing {
    pub(super) state: Shared,
    pub(super) onward: Onward,
    pub(super) mode: Mode,
    /// Members are shown as reliable or not, in place of what they believe.
    pub(super) shows_reliable: bool,
    pub(super) script: ScriptPanel,
    /// For the tutorial.
    pub(super) used: Vec<Action>,
    pub(super) hints_seen: briefing::HintsRead,
    pub(super) press: Option<Press>,
    /// From the last frame.
    pub(super) overview: Option<Overview>,
    pub(super) buttons: Vec<(Area, Button)>,
}

impl Playing {
    pub(crate) fn new(state: Shared, onward: Onward) -> Self {
        let shows_reliable = state
            .borrow()
            .level
            .goals()
            .iter()
            .any(|goal| matches!(goal.count, Measure::Reliable | Measure::Unreliable));
        Self {
            state,
            onward,
            mode: Mode::Board,
            shows_reliable,
            script: ScriptPanel::default(),
            used: Vec::new(),
            hints_seen: briefing::HintsRead::default(),
            press: None,
            overview: None,
            buttons: Vec::new(),
        }
    }
}
