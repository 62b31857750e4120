//! The steps that tell why a node never heard a packet from another block: which votes it lacked, and why.

use super::walk::Walk;
use crate::engine::Stopped;
use crate::explain::{Arrow, Ballot, Diagram, Lane, Trace};
use crate::grid::{Cell, CellSet, Place, Pos};
use crate::protocol::Slot;
use crate::words::{listed, plural};

impl Walk<'_> {
    /// Why `node` did not hear `slot` from the cluster or district `from`.
    pub(super) fn unheard(
        &mut self,
        trace: &Trace,
        from: Cell,
        slot: Slot,
        node: Pos,
    ) -> Result<(), Stopped> {
        let rules = self.probe.rules;
        let hearing = trace.hearing(from, slot);
        let ballot = Ballot::of(self.probe, hearing, &trace.edge(from, slot))?;
        let is_forged = !trace.knows(from, slot.tells());
        let mut link = self.end_of(trace);
        link.arrows.push(Arrow {
            from,
            side: slot.side(),
            centre: slot.centre().map(|offset| from.moved(offset)),
            forged: is_forged,
            heard: false,
        });
        let packet = &ballot.packet;
        let sender = trace.place(from);
        let sentence = format!("The {packet} from {sender} reached node {node} on too few lanes.");
        self.say(trace.member(node), link, sentence).is_lead_in = true;
        self.count_lanes(&ballot, node);
        let mut mute = trace.border(from, slot.side());
        mute.retain(|&node| trace.learned(node, slot.tells()).is_none());
        let is_sent_enough = ballot.used_lanes().count() >= rules.quorum as usize;
        if is_forged || is_sent_enough || mute.is_empty() {
            self.lost_vote(&ballot, node)
        } else {
            self.unsent(trace, from, slot, &mute)
        }
    }

    /// Why the `mute` nodes on the border of `from`, of which there are some, did not send `slot`.
    fn unsent(
        &mut self,
        trace: &Trace,
        from: Cell,
        slot: Slot,
        mute: &[Pos],
    ) -> Result<(), Stopped> {
        let grid = self.probe.rules.grid;
        let sender = trace.place(from);
        let (traitors, unaware): (Vec<Pos>, Vec<Pos>) = mute
            .iter()
            .partition(|&&node| self.probe.is_deaf(Place::node(node)));
        let mut reasons = Vec::new();
        if !traitors.is_empty() {
            reasons.push(plural(traitors.len() as u64, "traitor") + " kept quiet");
        }
        if !unaware.is_empty() {
            reasons.push(plural(unaware.len() as u64, "node") + " never had it");
        }
        let member = |&node: &Pos| grid.cell(grid.holder(node, sender.tier - 1));
        let inside = Diagram::of_block(self.probe, sender)
            .heard_by(grid, &trace.holders(from, slot.tells(), u32::MAX))
            .crossing(mute.iter().map(member));
        let sentence = format!(
            "On the {} side of {sender}, {}.",
            slot.side().to_string().to_lowercase(),
            listed(&reasons)
        );
        self.say(member(&mute[0]), inside, sentence);
        match unaware.first() {
            None => Ok(()),
            Some(&node) if slot.tells().is_vouch() => self.unvouched(trace, node, slot.tells()),
            Some(&node) => self.unconvinced(trace, node),
        }
    }

    /// Why `node`, which is part of the author, did not start the topic.
    pub(super) fn unstarted(&mut self, trace: &Trace, node: Pos) -> Result<(), Stopped> {
        let author = trace.place(trace.author);
        match (trace.crossing(), author.tier) {
            (_, 0) => {
                let sentence = format!("{author} ignores all that is said in its own name.");
                self.say(trace.author, self.end_of(trace), sentence);
                Ok(())
            }
            (None, _) => {
                let sentence =
                    format!("{author} holds the source, so it goes by what spreads inside it.");
                self.say(trace.author, self.end_of(trace), sentence)
                    .is_lead_in = true;
                self.unconvinced(&*self.probe.source_trace(author.tier)?, node)
            }
            (Some(crossing), _) => {
                let ballot = Ballot::of(self.probe, crossing, &trace.inlet)?;
                self.count_lanes(&ballot, node);
                self.lost_vote(&ballot, node)
            }
        }
    }

    /// Says how far `node` was from a quorum.
    pub(super) fn count_lanes(&mut self, ballot: &Ballot, node: Pos) {
        let rules = self.probe.rules;
        let kind = ballot.packet.split(' ').next().unwrap_or_default();
        let sentence = format!(
            "In {}, node {node} counted {} for a {kind} from the {}, and needed {}.",
            ballot.block,
            plural(ballot.count.total(node).into(), "vote"),
            ballot.side.to_string().to_lowercase(),
            rules.quorum
        );
        self.say_of_ballot(ballot, node, sentence);
    }

    /// Follows one vote that was cast or forged, and that `node` did not count.
    pub(super) fn lost_vote(&mut self, ballot: &Ballot, node: Pos) -> Result<(), Stopped> {
        // The vote that got furthest has the most to tell.
        let progress = |&lane: &usize| {
            let vote = &ballot.votes[lane];
            (
                vote.member(node) != vote.author,
                vote.is_started(),
                vote.hops.len(),
            )
        };
        let missed = ballot
            .used_lanes()
            .filter(|&lane| !ballot.count.has(lane, node));
        let Some(lane) = missed.max_by_key(progress) else {
            let voters: CellSet = (ballot.votes.iter().zip(&ballot.lanes))
                .filter(|(_, lane)| **lane == Lane::Empty)
                .map(|(vote, _)| vote.author)
                .collect();
            let lanes = plural(voters.count().into(), "lane");
            let sentence = format!("On the other {lanes}, nothing was sent or forged.");
            self.say_of_ballot(ballot, node, sentence).diagram.crossed |= voters;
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
                let diagram = Diagram::of_ballot(self.probe, ballot, node);
                self.say(vote.author, diagram, sentence);
                Ok(())
            }
            Lane::Lost => self.unconvinced(vote, self.probe.typical_node(voter)),
            _ => self.unconvinced(vote, node),
        }
    }
}
