//! Playing a defence: its keys, its guards on the board, and the enemy's reply in the panel.

use ratatui::text::Span;

use crate::game::{Defence, Verdict};
use crate::scene::Board;
use crate::scene::Mark;
use crate::ui::actions::{Action, Offer, label_if, unlabelled};
use crate::ui::play::state::PlayState;
use crate::ui::screen::Context;
use crate::ui::widgets::Column;
use crate::words::{figure, listed, plural};

pub(super) fn keys(state: &PlayState, defence: Defence) -> Vec<Offer> {
    use Action::*;
    let offered = [
        (
            defence.guards > 0,
            (Place, label_if(state.focus.view.tier == 0, "guard")),
        ),
        (defence.guards > 0, (Remove, "")),
        (defence.source.is_some(), (Seat, "seat source")),
        (defence.quorum, (LowerQuorum, "quorum")),
        (defence.quorum, (RaiseQuorum, "quorum")),
    ];
    let more = [
        (Run, "run"),
        (
            NextTraitor,
            label_if(!state.placement.traitors.is_empty(), "enemy"),
        ),
        (Undo, "undo"),
        (Why, "why"),
        (Hint, label_if(!state.level.hints.is_empty(), "hint")),
        (Back, "leave"),
        (WholeGrid, label_if(state.level.k > 1, "whole grid")),
        (Save, "save"),
    ];
    let rest = [
        Redo,
        Overlay,
        GoTo,
        Source,
        PreviousTraitor,
        Text,
        Editor,
        Briefing,
        Assist,
        Export,
    ];
    let own = offered
        .into_iter()
        .filter_map(|(is_offered, offer)| is_offered.then_some(offer));
    own.chain(more)
        .chain(state.focus.view.offers())
        .chain(unlabelled(&rest))
        .collect()
}

/// Places or removes a guard, seats the source, or sets the quorum.
pub(super) fn act(action: Action, state: &mut PlayState, cx: &mut Context) {
    let level = state.level.clone();
    let plan = state.plan().clone();
    let member = state.focus.view.member();
    let quorum = state.placement.rules.quorum;
    let edited = match action {
        Action::Place if member.tier > 0 => {
            cx.tell(format!(
                "A guard stands on one node. {{dive}} goes into {member}."
            ));
            return;
        }
        Action::Place if !plan.choices.guards.contains(&member.pos) => {
            plan.edit(&level).with_guard(member.pos)
        }
        Action::Place | Action::Remove => {
            plan.edit(&level).without_guards(level.grid().rect(member))
        }
        Action::Seat if member.tier > 0 => {
            cx.warn("The source sits on one node. {dive} to it first.");
            return;
        }
        Action::Seat => plan.edit(&level).with_seat(member.pos),
        Action::LowerQuorum => plan.edit(&level).with_quorum(quorum - 1),
        Action::RaiseQuorum => plan.edit(&level).with_quorum(quorum + 1),
        _ => return,
    };
    state.edit(edited, cx);
}

pub(super) fn show(board: &mut Board, state: &PlayState) {
    let grid = board.grid;
    board.open_name = "open to the enemy";
    board.show_guards(&state.plan().choices.guards);
    let seats = state.level.defence().and_then(|defence| defence.source);
    if seats.is_some() {
        board.frame_name = "source may sit";
    }
    board.marks.extend(
        seats
            .filter(|&seats| seats != grid.bounds())
            .map(|seats| (seats, Mark::Frame)),
    );
}

/// What the caption adds about the member under the cursor.
pub(super) fn words(state: &PlayState) -> impl Iterator<Item = String> {
    let grid = state.level.grid();
    let member = state.focus.view.member();
    let guards = state
        .plan()
        .choices
        .guards
        .iter()
        .filter(|&&guard| grid.rect(member).contains(guard));
    let guards = Some(guards.count() as u64).filter(|&guards| guards > 0);
    let guards = guards.map(|guards| {
        if member.tier == 0 {
            "guarded".into()
        } else {
            plural(guards, "guard")
        }
    });
    let seats = state
        .level
        .defence()
        .and_then(|defence| defence.source)
        .filter(|&seats| seats != grid.bounds());
    let seat = seats.and_then(|seats| seats.overlap(grid.rect(member)));
    guards
        .into_iter()
        .chain(seat.map(|_| "the source may sit here".into()))
}

pub(super) fn panel(column: &mut Column, verdict: &Verdict, defence: Defence) {
    let (theme, Some(reply)) = (column.theme, &verdict.reply) else {
        return;
    };
    let rules = reply.level.rules();
    let strong = theme.strong(theme.text);
    if defence.source.is_some() {
        column.pair(
            "    The source sits at",
            Span::styled(rules.source.to_string(), strong),
        );
    }
    if defence.quorum {
        column.pair(
            "    The quorum",
            Span::styled(format!("{} of {}", rules.quorum, rules.grid.n), strong),
        );
    }
    let budget = plural(reply.level.budget().traitors.unwrap_or(0), "traitor");
    column.heading("The enemy", &format!("has {budget}"));
    let counts = verdict.counts;
    let worst = &reply.worst[reply.shown];
    let harms = [(counts.fooled(), "fools"), (counts.starved, "starves")].into_iter();
    let harms = harms
        .filter(|(nodes, _)| *nodes > 0)
        .map(|(nodes, verb)| format!("{verb} {}", figure(nodes)));
    let harms = Vec::from_iter(harms).join(" and ");
    let (words, colour) = match &reply.plan.traitors[..] {
        [] if harms.is_empty() => (
            "Nothing that it can do counts against the goal.".into(),
            theme.text,
        ),
        [] => (
            format!("With no traitor of its own, it {harms}."),
            theme.text,
        ),
        traitors if verdict.won() == Some(true) => (
            format!("At worst, from {}, it {harms}.", listed(traitors)),
            theme.text,
        ),
        traitors => (format!("From {} it {harms}.", listed(traitors)), theme.bad),
    };
    column.wrapped(&words, colour);
    if worst.count == worst.ceiling {
        column.text("Proved: no attack does more.", theme.dim)
    } else {
        let words = format!(
            "The search ran out of steps. Another may get {}.",
            figure(worst.ceiling)
        );
        column.wrapped(&words, theme.accent);
    }
}
