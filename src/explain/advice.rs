//! Advice on one line of the player's script: whether it makes any difference, and, if it fails, how
//! near it came.

use super::ballot::BallotBox;
use super::probe::Probe;
use crate::engine::folded::World;
use crate::engine::{Monitor, Stopped};
use crate::game::script;
use crate::game::{Line, Order, Placement, Verb, Verdict};
use crate::grid::{Edge, NodeSet, Place, Pos, Side};
use crate::protocol::{Hearing, Packet, Rules, Topic, TopicCode, Value};
use crate::words::plural;

/// Judges the lines of one script, which compiles to `verdict`'s adversary.
pub(crate) struct Adviser<'a> {
    pub(crate) placement: &'a Placement,
    pub(crate) script: &'a [Line],
    pub(crate) verdict: &'a Verdict,
}

impl Adviser<'_> {
    /// Whether every node would end up the same without line `index`.
    pub(crate) fn is_idle(&self, index: usize, monitor: &Monitor) -> Result<bool, Stopped> {
        let value = self.script[index].value();
        let rules = &self.placement.rules;
        let others = self
            .script
            .iter()
            .enumerate()
            .filter(|(at, line)| *at != index && line.value() == value);
        let without = script::compile(self.placement, others.map(|(_, line)| line))
            .expect("part of a valid script is valid");
        let believers = World::of_value(rules, &without, value)
            .believers(monitor)
            .minus(rules.grid.n, &without.traitors);
        monitor.check()?;
        Ok(believers.same(rules.grid.n, &self.believers(value)))
    }

    /// Why the line at `index` fails, if it does.
    pub(crate) fn near_miss(&self, index: usize, monitor: &Monitor) -> Option<String> {
        let line = &self.script[index];
        let value = line.value();
        if let Some(ballot) = self.ballot_of(line) {
            return match self.votes_short(value, ballot, monitor) {
                Some(0) => None,
                Some(votes) => Some(self.short_of_quorum(votes)),
                None if line.verb() == Verb::Flood => None,
                None => self.still_needed(value, ballot),
            };
        }
        match line {
            Line::By(by, Order::Forge(_, Topic::Source) | Order::Flood(_)) => {
                self.lacking_partner(value, *by)
            }
            Line::By(_, Order::Send(_, _, Packet::Claim(Topic::Source))) => {
                let claim = self.hearing(line)?;
                self.still_needed(value, claim)
                    .filter(|_| !self.placement.has_traitor(claim.at.pos))
            }
            Line::Turn(turn) if turn.topic == Topic::Source && self.is_won(value, turn.at) => None,
            Line::Turn(_) => self.failure(line, monitor),
            Line::Stuff(_) => {
                let ballot = self.hearing(line)?;
                self.failure(line, monitor)
                    .or_else(|| self.lanes_above(value, ballot, monitor))
                    .or_else(|| self.still_needed(value, ballot))
            }
            _ => None,
        }
    }

    /// Whether most of `place` believes `value` in the end.
    fn is_won(&self, value: &Value, place: Place) -> bool {
        let grid = self.placement.rules.grid;
        self.believers(value)
            .share(grid, place)
            .is_most_of(grid, place.tier)
    }

    fn believers(&self, value: &Value) -> NodeSet {
        let outcome = &self.verdict.outcome;
        match value {
            Value::Truth => outcome.truth.clone(),
            Value::Lie(words) => outcome.believers(words).cloned().unwrap_or_default(),
        }
    }

    /// Why a `Turn` or a `Stuff` fails, looking inside it for the lowest part that does.
    fn failure(&self, line: &Line, monitor: &Monitor) -> Option<String> {
        let inside = || {
            let lines = script::unfold(self.placement, line).ok()?;
            let mut on_blocks = lines.iter().filter(|line| line.place().tier > 0);
            on_blocks.find_map(|line| self.failure(line, monitor))
        };
        let Line::Stuff(stuff) = line else {
            return inside().or_else(|| self.lacking_agents(line.place()));
        };
        let votes = self.votes_short(line.value(), self.hearing(line)?, monitor)?;
        if let Some(reason) = self.lacking_agents(stuff.at) {
            return Some(reason);
        }
        if stuff.at.tier == 1 {
            return Some(self.short_of_quorum(votes));
        }
        if let Some(reason) = inside() {
            return Some(reason);
        }
        let lanes = script::lanes::chosen(&self.placement.rules, stuff.lanes.as_deref())
            .ok()?
            .len() as u32;
        if lanes < self.placement.rules.quorum {
            return Some(self.short_of_quorum(lanes));
        }
        let noun = Place::noun(stuff.at.tier - 1);
        Some(format!("the forged votes do not spread from these {noun}s"))
    }

    /// The packet of a `Send`, or the one whose votes a `Stuff` forges.
    fn hearing(&self, line: &Line) -> Option<Hearing> {
        line.hearing(self.placement).ok()?
    }

    /// The ballot that a traitor's order adds to: by a packet over a border, or by a forged vote.
    fn ballot_of(&self, line: &Line) -> Option<Hearing> {
        let rules = &self.placement.rules;
        let grid = rules.grid;
        match line {
            Line::By(_, Order::Send(..) | Order::Forge(..)) => {
                Some(script::home_of(self.placement, line)?.serves(grid)?.0)
            }
            // A flooder with no partner at home can still fill a lane of the cluster next door.
            &Line::By(by, Order::Flood(_)) => {
                let home = grid.holder(by, 1);
                self.lacking_agents(home)?;
                let is_border = |side: &Side| grid.faces_out(Place::node(by), *side);
                let side = Side::ALL.into_iter().find(is_border)?;
                Hearing::all(rules, grid.neighbour(home, side)?, side.opposite()).next()
            }
            _ => None,
        }
    }

    /// `None` if forgeries alone make most of the block hear the packet. Otherwise the votes that
    /// most of it accepts, which are counted only in a cluster: for a larger block this is 0.
    fn votes_short(&self, value: &Value, ballot: Hearing, monitor: &Monitor) -> Option<u32> {
        let rules = &self.placement.rules;
        let probe = Probe::new(rules, &self.verdict.adversary, value, monitor);
        let is_most = |nodes: NodeSet| nodes.is_most_of(rules.grid, ballot.at.tier);
        if is_most(probe.hear(ballot, &Edge::NONE).ok()?) {
            return None;
        }
        if ballot.at.tier > 1 {
            return Some(0);
        }
        let count = BallotBox::at_end(&probe, ballot, &Edge::NONE).ok()?;
        let votes = (1..rules.quorum).rfind(|&votes| is_most(count.with_at_least(votes)));
        Some(votes.unwrap_or(0))
    }

    /// A block that hears a `Cross` is one lane of the block above, which needs a quorum of them.
    fn lanes_above(&self, value: &Value, ballot: Hearing, monitor: &Monitor) -> Option<String> {
        let Rules { grid, quorum, .. } = self.placement.rules;
        if ballot.slot(grid).is_some() {
            return None;
        }
        let (above, _) = ballot.ballot(grid);
        let hears = |&lane: &u32| {
            self.votes_short(value, above.by_voter(grid, lane), monitor)
                .is_none()
        };
        let lanes = (0..grid.n).filter(hears).count() as u32;
        let noun = Place::noun(above.at.tier);
        (1..quorum)
            .contains(&lanes)
            .then(|| format!("the {noun} has {}", self.short_of_quorum(lanes)))
    }

    fn short_of_quorum(&self, lanes: u32) -> String {
        format!(
            "{lanes} of the {} needed",
            plural(self.placement.rules.quorum.into(), "lane")
        )
    }

    /// Why the traitor `by` does not win its own cluster for `value`, if it does not.
    fn lacking_partner(&self, value: &Value, by: Pos) -> Option<String> {
        let home = self.placement.rules.grid.holder(by, 1);
        if self.is_won(value, home) {
            return None;
        }
        let joins_in = |line: &Line| {
            let place = line.place();
            place.tier == 0 && place.pos.touches(by) && line.value() == value && !line.is_off()
        };
        self.lacking_agents(home).or_else(|| {
            let is_alone = !self.script.iter().any(joins_in);
            is_alone.then(|| "a traitor that touches it must join in".into())
        })
    }

    /// Why no lie can start in `block`, if none can. Its *agents* are the members that can forge: traitors,
    /// or blocks that have a pair of agents themselves.
    fn lacking_agents(&self, block: Place) -> Option<String> {
        let rules = &self.placement.rules;
        let agents = self.placement.agents(block);
        if rules.can_start_lie(agents.iter().map(|agent| agent.pos)) {
            return None;
        }
        let is_cluster = block.tier == 1;
        let noun = if is_cluster {
            "traitor"
        } else {
            Place::noun(block.tier - 1)
        };
        Some(match agents.len() {
            0 if is_cluster => format!("no traitor in {}", rules.grid.name(block)),
            0 => format!("no {noun} with a pair in {}", rules.grid.name(block)),
            1 if is_cluster => "a lone traitor: it takes two that touch".into(),
            1 => format!("one {noun} has a pair: it takes two such {noun}s, touching"),
            2 => format!("these two {noun}s do not touch"),
            _ => format!("no two of these {noun}s touch"),
        })
    }

    /// What a place that has heard a claim or vouch about `Source` still needs, if it does not believe.
    fn still_needed(&self, value: &Value, heard: Hearing) -> Option<String> {
        let rules = &self.placement.rules;
        let grid = rules.grid;
        if heard.broadcast(grid).topic != TopicCode::SOURCE || self.is_won(value, heard.at) {
            return None;
        }
        if heard.at == rules.source_at(heard.at.tier) {
            return Some("heard, but an author ignores word of its own topic".into());
        }
        Some(match heard.centre(grid).map(|centre| centre.pos) {
            None => format!("heard; it needs a vouch for {}", heard.sender(grid).pos),
            Some(centre) if centre.distance(heard.at.pos) == 1 => {
                format!("heard; it needs a claim from {centre}")
            }
            Some(centre) => format!("heard; but {centre} is no neighbour"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::test_plans::{lie, plan, turn};
    use crate::game::{Level, Stuff};

    #[test]
    fn a_failing_verb_says_how_near_it_came() {
        let stuff = |lanes: u32| {
            Line::Stuff(Stuff {
                value: lie(),
                at: Place::new(1, Pos::new(1, 1)),
                side: Side::West,
                packet: Packet::Claim(Topic::Source),
                lanes: Some((2..2 + lanes).collect()),
                by: None,
            })
        };
        let check = |traitors: &[(u32, u32)], line: Line, near_miss: Option<&str>| {
            let level = Level::sandbox(2);
            let plan = plan(traitors, vec![line]);
            let adviser = Adviser {
                placement: &level.placement(&plan.traitors).unwrap(),
                script: &plan.script,
                verdict: &Verdict::of(&level, &plan).unwrap(),
            };
            let monitor = Monitor::default();
            assert_eq!(adviser.near_miss(0, &monitor).as_deref(), near_miss);
            assert_eq!(adviser.is_idle(0, &monitor), Ok(near_miss.is_some()));
        };
        let pair = [(14, 14), (14, 15)];
        let apart = [(14, 14), (14, 16)];
        let lone = [(14, 14)];
        let turn = || turn(1, (1, 1));
        let flood = Line::By(Pos::new(19, 14), Order::Flood(lie()));
        check(&pair, stuff(5), Some("5 of the 6 lanes needed"));
        check(&apart, turn(), Some("these two traitors do not touch"));
        check(
            &lone,
            turn(),
            Some("a lone traitor: it takes two that touch"),
        );
        check(&[(19, 14)], flood, Some("1 of the 6 lanes needed"));
        check(&pair, stuff(7), Some("heard; it needs a vouch for (1, 0)"));
        check(&pair, turn(), None);
    }
}
