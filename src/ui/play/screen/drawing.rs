//! Fills the board from the state of play: who believes what, the arrows of the topic in view, and the
//! arrow that is being aimed.

use super::aim::{Aim, AimStep};
use super::playing::{Mode, PlayScreen};
use super::tally::Tally;
use super::{arrest, defence, laying, proof};
use crate::explain::{Hop, Survey};
use crate::grid::{CellSet, Grid, Place, Side};
use crate::protocol::{Hearing, Value};
use crate::scene::board::{Face, LaneSign, NarrowedLink, Note, Stroke, StrokeKind, digit};
use crate::scene::{Board, Ink, Tone, level_marks};
use crate::ui::play::state::PlayState;

fn stroke(grid: Grid, arrow: Hearing, ink: Ink) -> Stroke {
    let kind = if arrow.centre(grid).is_some() {
        StrokeKind::Vouch
    } else {
        StrokeKind::Claim
    };
    Stroke::new(arrow.sender(grid), arrow.side.opposite(), kind, ink)
}

impl PlayScreen {
    /// While a recipe is offered for a ballot, this is the inside of the block that would hear it.
    pub(super) fn board(&self) -> Board {
        let state = &self.state;
        let (block, methods, ballot) = match &self.mode {
            Mode::Aiming(aim) if let Some(offer) = aim.ballot() => {
                (offer.hearing.at, &offer.methods, Some(offer))
            }
            Mode::Laying(methods) => (state.focus.about.block, methods, None),
            _ => return self.board_in_hand(),
        };
        let Some(laying) = methods.laying() else {
            return self.board_in_hand();
        };
        let mut board = self.bare_board(block);
        laying::show_ghost(&mut board, laying);
        if let Some(offer) = ballot {
            let sign = LaneSign::Forged(Ink::of_value(&state.focus.value, &state.lies));
            let lanes = offer.lanes.iter();
            board.lanes = Vec::from_iter(lanes.map(|&lane| (offer.hearing.side, lane, sign)));
        }
        board
    }

    /// The ground, the traitors and the outcome.
    fn bare_board(&self, block: Place) -> Board {
        let state = &self.state;
        let mut board = Board::new(state.level.grid(), block);
        board.marks = level_marks(&state.level);
        board.show_traitors(
            arrest::at_large(state),
            state.placement.rules.source,
            state
                .verdict
                .as_ref()
                .filter(|_| !state.level.is_flat())
                .map(|verdict| &verdict.reliability),
        );
        match &state.verdict {
            Some(verdict) if self.shows_reliable => board.show_reliable(&verdict.reliability.set),
            Some(verdict) => board.show_outcome(&verdict.outcome, &state.lies),
            None => {}
        }
        board
    }

    fn board_in_hand(&self) -> Board {
        let state = &self.state;
        let grid = state.level.grid();
        let focus = &state.focus;
        let mut board = self.bare_board(focus.about.block);
        board.cursor = Some(focus.view.member());
        if matches!(self.mode, Mode::Board) {
            arrest::show(&mut board, state);
        }
        if state.level.rival.is_some() {
            proof::show_reason(&mut board, state);
            return board;
        }
        // A lane that silence has closed is no obstacle to a forged vote.
        let is_about_truth = focus.shown == Value::Truth;
        for &(from, side, lanes) in focus.lanes().iter().flat_map(|lanes| &lanes.narrowed) {
            let has_quorum = lanes >= state.placement.rules.quorum;
            board
                .narrowed
                .extend((is_about_truth || !has_quorum).then_some(NarrowedLink {
                    from,
                    side,
                    lanes,
                    has_quorum,
                }));
        }
        let ink = Ink::of_value(&focus.value, &state.lies);
        for arrow in &focus.arrows {
            let is_picked = match self.mode {
                Mode::Aiming(_) => false,
                Mode::Script => self
                    .script
                    .chosen(state.plan())
                    .is_some_and(|(line, _)| line == arrow.line),
                _ => focus.picked == Some(arrow.hearing),
            };
            let stroke = stroke(grid, arrow.hearing, ink);
            let heard = focus
                .survey()
                .and_then(|survey| survey.heard(grid, arrow.hearing));
            board.strokes.push(Stroke {
                is_picked,
                tone: Tone::Bright,
                is_unheard: heard == Some(false),
                ..stroke
            });
        }
        if !self.shows_reliable {
            if let Some(survey) = focus.survey().filter(|_| !focus.is_idle()) {
                show_survey(&mut board, survey, state);
            }
            if let Some(tally) = Tally::of(state) {
                show_lanes(&mut board, &tally, state);
            }
        }
        if let Mode::Aiming(aim) = &self.mode {
            show_aim(&mut board, aim, state);
        } else if let Some(centre) = focus.picked.and_then(|arrow| arrow.centre(grid)) {
            board.member(centre).is_lit = true;
            board.lit_name = "vouched for";
        }
        defence::show(&mut board, state);
        proof::show_reason(&mut board, state);
        board
    }
}

fn show_survey(board: &mut Board, survey: &Survey, state: &PlayState) {
    let ink = Ink::of_value(&survey.value, &state.lies);
    // The truth reaches nearly everyone, so its links are coloured only when it is asked for.
    let believers = survey
        .believers
        .iter()
        .filter(|_| survey.value == state.focus.value);
    for (member, side) in believers.filter_map(|&(member, side)| Some((member, side?))) {
        board.strokes.push(Stroke::new(
            board.place(member),
            side,
            StrokeKind::Spread,
            ink,
        ));
    }
    // With no arrows drawn, as under a flood, the forged claims are shown from the run itself.
    let is_flooded = state.focus.arrows.is_empty();
    // The trails of many vouches at once cannot be told apart, so then only the picked one's is drawn.
    let rings = CellSet::from_iter(survey.trails.iter().filter_map(|hop| hop.centre()));
    let picked = state
        .focus
        .picked
        .and_then(|arrow| arrow.centre(board.grid))
        .map(|centre| board.grid.cell(centre));
    let is_shown = |hop: &&Hop| {
        if hop.forged {
            is_flooded && hop.centre().is_none()
        } else {
            rings.count() <= 2 || hop.centre() == picked
        }
    };
    for hop in survey.trails.iter().filter(is_shown) {
        let (kind, ink) = if hop.forged {
            (StrokeKind::Flood, ink)
        } else {
            (StrokeKind::Trail, Ink::Accent)
        };
        board.strokes.push(Stroke {
            is_unheard: !hop.heard,
            ..Stroke::new(board.place(hop.from), hop.slot.side(), kind, ink)
        });
    }
    if survey.about.serves(board.grid).is_some() {
        let voter = board.member(survey.about.author(&state.placement.rules));
        if let Face::Look(_) = voter.face() {
            voter.label = Some('V');
        }
    }
    for &(cell, side) in &survey.doubters {
        let member = board.place(cell);
        let shown = board.shown(member);
        // Harm is not hidden: the doubt of a harmed member goes on the link that brought the claim.
        if !shown.is_plain() && !board.is_link_taken(member, side) {
            board.doubts.push((member, side));
        } else if shown.is_plain() || survey.value != Value::Truth {
            board.member(member).note = Some((Note::LacksVouch, Ink::Accent));
        }
    }
}

/// The lanes of the panel's ballot, if they cross a side of this board. Of the truth, only the lost ones.
fn show_lanes(board: &mut Board, tally: &Tally, state: &PlayState) {
    let ballot = tally.count.hearing;
    let side = if ballot.at == board.block {
        ballot.side
    } else if ballot.sender(board.grid) == board.block {
        ballot.side.opposite()
    } else {
        return;
    };
    let is_news = |sign: &LaneSign| *tally.value != Value::Truth || *sign == LaneSign::Dead;
    for (lane, sign) in (0..).zip(tally.signs(state)) {
        let sign = sign.filter(is_news);
        board.lanes.extend(sign.map(|sign| (side, lane, sign)));
    }
}

fn show_aim(board: &mut Board, aim: &Aim, state: &PlayState) {
    let grid = board.grid;
    let kind = if aim.is_vouch {
        StrokeKind::Vouch
    } else {
        StrokeKind::Claim
    };
    let offered = |arrow| Stroke {
        is_picked: true,
        ..stroke(grid, arrow, Ink::Accent)
    };
    match &aim.step {
        AimStep::Side => {
            let from = state.focus.view.member();
            let sides = Side::ALL
                .into_iter()
                .filter(|&side| grid.neighbour(from, side).is_some());
            board.strokes.extend(sides.map(|side| Stroke {
                is_picked: true,
                ..Stroke::new(from, side, kind, Ink::Accent)
            }));
        }
        AimStep::Ring(rings, lit) => {
            board.strokes.push(offered(rings[*lit].0));
            board.lit_name = "its ring";
            for member in grid.ring(rings[*lit].1) {
                board.member(member).is_lit = true;
            }
            for (number, (_, centre)) in (1..).zip(rings) {
                board.member(*centre).label = Some(digit(number));
            }
        }
        AimStep::Ballot(offer) => {
            board.strokes.push(offered(offer.hearing));
            if let Some(centre) = offer.hearing.centre(grid) {
                board.member(centre).is_lit = true;
                board.lit_name = "vouched for";
            }
        }
    }
}
