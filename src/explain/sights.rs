//! What is worth a close look in one block, out of its thousands of topics.

use super::probe::Probe;
use super::why::suspects;
use super::words::{packet_words, speaker};
use crate::engine::Stopped;
use crate::grid::{Edge, Place, Side};
use crate::protocol::{PacketCode, TopicCode, Value};
use crate::words::capital;

/// What a close-up shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// The value itself, in a block that holds the source.
    Source,
    /// The votes on a packet that comes in over a side.
    Packet(Side, PacketCode),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sight {
    pub(crate) subject: Subject,
    /// Such as "Claim from the West".
    pub(crate) label: String,
    /// Such as "forged" or "too few lanes".
    pub(crate) verdict: &'static str,
}

/// What became of a subject, the most telling first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Spreads,
    Forged,
    TooFewLanes,
    ForgeryFails,
    HeardBySome,
    Heard,
    NeverSent,
}

impl Verdict {
    fn words(self) -> &'static str {
        ["spoken here", "forged", "too few lanes", "forgery fails", "heard by some", "heard", "never sent"]
            [self as usize]
    }
}

/// The most telling first, and never empty. `about` adds the packets on one topic of the parent.
pub(super) fn sights(probe: &Probe, block: Place, about: Option<TopicCode>) -> Result<Vec<Sight>, Stopped> {
    let (grid, mut found) = (probe.rules.grid, Vec::new());
    if block == probe.rules.source_at(block.tier) {
        let trace = probe.source_trace(block.tier)?;
        let verdict =
            if trace.is_started() || !trace.hops.is_empty() { Verdict::Spreads } else { Verdict::NeverSent };
        found.push(((verdict, false, 0), Subject::Source));
    }
    if block.tier < grid.k {
        let suspects = suspects(probe, block);
        let mut packets = everyday_packets(probe, block, about)?;
        packets.extend(suspects.iter().filter(|suspect| !packets.contains(suspect)).collect::<Vec<_>>());
        for (side, packet) in packets {
            let verdict = judge(probe, block, side, packet, suspects.contains(&(side, packet)))?;
            let (slot, topic) = packet.as_local(side.opposite());
            let receiver =
                grid.neighbour(speaker(grid, block, side), side.opposite()).expect("it holds the block");
            let trace = probe.final_trace(grid.parent(receiver), topic)?;
            let arrival = trace.hops.iter().find(|hop| hop.slot == slot && hop.to() == grid.cell(receiver));
            let rank = (verdict, slot.centre().is_some(), arrival.map_or(u32::MAX, |hop| hop.round));
            found.push((rank, Subject::Packet(side, packet)));
        }
    }
    found.sort_by_key(|(rank, _)| *rank);
    found.truncate(found.partition_point(|((verdict, ..), _)| *verdict != Verdict::NeverSent).max(1));
    let sight = |((verdict, ..), subject): ((Verdict, _, _), _)| Sight {
        subject,
        label: label(probe, block, subject),
        verdict: verdict.words(),
    };
    Ok(found.into_iter().map(sight).collect())
}

fn judge(
    probe: &Probe,
    block: Place,
    side: Side,
    packet: PacketCode,
    suspect: bool,
) -> Result<Verdict, Stopped> {
    let edge = probe.final_edge(block, side, packet)?;
    let heard = probe.hear(block, side, packet, &edge)?;
    Ok(match (heard.is_empty(), edge.is_none()) {
        (false, _) if is_conjured(probe, block, side, packet)? => Verdict::Forged,
        (false, _) if probe.correct_among(block, &heard) < probe.correct_nodes(block) => Verdict::HeardBySome,
        (false, _) => Verdict::Heard,
        (true, false) => Verdict::TooFewLanes,
        (true, true) if suspect => Verdict::ForgeryFails,
        (true, true) => Verdict::NeverSent,
    })
}

/// Whether forgeries alone bring `packet` to most of those who ever hear it.
pub(super) fn is_conjured(
    probe: &Probe,
    block: Place,
    side: Side,
    packet: PacketCode,
) -> Result<bool, Stopped> {
    let hearers = |edge| Ok(probe.hear(block, side, packet, &edge)?.count_at(probe.rules.grid, block.tier));
    Ok(2 * hearers(Edge::NONE)? > hearers(probe.final_edge(block, side, packet)?)?)
}

/// The packets by which `block` takes part in its parent's most telling topic, or in `about`.
fn everyday_packets(
    probe: &Probe,
    block: Place,
    about: Option<TopicCode>,
) -> Result<Vec<(Side, PacketCode)>, Stopped> {
    let (rules, grid, parent) = (probe.rules, probe.rules.grid, probe.rules.grid.parent(block));
    let topic = match about {
        Some(topic) => topic,
        None => match sights(probe, parent, None)?[0].subject {
            Subject::Source => TopicCode::SOURCE,
            Subject::Packet(side, packet) => {
                TopicCode::vote(grid.n, side, grid.cell(block).lane(side), packet)
            }
        },
    };
    let mut packets = Vec::new();
    for side in Side::ALL {
        let Some(sender) = grid.sibling(block, side) else { continue };
        let slots = rules.slots(sender).towards(side.opposite());
        packets.extend(slots.iter().map(|slot| (side, PacketCode::local(slot, topic))));
    }
    if rules.author(block.tier, topic) == grid.cell(block) {
        packets.extend(topic.as_vote(grid.n).map(|(side, _, packet)| (side, packet)));
    }
    Ok(packets)
}

fn label(probe: &Probe, block: Place, subject: Subject) -> String {
    let grid = probe.rules.grid;
    let Subject::Packet(side, packet) = subject else {
        return if probe.value == Value::Truth {
            "The source's broadcast"
        } else {
            "Told in the source's name"
        }
        .into();
    };
    let plain = format!("{} from the {side}", packet_words(grid, block, side, packet));
    match packet.as_local(side.opposite()).1.as_vote(grid.n) {
        Some((side, lane, _)) => format!("{}, on district vote {side} {lane}", capital(plain)),
        None if grid.sibling(block, side).is_none() => format!("District {plain}"),
        None => capital(plain),
    }
}
