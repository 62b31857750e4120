//! The board for a frame of the film or a step of an explanation.

use super::content::{Board, LaneSign, Stroke, StrokeKind};
use super::member::{Look, Member, Note, Role};
use crate::explain::{Arrow, Diagram, Lane, Tally};
use crate::grid::{CellSet, Grid, Side};
use crate::scene::colour::{Ink, Tone};

const FADED: Tone = Tone::Faint(50);

impl Board {
    /// `ink` is that of the diagram's value. Where the picture `has_shades`, believers away from the
    /// arrows fade, and the links between believers are tinted.
    pub(crate) fn of_diagram(grid: Grid, diagram: &Diagram, ink: Ink, has_shades: bool) -> Self {
        let mut board = Self::new(grid, diagram.block);
        for place in board.places() {
            board.member(place).look = Look::Waiting;
        }
        if diagram.tally.is_some() {
            board.lit_name = "counting";
        }
        board.show_members(diagram, ink, has_shades);
        if has_shades {
            board.show_links_between(diagram.believers, ink);
        }
        for arrow in &diagram.arrows {
            let (kind, ink) = StrokeKind::of_arrow(arrow, ink);
            let mut stroke = Stroke::new(board.place(arrow.from), arrow.side, kind, ink);
            stroke.is_unheard = !arrow.heard;
            board.strokes.push(stroke);
        }
        if let Some(tally) = &diagram.tally {
            board.show_tally(tally, ink);
        }
        board
    }

    fn show_members(&mut self, diagram: &Diagram, ink: Ink, has_shades: bool) {
        let n = self.grid.n;
        let in_focus = in_focus(diagram, n);
        let authors = diagram.authors(n);
        for cell in CellSet::whole(n).cells() {
            let look = if diagram.believers.has(cell) {
                Look::believing(ink)
            } else if diagram.partial.has(cell) {
                Look::Partly(ink)
            } else {
                Look::Waiting
            };
            let is_fooled = matches!(look, Look::Captive(_));
            let role = if !diagram.traitors.has(cell) {
                Role::Clean
            } else if diagram.block.tier == 1 || is_fooled || diagram.incorrect.has(cell) {
                Role::Traitor
            } else {
                Role::HoldsTraitors
            };
            let fades = has_shades && is_fooled && !in_focus.has(cell);
            *self.member(self.place(cell)) = Member {
                look,
                tone: if fades { FADED } else { Tone::Full },
                role,
                is_source: diagram.source == Some(cell),
                is_guarded: false,
                is_ghost: false,
                is_lit: diagram.lit.has(cell),
                label: authors.has(cell).then(|| diagram.author_letter()),
                note: diagram
                    .crossed
                    .has(cell)
                    .then_some((Note::Crossed, Ink::Bad)),
            };
        }
    }

    fn show_links_between(&mut self, believers: CellSet, ink: Ink) {
        for cell in believers.cells() {
            for side in [Side::East, Side::South] {
                let next = cell.checked_move(self.grid.n, side.offset());
                if next.is_some_and(|next| believers.has(next)) {
                    let mut stroke = Stroke::new(self.place(cell), side, StrokeKind::Spread, ink);
                    stroke.tone = FADED;
                    self.strokes.push(stroke);
                }
            }
        }
    }

    fn show_tally(&mut self, tally: &Tally, ink: Ink) {
        for (lane, &vote) in (0..).zip(&tally.lanes) {
            let sign = match vote {
                (Lane::Empty, _) => continue,
                (_, false) => LaneSign::Dead,
                (Lane::Sent, true) => LaneSign::Voted(ink),
                (_, true) => LaneSign::Forged(ink),
            };
            self.lanes.push((tally.side, lane, sign));
        }
    }
}

impl Look {
    /// Of a member that believes the value whose colour is `ink`.
    pub(crate) fn believing(ink: Ink) -> Self {
        if ink == Ink::Informed {
            Self::Informed
        } else {
            Self::Captive(ink)
        }
    }
}

impl StrokeKind {
    /// A claim has the `ink` of its value, and a vouch the accent.
    pub(crate) fn of_arrow(arrow: &Arrow, ink: Ink) -> (Self, Ink) {
        match arrow.centre {
            Some(_) => (Self::Vouch, Ink::Accent),
            None => (Self::Claim, ink),
        }
    }
}

/// The members that the words or the arrows are about. With no arrows, that is all of them.
fn in_focus(diagram: &Diagram, n: u32) -> CellSet {
    if diagram.arrows.is_empty() {
        return CellSet::whole(n);
    }
    let mut members = diagram.lit | diagram.traitors;
    for arrow in &diagram.arrows {
        members.insert(arrow.from);
        if let Some(to) = arrow.from.checked_move(n, arrow.side.offset()) {
            members.insert(to);
        }
    }
    members
}
