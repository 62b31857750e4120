//! H_k, the lower bound in the proof of Theorem 3.
//!
//! The proof's alpha is a share of the correct nodes, so H_k bounds that share. The share of all
//! nodes is smaller by the traitors themselves, and can lie below H_k.

use super::PAPER_RATE;
use crate::lab::N;
use crate::lab::census::Singles;

#[derive(Clone, Copy, Debug)]
pub(super) struct PaperBound {
    /// The proof's gamma. With g(mu) its bound on a block's reliable share and beta = 1 - 10^-5,
    /// this is (1 - g(beta)) / (1 - beta).
    pub(super) gamma: f64,
}

impl PaperBound {
    pub(super) fn paper() -> Self {
        let alpha = Singles::count().alpha;
        let beta = 1.0 - PAPER_RATE;
        let nodes = f64::from(N * N);
        let g = beta.powf(nodes) + alpha * nodes * PAPER_RATE * beta.powf(nodes - 1.0);
        Self {
            gamma: (1.0 - g) / PAPER_RATE,
        }
    }

    /// 1 - H_k, at the rates for which the paper proves it.
    pub(super) fn loss(self, k: u32, rate: f64) -> Option<f64> {
        let logs = (1..=k as i32).map(|tier| (-self.gamma.powi(tier) * rate).ln_1p());
        (rate <= PAPER_RATE).then(|| logs.sum::<f64>().exp_m1().abs())
    }
}
