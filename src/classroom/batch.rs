//! Works through many attack files in little more memory than the largest needs alone.
//!
//! Light files are scored side by side. A heavy one waits, and has the process to itself.

use rayon::prelude::*;

use crate::game::{Level, Plan};

/// Files scored before their results are handed on, in order.
const CHUNK: usize = 128;
/// The most bytes of file, and the most [`load`], that all the threads may hold together. Either
/// comes to a few megabytes of memory.
const SHARED_BYTES: u64 = 128 << 10;
const SHARED_LOAD: u64 = 2_000;

/// Whether a file is being scored with the process to itself, or beside others.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scheduling {
    Alone,
    Parallel,
}

/// The work must wait until it has the process to itself.
#[derive(Debug)]
pub(crate) struct TooHeavy;

impl Scheduling {
    /// A short file can still stand for much work.
    pub(crate) fn admit(self, level: &Level, plan: &Plan) -> Result<(), TooHeavy> {
        let fits = self == Self::Alone || load(level, plan) <= share(SHARED_LOAD);
        fits.then_some(()).ok_or(TooHeavy)
    }

    /// A pipe has no size, and can be read only once, so it always waits.
    pub(crate) fn admit_bytes(self, size: Option<u64>) -> Result<(), TooHeavy> {
        let fits = self == Self::Alone || size.is_some_and(|size| size <= share(SHARED_BYTES));
        fits.then_some(()).ok_or(TooHeavy)
    }
}

fn share(whole: u64) -> u64 {
    whole / rayon::current_num_threads() as u64
}

/// Roughly, the bundles of packets that the plan compiles to. Each tier multiplies a verb by its lanes.
fn load(level: &Level, plan: &Plan) -> u64 {
    let drawn = level
        .faults
        .map_or(0.0, |faults| faults.rate * level.grid().nodes() as f64);
    let traitors = (plan.traitors.len() + level.placed.len()) as u64 + drawn as u64;
    let tiers = plan
        .script
        .iter()
        .filter_map(|line| line.place().tier.checked_sub(1));
    let verbs: u64 = tiers.map(|above| u64::from(level.n).pow(above)).sum();
    traitors.saturating_mul(1 + plan.lies().len() as u64 + verbs)
}

/// The results of `work` in the order of `items`, each made only when it is nearly wanted. Work that
/// is too heavy to do in parallel is started again alone.
pub(crate) fn in_order<'a, T: Sync, R: Send + 'a>(
    items: &'a [T],
    work: &'a (impl Fn(&T, Scheduling) -> Result<R, TooHeavy> + Sync),
) -> impl Iterator<Item = R> + 'a {
    items.chunks(CHUNK).flat_map(move |chunk| {
        let done: Vec<Option<R>> = if chunk.len() == 1 || rayon::current_num_threads() == 1 {
            chunk.iter().map(|_| None).collect()
        } else {
            let shared = |item| work(item, Scheduling::Parallel).ok();
            chunk.par_iter().map(shared).collect()
        };
        let alone = |item| work(item, Scheduling::Alone).expect("anything is admitted alone");
        done.into_iter()
            .zip(chunk)
            .map(move |(done, item)| done.unwrap_or_else(|| alone(item)))
    })
}
