//! From a packet that a node never heard, to the lanes that were missing.

use std::collections::BTreeSet;

use super::suspects::{served, suspects};
use super::walk::Walk;
use crate::engine::Stopped;
use crate::explain::words::{listed, packet_words};
use crate::explain::{Arrow, Ballot, Diagram, Lane, Trace};
use crate::grid::{Cell, Edge, Place, Pos, Side};
use crate::protocol::{PacketCode, Slot};
use crate::words::plural;

/// How many tampered blocks, and packets in each, are searched for the nearest miss.
const MISSES_TRIED: usize = 4;

impl Walk<'_> {
    /// Why `node` did not hear `slot` from the cluster or district `from`.
    pub(super) fn unheard(
        &mut self,
        trace: &Trace,
        from: Cell,
        slot: Slot,
        node: Pos,
    ) -> Result<(), Stopped> {
        let block = trace.place(trace.member(node));
        let side = slot.side().opposite();
        let ballot = Ballot::of(
            self.probe,
            block,
            side,
            PacketCode::local(slot, trace.topic),
            trace.edge(from, slot),
        )?;
        let grid = self.probe.rules.grid;
        let sender = trace.place(from);
        let centre = slot.centre().map(|offset| from.moved(offset));
        let mut link = self.end_of(trace);
        link.arrows.push(Arrow {
            from,
            side: slot.side(),
            centre,
            forged: !trace.knows(from, slot.tells()),
            heard: false,
        });
        let packet = packet_words(grid, block, side, ballot.packet);
        let sentence = format!("The {packet} from {sender} reached node {node} on too few lanes.");
        self.say(trace.member(node), link, sentence);
        self.count_lanes(&ballot, node);
        let cast = ballot
            .lanes
            .iter()
            .filter(|lane| **lane != Lane::Empty)
            .count() as u32;
        if cast >= self.probe.rules.quorum || !trace.knows(from, slot.tells()) {
            return self.lost_vote(&ballot, node);
        }
        let border = trace.border(from, slot.side());
        let mute: Vec<_> = border
            .into_iter()
            .filter(|&node| trace.learned(node, slot.tells()).is_none())
            .collect();
        let (traitors, unaware): (Vec<_>, Vec<_>) = mute
            .iter()
            .partition(|&&node| self.probe.is_deaf(Place::node(node)));
        let reasons = [
            (!traitors.is_empty())
                .then(|| format!("{} kept quiet", plural(traitors.len() as u64, "traitor"))),
            (!unaware.is_empty())
                .then(|| format!("{} never had it", plural(unaware.len() as u64, "node"))),
        ];
        let members = Vec::from_iter(
            mute.iter()
                .map(|&node| grid.cell(grid.holder(node, sender.tier - 1))),
        );
        let Some(&first) = members.first() else {
            return self.lost_vote(&ballot, node);
        };
        let holders = trace.holders(from, slot.tells(), u32::MAX);
        let inside = Diagram::of_block(self.probe, sender)
            .heard_by(grid, &holders)
            .crossing(members);
        let reasons = listed(&Vec::from_iter(reasons.into_iter().flatten()));
        self.say(
            first,
            inside,
            format!("On the {} side of {sender}, {reasons}.", slot.side()),
        );
        match unaware.first() {
            None => Ok(()),
            Some(&node) if slot.tells().is_vouch() => self.unvouched(trace, node, slot.tells()),
            Some(&node) => self.unconvinced(trace, node),
        }
    }

    /// Why `node`, which is part of the author, did not start the topic.
    pub(super) fn unstarted(&mut self, trace: &Trace, node: Pos) -> Result<(), Stopped> {
        let author = trace.place(trace.author);
        match (trace.topic.as_vote(self.probe.rules.grid.n), author.tier) {
            (_, 0) => {
                let sentence = format!("{author} ignores all that is said in its own name.");
                self.say(trace.author, self.end_of(trace), sentence);
                Ok(())
            }
            (None, _) => {
                let sentence =
                    format!("{author} holds the source, so it goes by what spreads inside it.");
                self.say(trace.author, self.end_of(trace), sentence);
                self.unconvinced(&*self.probe.source_trace(author.tier)?, node)
            }
            (Some((side, _, packet)), _) => {
                let ballot = Ballot::of(self.probe, author, side, packet, trace.inlet.clone())?;
                self.count_lanes(&ballot, node);
                self.lost_vote(&ballot, node)
            }
        }
    }

    pub(super) fn count_lanes(&mut self, ballot: &Ballot, node: Pos) {
        let rules = self.probe.rules;
        let Ballot {
            block,
            side,
            packet,
            ..
        } = ballot;
        let sentence = format!(
            "Node {node} counted {} for a {} from the {side}, and needed {}.",
            plural(ballot.tally(node, u32::MAX).into(), "vote"),
            packet_words(rules.grid, *block, *side, *packet),
            rules.quorum
        );
        self.say(
            ballot.votes[0].member(node),
            Diagram::of_ballot(self.probe, ballot, node),
            sentence,
        );
    }

    /// Follows one vote that was cast or forged, and that `node` did not count.
    pub(super) fn lost_vote(&mut self, ballot: &Ballot, node: Pos) -> Result<(), Stopped> {
        let is_missed = |lane: &usize| {
            ballot.lanes[*lane] != Lane::Empty && !ballot.counts(*lane, node, u32::MAX)
        };
        let promise = |lane: &usize| {
            let vote = &ballot.votes[*lane];
            (
                vote.member(node) != vote.author,
                vote.is_started(),
                vote.hops.len(),
            )
        };
        let Some(lane) = (0..ballot.lanes.len())
            .filter(is_missed)
            .max_by_key(promise)
        else {
            let empty = ballot
                .votes
                .iter()
                .zip(&ballot.lanes)
                .filter(|(_, lane)| **lane == Lane::Empty);
            let voters = Vec::from_iter(empty.map(|(vote, _)| vote.author));
            let sentence = format!(
                "On the other {}, nothing was sent or forged.",
                plural(voters.len() as u64, "lane")
            );
            let diagram = Diagram::of_ballot(self.probe, ballot, node).crossing(voters);
            self.say(ballot.votes[0].member(node), diagram, sentence);
            return Ok(());
        };
        let vote = &ballot.votes[lane];
        let voter = vote.place(vote.author);
        match ballot.lanes[lane] {
            Lane::Lost if voter.tier == 0 => {
                let sentence = format!(
                    "It did come on lane {lane}, but {} cast no vote.",
                    self.name(voter)
                );
                self.say(
                    vote.author,
                    Diagram::of_ballot(self.probe, ballot, node),
                    sentence,
                );
                Ok(())
            }
            Lane::Lost => self.unconvinced(vote, self.probe.spokesman(voter)),
            _ => self.unconvinced(vote, node),
        }
    }

    /// The forged ballot near `node` that came closest to a quorum: its best tally, and who counted that.
    pub(super) fn nearest_miss(&self, node: Pos) -> Result<Option<(u32, Pos, Ballot)>, Stopped> {
        let probe = self.probe;
        let grid = self.probe.rules.grid;
        for tier in (1..grid.k).rev() {
            let forged = probe
                .conduct
                .forged
                .iter()
                .filter_map(|forged| Some(served(grid, *forged, tier)?.at));
            let reached =
                |flooder: &Pos| Side::ALL.map(|side| grid.neighbour(Place::node(*flooder), side));
            let flooded = probe
                .conduct
                .floods
                .iter()
                .flat_map(reached)
                .flatten()
                .map(|next| grid.holder(next.pos, tier));
            let mut blocks = Vec::from_iter(forged.chain(flooded).collect::<BTreeSet<_>>());
            blocks.sort_by_key(|block| grid.rect(*block).centre().distance(node));
            let mut best: Option<(u32, Pos, Ballot)> = None;
            for block in blocks.into_iter().take(MISSES_TRIED) {
                for (side, packet) in suspects(probe, block).into_iter().take(MISSES_TRIED) {
                    let ballot = Ballot::of(probe, block, side, packet, Edge::NONE)?;
                    let witness = ballot
                        .best_listener()
                        .unwrap_or_else(|| probe.spokesman(block));
                    let tally = ballot.tally(witness, u32::MAX);
                    let is_miss = tally < probe.rules.quorum
                        && ballot.lanes.iter().any(|lane| *lane != Lane::Empty);
                    if is_miss && best.as_ref().is_none_or(|best| tally > best.0) {
                        best = Some((tally, witness, ballot));
                    }
                }
            }
            if best.is_some() {
                return Ok(best);
            }
        }
        Ok(None)
    }
}
