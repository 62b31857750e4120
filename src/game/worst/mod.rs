//! The worst case, by branch and bound over the tiers (`docs/solver.md`).
//!
//! For one placement, silence on the truth and a flood of a lie is the worst script, so the search
//! is over placements alone. It follows the paper's induction downwards: it chooses the faulty
//! blocks of the top tier, then the faulty members of those, and so on to the nodes.
//! Calls and defences are scored by it.

mod allotment;
mod allowance;
mod answer;
mod branch;
mod calls;
mod ceiling;
mod costs;
mod meter;
mod profile;
mod question;
mod reply;
mod search;

#[cfg(test)]
mod tests;

pub(crate) use allowance::{Allowance, Work};
pub(crate) use answer::{Limit, Observer, WorstCase};
pub(crate) use calls::{Reason, Ruling};
pub(crate) use question::Question;
pub(crate) use reply::Reply;
pub(crate) use search::worst_case;
