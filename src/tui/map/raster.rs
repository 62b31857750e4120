//! The visible nodes, sampled once for each tile or pixel.

use super::{Class, Mark, Scene, Viewport};
use crate::grid::{NodeSet, Pos, Rect};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Sample {
    pub(crate) class: Class,
    pub(crate) mark: Option<Mark>,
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
        let samples = vec![Sample { class: scene.layers.ground, mark: None }; rows * columns];
        let mut raster = Self { visible, scale, columns, samples };
        let source = NodeSet::of_nodes(view.grid, [scene.source]);
        let on_top = [(Class::Source, &source), (Class::Traitor, scene.traitors)];
        for (class, set) in scene.layers.sets.iter().map(|(class, set)| (*class, set)).chain(on_top) {
            set.for_each_rect(view.grid, visible, &mut |rect| {
                raster.fill(rect, |sample| sample.class = class)
            });
        }
        for &(Rect { from, to }, mark) in &scene.marks {
            let (top_right, bottom_left) = (Pos::new(from.row, to.col), Pos::new(to.row, from.col));
            let sides = [(from, top_right), (from, bottom_left), (top_right, to), (bottom_left, to)];
            let whole = [(from, to)];
            for &(from, to) in if mark.is_outline() { &sides[..] } else { &whole } {
                if let Some(rect) = visible.overlap(Rect { from, to }) {
                    raster.fill(rect, |sample| sample.mark = sample.mark.max(Some(mark)));
                }
            }
        }
        raster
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
