//! The size of `Rel_k` for every placement that Theorem 2 covers on G_1 and G_2.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;

use crate::grid::{Cell, Grid};
use crate::lab::plot::{Axis, Body, Chart, Dot, Rule, Series};
use crate::lab::standings::StandingCache;
use crate::lab::{Datum, Plot, Sheet, Study};
use crate::theory::{Standing, tolerated_traitors};
use crate::words::{figure, plural};

/// From a size to the number of placements that give it.
type Sizes = BTreeMap<u64, u64>;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Enumeration {
    pub(crate) k: u32,
    pub(crate) budget: u64,
    /// Of the budget or fewer, the empty one included.
    pub(crate) placements: u64,
    pub(crate) least_reliable: u64,
    pub(crate) by_reliable: Sizes,
    #[serde(skip)]
    grid: Grid,
}

/// All that the tier above needs to know of a cluster: the nodes it loses, or `None` if it is incorrect.
type Damage = Option<u64>;

fn tally<T: Ord>(items: impl IntoIterator<Item = (T, u64)>) -> BTreeMap<T, u64> {
    let mut tally = BTreeMap::new();
    for (item, times) in items {
        *tally.entry(item).or_default() += times;
    }
    tally
}

impl Enumeration {
    /// Of G_1, or of G_2 for any larger `grid`.
    pub(crate) fn up_to(grid: Grid) -> Self {
        let search = if grid.k == 1 {
            Self::of_g1
        } else {
            Self::of_g2
        };
        search(StandingCache::of_side(grid.n))
    }

    fn new(grid: Grid, by_reliable: Sizes) -> Self {
        let k = grid.k;
        let least_reliable = *by_reliable
            .keys()
            .next()
            .expect("the empty placement is always there");
        let budget = tolerated_traitors(k);
        Self {
            k,
            budget,
            placements: by_reliable.values().sum(),
            least_reliable,
            by_reliable,
            grid,
        }
    }

    pub(super) fn of_g1(standings: &StandingCache) -> Self {
        let size = |&cell| u64::from(standings.single(cell).reliable.count());
        let sizes = standings.cells.iter().map(size);
        let with_none = standings.cells.len() as u64;
        Self::new(
            Grid {
                n: standings.n,
                k: 1,
            },
            tally(sizes.chain([with_none]).map(|size| (size, 1))),
        )
    }

    /// Sorts the placements inside a cluster by their damage, then tries each damage in each cluster.
    pub(super) fn of_g2(standings: &StandingCache) -> Self {
        let members = standings.cells.len() as u64;
        let pairs = standings.pairs();
        let damage = |standing: Standing| {
            let lost = members - u64::from(standing.reliable.count());
            (standing.correct.then_some(lost), 1)
        };
        let cells = standings.cells.iter();
        let by_one = tally(cells.map(|&cell| damage(standings.single(cell))));
        let of_pairs = pairs.par_iter().map(|&pair| damage(standings.pair(pair)));
        let by_two = tally(of_pairs.collect::<Vec<_>>());
        let size = |clusters: &[(Cell, Damage)]| {
            let incorrect = clusters
                .iter()
                .filter(|(_, damage)| damage.is_none())
                .map(|(cell, _)| *cell);
            let reliable = standings.of(incorrect.collect()).reliable;
            let lost = clusters
                .iter()
                .filter_map(|(cell, damage)| damage.filter(|_| reliable.has(*cell)));
            u64::from(reliable.count()) * members - lost.sum::<u64>()
        };
        let mut sizes = vec![(size(&[]), 1)];
        for &cluster in &standings.cells {
            for (&harm, &ways) in by_one.iter().chain(&by_two) {
                sizes.push((size(&[(cluster, harm)]), ways));
            }
        }
        for [a, b] in pairs {
            for (&first, &ways) in &by_one {
                for (&second, &more) in &by_one {
                    sizes.push((size(&[(a, first), (b, second)]), ways * more));
                }
            }
        }
        Self::new(
            Grid {
                n: standings.n,
                k: 2,
            },
            tally(sizes),
        )
    }
}

impl Study for Enumeration {
    fn findings(&self) -> Vec<String> {
        vec![format!(
            "Of all {} placements of at most {} on G_{}, none leaves under {}.",
            figure(self.placements),
            self.budget,
            self.k,
            figure(self.least_reliable)
        )]
    }

    fn sheet(&self) -> Sheet {
        let row =
            |(&size, &times): (&u64, &u64)| [self.k.into(), size, times].map(Datum::count).into();
        Sheet {
            columns: &[
                ("k", ""),
                ("reliable", "reliable"),
                ("placements", "placements"),
            ],
            rows: self.by_reliable.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let nodes = self.grid.nodes();
        let dots = self
            .by_reliable
            .iter()
            .map(|(size, times)| Dot::at((nodes - size) as f64, *times as f64));
        let allowed = (4 * nodes / u64::from(self.grid.n.pow(2))) as f64;
        Plot {
            title: format!(
                "Every placement of at most {} on G_{}",
                plural(self.budget, "traitor"),
                self.k
            ),
            note: "Exact: a complete search, a tier at a time.".into(),
            body: Body::Chart(Chart {
                x: Axis::whole(
                    "nodes outside the reliable set, traitors included",
                    0.0,
                    allowed.max((nodes - self.least_reliable) as f64) * 1.25,
                ),
                y: Axis::log("placements", 1.0, self.placements as f64),
                series: vec![Series::dots("placements with that loss", dots)],
                rules: vec![Rule {
                    x: allowed,
                    label: "Theorem 2's limit".into(),
                }],
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{NodeSet, Pos};
    use crate::theory::Reliability;

    #[test]
    fn a_tier_at_a_time_matches_one_placement_at_a_time() {
        for n in [4, 5] {
            let grid = Grid { n, k: 2 };
            let nodes: Vec<Pos> = grid.bounds().positions().collect();
            let size = |traitors: &[Pos]| {
                (
                    Reliability::of(grid, &NodeSet::of_nodes(grid, traitors.iter().copied()))
                        .count(),
                    1,
                )
            };
            // A node paired with itself is a single traitor.
            let pairs = nodes
                .iter()
                .enumerate()
                .flat_map(|(at, &a)| nodes[at..].iter().map(move |&b| [a, b]));
            let slow = tally(pairs.map(|pair| size(&pair)).chain([size(&[])]));
            assert_eq!(Enumeration::of_g2(&StandingCache::new(n)).by_reliable, slow);
        }
    }
}
