//! What an experiment found, beside what the paper promises.

use serde::Serialize;

use super::bound::PaperBound;
use super::moments::{Losses, Moments};
use super::{PAPER_LOSS, PAPER_RATE, TierModel, rates_between};
use crate::grid::Grid;
use crate::lab::figures::{percent, range, real};
use crate::lab::plot::{Axis, Body, Chart, Dot, Rule, Series};
use crate::lab::{Datum, N, Plot, Sheet, Study};
use crate::words::plural;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Sample {
    pub(crate) k: u32,
    pub(crate) nodes: u64,
    pub(crate) rate: f64,
    pub(crate) seed: u64,
    /// Those done, which are fewer than those asked for unless `complete`.
    pub(crate) trials: u64,
    pub(crate) complete: bool,
    /// The mean share of all nodes in `Rel_k`, and its 95% confidence interval.
    pub(crate) reliable_fraction: f64,
    pub(crate) interval: [f64; 2],
    /// 1 - `reliable_fraction`, without the rounding.
    pub(crate) loss: f64,
    /// The same of the correct nodes, if there can be any.
    pub(crate) reliable_fraction_of_correct: Option<f64>,
    pub(crate) interval_of_correct: Option<[f64; 2]>,
    /// H_k, a lower bound on the share of correct nodes, at the rates that Theorem 3 covers.
    pub(crate) bound: Option<f64>,
    pub(crate) gamma: f64,
    pub(crate) n: u32,
}

fn complement([low, high]: [f64; 2]) -> [f64; 2] {
    [1.0 - high, 1.0 - low]
}

impl Sample {
    pub(super) fn new(grid: Grid, rate: f64, trials: u64, seed: u64, losses: Losses) -> Self {
        let all = losses.of_all;
        let correct = (rate < 1.0).then_some(losses.of_correct);
        let Grid { n, k } = grid;
        let bound = PaperBound::of_side(n);
        Self {
            k,
            nodes: grid.nodes(),
            rate,
            seed,
            trials: all.count,
            complete: all.count == trials,
            reliable_fraction: 1.0 - all.mean,
            interval: complement(all.interval()),
            loss: all.mean,
            reliable_fraction_of_correct: correct.map(|lost| (1.0 - lost.mean).max(0.0)),
            interval_of_correct: correct.map(Moments::interval).map(complement),
            bound: bound.loss(k, rate).map(|loss| 1.0 - loss),
            gamma: bound.gamma,
            n,
        }
    }

    /// The reliable share of all nodes, as a point of a plot.
    pub(crate) fn dot(&self, x: f64) -> Dot {
        Dot::within(x, self.reliable_fraction, self.interval)
    }

    /// The same as four cells of a sheet: the mean, its interval and the trials.
    pub(crate) fn data(sample: Option<&Self>) -> [Datum; 4] {
        sample.map_or([Datum::Blank; 4], |sample| {
            let [low, high] = sample.interval.map(Datum::Share);
            [
                Datum::Share(sample.reliable_fraction),
                low,
                high,
                Datum::count(sample.trials),
            ]
        })
    }
}

impl Study for Sample {
    fn findings(&self) -> Vec<String> {
        let mut findings = vec![format!(
            "On G_{}, {} of all nodes are reliable over {}: a loss of {} (95% interval {}).",
            self.k,
            percent(self.reliable_fraction),
            plural(self.trials, "trial"),
            real(self.loss),
            range(complement(self.interval))
        )];
        let correct = self
            .reliable_fraction_of_correct
            .map(|share| real(1.0 - share));
        findings.push(match (self.bound, correct) {
            (Some(bound), Some(correct)) => format!(
                "Theorem 3 allows {}. Of the correct nodes the loss is {correct}, where its bound H_{} allows {}.",
                real(PAPER_LOSS),
                self.k,
                real(1.0 - bound)
            ),
            _ if self.n != N => format!("Theorem 3 is stated only for N = {N}."),
            _ => format!("Theorem 3 promises nothing above a rate of {}.", real(PAPER_RATE)),
        });
        findings
    }

    fn sheet(&self) -> Sheet {
        let mut row = vec![
            Datum::count(self.k),
            Datum::Real(self.rate),
            Datum::count(self.seed),
        ];
        row.extend(Self::data(Some(self)));
        let [low, high] = [0, 1].map(|end| self.interval_of_correct.map(|interval| interval[end]));
        let shares = [self.reliable_fraction_of_correct, low, high, self.bound];
        row.extend(shares.map(|share| share.map_or(Datum::Blank, Datum::Share)));
        Sheet {
            columns: &[
                ("k", "k"),
                ("rate", "rate"),
                ("seed", "seed"),
                ("reliable_fraction", "of all nodes"),
                ("low", ""),
                ("high", ""),
                ("trials", "trials"),
                ("reliable_fraction_of_correct", "of correct nodes"),
                ("low_of_correct", ""),
                ("high_of_correct", ""),
                ("bound", "H_k"),
            ],
            rows: vec![row],
        }
    }

    fn plot(&self) -> Plot {
        let low = if self.rate > 0.0 {
            self.rate.min(1e-7)
        } else {
            1e-7
        };
        let high = self.rate.max(0.1);
        let bound = PaperBound::of_side(self.n);
        let expected = rates_between(low, high)
            .map(|rate| (rate, TierModel::of_side(self.n).loss(self.k, rate).of_all));
        // The traitors themselves are lost too, which puts H_k on the same footing as the rest.
        let allowed = rates_between(low, PAPER_RATE)
            .filter_map(|rate| Some((rate, rate + (1.0 - rate) * bound.loss(self.k, rate)?)));
        let sampled =
            (self.rate > 0.0).then(|| Dot::within(self.rate, self.loss, complement(self.interval)));
        Plot {
            title: format!("What G_{} loses to random traitors", self.k),
            note: format!(
                "The sample has its 95% interval. H_k and Theorem 3 are computed. {}",
                TierModel::METHOD
            ),
            body: Body::Chart(Chart {
                x: Axis::log("rate of traitors", low, high),
                y: Axis::log("share of all nodes lost", low, 1.0),
                series: vec![
                    Series::curve("expected, by tiers", expected),
                    Series::curve("Theorem 3", [(low, PAPER_LOSS), (PAPER_RATE, PAPER_LOSS)]),
                    Series::curve("its proof: H_k plus traitors", allowed),
                    Series::dots("sampled", sampled),
                ],
                rules: vec![Rule {
                    x: PAPER_RATE,
                    label: "Theorem 3 ends".into(),
                }],
            }),
        }
    }
}
