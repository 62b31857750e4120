//! The visible nodes, sampled once for each tile or pixel.

use super::{Class, Mark, Scene, Viewport};
use crate::grid::{Grid, NodeSet, Place, Pos, Rect};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Sample {
    pub(crate) class: Class,
    pub(crate) mark: Option<Mark>,
    /// Kept apart, so that an outline does not hide it.
    pub(crate) is_barred: bool,
}

pub(super) struct Raster {
    pub(crate) visible: Rect,
    scale: u32,
    columns: usize,
    samples: Vec<Sample>,
}

impl Raster {
    pub(crate) fn of(view: &Viewport, scene: &Scene) -> Self {
        let (visible, scale) = (view.visible(), view.scale());
        let count = |from: u32, to: u32| ((to - from) / scale + 1) as usize;
        let (rows, columns) =
            (count(visible.from.row, visible.to.row), count(visible.from.col, visible.to.col));
        let samples =
            vec![Sample { class: scene.layers.ground, mark: None, is_barred: false }; rows * columns];
        let mut raster = Self { visible, scale, columns, samples };
        let source = NodeSet::of_nodes(view.grid, [scene.source]);
        let on_top = [(Class::Source, &source), (Class::Traitor, scene.traitors)];
        for (class, set) in scene.layers.sets.iter().map(|(class, set)| (*class, set)).chain(on_top) {
            raster.paint(view.grid, view.grid.top(), set, class);
        }
        for &(Rect { from, to }, mark) in &scene.marks {
            let (top_right, bottom_left) = (Pos::new(from.row, to.col), Pos::new(to.row, from.col));
            let sides = [(from, top_right), (from, bottom_left), (top_right, to), (bottom_left, to)];
            let whole = [(from, to)];
            for &(from, to) in if mark.is_outline() { &sides[..] } else { &whole } {
                if let Some(rect) = visible.overlap(Rect { from, to }) {
                    raster.fill(rect, |sample| {
                        sample.mark = sample.mark.max(Some(mark));
                        sample.is_barred |= mark == Mark::Barred;
                    });
                }
            }
        }
        raster
    }

    /// Gives `class` to each sample with a node of `set`, which is a set of `block`.
    fn paint(&mut self, grid: Grid, block: Place, set: &NodeSet, class: Class) {
        let whole = grid.rect(block);
        let Some(seen) = whole.overlap(self.visible).filter(|_| !set.is_empty()) else { return };
        // From afar a block lies within one sample, however ragged the set is inside it.
        if seen == whole && self.index(whole.from) == self.index(whole.to) {
            return self.fill(whole, |sample| sample.class = class);
        }
        let span = grid.span(block.tier - 1);
        for (first, length) in set.whole().runs() {
            let from = Pos::new(whole.from.row + first.row() * span, whole.from.col + first.col() * span);
            let run = Rect { from, to: Pos::new(from.row + span - 1, from.col + length * span - 1) };
            if let Some(run) = run.overlap(seen) {
                self.fill(run, |sample| sample.class = class);
            }
        }
        for (cell, part) in set.parts() {
            self.paint(grid, grid.child(block, *cell), part, class);
        }
    }

    fn index(&self, node: Pos) -> (usize, usize) {
        let from = self.visible.from;
        (((node.row - from.row) / self.scale) as usize, ((node.col - from.col) / self.scale) as usize)
    }

    fn fill(&mut self, rect: Rect, change: impl Fn(&mut Sample)) {
        let ((top, left), (bottom, right)) = (self.index(rect.from), self.index(rect.to));
        for row in top..=bottom {
            self.samples[row * self.columns..][left..=right].iter_mut().for_each(&change);
        }
    }

    pub(crate) fn at(&self, node: Pos) -> Option<Sample> {
        self.visible.contains(node).then(|| {
            let (row, column) = self.index(node);
            self.samples[row * self.columns + column]
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn painting_block_by_block_matches_painting_node_by_node() {
        let (grid, rng) = (Grid { n: 4, k: 3 }, &mut ChaCha8Rng::seed_from_u64(6));
        let mut anywhere = || Pos::new(rng.random_range(0..64), rng.random_range(0..64));
        for case in 0..200 {
            let mut set = NodeSet::default();
            (0..case % 40)
                .for_each(|place| set.insert(grid, grid.holder(anywhere(), place / 30 + place / 38)));
            let visible = Rect::spanning(anywhere(), anywhere());
            let samples = || vec![Sample { class: Class::Informed, mark: None, is_barred: false }; 64 * 64];
            let blank = || Raster { visible, scale: 1 + case % 23, columns: 64, samples: samples() };
            let (mut fast, mut slow) = (blank(), blank());
            fast.paint(grid, grid.top(), &set, Class::Starved);
            for node in visible.positions().filter(|&node| set.contains(grid, node)) {
                slow.fill(Rect::square(node, 1), |sample| sample.class = Class::Starved);
            }
            assert!(fast.samples == slow.samples, "case {case}");
        }
    }
}
