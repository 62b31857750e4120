//! `Rel_CZP` of one N x N grid, and whether that grid is a correct macro-node (Definition 3).

use std::array::from_fn;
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
            conflicts[node.index()] =
                (self.correct - self.reached[node.index()]) | self.deceived[node.index()];
        }
        let mirrored = Board::transposed(&conflicts);
        from_fn(|node| conflicts[node] | mirrored[node])
    }

    /// Removes the node with the most conflicts, the first in row order on a tie, until none is left.
    fn reliable(&self) -> Board {
        let conflicts = self.conflicts();
        // For each binary digit, the nodes whose count of conflicts has it, so that all count down at once.
        let mut digits = [Board::EMPTY; 7];
        let count = |digits: &mut [Board; 7], mut nodes: Board, up: bool| {
            for digit in digits {
                let carry = if up { nodes & *digit } else { nodes - *digit };
                (*digit, nodes) = ((*digit | nodes) - (*digit & nodes), carry);
            }
        };
        self.correct.cells().for_each(|node| count(&mut digits, conflicts[node.index()], true));
        let mut set = self.correct;
        while digits.iter().any(|&digit| !(digit & set).is_empty()) {
            let narrow =
                |most: Board, &digit: &Board| if (most & digit).is_empty() { most } else { most & digit };
            let worst = digits.iter().rev().fold(set, narrow).cells().next().expect("someone has a conflict");
            set = set - Board::of(worst);
            count(&mut digits, conflicts[worst.index()] & set, false);
        }
        set
    }
}

/// Applies rule 4 until nothing changes: a node accepts what a neighbour claims, if word of it
/// also comes round that neighbour's ring. `first` holds the centres worth a look at the start.
fn settle(n: u32, listens: &Authors, accepted: &mut Authors, first: Board) {
    // A margin that nobody stands in gives every centre a full ring.
    const WIDTH: usize = 12;
    let seat = |cell: Cell| (cell.row() as usize + 1) * WIDTH + cell.col() as usize + 1;
    let [mut open, mut accepts] = [[Board::EMPTY; WIDTH * WIDTH]; 2];
    let mut stirred = [false; WIDTH * WIDTH];
    for node in Board::whole(n).cells() {
        (open[seat(node)], accepts[seat(node)]) = (listens[node.index()], accepted[node.index()]);
    }
    first.cells().for_each(|centre| stirred[seat(centre)] = true);
    // News travels fastest along a sweep, so the sweeps start from each corner in turn.
    for (upwards, leftwards) in
        [(false, false), (true, true), (false, true), (true, false)].into_iter().cycle()
    {
        let mut changed = false;
        let line = |step: usize, backwards: bool| if backwards { n as usize - step } else { step + 1 };
        for row in (0..n as usize).map(|step| line(step, upwards)) {
            for centre in (0..n as usize).map(|step| row * WIDTH + line(step, leftwards)) {
                if !std::mem::take(&mut stirred[centre]) {
                    continue;
                }
                let ring =
                    |at: usize| centre.wrapping_add_signed((RING[at].0 * WIDTH as i32 + RING[at].1) as isize);
                let claim = |at: usize| (accepts[centre] & open[ring(at)]) - accepts[ring(at)];
                let claimed = [claim(0), claim(2), claim(4), claim(6)];
                if (claimed[0] | claimed[1] | claimed[2] | claimed[3]).is_empty() {
                    continue;
                }
                let vouched = vouched(from_fn(|at| accepts[ring(at)]), from_fn(|at| open[ring(at)]));
                for side in 0..4 {
                    let (node, new) = (ring(2 * side), claimed[side] & vouched[side]);
                    if !new.is_empty() {
                        accepts[node] |= new;
                        [node - WIDTH, node, node + WIDTH]
                            .iter()
                            .for_each(|&at| stirred[at - 1..=at + 1].fill(true));
                        changed = true;
                    }
                }
            }
        }
        if !changed {
            break;
        }
    }
    Board::whole(n).cells().for_each(|node| accepted[node.index()] = accepts[seat(node)]);
}

/// In whose name a vouch comes round one ring to each of the centre's four neighbours.
#[inline(always)]
fn vouched(mut held: [Board; 8], open: [Board; 8]) -> [Board; 4] {
    // With no gap but the author, a vouch gets everywhere by one way round or the other.
    if open.iter().all(|authors| !authors.is_empty()) {
        return [held.into_iter().fold(Board::EMPTY, |all, authors| all | authors); 4];
    }
    // A corner gives what it holds to both its neighbours, and from then on is only a way between them.
    let passes: [Board; 4] = from_fn(|side| open[2 * side + 1]);
    for at in [0, 2, 4, 6] {
        held[at] |= (held[(at + 7) % 8] | held[at + 1]) & open[at];
    }
    let mut held = [held[0], held[2], held[4], held[6]];
    for hop in 0..6 {
        let (next, back) = ((hop + 1) % 4, (10 - hop) % 4);
        held[next] |= held[hop % 4] & passes[hop % 4] & open[2 * next];
        held[back] |= held[(back + 1) % 4] & passes[back] & open[2 * back];
    }
    held
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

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
    fn counting_all_conflicts_at_once_matches_counting_them_node_by_node() {
        let mut rng = ChaCha8Rng::seed_from_u64(4);
        for _ in 0..100 {
            let (n, density) = (rng.random_range(3..=10), rng.random_range(0.0..0.15));
            let service =
                Service::of(n, Board::whole(n).cells().filter(|_| rng.random_bool(density)).collect());
            let serves =
                |a: Cell, b: Cell| service.reached[b.index()].has(a) && !service.deceived[b.index()].has(a);
            let mut set: Vec<Cell> = service.correct.cells().collect();
            loop {
                let conflicts =
                    |a: Cell| set.iter().filter(|&&b| a != b && !(serves(a, b) && serves(b, a))).count();
                match set.iter().rev().map(|&node| (conflicts(node), node)).max_by_key(|&(count, _)| count) {
                    Some((1.., worst)) => set.retain(|&node| node != worst),
                    _ => break,
                }
            }
            assert_eq!(service.reliable(), set.into_iter().collect());
        }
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
