//! The protocol's exact end state, at a cost that follows the attack and not the grid.
//!
//! The code follows the paper's induction, which [`induction`] ties together. [`base`] is a block of
//! nodes, and [`step`] a block of blocks. Each is a [`macro_node`]: it tells who hears a packet from
//! one side, and the step needs no more than that of its members. [`World::broadcast`] starts at the
//! source and climbs the tiers. `docs/architecture.md` gives the argument for each shortcut.
//!
//! These words are not the paper's:
//!
//! | Word | Meaning |
//! |---|---|
//! | folded | all the nodes of a block are run at once, as sets |
//! | lane | one of the N links across a block's side, with the member of `Border(q)` on it |
//! | dirty | holds a traitor, or is sent to by one; any other block is clean |
//! | usual, odd | what most members of a block do, and the members that do otherwise |
//! | united, deaf, split | whether a dirty member acts as a single node ([`roles`]) |

mod base;
mod induction;
mod macro_node;
mod pattern;
mod roles;
mod spread;
mod step;
mod values;
mod wave;
mod world;

pub(crate) use values::is_heavy;
pub(crate) use wave::Wave;
pub(crate) use world::World;

use super::{Adversary, Conduct, Monitor, Outcome, Stopped};
use crate::grid::NodeSet;
use crate::protocol::Rules;
use values::ValueToRun;

pub(crate) fn run(rules: &Rules, adversary: &Adversary) -> Outcome {
    Monitor::unstopped(|monitor| run_monitored(rules, adversary, monitor))
}

pub(crate) fn run_monitored(
    rules: &Rules,
    adversary: &Adversary,
    monitor: &Monitor,
) -> Result<Outcome, Stopped> {
    let believers = values::believers(
        rules,
        adversary,
        &tasks(adversary).collect::<Vec<_>>(),
        monitor,
    )?;
    outcome(rules, adversary, believers, monitor)
}

/// Also returns how many nodes [`Adversary::worst`] harms. Values that the two share are run once.
pub(crate) fn run_with_worst(
    rules: &Rules,
    adversary: &Adversary,
    monitor: &Monitor,
) -> Result<(Outcome, u64), Stopped> {
    let silence = Conduct::default();
    let flood;
    let mut tasks: Vec<ValueToRun> = tasks(adversary).collect();
    let mut add = |conduct, is_truth| {
        tasks.push(ValueToRun { conduct, is_truth });
        tasks.len() - 1
    };
    let flooded = match adversary.flooded_by_all(rules) {
        Some(lie) => 1 + lie,
        None => {
            flood = adversary.all_flooding(rules);
            add(&flood, false)
        }
    };
    let unaided = if adversary.truth == silence {
        0
    } else {
        add(&silence, true)
    };
    let believers = values::believers(rules, adversary, &tasks, monitor)?;
    let spared = believers[unaided]
        .minus(rules.grid.n, &believers[flooded])
        .count(rules.grid);
    let most_harm = rules.grid.nodes() - adversary.traitors.count(rules.grid) - spared;
    Ok((outcome(rules, adversary, believers, monitor)?, most_harm))
}

fn tasks(adversary: &Adversary) -> impl Iterator<Item = ValueToRun<'_>> {
    let lies = adversary.lies.iter().map(|(_, conduct)| ValueToRun {
        conduct,
        is_truth: false,
    });
    std::iter::once(ValueToRun {
        conduct: &adversary.truth,
        is_truth: true,
    })
    .chain(lies)
}

/// `believers` starts with the correct nodes that accept the truth, and each lie.
fn outcome(
    rules: &Rules,
    adversary: &Adversary,
    believers: Vec<NodeSet>,
    monitor: &Monitor,
) -> Result<Outcome, Stopped> {
    let mut believers = believers.into_iter();
    let truth = believers.next().expect("the truth is always run");
    let mut lies = Vec::with_capacity(adversary.lies.len());
    let mut fooled = NodeSet::default();
    for ((words, _), believers) in adversary.lies.iter().zip(believers) {
        monitor.check()?;
        fooled.absorb(&believers);
        lies.push((words.clone(), believers));
    }
    Ok(Outcome {
        grid: rules.grid,
        traitors: adversary.traitors.clone(),
        truth,
        lies,
        fooled,
    })
}
