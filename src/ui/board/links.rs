//! Paints the links between members, the lanes over the block's sides, and the arrows on both.

use std::cmp::Reverse;

use ratatui::style::Style;

use super::lattice::Point;
use super::paint::BoardPainter;
use crate::grid::{Cell, Place, Side};
use crate::scene::board::{Stroke, StrokeKind, digit};
use crate::ui::theme::mix;
use crate::ui::widgets::signs::{lane_glyph, stroke_glyphs};

impl BoardPainter<'_> {
    fn link(&self, from: Place, side: Side) -> Vec<Point> {
        self.lattice.link(self.lattice.index(from), side)
    }

    pub(super) fn links(&mut self) {
        let mut style = Style::new().fg(self.theme.border);
        if !self.theme.has_colour() {
            style = style.dim();
        }
        for place in self.board.places() {
            let column = self.lattice.point(self.lattice.index(place)).0;
            for (side, glyph) in [(Side::East, '─'), (Side::South, '│')] {
                if self.board.grid.neighbour(place, side).is_none() {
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

    pub(super) fn lanes(&mut self) {
        let board = self.board;
        for side in Side::ALL {
            for lane in 0..board.grid.n {
                let voter = board.place(Cell::on_side(board.grid.n, side, lane));
                self.lane_number(voter, side, lane);
                if let Some(sign) = board.lane(side, lane) {
                    let link = self.link(voter, side);
                    let (glyph, style) = lane_glyph(sign, self.theme);
                    self.put(link[link.len() / 2], glyph, style);
                }
            }
        }
    }

    /// Lanes are numbered as rows and columns are, so the numbers are the board's rulers too.
    fn lane_number(&mut self, voter: Place, side: Side, lane: u32) {
        let Self { board, theme, .. } = *self;
        let (row, col) = self.lattice.index(voter);
        let (down, right) = side.offset();
        let (x, y) = self.lattice.point((row + down, col + right));
        let x = match side {
            _ if board.grid.neighbour(board.block, side).is_none() => x,
            Side::East => x + 1,
            _ => x - 1,
        };
        let is_in_line = |cursor| board.grid.cell(cursor).lane(side) == lane;
        let style = if board.voter == Some((side, lane)) {
            theme.chosen()
        } else if matches!(side, Side::South | Side::East) {
            return;
        } else if board.cursor.is_some_and(is_in_line) {
            theme.text.into()
        } else {
            mix(theme.dim, theme.background, 35).into()
        };
        self.put((x, y), digit(lane), style);
    }

    /// The links that a value spread along, and the number on each that has lost lanes.
    pub(super) fn spread(&mut self) {
        let Self { board, theme, .. } = *self;
        for stroke in &board.strokes {
            if stroke.kind == StrokeKind::Spread {
                self.stroke(stroke, 0);
            }
        }
        for narrowed in &board.narrowed {
            let style = if narrowed.has_quorum {
                theme.dim.into()
            } else {
                theme.strong(theme.bad)
            };
            let link = self.link(narrowed.from, narrowed.side);
            if let Some(&at) = link.get(link.len() / 2) {
                self.put(at, digit(narrowed.lanes), style);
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
            StrokeKind::Spread => mix(theme.background, colour, 62).into(),
            StrokeKind::Trail | StrokeKind::Flood => colour.into(),
            StrokeKind::Vouch | StrokeKind::Claim => theme.strong(colour),
        };
        let is_heavy = stroke.kind >= StrokeKind::Vouch;
        let (line, head) = stroke_glyphs(stroke.kind, stroke.side, theme);
        let head = if stroke.is_unheard && !is_heavy {
            '×'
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
                self.put(at, '×', theme.strong(theme.bad));
            }
        } else if matches!(stroke.side, Side::North | Side::South) {
            self.put((tip.0 + [-1, 1][earlier - 1], tip.1), head, style);
        } else if let Some(&at) = link.iter().rfind(|&&at| "━╍~×".contains(self.glyph_at(at)))
        {
            self.put(at, head, style);
        }
    }
}
