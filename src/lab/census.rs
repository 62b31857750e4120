//! Tries every placement of one traitor, and of two, in one cluster, and counts the nodes that stay
//! reliable. The first is the table in the proof of Theorem 3.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;

use super::plot::{Body, HeatMap, Tile, TileClass};
use super::standings::StandingCache;
use super::{Datum, Plot, Sheet, Study};
use crate::grid::{Cell, Pos};
use crate::words::figure;

fn position(cell: Cell) -> Pos {
    Pos::new(cell.row(), cell.col())
}

fn coordinates(at: Pos) -> [Datum; 2] {
    [at.row, at.col].map(Datum::count)
}

/// What one traitor leaves of its cluster.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Single {
    pub(crate) at: Pos,
    pub(crate) reliable: u32,
    pub(crate) correct: bool,
}

/// The table in the proof of Theorem 3.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Singles {
    /// From the size of the reliable set to the placements that leave it.
    pub(crate) single_traitor: BTreeMap<u32, u32>,
    /// The mean reliable share of the correct nodes.
    pub(crate) alpha: f64,
    pub(crate) alpha_of_all_nodes: f64,
    pub(crate) placements: Vec<Single>,
    #[serde(skip)]
    n: u32,
}

impl Singles {
    pub(crate) fn of_side(n: u32) -> Self {
        let standings = StandingCache::of_side(n);
        let single = |&cell| {
            let standing = standings.single(cell);
            Single {
                at: position(cell),
                reliable: standing.reliable.count(),
                correct: standing.correct,
            }
        };
        let placements: Vec<Single> = standings.cells.iter().map(single).collect();
        let mut single_traitor = BTreeMap::new();
        for single in &placements {
            *single_traitor.entry(single.reliable).or_default() += 1;
        }
        let total = f64::from(placements.iter().map(|single| single.reliable).sum::<u32>());
        let nodes = f64::from(n * n);
        let alpha = total / (nodes * (nodes - 1.0));
        let alpha_of_all_nodes = total / (nodes * nodes);
        Self {
            single_traitor,
            alpha,
            alpha_of_all_nodes,
            placements,
            n,
        }
    }
}

impl Study for Singles {
    fn findings(&self) -> Vec<String> {
        let sizes = self
            .single_traitor
            .iter()
            .rev()
            .map(|(size, times)| format!("{size} in {times} placements"));
        let total: u32 = self.placements.iter().map(|single| single.reliable).sum();
        let correct = self
            .placements
            .iter()
            .filter(|single| single.correct)
            .count();
        vec![
            format!("Reliable: {}.", Vec::from_iter(sizes).join(", ")),
            format!(
                "Their mean, alpha, is {total}/{} = {:.5} of correct nodes ({:.4} of all).",
                self.placements.len() * (self.placements.len() - 1),
                self.alpha,
                self.alpha_of_all_nodes
            ),
            format!(
                "The cluster stays correct in {correct} of the {} placements.",
                self.placements.len()
            ),
        ]
    }

    fn sheet(&self) -> Sheet {
        let row = |single: &Single| {
            [
                coordinates(single.at),
                [Datum::count(single.reliable), Datum::Flag(single.correct)],
            ]
            .concat()
        };
        Sheet {
            columns: &[
                ("row", "row"),
                ("column", "column"),
                ("reliable", "reliable"),
                ("correct", "correct"),
            ],
            rows: self.placements.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let sizes = || self.single_traitor.iter().rev();
        let class = |(rank, (size, times)): (usize, (&u32, &u32))| TileClass {
            sign: size.to_string(),
            meaning: format!("{times} placements"),
            heat: rank as f64 / (self.single_traitor.len() - 1).max(1) as f64,
        };
        let tile = |single: &Single| Tile {
            text: single.reliable.to_string(),
            class: sizes()
                .take_while(|(size, _)| **size != single.reliable)
                .count(),
        };
        Plot {
            title: "Reliable nodes left by one traitor".into(),
            note: format!(
                "Each square is a place for the traitor in a cluster of {} nodes. Exact.",
                self.placements.len()
            ),
            body: Body::Heat(HeatMap {
                side: self.n as usize,
                tiles: self.placements.iter().map(tile).collect(),
                classes: sizes().enumerate().map(class).collect(),
            }),
        }
    }
}

/// What two traitors leave of their cluster.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Pair {
    pub(crate) at: [Pos; 2],
    pub(crate) touching: bool,
    pub(crate) reliable: u32,
    pub(crate) correct: bool,
}

/// How many of all the pairs touch, and how many make their cluster incorrect.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Pairs {
    pub(crate) total: u32,
    pub(crate) touching: u32,
    pub(crate) incorrect: u32,
    pub(crate) incorrect_without_touching: u32,
    /// Listed only on request, as they are many.
    #[serde(skip)]
    pub(crate) placements: Vec<Pair>,
    #[serde(skip)]
    n: u32,
}

impl Pairs {
    pub(crate) fn of_side(n: u32) -> Self {
        let standings = StandingCache::of_side(n);
        let pair = |cells: [Cell; 2]| {
            let at = cells.map(position);
            let standing = standings.pair(cells);
            let reliable = standing.reliable.count();
            let correct = standing.correct;
            Pair {
                at,
                touching: at[0].touches(at[1]),
                reliable,
                correct,
            }
        };
        let placements: Vec<Pair> = standings.pairs().into_par_iter().map(pair).collect();
        let those = |test: fn(&&Pair) -> bool| placements.iter().filter(test).count() as u32;
        Self {
            total: those(|_| true),
            touching: those(|pair| pair.touching),
            incorrect: those(|pair| !pair.correct),
            incorrect_without_touching: those(|pair| !pair.correct && !pair.touching),
            placements,
            n,
        }
    }

    /// The pairs with a traitor at `first`, in row order of the other.
    fn with(&self, first: Pos) -> impl Iterator<Item = &Pair> {
        self.placements
            .iter()
            .filter(move |pair| pair.at.contains(&first))
    }

    /// The places for a second traitor that make the cluster incorrect.
    pub(crate) fn fatal_partners(&self, first: Pos) -> usize {
        self.with(first).filter(|pair| !pair.correct).count()
    }

    /// The rows of the pairs with a traitor at `first`.
    pub(crate) fn sheet_with(&self, first: Pos) -> Sheet {
        Self {
            placements: self.with(first).copied().collect(),
            ..*self
        }
        .sheet()
    }

    /// What a second traitor does in each place, beside one at `first`.
    pub(crate) fn partners(&self, first: Pos) -> Plot {
        const KINDS: [(&str, &str, f64); 4] = [
            ("B", "the first traitor", 1.0),
            ("T", "touch, and can lie", 0.7),
            ("x", "apart, cluster incorrect", 0.35),
            (".", "cluster still correct", 0.0),
        ];
        let kind = |pair: &Pair| {
            if pair.touching {
                1
            } else {
                2 + usize::from(pair.correct)
            }
        };
        let mut kinds: Vec<usize> = self.with(first).map(kind).collect();
        kinds.insert((first.row * self.n + first.col) as usize, 0);
        let class = |(at, (sign, meaning, heat)): (usize, (&str, &str, f64))| {
            let times = kinds.iter().filter(|&&kind| kind == at).count();
            let meaning = if at == 0 {
                meaning.into()
            } else {
                format!("{meaning}: {times}")
            };
            TileClass {
                sign: sign.into(),
                meaning,
                heat,
            }
        };
        Plot {
            title: format!("Places for a second traitor, the first at {first}"),
            note: "Each square is a place for the second traitor. Exact.".into(),
            body: Body::Heat(HeatMap {
                side: self.n as usize,
                tiles: kinds
                    .iter()
                    .map(|&class| Tile {
                        text: KINDS[class].0.into(),
                        class,
                    })
                    .collect(),
                classes: KINDS.into_iter().enumerate().map(class).collect(),
            }),
        }
    }
}

impl Study for Pairs {
    fn findings(&self) -> Vec<String> {
        vec![
            format!(
                "Of the {} pairs, {} touch, and so can start a lie.",
                figure(self.total),
                self.touching
            ),
            format!(
                "{} make the cluster incorrect, {} of them without touching.",
                self.incorrect, self.incorrect_without_touching
            ),
        ]
    }

    fn sheet(&self) -> Sheet {
        let row = |pair: &Pair| {
            let verdict = [
                Datum::Flag(pair.touching),
                Datum::count(pair.reliable),
                Datum::Flag(pair.correct),
            ];
            pair.at
                .into_iter()
                .flat_map(coordinates)
                .chain(verdict)
                .collect()
        };
        Sheet {
            columns: &[
                ("row_a", "row"),
                ("column_a", "column"),
                ("row_b", "row"),
                ("column_b", "column"),
                ("touching", "touching"),
                ("reliable", "reliable"),
                ("correct", "correct"),
            ],
            rows: self.placements.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        const BANDS: usize = 4;
        let fatal = |&cell| self.fatal_partners(position(cell));
        let partners: Vec<usize> = StandingCache::of_side(self.n)
            .cells
            .iter()
            .map(fatal)
            .collect();
        let least = partners.iter().copied().min().unwrap_or(0);
        let width = (partners.iter().copied().max().unwrap_or(0) - least + 1).div_ceil(BANDS);
        let band = |partners: usize| (partners - least) / width;
        let class = |at: usize| TileClass {
            sign: format!("{}-{}", least + at * width, least + (at + 1) * width - 1),
            meaning: format!(
                "{} places",
                partners
                    .iter()
                    .filter(|&&number| band(number) == at)
                    .count()
            ),
            heat: at as f64 / (BANDS - 1) as f64,
        };
        Plot {
            title: "Partners that make the cluster incorrect".into(),
            note: format!(
                "For a traitor on each square, how many of the {} other places do it. Exact.",
                partners.len() - 1
            ),
            body: Body::Heat(HeatMap {
                side: self.n as usize,
                tiles: partners
                    .iter()
                    .map(|&many| Tile {
                        text: many.to_string(),
                        class: band(many),
                    })
                    .collect(),
                classes: (0..BANDS).map(class).collect(),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::CellSet;
    use crate::lab::N;
    use crate::theory::Service;

    #[test]
    fn the_census_gives_the_papers_table_and_alpha() {
        let singles = Singles::of_side(N);
        assert_eq!(
            singles.single_traitor,
            BTreeMap::from([(99, 64), (98, 32), (96, 4)])
        );
        assert_eq!(
            (singles.alpha, singles.alpha_of_all_nodes),
            (9856.0 / 9900.0, 0.9856)
        );
    }

    #[test]
    fn the_pairs_that_touch_are_the_pairs_that_can_lie() {
        let pairs = Pairs::of_side(N);
        assert_eq!(
            (
                pairs.total,
                pairs.touching,
                pairs.incorrect_without_touching
            ),
            (4950, 342, 336)
        );
        for pair in &pairs.placements {
            let traitors: CellSet = pair.at.iter().map(|at| Cell::new(at.row, at.col)).collect();
            let deceived = Service::of(N, traitors).deceived;
            let lies = (CellSet::whole(N) - traitors)
                .cells()
                .any(|node| !deceived[node.index()].is_empty());
            assert_eq!(lies, pair.touching, "{pair:?}");
        }
    }
}
