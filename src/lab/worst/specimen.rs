//! A *specimen* is a placement that a study talks about. The lab can measure it, or open it as an
//! attack for the player.

use crate::engine::Adversary;
use crate::game::{Attack, Level, Plan};
use crate::grid::{Grid, NodeSet, Pos};
use crate::lab::{N, paper_grid};
use crate::protocol::Rules;
use crate::theory::Reliability;
use crate::words::plural;

/// A faulty member here cuts off the three between it and the corner.
const NEAR_CORNER: Pos = Pos::new(1, 1);
/// Two members that touch make their block incorrect, and can lie in its name.
const PAIR: [Pos; 2] = [Pos::new(3, 3), Pos::new(3, 4)];

/// Traitors on a grid whose source is at the centre.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Specimen {
    pub(crate) grid: Grid,
    pub(crate) traitors: Vec<Pos>,
}

impl Specimen {
    /// The placement in the proof of Theorem 2: one incorrect member of the top tier, where it costs most.
    pub(crate) fn worst(k: u32) -> Self {
        let one_tier_down = |blocks: Vec<Pos>, _| {
            let pair = |block: Pos| {
                PAIR.map(|at| Pos::new(block.row * N + at.row, block.col * N + at.col))
            };
            blocks.into_iter().flat_map(pair).collect()
        };
        Self {
            grid: paper_grid(k),
            traitors: (1..k).fold(vec![NEAR_CORNER], one_tier_down),
        }
    }

    /// One traitor on G_1, unless the source stands there.
    pub(crate) fn lone(at: Pos) -> Option<Self> {
        Some(Self {
            grid: paper_grid(1),
            traitors: vec![at],
        })
        .filter(|lone| lone.source() != at)
    }

    /// (5, 5), (55, 55) and so on: the middle of every block that holds it.
    fn source(&self) -> Pos {
        let middle = (0..self.grid.k)
            .map(|tier| N / 2 * self.grid.span(tier))
            .sum();
        Pos::new(middle, middle)
    }

    /// As a sandbox in which every traitor floods a lie. For grids that the engines play.
    pub(crate) fn attack(&self) -> Attack {
        let title = format!(
            "From the lab: {} on {}",
            plural(self.traitors.len() as u64, "traitor"),
            self.grid
        );
        let level = Level {
            title,
            start: self.traitors.first().copied(),
            ..Level::new(self.grid, self.source())
        };
        Attack {
            helped: true,
            ..Attack::new(level, Plan::flooding(self.traitors.clone(), "retreat"))
        }
    }

    pub(super) fn rules(&self) -> Rules {
        Rules::standard(self.grid, self.source())
    }

    fn nodes(&self) -> NodeSet {
        NodeSet::of_nodes(self.grid, self.traitors.iter().copied())
    }

    pub(super) fn reliability(&self) -> Reliability {
        Reliability::of(self.grid, &self.nodes())
    }

    /// Silent on the truth, and flooding a lie.
    pub(super) fn adversary(&self) -> Adversary {
        Adversary {
            traitors: self.nodes(),
            ..Adversary::default()
        }
        .worst(&self.rules())
    }
}
