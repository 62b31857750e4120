//! The ballot in the panel: a picture of its lanes, and its votes against the quorum.

use ratatui::layout::Rect as Area;
use ratatui::style::{Color, Style};
use ratatui::text::Span;

use super::button::{Button, Buttons};
use crate::explain::{Count, Lane};
use crate::game::script;
use crate::grid::Place;
use crate::protocol::Value;
use crate::scene::Ink;
use crate::scene::board::{LaneSign, digit};
use crate::ui::play::state::PlayState;
use crate::ui::widgets::Column;
use crate::ui::widgets::signs::lane_glyph;
use crate::words::{capital, plural};

pub(super) struct Tally<'a> {
    pub(super) count: &'a Count,
    pub(super) value: &'a Value,
    /// Whose count is shown, if not that of most members.
    listener: Option<Place>,
    /// The player has picked it, so the digits switch its lanes.
    is_in_hand: bool,
}

impl<'a> Tally<'a> {
    /// The ballot in hand, or else the one that decides the goal.
    pub(super) fn of(state: &'a PlayState) -> Option<Self> {
        let focus = &state.focus;
        let grid = state.level.grid();
        let in_hand = focus
            .ballot()
            .filter(|_| !focus.is_idle())
            .zip(focus.survey())
            .and_then(|(ballot, survey)| Some((survey.count(ballot)?, &survey.value)));
        let deciding = state.stake.deciding.as_ref();
        let (count, value) = in_hand.or(deciding.map(|it| (&it.count, &it.value)))?;
        let block = count.hearing.at;
        let wanted = deciding.and_then(|deciding| deciding.listener);
        let cursor = in_hand.map(|_| focus.view.member());
        let listeners = [wanted.map(|node| grid.holder(node, block.tier - 1)), cursor];
        let listener = listeners.into_iter().flatten().find(|&member| {
            member.tier + 1 == block.tier
                && grid.parent(member) == block
                && count.by(grid.cell(member)).is_some()
        });
        Some(Self {
            count,
            value,
            listener,
            is_in_hand: in_hand.is_some(),
        })
    }

    /// A bit for each lane whose vote is counted.
    fn counted(&self, state: &PlayState) -> u16 {
        self.listener
            .and_then(|member| self.count.by(state.level.grid().cell(member)))
            .unwrap_or_else(|| self.count.commonest())
    }

    /// By lane. The truth is expected on every lane, so an empty one has lost it.
    pub(super) fn signs(&self, state: &PlayState) -> Vec<Option<LaneSign>> {
        let ink = Ink::of_value(self.value, &state.lies);
        let counted = self.counted(state);
        let sign = |(lane, kind): (usize, &Lane)| match (kind, counted >> lane & 1 == 1) {
            (Lane::Empty, _) if *self.value != Value::Truth => None,
            (_, false) => Some(LaneSign::Dead),
            (Lane::Sent, true) => Some(LaneSign::Voted(ink)),
            (_, true) => Some(LaneSign::Forged(ink)),
        };
        self.count.lanes.iter().enumerate().map(sign).collect()
    }

    pub(super) fn draw(&self, column: &mut Column, buttons: &mut Buttons, state: &PlayState) {
        let theme = column.theme;
        let rules = &state.placement.rules;
        let ballot = self.count.hearing;
        column.heading(&format!("Ballot in {}", ballot.at.pos), &self.value.words());
        column.wrapped(&capital(script::arrow_words(rules, ballot)), theme.text);
        let served = state.focus.about.serves(rules.grid);
        let in_hand = served.filter(|(own, _)| self.is_in_hand && *own == ballot);
        let mut switches = lanes(column, in_hand.map(|(_, lane)| lane), &self.signs(state));
        if self.is_in_hand {
            buttons.append(&mut switches);
        }
        let votes = self.counted(state).count_ones();
        let words = if votes >= rules.quorum {
            format!("{}: heard", plural(votes.into(), "vote"))
        } else {
            format!("{}, need {}", plural(votes.into(), "vote"), rules.quorum)
        };
        let colour = state.colour_of(self.value, theme);
        against_quorum(column, votes, colour, &words, state);
        let usual = self.count.commonest().count_ones();
        if let Some(listener) = self.listener.filter(|_| votes != usual) {
            let words = format!("at {}; most count {usual}", listener.pos);
            column.text(&words, theme.text);
        }
    }
}

/// A row of lane numbers over a row of their signs. Returns a button for each lane.
pub(super) fn lanes(
    column: &mut Column,
    in_hand: Option<u32>,
    signs: &[Option<LaneSign>],
) -> Buttons {
    const LABEL: u16 = 6;
    let theme = column.theme;
    let area = column.take(2);
    let mut labels = Column::new(area, column.buf, theme);
    labels.text("lane", theme.dim);
    labels.text("vote", theme.dim);
    let pitch = (area.width.saturating_sub(LABEL) / signs.len() as u16).min(3);
    let mut buttons = Vec::new();
    for (lane, sign) in (0..).zip(signs) {
        let place = Area {
            x: area.x + LABEL + lane as u16 * pitch,
            width: pitch,
            ..area
        };
        let style = if in_hand == Some(lane) {
            theme.chosen()
        } else {
            Style::new().fg(theme.dim)
        };
        let (glyph, ink) = sign.map_or(('_', theme.dim.into()), |sign| lane_glyph(sign, theme));
        let mut cell = Column::new(place, column.buf, theme);
        cell.line(Span::styled(digit(lane).to_string(), style));
        cell.line(Span::styled(glyph.to_string(), ink));
        buttons.push((place, Button::Digit(lane)));
    }
    buttons
}

/// A cell for each lane, `votes` of them filled, with a post where they make a quorum.
pub(super) fn against_quorum(
    column: &mut Column,
    votes: u32,
    colour: Color,
    words: &str,
    state: &PlayState,
) {
    let theme = column.theme;
    let rules = &state.placement.rules;
    let mut bar = Vec::new();
    for vote in 1..=rules.grid.n {
        bar.push(if vote <= votes {
            Span::styled("█", colour)
        } else {
            Span::styled("░", theme.dim)
        });
        bar.extend((vote == rules.quorum).then(|| Span::styled("┃", theme.strong(theme.text))));
    }
    bar.push(Span::styled(format!("  {words}"), theme.strong(theme.text)));
    column.line(bar);
}
