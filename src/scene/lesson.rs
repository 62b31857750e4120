//! One picture of a lesson: its board, and the legend of just the signs that are on it.

use super::board::{Board, Face, Look, Member, Note, Stroke, StrokeKind};
use super::colour::{Ink, Tone};
use super::legend::{Legend, Sign};
use super::marks::Mark;
use crate::explain::lesson::{Gesture, Step};
use crate::grid::{CellSet, Place, Rect};
use crate::protocol::Value;

pub(crate) struct LessonPicture {
    pub(crate) board: Board,
    pub(crate) legend: Legend,
    /// Of the truth or the lie that is spreading.
    pub(crate) ink: Ink,
}

impl LessonPicture {
    /// Frame `index` of `step`. See [`Board::of_diagram`] for `has_shades`.
    pub(crate) fn new(step: &Step, index: usize, has_shades: bool) -> Self {
        let grid = step.level.grid();
        let frame = step.frame(index);
        let diagram = &frame.diagram;
        let ink = Ink::of_value(&diagram.value, &[]);
        let mut board = Board::of_diagram(grid, diagram, ink, has_shades);
        board.show_traitors(&step.traitors, step.level.source, None);
        let is_starving = frame.is_over && diagram.value == Value::Truth;
        for cell in CellSet::whole(grid.n).cells() {
            let member = board.member(board.place(cell));
            member.label = None;
            if is_starving && member.look == Look::Waiting {
                member.look = Look::Starved;
            } else if frame.unconvinced.has(cell) {
                member.note = Some((Note::LacksVouch, Ink::Accent));
            }
        }
        for &(cell, votes) in &frame.votes {
            board.member(board.place(cell)).note = Some((Note::Votes(votes), ink));
        }
        // A rise leaves these on the tier below.
        let is_here = |member: &Place| grid.parent(*member) == diagram.block;
        board.cursor = step.watched.filter(is_here);
        if let Some(centre) = step.ringed.filter(is_here) {
            let ring = grid.ring(centre).map(|member| grid.rect(member));
            board
                .marks
                .extend(ring.reduce(Rect::joined).map(|ring| (ring, Mark::Frame)));
        }
        if let Some(&(
            Gesture::Carry {
                from,
                side,
                is_vouch,
            },
            _,
        )) = step.rest.get(index)
        {
            let mut next = if is_vouch {
                Stroke::new(from, side, StrokeKind::Vouch, Ink::Accent)
            } else {
                Stroke::new(from, side, StrokeKind::Claim, ink)
            };
            next.is_picked = true;
            board.strokes.push(next);
        }
        let legend = legend(&board, ink);
        Self { board, legend, ink }
    }
}

fn legend(board: &Board, ink: Ink) -> Legend {
    let noun = Place::noun(board.block.tier - 1);
    let believing = Look::believing(ink);
    let belief = if ink == Ink::Informed {
        "informed"
    } else {
        "fooled"
    };
    let source = if board.block.tier == 1 {
        "source"
    } else {
        "holds the source"
    };
    // A note takes the place of a plain member's sign, and a plain neighbour has none.
    let is_drawn = |(&place, member): (&Place, &Member), face| {
        let is_own = board.grid.parent(place) == board.block;
        member.face() == face && (!member.is_plain() || is_own && member.note.is_none())
    };
    let mut legend = Legend::default();
    for (face, name) in [
        (Face::Look(Look::Waiting), noun),
        (Face::Source, source),
        (Face::Look(believing), belief),
        (Face::Look(Look::Partly(ink)), "in part"),
        (Face::Look(Look::Starved), "starved"),
        (Face::Traitor, "traitor"),
        (Face::HoldsTraitors, "holds traitors"),
    ] {
        if board.members.iter().any(|shown| is_drawn(shown, face)) {
            legend.add(Sign::Member(Member::showing(face)), name);
        }
    }
    for (kind, name) in [(StrokeKind::Claim, "claim"), (StrokeKind::Vouch, "vouch")] {
        if let Some(stroke) = board.strokes.iter().find(|stroke| stroke.kind == kind) {
            legend.add(Sign::Stroke(kind, stroke.ink, Tone::Full), name);
        }
    }
    if board.strokes.iter().any(|stroke| stroke.is_unheard) {
        legend.add(Sign::Unheard, "unheard");
    }
    let mut notes = board
        .places()
        .into_iter()
        .filter_map(|place| board.shown(place).note);
    match notes.next() {
        Some((note @ Note::Votes(_), ink)) => {
            legend.add(Sign::Note(note, ink), "its count of votes")
        }
        Some((note, ink)) => legend.add(Sign::Note(note, ink), "lacks a vouch"),
        None => {}
    }
    if !board.marks.is_empty() {
        legend.add(Sign::Region(Mark::Frame), "ring");
    }
    legend.add_lanes(board.lanes.iter().map(|&(.., sign)| sign));
    legend
}
