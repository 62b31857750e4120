//! The broadcast protocol of Maurer and Tixeuil, as nine rules with no I/O (`docs/protocol.md`).
//!
//! Assumes reliable asynchronous links on which the receiver knows the sender. Nodes only ever add
//! to what they know, so the end state does not depend on the order of delivery.

mod hearing;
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
