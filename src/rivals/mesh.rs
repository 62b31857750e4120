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
    /// Where the value starts: the source for the truth, and every traitor for a lie.
    pub(super) origins: Vec<usize>,
    pub(super) is_truth: bool,
}

impl Mesh {
    pub(super) fn new(scenario: &Scenario, is_truth: bool) -> Self {
        let grid = scenario.grid;
        let width = grid.side() as usize + 2;
        let mut mesh = Self {
            grid,
            width,
            roles: vec![Role::Wall; width * width],
            origins: Vec::new(),
            is_truth,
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
                mesh.origins.push(node);
            } else {
                mesh.roles[node] = Role::Wall;
            }
        }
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

    /// Makes `node` accept, and tells whether it was a listener until now.
    #[inline]
    pub(super) fn convince(&mut self, node: usize) -> bool {
        let listens = self.roles[node] == Role::Listener;
        if listens {
            self.roles[node] = Role::Speaker;
        }
        listens
    }

    /// Convinces the source's neighbours, which every rival lets trust it. Returns every speaker.
    pub(super) fn start(&mut self) -> Vec<usize> {
        let mut speakers = self.origins.clone();
        if self.is_truth {
            let neighbours = self.neighbours(speakers[0]).into_iter();
            speakers.extend(neighbours.filter(|&next| self.convince(next)));
        }
        speakers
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
