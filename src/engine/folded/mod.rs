//! The protocol's exact end state, at a cost that follows the attack and not the grid.
//!
//! Two functions call each other down the tiers. *Spread* runs one topic among the members of a
//! block. *Hear* finds who in a block receives a packet: those whom a quorum of its votes reach,
//! each vote being a spread. `docs/architecture.md` gives the argument for each shortcut.

mod bitboard;
mod cluster;
mod district;
mod region;
mod world;

pub(crate) use bitboard::Wave;
pub(crate) use world::World;

use super::{Adversary, Outcome, Stopped, Watch};
use crate::protocol::Rules;

pub(crate) fn run(rules: &Rules, adversary: &Adversary) -> Outcome {
    Watch::unstopped(|watch| run_watched(rules, adversary, watch))
}

pub(crate) fn run_watched(rules: &Rules, adversary: &Adversary, watch: &Watch) -> Result<Outcome, Stopped> {
    watch.expect(1 + adversary.lies.len() as u64);
    let believers = |conduct, is_truth| {
        let believers = World::new(rules, &adversary.traitors, conduct, is_truth).believers(watch);
        watch.advance(1);
        // A stopped run leaves a partial set behind.
        watch.check().map(|()| believers)
    };
    let truth = believers(&adversary.truth, true)?;
    let lies = adversary.lies.iter().map(|(words, conduct)| Ok((words.clone(), believers(conduct, false)?)));
    Ok(Outcome::new(rules.grid, &adversary.traitors, &truth, lies.collect::<Result<_, _>>()?))
}
