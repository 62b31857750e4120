//! The end of the proof of Theorem 3, where k grows without end, and the threshold that the paper
//! does not give: the rate below which each tier is sounder than the one beneath it.

use std::f64::consts::PI;

use serde::Serialize;

use super::bound::PaperBound;
use super::{PAPER_LOSS, PAPER_RATE, TierModel, first_rate, rates_between};
use crate::lab::figures::real;
use crate::lab::plot::{Axis, Body, Chart, Rule, Series};
use crate::lab::{Datum, MAX_K, Plot, Sheet, Study};

/// Enough tiers for a falling product to stop moving in an `f64`.
const ENDLESS: u32 = 2_000;

/// Losses are at the paper's rate, and of correct nodes. The proof's are `None` if gamma is 1 or more.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Limit {
    pub(crate) n: u32,
    pub(crate) rate: f64,
    pub(crate) alpha: f64,
    pub(crate) gamma: f64,
    /// The first i from which gamma^i is never above 1 / i^2.
    pub(crate) i0: Option<u32>,
    /// What the first i0 factors of H_k lose.
    pub(crate) head_loss: Option<f64>,
    /// What Euler's product for the sine loses, which bounds the other factors.
    pub(crate) sine_loss: f64,
    /// The proof's bound, from those two.
    pub(crate) limit_loss: Option<f64>,
    /// The limit of 1 - H_k itself.
    pub(crate) product_loss: Option<f64>,
    /// The limit of what `Rel_k` really leaves out, by tiers.
    pub(crate) true_loss: f64,
    /// The rate at which the proof's g stops shrinking the rate.
    pub(crate) proof_threshold: f64,
    /// The rate at which a cluster is incorrect as often as a node is a traitor.
    pub(crate) threshold: f64,
}

impl Limit {
    pub(crate) fn of_side(n: u32) -> Self {
        let bound = PaperBound::of_side(n);
        let tiers = TierModel::of_side(n);
        let gamma = bound.gamma;
        let fails = |&i: &u32| gamma.powi(i as i32) * f64::from(i * i) > 1.0;
        let i0 = (gamma < 1.0).then(|| (1..ENDLESS).rfind(fails).map_or(1, |last| last + 1));
        let head_loss = i0.map(|i0| bound.product_loss(i0, PAPER_RATE));
        let angle = PI * PAPER_RATE.sqrt();
        let sine_loss = 1.0 - angle.sin() / angle;
        Self {
            n,
            rate: PAPER_RATE,
            alpha: bound.alpha,
            gamma,
            i0,
            head_loss,
            sine_loss,
            limit_loss: head_loss.map(|head| head + (1.0 - head) * sine_loss),
            product_loss: i0.map(|_| bound.product_loss(ENDLESS, PAPER_RATE)),
            true_loss: tiers.loss(ENDLESS, PAPER_RATE).of_correct,
            proof_threshold: threshold(|rate| bound.next_rate(rate)),
            threshold: threshold(|rate| tiers.next_rate(rate)),
        }
    }

    fn proof(&self) -> Option<Vec<String>> {
        let i0 = self.i0?;
        let limit = self.limit_loss?;
        let verdict = if limit <= PAPER_LOSS {
            "within"
        } else {
            "past"
        };
        Some(vec![
            format!(
                "3. So H_k is the product of 1 - gamma^i x {} over the tiers i = 1..k.",
                real(self.rate)
            ),
            format!(
                "4. From i_0 = {i0} on, gamma^i <= 1/i^2. The first {i0} factors lose {}.",
                real(self.head_loss?)
            ),
            format!(
                "5. The rest are bounded by sin(pi x)/(pi x), with x^2 the rate, which loses {}.",
                real(self.sine_loss)
            ),
            format!(
                "6. At any size the loss is at most {}, {verdict} Theorem 3's {}. H_k itself tends to a loss of {}.",
                real(limit),
                real(PAPER_LOSS),
                real(self.product_loss?)
            ),
        ])
    }
}

/// The least rate that `next` does not shrink, or 0 if it shrinks none.
fn threshold(next: impl Fn(f64) -> f64) -> f64 {
    /// Lower rates drown in the rounding of 1 - rate.
    const LEAST: f64 = 1e-8;
    if next(LEAST) >= LEAST {
        return 0.0;
    }
    first_rate(LEAST, |rate| next(rate) >= rate)
}

impl Study for Limit {
    fn findings(&self) -> Vec<String> {
        let mut findings = vec![
            format!(
                "1. One traitor leaves alpha = {:.5} of a cluster's correct nodes reliable, in a correct cluster.",
                self.alpha
            ),
            format!(
                "2. At a rate of {}, the proof's g multiplies the rate by gamma = {:.4} at each tier.",
                real(self.rate),
                self.gamma
            ),
        ];
        findings.extend(self.proof().unwrap_or_else(|| {
            vec![format!(
                "That is not below 1, so with N = {} the proof stops here.",
                self.n
            )]
        }));
        findings.push(format!(
            "The true loss of correct nodes tends to {}.",
            real(self.true_loss)
        ));
        findings.push(if self.threshold > 0.0 {
            format!(
                "More tiers help below a rate of {}, and hurt above it. The proof's g shows that they help only below {}.",
                real(self.threshold),
                real(self.proof_threshold)
            )
        } else {
            "More tiers hurt at every rate, since one traitor can make a cluster incorrect.".into()
        });
        findings
    }

    fn sheet(&self) -> Sheet {
        let bound = PaperBound::of_side(self.n);
        let tiers = TierModel::of_side(self.n);
        let row = |k: u32| {
            let product = self.i0.map(|_| bound.product_loss(k, self.rate));
            vec![
                Datum::count(k),
                Datum::Real(self.gamma.powi(k as i32)),
                Datum::Real(1.0 / f64::from(k * k)),
                product.map_or(Datum::Blank, Datum::Real),
                Datum::Real(tiers.loss(k, self.rate).of_correct),
            ]
        };
        Sheet {
            columns: &[
                ("k", "k"),
                ("gamma_to_the_k", "gamma^k"),
                ("inverse_square", "1/k^2"),
                ("product_loss", "1 - H_k"),
                ("true_loss", "true loss"),
            ],
            rows: (1..=MAX_K).map(row).collect(),
        }
    }

    fn plot(&self) -> Plot {
        let [low, high] = [1e-6, 0.1];
        let bound = PaperBound::of_side(self.n);
        let tiers = TierModel::of_side(self.n);
        let curve = |name, next: &dyn Fn(f64) -> f64| {
            let points = rates_between(low, high).map(|rate| (rate, next(rate)));
            Series::curve(name, points.filter(|&(_, next)| next >= low))
        };
        let threshold = (self.threshold > 0.0).then(|| Rule {
            x: self.threshold,
            label: "threshold".into(),
        });
        Plot {
            title: "What one tier hands to the next".into(),
            note: format!("Below the diagonal, more tiers help. {}", TierModel::METHOD),
            body: Body::Chart(Chart {
                x: Axis::log("rate of faulty members", low, high),
                y: Axis::log("rate one tier up", low, 1.0),
                series: vec![
                    curve("no change", &|rate| rate),
                    curve("the proof's bound", &|rate| bound.next_rate(rate)),
                    curve("the protocol, by tiers", &|rate| tiers.next_rate(rate)),
                ],
                rules: threshold.into_iter().collect(),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_proof_ends_on_the_known_figures() {
        let limit = Limit::of_side(10);
        assert_eq!(limit.i0, Some(4));
        let figures = [
            limit.limit_loss.unwrap(),
            limit.product_loss.unwrap(),
            limit.proof_threshold,
        ];
        assert_eq!(figures.map(real), ["2.56e-5", "9.74e-6", "1.14e-4"]);
        assert!(limit.true_loss < limit.product_loss.unwrap());
        assert!((limit.threshold * 678.0 - 1.0).abs() < 0.05, "{limit:?}");
    }

    #[test]
    fn tiers_help_below_the_threshold_and_hurt_above_it() {
        let threshold = Limit::of_side(10).threshold;
        let loss = |share| TierModel::of_side(10).loss(40, share * threshold).of_all;
        assert!(
            loss(0.9) < 0.3 && loss(1.1) > 0.999,
            "{} {}",
            loss(0.9),
            loss(1.1)
        );
    }

    #[test]
    fn clusters_narrower_than_nine_have_no_threshold() {
        let [eight, nine] = [8, 9].map(Limit::of_side);
        assert!(
            eight.threshold == 0.0 && eight.limit_loss.is_none(),
            "{eight:?}"
        );
        assert!(
            nine.threshold > 0.0 && nine.limit_loss.is_some(),
            "{nine:?}"
        );
    }
}
