//! All that traitors forge about one value, nested tier by tier from a list of packets.

use super::forgery::{ForgedBallot, ForgedTopic, Shapes, Shared};
use super::watch::Watch;
use crate::grid::{Cell, Grid, Place, Pos, Side};
use crate::protocol::{Forged, PacketCode, Rules, Slot, TopicCode};

/// Every packet is about a vote on a packet about a vote, and so on up to `Source` in some block
/// that holds the source. So a value's forgeries are one tree for each tier.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nested {
    /// `Source` in the source's cluster, then in its district, and so on.
    sources: Vec<Option<Shared<ForgedTopic>>>,
    /// The clusters in which a listed packet is received.
    pub(super) receivers: Vec<Pos>,
}

/// A ballot of a block of the tier in hand: the block, the side and the packet.
type BallotKey = (Pos, Side, PacketCode);

/// One contribution to a ballot, by lane.
enum Part {
    Crossed(u32),
    Voter(u32, Shared<ForgedBallot>),
    Vote(u32, Shared<ForgedTopic>),
}

impl Nested {
    /// If `watch` is stopped, some packets may be missing.
    pub(crate) fn of(rules: &Rules, forged: &[Forged], watch: &Watch) -> Self {
        if forged.is_empty() {
            return Self::default();
        }
        let (grid, shapes) = (rules.grid, &mut Shapes::default());
        let (mut sent, mut parts) = (Vec::with_capacity(forged.len()), Vec::new());
        for &forged in forged {
            let sender = Place::node(forged.sender());
            let (cell, home) = (grid.cell(sender), grid.parent(sender));
            match forged {
                Forged::Local { topic, slots, .. } => sent.push(((home.pos, topic), (cell, slots))),
                Forged::Cross { side, packet, .. } => {
                    let next = grid.neighbour(home, side).expect("a Cross has a receiver");
                    parts.push(((next.pos, side.opposite(), packet), Part::Crossed(cell.lane(side))));
                }
            }
        }
        let mut topics = grouped(sent, watch, |sent| shapes.topic(ForgedTopic { sent, ballots: Vec::new() }));
        let mut receivers: Vec<Pos> = topics.iter().map(|((cluster, _), _)| *cluster).collect();
        receivers.extend(parts.iter().map(|((cluster, ..), _)| *cluster));
        receivers.dedup();
        let mut sources = vec![None; grid.k as usize];
        for tier in 1..=grid.k {
            for ((block, topic), forged) in topics {
                match topic.as_vote(grid.n) {
                    Some((side, lane, packet)) => {
                        parts.push(((block, side, packet), Part::Vote(lane, forged)))
                    }
                    None if block == rules.source_at(tier).pos => sources[tier as usize - 1] = Some(forged),
                    None => {}
                }
            }
            let ballots = grouped(std::mem::take(&mut parts), watch, |parts| shapes.ballot(assemble(parts)));
            let mut heard = Vec::new();
            for (key, ballot) in ballots {
                match Purpose::of(grid, tier, key) {
                    Purpose::Voter(key, lane) => parts.push((key, Part::Voter(lane, ballot))),
                    Purpose::Member(key, packet) => heard.push((key, (packet, ballot))),
                }
            }
            topics = grouped(heard, watch, |ballots| shapes.topic(ForgedTopic { sent: Vec::new(), ballots }));
        }
        Self { sources, receivers }
    }

    /// What is forged about `Source` in the block of `tier` that holds the source.
    pub(super) fn source(&self, tier: u32) -> Option<&Shared<ForgedTopic>> {
        self.sources.get(tier as usize - 1)?.as_ref()
    }

    /// What is forged towards the hearing by `block` of `packet` from `side`.
    pub(super) fn ballot(
        &self,
        rules: &Rules,
        block: Place,
        side: Side,
        packet: PacketCode,
    ) -> Option<&Shared<ForgedBallot>> {
        if block.tier >= rules.grid.k {
            return None;
        }
        let parent = rules.grid.parent(block);
        match Purpose::of(rules.grid, block.tier, (block.pos, side, packet)) {
            Purpose::Voter(_, lane) => self.ballot(rules, parent, side, packet)?.voter(lane),
            Purpose::Member((_, topic), (cell, slot)) => match topic.as_vote(rules.grid.n) {
                Some((side, lane, packet)) => self.ballot(rules, parent, side, packet)?.vote(lane)?,
                None => self.source(parent.tier).filter(|_| parent == rules.source_at(parent.tier))?,
            }
            .ballot(cell, slot),
        }
    }
}

/// What a block's ballot is to its parent.
enum Purpose {
    /// The packet comes from outside the parent, so the block will vote on it there, on this lane.
    Voter(BallotKey, u32),
    /// The packet is a sibling's claim or vouch about this topic of the parent's.
    Member((Pos, TopicCode), (Cell, Slot)),
}

impl Purpose {
    fn of(grid: Grid, tier: u32, (pos, side, packet): BallotKey) -> Self {
        let block = Place::new(tier, pos);
        let (cell, parent) = (grid.cell(block), grid.parent(block).pos);
        if cell.checked_move(grid.n, side.offset()).is_none() {
            return Self::Voter((parent, side, packet), cell.lane(side));
        }
        let (slot, topic) = packet.as_local(side.opposite());
        Self::Member((parent, topic), (cell, slot))
    }
}

fn assemble(parts: Vec<Part>) -> ForgedBallot {
    let mut ballot = ForgedBallot::default();
    for part in parts {
        match part {
            Part::Crossed(lane) => ballot.crossed |= 1 << lane,
            Part::Voter(lane, voter) => ballot.voters.push((lane, voter)),
            Part::Vote(lane, vote) => ballot.votes.push((lane, vote)),
        }
    }
    ballot
}

/// Each key once and in order, with what `join` makes of its items.
fn grouped<K: Ord + Copy, T, V>(
    mut items: Vec<(K, T)>,
    watch: &Watch,
    mut join: impl FnMut(Vec<T>) -> V,
) -> Vec<(K, V)> {
    items.sort_unstable_by_key(|(key, _)| *key);
    let (mut items, mut groups) = (items.into_iter(), Vec::new());
    while let Some(&(key, _)) = items.as_slice().first().filter(|_| !watch.is_stopped()) {
        let size = items.as_slice().iter().take_while(|(next, _)| *next == key).count();
        groups.push((key, join(items.by_ref().take(size).map(|(_, item)| item).collect())));
    }
    groups
}
