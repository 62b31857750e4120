//! Replays one topic in one block, and keeps the trace for the next question.

use std::sync::Arc;

use super::exchange::Exchange;
use super::probe::Probe;
use super::trace::{Hop, Trace};
use crate::engine::Stopped;
use crate::grid::{Edge, NodeSet};
use crate::protocol::{Broadcast, Fact, Hearing};

/// The most that traces kept for reuse may weigh together: about 3 MiB.
const WEIGHT_LIMIT: usize = 50_000;

impl Probe<'_> {
    /// The links on which correct nodes have, in the end, sent the packet of `hearing`.
    pub(super) fn final_edge(&self, hearing: Hearing) -> Result<Edge, Stopped> {
        let grid = self.rules.grid;

        let Some(slot) = hearing.slot(grid) else {
            // It comes from outside the parent, over one lane of the parent's own side.
            let (ballot, lane) = hearing.ballot(grid);
            return Ok(self.final_edge(ballot)?.part(lane).clone());
        };
        let trace = self.final_trace(hearing.broadcast(grid))?;
        Ok(trace.edge(grid.cell(hearing.sender(grid)), slot))
    }

    /// The replay of `about`, with all that the rest of the grid ever sends to its block.
    pub(super) fn final_trace(&self, about: Broadcast) -> Result<Arc<Trace>, Stopped> {
        let edge = match about.serves(self.rules.grid) {
            Some((hearing, _)) => self.final_edge(hearing)?,
            None => Edge::NONE,
        };
        self.trace(about, &edge)
    }

    /// The replay of `Source` in the block of `tier` that holds the source.
    pub(super) fn source_trace(&self, tier: u32) -> Result<Arc<Trace>, Stopped> {
        self.trace(Broadcast::source(self.rules.source_at(tier)), &Edge::NONE)
    }

    /// The replay of each lane's vote on a packet that correct nodes have sent over `edge`.
    pub(super) fn vote_traces(
        &self,
        hearing: Hearing,
        edge: &Edge,
    ) -> Result<Vec<Arc<Trace>>, Stopped> {
        let grid = self.rules.grid;
        (0..grid.n)
            .map(|lane| self.trace(hearing.vote(grid, lane), edge))
            .collect()
    }

    /// The replay of `about`. For a vote, `edge` is where correct nodes have sent its packet so far.
    pub(super) fn trace(&self, about: Broadcast, edge: &Edge) -> Result<Arc<Trace>, Stopped> {
        let grid = self.rules.grid;
        let key = (about, edge.clone());
        if let Some(known) = self.traces.borrow().get(&key) {
            return Ok(known.clone());
        }
        let (inlet, started) = match about.serves(grid) {
            Some((hearing, lane)) => {
                let inlet = edge.part(lane);
                let started = self.hear(hearing.by_voter(grid, lane), inlet)?;
                (inlet.clone(), started)
            }
            None => (Edge::NONE, self.source_accepted(about.block.tier - 1)?),
        };
        let trace = Arc::new(Trace::run(self, about, inlet, started)?);
        let mut traces = self.traces.borrow_mut();
        if traces.values().map(|known| known.weight).sum::<usize>() + trace.weight > WEIGHT_LIMIT {
            traces.clear();
        }
        traces.insert(key, trace.clone());
        Ok(trace)
    }
}

impl Trace {
    fn run(
        probe: &Probe,
        about: Broadcast,
        inlet: Edge,
        started: NodeSet,
    ) -> Result<Self, Stopped> {
        let mut trace = Self::new(probe.rules, about, inlet);
        let mut exchange = Exchange::new(probe, about, &started);
        trace.record(trace.author, Fact::ACCEPTED, started, None);
        let mut in_flight = exchange.forgeries()?;
        in_flight.extend(exchange.collect()?);
        let mut round = 0;
        while !in_flight.is_empty() {
            round += 1;
            for packet in &in_flight {
                let hop = Hop {
                    round,
                    from: packet.from,
                    slot: packet.slot,
                    forged: packet.edge.is_none(),
                    heard: !packet.heard.is_empty(),
                };
                let effect = exchange.deliver(packet);
                trace.hops.push(hop);
                trace.record(hop.to(), hop.slot.teaches(), effect.told, Some(hop));
                trace.record(hop.to(), Fact::ACCEPTED, effect.convinced, Some(hop));
            }
            in_flight = exchange.collect()?;
        }
        probe.monitor.check().map(|()| trace)
    }
}
