//! A cluster with traitors in it or forged packets coming at it.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::pattern::Pattern;
use super::region::Block;
use crate::engine::Watch;
use crate::grid::{Board, Cell, Edge, Side};
use crate::protocol::{PacketCode, Rules, Slots, TopicCode};

/// What `Send`s do to the votes on one packet from one side.
#[derive(Default)]
struct Tampering {
    /// Lanes on which a traitor next door sends it.
    lanes: u16,
    /// By lane, the claims and vouches forged for that lane's vote.
    votes: Vec<(u32, Cell, Slots)>,
    /// The last answer, since a packet is usually asked about again on the same lanes.
    last: std::cell::Cell<Option<(u16, Board)>>,
}

#[derive(Default)]
pub(crate) struct Cluster {
    pub(crate) traitors: Board,
    pub(crate) relays: Board,
    pub(crate) flooders: Board,
    /// By side, the lanes that face a flooder next door.
    pub(crate) flooded_lanes: [u16; 4],
    forged_source: Vec<(Cell, Slots)>,
    tampered: FxHashMap<(Side, PacketCode), Tampering>,
    pattern: OnceCell<Rc<Pattern>>,
    restless: OnceCell<bool>,
}

impl Cluster {
    pub(crate) fn forge(&mut self, n: u32, sender: Cell, topic: TopicCode, slots: Slots) {
        match topic.as_vote(n) {
            None => self.forged_source.push((sender, slots)),
            Some((side, lane, packet)) => {
                self.tampered.entry((side, packet)).or_default().votes.push((lane, sender, slots));
            }
        }
    }

    pub(crate) fn smuggle(&mut self, side: Side, lane: u32, packet: PacketCode) {
        self.tampered.entry((side, packet)).or_default().lanes |= 1 << lane;
    }

    fn pattern(&self, rules: &Rules) -> &Pattern {
        let followers = || (Board::whole(rules.grid.n) - self.traitors) | self.relays;
        self.pattern.get_or_init(|| Pattern::shared(rules, followers(), self.flooders))
    }

    /// Who accepts `Source`, in the cluster that holds the source.
    pub(crate) fn spread_source(&self, rules: &Rules, started: bool) -> Board {
        let forged = self.forged_source.iter().copied();
        self.pattern(rules).spread(rules.author(0, TopicCode::SOURCE), started, Board::EMPTY, forged)
    }

    /// Who hears a packet that no `Send` names, when correct nodes send it on `lanes`.
    #[inline]
    pub(super) fn hear_unnamed(&self, rules: &Rules, side: Side, lanes: u16) -> Board {
        self.pattern(rules).hear(side, lanes | self.flooded_lanes[side as usize])
    }

    fn hear_tampered(&self, rules: &Rules, side: Side, lanes: u16, tampering: &Tampering) -> Board {
        let lanes = lanes | tampering.lanes;
        if let Some((_, heard)) = tampering.last.get().filter(|(known, _)| *known == lanes) {
            return heard;
        }
        let (pattern, n) = (self.pattern(rules), rules.grid.n);
        let votes = (0..n).map(|lane| {
            let started = lanes >> lane & 1 == 1;
            let plain = pattern.vote(side, lane, started);
            let forged = tampering.votes.iter().filter(|vote| vote.0 == lane).map(|vote| (vote.1, vote.2));
            let voter = Cell::on_side(n, side, lane);
            // Forgeries cannot add to a vote that everyone accepts anyway.
            match (pattern.followers - plain - Board::of(voter)).is_empty() || forged.clone().next().is_none()
            {
                true => plain,
                false => pattern.spread(voter, started, plain, forged),
            }
        });
        let heard = Board::in_at_least(rules.quorum, votes);
        tampering.last.set(Some((lanes, heard)));
        heard
    }
}

impl Block for Cluster {
    type Members = Board;
    const TIER: u32 = 1;

    #[inline]
    fn hear(&self, rules: &Rules, side: Side, packet: PacketCode, edge: &Edge, _: &Watch) -> Board {
        match self.tampered.get(&(side, packet)) {
            None => self.hear_unnamed(rules, side, edge.lanes(rules.grid.n)),
            Some(tampering) => self.hear_tampered(
                rules,
                side,
                edge.lanes(rules.grid.n) | self.flooded_lanes[side as usize],
                tampering,
            ),
        }
    }

    fn is_restless(&self, rules: &Rules) -> bool {
        *self.restless.get_or_init(|| {
            let unprompted = |side: Side| !self.hear_unnamed(rules, side, 0).is_empty();
            let flooded = !self.flooders.is_empty() || self.flooded_lanes != [0; 4];
            !self.tampered.is_empty() || flooded && Side::ALL.into_iter().any(unprompted)
        })
    }

    fn clean_hears(rules: &Rules, edge: &Edge) -> bool {
        edge.has_quorum(rules.quorum)
    }

    fn edge(n: u32, members: &Board, side: Side) -> Edge {
        Edge::new(n, members.lanes(n, side), [])
    }

    fn same(a: &Board, b: &Board) -> bool {
        a == b
    }
}
