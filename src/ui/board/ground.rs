//! Barred, target and spared ground. It is drawn between the members, so harm never hides it.

use ratatui::style::{Color, Style};

use super::drawing::Drawing;
use super::paint::BoardPainter;
use crate::export::picture::Mark;
use crate::grid::{Place, Rect};
use crate::ui::theme::{Theme, mix};

/// Its colour, and its line: across, upright, the corners clockwise from the top left, and over a link each way.
pub(super) fn outline(mark: Mark, theme: &Theme) -> Option<(Color, [char; 8])> {
    let (colour, line, ascii) = match mark {
        Mark::Target => (theme.accent, "━┃┏┓┛┗┿╂", '*'),
        Mark::Spared => (theme.good, "═║╔╗╝╚╪╫", '~'),
        Mark::Frame | Mark::Lit | Mark::Ceiling => (theme.text, "┅┇┏┓┛┗┿╂", '%'),
        Mark::Barred => return None,
    };
    let mut glyphs = line
        .chars()
        .map(|glyph| if theme.has_unicode() { glyph } else { ascii });
    Some((
        colour,
        std::array::from_fn(|_| glyphs.next().expect("there are eight")),
    ))
}

/// Whether `regions` leave none of `rect` out.
fn cover(rect: Rect, regions: &[Rect]) -> bool {
    let mut left = vec![rect];
    let mut regions = regions.iter();
    while let (false, Some(&region)) = (left.is_empty(), regions.next()) {
        left = left
            .into_iter()
            .flat_map(|part| outside(part, region))
            .take(1_000)
            .collect();
    }
    left.is_empty()
}

/// `rect` without `hole`, as up to four rectangles.
fn outside(rect: Rect, hole: Rect) -> Vec<Rect> {
    let Some(hole) = rect.overlap(hole) else {
        return vec![rect];
    };
    let band = |rows: (u32, u32), cols: (u32, u32)| {
        (rows.0 < rows.1 && cols.0 < cols.1)
            .then(|| Rect::spanning((rows.0, cols.0).into(), (rows.1 - 1, cols.1 - 1).into()))
    };
    let across = (rect.from.col, rect.to.col + 1);
    let beside = (hole.from.row, hole.to.row + 1);
    let bands = [
        band((rect.from.row, hole.from.row), across),
        band((hole.to.row + 1, rect.to.row + 1), across),
        band(beside, (rect.from.col, hole.from.col)),
        band(beside, (hole.to.col + 1, rect.to.col + 1)),
    ];
    bands.into_iter().flatten().collect()
}

impl Drawing {
    /// `None` if no node of `member` has `mark`, and else whether all have.
    pub(crate) fn marked(&self, member: Place, mark: Mark) -> Option<bool> {
        let rect = self.grid.rect(member);
        let regions = self
            .ground
            .iter()
            .filter(|(region, other)| *other == mark && region.overlap(rect).is_some());
        let regions = Vec::from_iter(regions.map(|(region, _)| *region));
        (!regions.is_empty()).then(|| cover(rect, &regions))
    }
}

impl BoardPainter<'_> {
    pub(super) fn ground(&mut self) {
        for mark in [Mark::Barred, Mark::Spared, Mark::Target, Mark::Frame] {
            if self.drawing.ground.iter().any(|(_, other)| *other == mark) {
                self.fill(mark);
                self.outline(mark);
            }
        }
    }

    fn fill(&mut self, mark: Mark) {
        let lattice = self.lattice;
        let theme = self.theme;
        for place in self.drawing.places() {
            let (Some(is_whole), index) = (self.drawing.marked(place, mark), lattice.index(place))
            else {
                continue;
            };
            let tint = match outline(mark, theme) {
                Some((colour, _)) => Some(mix(theme.background, colour, 8)),
                None => is_whole.then(|| mix(theme.background, theme.border, 30)),
            };
            if let Some(tint) = tint.filter(|_| theme.is_rich() && lattice.is_inside(index)) {
                // Barred ground leaves out a line of its frame, so that one open member shows as a hole.
                let inset = i32::from(mark == Mark::Barred);
                let from = lattice.corner((index.0 - 1, index.1 - 1));
                let to = lattice.corner(index);
                for at in (from.1 + inset..=to.1)
                    .flat_map(|y| (from.0 + inset..=to.0).map(move |x| (x, y)))
                {
                    self.cell(at).into_iter().for_each(|cell| cell.bg = tint);
                }
            }
            if mark == Mark::Barred {
                // A slash through the member, or half of one where only part of it is barred.
                let (x, y) = lattice.point(index);
                let (wide, high) = lattice.extent(index);
                let ends = [(x + wide + 1, y - high - 1), (x - wide - 1, y + high + 1)];
                // The rows of the rulers stay clear.
                let rows = lattice.point((0, 0)).1 - 2 * high
                    ..=lattice.point((self.drawing.grid.n as i32 - 1, 0)).1 + 2 * high;
                let ends = ends
                    .into_iter()
                    .filter(|end| rows.contains(&end.1) && lattice.is_inside(index));
                for at in ends.take(if is_whole { 2 } else { 1 }) {
                    self.put(at, '╱', Style::new().fg(theme.border));
                }
            }
        }
    }

    fn outline(&mut self, mark: Mark) {
        let Some((colour, [across, upright, corners @ .., over_upright, over_across])) =
            outline(mark, self.theme)
        else {
            return;
        };
        let lattice = self.lattice;
        let drawing = self.drawing;
        let n = self.lattice.grid.n as i32;
        let has = |index| {
            lattice.is_inside(index)
                && lattice
                    .member(index)
                    .is_some_and(|member| drawing.marked(member, mark).is_some())
        };
        let style = Style::new().fg(mix(colour, self.theme.background, 30));
        for (row, col) in (-1..n).flat_map(|row| (-1..n).map(move |col| (row, col))) {
            let [here, right, below, beyond] =
                [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(down, over)| has((row + down, col + over)));
            let (x, y) = lattice.corner((row, col));
            let next = lattice.corner((row + 1, col + 1));
            let east = right != beyond;
            let south = below != beyond;
            let eastwards = (x + 1..next.0)
                .map(|x| ((x, y), across, over_upright))
                .filter(|_| east);
            let southwards = (y + 1..next.1)
                .map(|y| ((x, y), upright, over_across))
                .filter(|_| south);
            for (at, line, crossing) in eastwards.chain(southwards) {
                let glyph = if "─│".contains(self.glyph_at(at)) {
                    crossing
                } else {
                    line
                };
                self.put(at, glyph, style);
            }
            let glyph = match (here != right, east, south, here != below) {
                (false, false, false, false) => continue,
                (false, true, true, _) => corners[0],
                (false, false, true, _) => corners[1],
                (true, false, false, _) => corners[2],
                (true, true, false, _) => corners[3],
                (true, false, true, _) => upright,
                _ => across,
            };
            self.put((x, y), glyph, style);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ground_is_whole_only_when_its_regions_leave_nothing_out() {
        let rect = |from: (u32, u32), to: (u32, u32)| Rect::spanning(from.into(), to.into());
        let block = rect((0, 0), (9, 9));
        let top = rect((0, 0), (5, 20));
        let left = rect((3, 0), (9, 4));
        assert!(cover(block, &[top, left, rect((6, 5), (9, 9))]));
        assert!(!cover(block, &[top, left, top, rect((6, 5), (9, 8))]));
    }
}
