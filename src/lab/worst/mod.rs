//! Theorem 2: 2^(k-1) traitors, wherever they stand, leave 96% of the grid reliable.

mod harm;
mod placement;
mod search;

pub(crate) use harm::Harm;
pub(crate) use placement::Placement;
use search::Search;
use serde::Serialize;

use super::figures::{count, counted, percent};
use super::limits::check_k;
use super::plot::{Axis, Body, Chart, Dot, Rule, Series};
use super::standings::Standings;
use super::{Datum, Plot, Refusal, Sheet, Study, paper_grid};

/// `Rel_k` of the worst placement on one grid.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Built {
    pub(crate) k: u32,
    pub(crate) nodes: u64,
    pub(crate) traitors: u64,
    pub(crate) reliable: u64,
    /// Of all nodes.
    pub(crate) reliable_fraction: f64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Worst {
    pub(crate) grids: Vec<Built>,
    /// G_1, then G_2.
    pub(crate) searches: Vec<Search>,
}

impl Worst {
    pub(crate) fn up_to(k: u32) -> Result<Self, Refusal> {
        check_k(k)?;
        let built = |k| {
            let placement = Placement::worst(k);
            let (nodes, reliable) = (placement.grid.nodes(), placement.reliability().count());
            let traitors = placement.traitors.len() as u64;
            Built { k, nodes, traitors, reliable, reliable_fraction: reliable as f64 / nodes as f64 }
        };
        let searches = [Search::of_g1, Search::of_g2].into_iter().take(k as usize);
        Ok(Self {
            grids: (1..=k).map(built).collect(),
            searches: searches.map(|search| search(Standings::paper())).collect(),
        })
    }
}

impl Study for Worst {
    fn findings(&self) -> Vec<String> {
        let last = self.grids.last().expect("k is at least 1");
        let built = format!(
            "On G_{}, the worst placement of {} leaves {}{} of all nodes reliable.",
            last.k,
            counted(last.traitors, "traitor"),
            if last.reliable * 25 == last.nodes * 24 { "exactly " } else { "" },
            percent(last.reliable_fraction)
        );
        let searched = self.searches.iter().map(|search| {
            format!(
                "Of all {} placements of at most {} on G_{}, none leaves fewer than {}.",
                count(search.placements),
                search.budget,
                search.k,
                count(search.least_reliable)
            )
        });
        std::iter::once(built).chain(searched).collect()
    }

    fn sheet(&self) -> Sheet {
        let row = |built: &Built| {
            let counts = [built.k.into(), built.traitors, built.nodes, built.reliable].map(Datum::count);
            counts.into_iter().chain([Datum::Share(built.reliable_fraction)]).collect()
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("traitors", "traitors"),
                ("nodes", "nodes"),
                ("reliable", "reliable"),
                ("reliable_fraction", "share"),
            ],
            rows: self.grids.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let search = self.searches.last().expect("G_1 is always searched");
        let nodes = paper_grid(search.k).nodes();
        let dots =
            search.by_reliable.iter().map(|(size, times)| Dot::at((nodes - size) as f64, *times as f64));
        let allowed = (nodes / 25) as f64;
        Plot {
            title: format!(
                "Every placement of at most {} on G_{}",
                counted(search.budget, "traitor"),
                search.k
            ),
            note: "Exact: a complete search, a tier at a time.".into(),
            body: Body::Chart(Chart {
                x: Axis::whole("nodes outside the reliable set, traitors included", 0.0, allowed * 1.25),
                y: Axis::log("placements", 1.0, search.placements as f64),
                series: vec![Series::dots("placements with that loss", dots)],
                rules: vec![Rule { x: allowed, label: "Theorem 2's limit".into() }],
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worst_placement_leaves_exactly_96_percent_and_no_searched_one_leaves_less() {
        let worst = Worst::up_to(9).unwrap();
        for (built, k) in worst.grids.iter().zip(1..) {
            assert_eq!((built.traitors, built.reliable), (1 << (k - 1), 96 * 100u64.pow(k - 1)));
        }
        let found = worst.searches.iter().map(|search| (search.placements, search.least_reliable));
        assert_eq!(Vec::from_iter(found), [(1 + 100, 96), (1 + 10_000 + 49_995_000, 9600)]);
    }
}
