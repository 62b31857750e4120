//! Short ways to write the goals of a challenge.

use crate::game::{Goal, Measure};
use crate::grid::{Pos, Rect};

pub(super) fn at_most(count: Measure, most: u64) -> Goal {
    Goal {
        count,
        at_most: Some(most),
        ..Goal::default()
    }
}

pub(super) fn exactly(count: Measure, figure: u64) -> Goal {
    Goal {
        at_most: Some(figure),
        ..Goal::at_least(count, figure)
    }
}

/// The node `at` must be among those that `count` counts.
pub(super) fn one_node(count: Measure, at: Pos) -> Goal {
    Goal::at_least(count, 1).within(Rect::square(at, 1))
}

pub(super) fn fool_nobody_in(region: Rect) -> Goal {
    at_most(Measure::Fooled, 0).within(region)
}

impl Goal {
    pub(super) fn within(mut self, region: Rect) -> Self {
        self.region = Some(region);
        self
    }

    pub(super) fn saying(mut self, words: String) -> Self {
        self.says = Some(words);
        self
    }
}
