//! What a study refuses before it starts.

use super::figures::real;
use crate::grid::Grid;
use crate::words::figure;

/// G_9 has 10^18 nodes, the most that a `u64` counts.
pub(crate) const MAX_K: u32 = 9;
/// The largest grid that the engines play.
pub(crate) const MAX_PLAYABLE_K: u32 = Grid::MAX_K;
/// Below this, a gap between traitors has more digits than an `f64` can draw.
const MIN_RATE: f64 = 1e-12;
pub(crate) const MAX_TRIALS: u64 = 1_000_000_000;
/// Memory is no obstacle, but a trial of this size already takes about a minute.
const MAX_TRAITORS: u64 = 1_000_000_000;

/// A request past a limit. The message names the limit.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("k must be from 1 to {MAX_K}, not {0}")]
    K(u32),
    #[error(
        "attacks are played on G_1 to G_{MAX_PLAYABLE_K}: k must be from 1 to {MAX_PLAYABLE_K}, not {0}"
    )]
    UnplayableK(u32),
    #[error("on G_{k} the budget must be from 1 to {}, which takes the grid, not {budget}", 1 << k)]
    Budget { k: u32, budget: u64 },
    #[error("a side has {n} lanes: the quorum must be from 1 to {n}, not {quorum}")]
    Quorum { quorum: u32, n: u32 },
    #[error("the rate is a probability: it must be 0, or from {MIN_RATE:e} to 1, not {0:?}")]
    Rate(f64),
    #[error("the number of trials must be from 1 to {most}, not {asked}", most = figure(MAX_TRIALS), asked = figure(*.0))]
    Trials(u64),
    #[error(
        "G_{k} at rate {} has about {} traitors a trial, past the limit of {}: lower k, or the rate to {}",
        real(*rate), real(nodes * rate), figure(MAX_TRAITORS), real(MAX_TRAITORS as f64 / nodes)
    )]
    Traitors { k: u32, rate: f64, nodes: f64 },
}

fn require(allowed: bool, refusal: Refusal) -> Result<(), Refusal> {
    if allowed { Ok(()) } else { Err(refusal) }
}

pub(super) fn check_k(k: u32) -> Result<(), Refusal> {
    require((1..=MAX_K).contains(&k), Refusal::K(k))
}

pub(super) fn check_playable(k: u32) -> Result<(), Refusal> {
    require((1..=MAX_PLAYABLE_K).contains(&k), Refusal::UnplayableK(k))
}

pub(super) fn check_quorum(quorum: u32, n: u32) -> Result<(), Refusal> {
    require((1..=n).contains(&quorum), Refusal::Quorum { quorum, n })
}

/// Whether there is a stored attack of `budget` traitors on G_k.
pub(crate) fn check_attack(k: u32, budget: u64) -> Result<(), Refusal> {
    check_playable(k)?;
    require(
        (1..=1 << k).contains(&budget),
        Refusal::Budget { k, budget },
    )
}

pub(super) fn check_rate(rate: f64) -> Result<(), Refusal> {
    require(
        rate == 0.0 || (MIN_RATE..=1.0).contains(&rate),
        Refusal::Rate(rate),
    )
}

pub(super) fn check_trials(trials: u64) -> Result<(), Refusal> {
    require((1..=MAX_TRIALS).contains(&trials), Refusal::Trials(trials))
}

pub(super) fn check_traitors(grid: Grid, rate: f64) -> Result<(), Refusal> {
    let k = grid.k;
    let nodes = grid.nodes() as f64;
    require(
        (nodes * rate).round() <= MAX_TRAITORS as f64,
        Refusal::Traitors { k, rate, nodes },
    )
}
