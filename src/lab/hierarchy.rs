//! The paper's motive: at a fixed rate of traitors, a flat network falls as it grows, and G_k does not.

use serde::Serialize;

use super::figures::{percent, real};
use super::limits::{check_k, check_rate};
use super::plot::{Axis, Body, Chart, Dot, Series};
use super::random::{Experiment, Sample, TierModel};
use super::{Datum, N, Plot, Refusal, Sheet, Study, paper_grid};
use crate::engine::Monitor;

/// Bounds on the chance that two traitors touch somewhere on a flat grid of `side` x `side` nodes.
///
/// Above: the events "this pair is not both traitors" help each other (Harris's inequality). Below:
/// Janson's inequality, or where that is weak, the pairs of one perfect matching, which are independent.
fn touch_chance(side: f64, rate: f64) -> [f64; 2] {
    let any_of = |pairs: f64| 0.0 - (pairs * (-rate * rate).ln_1p()).exp_m1();
    let pairs = 2.0 * (side - 1.0) * (2.0 * side - 1.0);
    // Two pairs overlap at a node with 8, 5 or 3 others round it.
    let overlaps = 28.0 * (side - 2.0).powi(2) + 10.0 * 4.0 * (side - 2.0) + 3.0 * 4.0;
    let janson = 0.0 - (overlaps * rate.powi(3) - pairs * rate.powi(2)).exp_m1();
    [
        janson.max(any_of((side * side / 2.0).floor())),
        any_of(pairs),
    ]
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct GridRow {
    pub(crate) k: u32,
    pub(crate) nodes: u64,
    /// Proven lower and upper bounds.
    pub(crate) touch_chance: [f64; 2],
    /// The reliable share of all nodes, tier by tier.
    pub(crate) expected_fraction: f64,
    /// Whole grids, where they are cheap enough.
    pub(crate) sample: Option<Sample>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Hierarchy {
    pub(crate) rate: f64,
    pub(crate) seed: u64,
    pub(crate) complete: bool,
    pub(crate) grids: Vec<GridRow>,
}

impl Hierarchy {
    pub(crate) fn run(k: u32, rate: f64, seed: u64, monitor: &Monitor) -> Result<Self, Refusal> {
        check_k(k)?;
        check_rate(rate)?;
        let experiments: Vec<_> = (1..=k)
            .map(|k| Experiment::if_cheap(k, rate, seed))
            .collect();
        let size = |(k, sample)| {
            let grid = paper_grid(k);
            let touch_chance = touch_chance(grid.side().into(), rate);
            let expected_fraction = 1.0 - TierModel::paper().loss(k, rate).of_all;
            GridRow {
                k,
                nodes: grid.nodes(),
                touch_chance,
                expected_fraction,
                sample,
            }
        };
        let grids = (1..)
            .zip(Experiment::run_all(&experiments, monitor))
            .map(size)
            .collect();
        Ok(Self {
            rate,
            seed,
            complete: !monitor.is_stopped(),
            grids,
        })
    }
}

impl Study for Hierarchy {
    fn findings(&self) -> Vec<String> {
        let rate = real(self.rate);
        let last = self.grids.last().expect("k is at least 1");
        let flat = match self.grids.iter().find(|size| size.touch_chance[0] > 0.5) {
            Some(size) => format!(
                "At rate {rate}, two traitors touch in a flat G_{} with chance {}.",
                size.k,
                percent(size.touch_chance[0])
            ),
            None => format!(
                "At rate {rate}, two traitors touch in a flat G_{} with chance at most {}.",
                last.k,
                percent(last.touch_chance[1])
            ),
        };
        let kept = percent(last.expected_fraction);
        vec![
            flat,
            format!(
                "With the hierarchy, G_{} keeps {kept} of all its nodes reliable.",
                last.k
            ),
        ]
    }

    fn sheet(&self) -> Sheet {
        let row = |size: &GridRow| {
            let mut row = vec![
                Datum::count(size.k),
                Datum::count(size.nodes),
                Datum::Real(self.rate),
            ];
            row.extend(size.touch_chance.map(Datum::Share));
            row.push(Datum::Share(size.expected_fraction));
            row.extend(Sample::data(size.sample.as_ref()));
            row
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("nodes", ""),
                ("rate", ""),
                ("touch_chance_low", "touch, from"),
                ("touch_chance_high", "to"),
                ("expected_fraction", "reliable, by tiers"),
                ("reliable_fraction", "sampled"),
                ("low", ""),
                ("high", ""),
                ("trials", "trials"),
            ],
            rows: self.grids.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        const STEPS: u32 = 20;
        let k = self.grids.len() as u32;
        let bounded = |step: u32| {
            let tiers = f64::from(step) / f64::from(STEPS);
            let bounds = touch_chance(f64::from(N).powf(tiers).round(), self.rate);
            Dot::within(tiers, bounds[0], bounds)
        };
        let flat = (STEPS..=k * STEPS).map(bounded).map(|dot| (dot.x, dot.y));
        // Both curves can lie along 100%, so this one is marked halfway between the grids.
        let marks = (1..k)
            .map(|below| below * STEPS + STEPS / 2)
            .chain([STEPS])
            .map(bounded);
        let expected = self
            .grids
            .iter()
            .map(|size| (size.k.into(), size.expected_fraction));
        let sampled = self
            .grids
            .iter()
            .filter_map(|size| Some(size.sample.as_ref()?.dot(size.k.into())));
        Plot {
            title: format!("Why the hierarchy, at rate {}", real(self.rate)),
            note: format!(
                "The chance of touching is computed, between two proven bounds. Shares are of all nodes. {}",
                TierModel::METHOD
            ),
            body: Body::Chart(Chart {
                x: Axis::grids(k),
                y: Axis::share("chance or share"),
                series: vec![
                    Series::joined("G_k reliable, by tiers", expected),
                    Series::curve("flat: two touch, computed", flat).with(marks),
                    Series::dots("G_k reliable, sampled", sampled),
                ],
                rules: Vec::new(),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Pos;

    #[test]
    fn the_bounds_hold_the_chance_found_by_listing_every_placement() {
        let at = |node: u32| Pos::new(node / 4, node % 4);
        let around = |a| {
            (0..16)
                .filter(|&b| at(a).touches(at(b)))
                .map(|b| 1u32 << b)
                .sum::<u32>()
        };
        let rings: Vec<u32> = (0..16).map(around).collect();
        let touching =
            |set: &u32| (0..16).any(|node| set >> node & 1 == 1 && set & rings[node] != 0);
        for rate in [1e-5_f64, 1e-3, 0.05, 0.5] {
            let chance = |set: u32| set.count_ones() as i32;
            let sizes = (0..1 << 16).filter(touching).map(chance);
            let exact: f64 = sizes
                .map(|size| rate.powi(size) * (1.0 - rate).powi(16 - size))
                .sum();
            let [low, high] = touch_chance(4.0, rate);
            assert!(low <= exact && exact <= high, "{low} {exact} {high}");
            assert!(
                high - low <= 20.0 * rate * exact,
                "the bounds are loose at {rate}"
            );
        }
    }
}
