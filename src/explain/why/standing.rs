//! Why a node is outside the reliable set, from the tier at which it falls out down to the traitors.

use super::{Chain, WhyStep};
use crate::explain::Diagram;
use crate::grid::{Cell, CellSet, NodeSet, Place, Pos, Side};
use crate::protocol::{Rules, Value};
use crate::theory::{Reliability, Service, Standing};
use crate::words::plural;

struct Inquiry<'a> {
    rules: &'a Rules,
    traitors: &'a NodeSet,
    reliability: &'a Reliability,
    steps: Vec<WhyStep>,
}

/// Why `node` is in `Rel_k`, or is not.
pub(crate) fn why_reliable(
    rules: &Rules,
    traitors: &NodeSet,
    reliability: &Reliability,
    node: Pos,
) -> Chain {
    let grid = rules.grid;
    let mut inquiry = Inquiry {
        rules,
        traitors,
        reliability,
        steps: Vec::new(),
    };
    let is_out = |member: &Place| {
        !reliability
            .block(grid.parent(*member))
            .1
            .reliable
            .has(grid.cell(*member))
    };
    let headline = match (0..grid.k).map(|tier| grid.holder(node, tier)).find(is_out) {
        Some(member) => {
            inquiry.falls_out(member);
            format!("Why node {node} is not reliable")
        }
        None => {
            inquiry.stays_in(node);
            if reliability.contains(rules.source) {
                format!("Why node {node} is reliable")
            } else {
                format!("Unlike the source, node {node} is reliable")
            }
        }
    };
    Chain::new(headline, &Value::Truth, inquiry.steps)
}

fn culprits(tier: u32) -> String {
    if tier == 0 {
        "traitors".into()
    } else {
        format!("incorrect {}s", Place::noun(tier))
    }
}

impl Inquiry<'_> {
    /// The block of `member`, with its reliable members as believers.
    fn diagram(&self, member: Place) -> Diagram {
        let block = self.rules.grid.parent(member);
        let (incorrect, standing) = self.reliability.block(block);
        let bare = Diagram::bare(self.rules, self.traitors, &Value::Truth, block);
        Diagram {
            incorrect,
            believers: standing.reliable,
            belief: "reliable",
            ..bare
        }
        .lighting([self.rules.grid.cell(member)])
    }

    fn say(&mut self, member: Place, sentence: String) -> &mut Diagram {
        self.steps
            .push(WhyStep::new(member, sentence, self.diagram(member)));
        &mut self.steps.last_mut().expect("it was just pushed").diagram
    }

    fn stays_in(&mut self, node: Pos) {
        let grid = self.rules.grid;
        for member in (0..grid.k).rev().map(|tier| grid.holder(node, tier)) {
            let noun = Place::noun(member.tier);
            let others = self.diagram(member).believers.count() - 1;
            let sentence = match others {
                0 => {
                    format!("So many {noun}s conflict here that only {member} is left in the set.")
                }
                _ => format!(
                    "{member} and {} all hear each other, and none can be mimicked.",
                    plural(others.into(), &format!("other {noun}"))
                ),
            };
            self.say(member, sentence);
            if member.tier + 1 == grid.k && !self.reliability.contains(self.rules.source) {
                let sentence = "But the source is not reliable, so Theorem 1 promises nothing.";
                self.say(self.rules.source_at(member.tier), sentence.into());
            }
        }
    }

    fn falls_out(&mut self, member: Place) {
        let grid = self.rules.grid;
        let noun = Place::noun(member.tier);
        if member.tier > 0 {
            self.say(
                member,
                format!("A node is reliable only if its {noun} is, and {member} is not."),
            );
        }
        match (
            self.reliability
                .block(grid.parent(member))
                .0
                .has(grid.cell(member)),
            member.tier,
        ) {
            (true, 0) => {
                self.say(
                    member,
                    "It is a traitor, and only correct nodes are reliable.".into(),
                );
            }
            (true, _) => {
                self.say(
                    member,
                    format!("{member} is incorrect, so the proof counts it as a traitor."),
                );
                self.incorrect(member);
            }
            (false, _) => self.conflict(member),
        }
    }

    /// The side that falls shortest, and one member that is missing from it.
    fn incorrect(&mut self, block: Place) {
        let grid = self.rules.grid;
        let (faulty, standing) = self.reliability.block(block);
        let count = |side: &Side| (standing.reliable & CellSet::side(grid.n, *side)).count();
        let side = Side::ALL
            .into_iter()
            .min_by_key(count)
            .expect("a block has sides");
        let missing = CellSet::side(grid.n, side) - standing.reliable;
        let cell = (missing - faulty)
            .cells()
            .chain(missing.cells())
            .next()
            .expect("the side falls short");
        let member = grid.child(block, cell);
        let needed = Standing::needed_on_a_side(grid.n);
        let noun = Place::noun(member.tier);
        let has = count(&side);
        let sentence = format!(
            "To be correct it needs {needed} reliable {noun}s on each side, and the {side} has {has}."
        );
        self.say(member, sentence).crossed = missing;
        match (faulty.has(cell), member.tier) {
            (false, _) => self.conflict(member),
            (true, tier) => {
                self.say(
                    member,
                    format!("The rest of that side is {}.", culprits(tier)),
                )
                .lit = missing;
                if tier > 0 {
                    self.incorrect(member);
                }
            }
        }
    }

    /// Why a correct `member` was left out of its block's `Rel_CZP`.
    fn conflict(&mut self, member: Place) {
        let grid = self.rules.grid;
        let block = self.rules.grid.parent(member);
        let cell = self.rules.grid.cell(member);
        let (faulty, standing) = self.reliability.block(block);
        let service = Service::of(grid.n, faulty);
        let rivals = service.conflicts()[cell.index()];
        let noun = Place::noun(member.tier);
        let nearest = |cells: CellSet| {
            cells
                .cells()
                .min_by_key(|&other| grid.child(block, other).pos.distance(member.pos))
        };
        let rival = nearest(rivals & standing.reliable)
            .or(nearest(rivals))
            .expect("only a conflict removes a member");
        let others = plural(rivals.count().into(), "other");
        let sentence = format!(
            "Reliable {noun}s can all trust each other, but {member} is at odds with {others}."
        );
        let diagram = self.say(member, sentence);
        diagram.believers = rivals;
        diagram.belief = "at odds with it";
        let fails = |&(author, listener): &(Cell, Cell)| {
            service.deceived[listener.index()].has(author)
                || !service.reached[listener.index()].has(author)
        };
        let (author, listener) = [(rival, cell), (cell, rival)]
            .into_iter()
            .find(fails)
            .expect("they conflict");
        let is_deceit = service.deceived[listener.index()].has(author);
        let [speaker, hearer] = [author, listener].map(|cell| grid.child(block, cell));
        let they = culprits(member.tier);
        let (sentence, table, value) = if is_deceit {
            (
                format!("{they} can lie to {hearer} in the name of {}.", speaker.pos),
                &service.deceived,
                Value::Lie("".into()),
            )
        } else {
            (
                format!(
                    "If {they} keep silent, {hearer} never hears {}.",
                    speaker.pos
                ),
                &service.reached,
                Value::Truth,
            )
        };
        let accepts = |cell: &Cell| table[cell.index()].has(author);
        let diagram = self.say(hearer, sentence);
        (diagram.author, diagram.role, diagram.value) = (Some(author), "author", value);
        diagram.belief = if is_deceit {
            "can be lied to"
        } else {
            "hears it"
        };
        diagram.believers = (CellSet::whole(grid.n) - faulty)
            .cells()
            .filter(accepts)
            .collect();
        if member.tier > 0 {
            let culprit = grid.child(block, nearest(faulty).expect("a conflict needs a traitor"));
            self.say(
                culprit,
                format!(
                    "The nearest incorrect {noun} is {}: the proof counts it as a traitor.",
                    culprit.pos
                ),
            );
            self.incorrect(culprit);
        }
    }
}
