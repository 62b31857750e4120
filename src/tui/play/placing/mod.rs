//! The main screen of play: the cursor on the map, and traitors to place, move and copy.

mod mouse;

use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use super::board::Board;
use super::composer::Composing;
use super::desk::{Desk, Shared};
use super::inspector::Inspector;
use super::script::Scripting;
use super::{assist, briefing, panels, saving, text, tutor};
use crate::game::{Clipping, Plan};
use crate::grid::{Pos, Rect};
use crate::tui::actions::{Action, Offer, unlabelled};
use crate::tui::why::Why;
use crate::words::plural;

use crate::tui::context::Context;
use crate::tui::job::PROGRESS_PERIOD;
use crate::tui::keys::Input;
use crate::tui::map::{Mark, Viewport};
use crate::tui::popup::ask_position;
use crate::tui::screen::Screen;
use crate::tui::widgets::Column;

#[derive(Clone, Copy, PartialEq)]
enum Hand {
    Empty,
    /// From this corner to the cursor.
    Selecting(Pos),
    /// The traitor that stands here.
    Carrying(Pos),
}

pub(crate) struct Placing {
    desk: Shared,
    hand: Hand,
    /// While a traitor is carried, the plan as it was when it was picked up.
    lifted_from: Option<Arc<Plan>>,
    clipping: Option<Clipping>,
    /// From a copy until the player turns to something else, the map shows where a stamp would land.
    is_stamping: bool,
    inspector: Inspector,
    minimap: Option<Viewport>,
    /// For the tutorial.
    used: Vec<Action>,
    hints_seen: briefing::Seen,
    /// Where the mouse button went down, and whether the cursor was already there.
    pressed: Option<(Pos, bool)>,
}

impl Placing {
    pub(crate) fn new(desk: Shared) -> Self {
        Self {
            desk,
            hand: Hand::Empty,
            lifted_from: None,
            clipping: None,
            is_stamping: false,
            inspector: Inspector::default(),
            minimap: None,
            used: Vec::new(),
            hints_seen: briefing::Seen::default(),
            pressed: None,
        }
    }

    /// The selection, or else the node under the cursor.
    fn area(&self, desk: &Desk) -> Rect {
        Rect::spanning(
            if let Hand::Selecting(corner) = self.hand { corner } else { desk.view.cursor },
            desk.view.cursor,
        )
    }

    /// The actions that need only the desk. False for any other.
    fn handle(&mut self, action: Action, desk: &mut Desk, cx: &mut Context) -> bool {
        let (level, plan, cursor, area) =
            (desk.level.clone(), desk.plan().clone(), desk.view.cursor, self.area(desk));
        let hand = std::mem::replace(&mut self.hand, Hand::Empty);
        match (action, hand) {
            (Action::Back | Action::Select, Hand::Selecting(_)) => {}
            (Action::Back, Hand::Carrying(from)) => {
                desk.view.go_to(from);
                let _ = self.carry(from, desk, cx);
                self.lifted_from = None;
            }
            (Action::Back, _) if self.inspector.is_open() => self.inspector = Inspector::default(),
            (Action::Move | Action::Confirm | Action::Place, Hand::Carrying(from)) => {
                let landed = self.carry(from, desk, cx);
                match cx.attempt(landed) {
                    Some(()) => self.lifted_from = None,
                    None => self.hand = hand,
                }
            }
            (Action::Place, _) if !desk.stage.has_traitor(cursor) => drop(desk.edit(plan.with_traitor(&level, cursor), cx)),
            (Action::Place | Action::Remove, _) => drop(desk.edit(plan.without_traitors(&level, area), cx)),
            (Action::Move, _) => self.hand = cx.attempt(plan.clip(&level, area)).map_or(Hand::Empty, |_| Hand::Carrying(cursor)),
            (Action::Select, _) => self.hand = Hand::Selecting(cursor),
            (Action::Copy, _) => self.copy(desk, hand, cx),
            (Action::Stamp, _) => match &self.clipping {
                Some(clipping) => drop(desk.edit(plan.with_clipping(&level, clipping, cursor), cx)),
                None => cx.warn("Nothing is copied. {copy} copies the traitors of a cluster, or of a selection made with {select}."),
            },
            (Action::Undo, _) => _ = desk.undo(cx),
            (Action::Redo, _) => _ = desk.redo(cx),
            _ => {
                self.hand = hand;
                return self.look(action, desk, cx);
            }
        }
        true
    }

    /// Puts the carried traitor at the cursor, so that the outcome follows it. The whole carry is one edit.
    fn carry(&mut self, from: Pos, desk: &mut Desk, cx: &mut Context) -> Result<(), String> {
        let (before, to) = (self.lifted_from.get_or_insert_with(|| desk.plan().clone()), desk.view.cursor);
        let plan = if from == to {
            Plan::clone(before)
        } else {
            before.with_traitor_moved(&desk.level, from, to)?
        };
        if plan != **desk.plan() {
            // The level may have been reloaded since the traitor was picked up.
            plan.adversary(&desk.level).map_err(|fault| fault.reason)?;
            desk.amend(before, plan, cx);
        }
        Ok(())
    }

    fn look(&mut self, action: Action, desk: &mut Desk, cx: &mut Context) -> bool {
        match action {
            Action::Source => desk.view.go_to(desk.level.source),
            Action::NextTraitor | Action::PreviousTraitor => {
                match desk.stage.traitor_after(desk.view.cursor, action == Action::NextTraitor) {
                    Some(traitor) => desk.view.go_to(traitor),
                    None => cx.tell("There are no traitors yet."),
                }
            }
            Action::Overlay => {
                desk.overlay.next(desk.level.k);
                cx.tell(desk.overlay.explanation());
            }
            Action::Inspect => self.inspector.next(desk.level.k),
            _ => return desk.view.act(action),
        }
        true
    }

    /// With no selection, the cursor's whole cluster. The cursor goes to the traitor that a stamp starts from.
    fn copy(&mut self, desk: &mut Desk, hand: Hand, cx: &mut Context) {
        let (grid, cursor) = (desk.level.grid(), desk.view.cursor);
        let area = if let Hand::Selecting(corner) = hand {
            Rect::spanning(corner, cursor)
        } else {
            grid.rect(grid.holder(cursor, 1))
        };
        let Some(clipping) = cx.attempt(desk.plan().clip(&desk.level, area)) else { return };
        let (traitors, lines) = (&clipping.plan.traitors, clipping.plan.script.len() as u64);
        cx.tell(format!(
            "Copied {} and {}. Move (shift and an arrow leaps a cluster), then {{stamp}} stamps them.",
            plural(traitors.len() as u64, "traitor"),
            plural(lines, "line")
        ));
        desk.view.go_to(traitors[0]);
        (self.clipping, self.is_stamping) = (Some(clipping), true);
    }
}

impl Screen for Placing {
    fn offers(&self) -> Vec<Offer> {
        use Action::*;
        let first: &[Offer] = match self.hand {
            Hand::Carrying(_) => &[(Confirm, "put it down"), (Back, "cancel"), (Move, ""), (Place, "")],
            Hand::Selecting(_) => {
                &[(Copy, "copy traitors"), (Remove, "remove them"), (Back, "cancel"), (Select, "")]
            }
            Hand::Empty if self.is_stamping => {
                &[(Stamp, "stamp"), (Place, "place"), (Compose, "lie"), (Run, "run"), (Why, "")]
            }
            Hand::Empty => &[(Place, "place"), (Compose, "lie"), (Run, "run"), (Why, "why")],
        };
        let desk = self.desk.borrow();
        let when = |shown: bool, label| if shown { label } else { "" };
        let more: &[Offer] = &[
            (Script, when(!desk.plan().script.is_empty(), "script")),
            (Hint, when(!desk.level.hints.is_empty(), "hint")),
            (Undo, "undo"),
            (Back, if self.inspector.is_open() { "shut" } else { "leave" }),
            (ZoomIn, "zoom"),
            (ZoomOut, "zoom"),
            (Save, "save"),
            (Move, "move"),
            (GoTo, "go to"),
            (Overlay, "overlay"),
            (Inspect, "inspect"),
            (CloseUp, "close-up"),
            (Assist, "solver"),
        ];
        let rest = unlabelled(&[Remove, Select, Copy, Stamp, Redo, Words, Text, Editor, Briefing, Export]);
        let is_empty = self.hand == Hand::Empty;
        let always =
            Viewport::offers(if is_empty { "" } else { "move" }).chain(unlabelled(&[ZoomIn, ZoomOut, Fit]));
        let others = more.iter().copied().chain(rest).filter(|_| is_empty);
        first
            .iter()
            .copied()
            .chain(always)
            .chain(others)
            .chain(unlabelled(&[GoTo, Source, NextTraitor, PreviousTraitor]))
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let desk = self.desk.clone();
        let aims = action.direction().is_some()
            || matches!(action, Action::GoTo | Action::ZoomIn | Action::ZoomOut | Action::Stamp);
        self.is_stamping &= aims;
        if self.handle(action, &mut desk.borrow_mut(), cx) {
            return;
        }
        match action {
            Action::Back => cx.close(),
            Action::Compose => Composing::open(desk, None, cx),
            Action::Script if desk.borrow().plan().script.is_empty() => {
                cx.tell("The script is empty. With the cursor on a traitor, {compose} composes a line.")
            }
            Action::Script => cx.open(Scripting::new(desk)),
            Action::Run => cx.open(super::ending::film(&desk, false, cx)),
            Action::Why => {
                let desk = desk.borrow();
                Why::open(desk.attempt(), desk.view.cursor, desk.overlay.is_theory(), cx);
            }
            Action::CloseUp => desk.borrow().open_close_up(cx),
            Action::GoTo => {
                let grid = desk.borrow().level.grid();
                cx.open(ask_position(grid, move |node| desk.borrow_mut().view.go_to(node)));
            }
            Action::Words => cx.open(super::composer::ask_lie(desk)),
            Action::Text => text::open(desk, cx),
            Action::Editor => text::open_editor(desk, cx),
            Action::Briefing => cx.open(briefing::briefing(&desk)),
            Action::Hint => briefing::hint(desk, self.hints_seen.clone(), cx),
            Action::Assist => cx.open(assist::menu(&desk)),
            Action::Save => cx.open(saving::ask_name(desk)),
            Action::Export => cx.open(saving::exports(desk)),
            _ => {}
        }
    }

    fn saw(&mut self, action: Action) {
        self.used.extend((!self.used.contains(&action)).then_some(action));
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        match input {
            Input::Mouse(mouse, at) => self.mouse(mouse, at, cx),
            Input::Paste(_) => {
                cx.tell("Pasted text is never taken as keys. {text} opens the script as text.")
            }
            Input::Key(_) => {}
        }
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        let shared = self.desk.clone();
        let mut desk = shared.borrow_mut();
        if let Hand::Carrying(from) = self.hand {
            // Over a node where it cannot stand, the traitor waits where it last could.
            let _ = self.carry(from, &mut desk, cx);
        }
        desk.poll(cx) | self.inspector.poll(&desk, cx)
    }

    fn wake_in(&self, cx: &Context) -> Option<Duration> {
        let desk = self.desk.borrow();
        desk.progress().map(|_| PROGRESS_PERIOD).into_iter().chain(desk.keeper.wake_in(cx.now)).min()
    }

    fn persist(&mut self, cx: &mut Context) {
        self.desk.borrow_mut().save(cx);
    }

    fn draw(&mut self, area: Area, buf: &mut Buffer, cx: &Context) {
        let desk = &mut *self.desk.borrow_mut();
        let mut marks = Vec::from_iter(self.inspector.region(desk).map(|region| (region, Mark::Lit)));
        match self.hand {
            Hand::Empty => {
                let ghosts = self
                    .clipping
                    .iter()
                    .filter(|_| self.is_stamping)
                    .flat_map(|clipping| clipping.nodes_at(desk.view.cursor));
                marks.extend(ghosts.map(|node| (Rect::square(node, 1), Mark::Ghost)));
            }
            Hand::Selecting(_) => marks.push((self.area(desk), Mark::Selected)),
            Hand::Carrying(_) => marks.push((self.area(desk), Mark::Ghost)),
        }
        let panes = desk.draw(
            Board { marks, banner: tutor::prompt(desk, &self.used), ..Board::default() },
            area,
            buf,
            cx,
        );
        desk.draw_script(&mut Column::new(panes.bottom, buf, &cx.theme), false, cx);
        let Some(scored) = desk.scored.clone() else { return };
        let (mut side, roomy) = (Column::new(panes.side, buf, &cx.theme), u16::from(panes.side.height > 20));
        side.take(roomy);
        if !self.inspector.is_open() || roomy > 0 {
            panels::goals(&mut side, &scored.verdict, cx);
            side.take(u16::from(side.area.height > 12));
        }
        self.minimap = None;
        if self.inspector.is_open() {
            return self.inspector.draw(&mut side, desk, cx);
        }
        self.minimap = desk.census(&mut side, desk.legend(&scored.verdict), desk.overlay.layers(&scored));
        side.take(u16::from(side.area.height > 5));
        if side.area.height >= 3 {
            panels::harm(&mut side, &scored.verdict);
        }
    }
}
