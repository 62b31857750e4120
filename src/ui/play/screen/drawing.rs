//! Fills the board from the state: who believes what, the topic in hand, its arrows, and the one being aimed.

use ratatui::style::Color;

use super::aim::{Aim, AimStep};
use super::playing::{Mode, Playing};
use super::{defence, proof};
use crate::explain::{Count, Hop, Lane, Survey};
use crate::export::picture::level_marks;
use crate::grid::{CellSet, Grid, Side};
use crate::protocol::{Hearing, Value};
use crate::ui::board::{Drawing, LaneSign, Stroke, StrokeKind, digit};
use crate::ui::play::state::PlayState;
use crate::ui::theme::Theme;

fn stroke(grid: Grid, arrow: Hearing, colour: Color) -> Stroke {
    let kind = if arrow.centre(grid).is_some() {
        StrokeKind::Vouch
    } else {
        StrokeKind::Claim
    };
    Stroke::new(arrow.sender(grid), arrow.side.opposite(), kind, colour)
}

impl Playing {
    pub(super) fn drawing(&self, state: &PlayState, theme: &Theme) -> Drawing {
        let grid = state.level.grid();
        let focus = &state.focus;
        let mut drawing = Drawing::new(grid, focus.about.block);
        drawing.ground = level_marks(&state.level);
        drawing.cursor = Some(focus.view.member());
        drawing.show_traitors(
            &state.placement.traitors,
            state.placement.rules.source,
            state.verdict.as_ref().map(|verdict| &verdict.reliability),
        );
        match &state.verdict {
            Some(verdict) if self.shows_reliable => drawing.show_reliable(&verdict.reliability.set),
            Some(verdict) => drawing.show_outcome(&verdict.outcome, &state.lies, theme),
            None => {}
        }
        if let Some(lanes) = focus.lanes() {
            drawing.lanes.extend(
                lanes
                    .dead
                    .iter()
                    .map(|&(side, lane)| (side, lane, LaneSign::Dead)),
            );
            drawing
                .narrowed
                .extend(lanes.narrowed.iter().map(|&(from, side, left)| {
                    (from, side, left, left >= state.placement.rules.quorum)
                }));
        }
        drawing.voter = focus
            .about
            .serves(grid)
            .filter(|_| !focus.is_idle())
            .map(|(ballot, lane)| (ballot.side, lane));
        focus
            .survey()
            .filter(|_| !self.shows_reliable)
            .into_iter()
            .for_each(|survey| show_survey(&mut drawing, survey, state, theme));
        let colour = state.arrow_colour(theme);
        for arrow in &focus.arrows {
            let is_picked = match self.mode {
                Mode::Aiming(_) => false,
                Mode::Script => self
                    .script
                    .chosen(state.plan())
                    .is_some_and(|(line, _)| line == arrow.line),
                _ => focus.picked == Some(arrow.hearing),
            };
            let stroke = stroke(grid, arrow.hearing, colour);
            let heard = focus
                .survey()
                .and_then(|survey| survey.heard(grid, arrow.hearing));
            drawing.strokes.push(Stroke {
                is_picked,
                dies: heard == Some(false),
                ..stroke
            });
        }
        match &self.mode {
            Mode::Aiming(aim) => show_aim(&mut drawing, aim, state, theme),
            _ => focus
                .picked
                .and_then(|arrow| arrow.centre(grid))
                .into_iter()
                .for_each(|centre| drawing.member(centre).is_lit = true),
        }
        defence::show(&mut drawing, state);
        proof::show_reason(&mut drawing, state);
        drawing
    }
}

fn show_survey(drawing: &mut Drawing, survey: &Survey, state: &PlayState, theme: &Theme) {
    let colour = state.colour_of(&survey.value, theme);
    // The truth reaches nearly everyone, so its links are coloured only when it is asked for.
    let believers = survey
        .believers
        .iter()
        .filter(|_| survey.value == state.focus.value);
    for (member, side) in believers.filter_map(|&(member, side)| Some((member, side?))) {
        drawing.strokes.push(Stroke::new(
            drawing.place(member),
            side,
            StrokeKind::Spread,
            colour,
        ));
    }
    // What a block hears that was never drawn, as under a flood, is forged all the same.
    let is_flooded = state.focus.arrows.is_empty();
    // The trails of many vouches at once are soup, so then only the picked one's is drawn.
    let rings = CellSet::from_iter(survey.trails.iter().filter_map(|hop| hop.centre()));
    let picked = state
        .focus
        .picked
        .and_then(|arrow| arrow.centre(drawing.grid))
        .map(|centre| drawing.grid.cell(centre));
    let is_shown = |hop: &&Hop| {
        if hop.forged {
            is_flooded && hop.centre().is_none()
        } else {
            rings.count() <= 2 || hop.centre() == picked
        }
    };
    for hop in survey.trails.iter().filter(is_shown) {
        let (kind, colour) = if hop.forged {
            (StrokeKind::Word, colour)
        } else {
            (StrokeKind::Trail, theme.accent)
        };
        drawing.strokes.push(Stroke {
            dies: !hop.heard,
            ..Stroke::new(drawing.place(hop.from), hop.slot.side(), kind, colour)
        });
    }
    if let Some(count) = survey
        .about
        .serves(drawing.grid)
        .and_then(|(ballot, _)| survey.count(ballot))
    {
        show_count(drawing, count, (&survey.value, colour), state, theme);
    }
    for &(member, _) in &survey.doubters {
        drawing.member(drawing.place(member)).note = Some((
            '?',
            if survey.value == Value::Truth {
                theme.starved
            } else {
                theme.accent
            },
        ));
    }
}

/// The lanes of the ballot in hand, and the count of each member that counts otherwise than most.
fn show_count(
    drawing: &mut Drawing,
    count: &Count,
    (value, colour): (&Value, Color),
    state: &PlayState,
    theme: &Theme,
) {
    for (lane, kind) in (0..).zip(&count.lanes) {
        let sign = match kind {
            Lane::Forged | Lane::Smuggled => Some(LaneSign::Forged(colour)),
            Lane::Sent => Some(LaneSign::Voted(colour)).filter(|_| *value != Value::Truth),
            Lane::Lost => Some(LaneSign::Dead),
            Lane::Empty => None,
        };
        drawing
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
        let colour = if votes >= state.placement.rules.quorum {
            theme.dim
        } else {
            theme.text
        };
        drawing.member(drawing.place(member)).note = Some((digit(votes), colour));
    }
}

fn show_aim(drawing: &mut Drawing, aim: &Aim, state: &PlayState, theme: &Theme) {
    let grid = drawing.grid;
    let kind = if aim.is_vouch {
        StrokeKind::Vouch
    } else {
        StrokeKind::Claim
    };
    let offered = |arrow| Stroke {
        is_picked: true,
        ..stroke(grid, arrow, theme.accent)
    };
    match &aim.step {
        AimStep::Side => {
            let links = Side::ALL
                .into_iter()
                .filter_map(|side| Aim::link(state, side));
            drawing.strokes.extend(links.map(|(from, side)| Stroke {
                is_picked: true,
                ..Stroke::new(from, side, kind, theme.accent)
            }));
        }
        AimStep::Ring(rings, lit) => {
            drawing.strokes.push(offered(rings[*lit].0));
            grid.ring(rings[*lit].1)
                .for_each(|member| drawing.member(member).is_lit = true);
            (1..).zip(rings).for_each(|(number, (_, centre))| {
                drawing.member(*centre).label = Some(digit(number))
            });
        }
        AimStep::Ballot(offer) => {
            drawing.strokes.push(offered(offer.hearing));
            offer
                .hearing
                .centre(grid)
                .into_iter()
                .for_each(|centre| drawing.member(centre).is_lit = true);
        }
    }
}
