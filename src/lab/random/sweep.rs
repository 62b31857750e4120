//! The reliable share at every rate: where the guarantee ends, and where each grid really falls.

use serde::Serialize;

use super::bound::PaperBound;
use super::{Experiment, PAPER_LOSS, PAPER_RATE, Sample, TierModel, rates_between};
use crate::engine::Monitor;
use crate::grid::Grid;
use crate::lab::figures::{percent, real};
use crate::lab::limits::{check_k, check_trials};
use crate::lab::plot::{Axis, Body, Chart, Dot, Rule, Series};
use crate::lab::{Datum, N, Plot, Refusal, Sheet, Study};

/// Closer together where the grids fall.
const RATES: [f64; 14] = [
    1e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 1.5e-3, 2e-3, 3e-3, 5e-3, 0.01, 0.02, 0.05, 0.1,
];

#[derive(Clone, Debug, Serialize)]
pub(crate) struct SweepPoint {
    pub(crate) rate: f64,
    /// The reliable share of all nodes, and of correct nodes, tier by tier.
    pub(crate) expected_fraction: f64,
    pub(crate) expected_fraction_of_correct: f64,
    /// H_k, where the paper proves it.
    pub(crate) bound: Option<f64>,
    /// Whole grids, where they are cheap enough.
    pub(crate) sample: Option<Sample>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Curve {
    pub(crate) k: u32,
    /// The rate up to which the grid really keeps Theorem 3's share of all nodes.
    pub(crate) holds_until: f64,
    /// The rate at which half of all nodes are lost.
    pub(crate) collapses_at: f64,
    pub(crate) points: Vec<SweepPoint>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Sweep {
    pub(crate) seed: u64,
    pub(crate) complete: bool,
    pub(crate) guaranteed_until: f64,
    pub(crate) grids: Vec<Curve>,
    pub(crate) n: u32,
}

impl Sweep {
    /// Sweeps G_1 to G_k. With a number of `trials`, samples every point within the limits, however slow.
    pub(crate) fn up_to(
        Grid { n, k }: Grid,
        trials: Option<u64>,
        seed: u64,
        monitor: &Monitor,
    ) -> Result<Self, Refusal> {
        check_k(k)?;
        trials.map_or(Ok(()), check_trials)?;
        let experiment = |k, rate| match trials {
            Some(_) => Experiment::on(Grid { n, k }, rate, trials, seed).ok(),
            None => Experiment::if_cheap(Grid { n, k }, rate, seed),
        };
        let experiments: Vec<_> = (1..=k)
            .flat_map(|k| RATES.map(|rate| experiment(k, rate)))
            .collect();
        let tiers = TierModel::of_side(n);
        let bound = PaperBound::of_side(n);
        let mut samples = Experiment::run_all(&experiments, monitor).into_iter();
        let curve = |k| {
            let point = |rate| {
                let loss = tiers.loss(k, rate);
                SweepPoint {
                    rate,
                    expected_fraction: 1.0 - loss.of_all,
                    expected_fraction_of_correct: 1.0 - loss.of_correct,
                    bound: bound.loss(k, rate).map(|loss| 1.0 - loss),
                    sample: samples.next().flatten(),
                }
            };
            let [holds_until, collapses_at] = [PAPER_LOSS, 0.5].map(|loss| tiers.rate_for(k, loss));
            Curve {
                k,
                holds_until,
                collapses_at,
                points: RATES.map(point).into(),
            }
        };
        let grids = (1..=k).map(curve).collect();
        Ok(Self {
            seed,
            complete: !monitor.is_stopped(),
            guaranteed_until: PAPER_RATE,
            grids,
            n,
        })
    }

    /// A row for each grid, where [`Study::sheet`] has one for each point.
    pub(crate) fn thresholds(&self) -> Sheet {
        let row = |curve: &Curve| {
            let rates =
                [self.guaranteed_until, curve.holds_until, curve.collapses_at].map(Datum::Real);
            std::iter::once(Datum::count(curve.k))
                .chain(rates)
                .collect()
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("guaranteed_until", "99.99% proved to"),
                ("holds_until", "really holds to"),
                ("collapses_at", "half lost at"),
            ],
            rows: self.grids.iter().map(row).collect(),
        }
    }
}

impl Study for Sweep {
    fn findings(&self) -> Vec<String> {
        let last = self.grids.last().expect("k is at least 1");
        let share = percent(1.0 - PAPER_LOSS);
        let rate = real(PAPER_RATE);
        let proviso = if self.n == N {
            String::new()
        } else {
            format!(", but only for N = {N}")
        };
        vec![
            format!(
                "G_{} loses half of its nodes at a rate of {}.",
                last.k,
                real(last.collapses_at)
            ),
            format!("Theorem 3 promises {share} of all nodes up to a rate of {rate}{proviso}."),
            format!(
                "G_{} really keeps that share up to {}.",
                last.k,
                real(last.holds_until)
            ),
        ]
    }

    fn sheet(&self) -> Sheet {
        let row = |k: u32, point: &SweepPoint| {
            let mut row = vec![
                Datum::count(k),
                Datum::Real(point.rate),
                Datum::Share(point.expected_fraction),
            ];
            row.extend(Sample::data(point.sample.as_ref()));
            row.push(Datum::Share(point.expected_fraction_of_correct));
            row.push(point.bound.map_or(Datum::Blank, Datum::Share));
            row
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("rate", "rate"),
                ("expected_fraction", "all nodes, by tiers"),
                ("reliable_fraction", "sampled"),
                ("low", ""),
                ("high", ""),
                ("trials", "trials"),
                ("expected_fraction_of_correct", ""),
                ("bound", ""),
            ],
            rows: self
                .grids
                .iter()
                .flat_map(|curve| curve.points.iter().map(|at| row(curve.k, at)))
                .collect(),
        }
    }

    fn plot(&self) -> Plot {
        let low = RATES[0];
        let high = RATES[RATES.len() - 1];
        let series = |curve: &Curve| {
            let expected = |rate| {
                (
                    rate,
                    1.0 - TierModel::of_side(self.n).loss(curve.k, rate).of_all,
                )
            };
            let sampled = curve
                .points
                .iter()
                .filter_map(|point| Some(point.sample.as_ref()?.dot(point.rate)));
            let line = Series::curve(
                &format!("G_{}", curve.k),
                rates_between(low, high).map(expected),
            );
            // Large grids fall at almost one rate, so each is tagged at its own height.
            let share = 0.9 - 0.8 * f64::from(curve.k) / (self.grids.len() + 1) as f64;
            let tag = (
                curve.k.to_string(),
                Dot::at(
                    TierModel::of_side(self.n).rate_for(curve.k, 1.0 - share),
                    share,
                ),
            );
            Series {
                tag: Some(tag),
                ..line.with(sampled)
            }
        };
        Plot {
            title: "Where each grid collapses".into(),
            note: format!(
                "Marks are sampled grids, with 95% intervals. Lines are by tiers. {}",
                TierModel::METHOD
            ),
            body: Body::Chart(Chart {
                x: Axis::log("rate of traitors", low, high),
                y: Axis::share("reliable share of all nodes"),
                series: self.grids.iter().map(series).collect(),
                rules: vec![Rule {
                    x: PAPER_RATE,
                    label: "Theorem 3 ends".into(),
                }],
            }),
        }
    }
}
