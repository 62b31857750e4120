//! Definition 3, the *correct macro-node*: an N x N grid with strictly more than 3N/4 nodes of its
//! `Rel_CZP` on each side. The reliable nodes of two such neighbours then share a quorum of links.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::rel_czp::rel_czp;

use crate::grid::{CellSet, Side};

/// Placements remembered by each thread, at 64 bytes each.
const REMEMBERED: usize = 1 << 14;

/// The theory's judgement of one block, given which of its members are faulty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Standing {
    /// `Rel_CZP(Corr_0)`, which the paper also writes `Rel(p)`.
    pub(crate) reliable: CellSet,
    /// Whether it is a correct macro-node.
    pub(crate) correct: bool,
}

impl Standing {
    pub(crate) fn of(n: u32, traitors: CellSet) -> Self {
        thread_local! {
            static KNOWN: RefCell<FxHashMap<(u32, CellSet), Standing>> = RefCell::default();
        }
        KNOWN.with_borrow_mut(|known| {
            if known.len() >= REMEMBERED {
                known.clear();
            }
            *known.entry((n, traitors)).or_insert_with(|| {
                let reliable = rel_czp(n, traitors);
                let enough =
                    |side| reliable.lanes(n, side).count_ones() >= Self::needed_on_a_side(n);
                Self {
                    reliable,
                    correct: Side::ALL.into_iter().all(enough),
                }
            })
        })
    }

    pub(crate) fn needed_on_a_side(n: u32) -> u32 {
        3 * n / 4 + 1
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn one_traitor_gives_the_papers_table() {
        let mut placements = BTreeMap::new();
        for traitor in CellSet::whole(10).cells() {
            let standing = Standing::of(10, CellSet::of(traitor));
            assert!(standing.correct);
            *placements.entry(standing.reliable.count()).or_insert(0) += 1;
        }
        assert_eq!(placements, BTreeMap::from([(99, 64), (98, 32), (96, 4)]));
    }
}
