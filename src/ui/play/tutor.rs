//! The prompts of a tutorial level.

use super::state::PlayState;
use crate::game::Cue;
use crate::grid::Pos;
use crate::ui::actions::Action;
use crate::ui::widgets::paragraphs;

/// The first prompt that is not yet obeyed.
pub(crate) fn prompt(state: &PlayState, used: &[Action]) -> Option<String> {
    let plan = state.plan();
    let is_winning = state.is_ready();
    // Selecting is now the editor's alone, and its key draws a vouch.
    let is_same =
        |done, action| done == action || (done, action) == (Action::Vouch, Action::Select);
    let is_done = |cue: &Cue| match cue {
        Cue::Used(name) => {
            Action::named(name).is_none_or(|action| used.iter().any(|&done| is_same(done, action)))
        }
        // Whoever has won another way needs no more directions.
        _ if is_winning => true,
        Cue::TraitorAt(row, col) => state.placement.has_traitor(Pos::new(*row, *col)),
        Cue::Traitors(count) => plan.traitors.len() + plan.choices.guards.len() >= *count,
        Cue::Lines(count) => plan.script.len().max(state.focus.arrows.len()) >= *count,
        Cue::Winning => false,
    };
    let last_word = if is_winning && state.has_pending_calls() {
        "Press {run} to find out whether you have called it right."
    } else if is_winning {
        "Every goal is met. Press {run} to watch the broadcast and get your verdict."
    } else {
        "The rest is up to you. Meet every goal; {hint} gives a hint."
    };
    let pending = state
        .level
        .prompts
        .iter()
        .find(|prompt| !is_done(&prompt.until));
    let words = pending.map_or(last_word, |prompt| &prompt.say);
    (!state.level.prompts.is_empty()).then(|| paragraphs(words).join(" "))
}
