//! The links between members, the lanes over the block's sides, and the arrows on both.

use ratatui::style::{Modifier, Style};

use super::drawing::{LaneSign, Stroke, StrokeKind};
use super::lattice::Point;
use super::paint::BoardPainter;
use crate::grid::{Cell, Side};
use crate::ui::theme::{Theme, mix};

fn is_upright(side: Side) -> bool {
    matches!(side, Side::North | Side::South)
}

/// The shaft and the head of a stroke that points towards `side`.
pub(super) fn glyphs(kind: StrokeKind, side: Side, theme: &Theme) -> (char, char) {
    let (shafts, heads) = match (kind, theme.has_unicode()) {
        (StrokeKind::Spread, _) if theme.has_colour() => ("─│", "│─│─"),
        (StrokeKind::Spread, _) => ("━┃", "┃━┃━"),
        (StrokeKind::Trail, true) => ("╌╎", "↑→↓←"),
        (StrokeKind::Trail, false) => (".:", ":.:."),
        (StrokeKind::Word, _) => ("─│", "▴▸▾◂"),
        (StrokeKind::Vouch, true) => ("╍╏", "△▷▽◁"),
        (StrokeKind::Vouch, false) => ("~:", "n)u("),
        (StrokeKind::Claim, _) => ("━┃", "▲►▼◄"),
    };
    let nth = |glyphs: &str, at: usize| glyphs.chars().nth(at).expect("there is one for each");
    (
        nth(shafts, is_upright(side).into()),
        nth(heads, side as usize),
    )
}

pub(super) fn lane_glyph(sign: LaneSign, theme: &Theme) -> (char, Style) {
    match sign {
        LaneSign::Dead => ('×', theme.strong(theme.bad)),
        LaneSign::Voted(colour) => ('+', theme.strong(colour)),
        LaneSign::Forged(colour) => ('!', theme.strong(colour)),
    }
}

impl BoardPainter<'_> {
    pub(super) fn links(&mut self) {
        let lattice = self.lattice;
        let theme = self.theme;
        let style = Style::new().fg(theme.border);
        let style = if theme.has_colour() {
            style
        } else {
            style.add_modifier(Modifier::DIM)
        };
        for place in self.drawing.places() {
            for side in [Side::East, Side::South] {
                let index = lattice.index(place);
                let has_end = lattice.grid.neighbour(place, side).is_some();
                let is_in_line = |at: &Point| !is_upright(side) || at.0 == lattice.point(index).0;
                for at in lattice
                    .link(index, side)
                    .into_iter()
                    .filter(|at| has_end && is_in_line(at))
                {
                    self.put(at, if is_upright(side) { '│' } else { '─' }, style);
                }
            }
        }
    }

    /// Lanes are numbered as rows and columns are, so the numbers are the board's rulers too.
    pub(super) fn lanes(&mut self) {
        let lattice = self.lattice;
        let theme = self.theme;
        let drawing = self.drawing;
        let grid = lattice.grid;
        let n = lattice.grid.n;
        for (side, lane) in Side::ALL
            .into_iter()
            .flat_map(|side| (0..n).map(move |lane| (side, lane)))
        {
            let voter = drawing.place(Cell::on_side(n, side, lane));
            let has_neighbour = grid.neighbour(drawing.block, side).is_some();
            let inside = lattice.index(voter);
            let (down, right) = side.offset();
            let facing = lattice.point((inside.0 + down, inside.1 + right));
            let link = lattice.link(inside, side);
            let number = match side {
                _ if !has_neighbour => facing,
                Side::East => (facing.0 + 1, facing.1),
                _ => (facing.0 - 1, facing.1),
            };
            let is_in_line = drawing
                .cursor
                .is_some_and(|cursor| grid.cell(cursor).lane(side) == lane);
            let style = match drawing.voter == Some((side, lane)) {
                true => theme.chosen(),
                false if is_in_line => Style::new().fg(theme.text),
                false => Style::new().fg(mix(theme.dim, theme.background, 35)),
            };
            if drawing.voter == Some((side, lane)) || matches!(side, Side::North | Side::West) {
                self.put(number, digit(lane), style);
            }
            if let Some(&(.., sign)) = drawing
                .lanes
                .iter()
                .rfind(|sign| (sign.0, sign.1) == (side, lane))
            {
                let (glyph, style) = lane_glyph(sign, theme);
                self.put(link[link.len() / 2], glyph, style);
            }
        }
    }

    pub(super) fn spread(&mut self) {
        let drawing = self.drawing;
        drawing
            .strokes
            .iter()
            .filter(|stroke| stroke.kind == StrokeKind::Spread)
            .for_each(|stroke| self.stroke(stroke, 0));
        for &(from, side, lanes, is_enough) in &drawing.narrowed {
            let link = self.lattice.link(self.lattice.index(from), side);
            let style = if is_enough {
                Style::new().fg(self.theme.dim)
            } else {
                self.theme.strong(self.theme.bad)
            };
            link.get(link.len() / 2)
                .into_iter()
                .for_each(|&at| self.put(at, digit(lanes), style));
        }
    }

    pub(super) fn arrows(&mut self) {
        let mut arrows = Vec::from_iter(
            self.drawing
                .strokes
                .iter()
                .filter(|stroke| stroke.kind != StrokeKind::Spread),
        );
        arrows.sort_by_key(|stroke| std::cmp::Reverse((stroke.is_picked, stroke.kind)));
        let mut drawn: Vec<(Point, &Stroke)> = Vec::new();
        for stroke in arrows {
            let link = self
                .lattice
                .link(self.lattice.index(stroke.from), stroke.side);
            let Some(&key) = link.iter().min() else {
                continue;
            };
            let sharing = Vec::from_iter(
                drawn
                    .iter()
                    .filter(|(link, _)| *link == key)
                    .map(|(_, other)| other),
            );
            let repeats = sharing
                .iter()
                .any(|other| (other.side, other.kind) == (stroke.side, stroke.kind));
            // What correct members pass on gives way to what was forged.
            if !repeats
                && sharing.len()
                    < if stroke.kind < StrokeKind::Vouch {
                        1
                    } else {
                        3
                    }
            {
                self.stroke(stroke, sharing.len());
                drawn.push((key, stroke));
            }
        }
    }

    /// A later arrow on the same link adds only its head, behind or beside the first's.
    fn stroke(&mut self, stroke: &Stroke, earlier: usize) {
        let theme = self.theme;
        let mut link = self
            .lattice
            .link(self.lattice.index(stroke.from), stroke.side);
        // The cursor's brackets stay whole.
        if let Some((x, y)) = self
            .drawing
            .cursor
            .map(|cursor| self.lattice.point(self.lattice.index(cursor)))
        {
            link.retain(|at| at.1 != y || (at.0 - x).abs() > 1);
        }
        let Some((&tip, shaft)) = link.split_last() else {
            return;
        };
        let (line, head) = glyphs(stroke.kind, stroke.side, theme);
        let style = match stroke.kind {
            _ if stroke.is_picked => theme.strong(stroke.colour).bg(theme.background).reversed(),
            StrokeKind::Spread => Style::new().fg(mix(theme.background, stroke.colour, 62)),
            StrokeKind::Trail | StrokeKind::Word => Style::new().fg(stroke.colour),
            StrokeKind::Vouch | StrokeKind::Claim => theme.strong(stroke.colour),
        };
        let head = if stroke.dies && stroke.kind < StrokeKind::Vouch {
            '×'
        } else {
            head
        };
        match earlier {
            0 => {
                shaft.iter().for_each(|&at| self.put(at, line, style));
                self.put(tip, head, style);
                if stroke.dies && stroke.kind >= StrokeKind::Vouch {
                    self.put(
                        shaft.last().copied().unwrap_or((tip.0 + 1, tip.1)),
                        '×',
                        theme.strong(theme.bad),
                    );
                }
            }
            _ if is_upright(stroke.side) => {
                self.put((tip.0 + [-1, 1][earlier - 1], tip.1), head, style)
            }
            _ => {
                let is_free = |at: &Point| "━╍~×".contains(self.glyph_at(*at));
                link.iter()
                    .rev()
                    .copied()
                    .find(is_free)
                    .into_iter()
                    .for_each(|at| self.put(at, head, style));
            }
        }
    }
}

/// Ten lanes of ten are `A`, as nothing wider fits.
pub(crate) fn digit(number: u32) -> char {
    char::from_digit(number, 16).map_or('+', |digit| digit.to_ascii_uppercase())
}
