//! Which keys the screen of play offers, in each mode and at the cursor.

use super::playing::{Mode, PlayScreen};
use super::{defence, laying, proof, script};
use crate::game::Verb;
use crate::ui::actions::{Action, Offer, label_if, unlabelled};
use crate::ui::play::state::PlayState;

impl PlayScreen {
    pub(super) fn keys(&self) -> Vec<Offer> {
        use Action::*;
        let state = &self.state;
        let moves = |label| {
            Action::ARROWS
                .map(|action| (action, label))
                .into_iter()
                .chain(unlabelled(&Action::LEAPS))
        };
        match &self.mode {
            Mode::Aiming(aim) => aim.offers(),
            Mode::Laying(methods) => laying::offers(methods),
            Mode::Script => script::offers(),
            Mode::Carrying(..) => [(Confirm, "put it down"), (Back, "cancel")]
                .into_iter()
                .chain(moves("move"))
                .chain(unlabelled(&[Move, Place]))
                .collect(),
            Mode::WholeGrid => {
                let own = [
                    (WholeGrid, "board"),
                    (Run, "run"),
                    (Why, "why"),
                    (Overlay, "reliable set"),
                    (Compare, "compare"),
                    (Export, "export"),
                    (Undo, "undo"),
                ];
                own.into_iter()
                    .chain(moves("move"))
                    .chain(unlabelled(&[
                        Back,
                        Dive,
                        Rise,
                        Redo,
                        GoTo,
                        Source,
                        NextTraitor,
                        PreviousTraitor,
                        Save,
                    ]))
                    .collect()
            }
            Mode::Board => {
                let own = state
                    .level
                    .defence()
                    .map_or_else(|| board_keys(state), |it| defence::keys(state, it));
                let first = proof::keys(state);
                let rest = own
                    .into_iter()
                    .filter(|offer| first.iter().all(|other| other.0 != offer.0));
                first.iter().copied().chain(rest).collect()
            }
        }
    }
}

/// The footer has room for about ten, so it offers what makes sense at the cursor.
fn board_keys(state: &PlayState) -> Vec<Offer> {
    use Action::*;
    let level = &state.level;
    let focus = &state.focus;

    let member = focus.view.member();
    let has_arrows = !focus.arrows.is_empty();
    let can_draw = match member.tier {
        _ if level.budget().packets == Some(0) => false,
        0 => level.allows(Verb::Send) && state.placement.has_traitor(member.pos),
        _ => level.allows(Verb::Send) || level.allows(Verb::Stuff),
    };
    let has_orders = [Verb::Flood, Verb::Relay, Verb::Forge, Verb::Turn]
        .into_iter()
        .any(|verb| level.allows(verb));
    let has_recipes = level.allows(Verb::Send)
        && focus.about.serves(level.grid()).is_none()
        && state
            .library
            .recipes()
            .iter()
            .any(|recipe| recipe.tier == member.tier);
    let is_worth_keeping = state.has_arrows_to_keep()
        && state
            .verdict
            .as_ref()
            .is_some_and(|verdict| verdict.counts.fooled() > 0 || state.focus.is_believed());
    let first = [
        (
            Place,
            label_if(member.tier == 0 && focus.picked.is_none(), "place"),
        ),
        (Claim, label_if(can_draw, "claim")),
        (
            Vouch,
            label_if(can_draw && state.placement.rules.zones, "vouch"),
        ),
        (Remove, label_if(focus.picked.is_some(), "delete")),
    ];
    let more = [
        (Keep, label_if(is_worth_keeping, "keep")),
        (Run, "run"),
        (Undo, "undo"),
        (
            Orders,
            label_if(
                has_orders
                    && level.budget().packets != Some(0)
                    && !state.placement.traitors.is_empty(),
                "orders",
            ),
        ),
        (Compare, label_if(level.rival.is_some(), "compare")),
        (Why, "why"),
        (Hint, label_if(!level.hints.is_empty(), "hint")),
        (Recipes, label_if(has_recipes, "recipes")),
        (Back, "leave"),
        (WholeGrid, label_if(level.k > 1, "whole grid")),
        (NextArrow, label_if(has_arrows, "next arrow")),
        (Reaim, label_if(focus.picked.is_some(), "change it")),
        (Script, label_if(!state.plan().script.is_empty(), "script")),
        (Save, "save"),
    ];
    let rest = [
        Redo,
        Move,
        PreviousLane,
        NextLane,
        Ballot,
        Words,
        Overlay,
        GoTo,
        Source,
        NextTraitor,
        PreviousTraitor,
        Text,
        Editor,
        Briefing,
        Assist,
        Workshop,
        Export,
    ];
    let arrest = (level.arrests > 0).then_some((Arrest, "arrest"));
    let frontier = level.has_trade().then_some((Frontier, "frontier"));
    first
        .into_iter()
        .chain(arrest)
        .chain(frontier)
        .chain(focus.view.offers())
        .chain(more)
        .chain(unlabelled(&rest))
        .collect()
}
