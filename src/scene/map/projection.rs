//! Which pixels show which nodes.

use std::ops::Range;

use crate::grid::{Grid, NodeSet, Place, Pos, Rect};

/// A square of nodes, stretched or shrunk to `width` x `height` pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Projection {
    pub(crate) grid: Grid,
    pub(crate) window: Rect,
    pub(crate) width: usize,
    pub(crate) height: usize,
}

/// Columns and rows of pixels.
pub(crate) type Patch = (Range<usize>, Range<usize>);

impl Projection {
    pub(crate) fn whole(grid: Grid, width: usize, height: usize) -> Self {
        Self {
            grid,
            window: grid.bounds(),
            width,
            height,
        }
    }

    /// Nodes along a side of the window.
    pub(crate) fn nodes(&self) -> usize {
        (self.window.to.row - self.window.from.row + 1) as usize
    }

    /// The pixels that show any of `rect`.
    pub(crate) fn patch(&self, rect: Rect) -> Option<Patch> {
        let Rect { from, to } = rect.overlap(self.window)?;
        let corner = self.window.from;
        let nodes = self.nodes();
        let span = |first: u32, last: u32, pixels: usize| {
            let pixel = |node: u32| node as usize * pixels / nodes;
            pixel(first)..pixel(last + 1).max(pixel(last) + 1)
        };
        Some((
            span(from.col - corner.col, to.col - corner.col, self.width),
            span(from.row - corner.row, to.row - corner.row, self.height),
        ))
    }

    /// The middle one of the nodes that a pixel shows.
    pub(crate) fn node_at(&self, x: usize, y: usize) -> Pos {
        let node = |pixel: usize, pixels: usize| {
            let last = ((pixel + 1) * self.nodes() - 1) / pixels;
            (pixel * self.nodes())
                .div_ceil(pixels)
                .min(last)
                .midpoint(last) as u32
        };
        let corner = self.window.from;
        Pos::new(
            corner.row + node(y, self.height),
            corner.col + node(x, self.width),
        )
    }

    /// Visits patches that together show every node of `set`, which is a set of `block`.
    pub(super) fn cover(&self, block: Place, set: &NodeSet, visit: &mut impl FnMut(Patch)) {
        let grid = self.grid;
        let whole = self.grid.rect(block);
        let Some(patch) = self.patch(whole).filter(|_| !set.is_empty()) else {
            return;
        };
        // From afar a block lies within one pixel, however ragged the set is inside it.
        let is_speck = patch.0.len() == 1 && patch.1.len() == 1;
        if block.tier == 0 || is_speck && whole.overlap(self.window) == Some(whole) {
            return visit(patch);
        }
        let span = grid.span(block.tier - 1);
        for (first, length) in set.whole().runs() {
            let from = Pos::new(
                whole.from.row + first.row() * span,
                whole.from.col + first.col() * span,
            );
            let run = Rect {
                from,
                to: Pos::new(from.row + span - 1, from.col + length * span - 1),
            };
            if let Some(patch) = self.patch(run) {
                visit(patch);
            }
        }
        for (cell, part) in set.parts() {
            self.cover(grid.child(block, *cell), part, visit);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn pixels((columns, rows): Patch) -> impl Iterator<Item = (usize, usize)> {
        columns.flat_map(move |x| rows.clone().map(move |y| (x, y)))
    }

    #[test]
    fn covering_block_by_block_matches_covering_node_by_node() {
        let grid = Grid { n: 4, k: 3 };
        let rng = &mut ChaCha8Rng::seed_from_u64(6);
        for case in 0..200 {
            let mut within = |side| Pos::new(rng.random_range(0..side), rng.random_range(0..side));
            let mut set = NodeSet::default();
            for at in 0..case % 40 {
                set.insert(grid, grid.holder(within(64), at / 30 + at / 38));
            }
            let window = Rect::square(within(32), 1 + case % 32);
            let [width, height] = [1 + case % 47, 1 + case % 23].map(|pixels| pixels as usize);
            let view = Projection {
                grid,
                window,
                width,
                height,
            };
            let mut fast = BTreeSet::new();
            view.cover(grid.top(), &set, &mut |patch| fast.extend(pixels(patch)));
            let nodes = window.positions().filter(|&node| set.contains(grid, node));
            let slow = nodes.flat_map(|node| pixels(view.patch(Rect::square(node, 1)).unwrap()));
            assert_eq!(fast, slow.collect(), "case {case}");
            for (x, y) in pixels((0..width, 0..height)) {
                let (columns, rows) = view.patch(Rect::square(view.node_at(x, y), 1)).unwrap();
                assert!(columns.contains(&x) && rows.contains(&y), "case {case}");
            }
        }
    }
}
