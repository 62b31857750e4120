//! The packets in one broadcast with no traitors, which the paper does not count.

use serde::Serialize;

use super::figures::real;
use super::limits::check_k;
use super::plot::{Axis, Body, Chart, Series};
use super::{Datum, N, Plot, Refusal, Sheet, Study, paper_grid};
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
    /// With no defence at all: one packet each way on every link.
    pub(crate) undefended_packets: u64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Cost {
    /// What one packet costs in the tier below.
    pub(crate) factor: u128,
    pub(crate) grids: Vec<GridCost>,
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
    pub(crate) fn up_to(k: u32) -> Result<Self, Refusal> {
        check_k(k)?;
        let (factor, totals) = packets(paper_grid(k));
        let grid = |(k, packets): (u32, u128)| {
            let nodes = paper_grid(k).nodes();
            let side = u64::from(paper_grid(k).side());
            let packets_per_node = packets as f64 / nodes as f64;
            GridCost {
                k,
                nodes,
                packets,
                packets_per_node,
                undefended_packets: 4 * side * (side - 1),
            }
        };
        Ok(Self {
            factor,
            grids: (1..).zip(totals).map(grid).collect(),
        })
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
                N * N,
                figure(self.factor),
                (self.factor as f64).log((N * N).into())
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
                Datum::count(grid.undefended_packets),
            ]
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("nodes", "nodes"),
                ("packets", "packets"),
                ("packets_per_node", "per node"),
                ("undefended_packets", ""),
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
        let most = self.grids.last().map_or(1.0, |grid| grid.packets as f64);
        Plot {
            title: "What a broadcast costs".into(),
            note: "Exact, with no traitors. With no defence, each node tells each neighbour once."
                .into(),
            body: Body::Chart(Chart {
                x: Axis::grids(self.grids.len() as u32),
                y: Axis::log("packets", 100.0, most),
                series: vec![
                    series("the paper's protocol", |grid| grid.packets as f64),
                    series("no defence", |grid| grid.undefended_packets as f64),
                ],
                rules: Vec::new(),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_recurrence_matches_the_literal_engine() {
        for grid in [(3, 2), (3, 3), (4, 2), (7, 2)].map(|(n, k)| Grid { n, k }) {
            assert_eq!(packets(grid).1.last(), Some(&delivered(grid)), "{grid:?}");
        }
        assert_eq!(Cost::up_to(9).unwrap().grids[1].packets, 27_441_576);
    }
}
