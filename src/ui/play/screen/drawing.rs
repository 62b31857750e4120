//! Fills the board from the state of play: who believes what, the arrows of the topic in view, and the
//! arrow that is being aimed.

use super::aim::{Aim, AimStep};
use super::playing::{Mode, PlayScreen};
use super::{defence, proof};
use crate::explain::{Count, Hop, Lane, Survey};

use crate::grid::{CellSet, Grid, Side};
use crate::protocol::{Hearing, Value};
use crate::scene::board::{LaneSign, NarrowedLink, Note, Stroke, StrokeKind, digit};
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
    pub(super) fn board(&self, state: &PlayState) -> Board {
        let grid = state.level.grid();
        let focus = &state.focus;
        let mut board = Board::new(grid, focus.about.block);
        board.marks = level_marks(&state.level);
        board.cursor = Some(focus.view.member());
        board.show_traitors(
            &state.placement.traitors,
            state.placement.rules.source,
            state.verdict.as_ref().map(|verdict| &verdict.reliability),
        );
        match &state.verdict {
            Some(verdict) if self.shows_reliable => board.show_reliable(&verdict.reliability.set),
            Some(verdict) => board.show_outcome(&verdict.outcome, &state.lies),
            None => {}
        }
        if let Some(lanes) = focus.lanes() {
            for &(side, lane) in &lanes.dead {
                board.lanes.push((side, lane, LaneSign::Dead));
            }
            for &(from, side, lanes) in &lanes.narrowed {
                let has_quorum = lanes >= state.placement.rules.quorum;
                board.narrowed.push(NarrowedLink {
                    from,
                    side,
                    lanes,
                    has_quorum,
                });
            }
        }
        board.voter = focus
            .about
            .serves(grid)
            .filter(|_| !focus.is_idle())
            .map(|(ballot, lane)| (ballot.side, lane));
        if let Some(survey) = focus.survey().filter(|_| !self.shows_reliable) {
            show_survey(&mut board, survey, state);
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
        if let Mode::Aiming(aim) = &self.mode {
            show_aim(&mut board, aim, state);
        } else if let Some(centre) = focus.picked.and_then(|arrow| arrow.centre(grid)) {
            board.member(centre).is_lit = true;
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
    if let Some(count) = survey
        .about
        .serves(board.grid)
        .and_then(|(ballot, _)| survey.count(ballot))
    {
        show_count(board, count, &survey.value, state);
    }
    for &(member, _) in &survey.doubters {
        board.member(board.place(member)).note = Some((
            Note::LacksVouch,
            if survey.value == Value::Truth {
                Ink::Starved
            } else {
                Ink::Accent
            },
        ));
    }
}

/// The lanes of the ballot in view, and the count of each member that counts otherwise than most.
fn show_count(board: &mut Board, count: &Count, value: &Value, state: &PlayState) {
    let ink = Ink::of_value(value, &state.lies);
    for (lane, kind) in (0..).zip(&count.lanes) {
        let sign = match kind {
            Lane::Forged | Lane::Smuggled => Some(LaneSign::Forged(ink)),
            Lane::Sent => Some(LaneSign::Voted(ink)).filter(|_| *value != Value::Truth),
            Lane::Lost => Some(LaneSign::Dead),
            Lane::Empty => None,
        };
        board
            .lanes
            .extend(sign.map(|sign| (count.hearing.side, lane, sign)));
    }
    let usual = count.commonest().count_ones();
    // A member cut off from the truth is drawn starved, and a 0 beside it would run into its link's lanes.
    let is_news = |votes| votes != usual && (votes > 0 || *value != Value::Truth);
    for (member, votes) in count
        .counted
        .iter()
        .map(|(member, lanes)| (*member, lanes.count_ones()))
        .filter(|(_, votes)| is_news(*votes))
    {
        let ink = if votes >= state.placement.rules.quorum {
            Ink::Dim
        } else {
            Ink::Text
        };
        board.member(board.place(member)).note = Some((Note::Votes(votes), ink));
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
            let links = Side::ALL
                .into_iter()
                .filter_map(|side| Aim::link(state, side));
            board.strokes.extend(links.map(|(from, side)| Stroke {
                is_picked: true,
                ..Stroke::new(from, side, kind, Ink::Accent)
            }));
        }
        AimStep::Ring(rings, lit) => {
            board.strokes.push(offered(rings[*lit].0));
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
            }
        }
    }
}
