//! Small random changes to a plan that has a script: a packet, a vote, a relay, or where a traitor
//! stands.

use rand::RngExt;

use super::lineup::any_style;
use super::scripter::{Scripter, Style};
use super::walker::Walker;
use crate::engine::Conduct;
use crate::game::Verb;
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Forged, PacketCode, RING, Slot, TopicCode};
use crate::solver::model::compiled::{CompiledPlan, Purpose, normalise, single, singles, withdraw};
use crate::solver::model::places::pick;

impl Walker<'_> {
    /// A plan one or two changes away, if the changes drawn can be made.
    pub(super) fn polished(&mut self, compiled: &CompiledPlan) -> Option<CompiledPlan> {
        let mut next = compiled.clone();
        for _ in 0..pick(&mut self.rng, &[1, 1, 1, 2]) {
            if self.rng.random_ratio(1, 4)
                || !self.problem.level.can_forge() && self.rng.random_ratio(3, 4)
            {
                self.change_traitors(&mut next)?
            } else {
                self.change_orders(&mut next)?
            }
            for conduct in &mut next.conducts {
                normalise(conduct);
            }
        }
        (next != *compiled).then_some(next)
    }

    /// Adds, removes or moves traitors. Those that move take their orders along.
    fn change_traitors(&mut self, compiled: &mut CompiledPlan) -> Option<()> {
        let problem = self.problem;
        let count = compiled.traitors.len();
        match self.rng.random_range(0..6) {
            0 | 1 if (count as u64) < problem.most_traitors() => {
                let at = if count > 0 && self.rng.random() {
                    pick(&mut self.rng, &compiled.traitors).offset(pick(&mut self.rng, &RING))?
                } else {
                    problem.spot(&mut self.rng)
                };
                compiled.traitors.push(at);
            }
            _ if count == 0 => return None,
            2 => compiled.dismiss(pick(&mut self.rng, &compiled.traitors)),
            _ => {
                let before = compiled.traitors.clone();
                problem.shift(&mut self.rng, &mut compiled.traitors);
                if !problem.admits(&compiled.traitors) {
                    return None;
                }
                let seat = |at| before.iter().position(|&old| old == at);
                let moved = |at: Pos| seat(at).map_or(at, |index| compiled.traitors[index]);
                for conduct in &mut compiled.conducts {
                    for at in conduct.relays.iter_mut().chain(&mut conduct.floods) {
                        *at = moved(*at);
                    }
                    let carry = |&forged: &Forged| self.sent_from(forged, moved(forged.sender()));
                    conduct.forged = conduct.forged.iter().filter_map(carry).collect();
                }
            }
        }
        problem.admits(&compiled.traitors).then_some(())
    }

    /// The same packets sent by another node, as far as it can send them. A topic means something
    /// only in its own cluster, so nothing is kept across a border.
    fn sent_from(&self, forged: Forged, by: Pos) -> Option<Forged> {
        let grid = self.problem.grid;
        let sender = Place::node(by);
        match forged {
            _ if grid.holder(by, 1) != grid.holder(forged.sender(), 1) => None,
            Forged::Local { topic, slots, .. } => Some(Forged::Local {
                by,
                topic,
                slots: slots.and(self.problem.rules.slots(sender)),
            }),
            Forged::Cross { side, packet, .. } => grid
                .sibling(sender, side)
                .is_none()
                .then_some(Forged::Cross { by, side, packet }),
        }
    }

    /// Makes one change to the orders for one value: switches a relay, or adds or drops packets.
    fn change_orders(&mut self, compiled: &mut CompiledPlan) -> Option<()> {
        let problem = self.problem;
        let grid = self.problem.grid;
        let speakers = [&compiled.traitors[..], &problem.helpers].concat();
        let of_truth = problem.wants_truth_relayed() && self.rng.random_ratio(1, 5);
        let index = if of_truth {
            0
        } else {
            self.rng.random_range(1..compiled.conducts.len() as u32) as usize
        };
        let conduct = &mut compiled.conducts[index];
        let roll = self.rng.random_range(0..20);
        if speakers.is_empty() {
            return None;
        }
        if roll < 2 || of_truth && roll < 16 || !problem.level.can_forge() {
            let traitor = pick(&mut self.rng, &speakers);
            match conduct.relays.iter().position(|&at| at == traitor) {
                Some(found) => drop(conduct.relays.remove(found)),
                None => conduct.relays.push(traitor),
            }
            return problem.level.allows(Verb::Relay).then_some(());
        }
        if roll == 2 || conduct.forged.is_empty() {
            let cluster = grid.holder(pick(&mut self.rng, &speakers), 1);
            let topic = self.any_topic(cluster)?;
            return self.add_claim(conduct, &speakers, cluster, topic, true);
        }
        let bundle = pick(&mut self.rng, &conduct.forged);
        let (cluster, topic) = Purpose::topic_of(grid, bundle);
        match roll {
            3..12 => {
                if roll < 10 {
                    withdraw(conduct, pick(&mut self.rng, &singles(bundle)));
                }
                match roll {
                    ..6 => {}
                    6 | 7 | 10 => {
                        self.add_packet(conduct, &speakers, cluster, topic, &|_, _| true)?;
                    }
                    _ => self.add_claim(conduct, &speakers, cluster, topic, roll != 8)?,
                }
            }
            12 => {
                let height = self.rng.random_range(0..2 * grid.k - 1);
                let purpose = Purpose::of(grid, bundle, height);
                conduct
                    .forged
                    .retain(|&forged| Purpose::of(grid, forged, height) != purpose);
            }
            13 => {
                // Starts the topic again from one claim and its vouch, so that it reaches few nodes.
                // That is how a lie is kept from a node that must not be fooled.
                conduct
                    .forged
                    .retain(|&forged| Purpose::topic_of(grid, forged) != (cluster, topic));
                self.add_claim(conduct, &speakers, cluster, topic, true)?;
            }
            _ => self.rewrite_topic(conduct, &compiled.traitors, &speakers, bundle)?,
        }
        Some(())
    }

    /// Drafts the topic that `bundle` serves afresh, for the same lane or another.
    fn rewrite_topic(
        &mut self,
        conduct: &mut Conduct,
        own: &[Pos],
        speakers: &[Pos],
        bundle: Forged,
    ) -> Option<()> {
        let problem = self.problem;
        let grid = self.problem.grid;
        let height = 2
            * (2..grid.k)
                .take_while(|_| self.rng.random_ratio(1, 3))
                .count() as u32;
        let purpose @ Purpose::Topic(block, old) = Purpose::of(grid, bundle, height) else {
            return None;
        };
        let topic = match old.as_vote(grid.n) {
            Some((side, _, packet)) if self.rng.random_ratio(3, 4) => {
                TopicCode::vote(grid.n, side, self.rng.random_range(0..grid.n), packet)
            }
            _ => old,
        };
        let serves = |forged: &Forged| Purpose::of(grid, *forged, height) == purpose;
        let fresh: Vec<Forged> = if height == 0 && self.rng.random_ratio(1, 3) {
            let copy = |forged: &Forged| match *forged {
                Forged::Local { by, slots, .. } => Some(Forged::Local { by, topic, slots }),
                Forged::Cross { .. } => None,
            };
            let served = conduct.forged.iter().filter(|forged| serves(forged));
            served.filter_map(copy).collect()
        } else {
            let style = Style {
                relay: conduct.relays.contains(&bundle.sender()),
                ..any_style(problem, &mut self.rng)
            };
            let traitors = problem.all_traitors(own);
            let scripter = Scripter::new(problem, &traitors, speakers, style, &mut self.spreader);
            scripter.topic(block, topic)
        };
        if self.rng.random_ratio(3, 4) {
            conduct.forged.retain(|forged| !serves(forged));
        }
        conduct.forged.extend(fresh);
        Some(())
    }

    /// Adds a packet about `topic` that `fits`, and returns its sender.
    fn add_packet(
        &mut self,
        conduct: &mut Conduct,
        speakers: &[Pos],
        cluster: Place,
        topic: TopicCode,
        fits: &dyn Fn(Pos, Slot) -> bool,
    ) -> Option<Pos> {
        let rules = &self.problem.rules;
        let mut fitting = Vec::new();
        let is_inside = |at: &&Pos| rules.grid.holder(**at, 1) == cluster;
        for &by in speakers.iter().filter(is_inside) {
            let slots = rules.slots(Place::node(by)).iter();
            fitting.extend(slots.filter(|&slot| fits(by, slot)).map(|slot| (by, slot)));
        }
        let (by, slot) = (!fitting.is_empty()).then(|| pick(&mut self.rng, &fitting))?;
        conduct.forged.push(single(by, topic, slot));
        Some(by)
    }

    /// Adds a claim of `topic`. If it is to be `backed`, a vouch for its sender is added too, where
    /// anyone can give one.
    fn add_claim(
        &mut self,
        conduct: &mut Conduct,
        speakers: &[Pos],
        cluster: Place,
        topic: TopicCode,
        backed: bool,
    ) -> Option<()> {
        let claimant = self.add_packet(conduct, speakers, cluster, topic, &|_, slot| {
            slot.centre().is_none()
        })?;
        let backs = |by: Pos, slot: Slot| {
            slot.centre().and_then(|centre| by.offset(centre)) == Some(claimant)
        };
        if backed {
            self.add_packet(conduct, speakers, cluster, topic, &backs);
        }
        Some(())
    }

    /// A random topic that would carry the lie into `block`: `Source` in the source's own, and else
    /// a vote.
    fn any_topic(&mut self, block: Place) -> Option<TopicCode> {
        let rules = &self.problem.rules;
        if block == rules.source_at(block.tier) {
            return Some(TopicCode::SOURCE);
        }
        let side = pick(&mut self.rng, &Side::ALL);
        let lane = self.rng.random_range(0..rules.grid.n);
        let sender = rules.grid.sibling(block, side)?;
        let slots = Vec::from_iter(rules.slots(sender).towards(side.opposite()).iter());
        let slot = pick(&mut self.rng, &slots);
        let packet = PacketCode::local(slot, self.any_topic(rules.grid.parent(block))?);
        Some(TopicCode::vote(rules.grid.n, side, lane, packet))
    }
}
