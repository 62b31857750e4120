//! Placements built from small shapes, nested tier by tier.

use crate::engine::Adversary;
use crate::game::{Attack, Level, Plan};
use crate::grid::{Grid, NodeSet, Pos};
use crate::lab::{N, paper_grid};
use crate::protocol::Rules;
use crate::theory::Reliability;
use crate::words::plural;

/// A faulty member here cuts off the three between it and the corner.
pub(super) const NEAR_CORNER: Pos = Pos::new(1, 1);
/// Two members that touch make their block incorrect, and can lie in its name.
const PAIR: [Pos; 2] = [Pos::new(3, 3), Pos::new(3, 4)];
/// Silent nodes that part a cluster's south and east sides from the rest of it.
const TRIPLE: [Pos; 3] = [Pos::new(5, 8), Pos::new(6, 7), Pos::new(8, 5)];

/// Traitors within one block of `tier`.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub(super) tier: u32,
    pub(super) traitors: Vec<Pos>,
}

impl Shape {
    pub(super) fn node() -> Self {
        Self { tier: 0, traitors: vec![Pos::default()] }
    }

    pub(super) fn triple() -> Self {
        Self::node().repeated_at(&TRIPLE)
    }

    /// A pair of pairs of pairs: 2^`tier` traitors that make a block of `tier` incorrect.
    pub(super) fn pairs(tier: u32) -> Self {
        (0..tier).fold(Self::node(), |shape, _| shape.repeated_at(&PAIR))
    }

    /// One tier up, with this shape in each of `members`.
    fn repeated_at(&self, members: &[Pos]) -> Self {
        let span = N.pow(self.tier);
        let copy = |member: Pos| {
            self.traitors
                .iter()
                .map(move |at| Pos::new(member.row * span + at.row, member.col * span + at.col))
        };
        Self { tier: self.tier + 1, traitors: members.iter().copied().flat_map(copy).collect() }
    }

    /// The traitors on G_k, inside the top tier's member `home`, and near a corner of every block between.
    pub(super) fn placed(&self, k: u32, home: Pos) -> Vec<Pos> {
        let member = |tier| if tier + 1 == k { home } else { NEAR_CORNER };
        (self.tier..k).fold(self.clone(), |shape, tier| shape.repeated_at(&[member(tier)])).traitors
    }
}

/// Traitors on a grid whose source is at the centre.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Placement {
    pub(crate) grid: Grid,
    pub(crate) traitors: Vec<Pos>,
}

impl Placement {
    /// The placement in the proof of Theorem 2: one incorrect member of the top tier, where it costs most.
    pub(crate) fn worst(k: u32) -> Self {
        Self { grid: paper_grid(k), traitors: Shape::pairs(k - 1).placed(k, NEAR_CORNER) }
    }

    /// One traitor on G_1, unless the source stands there.
    pub(crate) fn lone(at: Pos) -> Option<Self> {
        Some(Self { grid: paper_grid(1), traitors: vec![at] }).filter(|lone| lone.source() != at)
    }

    /// (5, 5), (55, 55) and so on: the middle of every block that holds it.
    fn source(&self) -> Pos {
        let middle = (0..self.grid.k).map(|tier| N / 2 * self.grid.span(tier)).sum();
        Pos::new(middle, middle)
    }

    /// As a sandbox in which every traitor floods a lie. For grids that the engines play.
    pub(crate) fn attack(&self) -> Attack {
        let title =
            format!("From the lab: {} on {}", plural(self.traitors.len() as u64, "traitor"), self.grid);
        let level =
            Level { title, start: self.traitors.first().copied(), ..Level::new(self.grid, self.source()) };
        Attack { helped: true, ..Attack::new(level, Plan::flooding(self.traitors.clone(), "retreat")) }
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
        Adversary { traitors: self.nodes(), ..Adversary::default() }.worst(&self.rules())
    }
}
