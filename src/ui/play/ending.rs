//! What follows a run: its film, then its verdict, with the records and the ways onward.

use std::sync::Arc;

use super::briefing::{prose, record_lines};
use super::state::Shared;
use super::{recipes, saving};
use crate::format::campaign;
use crate::game::{Category, Level};
use crate::ui::actions::Action;
use crate::ui::film::{FilmScreen, Run};
use crate::ui::popup::Page;
use crate::ui::screen::Context;
use crate::ui::verdict::VerdictScreen;

const EPILOGUE: &str = "
    You have toppled a hundred million nodes, and never once broken a theorem.

    One traitor is helpless, because a claim needs a vouch. Two that touch spoil one cluster, which is then a
    lone traitor one tier up, and helpless again. So each tier doubles the traitors that you need, and they must
    stand just so. Random faults almost never do, which is why the grid can grow for ever.

    The pars are still there to beat. The Lab tests the theorems themselves, and there is a new challenge each day.
";

/// Opens the next level. It is handed in, so that no screen imports the one that opens it.
pub(super) type Onward = fn(&Level, &mut Context);

pub(super) fn film(shared: &Shared, is_replay: bool, onward: Onward, cx: &Context) -> FilmScreen {
    let attempt = shared.borrow().attempt();
    let shared = shared.clone();
    FilmScreen::new(
        attempt,
        move |run, cx| cx.open(verdict(&shared, run, is_replay, onward)),
        cx,
    )
}

/// It opens above the board.
fn verdict(shared: &Shared, run: Arc<Run>, is_replay: bool, onward: Onward) -> VerdictScreen {
    let mut state = shared.borrow_mut();
    let level = state.level.clone();
    let has_won = run.verdict.won() == Some(true);
    let helped = state.autosave.helped;
    let mut fresh = std::mem::take(&mut state.autosave.fresh);
    fresh.retain(|&category| {
        state
            .autosave
            .records
            .get(category)
            .is_some_and(|record| record.value == category.figure(&run.verdict))
    });
    let next_level = |key: &str| {
        campaign::levels()
            .skip_while(|level| level.name != key)
            .nth(1)
    };
    let next = state
        .autosave
        .key()
        .and_then(next_level)
        .filter(|_| has_won);
    let is_finale = has_won
        && campaign::levels()
            .last()
            .is_some_and(|last| Some(&*last.name) == state.autosave.key());
    let figures = Category::ALL.map(|category| Some((category.figure(&run.verdict), helped)));
    let screen = VerdictScreen::new(run, move |theme| {
        if has_won {
            record_lines(&level, figures, &fresh, theme)
        } else {
            Vec::new()
        }
    });
    let edit = match (is_replay, has_won) {
        (true, _) => "take over",
        (false, true) => "improve",
        (false, false) => "edit",
    };
    let screen = match next {
        Some(next) => screen.with((Action::Confirm, "next level"), move |cx| {
            cx.close();
            cx.close();
            onward(next, cx);
        }),
        None if is_finale => screen.with((Action::Confirm, "the end"), |cx| {
            cx.close();
            cx.close();
            cx.open(Page::new("The end of the campaign", |width, cx| {
                prose(EPILOGUE, width, cx)
            }));
        }),
        None => screen.with((Action::Confirm, edit), Context::close),
    };
    let screen = if has_won && state.has_arrows_to_keep() {
        let state = shared.clone();
        screen.with((Action::Keep, "keep as a recipe"), move |cx| {
            recipes::keep(state.clone(), cx)
        })
    } else {
        screen
    };
    let state = shared.clone();
    screen
        .with(
            (
                Action::Back,
                if next.is_some() || is_finale {
                    edit
                } else {
                    ""
                },
            ),
            Context::close,
        )
        .with((Action::Save, "save"), move |cx| {
            cx.open(saving::ask_name(state.clone()))
        })
}
