//! The paper's motive: a flat network falls to a fixed number of traitors, and so at any fixed rate
//! of them once it is large enough. G_k does not.

use serde::Serialize;

use super::figures::{percent, real};
use super::limits::{check_k, check_rate};
use super::plot::{Axis, Body, Chart, Series};
use super::random::{Experiment, Sample, TierModel};
use super::rivals::{Tolerance, tolerances, touch_chance};
use super::{Datum, Plot, Refusal, Sheet, Study};
use crate::engine::Monitor;
use crate::grid::Grid;
use crate::rivals::Contender;
use crate::words::listed;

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
    pub(crate) protocols: [Tolerance; 5],
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Hierarchy {
    pub(crate) rate: f64,
    pub(crate) seed: u64,
    pub(crate) complete: bool,
    pub(crate) grids: Vec<GridRow>,
    pub(crate) n: u32,
}

impl Hierarchy {
    pub(crate) fn up_to(
        largest: Grid,
        rate: f64,
        seed: u64,
        monitor: &Monitor,
    ) -> Result<Self, Refusal> {
        check_k(largest.k)?;
        check_rate(rate)?;
        let grids = (1..=largest.k).map(|k| Grid { k, ..largest });
        let experiments = grids
            .clone()
            .map(|grid| Experiment::if_cheap(grid, rate, seed));
        let samples = Experiment::run_all(&Vec::from_iter(experiments), monitor);
        let row = |((grid, sample), protocols): ((Grid, _), _)| GridRow {
            k: grid.k,
            nodes: grid.nodes(),
            touch_chance: touch_chance(grid.side().into(), rate),
            expected_fraction: 1.0 - TierModel::of_side(grid.n).loss(grid.k, rate).of_all,
            sample,
            protocols,
        };
        Ok(Self {
            rate,
            seed,
            complete: !monitor.is_stopped(),
            grids: grids
                .zip(samples)
                .zip(tolerances(largest, rate.abs()))
                .map(row)
                .collect(),
            n: largest.n,
        })
    }

    /// A row for each grid, and a column for each protocol.
    fn by_protocol(&self, datum: fn(Tolerance) -> Datum) -> Sheet {
        let row =
            |size: &GridRow| [&[Datum::count(size.k)], &size.protocols.map(datum)[..]].concat();
        Sheet {
            columns: &[
                ("k", "k"),
                ("flooding", "flooding"),
                ("local_vote", "local vote"),
                ("two_paths", "two paths"),
                ("flat_zones", "flat zones"),
                ("hierarchy", "hierarchy"),
            ],
            rows: self.grids.iter().map(row).collect(),
        }
    }

    pub(crate) fn losses(&self) -> Sheet {
        self.by_protocol(loss_datum)
    }

    /// A line for each protocol, through the grids on which it has a positive `figure`.
    fn series(&self, figure: fn(&Tolerance) -> Option<f64>) -> Vec<Series> {
        let series = |(at, contender): (usize, Contender)| {
            let point = |size: &GridRow| Some((f64::from(size.k), figure(&size.protocols[at])?));
            let points = self.grids.iter().filter_map(point);
            Series::joined(&contender.name(), points.filter(|&(_, y)| y > 0.0))
        };
        Contender::ALL.into_iter().enumerate().map(series).collect()
    }

    fn sizes(&self) -> Axis {
        Axis::grids(Grid {
            n: self.n,
            k: self.grids.len() as u32,
        })
    }
}

fn loss_datum(tolerance: Tolerance) -> Datum {
    Datum::Real(tolerance.mean_loss)
}

fn fewest_datum(tolerance: Tolerance) -> Datum {
    tolerance.fewest_traitors.map_or(Datum::Blank, Datum::count)
}

/// The half of the study in which the traitors choose their places.
#[derive(Serialize)]
pub(crate) struct Fewest<'a>(pub(crate) &'a Hierarchy);

impl Study for Fewest<'_> {
    fn findings(&self) -> Vec<String> {
        let last = self.0.grids.last().expect("k is at least 1");
        let needs = |(contender, tolerance): (Contender, Tolerance)| {
            Some(format!(
                "{} under {}",
                tolerance.fewest_traitors?,
                contender.name()
            ))
        };
        let all = Contender::ALL.into_iter().zip(last.protocols);
        let needs = Vec::from_iter(all.filter_map(needs));
        vec![if needs.is_empty() {
            format!("No attack tried harms nine tenths of G_{}.", last.k)
        } else {
            format!(
                "The traitors that harm nine tenths of G_{}: {}.",
                last.k,
                listed(&needs)
            )
        }]
    }

    fn sheet(&self) -> Sheet {
        self.0.by_protocol(fewest_datum)
    }

    fn plot(&self) -> Plot {
        let study = self.0;
        let mut series = study.series(|each| Some(each.fewest_traitors? as f64));
        let last = study.grids.last().expect("k is at least 1");
        for (series, tolerance) in series.iter_mut().zip(last.protocols) {
            if tolerance.fewest_traitors == Some(0) {
                series.name += " (fails with none)";
            }
        }
        let proof = if study.n >= 9 {
            "Fewer cannot do it."
        } else {
            "With clusters this small, fewer may do it."
        };
        Plot {
            title: "The fewest traitors that harm nine tenths".into(),
            note: format!(
                "The source is central, with no traitor in its block of the top tier. Played on the smaller grids, and carried on from there. {proof}"
            ),
            body: Body::Chart(Chart {
                x: study.sizes(),
                y: Axis::log("traitors", 1.0, f64::from(1 << study.grids.len())),
                series,
                rules: Vec::new(),
            }),
        }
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
            row.extend(size.protocols.map(fewest_datum));
            row.extend(size.protocols.map(loss_datum));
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
                ("flooding_fewest_traitors", ""),
                ("local_vote_fewest_traitors", ""),
                ("two_paths_fewest_traitors", ""),
                ("flat_zones_fewest_traitors", ""),
                ("hierarchy_fewest_traitors", ""),
                ("flooding_mean_loss", ""),
                ("local_vote_mean_loss", ""),
                ("two_paths_mean_loss", ""),
                ("flat_zones_mean_loss", ""),
                ("hierarchy_mean_loss", ""),
            ],
            rows: self.grids.iter().map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let least = if self.rate > 0.0 {
            self.rate.min(0.1)
        } else {
            0.1
        };
        Plot {
            title: format!("What random traitors cost each protocol, at rate {}", real(self.rate)),
            note: "Flooding and two paths are exact. Local vote is a lower bound, and flat zones a low estimate. The hierarchy's is all that is not reliable, by tiers.".into(),
            body: Body::Chart(Chart {
                x: self.sizes(),
                y: Axis::log("mean share of all nodes lost", least, 1.0),
                series: self.series(|each| Some(each.mean_loss)),
                rules: Vec::new(),
            }),
        }
    }
}
