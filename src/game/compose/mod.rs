//! Builds script lines from a series of choices, every one of which is well-formed.
//!
//! The questions are asked by plain recursive code that is replayed from the start on each answer,
//! so going back is dropping an answer, and a preview is taking the first choice of what is left.

mod lanes;
mod openings;

use super::{Level, Line, Order, Stage, Stuff, Turn};
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Packet, Topic, Value};
use openings::Opening;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub(crate) text: String,
    pub(crate) choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub(crate) label: String,
    /// What it means, for someone who has not met it.
    pub(crate) gloss: &'static str,
}

/// Composes lines about `value`, for the node at `cursor` and the blocks that hold it.
pub(crate) struct Composer<'a> {
    pub(crate) level: &'a Level,
    pub(crate) stage: &'a Stage,
    pub(crate) cursor: Pos,
    pub(crate) value: &'a Value,
}

/// The answers that are still to be replayed.
struct Answers<'a>(std::slice::Iter<'a, usize>);

impl Answers<'_> {
    /// A question with one choice answers itself.
    fn ask<T>(
        &mut self,
        text: impl Into<String>,
        mut choices: Vec<(String, &'static str, T)>,
    ) -> Result<T, Question> {
        match choices.len() {
            1 => Ok(choices.remove(0).2),
            _ => self.always_ask(text, choices),
        }
    }

    fn always_ask<T>(
        &mut self,
        text: impl Into<String>,
        mut choices: Vec<(String, &'static str, T)>,
    ) -> Result<T, Question> {
        match self.0.next() {
            Some(&answer) if answer < choices.len() => Ok(choices.swap_remove(answer).2),
            _ => {
                let choices = choices.into_iter().map(|(label, gloss, _)| Choice { label, gloss }).collect();
                Err(Question { text: text.into(), choices })
            }
        }
    }
}

impl Composer<'_> {
    /// The finished lines, or the next question. With nothing to offer, the first question is empty.
    pub(crate) fn compose(&self, answers: &[usize]) -> Result<Vec<Line>, Question> {
        let answers = &mut Answers(answers.iter());
        let (grid, value) = (self.stage.rules.grid, || self.value.clone());
        let (node, home) = (Place::node(self.cursor), grid.holder(self.cursor, 1));
        let by = |order| vec![Line::By(self.cursor, order)];
        let together =
            |order: Order| self.stage.agents(home).iter().map(|at| Line::By(at.pos, order.clone())).collect();
        Ok(match answers.always_ask("What should happen here?", self.openings())? {
            Opening::Flood => by(Order::Flood(value())),
            Opening::FloodTogether => together(Order::Flood(value())),
            Opening::Relay => by(Order::Relay(value())),
            Opening::RelayTruth => by(Order::Relay(Value::Truth)),
            Opening::Forge => by(Order::Forge(value(), self.topic(home, answers)?)),
            Opening::ForgeInHuddle => self
                .huddle()
                .into_iter()
                .map(|by| Line::By(by, Order::Forge(value(), Topic::Source)))
                .collect(),
            Opening::ForgeTogether => together(Order::Forge(value(), Topic::Source)),
            Opening::Send => {
                let side =
                    answers.ask("Send it to which neighbour?", sides(|side| grid.neighbour(node, side)))?;
                by(Order::Send(value(), side, self.packet(node, side, answers)?))
            }
            Opening::CrossTogether(side) => {
                let order = Order::Send(value(), side, self.packet(node, side, answers)?);
                self.on_border(side).into_iter().map(|by| Line::By(by, order.clone())).collect()
            }
            Opening::Stuff(at) => {
                let side = answers.ask(
                    format!("Which neighbour seems to speak to {at}?"),
                    sides(|side| grid.neighbour(at, side)),
                )?;
                let stuff = Stuff {
                    by: None,
                    value: value(),
                    at,
                    side,
                    packet: self.incoming(at, side, answers)?,
                    lanes: None,
                };
                vec![self.with_lanes(Line::Stuff(stuff), answers)?]
            }
            Opening::Turn(at) => vec![self.best_turn(Turn::new(value(), at, Topic::Source))],
            Opening::TurnInDetail(at) => vec![self.turn(at, answers)?],
        })
    }

    /// The lines that come of these answers, and of the first choice after them.
    pub(crate) fn preview(&self, answers: &[usize]) -> Vec<Line> {
        let mut answers = answers.to_vec();
        loop {
            match self.compose(&answers) {
                Ok(lines) => return lines,
                Err(question) if question.choices.is_empty() => return Vec::new(),
                Err(_) => answers.push(0),
            }
        }
    }

    fn packet(&self, sender: Place, side: Side, answers: &mut Answers) -> Result<Packet, Question> {
        let (rules, block) = (&self.stage.rules, self.stage.rules.grid.parent(sender));
        if rules.grid.sibling(sender, side).is_none() {
            return Ok(Packet::cross(self.packet(block, side, answers)?));
        }
        let kinds = rules.slots(sender).towards(side).iter().map(|slot| {
            match slot.centre().and_then(|at| sender.pos.offset(at)) {
                None => (
                    "A claim".into(),
                    "\"I have accepted this.\" Only the author is believed without a vouch.",
                    None,
                ),
                Some(centre) => (
                    format!("A vouch for {}", Place::new(sender.tier, centre)),
                    "\"Word of this also came round that one.\" It travels on along its ring.",
                    Some(centre),
                ),
            }
        });
        let centre = answers.ask(format!("What does {sender} say?"), kinds.collect())?;
        let topic = self.topic(block, answers)?;
        Ok(match centre {
            None => Packet::Claim(topic),
            Some(centre) => Packet::Vouch(centre, topic),
        })
    }

    fn incoming(&self, block: Place, side: Side, answers: &mut Answers) -> Result<Packet, Question> {
        let sender = self.stage.rules.grid.neighbour(block, side).expect("only such sides are offered");
        self.packet(sender, side.opposite(), answers)
    }

    fn topic(&self, block: Place, answers: &mut Answers) -> Result<Topic, Question> {
        let (rules, grid) = (&self.stage.rules, self.stage.rules.grid);
        let source =
            (block == rules.source_at(block.tier)).then(|| ("What the source said".into(), "", None));
        let votes = Side::ALL.into_iter().filter(|&side| grid.neighbour(block, side).is_some()).map(|side| {
            (
                format!("A vote on the {side} side"),
                "A border member's report of what came in over its lane.",
                Some(side),
            )
        });
        let question = format!("About what, in {}?", grid.name(block));
        let Some(side) = answers.ask(question, source.into_iter().chain(votes).collect())? else {
            return Ok(Topic::Source);
        };
        let lane = answers
            .ask("Whose vote?", (0..grid.n).map(|lane| (format!("Lane {lane}"), "", lane)).collect())?;
        Ok(Topic::vote(side, lane, self.incoming(block, side, answers)?))
    }

    fn turn(&self, at: Place, answers: &mut Answers) -> Result<Line, Question> {
        let grid = self.stage.rules.grid;
        let mut turn = Turn::new(self.value.clone(), at, self.topic(grid.parent(at), answers)?);
        if self.stage.author(at, &turn.topic) != Ok(at) {
            let claim =
                answers.ask("Which neighbour seems to claim it?", sides(|side| grid.sibling(at, side)))?;
            turn.claim = Some(claim);
            if matches!(self.stage.turn_sides(&turn), Ok((_, Some(_)))) {
                let flanks = sides(|side| grid.sibling(at, side).filter(|_| claim.flanks().contains(&side)));
                turn.vouch = Some(answers.ask("Which neighbour seems to vouch for that one?", flanks)?);
            }
        }
        self.with_lanes(Line::Turn(turn), answers)
    }
}

/// The sides that have something `beyond` them.
fn sides(beyond: impl Fn(Side) -> Option<Place>) -> Vec<(String, &'static str, Side)> {
    Side::ALL.into_iter().filter_map(|side| Some((format!("{side}: {}", beyond(side)?), "", side))).collect()
}
