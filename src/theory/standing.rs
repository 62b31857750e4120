//! `Rel_CZP` of one N x N grid, and whether that grid is a correct macro-node (Definition 3).

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::grid::{Board, Cell, Side};
use crate::protocol::RING;

/// Placements remembered by each thread, at 64 bytes each.
const REMEMBERED: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Standing {
    /// `Rel_CZP`.
    pub(crate) reliable: Board,
    /// Each side has more than 3N/4 reliable nodes.
    pub(crate) correct: bool,
}

impl Standing {
    pub(crate) fn of(n: u32, traitors: Board) -> Self {
        thread_local! {
            static KNOWN: RefCell<FxHashMap<(u32, Board), Standing>> = RefCell::default();
        }
        KNOWN.with_borrow_mut(|known| {
            if known.len() >= REMEMBERED {
                known.clear();
            }
            *known.entry((n, traitors)).or_insert_with(|| {
                let reliable = Service::of(n, traitors).reliable();
                let enough = |side| reliable.lanes(n, side).count_ones() >= Self::needed_on_a_side(n);
                Self { reliable, correct: Side::ALL.into_iter().all(enough) }
            })
        })
    }

    pub(crate) fn needed_on_a_side(n: u32) -> u32 {
        3 * n / 4 + 1
    }
}

/// For each node, a set of authors.
type Authors = [Board; Cell::COUNT];

/// Who serves whom in one N x N grid. All authors are run at once, a bit for each.
pub(crate) struct Service {
    correct: Board,
    /// Whose broadcast each node accepts, with the traitors silent.
    pub(crate) reached: Authors,
    /// In whose name each node accepts a lie, with the traitors flooding.
    pub(crate) deceived: Authors,
}

impl Service {
    pub(crate) fn of(n: u32, traitors: Board) -> Self {
        let correct = Board::whole(n) - traitors;
        let [mut listens, mut reached, mut deceived] = [[Board::EMPTY; Cell::COUNT]; 3];
        for node in correct.cells() {
            let own = Board::of(node);
            listens[node.index()] = correct - own;
            let beside = Side::ALL.into_iter().fold(own, |near, side| near | own.shifted(side.offset()));
            reached[node.index()] = beside & correct;
        }
        traitors.cells().for_each(|traitor| deceived[traitor.index()] = correct);
        settle(n, &listens, &mut reached, correct);
        settle(n, &listens, &mut deceived, traitors);
        Self { correct, reached, deceived }
    }

    /// For each node, the nodes that it conflicts with: one of the two does not serve the other.
    pub(crate) fn conflicts(&self) -> Authors {
        let mut conflicts = [Board::EMPTY; Cell::COUNT];
        for node in self.correct.cells() {
            let unserved = (self.correct - self.reached[node.index()]) | self.deceived[node.index()];
            conflicts[node.index()] |= unserved;
            unserved.cells().for_each(|author| conflicts[author.index()].insert(node));
        }
        conflicts
    }

    /// Removes the node with the most conflicts, the first in row order on a tie, until none is left.
    fn reliable(&self) -> Board {
        let conflicts = self.conflicts();
        let mut counts = conflicts.map(|others| others.count() as u8);
        let mut set = self.correct;
        while let Some(most) = counts.iter().copied().max().filter(|&most| most > 0) {
            let worst =
                set.cells().find(|node| counts[node.index()] == most).expect("only members have counts");
            counts[worst.index()] = 0;
            set = set - Board::of(worst);
            (conflicts[worst.index()] & set).cells().for_each(|other| counts[other.index()] -= 1);
        }
        set
    }
}

/// Applies rule 4 until nothing changes: a node accepts what a neighbour claims, if word of it
/// also comes round that neighbour's ring. `stirred` holds the centres worth a look.
fn settle(n: u32, listens: &Authors, accepted: &mut Authors, mut stirred: Board) {
    let whole = Board::whole(n);
    let mut sweep = Vec::new();
    for backwards in [false, true].into_iter().cycle() {
        if stirred.is_empty() {
            return;
        }
        sweep.clear();
        sweep.extend(whole.cells());
        if backwards {
            sweep.reverse();
        }
        for &centre in &sweep {
            if !stirred.has(centre) {
                continue;
            }
            stirred = stirred - Board::of(centre);
            // Off the grid, a ring meets the spare column, which nobody stands in.
            let ring = RING.map(|offset| centre.checked_move(n, offset).map_or(Cell::COUNT - 1, Cell::index));
            let mut vouched = ring.map(|at| accepted[at]);
            let open = ring.map(|at| listens[at]);
            for hop in 0..14 {
                let (next, back) = ((hop + 1) % 8, (22 - hop) % 8);
                vouched[next] |= vouched[hop % 8] & open[next];
                vouched[back] |= vouched[(back + 1) % 8] & open[back];
            }
            for at in [0, 2, 4, 6] {
                let new = (accepted[centre.index()] & vouched[at] & open[at]) - accepted[ring[at]];
                if !new.is_empty() {
                    accepted[ring[at]] |= new;
                    let node = Board::of(centre.moved(RING[at]));
                    let row = node | node.shifted((0, 1)) | node.shifted((0, -1));
                    stirred |= (row | row.shifted((1, 0)) | row.shifted((-1, 0))) & whole;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::engine::literal::{self, Delivery};
    use crate::engine::random;
    use crate::grid::{Grid, Place};
    use crate::protocol::Rules;

    #[test]
    fn one_traitor_gives_the_papers_table() {
        let mut placements = BTreeMap::new();
        for traitor in Board::whole(10).cells() {
            let standing = Standing::of(10, Board::of(traitor));
            assert!(standing.correct);
            *placements.entry(standing.reliable.count()).or_insert(0) += 1;
        }
        assert_eq!(placements, BTreeMap::from([(99, 64), (98, 32), (96, 4)]));
    }

    #[test]
    fn all_authors_at_once_match_the_literal_engine_author_by_author() {
        for seed in 0..60 {
            let grid = Grid { n: 3 + seed as u32 % 8, k: 1 };
            let (rules, adversary) = random::attack(grid, seed);
            let (worst, traitors) = (adversary.worst(&rules), adversary.traitors.whole());
            let service = Service::of(grid.n, traitors);
            let correct = Board::whole(grid.n) - traitors;
            for author in correct.cells() {
                let Place { pos, .. } = grid.child(grid.top(), author);
                let run = literal::run(&Rules::standard(grid, pos), &worst, Delivery::Fixed).unwrap().outcome;
                let column = |table: &Authors| {
                    correct.cells().filter(|node| table[node.index()].has(author)).collect()
                };
                assert_eq!(
                    (run.truth.whole(), run.fooled.whole()),
                    (column(&service.reached), column(&service.deceived))
                );
            }
        }
    }
}
