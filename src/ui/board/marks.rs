//! Paints a board's marked regions. They are drawn between the members, so harm never hides them.

use super::paint::BoardPainter;
use crate::scene::Mark;
use crate::ui::theme::mix;
use crate::ui::widgets::signs::outline_glyphs;

impl BoardPainter<'_> {
    pub(super) fn marks(&mut self) {
        for mark in [Mark::Barred, Mark::Spared, Mark::Target, Mark::Frame] {
            if self.board.marks.iter().any(|(_, other)| *other == mark) {
                self.fill(mark);
                self.outline(mark);
            }
        }
    }

    fn fill(&mut self, mark: Mark) {
        let Self {
            board,
            lattice,
            theme,
            ..
        } = *self;
        for place in board.places() {
            let index = lattice.index(place);
            let Some(is_whole) = board
                .marked(place, mark)
                .filter(|_| lattice.is_inside(index))
            else {
                continue;
            };
            let from = lattice.corner((index.0 - 1, index.1 - 1));
            let to = lattice.corner(index);
            if mark == Mark::Barred {
                self.slash(index, is_whole);
                if is_whole && theme.is_rich() {
                    // The tint leaves out a line of the frame, so that one open member shows as a hole.
                    self.tint(
                        (from.0 + 1, from.1 + 1),
                        to,
                        mix(theme.background, theme.border, 30),
                    );
                }
            } else if theme.is_rich() {
                self.tint(from, to, mix(theme.background, theme.of(mark.ink()), 8));
            }
        }
    }

    /// A slash through a barred member, or half of one where only part of it is barred.
    fn slash(&mut self, index: (i32, i32), is_whole: bool) {
        let lattice = self.lattice;
        let (x, y) = lattice.point(index);
        let (wide, high) = lattice.extent(index);
        // The rows of the rulers stay clear.
        let top = lattice.point((0, 0)).1 - 2 * high;
        let bottom = lattice.point((lattice.grid.n as i32 - 1, 0)).1 + 2 * high;
        let ends = [(x + wide + 1, y - high - 1), (x - wide - 1, y + high + 1)];
        let ends = ends
            .into_iter()
            .filter(|end| (top..=bottom).contains(&end.1));
        for at in ends.take(if is_whole { 2 } else { 1 }) {
            self.put(at, '╱', self.theme.border);
        }
    }

    /// Visits each corner where four members meet, and draws the line east and south of it.
    fn outline(&mut self, mark: Mark) {
        let Self {
            board,
            lattice,
            theme,
            ..
        } = *self;
        let Some([across, upright, corners @ .., over_upright, over_across]) =
            outline_glyphs(mark, theme)
        else {
            return;
        };
        let n = lattice.grid.n as i32;
        let is_marked = |member| board.marked(member, mark).is_some();
        let has = |index| lattice.is_inside(index) && lattice.member(index).is_some_and(is_marked);
        let colour = mix(theme.of(mark.ink()), theme.background, 30);
        for (row, col) in (-1..n).flat_map(|row| (-1..n).map(move |col| (row, col))) {
            let [here, right, below, beyond] =
                [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(down, over)| has((row + down, col + over)));
            let (x, y) = lattice.corner((row, col));
            let next = lattice.corner((row + 1, col + 1));
            let east = right != beyond;
            let south = below != beyond;
            let eastwards = (x + 1..next.0).map(|x| ((x, y), across, over_upright));
            let southwards = (y + 1..next.1).map(|y| ((x, y), upright, over_across));
            for (at, line, crossing) in eastwards
                .filter(|_| east)
                .chain(southwards.filter(|_| south))
            {
                let is_link = "─│".contains(self.glyph_at(at));
                self.put(at, if is_link { crossing } else { line }, colour);
            }
            let north = here != right;
            let glyph = match (north, east, south) {
                (false, false, false) => continue,
                (false, true, true) => corners[0],
                (false, false, true) => corners[1],
                (true, false, false) => corners[2],
                (true, true, false) => corners[3],
                (true, false, true) => upright,
                _ => across,
            };
            self.put((x, y), glyph, colour);
        }
    }
}
