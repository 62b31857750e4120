//! H_k, the lower bound in the proof of Theorem 3.
//!
//! The proof's alpha is a share of the correct nodes, so H_k bounds that share. The share of all
//! nodes is smaller by the traitors themselves, and can lie below H_k.

use super::PAPER_RATE;
use crate::lab::N;
use crate::lab::census::Singles;

#[derive(Clone, Copy, Debug)]
pub(super) struct PaperBound {
    n: u32,
    /// A cluster that one traitor makes incorrect counts as wholly lost. At N = 10 there is none.
    pub(super) alpha: f64,
    /// The proof's gamma: (1 - g(beta)) / (1 - beta), with beta = 1 - 10^-5.
    pub(super) gamma: f64,
}

impl PaperBound {
    pub(super) fn of_side(n: u32) -> Self {
        let nodes = f64::from(n * n);
        let singles = Singles::of_side(n).placements.into_iter();
        let kept: u32 = singles
            .filter(|single| single.correct)
            .map(|single| single.reliable)
            .sum();
        let mut bound = Self {
            n,
            alpha: f64::from(kept) / (nodes * (nodes - 1.0)),
            gamma: 0.0,
        };
        bound.gamma = bound.next_rate(PAPER_RATE) / PAPER_RATE;
        bound
    }

    /// 1 - g(1 - `rate`): the proof's bound on what one tier hands to the next.
    pub(super) fn next_rate(self, rate: f64) -> f64 {
        let mu = 1.0 - rate;
        let nodes = f64::from(self.n * self.n);
        1.0 - (mu.powf(nodes) + self.alpha * nodes * rate * mu.powf(nodes - 1.0))
    }

    /// 1 - H_k at any rate, for a gamma below 1.
    pub(super) fn product_loss(self, k: u32, rate: f64) -> f64 {
        let logs = (1..=k as i32).map(|tier| (-self.gamma.powi(tier) * rate).ln_1p());
        logs.sum::<f64>().exp_m1().abs()
    }

    /// 1 - H_k, where the paper proves it.
    pub(super) fn loss(self, k: u32, rate: f64) -> Option<f64> {
        (self.n == N && rate <= PAPER_RATE).then(|| self.product_loss(k, rate))
    }
}
