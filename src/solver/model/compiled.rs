//! A plan in the engine's own terms: who relays, who floods, and which packets are forged. The
//! search changes these directly, so it compiles no script between one run and the next.

use super::problem::Problem;
use crate::engine::Conduct;
use crate::game::Plan;
use crate::grid::{Grid, Place, Pos, Side};
use crate::protocol::{Broadcast, Forged, Hearing, PacketCode, Slot, Slots, TopicCode};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CompiledPlan {
    /// The player's traitors, without those that the level gives.
    pub(crate) traitors: Vec<Pos>,
    /// One for each of the problem's values.
    pub(crate) conducts: Vec<Conduct>,
}

impl CompiledPlan {
    pub(crate) fn silent(problem: &Problem, traitors: Vec<Pos>) -> Self {
        Self {
            traitors,
            conducts: vec![Conduct::default(); problem.values.len()],
        }
    }

    /// `None` if the plan is ill-formed. The problem must know its lies.
    pub(crate) fn of(problem: &Problem, plan: &Plan) -> Option<Self> {
        let adversary = plan.adversary(&problem.level).ok()?;
        let mut traitors = plan.traitors.clone();
        traitors.retain(|&at| !problem.is_given(at));
        let conduct = |value| normalised(adversary.conduct(value).clone());
        let conducts = problem.values.iter().map(conduct).collect();
        Some(Self { traitors, conducts })
    }

    /// Takes a traitor of the player's off the grid, with its orders.
    pub(crate) fn dismiss(&mut self, traitor: Pos) {
        self.traitors.retain(|&at| at != traitor);
        for conduct in &mut self.conducts {
            conduct.relays.retain(|&at| at != traitor);
            conduct.floods.retain(|&at| at != traitor);
            conduct.forged.retain(|forged| forged.sender() != traitor);
        }
    }
}

pub(crate) fn normalised(mut conduct: Conduct) -> Conduct {
    normalise(&mut conduct);
    conduct
}

/// Puts `conduct` in the one order that is the same on every machine, with nothing listed twice.
pub(crate) fn normalise(conduct: &mut Conduct) {
    let Conduct {
        relays,
        floods,
        forged,
    } = conduct;
    for list in [&mut *relays, &mut *floods] {
        list.sort_unstable();
        list.dedup();
    }
    relays.retain(|at| floods.binary_search(at).is_err());
    forged.retain(|forged| forged.count() > 0 && floods.binary_search(&forged.sender()).is_err());
    forged.sort_unstable_by_key(|forged| match *forged {
        Forged::Local { by, topic, .. } => (by, Some(topic), None),
        Forged::Cross { by, side, packet } => (by, None, Some((side, packet))),
    });
    forged.dedup_by(|next, kept| match shared_slots(kept, *next) {
        Some((merged, more)) => {
            *merged = merged.or(more);
            true
        }
        None => next == kept,
    });
}

/// The slots of both bundles, if they have the same sender and topic.
fn shared_slots(first: &mut Forged, second: Forged) -> Option<(&mut Slots, Slots)> {
    let Forged::Local { by, topic, slots } = second else {
        return None;
    };
    let same = (by, topic);
    let more = slots;
    match first {
        Forged::Local { by, topic, slots } if (*by, *topic) == same => Some((slots, more)),
        _ => None,
    }
}

/// One forged packet inside a cluster.
pub(crate) fn single(by: Pos, topic: TopicCode, slot: Slot) -> Forged {
    let slots = Slots::of(slot);
    Forged::Local { by, topic, slots }
}

/// The packets of a bundle, one by one. A *bundle* is all that one traitor forges about one topic.
pub(crate) fn singles(forged: Forged) -> Vec<Forged> {
    match forged {
        Forged::Local { by, topic, slots } => {
            slots.iter().map(|slot| single(by, topic, slot)).collect()
        }
        Forged::Cross { .. } => vec![forged],
    }
}

/// Takes the packets of `unwanted` out of `conduct`.
pub(crate) fn withdraw(conduct: &mut Conduct, unwanted: Forged) {
    conduct.forged.retain_mut(|forged| {
        let Some((slots, gone)) = shared_slots(forged, unwanted) else {
            return *forged != unwanted;
        };
        let kept = slots.iter().filter(|&slot| !gone.has(slot));
        *slots = kept.map(Slots::of).fold(Slots::NONE, Slots::or);
        !slots.is_empty()
    });
}

/// What a forged packet is for. Topics and hearings alternate up the tiers: a vote in a cluster
/// serves a hearing of that cluster, which serves a topic in its district, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Purpose {
    /// The members of the block accept the topic.
    Topic(Place, TopicCode),
    /// The block hears the packet from the side.
    Hearing(Place, Side, PacketCode),
}

impl Purpose {
    /// The cluster and the topic that `forged` speaks of, or starts.
    pub(crate) fn topic_of(grid: Grid, forged: Forged) -> (Place, TopicCode) {
        let sender = Place::node(forged.sender());
        match forged {
            Forged::Local { topic, .. } => (grid.parent(sender), topic),
            Forged::Cross { .. } => {
                let Broadcast { block, topic } =
                    Hearing::of_forged(grid, forged)[0].broadcast(grid);
                (block, topic)
            }
        }
    }

    /// The purpose `height` steps above the packet's own topic, or the highest that there is.
    pub(crate) fn of(grid: Grid, forged: Forged, height: u32) -> Self {
        let (cluster, topic) = Self::topic_of(grid, forged);
        (0..height).fold(Self::Topic(cluster, topic), |purpose, _| {
            purpose.above(grid)
        })
    }

    /// What this purpose serves in turn: a hearing for a topic, and a topic for a hearing. The
    /// highest purpose serves itself.
    pub(crate) fn above(self, grid: Grid) -> Self {
        match self {
            Self::Topic(block, topic) => Broadcast { block, topic }
                .serves(grid)
                .map_or(self, |(Hearing { at, side, packet }, _)| {
                    Self::Hearing(at, side, packet)
                }),
            Self::Hearing(at, side, packet) => {
                let Broadcast { block, topic } = Hearing { at, side, packet }.broadcast(grid);
                Self::Topic(block, topic)
            }
        }
    }
}
