//! Theorem 3 (section 4.2, random distribution): with each node a traitor by chance, the reliable
//! share does not shrink as the grid grows.
//!
//! | The paper's | Here |
//! |---|---|
//! | lambda, which is 1 - mu | `rate` |
//! | `F_k`, the expected reliable fraction | sampled in [`experiment`] |
//! | P(mu), and the induction over it | computed in [`tiers`] |
//! | alpha, from the 100 placements of one traitor | `lab/census.rs` |
//! | beta, g, gamma and `H_k` | [`bound`] |
//! | i_0, and the limit of `H_k` | [`limit`] |

mod bound;
mod experiment;
mod limit;
mod loss_counter;
mod moments;
mod sample;
mod sweep;
#[cfg(test)]
mod tests;
mod tiers;

pub(crate) use experiment::Experiment;
pub(crate) use limit::Limit;
pub(crate) use sample::Sample;
pub(crate) use sweep::Sweep;
pub(super) use tiers::TierModel;

/// The highest rate that Theorem 3 covers: 1 - beta.
pub(crate) const PAPER_RATE: f64 = 1e-5;
/// The most that Theorem 3 lets the grid lose, on average.
const PAPER_LOSS: f64 = 1e-4;

/// Rates evenly spaced on a log axis, for drawing a curve.
fn rates_between(low: f64, high: f64) -> impl Iterator<Item = f64> {
    const STEPS: u32 = 160;
    (0..=STEPS)
        .map(move |step| (low * (high / low).powf(f64::from(step) / f64::from(STEPS))).min(high))
}

/// The least rate from `low` to 1 that `is_past` some mark, by halving on a log axis.
fn first_rate(mut low: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    let mut high = 1.0;
    for _ in 0..40 {
        let middle = (low * high).sqrt();
        if is_past(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    high
}
