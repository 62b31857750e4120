//! Works through many attack files in little more memory than the largest needs alone.
//!
//! Light files are scored side by side. A heavy one waits, and has the process to itself.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::game::{Level, Plan};
use crate::native::files::is_standard_input;

/// Files scored before their results are handed on, in order.
const CHUNK: usize = 128;
/// The most bytes of file, and the most [`load`], that all the threads may hold together. Either
/// comes to a few megabytes of memory.
const SHARED_BYTES: u64 = 128 << 10;
const SHARED_LOAD: u64 = 2_000;

/// Whether a file is being scored with the process to itself, or beside others.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scheduling {
    Alone,
    Parallel,
}

impl Scheduling {
    /// Whether the plan is light enough to be scored this way. A short file can still stand for
    /// much work.
    pub(super) fn admits(self, level: &Level, plan: &Plan) -> bool {
        self == Self::Alone || load(level, plan) <= share(SHARED_LOAD)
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

/// The results of `work` in the order of `paths`, each made only when it is nearly wanted. `work`
/// gives `None` for a plan that is too heavy to score in parallel, and is then called again alone.
pub(super) fn in_order<'a, R: Send + 'a>(
    paths: &'a [PathBuf],
    work: &'a (impl Fn(&Path, Scheduling) -> Option<R> + Sync),
) -> impl Iterator<Item = R> + 'a {
    // Only an ordinary file can be read a second time.
    let is_light = |path: &Path| {
        !is_standard_input(path)
            && path
                .metadata()
                .is_ok_and(|file| file.is_file() && file.len() <= share(SHARED_BYTES))
    };
    paths.chunks(CHUNK).flat_map(move |chunk| {
        let shared = |path: &PathBuf| {
            is_light(path)
                .then(|| work(path, Scheduling::Parallel))
                .flatten()
        };
        let done: Vec<Option<R>> = if chunk.len() == 1 {
            vec![None]
        } else {
            chunk.par_iter().map(shared).collect()
        };
        let alone =
            |path: &PathBuf| work(path, Scheduling::Alone).expect("any plan is admitted alone");
        done.into_iter()
            .zip(chunk)
            .map(move |(done, path)| done.unwrap_or_else(|| alone(path)))
    })
}
