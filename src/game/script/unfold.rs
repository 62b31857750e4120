//! What each verb stands for, one step down. The steps mirror the paper's induction.
//!
//! Saved attacks keep their verbs, so the defaults chosen here are part of the file format.

use crate::game::{Line, Order, Stage, Stuff, Turn};
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Packet, PacketCode, Slot, Topic, Value};

impl Stage {
    /// The lines one step below `line`, or why it is ill-formed. A `Send`, a `Flood`, a `Relay` and
    /// a line that is off stand for themselves.
    pub(crate) fn unfold(&self, line: &Line) -> Result<Vec<Line>, String> {
        match line {
            Line::By(traitor, Order::Forge(value, topic)) => {
                let sender = self.traitor(*traitor)?;
                let topic = self.rules.encode_topic(self.rules.grid.parent(sender), topic)?;
                let send = |slot: Slot| {
                    let packet = self.rules.decode(sender, slot.side(), PacketCode::local(slot, topic));
                    Line::By(*traitor, Order::Send(value.clone(), slot.side(), packet))
                };
                Ok(self.rules.slots(sender).iter().map(send).collect())
            }
            Line::Stuff(stuff) => {
                self.stuffed_packet(stuff)?;
                let vote = |lane| Topic::vote(stuff.side, lane, stuff.packet.clone());
                let agents = self.agents(stuff.at);
                let lanes = self.lanes(stuff.lanes.as_deref())?.into_iter();
                Ok(lanes.flat_map(|lane| self.make_accept(&agents, &stuff.value, &vote(lane))).collect())
            }
            Line::Turn(turn) => self.unfold_turn(turn),
            _ => Ok(vec![line.clone()]),
        }
    }

    /// A `Flood` as a `Forge` of every topic and a `Send` of every `Cross`. It is no verb, and unfolds only on request.
    pub(crate) fn unfold_flood(&self, by: Pos, value: &Value) -> Vec<Line> {
        let (rules, node) = (&self.rules, Place::node(by));
        let home = rules.grid.parent(node);
        let forges = rules
            .topics(home)
            .into_iter()
            .map(|topic| Order::Forge(value.clone(), rules.decode_topic(home, topic)));
        let crosses =
            Side::ALL.into_iter().filter(|&side| rules.grid.sibling(node, side).is_none()).flat_map(|side| {
                rules
                    .packets(node, side)
                    .into_iter()
                    .map(move |code| Order::Send(value.clone(), side, rules.decode(node, side, code)))
            });
        forges.chain(crosses).map(|order| Line::By(by, order)).collect()
    }

    /// Unfolds `line` as far as it goes.
    pub(crate) fn sends(&self, line: &Line) -> Result<Vec<Line>, String> {
        if !line.unfolds() {
            return Ok(vec![line.clone()]);
        }
        let below: Result<Vec<_>, _> = self.unfold(line)?.iter().map(|line| self.sends(line)).collect();
        Ok(below?.into_iter().flatten().collect())
    }

    fn make_accept(&self, agents: &[Place], value: &Value, topic: &Topic) -> Vec<Line> {
        let line = |&agent: &Place| match agent.tier {
            0 => Line::By(agent.pos, Order::Forge(value.clone(), topic.clone())),
            _ => Line::Turn(Turn::new(value.clone(), agent, topic.clone())),
        };
        agents.iter().map(line).collect()
    }

    fn unfold_turn(&self, turn: &Turn) -> Result<Vec<Line>, String> {
        let Turn { value, at, topic, lanes, .. } = turn;
        self.lanes(lanes.as_deref())?;
        let stuff = |side, packet| {
            Line::Stuff(Stuff { value: value.clone(), at: *at, side, packet, lanes: lanes.clone() })
        };
        // An author believes nobody about its own topic (rule 5), so it must be made to start it.
        if self.author(*at, topic)? == *at {
            return Ok(match topic {
                Topic::Source => self.make_accept(&self.agents(*at), value, topic),
                Topic::Vote(side, _, packet) => vec![stuff(*side, Packet::Cross(packet.clone()))],
            });
        }
        let (claim, vouch) = self.turn_sides(turn)?;
        let claimant = self.rules.grid.neighbour(*at, claim).expect("the side was checked");
        let vouch = vouch.map(|side| stuff(side, Packet::Vouch(claimant.pos, topic.clone())));
        Ok([stuff(claim, Packet::Claim(topic.clone()))].into_iter().chain(vouch).collect())
    }

    /// The author of `topic` among `member` and its siblings.
    pub(crate) fn author(&self, member: Place, topic: &Topic) -> Result<Place, String> {
        let block = self.rules.grid.parent(self.block(member)?);
        let topic = self.rules.encode_topic(block, topic)?;
        Ok(self.rules.grid.child(block, self.rules.author(member.tier, topic)))
    }

    /// Where the claim comes from, and the vouch, if one is needed or named.
    pub(crate) fn turn_sides(&self, turn: &Turn) -> Result<(Side, Option<Side>), String> {
        let (grid, at, author) = (self.rules.grid, turn.at, self.author(turn.at, &turn.topic)?);
        let sibling = |side: Side| grid.sibling(at, side);
        let fits = |claim: &Side| turn.vouch.is_none_or(|vouch| claim.flanks().contains(&vouch));
        let mut sides = [Side::West, Side::North, Side::East, Side::South].into_iter().filter(fits);
        let claim = (turn.claim)
            .or_else(|| sides.clone().find(|&side| sibling(side) == Some(author)))
            .or_else(|| sides.find(|&side| sibling(side).is_some()))
            .expect("a block is at least three wide");
        let needs_vouch = self.rules.zones && sibling(claim) != Some(author);
        let vouch = turn
            .vouch
            .or_else(|| claim.flanks().into_iter().find(|&side| needs_vouch && sibling(side).is_some()));
        if let Some(side) = [Some(claim), vouch].into_iter().flatten().find(|&side| sibling(side).is_none()) {
            return Err(format!("{at} has no neighbour to the {side} inside {}", grid.name(grid.parent(at))));
        }
        match fits(&claim) {
            true => Ok((claim, vouch)),
            false => Err(format!(
                "a vouch for the neighbour to the {claim} comes round its ring, so from the {} or the {}",
                claim.flanks()[0],
                claim.flanks()[1]
            )),
        }
    }

    pub(in crate::game) fn stuffed_packet(&self, stuff: &Stuff) -> Result<PacketCode, String> {
        self.rules.encode_incoming(self.block(stuff.at)?, stuff.side, &stuff.packet)
    }

    /// One more than a quorum, since an impersonated voter drops its own vote.
    pub(crate) fn default_lanes(&self) -> Vec<u32> {
        let n = self.rules.grid.n;
        let count = (self.rules.quorum + 1).min(n);
        ((n - count) / 2..).take(count as usize).collect()
    }

    /// The chosen lanes or the default ones, each once and in order.
    pub(crate) fn lanes(&self, chosen: Option<&[u32]>) -> Result<Vec<u32>, String> {
        let n = self.rules.grid.n;
        let Some(chosen) = chosen else { return Ok(self.default_lanes()) };
        match chosen.iter().find(|&&lane| lane >= n) {
            Some(lane) => Err(format!("there is no lane {lane}: lanes run from 0 to {}", n - 1)),
            None => Ok((0..n).filter(|lane| chosen.contains(lane)).collect()),
        }
    }

    pub(in crate::game) fn traitor(&self, node: Pos) -> Result<Place, String> {
        match self.has_traitor(node) {
            true => Ok(Place::node(node)),
            false => Err(format!("no traitor stands at {node} to take this order")),
        }
    }

    fn block(&self, at: Place) -> Result<Place, String> {
        let grid = self.rules.grid;
        match at.tier {
            0 => Err("Stuff and Turn act on a Cluster or a District; for a node, use Forge".into()),
            tier if tier >= grid.k => {
                Err(format!("{grid} has no tier of {}s to Stuff or Turn", Place::noun(tier)))
            }
            _ if !grid.has(at) => Err(format!("{at} is off the grid")),
            _ => Ok(at),
        }
    }
}

impl Line {
    pub(crate) fn unfolds(&self) -> bool {
        matches!(self, Self::By(_, Order::Forge(..)) | Self::Stuff(_) | Self::Turn(_))
    }
}
