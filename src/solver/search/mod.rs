//! Seeded local search over placements and scripts.
//!
//! [`run`] starts a [`walker`] on each thread, and all report to one [`best`]. A walker tries
//! [`lineup`]s, whose traitors come from [`placing`] and whose script from the [`scripter`]. It then
//! cuts the best one's script down with [`prune`] and varies it with [`polish`]. Beside them the
//! [`prover`] looks for ceilings. A defence has a search of its own, the [`defender`], and so has a
//! level with a rival, [`placement_only`].

mod best;
mod defender;
mod frontier;
mod lineup;
mod placement_only;
mod placing;
mod polish;
mod prover;
pub(super) mod prune;
mod resizing;
mod run;
mod scripter;
pub(super) mod spread;
mod walker;

pub(crate) use best::Found;
pub(crate) use frontier::frontier;
#[cfg(test)]
pub(super) use frontier::frontier_within;
pub(super) use run::solve_within;
pub(crate) use run::{SearchOptions, solve};
