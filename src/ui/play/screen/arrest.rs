//! Arrests on the screen of play: which one hurts most, and the board before or after it.

use crate::grid::NodeSet;
use crate::scene::Board;
use crate::ui::play::state::PlayState;
use crate::ui::screen::Context;
use crate::ui::widgets::Column;
use crate::words::listed;

pub(super) fn switch(state: &mut PlayState, cx: &mut Context) {
    state.shows_arrest ^= true;
    state.show_verdict();
    cx.tell(if state.shows_arrest {
        "The board now shows your plan after the arrest that hurts it most."
    } else {
        "The board now shows your plan with nobody arrested."
    });
}

/// The traitors to draw. One that is arrested is a correct node again.
pub(super) fn at_large(state: &PlayState) -> &NodeSet {
    match state.current().filter(|_| state.shows_arrest) {
        Some(verdict) => &verdict.adversary.traitors,
        None => &state.placement.traitors,
    }
}

/// Lights the members that hold the traitors of the worst arrest.
pub(super) fn show(board: &mut Board, state: &PlayState) {
    let grid = board.grid;
    for &traitor in state
        .current()
        .map_or(&[][..], |verdict| verdict.arrested())
    {
        let member = grid.holder(traitor, board.block.tier - 1);
        if grid.parent(member) == board.block {
            board.member(member).is_lit = true;
            board.lit_name = "arrested";
        }
    }
}

/// Under the goals, whose counts are those after the worst arrest.
pub(super) fn panel(column: &mut Column, state: &PlayState) {
    let theme = column.theme;
    let Some(verdict) = state.counted.as_ref().filter(|_| state.level.arrests > 0) else {
        return;
    };
    if verdict.arrested().is_empty() {
        return column.text("No arrest makes it worse.", theme.dim);
    }
    let is_fatal = verdict.won() == Some(false) && verdict.planned().won() != Some(false);
    let colour = if is_fatal { theme.bad } else { theme.text };
    column.wrapped(
        &format!("Worst arrest: {}", listed(verdict.arrested())),
        colour,
    );
    let when = if state.shows_arrest {
        "after"
    } else {
        "before"
    };
    column.text(&format!("The board is {when} it."), theme.dim);
}
