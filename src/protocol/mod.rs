//! The paper's broadcast protocol (BP), as nine rules with no I/O (`docs/protocol.md`). [`zone`] has
//! the Control Zone Protocol, which is the BP of G_1. [`macro_channel`] and [`macroscopic`] make the
//! BP of G_(k+1) from that of G_k. [`node`] is the automaton that runs all three.
//!
//! The hypotheses (section 2.1): links are asynchronous but lose nothing, and a receiver knows the
//! sender. The protocol is *accumulative* (proof of Theorem 1): nodes only ever add to what they
//! know, so the end state does not depend on the order of delivery.

mod hearing;
mod macro_channel;
mod macroscopic;
mod node;
mod packet;
mod rules;
mod slot;
mod wire;
pub(crate) mod zone;

pub(crate) use hearing::{Broadcast, Hearing};
pub(crate) use node::{Nodes, Transit};
pub(crate) use packet::{Packet, Topic, Value};
pub(crate) use rules::Rules;
pub(crate) use slot::{Fact, RING, Slot, Slots};
pub(crate) use wire::{Forged, PacketCode, TopicCode};
