//! Theorem 3: with each node a traitor by chance, the reliable share does not shrink as the grid grows.

mod bound;
mod experiment;
mod moments;
mod sample;
mod sweep;
mod tally;
#[cfg(test)]
mod tests;
mod tiers;

pub(crate) use experiment::Experiment;
pub(crate) use sample::Sample;
pub(crate) use sweep::Sweep;
pub(super) use tiers::Tiers;

/// The highest rate that Theorem 3 covers: 1 - beta.
pub(crate) const PAPER_RATE: f64 = 1e-5;
/// The most that Theorem 3 lets the grid lose, on average.
const PAPER_LOSS: f64 = 1e-4;

/// Rates evenly spaced on a log axis, for drawing a curve.
fn rates_between(low: f64, high: f64) -> impl Iterator<Item = f64> {
    const STEPS: u32 = 160;
    (0..=STEPS).map(move |step| (low * (high / low).powf(f64::from(step) / f64::from(STEPS))).min(high))
}
