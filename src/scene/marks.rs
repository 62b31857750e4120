//! Regions that a board or a map points out, on top of the nodes.

use super::colour::Ink;
use crate::game::Level;
use crate::grid::Rect;

/// Most are drawn as a line just outside their region, so that it neither hides harm nor is hidden by it.
/// Where several meet, the last in this order shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    /// Hatched: no traitor may stand there.
    Barred,
    /// The nodes outside the reliable set, which are all that Theorem 1 lets come to harm.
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

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Barred => "barred",
            Self::Ceiling => "unreliable",
            Self::Target => "target",
            Self::Spared => "to spare",
            Self::Frame => "in view",
            Self::Lit => "marked",
        }
    }

    pub(crate) fn ink(self) -> Ink {
        match self {
            Self::Barred => Ink::Dim,
            Self::Ceiling => Ink::Source,
            Self::Target | Self::Lit => Ink::Accent,
            Self::Spared => Ink::Good,
            Self::Frame => Ink::Text,
        }
    }

    /// For a map with too few colours for pixels.
    pub(crate) fn letter(self) -> char {
        ['/', '=', '+', '!', ':', '*'][self as usize]
    }
}

/// A level's barred ground, and the regions of its goals.
pub(crate) fn level_marks(level: &Level) -> Vec<(Rect, Mark)> {
    let mut marks = Vec::from_iter(level.barred.iter().map(|&region| (region, Mark::Barred)));
    for goal in level.goals() {
        let mark = if goal.protects() {
            Mark::Spared
        } else {
            Mark::Target
        };
        marks.extend(goal.region.map(|region| (region, mark)));
    }
    marks
}
