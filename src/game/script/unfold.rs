//! What each verb stands for, one step down. The steps mirror the paper's induction.
//!
//! Saved attacks keep their verbs, so the defaults chosen here are part of the file format.

use super::fit::Fitter;
use super::line::{Line, Order, Stuff, Turn, Use};
use super::placement::Placement;
use super::recipe::{Symmetry, Usage};
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Broadcast, Hearing, Packet, PacketCode, Slot, Topic, Value};

impl Placement {
    /// The lines one step below `line`, or why it is ill-formed. A `Send`, a `Flood`, a `Relay` and
    /// a line that is off stand for themselves.
    pub(crate) fn unfold(&self, line: &Line) -> Result<Vec<Line>, String> {
        match line {
            Line::By(traitor, Order::Forge(value, topic)) => {
                let sender = self.traitor(*traitor)?;
                let topic = self
                    .rules
                    .encode_topic(self.rules.grid.parent(sender), topic)?;
                let send = |slot: Slot| {
                    let packet =
                        self.rules
                            .decode(sender, slot.side(), PacketCode::local(slot, topic));
                    Line::By(*traitor, Order::Send(value.clone(), slot.side(), packet))
                };
                Ok(self.rules.slots(sender).iter().map(send).collect())
            }
            Line::Stuff(
                stuff @ Stuff {
                    by: Some(by),
                    value,
                    ..
                },
            ) => {
                let hearing = self.stuffed(stuff)?;
                let lanes = self.lanes(stuff.lanes.as_deref())?;
                let vote =
                    |lane| self.use_of(hearing.vote(self.rules.grid, lane), value, by.clone());
                Ok(lanes.into_iter().map(vote).collect())
            }
            Line::Use(using) => self.unfold_use(using),
            Line::Stuff(stuff) => {
                self.stuffed(stuff)?;
                let vote = |lane| Topic::vote(stuff.side, lane, stuff.packet.clone());
                let agents = self.agents(stuff.at);
                let lanes = self.lanes(stuff.lanes.as_deref())?.into_iter();
                Ok(lanes
                    .flat_map(|lane| self.make_accept(&agents, &stuff.value, &vote(lane)))
                    .collect())
            }
            Line::Turn(turn) => self.unfold_turn(turn),
            _ => Ok(vec![line.clone()]),
        }
    }

    /// A `Flood` as a `Forge` of every topic and a `Send` of every `Cross`. It is no verb, and unfolds only on request.
    pub(crate) fn unfold_flood(&self, by: Pos, value: &Value) -> Vec<Line> {
        let rules = &self.rules;
        let node = Place::node(by);
        let home = rules.grid.parent(node);
        let forges = rules
            .topics(home)
            .into_iter()
            .map(|topic| Order::Forge(value.clone(), rules.decode_topic(home, topic)));
        let crosses = Side::ALL
            .into_iter()
            .filter(|&side| rules.grid.sibling(node, side).is_none())
            .flat_map(|side| {
                rules.packets(node, side).into_iter().map(move |code| {
                    Order::Send(value.clone(), side, rules.decode(node, side, code))
                })
            });
        forges
            .chain(crosses)
            .map(|order| Line::By(by, order))
            .collect()
    }

    /// Unfolds `line` as far as it goes.
    pub(crate) fn sends(&self, line: &Line) -> Result<Vec<Line>, String> {
        if !line.unfolds() {
            return Ok(vec![line.clone()]);
        }
        let below: Result<Vec<_>, _> = self
            .unfold(line)?
            .iter()
            .map(|line| self.sends(line))
            .collect();
        Ok(below?.into_iter().flatten().collect())
    }

    fn unfold_use(&self, using: &Use) -> Result<Vec<Line>, String> {
        let about = self.used_for(using)?;
        let mut fitter = Fitter::new(self);
        let fit = fitter.fit_or_say(&using.by, Symmetry::default(), about.block)?;
        let mut lines = Vec::new();
        for arrow in &fit.arrows {
            let hearing = self.hearing_of(arrow.shape, about)?;
            let mut votes = arrow.votes.clone();
            if let Some(votes) = &mut votes {
                votes.by.pose = Some(
                    fitter
                        .fit_or_say(&votes.by, fit.pose.symmetry(), hearing.at)?
                        .pose,
                );
            }
            let (lanes, by) = votes.map_or((None, None), |votes| {
                (votes.lanes, Some(self.plainest(votes.by, hearing.at)))
            });
            lines.push(self.line_of(hearing, &using.value, lanes, by));
        }
        Ok(lines)
    }

    /// The line that is one arrow: a `Send` among nodes, and a `Stuff` above them.
    pub(crate) fn line_of(
        &self,
        hearing: Hearing,
        value: &Value,
        lanes: Option<Vec<u32>>,
        by: Option<Usage>,
    ) -> Line {
        let Hearing { at, side, packet } = hearing;
        let value = value.clone();
        let packet = self.rules.decode_incoming(at, side, packet);
        match at.tier {
            0 => Line::By(
                hearing.sender(self.rules.grid).pos,
                Order::Send(value, side.opposite(), packet),
            ),
            _ => Line::Stuff(Stuff {
                value,
                at,
                side,
                packet,
                lanes,
                by,
            }),
        }
    }

    /// The inverse of [`Placement::line_of`]: `None` for a line that is not one arrow.
    pub(crate) fn hearing(&self, line: &Line) -> Result<Option<Hearing>, String> {
        match line {
            Line::By(by, Order::Send(_, side, packet)) => {
                let packet = self.rules.encode(self.traitor(*by)?, *side, packet)?;
                let at = self
                    .rules
                    .grid
                    .neighbour(Place::node(*by), *side)
                    .expect("it was encoded");
                Ok(Some(Hearing {
                    at,
                    side: side.opposite(),
                    packet,
                }))
            }
            Line::Stuff(stuff) => self.stuffed(stuff).map(Some),
            _ => Ok(None),
        }
    }

    pub(crate) fn use_of(&self, about: Broadcast, value: &Value, by: Usage) -> Line {
        let at = Some(about.block).filter(|block| block.tier < self.rules.grid.k);
        Line::Use(Use {
            value: value.clone(),
            at,
            topic: self.rules.decode_topic(about.block, about.topic),
            by,
        })
    }

    /// The inverse of [`Placement::use_of`].
    pub(crate) fn used_for(&self, using: &Use) -> Result<Broadcast, String> {
        let grid = self.rules.grid;
        let is_whole = |at: &Place| *at == grid.top();
        let block = using
            .at
            .filter(|at| !is_whole(at))
            .map_or(Ok(grid.top()), |at| self.block(at))?;
        Ok(Broadcast {
            block,
            topic: self.rules.encode_topic(block, &using.topic)?,
        })
    }

    fn make_accept(&self, agents: &[Place], value: &Value, topic: &Topic) -> Vec<Line> {
        let line = |&agent: &Place| match agent.tier {
            0 => Line::By(agent.pos, Order::Forge(value.clone(), topic.clone())),
            _ => Line::Turn(Turn::new(value.clone(), agent, topic.clone())),
        };
        agents.iter().map(line).collect()
    }

    fn unfold_turn(&self, turn: &Turn) -> Result<Vec<Line>, String> {
        let Turn {
            value,
            at,
            topic,
            lanes,
            ..
        } = turn;
        self.lanes(lanes.as_deref())?;
        let stuff = |side, packet| {
            Line::Stuff(Stuff {
                value: value.clone(),
                at: *at,
                side,
                packet,
                lanes: lanes.clone(),
                by: None,
            })
        };
        // An author believes nobody about its own topic (rule 5), so it must be made to start it.
        if self.author(*at, topic)? == *at {
            return Ok(match topic {
                Topic::Source => self.make_accept(&self.agents(*at), value, topic),
                Topic::Vote(side, _, packet) => vec![stuff(*side, Packet::Cross(packet.clone()))],
            });
        }
        let (claim, vouch) = self.turn_sides(turn)?;
        let claimant = self
            .rules
            .grid
            .neighbour(*at, claim)
            .expect("the side was checked");
        let vouch = vouch.map(|side| stuff(side, Packet::Vouch(claimant.pos, topic.clone())));
        Ok([stuff(claim, Packet::Claim(topic.clone()))]
            .into_iter()
            .chain(vouch)
            .collect())
    }

    /// The author of `topic` among `member` and its siblings.
    pub(crate) fn author(&self, member: Place, topic: &Topic) -> Result<Place, String> {
        let block = self.rules.grid.parent(self.block(member)?);
        let topic = self.rules.encode_topic(block, topic)?;
        Ok(self
            .rules
            .grid
            .child(block, self.rules.author(member.tier, topic)))
    }

    /// Where the claim comes from, and the vouch, if one is needed or named.
    pub(crate) fn turn_sides(&self, turn: &Turn) -> Result<(Side, Option<Side>), String> {
        self.sides_to_turn(
            turn.at,
            self.author(turn.at, &turn.topic)?,
            turn.claim,
            turn.vouch,
        )
    }

    /// As [`Placement::turn_sides`], for any topic by `author`.
    pub(super) fn sides_to_turn(
        &self,
        at: Place,
        author: Place,
        claim: Option<Side>,
        vouch: Option<Side>,
    ) -> Result<(Side, Option<Side>), String> {
        let grid = self.rules.grid;
        let sibling = |side: Side| grid.sibling(at, side);
        let fits = |claim: &Side| vouch.is_none_or(|vouch| claim.flanks().contains(&vouch));
        let mut sides = [Side::West, Side::North, Side::East, Side::South]
            .into_iter()
            .filter(fits);
        let claim = claim
            .or_else(|| sides.clone().find(|&side| sibling(side) == Some(author)))
            .or_else(|| sides.find(|&side| sibling(side).is_some()))
            .expect("a block is at least three wide");
        let needs_vouch = self.rules.zones && sibling(claim) != Some(author);
        let vouch = vouch.or_else(|| {
            claim
                .flanks()
                .into_iter()
                .find(|&side| needs_vouch && sibling(side).is_some())
        });
        if let Some(side) = [Some(claim), vouch]
            .into_iter()
            .flatten()
            .find(|&side| sibling(side).is_none())
        {
            return Err(format!(
                "{at} has no neighbour to the {side} inside {}",
                grid.name(grid.parent(at))
            ));
        }
        if fits(&claim) {
            Ok((claim, vouch))
        } else {
            Err(format!(
                "a vouch for the neighbour to the {claim} comes round its ring, so from the {} or the {}",
                claim.flanks()[0],
                claim.flanks()[1]
            ))
        }
    }

    pub(super) fn stuffed(&self, stuff: &Stuff) -> Result<Hearing, String> {
        let packet =
            self.rules
                .encode_incoming(self.block(stuff.at)?, stuff.side, &stuff.packet)?;
        Ok(Hearing {
            at: stuff.at,
            side: stuff.side,
            packet,
        })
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
        let Some(chosen) = chosen else {
            return Ok(self.default_lanes());
        };
        match chosen.iter().find(|&&lane| lane >= n) {
            Some(lane) => Err(format!(
                "there is no lane {lane}: lanes run from 0 to {}",
                n - 1
            )),
            None => Ok((0..n).filter(|lane| chosen.contains(lane)).collect()),
        }
    }

    pub(in crate::game) fn traitor(&self, node: Pos) -> Result<Place, String> {
        if self.has_traitor(node) {
            Ok(Place::node(node))
        } else {
            Err(format!("no traitor stands at {node} to take this order"))
        }
    }

    fn block(&self, at: Place) -> Result<Place, String> {
        let grid = self.rules.grid;
        match at.tier {
            0 => {
                Err("Stuff, Turn and Use act on a block, such as a Cluster; for a node, use Send or Forge"
                    .into())
            }
            tier if tier >= grid.k => {
                Err(format!("{grid} has no tier of {}s to Stuff or Turn", Place::noun(tier)))
            }
            tier if !grid.has(at) && grid.bounds().contains(at.pos) => {
                let kind = crate::words::capital(Place::noun(tier));
let holder = grid.holder(at.pos, tier).pos;
                Err(format!("{at} is off the grid, but node {} is in {kind}{holder}", at.pos))
            }
            _ if !grid.has(at) => Err(format!("{at} is off the grid")),
            _ => Ok(at),
        }
    }
}

impl Line {
    pub(crate) fn unfolds(&self) -> bool {
        matches!(
            self,
            Self::By(_, Order::Forge(..)) | Self::Stuff(_) | Self::Turn(_) | Self::Use(_)
        )
    }
}
