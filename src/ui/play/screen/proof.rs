//! A proof on the screen of play: a long search in the panel, and the reason for a right call.

use crate::game::worst::Ruling;
use crate::scene::Board;
use crate::scene::Mark;
use crate::ui::actions::{Action, Offer};
use crate::ui::play::proof::Progress;
use crate::ui::play::state::PlayState;
use crate::ui::screen::Context;
use crate::ui::widgets::Column;

/// These come before the board's other keys, and take the place of any for the same action.
pub(super) fn keys(state: &PlayState) -> Vec<Offer> {
    let search = match state.proof.progress {
        Progress::Long => Some((Action::Back, "stop")),
        Progress::Stopped => Some((Action::Run, "search again")),
        _ => None,
    };
    search
        .into_iter()
        .chain(
            state
                .level
                .has_calls()
                .then_some((Action::Call, "impossible")),
        )
        .collect()
}

/// True if it stands in the place of the goals, which would be those of an earlier plan.
pub(super) fn search(column: &mut Column, state: &PlayState, cx: &Context) -> bool {
    let theme = column.theme;
    let words = match state.proof.progress {
        Progress::Settled | Progress::Begun(_) => return false,
        Progress::Long => {
            let share = state.progress().unwrap_or(0.0);
            let width = column.width();
            let filled = (share * width as f64).ceil() as usize;
            column.heading("Searching every attack", "");
            column.progress(filled);
            let used = format!("{:.1}% of the steps allowed", share * 100.0);
            column.text(&used, theme.dim);
            "Nothing is proved until it ends. You can play on, or stop it with {back}."
        }
        Progress::Stopped => {
            column.heading("The search was stopped", "");
            "Nothing is proved. Make a change, or search again with {run}."
        }
    };
    column.wrapped(&cx.keymap.expand(words), theme.text);
    true
}

pub(super) fn show_reason(board: &mut Board, state: &PlayState) {
    let Some(reason) = state.reason() else { return };
    for place in board.places() {
        let area = board.grid.rect(place);
        board.member(place).is_lit |= reason
            .marks
            .iter()
            .any(|mark| mark.overlap(area) == Some(*mark));
    }
    let wide = reason.marks.iter().filter(|mark| mark.area() > 1);
    board.marks.extend(wide.map(|&mark| (mark, Mark::Frame)));
}

pub(super) fn calls(column: &mut Column, state: &PlayState, cx: &Context) {
    let theme = column.theme;
    let mut rulings = state.verdict.iter().flat_map(|verdict| &verdict.rulings);
    if rulings.any(|(_, ruling)| matches!(ruling, Ruling::Wrong(_))) {
        column.wrapped(
            &cx.keymap.expand("A call is wrong: {hint} shows why."),
            theme.bad,
        );
    } else if let Some(reason) = state.reason() {
        column.heading("Why it is impossible", "");
        column.wrapped(&reason.sentences.join(" "), theme.text);
    }
}

/// The targets under the cursor that can be called, by their names.
pub(super) fn words(state: &PlayState) -> impl Iterator<Item = String> {
    state
        .level
        .goals()
        .iter()
        .filter(|goal| goal.callable && state.is_at(goal))
        .map(|goal| goal.sentence())
}
