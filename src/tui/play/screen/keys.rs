//! What each key does on the screen of play.

use super::aim::{Aim, Progress};
use super::offer::BallotOffer;
use super::state::{Mode, Playing};
use super::{caption, defence, proof, script};
use crate::game::{NewArrow, Origin, Plan, Verb};
use crate::grid::{Board, Place, Pos};
use crate::protocol::Hearing;
use crate::tui::actions::{Action, Offer, unlabelled};
use crate::tui::context::Context;
use crate::tui::play::desk::Desk;
use crate::tui::play::{assist, briefing, calls, changes, ending, orders, recipes, saving, text};
use crate::tui::popup::ask_position;
use crate::tui::why::Why;

impl Playing {
    pub(super) fn keys(&self) -> Vec<Offer> {
        use Action::*;
        let desk = self.desk.borrow();
        let moves = |label| {
            Action::ARROWS.map(|action| (action, label)).into_iter().chain(unlabelled(&Action::LEAPS))
        };
        match &self.mode {
            Mode::Aiming(aim) => aim.offers(),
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
                let own = desk.level.defence.map_or_else(|| board_keys(&desk), |it| defence::keys(&desk, it));
                let first = proof::keys(&desk);
                let rest = own.into_iter().filter(|offer| first.iter().all(|other| other.0 != offer.0));
                first.iter().copied().chain(rest).collect()
            }
        }
    }

    pub(super) fn key(&mut self, action: Action, cx: &mut Context) {
        match (&mut self.mode, action) {
            (Mode::Aiming(_), Action::Back) => self.mode = Mode::Board,
            (Mode::Aiming(aim), Action::Claim | Action::Vouch) => {
                let replacing = aim.replacing;
                self.aim(action == Action::Vouch, replacing, cx);
            }
            (Mode::Aiming(aim), _) => {
                let progress = aim.act(action, &self.desk.borrow());
                self.advance(progress, cx);
            }
            (Mode::Carrying(from, before), _) => {
                let (from, before) = (*from, before.clone());
                self.carry(action, from, &before, cx);
            }
            (Mode::Script, Action::Back | Action::Script) => self.mode = Mode::Board,
            (Mode::Script, Action::Change) => self.reaim(cx),
            (Mode::Script, Action::Text | Action::Editor | Action::Assist) => self.open(action, cx),
            (Mode::Script, _) => {
                if !self.script.act(action, &self.desk, cx) {
                    self.mode = Mode::Board;
                }
            }
            (Mode::WholeGrid, Action::Back | Action::WholeGrid | Action::Dive) => self.mode = Mode::Board,
            _ => self.on_the_board(action, cx),
        }
    }

    fn on_the_board(&mut self, action: Action, cx: &mut Context) {
        let shared = self.desk.clone();
        let has_pick = shared.borrow().focus.picked.is_some();
        match action {
            _ if proof::act(action, &mut shared.borrow_mut(), cx) => {}
            _ if defence::act(action, &mut shared.borrow_mut(), cx) => {}
            Action::Back => cx.close(),
            Action::Claim | Action::Vouch => self.aim(action == Action::Vouch, None, cx),
            Action::Reaim => self.reaim(cx),
            Action::Remove if has_pick => changes::erase(&shared, cx),
            Action::WholeGrid => self.mode = Mode::WholeGrid,
            Action::Overlay => {
                self.shows_reliable ^= true;
                cx.tell(caption::overlay_words(&shared.borrow(), self.shows_reliable));
            }
            Action::Script if shared.borrow().plan().script.is_empty() => {
                cx.tell("The script is empty. Each arrow that you draw is a line of it.")
            }
            Action::Script => {
                self.script.enter(&mut shared.borrow_mut());
                self.mode = Mode::Script;
            }
            Action::Move => {
                let desk = shared.borrow();
                let (from, area) = (desk.focus.view.cursor, desk.level.grid().rect(desk.focus.view.member()));
                let lifted = if area.area() > 1 {
                    Err("Traitors are moved one by one. Dive to one first.".into())
                } else {
                    desk.plan().own_traitors(&desk.level, area)
                };
                cx.attempt(lifted)
                    .into_iter()
                    .for_each(|_| self.mode = Mode::Carrying(from, desk.plan().clone()));
            }
            _ if edit_or_look(action, &mut shared.borrow_mut(), cx) => {}
            _ => self.open(action, cx),
        }
    }

    fn open(&mut self, action: Action, cx: &mut Context) {
        let desk = self.desk.clone();
        match action {
            Action::Run => cx.open(ending::film(&desk, false, self.onward, cx)),
            Action::Why => {
                let desk = desk.borrow();
                Why::open(desk.attempt(), desk.focus.view.cursor, self.shows_reliable, cx);
            }
            Action::Orders => orders::list(&desk, cx),
            Action::Ballot => orders::choose_ballot(&desk, cx),
            Action::Words => cx.open(orders::choose_value(&desk)),
            Action::Keep => recipes::keep(desk, cx),
            Action::Recipes => recipes::list(&desk, cx),
            Action::GoTo => {
                let grid = desk.borrow().level.grid();
                cx.open(ask_position(grid, move |place| desk.borrow_mut().focus.view.go_to(place)));
            }
            Action::Text => text::open(desk, cx),
            Action::Editor => text::open_editor(desk, cx),
            Action::Briefing => cx.open(briefing::briefing(&desk)),
            Action::Call => cx.open(calls::menu(&desk)),
            Action::Hint => {
                let (shared, seen) = (desk.clone(), self.hints_seen.clone());
                let hint = move |cx: &mut Context| briefing::hint(shared.clone(), seen.clone(), cx);
                match calls::refutation(&desk, hint.clone()) {
                    Some(refutation) => cx.open(refutation),
                    None => hint(cx),
                }
            }
            Action::Assist => cx.open(assist::menu(&desk)),
            Action::Save => cx.open(saving::ask_name(desk)),
            Action::Export => cx.open(saving::exports(desk)),
            _ => {}
        }
    }

    pub(super) fn aim(&mut self, is_vouch: bool, replacing: Option<Hearing>, cx: &mut Context) {
        let aim = Aim::start(&self.desk.borrow(), is_vouch, replacing);
        cx.attempt(aim).into_iter().for_each(|aim| self.mode = Mode::Aiming(aim));
    }

    /// Aims the picked arrow afresh. A ballot opens on its lanes and its recipe.
    fn reaim(&mut self, cx: &mut Context) {
        let shared = self.desk.clone();
        let desk = shared.borrow();
        let Some(arrow) = desk.focus.picked else {
            return cx.tell("No arrow is picked. Move to one, or press {next_arrow}.");
        };
        if arrow.at.tier == 0 {
            return self.aim(arrow.centre(desk.level.grid()).is_some(), Some(arrow), cx);
        }
        let offer = BallotOffer::new(&desk, arrow, desk.shared_lanes(arrow), Some(arrow));
        self.mode = Mode::Aiming(Aim::of_ballot(offer, &desk, Some(arrow)));
    }

    pub(super) fn advance(&mut self, progress: Progress, cx: &mut Context) {
        match progress {
            Progress::Pending => {}
            Progress::Refused(reason) => cx.warn(reason),
            Progress::Done(change) => {
                self.mode = Mode::Board;
                changes::make(&self.desk, change, cx);
            }
        }
    }

    /// A number chooses a ring while a vouch is aimed, and otherwise switches that lane of the ballot in view.
    pub(super) fn digit(&mut self, lane: u32, cx: &mut Context) {
        let shared = self.desk.clone();
        let desk = shared.borrow();
        let ballot = match &mut self.mode {
            Mode::Aiming(aim) => {
                let progress = aim.digit(lane, &desk);
                drop(desk);
                return self.advance(progress, cx);
            }
            Mode::Board => desk.focus.ballot().filter(|_| lane < desk.level.n),
            _ => None,
        };
        let Some(ballot) = ballot else { return };
        let drawn =
            desk.stage.drawn(&desk.plan().script, &desk.focus.value, ballot.broadcast(desk.level.grid()));
        let mut arrows = drawn.iter().filter(|arrow| arrow.hearing == ballot);
        let change = match arrows.clone().find(|arrow| arrow.origin != Origin::Below) {
            _ if arrows.any(|arrow| arrow.lanes.contains(&lane)) => {
                desk.change(Some((ballot, Some(vec![lane]))), None)
            }
            Some(arrow) => desk.change(
                None,
                Some(NewArrow { lanes: vec![lane], by: arrow.by.clone(), ..NewArrow::packet(ballot) }),
            ),
            None => {
                self.mode = Mode::Aiming(Aim::of_ballot(
                    BallotOffer::new(&desk, ballot, vec![lane], None),
                    &desk,
                    None,
                ));
                return;
            }
        };
        drop(desk);
        changes::make(&shared, change, cx);
    }

    /// The outcome follows the carried traitor, and the whole carry is one edit.
    pub(super) fn carry(&mut self, action: Action, from: Pos, before: &Plan, cx: &mut Context) {
        let mut desk = self.desk.borrow_mut();
        if action == Action::Back {
            desk.focus.view.cursor = from;
        }
        let is_moving = desk.focus.view.act(action, cx);
        let moved = match desk.focus.view.cursor {
            to if to == from => Ok(before.clone()),
            to => before.with_traitor_moved(&desk.level, from, to),
        };
        match moved {
            Ok(plan) => {
                desk.amend(before, plan, cx);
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

/// The footer has room for about ten, so it offers what makes sense at the cursor.
fn board_keys(desk: &Desk) -> Vec<Offer> {
    use Action::*;
    let (level, focus, when) =
        (&desk.level, &desk.focus, |is_shown: bool, label| if is_shown { label } else { "" });
    let (member, has_arrows) = (focus.view.member(), !focus.arrows.is_empty());
    let can_draw = match member.tier {
        0 => level.allows(Verb::Send) && desk.stage.has_traitor(member.pos),
        _ => level.allows(Verb::Send) || level.allows(Verb::Stuff),
    };
    let has_orders =
        [Verb::Flood, Verb::Relay, Verb::Forge, Verb::Turn].into_iter().any(|verb| level.allows(verb));
    let has_recipes = level.allows(Verb::Send)
        && focus.about.serves(level.grid()).is_none()
        && desk.library.recipes().iter().any(|recipe| recipe.tier == member.tier);
    let is_worth_keeping = desk.has_arrows_to_keep()
        && desk
            .verdict
            .as_ref()
            .is_some_and(|verdict| verdict.counts.fooled() > 0 || desk.focus.is_believed());
    let first = [
        (Place, when(member.tier == 0 && focus.picked.is_none(), "place")),
        (Claim, when(can_draw, "claim")),
        (Vouch, when(can_draw && desk.stage.rules.zones, "vouch")),
        (Remove, when(focus.picked.is_some(), "delete")),
    ];
    let more = [
        (Keep, when(is_worth_keeping, "keep")),
        (Run, "run"),
        (Undo, "undo"),
        (Orders, when(has_orders && !desk.stage.traitors.is_empty(), "orders")),
        (Why, "why"),
        (Hint, when(!level.hints.is_empty(), "hint")),
        (Recipes, when(has_recipes, "recipes")),
        (Back, "leave"),
        (WholeGrid, when(level.k > 1, "whole grid")),
        (NextArrow, when(has_arrows, "next arrow")),
        (Reaim, when(focus.picked.is_some(), "change it")),
        (Script, when(!desk.plan().script.is_empty(), "script")),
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
        Export,
    ];
    first.into_iter().chain(focus.view.offers()).chain(more).chain(unlabelled(&rest)).collect()
}

/// The actions that need only the desk. False for any other.
fn edit_or_look(action: Action, desk: &mut Desk, cx: &mut Context) -> bool {
    let (level, plan, member) = (desk.level.clone(), desk.plan().clone(), desk.focus.view.member());
    let (grid, area) = (level.grid(), level.grid().rect(member));
    match action {
        Action::Place | Action::Dive if member.tier > 0 => {
            dive(desk, cx);
            if action == Action::Place {
                cx.tell(format!(
                    "A traitor is one node, so you have dived into {member}. {{rise}} goes back up."
                ));
            }
        }
        Action::Place if !desk.stage.has_traitor(member.pos) => {
            _ = desk.edit(plan.with_traitor(&level, member.pos), cx)
        }
        Action::Place | Action::Remove => _ = desk.edit(plan.without_traitors(&level, area), cx),
        Action::Undo => _ = desk.undo(cx),
        Action::Redo => _ = desk.redo(cx),
        Action::Source => desk.focus.view.cursor = desk.stage.rules.source,
        Action::NextTraitor | Action::PreviousTraitor => {
            match desk.stage.traitor_after(member, action == Action::NextTraitor) {
                Some(traitor) => desk.focus.view.cursor = traitor,
                None => cx.tell("There are no traitors yet."),
            }
        }
        Action::NextArrow if desk.focus.pick_next() => {}
        Action::NextArrow => cx.tell("This board has no arrows about the topic in hand."),
        Action::NextLane | Action::PreviousLane => match desk.focus.about.serves(grid) {
            Some((ballot, lane)) => desk.focus.take_up(
                ballot.vote(grid, (lane + if action == Action::NextLane { 1 } else { grid.n - 1 }) % grid.n),
            ),
            None => cx.tell(
                "The topic in hand is no vote, so it has no lane. Dive into an arrow to open its ballot.",
            ),
        },
        _ => return desk.focus.view.act(action, cx),
    }
    true
}

/// Lands on a traitor, open ground or the source, where the member has one.
fn dive(desk: &mut Desk, cx: &mut Context) {
    let (grid, member) = (desk.level.grid(), desk.focus.view.member());
    let inside = grid.holder(desk.focus.view.cursor, member.tier - 1);
    if desk.stage.traitors.share(grid, inside).is_empty() {
        let source = Some(desk.stage.rules.source).filter(|&source| grid.rect(member).contains(source));
        let traitor = desk.stage.traitors.share(grid, member).any_node(grid, member);
        let is_open = |place: &Place| {
            let rect = grid.rect(*place);
            desk.level.barred.iter().all(|barred| barred.overlap(rect) != Some(rect))
        };
        let open = Board::whole(grid.n).cells().map(|cell| grid.child(member, cell)).filter(is_open);
        let nearest =
            open.min_by_key(|place| place.pos.distance(inside.pos)).filter(|&place| place != inside);
        let nearest = nearest.map(|place| grid.rect(place).centre());
        desk.focus.view.cursor = traitor.or(nearest).or(source).unwrap_or(desk.focus.view.cursor);
    }
    desk.focus.view.change_tier(member.tier - 1, cx);
}
