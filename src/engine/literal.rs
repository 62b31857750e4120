//! The referee: every packet between real nodes, one at a time. The network is asynchronous
//! (section 2.1), so they may come in any order.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Adversary, Conduct, Outcome};
use crate::grid::{NodeSet, Place, Side};
use crate::protocol::{Forged, Nodes, PacketCode, Rules, Transit, Value};
use crate::words::figure;

const MEMORY_LIMIT: u64 = 4 << 30;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Delivery {
    /// The newest packet first, which keeps the work in the cache.
    Fixed,
    /// Any packet in flight may be next.
    Random(u64),
}

#[derive(Debug)]
pub(crate) struct LiteralRun {
    pub(crate) outcome: Outcome,
    /// Packets put on real links, by anyone.
    pub(crate) delivered: u64,
}

/// The bytes that a refused run would need.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TooLarge {
    #[error(
        "the literal engine would need {} GiB for this grid, past its limit of {} GiB (it takes G_3 up to n: 6, and G_4 at n: 3); the folded engine gives the same result",
        figure(.0.div_ceil(1 << 30)), MEMORY_LIMIT >> 30
    )]
    ForTheLimit(u64),
    #[error(
        "the literal engine needs {} MiB for this grid, which the system will not give; the folded engine gives the same result",
        figure(.0 >> 20)
    )]
    ForTheSystem(u64),
}

pub(crate) fn run(
    rules: &Rules,
    adversary: &Adversary,
    delivery: Delivery,
) -> Result<LiteralRun, TooLarge> {
    let footprint = Nodes::footprint(rules);
    if footprint > MEMORY_LIMIT {
        return Err(TooLarge::ForTheLimit(footprint));
    }
    // Asking first turns a failed allocation, which would abort, into an error.
    let reserve = |bytes| {
        std::hint::black_box(&mut Vec::<u8>::new())
            .try_reserve_exact(bytes)
            .is_ok()
    };
    if !usize::try_from(footprint).is_ok_and(reserve) {
        return Err(TooLarge::ForTheSystem(footprint));
    }
    let mut truth = NodeSet::default();
    let mut lies = Vec::new();
    let mut delivered = 0;
    // Values never interact, so each can have the network to itself.
    for (value, conduct) in adversary.values() {
        let mut network = Network::new(rules, &adversary.traitors, conduct);
        delivered += network.run(rules, value == Value::Truth, conduct, delivery);
        let believers = NodeSet::of_nodes(rules.grid, network.nodes.accepted().iter().copied());
        match value {
            Value::Truth => truth = believers,
            Value::Lie(words) => lies.push((words, believers)),
        }
    }
    Ok(LiteralRun {
        outcome: Outcome::new(rules.grid, &adversary.traitors, &truth, lies),
        delivered,
    })
}

struct Network {
    nodes: Nodes,
    /// By node number: the traitors that do not run the protocol for this value.
    deaf: Vec<bool>,
    in_flight: Vec<Transit>,
}

impl Network {
    fn new(rules: &Rules, traitors: &NodeSet, conduct: &Conduct) -> Self {
        let grid = rules.grid;
        let nodes = Nodes::new(*rules);
        let mut deaf = vec![false; grid.nodes() as usize];
        for traitor in traitors.positions(grid) {
            deaf[nodes.number(traitor)] = true;
        }
        for &relay in &conduct.relays {
            deaf[nodes.number(relay)] = false;
        }
        Self {
            nodes,
            deaf,
            in_flight: Vec::new(),
        }
    }

    fn run(&mut self, rules: &Rules, is_truth: bool, conduct: &Conduct, delivery: Delivery) -> u64 {
        /// Floods are let in a few at a time, so that thousands of them fit in memory.
        const FLOOD_BATCH: usize = 8;
        if is_truth {
            self.nodes.start(&mut self.in_flight);
        }
        for forged in &conduct.forged {
            match *forged {
                Forged::Cross { by, side, packet } => {
                    self.in_flight.push(self.nodes.transit(by, side, packet))
                }
                Forged::Local { by, topic, slots } => {
                    self.in_flight.extend(slots.iter().map(|slot| {
                        self.nodes
                            .transit(by, slot.side(), PacketCode::local(slot, topic))
                    }))
                }
            }
        }
        let mut delivered = 0;
        for (index, &traitor) in conduct.floods.iter().enumerate() {
            for side in Side::ALL {
                let packets = rules.packets(Place::node(traitor), side).into_iter();
                self.in_flight
                    .extend(packets.map(|packet| self.nodes.transit(traitor, side, packet)));
            }
            if (index + 1) % FLOOD_BATCH == 0 {
                delivered += self.drain(delivery);
            }
        }
        delivered + self.drain(delivery)
    }

    fn drain(&mut self, delivery: Delivery) -> u64 {
        match delivery {
            Delivery::Fixed => self.drain_by(Vec::pop),
            Delivery::Random(seed) => {
                let mut rng = ChaCha8Rng::seed_from_u64(seed);
                self.drain_by(|flying| {
                    (!flying.is_empty())
                        .then(|| flying.swap_remove(rng.random_range(0..flying.len())))
                })
            }
        }
    }

    fn drain_by(&mut self, mut next: impl FnMut(&mut Vec<Transit>) -> Option<Transit>) -> u64 {
        let mut delivered = 0;
        while let Some(packet) = next(&mut self.in_flight) {
            delivered += 1;
            if !self.nodes.is_old_news(packet) && !self.deaf[self.nodes.receiver_number(packet)] {
                self.nodes.receive(packet, &mut self.in_flight);
            }
        }
        delivered
    }
}
