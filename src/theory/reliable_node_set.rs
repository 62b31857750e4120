//! Definition 2, the *reliable node set*, on one N x N grid: a set of correct nodes in which each
//! accepts what any other broadcasts (item 1), and nothing else in that node's name (item 2).
//!
//! A node *serves* another if both items hold from the first to the second. A set is reliable
//! exactly when no two of its nodes conflict, by one not serving the other.

use std::array::from_fn;

use crate::grid::{Cell, CellSet, Side};
use crate::protocol::RING;

/// For each node, a set of authors.
pub(super) type Authors = [CellSet; Cell::COUNT];

/// Who serves whom in one N x N grid. All authors are run at once, a bit for each.
pub(crate) struct Service {
    /// The paper's `Corr_0`.
    pub(super) correct: CellSet,
    /// Item 1: whose broadcast each node accepts, with the traitors silent.
    pub(crate) reached: Authors,
    /// Item 2: in whose name each node accepts a lie, with the traitors flooding.
    pub(crate) deceived: Authors,
}

impl Service {
    pub(crate) fn of(n: u32, traitors: CellSet) -> Self {
        let correct = CellSet::whole(n) - traitors;
        let [mut listens, mut reached, mut deceived] = [[CellSet::EMPTY; Cell::COUNT]; 3];
        for node in correct.cells() {
            let own = CellSet::of(node);
            listens[node.index()] = correct - own;
            let beside = Side::ALL
                .into_iter()
                .fold(own, |near, side| near | own.shifted(side.offset()));
            reached[node.index()] = beside & correct;
        }
        for traitor in traitors.cells() {
            deceived[traitor.index()] = correct;
        }
        settle(n, &listens, &mut reached, correct);
        settle(n, &listens, &mut deceived, traitors);
        Self {
            correct,
            reached,
            deceived,
        }
    }

    /// Whether both items hold from `author` to `node`.
    pub(crate) fn serves(&self, author: Cell, node: Cell) -> bool {
        self.reached[node.index()].has(author) && !self.deceived[node.index()].has(author)
    }

    /// For each node, the nodes that it conflicts with: one of the two does not serve the other.
    pub(crate) fn conflicts(&self) -> Authors {
        let mut conflicts = [CellSet::EMPTY; Cell::COUNT];
        for node in self.correct.cells() {
            conflicts[node.index()] =
                (self.correct - self.reached[node.index()]) | self.deceived[node.index()];
        }
        let mirrored = CellSet::transposed(&conflicts);
        from_fn(|node| conflicts[node] | mirrored[node])
    }
}

/// Applies rule 4 until nothing changes: a node accepts what a neighbour claims, if word of it
/// also comes round that neighbour's ring. `first` holds the centres worth a look at the start.
fn settle(n: u32, listens: &Authors, accepted: &mut Authors, first: CellSet) {
    // A margin that nobody stands in gives every centre a full ring.
    const WIDTH: usize = 12;
    let seat = |cell: Cell| (cell.row() as usize + 1) * WIDTH + cell.col() as usize + 1;
    let [mut open, mut accepts] = [[CellSet::EMPTY; WIDTH * WIDTH]; 2];
    // The centres whose ring has changed since they were last looked at.
    let mut stale = [false; WIDTH * WIDTH];
    for node in CellSet::whole(n).cells() {
        open[seat(node)] = listens[node.index()];
        accepts[seat(node)] = accepted[node.index()];
    }
    for centre in first.cells() {
        stale[seat(centre)] = true;
    }
    // News travels fastest along a sweep, so the sweeps start from each corner in turn.
    for (upwards, leftwards) in [(false, false), (true, true), (false, true), (true, false)]
        .into_iter()
        .cycle()
    {
        let mut changed = false;
        let line = |step: usize, backwards: bool| {
            if backwards {
                n as usize - step
            } else {
                step + 1
            }
        };
        for row in (0..n as usize).map(|step| line(step, upwards)) {
            for centre in (0..n as usize).map(|step| row * WIDTH + line(step, leftwards)) {
                if !std::mem::take(&mut stale[centre]) {
                    continue;
                }
                let ring = |at: usize| {
                    centre.wrapping_add_signed((RING[at].0 * WIDTH as i32 + RING[at].1) as isize)
                };
                let claim = |at: usize| (accepts[centre] & open[ring(at)]) - accepts[ring(at)];
                let claimed = [claim(0), claim(2), claim(4), claim(6)];
                if (claimed[0] | claimed[1] | claimed[2] | claimed[3]).is_empty() {
                    continue;
                }
                let vouched = vouched(
                    from_fn(|at| accepts[ring(at)]),
                    from_fn(|at| open[ring(at)]),
                );
                for side in 0..4 {
                    let node = ring(2 * side);
                    let new = claimed[side] & vouched[side];
                    if !new.is_empty() {
                        accepts[node] |= new;
                        for at in [node - WIDTH, node, node + WIDTH] {
                            stale[at - 1..=at + 1].fill(true);
                        }
                        changed = true;
                    }
                }
            }
        }
        if !changed {
            break;
        }
    }
    for node in CellSet::whole(n).cells() {
        accepted[node.index()] = accepts[seat(node)];
    }
}

/// In whose name a vouch comes round one ring to each of the centre's four neighbours.
#[inline(always)]
fn vouched(mut held: [CellSet; 8], open: [CellSet; 8]) -> [CellSet; 4] {
    // With no gap but the author, a vouch gets everywhere by one way round or the other.
    if open.iter().all(|authors| !authors.is_empty()) {
        return [held
            .into_iter()
            .fold(CellSet::EMPTY, |all, authors| all | authors); 4];
    }
    // A corner gives what it holds to both its neighbours, and from then on is only a way between them.
    let passes: [CellSet; 4] = from_fn(|side| open[2 * side + 1]);
    for at in [0, 2, 4, 6] {
        held[at] |= (held[(at + 7) % 8] | held[at + 1]) & open[at];
    }
    let mut held = [held[0], held[2], held[4], held[6]];
    for hop in 0..6 {
        let next = (hop + 1) % 4;
        let back = (10 - hop) % 4;
        held[next] |= held[hop % 4] & passes[hop % 4] & open[2 * next];
        held[back] |= held[(back + 1) % 4] & passes[back] & open[2 * back];
    }
    held
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::literal::{self, Delivery};
    use crate::engine::test_attacks;
    use crate::grid::{Grid, Place};
    use crate::protocol::Rules;

    #[test]
    fn all_authors_at_once_match_the_literal_engine_author_by_author() {
        for seed in 0..60 {
            let grid = Grid {
                n: 3 + seed as u32 % 8,
                k: 1,
            };
            let (rules, adversary) = test_attacks::attack(grid, seed);
            let worst = adversary.worst(&rules);
            let traitors = adversary.traitors.whole();
            let service = Service::of(grid.n, traitors);
            let correct = CellSet::whole(grid.n) - traitors;
            for author in correct.cells() {
                let Place { pos, .. } = grid.child(grid.top(), author);
                let run = literal::run(&Rules::standard(grid, pos), &worst, Delivery::Fixed)
                    .unwrap()
                    .outcome;
                let column = |table: &Authors| {
                    correct
                        .cells()
                        .filter(|node| table[node.index()].has(author))
                        .collect()
                };
                assert_eq!(
                    (run.truth.whole(), run.fooled.whole()),
                    (column(&service.reached), column(&service.deceived))
                );
            }
        }
    }
}
