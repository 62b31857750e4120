//! What the screen of play remembers between keys.

use std::sync::Arc;

use super::aim::Aim;
use super::button::Buttons;
use super::methods::Methods;
use super::rivals::RivalsPanel;
use super::script::ScriptPanel;
use crate::game::{History, Measure, Plan};
use crate::grid::{Place, Pos};
use crate::ui::actions::Action;
use crate::ui::actions::unknown_actions;
use crate::ui::destination::{Destination, FilmOf};
use crate::ui::opening::Opening;
use crate::ui::overview::Overview;
use crate::ui::play::autosave::Autosave;
use crate::ui::play::briefing::briefing;
use crate::ui::play::state::PlayState;
use crate::ui::screen::Context;

pub(super) enum Mode {
    Board,
    Aiming(Aim),
    /// A recipe is being chosen and turned.
    Laying(Methods),
    /// A traitor is being moved from here. The plan is as it was when it was picked up.
    Carrying(Pos, Arc<Plan>),
    /// The keys go to the script.
    Script,
    /// The whole-grid picture stands in the place of the board.
    WholeGrid,
}

/// Where the mouse button went down, and what it has done since.
#[derive(Clone, Copy)]
pub(super) struct Press {
    pub(super) on: Place,
    pub(super) was_under_cursor: bool,
    /// The first neighbour that it was dragged to.
    pub(super) through: Option<Place>,
}

pub(crate) struct PlayScreen {
    pub(super) state: PlayState,
    pub(super) mode: Mode,
    /// Members are shown as reliable or not, in place of what they believe.
    pub(super) shows_reliable: bool,
    /// The five maps, while they are in the panel.
    pub(super) rivals: Option<RivalsPanel>,
    pub(super) script: ScriptPanel,
    /// For the tutorial.
    pub(super) used: Vec<Action>,
    /// The last key asked to leave, and one more will.
    pub(super) is_leaving: bool,

    pub(super) press: Option<Press>,
    /// From the last frame.
    pub(super) overview: Option<Overview>,
    pub(super) buttons: Buttons,
}

impl PlayScreen {
    pub(crate) fn new(opening: Opening, cx: &mut Context) -> Self {
        let state = begin(opening, cx);
        let shows_reliable = state
            .level
            .goals()
            .iter()
            .any(|goal| matches!(goal.count, Measure::Reliable | Measure::Unreliable));
        Self {
            state,
            mode: Mode::Board,
            shows_reliable,
            rivals: None,
            script: ScriptPanel::default(),
            used: Vec::new(),
            is_leaving: false,

            press: None,
            overview: None,
            buttons: Vec::new(),
        }
    }
}

/// Takes up the player's earlier work, and opens what comes first: a briefing, or a replay's film.
fn begin(opening: Opening, cx: &mut Context) -> PlayState {
    match opening {
        Opening::Level(level, file) => {
            let (autosave, history) = Autosave::of_level(&level, file, cx);
            if let Some(mistake) = unknown_actions(&level).first() {
                cx.warn(format!("In this level, {mistake}"));
            }
            let state = PlayState::open(level, history, autosave, cx);
            if !state.plan().is_empty() {
                cx.tell("Your work is as you left it. {briefing} shows the briefing.");
            } else if !state.level.briefing.is_empty() {
                cx.open(briefing(&state));
            }
            state
        }
        Opening::Replay(attack, name) => {
            let autosave = Autosave::of_replay(&name, &attack, cx);
            let mut history = History::new(attack.plan);
            history.set_helped(attack.helped);
            let mut state = PlayState::open(attack.level, history, autosave, cx);
            if state.has_pending_calls() {
                state.judge_calls(cx);
            }
            cx.go(Destination::Film(FilmOf::Replay(
                state.attack(),
                attack.outcome,
            )));
            state
        }
        Opening::Trial(level, plan) => {
            PlayState::open(level, History::new(plan), Autosave::default(), cx)
        }
    }
}
