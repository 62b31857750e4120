//! The packets in one broadcast with no traitors, which the paper does not count.

use serde::Serialize;

use super::figures::real;
use super::limits::check_k;
use super::plot::{Axis, Body, Chart, Series};
use super::rivals::RivalPackets;
use super::{Datum, Plot, Refusal, Sheet, Study};
use crate::engine::Adversary;
use crate::engine::literal::{self, Delivery};
use crate::grid::{Grid, Pos};
use crate::protocol::Rules;
use crate::words::figure;

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct GridCost {
    pub(crate) k: u32,
    pub(crate) nodes: u64,
    pub(crate) packets: u128,
    pub(crate) packets_per_node: f64,
    #[serde(flatten)]
    pub(crate) rivals: RivalPackets,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Cost {
    /// What one packet costs in the tier below.
    pub(crate) factor: u128,
    pub(crate) grids: Vec<GridCost>,
    pub(crate) n: u32,
}

fn delivered(grid: Grid) -> u128 {
    let rules = Rules::standard(grid, Pos::default());
    literal::run(&rules, &Adversary::default(), Delivery::Fixed)
        .expect("a small grid fits")
        .delivered
        .into()
}

/// The factor between tiers, and the packets on G_1 to G_k.
///
/// A packet of G_k becomes, on G_(k+1), a `Cross` and a local broadcast for each lane. The source's
/// own cluster adds one more local broadcast.
fn packets(Grid { n, k }: Grid) -> (u128, Vec<u128>) {
    let local = delivered(Grid { n, k: 1 });
    let factor = u128::from(n) * (1 + local);
    let totals = (0..k).scan(0, |total, _| {
        *total = *total * factor + local;
        Some(*total)
    });
    (factor, totals.collect())
}

impl Cost {
    pub(crate) fn as_far_as(largest: Grid) -> Result<Self, Refusal> {
        check_k(largest.k)?;
        let (factor, totals) = packets(largest);
        let grid = |(k, packets): (u32, u128)| {
            let grid = Grid { k, ..largest };
            let nodes = grid.nodes();
            let packets_per_node = packets as f64 / nodes as f64;
            GridCost {
                k,
                nodes,
                packets,
                packets_per_node,
                rivals: RivalPackets::on(grid),
            }
        };
        Ok(Self {
            factor,
            grids: (1..).zip(totals).map(grid).collect(),
            n: largest.n,
        })
    }

    /// The bound for two paths, as far as where it passes `most` packets.
    fn two_paths_up_to(&self, most: f64) -> Series {
        let top = most.log10().ceil();
        let exponent = |grid: &GridCost| grid.rivals.two_paths_log10_at_least;
        let inside = self
            .grids
            .partition_point(|grid| exponent(grid) <= top)
            .max(1);
        let point = |grid: &GridCost| (f64::from(grid.k), 10f64.powf(exponent(grid)));
        let mut series = Series::joined(
            "two paths, at least",
            self.grids[..inside].iter().map(point),
        );
        if let [last, next, ..] = &self.grids[inside - 1..] {
            let share = (top - exponent(last)) / (exponent(next) - exponent(last));
            series
                .line
                .push((f64::from(last.k) + share, 10f64.powf(top)));
        }
        series
    }

    /// The five protocols side by side, where [`Study::sheet`] shows people only the paper's.
    pub(crate) fn by_protocol(&self) -> Sheet {
        let row = |grid: &GridCost| {
            let rivals = grid.rivals;
            vec![
                Datum::count(grid.k),
                Datum::Real(rivals.undefended_packets as f64),
                Datum::count(rivals.local_vote_packets),
                Datum::count(rivals.two_paths_log10_at_least as u64),
                Datum::Real(rivals.flat_zones_packets as f64),
                Datum::Real(grid.packets as f64),
            ]
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("flooding", "flooding"),
                ("local_vote", "local vote"),
                ("two_paths", "two paths: over 10^"),
                ("flat_zones", "flat zones"),
                ("hierarchy", "hierarchy"),
            ],
            rows: self.grids.iter().map(row).collect(),
        }
    }
}

impl Study for Cost {
    fn findings(&self) -> Vec<String> {
        let last = self.grids.last().expect("k is at least 1");
        vec![
            format!(
                "One broadcast on G_{} takes {} packets, which is {} for each node.",
                last.k,
                real(last.packets as f64),
                real(last.packets_per_node)
            ),
            format!(
                "Each tier multiplies the nodes by {} and the packets by about {}, so the packets grow as the nodes to the power {:.2}.",
                self.n * self.n,
                figure(self.factor),
                (self.factor as f64).log((self.n * self.n).into())
            ),
            format!(
                "That is {} times flooding, and {} times flat zones. Two paths needs at least 10^{}.",
                real(last.packets as f64 / last.rivals.undefended_packets as f64),
                real(last.packets as f64 / last.rivals.flat_zones_packets as f64),
                last.rivals.two_paths_log10_at_least.floor()
            ),
        ]
    }

    fn sheet(&self) -> Sheet {
        let row = |grid: &GridCost| {
            vec![
                Datum::count(grid.k),
                Datum::count(grid.nodes),
                Datum::count(grid.packets),
                Datum::Real(grid.packets_per_node),
                Datum::count(grid.rivals.undefended_packets),
                Datum::count(grid.rivals.local_vote_packets),
                Datum::count(grid.rivals.flat_zones_packets),
                Datum::Real(grid.rivals.two_paths_log10_at_least),
            ]
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("nodes", "nodes"),
                ("packets", "packets"),
                ("packets_per_node", "per node"),
                ("undefended_packets", ""),
                ("local_vote_packets", ""),
                ("flat_zones_packets", ""),
                ("two_paths_log10_at_least", ""),
            ],
            rows: self.grids.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let series = |name: &str, packets: fn(&GridCost) -> f64| {
            Series::joined(
                name,
                self.grids.iter().map(|grid| (grid.k.into(), packets(grid))),
            )
        };
        let first = 10f64.powf(self.grids[0].rivals.two_paths_log10_at_least);
        let most = self
            .grids
            .iter()
            .map(|grid| grid.packets as f64)
            .fold(first, f64::max);
        Plot {
            title: "What a broadcast costs".into(),
            note: "With no traitors. Exact, but for two paths: a lower bound, which leaves the chart. Local vote sends little because it reaches nine nodes.".into(),
            body: Body::Chart(Chart {
                x: Axis::grids(Grid { n: self.n, k: self.grids.len() as u32 }),
                y: Axis::log("packets", 10.0, most),
                series: vec![
                    series("flooding", |grid| grid.rivals.undefended_packets as f64),
                    series("local vote", |grid| grid.rivals.local_vote_packets as f64),
                    self.two_paths_up_to(most),
                    series("flat zones", |grid| grid.rivals.flat_zones_packets as f64),
                    series("hierarchy", |grid| grid.packets as f64),
                ],
                rules: Vec::new(),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lab::paper_grid;

    #[test]
    fn the_recurrence_matches_the_literal_engine() {
        for grid in [(3, 2), (3, 3), (4, 2), (7, 2)].map(|(n, k)| Grid { n, k }) {
            assert_eq!(packets(grid).1.last(), Some(&delivered(grid)), "{grid:?}");
        }
        assert_eq!(
            Cost::as_far_as(paper_grid(9)).unwrap().grids[1].packets,
            27_441_576
        );
    }
}
