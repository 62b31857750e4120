//! Placements as a guessing player makes them: close to whatever the level points at.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::game::{Choices, Defence, Level, Task};
use crate::grid::{Pos, Rect};

/// The nodes tried in one area before the guesser looks further afield.
const TRIES: usize = 64;

pub(super) struct Guesser<'a> {
    level: &'a Level,
    given: Vec<Pos>,
    /// The regions of the goals, or else the clusters of the cursor, the source and the placed traitors.
    targets: Vec<Rect>,
    rng: ChaCha8Rng,
}

impl<'a> Guesser<'a> {
    pub(super) fn new(level: &'a Level) -> Self {
        let grid = level.grid();
        let mut targets: Vec<Rect> = match &level.task {
            Task::Sandbox { .. } => Vec::new(),
            Task::Attack { goals, .. } => {
                let harmful = goals.iter().filter(|goal| !goal.protects());
                harmful.filter_map(|goal| goal.region).collect()
            }
            Task::Defence { limits, .. } => limits.iter().filter_map(|goal| goal.region).collect(),
        };
        if targets.is_empty() {
            let sights = level
                .start
                .iter()
                .chain([&level.source])
                .chain(&level.placed);
            targets.extend(sights.map(|&node| grid.rect(grid.holder(node, 1))));
        }
        Self {
            level,
            given: level.given_traitors(),
            targets,
            rng: ChaCha8Rng::seed_from_u64(0),
        }
    }

    /// Up to `count` open nodes. Half of the time they come in touching pairs, if `pairs` could be of use.
    pub(super) fn placement(&mut self, count: u64, pairs: bool) -> Vec<Pos> {
        let grid = self.level.grid();
        let in_pairs = pairs && self.rng.random();
        let huddled = self.rng.random::<bool>();
        let mut nodes: Vec<Pos> = Vec::new();
        for index in 0..count {
            let (area, margin) = match nodes.last() {
                Some(&last) if in_pairs && index % 2 == 1 => (Rect::square(last, 1), 1),
                Some(&last) if huddled => {
                    let tier = self.rng.random_range(1..grid.k.max(2));
                    let margin = if in_pairs { grid.span(tier) } else { 0 };
                    (grid.rect(grid.holder(last, tier)), margin)
                }
                _ => {
                    let target = self.targets.choose(&mut self.rng);
                    let margin = [0, 1, 2, grid.n].choose(&mut self.rng).copied();
                    target.copied().zip(margin).expect("neither list is empty")
                }
            };
            let node = self.open_node(area, margin, &nodes);
            nodes.extend(node);
        }
        nodes
    }

    pub(super) fn defence(&mut self, defence: &Defence, guards: u64) -> Choices {
        let seat = defence.source.map(|seats| self.node_in(seats));
        Choices {
            guards: self.placement(guards, false),
            source: seat.filter(|seat| self.given.binary_search(seat).is_err()),
            quorum: defence
                .quorum
                .then(|| self.rng.random_range(1..=self.level.n)),
            calls: Vec::new(),
        }
    }

    /// A node within `margin` of `area`, or as little further as it takes to find an open one.
    fn open_node(&mut self, area: Rect, mut margin: u32, taken: &[Pos]) -> Option<Pos> {
        let last = self.level.grid().side() - 1;
        loop {
            let forwards = |at: u32| (at + margin).min(last);
            let back = |at: u32| at.saturating_sub(margin);
            let from = Pos::new(back(area.from.row), back(area.from.col));
            let to = Pos::new(forwards(area.to.row), forwards(area.to.col));
            for _ in 0..TRIES {
                let node = self.node_in(Rect { from, to });
                if self.is_open(node) && !taken.contains(&node) {
                    return Some(node);
                }
            }
            if margin > 4 * last {
                return None;
            }
            margin += margin / 2 + 1;
        }
    }

    fn is_open(&self, node: Pos) -> bool {
        node != self.level.source
            && !self.level.bars(node)
            && self.given.binary_search(&node).is_err()
    }

    fn node_in(&mut self, Rect { from, to }: Rect) -> Pos {
        Pos::new(
            self.rng.random_range(from.row..=to.row),
            self.rng.random_range(from.col..=to.col),
        )
    }
}
