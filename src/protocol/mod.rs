//! The paper's broadcast protocol (BP), as nine rules with no I/O (`docs/protocol.md`).
//!
//! | Rules | In the paper (section 2.4) | Here |
//! |---|---|---|
//! | 1 to 5 | the Control Zone Protocol, which is the BP of G_1 | [`czp`] |
//! | 6 to 8 | the macro-channel, steps 1 to 3 | [`macro_channel`] |
//! | 9 | the macroscopic BP: that of G_(k+1), from that of G_k | [`macroscopic`] |
//!
//! [`node`] is the automaton that runs all three, and [`Rules`] holds the parameters of one run.
//!
//! The hypotheses (section 2.1): links are asynchronous but lose nothing, and a receiver knows the
//! sender. The protocol is *accumulative* (proof of Theorem 1): nodes only ever add to what they
//! know, so the end state does not depend on the order of delivery.

pub(crate) mod czp;
mod hearing;
mod ill_formed;
mod macro_channel;
mod macroscopic;
mod node;
mod packet;
mod rules;
mod slot;
mod wire;

pub(crate) use hearing::{Broadcast, Hearing};
pub(crate) use ill_formed::{IllFormed, NoSuchLane};
pub(crate) use node::{Nodes, Transit};
pub(crate) use packet::{Packet, Topic, Value};
pub(crate) use rules::Rules;
pub(crate) use slot::{Fact, RING, Slot, Slots};
pub(crate) use wire::{Forged, PacketCode, TopicCode};
