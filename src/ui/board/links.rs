//! Paints the links between members, the lanes over the block's sides, and the arrows on both.

use std::cmp::Reverse;

use ratatui::style::Style;

use super::lattice::Point;
use super::paint::BoardPainter;
use crate::grid::{Cell, Place, Side};
use crate::scene::board::{Note, Stroke, StrokeKind, digit};
use crate::ui::theme::mix;
use crate::ui::widgets::signs::{lane_glyph, stroke_glyphs, unheard_glyph};

impl BoardPainter<'_> {
    /// A lane with no row of its own takes the place of the member that faces it, unless that has a letter.
    fn link(&self, from: Place, side: Side) -> Vec<Point> {
        let lattice = self.lattice;
        let mut link = lattice.link(lattice.index(from), side);
        let column = lattice.point(lattice.index(from)).0;
        if let ([(x, _)], Side::North | Side::South) = (&mut link[..], side) {
            let ends = [Some(from), self.board.grid.neighbour(from, side)];
            let is_lettered_outside = |end: Place| {
                !lattice.is_inside(lattice.index(end))
                    && self.board.shown(end).face().letter().is_some()
            };
            if !ends.into_iter().flatten().any(is_lettered_outside) {
                *x = column;
            }
        }
        link
    }

    /// Barred ground has none, so that what is open stands out.
    pub(super) fn links(&mut self) {
        let mut style = Style::new().fg(self.theme.border);
        if !self.theme.has_colour() {
            style = style.dim();
        }
        for place in self.board.places() {
            let column = self.lattice.point(self.lattice.index(place)).0;
            for (side, glyph) in [(Side::East, '─'), (Side::South, '│')] {
                if self.board.grid.neighbour(place, side).is_none() || self.recedes(place, side) {
                    continue;
                }
                for at in self.link(place, side) {
                    if side == Side::East || at.0 == column {
                        self.put(at, glyph, style);
                    }
                }
            }
        }
    }

    fn recedes(&self, from: Place, side: Side) -> bool {
        let ends = [Some(from), self.board.grid.neighbour(from, side)];
        let mut ends = ends.iter().flatten();
        ends.all(|end| self.ground.receding.contains(end))
    }

    fn put_on_link(&mut self, from: Place, side: Side, (glyph, style): (char, Style)) {
        let link = self.link(from, side);
        if let Some(&at) = link.get(link.len() / 2) {
            self.put(at, glyph, style);
        }
    }

    /// The sign of each lane, the number on each link that has lost lanes, and the claims that wait for a vouch.
    pub(super) fn lanes(&mut self) {
        let Self { board, theme, .. } = *self;
        for &(member, side) in &board.doubts {
            let sign = (Note::LacksVouch.glyph(), theme.strong(theme.accent));
            self.put_on_link(member, side, sign);
        }
        for &(side, lane, sign) in &board.lanes {
            let voter = board.place(Cell::on_side(board.grid.n, side, lane));
            self.put_on_link(voter, side, lane_glyph(sign, theme));
        }
        for narrowed in &board.narrowed {
            let style = if narrowed.has_quorum {
                theme.text.into()
            } else {
                theme.strong(theme.bad)
            };
            self.put_on_link(narrowed.from, narrowed.side, (digit(narrowed.lanes), style));
        }
    }

    /// The links that a value spread along.
    pub(super) fn spread(&mut self) {
        for stroke in &self.board.strokes {
            if stroke.kind == StrokeKind::Spread {
                self.stroke(stroke, 0);
            }
        }
    }

    pub(super) fn arrows(&mut self) {
        let mut arrows = Vec::from_iter(&self.board.strokes);
        arrows.retain(|stroke| stroke.kind != StrokeKind::Spread);
        arrows.sort_by_key(|stroke| Reverse((stroke.is_picked, stroke.kind)));
        // Each arrow so far, after the least cell of its link, which is the same from both ends.
        let mut drawn: Vec<(Point, Side, StrokeKind)> = Vec::new();
        for stroke in arrows {
            let Some(link) = self.link(stroke.from, stroke.side).into_iter().min() else {
                continue;
            };
            let key = (link, stroke.side, stroke.kind);
            let earlier = drawn.iter().filter(|other| other.0 == link).count();
            // What correct members pass on gives way to what was forged.
            let most = if stroke.kind < StrokeKind::Vouch {
                1
            } else {
                3
            };
            if earlier < most && !drawn.contains(&key) {
                self.stroke(stroke, earlier);
                drawn.push(key);
            }
        }
    }

    /// After `earlier` arrows on the same link it adds only its head, behind or beside the first's.
    fn stroke(&mut self, stroke: &Stroke, earlier: usize) {
        let theme = self.theme;
        let mut link = self.link(stroke.from, stroke.side);
        // The cursor's brackets stay whole.
        if let Some(cursor) = self.board.cursor {
            let (x, y) = self.lattice.point(self.lattice.index(cursor));
            link.retain(|at| at.1 != y || (at.0 - x).abs() > 1);
        }
        let Some((&tip, shaft)) = link.split_last() else {
            return;
        };
        let colour = theme.toned(stroke.ink, stroke.tone);
        let style = match stroke.kind {
            _ if stroke.is_picked => theme.chip(colour),
            StrokeKind::Spread if self.recedes(stroke.from, stroke.side) => {
                mix(theme.background, colour, 30).into()
            }
            StrokeKind::Spread => mix(theme.background, colour, 62).into(),
            StrokeKind::Trail | StrokeKind::Flood => colour.into(),
            StrokeKind::Vouch | StrokeKind::Claim => theme.strong(colour),
        };
        let is_heavy = stroke.kind >= StrokeKind::Vouch;
        let (line, head) = stroke_glyphs(stroke.kind, stroke.side, theme);
        let (unheard, unheard_style) = unheard_glyph(theme);
        let head = if stroke.is_unheard && !is_heavy {
            unheard
        } else {
            head
        };
        if earlier == 0 {
            for &at in shaft {
                self.put(at, line, style);
            }
            self.put(tip, head, style);
            if stroke.is_unheard && is_heavy {
                let at = shaft.last().copied().unwrap_or((tip.0 + 1, tip.1));
                self.put(at, unheard, unheard_style);
            }
        } else if matches!(stroke.side, Side::North | Side::South) {
            self.put((tip.0 + [-1, 1][earlier - 1], tip.1), head, style);
        } else if let Some(&at) = link
            .iter()
            .rfind(|&&at| "━╍~ø@".contains(self.glyph_at(at)))
        {
            self.put(at, head, style);
        }
    }
}
