//! What a study refuses before it starts.

use super::figures::real;
use super::paper_grid;
use crate::words::figure;

/// G_9 has 10^18 nodes, the most that a `u64` counts.
pub(crate) const MAX_K: u32 = 9;
/// The largest grid that the engines play.
pub(crate) const MAX_PLAYABLE_K: u32 = crate::grid::Grid::MAX_K;
/// Below this, a gap between traitors has more digits than an `f64` can draw.
const MIN_RATE: f64 = 1e-12;
pub(crate) const MAX_TRIALS: u64 = 1_000_000_000;
/// Memory is no obstacle, but a trial of this size already takes about a minute.
const MAX_TRAITORS: u64 = 1_000_000_000;

/// A request past a limit. The message names the limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(String);

pub(super) fn require(allowed: bool, reason: impl FnOnce() -> String) -> Result<(), Refusal> {
    if allowed {
        Ok(())
    } else {
        Err(Refusal(reason()))
    }
}

pub(super) fn check_k(k: u32) -> Result<(), Refusal> {
    require((1..=MAX_K).contains(&k), || {
        format!("k must be from 1 to {MAX_K}, not {k}")
    })
}

pub(super) fn check_rate(rate: f64) -> Result<(), Refusal> {
    require(rate == 0.0 || (MIN_RATE..=1.0).contains(&rate), || {
        format!("the rate is a probability: it must be 0, or from {MIN_RATE:e} to 1, not {rate:?}")
    })
}

pub(super) fn check_trials(trials: u64) -> Result<(), Refusal> {
    require((1..=MAX_TRIALS).contains(&trials), || {
        format!(
            "the number of trials must be from 1 to {}, not {}",
            figure(MAX_TRIALS),
            figure(trials)
        )
    })
}

pub(super) fn check_traitors(k: u32, rate: f64) -> Result<(), Refusal> {
    let nodes = paper_grid(k).nodes() as f64;
    require((nodes * rate).round() <= MAX_TRAITORS as f64, || {
        format!(
            "G_{k} at rate {} has about {} traitors a trial, past the limit of {}: lower k, or the rate to {}",
            real(rate),
            real(nodes * rate),
            figure(MAX_TRAITORS),
            real(MAX_TRAITORS as f64 / nodes)
        )
    })
}
