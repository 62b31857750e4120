//! Regions that are pointed out on top of the nodes.

use crate::game::Level;
use crate::grid::Rect;

/// Where several meet, the last in this order shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    Barred,
    /// What the main map shows, on the minimap.
    InView,
    /// The outline of a region in which a goal wants harm.
    Target,
    /// The outline of a region that a goal protects.
    Guarded,
    /// The outline of where something came from.
    Origin,
    /// The outline of what is being spoken of.
    Lit,
    Ring,
    Selected,
    /// Where a traitor is about to land.
    Ghost,
}

impl Mark {
    pub(super) fn is_outline(self) -> bool {
        matches!(self, Self::Target | Self::Guarded | Self::Origin | Self::Lit)
    }

    /// So that colour is never the only sign.
    pub(crate) fn sign(self) -> char {
        ['/', ':', '+', '!', '~', '*', 'o', ':', 'b'][self as usize]
    }
}

pub(crate) fn level_marks(level: &Level) -> Vec<(Rect, Mark)> {
    let goals = level
        .goals
        .iter()
        .filter_map(|goal| Some((goal.region?, if goal.protects() { Mark::Guarded } else { Mark::Target })));
    level.barred.iter().map(|&region| (region, Mark::Barred)).chain(goals).collect()
}
