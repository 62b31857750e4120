//! Runs the truth and each lie. Values never interact, so they are run one by one, or on several
//! threads when that pays. Where there are no threads, as in a browser, rayon runs them in turn.

use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::induction::Block;
use super::world::World;
use crate::engine::{Adversary, Conduct, Monitor, Stopped};
use crate::grid::NodeSet;
use crate::protocol::Rules;

/// Each worker has its own copy of the grid with its traitors silent, of up to some tens of megabytes.
const MOST_WORKERS: usize = 4;
/// Traitors times values: about a millisecond of work, against the tenth of one that waking a thread takes.
const HEAVY: u64 = 512;
/// For progress: about this many forged entries take as long as a value that has none.
const FORGES_A_VALUE: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ValueToRun<'a> {
    pub(super) conduct: &'a Conduct,
    pub(super) is_truth: bool,
}

/// Whether scoring `adversary` is worth more than one thread.
pub(crate) fn is_heavy(rules: &Rules, adversary: &Adversary) -> bool {
    rules.grid.k > 1
        && adversary.traitors.count(rules.grid) * (1 + adversary.lies.len() as u64) >= HEAVY
}

/// For each task, the correct nodes that accept its value. Values with the same conduct are run once.
pub(super) fn believers(
    rules: &Rules,
    adversary: &Adversary,
    tasks: &[ValueToRun],
    monitor: &Monitor,
) -> Result<Vec<NodeSet>, Stopped> {
    if adversary.lies.len() < 2 {
        return run_each(rules, adversary, tasks, monitor);
    }
    let mut distinct = Vec::new();
    #[allow(
        clippy::mutable_key_type,
        reason = "a conduct caches its list of forgeries, which is not hashed"
    )]
    let mut places = FxHashMap::default();
    let place = |&task| {
        *places.entry(task).or_insert_with(|| {
            distinct.push(task);
            distinct.len() - 1
        })
    };
    let places: Vec<usize> = tasks.iter().map(place).collect();
    let believers = run_each(rules, adversary, &distinct, monitor)?;
    Ok(places.into_iter().map(|at| believers[at].clone()).collect())
}

fn run_each(
    rules: &Rules,
    adversary: &Adversary,
    tasks: &[ValueToRun],
    monitor: &Monitor,
) -> Result<Vec<NodeSet>, Stopped> {
    let traitors = &adversary.traitors;
    let steps = 1 + 4 * traitors.parts().len() as u64;
    let weight = |conduct: &Conduct| 1 + (conduct.forged.len() / FORGES_A_VALUE) as u64;
    monitor.expect(steps * tasks.iter().map(|task| weight(task.conduct)).sum::<u64>());
    let run = |&ValueToRun { conduct, is_truth }: &ValueToRun, silent: &Block| {
        monitor.check()?;
        let left = Cell::new(steps);
        let step = || {
            if left.get() > 1 {
                left.set(left.get() - 1);
                monitor.advance(weight(conduct));
            }
        };
        let world = World::with_orders(rules, silent.clone(), conduct, is_truth, monitor);
        let believers = world.broadcast(rules.grid.k, monitor, &step);
        // A stopped run leaves a partial set behind.
        monitor.check()?;
        monitor.advance(left.get() * weight(conduct));
        Ok(if conduct.relays.is_empty() {
            believers
        } else {
            believers.minus(rules.grid.n, traitors)
        })
    };
    if tasks.len() == 1 || !is_heavy(rules, adversary) {
        let silent = Block::new(rules.grid.k, traitors);
        return tasks.iter().map(|task| run(task, &silent)).collect();
    }
    let taken = AtomicUsize::new(0);
    let results = vec![OnceLock::new(); tasks.len()];
    (0..rayon::current_num_threads().min(MOST_WORKERS))
        .into_par_iter()
        .try_for_each(|_| {
            let silent = Block::new(rules.grid.k, traitors);
            // From the back, where the flood of every traitor is, which takes longest.
            while let Some(at) = tasks.len().checked_sub(1 + taken.fetch_add(1, Relaxed)) {
                let believers = run(&tasks[at], &silent)?;
                results[at].get_or_init(|| believers);
            }
            Ok(())
        })?;
    Ok(results
        .into_iter()
        .map(|result| result.into_inner().expect("every task was taken"))
        .collect())
}
