//! The flat grid as one array, in which one value spreads. A wall runs all round it, so that a
//! node's neighbours are found by adding to its number.

use super::scenario::Scenario;
use crate::grid::{CellSet, Grid, NodeSet, Place, Pos};

/// What a node is to the value that is spreading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Off the grid, a traitor to the truth, or the source to a lie: it passes nothing on.
    Wall,
    /// A correct node that has not accepted the value.
    Listener,
    /// Has accepted the value, or is where it starts.
    Speaker,
}

pub(super) struct Mesh {
    grid: Grid,
    /// The side of the grid and its two walls.
    width: usize,
    pub(super) roles: Vec<Role>,
    /// The source, if the value is the truth.
    pub(super) source: Option<usize>,
    /// The speakers, in the order in which they began: first the source, or every traitor.
    order: Vec<u32>,
    /// How many of those [`Mesh::next_speaker`] has given.
    heard: usize,
    /// Where in `order` each round ends. A round's speakers convince those of the next.
    round_ends: Vec<usize>,
}

impl Mesh {
    pub(super) fn new(scenario: &Scenario, is_truth: bool) -> Self {
        let grid = scenario.grid;
        let width = grid.side() as usize + 2;
        let mut mesh = Self {
            grid,
            width,
            roles: vec![Role::Wall; width * width],
            source: None,
            order: Vec::new(),
            heard: 0,
            round_ends: Vec::new(),
        };
        for row in 1..width - 1 {
            mesh.roles[row * width + 1..][..width - 2].fill(Role::Listener);
        }
        let traitors = scenario.traitors.positions(grid).into_iter();
        let liars = traitors.map(|traitor| (traitor, !is_truth));
        for (node, is_origin) in liars.chain([(scenario.source, is_truth)]) {
            let node = mesh.number(node);
            if is_origin {
                mesh.roles[node] = Role::Speaker;
                mesh.order.push(node as u32);
            } else {
                mesh.roles[node] = Role::Wall;
            }
        }
        mesh.source = is_truth.then(|| mesh.number(scenario.source));
        mesh.round_ends.push(mesh.order.len());
        mesh
    }

    fn number(&self, node: Pos) -> usize {
        (node.row as usize + 1) * self.width + node.col as usize + 1
    }

    #[inline]
    pub(super) fn neighbours(&self, node: usize) -> [usize; 4] {
        [node - self.width, node + 1, node + self.width, node - 1]
    }

    /// Clockwise from the north, so the neighbours are at the even places.
    #[inline]
    pub(super) fn ring(&self, node: usize) -> [usize; 8] {
        let [north, east, south, west] = self.neighbours(node);
        [
            north,
            north + 1,
            east,
            south + 1,
            south,
            south - 1,
            west,
            north - 1,
        ]
    }

    /// Makes `node` accept, if it is a listener.
    #[inline]
    pub(super) fn convince(&mut self, node: usize) {
        if self.roles[node] == Role::Listener {
            self.roles[node] = Role::Speaker;
            self.order.push(node as u32);
        }
    }

    /// Convinces the source's neighbours, which every rival lets trust it.
    pub(super) fn trust_the_source(&mut self) {
        if let Some(source) = self.source {
            for next in self.neighbours(source) {
                self.convince(next);
            }
        }
    }

    /// Gives each speaker once, the earliest first.
    #[inline]
    pub(super) fn next_speaker(&mut self) -> Option<usize> {
        let speaker = *self.order.get(self.heard)?;
        if self.round_ends.last() == Some(&self.heard) {
            self.round_ends.push(self.order.len());
        }
        self.heard += 1;
        Some(speaker as usize)
    }

    /// All speakers but the source.
    pub(super) fn others(&self) -> impl Iterator<Item = usize> {
        let all = self.order.iter().map(|&node| node as usize);
        all.filter(|&node| Some(node) != self.source)
    }

    /// The speakers of each round, once [`Mesh::next_speaker`] has given them all.
    pub(super) fn into_rounds(self) -> Vec<Vec<u32>> {
        let starts = std::iter::once(&0).chain(&self.round_ends);
        let round = |(&start, &end): (&usize, &usize)| self.order[start..end].to_vec();
        starts.zip(&self.round_ends).map(round).collect()
    }

    pub(super) fn speakers(&self) -> NodeSet {
        self.speakers_in(self.grid.top())
    }

    fn speakers_in(&self, block: Place) -> NodeSet {
        let all = CellSet::whole(self.grid.n);
        if block.tier == 1 {
            let corner = self.number(self.grid.rect(block).from);
            let speaking = all.cells().filter(|cell| {
                let node = corner + cell.row() as usize * self.width + cell.col() as usize;
                self.roles[node] == Role::Speaker
            });
            return CellSet::from_iter(speaking).into();
        }
        let mut whole = CellSet::EMPTY;
        let mut parts = Vec::new();
        for cell in all.cells() {
            let part = self.speakers_in(self.grid.child(block, cell));
            if part.whole() == all {
                whole.insert(cell);
            } else {
                parts.push((cell, part));
            }
        }
        NodeSet::new(whole, parts)
    }
}
