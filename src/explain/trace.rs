//! The record of one topic's replay in one block: which packets crossed which links, and who learned
//! what from them. Time goes in *rounds*, and every packet takes one round to cross its link.

use crate::grid::{Cell, CellSet, Edge, Grid, NodeSet, Place, Pos, Side};
use crate::protocol::{Broadcast, Fact, Forged, Hearing, Rules, Slot, Slots, TopicCode};

/// A claim or vouch that crosses a link between two members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hop {
    /// The round in which it arrives. The author starts in round 0.
    pub(crate) round: u32,
    pub(crate) from: Cell,
    pub(crate) slot: Slot,
    /// No correct node sent it. Between clusters or districts, it was made of forged votes.
    pub(crate) forged: bool,
    /// False if it reached a traitor, or came on too few lanes.
    pub(crate) heard: bool,
}

impl Hop {
    pub(crate) fn to(self) -> Cell {
        self.from.moved(self.slot.side().offset())
    }

    /// Whom a vouch is for.
    pub(crate) fn centre(self) -> Option<Cell> {
        self.slot.centre().map(|offset| self.from.moved(offset))
    }
}

/// Some nodes of a member learn a fact. The vouches that come with accepting are not listed.
#[derive(Debug)]
pub(super) struct Gain {
    pub(super) fact: Fact,
    pub(super) nodes: NodeSet,
    /// `None` for the author's start.
    pub(super) cause: Option<Hop>,
}

impl Gain {
    pub(super) fn round(&self) -> u32 {
        self.cause.map_or(0, |hop| hop.round)
    }
}

/// Who learned what about one topic, when, and from whom.
#[derive(Debug)]
pub(crate) struct Trace {
    grid: Grid,
    pub(crate) block: Place,
    pub(crate) topic: TopicCode,
    pub(crate) author: Cell,
    /// For a vote, the links on which correct nodes sent its packet to the voter.
    pub(super) inlet: Edge,
    /// In order of round.
    pub(crate) hops: Vec<Hop>,
    /// For each member, in order of round.
    gains: Vec<Vec<Gain>>,
    /// Its size in memory, in entries of about 64 bytes.
    pub(super) weight: usize,
}

impl Trace {
    /// With nothing learned yet.
    pub(super) fn new(rules: &Rules, about: Broadcast, inlet: Edge) -> Self {
        let Broadcast { block, topic } = about;
        let grid = rules.grid;
        let author = rules.author(block.tier - 1, topic);
        let gains = std::iter::repeat_with(Vec::new).take(Cell::COUNT).collect();
        Self {
            grid,
            block,
            topic,
            author,
            inlet,
            hops: Vec::new(),
            gains,
            weight: Cell::COUNT,
        }
    }

    pub(super) fn record(&mut self, member: Cell, fact: Fact, nodes: NodeSet, cause: Option<Hop>) {
        if !nodes.is_empty() {
            self.weight += 2 + nodes.parts().len();
            let gains = &mut self.gains[member.index()];
            // A member that learns one fact mostly learns them all.
            gains.reserve(Fact::COUNT.saturating_sub(gains.len()));
            gains.push(Gain { fact, nodes, cause });
        }
    }

    fn about(&self) -> Broadcast {
        Broadcast {
            block: self.block,
            topic: self.topic,
        }
    }

    /// The hearing of what the member `from` says in `slot`.
    pub(super) fn hearing(&self, from: Cell, slot: Slot) -> Hearing {
        self.about().hearing(self.grid, self.place(from), slot)
    }

    /// A forged `hop` between real nodes, as the packet that its traitor sent.
    pub(super) fn forged_packet(&self, hop: Hop) -> Forged {
        Forged::Local {
            by: self.place(hop.from).pos,
            topic: self.topic,
            slots: Slots::of(hop.slot),
        }
    }

    /// If the topic is a vote, the hearing on which its author casts it.
    pub(super) fn crossing(&self) -> Option<Hearing> {
        let (ballot, lane) = self.about().serves(self.grid)?;
        Some(ballot.by_voter(self.grid, lane))
    }

    /// The last round in which a packet arrives.
    pub(crate) fn rounds(&self) -> u32 {
        self.hops.last().map_or(0, |hop| hop.round)
    }

    pub(crate) fn hops_in(&self, round: u32) -> &[Hop] {
        let [first, end] =
            [round, round + 1].map(|round| self.hops.partition_point(|hop| hop.round < round));
        &self.hops[first..end]
    }

    /// Where `member` stands on the whole grid of its tier.
    pub(crate) fn place(&self, member: Cell) -> Place {
        self.grid.child(self.block, member)
    }

    /// The member that holds `node`.
    pub(crate) fn member(&self, node: Pos) -> Cell {
        self.grid.cell(self.grid.holder(node, self.block.tier - 1))
    }

    /// Whether the author really broadcast the topic.
    pub(crate) fn is_started(&self) -> bool {
        !self.gains[self.author.index()].is_empty()
    }

    fn gains(&self, member: Cell, fact: Fact) -> impl Iterator<Item = &Gain> {
        let gives =
            move |gain: &&Gain| gain.fact == fact || fact.is_vouch() && gain.fact == Fact::ACCEPTED;
        self.gains[member.index()].iter().filter(gives)
    }

    /// How `node` came to hold `fact`. A vouch may have come with accepting.
    pub(super) fn learned(&self, node: Pos, fact: Fact) -> Option<&Gain> {
        self.gains(self.member(node), fact)
            .find(|gain| gain.nodes.holds(self.grid, self.block.tier - 1, node))
    }

    /// The round in which `node` came to hold `fact`.
    pub(crate) fn round_of(&self, node: Pos, fact: Fact) -> Option<u32> {
        self.learned(node, fact).map(Gain::round)
    }

    /// The side of the neighbour whose claim `node` accepted. The author has none.
    pub(crate) fn believed(&self, node: Pos) -> Option<Side> {
        self.learned(node, Fact::ACCEPTED)?
            .cause?
            .slot
            .teaches()
            .neighbour()
    }

    /// Whether any node of `member` ever holds `fact`.
    pub(crate) fn knows(&self, member: Cell, fact: Fact) -> bool {
        self.gains(member, fact).next().is_some()
    }

    /// The nodes of `member` that hold `fact` after `round`.
    pub(crate) fn holders(&self, member: Cell, fact: Fact, round: u32) -> NodeSet {
        let mut holders = NodeSet::default();
        let gains = self.gains(member, fact);
        for gain in gains.take_while(|gain| gain.round() <= round) {
            holders.absorb(&gain.nodes);
        }
        holders
    }

    /// Some node of `member` that holds `fact` in the end.
    pub(super) fn any_holder(&self, member: Cell, fact: Fact) -> Option<Pos> {
        self.holders(member, fact, u32::MAX)
            .any_node(self.grid, self.place(member))
    }

    /// The nodes of the block that have accepted after `round`.
    pub(crate) fn accepted(&self, round: u32) -> NodeSet {
        let n = self.grid.n;
        let share = |member| (member, self.holders(member, Fact::ACCEPTED, round));
        assemble(n, CellSet::whole(n).cells().map(share))
    }

    /// The nodes of `member` that stand on its `side`, those nearest the middle first.
    pub(super) fn border(&self, member: Cell, side: Side) -> Vec<Pos> {
        let rect = self.grid.rect(self.place(member));
        let mut line = rect;
        match side {
            Side::North => line.to.row = rect.from.row,
            Side::East => line.from.col = rect.to.col,
            Side::South => line.from.row = rect.to.row,
            Side::West => line.to.col = rect.from.col,
        }
        let mut nodes = Vec::from_iter(line.positions());
        nodes.sort_by_key(|node| node.distance(rect.centre()));
        nodes
    }

    /// The real links on which `member` has sent `slot` in the end.
    pub(super) fn edge(&self, member: Cell, slot: Slot) -> Edge {
        let senders = self.holders(member, slot.tells(), u32::MAX);
        senders.edge(self.grid.n, self.block.tier - 1, slot.side())
    }
}

/// The set of a block, from the shares of its members.
pub(super) fn assemble(n: u32, shares: impl Iterator<Item = (Cell, NodeSet)>) -> NodeSet {
    let mut whole = CellSet::EMPTY;
    let mut parts = Vec::new();
    for (member, share) in shares {
        if share.whole() == CellSet::whole(n) {
            whole.insert(member);
        } else {
            parts.push((member, share));
        }
    }
    NodeSet::new(whole, parts)
}
