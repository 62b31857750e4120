//! The worst case for each budget, on the paper's grids with the source in the middle.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::grid::{Grid, Pos};

/// Both ends of the worst case for one budget of traitors.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Step {
    pub(crate) budget: u64,
    /// By the strongest attack known.
    pub(crate) harmed: u64,
    /// It is proved that no attack harms more.
    pub(crate) ceiling: u64,
    /// The strongest attack known: these keep silent on the truth, and flood a lie.
    pub(crate) traitors: Vec<Pos>,
}

impl Step {
    pub(crate) fn is_proved(&self) -> bool {
        self.harmed == self.ceiling
    }
}

/// The stored steps of `grid`, from one traitor to the 2^k that take it. The source is that of the
/// sandbox, and its member of the top tier is barred. Only clusters of 10 x 10 have any.
pub(crate) fn staircase(grid: Grid) -> &'static [Step] {
    static STORED: LazyLock<Vec<Vec<Step>>> = LazyLock::new(|| {
        ron::from_str(include_str!("../../../assets/staircase.ron")).expect("a test reads the stored steps")
    });
    STORED.get(grid.k as usize - 1).filter(|_| grid.n == 10).map_or(&[], Vec::as_slice)
}
