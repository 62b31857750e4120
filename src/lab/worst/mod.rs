//! Theorem 2 (section 4.1, worst-case placement): 2^(k-1) traitors, wherever they stand, leave 96%
//! of the grid reliable. The proof's "test all possible placements" is [`enumeration`], and the placement
//! in its figure is [`Specimen::worst`].

mod enumeration;
mod harm;
mod specimen;

pub(crate) use enumeration::Enumeration;
pub(crate) use harm::Harm;
use serde::Serialize;
pub(crate) use specimen::Specimen;

use super::figures::percent;
use super::limits::check_k;
use super::standings::StandingCache;
use super::{Datum, Plot, Refusal, Sheet, Study};
use crate::words::plural;

/// `Rel_k` of the worst placement on one grid.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct WorstOnGrid {
    pub(crate) k: u32,
    pub(crate) nodes: u64,
    pub(crate) traitors: u64,
    pub(crate) reliable: u64,
    /// Of all nodes.
    pub(crate) reliable_fraction: f64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct WorstPlacements {
    pub(crate) grids: Vec<WorstOnGrid>,
    /// G_1, then G_2.
    pub(crate) searches: Vec<Enumeration>,
}

impl WorstPlacements {
    pub(crate) fn up_to(k: u32) -> Result<Self, Refusal> {
        check_k(k)?;
        let built = |k| {
            let placement = Specimen::worst(k);
            let nodes = placement.grid.nodes();
            let reliable = placement.reliability().count();
            let traitors = placement.traitors.len() as u64;
            WorstOnGrid {
                k,
                nodes,
                traitors,
                reliable,
                reliable_fraction: reliable as f64 / nodes as f64,
            }
        };
        let searches = [Enumeration::of_g1, Enumeration::of_g2]
            .into_iter()
            .take(k as usize);
        Ok(Self {
            grids: (1..=k).map(built).collect(),
            searches: searches
                .map(|search| search(StandingCache::paper()))
                .collect(),
        })
    }
}

impl Study for WorstPlacements {
    fn findings(&self) -> Vec<String> {
        let last = self.grids.last().expect("k is at least 1");
        let built = format!(
            "The worst placement of {} leaves {}{} of all G_{} reliable.",
            plural(last.traitors, "traitor"),
            if last.reliable == last.nodes / 100 * 96 {
                "exactly "
            } else {
                ""
            },
            percent(last.reliable_fraction),
            last.k
        );
        std::iter::once(built)
            .chain(self.searches.iter().flat_map(Enumeration::findings))
            .collect()
    }

    fn sheet(&self) -> Sheet {
        let row = |built: &WorstOnGrid| {
            let counts =
                [built.k.into(), built.traitors, built.nodes, built.reliable].map(Datum::count);
            counts
                .into_iter()
                .chain([Datum::Share(built.reliable_fraction)])
                .collect()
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
        self.searches.last().expect("G_1 is always searched").plot()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worst_placement_leaves_exactly_96_percent_and_no_searched_one_leaves_less() {
        let worst = WorstPlacements::up_to(9).unwrap();
        for (built, k) in worst.grids.iter().zip(1..) {
            assert_eq!(
                (built.traitors, built.reliable),
                (1 << (k - 1), 96 * 100u64.pow(k - 1))
            );
        }
        let found = worst
            .searches
            .iter()
            .map(|search| (search.placements, search.least_reliable));
        assert_eq!(
            Vec::from_iter(found),
            [(1 + 100, 96), (1 + 10_000 + 49_995_000, 9600)]
        );
    }
}
