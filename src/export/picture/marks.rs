//! Ground that is pointed out on top of the nodes.

use crate::game::Level;
use crate::grid::Rect;

/// Most are drawn as a line just outside their ground, which so neither hides harm nor is hidden by it.
/// Where several meet, the last in this order shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    /// Hatched: no traitor may stand there.
    Barred,
    /// The ground outside the reliable set, which is Theorem 1's ceiling.
    Ceiling,
    /// A goal wants harm there.
    Target,
    /// A goal wants none.
    Spared,
    /// The block that is on the board, or a selection.
    Frame,
    /// What is being spoken of.
    Lit,
}

impl Mark {
    pub(crate) const OF_LEVELS: [Self; 3] = [Self::Target, Self::Spared, Self::Barred];

    /// For a legend.
    pub(crate) fn name(self) -> &'static str {
        [
            "barred",
            "unreliable",
            "target",
            "to spare",
            "in view",
            "marked",
        ][self as usize]
    }

    /// So that colour is never the only sign.
    pub(crate) fn sign(self) -> char {
        ['/', '=', '+', '!', ':', '*'][self as usize]
    }
}

pub(crate) fn level_marks(level: &Level) -> Vec<(Rect, Mark)> {
    let goals = level.goals().iter().filter_map(|goal| {
        Some((
            goal.region?,
            if goal.protects() {
                Mark::Spared
            } else {
                Mark::Target
            },
        ))
    });
    level
        .barred
        .iter()
        .map(|&region| (region, Mark::Barred))
        .chain(goals)
        .collect()
}
