//! Writes a cheap script for traitors that are already placed, a tier at a time.
//!
//! A *hearing* is a block receiving one packet across a border, which takes a quorum of votes. Its
//! price in packets is that of its cheapest quorum, and the price of a vote is that of spreading it
//! among the block's members. Each tier treats its members as single nodes. That is only nearly true,
//! so the script is a guess until the engine has run it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::spread::{Forgery, SpreadTask, Spreader, Spreading};
use crate::engine::Conduct;
use crate::grid::{Cell, CellSet, Grid, NodeSet, Place, Pos, Side};
use crate::protocol::{Forged, PacketCode, Rules, TopicCode};
use crate::solver::model::compiled::{normalised, single};
use crate::solver::model::problem::Problem;

/// The choices that make one script differ from another for the same traitors.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    /// Lanes beyond the quorum, by tier from the clusters up. A voter never hears its own forged vote.
    pub(super) spare_lanes: [u32; Grid::MAX_K as usize - 1],
    /// Every vote reaches all that it can.
    pub(super) thorough: bool,
    /// The liars also relay the lie, which is free.
    pub(super) relay: bool,
    /// Nobody forges `Source` in the source's own cluster, from where a lie would go everywhere.
    pub(super) outward: bool,
    /// Chooses among answers of the same price.
    pub(super) salt: u32,
}

/// The votes that make a hearing, by lane, and what they cost together.
struct PricedBallot {
    cost: u32,
    /// Enough of the block hears for it to act as one.
    strong: bool,
    votes: Vec<(u32, Rc<Spreading>)>,
}

pub(super) struct Scripter<'a> {
    rules: &'a Rules,
    traitors: &'a NodeSet,
    spreader: &'a mut Spreader,
    style: Style,
    liars: &'a [Pos],
    /// For a cluster, its liars. For a larger block, the members that hold or face one.
    active: FxHashMap<Place, CellSet>,
    hearings: FxHashMap<(Place, Side), Option<Rc<PricedBallot>>>,
    forged: Vec<Forged>,
}

impl<'a> Scripter<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        traitors: &'a NodeSet,
        liars: &'a [Pos],
        style: Style,
        spreader: &'a mut Spreader,
    ) -> Self {
        let grid = problem.grid;
        let mut active: FxHashMap<Place, CellSet> = FxHashMap::default();
        let mut mark = |member: Place| {
            let members = active.entry(grid.parent(member)).or_default();
            members.insert(grid.cell(member))
        };
        for liar in liars.iter().copied().map(Place::node) {
            mark(liar);
            let beside = Side::ALL.map(|side| grid.neighbour(liar, side));
            for near in beside.into_iter().flatten() {
                for tier in 1..grid.k {
                    mark(grid.holder(near.pos, tier));
                }
            }
        }
        Self {
            rules: &problem.rules,
            traitors,
            spreader,
            style,
            liars,
            active,
            hearings: FxHashMap::default(),
            forged: Vec::new(),
        }
    }

    /// The orders that fool as many as these liars seem able to.
    pub(super) fn lie(mut self) -> Conduct {
        let top = self.rules.grid.top();
        let mut reach = CellSet::EMPTY;
        if let Some(spreading) = self.source(top) {
            self.write(top, TopicCode::SOURCE, &spreading);
            reach = spreading.reach;
        }
        // A member too weak to pass the lie on can still be fooled in part.
        let author = self.rules.author(top.tier - 1, TopicCode::SOURCE);
        for member in (self.members(top) - reach).cells().filter(|_| top.tier > 1) {
            if member == author {
                let block = self.rules.grid.child(top, member);
                if let Some(spreading) = self.source(block) {
                    self.write(block, TopicCode::SOURCE, &spreading);
                }
                continue;
            }
            let forgeries = self.forgeries_at(top, member, false);
            let task = SpreadTask::by_forgery(CellSet::of(member), author, forgeries);
            if let Some(spreading) = self.spreader.solve(task) {
                self.write(top, TopicCode::SOURCE, &spreading);
            }
        }
        let mut conduct = Conduct {
            forged: self.forged.into(),
            ..Conduct::default()
        };
        if self.style.relay {
            conduct.relays = self.liars.to_vec();
        }
        normalised(conduct)
    }

    /// The packets that spread one topic in one block.
    pub(super) fn topic(mut self, block: Place, topic: TopicCode) -> Vec<Forged> {
        let spreading = match topic.as_vote(self.rules.grid.n) {
            Some((side, lane, _)) => self.vote(block, side, lane),
            None => self.source(block),
        };
        if let Some(spreading) = spreading {
            self.write(block, topic, &spreading);
        }
        self.forged
    }

    fn members(&self, block: Place) -> CellSet {
        self.active.get(&block).copied().unwrap_or_default()
    }

    /// Whether `members` are enough of a block for it to act as one: about half.
    fn is_most(&self, members: CellSet) -> bool {
        2 * members.count() >= self.rules.grid.n.pow(2) - self.rules.quorum
    }

    /// The members of `block` that pass the lie on as the protocol says.
    fn followers(&self, block: Place) -> CellSet {
        let whole = CellSet::whole(self.rules.grid.n);
        match block.tier {
            1 if self.style.relay => {
                (whole - self.traitors.within(self.rules.grid, block)) | self.members(block)
            }
            1 => whole - self.traitors.within(self.rules.grid, block),
            _ => whole,
        }
    }

    /// The cheapest way to spread `Source` in `block`, which holds the source.
    fn source(&mut self, block: Place) -> Option<Rc<Spreading>> {
        if self.style.outward && block.tier == 1 {
            return None;
        }
        let below = self.rules.source_at(block.tier - 1);
        let start = (block.tier > 1).then(|| self.source(below)).flatten();
        let start = start
            .filter(|spreading| self.is_most(spreading.reach))
            .map(|spreading| spreading.cost);
        self.spread(block, self.rules.grid.cell(below), start, true)
    }

    /// The cheapest way to spread the vote of one lane in `block`.
    fn vote(&mut self, block: Place, side: Side, lane: u32) -> Option<Rc<Spreading>> {
        let grid = self.rules.grid;
        let author = Cell::on_side(grid.n, side, lane);
        let voter = grid.child(block, author);
        let start = match block.tier {
            1 => {
                let facing = grid.neighbour(voter, side)?;
                let smuggled = self.members(grid.parent(facing)).has(grid.cell(facing));
                (smuggled && self.followers(block).has(author)).then_some(1)
            }
            _ if !self.members(block).has(author) => None,
            _ => self
                .hearing(voter, side)
                .filter(|hearing| hearing.strong)
                .map(|hearing| hearing.cost),
        };
        self.spread(block, author, start, self.style.thorough)
    }

    fn spread(
        &mut self,
        block: Place,
        author: Cell,
        start: Option<u32>,
        thorough: bool,
    ) -> Option<Rc<Spreading>> {
        let mut forgeries = Vec::new();
        for member in self.members(block).cells() {
            match block.tier {
                1 => forgeries.extend(Forgery::each(member, self.rules.slots_of(member), 1)),
                _ => forgeries.extend(self.forgeries_at(block, member, true)),
            }
        }
        // The order decides among answers of one price. Inside a cluster that seldom matters, and
        // a fixed order lets the spreader remember more answers.
        if block.tier > 1 || block.tier == self.rules.grid.k {
            let turn = forgeries.len() * (self.style.salt % 8) as usize / 8;
            forgeries.rotate_left(turn);
        }
        self.spreader.solve(SpreadTask {
            followers: self.followers(block),
            author,
            start,
            forgeries,
            thorough,
        })
    }

    /// The packets that `member` can be made to hear from its siblings.
    fn forgeries_at(&mut self, block: Place, member: Cell, only_strong: bool) -> Vec<Forgery> {
        let grid = self.rules.grid;
        let mut forgeries = Vec::new();
        for side in Side::ALL {
            let Some(sender) = member.checked_move(grid.n, side.offset()) else {
                continue;
            };
            let Some(hearing) = self.hearing(grid.child(block, member), side) else {
                continue;
            };
            if hearing.strong || !only_strong {
                let slots = self.rules.slots_of(sender).towards(side.opposite());
                forgeries.extend(Forgery::each(sender, slots, hearing.cost));
            }
        }
        forgeries
    }

    /// The cheapest way to make `block` hear a packet from `side`. The price is the same for any
    /// packet.
    fn hearing(&mut self, block: Place, side: Side) -> Option<Rc<PricedBallot>> {
        if let Some(known) = self.hearings.get(&(block, side)) {
            return known.clone();
        }
        let n = self.rules.grid.n;
        let quorum = self.rules.quorum;
        self.rules.grid.neighbour(block, side)?;
        let mut votes: Vec<_> = (0..n)
            .filter_map(|lane| Some((lane, self.vote(block, side, lane)?)))
            .collect();
        // The corner lanes come last, since their voters also serve another side.
        let turn = |lane: u32| (lane == 0 || lane == n - 1, (lane + self.style.salt / 8) % n);
        votes.sort_by_key(|(lane, vote)| (!self.is_most(vote.reach), vote.cost, turn(*lane)));
        votes.truncate((quorum + self.style.spare_lanes[block.tier as usize - 1]) as usize);
        let heard = CellSet::in_at_least(quorum, votes.iter().map(|(_, vote)| vote.reach));
        let cost = votes.iter().map(|(_, vote)| vote.cost).sum();
        let hearing = (!heard.is_empty()).then(|| {
            Rc::new(PricedBallot {
                cost,
                strong: self.is_most(heard),
                votes,
            })
        });
        self.hearings.insert((block, side), hearing.clone());
        hearing
    }

    /// Adds the packets that `spreading` stands for, going down the tiers to real nodes.
    fn write(&mut self, block: Place, topic: TopicCode, spreading: &Spreading) {
        let grid = self.rules.grid;
        let author = grid.child(block, self.rules.author(block.tier - 1, topic));
        match topic.as_vote(grid.n) {
            _ if !spreading.started => {}
            Some((side, _, packet)) if block.tier == 1 => {
                let liar = grid.neighbour(author, side);
                let by = liar.expect("a liar faces the voter").pos;
                let side = side.opposite();
                self.forged.push(Forged::Cross { by, side, packet });
            }
            Some((side, _, packet)) => self.write_hearing(author, side, packet),
            None => {
                let below = self.source(author).expect("the start was priced");
                self.write(author, topic, &below);
            }
        }
        for &forgery in &spreading.forgeries {
            if block.tier == 1 {
                let by = grid.child(block, forgery.sender).pos;
                self.forged.push(single(by, topic, forgery.slot));
            } else {
                let hearer = grid.child(block, forgery.receiver());
                let packet = PacketCode::local(forgery.slot, topic);
                self.write_hearing(hearer, forgery.slot.side().opposite(), packet);
            }
        }
    }

    fn write_hearing(&mut self, block: Place, side: Side, packet: PacketCode) {
        let hearing = self.hearing(block, side).expect("the hearing was priced");
        for (lane, vote) in &hearing.votes {
            let topic = TopicCode::vote(self.rules.grid.n, side, *lane, packet);
            self.write(block, topic, vote);
        }
    }
}
