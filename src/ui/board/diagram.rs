//! A diagram of the film or of an explanation, as a drawing.

use std::sync::Arc;

use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};

use super::drawing::{Drawing, LaneSign, Look, Member, Role, Stroke, StrokeKind};
use super::links::{glyphs, lane_glyph};
use super::members::chip;
use crate::explain::words::members;
use crate::explain::{Arrow, Diagram, Lane};
use crate::grid::{CellSet, Grid, Side};
use crate::protocol::Value;
use crate::ui::theme::{Theme, mix};
use crate::ui::widgets::{Column, packed};

/// A diagram in the colours of a theme.
pub(crate) struct Illustration<'a> {
    grid: Grid,
    diagram: &'a Diagram,
    theme: &'a Theme,
    /// The colour of its value.
    ink: Color,
}

impl<'a> Illustration<'a> {
    /// Each lie takes its colour from its place in `lies`.
    pub(crate) fn new(
        grid: Grid,
        diagram: &'a Diagram,
        lies: &[Arc<str>],
        theme: &'a Theme,
    ) -> Self {
        let ink = match &diagram.value {
            Value::Truth => theme.informed,
            Value::Lie(words) => theme.lie(lies.iter().position(|lie| lie == words).unwrap_or(0)),
        };
        Self {
            grid,
            diagram,
            theme,
            ink,
        }
    }

    fn believer(&self, ink: Color) -> Look {
        if self.diagram.value == Value::Truth {
            Look::Informed
        } else {
            Look::Captive(ink)
        }
    }

    /// The members that the words or the arrows are about. With no arrows, that is all of them.
    fn in_focus(&self) -> CellSet {
        let n = self.grid.n;
        let arrows = &self.diagram.arrows;
        let ends = arrows.iter().flat_map(|arrow| {
            [
                Some(arrow.from),
                arrow.from.checked_move(n, arrow.side.offset()),
            ]
        });
        if arrows.is_empty() || !self.theme.is_rich() {
            CellSet::whole(n)
        } else {
            ends.flatten().collect::<CellSet>() | self.diagram.lit | self.diagram.traitors
        }
    }

    pub(crate) fn drawing(&self) -> Drawing {
        let diagram = self.diagram;
        let mut drawing = Drawing::new(self.grid, self.diagram.block);
        drawing
            .places()
            .into_iter()
            .for_each(|place| drawing.member(place).look = Look::Waiting);
        let in_focus = self.in_focus();
        let authors = diagram.authors(self.grid.n);
        let faded = mix(self.ink, self.theme.background, 50);
        for cell in CellSet::whole(self.grid.n).cells() {
            let believes = diagram.believers.has(cell);
            let has_traitors = diagram.traitors.has(cell);
            let is_liar = diagram.block.tier == 1 || believes && diagram.value != Value::Truth;
            let place = drawing.place(cell);
            *drawing.member(place) = Member {
                look: match (believes, diagram.partial.has(cell)) {
                    (true, _) => self.believer(if in_focus.has(cell) { self.ink } else { faded }),
                    (false, true) => Look::Partly(self.ink),
                    (false, false) => Look::Waiting,
                },
                role: match has_traitors {
                    true if is_liar || diagram.incorrect.has(cell) => Role::Traitor,
                    true => Role::HoldsTraitors,
                    false => Role::Clean,
                },
                is_source: diagram.source == Some(cell),
                is_lit: diagram.lit.has(cell),
                label: authors.has(cell).then(|| diagram.author_letter()),
                note: diagram.crossed.has(cell).then_some(('×', self.theme.bad)),
                is_guarded: false,
            };
            for side in [Side::East, Side::South]
                .into_iter()
                .filter(|_| believes && self.theme.is_rich())
            {
                if cell
                    .checked_move(self.grid.n, side.offset())
                    .is_some_and(|next| diagram.believers.has(next))
                {
                    drawing
                        .strokes
                        .push(Stroke::new(place, side, StrokeKind::Spread, faded));
                }
            }
        }
        for arrow in &diagram.arrows {
            let (kind, colour) = match arrow.centre {
                Some(_) => (StrokeKind::Vouch, self.theme.accent),
                None => (StrokeKind::Claim, self.ink),
            };
            let stroke = Stroke::new(drawing.place(arrow.from), arrow.side, kind, colour);
            drawing.strokes.push(Stroke {
                dies: !arrow.heard,
                ..stroke
            });
        }
        for (side, lane, &(kind, is_counted)) in diagram.tally.iter().flat_map(|tally| {
            (0..)
                .zip(&tally.lanes)
                .map(|(lane, vote)| (tally.side, lane, vote))
        }) {
            let sign = match (kind, is_counted) {
                (Lane::Empty, _) => continue,
                (_, false) => LaneSign::Dead,
                (Lane::Sent, true) => LaneSign::Voted(self.ink),
                (_, true) => LaneSign::Forged(self.ink),
            };
            drawing.lanes.push((side, lane, sign));
        }
        drawing
    }

    /// The votes counted against the quorum, if it shows a ballot.
    pub(crate) fn meter(&self, column: &mut Column) {
        let Some(tally) = &self.diagram.tally else {
            return;
        };
        let theme = self.theme;
        let width = (column.width().saturating_sub(2) / tally.lanes.len()).clamp(2, 5) - 1;
        let vote = |vote: u32| {
            let (glyph, colour) = if vote <= tally.count() {
                ("█", self.ink)
            } else {
                ("░", theme.border)
            };
            let gap = if vote == tally.quorum { "┃" } else { " " };
            [
                Span::styled(glyph.repeat(width), colour),
                Span::styled(gap, theme.strong(theme.text)),
            ]
        };
        column.line(Line::from_iter(
            (1..=tally.lanes.len() as u32).flat_map(vote),
        ));
        column.text(&tally.words(), theme.text);
    }

    /// The signs that are on it, and those of `arrows`. A film gives all of a shot's, so that its legend keeps still.
    pub(crate) fn legend(&self, arrows: &[Arrow], width: usize) -> Vec<Line<'static>> {
        let diagram = self.diagram;
        let theme = self.theme;
        let drawing = self.drawing();
        let sign = |member: Member| {
            let (glyph, colour, is_chip) = member.glyph(theme);
            Span::styled(
                glyph.to_string(),
                if is_chip {
                    chip(colour, theme)
                } else {
                    Style::new().fg(colour)
                },
            )
        };
        let plain = Member {
            look: Look::Waiting,
            ..Member::default()
        };
        let mut signs = vec![(sign(plain), members(self.grid, diagram.block))];
        let mut add = |sign, name: &str| signs.push((sign, name.to_owned()));
        add(
            sign(Member {
                look: self.believer(self.ink),
                ..plain
            }),
            diagram.belief,
        );
        let traitors = if diagram.block.tier == 1 {
            "traitor"
        } else {
            "has traitors"
        };
        for (member, name) in [
            (
                Member {
                    role: Role::Traitor,
                    ..plain
                },
                if diagram.incorrect.is_empty() || diagram.block.tier == 1 {
                    traitors
                } else {
                    "incorrect"
                },
            ),
            (
                Member {
                    role: Role::HoldsTraitors,
                    ..plain
                },
                traitors,
            ),
            (
                Member {
                    is_source: true,
                    ..plain
                },
                "source",
            ),
            (
                Member {
                    label: Some(diagram.author_letter()),
                    ..plain
                },
                diagram.role,
            ),
            (
                Member {
                    look: Look::Partly(self.ink),
                    ..plain
                },
                "in part",
            ),
        ] {
            if drawing
                .members
                .values()
                .any(|shown| shown.glyph(theme).0 == member.glyph(theme).0)
            {
                add(sign(member), name);
            }
        }
        let is_shown = |kind| {
            arrows
                .iter()
                .any(|arrow| arrow.centre.is_some() == (kind == StrokeKind::Vouch))
        };
        let kinds = [
            (StrokeKind::Claim, self.ink, "claim"),
            (StrokeKind::Vouch, theme.accent, "vouch"),
        ];
        for (kind, colour, name) in kinds.into_iter().filter(|(kind, ..)| is_shown(*kind)) {
            let (shaft, head) = glyphs(kind, Side::East, theme);
            add(Span::styled(format!("{shaft}{head}"), colour), name);
        }
        for (lane, name) in [
            (LaneSign::Forged(self.ink), "false vote"),
            (LaneSign::Voted(self.ink), "real vote"),
            (LaneSign::Dead, "not counted"),
        ] {
            if drawing.lanes.iter().any(|(.., shown)| *shown == lane) {
                let (glyph, style) = lane_glyph(lane, theme);
                add(Span::styled(glyph.to_string(), style), name);
            }
        }
        if diagram.tally.is_some() {
            let tint = Style::new().bg(mix(theme.background, theme.accent, 30));
            let lit = if theme.is_rich() {
                Span::styled("  ", tint)
            } else {
                Span::styled("()", theme.accent)
            };
            add(lit, "counting");
        }
        packed(signs, width, theme)
    }
}
