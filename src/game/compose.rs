//! Builds script lines from a series of choices, every one of which is well-formed.
//!
//! The questions are asked by plain recursive code that is replayed from the start on each answer,
//! so going back is dropping an answer, and a preview is taking the first choice of what is left.

use super::advice::hearers;
use super::sentence::lane_words;
use super::{Level, Line, Order, Stage, Stuff, Turn, Verb};
use crate::engine::Watch;
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Packet, Topic, Value};
use crate::words::plural;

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

#[derive(Clone, Copy)]
enum Opening {
    Turn(Place),
    TurnInDetail(Place),
    Stuff(Place),
    ForgeTogether,
    Forge,
    Flood,
    FloodTogether,
    Send,
    CrossTogether(Side),
    Relay,
    RelayTruth,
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

    /// The biggest thing that can be done from here comes first.
    fn openings(&self) -> Vec<(String, &'static str, Opening)> {
        let (rules, grid) = (&self.stage.rules, self.stage.rules.grid);
        let mut openings = Vec::new();
        let mut offer = |verb, label: String, gloss, opening| {
            if self.level.allows(verb) {
                openings.push((label, gloss, opening));
            }
        };
        for at in (1..grid.k).rev().map(|tier| grid.holder(self.cursor, tier)) {
            if self.stage.agents(at).is_empty() {
                continue;
            }
            if grid.parent(at) == rules.source_at(at.tier + 1) {
                offer(
                    Verb::Turn,
                    format!("Turn {at}"),
                    if at == rules.source_at(at.tier) {
                        "It holds the source, so its own members start the lie in the source's name."
                    } else {
                        "It accepts the lie, on a forged claim from one neighbour and a forged vouch from another."
                    },
                    Opening::Turn(at),
                );
            }
            offer(
                Verb::Stuff,
                format!("Stuff {at}..."),
                "It hears one packet that its neighbour never sent, on forged votes.",
                Opening::Stuff(at),
            );
            offer(
                Verb::Turn,
                format!("Turn the {} in detail...", Place::noun(at.tier)),
                "Choose what it accepts, which neighbours seem to speak, and on which lanes.",
                Opening::TurnInDetail(at),
            );
        }
        let home = grid.holder(self.cursor, 1);
        let traitors = self.stage.agents(home).len();
        let all =
            if traitors == 2 { "both traitors".into() } else { format!("all {traitors} traitors here") };
        if traitors > 1 {
            if home == rules.source_at(1) {
                offer(
                    Verb::Forge,
                    format!("Forge: {all}"),
                    "Each acts as if the source had said it, and vouches for the others.",
                    Opening::ForgeTogether,
                );
            }
            offer(Verb::Flood, format!("Flood: {all}"), FLOOD, Opening::FloodTogether);
        }
        if self.stage.has_traitor(self.cursor) {
            let more = if grid.k > 1 { "..." } else { "" };
            offer(Verb::Flood, format!("Flood from {}", self.cursor), FLOOD, Opening::Flood);
            offer(
                Verb::Forge,
                format!("Forge at {}{more}", self.cursor),
                "All that a node sends when it accepts: a claim to each neighbour, a vouch on each ring.",
                Opening::Forge,
            );
            offer(
                Verb::Send,
                "Send one packet...".into(),
                "The finest tool: one packet to one neighbour.",
                Opening::Send,
            );
            for side in Side::ALL {
                let senders = self.on_border(side);
                if senders.len() > 1 && senders.contains(&self.cursor) {
                    let gloss = "Each traitor on this border sends the same packet over its own lane.";
                    offer(
                        Verb::Send,
                        format!("Send {side} on {} lanes...", senders.len()),
                        gloss,
                        Opening::CrossTogether(side),
                    );
                }
            }
            offer(
                Verb::Relay,
                "Relay the truth".into(),
                "It passes the truth on as a correct node would. Relayed packets are free.",
                Opening::RelayTruth,
            );
            if *self.value != Value::Truth {
                offer(
                    Verb::Relay,
                    "Relay the lie".into(),
                    "It passes the lie on once it is convinced, as a correct node would, for free.",
                    Opening::Relay,
                );
            }
        }
        openings
    }

    /// The traitors of the cursor's cluster that face another cluster over `side`.
    fn on_border(&self, side: Side) -> Vec<Pos> {
        let grid = self.stage.rules.grid;
        let faces = |traitor: &Place| {
            grid.sibling(*traitor, side).is_none() && grid.neighbour(*traitor, side).is_some()
        };
        self.stage
            .agents(grid.holder(self.cursor, 1))
            .into_iter()
            .filter(faces)
            .map(|traitor| traitor.pos)
            .collect()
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

    fn with_lanes(&self, line: Line, answers: &mut Answers) -> Result<Line, Question> {
        let (n, quorum, usual) =
            (self.stage.rules.grid.n, self.stage.rules.quorum, self.stage.default_lanes().len() as u32);
        let counts = (1..=usual).rev().chain(usual + 1..=n).map(|count| {
            let gloss = match count.cmp(&quorum) {
                std::cmp::Ordering::Greater => {
                    "Past the quorum, so even a voter who ignores the vote in its own name hears enough."
                }
                std::cmp::Ordering::Equal => {
                    "Just the quorum. The impersonated voters ignore their own votes, and fall one short."
                }
                std::cmp::Ordering::Less => "Short of the quorum, unless other lanes really carry it.",
            };
            (plural(count.into(), "lane"), gloss, Some(count))
        });
        let by_hand = ("Pick them one by one...".into(), "", None);
        let Some(count) = answers.ask("On how many lanes?", counts.chain([by_hand]).collect())? else {
            let mut lanes = Vec::new();
            loop {
                let done = (!lanes.is_empty()).then(|| (format!("Done: {}", lane_words(&lanes)), "", None));
                let left = (0..n)
                    .filter(|lane| !lanes.contains(lane))
                    .map(|lane| (format!("Add lane {lane}"), "", Some(lane)));
                let Some(lane) = answers.ask("Which lanes?", done.into_iter().chain(left).collect())? else {
                    return Ok(on_lanes(&line, lanes));
                };
                lanes.push(lane);
                lanes.sort_unstable();
            }
        };
        Ok(self.best(self.windows(count).map(|lanes| on_lanes(&line, lanes))))
    }

    /// Every run of `count` lanes, the middle one first.
    fn windows(&self, count: u32) -> impl Iterator<Item = Vec<u32>> {
        let spare = self.stage.rules.grid.n - count;
        [spare / 2].into_iter().chain(0..=spare).map(move |first| (first..first + count).collect())
    }

    /// The plain `turn`, unless other sides or lanes reach more of the cluster.
    fn best_turn(&self, turn: Turn) -> Line {
        let sides = Side::ALL.into_iter().flat_map(|claim| claim.flanks().map(|vouch| (claim, vouch)));
        let turns = sides.map(|(claim, vouch)| Turn {
            claim: Some(claim),
            vouch: self.stage.rules.zones.then_some(vouch),
            ..turn.clone()
        });
        let turns = turns.filter(|turn| self.stage.turn_sides(turn).is_ok()).map(Line::Turn);
        let usual = self.stage.default_lanes().len() as u32;
        let detailed = turns.flat_map(|turn| self.windows(usual).map(move |lanes| on_lanes(&turn, lanes)));
        self.best([Line::Turn(turn.clone())].into_iter().chain(detailed))
    }

    /// The first of the lines that reach the most nodes. For a district, which is slower to try, the first.
    fn best(&self, mut lines: impl Iterator<Item = Line>) -> Line {
        let first = lines.next().expect("there is always a plain choice");
        if first.place().tier > 1 {
            return first;
        }
        let stage = self.stage.only(first.place());
        let reach = |line: &Line| {
            let adversary = stage.compile([line]).expect("only well-formed lines are offered");
            let parts = if line.verb() == Verb::Turn {
                stage.unfold(line).unwrap_or_default()
            } else {
                vec![line.clone()]
            };
            let heard = parts.iter().filter_map(|part| match part {
                Line::Stuff(stuff) => {
                    Some(hearers(&stage.rules, &adversary, stuff, &Watch::default()).whole())
                }
                _ => None,
            });
            heard.reduce(|claim, vouch| claim & vouch).unwrap_or_default().count()
        };
        [first]
            .into_iter()
            .chain(lines)
            .min_by_key(|line| std::cmp::Reverse(reach(line)))
            .expect("there is a first")
    }
}

const FLOOD: &str = "Every packet there is, to every neighbour. Nothing is stronger, and nothing costs more.";

fn on_lanes(line: &Line, chosen: Vec<u32>) -> Line {
    let mut line = line.clone();
    if let Line::Stuff(Stuff { lanes, .. }) | Line::Turn(Turn { lanes, .. }) = &mut line {
        *lanes = Some(chosen);
    }
    line
}

/// The sides that have something `beyond` them.
fn sides(beyond: impl Fn(Side) -> Option<Place>) -> Vec<(String, &'static str, Side)> {
    Side::ALL.into_iter().filter_map(|side| Some((format!("{side}: {}", beyond(side)?), "", side))).collect()
}
