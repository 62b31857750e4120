//! One value's forged packets as a tree of [`ForgedTopic`]s and [`ForgedBallot`]s: how it is built from
//! a list, searched, and turned back into a list.

use super::nested::{ForgedBallot, ForgedTopic, Interned, Interner};
use super::pruning::Pruner;
use super::size::{ForgerySize, SizeCounter};
use crate::engine::monitor::Monitor;
use crate::grid::{Cell, Grid, Place, Pos};
use crate::protocol::{Broadcast, Forged, Hearing, Rules, Slot, TopicCode};

/// Forgeries that come already nested. They may overlap.
#[derive(Default)]
pub(crate) struct Pieces {
    pub(crate) ballots: Vec<(Hearing, Interned<ForgedBallot>)>,
    /// About `Source`, in the block of this tier that holds the source.
    pub(crate) sources: Vec<(u32, Interned<ForgedTopic>)>,
}

/// Every packet is about a vote on a packet about a vote, and so on up to `Source` in some block
/// that holds the source. So there is one root for each tier.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// `Source` in the source's cluster, then in its district, and so on.
    pub(super) sources: Vec<Option<Interned<ForgedTopic>>>,
    pub(super) size: ForgerySize,
    /// The clusters in which a forged packet is received.
    pub(crate) receivers: Vec<Pos>,
}

/// One contribution to a ballot.
enum Part {
    Crossed(u32),
    Voter(u32, Interned<ForgedBallot>),
    Vote(u32, Interned<ForgedTopic>),
    Whole(Interned<ForgedBallot>),
}

impl Tree {
    pub(super) fn new(
        rules: &Rules,
        listed: &[Forged],
        pieces: Pieces,
        interner: &mut Interner,
        monitor: &Monitor,
    ) -> Self {
        let grid = rules.grid;
        let mut sent = Vec::with_capacity(listed.len());
        let mut parts = Vec::new();
        for &forged in listed {
            let sender = Place::node(forged.sender());
            let cell = grid.cell(sender);
            let block = grid.parent(sender);
            match forged {
                Forged::Local { topic, slots, .. } => {
                    sent.push((Broadcast { block, topic }, (cell, slots)))
                }
                Forged::Cross { side, packet, .. } => {
                    let at = grid.neighbour(block, side).expect("a Cross has a receiver");
                    parts.push((
                        Hearing {
                            at,
                            side: side.opposite(),
                            packet,
                        },
                        Part::Crossed(cell.lane(side)),
                    ));
                }
            }
        }
        let mut topics = grouped(sent, monitor, |sent| {
            interner.topic(ForgedTopic {
                sent,
                ballots: Vec::new(),
            })
        });
        let mut sources = Vec::new();
        for tier in 1..=grid.k {
            let given = pieces.sources.iter().filter(|(at, _)| *at == tier);
            let mut source: Vec<_> = given.map(|(_, forged)| forged.clone()).collect();
            for (about, forged) in topics {
                match about.serves(grid) {
                    Some((hearing, lane)) => parts.push((hearing, Part::Vote(lane, forged))),
                    None => source.extend((about.block == rules.source_at(tier)).then_some(forged)),
                }
            }
            sources.push(
                source
                    .into_iter()
                    .reduce(|a, b| interner.both_topics(&a, &b)),
            );
            let given = pieces
                .ballots
                .iter()
                .filter(|(hearing, _)| hearing.at.tier == tier);
            parts.extend(given.map(|(hearing, ballot)| (*hearing, Part::Whole(ballot.clone()))));
            let ballots = grouped(std::mem::take(&mut parts), monitor, |parts| {
                interner.ballot(assemble(parts))
            });
            let mut heard = Vec::new();
            for (hearing, ballot) in ballots {
                match RoleInParent::of(grid, hearing) {
                    RoleInParent::Voter(above, lane) => {
                        parts.push((above, Part::Voter(lane, ballot)))
                    }
                    RoleInParent::Member(about, packet) => heard.push((about, (packet, ballot))),
                }
            }
            topics = grouped(heard, monitor, |ballots| {
                interner.topic(ForgedTopic {
                    sent: Vec::new(),
                    ballots,
                })
            });
        }
        Self::of_sources(rules, sources)
    }

    /// The same tree, less all that `senders` forge.
    pub(super) fn without(&self, rules: &Rules, senders: &[Pos]) -> Self {
        let mut pruner = Pruner::new(rules.grid, senders);
        let sources = (1..)
            .zip(&self.sources)
            .map(|(tier, forged)| pruner.topic(rules.source_at(tier), forged.as_ref()?));
        Self::of_sources(rules, sources.collect())
    }

    fn of_sources(rules: &Rules, sources: Vec<Option<Interned<ForgedTopic>>>) -> Self {
        let mut counter = SizeCounter::new(rules.grid);
        let size = roots(rules, &sources)
            .map(|(about, forged)| counter.topic(about.block, forged))
            .sum();
        Self {
            sources,
            size,
            receivers: counter.receivers(),
        }
    }

    /// What is forged about `Source` in the block of `tier` that holds the source.
    fn source(&self, tier: u32) -> Option<&Interned<ForgedTopic>> {
        self.sources.get(tier as usize - 1)?.as_ref()
    }

    pub(crate) fn ballot(
        &self,
        rules: &Rules,
        hearing: Hearing,
    ) -> Option<&Interned<ForgedBallot>> {
        if hearing.at.tier >= rules.grid.k {
            return None;
        }
        match RoleInParent::of(rules.grid, hearing) {
            RoleInParent::Voter(above, lane) => self.ballot(rules, above)?.voter(lane),
            RoleInParent::Member(about, (cell, slot)) => {
                self.topic(rules, about)?.ballot(cell, slot)
            }
        }
    }

    pub(crate) fn topic(&self, rules: &Rules, about: Broadcast) -> Option<&Interned<ForgedTopic>> {
        match about.serves(rules.grid) {
            Some((hearing, lane)) => self.ballot(rules, hearing)?.vote(lane),
            None => self
                .source(about.block.tier)
                .filter(|_| about.block == rules.source_at(about.block.tier)),
        }
    }

    pub(super) fn list(&self, rules: &Rules) -> Vec<Forged> {
        let mut list = Vec::with_capacity(self.size.entries);
        for (about, forged) in roots(rules, &self.sources) {
            list_topic(rules.grid, about, forged, &mut list);
        }
        list
    }
}

fn roots<'a>(
    rules: &'a Rules,
    sources: &'a [Option<Interned<ForgedTopic>>],
) -> impl Iterator<Item = (Broadcast, &'a Interned<ForgedTopic>)> {
    let about = |tier| Broadcast {
        block: rules.source_at(tier),
        topic: TopicCode::SOURCE,
    };
    (1..)
        .zip(sources)
        .filter_map(move |(tier, forged)| Some((about(tier), forged.as_ref()?)))
}

fn list_topic(grid: Grid, about: Broadcast, forged: &ForgedTopic, list: &mut Vec<Forged>) {
    let Broadcast { block, topic } = about;
    list.extend(forged.sent.iter().map(|&(cell, slots)| Forged::Local {
        by: grid.child(block, cell).pos,
        topic,
        slots,
    }));
    for &((receiver, slot), ref ballot) in &forged.ballots {
        let sender = grid.child(block, receiver.moved(slot.side().opposite().offset()));
        list_ballot(grid, about.hearing(grid, sender, slot), ballot, list);
    }
}

fn list_ballot(grid: Grid, hearing: Hearing, forged: &ForgedBallot, list: &mut Vec<Forged>) {
    let Hearing { side, packet, .. } = hearing;
    for lane in (0..grid.n).filter(|lane| forged.crossed >> lane & 1 == 1) {
        list.push(Forged::Cross {
            by: hearing.by_voter(grid, lane).sender(grid).pos,
            side: side.opposite(),
            packet,
        });
    }
    for (lane, voter) in &forged.voters {
        list_ballot(grid, hearing.by_voter(grid, *lane), voter, list);
    }
    for (lane, vote) in &forged.votes {
        list_topic(grid, hearing.vote(grid, *lane), vote, list);
    }
}

/// What a block's hearing of a packet is to its parent.
enum RoleInParent {
    /// The packet comes from outside the parent, so the block will vote on it there, on this lane.
    Voter(Hearing, u32),
    /// The packet is a sibling's claim or vouch.
    Member(Broadcast, (Cell, Slot)),
}

impl RoleInParent {
    fn of(grid: Grid, Hearing { at, side, packet }: Hearing) -> Self {
        let cell = grid.cell(at);
        let block = grid.parent(at);
        if cell.checked_move(grid.n, side.offset()).is_none() {
            return Self::Voter(
                Hearing {
                    at: block,
                    side,
                    packet,
                },
                cell.lane(side),
            );
        }
        let (slot, topic) = packet.as_local(side.opposite());
        Self::Member(Broadcast { block, topic }, (cell, slot))
    }
}

fn assemble(parts: Vec<Part>) -> ForgedBallot {
    let mut ballot = ForgedBallot::default();
    for part in parts {
        match part {
            Part::Crossed(lane) => ballot.crossed |= 1 << lane,
            Part::Voter(lane, voter) => ballot.voters.push((lane, voter)),
            Part::Vote(lane, vote) => ballot.votes.push((lane, vote)),
            Part::Whole(whole) => ballot.extend(&whole),
        }
    }
    ballot
}

/// Each key once and in order, with what `join` makes of its items.
fn grouped<K: Ord + Copy, T, V>(
    mut items: Vec<(K, T)>,
    monitor: &Monitor,
    mut join: impl FnMut(Vec<T>) -> V,
) -> Vec<(K, V)> {
    items.sort_unstable_by_key(|(key, _)| *key);
    let mut items = items.into_iter();
    let mut groups = Vec::new();
    while let Some(&(key, _)) = items.as_slice().first().filter(|_| !monitor.is_stopped()) {
        let size = items
            .as_slice()
            .iter()
            .take_while(|(next, _)| *next == key)
            .count();
        groups.push((
            key,
            join(items.by_ref().take(size).map(|(_, item)| item).collect()),
        ));
    }
    groups
}
