//! Replays one topic in one block, and keeps the trace for the next question.

use std::sync::Arc;

use super::exchange::{Exchange, InFlight};
use super::probe::Probe;
use super::trace::{Hop, Trace};
use crate::engine::Stopped;
use crate::grid::{Edge, NodeSet, Place, Side};
use crate::protocol::{Fact, PacketCode, TopicCode};

/// The most that traces kept for reuse may weigh together: about 3 MiB.
const WEIGHT_LIMIT: usize = 50_000;

impl Probe<'_> {
    /// The links on which correct nodes have, in the end, sent `packet` to `block` from `side`.
    pub(super) fn final_edge(
        &self,
        block: Place,
        side: Side,
        packet: PacketCode,
    ) -> Result<Edge, Stopped> {
        let grid = self.rules.grid;
        let parent = self.rules.grid.parent(block);
        let Some(sender) = grid.sibling(block, side) else {
            return Ok(self
                .final_edge(parent, side, packet)?
                .part(grid.cell(block).lane(side))
                .clone());
        };
        let (slot, topic) = packet.as_local(side.opposite());
        Ok(self
            .final_trace(parent, topic)?
            .edge(grid.cell(sender), slot))
    }

    /// `topic` in `block`, with all that the rest of the grid ever sends there.
    pub(super) fn final_trace(
        &self,
        block: Place,
        topic: TopicCode,
    ) -> Result<Arc<Trace>, Stopped> {
        let edge = match topic.as_vote(self.rules.grid.n) {
            Some((side, _, packet)) => self.final_edge(block, side, packet)?,
            None => Edge::NONE,
        };
        self.trace(block, topic, edge)
    }

    /// `Source` in the block of `tier` that holds the source.
    pub(super) fn source_trace(&self, tier: u32) -> Result<Arc<Trace>, Stopped> {
        self.trace(self.rules.source_at(tier), TopicCode::SOURCE, Edge::NONE)
    }

    /// `topic` in `block`. For a vote, `edge` is where correct nodes have sent its packet so far.
    pub(super) fn trace(
        &self,
        block: Place,
        topic: TopicCode,
        edge: Edge,
    ) -> Result<Arc<Trace>, Stopped> {
        if let Some(known) = self.traces.borrow().get(&(block, topic, edge.clone())) {
            return Ok(known.clone());
        }
        let author = self
            .rules
            .grid
            .child(block, self.rules.author(block.tier - 1, topic));
        let (part, started) = match topic.as_vote(self.rules.grid.n) {
            Some((side, lane, packet)) => {
                let part = edge.part(lane);
                (part.clone(), self.hear(author, side, packet, part)?)
            }
            None => (Edge::NONE, self.source_accepted(author.tier)?),
        };
        let trace = Arc::new(Trace::run(self, block, topic, part, started)?);
        let mut traces = self.traces.borrow_mut();
        if traces.values().map(|known| known.weight).sum::<usize>() + trace.weight > WEIGHT_LIMIT {
            traces.clear();
        }
        traces.insert((block, topic, edge), trace.clone());
        Ok(trace)
    }
}

impl Trace {
    fn run(
        probe: &Probe,
        block: Place,
        topic: TopicCode,
        inlet: Edge,
        started: NodeSet,
    ) -> Result<Self, Stopped> {
        let mut trace = Self::new(probe.rules, block, topic, inlet);
        let mut exchange = Exchange::new(probe, block, topic, &started);
        trace.record(trace.author, Fact::ACCEPTED, started, None);
        let mut in_flight = exchange.forgeries()?;
        in_flight.extend(exchange.collect()?);
        let mut round = 0;
        while !in_flight.is_empty() {
            round += 1;
            for packet in &in_flight {
                let InFlight {
                    from,
                    slot,
                    ref edge,
                    ref heard,
                } = *packet;
                let hop = Hop {
                    round,
                    from,
                    slot,
                    forged: edge.is_none(),
                    heard: !heard.is_empty(),
                };
                let effect = exchange.deliver(packet);
                trace.hops.push(hop);
                trace.record(hop.to(), slot.teaches(), effect.told, Some(hop));
                trace.record(hop.to(), Fact::ACCEPTED, effect.convinced, Some(hop));
            }
            in_flight = exchange.collect()?;
        }
        probe.monitor.check().map(|()| trace)
    }
}
