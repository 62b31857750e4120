//! What each key does on the screen of play.

use super::aim::{Aim, Gesture};
use super::ballot::BallotOffer;
use super::playing::{Mode, PlayScreen};
use super::rivals::RivalsPanel;
use super::{caption, defence, laying};
use crate::explain::words::score;
use crate::game::script;
use crate::game::{NewArrow, Origin, Plan, Task};
use crate::grid::{CellSet, Place, Pos};
use crate::protocol::Hearing;
use crate::rivals::TooLarge;
use crate::scene::Legend;
use crate::ui::actions::Action;
use crate::ui::destination::{Destination, FilmOf, Report};
use crate::ui::play::proof::Progress;
use crate::ui::play::state::PlayState;
use crate::ui::play::trades::Trades;
use crate::ui::play::workshop::Workshop;
use crate::ui::play::{assist, briefing, calls, changes, orders, recipes, saving, text};
use crate::ui::popup::{Choose, ask_position, export_board, export_menu};
use crate::ui::screen::Context;

impl PlayScreen {
    pub(super) fn key(&mut self, action: Action, cx: &mut Context) {
        self.is_leaving &= action == Action::Back;
        match (&mut self.mode, action) {
            (Mode::Aiming(_), Action::Back) => self.mode = Mode::Board,
            (Mode::Aiming(aim), Action::Claim | Action::Vouch) => {
                let replacing = aim.replacing;
                self.aim(action == Action::Vouch, replacing, cx);
            }
            (Mode::Aiming(aim), _) => {
                let gesture = aim.act(action, &self.state);
                self.advance(gesture, cx);
            }
            (Mode::Laying(_), Action::Back) => self.mode = Mode::Board,
            (Mode::Laying(_), Action::Remove) => {
                self.mode = Mode::Board;
                recipes::forget(&self.state, cx);
            }
            (Mode::Laying(methods), Action::Confirm) => {
                if laying::finish(methods, &mut self.state, cx) {
                    self.mode = Mode::Board;
                }
            }
            (Mode::Laying(methods), _) => methods.act(action),
            (Mode::Carrying(from, before), _) => {
                let from = *from;
                let before = before.clone();
                self.carry(action, from, &before, cx);
            }
            (Mode::Script, Action::Back | Action::Script) => self.mode = Mode::Board,
            (Mode::Script, Action::Change) => self.reaim(cx),
            (Mode::Script, Action::Text | Action::Editor | Action::Assist) => self.open(action, cx),
            (Mode::Script, _) => {
                if !self.script.act(action, &mut self.state, cx) {
                    self.mode = Mode::Board;
                }
            }
            (Mode::WholeGrid, Action::Back | Action::WholeGrid | Action::Dive) => {
                self.mode = Mode::Board
            }
            _ => self.on_the_board(action, cx),
        }
    }

    fn on_the_board(&mut self, action: Action, cx: &mut Context) {
        let state = &mut self.state;
        let has_pick = state.focus.picked.is_some();
        match action {
            Action::Back if state.proof.progress == Progress::Long => state.stop_scoring(),
            Action::Run if state.proof.progress == Progress::Stopped => state.judge_calls(cx),
            Action::Place
            | Action::Remove
            | Action::Seat
            | Action::LowerQuorum
            | Action::RaiseQuorum
                if let Task::Defence { .. } = state.level.task =>
            {
                defence::act(action, state, cx)
            }
            // The same key cancels a gesture and closes a popup, so it is easily pressed once too often.
            Action::Back if !self.is_leaving => {
                self.is_leaving = true;
                cx.tell("Press {back} again to leave. Your work is kept.");
            }
            Action::Back => {
                cx.report(Report::Played {
                    plan: state.plan().clone(),
                    is_scored: state.judged().is_some(),
                });
                cx.close();
            }
            Action::Compare if self.rivals.is_some() => self.rivals = None,
            Action::Compare => match TooLarge::check(state.level.grid()) {
                Ok(()) => self.rivals = Some(RivalsPanel::default()),
                Err(refusal) => cx.warn(format!("No comparison: {refusal}.")),
            },
            Action::Overlay if state.level.is_flat() => cx.tell(
                "The reliable set belongs to the paper's protocol, which this level does not run.",
            ),
            Action::Claim
            | Action::Vouch
            | Action::Orders
            | Action::Recipes
            | Action::Ballot
            | Action::Words
                if state.level.rival.is_some() =>
            {
                cx.tell("These traitors take no orders. They do their worst by themselves.")
            }
            Action::Claim | Action::Vouch => self.aim(action == Action::Vouch, None, cx),
            Action::Recipes => {
                if let Some(methods) = laying::begin(state, cx) {
                    self.mode = Mode::Laying(methods);
                }
            }
            Action::Reaim => self.reaim(cx),
            Action::Remove if has_pick => changes::erase(state, cx),
            Action::WholeGrid => self.mode = Mode::WholeGrid,
            Action::Overlay => {
                self.shows_reliable ^= true;
                cx.tell(caption::overlay_words(state, self.shows_reliable));
            }
            Action::Script if state.plan().script.is_empty() => {
                cx.tell("The script is empty. Each arrow that you draw is a line of it.")
            }
            Action::Script => {
                self.script.enter(state);
                self.mode = Mode::Script;
            }
            Action::Move => {
                let from = state.focus.view.cursor;
                let area = state.level.grid().rect(state.focus.view.member());
                if area.area() > 1 {
                    cx.warn("Traitors are moved one by one. Dive to one first.");
                } else if cx
                    .attempt(state.plan().edit(&state.level).own_traitors(area))
                    .is_some()
                {
                    self.mode = Mode::Carrying(from, state.plan().clone());
                }
            }
            _ => {
                if !edit_or_look(action, state, cx) {
                    self.open(action, cx);
                }
            }
        }
    }

    fn open(&mut self, action: Action, cx: &mut Context) {
        let state = &mut self.state;
        match action {
            Action::Run => {
                if state.has_pending_calls() {
                    state.judge_calls(cx);
                }
                cx.go(Destination::Film(FilmOf::Plan(state.attack())));
            }
            Action::Why => {
                let node = state.focus.view.cursor;
                cx.go(Destination::Why(state.attack(), node, self.shows_reliable));
            }
            Action::Orders => orders::list(state, cx),
            Action::Ballot => orders::choose_ballot(state, cx),
            Action::Words => cx.open(orders::choose_value(state)),
            Action::Keep => recipes::keep(state, cx),
            Action::GoTo => {
                let go = |state: &mut PlayState, place| state.focus.view.go_to(place);
                cx.open(ask_position(state.level.grid(), go));
            }
            Action::Text => text::open(state, cx),
            Action::Editor => text::open_editor(state, cx),
            Action::Briefing => cx.open(briefing::briefing(state)),
            Action::Call => cx.open(calls::menu(state)),
            Action::Hint => match calls::refutation(state) {
                Some(refutation) => cx.open(refutation),
                None => briefing::hint(state, cx),
            },
            Action::Assist => cx.open(assist::menu(state)),
            Action::Arrest => super::arrest::switch(state, cx),
            Action::Frontier => cx.open(Trades::new(&state.level, &state.autosave.records)),
            Action::Workshop => {
                let workshop = Workshop::new(state, cx);
                cx.open(workshop);
            }
            Action::Save => cx.open(saving::ask_name(state)),
            Action::Export => cx.open(self.exports(cx)),
            _ => {}
        }
    }

    /// The exports of any attack, and the board as it stands.
    fn exports(&self, cx: &Context) -> Choose {
        let level = self.state.level.clone();
        let mut board = self.board();
        board.limit_to(cx.vocabulary);
        let caption = self
            .state
            .verdict
            .as_ref()
            .map(|verdict| score(verdict.counts));
        let gloss = "As it is on screen, with its arrows and its legend.";
        export_menu(&self.state.attack()).with("This board, as SVG", gloss, move |_, cx| {
            let legend = Legend::of_board(&board);
            export_board(&level, &board, &legend, &caption.unwrap_or_default(), cx)
        })
    }

    pub(super) fn aim(&mut self, is_vouch: bool, replacing: Option<Hearing>, cx: &mut Context) {
        let aim = Aim::start(&self.state, is_vouch, replacing);
        if let Some(aim) = cx.attempt(aim) {
            self.mode = Mode::Aiming(aim);
        }
    }

    /// Aims the picked arrow afresh. A ballot opens on its lanes and its recipe.
    fn reaim(&mut self, cx: &mut Context) {
        let state = &self.state;
        let Some(arrow) = state.focus.picked else {
            return cx.tell("No arrow is picked. Move to one, or press {next_arrow}.");
        };
        if arrow.at.tier == 0 {
            return self.aim(arrow.centre(state.level.grid()).is_some(), Some(arrow), cx);
        }
        let offer = BallotOffer::new(state, arrow, state.shared_lanes(arrow), Some(arrow));
        self.mode = Mode::Aiming(Aim::of_ballot(offer, state, Some(arrow)));
    }

    pub(super) fn advance(&mut self, gesture: Gesture, cx: &mut Context) {
        match gesture {
            Gesture::Pending => {}
            Gesture::Refused(reason) => cx.warn(reason),
            Gesture::Done(change) => {
                self.mode = Mode::Board;
                changes::make(&mut self.state, change, cx);
            }
        }
    }

    /// A number chooses a ring while a vouch is aimed, and otherwise switches that lane of the ballot in view.
    pub(super) fn digit(&mut self, lane: u32, cx: &mut Context) {
        let state = &mut self.state;
        let ballot = match &mut self.mode {
            Mode::Aiming(aim) => {
                let gesture = aim.digit(lane, state);
                return self.advance(gesture, cx);
            }
            Mode::Board => state.focus.ballot().filter(|_| lane < state.level.n),
            _ => None,
        };
        let Some(ballot) = ballot else { return };
        let drawn = script::drawn(
            &state.placement,
            &state.plan().script,
            &state.focus.value,
            ballot.broadcast(state.level.grid()),
        );
        let mut arrows = drawn.iter().filter(|arrow| arrow.hearing == ballot);
        let change = match arrows.clone().find(|arrow| arrow.origin != Origin::Below) {
            _ if arrows.any(|arrow| arrow.lanes.contains(&lane)) => {
                state.change(Some((ballot, Some(vec![lane]))), None)
            }
            Some(arrow) => state.change(
                None,
                Some(NewArrow {
                    lanes: vec![lane],
                    by: arrow.by.clone(),
                    ..NewArrow::packet(ballot)
                }),
            ),
            None => {
                self.mode = Mode::Aiming(Aim::of_ballot(
                    BallotOffer::new(state, ballot, vec![lane], None),
                    state,
                    None,
                ));
                return;
            }
        };
        changes::make(state, change, cx);
    }

    /// The outcome follows the carried traitor, and the whole carry is one edit.
    pub(super) fn carry(&mut self, action: Action, from: Pos, before: &Plan, cx: &mut Context) {
        let state = &mut self.state;
        if action == Action::Back {
            state.focus.view.cursor = from;
        }
        let is_moving = state.focus.view.act(action, cx);
        let moved = match state.focus.view.cursor {
            to if to == from => Ok(before.clone()),
            to => before.edit(&state.level).with_traitor_moved(from, to),
        };
        match moved {
            Ok(plan) => {
                state.amend(before, plan, cx);
                if !is_moving {
                    self.mode = Mode::Board;
                }
            }
            // Over a node where it cannot stand, the traitor waits where it last could.
            Err(_) if is_moving => {}
            Err(reason) => cx.warn(reason),
        }
    }
}

/// The actions that need only the state. False for any other.
fn edit_or_look(action: Action, state: &mut PlayState, cx: &mut Context) -> bool {
    let level = state.level.clone();
    let plan = state.plan().clone();
    let member = state.focus.view.member();
    let grid = level.grid();
    let area = level.grid().rect(member);
    match action {
        Action::Dive if member.tier > 0 => dive(state, cx),
        Action::Place if member.tier > 0 => {
            cx.tell(format!("A traitor is one node. {{dive}} goes into {member}."))
        }
        Action::Place if !state.placement.has_traitor(member.pos) => {
            _ = state.edit(plan.edit(&level).with_traitors(&[member.pos]), cx)
        }
        Action::Place | Action::Remove => _ = state.edit(plan.edit(&level).without_traitors(area), cx),
        Action::Undo => _ = state.undo(cx),
        Action::Redo => _ = state.redo(cx),
        Action::Source => state.focus.view.cursor = state.placement.rules.source,
        Action::NextTraitor | Action::PreviousTraitor => {
            match state.placement.traitor_after(member, action == Action::NextTraitor) {
                Some(traitor) => state.focus.view.cursor = traitor,
                None => cx.tell("There are no traitors yet."),
            }
        }
        Action::NextArrow if state.focus.pick_next() => {}
        Action::NextArrow => cx.tell("This board has no arrows to pick."),
        Action::NextLane | Action::PreviousLane => match state.focus.about.serves(grid) {
            Some((ballot, lane)) => {
                let step = if action == Action::NextLane { 1 } else { grid.n - 1 };
                let lane = (lane + step) % grid.n;
                state.focus.take_up(ballot.vote(grid, lane));
                // The panel may be showing a ballot of the tier below.
                if state.focus.view.tier > 0 {
                    cx.tell(format!("Arrows on this board now forge the vote of lane {lane}."));
                }
            }
            None => cx.tell(
                "The topic in hand is no vote, so it has no lane. Dive into an arrow to open its ballot.",
            ),
        },
        _ => return state.focus.view.act(action, cx),
    }
    true
}

/// Lands on a traitor, open ground or the source, where the member has one.
fn dive(state: &mut PlayState, cx: &mut Context) {
    let grid = state.level.grid();
    let member = state.focus.view.member();
    let inside = grid.holder(state.focus.view.cursor, member.tier - 1);
    if state.placement.traitors.share(grid, inside).is_empty() {
        let source =
            Some(state.placement.rules.source).filter(|&source| grid.rect(member).contains(source));
        let traitor = state
            .placement
            .traitors
            .share(grid, member)
            .any_node(grid, member);
        let is_open = |place: &Place| {
            let rect = grid.rect(*place);
            state
                .level
                .barred
                .iter()
                .all(|barred| barred.overlap(rect) != Some(rect))
        };
        let open = CellSet::whole(grid.n)
            .cells()
            .map(|cell| grid.child(member, cell))
            .filter(is_open);
        let nearest = open
            .min_by_key(|place| place.pos.distance(inside.pos))
            .filter(|&place| place != inside);
        let nearest = nearest.map(|place| grid.rect(place).centre());
        state.focus.view.cursor = traitor
            .or(nearest)
            .or(source)
            .unwrap_or(state.focus.view.cursor);
    }
    state.focus.view.change_tier(member.tier - 1, cx);
}
