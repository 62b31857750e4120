//! Paints a board's marked regions. They are drawn between the members, so harm never hides them.

use super::paint::BoardPainter;
use crate::scene::Mark;
use crate::ui::widgets::signs::outline_glyphs;

impl BoardPainter<'_> {
    pub(super) fn marks(&mut self) {
        for mark in [Mark::Spared, Mark::Target, Mark::Frame] {
            if self.board.marks.iter().any(|(_, other)| *other == mark) {
                self.outline(mark);
            }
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
        let colour = theme.of(mark.ink());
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
